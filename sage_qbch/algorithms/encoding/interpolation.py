"""From a word of a generalized Reed-Solomon code, with or without errors, to the polynomial that has its values.

With ``G`` vanishing at the points, Lagrange's formula is ``G`` times the sum of the
``v[j] multipliers[j] / (X - points[j])``. As a series in ``1 / X``, its coefficients are the power sums of the word.
"""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...arrays.polynomials import Poly, with_roots
from ...arrays.transforms import power_sums


class Interpolation:
    """Interpolates at some points. The multipliers of a word are those of the checks of its code."""

    def __init__(self, gf: Arithmetic, points: np.ndarray) -> None:
        self.gf = gf
        self.points = points
        self.vanishing = with_roots(gf, points)
        self._power_sums = power_sums(gf, points, len(points))

    def __call__(self, values: np.ndarray, multipliers: np.ndarray) -> Poly:
        return self.from_power_sums(self._power_sums(self.gf.multiply(values, multipliers)))

    def from_power_sums(self, sums: np.ndarray) -> Poly:
        series = Poly(self.gf, sums[..., ::-1])  # times X^n
        return (self.vanishing * series).shifted(-len(self.points))
