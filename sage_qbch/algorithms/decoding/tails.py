"""Decodes the codes of Constructions X and XX, up to half the distance that they prove.

A tail that has few errors names a coset, and the main part is then decoded in the subcode. If a tail has many, the main
part has so few that a larger code corrects it. So each set of tails is trusted in turn.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..encoding.systematic import DenseSystematic, Systematic
from .corrector import Corrector, Decoded, Erasures, InParts, common_backend, is_within
from .guarantee import with_tails
from .sums import decoded_by


class Tail(NamedTuple):
    """``rows`` are the generators that have this tail, which stands at ``places``."""

    corrector: Corrector
    rows: np.ndarray
    places: slice


class TailCorrector(InParts):
    """Bit ``i`` of the number of a main corrector tells whether it is that of a subcode on which tail ``i`` is zero."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, code: Systematic, mains: Sequence[Corrector], tails: Sequence[Tail], main_length: int) -> None:
        guarantee = with_tails([main.guarantee for main in mains], [tail.corrector.guarantee for tail in tails])
        super().__init__(code.length, common_backend(code.gf, *mains, *(tail.corrector for tail in tails)), guarantee)
        self._code = code
        self._mains = mains
        self._tails = tails
        self._main = slice(main_length)
        # Each takes a tail to itself and a main part in its coset.
        self._cosets = [
            DenseSystematic(code.gf, np.hstack([tail.rows[:, tail.places], tail.rows[:, self._main]])) for tail in tails
        ]

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        gf = self._code.gf
        flags = np.zeros(words.shape, dtype=bool) if erased is None else erased
        most = np.where(flags.any(axis=1), self.guarantee.max_erasures, 2 * self.guarantee.radius)
        offsets = []
        for tail, cosets in zip(self._tails, self._cosets):
            codewords, _ = decoded_by(tail.corrector, words[:, tail.places], flags[:, tail.places])
            offsets.append(cosets.encode(codewords[:, np.flatnonzero(cosets.is_information)])[:, codewords.shape[1] :])

        result = Decoded(words.copy(), np.zeros(len(words), dtype=bool))
        for trusted, main in enumerate(self._mains):
            offset = gf.zeros(len(words), self._main.stop)
            for i, each in enumerate(offsets):
                offset = gf.add(offset, each) if trusted >> i & 1 else offset
            codewords, _ = decoded_by(main, gf.subtract(words[:, self._main], offset), flags[:, self._main])
            candidates = self._code.encode(gf.add(codewords, offset)[:, np.flatnonzero(self._code.is_information)])
            is_near = is_within(candidates != words, flags, most)
            result.codewords[is_near] = candidates[is_near]
            result.found[is_near] = True
        return result
