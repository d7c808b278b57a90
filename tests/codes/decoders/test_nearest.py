import copy

import numpy as np
import pytest
from reference import (
    GF,
    ZZ,
    add,
    all_words,
    block_distances,
    corrupt,
    named_field,
    one_word_for_each_syndrome,
    random_rows,
    sage,
    to_array,
    to_vector,
)

from sage_qbch import BlockErrorChannel, BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, simulate
from sage_qbch.algorithms.decoding import nearest
from sage_qbch.algorithms.weights import lists
from sage_qbch.algorithms.weights.brouwer_zimmermann import BrouwerZimmermann

# isort: split
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCodeSyndromeDecoder


def tiny_code(F, m, ell):
    while True:
        C = QuasiCyclicCode(m, random_rows(F, m, sage.randint(1, ell), ell))
        if max(C.cardinality(), F.order() ** C.length() / C.cardinality()) <= 2**10:
            return C


SHAPES = [
    (GF(2), 7, 2),
    (GF(2), 4, 3),
    (GF(2), 1, 13),
    (GF(3), 4, 2),
    (GF(4), 3, 2),
    (named_field(3, 2), 2, 2),
    (GF(5), 2, 3),
]


@pytest.mark.parametrize(("longest", "in_one_list"), [(4, 0), (2**14, 0), (2**14, 2**30)])
@pytest.mark.parametrize(("F", "m", "ell"), SHAPES, ids=str)
def test_every_syndrome_gets_a_nearest_codeword(F, m, ell, longest, in_one_list, monkeypatch):
    monkeypatch.setattr(nearest, "_LIMBS_IN_ONE_LIST", in_one_list)
    monkeypatch.setattr(lists, "_LONGEST_LIST", longest)
    for C in tiny_code(F, m, ell), tiny_code(F, m, ell):
        codewords = all_words(C.generator_matrix())
        cosets = one_word_for_each_syndrome(C)
        words = add(F, cosets, codewords[np.arange(len(cosets)) * 5 % len(codewords)])
        for metric, size in ("hamming", 1), ("block", ell):
            found, counts = C.decoder("Nearest", metric=metric).decode_batch(words, threads=2)
            assert set(map(tuple, found)) <= set(map(tuple, codewords))
            assert block_distances(found, words, size).tolist() == [
                block_distances(codewords, y, size).min() for y in words
            ]
            assert np.array_equal(counts, block_distances(found, words, ell))


@pytest.mark.parametrize(("F", "m", "ell"), SHAPES, ids=str)
def test_the_default_decoder_answers_as_sages_table_does(F, m, ell):
    C = tiny_code(F, m, ell)
    ours = C.decoder()
    theirs = LinearCodeSyndromeDecoder(C)
    for word in one_word_for_each_syndrome(C)[::7]:
        assert ours.decode_to_code(word) == theirs.decode_to_code(to_vector(F, word))
    assert (repr(ours), ours.decoding_radius()) == (repr(theirs), theirs.decoding_radius())
    assert ours.syndrome_table() == theirs.syndrome_table()


def test_a_weight_limit_fails_past_it_and_counts_as_failure():
    C = QuasiBCHCode(GF(2), 15, 1, 5)
    decoder = C.decoder("Syndrome", maximum_error_weight=1)
    assert decoder.decoder_type() == {"hard-decision", "bounded_distance", "always-succeed"}
    for kind in DecodingError, KeyError:
        with pytest.raises(kind, match="distance 1"):
            decoder.decode_to_code([1, 1] + [0] * 13)
    for each in decoder, LinearCodeSyndromeDecoder(C, ZZ(1)):
        assert simulate(each, BlockErrorChannel(C.ambient_space(), 1, 2), trials=20)[0].failures == 20


def test_checkpoints_of_sages_syndrome_decoder_resume(tmp_path):
    C = QuasiBCHCode(GF(3), 4, 2, 3).dual_code()
    channel = BlockErrorChannel(C.ambient_space(), 1, 2)
    simulate(LinearCodeSyndromeDecoder(C), channel, trials=30, checkpoint=tmp_path / "run.txt")
    resumed = simulate(C.decoder(), channel, trials=60, checkpoint=tmp_path / "run.txt")
    assert resumed[0] == simulate(LinearCodeSyndromeDecoder(C), channel, trials=60)[0]


