"""The one search behind ``find_best_code``, ``find_records`` and ``find_quasi_cyclic_codes``.

They differ in their settings and their goals. This file hands out the runs of the scheduler as tasks, and sees to the
clock, the progress bar, Ctrl-C and the checkpoint.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from itertools import count
from typing import Any, NamedTuple, Protocol

from ..algorithms.search.duality import Duality
from ..algorithms.search.scheduler import OneSetting, Run, Scheduler
from ..algorithms.search.settings import Setting
from ..arrays.arithmetic import arithmetic
from ..jobs.execution import check_executor, in_order
from ..jobs.journal import Journal
from ..kernel.threads import TimeIsUp
from ..support.checks import check_integer, check_seconds
from ..support.hints import Executor, Field
from ..support.progress import progress_bar
from .finds import Find
from .worker import GRACE_SECONDS, Outcome, Worker

_TASK_SECONDS = 0.03  # of runs that go to an executor together
_COLUMNS = "tasks candidates plans lower upper m constant ell k tail(3) added shortened punctured rows"
_RECORD_SECONDS = 5.0  # between records of a checkpoint that hold no code


class Options(NamedTuple):
    """How long a search runs, and where."""

    seconds: float
    seed: int
    executor: Executor
    progress: bool | None


def checked_options(time_limit: Any, seed: Any, executor: Executor, progress: bool | None) -> Options:
    seconds = check_seconds(time_limit)
    check_executor(executor)
    return Options(math.inf if seconds is None else seconds, check_integer(seed, "seed"), executor, progress)


class Goals(Protocol):
    """What a search is after. It keeps the codes that are worth keeping."""

    def goal_of(self, setting: Setting) -> int:
        """Return the distance that a code of the setting needs now, before it is punctured."""

    def take(self, find: Find) -> bool:
        """Keep a code if it is news, and tell whether it was."""

    def are_met(self) -> bool: ...

    def need_any_code(self) -> bool:
        """Tell whether the search would have nothing to return."""

    def status(self) -> str:
        """Return a few words for the progress bar."""


class OneCell:
    """The goal for one length and dimension is to beat the best code so far. The target only says when to stop.

    The caller may already hold a code of some ``distance``.
    """

    def __init__(self, target: int, distance: int = 0) -> None:
        self._target = target
        self.best: Find | None = None
        self._distance = distance

    def goal_of(self, setting: Setting) -> int:
        return self._distance + 1 + setting.punctured

    def take(self, find: Find) -> bool:
        if find.lower <= self._distance:
            return False
        self.best = find
        self._distance = find.lower
        return True

    def are_met(self) -> bool:
        return self._distance >= self._target

    def need_any_code(self) -> bool:
        return not self._distance

    def status(self) -> str:
        return f"distance {self._distance} of {self._target}"


class Totals(NamedTuple):
    """How far a search has come: its tasks, its candidates, and the plans that have had a run."""

    tasks: int = 0
    tried: int = 0
    plans: int = 0


class Checkpoint:
    """A record has the totals, and then perhaps a code with its setting."""

    def __init__(self, path: Any, experiment: str, subject: str, comment: str, columns: str = _COLUMNS) -> None:
        self._file = Journal(path, experiment, subject, comment, columns)

    def read(self) -> tuple[Totals, list[Find]]:
        totals = Totals()
        finds = []
        for tasks, tried, plans, *code in self._file.records:
            totals = max(totals, Totals(tasks, tried, plans))
            if code:
                finds.append(Find.from_numbers(code))
        return totals, finds

    def write(self, totals: Totals, find: Find | None) -> None:
        self._file.add(totals if find is None else (*totals, *find.as_numbers()))


class Search:
    """After :meth:`finish`, the goals hold the result, and ``ending`` has the words for a search that was stopped."""

    def __init__(
        self,
        field: Field,
        settings: Callable[[], Iterable[Setting]],
        goals: Goals,
        options: Options,
        file: Checkpoint | None,
        duality: Duality | None = None,
    ) -> None:
        self._deadline = time.monotonic() + options.seconds
        self._gf = arithmetic(field)
        self._settings = settings
        self._goals = goals
        self._options = options
        self._file = file
        self._worker = Worker(field, options.seed, duality)
        totals, finds = file.read() if file else (Totals(), [])
        for find in finds:
            goals.take(find)
        self._tasks_done = totals.tasks
        self.tried = totals.tried
        self._recorded = totals
        self._recorded_at = time.monotonic()
        self._find_in_hand: Find | None = None
        self._has_duality = duality is not None
        self._scheduler = self._scheduler_of(settings, totals.plans, self._check_the_clock)
        self.ending = ""

    def _scheduler_of(self, settings: Callable[[], Iterable[Setting]], *more: Any) -> Scheduler | OneSetting:
        if self._has_duality:
            return OneSetting(self._gf.order, next(iter(settings())), self._goals.goal_of)
        return Scheduler(self._gf, settings, self._goals.goal_of, self._options.seed, *more)

    def finish(self) -> None:
        try:
            with (
                progress_bar(self._options.progress, unit=" codes") as self._bar,
                closing(in_order(self._options.executor, self._worker, self._tasks())) as results,
            ):
                for _, outcomes in results:
                    self._take(outcomes)
                    if self._goals.are_met():
                        break
        except KeyboardInterrupt:
            self.ending = " before Ctrl-C"
            self._take_what_is_left()
        if self._goals.need_any_code():
            self._take_a_random_code()
        self._record(None)

    def _check_the_clock(self) -> None:
        self._bar.update(0)
        grace = GRACE_SECONDS if self._goals.need_any_code() else 0
        if time.monotonic() >= self._deadline + grace:
            raise TimeIsUp

    def _tasks(self) -> Iterator[tuple[int, list[Run], float]]:
        with suppress(TimeIsUp):
            for number in count(self._tasks_done):
                self._check_the_clock()
                runs = [] if self._goals.are_met() else self._next_runs()
                if not runs:
                    return
                yield number, runs, max(self._deadline - time.monotonic(), 0)

    def _next_runs(self) -> list[Run]:
        runs = []
        while run := self._scheduler.next_run():
            runs.append(run)
            is_enough = sum(each.seconds for each in runs) >= _TASK_SECONDS
            if is_enough or self._options.executor is None or self._goals.need_any_code():
                break
        return runs

    def _take(self, outcomes: list[Outcome]) -> None:
        self._tasks_done += 1
        for run, report, find in outcomes:
            self.tried += report.tried
            self._keep(find)
            self._scheduler.report(run, report)
            self._bar.set_description_str(self._goals.status(), refresh=False)
            self._bar.update(report.tried)
        if time.monotonic() - self._recorded_at > _RECORD_SECONDS:
            self._record(None)

    def _keep(self, find: Find | None) -> None:
        self._find_in_hand = find
        if find is not None and self._goals.take(find):
            self._record(find)
        self._find_in_hand = None

    def _record(self, find: Find | None) -> None:
        totals = Totals(self._tasks_done, self.tried, self._scheduler.opened)
        if self._file and (find is not None or totals != self._recorded):
            self._file.write(totals, find)
        self._recorded = totals
        self._recorded_at = time.monotonic()

    def _take_what_is_left(self) -> None:
        """After Ctrl-C, keep the code that was in the works."""
        if self._find_in_hand is not None:  # the goals may have it already, while the checkpoint does not
            self._goals.take(self._find_in_hand)
            self._record(self._find_in_hand)
        self._keep(self._worker.latest_find())
        self.tried = max(self.tried, 1)

    def _take_a_random_code(self) -> None:
        plain = next(iter(self._settings()))  # the first setting cuts nothing
        run = self._scheduler_of(lambda: [plain]).next_run()
        assert run is not None
        self._keep(self._worker.random_find(run.plan))
        self.tried = max(self.tried, 1)
