"""Shares the time of a search among its plans.

Half of the time goes to plans that are new, in the order of their odds. The other half goes back to those that came
closest, in ever longer visits: a plan's share falls as a power of the number of light orbits that it was left with.
Goals only rise, so whatever was ranked for an earlier goal is ranked anew when its turn comes.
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
from .difficulty import log_of_codes, plan_odds, random_distance, setting_odds
from .factors import Factors, factors_of
from .settings import Plan, Setting
from .shapes import Shape, Shapes, standard_shape

_NEW_SHARE = 0.5
_TEMPERATURE = 2.0  # odds that are this much worse count as much as e times more shapes of the same setting
_GREED = 3.0  # the power by which a plan's share of the time falls
_VISIT_SECONDS = 0.002, 1.0
_DRAWS_AT_ONCE = 8
_DRAWS_IN_VAIN = 40  # in a row, and two more for each known shape, after which a setting is taken to have no other
_MOST_DISAPPOINTMENT = 8.0
_OVERSAMPLING = 10  # a plan is dropped once it has had this many candidates for each of its codes
_WORST_ODDS = 1e100
_NEIGHBOUR_BONUS = 3.0
_RANKED_AT_ONCE = 4096  # settings, which take about 0.2 s; one cell seldom has more
_RANKED_A_SECOND = 10**4  # of visits, so that ranking takes about a third of the time until it is done
_RESUMED_AT_ONCE = 16
_RESUMED_SHORTFALL = 4.0  # assumed of the plans that an earlier run has visited
Item = TypeVar("Item")


class Visit(NamedTuple):
    """``goal`` is the distance before puncturing, and ``seconds`` are those of the model."""

    plan: Plan
    goal: int
    seconds: float


class Report(NamedTuple):
    """``shortfall`` is about the fewest light orbits that a code had. It is zero if the goal was met."""

    tried: int
    seconds: float
    shortfall: float


class _Queue(Generic[Item]):
    """Gives out the item of the least key. An item that is put in again keeps only its new key."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Item]] = []
        self._tickets: dict[Item, int] = {}
        self._counter = count()

    def __bool__(self) -> bool:
        return bool(self._tickets)

    def put(self, item: Item, key: float) -> None:
        """An infinite key takes the item out."""
        self._tickets.pop(item, None)
        if key < math.inf:
            self._tickets[item] = ticket = next(self._counter)
            heapq.heappush(self._heap, (key, ticket, item))

    def take(self) -> Item:
        while True:
            _, ticket, item = heapq.heappop(self._heap)
            if self._tickets.get(item) == ticket:
                del self._tickets[item]
                return item


class _Waiting(NamedTuple):
    """The goal for which something was ranked, and what was added to its odds."""

    goal: int
    handicap: float


@dataclass
class _Draws:
    """The shapes that have been drawn for a setting."""

    shapes: Shapes
    seen: set[Shape] = field(default_factory=set)
    in_vain: int = 0
    offered: int = 0
    disappointment: float = _MOST_DISAPPOINTMENT  # how much worse the best of them was than the setting promised


@dataclass
class _History:
    """The visits to a plan, for one goal."""

    goal: int
    seconds: float = 0.0
    tried: int = 0
    shortfall: float = math.inf
    repeats: int = 1  # of that shortfall, which suggest that the plan can do no better

    def urgency(self) -> float:
        return math.log((self.seconds + _VISIT_SECONDS[0]) * self.repeats) + _GREED * math.log1p(self.shortfall)


