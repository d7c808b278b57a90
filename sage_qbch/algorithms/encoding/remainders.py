"""The remainders of all monomials on division by a reduced generator matrix.

A remainder has ``degrees[i]`` coefficients for component ``i``, one component after the other. That of ``X^(j + 1)`` is
``X`` times that of ``X^j``: each coefficient moves up, and those that overflow a component are replaced by remainders
that are known. A long code would take very many such small steps. So it is cut into *stretches*: the same rule with a
power of ``X`` finds the start of each, and then they all step together.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...algebra.modules import Generators, check_degrees
from ...arrays.arithmetic import ArrayMap

_FEWEST_STRETCHES = 4  # for each component, if to find their starts is to pay


class Monomials(NamedTuple):
    """Some monomials, each ``X^exponent`` in one component, with their remainders."""

    exponents: np.ndarray
    components: np.ndarray
    remainders: np.ndarray

    def below(self, exponent: int) -> Monomials:
        keep = self.exponents < exponent
        return Monomials(self.exponents[keep], self.components[keep], self.remainders[keep])


class Remainders:
    """``leading`` has the remainder of the leading term of each diagonal entry."""

    def __init__(self, generators: Generators) -> None:
        self._gf = generators[0][0].gf
        degrees = check_degrees(generators)
        self._degrees = np.array(degrees)
        # What each place in a remainder is the coefficient of.
        self.components = np.arange(len(degrees)).repeat(degrees)
        self.exponents = np.concatenate([np.arange(degree) for degree in degrees])

        lower_terms = self._gf.zeros(len(degrees), sum(degrees))
        starts = list(accumulate(degrees, initial=0))
        for generator, row in zip(generators, lower_terms):
            for f, start, degree in zip(generator, starts, degrees):
                if f:
                    row[start : start + degree] = f.padded(degree)
        self.leading = self._gf.negative(lower_terms)

    def of_monomials(self, blocks: int) -> Iterator[Monomials]:
        """Yield, some at a time, the monomials from the degree of each diagonal entry to just below ``blocks``."""
        times_X = self._times_power(self.leading[None])
        longest = blocks - int(self._degrees.min())
        current = Monomials(self._degrees, np.arange(len(self._degrees)), self.leading).below(blocks)
        stretch = longest
        if math.isqrt(longest) >= _FEWEST_STRETCHES * len(self._degrees):
            stretch = math.isqrt(longest)
            current = self._starts_of_stretches(current, stretch, blocks, times_X)
        for _ in range(stretch):
            yield current
            current = Monomials(current.exponents + 1, current.components, times_X(current.remainders)).below(blocks)

    def _starts_of_stretches(self, first: Monomials, stretch: int, blocks: int, times_X: ArrayMap) -> Monomials:
        """Return the remainder of the first monomial of each stretch."""
        known = [self.leading]
        while len(known) < stretch:
            known.append(times_X(known[-1]))
        jump = self._times_power(np.stack(known))

        starts = []
        current = first
        while len(current.exponents):
            starts.append(current)
            current = Monomials(current.exponents + stretch, current.components, jump(current.remainders)).below(blocks)
        return Monomials(*map(np.concatenate, zip(*starts)))

    def _times_power(self, known: np.ndarray) -> ArrayMap:
        """Prepare the product with ``X^len(known)``, where ``known[t]`` is ``X^t`` times ``leading``."""
        gf = self._gf
        power = len(known)
        excess = self.exponents + power - self._degrees[self.components]
        overflowing = np.flatnonzero(excess >= 0)
        replacements = known[excess[overflowing], self.components[overflowing]]

        def multiply(remainders: np.ndarray) -> np.ndarray:
            staying = remainders.copy()
            staying[:, overflowing] = 0
            return gf.add(np.roll(staying, power, axis=1), gf.matmul(remainders[:, overflowing], replacements))

        return multiply
