r"""
Error-rate curves

On the block-symmetric channel, the word error rate is `\sum_t \binom{m}{t} p^t (1 - p)^{m - t} f(t)`, where `f(t)` is
the share of the patterns of `t` wrong blocks that the decoder loses. That share is 0 up to what the decoder guarantees,
and 1 past its radius. So only the few `t` in between need trials, and those serve every `p`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from sage.coding.decoder import Decoder
from sage.structure.sage_object import SageObject

from ..channels import BlockErrorChannel
from ..codes.adapters.decoders import guarantee_of
from ..codes.base.code import BlockCode
from ..codes.decoders.soft import SoftDecoder
from ..jobs.tables import Table, cells_of
from ..storage import Stored, is_own
from ..support.checks import check_real
from ..support.hints import Executor
from .audit import check_rate
from .binomial import binomial_interval, chance_of, chance_of_more, check_level
from .checkpoint import Counts
from .counting import Run
from .results import shown_interval

_NEGLIGIBLE = 1e-3  # of what one error among the trials would add


class Share(NamedTuple):
    """What is known of ``f(t)``. Without trials it lies between 0 and ``bound``."""

    t: int
    errors: int
    trials: int
    bound: float

    def estimate(self) -> float:
        return min(self.errors / max(self.trials, 1), self.bound)

    def interval(self, risk: float) -> tuple[float, float]:
        low, high = binomial_interval(self.errors, self.trials, risk)
        return min(low, self.bound), min(high, self.bound)


class CurvePoint(Stored, SageObject):
    r"""
    The word error rate at one probability. It has the attributes ``probability`` and ``word_error_rate``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: error_rate_curve(QuasiBCHCode(GF(2), 7, 1, 3).decoder(), [1e-9], trials=1)[0]
        Word error rate 2.1e-17 at probability 1e-09
    """

    def __init__(self, probability: float, blocks: int, shares: Sequence, last: int, loses_rest: bool) -> None:
        """The shares go up to ``last`` wrong blocks. Past that, all patterns are lost, or nothing is known."""
        self.probability = probability
        self._blocks = blocks
        self._shares = [Share(*share) for share in shares]
        self._last = last
        self._loses_rest = loses_rest
        self.word_error_rate = self._total([share.estimate() for share in self._shares], loses_rest)

    def _total(self, shares: Sequence[float], with_rest: bool) -> float:
        chances = chance_of(np.array([share.t for share in self._shares]), self._blocks, self.probability)
        total = float(chances @ np.array(shares))
        if with_rest:
            total += chance_of_more(self._last, self._blocks, self.probability)
        return min(total, 1.0)

    def _arguments_(self) -> dict[str, Any]:
        known = {"blocks": self._blocks, "shares": self._shares, "last": self._last, "loses_rest": self._loses_rest}
        return {"probability": self.probability, **known}

    def _repr_(self) -> str:
        return f"Word error rate {self.word_error_rate:.3g} at probability {self.probability:.4g}"

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        r"""
        Return an interval for the word error rate. With probability ``level`` it holds at all points of the curve.

        Each share that was measured gets an exact binomial interval with an equal part of the risk, cut off at the
        decoder's proven bound. One that was not lies anywhere below that bound.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: D = QuasiBCHCode(GF(64), 63, 3, 13).decoder("Collaborative")
            sage: low, high = error_rate_curve(D, [0.002], trials=10^4)[0].confidence_interval()
            sage: 10^-16 < low < high < 3 * 10^-16
            True
        """
        measured = sum(share.trials > 0 for share in self._shares)
        risk = (1 - check_level(level)) / max(measured, 1)
        intervals = [share.interval(risk) for share in self._shares]
        lowest = self._total([low for low, _ in intervals], with_rest=self._loses_rest)
        highest = self._total([high for _, high in intervals], with_rest=True)
        return lowest, highest


def at_probability(point: CurvePoint, probability: float) -> CurvePoint:
    """Return another point of the same curve, which needs no further trials."""
    return CurvePoint(**{**point._arguments_(), "probability": probability})


class ErrorRateCurve(Table):
    r"""
    A sequence with one :class:`CurvePoint` for each probability. It has the attributes ``decoder`` and ``seed``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: error_rate_curve(QuasiBCHCode(GF(2), 7, 1, 3).decoder(), [1e-3, 1e-6], trials=1)
        Interleaved Reed-Solomon decoder of radius 1 for [7, 4] Quasi-BCH Code over GF(2)
        with 7 blocks of size 1 and designed distance 3
        probability  word error rate          95% interval
        -----------  ---------------  --------------------
              0.001         2.09e-05  2.09e-05 to 2.09e-05
              1e-06          2.1e-11    2.1e-11 to 2.1e-11
    """

    def __init__(self, decoder: Decoder, seed: int, points: Sequence[CurvePoint]) -> None:
        super().__init__(points)
        self.decoder = decoder
        self.seed = seed

    def _arguments_(self) -> dict[str, Any]:
        return {"decoder": self.decoder, "seed": self.seed, "points": self._entries}

    def _caption(self) -> str:
        return str(self.decoder)

    def _cells(self) -> list[list[str]]:
        columns = {
            "probability": [f"{point.probability:.4g}" for point in self],
            "word error rate": [f"{point.word_error_rate:.3g}" for point in self],
            "95% interval": [shown_interval(*point.confidence_interval()) for point in self],
        }
        return cells_of(columns)

    def _records(self) -> list[dict[str, Any]]:
        records = []
        for point in self:
            record = {"probability": point.probability, "word_error_rate": point.word_error_rate}
            record["lower_95"], record["upper_95"] = point.confidence_interval()
            records.append(record)
        return records


def error_rate_curve(
    decoder: Decoder,
    probabilities: Any,
    *,
    trials: int,
    max_errors: int | None = None,
    seed: int = 0,
    executor: Executor = None,
    checkpoint: Any = None,
    progress: bool | None = None,
    batched: bool | None = None,
) -> ErrorRateCurve:
    r"""
    Return the word error rate on the block-symmetric channel at any probabilities, however small.

    INPUT:

    - ``decoder`` -- as for :func:`~sage_qbch.simulate`. Nothing is proved of Sage's decoders, so their intervals
      level off near ``1 / trials``
    - ``probabilities`` -- a list of the probabilities that a block is wrong
    - ``trials`` -- the most words for each number of wrong blocks that needs any
    - ``max_errors``, ``seed``, ``executor``, ``checkpoint``, ``progress``, ``batched`` -- as for
      :func:`~sage_qbch.simulate`. One checkpoint serves all probabilities

    OUTPUT: an :class:`~sage_qbch.error_rates.curves.ErrorRateCurve`

    EXAMPLES::

        sage: from sage_qbch import *
        sage: D = QuasiBCHCode(GF(64), 63, 3, 13).decoder("Collaborative")
        sage: curve = error_rate_curve(D, [0.1, 0.01, 0.002], trials=10^4)
        sage: [f"{point.word_error_rate:.0e}" for point in curve]
        ['1e-01', '1e-09', '3e-16']
    """
    run = Run(decoder, trials, max_errors, seed, executor, batched)
    if isinstance(decoder, SoftDecoder):
        raise ValueError(
            "a curve is for the block-symmetric channel. Give a soft decoder to simulate, on GaussianChannel"
        )
    probabilities = _check_probabilities(probabilities)
    code = decoder.code()
    block_size = int(code.block_size()) if isinstance(code, BlockCode) else 1
    plan = _Plan(decoder, int(code.length()) // block_size, probabilities, run.trials)

    channels = {t: BlockErrorChannel(code.ambient_space(), block_size, t) for t in plan.bounds if plan.needs_trials(t)}
    run.check_batched([])
    file = run.checkpoint(checkpoint, list(channels.values()), label="each number of wrong blocks")
    measured = dict(zip(channels, run.counts(channels, file, progress)))
    shares = []
    for t, bound in plan.bounds.items():
        counts = measured.get(t, Counts())
        check_rate(decoder, counts, least=0, most=bound)
        shares.append(Share(t, counts.errors, counts.trials, bound))
    points = [CurvePoint(p, plan.blocks, shares, plan.last, plan.loses_rest) for p in probabilities]
    return ErrorRateCurve(decoder, run.seed, points)


class _Plan:
    """Which numbers of wrong blocks are in doubt, up to ``last``, and what ``bounds`` their shares."""

    def __init__(self, decoder: Decoder, blocks: int, probabilities: list[float], trials: int) -> None:
        guarantee = guarantee_of(decoder)
        self.blocks = blocks
        self._slight_share = _NEGLIGIBLE / trials
        # The trials leave an uncertainty of about that share of the patterns past the guarantee.
        self._slight_rates = {
            p: self._slight_share * chance_of_more(guarantee.radius, blocks, p) for p in probabilities
        }
        self._is_bounded = guarantee.reach is not None and guarantee.reach < blocks

        self.last = guarantee.radius
        most = blocks if guarantee.reach is None else min(guarantee.reach, blocks)
        while self.last < most and (self._is_bounded or self._matter_past(self.last)):
            self.last += 1
        self.loses_rest = guarantee.reach is not None and self.last >= guarantee.reach

        in_doubt = range(guarantee.radius + 1, self.last + 1)
        self.bounds = {t: decoder._corrector_.failure_bound(t) if is_own(decoder) else 1.0 for t in in_doubt}

    def _matter_past(self, t: int) -> bool:
        return any(chance_of_more(t, self.blocks, p) > slight for p, slight in self._slight_rates.items())

    def needs_trials(self, t: int) -> bool:
        if self.bounds[t] <= self._slight_share:
            return False
        return self._is_bounded or any(
            chance_of(t, self.blocks, p) > slight for p, slight in self._slight_rates.items()
        )


def _check_probabilities(probabilities: Any) -> list[float]:
    if isinstance(probabilities, (str, bytes)) or not isinstance(probabilities, Iterable):
        probabilities = [probabilities]
    values = [check_real(p, "each probability") for p in probabilities]
    if not values or not all(0 <= p <= 1 for p in values):
        raise ValueError(f"probabilities must be one or more numbers from 0 to 1, not {values}")
    return values
