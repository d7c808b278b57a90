import csv
import io
import tracemalloc

import pytest
from reference import GF, ZZ, sage
from simulated import C, V, counts, tail

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    BlockSymmetricChannel,
    QuasiBCHCode,
    plot_error_rates,
    simulate,
)
from sage_qbch.error_rates import counting


def assert_consistent(point, rate):
    low, high = point.confidence_interval(0.9999)
    assert low <= rate <= high


def test_rates_match_binomial_tails():
    probabilities = 0, 0.05, 0.1, 0.3, 1
    result = simulate(C.decoder(), [BlockSymmetricChannel(V, 2, p) for p in probabilities], trials=50000)
    for point, p in zip(result, probabilities):
        assert point.trials == 50000
        assert point.exact_rate == pytest.approx(tail(15, p, 3))
        assert_consistent(point, tail(15, p, 3))
    (point,) = simulate(C.decoder(), BlockSymmetricChannel(V, 1, 0.05), trials=50000)
    assert_consistent(point, tail(15, 1 - 0.95**2, 3))


def test_failures_and_miscorrections_are_told_apart():
    # In the [7, 3, 4] code two errors are always detected, and three reach another codeword in 28 of 35 cases.
    code = QuasiBCHCode(GF(2), 7, 1, 4, offset=0)
    two, three = simulate(code.decoder(), [BlockErrorChannel(code.ambient_space(), 1, t) for t in (2, 3)], trials=20000)
    assert (two.failures, two.miscorrections, three.failures + three.miscorrections) == (20000, 0, 20000)
    assert three.miscorrections / 20000 == pytest.approx(28 / 35, abs=0.01)


def test_erasures():
    channel = BlockErrorErasureChannel(V, 2, (0, 3), (2, 8))
    rate = sum(2 * t + f >= 7 for t in range(4) for f in range(2, 9)) / 28
    point, plain = simulate(C.decoder("ErrorErasure"), [channel, BlockErrorChannel(V, 2, 3)], trials=20000)
    assert point.exact_rate == pytest.approx(rate)
    assert_consistent(point, rate)
    assert plain.word_error_rate == 0
    assert simulate(C.decoder("ErrorErasure"), BlockErrorErasureChannel(V, 1, 0, 6), trials=500)[0].failures == 0


def test_the_interval_is_clopper_and_pearsons():
    (point,) = simulate(C.decoder(), BlockSymmetricChannel(V, 2, 0.2), trials=60)
    errors = point.failures + point.miscorrections
    (low, high) = point.confidence_interval(0.9)
    assert tail(60, low, errors - 1) == pytest.approx(0.05)
    assert 1 - tail(60, high, errors) == pytest.approx(0.05)


def test_max_errors_stops_at_the_very_word():
    channels = [BlockSymmetricChannel(V, 2, 0.07)]
    (point,) = simulate(C.decoder(), channels, trials=10**9, max_errors=500)
    assert point.failures + point.miscorrections == 500
    assert counts(simulate(C.decoder(), channels, trials=point.trials)) == counts([point])
    assert simulate(C.decoder(), channels, trials=point.trials - 1)[0].word_error_rate == 499 / (point.trials - 1)


def test_counts_depend_on_the_seed_but_not_on_the_path_or_the_decoder(on_each_path, monkeypatch):
    def run(name="InterleavedRS", seed=0, **options):
        decoder = QuasiBCHCode(GF(16), 15, 2, 7).decoder(name, **options)
        return counts(simulate(decoder, [BlockSymmetricChannel(V, 2, p) for p in (0.2, 0.3)], trials=80, seed=seed))

    assert on_each_path(run) == [run("WelchBerlekamp")] * 3
    assert run() == run("GuruswamiSudan", tau=3) != run(seed=-1) != run(seed=1)
    expected = run()
    monkeypatch.setattr(counting, "_TASK_SECONDS", 0)
    assert run("WelchBerlekamp") == expected


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_sages_own_decoders_and_channels():
    R = sage.codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3))
    space = R.ambient_space()
    channels = sage.channels
    symmetric = [channels.QarySymmetricChannel(space, 0.3), BlockSymmetricChannel(space, 1, 0.3)]
    for point in simulate(R.decoder("KeyEquationSyndrome"), symmetric, trials=200):
        assert_consistent(point, tail(7, 0.3, 2))
    erasing = [channels.ErrorErasureChannel(space, 1, 2), channels.StaticErrorRateChannel(space, 2)]
    assert counts(simulate(R.decoder("ErrorErasure"), erasing, trials=10)) == [(10, 0, 0)] * 2
    assert counts(simulate(C.decoder(), channels.StaticErrorRateChannel(V, 3), trials=10)) == [(10, 0, 0)]
    B = sage.codes.BCHCode(GF(2), 15, 7)
    assert (
        simulate(B.decoder(), channels.StaticErrorRateChannel(B.ambient_space(), 4), trials=30)[0].word_error_rate == 1
    )


