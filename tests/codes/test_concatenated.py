import random

import claims
import numpy as np
import pytest
from reference import GF, all_words, distribution, matrix, named_field, sage, to_array, vector

from sage_qbch import BlockErrorChannel, BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, QuasiTwistedCode, simulate

HAMMING = sage.codes.HammingCode(GF(2), 3)


def hqc():
    """The Reed-Solomon code [46, 16], with three copies of RM(1, 7) inside."""
    points = np.arange(128) >> np.arange(7)[:, None] & 1
    inner = matrix(GF(2), np.tile(np.vstack([points, [1] * 128]), 3).tolist())
    return QuasiBCHCode(GF(256), 255, 1, 31).shortened_blocks(range(46, 255)).concatenated(BlockLinearCode(inner))


@pytest.mark.parametrize("F", [GF(16), named_field(2, 4)], ids=str)
def test_each_block_is_encoded_by_the_inner_code(F):
    outer = QuasiBCHCode(F, 5, 1, 3)
    C = outer.concatenated(HAMMING)
    message = sage.random_vector(F, 3)

    def bits(symbols):
        return [vector(GF(2), x.polynomial().padded_list(4)) for x in symbols]

    expected = [bit for block in bits(outer.encode(message)) for bit in block * HAMMING.generator_matrix()]
    word = C.encode([bit for block in bits(message) for bit in block])
    assert list(word) == expected
    assert C.encode(C.unencode(word)) == word
    assert isinstance(C, QuasiCyclicCode)
    assert C == QuasiCyclicCode(5, C.polynomial_generator_matrix()) == BlockLinearCode(C.generator_matrix())
    assert C.minimum_distance_bounds(0)[0] == 9 <= np.flatnonzero(distribution(C.generator_matrix(), 1))[1]


@pytest.mark.parametrize(
    ("outer", "inner"),
    [
        (QuasiBCHCode(GF(16), 5, 1, 4), BlockLinearCode(matrix(GF(4), [[1, 0, 1], [0, 1, 1]]))),
        (QuasiBCHCode(GF(2), 15, 4, 13), HAMMING),
        (QuasiTwistedCode(4, -1, [[GF(3)["x"]([2, 1, 1])]]), BlockLinearCode(matrix(GF(3), [[1, 2, 1]]))),
        (BlockLinearCode(sage.codes.GolayCode(GF(2)), 4), HAMMING),
    ],
    ids=["over a subfield", "blocks", "twisted", "without a decoder"],
)
def test_what_a_user_does_next(outer, inner):
    C = outer.concatenated(inner)
    product = outer.minimum_block_distance() * BlockLinearCode(inner).minimum_distance()
    radius = C.decoder().decoding_radius()
    assert radius == (product - 1) // 2
    assert product <= C.minimum_distance() == np.count_nonzero(all_words(C.generator_matrix())[1:], axis=1).min()
    (point,) = simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 1, radius), trials=200)
    assert point.failures + point.miscorrections == 0
    loaded = sage.loads(sage.dumps(C.decoder()))
    assert loaded.code().generator_matrix() == C.generator_matrix()
    assert C.dual_code().dual_code() == C
    assert C.shortened([0]).decoder("Algebraic").decoding_radius() == radius
    assert C.shortened_blocks([0]).decoder("Concatenated").decoding_radius() == radius


def test_the_worst_patterns_are_corrected_in_the_code_of_hqc():
    C = hqc()
    radius = C.decoder().decoding_radius()
    assert (C.length(), C.dimension(), radius) == (17664, 128, (31 * 192 - 1) // 2)
    generator = np.random.default_rng(0)
    other_inner_word = np.tile(np.arange(128) & 1, 3).nonzero()[0]
    errors = np.zeros((12, 46, 384), dtype=np.uint8)
    for word, depth in zip(errors, [96, 97, 100, 130, 191, 192] * 2):
        for block in generator.permutation(46)[: radius // depth]:
            word[block, other_inner_word[:depth]] = 1
    sent = to_array([C.random_element()]).astype(np.uint8)
    answers, _ = C.decoder().decode_batch(sent ^ errors.reshape(12, -1))
    assert (answers == sent).all()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("family", [claims.tiny_concatenated, claims.tiny_with_tails])
def test_the_guarantee_holds_on_every_word(family, seed):
    draw = random.Random(seed)
    while (C := family(draw)).ambient_space().cardinality() > 2**12:
        pass
    claims.check_decoder(C.decoder("Algebraic"), seed, simulated=False)


def test_a_wrong_inner_code_is_named():
    C = QuasiBCHCode(GF(16), 5, 1, 3)
    for inner, cause in [
        (HAMMING.generator_matrix(), "must be a linear code"),
        (sage.codes.ParityCheckCode(GF(8), 2), "subfield of GF.16."),
        (sage.codes.ParityCheckCode(GF(2), 3), "has dimension 3, but it must have 4"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            C.concatenated(inner)
