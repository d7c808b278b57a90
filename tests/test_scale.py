"""The answers near the limits. How their cost grows is for ``benchmarks/scale.py`` to show."""

import numpy as np
import pytest
from reference import GF, sage

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode
from sage_qbch.algebra import splitting


def test_the_dual_of_a_long_code():
    C = QuasiBCHCode(GF(2), 2**18 - 1, 6, 11)
    dual = C.dual_code()
    words = [code.encoder().encode_batch(np.ones((1, code.dimension()), dtype=np.uint8))[0] for code in (C, dual)]
    assert dual.dimension() == C.length() - C.dimension()
    assert [np.count_nonzero(np.roll(words[0], 6 * j) & words[1]) % 2 for j in range(20)] == [0] * 20
    assert dual.dual_code() == C


@pytest.mark.parametrize(("q", "m", "delta"), [(2**16, 65535, 16386), (2, 65535, 6001), (3**9, 19682, 15000)])
def test_many_checks(q, m, delta):
    C = QuasiBCHCode(GF(q), m, 1, delta)
    words = C.encoder().encode_batch(np.random.default_rng(0).integers(0, q, (1, C.dimension())))
    assert C.decoder().decode_batch(words)[1].tolist() == [0]
    assert C.minimum_distance_bounds(0)[0] >= delta


def test_a_wide_generator_matrix():
    C = QuasiBCHCode(GF(2), 16383, 1, 5001)
    message = sage.random_vector(GF(2), C.dimension())
    assert message * C.generator_matrix() == C.encode(message)


def test_the_spectral_bound_of_a_long_bch_code():
    # The first exponent past 600 that is least in its cyclotomic coset is 683.
    assert min(e for e in range(601, 2047) if all(e <= (e << i) % 2047 for i in range(11))) == 683
    assert (
        QuasiCyclicCode(2047, QuasiBCHCode(GF(2), 2047, 1, 601).polynomial_generator_matrix()).spectral_bound() == 683
    )


def test_a_long_gcd_over_four_elements():
    x = GF(4)["x"].gen()
    f = x**6000 + x**77 * GF(4).gen() + x**5 + 1
    assert QuasiCyclicCode(10001, [[f * (x**73 - 1), x**73 - 1]]).dimension() == 10001 - 73


@pytest.mark.parametrize(("q", "m", "ell"), [(256, 255, 400), (2, 131, 130)])
def test_large_blocks(q, m, ell):
    errors = np.zeros((1, m * ell), dtype=np.uint8)
    errors[0, ell : 3 * ell] = 1
    found, counts = QuasiBCHCode(GF(q), m, ell, 5).decoder().decode_batch(errors)
    assert (found.any(), counts.tolist()) == (False, [2])


@pytest.mark.parametrize("method", ["shortened", "punctured", "shortened_blocks"])
def test_codes_derived_from_a_long_one_need_no_generator_matrix(method):
    C = getattr(QuasiBCHCode(GF(2), 32767, 1, 9).extended_code(), method)([5, 6])
    message = sage.random_vector(GF(2), C.dimension())
    y = C.encode(message) + sage.vector(GF(2), C.length(), {1000: 1, 2000: 1}).dense_vector()
    assert C.decode_to_message(y) == message
    assert not C.parity_check_matrix() * C.encode(message)


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 63, 1), (2, 31, 1), (3, 20, 2), (7, 100, 3)])
def test_long_polynomials_are_evaluated_in_parts(q, m, constant, monkeypatch):
    monkeypatch.setattr(splitting, "_PRODUCTS_AT_ONCE", 50)
    roots = splitting.Splitting(m, GF(q)(constant))
    indices = np.arange(m).repeat(3)[::-1]
    field = roots.up.large.symbols
    coefficients = np.random.default_rng(m).integers(0, q, m - 1)
    f = field.polynomial(coefficients)
    calls = []
    values = roots.evaluation(indices, m, calls.append)(roots.up.large.array(coefficients))
    assert field.elements(values) == [f(z) for z in field.elements(roots.roots(indices))]
    assert len(calls) > 2


def test_a_quadratic_decoder_refuses_a_very_long_word():
    C = QuasiBCHCode(GF(2**20), 2**20 - 1, 1, 3)
    with pytest.raises(ValueError, match=r"would take about .* minutes"):
        C.decoder("WelchBerlekamp").decode_batch(np.zeros((1, C.length()), dtype=np.uint32))


def test_a_short_code_over_a_large_field_is_not_listed():
    G = sage.matrix.vandermonde(GF(37**5).gen().powers(8)).T
    assert [BlockLinearCode(G[:k]).minimum_distance() for k in (2, 6)] == [7, 3]


def test_the_syndrome_of_a_long_code_needs_no_matrix():
    x = GF(2)["x"].gen()
    C = QuasiCyclicCode(12323, [[1, 1 + x + x**3]])
    word = C.random_element()
    error = sage.vector(GF(2), C.length(), {8: 1}).dense_vector()
    assert C.syndrome(word).is_zero()
    assert C.syndrome(word + error).support() == [4, 5, 7]
    with pytest.raises(ValueError, match="The search for a nearest codeword needs one"):
        C.decode_to_code(word + error)
