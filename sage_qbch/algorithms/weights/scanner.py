"""Takes units through threads or an executor, and keeps the lightest word and how far each stage has come.

A *stage* is one sequence of units: the listing of a code, that of its dual, or a level of an information set. A record
in a ledger has the part of the search and the stage, and then the units done and any counts so far.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...arrays.symbols import block_weight
from ...kernel.threads import in_threads
from .lists import Lists, Unit
from .problem import Effort, Problem

_WORD_STAGE = 0  # its records hold the symbols of a word instead
CODE_STAGE = 1
DUAL_STAGE = 2

_TASK_SECONDS = 0.1
_REMOTE_TASK_SECONDS = 0.5
_FIRST_TASK_COST = 2**22
_FASTEST_GROWTH = 16  # from one task to the next
_RECORD_SECONDS = 1.0


def level_stage(level: int, set_number: int) -> int:
    return 100 * level + set_number


class Stop(Exception):
    """Time is up, or the lightest word has met a proven bound."""


class _Progress(NamedTuple):
    units: int = 0
    counts: tuple[int, ...] = ()  # of the words of each weight, in a stage that counts them


class Weighed(NamedTuple):
    found: list[np.ndarray]
    seconds: float


def weigh(lists: Lists, threads: int, units: list[Unit], limit: int | None) -> Weighed:
    """Return the words within ``limit`` that were lightest in their turn, or with no limit the counts of each unit."""
    began = time.perf_counter()
    shared_limit = limit or 0

    def weigh_unit(part: slice) -> Iterable[np.ndarray]:
        nonlocal shared_limit
        unit = units[part.start]
        if limit is None:
            return [lists.count(unit)]
        limits = np.array([shared_limit], dtype=np.int64)
        words = lists.closest(unit, limits).words
        shared_limit = min(shared_limit, int(limits[0]))
        return words

    results = in_threads(weigh_unit, len(units), threads if lists.A.is_compiled else 1, most=1)
    found = [item for result in results for item in result]
    return Weighed(found, time.perf_counter() - began)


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
    """Weighs words and remembers the lightest. It raises :class:`Stop` at ``deadline`` or at the weight ``enough``."""

    def __init__(self, problem: Problem) -> None:
        self.A = problem.A
        self.positions = problem.positions
        self.word = problem.A.zeros(problem.length)
        self.weight = self.positions + 1
        self.enough = 0
        self.deadline = math.inf
        self.effort = Effort()
        self.bar: Any = None
        self._stages: dict[int, _Progress] = {}

    @property
    def has_word(self) -> bool:
        return self.weight <= self.positions

    def start(self, effort: Effort) -> None:
        """Set the clock. Take over what a ledger knows, and tell it what it does not."""
        self.effort = effort
        self.deadline = math.inf if effort.seconds is None else time.monotonic() + effort.seconds
        if not effort.ledger:
            return
        records = [record[1:] for record in effort.ledger.records if record[0] == effort.part]
        for stage, *numbers in records:
            self._take_over(stage, numbers)
        for record in self._known_records():
            if record not in records:
                self._record(record)

    def _take_over(self, stage: int, numbers: list[int]) -> None:
        if stage == _WORD_STAGE:
            self._keep_if_lighter(self.A.array(numbers))
        else:
            units, *counts = numbers
            self._stages[stage] = max(self._stages.get(stage, _Progress()), _Progress(units, tuple(counts)))

    def _word_record(self) -> tuple[int, ...]:
        return (_WORD_STAGE, *self.word.tolist())

    def _stage_record(self, stage: int) -> tuple[int, ...]:
        progress = self._stages[stage]
        return (stage, progress.units, *progress.counts)

    def _known_records(self) -> Iterator[tuple[int, ...]]:
        if self.has_word:
            yield self._word_record()
        yield from map(self._stage_record, self._stages)

    def _record(self, record: tuple[int, ...]) -> None:
        if self.effort.ledger:
            self.effort.ledger.add((self.effort.part, *record))

    def expect(self, words: float | None) -> None:
        """Tell the progress bar how many more words are to come, if that is known."""
        self.bar.total = None if words is None else self.bar.n + words

    def check(self, words: int = 0) -> None:
        """Report some words as done, and stop if there is no reason or no time to go on."""
        self.bar.update(words)
        if self.weight <= self.enough or time.monotonic() >= self.deadline:
            raise Stop

    def offer(self, word: np.ndarray) -> None:
        """Keep and record a codeword, if it is the lightest so far that is not zero."""
        if self._keep_if_lighter(word):
            self._record(self._word_record())

    def _keep_if_lighter(self, word: np.ndarray) -> bool:
        weight = block_weight(word, self.positions)
        if not 0 < weight < self.weight:
            return False
        self.word = word
        self.weight = weight
        return True

    def search(self, stage: int, lists: Lists, units: Iterable[Unit]) -> None:
        """Look for lighter words in the units of a stage, from where it was left."""

        def offer_all(before: _Progress, batch: list[Unit], words: list[np.ndarray]) -> _Progress:
            for word in words:
                self.offer(word)
            return _Progress(before.units + len(batch))

        self._sweep(stage, lists, units, _Progress(), offer_all, limit=lambda: self.weight - 1)

    def count(self, stage: int, lists: Lists, units: Iterable[Unit], multiplicity: Callable[[Unit], int]) -> list[int]:
        """Count the words of a stage by weight, from where it was left. Each counts as its unit's ``multiplicity``."""

        def add_up(before: _Progress, batch: list[Unit], unit_counts: list[np.ndarray]) -> _Progress:
            totals = list(before.counts)
            for unit, counts in zip(batch, unit_counts):
                times = multiplicity(unit)
                totals = [total + times * count for total, count in zip(totals, counts.tolist())]
            return _Progress(before.units + len(batch), tuple(totals))

        nothing = _Progress(counts=(0,) * (self.positions + 1))
        return list(self._sweep(stage, lists, units, nothing, add_up, limit=lambda: None).counts)

    def _sweep(
        self,
        stage: int,
        lists: Lists,
        units: Iterable[Unit],
        at_first: _Progress,
        absorb: Callable[[_Progress, list[Unit], list[np.ndarray]], _Progress],
        limit: Callable[[], int | None],
    ) -> _Progress:
        """Weigh the units that are left, and ``absorb`` what each task found. Record the progress now and then."""
        progress = self._stages.get(stage, at_first)
        recorded = progress
        recorded_at = time.monotonic()
        task_seconds = _REMOTE_TASK_SECONDS if self.effort.elsewhere else _TASK_SECONDS
        batches = _Batches(islice(units, progress.units, None), task_seconds)
        tasks = ((batch, limit()) for batch in batches)
        try:
            with closing(self._results(lists, tasks)) as results:
                for (batch, _), (found, seconds) in results:
                    progress = absorb(progress, batch, found)
                    self._stages[stage] = progress
                    if time.monotonic() - recorded_at >= _RECORD_SECONDS:
                        recorded = progress
                        self._record(self._stage_record(stage))
                        recorded_at = time.monotonic()
                    batches.learn(batch, seconds)
                    self.check(sum(unit.pairs for unit in batch))
        finally:
            if self._stages.get(stage, recorded) != recorded:
                self._record(self._stage_record(stage))
        return progress

    def _results(self, lists: Lists, tasks: Iterator[tuple[list[Unit], int | None]]) -> Generator:
        """Yield each task with what :func:`weigh` makes of it."""
        job = partial(weigh, lists, self.effort.threads)
        if self.effort.elsewhere:
            return self.effort.elsewhere(job, tasks)
        return ((task, job(*task)) for task in tasks)
