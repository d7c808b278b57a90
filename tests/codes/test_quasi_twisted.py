import numpy as np
import pytest
from reference import (
    GF,
    OUTSIDE,
    assert_bounded_distance,
    distribution,
    matrix,
    named_field,
    random_twisted_rows,
    sage,
    shifts_matrix,
)

from sage_qbch import BlockErrorErasureChannel, QuasiCyclicCode, QuasiTwistedCode
from sage_qbch.algorithms import costs
from sage_qbch.algorithms.weights import methods
from sage_qbch.codes.base import syndromes

SHAPES = [
    (GF(3), 4, 2),
    (GF(3), 6, 2),
    (GF(3), 10, 2),
    (GF(4), 3, 3),
    (GF(4), 5, 2),
    (GF(5), 6, 1),
    (GF(7), 3, 2),
    (named_field(3, 2), 4, 2),
    (GF(2), 9, 2),
]


def random_twisted(F, m, ell):
    constant = F.multiplicative_generator()
    rows = random_twisted_rows(F, m, constant, ell)
    return QuasiTwistedCode(m, constant, rows), shifts_matrix(m, constant, rows)


@pytest.mark.parametrize(("F", "m", "ell"), SHAPES, ids=str)
def test_the_code_is_the_span_of_the_twisted_shifts(F, m, ell):
    for C, shifts in (random_twisted(F, m, ell) for _ in range(3)):
        space = shifts.row_space()
        assert C.generator_matrix().row_space() == C.generator_matrix("Polynomial").row_space() == space
        assert (
            C.dual_code().generator_matrix().row_space() == C.parity_check_matrix().row_space() == shifts.right_kernel()
        )
        assert C.hull().generator_matrix().row_space() == space.intersection(shifts.right_kernel())
        assert (C.shift(shifts[0]), C.shift(C.shift(shifts[0], m + 2), -m - 1)) == (shifts[1], shifts[1])
        assert (
            QuasiTwistedCode.from_generator_matrix(
                C.circulant_generator_matrix(), C.constant(), ell, order="circulants"
            )
            == C
        )
        assert QuasiTwistedCode.from_generator_matrix(shifts, C.constant(), m * ell) == C == sage.loads(sage.dumps(C))
        sage.TestSuite(C).run(catch=False)


@pytest.mark.parametrize(("F", "m", "ell"), SHAPES, ids=str)
def test_distances_bounds_and_decoding_match_brute_force(F, m, ell, monkeypatch):
    monkeypatch.setattr(costs, "_FEWEST_FOR_ORBITS", 1)
    for C, _ in (random_twisted(F, m, ell) for _ in range(8)):
        if not 1 < C.cardinality() <= 2**14:
            continue
        hamming, block = (distribution(C.generator_matrix(), size) for size in (1, ell))
        assert (C.weight_distribution(), C.block_weight_distribution()) == (hamming, block)
        with monkeypatch.context() as patch:
            patch.setattr(methods, "enumeration_cost", lambda problem: 2**61)
            assert [C.minimum_distance(), C.minimum_block_distance()] == [
                np.flatnonzero(each)[1] for each in (hamming, block)
            ]
        assert C.spectral_bound() <= C.minimum_block_distance()
        assert m % F.characteristic() == 0 or C.jensen_bound() <= C.minimum_distance()
        if C.dual_code().cardinality() * C.cardinality() ** 0.5 <= 2**14:
            assert_bounded_distance(C.decoder("Spectral"), C.spectral_bound() - 1)
        c = C.random_element()
        t = (C.spectral_bound() - 1) // 2
        channel = BlockErrorErasureChannel(C.ambient_space(), ell, t, C.spectral_bound() - 1 - 2 * t)
        assert C.decode_to_code(channel(c), "Spectral") == c


