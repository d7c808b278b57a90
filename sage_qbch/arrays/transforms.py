"""Products with a Vandermonde matrix ``(points[j]^i)`` in nearly linear time, from either side.

From one side they are the values of a polynomial, and from the other the power sums of a word.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from .arithmetic import Arithmetic, ArrayMap, as_rows
from .products import additive_fft_nanoseconds, long_product_nanoseconds, product

_LARGEST_TABLE = 2**20  # entries of a Vandermonde matrix that the kernel keeps, and then multiplies far faster


class Transform(ABC):
    """It takes one polynomial or word at a time, and ``terms`` bounds the exponents. Words need distinct points."""

    nanoseconds: float

    def __init__(self, gf: Arithmetic, points: np.ndarray, terms: int) -> None:
        self._gf = gf
        self._points = points
        self._terms = terms

    @abstractmethod
    def values(self, coefficients: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def power_sums(self, word: np.ndarray) -> np.ndarray: ...


class _Additive(Transform):
    """In characteristic 2, the additive transform on the whole field ``GF(q)``."""

    def __init__(self, gf: Arithmetic, points: np.ndarray, terms: int) -> None:
        super().__init__(gf, points, terms)
        self.nanoseconds = additive_fft_nanoseconds(gf, gf.order)

    def values(self, coefficients: np.ndarray) -> np.ndarray:
        return self._gf.additive_fft(coefficients, self._gf.degree)[self._points]

    def power_sums(self, word: np.ndarray) -> np.ndarray:
        """Lagrange's formula is the sum of ``v(x) (1 + (X + x)^(q - 1))``, which has ``S_i`` at ``X^(q - 1 - i)``."""
        everywhere = self._gf.zeros(self._gf.order)
        everywhere[self._points] = word
        return self._gf.additive_fft(everywhere, self._gf.degree, inverse=True)[::-1][: self._terms]


class _Chirp(Transform):
    """Bluestein's transform, for the points ``first * ratio^exponents[j]``. The exponent of the point 0 is -1.

    Since ``i e = C(i + e, 2) - C(i, 2) - C(e, 2)``, the sums of ``x_i ratio^(i e)`` are the middle of one product.
    """

    def __init__(
        self, gf: Arithmetic, points: np.ndarray, terms: int, first: int, ratio: int, exponents: np.ndarray
    ) -> None:
        super().__init__(gf, points, terms)
        self._first = first
        self._ratio = ratio
        self._exponents = exponents
        self._length = int(exponents.max()) + 1
        self.nanoseconds = long_product_nanoseconds(gf, self._length, self._length + terms)

    @cached_property
    def _tables(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The ``ratio^C(k, 2)``, their inverses, and the powers of the first point."""
        k = np.arange(self._length + self._terms)
        chirp = self._gf.power(self._ratio, k * (k - 1) // 2)
        return chirp, self._gf.divide(1, chirp), self._gf.powers(self._first, self._terms)

    def _sums(self, x: np.ndarray, count: int) -> np.ndarray:
        gf = self._gf
        chirp, inverses, _ = self._tables
        backwards = gf.multiply(x, inverses[: len(x)])[::-1]
        middle = product(gf, backwards, chirp[: len(x) + count - 1])[len(x) - 1 :][:count]
        return gf.multiply(middle, inverses[:count])

    def values(self, coefficients: np.ndarray) -> np.ndarray:
        scaled = self._gf.multiply(coefficients, self._tables[2][: len(coefficients)])
        return np.append(self._sums(scaled, self._length), coefficients[0])[self._exponents]

    def power_sums(self, word: np.ndarray) -> np.ndarray:
        gf = self._gf
        in_order = gf.zeros(self._length + 1)
        in_order[self._exponents] = word
        sums = gf.multiply(self._sums(in_order[:-1], self._terms), self._tables[2])
        sums[0] = gf.add(sums[0], in_order[-1])
        return sums


def direct_nanoseconds(gf: Arithmetic, points: int, terms: int) -> float:
    """Return the cost of the kernel's product with the matrix, entry by entry."""
    entries = points * terms
    return 0.0 if entries <= _LARGEST_TABLE else entries * max(gf.nanoseconds, 0.6)


def fast_transform(gf: Arithmetic, points: np.ndarray, terms: int) -> Transform | None:
    """Return the cheapest transform, unless there is none for these points or the direct product is cheaper."""
    direct = direct_nanoseconds(gf, len(points), terms)
    if not direct or not gf.is_compiled or len(points) < 2:
        return None
    transforms: list[Transform] = []
    if gf.p == 2 and terms < gf.order:
        transforms.append(_Additive(gf, points, terms))
    ratios = gf.divide(points[1:], points[:-1])
    if points.all() and (ratios == ratios[0]).all():
        transforms.append(_Chirp(gf, points, terms, int(points[0]), int(ratios[0]), np.arange(len(points))))
    elif gf.is_tabulated and long_product_nanoseconds(gf, gf.order, gf.order) < direct:
        logarithms = np.full(gf.order, -1)
        logarithms[gf.powers(gf.primitive, gf.order - 1)] = np.arange(gf.order - 1)
        if points.any():
            transforms.append(_Chirp(gf, points, terms, 1, gf.primitive, logarithms[points]))
    return min((each for each in transforms if each.nanoseconds < direct), key=lambda t: t.nanoseconds, default=None)


def _row_by_row(gf: Arithmetic, function: ArrayMap, width: int) -> ArrayMap:
    def apply(array: np.ndarray) -> np.ndarray:
        images = gf.zeros(*array.shape[:-1], width)
        for row, image in zip(as_rows(array), as_rows(images)):
            if row.any():
                image[:] = function(row)
        return images

    return apply


def evaluation(gf: Arithmetic, points: np.ndarray, terms: int) -> ArrayMap:
    """Do as ``gf.evaluation``, in the cheapest way."""
    fast = fast_transform(gf, points, terms)
    return _row_by_row(gf, fast.values, len(points)) if fast else gf.evaluation(points, terms)


def power_sums(gf: Arithmetic, points: np.ndarray, count: int) -> ArrayMap:
    """Do as ``gf.power_sums`` at distinct points, in the cheapest way."""
    fast = fast_transform(gf, points, count)
    return _row_by_row(gf, fast.power_sums, count) if fast else gf.power_sums(points, count)
