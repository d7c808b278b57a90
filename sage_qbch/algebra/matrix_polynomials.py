"""Sage's polynomials over a ring of matrices, with a readable form, left division and interpolation.

The arithmetic is done on arrays, since Sage takes a tenth of a millisecond for a product of small matrices.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from sage.misc.latex import latex
from sage.rings.polynomial.polynomial_element import Polynomial_generic_dense
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..arrays.arithmetic import Arithmetic, arithmetic
from ..arrays.supports import matrix_powers, vanishing
from ..support.hints import Field, Matrix, Polynomial, Ring
from ..support.layout import side_by_side


class MatrixPolynomial(Polynomial_generic_dense):
    """An element of ``PolynomialRing(A, "X")`` that prints its coefficients side by side."""

    @staticmethod
    def of(A: Ring, coefficients: Sequence[Matrix]) -> MatrixPolynomial:
        return MatrixPolynomial(PolynomialRing(A, "X"), list(coefficients))

    @staticmethod
    def from_array(gf: Arithmetic, coefficients: np.ndarray) -> MatrixPolynomial:
        A = gf.symbols.matrix(gf.identity(coefficients.shape[-1])).parent()
        return MatrixPolynomial.of(A, list(map(gf.symbols.matrix, coefficients)))

    def __reduce__(self) -> tuple:
        return MatrixPolynomial.of, (self.base_ring(), self.list())

    def _terms(self) -> list[tuple[Matrix, int]]:
        return [(c, i) for i, c in reversed(list(enumerate(self.list()))) if c]

    def pieces(self, entry: Callable = str) -> list[str]:
        """Return the printed terms, from the highest degree down. Each may take several lines."""
        pieces: list[str] = []
        for c, i in self._terms():
            power = "" if i == 0 else "X" if i == 1 else f"X^{i}"
            is_bare = power and c.is_one()
            pieces.append(side_by_side(["+" * bool(pieces), "" if is_bare else c.str(entry), power]))
        return pieces or ["0"]

    def _repr_(self) -> str:
        return side_by_side(self.pieces())

    def _latex_(self, name: str | None = None) -> str:
        return " + ".join(self.typeset_terms())

    def typeset_terms(self) -> list[str]:
        terms = []
        for c, i in self._terms():
            power = "" if i == 0 else "X" if i == 1 else f"X^{{{i}}}"
            terms.append(power if power and c.is_one() else f"{latex(c)} {power}".strip())
        return terms or ["0"]

    def _mul_(self, other: Polynomial) -> Any:
        if not self or not other:
            return MatrixPolynomial(self.parent(), [])
        gf, factor = _as_array(self.list())
        _, right = _as_array(other.list())
        return MatrixPolynomial.from_array(gf, _from_columns(gf.convolve(_columns(right), factor[None])))

    def left_quo_rem(self, divisor: Polynomial) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """Return ``q`` and ``r`` with ``self = divisor q + r``, for a monic divisor and ``r`` of lower degree."""
        if not divisor.is_monic():
            raise ValueError("the divisor must be monic")
        if self.degree() < divisor.degree():
            return MatrixPolynomial(self.parent(), []), self
        gf, dividend = _as_array(self.list())
        _, monic = _as_array(divisor.list())
        quotient, remainder = map(_from_columns, gf.divide_by_monic(_columns(dividend), monic[None, :-1]))
        return MatrixPolynomial.from_array(gf, quotient), MatrixPolynomial.from_array(gf, remainder)

    def transpose(self) -> MatrixPolynomial:
        return MatrixPolynomial(self.parent(), [c.transpose() for c in self.list()])


def _as_array(matrices: Sequence[Matrix]) -> tuple[Arithmetic, np.ndarray]:
    gf = arithmetic(matrices[0].base_ring())
    return gf, np.array([gf.symbols.array(each) for each in matrices])


def _columns(coefficients: np.ndarray) -> np.ndarray:
    """A product from the left treats each column as a polynomial of vectors."""
    return np.ascontiguousarray(coefficients.transpose(2, 0, 1))


def _from_columns(columns: np.ndarray) -> np.ndarray:
    return columns.transpose(1, 2, 0)


def _vandermonde(points: Sequence[Matrix], terms: int) -> np.ndarray:
    """Return the block matrix of the ``x_j^i``, which takes stacked coefficients to stacked right values."""
    gf, x = _as_array(points)
    n, ell, _ = x.shape
    return matrix_powers(gf, x, terms).transpose(0, 2, 1, 3).reshape(n * ell, terms * ell)


def vanishing_polynomial(points: Sequence[Matrix]) -> MatrixPolynomial:
    """Return the product of ``X - x`` over some commuting matrices."""
    gf, x = _as_array(points)
    return MatrixPolynomial.from_array(gf, vanishing(gf, x))


def right_values(f: Polynomial, points: Sequence[Matrix]) -> list[Matrix]:
    """Return ``(x)f`` at each point."""
    gf, coefficients = _as_array(f.list() or [f.base_ring().zero()])
    terms, ell, _ = coefficients.shape
    values = gf.matmul(_vandermonde(points, terms), coefficients.reshape(-1, ell))
    return list(map(gf.symbols.matrix, values.reshape(-1, ell, ell)))


def interpolating_polynomial(points: Sequence[Matrix], values: Sequence[Matrix]) -> MatrixPolynomial:
    """Return the ``f`` of least degree with these right values. The differences of the points must be invertible."""
    gf, stacked = _as_array(values)
    n, ell, _ = stacked.shape
    form, _ = gf.echelon(np.hstack([_vandermonde(points, n), stacked.reshape(-1, ell)]))
    return MatrixPolynomial.from_array(gf, form[:, -ell:].reshape(n, ell, ell))


def solution_of(field: Field, columns: Sequence[list], target: list) -> list | None:
    """Return coefficients that combine the columns to the target, using only the first independent ones."""
    gf = arithmetic(field)
    form, pivots = gf.echelon(np.array([gf.symbols.integers(column) for column in (*columns, target)]).T)
    if len(columns) in pivots:
        return None
    solution = gf.zeros(len(columns))
    solution[pivots] = form[:, -1]
    return gf.symbols.elements(solution)
