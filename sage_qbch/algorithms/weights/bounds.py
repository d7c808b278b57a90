"""What is proved of a minimum distance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ...arrays.symbols import block_weight
from ...support.integers import round_up
from .problem import Problem


class Bounds:
    """``lower <= d <= upper`` for a non-zero code, with the codeword of least weight that has been seen.

    Only :meth:`prove`, :meth:`settle` and :meth:`offer` move the bounds, and each takes a fact, never a wish. The
    other attributes let a later search go on where an earlier one stopped.
    """

    def __init__(self, problem: Problem, lower: int = 1, words: Iterable[np.ndarray] = ()) -> None:
        self._positions = problem.positions
        self._lower = int(lower)
        self.is_exact = False  # whether the lower bound is known to be the distance, even without a word
        self.word = problem.gf.zeros(problem.length)
        self.weight = self._positions + 1  # of that word, once there is one
        self.divisor = 1  # of every weight
        self.stages: dict[int, tuple[int, ...]] = {}  # as in scanner.py
        self.work: Counter[str] = Counter()  # that each method has done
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
        if not 0 < weight < self.weight:
            return False
        self.word = word
        self.weight = weight
        return True
