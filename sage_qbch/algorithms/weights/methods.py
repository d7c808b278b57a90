"""What a method of the distance search offers, and the methods that take a few lines. Costs are as in ``costs.py``."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...support.checks import LARGEST_MATRIX
from ..costs import (
    ENTRIES_FOR_THE_BOUNDS,
    SYMBOLS_FOR_A_SETUP,
    SYMBOLS_FOR_THE_BOUNDS,
    WORDS_A_SECOND,
    counting_cost,
    enumeration_cost,
    information_set_seconds,
    lists_cost,
    orbits_cost,
    subsets_cost,
)
from .distribution import count_words, distribution_of, macwilliams, smaller_side
from .enumeration import MOST_WORDS, Enumeration
from .lists import combinations, line_count, one_of_each_line
from .problem import MOST_LINES, Problem, are_outside, too_many_words
from .scanner import CODE_STAGE, DUAL_STAGE, SUBCODE_STAGE, Scanner
from .subsets import subcodes_within

_PATIENCE = 16  # not tuned
_QUICK_MATRIX = LARGEST_MATRIX // 8  # entries that may be set up under a time limit
_SPARSE_HEAD_START = 4  # seconds; not tuned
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


def can_build_a_basis(problem: Problem, seconds: float | None) -> bool:
    """Tell whether there is room and time for a generator matrix."""
    entries = math.prod(prime_size(problem))
    if seconds is None:
        return entries <= LARGEST_MATRIX
    return entries <= _QUICK_MATRIX and information_set_seconds(problem) <= seconds + _GRACE_SECONDS


def setup_cost(problem: Problem) -> float:
    """Return the cost of the first information sets."""
    return SYMBOLS_FOR_A_SETUP / problem.length


def by_listing(scanner: Scanner) -> Step | None:
    """Compute the weight of one word from each orbit."""
    problem = scanner.problem
    words = enumeration_cost(problem)
    cost = lists_cost(problem, words) + orbits_cost(problem)
    if words > MOST_WORDS or (cost > setup_cost(problem) and not can_build_a_basis(problem, scanner.effort.seconds)):
        return None

    def take() -> None:
        lists = Enumeration.of(problem)
        scanner.expect(lists.size)
        scanner.search(CODE_STAGE, lists, lists.units())
        scanner.prove(scanner.bounds.weight)

    return Step(cost, take)


def by_counting_the_dual(scanner: Scanner) -> Step | None:
    """Find the weight distribution of the dual, and apply MacWilliams' identity. That gives no word.

    The distribution of an excluded subcode is taken from it.
    """
    problem = scanner.problem
    listed = [problem.dual(), *([smaller_side(problem.subcode())] if problem.excluded else [])]
    words = counting_cost(sum(map(enumeration_cost, listed)))
    if scanner.bounds.is_exact or words > MOST_WORDS or problem.redundancy * problem.length > _QUICK_MATRIX:
        return None

    def take() -> None:
        counts = macwilliams(count_words(problem.dual(), scanner, DUAL_STAGE), problem.gf.order**problem.block_size)
        excluded = distribution_of(problem.subcode(), scanner, SUBCODE_STAGE) if problem.excluded else [1]
        differences = (count - fewer for count, fewer in zip_longest(counts, excluded, fillvalue=0))
        scanner.bounds.settle(next(weight for weight, count in enumerate(differences) if count))
        scanner.report()

    return Step(lists_cost(problem, words) + orbits_cost(problem.dual()), take)


def early_cost(scanner: Scanner) -> float:
    """Return the cost of a step that comes before any large matrix, and at once under a time limit.

    Sparse checks have the first turn, since they often end the search sooner.
    """
    problem = scanner.problem
    if problem.sparse_checks:
        return WORDS_A_SECOND * min(_SPARSE_HEAD_START, (scanner.effort.seconds or math.inf) / 4)
    is_urgent = scanner.effort.seconds or math.prod(prime_size(problem)) > ENTRIES_FOR_THE_BOUNDS
    return setup_cost(problem) if is_urgent else _PATIENCE * SYMBOLS_FOR_THE_BOUNDS / problem.length


def by_algebra(algebraic: AlgebraicBounds | None, scanner: Scanner) -> Step | None:
    """Take the bounds from theorems, once. They hold outside a subcode too."""
    bounds = scanner.bounds
    if algebraic is None or bounds.is_exact or bounds.work["algebraic bounds"]:
        return None

    def take() -> None:
        for bound in algebraic(lambda work: scanner.report()):
            scanner.prove(bound)
        bounds.work["algebraic bounds"] = 1

    return Step(early_cost(scanner), take)


def by_supports(scanner: Scanner) -> Step | None:
    """Test each set of ``w`` blocks for dependent parity checks. Over a large field that costs less than any list."""
    problem = scanner.problem
    if scanner.matrix is None:
        return None
    weight = min(scanner.bounds.weight - 1, problem.positions)  # to find no word within this would end the search
    every = scanner.bounds.wanted.every
    if not every and subsets_cost(problem, weight) > _PATIENCE * subsets_cost(problem, scanner.enough):
        weight = scanner.enough

    def take() -> None:
        scanner.expect(math.comb(problem.positions, weight))
        for basis in subcodes_within(problem, weight, scanner.report):
            words = _lines_of(problem.gf, basis, weight) if every else basis
            for word in words[are_outside(problem.gf, words, problem.functionals)]:
                scanner.offer(word)
            if not every:
                return scanner.prove(1)
        return scanner.prove(weight + 1)

    return Step(subsets_cost(problem, weight), take)


def _lines_of(gf: Arithmetic, basis: np.ndarray, weight: int) -> np.ndarray:
    count = line_count(gf.order, len(basis))
    if count > MOST_LINES:
        raise too_many_words(weight)
    return combinations(gf, basis, one_of_each_line(gf.order, np.arange(count)))