class Agenda:
    """``goal_of`` gives the distance that a setting has to reach now. ``opened`` counts the plans that had a visit.

    The first ``resumed`` plans had their first visit in an earlier run. ``poll`` is called often, and may raise.
    """

    def __init__(
        self,
        A: Arithmetic,
        settings: Callable[[], Iterable[Setting]],
        goal_of: Callable[[Setting], int],
        seed: int,
        resumed: int = 0,
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        self._A = A
        self._settings = settings
        self._poll = poll
        self._goal_of = goal_of
        self._random = Random(f"shapes {seed}")
        self._unranked: Iterator[Setting] = iter(())
        self._ranked = 0
        self._resumed = resumed
        self._opened = 0
        self._new: _Queue[Setting | Plan] = _Queue()
        self._waiting: dict[Setting | Plan, _Waiting] = {}
        self._draws: dict[Setting, _Draws] = {}
        self._old: _Queue[Plan] = _Queue()
        self._histories: dict[Plan, _History] = {}
        self._seconds_on_new = 0.0
        self._seconds = 0.0
        self._by_modulus: dict[tuple[int, int], list[Setting]] = defaultdict(list)

    @property
    def opened(self) -> int:
        return max(self._opened, self._resumed)

    def next_visit(self) -> Visit | None:
        """Return what to do next, or ``None`` if every plan is ruled out."""
        self._rank_more_settings(self._seconds * _RANKED_A_SECOND - self._ranked)
        self._pass_over_resumed()
        visit = None
        if self._seconds_on_new > _NEW_SHARE * self._seconds:
            visit = self._return_visit()
        visit = visit or self._first_visit() or self._return_visit()
        visit = visit or self._visit_to_unranked()
        if visit is None:  # at the start, and whenever all plans have been tried out
            self._draws.clear()
            self._by_modulus.clear()
            self._unranked = iter(self._settings())
            visit = self._visit_to_unranked()
        return visit

    def _visit_to_unranked(self) -> Visit | None:
        visit = None
        while visit is None and self._rank_more_settings(_RANKED_AT_ONCE):
            visit = self._first_visit()
        return visit

    def _rank_more_settings(self, most: float) -> bool:
        """Put the next settings in the queue, and tell whether there were any. A sweep may have millions."""
        before = self._ranked
        for setting in islice(self._unranked, max(int(most), 0)):
            self._poll()
            self._by_modulus[setting.m, setting.constant].append(setting)
            self._rank(setting, 0.0)
            self._ranked += 1
        return self._ranked > before

    def report(self, visit: Visit, report: Report) -> None:
        plan = visit.plan
        self._seconds += report.seconds
        if plan not in self._histories:
            self._seconds_on_new += report.seconds
        history = self._histories.get(plan)
        if history is None or history.goal < visit.goal:
            history = self._histories[plan] = _History(visit.goal)
        if not report.shortfall:
            self._old.put(plan, -math.inf)
            self._offer_neighbours(plan)
        elif history.goal == visit.goal:
            history.seconds += report.seconds
            history.tried += report.tried
            if report.shortfall < history.shortfall:
                history.shortfall = report.shortfall
                history.repeats = 1
            elif report.shortfall == history.shortfall:
                history.repeats += 1
            self._old.put(plan, math.inf if self._is_tried_out(plan, history) else history.urgency())

    def _factors(self, setting: Setting) -> Factors:
        return factors_of(self._A, setting.m, setting.constant)

    def _is_tried_out(self, plan: Plan, history: _History) -> bool:
        if plan.setting.ell == 1:
            return True
        return math.log(history.tried / _OVERSAMPLING) > log_of_codes(self._factors(plan.setting), plan)

    # Plans that have had a visit

    def _return_visit(self) -> Visit | None:
        shortest, longest = _VISIT_SECONDS
        while self._old:
            plan = self._old.take()
            goal = self._goal_of(plan.setting)
            history = self._histories[plan]
            if history.goal == goal:
                self._old.put(plan, history.urgency() + math.log(2))  # other workers may take it meanwhile
                return Visit(plan, goal, min(max(history.seconds, shortest), longest))
            if self._odds_at(plan, goal) < math.inf:
                self._histories[plan] = _History(goal)
                return Visit(plan, goal, shortest)
        return None

    def _pass_over_resumed(self) -> None:
        for _ in range(_RESUMED_AT_ONCE):
            visit = self._first_visit() if self._opened < self._resumed else None
            if visit is None:
                return
            self._histories[visit.plan] = _History(visit.goal)
            self._old.put(visit.plan, _History(visit.goal, shortfall=_RESUMED_SHORTFALL).urgency())

    # Plans that have had none

    def _first_visit(self) -> Visit | None:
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
                return Visit(item, goal, _VISIT_SECONDS[0])
        return None

    def _odds(self, item: Setting | Plan, goal: int) -> float:
        """A goal that a random code meets would not tell good plans from bad ones, so it is raised for the ranking."""
        setting = _setting_of(item)
        telling_goal = random_distance(self._A.order, setting.length, setting.dimension) + setting.punctured
        odds = self._odds_at(item, max(goal, telling_goal))
        if odds == math.inf and goal < telling_goal and self._odds_at(item, goal) < math.inf:
            return _WORST_ODDS
        return odds

    def _odds_at(self, item: Setting | Plan, goal: int) -> float:
        if isinstance(item, Setting):
            return setting_odds(self._A.order, self._A.p, item, goal)
        return plan_odds(self._factors(item.setting), item, goal)

    def _rank(self, item: Setting | Plan, handicap: float) -> None:
        goal = self._goal_of(_setting_of(item))
        self._wait(item, self._odds(item, goal), _Waiting(goal, handicap))

    def _wait(self, item: Setting | Plan, odds: float, waiting: _Waiting) -> None:
        if odds < math.inf:
            self._waiting[item] = waiting
        self._new.put(item, odds / _TEMPERATURE + waiting.handicap)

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
                ranked.append((self._odds(plan, goal), plan))
        promised = self._odds(setting, goal)
        for odds, plan in sorted(ranked):
            draws.disappointment = min(draws.disappointment, max(odds - promised, 0))
            draws.offered += 1
            self._wait(plan, odds, _Waiting(goal, math.log(draws.offered) / 2))
        if draws.in_vain < _DRAWS_IN_VAIN + 2 * len(draws.seen):
            effort = draws.offered + draws.in_vain / _DRAWS_AT_ONCE
            self._rank(setting, math.log1p(effort) / 2 + draws.disappointment / _TEMPERATURE)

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
