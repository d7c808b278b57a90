"""A tabu search (F. Glover, 1986) that replaces one component of a code at a time.

A move takes a component out, picks the orbits of least weight in the others, and filters many candidates on those. The
few that pass are scored on all the orbits. The first replacement that lowers the cost is made. If a whole round of the
components brings none, the least harmful one is made, and no recent component may come back.
"""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.candidates import Penalty
from ...kernel.noise import Random, uniform_symbols
from . import costs
from .representatives import Representatives, listed
from .scoring import Scorer, candidate, costs_of, scorer, weight_type

_FINALISTS = 4
_FEWEST_SURVIVORS = 16
_ORBITS_IN_A_FILTER = 256, 8192
_SHARE_IN_A_FILTER = 32  # one orbit in this many, within those limits
_SAMPLE = 4096  # orbits from which the threshold for a filter is estimated
_TABU_LENGTH = 24
_SIGNATURE = 256  # orbits whose weights tell components apart
_NO_BOUND = 2**30


class SearchSpace(NamedTuple):
    """The first ``fixed`` components stay, since the representatives were chosen for low weight in them."""

    gf: Arithmetic
    tensor: np.ndarray
    representatives: Representatives
    scorer: Scorer
    fixed: int = 0


class _Move(NamedTuple):
    cost: int
    place: int
    component: np.ndarray
    weights: np.ndarray


class TabuSearch:
    """The code that a search has come to. ``extra`` is the weight of each representative outside the components."""

    def __init__(
        self, space: SearchSpace, components: np.ndarray, extra: np.ndarray | int, penalty: Penalty, random: Random
    ) -> None:
        self.space = space
        self.components = components
        self._penalty = penalty
        self._random = random
        self._weights = [space.scorer.weights_under(component) for component in components]
        _, k, m = space.tensor.shape
        max_weight = len(components) * m + int(np.max(extra))
        self.totals: np.ndarray = np.zeros(space.representatives.size, dtype=weight_type(2 * max_weight))
        for weights in (extra, *self._weights):
            self.totals += weights
        self.free = len(components) - space.fixed
        self.tried = 1
        self._sizes = costs.Sizes(space.gf.order, k, m, space.representatives.size, len(space.representatives.messages))
        self.seconds = len(components) * costs.weights_seconds(self._sizes)  # by a model, and so the same in each run
        self._steps = costs.steps_of_a_filter(self._sizes)
        self._tabu_list: deque[bytes] = deque(maxlen=_TABU_LENGTH)
        self._turn = 0
        self.aim_at(0)

    @property
    def distance(self) -> int:
        """The least weight of a representative."""
        return int(self.totals.min())

    def aim_at(self, goal: int) -> None:
        self._goal = goal
        self.cost = self._cost(goal - self.totals[self.totals < goal]) if goal else 0
        self._refused = 0
        self._least_harmful: _Move | None = None

    def _cost(self, deficits: np.ndarray) -> int:
        return int(costs_of(deficits.astype(np.int64), self._penalty.slack, self._penalty.steepness).sum())

    def learn(self, message: np.ndarray, extra: int) -> None:
        """Add a representative of an orbit that had none."""
        gf, tensor, representatives, _, fixed = self.space
        block = listed(gf, message[None])
        alone = scorer(gf, tensor, Representatives([block]))
        weights = [alone.weights_under(component) for component in self.components]
        self._weights = [np.concatenate(both) for both in zip(self._weights, weights)]
        self.totals = np.append(self.totals, self.totals.dtype.type(extra + np.sum(weights)))
        representatives = Representatives([*representatives.blocks, block])
        self.space = SearchSpace(gf, tensor, representatives, scorer(gf, tensor, representatives), fixed)
        self.aim_at(self._goal)

    def move(self) -> bool:
        """Try to replace the next component. Tell whether the code changed."""
        place = self.space.fixed + self._turn % self.free
        self._turn += 1
        bound = _NO_BOUND if self._least_harmful is None else self._least_harmful.cost - 1
        best = self._best_replacement(place, bound) or self._least_harmful
        self._least_harmful = best
        self._refused += 1
        if best is None or (best.cost >= self.cost and self._refused < self.free):
            return False
        self._tabu_list.append(self._signature(self._weights[best.place]))
        self.totals -= self._weights[best.place]
        self.totals += best.weights
        self.components[best.place] = best.component
        self._weights[best.place] = best.weights
        self.cost = best.cost
        self._refused = 1  # the best for this place has just been found
        self._least_harmful = None
        return True

    def _best_replacement(self, place: int, bound: int) -> _Move | None:
        """Return the cheapest of many random components for one place, if it costs at most ``bound``."""
        gf = self.space.gf
        needs = self._weights[place] - self.totals  # the weight that a new component has to give each orbit
        needs += self._goal
        chosen = self._neediest(needs)
        halves = uniform_symbols(self._random, gf.order, (2, self._steps + 1, self.components.shape[1]))
        rule = self._penalty._replace(bound=bound, fewest=_FEWEST_SURVIVORS)
        survivors = self.space.scorer.filter(halves, chosen, needs[chosen], rule)
        self.tried += 4**self._steps
        self.seconds += costs.filter_seconds(self._sizes, len(chosen), survivors.work)

        present = self._signature(self._weights[place])
        best = None
        finalists = 0
        for survivor in np.argsort(survivors.costs, kind="stable")[:_FEWEST_SURVIVORS]:
            if survivors.costs[survivor] > bound or finalists == _FINALISTS:
                break
            component = candidate(gf, halves, int(survivors.numbers[survivor]))
            weights = self.space.scorer.weights_under(component)
            self.seconds += costs.weights_seconds(self._sizes)
            signature = self._signature(weights)
            low = np.flatnonzero(weights < needs)
            cost = self._cost(needs[low] - weights[low])
            if cost and (signature == present or signature in self._tabu_list):
                continue
            finalists += 1
            if cost <= bound:
                best = _Move(cost, place, component, weights)
                bound = cost - 1
        return best

    @staticmethod
    def _signature(weights: np.ndarray) -> bytes:
        return weights[:: len(weights) // _SIGNATURE + 1].tobytes()

    def _neediest(self, needs: np.ndarray) -> np.ndarray:
        """Return the orbits that a new component is most likely to leave below the goal, the likeliest first."""
        fewest, most = _ORBITS_IN_A_FILTER
        count = min(max(len(needs) // _SHARE_IN_A_FILTER, fewest), most)
        stride = len(needs) // _SAMPLE + 1
        sample = needs[::stride]
        rank = max(len(sample) - 1 - count // stride, 0)
        is_needy = needs >= max(np.partition(sample, rank)[rank], 1)
        repetitions = self.space.representatives.repetitions
        is_needy[: len(repetitions)] = needs[: len(repetitions)] > 0
        chosen = np.flatnonzero(is_needy)
        q = self.space.gf.order
        mean_weight = self.space.tensor.shape[2] * (q - 1) // q
        margins = mean_weight - needs[chosen]
        # The weight of a periodic word strays further from the mean.
        repeating = np.searchsorted(chosen, len(repetitions))
        margins[:repeating] = margins[:repeating] / np.sqrt(repetitions[chosen[:repeating]])
        return chosen[np.argsort(margins, kind="stable")[:count]]
