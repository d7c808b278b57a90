"""The default decoder on a system of rows, in the kernel, by transforms, or on Sage's arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...arrays.symbols import block_weight
from ...kernel.decoding import CompiledDecoder
from ...kernel.threads import in_threads
from ..paper.interleaved import Attempt, Row, forney, locate_in_turn, locate_together
from .collaborative import failure_bound
from .corrector import FAILED, Corrector, Erasures
from .guarantee import Guarantee, bounded_distance
from .long_words import long_word_decoder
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
        self._collaborative_radius = collaborative_radius
        self._compiled = None
        self._long = None if collaborative_radius else long_word_decoder(system)
        if self._long:
            system.lift(gf.zeros(0, len(system.rows)))  # sets it up here, because Sage cannot run in other threads
        if gf.is_compiled:
            self._compiled = CompiledDecoder(gf.raw, gf.order, decoder_plan(system, collaborative_radius))

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        correct = partial(self._correct_each, erased=erased, threads=threads)
        return correct_if_accepted(self._system, words, correct, threads)

    def _correct_each(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        if self._compiled and not self._long:
            return self._compiled.correct(words, erased, threads)
        counts = np.empty(len(words), dtype=np.int32)

        def correct(part: slice) -> None:
            counts[part] = self._correct_one(words[part], None if erased is None else erased[part])

        in_threads(correct, len(words), self._system.gf.threads(threads), most=1)
        return counts

    def _correct_one(self, words: np.ndarray, erased: np.ndarray | None) -> int:
        """Correct a batch of one word."""
        system = self._system
        (word,) = words
        erasures = np.flatnonzero([] if erased is None else erased)
        if self._long and np.count_nonzero(word) + len(erasures) >= self._long.least_weight:
            errors = self._long.errors(word, erasures)
            codeword = None if errors is None else _without(system, word, *errors)
        elif self._compiled:
            return int(self._compiled.correct(words, erased)[0])
        else:
            rows = rows_on_sage(system, word)
            codeword = decode_on_sage(system, word, rows, erasures.tolist(), self._collaborative_radius, log=[])
        if codeword is None:
            return FAILED
        changed = block_weight(codeword != word, self.blocks)
        word[:] = codeword
        return changed

    def failure_bound(self, errors: int) -> float:
        if self.guarantee.is_exact:
            return super().failure_bound(errors)
        return float(failure_bound(self._system, errors))


def rows_on_sage(system: RowSystem, word: np.ndarray) -> list[Row]:
    elements = system.gf.symbols.elements
    values = system.project(word.reshape(system.blocks, -1)).T
    points = list(map(elements, system.points))
    return [
        Row(elements(v), points[row.family], elements(row.multipliers), row.redundancy)
        for v, row in zip(values, system.rows)
    ]


def decode_on_sage(
    system: RowSystem, word: np.ndarray, rows: list[Row], erasures: Sequence[int], radius: int, log: list[Attempt]
) -> np.ndarray | None:
    """Return the word without the first errors that come from blocks. ``radius`` is 0 to stop at half the distance."""
    families: list[list[Row]] = [[] for _ in system.points]
    for row, description in zip(rows, system.rows):
        families[description.family].append(row)
    for positions in locate_together(families, radius, log) if radius else locate_in_turn(rows, erasures, log):
        values = np.array([system.gf.symbols.integers(forney(row, positions)) for row in rows])
        codeword = _without(system, word, positions, values.T)
        if codeword is not None:
            return codeword
    return None


def _without(
    system: RowSystem, word: np.ndarray, positions: Sequence[int] | np.ndarray, row_errors: np.ndarray
) -> np.ndarray | None:
    """Subtract the errors of the rows, unless those at some position come from no block."""
    errors, are_blocks = system.lift(row_errors)
    if not are_blocks.all():
        return None
    blocks = word.reshape(system.blocks, -1).copy()
    blocks[positions] = system.up.small.subtract(blocks[positions], errors)
    return blocks.ravel()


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
