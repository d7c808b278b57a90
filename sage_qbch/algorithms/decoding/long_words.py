"""The default decoder in nearly linear time: transforms for syndromes, roots and values, and a half-gcd between.

With ``sigma`` the product of ``X - x`` over the points of ``t`` errors, the series of the ``S_i X^(-i - 1)`` is
``omega / sigma``. So if ``T`` has ``N`` syndromes from its top coefficient down, then ``deg(sigma T mod X^N) < t``.
For ``2 t <= N``, Euclid's algorithm on ``X^N`` and ``T`` finds the least such ``sigma``: Y. Sugiyama,
M. Kasahara, S. Hirasawa and T. Namekawa, *A method for solving key equation for decoding Goppa codes* (1975).
"""

from __future__ import annotations

import numpy as np

from ...arrays.euclid import euclid
from ...arrays.polynomials import Poly, with_roots
from ...arrays.transforms import Transform, direct_nanoseconds, fast_transform
from .rows import RowSystem

_NANOSECONDS_IN_PYTHON = 300_000  # for each row of a word, as measured at length 2047


def long_word_decoder(system: RowSystem) -> LongWordDecoder | None:
    """Return the decoder if it is cheaper than the kernel's, whose time is the length times the redundancy."""
    terms = max(row.redundancy for row in system.rows) + 1
    direct = direct_nanoseconds(system.gf, system.blocks, terms)
    transforms = []
    for points in system.points:
        transform = fast_transform(system.gf, points, terms)
        if transform is None or 2 * transform.nanoseconds + _NANOSECONDS_IN_PYTHON > direct:
            return None
        transforms.append(transform)
    return LongWordDecoder(system, transforms)


class LongWordDecoder:
    """It has a transform for each family. As in the kernel, the positions of one row are erasures for the next."""

    def __init__(self, system: RowSystem, transforms: list[Transform]) -> None:
        self._system = system
        self._gf = system.gf
        self._transforms = transforms
        # Below this weight the kernel is still ahead, since it skips zeros, as in a bare error pattern.
        self.least_weight = (4 * transforms[0].nanoseconds + _NANOSECONDS_IN_PYTHON) / system.blocks

    def errors(self, word: np.ndarray, erasures: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """Return the positions, and the error of each row at each. Return ``None`` past half the distance."""
        system, gf = self._system, self._gf
        spare = system.least_redundancy - len(erasures)
        if spare < 0:
            return None
        syndromes = []
        for row, values in zip(system.rows, system.project(word.reshape(system.blocks, -1)).T):
            sums = self._transforms[row.family].power_sums(gf.multiply(values, row.multipliers))
            syndromes.append(Poly(gf, sums[: row.redundancy][::-1]))

        known = erasures
        locators = [with_roots(gf, points[known]) for points in system.points]
        for row, T in zip(system.rows, syndromes):
            # Times the locator of the known positions, the middle of T has the Forney syndromes of the others.
            rest = (locators[row.family] * T).truncated(row.redundancy).shifted(-len(known))
            if not rest:
                continue
            sigma = _least_locator(rest, row.redundancy - len(known))
            if sigma is None or len(known) + sigma.degree > len(erasures) + spare // 2:
                return None
            is_root = self._transforms[row.family].values(sigma.coefficients) == 0
            is_root[known] = False
            found = np.flatnonzero(is_root)
            if len(found) != sigma.degree:
                return None
            known = np.concatenate([known, found])
            for family, points in enumerate(system.points):
                locators[family] *= sigma if family == row.family else with_roots(gf, points[found])
        return known, self._forney(known, locators, syndromes)

    def _forney(self, positions: np.ndarray, locators: list[Poly], syndromes: list[Poly]) -> np.ndarray:
        """The error at ``x`` is the residue ``omega(x) / sigma'(x)``, divided by the multiplier."""
        gf = self._gf
        derivatives = [self._at(positions, family, sigma.derivative()) for family, sigma in enumerate(locators)]
        errors = []
        for row, T in zip(self._system.rows, syndromes):
            first_syndromes = T.shifted(len(positions) - row.redundancy)
            omega = (locators[row.family] * first_syndromes).shifted(-len(positions))
            denominators = gf.multiply(derivatives[row.family], row.multipliers[positions])
            errors.append(gf.divide(self._at(positions, row.family, omega), denominators))
        return np.stack(errors, axis=1)

    def _at(self, positions: np.ndarray, family: int, f: Poly) -> np.ndarray:
        transform = self._transforms[family]
        if not f:
            return self._gf.zeros(len(positions))
        if len(positions) * f.degree * max(self._gf.nanoseconds, 1) < transform.nanoseconds:
            return f.at(self._system.points[family][positions])
        return transform.values(f.coefficients)[positions]


def _least_locator(T: Poly, N: int) -> Poly | None:
    """Return the monic ``sigma`` of least degree ``t`` with ``deg(sigma T mod X^N) < t``, if ``2 t <= N``."""
    steps, remainders = euclid(Poly(T.gf, [1]).shifted(N), T, stop=(N + 1) // 2)
    sigma = steps[1, 1]
    return sigma.monic() if remainders[1].degree < sigma.degree else None
