"""Shares the time of a search among its plans, in *runs*.

Half of the time goes to new plans, in the order of ``difficulty / _TEMPERATURE + log(i) / 2`` for the ``i``-th shape of
a setting. The other half goes to further runs of those that came closest: a plan that was left with ``L`` low orbits
gets a share proportional to ``(1 + L)^-_GREED``. Goals only rise, so a plan that was ranked for an earlier goal is
ranked again when its turn comes.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, islice
from random import Random
from typing import Generic, NamedTuple, TypeVar

from ...arrays.arithmetic import Arithmetic
from .columns import griesmer_length
from .difficulty import log_of_codes, plan_difficulty, setting_difficulty
from .factors import Factors, factors_of
from .settings import Plan, Setting
from .shapes import Shape, Shapes, standard_shape

_NEW_SHARE = 0.5
_TEMPERATURE = 2.0
_GREED = 3.0
_RUN_SECONDS = 0.002, 1.0
_DRAWS_AT_ONCE = 8
_DRAWS_IN_VAIN = 40  # in a row, and two more for each known shape, after which a setting is taken to have no other
_OVERSAMPLING = 10  # a plan is dropped once it has had this many candidates for each of its codes
_NEIGHBOUR_BONUS = 3.0
_RANKED_AT_ONCE = 4096  # settings, which take about 0.2 s; one cell seldom has more
_RANKED_A_SECOND = 10**4  # of runs, so that ranking takes about a third of the time until it is done
_MOST_REMEMBERED = 2**16  # entries in each queue
_RESUMED_AT_ONCE = 16
_RESUMED_LOW_ORBITS = 4.0  # assumed of the plans that ran before the checkpoint
Item = TypeVar("Item")


class Run(NamedTuple):
    """Some work on one plan. ``goal`` is the distance before puncturing, and ``seconds`` are as in ``costs.py``."""

    plan: Plan
    goal: int
    seconds: float


class Report(NamedTuple):
    """The outcome of a run. ``low_orbits`` is about the fewest that a code had, and zero if the goal was met."""

    tried: int
    seconds: float
    low_orbits: float


class _Queue(Generic[Item]):
    """Gives out the item of the least key. An item that is put in again keeps only its new key."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Item]] = []
        self._tickets: dict[Item, int] = {}
        self._counter = count()

    def __bool__(self) -> bool:
        return bool(self._tickets)

    def __contains__(self, item: Item) -> bool:
        return item in self._tickets

    def put(self, item: Item, key: float) -> None:
        """An infinite key takes the item out."""
        self._tickets.pop(item, None)
        if key < math.inf:
            self._tickets[item] = ticket = next(self._counter)
            heapq.heappush(self._heap, (key, ticket, item))

    def __len__(self) -> int:
        return len(self._heap)

    def keep(self, most: int) -> list[Item]:
        """Drop all but so many items of the least keys, and return those that were dropped."""
        entries = sorted(entry for entry in self._heap if self._tickets.get(entry[2]) == entry[1])
        self._heap = entries[:most]
        self._tickets = {item: ticket for _, ticket, item in self._heap}
        return [item for _, _, item in entries[most:]]

    def take(self) -> Item:
        while True:
            _, ticket, item = heapq.heappop(self._heap)
            if self._tickets.get(item) == ticket:
                del self._tickets[item]
                return item


@dataclass
class _Draws:
    """The shapes that have been drawn for a setting."""

    shapes: Shapes
    seen: set[Shape] = field(default_factory=set)
    in_vain: int = 0
    offered: int = 0


@dataclass
class _Record:
    """The runs of a plan, for one goal."""

    goal: int
    seconds: float = 0.0
    tried: int = 0
    low_orbits: float = math.inf

    def priority(self) -> float:
        return math.log(self.seconds + _RUN_SECONDS[0]) + _GREED * math.log1p(self.low_orbits)


