r"""
Error-rate simulation
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.coding.channel import Channel
from sage.coding.decoder import Decoder

from ..support.hints import Executor
from .audit import check_rate
from .bit_errors import BitCounts
from .checkpoint import Counts
from .counting import Run
from .exact import exact_rate
from .pairing import check_pair, takes_ratios
from .results import SimulationPoint, SimulationResult


def simulate(
    decoder: Decoder,
    channels: Any,
    *,
    trials: int,
    max_errors: int | None = None,
    seed: int = 0,
    executor: Executor = None,
    checkpoint: Any = None,
    progress: bool | None = None,
    batched: bool | None = None,
) -> SimulationResult:
    r"""
    Measure the word and bit error rates of a decoder on each of some channels.

    INPUT:

    - ``decoder`` -- a decoder of this package or of Sage; a list decoder is right when its list has the word sent
    - ``channels`` -- a list of channels on the ambient space of its code. From a
      :class:`~sage_qbch.GaussianChannel`, a soft decoder gets the ratios and any other decoder their signs
    - ``trials`` -- the most words to send through each channel
    - ``max_errors`` -- if given, a point also ends at the word that makes this many word errors. Its rate is
      then too high on average, by up to one part in ``max_errors - 1``: a quarter for 5, and 1% for 100
    - ``seed`` -- an integer, which fixes the counts on any executor; Sage's random state is left alone
    - ``executor`` -- a ``concurrent.futures`` executor or a Dask ``Client``; by default the work is done here
    - ``checkpoint`` -- the name of a text file that keeps the counts. The same call resumes from it, and a larger
      ``trials`` or ``max_errors`` extends it
    - ``progress`` -- whether to show a progress bar; by default a long run does, on a terminal or in a notebook
    - ``batched`` -- whether the words go through as arrays, which needs a decoder and channels of this package. That
      is the default, except for ``"Syndrome"`` and the default decoders of punctured and extended codes. There it is
      far faster too, but a seed then gives other counts

    OUTPUT: a :class:`~sage_qbch.error_rates.results.SimulationResult`, with one point for each channel

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(16), 15, 2, 7)
        sage: channels = [BlockSymmetricChannel(C.ambient_space(), 2, p) for p in (0.1, 0.2)]
        sage: point = simulate(C.decoder(), channels, trials=10^5, max_errors=200)[0]
        sage: point.failures + point.miscorrections
        200
        sage: low, high = point.confidence_interval()
        sage: low < point.exact_rate < high
        True
    """
    run = Run(decoder, trials, max_errors, seed, executor, batched)
    channels = _check_channels(decoder, channels)
    run.check_batched(channels)
    file = run.checkpoint(checkpoint, channels)
    points = []
    for channel, counts in zip(channels, run.counts(dict(enumerate(channels)), file, progress)):
        points.append(_point(decoder, channel, counts, stopped_early=counts.errors >= run.max_errors))
    return SimulationResult(decoder, run.seed, points)


def _point(decoder: Decoder, channel: Channel, counts: Counts, stopped_early: bool) -> SimulationPoint:
    exact = exact_rate(decoder, channel)
    if exact is not None:
        check_rate(decoder, counts, exact, exact)
    bits = None
    likelier = None
    if counts.details is not None:
        code = decoder.code()
        bits_in_a_message = int(code.dimension() * code.base_field().degree())
        bits = BitCounts(bits_in_a_message, counts.details.bit_errors, counts.details.bit_squares)
        if takes_ratios(decoder):
            likelier = counts.details.likelier
    return SimulationPoint(
        channel, counts.trials, counts.failures, counts.miscorrections, exact, stopped_early, bits, likelier
    )


def _check_channels(decoder: Decoder, channels: Any) -> list:
    if isinstance(channels, Channel):
        channels = [channels]
    if isinstance(channels, Iterable):
        channels = list(channels)
    if not isinstance(channels, list) or not channels:
        raise TypeError(f"channels must be a list of channels that is not empty, not {channels!r}")
    for i, channel in enumerate(channels):
        check_pair(decoder, channel, f"channels[{i}]")
    return channels
