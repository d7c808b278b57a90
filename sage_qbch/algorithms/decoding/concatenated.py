"""Decodes a concatenated code up to half the product of the two distances.

G. D. Forney, *Concatenated Codes*, MIT Press, 1966.
"""

from __future__ import annotations

import numpy as np

from ..encoding.concatenated import BlockEncoding
from .corrector import Corrector, Decoded, Erasures, InParts, common_backend, is_within
from .guarantee import of_concatenation
from .sums import decoded_by


class ConcatenatedCorrector(InParts):
    """Decodes each inner word, ranks the blocks by how far they moved, and erases more and more of the worst."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, encoding: BlockEncoding, outer: Corrector, inner: Corrector) -> None:
        guarantee = of_concatenation(outer.guarantee, inner.guarantee)
        super().__init__(outer.blocks * encoding.length, common_backend(outer, inner), guarantee)
        self._encoding = encoding
        self._outer = outer
        self._inner = inner

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        blocks, doubts = self._inner_step(words, erased)
        ranks = np.argsort(np.argsort(-doubts, axis=1, kind="stable"), axis=1)
        result = Decoded(words.copy(), np.zeros(len(words), dtype=bool))
        most = self._outer.guarantee.max_erasures
        # With the other parity, one more erasure costs nothing.
        for count in range(most % 2, most + 1, 2):
            pending = np.flatnonzero(~result.found)
            if not len(pending):
                break
            outer = decoded_by(self._outer, blocks[pending], ranks[pending] < count)
            pending = pending[outer.found]
            if len(pending):
                candidates = self._encoding.encode(outer.codewords[outer.found])
                flags = None if erased is None else erased[pending]
                result.codewords[pending] = candidates
                result.found[pending] = is_within(candidates != words[pending], flags, self.guarantee.max_erasures)
        return result

    def _inner_step(self, words: np.ndarray, erased: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """Return the outer words, and for each block ``2 t + f``, or the inner distance if that is less."""
        received = words.reshape(-1, self._encoding.length)
        flags = np.zeros(received.shape, dtype=bool) if erased is None else erased.reshape(received.shape)
        inner = decoded_by(self._inner, received, flags)
        moved = 2 * ((inner.codewords != received) & ~flags).sum(axis=1) + flags.sum(axis=1)
        distance = self._inner.guarantee.max_erasures + 1
        doubts = np.where(inner.found, np.minimum(moved, distance), distance)
        return self._encoding.unencode(inner.codewords.reshape(words.shape)), doubts.reshape(len(words), -1)
