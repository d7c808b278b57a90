"""Weight distributions: the smaller of a code and its dual is listed, and MacWilliams' identity gives the other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...support.progress import progress_bar
from ..costs import enumeration_cost
from .bounds import Bounds
from .enumeration import MOST_WORDS, Enumeration
from .problem import Effort, Problem
from .scanner import CODE_STAGE, Scanner


def smaller_side(problem: Problem) -> Problem:
    return min(problem, problem.dual(), key=lambda side: side.dimension)


def weight_distribution(problem: Problem, effort: Effort) -> list[int]:
    """Return the number of words of each weight."""
    smaller = smaller_side(problem)
    if enumeration_cost(smaller) > MOST_WORDS:
        raise ValueError(
            f"the code and its dual both have at least {problem.gf.order}^{smaller.dimension} words, "
            "which is too many to count. For the lowest weights, give up_to"
        )
    scanner = Scanner(problem, Bounds(problem), effort)
    with progress_bar(effort.progress, desc="weights", unit=" words") as scanner.bar:
        return distribution_of(problem, scanner, CODE_STAGE)


def distribution_of(problem: Problem, scanner: Scanner, stage: int) -> list[int]:
    smaller = smaller_side(problem)
    counts = count_words(smaller, scanner, stage)
    return counts if smaller is problem else list(macwilliams(counts, problem.gf.order**problem.block_size))


def count_words(problem: Problem, scanner: Scanner, stage: int) -> list[int]:
    """Return the weight distribution of a code by listing it."""
    lists = Enumeration.of(problem)
    scanner.expect(lists.size)
    counts = scanner.count(stage, lists, lists.units(), lists.multiplicity)
    return [1, *counts[1:]]  # the zero word is not listed


def macwilliams(dual_distribution: Sequence[int], alphabet: int) -> Iterator[int]:
    """Yield the weight distribution from that of the dual, by the recurrence of the Krawtchouk polynomials."""
    n = len(dual_distribution) - 1
    dual_size = sum(dual_distribution)
    weights = [w for w, count in enumerate(dual_distribution) if count]
    # For each of those weights w: the number of its words, times K_j(w) and times K_(j - 1)(w).
    current = [dual_distribution[w] for w in weights]
    previous = [0] * len(weights)
    for j in range(n + 1):
        yield sum(current) // dual_size
        a = (alphabet - 1) * (n - j) + j
        b = (alphabet - 1) * (n - j + 1)
        following = [
            ((a - alphabet * w) * term - b * earlier) // (j + 1) for w, term, earlier in zip(weights, current, previous)
        ]
        previous = current
        current = following
