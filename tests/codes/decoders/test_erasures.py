"""The decoder of errors and erasures that every code has, against a list of the codewords."""

import random

import numpy as np
import pytest
from claims import tiny_code
from reference import GF, ZZ, all_words, block_distances, sage

from sage_qbch import BlockErrorErasureChannel, BlockLinearCode, InterleavedCode, QuasiBCHCode, simulate


def nearest_outside(codewords, word, erased, size):
    """Return the least distance outside the erasures, or ``None`` if those hide a codeword."""
    if np.count_nonzero(~codewords[:, ~erased].any(axis=1)) > 1:
        return None
    return block_distances(codewords * ~erased, word * ~erased, size).min()


@pytest.mark.parametrize(("q", "k", "blocks", "size"), [(2, 5, 12, 1), (2, 4, 5, 3), (3, 3, 8, 1), (4, 3, 4, 2)])
def test_the_answer_is_nearest_outside_the_erasures(q, k, blocks, size):
    C = BlockLinearCode(sage.random_matrix(GF(q), k, blocks * size), size)
    codewords = all_words(C.generator_matrix())
    generator = np.random.default_rng(0)
    words = generator.integers(q, size=(300, blocks * size))
    masks = generator.random(words.shape) < generator.random((len(words), 1))
    answers, counts = C.decoder("ErrorErasure").decode_batch(words, masks)
    for word, mask, answer, count in zip(words, masks, answers, counts):
        erased = mask.reshape(blocks, size).any(axis=1).repeat(size)
        if nearest_outside(codewords, word, erased, size) is None:
            erased = mask
        least = nearest_outside(codewords, word, erased, size)
        assert (count < 0) == (least is None)
        if least is not None:
            assert (codewords == answer).all(axis=1).any()
            assert block_distances((answer * ~erased)[None], word * ~erased, size) == [least]
    assert 0 < np.count_nonzero(counts < 0) < len(words)


def test_every_code_has_it():
    draw = random.Random(0)
    for _ in range(60):
        C = tiny_code(draw, 2**16)
        c = C.random_element()
        assert C.decode_to_code((c, [0] * C.length()), "ErrorErasure") == c


def test_the_golay_code_is_simulated_up_to_its_distance():
    C = BlockLinearCode(sage.codes.GolayCode(GF(2)))
    channels = [BlockErrorErasureChannel(C.ambient_space(), 1, t, f) for t, f in [(0, 7), (2, 3), (0, 13)]]
    assert [point.word_error_rate for point in simulate(C.decoder("ErrorErasure"), channels, trials=50)] == [0, 0, 1]
    assert [C.decoder("ErrorErasure").decoding_radius(f) for f in range(8)] == [3, 3, 2, 2, 1, 1, 0, 0]


def test_rows_without_an_algebraic_decoder():
    C = InterleavedCode([sage.codes.HammingCode(GF(2), 3)] * 2)
    c = C.random_element()
    assert C.decode_to_code(([0] * 4 + list(c)[4:], [1, 1, 0, 0, 0, 0, 0]), "ErrorErasure") == c


def test_a_large_code_from_reed_solomon_rows_fails_without_a_search():
    C = QuasiBCHCode(GF(256), 255, 1, 33).shortened([0]).extended_code()
    channels = [BlockErrorErasureChannel(C.ambient_space(), 1, t, 10) for t in (11, 20)]
    assert [point.failures for point in simulate(C.decoder("ErrorErasure"), channels, trials=20)] == [0, 20]


@pytest.mark.parametrize("source", [sage.codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3)), sage.codes.HammingCode(GF(2), 3)])
@pytest.mark.parametrize("shape", [(7,), (1, 7)])
def test_a_batch_shares_one_mask(source, shape):
    C = BlockLinearCode(source)
    codewords = all_words(C.generator_matrix())
    mask = np.arange(7) < 2
    answers, _ = C.decoder("ErrorErasure").decode_batch(codewords * ~mask, mask.reshape(shape))
    assert np.array_equal(answers, codewords)


def test_a_wrong_shape_is_named_once():
    decoder = QuasiBCHCode(GF(2), 15, 1, 5).decoder("ErrorErasure")
    with pytest.raises(ValueError, match=r"must have shape \(5, 15\), or be one such row"):
        decoder.decode_batch(np.zeros((5, 15), dtype=int), np.zeros((4, 15), dtype=int))
