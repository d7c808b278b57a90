"""One run on a plan: a tabu search for the goal, and the codes that it leads to.

While the search meets its goal quickly the goal is raised, and only the last code is handed out to be proved.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.candidates import Penalty
from ...kernel.noise import Random, uniform_symbols
from ..encoding.systematic import shifted
from . import costs
from .columns import lifting_difficulty, search_for_columns, tails
from .difficulty import reach_of_columns, unseen_orbits
from .factors import Factors, factors_of
from .module import Module, Solver
from .scheduler import Report, Run
from .scoring import scorer
from .settings import Plan
from .tabu import TabuSearch

_BY_ORBITS = Penalty(slack=3, steepness=1)  # if 4 divides all weights, an orbit is 4 short or not at all


class Candidate(NamedTuple):
    """A code with no low orbit among the representatives. Row ``i`` of ``matrix`` encodes row ``i`` of ``messages``."""

    matrix: np.ndarray
    messages: np.ndarray
    rows: np.ndarray  # that define it: the generators of a quasi-twisted code, or else the matrix


@lru_cache(maxsize=16)
def _module(factors: Factors, times: tuple[int, ...], most_orbits: int) -> Module:
    return Module(factors, times, most_orbits)


class Construction:
    """Builds the codes of a plan from their components and their added columns."""

    def __init__(self, gf: Arithmetic, plan: Plan) -> None:
        self.gf = gf
        self.setting = setting = plan.setting
        most_orbits = costs.most_orbits(gf.order, setting.m, setting.ell)
        self.module = _module(factors_of(gf, setting.m, setting.constant), plan.shape.times, most_orbits)
        self.quotient = self.module.quotient_coordinates(plan.shape.quotient)
        self.tail = gf.zeros(setting.k, setting.tail.length)
        if self.quotient:
            self.tail[self.quotient] = tails(gf)[setting.tail]
        self._quotient_factors = [factor for factor, count in enumerate(plan.shape.quotient) for _ in range(count)]

    def tail_weights(self) -> np.ndarray | int:
        """Return for each representative a weight that the tail gives to every word of its orbit."""
        gf = self.gf
        factors = self.module.factors
        representatives = self.module.space.representatives
        if not self.quotient:
            return 0
        is_diagonal = factors.multiplicity == 1 and len(self._quotient_factors) == len(self.quotient)
        if len(self.quotient) == 1 or not is_diagonal:
            return representatives.are_nonzero_at(self.quotient) * np.int8(self.setting.tail.distance)
        # The shift only scales the coordinates of the quotient, so an orbit has few tails to compare.
        roots = gf.array([factors.root(factor) for factor in self._quotient_factors])
        scalings = np.unique(gf.powers(gf.divide(roots, roots[0]), gf.order - 1).T, axis=0)
        tensor = gf.zeros(self.setting.k, *self.tail.shape)
        for place in self.quotient:
            tensor[place, place] = self.tail[place]
        components = gf.zeros(len(scalings), self.setting.k)
        components[:, self.quotient] = scalings
        return reduce(np.minimum, map(scorer(gf, tensor, representatives).weights_under, components))

    def candidate(self, components: np.ndarray, columns: np.ndarray) -> Candidate:
        gf = self.gf
        setting = self.setting
        matrix = np.hstack([self.module.generator_matrix(components), self.tail, columns.T])
        if setting.is_plain:
            return Candidate(matrix, gf.identity(setting.k), gf.matmul(self.module.generators, matrix))
        messages, matrix = cut(gf, matrix, setting.shortened, setting.punctured)
        return Candidate(matrix, messages, matrix)

    def random_columns(self, random: Random) -> np.ndarray:
        return uniform_symbols(random, self.gf.order, (self.setting.added, self.setting.k))

    def random_candidate(self, random: Random) -> Candidate:
        return self.candidate(self.module.random_code(self.setting.ell, random), self.random_columns(random))


def cut(gf: Arithmetic, matrix: np.ndarray, shortened: int, punctured: int) -> tuple[np.ndarray, np.ndarray]:
    """Shorten a code at its first positions and puncture the next. Return the messages that stay, and their words."""
    messages = gf.identity(len(matrix))
    if shortened:
        messages = gf.right_kernel(matrix[:, :shortened].T)[: len(matrix) - shortened]
    return messages, gf.matmul(messages, matrix)[:, shortened + punctured :]


class Runner:
    """Does one run. It ends with its budget, or at ``deadline`` on the monotonic clock."""

    def __init__(self, gf: Arithmetic, run: Run, random: Random, deadline: float) -> None:
        self._gf = gf
        self._run = run
        self._setting = setting = run.plan.setting
        self._random = random
        self._deadline = deadline
        self._construction = construction = Construction(gf, run.plan)
        components = construction.module.random_code(setting.ell, random)
        self._search = TabuSearch(
            construction.module.space, components, construction.tail_weights(), _BY_ORBITS, random
        )
        self._other_seconds = costs.SET_UP_SECONDS
        self._low_orbits = math.inf
        self._refutations = 0
        self._aim_at(run.goal)

    def report(self, has_succeeded: bool) -> Report:
        low_orbits = 0.0
        if not has_succeeded:
            low_orbits = max(float(self._low_orbits), 1.0)
            if self._search.space.fixed:  # not every orbit has a representative
                low_orbits += self._refutations + unseen_orbits(self._gf.order, self._setting, self._run.goal)
        return Report(self._search.tried, self._search.seconds + self._other_seconds, low_orbits)

    def candidates(self) -> Iterator[Candidate]:
        """Yield codes of full dimension that meet the goal on the representatives. Refute each, or stop."""
        tabu = self._search
        can_move = self._setting.ell > 1 and tabu.free > 0
        one_round = tabu.free if self._setting.ell > 2 else 1
        held = self._climb()
        moves_left = one_round
        while True:
            is_over = time.monotonic() >= self._deadline or not can_move
            if held is not None and (moves_left <= 0 or is_over):
                self._aim_at(self._run.goal)
                kernel = Solver(self._gf, held.matrix).kernel
                if len(kernel):
                    self._learn(self._gf.matmul(kernel[:1], held.messages)[0])
                else:
                    yield held
                held = None
            if is_over or (moves_left <= 0 and tabu.seconds + self._other_seconds >= self._run.seconds):
                return
            moves_left -= 1
            better = self._climb() if tabu.move() else None
            if better is not None:
                held = better
                moves_left = one_round

    def refute(self, candidate: Candidate, word: np.ndarray) -> None:
        """Add a codeword below the goal, which the proof has found, to the representatives."""
        coefficients = Solver(self._gf, candidate.matrix).messages(word[None])
        self._learn(self._gf.matmul(coefficients, candidate.messages)[0])

    def _learn(self, message: np.ndarray) -> None:
        has_tail = message[self._construction.quotient].any()
        self._search.learn(message, self._setting.tail.distance if has_tail else 0)
        self._note(self._search.cost)
        self._refutations += 1
        self._other_seconds += costs.REFUTATION_SECONDS

    def _aim_at(self, goal: int) -> None:
        self._goal = goal
        self._search.aim_at(goal)

    def _climb(self) -> Candidate | None:
        """If the present code meets the goal, return it, and raise the goal past it."""
        tabu = self._search
        columns = None
        while True:
            if not tabu.cost and tabu.distance >= self._goal:
                columns = self._construction.random_columns(self._random)
                self._aim_at(tabu.distance + 1)
                continue
            lifting = None
            if self._setting.added:
                lifting = self._lifting_columns()
            else:
                self._note(tabu.cost)
            if lifting is None:
                return None if columns is None else self._construction.candidate(tabu.components, columns)
            columns = lifting
            self._aim_at(self._goal + 1)

    def _note(self, low_orbits: float) -> None:
        if self._goal == self._run.goal:
            # With repeated roots, most orbits have several representatives, though the hardest ones do not. Without
            # this or the unseen orbits, [29, 10, 15] over GF(7) takes minutes instead of seconds.
            copies = math.sqrt(self._construction.module.factors.multiplicity)
            self._low_orbits = min(self._low_orbits, low_orbits / copies)

    def _lifting_columns(self) -> np.ndarray | None:
        """Return added columns that lift every low orbit to the goal, if those are few and a search finds them."""
        gf = self._gf
        tabu = self._search
        setting = self._setting
        low = np.flatnonzero(tabu.totals < self._goal)
        deficits = np.minimum(self._goal - tabu.totals[low], setting.added + 1)
        orbit_sizes = np.full(len(low), float(self._construction.module.factors.root_count))
        repetitions = tabu.space.representatives.repetitions
        repeating = np.searchsorted(low, len(repetitions))
        orbit_sizes[:repeating] /= repetitions[low[:repeating]]
        by_deficit = np.array(
            [lifting_difficulty(gf.order, setting.added, deficit) for deficit in range(setting.added + 2)]
        )
        difficulties = np.sort(by_deficit[deficits] * orbit_sizes)
        mended = np.searchsorted(np.cumsum(difficulties), reach_of_columns(gf.order, setting), "right")
        self._note(len(low) - int(mended))
        if difficulties.sum() > reach_of_columns(gf.order, setting):
            return None

        circulants = self._construction.module.generator_matrix(tabu.components)
        solver = Solver(gf, circulants)
        if len(solver.kernel):
            return None
        shift = solver.messages(shifted(gf, circulants, setting.ell, setting.constant))
        messages = tabu.space.representatives.select(gf, low)
        for _ in range((setting.m - 1).bit_length()):
            messages = np.vstack([messages, gf.matmul(messages, shift)])
            shift = gf.matmul(shift, shift)
        messages = messages[: len(low) * setting.m]
        weights = np.count_nonzero(gf.matmul(messages, np.hstack([circulants, self._construction.tail])), axis=1)
        search = search_for_columns(gf, messages, weights, self._goal, setting.added, self._random)
        self._other_seconds += search.seconds
        return None if search.cost else search.components
