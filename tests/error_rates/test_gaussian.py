import csv
import hashlib
import io
import math
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest
from reference import DATA, GF, ZZ, all_words, sage, to_array
from scipy import stats
from simulated import tail
from soft_reference import SOFT_NAMES, BruteForce, likeliest, to_symbols

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockLinearCode,
    BlockSymmetricChannel,
    GaussianChannel,
    QuasiBCHCode,
    error_rate_curve,
    plot_error_rates,
    simulate,
)
from sage_qbch.algorithms.decoding.corrector import Decoded
from sage_qbch.error_rates import counting
from sage_qbch.error_rates.bit_errors import BitCounts
from sage_qbch.kernel import gaussian
from sage_qbch.kernel.noise import stream

# isort: split
from sage.coding.channel import Channel
from sage.coding.decoder import Decoder

BCH = QuasiBCHCode(GF(2), 15, 1, 5)
SURE = 1 - 1e-5


def all_counts(result):
    names = "trials", "failures", "miscorrections", "bit_errors", "likelier_answers"
    return [[getattr(point, name) for name in names] + [point.bit_confidence_interval()] for point in result]


def flip_probability(C, decibels):
    return stats.norm.sf(math.sqrt(2 * float(C.rate()) * 10 ** (decibels / 10)))


def assert_within(interval, rate):
    low, high = interval
    assert low <= rate <= high


def test_the_noise_is_normal_far_into_its_tails():
    samples = gaussian.standard_normal(stream([0]), 4 * 10**6)
    inner_edges = np.concatenate([[-4.3, -3.9], np.linspace(-3.65, 3.65, 400), [3.9, 4.3]])
    edges = np.concatenate([[-np.inf], inner_edges, [np.inf]])
    observed = np.bincount(np.searchsorted(inner_edges, samples))
    assert stats.chisquare(observed, np.diff(stats.norm.cdf(edges)) * len(samples)).pvalue > 1e-3
    assert abs(np.mean(samples[1:] * samples[:-1])) < 4 / 2000
    past_the_layers = gaussian._tail(stream([0]), 10**5)
    assert stats.kstest(past_the_layers, stats.truncnorm(gaussian._TAIL_START, np.inf).cdf).pvalue > 1e-3


def test_the_layers_have_equal_areas_and_end_on_the_bell():
    widths, heights = gaussian._ziggurat()
    assert heights[1:] == pytest.approx(np.exp(-(widths[1:] ** 2) / 2), rel=1e-13)
    lowest = widths[1] * heights[1] + stats.norm.sf(widths[1]) * math.sqrt(2 * math.pi)
    assert widths[:-1] * np.diff(heights) == pytest.approx(lowest, rel=1e-10)


def test_the_noise_for_a_seed_is_the_same_to_the_last_bit_on_every_host():
    ratios = GaussianChannel(BCH, 2.3)._noise_.ratios(stream([7]), np.eye(300, dtype=np.uint8))
    assert hashlib.sha256(ratios.astype("<f8").tobytes()).hexdigest()[:16] == "3533e1f1955b905c"


@pytest.mark.parametrize("C", [QuasiBCHCode(GF(8), 7, 2, 3), sage.codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3))])
def test_the_channel_gives_log_likelihood_ratios(C):
    c = C.random_element()
    signs = np.array([1 - 2 * int(bit) for x in c for bit in x.polynomial().padded_list(3)])
    variance = 1 / (2 * float(C.rate()) * 10**0.15)
    channel = GaussianChannel(C, 1.5)
    ratios = channel.transmit_batch(to_array([c]).repeat(3000, axis=0))
    assert stats.kstest((ratios * variance / 2 - signs).ravel(), stats.norm(0, variance**0.5).cdf).pvalue > 1e-3
    assert np.array_equal(np.sign(GaussianChannel(C, 30)(c).numpy()), signs)

    with sage.seed(1):
        first = channel(c)
    with sage.seed(1):
        assert channel(list(c)) == first != channel(c)
    assert first in channel.output_space()
    assert sage.loads(sage.dumps(channel)) == channel != GaussianChannel(C, 2)
    sage.TestSuite(channel).run(catch=False)


