"""Sets of words, cut into units of work.

The weight of a difference is a distance. So a large set of words is written as the differences of a short *left* and a
short *right* list, and the kernel compares all their pairs. A list is packed in bit planes, 64 blocks to a *limb*.

Checkpoints count units, so the sizes here and the order of the units are part of their format.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...arrays.symbols import block_weight
from ...kernel.field import to_digits
from ...kernel.planes import LIMB_BITS, Planes
from ...kernel.weights import close_pairs, count_distances, pairs_within
from ..costs import unit_cost
from .problem import MOST_LINES, Found, Wanted, are_outside, too_many_words

_UNIT_LIMBS = 2**27  # that are compared: some milliseconds
_LIST_LIMBS = 2**18
_SHORTEST_LIST = 256
_LONGEST_LIST = 2**14
_PAIRS_AT_ONCE = 2**16
_DEVIATIONS = 3.8  # standard deviations by which the first limbs of a random word pass the limit, to rule it out


class Unit(NamedTuple):
    """The differences of some words of a left list and some of a right one."""

    name: Any  # of the two lists, in the terms of the class that made the unit
    left: range
    right: range

    @property
    def pairs(self) -> int:
        return len(self.left) * len(self.right)

    @property
    def cost(self) -> int:
        return unit_cost(len(self.left), len(self.right))


class Finds(NamedTuple):
    """Some low-weight words, and for each the number of the limit that it met."""

    owners: np.ndarray
    words: np.ndarray


class Lists(ABC):
    """Builds the lists of a unit, and computes the weights of their differences."""

    gf: Arithmetic
    planes: Planes
    block_size: int
    check_limbs: int  # the first limbs of a word, which vary freely

    @abstractmethod
    def left(self, name: Any, numbers: range) -> np.ndarray:
        """Return some words of a left list, packed."""

    @abstractmethod
    def right(self, name: Any, numbers: range) -> np.ndarray:
        """Return some words of a right list, packed."""

    def known_weight(self, name: Any) -> int:
        """Return the least weight that a difference of these lists has after its check limbs."""
        return 0

    @property
    def longest(self) -> int:
        """The most words in a list that is built at once."""
        limbs_a_word = self.planes.planes * self.planes.limbs
        return min(max(_LIST_LIMBS // limbs_a_word, _SHORTEST_LIST), _LONGEST_LIST)

    @property
    def longest_right(self) -> int:
        return 4 * self.longest

    def cut(self, name: Any, left_size: int, right_size: int) -> Iterator[Unit]:
        """Cover the pairs of two lists."""
        width = min(right_size, self.longest_right)
        limbs_a_left_word = width * self.planes.planes * self.check_limbs
        height = min(max(_UNIT_LIMBS // limbs_a_left_word, 1), self.longest)
        for right in _runs(right_size, width):
            for left in _runs(left_size, height):
                yield Unit(name, left, right)

    def _filter_limbs(self, limit: int) -> int:
        """Return how many limbs show of nearly every random word that its weight is above ``limit``."""
        non_zero_share = 1 - 1 / min(self.gf.order**self.block_size, 2**30)
        for limbs in range(1, self.check_limbs):
            mean = LIMB_BITS * limbs * non_zero_share
            deviation = math.sqrt(mean * (1 - non_zero_share))
            if mean - _DEVIATIONS * deviation > limit:
                return limbs
        return self.check_limbs

    def closest(self, unit: Unit, limits: np.ndarray, cosets: np.ndarray | None = None) -> Finds:
        """Return the best words of a unit within some limits, and lower those limits in place.

        With ``cosets``, each has a limit and gets all its best words. Otherwise there is one limit and one find.
        """
        left = self.left(unit.name, unit.left)
        right = self.right(unit.name, unit.right)
        is_single = cosets is None
        if cosets is not None:
            left = self.planes.sums(cosets, left)
        known_weight = self.known_weight(unit.name)
        filter_limbs = self._filter_limbs(int(limits.max()) - known_weight)
        pairs = close_pairs(left, right, limits, is_single, filter_limbs, known_weight)
        from_left = pairs[:, 0]
        if not len(pairs):
            return Finds(from_left, self.gf.zeros(0, 0))
        return Finds(from_left // len(unit.left), self._differences(left, right, pairs))

    def _differences(self, left: np.ndarray, right: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        unpack = self.planes.unpack
        return self.gf.subtract(unpack(left[:, :, pairs[:, 0]]), unpack(right[:, :, pairs[:, 1]]))

    def within(self, unit: Unit, limit: Callable[[], int]) -> Iterator[np.ndarray]:
        """Yield all the words of a unit that are within a weight, which may fall meanwhile, some at a time."""
        left = self.left(unit.name, unit.left)
        right = self.right(unit.name, unit.right)
        # The nearest partner of each left word rules out nearly all of them, and takes little memory.
        limits = np.full(len(unit.left), limit(), dtype=np.int64)
        known_weight = self.known_weight(unit.name)
        nearest = close_pairs(left, right, limits, True, self._filter_limbs(limit() - known_weight), known_weight)
        promising = left[:, :, np.unique(nearest[:, 0])]

        step = max(_PAIRS_AT_ONCE // (len(unit.right) * self.planes.limbs), 1)
        for start in range(0, promising.shape[2], step):
            some = promising[:, :, start : start + step]
            pairs = pairs_within(some, right, limit())
            if len(pairs):
                yield self._differences(some, right, pairs)

    def find(self, unit: Unit, wanted: Wanted) -> Found:
        """Return the wanted words of a unit."""
        if wanted.every:
            return Found(self._every_word(unit, wanted), wanted.limit)
        limits = np.array([wanted.limit], dtype=np.int64)
        words = self.closest(unit, limits).words
        if are_outside(self.gf, words, wanted.functionals).all():
            return Found(words, int(limits[0]))
        # An excluded word hides the others.
        best = Found([], wanted.limit)
        for words in self.within(unit, lambda: best.limit):  # noqa: B023
            for word in words[are_outside(self.gf, words, wanted.functionals)]:
                weight = block_weight(word, len(word) // self.block_size)
                if weight <= best.limit:
                    best = Found([word], weight - 1)
        return best

    def _every_word(self, unit: Unit, wanted: Wanted) -> list[np.ndarray]:
        found: list[np.ndarray] = []
        for words in self.within(unit, lambda: wanted.limit):
            found += list(words[are_outside(self.gf, words, wanted.functionals)])
            if len(found) > MOST_LINES:
                raise too_many_words(wanted.limit)
        return found

    def count(self, unit: Unit) -> np.ndarray:
        """Return how many words of a unit have each weight."""
        return count_distances(self.left(unit.name, unit.left), self.right(unit.name, unit.right))


def _runs(size: int, most: int) -> Iterator[range]:
    for start in range(0, size, most):
        yield range(start, min(start + most, size))


def as_array(numbers: range) -> np.ndarray:
    """Return a run of integers, which may be too large for a machine word."""
    offsets = np.arange(len(numbers), dtype=np.int64)
    if numbers.stop >= 2**63:
        offsets = offsets.astype(object)
    return offsets + numbers.start


def combinations(gf: Arithmetic, basis: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Return the combinations of ``basis`` whose coefficients are the digits of some numbers."""
    if not len(basis):
        return gf.zeros(len(numbers), basis.shape[1])
    numbers = numbers.astype(np.int64 if gf.order ** len(basis) < 2**63 else object)
    coefficients = gf.array(to_digits(numbers, gf.order, len(basis)))
    return gf.matmul(coefficients, basis)


def line_count(q: int, dimension: int) -> int:
    """Return the number of lines through zero in a space over the field of ``q`` elements."""
    return (q**dimension - 1) // (q - 1)


def one_of_each_line(q: int, numbers: np.ndarray) -> np.ndarray:
    """Count through the integers whose leading digit in base ``q`` is 1."""
    may_overflow = q * int(numbers.max(initial=0)) >= 2**62
    result = numbers.astype(object if may_overflow else np.int64)
    power = 1  # the first such integer with some number of digits, and also how many there are
    shorter = 0  # how many have fewer digits
    while True:
        is_as_long = numbers >= shorter
        if not is_as_long.any():
            return result
        result[is_as_long] = numbers[is_as_long].astype(result.dtype) + (power - shorter)
        shorter += power
        power *= q
