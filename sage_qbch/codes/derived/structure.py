"""How shortening, puncturing and extending change the structure of a code."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...algorithms.decoding.corrector import Corrector, by_block
from ...algorithms.decoding.derived import InBlocks, WithoutLast, on_symbols, without_symbols
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.derived import Extended, ExtendedMap, derive
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.permuted import PermutedSystematic
from ...algorithms.encoding.systematic import Systematic
from ...arrays.words import SparseRow
from ...support.integers import round_up
from ..base.correctors import (
    algebraic_corrector,
    ancestor,
    collaborative_corrector,
    independent_rows_corrector,
    inherited,
    origin,
)
from ..base.structure import HAMMING, Structure


class Derived(Structure):
    """A code that decodes through its parent."""

    def __init__(self, parent: Structure, blocks: int, block_size: int) -> None:
        super().__init__(parent.gf.symbols.field, blocks, block_size, [parent])
        self.parent = parent

    @abstractmethod
    def adapted(self, corrector: Corrector) -> Corrector:
        """Make a corrector of the parent serve this code. One of single symbols stays one."""

    def from_parent(self, corrector: Corrector) -> Corrector:
        """Do the same, but return a corrector of this code's blocks."""
        result = self.adapted(on_symbols(corrector))
        return result if result.blocks == self.blocks else InBlocks(result, self.blocks)


@ancestor.register
def _ancestor(code: Derived, family: type) -> Structure:
    return code if isinstance(code, family) else ancestor(code.parent, family)


@inherited.register
def _inherited(code: Derived, corrector: Corrector, source: Structure) -> Corrector:
    return corrector if source is code else code.from_parent(inherited(code.parent, corrector, source))


def _own_or_adapted(choose: Any, code: Derived) -> Any:
    """A code that still has rows is decoded on them, and any other through its parent."""
    if code.rows:
        return choose.dispatch(Structure)(code)
    corrector = choose(code.parent)
    return corrector and code.from_parent(corrector)


for _choose in algebraic_corrector, collaborative_corrector, independent_rows_corrector:
    _choose.register(Derived, partial(_own_or_adapted, _choose))


class Removal(Derived):
    """The parent without some symbols, which ``shortened`` and ``punctured`` flag."""

    def __init__(self, parent: Structure, shortened: np.ndarray, punctured: np.ndarray, block_size: int) -> None:
        self.shortened = shortened
        self.punctured = punctured
        self.kept = ~(shortened | punctured)
        super().__init__(parent, int(self.kept.sum()) // block_size, block_size)

    @cached_property
    def systematic(self) -> Systematic:
        return derive(self.parent.systematic, self.shortened, self.punctured)

    @cached_property
    def message_last(self) -> Systematic | None:
        """Shortening takes the first message symbols away. Puncturing, read backwards, adds the last check symbols."""
        if self.parent.message_last is None:
            return None
        shortened = derive(self.parent.message_last, self.shortened, np.zeros_like(self.shortened))
        punctured = self.punctured[~self.shortened][::-1]
        return _backwards(derive(_backwards(shortened), np.zeros_like(punctured), punctured))

    @property
    def sparse_checks(self) -> Callable[[], list[SparseRow]] | None:
        """Shortening only takes columns from the checks."""
        of_parent = None if self.punctured.any() else self.parent.sparse_checks
        places = np.cumsum(self.kept) - 1

        def shortened(row: SparseRow) -> SparseRow:
            is_kept = self.kept[row.positions]
            return SparseRow(places[row.positions[is_kept]], row.values[is_kept])

        return None if of_parent is None else lambda: list(map(shortened, of_parent()))

    def adapted(self, corrector: Corrector) -> Corrector:
        blocks = self.length if corrector.blocks == self.parent.length else self.blocks
        return without_symbols(corrector, self.systematic, blocks, self.shortened, self.punctured)

    def _bound_left(self, *metrics: int) -> int:
        """Return the most that puncturing leaves of the parent's bounds in some metrics."""
        designed = self.parent.designed_bound()  # asked once, or a chain of codes would take exponential time
        left = [1]
        for metric in metrics:
            lost = int(by_block(self.punctured, self.parent.length // metric).sum())
            left.append(max(designed, self.parent.searched_bound(metric)) - lost)
        return max(left)


def _backwards(code: Systematic) -> Systematic:
    return PermutedSystematic(code, np.arange(code.length)[::-1])


@origin.register
def _origin(code: Removal) -> tuple[Structure, np.ndarray, np.ndarray]:
    source, kept, punctured = origin(code.parent)
    in_parent = np.flatnonzero(kept)
    kept[in_parent] = code.kept
    punctured[in_parent] = code.punctured
    return source, kept, punctured


class BlockRemoval(Removal):
    """Whole blocks go, so the Reed-Solomon rows of the parent are rows again."""

    def __init__(self, parent: Structure, shortened_blocks: np.ndarray, punctured_blocks: np.ndarray) -> None:
        size = parent.block_size
        super().__init__(parent, shortened_blocks.repeat(size), punctured_blocks.repeat(size), size)

    def designed_bound(self) -> int:
        return self._bound_left(self.block_size)

    def searched_bound(self, metric: int) -> int:
        of_symbols = self.parent.searched_bound(HAMMING) - int(self.punctured.sum()) if metric == HAMMING else 1
        return max(super().searched_bound(metric), of_symbols)

    @cached_property
    def rows(self) -> RowSystem | None:
        kept = by_block(self.kept, self.parent.blocks)
        punctured = by_block(self.punctured, self.parent.blocks)
        return self.parent.rows and self.parent.rows.restricted(kept, punctured, self.systematic.are_codewords)

    @property
    def why_no_rows(self) -> str:
        return self.parent.why_no_rows


class SymbolRemoval(Removal):
    """Single symbols go, and the rest are blocks of size 1. As in Sage, the generator matrix is in echelon form."""

    def __init__(self, parent: Structure, shortened: np.ndarray, punctured: np.ndarray) -> None:
        super().__init__(parent, shortened, punctured, block_size=1)

    @property
    def message_map(self) -> MessageMap:
        return self.echelon

    def designed_bound(self) -> int:
        return self._bound_left(HAMMING, self.parent.block_size)


class Extension(Derived):
    """One more symbol makes the sum of each word zero."""

    def __init__(self, parent: Structure) -> None:
        super().__init__(parent, parent.length + 1, block_size=1)

    @cached_property
    def systematic(self) -> Systematic:
        return Extended(self.parent.systematic)

    @cached_property
    def message_map(self) -> MessageMap:
        return ExtendedMap(self.parent.message_map)

    def designed_bound(self) -> int:
        bound = self.parent.known_bound(HAMMING)
        return round_up(bound, 2) if self.gf.order == 2 else bound

    def adapted(self, corrector: Corrector) -> Corrector:
        return WithoutLast(corrector, self.systematic)