def test_refusals():
    soft = BCH.decoder("Chase")
    ternary = QuasiBCHCode(GF(3), 8, 1, 3)
    in_ternary = simulate(ternary.decoder(), BlockErrorChannel(ternary.ambient_space(), 1, 2), trials=5)
    assert in_ternary[0].bit_error_rate is None
    cases = [
        (lambda: GaussianChannel(ternary, 3), "characteristic 2"),
        (lambda: GaussianChannel(BCH.ambient_space(), 3), "linear code"),
        (lambda: GaussianChannel(BCH.shortened(range(7)), 3), "dimension 0"),
        (lambda: GaussianChannel(BCH, "3"), "real number"),
        *((lambda x=x: GaussianChannel(BCH, x), "between") for x in (math.nan, math.inf, -5000)),
        (lambda: GaussianChannel(BCH, 3)([0] * 14), "length 14"),
        (lambda: simulate(soft, BlockErrorChannel(BCH.ambient_space(), 1, 2), trials=1), "takes ratios"),
        (lambda: simulate(soft, GaussianChannel(BCH.dual_code(), 3), trials=1), "Eb/N0 would be false"),
        (lambda: error_rate_curve(soft, [0.1], trials=1), "GaussianChannel"),
        (lambda: in_ternary[0].bit_confidence_interval(), "characteristic 2"),
        (lambda: plot_error_rates(in_ternary, rate="bit"), "characteristic 2"),
        (lambda: plot_error_rates(in_ternary, rate="frame"), '"word" or "bit"'),
        (lambda: plot_error_rates(error_rate_curve(BCH.decoder(), [0.1], trials=1), rate="bit"), "only word"),
    ]
    for call, cause in cases:
        with pytest.raises((TypeError, ValueError), match=cause):
            call()


def test_hard_decisions_have_an_exact_rate_where_the_radius_is_exact():
    C = QuasiBCHCode(GF(16), 15, 2, 7)
    (point,) = simulate(C.decoder(), GaussianChannel(C, 5), trials=20000)
    assert point.exact_rate == pytest.approx(tail(15, 1 - (1 - flip_probability(C, 5)) ** 8, 3))
    assert_within(point.confidence_interval(SURE), point.exact_rate)
    assert point.likelier_answers is None
    for name in "Collaborative", *SOFT_NAMES:
        assert simulate(C.decoder(name), GaussianChannel(C, 5), trials=5)[0].exact_rate is None


def test_bit_errors_on_every_route_are_those_of_enumeration():
    """The [7, 3] code of distance 4 both fails and miscorrects, and is cyclic, so any three bits in a row would do."""
    C = QuasiBCHCode(GF(2), 7, 1, 4, offset=0)
    space = C.ambient_space()
    codewords = all_words(C.generator_matrix())
    p = flip_probability(C, 0)
    rate = 0
    for error in all_words(sage.identity_matrix(GF(2), 7)):
        near = codewords[(codewords != error).sum(axis=1) <= 1]
        rate += p ** error.sum() * (1 - p) ** (7 - error.sum()) * (near[0] if len(near) else error)[:3].mean()

    class Wrapper(Decoder):
        def decode_to_code(self, r):
            return C.decode_to_code(r)

    foreign = sage.LinearCode(C.generator_matrix())
    for decoder, channel, trials in [
        (C.decoder(), GaussianChannel(C, 0), 10**5),
        (C.decoder(), BlockSymmetricChannel(space, 1, p), 10**5),
        (C.decoder("GuruswamiSudan", tau=1), GaussianChannel(C, 0), 300),
        (C.decoder(), sage.channels.QarySymmetricChannel(space, p), 500),
        (Wrapper(foreign, space, "Systematic"), GaussianChannel(foreign, 0), 500),
    ]:
        assert_within(simulate(decoder, channel, trials=trials)[0].bit_confidence_interval(0.999), rate)


def test_only_message_bits_count_and_a_lost_word_counts_as_received():
    C = QuasiBCHCode(GF(16), 15, 1, 5)
    space = C.ambient_space()
    (erased,) = simulate(C.decoder("ErrorErasure"), BlockErrorErasureChannel(space, 1, 0, 6), trials=20000)
    assert erased.bit_error_rate == pytest.approx(6 / 15 / 2, rel=0.02)

    class Burst(Channel):
        def transmit_unsafe(self, message):
            return message + self.error

    decoder = C.decoder("Syndrome", maximum_error_weight=0)
    channel = Burst(space, space)
    for position in 0, 14:
        channel.error = space.gen(position) * (1 + GF(16).gen() ** 3)
        is_message = position in C.encoder().systematic_positions()
        assert simulate(decoder, channel, trials=3)[0].bit_error_rate == (2 / 44 if is_message else 0)


