"""One visit to a plan: a walk towards the goal, and the code that it leads to.

The walk climbs for as long as that is quick, and only the best code of a climb is handed out to be proved.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.noise import Random, uniform_symbols
from ..encoding.systematic import shifted
from . import costs
from .columns import difficulty, search_for_columns, tails
from .difficulty import reach_of_columns, unseen_orbits
from .factors import Factors, factors_of
from .module import Module, Solver
from .scheduler import Report, Visit
from .scoring import scorer
from .settings import Plan
from .tabu import Penalty, Walk

_BY_ORBITS = Penalty(slack=3, steepness=1)  # a code whose weights have a divisor lacks that much at once, or nothing
_FOR_COLUMNS = Penalty(slack=1, steepness=6)  # a word that lacks 2 is much harder to lift than one that lacks 1
_COLUMNS_FOR_A_UNIT = 2  # each further column lifts nearly every word, so the walk aims one lower
_ROUNDS_OF_A_CLIMB = 2  # without a gain, after which the best code so far is proved
_HOPE = 1.25  # columns are looked for up to this many times their expected reach


class Candidate(NamedTuple):
    """A code that passes the tests. Each row of ``matrix`` is the word of that row of ``messages``."""

    matrix: np.ndarray
    messages: np.ndarray
    rows: np.ndarray  # that define it: the generators of a quasi-twisted code, or else the matrix


@lru_cache(maxsize=16)
def _module(factors: Factors, times: tuple[int, ...], most_tests: int) -> Module:
    return Module(factors, times, most_tests)


class Assembly:
    """Builds the codes of a plan from their components and their added columns."""

    def __init__(self, A: Arithmetic, plan: Plan) -> None:
        self.A = A
        self.setting = setting = plan.setting
        most_tests = costs.most_tests(A.order, setting.m, setting.ell)
        self.module = _module(factors_of(A, setting.m, setting.constant), plan.shape.times, most_tests)
        self.quotient = self.module.quotient_coordinates(plan.shape.quotient)
        self.tail = A.zeros(setting.k, setting.tail.length)
        if self.quotient:
            self.tail[self.quotient] = tails(A)[setting.tail]
        self._quotient_factors = [factor for factor, count in enumerate(plan.shape.quotient) for _ in range(count)]

    def tail_weights(self) -> np.ndarray | int:
        """Return for each test a weight that the tail gives to every word of its orbit."""
        A = self.A
        factors = self.module.factors
        tests = self.module.arena.tests
        if not self.quotient:
            return 0
        is_diagonal = factors.multiplicity == 1 and len(self._quotient_factors) == len(self.quotient)
        if len(self.quotient) == 1 or not is_diagonal:
            return tests.are_nonzero_at(self.quotient) * np.int8(self.setting.tail.distance)
        # The shift only scales the coordinates of the quotient, so an orbit has few tails, which may all be heavy.
        roots = A.array([factors.root(factor) for factor in self._quotient_factors])
        scalings = np.unique(A.powers(A.divide(roots, roots[0]), A.order - 1).T, axis=0)
        tensor = A.zeros(self.setting.k, *self.tail.shape)
        for place in self.quotient:
            tensor[place, place] = self.tail[place]
        components = A.zeros(len(scalings), self.setting.k)
        components[:, self.quotient] = scalings
        return reduce(np.minimum, map(scorer(A, tensor, tests).weigh, components))

    def candidate(self, components: np.ndarray, columns: np.ndarray) -> Candidate:
        A = self.A
        setting = self.setting
        matrix = np.hstack([self.module.generator_matrix(components), self.tail, columns.T])
        if setting.is_plain:
            return Candidate(matrix, A.identity(setting.k), A.matmul(self.module.generators, matrix))
        messages, matrix = cut(A, matrix, setting.shortened, setting.punctured)
        return Candidate(matrix, messages, matrix)

    def random_columns(self, random: Random) -> np.ndarray:
        return uniform_symbols(random, self.A.order, (self.setting.added, self.setting.k))

    def random_candidate(self, random: Random) -> Candidate:
        return self.candidate(self.module.random_code(self.setting.ell, random), self.random_columns(random))


def cut(A: Arithmetic, matrix: np.ndarray, shortened: int, punctured: int) -> tuple[np.ndarray, np.ndarray]:
    """Shorten a code at its first positions and puncture the next. Return the messages that stay, and their words."""
    messages = A.identity(len(matrix))
    if shortened:
        messages = A.right_kernel(matrix[:, :shortened].T)[: len(matrix) - shortened]
    return messages, A.matmul(messages, matrix)[:, shortened + punctured :]


class Attempt:
    """It ends with its budget, or at ``deadline`` on the monotonic clock."""

    def __init__(self, A: Arithmetic, visit: Visit, random: Random, deadline: float) -> None:
        self._A = A
        self._visit = visit
        self._setting = setting = visit.plan.setting
        self._random = random
        self._deadline = deadline
        self._assembly = assembly = Assembly(A, visit.plan)
        penalty = _FOR_COLUMNS if setting.added else _BY_ORBITS
        components = assembly.module.random_code(setting.ell, random)
        self._walk = Walk(assembly.module.arena, components, assembly.tail_weights(), penalty, random)
        self._other_seconds = costs.SET_UP_SECONDS
        self._shortfall = math.inf
        self._refutations = 0
        self._aim_at(visit.goal)

    def report(self, has_succeeded: bool) -> Report:
        shortfall = 0.0
        if not has_succeeded:
            shortfall = max(float(self._shortfall), 1.0)
            if self._walk.arena.fixed:  # the tests are not all the orbits
                shortfall += self._refutations + unseen_orbits(self._A.order, self._setting, self._visit.goal)
        return Report(self._walk.tried, self._walk.seconds + self._other_seconds, shortfall)

    def candidates(self) -> Iterator[Candidate]:
        """Yield codes that meet the goal on the tests and have the full dimension. Refute each, or stop."""
        walk = self._walk
        can_move = self._setting.ell > 1 and walk.free > 0
        one_round = walk.free if self._setting.ell > 2 else 1
        held = self._climb()
        moves_left = one_round
        while True:
            is_over = time.monotonic() >= self._deadline or not can_move
            if held is not None and (moves_left <= 0 or is_over):
                self._aim_at(self._visit.goal)
                kernel = Solver(self._A, held.matrix).kernel
                if len(kernel):
                    self._learn(self._A.matmul(kernel[:1], held.messages)[0])
                else:
                    yield held
                held = None
            if is_over or (moves_left <= 0 and walk.seconds + self._other_seconds >= self._visit.seconds):
                return
            moves_left -= 1
            better = self._climb() if walk.move() else None
            if better is not None:
                held = better
                moves_left = _ROUNDS_OF_A_CLIMB * one_round

    def refute(self, candidate: Candidate, word: np.ndarray) -> None:
        """Take note of a light word that the tests had missed."""
        coefficients = Solver(self._A, candidate.matrix).messages(word[None])
        self._learn(self._A.matmul(coefficients, candidate.messages)[0])

    def _learn(self, message: np.ndarray) -> None:
        has_tail = message[self._assembly.quotient].any()
        self._walk.learn(message, self._setting.tail.distance if has_tail else 0)
        self._note(self._walk.cost)
        self._refutations += 1
        self._other_seconds += costs.REFUTATION_SECONDS

    def _aim_at(self, goal: int) -> None:
        self._goal = goal
        self._walk.aim_at(goal - max(self._setting.added - _COLUMNS_FOR_A_UNIT, 0))

    def _climb(self) -> Candidate | None:
        """If the present code meets the goal, return it, and raise the goal past it."""
        walk = self._walk
        columns = None
        while True:
            if not walk.cost and walk.distance >= self._goal:
                columns = self._assembly.random_columns(self._random)
                self._aim_at(walk.distance + 1)
                continue
            lifting = None
            if self._setting.added:
                lifting = self._lifting_columns()
            else:
                self._note(walk.cost)
            if lifting is None:
                return None if columns is None else self._assembly.candidate(walk.components, columns)
            columns = lifting
            self._aim_at(self._goal + 1)

    def _note(self, light_tests: float) -> None:
        if self._goal == self._visit.goal:
            # With repeated roots, the tests hold most orbits several times, but not those that are hardest to mend.
            copies = math.sqrt(self._assembly.module.factors.multiplicity)
            self._shortfall = min(self._shortfall, light_tests / copies)

    def _lifting_columns(self) -> np.ndarray | None:
        """Return added columns that lift every light test to the goal, if the tests are few and the search succeeds."""
        A = self._A
        walk = self._walk
        setting = self._setting
        light = np.flatnonzero(walk.totals < self._goal)
        lacks = np.minimum(self._goal - walk.totals[light], setting.added + 1)
        orbit_sizes = np.full(len(light), float(self._assembly.module.factors.root_count))
        repetitions = walk.arena.tests.repetitions
        repeating = np.searchsorted(light, len(repetitions))
        orbit_sizes[:repeating] /= repetitions[light[:repeating]]
        by_lack = np.array([difficulty(A.order, setting.added, lack) for lack in range(setting.added + 2)])
        difficulties = np.sort(by_lack[lacks] * orbit_sizes)
        mended = np.searchsorted(np.cumsum(difficulties), reach_of_columns(A.order, setting), "right")
        self._note(len(light) - int(mended))
        if difficulties.sum() > _HOPE * reach_of_columns(A.order, setting):
            return None

        circulants = self._assembly.module.generator_matrix(walk.components)
        solver = Solver(A, circulants)
        if len(solver.kernel):
            return None
        shift = solver.messages(shifted(A, circulants, setting.ell, setting.constant))
        messages = walk.arena.tests.select(A, light)
        for _ in range((setting.m - 1).bit_length()):
            messages = np.vstack([messages, A.matmul(messages, shift)])
            shift = A.matmul(shift, shift)
        messages = messages[: len(light) * setting.m]
        weights = np.count_nonzero(A.matmul(messages, np.hstack([circulants, self._assembly.tail])), axis=1)
        search = search_for_columns(A, messages, weights, self._goal, setting.added, self._random)
        self._other_seconds += search.seconds
        return None if search.cost else search.components
