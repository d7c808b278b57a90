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


def matrix_powers(gf: Matrices, base: np.ndarray, count: int) -> np.ndarray:
    """Return the first powers of a matrix, or of each of many, along a new axis before the last two."""
    ell = base.shape[-1]
    rows = np.broadcast_to(gf.identity(ell), base.shape)
    while rows.shape[-2] < count * ell:
        missing = count * ell - rows.shape[-2]
        higher = gf.matmul(rows[..., :missing, :], base)
        rows = np.concatenate([rows, higher], axis=-2)
        base = gf.matmul(base, base)
    return rows[..., : count * ell, :].reshape(*base.shape[:-2], count, ell, ell)


def vanishing(gf: Matrices, points: np.ndarray) -> np.ndarray:
    """Return the coefficients of the product of ``X - x`` over some commuting matrices ``x``."""
    half = len(points) // 2
    if half == 0:
        return np.concatenate([gf.negative(points), gf.identity(points.shape[1])[None]])
    first = vanishing(gf, points[:half])
    second = vanishing(gf, points[half:])
    by_column = first.transpose(2, 0, 1)
    return gf.convolve(by_column, second[None]).transpose(1, 2, 0)


def act(gf: Matrices, matrices: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Multiply the column at each position by the matrix of that position."""
    by_position = columns.reshape(-1, *columns.shape[-2:]).swapaxes(0, 1)
    products = gf.matmul(by_position, matrices.swapaxes(1, 2))
    return products.swapaxes(0, 1).reshape(columns.shape)


class Support:
    """Matrices that commute and whose differences are invertible. Anything else raises ``ValueError``."""

    def __init__(self, gf: Matrices, points: np.ndarray) -> None:
        self.gf = gf
        self.points = points
        self.n, self.ell, _ = points.shape
        # A table holds this many powers of each point. Horner's rule leaps over the rest.
        powers_that_fit = _TABLE_BYTES // (points.size * gf.entry_bytes)
        self.stride = max(min(self.n, 4 * isqrt(self.n), powers_that_fit), 1)
        self._are_powers = self._are_powers_of_one_point()
        self._cyclic = self._are_powers and self._is_cycle_of_a_primitive_root()
        if not self._are_powers:
            self._check_commuting()
        self.weights = self._weights()

    def _are_powers_of_one_point(self) -> bool:
        if self.n < 2 or not np.array_equal(self.points[0], self.gf.identity(self.ell)):
            return False
        successors = self.gf.matmul(self.points, self.points[1])
        return np.array_equal(successors[:-1], self.points[1:])

    def _is_cycle_of_a_primitive_root(self) -> bool:
        gf = self.gf
        one = gf.identity(self.ell)
        if not np.array_equal(gf.matmul(self.points[-1], self.points[1]), one):
            return False
        _, is_invertible = gf.inverses(gf.subtract(self.points[1:], one))
        return bool(is_invertible.all())

    def _check_commuting(self) -> None:
        gf = self.gf
        spanning = gf.spanning(self.points)
        basis = self.points[spanning]
        for j, point in zip(spanning, basis):
            commutators = gf.subtract(gf.matmul(basis, point), gf.matmul(point, basis))
            fails = any_nonzero(commutators, axis=(1, 2))
            if fails.any():
                raise ValueError(f"points {j} and {spanning[fails.argmax()]} of the support do not commute")

    @cached_property
    def algebra(self) -> np.ndarray:
        """Over a field, a basis of the algebra that the points generate."""
        gf = self.gf
        generators = [1] if self._are_powers else gf.spanning(self.points)
        basis = gf.identity(self.ell)[None]
        for power in self.points[generators]:
            dimension = 0
            while len(basis) > dimension:  # each round doubles the number of powers of this point that are spanned
                dimension = len(basis)
                larger = np.concatenate([basis, gf.matmul(basis, power)])
                basis = larger[gf.spanning(larger)]
                power = gf.matmul(power, power)
        return basis

    def _weights(self) -> np.ndarray:
        """Invert the derivative of the vanishing polynomial at each point."""
        gf = self.gf
        if self._cyclic:
            return gf.multiply(self.points, pow(self.n, -1, gf.p))
        exponents = np.array([i % gf.p for i in range(1, self.n + 1)])
        derivative = gf.multiply(self._vanishing[1:], exponents[:, None, None])
        weights, is_invertible = gf.inverses(self.evaluate_matrices(derivative))
        if not is_invertible.all():
            j = int(is_invertible.argmin())
            i = self._point_too_close_to(j)
            raise ValueError(f"the difference of points {j} and {i} of the support is not invertible")
        return weights

    def _point_too_close_to(self, j: int) -> int:
        _, is_invertible = self.gf.inverses(self.gf.subtract(self.points, self.points[j]))
        return next(int(i) for i in np.flatnonzero(~is_invertible) if i != j)

    @cached_property
    def _vanishing(self) -> np.ndarray:
        return vanishing(self.gf, self.points)

    def powers(self, count: int) -> np.ndarray:
        """Return the first powers of each point, as an array ``(n, count, ell, ell)``."""
        if self._cyclic:
            return self.points[np.outer(np.arange(self.n), np.arange(count)) % self.n]
        return matrix_powers(self.gf, self.points, count)

    @cached_property
    def _leap(self) -> np.ndarray:
        """Each point to the power ``stride``."""
        if self._cyclic:
            return self.points[np.arange(self.n) * self.stride % self.n]
        return self.powers(self.stride + 1)[:, -1].copy()

    @cached_property
    def _to_values(self) -> ArrayMap:
        by_exponent = self.powers(self.stride).transpose(1, 3, 0, 2)
        return self.gf.linear_map(by_exponent.reshape(-1, self.n * self.ell))

    @cached_property
    def _to_syndromes(self) -> ArrayMap:
        by_point = self.powers(self.stride).transpose(0, 3, 1, 2)
        return self.gf.linear_map(by_point.reshape(self.n * self.ell, -1))

    def evaluate(self, coefficients: np.ndarray) -> np.ndarray:
        """Return the right evaluation at each point."""
        *shape, terms, ell = coefficients.shape
        pieces = max(ceiling_quotient(terms, self.stride), 1)
        piece_terms = min(terms, self.stride)
        padded = self.gf.zeros(*shape, pieces * piece_terms, ell)
        padded[..., :terms, :] = coefficients
        by_piece = self._to_values(padded.reshape(*shape, pieces, piece_terms * ell))
        by_piece = by_piece.reshape(*shape, pieces, self.n, ell)
        values = by_piece[..., -1, :, :]
        for i in reversed(range(pieces - 1)):
            values = self.gf.add(act(self.gf, self._leap, values), by_piece[..., i, :, :])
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
        terms = [act(self.gf, self.weights, values)]
        while len(terms) * self.stride < count:
            terms.append(act(self.gf, self._leap, terms[-1]))
        by_leap = np.stack(terms, axis=-3).reshape(*shape, len(terms), self.n * self.ell)
        sums = self._to_syndromes(by_leap)
        return sums.reshape(*shape, len(terms) * self.stride, self.ell)[..., :count, :]

    def interpolate(self, values: np.ndarray) -> np.ndarray:
        """Return the ``n`` coefficients of the polynomial with these right evaluations."""
        return self.from_syndromes(self.syndromes(values, self.n))

    def from_syndromes(self, syndromes: np.ndarray) -> np.ndarray:
        """Return the coefficients of the polynomial whose values have these ``n`` syndromes."""
        backwards = syndromes[..., ::-1, :]
        if self._cyclic:
            return backwards
        product = self.gf.convolve(backwards.reshape(-1, self.n, self.ell), self._vanishing[None])
        return product[:, self.n :].reshape(syndromes.shape)