@pytest.mark.parametrize("wrong_words", [0.5, 3, 30, 300])
def test_the_interval_for_bits_holds_although_they_come_in_bursts(wrong_words):
    random = np.random.default_rng(0)
    sizes = np.array([0, 2, 9, 25])
    chances = [0.1, 0.5, 0.35, 0.05]
    rate = wrong_words * (sizes @ chances) / 10**7
    held = 0
    for _ in range(1000):
        errors = random.choice(sizes, random.poisson(wrong_words), p=chances)
        low, high = BitCounts(100, int(errors.sum()), int(errors @ errors)).interval(10**5, len(errors), 0.05)
        held += low <= rate <= high
    assert held >= 935
    assert wrong_words < 300 or high < 1.7 * low


def test_likelier_answers_bound_maximum_likelihood():
    channel = GaussianChannel(BCH, 1)
    weak, best = (simulate(BCH.decoder("OrderedStatistics", order=order), channel, trials=5000)[0] for order in (0, 7))
    assert 0 < weak.likelier_answers < best.likelier_answers == best.miscorrections < weak.miscorrections


# From the Database of Channel Codes and ML Simulation Results of Helmling, Scholl and others, TU Kaiserslautern.
@pytest.mark.parametrize(
    ("build", "decibels", "published", "errors"),
    [
        (lambda: BlockLinearCode(sage.codes.GolayCode(GF(2))), 2, 0.0489, 200),
        (lambda: QuasiBCHCode(GF(2), 63, 1, 7), 3, 0.02595, 100),
        (lambda: QuasiBCHCode(GF(16), 15, 1, 5), 3, 0.03444, 50),
    ],
)
def test_published_rates_of_maximum_likelihood(build, decibels, published, errors):
    C = build()
    decoder = C.decoder("OrderedStatistics", order=18)
    (point,) = simulate(decoder, GaussianChannel(C, decibels), trials=10**5, max_errors=300)
    assert abs(math.log(point.word_error_rate / published)) < 3 * math.sqrt(1 / errors + 1 / 300)


def test_a_published_point_of_hard_decisions():
    """AFF3CT's reference for RS(255, 239) at 5.6 dB has 1006 word errors."""
    C = QuasiBCHCode(GF(256), 255, 1, 17)
    (point,) = simulate(C.decoder(), GaussianChannel(C, 5.6), trials=1500)
    assert (point.word_error_rate, point.bit_error_rate) == pytest.approx((0.582, 0.0032), rel=0.09)


