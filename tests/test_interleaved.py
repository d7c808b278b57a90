import numpy as np
import pytest
from reference import GF, ZZ, all_words, block_distances, corrupt, distribution, matrix, sage

from sage_qbch import InterleavedCode, QuasiBCHCode, QuasiCyclicCode

codes = sage.codes
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


def mixed():
    zero = QuasiCyclicCode(7, [[GF(2)["x"](0)]])
    repetition = sage.LinearCode(matrix(GF(2), [[1] * 7]))
    return InterleavedCode([codes.HammingCode(GF(2), 3), codes.BCHCode(GF(2), 7, 3), repetition, zero])


def test_the_rows_are_words_of_their_codes():
    C = mixed()
    message = sage.random_vector(GF(2), 9)
    c = C.encode(message)
    assert all(row in code for row, code in zip(C.rows(c), C.row_codes()))
    assert matrix(C.rows(c)).columns() == C.blocks(c)
    assert C.unencode(c) == message
    assert C.generator_matrix().rank() == 9 == 28 - C.parity_check_matrix().rank()
    assert C.generator_matrix() * C.parity_check_matrix().transpose() == 0


def test_row_wise_decoding_equals_brute_force():
    C, random = mixed(), np.random.default_rng(0)
    codewords = all_words(C.generator_matrix())
    words = codewords[random.integers(0, 512, 60)] ^ (random.random((60, 28)) < 0.06)
    nearest = np.array([block_distances(codewords, word, 4).min() for word in words])
    assert C.decoder().decoding_radius() == 1
    assert C.decoder().decode_batch(words)[1].tolist() == np.where(nearest <= 1, nearest, -1).tolist()


def test_rows_may_name_their_decoders():
    C = InterleavedCode([codes.ReedSolomonCode(GF(13), ZZ(12), ZZ(k)) for k in (4, 6)])
    message = sage.random_vector(GF(13), 10)
    y = corrupt(C, C.encode(message), 3)
    assert C.decode_to_message(y, row_decoders=("Gao", "KeyEquationSyndrome")) == C.decode_to_message(y) == message
    with pytest.raises(ValueError, match="one word"):
        C.decoder(row_decoders="ErrorErasure")


def test_a_row_may_be_the_whole_space():
    C = QuasiBCHCode(GF(7), 6, 2, 1).interleaved_supercode()
    word = sage.random_vector(GF(7), 12)
    assert C.decode_to_code(word) == C.decode_to_code(word, "Collaborative") == C.encode(C.unencode(word)) == word
    assert (C.minimum_distance(), C.dual_code().dimension()) == (1, 0)


def test_weights_match_brute_force():
    for C in mixed(), InterleavedCode([QuasiBCHCode(GF(3), 4, 2, 3), codes.BCHCode(GF(3), 8, 4)]):
        G = C.generator_matrix()
        assert C.weight_distribution() == distribution(G, 1)
        assert C.block_weight_distribution() == distribution(G, C.block_size())
        assert C.minimum_distance() == C.minimum_block_distance() == np.flatnonzero(distribution(G, 1))[1]
        word = C.minimum_weight_codeword()
        assert word in C
        assert word.hamming_weight() == C.minimum_distance()


@pytest.mark.parametrize("F", [GF(2), GF(4)], ids=str)
def test_bch_rows_are_saved_and_told_apart(F):
    rows = [codes.BCHCode(F, 15, delta) for delta in (3, 5)]
    C = InterleavedCode(rows)
    assert InterleavedCode(rows[::-1]) != C
    assert C.decoder() != InterleavedCode(rows[::-1]).decoder()
    assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()


def test_rows_must_match():
    hamming = codes.HammingCode(GF(2), 3)
    for rows, cause in [
        ([hamming, codes.HammingCode(GF(2), 4)], "length 15"),
        ([hamming, codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3))], "another field"),
        ([hamming, 3], "linear code"),
        ([], "not empty"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            InterleavedCode(rows)
