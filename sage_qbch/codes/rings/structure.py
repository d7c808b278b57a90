"""A Reed-Solomon code over a finite ring, on arrays.

A word is an array ``(length, ell, ell, rank)``: each entry is a matrix, whose scalars have ``rank`` coordinates. A left
code is held as the right code of its transposes.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from ...algebra.rings import FiniteRing
from ...algorithms.decoding.lifting import Lifting
from ...algorithms.encoding.evaluation import EvaluationMap
from ...arrays.arithmetic import any_nonzero
from ...support.hints import Word
from .space import RingWords, read_word


class RingStructure:
    """Sage's linear codes need a field, so this is no ``Structure``. It serves its own coders in the same way."""

    def __init__(self, ring: FiniteRing, support: Sequence, rank: int, multipliers: Sequence, side: str) -> None:
        self.ring = ring
        self.length = len(support)
        self.rank = rank
        self.side = side
        self.words = RingWords(ring.ring, self.length)
        self.messages = RingWords(ring.ring, rank)
        self.points = self.read(support, "the support")
        self.multipliers = self.read(multipliers, "multipliers")
        self._evaluation = EvaluationMap(
            ring.gf, ring.acting(self.points), rank, ring.acting(self.multipliers), is_left=False
        )

    def _oriented(self, array: np.ndarray) -> np.ndarray:
        return array.swapaxes(1, 2) if self.side == "left" else array

    def read(self, word: Word, name: str = "the word") -> np.ndarray:
        return self._oriented(read_word(self.ring, word, self.length, name))

    def read_message(self, message: Word) -> np.ndarray:
        return self._oriented(read_word(self.ring, message, self.rank, "the message"))

    def write(self, array: np.ndarray) -> tuple:
        """Undo :meth:`read` or :meth:`read_message`."""
        return self.ring.elements(self._oriented(array))

    def _columns(self, array: np.ndarray) -> np.ndarray:
        """Return one word of vectors for each column of the matrices, as the evaluation takes them."""
        ring = self.ring
        return array.transpose(2, 0, 1, 3).reshape(ring.ell, len(array), ring.ell * ring.rank)

    def _joined(self, columns: np.ndarray) -> np.ndarray:
        """Undo :meth:`_columns`."""
        return columns.reshape(*columns.shape[:2], self.ring.ell, self.ring.rank).transpose(1, 2, 0, 3)

    def encode(self, message: np.ndarray) -> np.ndarray:
        values = self._evaluation.support.evaluate(self._columns(message))
        return self._joined(self._evaluation.scaled(values))

    def unencode(self, word: np.ndarray) -> np.ndarray:
        values = self._evaluation.unscaled(self._columns(word))
        return self._joined(self._evaluation.support.interpolate(values))[: self.rank]

    def syndrome(self, word: np.ndarray) -> np.ndarray:
        values = self._evaluation.unscaled(self._columns(word))
        return self._joined(self._evaluation.support.syndromes(values, self.length - self.rank))

    def word_with_syndrome(self, syndrome: Word) -> np.ndarray:
        given = self._oriented(read_word(self.ring, syndrome, self.length - self.rank, "the syndrome"))
        padded = np.concatenate([given, self.ring.gf.zeros(self.rank, *given.shape[1:])])
        return self.encode(self._joined(self._evaluation.support.from_syndromes(self._columns(padded))))

    def is_codeword(self, word: np.ndarray) -> bool:
        return not any_nonzero(self.syndrome(word), None)

    def has_words_of(self, other: RingStructure) -> bool:
        """The monomials generate a code on its own side. For the other side, each needs every place in the matrix."""
        gf = self.ring.gf
        ell = self.ring.ell
        coefficients = [gf.identity(ell)] if self.side == other.side else gf.identity(ell**2).reshape(-1, ell, ell)
        for degree, coefficient in product(range(self.rank), coefficients):
            message = gf.zeros(degree + 1, ell, ell, self.ring.rank)
            message[degree, :, :, 0] = coefficient
            word = other.encode(message)
            if not self.is_codeword(word if self.side == other.side else word.swapaxes(1, 2)):
                return False
        return True

    def dual_multipliers(self) -> tuple:
        return self.write(self.ring.from_acting(self._evaluation.dual_multipliers()))

    def lifting(self) -> Lifting:
        return Lifting(self.ring, self._evaluation, self.points, self.multipliers)
