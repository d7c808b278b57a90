"""What a method of the distance search offers, and the methods that take a few lines. Costs are as in ``costs.py``."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...support.checks import LARGEST_MATRIX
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
from .distribution import count_words, macwilliams
from .enumeration import MOST_WORDS, Enumeration
from .problem import Problem
from .scanner import CODE_STAGE, DUAL_STAGE, Scanner
from .subsets import word_within

_PATIENCE = 16  # not tuned
_QUICK_MATRIX = LARGEST_MATRIX // 8  # entries that may be set up under a time limit
_GRACE_SECONDS = 1  # by which setting up may overrun that limit


class Step(NamedTuple):
    """``take`` moves a bound, at this ``cost``. The later steps that end the search would cost ``rest``."""

    cost: float
    take: Callable[[], None]
    rest: float = 0
    depends_on_upper: bool = False  # whether a better upper bound would shorten the rest

    @property
    def price(self) -> float:
        """A step that is far cheaper than any whole proof goes first, since it may find a word that shortens them."""
        return min(self.cost + self.rest, _PATIENCE * self.cost)


# A method returns its next step, or None if it does not apply.
Method = Callable[[Scanner], Step | None]
# Yields lower bounds from theorems. It is given a function to call often, which raises when time is up.
AlgebraicBounds = Callable[[Callable[[int], None]], Iterator[int]]


def prime_size(problem: Problem) -> tuple[int, int]:
    """Return the size of a generator matrix over the prime field."""
    return problem.dimension * problem.gf.degree, problem.length * problem.gf.degree


def can_build_a_basis(scanner: Scanner) -> bool:
    """Tell whether there is room and time for a generator matrix."""
    entries = math.prod(prime_size(scanner.problem))
    seconds = scanner.effort.seconds
    if seconds is None:
        return entries <= LARGEST_MATRIX
    return entries <= _QUICK_MATRIX and information_set_seconds(scanner.problem) <= seconds + _GRACE_SECONDS


def setup_cost(problem: Problem) -> float:
    """Return the cost of the first information sets."""
    return SYMBOLS_FOR_A_SETUP / problem.length


def by_listing(scanner: Scanner) -> Step | None:
    """Compute the weight of one word from each orbit."""
    problem = scanner.problem
    words = enumeration_cost(problem)
    cost = lists_cost(problem, words)
    if words > MOST_WORDS or (cost > setup_cost(problem) and not can_build_a_basis(scanner)):
        return None

    def take() -> None:
        lists = Enumeration.of(problem)
        scanner.expect(lists.size)
        scanner.search(CODE_STAGE, lists, lists.units())
        scanner.prove(scanner.bounds.weight)

    return Step(cost, take)


def by_counting_the_dual(scanner: Scanner) -> Step | None:
    """Find the weight distribution of the dual, and apply MacWilliams' identity. That gives no word."""
    problem = scanner.problem
    words = counting_cost(enumeration_cost(problem.dual()))
    if scanner.bounds.is_exact or words > MOST_WORDS or problem.dual().dimension * problem.length > _QUICK_MATRIX:
        return None

    def take() -> None:
        dual_counts = count_words(problem.dual(), scanner, DUAL_STAGE)
        counts = macwilliams(dual_counts, problem.gf.order**problem.block_size)
        scanner.bounds.settle(next(weight for weight, count in enumerate(counts) if weight and count))
        scanner.report()

    return Step(lists_cost(problem, words), take)


def by_algebra(algebraic: AlgebraicBounds | None, scanner: Scanner) -> Step | None:
    """Take the bounds from theorems, once. They come before any large matrix, and at once under a time limit."""
    problem = scanner.problem
    bounds = scanner.bounds
    if algebraic is None or bounds.is_exact or bounds.work["algebraic bounds"]:
        return None

    def take() -> None:
        for bound in algebraic(lambda work: scanner.report()):
            scanner.prove(bound)
        bounds.work["algebraic bounds"] = 1

    is_urgent = scanner.effort.seconds or math.prod(prime_size(problem)) > ENTRIES_FOR_THE_BOUNDS
    return Step(setup_cost(problem) if is_urgent else _PATIENCE * SYMBOLS_FOR_THE_BOUNDS / problem.length, take)


def by_supports(scanner: Scanner) -> Step | None:
    """Test each set of ``w`` blocks for dependent parity checks. Over a large field that costs less than any list."""
    problem = scanner.problem
    if scanner.matrix is None:
        return None
    weight = min(scanner.bounds.weight - 1, problem.positions)  # to find no word within this would end the search
    if subsets_cost(problem, weight) > _PATIENCE * subsets_cost(problem, scanner.enough):
        weight = scanner.enough

    def take() -> None:
        scanner.expect(math.comb(problem.positions, weight))
        word = word_within(problem, problem.parity_checks(), weight, scanner.report)
        if word is not None:
            scanner.offer(word)
        scanner.prove(weight + 1 if word is None else 1)

    return Step(subsets_cost(problem, weight), take)