def soft_experiment(name="OrderedStatistics", trials=6000, **options):
    C = QuasiBCHCode(GF(4), 15, 1, 5).extended_code()
    return simulate(C.decoder(name), [GaussianChannel(C, x) for x in (0, 2.5)], trials=trials, seed=7, **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", [None, *SOFT_NAMES])
def test_counts_depend_on_the_seed_alone(name, on_each_path, monkeypatch, tmp_path):
    first, *others = on_each_path(lambda: all_counts(soft_experiment(name, 12)))
    assert others == [first] * 2
    expected = all_counts(soft_experiment(name, max_errors=700))
    with ThreadPoolExecutor(2) as pool:
        assert all_counts(soft_experiment(name, max_errors=700, executor=pool)) == expected
    monkeypatch.setattr(counting, "_TASK_SECONDS", 0.01)
    for limits in {"trials": 77}, {"max_errors": 300}, {"max_errors": 700}, {"max_errors": 700}:
        resumed = soft_experiment(name, checkpoint=tmp_path / "run.txt", **limits)
    assert all_counts(resumed) == all_counts(sage.loads(sage.dumps(resumed))) == expected
    assert all_counts(sage.loads(sage.dumps(list(resumed)))) == expected


def test_other_processes():
    with ProcessPoolExecutor(1, mp_context=get_context("fork")) as pool:
        assert all_counts(soft_experiment(trials=300, executor=pool)) == all_counts(soft_experiment(trials=300))


def test_files_without_bit_counts_give_no_bit_error_rate(tmp_path):
    C = QuasiBCHCode(GF(16), 15, 2, 7)
    saved = sage.load(str(DATA / "format_1" / "objects.sobj"))[0][-2]
    path = shutil.copy(DATA / "format_1" / "checkpoint.txt", tmp_path)
    channels = [point.channel for point in saved]
    extended = simulate(C.decoder("Collaborative"), channels, trials=12000, seed=7, checkpoint=path)
    fresh = simulate(C.decoder("Collaborative"), channels, trials=12000, seed=7)
    assert {point.bit_error_rate for point in [*saved, *extended]} == {None}
    assert all(point.bit_error_rate > 0 for point in fresh)
    assert fresh.to_csv() == extended.to_csv()
    with pytest.raises(ValueError, match="without bit counts"):
        saved[0].bit_confidence_interval()


def test_a_soft_decoder_and_a_soft_channel_of_a_user():
    truth = BruteForce(BCH)

    class Correlator(Decoder):
        def decode_to_code(self, r):
            return sage.vector(GF(2), to_symbols(likeliest(truth.bits, r.numpy()), 1).tolist())

    class Fading(Channel):
        def transmit_unsafe(self, message):
            return GaussianChannel(BCH, 1)(message)

    reals = sage.RDF**15
    (expected,) = simulate(BCH.decoder("OrderedStatistics"), GaussianChannel(BCH, 1), trials=20000)
    for decoder, channel in [
        (Correlator(BCH, reals, "Systematic"), GaussianChannel(BCH, 1)),
        (BCH.decoder("OrderedStatistics"), Fading(BCH.ambient_space(), reals)),
    ]:
        (point,) = simulate(decoder, channel, trials=300)
        assert point.likelier_answers == point.miscorrections
        assert_within(point.confidence_interval(0.999), expected.word_error_rate)
        assert_within(point.bit_confidence_interval(0.999), expected.bit_error_rate)


def test_a_soft_run_that_contradicts_the_guarantee_stops(monkeypatch):
    channel = GaussianChannel(BCH, 0)
    decoder = QuasiBCHCode(GF(2), 15, 1, 5).decoder("OrderedStatistics", order=0)
    corrector = decoder._corrector_
    honest = corrector.guarantee
    for claim in {"is_complete": True}, {"soft_radius": 3}:
        corrector.guarantee = replace(honest, **claim)
        with pytest.raises(RuntimeError, match="passed over a likelier word"):
            simulate(decoder, channel, trials=500)
    corrector.guarantee = honest
    for answer, seen in (lambda hard: hard, "not in the code"), (np.zeros_like, "lost a word with 0 wrong"):
        decode = lambda received, answer=answer: Decoded(answer(received.hard), True)  # noqa: E731
        monkeypatch.setattr(corrector, "_decode", decode)
        with pytest.raises(RuntimeError, match=seen):
            simulate(decoder, GaussianChannel(BCH, 6), trials=500)


def test_the_table_and_the_csv():
    result = soft_experiment(trials=200)
    (row, _) = csv.DictReader(io.StringIO(result.to_csv()))
    point = result[0]
    expected = 0, point.bit_error_rate, point.bit_confidence_interval()[1], point.likelier_answers
    assert (
        tuple(float(row[name]) for name in ("ebn0_db", "bit_error_rate", "bit_upper_95", "likelier_answers"))
        == expected
    )
    assert all(heading in repr(result) for heading in ("Eb/N0 (dB)", "likelier", "bit error rate"))
    assert "likelier" not in repr(soft_experiment(None, trials=10))


def test_plots_against_ebn0():
    channels = [GaussianChannel(BCH, x) for x in (1, 3.5, 14)]
    results = [simulate(BCH.decoder(name), channels, trials=1000) for name in (None, "Chase")]

    def smooth_line(axes):
        (line,) = (line for line in axes.lines if len(line.get_xdata()) > 3)
        return line.get_ydata()

    (words,) = plot_error_rates(results).axes
    assert (words.get_xlabel(), words.get_ylabel()) == ("Eb/N0 (dB)", "Word error rate")
    assert smooth_line(words)[0] == pytest.approx(tail(15, flip_probability(BCH, 1), 2))

    (bits,) = plot_error_rates(results, rate="bit").axes
    assert bits.get_ylabel() == "Bit error rate"
    assert [list(bars.lines[0].get_ydata()) for bars in bits.containers] == [
        [point.bit_error_rate for point in result[:2]] for result in results
    ]
    assert smooth_line(bits)[0] == pytest.approx(stats.norm.sf(math.sqrt(2 * 10**0.1)))
    assert [text.get_text() for text in bits.get_legend().get_texts()][2:] == ["uncoded", "no errors: upper limit"]
