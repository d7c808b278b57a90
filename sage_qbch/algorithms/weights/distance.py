"""The search for a minimum distance, which turns at each step to the cheapest way of moving a bound.

A small code is listed, and of a code with a small dual the dual is counted. Otherwise the search goes through the
levels of Brouwer and Zimmermann. Before each level it asks whether something else has become cheaper: the algebraic
bounds, eliminations on sets of blocks, a listing after all, or random information sets. Costs are in words compared.

Every method ends the search in the same way: the scanner raises ``Stop`` when the bounds meet or time is up.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Protocol

import numpy as np

from ...algebra.standard_fields import private_randomness
from ...support.checks import LARGEST_MATRIX, check_dense
from ...support.integers import round_up
from ...support.progress import progress_bar
from ..costs import (
    ENTRIES_FOR_THE_BOUNDS,
    SYMBOLS_FOR_A_SETUP,
    SYMBOLS_FOR_THE_BOUNDS,
    counting_cost,
    enumeration_cost,
    information_set_seconds,
    lists_cost,
    subsets_cost,
)
from .brouwer_zimmermann import Advance, BrouwerZimmermann, weight_divisor
from .distribution import count_words, macwilliams
from .enumeration import MOST_WORDS, Enumeration
from .information_set import smaller_matrix
from .problem import Effort, Problem
from .random_sets import RandomSets, random_budget
from .scanner import CODE_STAGE, DUAL_STAGE, Scanner, Stop, level_stage
from .subsets import word_within

_PATIENCE = 16  # a step this much cheaper than one that ends the search is tried first, since it may shorten the plan
_QUICK_MATRIX = LARGEST_MATRIX // 8  # entries that may be set up under a time limit
_GRACE_SECONDS = 1  # by which setting up may overrun that limit


class Search(Protocol):
    """Proven bounds on a distance, which each run brings closer, and a word at the upper one."""

    @property
    def lower(self) -> int: ...

    @property
    def upper(self) -> int: ...

    @property
    def word(self) -> np.ndarray: ...

    def run(self, effort: Effort, need_word: bool = False) -> None: ...


class DistanceSearch:
    """Proven bounds on the distance of a non-zero code, which each run brings closer, and a word at the upper one.

    ``bounds`` yields further lower bounds. It is given a function to call often, which ends it when time is up.
    """

    def __init__(
        self,
        problem: Problem,
        lower: int = 1,
        words: Iterable[np.ndarray] = (),
        bounds: Callable[[Callable[[int], None]], Iterator[int]] | None = None,
    ) -> None:
        self._problem = problem
        self._bounds = bounds
        self._scanner = Scanner(problem)
        self._scanner.enough = lower
        self._random_sets = RandomSets(problem, self._scanner)
        self._is_exact = False  # whether the lower bound is known to be the distance, even without a word
        self._divisor = 1  # of every weight
        for word in words:
            self._scanner.offer(word)

    @property
    def lower(self) -> int:
        return self._scanner.enough

    @property
    def upper(self) -> int:
        return self.lower if self._is_exact else min(self._scanner.weight, self._problem.positions)

    @property
    def word(self) -> np.ndarray:
        return self._scanner.word

    def take_proof(self, lower: int, upper: int) -> None:
        """Start from the bounds that another search has proved of the same code."""
        self._scanner.enough = max(self.lower, lower)
        if lower == upper:
            self._is_exact = True

    def give_up_at(self, weight: int) -> None:
        """Stop at any word this light. From now on, only a lower bound above ``weight`` means anything."""
        self._scanner.enough = max(self.lower, weight)

    def run(self, effort: Effort, need_word: bool = False) -> None:
        """Search until time is up or the distance is known, and with ``need_word`` until a word has that weight."""
        scanner = self._scanner
        scanner.start(effort)
        try:
            if scanner.weight <= self.lower or (self._is_exact and not need_word):
                return
            with private_randomness(), progress_bar(effort.progress, unit=" words") as bar, suppress(Stop):
                scanner.bar = bar
                self._search(effort.seconds, need_word)
        finally:
            scanner.effort = Effort()  # a code keeps its search, and must not keep an executor or a file with it

    def _prove(self, bound: int) -> None:
        """Take note that no word is lighter than ``bound``, unless the scanner has seen it."""
        bound = max(self.lower, round_up(bound, self._divisor))
        self._scanner.enough = min(bound, self._scanner.weight)
        self._scanner.bar.set_description_str(f"{self.lower} <= distance <= {self.upper}", refresh=False)
        self._scanner.check()

    def _review_bounds(self) -> None:
        """Show the bounds, and stop if they have met."""
        self._prove(1)

    def _search(self, seconds: float | None, need_word: bool) -> None:
        problem = self._problem
        self._review_bounds()
        setup = SYMBOLS_FOR_A_SETUP / problem.length
        if lists_cost(problem, self._cheaper_listing_cost()) <= setup:
            self._list_if_below(setup, need_word)

        # The size of a generator matrix over the prime field.
        rows = problem.dimension * problem.A.degree
        columns = problem.length * problem.A.degree
        if rows * columns > ENTRIES_FOR_THE_BOUNDS or seconds:
            self._try_bounds()
        if not self._can_set_up(rows * columns, seconds):
            check_entries = (problem.length - problem.dimension) * problem.length
            if check_entries <= _QUICK_MATRIX:
                self._list_if_below(self._dual_cost(), need_word)
            if seconds is not None:
                return
        check_dense(problem.A.symbols.field, rows, columns, "Ask for the distance bounds with a time limit instead")
        self._go_through_levels(seconds, need_word)

    def _can_set_up(self, entries: int, seconds: float | None) -> bool:
        """Tell whether there is room and time for an information set."""
        if seconds is None:
            return entries <= LARGEST_MATRIX
        return entries <= _QUICK_MATRIX and information_set_seconds(self._problem) <= seconds + _GRACE_SECONDS

    def _go_through_levels(self, seconds: float | None, need_word: bool) -> None:
        problem = self._problem
        matrix = smaller_matrix(problem)
        proof = BrouwerZimmermann(problem, matrix, self._scanner.check)
        if problem.block_size == 1:
            self._divisor = weight_divisor(problem.A, proof.sets[0].basis)

        levels = [0] * len(proof.sets)
        plan: list[Advance] = []
        planned_target = 0
        spent = 0.0
        while True:
            self._prove(proof.bound(levels))
            if not plan or self._target() != planned_target:
                planned_target = self._target()
                plan = proof.plan(levels, planned_target)
            step = plan[0]
            whole_plan = sum(advance.words for advance in plan)

            if min(step.words, self._cheaper_listing_cost()) * problem.length > SYMBOLS_FOR_THE_BOUNDS:
                self._try_bounds()
            worth_spending = min(whole_plan, _PATIENCE * step.words)
            if self._try_subsets(lists_cost(problem, min(worth_spending, self._cheaper_listing_cost()))):
                continue
            self._list_if_below(worth_spending, need_word)
            if self._try_random_sets(matrix, random_budget(spent + step.words, whole_plan, seconds)):
                continue

            information = proof.sets[step.set_number]
            level = levels[step.set_number] + 1
            self._scanner.expect(whole_plan if whole_plan < MOST_WORDS else None)
            self._scanner.search(level_stage(level, step.set_number), information, information.units(level))
            levels[step.set_number] = level
            spent += step.words
            del plan[0]

    def _target(self) -> int:
        """Return the least bound that ends the search, once it is rounded up to a multiple of the divisor."""
        if self._scanner.has_word:
            return self._scanner.weight - (self._divisor - 1)
        return self._scanner.weight

    def _try_bounds(self) -> None:
        """Take the algebraic bounds, unless that has been done."""
        if self._bounds and not self._is_exact:
            for bound in self._bounds(lambda work: self._scanner.check()):
                self._prove(bound)
        self._bounds = None

    def _try_subsets(self, most: float) -> bool:
        """Move one of the bounds by eliminations, which over a large field cost less than any list."""
        problem = self._problem
        scanner = self._scanner
        weight = min(scanner.weight - 1, problem.positions)  # to find no word within this would end the search
        if subsets_cost(problem, weight) > _PATIENCE * subsets_cost(problem, self.lower):
            weight = self.lower
        if subsets_cost(problem, weight) > most:
            return False
        scanner.expect(math.comb(problem.positions, weight))
        word = word_within(problem, problem.checks(), weight, scanner.check)
        if word is None:
            self._prove(weight + 1)
        else:
            scanner.offer(word)
            self._review_bounds()
        return True

    def _try_random_sets(self, matrix: np.ndarray, budget: float) -> bool:
        found_lighter = self._random_sets.search(matrix, budget)
        self._review_bounds()
        return found_lighter

    def _dual_cost(self) -> float:
        if self._is_exact:  # the dual has nothing more to tell
            return math.inf
        return counting_cost(enumeration_cost(self._problem.dual()))

    def _cheaper_listing_cost(self) -> float:
        return min(enumeration_cost(self._problem), self._dual_cost())

    def _list_if_below(self, cost: float, need_word: bool) -> None:
        """List the code or count its dual, if one of them costs no more than this. Only the first gives a word."""
        most = min(cost, MOST_WORDS)
        code_cost = enumeration_cost(self._problem)
        dual_cost = self._dual_cost()
        if code_cost <= most and (need_word or code_cost <= dual_cost):
            self._list_code()
        elif dual_cost <= most:
            self._count_dual(need_word)

    def _list_code(self) -> None:
        lists = Enumeration.of(self._problem)
        self._scanner.expect(lists.size)
        self._scanner.search(CODE_STAGE, lists, lists.units())
        self._prove(self._scanner.weight)

    def _count_dual(self, need_word: bool) -> None:
        problem = self._problem
        dual_counts = count_words(problem.dual(), self._scanner, DUAL_STAGE)
        counts = macwilliams(dual_counts, problem.A.order**problem.block_size)
        self._scanner.enough = next(weight for weight, count in enumerate(counts) if weight and count)
        self._is_exact = True
        if not need_word:
            raise Stop
        self._scanner.check()
