"""The Brouwer-Zimmermann bound, for blocks of any size and with the cyclic symmetry.

Once every word with at most ``w`` non-zero blocks in an information set has been seen, each unseen word has more than
``w`` in that set and in all its shifts. Adding these up over the sets bounds its weight from below.

M. Grassl, *Searching for linear codes with large minimum distance*, in Discovering Mathematics with Magma, 2006.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ..costs import ENDLESS, level_cost, sets_cost
from .enumeration import MOST_WORDS
from .information_set import InformationSet, information_set, smaller_matrix
from .methods import Step, can_build_a_basis, setup_cost
from .problem import Problem
from .scanner import Scanner, level_stage

_MOST_SETS = 16
_LEAST_NEW_SHARE = 1 / 8  # of the positions of a set, in classes that no earlier set meets; not tuned
_BEYOND_PLANNING = 2.0**80


class Advance(NamedTuple):
    """A step of a plan: to go through the next level of one information set."""

    set_number: int
    words: float


class BrouwerZimmermann:
    """Some information sets, as disjoint as they can be. A search holds the level that it has finished in each.

    The positions that the shift takes to each other are a *class*, and what counts is how often a set meets each class.
    """

    def __init__(
        self,
        problem: Problem,
        matrix: np.ndarray,
        report: Callable[[], None] = lambda: None,
        most_sets: int = _MOST_SETS,
    ) -> None:
        self._shifts = problem.shifts
        self._positions = problem.positions
        self.sets: list[InformationSet] = []
        # Entry d - 1 of number i is the most that d positions can meet the shifts of the sets up to number i.
        self._coverage: list[np.ndarray] = []

        classes = problem.positions // problem.shifts
        times_met = np.zeros(classes, dtype=np.int64)
        while len(self.sets) < most_sets and not times_met.all():
            report()
            candidate = information_set(problem, matrix, _least_met_first(times_met, problem.positions))
            its_classes = candidate.positions % classes
            if np.mean(times_met[its_classes] == 0) < _LEAST_NEW_SHARE:
                break
            times_met += np.bincount(its_classes, minlength=classes)
            most_met_first = np.sort(times_met)[::-1]
            self.sets.append(candidate)
            self._coverage.append(np.cumsum(most_met_first.repeat(problem.shifts)))

    def bound(self, levels: Sequence[int]) -> int:
        """Return a bound on the weight of the words that are still unseen."""
        is_exhausted = any(level >= len(information.positions) for level, information in zip(levels, self.sets))
        if is_exhausted:
            return self._positions + 1
        if max(levels) < 0:  # of a coset, not even the word that is zero on a set has been seen
            return 0
        meetings = self._shifts * np.cumsum(np.array(levels) + 1)
        return max(int(np.searchsorted(coverage, least)) + 1 for coverage, least in zip(self._coverage, meetings))

    def plan(self, levels: Sequence[int], target: int, monic: bool = True, overhead: float = 0) -> list[Advance]:
        """Return the cheapest steps that raise the bound to ``target``.

        If there are too many words, only the first steps are given. A coset has to list multiples: it is not ``monic``.
        Each step costs ``overhead`` beside its words.
        """
        best: list[Advance] = []
        fewest_words = math.inf
        for sets_used in range(len(self.sets), 0, -1):
            steps, arrives = self._plan_with(list(levels[:sets_used]), target, monic, overhead, fewest_words)
            words = sum(step.words + overhead for step in steps)
            if not best or (arrives and words < fewest_words):
                best = steps
                fewest_words = words
        return best

    def _plan_with(
        self, levels: list[int], target: int, monic: bool, overhead: float, most_words: float
    ) -> tuple[list[Advance], bool]:
        """Raise the lowest of these levels until the bound reaches ``target``, and tell whether it has."""
        if self.bound(levels) >= target:
            return [], True
        # The bound is reached once the levels of the first i sets rise by missing[i - 1] in all, for any one i.
        missing: list[float] = []
        for coverage, meetings in zip(self._coverage, accumulate(level + 1 for level in levels)):
            within_reach = target - 2 < len(coverage)
            most_met = int(coverage[target - 2]) if within_reach and target > 1 else 0
            missing.append(most_met // self._shifts + 1 - meetings if within_reach else math.inf)
        steps = []
        words = 0.0
        while words < min(most_words, _BEYOND_PLANNING):
            lowest = levels.index(min(levels))
            levels[lowest] += 1
            information = self.sets[lowest]
            steps.append(Advance(lowest, float(min(information.size(levels[lowest], monic), ENDLESS))))
            words += steps[-1].words + overhead
            missing[lowest:] = [count - 1 for count in missing[lowest:]]
            if min(missing) <= 0 or levels[lowest] >= len(information.positions):
                return steps, True
        return steps, False


class Levels:
    """The method of the distance search that goes through the levels. Its first step finds the information sets."""

    def __init__(self) -> None:
        self._levels: list[int] = []
        self._plan: list[Advance] = []
        self._target = 0

    def next_step(self, scanner: Scanner) -> Step | None:
        problem = scanner.problem
        if not self._levels:
            if not can_build_a_basis(problem, scanner.effort.seconds):
                return None
            cost = max(sets_cost(problem), setup_cost(problem))
            if problem.sparse_checks:  # then the matrix serves mostly the random sets, which get a small share
                return Step(cost * (1 if scanner.effort.seconds else 32), partial(self._set_up, scanner), math.inf)
            return Step(cost, partial(self._set_up, scanner))
        target = scanner.bounds.last_weight + 1
        if not self._plan or target != self._target:
            self._target = target
            self._plan = self._proof.plan(self._levels, target)
        words = self._plan[0].words
        if problem.sparse_checks:  # a level is of no use unless those after it pass what the clusters have proved
            to_pass = self._proof.plan(self._levels, scanner.bounds.lower + 1)
            words = max(words, sum(advance.words for advance in to_pass))
        cost = level_cost(problem, words)
        rest = max(level_cost(problem, self._planned_words()) - cost, 0)
        return Step(cost, partial(self._advance, scanner), rest, depends_on_upper=True)

    def _planned_words(self) -> float:
        return sum(advance.words for advance in self._plan)

    def _set_up(self, scanner: Scanner) -> None:
        problem = scanner.problem
        scanner.matrix = smaller_matrix(problem)
        self._proof = BrouwerZimmermann(problem, scanner.matrix, scanner.report)
        if problem.block_size == 1:
            scanner.bounds.divisor = weight_divisor(problem.gf, self._proof.sets[0].basis)
        self._levels = [0] * len(self._proof.sets)
        scanner.prove(self._proof.bound(self._levels))

    def _advance(self, scanner: Scanner) -> None:
        scanner.expect(self._planned_words() if self._planned_words() < MOST_WORDS else None)
        number = self._plan.pop(0).set_number
        information = self._proof.sets[number]
        level = self._levels[number] + 1
        scanner.search(level_stage(level, number), information, information.units(level))
        self._levels[number] = level
        scanner.prove(self._proof.bound(self._levels))


def _least_met_first(times_met: np.ndarray, positions: int) -> np.ndarray:
    """Order the positions so that the next set meets the classes as evenly as it can."""
    classes = len(times_met)
    # From the end, where a systematic generator matrix needs no elimination.
    backwards = np.arange(positions)[::-1]
    earlier_in_class = np.arange(positions) // classes
    priority = times_met[backwards % classes] + earlier_in_class
    return backwards[np.argsort(priority, kind="stable")]


def weight_divisor(gf: Arithmetic, basis: np.ndarray) -> int:
    """Return a number that divides every Hamming weight, from the products of the basis with itself."""
    weights = np.count_nonzero(basis, axis=1)
    if gf.order > 4 or (weights % gf.p).any():
        return 1
    conjugates = gf.power(basis, 2) if gf.order == 4 else basis
    is_self_orthogonal = not any_nonzero(gf.matmul(basis, conjugates.T), axis=None)
    if gf.order == 2:
        is_doubly_even = is_self_orthogonal and not (weights % 4).any()
        return 4 if is_doubly_even else 2
    return gf.p if is_self_orthogonal else 1
