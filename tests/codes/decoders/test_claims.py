"""No radius, tag or rate may be false."""

import random
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from claims import check_claims, check_decoder, decoders_of
from reference import DATA, GF, ZZ, decoded, sage

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    InterleavedCode,
    QuasiBCHCode,
    QuasiCyclicCode,
    error_rate_curve,
    simulate,
)
from sage_qbch.error_rates import simulation
from sage_qbch.storage import describe, restore

# isort: split
from sage.coding.decoder import Decoder

x = GF(2)["x"].gen()


def hamming_rows():
    return InterleavedCode([sage.codes.HammingCode(GF(2), 3)] * 2).decoder("IndependentRows")


def shortened_without_roots():
    return QuasiCyclicCode(6, [[1 + x, 1 + x**2]]).shortened_blocks([5]).decoder("Spectral")


def whole_space_row():
    return InterleavedCode([sage.codes.BCHCode(GF(2), 7, 3), QuasiBCHCode(GF(2), 7, 1, 1)]).decoder("IndependentRows")


def punctured_past_the_list():
    C = QuasiBCHCode(GF(4), 5, 1, 3, offset=2)
    return C.punctured(range(2)).decoder(original_decoder=C.decoder("GuruswamiSudan", tau=1))


def extended_search():
    return QuasiCyclicCode(7, [[1 + x + x**3, 1 + x**2 + x**3]]).extended_code().decoder()


def extended_collaboration():
    C = QuasiBCHCode(GF(2), 7, 2, 4, GF(8).gen(), offset=0)
    return C.extended_code().decoder(original_decoder=C.decoder("Collaborative"))


def through_a_decoder_of_sage():
    C = QuasiBCHCode(GF(2), 7, 1, 4, offset=0)
    return C.punctured([0]).decoder(original_decoder=C.decoder("NearestNeighbor"))


def with_a_row_of_sage():
    row = sage.codes.ReedSolomonCode(GF(3), ZZ(2), ZZ(1)).extended_code()
    return InterleavedCode([row, row]).decoder()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3, 11))
def test_every_claim_on_a_tiny_code(seed):
    assert check_claims(seed, most_words=2**11)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(100, 220, 15))
def test_the_radii_and_tags_of_many_more(first):
    for seed in range(first, first + 15):
        assert check_claims(seed, most_words=2**9, simulated=False)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["punctured", "extended_code", "permuted_code"])
def test_every_decoder_of_a_parent_on_its_derived_code(method):
    C = QuasiBCHCode(GF(2), 7, 1, 7)
    derived = getattr(C, method)(*{"punctured": [[3]], "permuted_code": [[2, 3, 1]]}.get(method, []))
    for original in [*decoders_of(C, random.Random(0)), C.decoder("GuruswamiSudan", tau=4)]:
        check_decoder(derived.decoder(original_decoder=original), 0, simulated=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "build",
    [
        hamming_rows,
        shortened_without_roots,
        whole_space_row,
        punctured_past_the_list,
        extended_search,
        extended_collaboration,
        through_a_decoder_of_sage,
        with_a_row_of_sage,
    ],
)
def test_every_claim_of_a_decoder_that_wraps_a_weaker_one(build):
    check_decoder(build(), 0)


@pytest.mark.parametrize("build", [hamming_rows, shortened_without_roots, whole_space_row])
def test_erasures_that_cannot_be_used_are_refused(build):
    decoder = build()
    C = decoder.code()
    (point,) = simulate(decoder, BlockErrorErasureChannel(C.ambient_space(), 2, 0, 2), trials=1000)
    assert point.failures == 1000
    assert decoded(decoder, (C.zero(), [1] + [0] * (C.number_of_blocks() - 1))) is None


def test_the_curve_of_a_list_decoder_that_is_punctured_past_its_radius():
    C = QuasiBCHCode(GF(16), 15, 1, 9)
    decoder = C.punctured(range(6)).decoder(original_decoder=C.decoder("GuruswamiSudan", tau=5))
    low, high = error_rate_curve(decoder, [0.01], trials=300)[0].confidence_interval(0.999)
    assert 0.5 < low < 0.7 < high
    assert "always-succeed" not in decoder.decoder_type()


