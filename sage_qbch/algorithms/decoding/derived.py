"""Decodes a derived code with a corrector of its parent."""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import any_nonzero
from ..encoding.derived import extend
from ..encoding.systematic import Systematic
from .corrector import FAILED, Corrector, Decoded, Erasures, InParts, Membership, by_block, differing


def without_symbols(
    parent: Corrector, code: Systematic, blocks: int, shortened: np.ndarray, punctured: np.ndarray
) -> Corrector:
    """Return a corrector of ``code``, which has ``blocks`` blocks and comes from removing the flagged symbols."""
    padded = Padded(parent, blocks, shortened, punctured)
    is_used_up = parent.guarantee.radius >= 0 and padded.guarantee.radius < 0
    if not is_used_up or parent.guarantee.is_list:
        return padded
    # A search guarantees more once its distance is known, and the choice must not depend on whether it is.
    if parent.blocks == len(punctured) and padded.symbol_radius() >= 0:
        return padded
    return Membership(code, blocks)


class Padded(InParts):
    """Fills the removed symbols with zeros, and refuses a correction at the shortened ones.

    The punctured symbols are erased if the parent corrects erasures. Otherwise their zeros count as errors.
    """

    erasures = Erasures.BY_SYMBOL

    def __init__(self, parent: Corrector, blocks: int, shortened: np.ndarray, punctured: np.ndarray) -> None:
        self._parent = parent
        self._shortened = shortened
        self._punctured = punctured
        self._kept = ~(shortened | punctured)
        self._erases_punctured = parent.guarantee.max_erasures > 0
        self.entries = len(self._kept)
        self.seconds = parent.seconds

        punctured_blocks = int(by_block(punctured, parent.blocks).sum())
        guarantee = parent.guarantee.punctured(punctured_blocks)
        block_size = np.count_nonzero(self._kept) // blocks
        if block_size != len(self._kept) // parent.blocks:
            guarantee = guarantee.in_symbols()
        super().__init__(blocks, parent.backend, guarantee)

    def _padded(self, words: np.ndarray) -> np.ndarray:
        full = np.zeros((len(words), len(self._kept)), dtype=words.dtype)
        full[:, self._kept] = words
        return full

    def symbol_radius(self) -> int:
        if self._erases_punctured:
            return self.guarantee.radius
        return max(self.guarantee.radius, self._parent.symbol_radius() - int(self._punctured.sum()))

    def near(self, word: np.ndarray) -> np.ndarray:
        if not self.guarantee.is_list:
            return super().near(word)
        found = self._parent.near(self._padded(word[None])[0])
        found = found[~any_nonzero(found[:, self._shortened])]
        distinct = dict.fromkeys(map(tuple, found[:, self._kept].tolist()))  # puncturing may merge some
        return np.array(list(distinct), dtype=word.dtype).reshape(len(distinct), len(word))

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        full = self._padded(words)
        flags = None if erased is None else self._padded(erased)
        if self._erases_punctured:
            punctured = np.broadcast_to(self._punctured, full.shape)
            flags = punctured if flags is None else flags | punctured
        found = self._parent.correct(full, flags) != FAILED
        found &= ~any_nonzero(full[:, self._shortened])
        return Decoded(full.compress(self._kept, axis=1), found)


class WithoutLast(InParts):
    """Corrects all but the last symbol of an extended code, and computes that again."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, parent: Corrector, code: Systematic) -> None:
        super().__init__(code.length, parent.backend, parent.guarantee.extended())
        self._parent = parent
        self._gf = code.gf
        self.seconds = parent.seconds

    def symbol_radius(self) -> int:
        return self._parent.symbol_radius()

    def near(self, word: np.ndarray) -> np.ndarray:
        return extend(self._gf, self._parent.near(word[:-1].copy()))

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = words[:, :-1].copy()
        counts = self._parent.correct(codewords, None if erased is None else erased[:, :-1])
        return Decoded(extend(self._gf, codewords), counts != FAILED)


class Unpermuting(InParts):
    """Corrects a code whose symbol ``i`` is symbol ``sources[i]`` of its parent."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, parent: Corrector, sources: np.ndarray) -> None:
        has_symbols_for_blocks = parent.blocks == len(sources)
        guarantee = parent.guarantee if has_symbols_for_blocks else parent.guarantee.scattered()
        super().__init__(len(sources), parent.backend, guarantee)
        self._parent = parent
        self._sources = sources
        self._targets = np.argsort(sources)
        self.is_slow = parent.is_slow
        self.seconds = parent.seconds

    def symbol_radius(self) -> int:
        return self._parent.symbol_radius()

    def near(self, word: np.ndarray) -> np.ndarray:
        return self._parent.near(word[self._targets]).take(self._sources, axis=1)

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = words.take(self._targets, axis=1)
        counts = self._parent.correct(codewords, None if erased is None else erased.take(self._targets, axis=1))
        return Decoded(codewords.take(self._sources, axis=1), counts != FAILED)


class InBlocks(Corrector):
    """Lets a corrector of single symbols serve a code with larger blocks, of which it can promise little."""

    erasures = Erasures.BY_SYMBOL

    def __init__(self, symbols: Corrector, blocks: int) -> None:
        super().__init__(blocks, symbols.backend, symbols.guarantee.in_blocks_of(symbols.blocks // blocks))
        self.symbols = symbols
        self.is_slow = symbols.is_slow

    def symbol_radius(self) -> int:
        return self.symbols.symbol_radius()

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        received = words.copy()
        found = self.symbols.correct(words, erased, threads) != FAILED
        return np.where(found, differing(words, received, self.blocks).sum(axis=1), FAILED).astype(np.int32)


def on_symbols(corrector: Corrector) -> Corrector:
    """Undo :class:`InBlocks`. The guarantee of any other corrector holds for as many symbols as blocks."""
    return corrector.symbols if isinstance(corrector, InBlocks) else corrector
