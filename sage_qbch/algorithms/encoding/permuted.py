"""The maps of a code whose symbol ``i`` is symbol ``sources[i]`` of its parent."""

from __future__ import annotations

import numpy as np

from .message_map import MessageMap
from .systematic import Systematic


class PermutedMap(MessageMap):
    """Permutes the codewords of any map."""

    def __init__(self, parent: MessageMap, sources: np.ndarray) -> None:
        self.gf = parent.gf
        self.length = parent.length
        self.dimension = parent.dimension
        self._parent = parent
        self._sources = sources
        self._targets = np.argsort(sources)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return self._parent.encode(messages, threads).take(self._sources, axis=1)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return self._parent.unencode(word[self._targets])


class PermutedSystematic(Systematic):
    """The message stands where the parent's does, but in the order of the new positions."""

    def __init__(self, parent: Systematic, sources: np.ndarray) -> None:
        super().__init__(parent.gf, parent.is_information[sources])
        self._parent = parent
        self._sources = sources
        # For each symbol of the parent's message, and for each of its checks: where that one stands in ours.
        self._message_order = np.argsort(sources[self.is_information])
        self._check_order = np.argsort(sources[~self.is_information])

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        words = self._parent.encode(messages.take(self._message_order, axis=1), threads)
        return words.take(self._sources, axis=1)

    def _parity(self) -> np.ndarray:
        parity = self.gf.zeros(self.dimension, self.length - self.dimension)
        parity[np.ix_(self._message_order, self._check_order)] = self._parent.parity()
        return parity
