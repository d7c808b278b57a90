r"""
What a simulation returns
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from sage.structure.sage_object import SageObject

from ..channels import GaussianChannel, GilbertElliottChannel
from ..jobs.tables import Table, cells_of
from ..storage import Stored
from .binomial import binomial_interval, check_level
from .bit_errors import BitCounts

_CHANNEL_METHODS = {
    "ebn0_db": "ebn0_db",
    "probability": "error_probability",
    "errors": "number_errors",
    "erasures": "number_erasures",
}
_HEADINGS = {"ebn0_db": "Eb/N0 (dB)", "bad_error_probability": "if bad", "good_error_probability": "if good"}
NO_BIT_COUNTS = (
    "the point has no bit error rate. That needs a field of characteristic 2, and a run that does not come from a "
    "result or a checkpoint without bit counts"
)


class SimulationPoint(Stored, SageObject):
    r"""
    The outcome on one channel. It has these attributes:

    - ``channel``
    - ``trials`` -- the number of words sent
    - ``failures`` -- how often the decoder gave up
    - ``miscorrections`` -- how often it returned another codeword
    - ``word_error_rate`` -- the share of those two in the trials
    - ``exact_rate`` -- the true probability where the package knows it, and otherwise ``None``
    - ``stopped_early`` -- whether ``max_errors`` ended the point. Its last word is then always an error, so
      ``word_error_rate`` is too high on average, by up to one part in ``max_errors - 1``. The interval still holds
    - ``bit_errors``, ``bit_error_rate`` -- the number and the share of wrong bits in the messages of the systematic
      encoder. A word that the decoder gave up on counts as it was received. Both are ``None`` in odd characteristic,
      and for points that come from a file without bit counts
    - ``likelier_answers`` -- for a soft decoder, the miscorrections that were likelier than the word sent, and
      otherwise ``None``. Maximum likelihood would lose those words too

    Points are equal when their counts of words are, so one that was saved without bit counts equals its repetition.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
        sage: simulate(C.decoder(), [BlockErrorChannel(C.ambient_space(), 1, 2)], trials=50)[0]
        0 failures and 50 miscorrections in 50 trials
    """

    def __init__(
        self,
        channel: Channel,
        trials: int,
        failures: int,
        miscorrections: int,
        exact_rate: float | None,
        stopped_early: bool = False,
        bit_counts: BitCounts | None = None,
        likelier_answers: int | None = None,
    ) -> None:
        self.channel = channel
        self.trials = trials
        self.failures = failures
        self.miscorrections = miscorrections
        self.word_error_rate = (failures + miscorrections) / trials
        self.exact_rate = exact_rate
        self.stopped_early = stopped_early
        self.likelier_answers = likelier_answers
        self._bit_counts = bit_counts

    @property
    def bit_errors(self) -> int | None:
        return None if self._bit_counts is None else self._bit_counts.errors

    @property
    def bit_error_rate(self) -> float | None:
        return None if self._bit_counts is None else self._bit_counts.rate(self.trials)

    # These counts are saved beside the arguments, which alone decide equality.

    def __getstate__(self) -> dict[str, Any]:
        return {"bit_counts": tuple(self._bit_counts or ()), "likelier_answers": self.likelier_answers}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._bit_counts = BitCounts(*state["bit_counts"]) if state["bit_counts"] else None
        self.likelier_answers = state["likelier_answers"]

    def __reduce__(self) -> tuple:
        return *super().__reduce__(), self.__getstate__()

    def _arguments_(self) -> dict[str, Any]:
        names = ["channel", "trials", "failures", "miscorrections", "exact_rate"]
        if self.stopped_early:  # points that were saved without it must still compare equal
            names.append("stopped_early")
        return {name: getattr(self, name) for name in names}

    def _repr_(self) -> str:
        counts = f"{self.failures} failures and {self.miscorrections} miscorrections in {self.trials} trials"
        return f"{counts} (ended by max_errors, so the rate is biased upwards)" if self.stopped_early else counts

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        r"""
        Return the exact binomial (Clopper-Pearson) interval for the word error rate.

        It treats the number of trials as fixed, also where ``max_errors`` ended the run.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: point = simulate(C.decoder(), [BlockErrorChannel(C.ambient_space(), 1, 1)], trials=1000)[0]
            sage: point.confidence_interval()
            (0.0, 0.00368...)
        """
        return binomial_interval(self.failures + self.miscorrections, self.trials, 1 - check_level(level))

    def bit_confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        r"""
        Return an interval for the bit error rate, which allows for errors coming a word at a time.

        It is a gamma interval for a sum of rare events with weights, and is approximate. It errs on the wide side when
        few words are wrong, or most are. It can be too low if much of the rate comes from words that are far worse than
        any seen.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 63, 1, 7)
            sage: point = simulate(C.decoder(), GaussianChannel(C, 4), trials=10^4)[0]
            sage: low, high = point.bit_confidence_interval()
            sage: 0.008 < low < point.bit_error_rate < high < 0.012
            True
        """
        if self._bit_counts is None:
            raise ValueError(NO_BIT_COUNTS)
        return self._bit_counts.interval(self.trials, self.failures + self.miscorrections, 1 - check_level(level))


class SimulationResult(Table):
    r"""
    A sequence with one :class:`SimulationPoint` for each channel. It has the attributes ``decoder`` and ``seed``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
        sage: simulate(C.decoder(), [BlockErrorChannel(C.ambient_space(), 1, t) for t in (1, 2)], trials=1000)
        Interleaved Reed-Solomon decoder of radius 1 for [7, 4] Quasi-BCH Code over GF(2)
        with 7 blocks of size 1 and designed distance 3
        errors  trials  failures  miscorrections  word error rate  95% interval  exact
        ------  ------  --------  --------------  ---------------  ------------  -----
             1    1000         0               0                0  0 to 0.00368      0
             2    1000         0            1000                1    0.996 to 1      1
    """

    def __init__(self, decoder: Decoder, seed: int, points: Sequence[SimulationPoint]) -> None:
        super().__init__(points)
        self.decoder = decoder
        self.seed = seed

    def _arguments_(self) -> dict[str, Any]:
        return {"decoder": self.decoder, "seed": self.seed, "points": self._entries}

    def __setstate__(self, states: list[dict[str, Any]]) -> None:
        for point, state in zip(self, states):
            point.__setstate__(state)

    def __reduce__(self) -> tuple:
        return *super().__reduce__(), [point.__getstate__() for point in self]

    def _shows_bits(self) -> bool:
        """The tables of the other channels keep the columns that programs already read."""
        is_soft = (isinstance(point.channel, GaussianChannel) or point.likelier_answers is not None for point in self)
        return any(is_soft) and all(point.bit_errors is not None for point in self)

    def _shows_likelier(self) -> bool:
        return any(point.likelier_answers is not None for point in self)

    def _caption(self) -> str:
        return str(self.decoder)

    def _notes(self) -> list[str]:
        errors = [point.failures + point.miscorrections for point in self if point.stopped_early]
        if not errors:
            return []
        bias = f"up to {100 / (min(errors) - 1):.2g}%" if min(errors) > 1 else "far"
        return [f"Where max_errors ended a point, its rate is biased: {bias} too high on average. The intervals hold."]

    def _cells(self) -> list[list[str]]:
        columns = {}
        for name, values in channel_parameters(self).items():
            columns[_HEADINGS.get(name, name)] = [_shown(value, ".4g") for value in values]
        for name in "trials", "failures", "miscorrections":
            columns[name] = [str(getattr(point, name)) for point in self]
        if self._shows_likelier():
            columns["likelier"] = [str(point.likelier_answers) for point in self]
        columns["word error rate"] = [f"{point.word_error_rate:.3g}" for point in self]
        columns["95% interval"] = [shown_interval(*point.confidence_interval()) for point in self]
        if any(point.exact_rate is not None for point in self):
            columns["exact"] = ["" if point.exact_rate is None else f"{point.exact_rate:.3g}" for point in self]
        if self._shows_bits():
            columns["bit error rate"] = [f"{point.bit_error_rate:.3g}" for point in self]
        return cells_of(columns)

    def _records(self) -> list[dict[str, Any]]:
        parameters = channel_parameters(self)
        shows_bits = self._shows_bits()
        shows_likelier = self._shows_likelier()
        records = []
        for i, point in enumerate(self):
            record: dict[str, Any] = {name: _shown(values[i], "") for name, values in parameters.items()}
            for name in "trials", "failures", "miscorrections", "word_error_rate":
                record[name] = getattr(point, name)
            record["lower_95"], record["upper_95"] = point.confidence_interval()
            record["exact_rate"] = point.exact_rate
            if shows_bits:
                record["bit_errors"] = point.bit_errors
                record["bit_error_rate"] = point.bit_error_rate
                record["bit_lower_95"], record["bit_upper_95"] = point.bit_confidence_interval()
            if shows_likelier:
                record["likelier_answers"] = point.likelier_answers
            records.append(record)
        return records


def channel_parameters(result: SimulationResult) -> dict[str, list]:
    """Return the parameters that all the channels have, or else their numbers. A range of errors is a pair."""
    columns = {}
    for name, method in _CHANNEL_METHODS.items():
        if all(hasattr(point.channel, method) for point in result):
            columns[name] = [getattr(point.channel, method)() for point in result]
    if all(isinstance(point.channel, GilbertElliottChannel) for point in result):
        for point in result:
            for name, value in point.channel.parameters().items():
                columns.setdefault(name, []).append(value)
    return columns or {"channel": list(range(len(result)))}


def shown_interval(low: float, high: float) -> str:
    return f"{low:.3g} to {high:.3g}"


def _shown(value: Any, precision: str) -> str:
    if isinstance(value, (tuple, list)):
        least, most = value
        return str(least) if least == most else f"{least} to {most}"
    return str(value) if isinstance(value, int) else format(float(value), precision)
