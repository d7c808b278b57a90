"""Polynomials over a finite field, on arrays.

Sage takes microseconds to read or write each coefficient of its own, and over fields that are not prime its gcd is a
hundred times slower than over those that are.

Short or sparse polynomials are divided term by term, and long ones by multiplying with an inverse power series.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..support.hints import Polynomial
from .arithmetic import Arithmetic, any_nonzero, as_rows
from .products import long_product_nanoseconds, matrix_product, product
from .transforms import evaluation

_PRODUCTS_IN_A_DIVISION = 4
_MOST_ROOTS_TERM_BY_TERM = 256


class Poly:
    """A polynomial, from degree 0 up. The coefficients may also hold many, which one polynomial multiplies at once."""

    _inverse: _InverseSeries | None = None  # kept for the next division by this polynomial

    def __init__(self, gf: Arithmetic, coefficients: Any) -> None:
        array = gf.array(coefficients)
        if array.ndim > 1 or (len(array) and not array[-1]):
            array = _without_leading_zeros(array)
        self.gf = gf
        self.coefficients = array
        self.degree = array.shape[-1] - 1

    @staticmethod
    def from_sage(gf: Arithmetic, f: Polynomial) -> Poly:
        return Poly(gf, gf.symbols.integers(f.list()))

    @staticmethod
    def binomial(gf: Arithmetic, m: int, constant: int = 1) -> Poly:
        """Return ``X^m - constant``."""
        coefficients = gf.zeros(m + 1)
        coefficients[0] = int(gf.negative(constant))
        coefficients[m] = 1
        return Poly(gf, coefficients)

    @staticmethod
    def stack(polynomials: list[Poly]) -> Poly:
        """Return one that holds them all. Indexing takes them out again."""
        terms = max(f.degree for f in polynomials) + 1
        return Poly(polynomials[0].gf, np.array([f.padded(terms) for f in polynomials]))

    def to_sage(self) -> Polynomial:
        return self.gf.symbols.polynomial(self.coefficients)

    def _like(self, coefficients: Any) -> Poly:
        return Poly(self.gf, coefficients)

    def _zero(self) -> Poly:
        """Return as many zeros as this holds polynomials."""
        return self._like(self.gf.zeros(*self.coefficients.shape[:-1], 0))

    def truncated(self, terms: int) -> Poly:
        """Return the remainder modulo ``X^terms``."""
        return self._like(self.coefficients[..., :terms])

    def padded(self, terms: int) -> np.ndarray:
        """Return a new array of just this many coefficients."""
        array = self.gf.zeros(*self.coefficients.shape[:-1], terms)
        array[..., : self.degree + 1] = self.coefficients[..., :terms]
        return array

    def __getitem__(self, index: Any) -> Poly:
        return self._like(self.coefficients[index])

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: Any) -> bool:
        return self is other or np.array_equal(self.coefficients, other.coefficients)

    def __add__(self, other: Poly) -> Poly:
        terms = max(self.degree, other.degree) + 1
        return self._like(self.gf.add(self.padded(terms), other.padded(terms)))

    def __neg__(self) -> Poly:
        return self._like(self.gf.negative(self.coefficients))

    def __sub__(self, other: Poly) -> Poly:
        terms = max(self.degree, other.degree) + 1
        return self._like(self.gf.subtract(self.padded(terms), other.padded(terms)))

    def __mul__(self, other: Poly) -> Poly:
        """Only ``other`` may hold many."""
        if not self or not other:
            return other._zero()
        if self.degree == 0:
            return other.scaled(self.coefficients[0])
        if other.coefficients.ndim == 1:
            return self._like(product(self.gf, self.coefficients, other.coefficients))
        # Laid end to end, with room for their products, the many are one long polynomial.
        spaced = other.padded(self.degree + other.degree + 1)
        products = product(self.gf, self.coefficients, spaced.ravel())
        return self._like(products[: spaced.size].reshape(spaced.shape))

    def __matmul__(self, other: Poly) -> Poly:
        """Multiply two that hold matrices."""
        if not self or not other:
            return self._like(self.gf.zeros(len(self.coefficients), other.coefficients.shape[1], 0))
        return self._like(matrix_product(self.gf, self.coefficients, other.coefficients))

    def power(self, exponent: int, modulus: Poly | None = None) -> Poly:
        result = self._like([1])
        for bit in f"{int(exponent):b}":
            result = result * result
            if bit == "1":
                result = result * self
            if modulus is not None:
                result = result % modulus
        return result

    def scaled(self, scalar: Any) -> Poly:
        return self if scalar == 1 else self._like(self.gf.multiply(self.coefficients, scalar))

    def monic(self) -> Poly:
        return self.scaled(self.gf.divide(1, self.coefficients[-1]))

    def shifted(self, places: int) -> Poly:
        """Multiply by a power of X. A negative one drops the lowest terms."""
        zeros = self.gf.zeros(*self.coefficients.shape[:-1], max(places, 0))
        kept = self.coefficients[..., max(-places, 0) :]
        return self._like(np.concatenate([zeros, kept], axis=-1))

    def reversed(self, degree: int) -> Poly:
        """Return ``X^degree f(1/X)``, without the terms of ``f`` past that degree."""
        return self._like(self.padded(degree + 1)[..., ::-1])

    def derivative(self) -> Poly:
        exponents = np.arange(1, self.degree + 1)
        if self.gf.p <= self.degree:  # a larger characteristic may not fit NumPy's integers
            exponents %= self.gf.p
        return self._like(self.gf.multiply(self.coefficients[1:], exponents))

    def at(self, points: np.ndarray) -> np.ndarray:
        return evaluation(self.gf, points, self.degree + 1)(self.coefficients)

    def __divmod__(self, divisor: Poly) -> tuple[Poly, Poly]:
        gf = self.gf
        degree = divisor.degree
        quotient_terms = self.degree - degree + 1
        if quotient_terms <= 0:
            return self._zero(), self
        leading = divisor.coefficients[-1]
        if leading != 1:
            quotient, remainder = divmod(self, divisor.monic())
            return quotient.scaled(gf.divide(1, leading)), remainder
        if degree == 0:
            return self, self._zero()
        if quotient_terms <= degree and not np.count_nonzero(divisor.coefficients[1:-1]):
            return self._fold(degree, constant=divisor.coefficients[0])
        long_division_cost = quotient_terms * degree * gf.nanoseconds
        if long_division_cost <= _PRODUCTS_IN_A_DIVISION * long_product_nanoseconds(gf, quotient_terms, degree):
            return self._long_division(divisor)
        return self._division_by_series(divisor)

    def _fold(self, degree: int, constant: int) -> tuple[Poly, Poly]:
        """Divide by ``X^degree + constant``, whose degree is more than half of this one's."""
        quotient = self.shifted(-degree)
        return quotient, self.truncated(degree) - quotient.scaled(constant)

    def _long_division(self, monic: Poly) -> tuple[Poly, Poly]:
        shape = self.coefficients.shape[:-1]
        as_vectors = as_rows(self.coefficients)[..., None]
        as_matrices = monic.coefficients[None, :-1, None, None]
        quotients, remainders = self.gf.divide_by_monic(as_vectors, as_matrices)
        quotient = self._like(quotients.reshape(*shape, self.degree - monic.degree + 1))
        return quotient, self._like(remainders.reshape(*shape, monic.degree))

    def _division_by_series(self, monic: Poly) -> tuple[Poly, Poly]:
        """Read backwards, the quotient is the start of a quotient of power series."""
        degree = self.degree - monic.degree
        if monic._inverse is None:
            monic._inverse = _InverseSeries(monic.reversed(monic.degree))
        leading_terms = self.shifted(-monic.degree).reversed(degree)
        backwards = monic._inverse.start(degree + 1) * leading_terms
        quotient = backwards.reversed(degree)
        return quotient, self - monic * quotient

    def __floordiv__(self, divisor: Poly) -> Poly:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Poly) -> Poly:
        return divmod(self, divisor)[1]


