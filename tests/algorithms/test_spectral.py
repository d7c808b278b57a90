import pytest
from reference import (
    GF,
    KINDS,
    KNOWN,
    assert_bounded_distance,
    corrupt,
    decoded,
    known_generators,
    random_code,
    random_rows,
    sage,
)

from sage_qbch import BlockErrorErasureChannel, QuasiBCHCode, QuasiCyclicCode


def with_many_zeros(F, m, ell):
    """Return a code that has a random constituent at each factor of the modulus, most of them small."""
    x = F["x"].gen()
    cofactors = [(x**m - 1) // f for f, _ in (x**m - 1).factor() for _ in range(sage.choice([0, 1, 1, ell]))]
    return QuasiCyclicCode(m, [[f * x.parent().random_element(m) for _ in range(ell)] for f in cofactors or [0 * x]])


@pytest.mark.parametrize(
    ("q", "m", "ell"), [(2, 7, 2), (2, 5, 3), (2, 15, 1), (3, 4, 2), (4, 3, 2), (5, 4, 2), (2, 6, 2)]
)
def test_every_syndrome_decodes_as_brute_force_does(q, m, ell):
    tried = 0
    while tried < 4:
        C = with_many_zeros(GF(q), m, ell) if m % q else QuasiCyclicCode(m, random_rows(GF(q), m, 1, ell))
        if C.dimension() and q ** max(C.dimension(), C.length() - C.dimension()) <= 2**11:
            assert_bounded_distance(C.decoder("Spectral"), C.spectral_bound() - 1)
            tried += 1


@pytest.mark.parametrize(
    ("q", "m", "ell"), [(2, 31, 2), (2, 21, 3), (3, 13, 3), (4, 15, 2), (9, 10, 2), (16, 15, 4), (2, 47, 2)]
)
def test_errors_and_erasures_up_to_the_bound(q, m, ell):
    for _ in range(5):
        if (C := with_many_zeros(GF(q), m, ell)).dimension():
            for f in range(0, C.spectral_bound(), 2):
                c = C.random_element()
                t = (C.spectral_bound() - 1 - f) // 2
                assert C.decode_to_code(BlockErrorErasureChannel(C.ambient_space(), ell, t, f)(c), "Spectral") == c


@pytest.mark.parametrize("kind", KINDS)
def test_a_quasi_bch_code_given_by_its_generators(kind):
    B = random_code(kind, 5)
    C = QuasiCyclicCode(B.number_of_blocks(), B.polynomial_generator_matrix())
    decoder = C.decoder("Spectral")
    assert decoder.decoding_radius() >= B.decoder().decoding_radius()
    y = corrupt(B, c := B.random_element(), decoder.decoding_radius())
    assert decoder.decode_to_code(y) == B.decode_to_code(y, "Spectral") == c
    assert decoded(B.decoder(), y) in (c, None)


def test_a_known_code_whose_bound_needs_an_eigenvector():
    entry = KNOWN["quasi_cyclic"][2]
    C = QuasiCyclicCode(entry["m"], known_generators(entry))
    y = corrupt(C, c := C.random_element(), (C.spectral_bound() - 1) // 2)
    assert C.decode_to_code(y, "Spectral") == c
    assert QuasiBCHCode(GF(2), 31, 1, 9).decoder("Spectral").decoding_radius() == 5
