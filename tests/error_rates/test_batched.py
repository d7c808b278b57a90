"""Some decoders are simulated one word at a time, for the sake of their old counts, unless ``batched`` is given."""

import warnings

import pytest
from reference import GF, sage
from simulated import counts

from sage_qbch import BlockErrorChannel, BlockSymmetricChannel, QuasiBCHCode, error_rate_curve, simulate
from sage_qbch.error_rates import counting, trials

PARENT = QuasiBCHCode(GF(2), 15, 1, 5)
CODES = [PARENT.extended_code(), PARENT.punctured([0]), PARENT.direct_sum(PARENT)]


def noise(C):
    return BlockSymmetricChannel(C.ambient_space(), 1, 0.1)


@pytest.mark.slow
@pytest.mark.parametrize("C", CODES)
def test_batches_measure_the_same_rate_without_single_words(C, monkeypatch):
    (slow,) = simulate(C.decoder(), noise(C), trials=300)
    assert counts([slow]) == counts(simulate(C.decoder(), noise(C), trials=300, batched=False))
    monkeypatch.delattr(trials.Trials, "_try_word")
    (fast,) = simulate(C.decoder(), noise(C), trials=5000, batched=True)
    low, high = slow.confidence_interval(0.9999)
    assert low < fast.word_error_rate < high
    assert error_rate_curve(C.decoder(), [0.1], trials=500, batched=True)[0].word_error_rate < high


def test_a_slow_run_says_so_once(monkeypatch):
    monkeypatch.setattr(counting, "_SLOW_WORDS", 20)
    C = CODES[0]
    with pytest.warns(UserWarning, match="batched=True") as caught:
        simulate(C.decoder(), [noise(C)] * 2, trials=30)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        simulate(C.decoder(), noise(C), trials=30, batched=False)
        simulate(PARENT.decoder(), noise(PARENT), trials=30)


def test_a_checkpoint_never_mixes_the_two_streams(tmp_path):
    C = CODES[0]
    simulate(C.decoder(), noise(C), trials=10, checkpoint=tmp_path / "slow")
    simulate(C.decoder(), noise(C), trials=20, checkpoint=tmp_path / "slow", batched=False)
    with pytest.raises(ValueError, match="batched differ"):
        simulate(C.decoder(), noise(C), trials=30, checkpoint=tmp_path / "slow", batched=True)
    for batched in None, True:
        simulate(PARENT.decoder(), noise(PARENT), trials=10, checkpoint=tmp_path / "fast", batched=batched)


def test_batches_need_the_decoders_and_channels_of_the_package():
    V = PARENT.ambient_space()
    with pytest.raises(ValueError, match="Static error rate"):
        simulate(PARENT.decoder(), sage.channels.StaticErrorRateChannel(V, 1), trials=1, batched=True)
    with pytest.raises(ValueError, match="Nearest neighbor"):
        simulate(PARENT.decoder("NearestNeighbor"), BlockErrorChannel(V, 1, 1), trials=1, batched=True)
    with pytest.raises(TypeError, match="batched must be"):
        simulate(PARENT.decoder(), noise(PARENT), trials=1, batched="yes")