def test_a_large_code_needs_no_table():
    C = QuasiBCHCode(GF(2), 21, 3, 7).dual_code()
    y = sage.random_vector(GF(2), 63)
    assert C.decode_to_code(y) in C
    assert "up to 30" in repr(C.decoder())
    with pytest.raises(ValueError, match="2\\^30 entries"):
        C.decoder().syndrome_table()
    C = QuasiBCHCode(GF(2), 65535, 1, 41)
    c = C.random_element()
    assert C.decode_to_code(BlockErrorChannel(C.ambient_space(), 1, 20)(c), "Nearest") == c


def test_a_long_search_shows_progress_and_yields_to_ctrl_c(capsys, ctrl_c_after):
    decoder = QuasiBCHCode(GF(2), 255, 1, 41).decoder("Nearest", progress=True)
    ctrl_c_after(0.2, shown="nearest")
    with pytest.raises(KeyboardInterrupt):
        decoder.decode_to_code(sage.random_vector(GF(2), 255))
    assert "nearest" in capsys.readouterr().err


@pytest.mark.parametrize(("F", "m", "ell"), SHAPES[2:], ids=str)
def test_eliminations_give_the_answers_of_the_lists(F, m, ell, monkeypatch):
    C = tiny_code(F, m, ell)
    words = one_word_for_each_syndrome(C)
    expected = [C.decoder("Nearest", metric=metric).decode_batch(words) for metric in ("hamming", "block")]
    monkeypatch.setattr(nearest, "_LIMBS_IN_ONE_LIST", 0)
    monkeypatch.setattr(nearest, "subsets_cost", lambda problem, weight: 0)
    C = copy.copy(C)
    assert np.array_equal(C.decoder("Nearest").decode_batch(words)[0], expected[0][0])
    assert np.array_equal(C.decoder("Nearest", metric="block").decode_batch(words)[1], expected[1][1])


def test_a_limit_of_zero_accepts_just_the_codewords():
    C = QuasiCyclicCode(4, [[GF(2)["x"]([1, 1])]])
    found = C.decoder("Syndrome", maximum_error_weight=0).decode_batch(np.array([[1, 1, 0, 0], [1, 0, 0, 0]]))
    assert found[1].tolist() == [0, -1]


@pytest.mark.parametrize("q", [256, 2**40])
def test_a_large_field_costs_no_more_than_a_small_one(q):
    C = BlockLinearCode(sage.codes.GeneralizedReedSolomonCode(GF(q).gen().powers(16), ZZ(10)).generator_matrix())
    y = corrupt(C, c := C.random_element(), 3)
    assert (C.decode_to_code(y), C.minimum_distance()) == (c, 7)
    y = sage.random_vector(GF(q), 16)
    assert (C.decode_to_code(y) - y).hamming_weight() <= 6


@pytest.mark.parametrize(("q", "k", "n"), [(2, 8, 128), (2, 12, 256), (3, 5, 200), (2, 10, 4000)])
def test_a_code_of_low_rate_takes_few_plans(q, k, n, monkeypatch):
    plans = []
    plan = BrouwerZimmermann.plan
    monkeypatch.setattr(BrouwerZimmermann, "plan", lambda *args, **options: plans.append(1) or plan(*args, **options))
    G = sage.random_matrix(GF(q), k, n)
    word = sage.random_vector(GF(q), n)
    nearest = BlockLinearCode(G).decode_to_code(word)
    assert (nearest - word).hamming_weight() == block_distances(all_words(G), to_array([word])[0], 1).min()
    assert len(plans) < 40


def test_a_repetition_code_over_a_large_field_is_not_listed(monkeypatch):
    sizes = []
    closest = lists.Lists.closest
    monkeypatch.setattr(
        lists.Lists, "closest", lambda self, unit, *more: sizes.append(unit.pairs) or closest(self, unit, *more)
    )
    F = GF(3**9)
    word = F.gen().powers(8)
    assert len(set(BlockLinearCode(sage.matrix(F, [[1] * 8])).decode_to_code(word))) == 1
    assert sum(sizes) == 8
