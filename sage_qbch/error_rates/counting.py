"""Counts the errors of a decoder on numbered channels, in tasks of a size that suits them."""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Any

import numpy as np
from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric

from ..jobs.execution import check_executor, in_order
from ..kernel.threads import ticking
from ..storage import is_own
from ..support.checks import check_integer
from ..support.hints import Executor
from ..support.progress import progress_bar
from .checkpoint import Checkpoint, Counts, Details
from .pairing import runs_on_arrays
from .trials import FAILURE, Mistakes, Task, Trials

_TASK_SECONDS = 0.2
_RECORD_SECONDS = 1.0
_SLOW_WORDS = 2000  # about two seconds
_MOST_WORDS_IN_A_TASK = 2**20
_MOST_MISTAKES_IN_A_TASK = 2**17


class Run:
    """Checks the arguments that every experiment on a decoder has."""

    def __init__(
        self, decoder: Decoder, trials: Any, max_errors: Any, seed: Any, executor: Executor, batched: Any
    ) -> None:
        if not isinstance(decoder, Decoder):
            raise TypeError(f"decoder must be a decoder, such as C.decoder(), not {decoder!r}")
        if not isinstance(decoder.code(), AbstractLinearCodeNoMetric):
            raise TypeError(f"decoder must be that of a linear code over a field, which channels need, not {decoder!r}")
        check_executor(executor)
        if batched not in (None, True, False):
            raise TypeError(f"batched must be True, False or None, not {batched!r}")
        self._batched = None if batched is None else bool(batched)
        self._slow_words = 0
        self._decoder = decoder
        self._executor = executor
        self.trials = check_integer(trials, "trials", 1)
        self.seed = check_integer(seed, "seed")
        self.max_errors = math.inf if max_errors is None else check_integer(max_errors, "max_errors", 1)

    def checkpoint(self, path: Any, channels: list[Channel], label: str | None = None) -> Checkpoint | None:
        """Open the file of this experiment. A ``label`` stands for channels that may differ from run to run."""
        if path is None:
            return None
        changes_streams = any(
            runs_on_arrays(self._decoder, channel, self._batched) != runs_on_arrays(self._decoder, channel, None)
            for channel in channels
        )
        return Checkpoint(path, self._decoder, label or channels, self.seed, self._batched if changes_streams else None)

    def check_batched(self, channels: list[Channel]) -> None:
        foreign = [party for party in (self._decoder, *channels) if not is_own(party)]
        if self._batched and foreign:
            raise ValueError(f"batched=True needs a decoder and channels of this package, which {foreign[0]} is not")

    def counts(self, channels: dict[int, Channel], file: Checkpoint | None, progress: bool | None) -> list[Counts]:
        """Return the counts on each channel. Its key is the number of its point, on which its random streams depend."""
        job = Trials(self._decoder, channels, self.seed, self._batched)
        totals: list[Counts] = []
        with progress_bar(progress, total=self.trials * len(channels), unit=" words") as bar:

            def show(counts: Counts) -> None:
                text = f"channel {len(totals) + 1} of {len(channels)}, {counts.errors} errors"
                bar.set_description_str(text, refresh=False)
                bar.update(len(totals) * self.trials + counts.trials - bar.n)

            with ticking(lambda: bar.update(0)):  # a single word may take minutes
                for point in channels:
                    totals.append(self._count(job, point, file, show))
        return totals

    def _count(self, job: Trials, point: int, file: Checkpoint | None, show: Callable[[Counts], None]) -> Counts:
        """Finish one point, and keep its counts in the file however this ends."""
        counts = Counts(details=Details() if point in job.points_with_bits else None)
        if file:
            counts = file.resume(point, counts, self.trials, self.max_errors)
        recorded_at = -math.inf
        try:
            with closing(self._steps(job, point, counts)) as steps:
                for counts in steps:
                    show(counts)
                    if file and time.monotonic() - recorded_at >= _RECORD_SECONDS:
                        file.record(point, counts)
                        recorded_at = time.monotonic()
        finally:
            if file:
                file.record(point, counts)
        return counts

    def _steps(self, job: Trials, point: int, counts: Counts) -> Generator[Counts, None, None]:
        """Yield the counts after each task, up to the very trial at which a limit is met."""
        size = 1

        def tasks(start: int) -> Iterator[Task]:
            while start < self.trials:
                stop = min(job.end_of_task(point, start, size), self.trials)
                yield Task(point, start, stop)
                start = stop

        if counts.errors >= self.max_errors:
            return
        with closing(in_order(self._executor, job, tasks(counts.trials), job.needs_sage(point))) as results:
            for task, mistakes in results:
                size = _next_size(task.stop - task.start, mistakes)
                if job.could_be_batched(point):
                    self._count_slow_words(task.stop - task.start)
                counts = self._with_task(counts, task, mistakes)
                yield counts
                if counts.errors >= self.max_errors:
                    return

    def _count_slow_words(self, words: int) -> None:
        if self._slow_words < _SLOW_WORDS <= self._slow_words + words:
            warnings.warn(
                "this decoder is simulated one word at a time, which keeps the counts that each seed has always had. "
                "batched=True is much faster, and draws other words; batched=False silences this warning",
                stacklevel=6,
            )
        self._slow_words += words

    def _with_task(self, counts: Counts, task: Task, mistakes: Mistakes) -> Counts:
        """Add the outcome of a task, as far as ``max_errors`` allows."""
        errors = int(min(len(mistakes.records), self.max_errors - counts.errors))
        records = mistakes.records[:errors]
        failures = int((records["outcome"] == FAILURE).sum())
        last_error = int(records["trial"][-1]) + 1 if errors else counts.last_error
        is_at_limit = counts.errors + errors >= self.max_errors
        return Counts(
            trials=last_error if is_at_limit else task.stop,
            failures=counts.failures + failures,
            miscorrections=counts.miscorrections + errors - failures,
            last_error=last_error,
            details=None if counts.details is None else _with_records(counts.details, records),
        )


def _with_records(details: Details, records: np.ndarray) -> Details:
    bit_errors = records["bit_errors"]
    return Details(
        bit_errors=details.bit_errors + int(bit_errors.sum()),
        bit_squares=details.bit_squares + int(bit_errors @ bit_errors),
        likelier=details.likelier + int(records["is_likelier"].sum()),
    )


def _next_size(words: int, mistakes: Mistakes) -> int:
    """Return how many words should take ``_TASK_SECONDS`` and little memory, but grow slowly from the last task."""
    in_time = int(words * _TASK_SECONDS / max(mistakes.seconds, 1e-6))
    in_memory = words * _MOST_MISTAKES_IN_A_TASK // max(len(mistakes.records), 1)
    return max(min(in_time, in_memory, 4 * words, _MOST_WORDS_IN_A_TASK), 1)
