"""What the checkpoint of a simulation holds."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.coding.decoder import Decoder

from ..jobs.journal import Journal, fingerprint
from .old_releases import earlier_digests, points_once_miscounted


class Details(NamedTuple):
    """Sums over the wrong words: of their wrong message bits, of the squares of those, and of the likelier answers."""

    bit_errors: int = 0
    bit_squares: int = 0
    likelier: int = 0


class Counts(NamedTuple):
    """The totals of the first trials of one point. ``last_error`` counts the trials up to its latest word error.

    There are no details where the words have no bits, or where some trials come from a record that has none.
    """

    trials: int = 0
    failures: int = 0
    miscorrections: int = 0
    last_error: int = 0
    details: Details | None = None

    @property
    def errors(self) -> int:
        return self.failures + self.miscorrections


_WORD_COLUMNS = Counts._fields[:-1]


def _from_numbers(numbers: list[int]) -> Counts:
    trials, failures, miscorrections, last_error, *details = numbers
    return Counts(trials, failures, miscorrections, last_error, Details(*details) if details else None)


def _to_numbers(counts: Counts) -> tuple[int, ...]:
    return counts.trials, counts.failures, counts.miscorrections, counts.last_error, *(counts.details or ())


class Checkpoint:
    """The counts that each point of one experiment has passed through."""

    def __init__(self, path: Any, decoder: Decoder, channels: list | str, seed: int, batched: bool | None) -> None:
        """``batched`` is ``None`` unless it changes the words that the seed gives."""
        self._file = Journal(
            path,
            fingerprint(decoder, channels, seed if batched is None else (seed, batched)),
            subject="decoder, channels, seed or batched",
            comment=f"{decoder}, seed {seed}",
            columns=" ".join(["point", *_WORD_COLUMNS, *Details._fields]),
            earlier=earlier_digests(decoder, channels, seed) if batched is None else (),
        )
        self._records: dict[int, list[Counts]] = {}
        for point, *counts in self._file.records:
            self._records.setdefault(point, []).append(_from_numbers(counts))
        self._renumbered = set() if isinstance(channels, str) else points_once_miscounted(decoder, channels)

    def _number(self, point: int) -> int:
        """Return the number that a point has in the file. No old record bears a negative one."""
        return -1 - point if point in self._renumbered else point

    def resume(self, point: int, start: Counts, trials: int, max_errors: float) -> Counts:
        """Return the furthest counts that a run from ``start`` with these limits would pass through."""
        usable = [start]
        for counts in self._records.get(self._number(point), []):
            if counts.errors == max_errors:
                counts = counts._replace(trials=counts.last_error)
            if counts.trials <= trials and counts.errors <= max_errors:
                usable.append(counts)
        return max(usable, key=lambda counts: (counts.trials, counts.details is not None))

    def record(self, point: int, counts: Counts) -> None:
        known = self._records.setdefault(self._number(point), [])
        if counts.trials and counts not in known:
            self._file.add((self._number(point), *_to_numbers(counts)))
            known.append(counts)
