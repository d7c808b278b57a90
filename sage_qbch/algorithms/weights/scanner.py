"""Takes units through threads or an executor, and keeps the best word and how far each stage has come.

A *stage* is one sequence of units: the listing of a code, that of its dual, or a level of some method. A record
in a ledger has the part of the search and the stage, and then the units done and any counts so far.
"""

from __future__ import annotations

import hashlib
import math
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.threads import in_threads
from .bounds import Bounds
from .lists import Lists, Unit
from .problem import Effort, Found, Periodic, Problem, Wanted

_WORD_STAGE = 0  # its records hold the symbols of a word instead
CODE_STAGE = 1
DUAL_STAGE = 2
SUBCODE_STAGE = 3

_TASK_SECONDS = 0.1
_REMOTE_TASK_SECONDS = 0.5
_FIRST_TASK_COST = 2**22
_FASTEST_GROWTH = 16  # from one task to the next
_RECORD_SECONDS = 1.0


def level_stage(level: int, set_number: int) -> int:
    return 100 * level + set_number


def stage_of(*description: Any) -> int:
    """Return the number of a stage whose units follow from some plain data. It ends in 50, as no other does."""
    return 100 * int(hashlib.sha256(repr(description).encode()).hexdigest()[:16], 16) + 50


class Source(Protocol):
    """Does the units of a stage, here or in an executor. A unit has a ``cost``, and its progress in ``pairs``."""

    gf: Arithmetic

    def find(self, unit: Any, wanted: Wanted) -> Found: ...


class Subcode(NamedTuple):
    """A periodic subcode in which random information sets are drawn, with its smaller matrix."""

    periodic: Periodic
    matrix: np.ndarray


class Stop(Exception):
    """Time is up, or the run has found what it was asked for."""


def scan(source: Any, threads: int, units: list, wanted: Wanted | None) -> tuple[list, float]:
    """Return what each unit finds, or if no word is wanted its counts by weight, and the seconds that it all took."""
    began = time.perf_counter()

    def scan_unit(part: slice) -> Found | np.ndarray:
        nonlocal wanted
        if wanted is None:
            return source.count(units[part.start])
        found = source.find(units[part.start], wanted)
        wanted = wanted._replace(limit=min(wanted.limit, found.limit))
        return found

    results = in_threads(scan_unit, len(units), source.gf.threads(threads), most=1)
    return results, time.perf_counter() - began


class _Batches:
    """Groups units into tasks, whose size follows the speed of the last one."""

    def __init__(self, units: Iterable[Unit], seconds: float) -> None:
        self._units = units
        self._seconds = seconds
        self._cost = _FIRST_TASK_COST

    def __iter__(self) -> Iterator[list[Unit]]:
        batch = []
        cost = 0
        for unit in self._units:
            batch.append(unit)
            cost += unit.cost
            if cost >= self._cost:
                yield batch
                batch = []
                cost = 0
        if batch:
            yield batch

    def learn(self, batch: list[Unit], seconds: float) -> None:
        speed = sum(unit.cost for unit in batch) / max(seconds, 1e-6)
        self._cost = int(min(speed * self._seconds, _FASTEST_GROWTH * self._cost))


