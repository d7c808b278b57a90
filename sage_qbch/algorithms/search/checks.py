"""A run on the side of the checks, for codes of a high rate.

The parity-check matrix grows by one orbit of columns at a time. A table holds, for each syndrome, the least number of
the columns so far that give it. A new orbit keeps the distance ``d`` if each combination of ``j`` of its columns has a
syndrome of weight at least ``d - j`` there, and a sieve tries that on many orbits at once.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.noise import Random, uniform_symbols
from ...kernel.threads import heartbeat
from ..weights.covering import CosetWeights
from . import costs
from .factors import factors_of
from .module import Module
from .runs import Candidate, cut
from .scheduler import Report, Run

_PAIRS_AT_ONCE = 2**13  # of an orbit and a combination
_MOST_COMBINATIONS = 2**16  # of one weight; the proof catches the words that need more


@lru_cache(maxsize=64)
def _combinations(q: int, m: int, weight: int) -> np.ndarray:
    """Return the combinations up to the shift and the scalars. ``(q - 1) i + a - 1`` is ``a`` times column ``i``."""
    places = np.array([(0, *rest) for rest in combinations(range(1, m), weight - 1)])
    coefficients = np.array([(0, *rest) for rest in product(range(q - 1), repeat=weight - 1)])
    gaps = np.diff(places, append=m)
    places = places[gaps[:, -1] == gaps.max(axis=1)]  # some shift has its longest gap at the end
    return ((q - 1) * places[:, None] + coefficients).reshape(-1, weight)


class CheckRunner:
    """Does one run, as ``Runner`` does. The checks, read backwards, are the code of the complementary shape."""

    def __init__(self, gf: Arithmetic, run: Run, random: Random, deadline: float) -> None:
        self._gf = gf
        self._run = run
        self._setting = setting = run.plan.setting
        self._random = random
        self._deadline = deadline
        factors = factors_of(gf, setting.m, setting.constant)
        times = tuple(setting.ell * factors.multiplicity - count for count in run.plan.shape.times)
        self._module = Module(factors, times, most_orbits=0)
        (self._to_component,), _ = gf.inverses(self._module.columns(0)[None])
        self._orbits_at_once = max(
            min(2**22 // (setting.m * setting.redundancy * max(setting.redundancy, gf.order)), 2**11), 1
        )
        self._seconds = costs.SET_UP_SECONDS
        self._tried = 0
        self._shortfall = math.inf  # stands for the low orbits

    def report(self, has_succeeded: bool) -> Report:
        return Report(max(self._tried, 1), self._seconds, 0 if has_succeeded else self._shortfall)

    def random_candidate(self) -> Candidate:
        return self._candidate(self._module.random_code(self._setting.ell, self._random))

    def refute(self, candidate: Candidate, word: np.ndarray) -> None:
        self._shortfall = 1
        self._seconds += costs.REFUTATION_SECONDS

    def candidates(self) -> Iterator[Candidate]:
        while True:
            components = self._grown()
            if len(components) == self._setting.ell:
                yield self._candidate(np.array(components))
            if self._is_over() or (not components and len(self._module.generators) == 1):
                return

    def _is_over(self) -> bool:
        return self._seconds >= self._run.seconds or time.monotonic() >= self._deadline

    def _candidate(self, components: np.ndarray) -> Candidate:
        setting = self._setting
        kernel = self._gf.right_kernel(self._module.generator_matrix(components))
        matrix = kernel.reshape(len(kernel), setting.m, -1)[:, ::-1].reshape(len(kernel), -1)
        messages, matrix = cut(self._gf, matrix, setting.shortened, setting.punctured)
        return Candidate(matrix, messages, matrix)

    def _grown(self) -> list[np.ndarray]:
        """Add components while the goal holds. Each gets as much time as all those before it have had."""
        gf = self._gf
        setting = self._setting
        table = CosetWeights(gf, setting.redundancy)
        components: list[np.ndarray] = []
        began = self._seconds
        for number in range(setting.ell):
            if components:
                table.take(self._orbits(components[-1][None])[0], lambda _: heartbeat())
                self._seconds += costs.table_seconds(gf.order, setting.redundancy, setting.m)
            patience = 2 * self._seconds - began
            for drawn in self._draws(table, number):
                survivors = self._sieve(table, drawn, left=setting.ell - 1 - number)
                if len(survivors):
                    components.append(survivors[0])
                if len(survivors) or (self._seconds > patience and (self._is_over() or number > 1)):
                    break
            if len(components) == number:
                break
        return components

    def _draws(self, table: CosetWeights, number: int) -> Iterator[np.ndarray]:
        """Yield some components at a time. After the triangle, the first column of each is far from the others."""
        gf = self._gf
        if number < len(self._module.generators):
            components = uniform_symbols(self._random, gf.order, (64 if number else 1, self._setting.redundancy))
            self._module.prescribe(number, components)
            yield components
            return
        far = table.at_least(self._run.goal - 1)
        self._shortfall = min(self._shortfall, self._run.goal * (self._setting.ell - number))
        self._seconds += costs.table_seconds(gf.order, self._setting.redundancy, 0) / 4
        orbits = len(far) // (self._setting.m * (gf.order - 1)) + bool(len(far))
        for start in range(0, 3 * orbits, self._orbits_at_once):
            numbers = far[self._random.randint(len(far), size=min(3 * orbits - start, self._orbits_at_once))]
            yield gf.matmul(table.syndromes(numbers), self._to_component)

    def _orbits(self, components: np.ndarray) -> np.ndarray:
        """Return the columns of each component."""
        by_block = self._module.generator_matrix(components).reshape(self._module.k, self._setting.m, -1)
        return by_block.transpose(2, 1, 0)

    def _sieve(self, table: CosetWeights, components: np.ndarray, left: int) -> np.ndarray:
        gf = self._gf
        m = self._setting.m
        goal = self._run.goal
        self._tried += len(components)
        columns = table.coordinates(self._orbits(components).reshape(-1, self._module.k))
        multiples = gf.multiply(gf.array(np.arange(1, gf.order))[:, None], columns[:, None])
        multiples = multiples.reshape(len(components), m * (gf.order - 1), -1)
        self._seconds += costs.sieve_seconds(self._module.k, len(columns) * gf.order)
        alive = np.arange(len(components))
        for weight in range(1, min(goal - 1, m) + 1):
            if math.comb(m - 1, weight - 1) * (gf.order - 1) ** (weight - 1) > _MOST_COMBINATIONS:
                break
            pending = _combinations(gf.order, m, weight)
            if left:  # then nearly any will do, and it is the later orbits that are hard to find
                alive = alive[: _MOST_COMBINATIONS // len(pending) + 1]
            while len(pending):
                heartbeat()
                some, pending = np.split(pending, [_PAIRS_AT_ONCE // len(alive) + 1])
                sums = multiples[alive[:, None], some[:, 0]]
                for terms in some.T[1:]:
                    sums = gf.add(sums, multiples[alive[:, None], terms])
                self._seconds += costs.sieve_seconds(self._module.k, len(alive) * some.size)
                alive = alive[(table.weights_at(sums) >= goal - weight).all(axis=1)]
                if not len(alive):
                    self._shortfall = min(self._shortfall, goal * left + goal - weight)
                    return components[:0]
        return components[alive]
