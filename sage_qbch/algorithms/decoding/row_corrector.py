"""The default decoder on a system of rows, in the kernel or on Sage's arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ...kernel.decoding import CompiledDecoder
from .collaborative import failure_bound
from .corrector import FAILED, Corrector, Erasures
from .guarantee import Guarantee, bounded_distance
from .row_corrector_on_sage import SageRowDecoder
from .row_plan import decoder_plan
from .rows import RowSystem


class RowCorrector(Corrector):
    """Syndromes, Berlekamp-Massey, Chien search and Forney's formula. By default it stops at half the distance."""

    def __init__(self, system: RowSystem, collaborative_radius: int = 0) -> None:
        gf = system.gf
        if collaborative_radius:
            guarantee = Guarantee(radius=system.least_redundancy // 2, reach=collaborative_radius, commutes=True)
        else:
            guarantee = bounded_distance(system.least_redundancy)
            self.erasures = Erasures.BY_BLOCK
        super().__init__(system.blocks, gf.backend, guarantee)
        self._system = system
        self._path: CompiledDecoder | SageRowDecoder
        if gf.is_compiled:
            self._path = CompiledDecoder(gf.raw, gf.order, decoder_plan(system, collaborative_radius))
        else:
            self._path = SageRowDecoder(system, collaborative_radius)

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        correct = partial(self._path.correct, erased=erased, threads=threads)
        return correct_if_accepted(self._system, words, correct, threads)

    def failure_bound(self, errors: int) -> float:
        if self.guarantee.is_exact:
            return super().failure_bound(errors)
        return float(failure_bound(self._system, errors))


def correct_if_accepted(
    system: RowSystem, words: np.ndarray, correct: Callable[[np.ndarray], np.ndarray], threads: int
) -> np.ndarray:
    """Correct words in place, but fail on those whose result passes every check and is still no codeword."""
    if system.accepts is None:
        return correct(words)
    candidates = words.copy()
    counts = correct(candidates)
    found = np.flatnonzero(counts != FAILED)
    rejected = found[~system.accepts(candidates[found], threads)]
    counts[rejected] = FAILED
    is_changed = counts > 0
    words[is_changed] = candidates[is_changed]
    return counts