class Scanner:
    """One run of a search: it computes weights, and keeps ``bounds`` and the ledger up to date.

    ``matrix`` is the smaller of a generator and a parity-check matrix, once a method has built it. So it is with
    ``subcodes``.
    """

    def __init__(
        self, problem: Problem, bounds: Bounds, effort: Effort, need_word: bool = True, give_up_at: int = 0
    ) -> None:
        self.problem = problem
        self.bounds = bounds
        self.effort = effort
        self.matrix: np.ndarray | None = None
        self.subcodes: list[Subcode] | None = None
        self.bar: Any = None
        self._need_word = need_word
        self._give_up_at = give_up_at
        self.deadline = math.inf if effort.seconds is None else time.monotonic() + effort.seconds
        if effort.ledger:
            self._merge([record[1:] for record in effort.ledger.records if record[0] == effort.part])

    def _merge(self, records: list[tuple[int, ...]]) -> None:
        """Take over what a ledger knows, and tell it what it does not."""
        bounds = self.bounds
        for stage, *numbers in records:
            if stage == _WORD_STAGE:
                bounds.offer(self.problem.gf.array(numbers))
            else:
                bounds.stages[stage] = max(bounds.stages.get(stage, ()), tuple(numbers))
        known = {_WORD_STAGE: bounds.word.tolist()} if bounds.has_word else {}
        for stage, numbers in {**known, **bounds.stages}.items():
            if (stage, *numbers) not in records:
                self._record(stage, numbers)

    def _record(self, stage: int, numbers: Iterable[int]) -> None:
        if self.effort.ledger:
            self.effort.ledger.add((self.effort.part, stage, *numbers))

    @property
    def enough(self) -> int:
        """The weight of a word that would end the run. It is no bound: it may be the caller's threshold."""
        return max(self.bounds.lower, self._give_up_at)

    def is_done(self) -> bool:
        return self.bounds.weight <= self.enough or (self.bounds.is_exact and not self._need_word)

    def expect(self, words: float | None) -> None:
        """Tell the progress bar how many more words are to come, if that is known."""
        self.bar.total = None if words is None else self.bar.n + words

    def report(self, words: int = 0) -> None:
        """Report some words as done, and raise :class:`Stop` if there is no reason or no time to go on."""
        if self.bar.total is not None:  # some totals are only estimates
            self.bar.total = max(self.bar.total, self.bar.n + words)
        self.bar.update(words)
        if self.is_done() or time.monotonic() >= self.deadline:
            raise Stop

    def prove(self, bound: int) -> None:
        """Do as :meth:`Bounds.prove`, show the bounds, and stop if they have met."""
        self.bounds.prove(bound)
        self.bar.set_description_str(str(self.bounds), refresh=False)
        self.report()

    def offer(self, word: np.ndarray) -> None:
        """Do as :meth:`Bounds.offer`, and record the word if it is kept."""
        if self.bounds.offer(word):
            self._record(_WORD_STAGE, word.tolist())

    def search(self, stage: int, source: Source, units: Iterable, counts_nodes: bool = False) -> int:
        """Offer the wanted words in the units of a stage, from where it was left. Return its nodes, if it has any."""

        def offer_all(counts: list[int], batch: list, results: list[Found]) -> list[int]:
            for found in results:
                for word in found.words:
                    self.offer(word)
            return [nodes + sum(found.nodes for found in results) for nodes in counts]

        return sum(self._sweep(stage, source, units, [0] * counts_nodes, offer_all, lambda: self.bounds.wanted))

    def count(self, stage: int, lists: Lists, units: Iterable[Unit], multiplicity: Callable[[Unit], int]) -> list[int]:
        """Count the words of a stage by weight, from where it was left. Each counts as its unit's ``multiplicity``."""

        def add_up(totals: list[int], batch: list[Unit], unit_counts: list[np.ndarray]) -> list[int]:
            for unit, counts in zip(batch, unit_counts):
                times = multiplicity(unit)
                totals = [total + times * count for total, count in zip(totals, counts.tolist())]
            return totals

        return self._sweep(stage, lists, units, [0] * (self.problem.positions + 1), add_up, lambda: None)

    def _sweep(
        self,
        stage: int,
        source: Source,
        units: Iterable,
        counts: list[int],
        absorb: Callable[[list[int], list, list], list[int]],
        wanted: Callable[[], Wanted | None],
    ) -> list[int]:
        """Go through the units that are left, and ``absorb`` what each task found. Record the progress now and then."""
        stages = self.bounds.stages
        recorded = stages.get(stage, (0, *counts))
        recorded_at = time.monotonic()
        done, *counts = recorded
        task_seconds = _REMOTE_TASK_SECONDS if self.effort.elsewhere else _TASK_SECONDS
        batches = _Batches(islice(units, done, None), task_seconds)
        tasks = ((batch, wanted()) for batch in batches)
        try:
            with closing(self._results(source, tasks)) as results:
                for (batch, _), (found, seconds) in results:
                    counts = absorb(counts, batch, found)
                    done += len(batch)
                    stages[stage] = (done, *counts)
                    if time.monotonic() - recorded_at >= _RECORD_SECONDS:
                        recorded = stages[stage]
                        self._record(stage, recorded)
                        recorded_at = time.monotonic()
                    batches.learn(batch, seconds)
                    self.report(sum(unit.pairs for unit in batch))
        finally:
            if stages.get(stage, recorded) != recorded:
                self._record(stage, stages[stage])
        return counts

    def _results(self, source: Source, tasks: Iterator[tuple[list, Wanted | None]]) -> Generator:
        """Yield each task with what :func:`scan` makes of it."""
        job = partial(scan, source, self.effort.threads)
        if self.effort.elsewhere:
            return self.effort.elsewhere(job, tasks)
        return ((task, job(*task)) for task in tasks)
