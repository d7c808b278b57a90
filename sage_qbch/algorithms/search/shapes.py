"""The modules of one dimension that a code can be.

A *shape* says how often each irreducible factor of the modulus occurs. It stands for the sum of the ``F[X] / h_i``,
where each check polynomial ``h_i`` takes as much of what is left as the modulus allows. There is one ``h_i`` for each
generator of the code.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from ...support.integers import ceiling_quotient
from .factors import Factors


class Shape(NamedTuple):
    """How often each factor occurs in the code, and in the quotient of it that gets a tail."""

    times: tuple[int, ...]
    quotient: tuple[int, ...]


class Partitions:
    """The ways to write each dimension up to ``largest`` as a sum, with at most ``most[i]`` parts of ``sizes[i]``."""

    def __init__(self, sizes: Sequence[int], most: Sequence[int], largest: int) -> None:
        self._parts = list(zip(sizes, most))
        self._ways = [[1] + [0] * largest]  # with no kind of part, and then with one more at a time
        for size, count in self._parts:
            self._ways.append([sum(self._ways[-1][k::-size][: count + 1]) for k in range(largest + 1)])
        self.counts = self._ways[-1]

    def nearest(self, dimension: int) -> list[int]:
        """Return the dimension if it is such a sum, and otherwise the next ones that are."""
        if self.counts[dimension]:
            return [dimension]
        below = [k for k in range(1, dimension) if self.counts[k]]
        above = [k for k in range(dimension, len(self.counts)) if self.counts[k]]
        return below[-1:] + above[:1]

    def draw(self, random: Random, dimension: int) -> list[int]:
        """Return how many parts of each size a uniformly random way has."""
        times = [0] * len(self._parts)
        for kind, (size, most) in reversed(list(enumerate(self._parts))):
            if size <= dimension:
                totals = list(accumulate(self._ways[kind][dimension::-size][: most + 1]))
                times[kind] = bisect(totals, random.randrange(totals[-1]))
                dimension -= size * times[kind]
        return times


@lru_cache(maxsize=256)
def _partitions(factors: Factors, generators: int, largest: int) -> Partitions:
    return Partitions(factors.sizes, [generators * factors.multiplicity] * len(factors.sizes), largest)


def nearest_dimensions(factors: Factors, ell: int, dimension: int) -> list[int]:
    """Return the dimension if a code of index ``ell`` can have it, and otherwise the next ones that it can have."""
    return _partitions(factors, ell, min(dimension + factors.m, factors.m * ell)).nearest(dimension)


class Shapes:
    """The shapes with as few generators as their dimension allows, or one more. It is false if there are none."""

    def __init__(self, factors: Factors, ell: int, dimension: int, quotient_dimension: int) -> None:
        self._factors = factors
        self._dimension = dimension
        self._quotient_dimension = quotient_dimension
        self._generator_counts: list[int] = []
        for generators in range(ceiling_quotient(dimension, factors.m), ell + 1):
            counts = _partitions(factors, generators, dimension).counts
            if counts[dimension] and counts[quotient_dimension] and counts[dimension - quotient_dimension]:
                self._generator_counts.append(generators)
            if len(self._generator_counts) == 2:
                break

    def __bool__(self) -> bool:
        return bool(self._generator_counts)

    def draw(self, random: Random, wants_more: bool = False) -> Shape | None:
        """Return a random shape, or ``None`` if the quotient and the rest that were drawn do not fit together.

        It has the fewest generators, unless the caller ``wants_more``.
        """
        generators = self._generator_counts[-1 if wants_more else 0]
        partitions = _partitions(self._factors, generators, self._dimension)
        quotient = partitions.draw(random, self._quotient_dimension)
        rest = partitions.draw(random, self._dimension - self._quotient_dimension)
        times = [first + second for first, second in zip(quotient, rest)]
        if max(times) > self._generator_counts[-1] * self._factors.multiplicity:
            return None
        return standard_shape(self._factors, times, quotient)


def standard_shape(factors: Factors, times: list[int], quotient: list[int]) -> Shape:
    """Return the one shape that stands for all whose codes are equivalent to those of the given one."""
    relabelled = np.array([times, quotient])[:, factors.relabellings].swapaxes(0, 1)
    best_times, best_quotient = max(relabelled.tolist())
    return Shape(tuple(best_times), tuple(best_quotient))