@pytest.mark.parametrize(("F", "m", "ell"), [*SHAPES[2:], (GF(2), 21, 4), (GF(4, "a"), 15, 3)], ids=str)
def test_constituents_are_the_values_at_the_roots(F, m, ell):
    C, _ = random_twisted(F, m, ell)
    pairs = C.constituents(roots=True)
    assert sum(code.dimension() * code.base_field().degree() for _, code in pairs) == C.dimension() * F.degree()
    for root, code in pairs if F.degree() == 1 else ():
        values = matrix([[f(root) + 0 * root for f in row] for row in C.polynomial_generator_matrix()])
        assert code.generator_matrix().row_space() == values.row_space()
    for given in C.constituents(), pairs[::-1]:
        assert QuasiTwistedCode.from_constituents(F, m, C.constant(), given) == C


def test_jensens_bound_follows_its_formula():
    K = GF(8)
    x = GF(2)["x"].gen()
    outer = [matrix(GF(2), [[1, 1, 1, 1, 1]]), matrix(K, [[1] * 5, K.gen().powers(5)]), matrix(K, 0, 5)]
    C = QuasiCyclicCode.from_constituents(GF(2), 7, outer)
    # The simplex code goes with the [5, 2, 4] code, and the Hamming code with the [5, 1, 5] one.
    assert C.jensen_bound() == min(4 * 4, 3 * 5) <= C.minimum_distance_bounds(0)[0]
    for arguments, cause in [
        ((7, outer[:2]), "3 factors"),
        ((7, [outer[1]] * 3), "smaller field"),
        ((7, [outer[0]] * 3), "its root z3 lies"),
        ((7, [(K.gen(), outer[1]), (K.gen() ** 2, outer[1])]), "conjugate"),
        ((5, [(K.gen(), outer[1])]), "no root"),
        ((6, outer), "repeated roots"),
    ]:
        with pytest.raises(ValueError, match=cause):
            QuasiCyclicCode.from_constituents(GF(2), *arguments)
    with pytest.raises(ValueError, match="not be zero"):
        QuasiTwistedCode(7, 0, [[x]])


@pytest.mark.parametrize("entry", OUTSIDE["table_codes"], ids=lambda entry: f"{entry['q']}-{entry['m']}-{entry['k']}")
def test_codes_from_the_tables(entry):
    C = QuasiTwistedCode.from_strings(GF(entry["q"]), entry["m"], entry["constant"], entry["rows"])
    assert (C.dimension(), C.minimum_distance()) == (entry["k"], entry["d"])
    if entry["constant"] == 1:
        assert QuasiCyclicCode.from_strings(GF(entry["q"]), entry["m"], entry["rows"]) == C


@pytest.mark.parametrize(
    ("F", "m", "ell"), [(GF(3), 6, 2), (GF(4), 5, 3), (GF(5), 7, 3), (GF(5), 1, 4), (GF(7), 9, 1)], ids=str
)
def test_codes_with_different_constants_meet_in_the_kernel_of_their_checks(F, m, ell, on_each_path):
    def run():
        dimensions = []
        for _ in range(3):
            C, _ = random_twisted(F, m, ell)
            whole = QuasiCyclicCode(m, sage.identity_matrix(F["x"], ell))
            plain = QuasiTwistedCode(m, 1, random_twisted_rows(F, m, F(1), ell))
            for D in C.dual_code(), plain, whole:
                if D == C or D._structure_.constant == C._structure_.constant:
                    continue
                checks = C.parity_check_matrix().stack(D.parity_check_matrix())
                backwards = checks[:, ::-1].right_kernel().basis_matrix()
                assert C.intersection(D).generator_matrix() == backwards[::-1, ::-1]
                dimensions.append(backwards.nrows())
            G = C.generator_matrix()
            assert C.hull().dimension() == C.dimension() - (G * G.T).rank()
        assert any(dimensions)

    on_each_path(run)


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 1, 1), (2, 6, 1), (3, 8, 2), (4, 5, 1), (5, 10, 3)])
def test_the_syndrome_by_polynomials_is_the_product_with_the_matrix(q, m, constant, monkeypatch):
    monkeypatch.setattr(syndromes, "_QUICK_MATRIX", -1)
    for ell in 1, 2, 3:
        C = QuasiTwistedCode(m, constant, random_twisted_rows(GF(q), m, constant, ell))
        for code in C, C.dual_code(), C.extended_code():
            word = code.ambient_space().random_element()
            assert code.syndrome(word) == code.parity_check_matrix() * word
