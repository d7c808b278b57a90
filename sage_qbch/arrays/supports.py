"""Evaluation and interpolation at commuting matrices, with the points on the left of the coefficients.

The columns of a matrix do not mix, so values and coefficients are arrays ``(..., count, ell)`` of columns.

Interpolation is Lagrange's. The *weight* of a point ``x_j`` is the inverse of the product of ``x_j - x_i`` over
``i != j``. The polynomial with the values ``v_j`` is the product of all ``X - x_i`` times the sum of
``w_j v_j / (X - x_j)``, and the coefficients of that sum, as a series in ``1 / X``, are the *syndromes* of the values.
If the points are all the powers of a root of unity, the product is ``X^n - 1`` and the weights are ``x_j / n``.
"""

from __future__ import annotations

from functools import cached_property
from math import isqrt

import numpy as np

from ..support.integers import ceiling_quotient
from .arithmetic import Arithmetic, ArrayMap, any_nonzero
from .residues import Residues

_TABLE_BYTES = 2**26
Matrices = Arithmetic | Residues


def matrix_powers(A: Matrices, base: np.ndarray, count: int) -> np.ndarray:
    """Return the first powers of a matrix, or of each of many, along a new axis before the last two."""
    ell = base.shape[-1]
    rows = np.broadcast_to(A.identity(ell), base.shape)
    while rows.shape[-2] < count * ell:
        missing = count * ell - rows.shape[-2]
        higher = A.matmul(rows[..., :missing, :], base)
        rows = np.concatenate([rows, higher], axis=-2)
        base = A.matmul(base, base)
    return rows[..., : count * ell, :].reshape(*base.shape[:-2], count, ell, ell)


def vanishing(A: Matrices, points: np.ndarray) -> np.ndarray:
    """Return the coefficients of the product of ``X - x`` over some commuting matrices ``x``."""
    half = len(points) // 2
    if half == 0:
        return np.concatenate([A.negative(points), A.identity(points.shape[1])[None]])
    first = vanishing(A, points[:half])
    second = vanishing(A, points[half:])
    by_column = first.transpose(2, 0, 1)
    return A.convolve(by_column, second[None]).transpose(1, 2, 0)


