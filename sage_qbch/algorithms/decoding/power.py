"""Power decoding of interleaved rows, after Puchinger and Rosenkilde.

With interpolants ``R``, messages ``f``, the locator ``L`` and ``G`` vanishing on the support, ``f = R + O G / L``. So
for each multi-index ``j``, ``L^s f^j`` is the sum of ``(L^(s - |i|) O^i) binom(j, i) R^(j - i) G^|i|`` over all
``|i| < s``, modulo ``G^s`` if ``|j| >= s``. The brackets are the unknowns, and a reduction finds those of least degree.

For a single row this is J. Rosenkilde, *Power decoding Reed-Solomon codes up to the Johnson radius* (2018).
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, count
from math import comb, floor, prod
from typing import NamedTuple

import numpy as np

from ...arrays.polynomials import Poly
from ..costs import Work, power_decoding_work
from ..encoding.interpolation import Interpolation
from .corrector import FAILED, Decoded, InParts, differing
from .guarantee import Guarantee
from .row_corrector import RowCorrector
from .rows import RowSystem

Parameters = tuple[int, int]  # the multiplicity s, and the highest total power, top
MultiIndex = tuple[int, ...]  # an exponent for each row


class _Unknown(NamedTuple):
    """How the unknown of a multi-index ``i`` enters the equation of each ``j`` that is at least ``i``."""

    total: int  # |i|
    equations: np.ndarray  # the number of each j
    powers: list[int]  # the place of each j - i among the powers of R
    binomials: np.ndarray  # a column


def power_radius(system: RowSystem, s: int, top: int) -> int:
    """Return the most errors for which the key equations are expected to have only the true solution."""
    n = system.blocks
    k = system.rank
    h = system.joint_rows
    indices = comb(h + top, h)
    lost_to_multiplicity = n * Fraction(s * comb(h + s - 1, h) - h * comb(h + s - 1, h + 1), s * indices)
    lost_to_degrees = Fraction(h * top * (k - 1), (h + 1) * s)
    margin = (1 - Fraction(1, indices)) / s
    return min(floor(n - lost_to_multiplicity - lost_to_degrees - margin), system.least_redundancy)


def power_size(system: RowSystem, s: int, top: int) -> Work:
    return power_decoding_work(system.blocks, system.rank, system.joint_rows, s, top)


def power_seconds(system: RowSystem, s: int, top: int) -> float:
    return power_size(system, s, top).seconds(system.gf)


def parameters_within(system: RowSystem, operations: float) -> Iterator[Parameters]:
    """Yield ``(1, 1)``, then the parameters that take at most this many operations, while a larger ``top`` helps."""
    for s in count(1):
        if s > 1 and power_size(system, s, s).operations > operations:
            return
        highest_useful = s * system.blocks // max(system.rank - 1, 1)
        for top in range(s, highest_useful + 1):
            if top > 1 and power_size(system, s, top).operations > operations:
                break
            yield s, top


def _multi_indices(h: int, top: int) -> Iterator[MultiIndex]:
    """Yield those of ``h`` rows in the order of their totals, up to ``top``."""
    for total in range(top + 1):
        for rows in combinations_with_replacement(range(h), total):
            yield tuple(rows.count(row) for row in range(h))


class PowerCorrector(InParts):
    """Takes over where the collaborative decoder fails. The roots of the first unknown, ``L^s``, are erased."""

    def __init__(self, system: RowSystem, parameters: Parameters, radius: int) -> None:
        guarantee = Guarantee(radius=system.least_redundancy // 2, reach=radius, commutes=True)
        super().__init__(system.blocks, system.gf.backend, guarantee)
        s, top = parameters
        self.seconds = power_seconds(system, s, top)
        self._system = system
        self._s = s
        self._radius = radius
        self._collaborative = RowCorrector(system, system.collaborative_radius())
        self._with_erasures = RowCorrector(system)

        self._rows = system.independent_rows()
        self._interpolate = Interpolation(system.gf, system.points[0])
        self._evaluate = system.gf.evaluation(system.points[0], s * radius + 1)
        self._powers_of_G = [self._interpolate.vanishing.power(i) for i in range(s + 1)]

        self._indices = list(_multi_indices(system.joint_rows, top))
        self._place = {index: place for place, index in enumerate(self._indices)}
        self._equations = self._indices[1:]  # that of the zero index says nothing
        self._unknowns = [self._unknown(i) for i in self._indices if sum(i) < s]
        # With these shifts, every entry of the true solution has at most the degree of L^s.
        self._shifts = [unknown.total for unknown in self._unknowns]
        self._shifts += [-sum(j) * (system.rank - 1) for j in self._equations]

    def _unknown(self, i: MultiIndex) -> _Unknown:
        """Return the terms ``binom(j, i) R^(j - i) G^|i|`` of the unknown of the multi-index ``i``."""
        gf = self._system.gf
        equations = []
        powers = []
        binomials = []
        for number, j in enumerate(self._equations):
            difference = tuple(b - a for a, b in zip(i, j))
            if min(difference) >= 0:
                equations.append(number)
                powers.append(self._place[difference])
                binomials.append(prod(map(comb, j, i)) % gf.p)
        return _Unknown(sum(i), np.array(equations), powers, gf.array(binomials)[:, None])

    def failure_bound(self, errors: int) -> float:
        return self._collaborative.failure_bound(errors)

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = words.copy()
        found = self._collaborative.correct(codewords) != FAILED
        failed = np.flatnonzero(~found)
        if len(failed) and self._radius > self._system.least_redundancy // 2:
            others = words[failed]
            suspects = np.array([self._locate(word) for word in others])
            found[failed] = self._with_erasures.correct(others, suspects) != FAILED
            codewords[failed] = others
        found &= differing(codewords, words, self.blocks).sum(axis=1) <= self._radius
        return Decoded(codewords, found)

    def _interpolants(self, word: np.ndarray) -> list[Poly]:
        """Return each ``R``. Its message part is dropped, so that the outcome depends on the error alone."""
        system = self._system
        values = system.project(word.reshape(self.blocks, -1))
        whole = [self._interpolate(values[:, r], system.rows[r].multipliers) for r in self._rows]
        return [R.shifted(-system.rank).shifted(system.rank) for R in whole]

    def _powers_of(self, R: list[Poly]) -> Poly:
        """Return ``R^j`` modulo ``G^s`` for each multi-index, from an earlier one."""
        powers = [self._powers_of_G[0]]
        for j in self._equations:
            r = next(r for r, exponent in enumerate(j) if exponent)
            earlier = (*j[:r], j[r] - 1, *j[r + 1 :])
            powers.append(R[r] * powers[self._place[earlier]] % self._powers_of_G[self._s])
        return Poly.stack(powers)

    def _key_matrix(self, powers: Poly) -> np.ndarray:
        """Return rows that span the solutions. The columns are the unknowns, and then each ``L^s f^j``."""
        gf = self._system.gf
        s = self._s
        G = self._powers_of_G
        terms = s * self.blocks + 1
        first_equation = len(self._unknowns)
        matrix = gf.zeros(len(self._indices), len(self._shifts), terms)
        times_G = [(G[total] * (powers % G[s - total])).padded(terms) for total in range(s)]
        for row, unknown in enumerate(self._unknowns):
            matrix[row, row, 0] = 1
            products = times_G[unknown.total][unknown.powers]
            matrix[row, first_equation + unknown.equations] = gf.multiply(products, unknown.binomials)
        # Each multi-index that has no unknown gives a row that reduces its equation modulo G^s.
        rows = np.arange(len(self._unknowns), len(self._indices))
        equations = rows - 1
        matrix[rows, first_equation + equations] = G[s].coefficients
        return matrix

    def _locate(self, word: np.ndarray) -> np.ndarray:
        """Flag the blocks that the least solution takes for wrong, or none if it is past the radius."""
        matrix = self._key_matrix(self._powers_of(self._interpolants(word)))
        reduced, pivots, degrees = self._system.gf.weak_popov(matrix, self._shifts)
        highest_degree = self._s * self._radius
        locators = reduced[(pivots == 0) & (degrees <= highest_degree), 0]
        if not len(locators):
            return np.zeros(self.blocks, dtype=bool)
        return self._evaluate(locators[0, : highest_degree + 1]) == 0
