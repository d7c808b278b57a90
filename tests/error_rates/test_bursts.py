"""The Gilbert-Elliott channel against a sum over every path of its chain."""

import itertools
from collections import Counter
from fractions import Fraction

import pytest
from reference import GF, block_weight, sage
from scipy.stats import chisquare

from sage_qbch import BlockSymmetricChannel, GilbertElliottChannel, QuasiBCHCode, plot_error_rates, simulate
from sage_qbch.kernel.bursts import BurstNoise
from sage_qbch.kernel.noise import stream

CHAINS = [
    (0.1, 0.3, 0.7, 0.05),
    (0.9, 0.6, 0.8, 0.1),
    (0.25, 0.75, 0.5, 0),
    (1, 1, 1, 0),
    (0, 0.5, 1, 0.2),
    (1, 0, 0.4, 1),
]


def law_of_hits(length, to_bad, to_good, in_bad, in_good):
    to_bad, to_good, in_bad, in_good = map(Fraction, (to_bad, to_good, in_bad, in_good))
    moves = [[1 - to_bad, to_bad], [to_good, 1 - to_good]]
    law = Counter()
    for states in itertools.product((0, 1), repeat=length):
        chance = (to_good, to_bad)[states[0]] / (to_bad + to_good)
        for state, following in itertools.pairwise(states):
            chance *= moves[state][following]
        for hits in itertools.product((0, 1), repeat=length):
            term = chance
            for state, hit in zip(states, hits):
                term *= (in_good, in_bad)[state] if hit else 1 - (in_good, in_bad)[state]
            law[hits] += term
    return +law


@pytest.mark.parametrize("chain", CHAINS)
def test_the_errors_have_the_law_of_the_chain(chain):
    law = law_of_hits(4, *chain)
    counts = Counter(map(tuple, BurstNoise(3, 4, *chain).draw(stream([0]), 10**5).errors.tolist()))
    words = [word for word in itertools.product(range(3), repeat=4) if law[tuple(map(bool, word))]]
    expected = [float(10**5 * law[tuple(map(bool, word))] / 2 ** block_weight(word, 1)) for word in words]
    assert set(counts) <= set(words)
    assert chisquare([counts[word] for word in words], expected).pvalue > 0.001


@pytest.mark.parametrize("chain", [*CHAINS, (1e-30, 0.5, 1e-20, 0)])
def test_the_exact_rate_is_the_sum_over_all_paths(chain):
    law = law_of_hits(6, *chain)
    for size in 1, 2, 3, 6:
        for radius in range(6 // size + 1):
            expected = sum(chance for hits, chance in law.items() if block_weight(hits, size) > radius)
            assert BurstNoise(2, 6, *chain).chance_of_more(radius, size) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_long_word_without_memory_has_the_rate_of_the_symmetric_channel():
    C = QuasiBCHCode(2, 65535, 1, 401)
    channels = GilbertElliottChannel(C, 0.01, 0.99, 0.2), BlockSymmetricChannel(C, 0.002)
    bursts, plain = simulate(C.decoder(), channels, trials=1)
    assert 0 < bursts.exact_rate == pytest.approx(plain.exact_rate, rel=1e-8, abs=0)


def test_a_simulation_is_shown_saved_resumed_and_plotted(tmp_path):
    C = QuasiBCHCode(16, 15, 3, 7).shortened_blocks([14])
    channels = [GilbertElliottChannel(C, 0.1 / length, 0.9 / length, 0.6) for length in (2, 4, 8)]
    simulate(C.decoder(), channels, trials=100, checkpoint=tmp_path / "run.txt")
    result = simulate(C.decoder(), channels, trials=20000, checkpoint=tmp_path / "run.txt")
    assert result == simulate(C.decoder(), channels, trials=20000) == sage.loads(sage.dumps(result))
    for point in result:
        low, high = point.confidence_interval(0.999)
        assert 0 < low < point.exact_rate < high
    assert "to_good" in str(result)
    collaborative = simulate(C.decoder("Collaborative"), channels, trials=1000)
    assert collaborative[0].exact_rate is None
    assert plot_error_rates(result, collaborative).axes[0].get_xlabel() == "Probability that a burst starts"


@pytest.mark.parametrize(
    ("numbers", "cause"),
    [((0, 0, 1), "never moves"), ((2, 0.5, 1), "to_bad must be"), ((0.1, 0.1, 1, float("nan")), "good_error_prob")],
)
def test_bad_probabilities_are_named(numbers, cause):
    with pytest.raises(ValueError, match=cause):
        GilbertElliottChannel(GF(2) ** 4, *numbers)
