import itertools

import numpy as np
import pytest
from reference import GF, all_words, block_distances, conjugate, corrupt, decoded, distribution, matrix, sage, vector

from sage_qbch import LeftReedSolomonCode, RightReedSolomonCode, primitive_root_of_unity

SIDES = [LeftReedSolomonCode, RightReedSolomonCode]


def powers(field, ell, m):
    Gamma = conjugate(primitive_root_of_unity(field, ell, m))
    return [Gamma**j for j in range(m)]


SUPPORTS = {
    "cyclic": lambda: powers(GF(3), 2, 8),
    "part of a field, with zero": lambda: [*powers(GF(2), 3, 7)[1:], matrix(GF(2), 3, 3)],
    "a product of fields": lambda: [sage.diagonal_matrix(GF(7), [j, 3 * j + 1, j**5]) for j in range(7)],
    "with nilpotents": lambda: [matrix(GF(9), [[a, a * a + 1], [0, a]]) for a in GF(9)],
    "with two generators": lambda: [matrix(GF(7), [[j, j**2, j**3], [0, j, 0], [0, 0, j]]) for j in range(7)],
    "of size one": lambda: [matrix(GF(8), [[a]]) for a in GF(8)],
    "of one point": lambda: [matrix(GF(5), [[1, 2], [3, 4]])],
}


def random_code(side, support, rank):
    x = SUPPORTS[support]()
    units = (v for v in iter(x[0].parent().random_element, None) if v.is_invertible())
    return side(x, min(rank, len(x)), list(itertools.islice(units, len(x))))


@pytest.mark.parametrize("rank", [0, 1, 3, 4, 99])
@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("side", SIDES)
def test_encoding_duals_and_decoding(side, support, rank):
    C = random_code(side, support, rank)
    left = side is LeftReedSolomonCode
    x = C.evaluation_points()
    v = C.multipliers()
    k = C.rank()
    A = x[0].parent()
    encoder = C.encoder("EvaluationPolynomial")
    coefficients = [A.random_element() for _ in range(k)]
    f = encoder.message_space()(coefficients)
    c = encoder.encode(f)
    terms = [[g * a**i * w if left else w * a**i * g for i, g in enumerate(coefficients)] for a, w in zip(x, v)]
    assert C.blocks(c) == [sum(row, A.zero()) for row in terms]
    assert encoder.unencode(c) == f
    assert C.encode(coefficients) == c
    assert C.unencode(c) == vector(A.base_ring(), [entry for g in coefficients for entry in g.list()])

    dual = C.right_dual() if left else C.left_dual()
    assert type(dual).__name__.startswith("Right" if left else "Left")
    assert dual.rank() == len(x) - k
    assert sum(a * b if left else b * a for a, b in zip(C.blocks(c), dual.blocks(dual.random_element()))) == 0
    assert C.generator_matrix() * C.parity_check_matrix().transpose() == 0
    assert C.parity_check_matrix().rank() == C.length() - C.generator_matrix().rank() == C.length() - C.dimension()

    tau = (len(x) - k) // 2
    for errors in range(tau + 2):
        y = corrupt(C, c, errors)
        found = decoded(C.decoder(), y)
        assert found == c if errors <= tau else found is None or (found in C and C.block_weight(found - y) <= tau)
        assert (y in C) == (C.syndrome(y) == 0)
    singular = A([1] + [0] * (A.nrows() ** 2 - 1))
    places = sage.sample(range(len(x)), tau)
    blocks = [b + A.random_element() * singular * A.random_element() * (j in places) for j, b in enumerate(C.blocks(c))]
    assert C.decode_to_code(blocks) == c


@pytest.mark.parametrize("side", SIDES)
def test_errors_in_different_factors_of_the_algebra_add_up(side):
    # Each factor sees one error and could correct it, but together they move two blocks.
    A = sage.MatrixSpace(GF(3), 2)
    C = side([A([j, 0, 0, 2 * j]) for j in range(3)], 1)
    codewords = all_words(C.generator_matrix())
    words = np.random.default_rng(0).integers(0, 3, (300, 12)) * (np.random.default_rng(1).random((300, 12)) < 0.2)
    words[0] = [1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]
    nearest = np.array([block_distances(codewords, word, 4).min() for word in words])
    assert C.decoder().decode_batch(words)[1].tolist() == np.where(nearest <= 1, nearest, -1).tolist()


@pytest.mark.parametrize("side", SIDES)
def test_weights_match_brute_force(side):
    C = side([*powers(GF(2), 2, 3), matrix(GF(2), 2, 2)], 2)
    assert C.block_weight_distribution() == distribution(C.generator_matrix(), 4)
    assert C.weight_distribution() == distribution(C.generator_matrix(), 1)
    assert C.block_weight(C.minimum_block_weight_codeword()) == C.minimum_block_distance() == 3
    assert C.minimum_block_weight_codeword() in C


def test_bad_supports_are_refused():
    A = sage.MatrixSpace(GF(5), 2)
    for arguments, cause in [
        (([A([0, 1, 0, 0]), A([1, 0, 1, 1])], 1), "do not commute"),
        (([A(0), A(1), A([1, 0, 0, 2])], 1), "points 1 and 2 .* not invertible"),
        (([A(0), A(0)], 1), "not invertible"),
        (([A(0), A(1)], 3), "rank must be at most"),
        (([A(0), A(1)], 1, [A(1), A([1, 0, 0, 0])]), "multiplier 1 is not invertible"),
        (([A(0), A(1)], 1, [A(1)]), "one for each point"),
        (([A(0), matrix(GF(7), 2, 2)], 1), "lies in"),
        (([], 0), "not empty"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            RightReedSolomonCode(*arguments)
