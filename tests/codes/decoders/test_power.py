import numpy as np
import pytest
from reference import (
    GF,
    KINDS,
    ZZ,
    all_words,
    block_distances,
    corrupt,
    decoded,
    one_word_for_each_syndrome,
    random_code,
    sage,
)

from sage_qbch import BlockErrorChannel, InterleavedCode, QuasiBCHCode, simulate
from sage_qbch.algorithms.decoding.power import power_size
from sage_qbch.codes.base.correctors import required_rows
from sage_qbch.kernel.noise import Noise, stream

pytestmark = pytest.mark.filterwarnings("ignore:the errors of this code")


def rows(q, n, k, count=1):
    return InterleavedCode([sage.codes.GeneralizedReedSolomonCode(GF(q).list()[:n], ZZ(k))] * count)


def failures(decoder, errors, trials):
    channel = BlockErrorChannel(decoder.input_space(), decoder.code().block_size(), errors)
    return simulate(decoder, channel, trials=trials)[0].word_error_rate


def test_it_passes_the_collaborative_and_the_johnson_radius():
    for C in (
        rows(32, 31, 8, 2),
        QuasiBCHCode(GF(32), 31, 2, 24, sage.diagonal_matrix([GF(32).gen() ** e for e in (1, -2)])),
    ):
        decoder = C.decoder("Power", tau=17)
        assert (decoder.parameters(), C.decoder("Power", parameters=(2, 3))) == ((2, 3), decoder)
        assert failures(decoder, 17, 200) <= 0.02
        assert failures(decoder, 18, 20) == failures(C.decoder("Collaborative"), 17, 20) == 1
        assert "might-fail" in decoder.decoder_type()


@pytest.mark.parametrize(
    ("q", "n", "k", "parameters", "radius"),
    [(23, 21, 3, (6, 19), 14), (37, 32, 10, (2, 4), 13), (64, 64, 27, (2, 3), 20)],
)
def test_the_published_radii(q, n, k, parameters, radius):
    # Rosenkilde, Advances in Mathematics of Communications 12 (2018), Table 1.
    decoder = rows(q, n, k).decoder("Power", parameters=parameters)
    assert decoder.decoding_radius() == radius
    assert failures(decoder, radius, 20) < 0.5


@pytest.mark.parametrize(
    "C", [rows(7, 7, 2), rows(4, 4, 1, 2), QuasiBCHCode(GF(2), 15, 1, 7)], ids=["one", "two", "binary"]
)
def test_every_syndrome_against_brute_force(C):
    decoder = C.decoder("Power", parameters=(2, 4))
    codewords = all_words(C.generator_matrix())
    words = one_word_for_each_syndrome(C)
    words = words[:: len(words) // 600 + 1]
    found, counts = decoder.decode_batch(words)
    joint, joint_counts = C.decoder("Collaborative").decode_batch(words)
    nearest = np.array([block_distances(codewords, word, C.block_size()).min() for word in words])
    assert set(map(tuple, found[counts >= 0])) <= set(map(tuple, codewords))
    assert ((nearest <= counts) & (counts <= decoder.decoding_radius()))[counts >= 0].all()
    assert np.array_equal(found[joint_counts >= 0], joint[joint_counts >= 0])


@pytest.mark.parametrize("kind", KINDS)
def test_the_outcome_depends_on_the_error_alone(kind):
    C = random_code(kind, 99 if kind != "over a huge field" else 7)
    decoder = C.decoder("Power", parameters=(1, 2))
    error = corrupt(C, C.zero(), decoder.decoding_radius())
    c = C.random_element()
    found = decoded(decoder, error)
    assert decoded(decoder, error + c) == (None if found is None else found + c)


@pytest.mark.slow
@pytest.mark.parametrize("q", [11, 16, 3**13, 2**40])
def test_the_paths_agree(q, on_each_path):
    words = Noise(q, 10, 1, (4, 6)).draw(stream([q]), 6).errors
    points = GF(q).multiplicative_generator().powers(10)

    def run():
        C = InterleavedCode([sage.codes.GeneralizedReedSolomonCode(points, ZZ(2))])
        lists = [C.decode_to_code(word, "GuruswamiSudan", tau=6) for word in words[:2]]
        return lists, C.decoder("Power", parameters=(2, 5)).decode_batch(words)[1].tolist()

    results = on_each_path(run)
    assert results[0] == results[1] == results[2]
    assert all(results[0][0])


def test_errors_in_a_subfield_are_flagged():
    with pytest.warns(UserWarning, match="subfield"):
        assert "subfield" in repr(QuasiBCHCode(GF(2), 31, 2, 13, GF(32).gen()).decoder("Power"))
    assert "subfield" not in repr(QuasiBCHCode(GF(2), 31, 5, 25).decoder("Power"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tau": 25}, "largest practical tau is 19"),
        ({"parameters": (60, 200)}, "largest practical"),
        ({"parameters": (2, 3), "tau": 18}, "reach 17"),
        ({"parameters": (3, 2)}, "top must be at least 3"),
        ({"parameters": 3}, "a pair"),
        ({"tau": 1.5}, "must be an integer"),
    ],
)
def test_bad_requests_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        rows(32, 31, 8, 2).decoder("Power", **options)


@pytest.mark.parametrize(("q", "m", "delta", "most"), [(11, 13, 12, 3 * 10**5), (2**66, 21, 18, 10**5)])
def test_the_default_is_cheap_over_a_slow_field_and_the_same_on_every_path(q, m, delta, most, on_each_path):
    def default():
        C = QuasiBCHCode(GF(ZZ(q)), m, 1, delta)
        parameters = C.decoder("Power").parameters()
        assert power_size(required_rows(C._structure_), *parameters)[0] <= most
        return parameters

    assert len(set(on_each_path(default))) == 1