def test_memory_does_not_grow_with_the_trials():
    def peak(trials):
        tracemalloc.start()
        simulate(C.decoder(), BlockErrorChannel(V, 2, 5), trials=trials)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(2 * 10**6) < 2 * 10**6 * 8


def test_tables_and_csv(tmp_path):
    result = simulate(C.decoder(), [BlockSymmetricChannel(V, 2, p) for p in (0.001, 0.25)], trials=100)
    result.to_csv(tmp_path / "rates.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "rates.csv").read_text())))
    assert [(float(row["probability"]), int(row["failures"])) for row in rows] == [
        (0.001, 0),
        (0.25, result[1].failures),
    ]
    assert float(rows[1]["upper_95"]) == result[-1].confidence_interval()[1]
    assert repr(result).splitlines()[-1].split()[:3] == ["0.25", "100", str(result[1].failures)]
    assert result._repr_html_().count("<tr>") == 3
    assert sage.loads(sage.dumps(result)) == result


def test_the_plot():
    channels = [BlockSymmetricChannel(V, 2, p) for p in (0.001, 0.1, 0.2)]
    results = [simulate(C.decoder(name), channels, trials=1000) for name in ("InterleavedRS", "Collaborative")]
    figure = plot_error_rates(*results)
    (axes,) = figure.axes
    assert axes.get_yscale() == "log"
    assert [list(bars.lines[0].get_ydata()) for bars in axes.containers] == [
        [point.word_error_rate for point in result[1:]] for result in results
    ]
    limits = [line.get_ydata()[0] for line in axes.lines if line.get_marker() == "v"]
    assert limits == [pytest.approx(1 - 0.025**0.001)] * 2
    (curve,) = (line for line in axes.lines if len(line.get_xdata()) > 3)
    assert curve.get_ydata()[-1] == pytest.approx(tail(15, 0.2, 3))
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="different kinds"):
        plot_error_rates(results[0], simulate(C.decoder(), BlockErrorChannel(V, 2, 1), trials=1))


def test_progress(capsys):
    simulate(C.decoder(), BlockErrorChannel(V, 2, 1), trials=10)
    assert not capsys.readouterr().err
    simulate(C.decoder(), BlockErrorChannel(V, 2, 1), trials=10, progress=True)
    assert "words" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"decoder": C}, "C.decoder"),
        ({"channels": []}, "not empty"),
        ({"channels": [0.1]}, "must be a channel"),
        ({"channels": [BlockErrorChannel(GF(16) ** 32, 2, 1)]}, "the code lies in"),
        ({"channels": [BlockErrorErasureChannel(V, 2, 1, 1)]}, "ErrorErasure"),
        ({"trials": 0}, "at least 1"),
        ({"trials": 1e3}, "integer"),
        ({"max_errors": 0}, "at least 1"),
        ({"executor": 4}, "executor"),
        ({"checkpoint": 3}, "name of a file"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        simulate(**{"decoder": C.decoder(), "channels": [BlockErrorChannel(V, 2, 1)], "trials": 1, **arguments})


def test_labels_and_titles_stay_text():
    result = simulate(C.decoder(), BlockErrorChannel(V, 2, 4), trials=5)
    labels = ["50% $a_$", "_hidden", r"$\nope$"]
    figure = plot_error_rates([result] * 3, labels=labels, title="$x^$")
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert [text.get_text().replace(r"\$", "$") for text in figure.axes[0].get_legend().get_texts()][:3] == labels


def test_the_bias_of_max_errors_is_shown():
    result = simulate(C.decoder(), [BlockErrorChannel(V, 2, t) for t in (1, 4)], trials=100, max_errors=5)
    assert [point.stopped_early for point in sage.loads(sage.dumps(result))] == [False, True]
    assert "25% too high" in repr(result)
    assert "25% too high" in result._repr_html_()
    assert "biased" in repr(result[1])
    assert "biased" not in repr(simulate(C.decoder(), BlockErrorChannel(V, 2, 4), trials=100))


def test_sages_punctured_decoder():
    P = sage.codes.PuncturedCode(sage.codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3)), [0, 1])
    result = simulate(P.decoder(), [BlockErrorChannel(P.ambient_space(), 1, t) for t in (1, 3)], trials=20)
    assert [point.word_error_rate for point in result] == [0, 1]
