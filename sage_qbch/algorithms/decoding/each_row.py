"""Decoding row by row, each with a corrector of its own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...arrays.arithmetic import any_nonzero
from ...kernel.decoding import FEWEST_WORDS_FOR_LANES, LARGEST_FIELD_FOR_LANES, CompiledDecoder
from ..encoding.systematic import Systematic
from .corrector import FAILED, Corrector, Decoded, Erasures, InParts, Membership, common_backend, differing, is_within
from .guarantee import bounded_distance, of_rows
from .row_corrector import RowCorrector, correct_if_accepted
from .row_plan import decoder_plan
from .rows import RowSystem, reed_solomon_row


class EachRow(InParts):
    """Corrects the rows of an interleaving, however many columns that changes."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, rows: Sequence[Corrector], blocks: int) -> None:
        guarantee = of_rows([row.guarantee for row in rows])
        if len(rows) == 1 and rows[0].blocks == blocks and rows[0].guarantee.is_exact:
            guarantee = rows[0].guarantee
        super().__init__(blocks, common_backend(*rows), guarantee)
        self._rows = rows
        self.seconds = sum(row.seconds for row in rows)

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = np.empty_like(words)
        found = np.ones(len(words), dtype=bool)
        for r, corrector in enumerate(self._rows):
            places = slice(r, None, len(self._rows))
            row = words[:, places].copy()
            found &= corrector.correct(row, None if erased is None else erased[:, places]) != FAILED
            codewords[:, places] = row
        return Decoded(codewords, found)


class Bounded(InParts):
    """Keeps the answers with ``2 t + f <= max_erasures``, for ``t`` changed and ``f`` erased blocks."""

    def __init__(self, inner: Corrector, max_erasures: int) -> None:
        super().__init__(inner.blocks, inner.backend, inner.guarantee.limited(max_erasures))
        self._inner = inner
        self._max_erasures = max_erasures
        self.seconds = inner.seconds
        if self.guarantee.max_erasures:
            self.erasures = Erasures.BY_BLOCK

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = words.copy()
        found = self._inner.correct(codewords, erased) != FAILED
        found &= is_within(differing(codewords, words, self.blocks), erased, self._max_erasures)
        return Decoded(codewords, found)


class SeparateRows(InParts):
    """Does as :class:`EachRow` on the rows of a system. An erased symbol erases each row that sees it."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, system: RowSystem) -> None:
        self._system = system
        self._each = EachRow(_row_correctors(system), system.blocks)
        self._rows_of_symbol = np.array([row.vector != 0 for row in system.rows], dtype=bool).T
        super().__init__(system.blocks, self._each.backend, self._each.guarantee)
        system.lift(system.gf.zeros(0, len(system.rows)))  # sets it up here, because Sage cannot run in other threads
        self._compiled = None
        if system.gf.is_compiled and system.gf.p == 2 and system.gf.order <= LARGEST_FIELD_FOR_LANES:
            self._compiled = CompiledDecoder(
                system.gf.raw, system.gf.order, decoder_plan(system, collaborative_radius=0)
            )

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        is_batch = erased is None and len(words) >= FEWEST_WORDS_FOR_LANES
        if is_batch and self._compiled and self._compiled.can_correct_row_by_row():
            correct = partial(self._compiled.correct_row_by_row, threads=threads)
            return correct_if_accepted(self._system, words, correct, threads)
        return super()._correct(words, erased, threads)

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        system = self._system
        blocks = words.reshape(len(words), self.blocks, -1).copy()
        values = system.project(blocks)
        if erased is not None:
            erased = (erased.reshape(blocks.shape) @ self._rows_of_symbol).reshape(len(words), -1)
        corrected, found = self._each.decode(values.reshape(len(words), -1), erased)

        errors = system.gf.subtract(values, corrected.reshape(values.shape))
        wrong_words, wrong_blocks = np.nonzero(any_nonzero(errors) & found[:, None])
        block_errors, are_blocks = system.lift(errors[wrong_words, wrong_blocks])
        found[wrong_words[~are_blocks]] = False
        blocks[wrong_words, wrong_blocks] = system.up.small.subtract(blocks[wrong_words, wrong_blocks], block_errors)

        codewords = blocks.reshape(words.shape)
        if system.accepts is not None:
            found &= system.accepts(codewords, 1)
        return Decoded(codewords, found)


def _row_correctors(system: RowSystem) -> list[Corrector]:
    """Return a corrector for the values of each row. Rows with the same checks share one."""
    shared: dict[tuple, Corrector] = {}
    correctors = []
    for row in system.rows:
        key = row.family, id(row.multipliers), row.redundancy
        if key not in shared:
            alone = reed_solomon_row(system.gf, system.points[row.family], row.multipliers, row.redundancy)
            shared[key] = RowCorrector(alone)
        correctors.append(shared[key])
    return correctors


class ToZero(InParts):
    """The corrector of the zero code, which needs no symbol of the word."""

    erasures = Erasures.BY_BLOCK

    def __init__(self, code: Systematic) -> None:
        super().__init__(code.length, code.gf.backend, bounded_distance(2 * code.length))

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        return Decoded(np.zeros_like(words), np.ones(len(words), dtype=bool))


def trivial_corrector(code: Systematic) -> Corrector:
    """Return the corrector of the zero code, or of the whole space."""
    return Membership(code, code.length) if code.dimension else ToZero(code)


class ByErasures(Systematic):
    """Encodes a Reed-Solomon code by erasing its last symbols, or else its first, and decoding."""

    def __init__(self, system: RowSystem, is_message_last: bool = False) -> None:
        is_information = np.arange(system.blocks) >= system.least_redundancy
        super().__init__(system.gf, is_information if is_message_last else is_information[::-1])
        self._corrector = RowCorrector(system)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        words = self.words(messages)
        self._corrector.correct(words, np.tile(~self.is_information, (len(words), 1)), threads)
        return words
