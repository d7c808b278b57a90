"""What is proved of a minimum distance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ...arrays.symbols import block_weight
from ...support.integers import round_up
from ..symmetry import Isometry
from .problem import Problem, Wanted, are_outside


class Bounds:
    """``lower <= d <= upper`` for a non-zero code, with the codeword of least weight that has been seen.

    Only :meth:`prove`, :meth:`settle` and :meth:`offer` move the bounds, and each takes a fact, never a wish. The
    other attributes let a later search go on where an earlier one stopped. If the problem excludes a subcode, ``d``
    is the least weight outside it.
    """

    def __init__(self, problem: Problem, lower: int = 1, words: Iterable[np.ndarray] = ()) -> None:
        self._problem = problem
        self._positions = problem.positions
        self._lower = int(lower)
        self.is_exact = False  # whether the lower bound is known to be the distance, even without a word
        self.word = problem.gf.zeros(problem.length)
        self.weight = self._positions + 1  # of that word, once there is one
        self.divisor = 1  # of every weight
        self.stages: dict[int, tuple[int, ...]] = {}  # as in scanner.py
        self.work: Counter[str] = Counter()  # that each method has done
        self.symmetries: list[Isometry] = []  # beside the shift; a method has seen words only up to these
        for word in words:
            self.offer(word)

    @property
    def lower(self) -> int:
        return self._lower

    @property
    def upper(self) -> int:
        return self._lower if self.is_exact else min(self.weight, self._positions)

    @property
    def has_word(self) -> bool:
        return self.weight <= self._positions

    def __str__(self) -> str:
        return f"{self.lower} <= distance <= {self.upper}"

    @property
    def wanted(self) -> Wanted:
        return Wanted(self.weight - 1, self._problem.functionals)

    @property
    def last_weight(self) -> int:
        """The largest weight that a wanted word can have. To have seen all up to it ends the search."""
        return (self.weight - 1) // self.divisor * self.divisor

    @property
    def least_part(self) -> int:
        """A bound on the codewords into which a wanted word may fall apart, or 0 if such words are not wanted."""
        return 0

    def prove(self, bound: int) -> None:
        """Take the fact that the distance is at least ``bound``, or else is the weight of an offered word."""
        self._lower = min(max(self._lower, round_up(int(bound), self.divisor)), self.weight)

    def settle(self, distance: int) -> None:
        """Take the distance itself, from a proof that gives no word."""
        self._lower = distance
        self.is_exact = True

    def offer(self, word: np.ndarray) -> bool:
        """Keep a codeword if it lowers the upper bound, and tell whether it did."""
        weight = block_weight(word, self._positions)
        if not 0 < weight < self.weight or not are_outside(self._problem.gf, word[None], self._problem.functionals)[0]:
            return False
        self.word = word
        self.weight = weight
        return True
