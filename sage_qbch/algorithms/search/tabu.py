"""A tabu search that replaces one component of a code at a time.

A move takes a component out, picks the tests that the others leave lightest, and sifts many candidates on those. The
few that survive are weighed on all the tests. The first replacement that lowers the cost is made. If a whole round of
the components brings none, the least harmful one is made, and no recent component may come back.
"""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.candidates import SieveRule
from ...kernel.noise import Random, uniform_symbols
from . import costs
from .representatives import Tests, listed
from .scoring import Scorer, candidate, costs_of, scorer, weight_type

_FINALISTS = 4
_FEWEST_SURVIVORS = 16
_TESTS_IN_A_SIEVE = 256, 8192
_SHARE_IN_A_SIEVE = 32  # one test in this many, within those limits
_SAMPLE = 4096  # tests from which the threshold for a sieve is estimated
_TABU_LENGTH = 24
_SIGNATURE = 256  # tests whose weights tell components apart
_NO_BOUND = 2**30


class Arena(NamedTuple):
    """Where a walk takes place. The first ``fixed`` components stay, since the tests were made light in them."""

    A: Arithmetic
    tensor: np.ndarray
    tests: Tests
    scorer: Scorer
    fixed: int = 0


class Penalty(NamedTuple):
    """A test below the goal costs 1, and ``steepness`` for each unit that it lacks past ``slack``."""

    slack: int
    steepness: int


class _Move(NamedTuple):
    cost: int
    place: int
    component: np.ndarray
    weights: np.ndarray


class Walk:
    """The code that a search has come to. ``extra`` is what each test weighs outside the components."""

    def __init__(
        self, arena: Arena, components: np.ndarray, extra: np.ndarray | int, penalty: Penalty, random: Random
    ) -> None:
        self.arena = arena
        self.components = components
        self._penalty = penalty
        self._random = random
        self._weights = [arena.scorer.weigh(component) for component in components]
        _, k, m = arena.tensor.shape
        heaviest = len(components) * m + int(np.max(extra))
        self.totals: np.ndarray = np.zeros(arena.tests.size, dtype=weight_type(2 * heaviest))
        for weights in (extra, *self._weights):
            self.totals += weights
        self.free = len(components) - arena.fixed
        self.tried = 1
        self._sizes = costs.Sizes(arena.A.order, k, m, arena.tests.size, len(arena.tests.messages))
        self.seconds = len(components) * costs.weighing_seconds(self._sizes)  # by a model, and so the same in each run
        self._steps = costs.steps_of_a_sieve(self._sizes)
        self._tabu: deque[bytes] = deque(maxlen=_TABU_LENGTH)
        self._turn = 0
        self.aim_at(0)

    @property
    def distance(self) -> int:
        """The least weight of a test."""
        return int(self.totals.min())

    def aim_at(self, goal: int) -> None:
        self._goal = goal
        self.cost = self._cost(goal - self.totals[self.totals < goal]) if goal else 0
        self._refused = 0
        self._least_harmful: _Move | None = None

    def _cost(self, lacks: np.ndarray) -> int:
        return int(costs_of(lacks.astype(np.int64), *self._penalty).sum())

    def learn(self, message: np.ndarray, extra: int) -> None:
        """Add a test that the others had missed."""
        A, tensor, tests, _, fixed = self.arena
        block = listed(A, message[None])
        alone = scorer(A, tensor, Tests([block]))
        weights = [alone.weigh(component) for component in self.components]
        self._weights = [np.concatenate(both) for both in zip(self._weights, weights)]
        self.totals = np.append(self.totals, self.totals.dtype.type(extra + np.sum(weights)))
        tests = Tests([*tests.blocks, block])
        self.arena = Arena(A, tensor, tests, scorer(A, tensor, tests), fixed)
        self.aim_at(self._goal)

    def move(self) -> bool:
        """Try to replace the next component. Tell whether the code changed."""
        place = self.arena.fixed + self._turn % self.free
        self._turn += 1
        bound = _NO_BOUND if self._least_harmful is None else self._least_harmful.cost - 1
        best = self._best_replacement(place, bound) or self._least_harmful
        self._least_harmful = best
        self._refused += 1
        if best is None or (best.cost >= self.cost and self._refused < self.free):
            return False
        self._tabu.append(self._signature(self._weights[best.place]))
        self.totals -= self._weights[best.place]
        self.totals += best.weights
        self.components[best.place] = best.component
        self._weights[best.place] = best.weights
        self.cost = best.cost
        self._refused = 1  # the best for this place has just been found
        self._least_harmful = None
        return True

    def _best_replacement(self, place: int, bound: int) -> _Move | None:
        A = self.arena.A
        needs = self._weights[place] - self.totals  # the weight that a new component has to give each test
        needs += self._goal
        chosen = self._neediest(needs)
        halves = uniform_symbols(self._random, A.order, (2, self._steps + 1, self.components.shape[1]))
        rule = SieveRule(*self._penalty, bound, _FEWEST_SURVIVORS)
        survivors = self.arena.scorer.sift(halves, chosen, needs[chosen], rule)
        self.tried += 4**self._steps
        self.seconds += costs.sieve_seconds(self._sizes, len(chosen), survivors.work)

        present = self._signature(self._weights[place])
        best = None
        weighed = 0
        for survivor in np.argsort(survivors.costs, kind="stable")[:_FEWEST_SURVIVORS]:
            if survivors.costs[survivor] > bound or weighed == _FINALISTS:
                break
            component = candidate(A, halves, int(survivors.numbers[survivor]))
            weights = self.arena.scorer.weigh(component)
            self.seconds += costs.weighing_seconds(self._sizes)
            signature = self._signature(weights)
            light = np.flatnonzero(weights < needs)
            cost = self._cost(needs[light] - weights[light])
            if cost and (signature == present or signature in self._tabu):
                continue
            weighed += 1
            if cost <= bound:
                best = _Move(cost, place, component, weights)
                bound = cost - 1
        return best

    @staticmethod
    def _signature(weights: np.ndarray) -> bytes:
        return weights[:: len(weights) // _SIGNATURE + 1].tobytes()

    def _neediest(self, needs: np.ndarray) -> np.ndarray:
        """Return the tests that a new component is most likely to leave below the goal, the likeliest first."""
        fewest, most = _TESTS_IN_A_SIEVE
        count = min(max(len(needs) // _SHARE_IN_A_SIEVE, fewest), most)
        stride = len(needs) // _SAMPLE + 1
        sample = needs[::stride]
        rank = max(len(sample) - 1 - count // stride, 0)
        is_needy = needs >= max(np.partition(sample, rank)[rank], 1)
        repetitions = self.arena.tests.repetitions
        is_needy[: len(repetitions)] = needs[: len(repetitions)] > 0
        chosen = np.flatnonzero(is_needy)
        q = self.arena.A.order
        mean_weight = self.arena.tensor.shape[2] * (q - 1) // q
        margins = mean_weight - needs[chosen]
        # The weight of a word that repeats itself strays further from the mean.
        repeating = np.searchsorted(chosen, len(repetitions))
        margins[:repeating] = margins[:repeating] / np.sqrt(repetitions[chosen[:repeating]])
        return chosen[np.argsort(margins, kind="stable")[:count]]
