"""What a decoding algorithm offers to the decoder that wraps it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...kernel.threads import in_threads
from ..encoding.systematic import Systematic
from .guarantee import Guarantee, bounded_distance

FAILED = -1  # stands for the number of blocks changed in a word that could not be corrected
_ENTRIES_AT_ONCE = 2**22


class Erasures(Enum):
    """What an algorithm does with erasures. To ignore them is not among the choices."""

    REFUSED = auto()  # it fails on every word that has any
    BY_BLOCK = auto()
    BY_SYMBOL = auto()


class Corrector(ABC):
    """Corrects arrays with one word a row. Unless its backend is ``"sage"``, it may run in any thread."""

    erasures = Erasures.REFUSED
    is_slow = False  # whether a word may take milliseconds
    seconds = 0.0  # an estimate for the hardest word, where that may be long enough to show progress

    def __init__(self, blocks: int, backend: str, guarantee: Guarantee) -> None:
        self.blocks = blocks
        self.backend = backend
        self.guarantee = guarantee

    @abstractmethod
    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        """Do as :meth:`correct`, with the flags in the form that ``erasures`` names."""

    def correct(self, words: np.ndarray, erased: np.ndarray | None = None, threads: int = 1) -> np.ndarray:
        """Correct words in place. Return the number of blocks changed in each, or ``FAILED`` where it is as it was.

        ``erased`` has a row of flags for each word: one for each symbol, or one for each block of any size.
        """
        if erased is None or not erased.any():
            return self._correct(words, None, threads)
        if self.erasures is Erasures.REFUSED:
            return self._correct_the_unerased(words, ~any_nonzero(erased), threads)
        length = words.shape[1]
        width = length if self.erasures is Erasures.BY_SYMBOL else self.blocks
        return self._correct(words, regrouped(erased, length, width), threads)

    def _correct_the_unerased(self, words: np.ndarray, is_whole: np.ndarray, threads: int) -> np.ndarray:
        counts = np.full(len(words), FAILED, dtype=np.int32)
        whole = words[is_whole]
        counts[is_whole] = self._correct(whole, None, threads)
        words[is_whole] = whole
        return counts

    def near(self, word: np.ndarray) -> np.ndarray:
        """Return a list of codewords, the nearest first. Only a list decoder gives more than one."""
        codewords = word[None].copy()
        return codewords[self.correct(codewords) != FAILED]

    def symbol_radius(self) -> int:
        """Return how many wrong symbols are always corrected. Unlike the guarantee, this may take a search."""
        return self.guarantee.radius

    def failure_bound(self, errors: int) -> float:
        """Return a proven bound on the share of the patterns of so many wrong blocks that are lost."""
        return 0.0 if errors <= self.guarantee.radius else 1.0


class Decoded(NamedTuple):
    """A codeword for each word, which means something only where it was ``found``."""

    codewords: np.ndarray
    found: np.ndarray


class InParts(Corrector):
    """A corrector that is written for a small batch, and leaves threads and the bound on memory to this class."""

    is_slow = True
    entries = 0  # of memory for each word, if that is more than its length

    @abstractmethod
    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        """Decode some words, and leave them as they are."""

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        counts = np.empty(len(words), dtype=np.int32)

        def correct_part(part: slice) -> None:
            codewords, found = self.decode(words[part], None if erased is None else erased[part])
            changed = differing(codewords, words[part], self.blocks).sum(axis=1)
            counts[part] = np.where(found, changed, FAILED)
            words[part][found] = codewords[found]

        words_at_once = _ENTRIES_AT_ONCE // max(self.entries, words.shape[1], 1) + 1
        usable_threads = 1 if self.backend == "sage" else threads
        in_threads(correct_part, len(words), usable_threads, words_at_once)
        return counts


class Membership(InParts):
    """Corrects nothing, and accepts the codewords."""

    def __init__(self, code: Systematic, blocks: int) -> None:
        super().__init__(blocks, code.gf.backend, bounded_distance(0))
        self._code = code

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        return Decoded(words, self._code.are_codewords(words))


def common_backend(*parts: Corrector | Arithmetic | None) -> str:
    """Return the backend of work in several parts. It is Sage's if that of any part is."""
    backends = [part.backend for part in parts if part]
    return "sage" if "sage" in backends else backends[0]


def differing(a: np.ndarray, b: np.ndarray | int, blocks: int) -> np.ndarray:
    """Flag the blocks in which the words of two arrays differ."""
    return by_block(a != b, blocks)


def differing_words(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Flag the words in which two arrays differ. It is quickest where few symbols do."""
    flags = np.zeros(len(a), dtype=bool)
    flags[np.flatnonzero(a != b) // a.shape[1]] = True
    return flags


def by_block(flags: np.ndarray, blocks: int) -> np.ndarray:
    """Flag each block that has a flagged symbol."""
    if flags.shape[-1] == blocks:
        return flags
    return any_nonzero(flags.reshape(*flags.shape[:-1], blocks, flags.shape[-1] // blocks))


def regrouped(flags: np.ndarray, length: int, blocks: int) -> np.ndarray:
    """Carry flags from one way of cutting ``length`` symbols into blocks to another."""
    if flags.shape[-1] != blocks:
        size = length // flags.shape[-1]
        by_symbol = flags.repeat(size, axis=-1) if size > 1 else flags
        flags = by_block(by_symbol, blocks)
    return np.ascontiguousarray(flags)


def is_within(changed: np.ndarray, erased: np.ndarray | None, max_erasures: int | np.ndarray) -> np.ndarray:
    """Tell for each word whether ``2 t + f <= max_erasures``, for ``t`` changed and ``f`` erased blocks."""
    if erased is None:
        return 2 * changed.sum(axis=1) <= max_erasures
    return 2 * (changed & ~erased).sum(axis=1) + erased.sum(axis=1) <= max_erasures