def act(A: Matrices, matrices: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Multiply the column at each position by the matrix of that position."""
    by_position = columns.reshape(-1, *columns.shape[-2:]).swapaxes(0, 1)
    products = A.matmul(by_position, matrices.swapaxes(1, 2))
    return products.swapaxes(0, 1).reshape(columns.shape)


class Support:
    """Matrices that commute and whose differences are invertible. Anything else raises ``ValueError``."""

    def __init__(self, A: Matrices, points: np.ndarray) -> None:
        self.A = A
        self.points = points
        self.n, self.ell, _ = points.shape
        # A table holds this many powers of each point. Horner's rule leaps over the rest.
        powers_that_fit = _TABLE_BYTES // (points.size * A.entry_bytes)
        self.stride = max(min(self.n, 4 * isqrt(self.n), powers_that_fit), 1)
        self._are_powers = self._are_powers_of_one_point()
        self._cyclic = self._are_powers and self._is_cycle_of_a_primitive_root()
        if not self._are_powers:
            self._check_commuting()
        self.weights = self._weights()

    def _are_powers_of_one_point(self) -> bool:
        if self.n < 2 or not np.array_equal(self.points[0], self.A.identity(self.ell)):
            return False
        successors = self.A.matmul(self.points, self.points[1])
        return np.array_equal(successors[:-1], self.points[1:])

    def _is_cycle_of_a_primitive_root(self) -> bool:
        A = self.A
        one = A.identity(self.ell)
        if not np.array_equal(A.matmul(self.points[-1], self.points[1]), one):
            return False
        _, is_invertible = A.inverses(A.subtract(self.points[1:], one))
        return bool(is_invertible.all())

    def _check_commuting(self) -> None:
        A = self.A
        spanning = A.spanning(self.points)
        basis = self.points[spanning]
        for j, point in zip(spanning, basis):
            commutators = A.subtract(A.matmul(basis, point), A.matmul(point, basis))
            fails = any_nonzero(commutators, axis=(1, 2))
            if fails.any():
                raise ValueError(f"points {j} and {spanning[fails.argmax()]} of the support do not commute")

    @cached_property
    def algebra(self) -> np.ndarray:
        """Over a field, a basis of the algebra that the points generate."""
        A = self.A
        generators = [1] if self._are_powers else A.spanning(self.points)
        basis = A.identity(self.ell)[None]
        for power in self.points[generators]:
            dimension = 0
            while len(basis) > dimension:  # each round doubles the number of powers of this point that are spanned
                dimension = len(basis)
                larger = np.concatenate([basis, A.matmul(basis, power)])
                basis = larger[A.spanning(larger)]
                power = A.matmul(power, power)
        return basis

    def _weights(self) -> np.ndarray:
        """Invert the derivative of the vanishing polynomial at each point."""
        A = self.A
        if self._cyclic:
            return A.multiply(self.points, pow(self.n, -1, A.p))
        exponents = np.array([i % A.p for i in range(1, self.n + 1)])
        derivative = A.multiply(self._vanishing[1:], exponents[:, None, None])
        weights, is_invertible = A.inverses(self.evaluate_matrices(derivative))
        if not is_invertible.all():
            j = int(is_invertible.argmin())
            i = self._point_too_close_to(j)
            raise ValueError(f"the difference of points {j} and {i} of the support is not invertible")
        return weights

    def _point_too_close_to(self, j: int) -> int:
        _, is_invertible = self.A.inverses(self.A.subtract(self.points, self.points[j]))
        return next(int(i) for i in np.flatnonzero(~is_invertible) if i != j)

    @cached_property
    def _vanishing(self) -> np.ndarray:
        return vanishing(self.A, self.points)

    def powers(self, count: int) -> np.ndarray:
        """Return the first powers of each point, as an array ``(n, count, ell, ell)``."""
        if self._cyclic:
            return self.points[np.outer(np.arange(self.n), np.arange(count)) % self.n]
        return matrix_powers(self.A, self.points, count)

    @cached_property
    def _leap(self) -> np.ndarray:
        """Each point to the power ``stride``."""
        if self._cyclic:
            return self.points[np.arange(self.n) * self.stride % self.n]
        return self.powers(self.stride + 1)[:, -1].copy()

    @cached_property
    def _to_values(self) -> ArrayMap:
        by_exponent = self.powers(self.stride).transpose(1, 3, 0, 2)
        return self.A.linear_map(by_exponent.reshape(-1, self.n * self.ell))

    @cached_property
    def _to_syndromes(self) -> ArrayMap:
        by_point = self.powers(self.stride).transpose(0, 3, 1, 2)
        return self.A.linear_map(by_point.reshape(self.n * self.ell, -1))

    def evaluate(self, coefficients: np.ndarray) -> np.ndarray:
        """Return the right evaluation at each point."""
        *shape, terms, ell = coefficients.shape
        pieces = max(ceiling_quotient(terms, self.stride), 1)
        piece_terms = min(terms, self.stride)
        padded = self.A.zeros(*shape, pieces * piece_terms, ell)
        padded[..., :terms, :] = coefficients
        by_piece = self._to_values(padded.reshape(*shape, pieces, piece_terms * ell))
        by_piece = by_piece.reshape(*shape, pieces, self.n, ell)
        values = by_piece[..., -1, :, :]
        for i in reversed(range(pieces - 1)):
            values = self.A.add(act(self.A, self._leap, values), by_piece[..., i, :, :])
        return values

    def evaluate_matrices(self, coefficients: np.ndarray) -> np.ndarray:
        """Do the same for coefficients ``(..., terms, ell, ell)``."""
        by_column = np.moveaxis(coefficients, -1, -3)
        return np.moveaxis(self.evaluate(by_column), -3, -1)

    def syndromes(self, values: np.ndarray, count: int) -> np.ndarray:
        """Return the sum of ``w_j x_j^i values[j]`` for each ``i < count``, where ``w`` are the weights.

        The first ``n - k`` vanish exactly when a polynomial of degree below ``k`` has these values.
        """
        shape = values.shape[:-2]
        terms = [act(self.A, self.weights, values)]
        while len(terms) * self.stride < count:
            terms.append(act(self.A, self._leap, terms[-1]))
        by_leap = np.stack(terms, axis=-3).reshape(*shape, len(terms), self.n * self.ell)
        sums = self._to_syndromes(by_leap)
        return sums.reshape(*shape, len(terms) * self.stride, self.ell)[..., :count, :]

    def interpolate(self, values: np.ndarray) -> np.ndarray:
        """Return the ``n`` coefficients of the polynomial with these right evaluations."""
        backwards = self.syndromes(values, self.n)[..., ::-1, :]
        if self._cyclic:
            return backwards
        product = self.A.convolve(backwards.reshape(-1, self.n, self.ell), self._vanishing[None])
        return product[:, self.n :].reshape(values.shape)
