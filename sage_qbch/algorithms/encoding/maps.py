"""Maps from messages to codewords: by a matrix, by evaluation, by generator polynomials, or row by row."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...algebra.modules import Generators, check_degrees
from ...arrays.arithmetic import Arithmetic, ArrayMap
from ...arrays.polynomials import Poly
from ...arrays.transforms import evaluation, power_sums
from .interpolation import Interpolation
from .message_map import MessageMap
from .systematic import DenseSystematic, Systematic, components_of, in_parts


class MatrixMap(MessageMap):
    """The rows of the matrix are independent."""

    def __init__(self, gf: Arithmetic, generator: np.ndarray) -> None:
        self.gf = gf
        self.dimension, self.length = generator.shape
        self._generator = generator

    @staticmethod
    def of_first_independent(gf: Arithmetic, rows: np.ndarray) -> MatrixMap:
        """Drop the rows that depend on earlier ones."""
        systematic = DenseSystematic(gf, rows)
        if systematic.dimension < len(rows):
            rows = rows[gf.spanning(rows)]
        result = MatrixMap(gf, rows)
        result.systematic = systematic
        return result

    @cached_property
    def _map(self) -> ArrayMap:
        return self.gf.linear_map(self._generator)

    @cached_property
    def systematic(self) -> Systematic:
        return DenseSystematic(self.gf, self._generator)

    @cached_property
    def _inverse(self) -> ArrayMap:
        square = self._generator[:, self.systematic.is_information]
        (inverse,), _ = self.gf.inverses(square[None])
        return self.gf.linear_map(inverse)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return in_parts(self.gf, self._map, messages, threads, entries=self.length)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return self._inverse(word[..., self.systematic.is_information])

    def unencode_each(self, words: np.ndarray) -> np.ndarray:
        return self.unencode(words)


class ReedSolomonMap(MessageMap):
    """The values of the message at the points, times the scales. ``multipliers`` are those of the checks."""

    def __init__(
        self, gf: Arithmetic, dimension: int, points: np.ndarray, scales: np.ndarray, multipliers: np.ndarray
    ) -> None:
        self.gf = gf
        self.length = len(points)
        self.dimension = dimension
        self._points = points
        self._scales = scales
        self._multipliers = multipliers
        self._evaluate = evaluation(gf, points, dimension)

    @cached_property
    def _interpolate(self) -> Interpolation:
        return Interpolation(self.gf, self._points)

    def _values(self, messages: np.ndarray) -> np.ndarray:
        return self.gf.multiply(self._evaluate(messages), self._scales)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return in_parts(self.gf, self._values, messages, threads)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return self._interpolate(word, self._multipliers).padded(self.dimension)

    @cached_property
    def _power_sums(self) -> ArrayMap:
        return power_sums(self.gf, self._points, self.dimension)

    @cached_property
    def _evaluate_any_degree(self) -> ArrayMap:
        return evaluation(self.gf, self._points, self.length)

    def inner_products(self, word: np.ndarray) -> np.ndarray:
        """Return ``G y`` for the generator matrix ``G``: the ``sum_j v_j y_j x_j^i``, with the scales ``v``."""
        return self._power_sums(self.gf.multiply(word, self._scales))

    def word_with_inner_products(self, sums: np.ndarray) -> np.ndarray:
        """Return a ``y`` with ``G y = sums``. In the dual code, the scales and the multipliers change places."""
        f = self._interpolate.from_power_sums(Poly(self.gf, sums).padded(self.length))
        return self.gf.multiply(self._evaluate_any_degree(f.padded(self.length)), self._multipliers)


class CyclicMap(MessageMap):
    """The product of the message with a generator polynomial."""

    def __init__(self, generator: Poly, length: int) -> None:
        self.gf = generator.gf
        self.length = length
        self.dimension = length - generator.degree
        self._generator = generator

    def _products(self, messages: np.ndarray) -> np.ndarray:
        return (self._generator * Poly(self.gf, messages)).padded(self.length)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return in_parts(self.gf, self._products, messages, threads)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return (Poly(self.gf, word) // self._generator).padded(self.dimension)


class Rotated(Systematic):
    """A cyclic code, with the message moved from the end to the front."""

    def __init__(self, cyclic: Systematic) -> None:
        super().__init__(cyclic.gf, cyclic.is_information[::-1])
        self._cyclic = cyclic

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return np.roll(self._cyclic.encode(messages, threads), self.dimension, axis=1)

    def _parity(self) -> np.ndarray:
        return self._cyclic.parity()


class InterleavedSystematic(Systematic):
    """The columns of some codes of one length."""

    def __init__(self, rows: list[Systematic]) -> None:
        super().__init__(rows[0].gf, np.stack([row.is_information for row in rows], axis=1).ravel())
        self._rows = rows
        self._row_of_message_symbol = np.flatnonzero(self.is_information) % len(rows)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        rows = [row.encode(messages[:, self._row_of_message_symbol == r], threads) for r, row in enumerate(self._rows)]
        return np.stack(rows, axis=2).reshape(len(messages), self.length)


class RowWiseMap(MessageMap):
    """A message is those of the rows of an interleaving, one after the other."""

    def __init__(self, rows: list[MessageMap]) -> None:
        self.gf = rows[0].gf
        self.length = sum(row.length for row in rows)
        self.dimension = sum(row.dimension for row in rows)
        self._rows = rows

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        parts = np.split(messages, np.cumsum([row.dimension for row in self._rows]), axis=1)
        rows = [row.encode(part, threads) for row, part in zip(self._rows, parts)]
        return np.stack(rows, axis=2).reshape(len(messages), self.length)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return np.concatenate([row.unencode(word[r :: len(self._rows)]) for r, row in enumerate(self._rows)])


class ChosenPositions(MatrixMap):
    """A matrix that has the identity at some positions, in their order."""

    def __init__(self, gf: Arithmetic, generator: np.ndarray, positions: Sequence[int]) -> None:
        super().__init__(gf, generator)
        self._positions = list(positions)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return word[..., self._positions]


class PolynomialMap(MessageMap):
    """The product of a row of polynomials with a reduced generator matrix. A message holds their coefficients."""

    def __init__(self, generators: Generators, modulus: Poly) -> None:
        self.gf = modulus.gf
        self.sizes = [modulus.degree - degree for degree in check_degrees(generators)]
        self.length = modulus.degree * len(generators)
        self.dimension = sum(self.sizes)
        self._generators = generators
        self._modulus = modulus

    def polynomials(self, messages: np.ndarray) -> list[Poly]:
        """Cut one message, or each of a batch, into its polynomials."""
        return [Poly(self.gf, part) for part in np.split(messages, np.cumsum(self.sizes)[:-1], axis=-1)]

    def message(self, polynomials: list[Poly]) -> np.ndarray:
        return np.concatenate([f.padded(size) for f, size in zip(polynomials, self.sizes)])

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        blocks = self._modulus.degree
        words = self.gf.zeros(len(messages), blocks, len(self._generators))
        polynomials = self.polynomials(messages)
        zero = Poly(self.gf, self.gf.zeros(len(messages), 0))
        for j, column in enumerate(zip(*self._generators)):
            component = sum((g * f for g, f in zip(column, polynomials) if g), zero)
            words[:, :, j] = (component % self._modulus).padded(blocks)
        return words.reshape(len(messages), self.length)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        """The matrix is triangular, so each component in turn gives one polynomial of the message."""
        rest = components_of(self.gf, word, len(self._generators))
        quotients = []
        for i, generator in enumerate(self._generators):
            quotient = (rest[i] % self._modulus) // generator[i]
            rest = [f - quotient * g if g else f for f, g in zip(rest, generator)]
            quotients.append(quotient)
        return self.message(quotients)
