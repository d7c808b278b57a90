"""Systematic encoding: of any code from a matrix, and of a quasi-cyclic one by division by its generators."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from ...algebra.modules import Generators, check_degrees, divide
from ...arrays.arithmetic import Arithmetic, ArrayMap
from ...arrays.polynomials import Poly
from ...kernel.encoding import CompiledEncoder
from ...kernel.threads import in_threads
from ...support.checks import check_dense
from ...support.integers import ceiling_quotient
from ..costs import most_checks_for_the_kernel
from .message_map import MessageMap
from .remainders import Remainders

_ENTRIES_AT_ONCE = 2**22


class Systematic(MessageMap):
    """A code, as the map that puts each message, in order, at the positions flagged in ``is_information``."""

    def __init__(self, gf: Arithmetic, is_information: np.ndarray) -> None:
        self.gf = gf
        self.is_information = is_information
        self.length = len(is_information)
        self.dimension = int(np.count_nonzero(is_information))

    @property
    def redundancy(self) -> int:
        return self.length - self.dimension

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return word[self.is_information]

    def unencode_each(self, words: np.ndarray) -> np.ndarray:
        return words.compress(self.is_information, axis=1)

    def _parity(self) -> np.ndarray:
        """Do as :meth:`parity`, by encoding. Most subclasses know a quicker way."""
        check_symbols = [words[:, ~self.is_information] for words in self.basis()]
        return np.vstack([self.gf.zeros(0, self.redundancy), *check_symbols])

    def _parity_from(self, parity_checks: np.ndarray) -> np.ndarray:
        """Do the same given a parity-check matrix, whose rows need not be independent."""
        message_last = np.argsort(self.is_information, kind="stable")
        form, _ = self.gf.echelon(parity_checks[:, message_last])
        return self.gf.negative(form[:, self.redundancy :].T)

    def basis(self) -> Iterator[np.ndarray]:
        """Yield the codewords of the unit messages, some at a time."""
        step = _ENTRIES_AT_ONCE // self.length + 1
        for start in range(0, self.dimension, step):
            count = min(step, self.dimension - start)
            units = np.eye(count, self.dimension, k=start, dtype=np.uint8)
            yield self.encode(self.gf.array(units))

    def parity(self) -> np.ndarray:
        """Return the check symbols of each unit message."""
        check_dense(self.gf.symbols.field, self.dimension, self.redundancy)
        return self._parity()

    def truncated(self, length: int) -> Systematic:
        """Return the map of the words that are zero from ``length`` on, or any longer one if that saves no work."""
        return self

    def words(self, messages: np.ndarray, check_symbols: np.ndarray | int = 0) -> np.ndarray:
        """Put the symbols of some messages and their checks in place."""
        words = self.gf.zeros(len(messages), self.length)
        words[:, self.is_information] = messages
        words[:, ~self.is_information] = check_symbols
        return words

    def generator(self) -> np.ndarray:
        check_dense(self.gf.symbols.field, self.dimension, self.length)
        return self.words(self.gf.identity(self.dimension), self.parity())

    def parity_checks(self) -> np.ndarray:
        """Return a parity-check matrix."""
        check_dense(self.gf.symbols.field, self.redundancy, self.length)
        return self.words(self.gf.negative(self.parity().T), self.gf.identity(self.redundancy))

    def low_weight_words(self) -> np.ndarray:
        """Return the codeword of a unit message, which meets the Singleton bound."""
        return self.encode(self.gf.array(np.eye(1, self.dimension, dtype=np.uint8)))

    def are_codewords(self, words: np.ndarray, threads: int = 1) -> np.ndarray:
        encoded_again = self.encode(words[:, self.is_information], threads)
        return np.asarray((encoded_again == words).all(axis=1))


class DenseSystematic(Systematic):
    """The row space of a matrix, or its ``kernel``, with the message at the first positions that can carry it."""

    def __init__(self, gf: Arithmetic, matrix: np.ndarray, kernel: bool = False) -> None:
        self._is_kernel = kernel
        # The first information set of a kernel is what the last pivots leave, so its matrix is reduced backwards.
        self._echelon, pivots = gf.echelon(matrix[:, ::-1] if kernel else matrix)
        self._is_pivot = np.isin(np.arange(matrix.shape[1]), pivots)
        super().__init__(gf, ~self._is_pivot[::-1] if kernel else self._is_pivot)

    @cached_property
    def _check_symbols(self) -> np.ndarray:
        rest = self._echelon.compress(~self._is_pivot, axis=1)
        return self.gf.negative(rest[::-1, ::-1].T) if self._is_kernel else rest

    def _parity(self) -> np.ndarray:
        return self._check_symbols

    @cached_property
    def _map(self) -> ArrayMap:
        return self.gf.linear_map(self._check_symbols)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return self.words(messages, in_parts(self.gf, self._map, messages, threads))


def first_positions(code: Systematic) -> Systematic:
    """Return the map of the echelon basis, which is found from the smaller of the code and its dual."""
    if code.is_information[: code.dimension].all():
        return code
    if 2 * code.dimension <= code.length:
        return DenseSystematic(code.gf, code.generator())
    return DenseSystematic(code.gf, code.parity_checks(), kernel=True)


def in_parts(gf: Arithmetic, function: ArrayMap, rows: np.ndarray, threads: int, entries: int = 0) -> np.ndarray:
    """Apply a map to the rows of an array, in threads and in bounded memory. Each row needs about ``entries``."""
    rows_at_once = _ENTRIES_AT_ONCE // max(entries, rows.shape[1], 1) + 1
    if not len(rows):
        return function(rows)
    parts = in_threads(lambda part: function(rows[part]), len(rows), gf.threads(threads), rows_at_once)
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def word_of(components: Sequence[Poly], m: int) -> np.ndarray:
    """Return the word whose block ``j`` holds the coefficients of ``X^j``, for ``j < m``."""
    word = components[0].gf.zeros(m, len(components))
    for i, f in enumerate(components):
        if f:
            word[:, i] = f.padded(m)
    return word.ravel()


def shifted(gf: Arithmetic, words: np.ndarray, places: int, constant: int) -> np.ndarray:
    """Move the symbols to the right, and multiply those that wrap round by a constant."""
    moved = np.roll(words, places, axis=-1)
    if constant != 1:
        moved[..., :places] = gf.multiply(moved[..., :places], constant)
    return moved


def components_of(gf: Arithmetic, word: np.ndarray, ell: int) -> list[Poly]:
    """Undo :func:`word_of`."""
    return [Poly(gf, word[i::ell]) for i in range(ell)]


class PolynomialSystematic(Systematic):
    """The message stands at the coefficients of each component from the degree of its diagonal entry on.

    As for a cyclic code, the checks are minus the remainder of the message on division by the generators.
    """

    def __init__(self, generators: Generators, blocks: int) -> None:
        gf = generators[0][0].gf
        self._generators = generators
        self._blocks = blocks
        self._degrees = check_degrees(generators)
        is_information = np.arange(blocks)[:, None] >= np.array(self._degrees)
        super().__init__(gf, is_information.ravel())

        self._compiled = None
        suits_the_kernel = 0 < sum(self._degrees) <= most_checks_for_the_kernel(gf, blocks, len(generators))
        if gf.is_compiled and self.dimension and suits_the_kernel:
            self._compiled = CompiledEncoder(gf.raw, gf.order, blocks, self._degrees, Remainders(generators).leading)

    def truncated(self, length: int) -> Systematic:
        blocks = max(ceiling_quotient(length, len(self._generators)), *self._degrees, 1)
        return PolynomialSystematic(self._generators, blocks) if blocks < self._blocks else self

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        if self._compiled:
            return self._compiled.encode(messages, threads)
        return in_parts(self.gf, self._encode_by_division, messages, threads)

    def _encode_by_division(self, messages: np.ndarray) -> np.ndarray:
        words = self.words(messages)
        if not self.dimension or not self.redundancy:
            return words
        for word in words:
            components = components_of(self.gf, word, len(self._generators))
            _, remainder = divide(components, self._generators)
            word[:] = self.gf.subtract(word, word_of(remainder, self._blocks))
        return words

    def _parity(self) -> np.ndarray:
        parity = self.gf.zeros(self.dimension, self.redundancy)
        if not parity.size:
            return parity
        remainders = Remainders(self._generators)
        in_word_order = np.lexsort((remainders.components, remainders.exponents))
        place_in_message = (np.cumsum(self.is_information) - 1).reshape(self._blocks, -1)
        for monomials in remainders.of_monomials(self._blocks):
            rows = place_in_message[monomials.exponents, monomials.components]
            parity[rows] = self.gf.negative(monomials.remainders.take(in_word_order, axis=1))
        return parity