class _InverseSeries:
    """The power series ``1 / f``, where ``f(0) = 1``. Each step of Newton's iteration doubles the known terms."""

    def __init__(self, f: Poly) -> None:
        self._f = f
        self._known = Poly(f.gf, [1]), 1  # the series and its precision, replaced as one for the sake of other threads

    def start(self, terms: int) -> Poly:
        series, precision = self._known
        while precision < terms:
            precision = min(2 * precision, terms)
            nearly_one = (self._f.truncated(precision) * series).truncated(precision)
            error = nearly_one - Poly(series.gf, [1])
            series = (series - series * error).truncated(precision)
        self._known = series, precision
        return series.truncated(terms)


def _without_leading_zeros(coefficients: np.ndarray) -> np.ndarray:
    (used,) = (coefficients if coefficients.ndim == 1 else any_nonzero(as_rows(coefficients), axis=0)).nonzero()
    terms = used[-1] + 1 if len(used) else 0
    return coefficients[..., :terms]


def product_of(factors: list[Poly]) -> Poly:
    """Multiply at least one polynomial, as a balanced tree."""
    if len(factors) <= 1:
        return factors[0]
    half = len(factors) // 2
    return product_of(factors[:half]) * product_of(factors[half:])


def with_roots(gf: Arithmetic, roots: np.ndarray) -> Poly:
    """Return the monic polynomial with the roots along the last axis."""
    count = roots.shape[-1]
    if roots.ndim == 1 and count > _MOST_ROOTS_TERM_BY_TERM:
        half = count // 2
        return with_roots(gf, roots[:half]) * with_roots(gf, roots[half:])
    # Factors 1 fill the linear ones up to a power of 2, so that neighbours can be multiplied round after round.
    rows = as_rows(roots)
    filled_count = 2 ** max(count - 1, 0).bit_length()
    factors = gf.zeros(len(rows), filled_count, 2)
    factors[:, :count, 0] = gf.negative(rows)
    factors[:, :count, 1] = 1
    factors[:, count:, 0] = 1
    factors = as_rows(factors)
    while len(factors) > len(rows):
        factors = gf.convolve(factors[::2, :, None], factors[1::2, :, None, None])[..., 0]
    return Poly(gf, factors.reshape(*roots.shape[:-1], factors.shape[1]))
