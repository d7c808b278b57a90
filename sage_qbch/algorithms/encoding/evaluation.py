"""Reed-Solomon codes over a matrix ring, on arrays. All is written for right codes: a left one is a transpose."""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import any_nonzero
from ...arrays.supports import Matrices, Support, act, vanishing


class EvaluationMap:
    """Takes the ``rank`` coefficients of a polynomial to its values at some matrices, times the multipliers."""

    def __init__(self, gf: Matrices, points: np.ndarray, rank: int, multipliers: np.ndarray, is_left: bool) -> None:
        self.gf = gf
        self.rank = rank
        self.is_left = is_left
        self.scales = self._oriented(multipliers)
        self._inverse_scales, is_invertible = gf.inverses(self.scales)
        if not is_invertible.all():
            raise ValueError(f"multiplier {is_invertible.argmin()} is not invertible")
        self.support = Support(gf, self._oriented(points))
        self._is_plain = bool((multipliers == gf.identity(points.shape[1])).all())
        self.entries = points.size * (len(points) // self.support.stride + 1)  # of memory, for each word

    def _oriented(self, matrices: np.ndarray) -> np.ndarray:
        return matrices.swapaxes(-1, -2) if self.is_left else matrices

    def columns(self, words: np.ndarray) -> np.ndarray:
        """Return the columns of the matrices in each word or message, as the right code sees them."""
        ell = self.support.ell
        matrices = words.reshape(len(words), words.shape[1] // ell**2, ell, ell)
        return self._oriented(matrices).transpose(0, 3, 1, 2)

    def joined(self, columns: np.ndarray) -> np.ndarray:
        """Undo :meth:`columns`."""
        count, ell, blocks, _ = columns.shape
        return self._oriented(columns.transpose(0, 2, 3, 1)).reshape(count, blocks * ell**2)

    def scaled(self, values: np.ndarray) -> np.ndarray:
        return values if self._is_plain else act(self.gf, self.scales, values)

    def unscaled(self, columns: np.ndarray) -> np.ndarray:
        return columns if self._is_plain else act(self.gf, self._inverse_scales, columns)

    def dual_multipliers(self) -> np.ndarray:
        return self._oriented(self.gf.matmul(self.support.weights, self._inverse_scales))

    def encode(self, messages: np.ndarray) -> np.ndarray:
        values = self.support.evaluate(self.columns(messages))
        return self.joined(self.scaled(values))

    def unencode(self, words: np.ndarray) -> np.ndarray:
        values = self.unscaled(self.columns(words))
        coefficients = self.support.interpolate(values)
        return self.joined(coefficients[:, :, : self.rank])

    def syndromes(self, words: np.ndarray) -> np.ndarray:
        """Return the inner products of each word with the rows of the generator matrix of the dual code."""
        values = self.unscaled(self.columns(words))
        return self.joined(self.support.syndromes(values, self.support.n - self.rank))

    def word_with_syndrome(self, syndrome: np.ndarray) -> np.ndarray:
        """Any word will do, so the further power sums are set to zero."""
        padded = np.append(syndrome, self.gf.zeros(self.rank * self.support.ell**2))
        coefficients = self.support.from_syndromes(self.columns(padded[None]))
        return self.encode(self.joined(coefficients))[0]

    def are_codewords(self, words: np.ndarray) -> np.ndarray:
        return ~any_nonzero(self.syndromes(words))

    def minimum_weight_word(self) -> np.ndarray:
        """Return the word of a polynomial that vanishes at ``rank - 1`` points."""
        support = self.support
        first_column = vanishing(self.gf, support.points[: self.rank - 1])[:, :, 0]
        values = self.gf.zeros(1, support.ell, support.n, support.ell)
        values[0, 0] = support.evaluate(first_column)
        return self.joined(self.scaled(values))[0]
