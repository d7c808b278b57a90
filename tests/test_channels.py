from collections import Counter

import pytest
from reference import GF, block_weight, sage, vector
from scipy.stats import chisquare

from sage_qbch import BlockErrorChannel, BlockErrorErasureChannel, BlockSymmetricChannel, QuasiBCHCode
from sage_qbch.kernel.noise import Noise, stream


@pytest.mark.parametrize("q", [2, 9, 2**64, 2**70])
def test_the_numbers_of_errors_and_erasures(q):
    space = GF(q) ** 12
    word = space.random_element()
    word.set_immutable()
    for t in range(5):
        assert block_weight(BlockErrorChannel(space, 3, t)(word) - word, 3) == t
    assert {block_weight(BlockErrorChannel(space, 3, (1, 3))(word) - word, 3) for _ in range(40)} == {1, 2, 3}
    channel = BlockErrorErasureChannel(space, 2, 2, 3)
    received, flags = channel(word)
    assert (received, flags) in channel.output_space()
    assert flags.hamming_weight() == 6 == 2 * block_weight(flags, 2)
    assert not any(received[i] for i in flags.support())
    assert block_weight(vector([0 if flag else x for flag, x in zip(flags, received - word)]), 2) == 2
    assert [block_weight(BlockSymmetricChannel(space, 3, p)(word) - word, 3) for p in (0, 1)] == [0, 4]


def test_the_symmetric_channel_has_the_right_distribution():
    words = Noise(2, 3, 2, probability=0.3).draw(stream([0]), 100000).errors
    counts = Counter(map(tuple, words.tolist()))
    expected = [100000 * 0.1 ** (t := block_weight(word, 2)) * 0.7 ** (3 - t) for word in counts]
    assert len(counts) == 64
    assert chisquare(list(counts.values()), expected).pvalue > 0.001


def test_errors_and_erasures_fall_uniformly():
    words, erased, _, _ = Noise(3, 5, 1, (2, 2), (1, 1)).draw(stream([0]), 60000)
    counts = Counter(map(tuple, (words + 3 * erased).tolist()))
    assert len(counts) == 5 * 6 * 4
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_channels_follow_the_seed():
    channel = BlockErrorChannel(GF(5) ** 20, 2, 4)

    def send(seed):
        sage.set_random_seed(seed)
        return [channel([0] * 20) for _ in range(2)]

    assert send(1) == send(1) != send(2)
    assert send(1)[0] != send(1)[1]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda V: BlockErrorChannel(V, 5, 1), "does not divide"),
        (lambda V: BlockErrorChannel(V, 3, 5), "from 0 to 4"),
        (lambda V: BlockErrorChannel(V, 3, (2, 1)), "from 0 to 4"),
        (lambda V: BlockErrorChannel(V, 3, 0.5), "integer"),
        (lambda V: BlockErrorChannel(sage.QQ**12, 3, 1), "finite field"),
        (lambda V: BlockErrorChannel(V.subspace([]), 1, 1), "whole vector space"),
        (lambda V: BlockErrorErasureChannel(V, 3, 2, 3), "do not fit"),
        (lambda V: BlockSymmetricChannel(V, 3, 1.5), "between 0 and 1"),
        (lambda V: BlockSymmetricChannel(V, 3, "0.5"), "real number"),
        (lambda V: BlockErrorChannel(V, 3, 1)([0] * 11), "length 11"),
    ],
)
def test_bad_channels_are_refused(build, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        build(GF(2) ** 12)


def test_every_channel_takes_a_code():
    C = QuasiBCHCode(2, 7, 3, 3)
    space = C.ambient_space()
    assert QuasiBCHCode(GF(2), 7, 3, 3) == C
    assert BlockErrorChannel(C, 2) == BlockErrorChannel(C, number_errors=2) == BlockErrorChannel(space, 3, 2)
    assert BlockErrorChannel(C, 1, 0) == BlockErrorChannel(space, 1, 0)
    assert BlockErrorErasureChannel(C, 0, (1, 2)) == BlockErrorErasureChannel(space, 3, 0, (1, 2))
    assert BlockErrorErasureChannel(C, 1, number_erasures=2) == BlockErrorErasureChannel(space, 3, 1, 2)
    assert BlockSymmetricChannel(C, 0.1) == BlockSymmetricChannel(space, 3, 0.1)
    assert BlockSymmetricChannel(sage.codes.HammingCode(GF(2), 3), 0.1) == BlockSymmetricChannel(GF(2) ** 7, 1, 0.1)
    for arguments in (space, 2), (C,):
        with pytest.raises(TypeError, match=r"\(code, number_errors\) or \(space, ell, number_errors\)"):
            BlockErrorChannel(*arguments)
