"""The systematic maps of shortened, punctured and extended codes, from that of their parent."""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...support.checks import check_dense
from .message_map import MessageMap
from .systematic import Systematic


def derive(parent: Systematic, shortened: np.ndarray, punctured: np.ndarray) -> Systematic:
    """Remove the flagged symbols. The work follows the last symbol that is not shortened."""
    last_needed = int(np.flatnonzero(~shortened).max(initial=0))
    code = parent.truncated(last_needed + 1)
    shortened = shortened[: code.length]
    punctured = punctured[: code.length]
    if shortened.any():
        code = Shortened(code, shortened)
    if punctured.any():
        code = Punctured(code, punctured[~shortened])
    return code


class Shortened(Systematic):
    """Where check symbols have to vanish, as many of the first message symbols become checks."""

    def __init__(self, parent: Systematic, removed: np.ndarray) -> None:
        gf = parent.gf
        self._parent = parent
        self._kept = ~removed

        # Each removed check is a condition on the symbols that are left of the parent's message.
        remaining = np.flatnonzero(self._kept[parent.is_information])
        must_vanish = removed[~parent.is_information]
        conditions = gf.zeros(0, len(remaining))
        if must_vanish.any():
            conditions = parent.parity()[remaining][:, must_vanish].T
        form, pivots = gf.echelon(conditions)
        self._bound = remaining[pivots]
        self._free = np.delete(remaining, pivots)
        self._bound_from_free = gf.linear_map(gf.negative(np.delete(form, pivots, axis=1).T))

        free_positions = np.flatnonzero(parent.is_information)[self._free]
        super().__init__(gf, np.isin(np.flatnonzero(self._kept), free_positions))

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        parent_messages = self.gf.zeros(len(messages), self._parent.dimension)
        parent_messages[:, self._free] = messages
        if len(self._bound):
            parent_messages[:, self._bound] = self._bound_from_free(messages)
        return self._parent.encode(parent_messages, threads).compress(self._kept, axis=1)

    def _parity(self) -> np.ndarray:
        if self._parent.redundancy > self.dimension:
            return super()._parity()
        return self._parity_from(self._parent.parity_checks()[:, self._kept])


class Punctured(Systematic):
    """Where message symbols go, the first checks that depend on them take their place."""

    def __init__(self, parent: Systematic, removed: np.ndarray) -> None:
        gf = parent.gf
        self._parent = parent
        self._kept = ~removed
        self._is_visible = self._kept[parent.is_information]  # for each symbol of the parent's message
        self._is_inherited = parent.is_information[self._kept]  # for each symbol of a word

        # The words of the hidden message symbols vanish at the visible ones, and their pivots are the new places.
        hidden = np.flatnonzero(~self._is_visible)
        check_dense(gf.symbols.field, len(hidden), parent.length, "Puncture fewer symbols of the message")
        units = gf.zeros(len(hidden), parent.dimension)
        units[np.arange(len(hidden)), hidden] = 1
        self._hidden_words, self._new_places = gf.echelon(parent.encode(units)[:, self._kept])

        is_information = self._is_inherited.copy()
        is_information[self._new_places] = True
        super().__init__(gf, is_information)

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        gf = self.gf
        wanted = self.words(messages)
        parent_messages = gf.zeros(len(messages), self._parent.dimension)
        parent_messages[:, self._is_visible] = wanted[:, self._is_inherited]
        words = self._parent.encode(parent_messages, threads).compress(self._kept, axis=1)
        if not len(self._new_places):
            return words
        difference = gf.subtract(wanted[:, self._new_places], words[:, self._new_places])
        return gf.add(words, gf.matmul(difference, self._hidden_words))

    def _parity(self) -> np.ndarray:
        if self._parent.redundancy > self.dimension:
            return super()._parity()
        # The checks that are left are those that vanish at the removed symbols.
        removed = int(np.count_nonzero(~self._kept))
        removed_first = np.argsort(self._kept, kind="stable")
        form, pivots = self.gf.echelon(self._parent.parity_checks()[:, removed_first])
        return self._parity_from(form[pivots >= removed, removed:])


def extend(gf: Arithmetic, words: np.ndarray) -> np.ndarray:
    """Append to each word the symbol that makes its sum zero."""
    return np.hstack([words, gf.negative(gf.total(words))[:, None]])


class ExtendedMap(MessageMap):
    """Extends the codewords of any map."""

    def __init__(self, parent: MessageMap) -> None:
        self.gf = parent.gf
        self.length = parent.length + 1
        self.dimension = parent.dimension
        self._parent = parent

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return extend(self.gf, self._parent.encode(messages, threads))

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return self._parent.unencode(word[:-1])


class Extended(Systematic):
    """One more symbol makes the sum zero."""

    def __init__(self, parent: Systematic) -> None:
        super().__init__(parent.gf, np.append(parent.is_information, False))
        self._parent = parent

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return extend(self.gf, self._parent.encode(messages, threads))

    def _parity(self) -> np.ndarray:
        parity = self._parent.parity()
        sums = self.gf.add(self.gf.total(parity), 1)  # with the 1 of the unit message
        return np.hstack([parity, self.gf.negative(sums)[:, None]])
