"""Guruswami and Sudan's algorithm on one row: the reduction of a polynomial matrix, then Roth and Ruckenstein's roots.

A polynomial ``Q(X, Y)`` of low weighted degree, which vanishes ``s`` times at each point of the word, has every nearby
message as a root. Such polynomials form a module, and a reduction of its basis finds the least.

Re-encoding makes the row zero at the first ``k`` points. With ``G_k`` vanishing there, the variable is ``Y = f / G_k``,
and only the other points put conditions on ``Q``. The roots are then series in ``Z = 1 / X``.

V. Guruswami and M. Sudan, *Improved decoding of Reed-Solomon and algebraic-geometry codes*, and R. M. Roth and
G. Ruckenstein, *Efficient decoding of Reed-Solomon codes beyond half the minimum distance*, IEEE Transactions on
Information Theory 45 (1999) and 46 (2000).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...arrays.euclid import roots
from ...arrays.polynomials import Poly, with_roots
from ...kernel.threads import heartbeat
from ..costs import guruswami_sudan_seconds
from ..encoding.interpolation import Interpolation

_HIGHEST_MULTIPLICITY = 1000


class Parameters(NamedTuple):
    multiplicity: int
    list_size: int  # the degree of Q in Y


def least_parameters(n: int, k: int, tau: int) -> Parameters | None:
    """Return the least parameters that reach ``tau``, unless they are beyond all use."""

    def has_solution(s: int, list_size: int) -> bool:
        twice_the_conditions = n * s * (s + 1)
        twice_the_unknowns = (list_size + 1) * (2 * s * (n - tau) - (k - 1) * list_size)
        return twice_the_conditions < twice_the_unknowns

    for s in range(1, _HIGHEST_MULTIPLICITY):
        largest_useful = s * (n - tau) // (k - 1) if k > 1 else n
        if has_solution(s, largest_useful):
            list_size = s
            while list_size < largest_useful and not has_solution(s, list_size):
                list_size += 1
            return Parameters(s, list_size)
    return None


def interpolation_seconds(gf: Arithmetic, n: int, k: int, tau: int) -> float:
    parameters = least_parameters(n, k, tau)
    if parameters is None:
        return math.inf
    return guruswami_sudan_seconds(gf, n, k, parameters.multiplicity, parameters.list_size)


class GuruswamiSudan:
    """Finds where a row differs from each polynomial that is within ``tau`` of it, and from a few that are not."""

    def __init__(self, gf: Arithmetic, points: np.ndarray, k: int, tau: int) -> None:
        parameters = least_parameters(len(points), k, tau)
        if parameters is None:
            raise ValueError(f"interpolation does not reach tau = {tau}")
        self._gf = gf
        self._k = k
        self._multiplicity, self._list_size = parameters
        self._interpolate = Interpolation(gf, points)
        self._evaluate = gf.evaluation(points, len(points))
        self._G_k = with_roots(gf, points[:k])
        self._G_others = with_roots(gf, points[k:])
        # The coefficient of W^i in (root + W)^t is binomials[i, t] root^exponents[i, t].
        degrees = np.arange(self._list_size + 1)
        self._binomials = gf.array([[math.comb(t, i) % gf.p for t in degrees] for i in degrees])
        self._exponents = np.maximum(degrees - degrees[:, None], 0)

    def errors(self, values: np.ndarray, multipliers: np.ndarray) -> list[np.ndarray]:
        """Return flags on the points, for each root of ``Q``."""
        R = self._interpolate(values, multipliers) // self._G_k
        reencoded = self._G_k * R
        flags = []
        for series in self._series_roots(self._least_polynomial(R)):
            # The series gives f / G_k from 1 / X down.
            f = (self._G_k * Poly(self._gf, series[::-1])).shifted(-self._k)
            flags.append(self._evaluate((reencoded - f).coefficients) != 0)
        return flags

    def _module_basis(self, R: Poly) -> Poly:
        """Return a basis of the ``Q`` that meet the conditions, with a polynomial in ``X`` for each power of ``Y``."""
        gf = self._gf
        s = self._multiplicity
        basis = [Poly(gf, gf.identity(self._list_size + 1)[:, :1])]
        for t in range(self._list_size):
            times_Y = Poly(gf, np.roll(basis[t].coefficients, 1, axis=0))
            if t < s:
                basis.append(times_Y - R * basis[t])
            else:
                basis.append(self._G_k * times_Y)
        # So far (Y - R)^t vanishes only t times at the other points.
        factor = self._G_others
        for t in reversed(range(s)):
            basis[t] = factor * basis[t]
            factor = factor * self._G_others
        return Poly.stack(basis)

    def _least_polynomial(self, R: Poly) -> np.ndarray:
        """Return ``Q`` at ``X = 1 / Z`` and ``Y = Z W``, as a polynomial in ``Z`` for each power of ``W``."""
        gf = self._gf
        powers_of_Y = self._list_size + 1
        reduced, _, degrees = gf.weak_popov(self._module_basis(R).coefficients, shifts=-np.arange(powers_of_Y))
        degree = int(degrees.min())
        Q = gf.zeros(powers_of_Y, degree + powers_of_Y)
        for t, coefficients in enumerate(reduced[degrees.argmin()]):
            terms = max(degree + t + 1, 0)
            Q[t, :terms] = Poly(gf, coefficients).padded(terms)[::-1]
        return Q

    def _series_roots(self, Q: np.ndarray) -> Iterator[list[int]]:
        """Yield the first ``k`` terms of each root ``W(Z)``. The next term is a root of what is left at ``Z = 0``."""
        pending: list[tuple[np.ndarray, list[int]]] = [(Q, [])]
        while pending:
            heartbeat()
            Q, terms = pending.pop()
            if len(terms) == self._k:
                yield terms
                continue
            lowest = int(any_nonzero(Q, axis=0).argmax())
            at_zero = Poly(self._gf, Q[:, lowest])
            # No later step divides by a higher power of Z than this degree.
            precision = at_zero.degree * (self._k - len(terms)) + 1
            Q = Q[:, lowest : lowest + precision]
            for root in roots(at_zero):
                pending.append((self._substituted(Q, root), [*terms, root]))

    def _substituted(self, Q: np.ndarray, root: int) -> np.ndarray:
        """Put ``root + Z W`` for ``W``."""
        gf = self._gf
        taylor = gf.multiply(self._binomials, gf.power(root, self._exponents))
        powers_of_W = np.arange(len(Q))[:, None]
        powers_of_Z = powers_of_W + np.arange(Q.shape[1])
        result = gf.zeros(len(Q), Q.shape[1] + len(Q))
        result[powers_of_W, powers_of_Z] = gf.matmul(taylor, Q)
        return result