class Scheduler:
    """``goal_of`` gives the distance that a setting has to reach now. ``opened`` counts the plans that had a run.

    The first ``resumed`` plans had their first run before the checkpoint. ``poll`` is called often, and may raise.
    """

    def __init__(
        self,
        gf: Arithmetic,
        settings: Callable[[], Iterable[Setting]],
        goal_of: Callable[[Setting], int],
        seed: int,
        resumed: int = 0,
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        self._gf = gf
        self._settings = settings
        self._poll = poll
        self._goal_of = goal_of
        self._random = Random(f"shapes {seed}")
        self._unranked: Iterator[Setting] = iter(())
        self._ranked = 0
        self._resumed = resumed
        self._opened = 0
        self._new: _Queue[Setting | Plan] = _Queue()
        self._waiting: dict[Setting | Plan, tuple[int, float]] = {}  # the goal of its rank, and its handicap
        self._draws: dict[Setting, _Draws] = {}
        self._old: _Queue[Plan] = _Queue()
        self._histories: dict[Plan, _Record] = {}
        self._seconds_on_new = 0.0
        self._seconds = 0.0
        self._by_modulus: dict[tuple[int, int], list[Setting]] = defaultdict(list)

    @property
    def opened(self) -> int:
        return max(self._opened, self._resumed)

    def next_run(self) -> Run | None:
        """Return what to do next, or ``None`` if every plan is ruled out."""
        self._rank_more_settings(self._seconds * _RANKED_A_SECOND - self._ranked)
        self._pass_over_resumed()
        if max(len(self._new), len(self._old), len(self._histories)) > _MOST_REMEMBERED:
            self._forget()
        run = None
        if self._seconds_on_new > _NEW_SHARE * self._seconds:
            run = self._further_run()
        run = run or self._first_run() or self._further_run()
        run = run or self._run_of_unranked()
        if run is None:  # at the start, and whenever all plans have been tried out
            self._draws.clear()
            self._by_modulus.clear()
            self._unranked = iter(self._settings())
            run = self._run_of_unranked()
        return run

    def _forget(self) -> None:
        """Keep the better half of each queue, so that memory stays bounded. A forgotten plan may be drawn again."""
        for item in self._new.keep(_MOST_REMEMBERED // 2):
            del self._waiting[item]
        self._old.keep(_MOST_REMEMBERED // 2)
        self._histories = {plan: history for plan, history in self._histories.items() if plan in self._old}
        self._draws = {setting: draws for setting, draws in self._draws.items() if setting in self._waiting}
        for setting, draws in self._draws.items():
            plans = (Plan(setting, shape) for shape in draws.seen)
            draws.seen = {plan.shape for plan in plans if plan in self._waiting or plan in self._histories}
        for settings in self._by_modulus.values():
            settings[:] = [setting for setting in settings if setting in self._waiting]

    def _run_of_unranked(self) -> Run | None:
        run = None
        while run is None and self._rank_more_settings(_RANKED_AT_ONCE):
            run = self._first_run()
        return run

    def _rank_more_settings(self, most: float) -> bool:
        """Put the next settings in the queue, and tell whether there were any. A sweep may have millions."""
        before = self._ranked
        for setting in islice(self._unranked, max(int(most), 0)):
            self._poll()
            self._by_modulus[setting.m, setting.constant].append(setting)
            self._rank(setting, 0.0)
            self._ranked += 1
        return self._ranked > before

    def report(self, run: Run, report: Report) -> None:
        """Rank a plan for a further run, by the outcome of its last one."""
        plan = run.plan
        self._seconds += report.seconds
        if plan not in self._histories:
            self._seconds_on_new += report.seconds
        history = self._histories.get(plan)
        if history is None or history.goal < run.goal:
            history = self._histories[plan] = _Record(run.goal)
        if not report.low_orbits:
            self._old.put(plan, -math.inf)
            self._offer_neighbours(plan)
        elif history.goal == run.goal:
            history.seconds += report.seconds
            history.tried += report.tried
            history.low_orbits = min(history.low_orbits, report.low_orbits)
            self._old.put(plan, math.inf if self._is_tried_out(plan, history) else history.priority())

    def _factors(self, setting: Setting) -> Factors:
        return factors_of(self._gf, setting.m, setting.constant)

    def _is_tried_out(self, plan: Plan, history: _Record) -> bool:
        if plan.setting.ell == 1:
            return True
        return math.log(history.tried / _OVERSAMPLING) > log_of_codes(self._factors(plan.setting), plan)

    # Plans that have had a run

    def _further_run(self) -> Run | None:
        """Return a run of the most promising old plan, as long as all its earlier ones together."""
        shortest, longest = _RUN_SECONDS
        while self._old:
            plan = self._old.take()
            goal = self._goal_of(plan.setting)
            history = self._histories[plan]
            if history.goal == goal:
                self._old.put(plan, history.priority() + math.log(2))  # other workers may take it meanwhile
                return Run(plan, goal, min(max(history.seconds, shortest), longest))
            if self._difficulty(plan, goal) < math.inf:
                self._histories[plan] = _Record(goal)
                return Run(plan, goal, shortest)
        return None

    def _pass_over_resumed(self) -> None:
        """Move some plans that ran before the checkpoint to the queue of old ones."""
        for _ in range(_RESUMED_AT_ONCE):
            run = self._first_run() if self._opened < self._resumed else None
            if run is None:
                return
            self._histories[run.plan] = _Record(run.goal)
            self._old.put(run.plan, _Record(run.goal, low_orbits=_RESUMED_LOW_ORBITS).priority())

    # Plans that have had none

    def _first_run(self) -> Run | None:
        """Return a short run of the easiest new plan. A setting at the head of the queue is expanded into plans."""
        while self._new:
            self._poll()
            item = self._new.take()
            ranked_for, handicap = self._waiting.pop(item)
            goal = self._goal_of(_setting_of(item))
            if goal != ranked_for:
                self._rank(item, handicap)
            elif isinstance(item, Setting):
                self._draw_shapes(item, goal)
            else:
                self._opened += 1
                return Run(item, goal, _RUN_SECONDS[0])
        return None

    def _difficulty(self, item: Setting | Plan, goal: int) -> float:
        if isinstance(item, Setting):
            return setting_difficulty(self._gf.order, self._gf.p, item, goal)
        return plan_difficulty(self._factors(item.setting), item, goal)

    def _rank(self, item: Setting | Plan, handicap: float) -> None:
        goal = self._goal_of(_setting_of(item))
        self._wait(item, self._difficulty(item, goal), goal, handicap)

    def _wait(self, item: Setting | Plan, difficulty: float, goal: int, handicap: float) -> None:
        if difficulty < math.inf:
            self._waiting[item] = goal, handicap
        self._new.put(item, difficulty / _TEMPERATURE + handicap)

    def _draws_of(self, setting: Setting) -> _Draws:
        if setting not in self._draws:
            shapes = Shapes(self._factors(setting), setting.ell, setting.k, setting.tail.dimension)
            self._draws[setting] = _Draws(shapes)
        return self._draws[setting]

    def _draw_shapes(self, setting: Setting, goal: int) -> None:
        """Put some more plans of a setting in the queue, and the setting behind them."""
        draws = self._draws_of(setting)
        if not draws.shapes:
            return
        ranked = []
        for _ in range(_DRAWS_AT_ONCE):
            # As the shapes with the fewest generators run out, the others take their place.
            shape = draws.shapes.draw(self._random, wants_more=draws.in_vain % 2 == 1)
            draws.in_vain += 1
            if shape is not None and shape not in draws.seen:
                draws.seen.add(shape)
                draws.in_vain = 0
                plan = Plan(setting, shape)
                ranked.append((self._difficulty(plan, goal), plan))
        for difficulty, plan in sorted(ranked):
            draws.offered += 1
            self._wait(plan, difficulty, goal, handicap=math.log(draws.offered) / 2)
        if draws.in_vain < _DRAWS_IN_VAIN + 2 * len(draws.seen):
            effort = draws.offered + draws.in_vain / _DRAWS_AT_ONCE
            self._rank(setting, math.log1p(effort) / 2)

    def _offer_neighbours(self, plan: Plan) -> None:
        """A shape that gave a good code often gives more, with another index or tail, or a factor more or less."""
        factors = self._factors(plan.setting)
        by_dimensions = defaultdict(set)
        for shape in _shapes_around(factors, plan.shape):
            dimensions = tuple(sum(map(math.prod, zip(factors.sizes, part))) for part in shape)
            by_dimensions[dimensions].add(shape)
        for setting in self._by_modulus[plan.setting.m, plan.setting.constant]:
            for shape in sorted(by_dimensions.get((setting.k, setting.tail.dimension), ())):
                neighbour = Plan(setting, shape)
                fits = max(shape.times) <= setting.ell * factors.multiplicity
                if fits and neighbour not in self._histories and abs(setting.ell - plan.setting.ell) <= 1:
                    self._draws_of(setting).seen.add(shape)
                    self._rank(neighbour, -_NEIGHBOUR_BONUS if shape.times == plan.shape.times else -1.0)


class OneSetting:
    """Stands in for the scheduler where the runs choose their own shapes."""

    opened = 0

    def __init__(self, q: int, setting: Setting, goal_of: Callable[[Setting], int]) -> None:
        self._q = q
        self._setting = setting
        self._goal_of = goal_of

    def next_run(self) -> Run | None:
        goal = self._goal_of(self._setting)
        if griesmer_length(self._q, self._setting.k, goal) > self._setting.length:
            return None
        return Run(Plan(self._setting, Shape((), ())), goal, 25 * _RUN_SECONDS[0])

    def report(self, run: Run, report: Report) -> None:
        """Every run is like the last."""


def _setting_of(item: Setting | Plan) -> Setting:
    return item if isinstance(item, Setting) else item.setting


def _shapes_around(factors: Factors, shape: Shape) -> Iterator[Shape]:
    """Yield the shapes that differ by at most one small factor, with the same quotient, none, or one factor more."""
    small = [factor for factor, size in enumerate(factors.sizes) if size <= 3][:16]
    nothing = [0] * len(factors.sizes)
    changes = [(0, 0), *((factor, step) for factor in small for step in (-1, 1))]
    for changed, step in changes:
        times = list(shape.times)
        times[changed] += step
        for base in (list(shape.quotient), nothing):
            for extra in (None, *small):
                quotient = list(base)
                if extra is not None:
                    quotient[extra] += 1
                if all(part <= whole for part, whole in zip(quotient, times)):
                    yield standard_shape(factors, times, quotient)
