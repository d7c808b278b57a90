import csv
import io
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from reference import GF, ZZ, sage
from simulated import C, V, tail

from sage_qbch import BlockSymmetricChannel, QuasiBCHCode, error_rate_curve, plot_error_rates, simulate
from sage_qbch.error_rates.trials import Trials


def test_a_bounded_distance_decoder_needs_no_trials(monkeypatch):
    monkeypatch.delattr(Trials, "__call__")
    probabilities = [0, Fraction(1, 10**9), Fraction(1, 1000), Fraction(1, 3), 1]
    for point, p in zip(error_rate_curve(C.decoder(), probabilities, trials=10), probabilities):
        assert point.confidence_interval() == (point.word_error_rate,) * 2
        assert point.word_error_rate == pytest.approx(float(tail(15, p, 3)), rel=1e-9, abs=0)


@pytest.mark.parametrize("name", ["Collaborative", "IndependentRows", "Nearest", "Syndrome"])
def test_against_every_error_pattern(name):
    code = QuasiBCHCode(GF(2), 7, 2, 5, GF(8).gen()) if name == "IndependentRows" else QuasiBCHCode(GF(4), 3, 2, 3)
    if name == "Collaborative":
        code = QuasiBCHCode(GF(5), 4, 2, 4)
    decoder = code.decoder(name)
    q = int(code.base_field().order())
    m = int(code.number_of_blocks())
    errors = np.indices([q] * 2 * m, dtype=np.uint8).reshape(2 * m, -1).T
    found, counts = decoder.decode_batch(errors)
    wrong = errors.reshape(-1, m, 2).any(axis=2).sum(axis=1)[found.any(axis=1) | (counts < 0)]
    for point in error_rate_curve(decoder, [1e-6, 0.01, 0.4], trials=200 if name == "Syndrome" else 5000):
        p = point.probability
        (low, high) = point.confidence_interval(0.999)
        assert low <= ((p / (q**2 - 1)) ** wrong * (1 - p) ** (m - wrong)).sum() <= high
        assert low <= point.word_error_rate <= high


def test_against_simulate_and_the_proven_bound():
    decoder = C.decoder("Collaborative")
    probabilities = [0.1, 0.2, 0.3]
    curve = error_rate_curve(decoder, probabilities, trials=20000)
    for point, measured in zip(
        curve, simulate(decoder, [BlockSymmetricChannel(V, 2, p) for p in probabilities], trials=50000)
    ):
        (a, b) = point.confidence_interval(0.999)
        (c, d) = measured.confidence_interval(0.999)
        assert max(a, c) <= min(b, d)
    # Trials alone could not rule out a loss of one pattern of 7 blocks in 10^4, which would be 10^-14 here.
    (point,) = error_rate_curve(QuasiBCHCode(GF(64), 63, 3, 13).decoder("Collaborative"), [0.002], trials=10000)
    assert 1e-16 < point.confidence_interval()[0] < point.confidence_interval()[1] < 3e-16


def test_nothing_is_taken_on_trust_from_a_decoder_of_sage():
    R = sage.codes.ReedSolomonCode(GF(8), ZZ(7), ZZ(3))
    small, large = error_rate_curve(R.decoder("KeyEquationSyndrome"), [1e-9, 0.2], trials=20)
    assert small.confidence_interval()[0] <= tail(7, 1e-9, 2) < 0.1 < small.confidence_interval()[1]
    assert large.word_error_rate == pytest.approx(tail(7, 0.2, 2), rel=1e-3)


def test_executors_checkpoints_and_saving(tmp_path, monkeypatch):
    decoder = C.decoder("Collaborative")
    path = tmp_path / "curve.txt"
    curve = error_rate_curve(decoder, [0.1, 0.01], trials=9000, seed=3)
    error_rate_curve(decoder, [0.5], trials=100, seed=3, checkpoint=path)
    with ThreadPoolExecutor(2) as pool:
        assert error_rate_curve(decoder, [0.1, 0.01], trials=9000, seed=3, executor=pool, checkpoint=path) == curve
    monkeypatch.delattr(Trials, "__call__")
    assert error_rate_curve(decoder, 0.01, trials=9000, seed=3, checkpoint=path)[0] == curve[1]
    assert sage.loads(sage.dumps(curve))[1].confidence_interval() == curve[1].confidence_interval()
    assert float(next(csv.DictReader(io.StringIO(curve.to_csv())))["word_error_rate"]) == curve[0].word_error_rate
    for probabilities in [], [1.5], ["0.1"], [float("nan")]:
        with pytest.raises((TypeError, ValueError), match="probabilit"):
            error_rate_curve(decoder, probabilities, trials=1)


def test_the_plot_has_a_line_and_a_band():
    decoder = C.decoder("Collaborative")
    curve = error_rate_curve(decoder, [0, 1e-4, 0.2], trials=1000)
    figure = plot_error_rates(curve, simulate(decoder, BlockSymmetricChannel(V, 2, 0.2), trials=1000))
    (axes,) = figure.axes
    line = axes.lines[0]
    band = axes.collections[0].get_paths()[0].vertices
    assert (axes.get_xscale(), line.get_ydata()[0]) == ("log", pytest.approx(curve[1].word_error_rate, abs=0))
    assert band[:, 1].min() == pytest.approx(curve[1].confidence_interval()[0], abs=0)
    assert line.get_color() == axes.containers[0].lines[0].get_color()
    assert figure._repr_png_().startswith(b"\x89PNG")