def test_an_extension_has_the_radius_of_the_distance():
    assert (extended_search().decoding_radius(), extended_search().code().minimum_distance()) == (1, 4)


def test_a_decoder_does_not_depend_on_what_is_known_of_the_distance():
    def answers(is_known):
        C = QuasiCyclicCode(12, [[1, 1 + x + x**3 + x**4 + x**5 + x**6 + x**8]])
        assert not is_known or C.minimum_distance() == 8
        return C.extended_code().punctured([0]).decoder().decode_batch(np.eye(24, dtype=int))[1].tolist()

    assert answers(False) == answers(True) == [1] * 24


def test_a_refusal_is_no_failed_word():
    C = QuasiBCHCode(GF(1024), 1023, 1, 513)
    costly = restore(1, ("object", "GuruswamiSudanDecoder", ("code", describe(C)), ("tau", 300)))

    class Wrapper(Decoder):
        def decode_to_code(self, r):
            return costly.decode_to_code(r)

    for decoder in costly, Wrapper(C, C.ambient_space(), "Systematic"):
        with pytest.raises(ValueError, match="largest practical tau"):
            simulate(decoder, sage.channels.StaticErrorRateChannel(C.ambient_space(), 300), trials=1)


@pytest.mark.parametrize("is_own_channel", [True, False])
@pytest.mark.parametrize(
    ("radius", "errors", "seen"), [(3, 3, "lost a word with 3"), (1, 2, "corrected a word with 2")]
)
def test_a_run_that_contradicts_the_guarantee_stops(is_own_channel, radius, errors, seen):
    decoder = QuasiBCHCode(GF(2), 15, 1, 5).decoder()
    space = decoder.input_space()
    corrector = decoder._corrector_
    corrector.guarantee = replace(corrector.guarantee, radius=radius, reach=radius)
    channel = (
        BlockErrorChannel(space, 1, errors) if is_own_channel else sage.channels.StaticErrorRateChannel(space, errors)
    )
    with pytest.raises(RuntimeError, match=seen):
        simulate(decoder, channel, trials=10)


def test_a_run_that_contradicts_a_rate_stops(monkeypatch):
    C = QuasiBCHCode(GF(16), 15, 2, 7)
    monkeypatch.setattr(simulation, "exact_rate", lambda decoder, channel: 0.25)
    with pytest.raises(RuntimeError, match=r"its rate is 0\.25"):
        simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 2, (3, 4)), trials=1000)
    decoder = C.decoder("Collaborative")
    monkeypatch.setattr(decoder._corrector_, "failure_bound", lambda errors: 1e-3)
    with pytest.raises(RuntimeError, match=r"from 0 to 0\.001"):
        error_rate_curve(decoder, [0.1], trials=5000)


def test_a_decoder_that_always_answers_zero_gains_nothing(monkeypatch):
    def answer_zero(words, erased, threads):
        words[:] = 0
        return np.zeros(len(words), dtype=np.int32)

    decoder = QuasiBCHCode(GF(16), 15, 2, 7).decoder("Collaborative")
    monkeypatch.setattr(decoder._corrector_, "_correct", answer_zero)
    assert simulate(decoder, BlockErrorChannel(decoder.input_space(), 2, 4), trials=100)[0].word_error_rate == 1


def test_an_old_checkpoint_with_false_counts_is_counted_again(tmp_path):
    path = shutil.copy(DATA / "format_1" / "ignored_erasures.txt", tmp_path)
    decoder = hamming_rows()
    channels = [
        BlockErrorErasureChannel(decoder.input_space(), 2, 0, 2),
        BlockErrorChannel(decoder.input_space(), 2, 2),
    ]
    assert simulate(decoder, channels, trials=1000, checkpoint=path) == simulate(decoder, channels, trials=1000)
    written = Path(path).read_bytes()
    simulate(decoder, channels, trials=1000, checkpoint=path)
    assert Path(path).read_bytes() == written


def test_a_block_that_is_half_erased_and_half_wrong_contradicts_no_guarantee():
    decoder = QuasiBCHCode(GF(4), 3, 2, 2).decoder("IndependentRows")
    (point,) = simulate(decoder, BlockErrorErasureChannel(decoder.input_space(), 1, 1, 1), trials=200)
    assert point.word_error_rate == 1
