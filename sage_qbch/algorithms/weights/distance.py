"""The search for a minimum distance: one loop, which always takes the cheapest step that any method offers.

To add a method, write a :data:`Method` and name it in ``_methods``. The search ends when the scanner raises ``Stop``:
the bounds have met, a word is at or below the caller's threshold, or time is up.
"""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial
from typing import Protocol

import numpy as np

from ...support.checks import check_dense
from ...support.progress import progress_bar
from ..costs import WORDS_A_SECOND
from .bounds import Bounds
from .brouwer_zimmermann import Levels
from .clusters import Clusters
from .join import Joins
from .methods import AlgebraicBounds, Method, by_algebra, by_counting_the_dual, by_listing, by_supports, prime_size
from .problem import Effort, Problem
from .random_sets import by_periods, search_random_sets
from .scanner import Scanner, Stop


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
    """Improves the bounds on the distance of a non-zero code."""

    def __init__(self, problem: Problem, bounds: Bounds, algebraic: AlgebraicBounds | None = None) -> None:
        self.problem = problem
        self.bounds = bounds
        self._algebraic = algebraic

    @property
    def lower(self) -> int:
        return self.bounds.lower

    @property
    def upper(self) -> int:
        return self.bounds.upper

    @property
    def word(self) -> np.ndarray:
        return self.bounds.word

    def _methods(self) -> list[Method]:
        """Of two equally cheap steps, that of the earlier method is taken."""
        algebra = partial(by_algebra, self._algebraic)
        return [by_listing, by_counting_the_dual, algebra, by_periods, by_supports, *methods_by_levels()]

    def run(self, effort: Effort, need_word: bool = False, give_up_at: int = 0) -> None:
        """Search until time is up or the distance is known, and with ``need_word`` until a word has that weight.

        A word of weight at most ``give_up_at`` ends the run too, for a caller who wants only larger distances.
        """
        take_steps(Scanner(self.problem, self.bounds, effort, need_word, give_up_at), self._methods())


def methods_by_levels() -> list[Method]:
    """Return the methods that see every word up to some weight, for one weight after another."""
    return [Levels().next_step, Clusters().next_step, Joins().next_step]


def take_steps(scanner: Scanner, methods: list[Method]) -> None:
    if scanner.is_done():
        return
    with progress_bar(scanner.effort.progress, unit=" words") as scanner.bar, suppress(Stop):
        scanner.prove(1)
        spent = 0.0
        while steps := [step for method in methods if (step := method(scanner))]:
            step = min(steps, key=lambda step: step.price)
            may_shorten = step.depends_on_upper and not scanner.bounds.wanted.every
            if may_shorten and search_random_sets(scanner, spent + step.cost, step.cost + step.rest):
                continue
            step.take()
            spent += step.cost if step.depends_on_upper else 0
        if scanner.effort.seconds is None:  # only a matrix that is too large leaves no method
            field = scanner.problem.gf.symbols.field
            check_dense(field, *prime_size(scanner.problem), "Ask for the distance bounds with a time limit instead")
            raise AssertionError("no method is left, though the search has not ended")
        while search_random_sets(scanner, spent + WORDS_A_SECOND * scanner.effort.seconds, math.inf):
            pass
