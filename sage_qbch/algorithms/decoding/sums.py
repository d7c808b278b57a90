"""Decodes the words ``(u | v)`` and ``(u | u + v)`` with a corrector for ``u`` and one for ``v``."""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import Arithmetic
from .corrector import FAILED, Corrector, Decoded, Erasures, InParts, common_backend
from .guarantee import of_plotkin, of_rows


def decoded_by(corrector: Corrector, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
    codewords = words.copy()
    return Decoded(codewords, corrector.correct(codewords, erased) != FAILED)


class SideBySide(InParts):
    """Corrects the first ``split`` symbols and the others, each by themselves."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, first: Corrector, second: Corrector, split: int, length: int) -> None:
        super().__init__(length, common_backend(first, second), of_rows([first.guarantee, second.guarantee]))
        self._parts = (first, slice(0, split)), (second, slice(split, length))

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        answers = []
        for corrector, places in self._parts:
            flags = None if erased is None else erased[:, places]
            answers.append(decoded_by(corrector, words[:, places], flags))
        left, right = answers
        return Decoded(np.hstack([left.codewords, right.codewords]), left.found & right.found)


class PlotkinCorrector(InParts):
    """The difference of the halves gives ``v``. That leaves two copies of ``u``, of which one has few errors."""

    def __init__(self, gf: Arithmetic, first: Corrector, second: Corrector, length: int) -> None:
        super().__init__(length, common_backend(first, second), of_plotkin(first.guarantee, second.guarantee))
        self._gf = gf
        self._first = first
        self._second = second

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        gf = self._gf
        left, right = np.hsplit(words, 2)
        v = decoded_by(self._second, gf.subtract(right, left))

        best = Decoded(words.copy(), np.zeros(len(words), dtype=bool))
        least_distances = np.full(len(words), words.shape[1] + 1)
        for copy in left, gf.subtract(right, v.codewords):
            u = decoded_by(self._first, copy)
            candidates = np.hstack([u.codewords, gf.add(u.codewords, v.codewords)])
            distances = (candidates != words).sum(axis=1)
            is_better = u.found & v.found & (distances < least_distances)
            best.codewords[is_better] = candidates[is_better]
            best.found[is_better] = True
            least_distances[is_better] = distances[is_better]
        return best
