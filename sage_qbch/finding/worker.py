"""The tasks of a search for codes, wherever they run. The distance engine proves each code that a task reports."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..algorithms.search.checks import CheckRunner
from ..algorithms.search.duality import Duality, DualityRunner
from ..algorithms.search.runs import Candidate, Construction, Runner
from ..algorithms.search.scheduler import Report, Run
from ..algorithms.search.settings import Plan, Setting
from ..algorithms.weights.bounds import Bounds
from ..algorithms.weights.problem import Effort
from ..arrays.arithmetic import arithmetic
from ..kernel.noise import Random, stream
from ..kernel.threads import TimeIsUp, until
from ..storage import Stored
from ..support.hints import Field
from .finds import Find, code_of, hamming_search

PROOF_SECONDS = 0.5  # that a code gets even when time is up
GRACE_SECONDS = 0.25  # by which a step of the search may overrun its time


class Outcome(NamedTuple):
    run: Run
    report: Report
    find: Find | None


class Worker(Stored):
    """What a task does depends only on the seed and on its arguments."""

    def __init__(self, field: Field, seed: int, duality: Sequence[int] | None = None) -> None:
        self._field = field
        self._duality = None if duality is None else Duality(bool(duality[0]), duality[1])
        self._seed = seed
        self._gf = arithmetic(field)
        self._latest: Callable[[], Find | None] = lambda: None

    def _arguments_(self) -> dict[str, Any]:
        return {"field": self._field, "seed": self._seed, "duality": self._duality and tuple(self._duality)}

    def __call__(self, number: int, runs: list[Run], seconds: float) -> list[Outcome]:
        deadline = time.monotonic() + seconds
        random = self._stream(number)
        return [self._run(run, random, deadline) for run in runs]

    def latest_find(self) -> Find | None:
        """Return the last code that was taken up in this process, as far as it was proved."""
        return self._latest()

    def random_find(self, plan: Plan) -> Find | None:
        """Return a random code of a plan that punctures nothing, quickly."""
        if self._duality or plan.setting.is_by_checks(self._gf.order):
            candidate = self._runner(Run(plan, 1, 0), self._stream(0), 0).random_candidate()
        else:
            candidate = Construction(self._gf, plan).random_candidate(self._stream(0))
        self._prove(plan.setting, candidate, 0, time.monotonic())
        return self._latest()

    def _runner(self, run: Run, random: Random, deadline: float) -> Any:
        if self._duality:
            return DualityRunner(self._gf, run, random, deadline, self._duality)
        kind = CheckRunner if run.plan.setting.is_by_checks(self._gf.order) else Runner
        return kind(self._gf, run, random, deadline)

    def _stream(self, number: int) -> Random:
        return stream([1 if self._seed < 0 else 0, abs(self._seed), number])

    def _run(self, run: Run, random: Random, deadline: float) -> Outcome:
        to_beat = run.goal - run.plan.setting.punctured - 1
        try:
            return self._prove_candidates(run, to_beat, random, deadline)
        except TimeIsUp:
            return Outcome(run, Report(tried=1, seconds=run.seconds, low_orbits=math.inf), None)

    def _prove_candidates(self, run: Run, to_beat: int, random: Random, deadline: float) -> Outcome:
        setting = run.plan.setting
        last_moment = deadline + GRACE_SECONDS
        with until(last_moment):
            runner = self._runner(run, random, deadline)
        candidates = runner.candidates()
        while True:
            with until(last_moment):  # and not around the proof, which keeps what it has when its own time is up
                candidate = next(candidates, None)
            if candidate is None:
                return Outcome(run, runner.report(has_succeeded=False), None)
            bounds = self._prove(setting, candidate, to_beat, deadline)
            find = self._latest()
            if find is not None:
                return Outcome(run, runner.report(has_succeeded=True), find)
            if bounds.weight <= to_beat:
                with until(last_moment):
                    runner.refute(candidate, bounds.word)

    def _prove(self, setting: Setting, candidate: Candidate, to_beat: int, deadline: float) -> Bounds:
        """Bound the distance of a candidate, but give up once it is seen to be at most ``to_beat``."""
        symbols = tuple(candidate.rows.ravel().tolist())
        search = hamming_search(code_of(self._gf, setting, symbols))
        self._latest = lambda: Find(setting, search.lower, search.upper, symbols) if search.lower > to_beat else None
        seconds = None if deadline == math.inf else max(deadline - time.monotonic(), PROOF_SECONDS)
        search.run(Effort(seconds, progress=False), need_word=True, give_up_at=to_beat)
        return search.bounds
