"""Encodes each block of a word with an inner code, which may lie over a subfield."""

from __future__ import annotations

import numpy as np

from ...arrays.coordinates import Coordinates, Inclusion
from .message_map import MessageMap
from .systematic import Systematic


class BlockEncoding:
    """A symbol is written as its coordinates over the subfield, in the powers of the generator of its field."""

    def __init__(self, up: Inclusion, inner: MessageMap, systematic: Systematic) -> None:
        self.up = up
        self.length = inner.length
        self.degree = up.large.degree // up.small.degree
        large = up.large
        self._powers = large.powers(large.symbols.integer(large.symbols.field.gen()), self.degree)
        self._coordinates = Coordinates(large, large.multiply(self._powers[:, None], up.basis).reshape(-1, 1))
        self._inner = inner
        self._is_information = systematic.is_information
        (inverse,), _ = up.small.inverses(inner.generator()[None][:, :, self._is_information])
        self._inner_message = up.small.linear_map(inverse)

    def down(self, symbols: np.ndarray) -> np.ndarray:
        """Write each row over the subfield."""
        if self.degree == 1:
            return self.up.sources(symbols)[0]
        coordinates, _ = self._coordinates.solve(symbols.reshape(-1, 1), self.up.small)
        return coordinates.reshape(len(symbols), symbols.shape[1] * self.degree)

    def lifted(self, coordinates: np.ndarray) -> np.ndarray:
        """Undo :meth:`down`."""
        by_symbol = self.up.images(coordinates).reshape(-1, self.degree)
        symbols = self.up.large.matmul(by_symbol, self._powers[:, None])
        return symbols.reshape(len(coordinates), coordinates.shape[1] // self.degree)

    def encode(self, words: np.ndarray) -> np.ndarray:
        messages = self.down(words)
        blocks = messages.shape[1] // self._inner.dimension
        return self._inner.encode(messages.reshape(-1, self._inner.dimension)).reshape(len(words), blocks * self.length)

    def unencode(self, words: np.ndarray) -> np.ndarray:
        """Return the outer words. A block that is no inner codeword is read on an information set."""
        messages = self._inner_message(words.reshape(-1, self.length)[:, self._is_information])
        return self.lifted(messages.reshape(len(words), -1))


class ConcatenatedMap(MessageMap):
    """A message is that of the outer code, written over the subfield."""

    def __init__(self, outer: MessageMap, blocks: int, encoding: BlockEncoding) -> None:
        self.gf = encoding.up.small
        self.length = blocks * encoding.length
        self.dimension = outer.dimension * encoding.degree
        self._outer = outer
        self._encoding = encoding

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return self._encoding.encode(self._outer.encode(self._encoding.lifted(messages), threads))

    def unencode(self, word: np.ndarray) -> np.ndarray:
        (outer_word,) = self._encoding.unencode(word[None])
        return self._encoding.down(self._outer.unencode(outer_word)[None])[0]
