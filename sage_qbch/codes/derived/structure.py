"""How shortening, puncturing and extending change the structure of a code."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property

import numpy as np

from ...algorithms.decoding.corrector import Corrector, by_block
from ...algorithms.decoding.derived import WithoutLast, without_symbols
from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.derived import Extended, ExtendedMap, derive
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.systematic import Systematic
from ...support.integers import round_up
from ..base.structure import HAMMING, Family, NoRowsError, Structure


class Derived(Structure):
    """A code that decodes through its parent."""

    def __init__(self, parent: Structure, blocks: int, block_size: int) -> None:
        super().__init__(parent.A.symbols.field, blocks, block_size, [parent])
        self.parent = parent

    @abstractmethod
    def _adapted(self, corrector: Corrector) -> Corrector:
        """Make a corrector of the parent serve this code."""

    def ancestor(self, family: type[Family]) -> Family:
        return self if isinstance(self, family) else self.parent.ancestor(family)

    def inherit(self, corrector: Corrector, ancestor: Structure) -> Corrector:
        if ancestor is self:
            return corrector
        return self._adapted(self.parent.inherit(corrector, ancestor))

    def algebraic(self) -> Corrector | None:
        corrector = self.parent.algebraic()
        return None if corrector is None else self._adapted(corrector)

    def collaborative(self) -> Corrector | None:
        try:
            self.rows()
        except NoRowsError:
            corrector = self.parent.collaborative()
            return None if corrector is None else self._adapted(corrector)
        return super().collaborative()

    def is_algebraic_cheap(self) -> bool:
        return self.parent.is_algebraic_cheap()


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

    def _adapted(self, corrector: Corrector) -> Corrector:
        return without_symbols(corrector, self.systematic, self.blocks, self.shortened, self.punctured)

    def _bound_left(self, *metrics: int) -> int:
        """Return the most that puncturing leaves of the parent's bounds in some metrics."""
        designed = self.parent.designed_bound()  # asked once, or a chain of codes would take exponential time
        left = [1]
        for metric in metrics:
            lost = int(by_block(self.punctured, self.parent.length // metric).sum())
            left.append(max(designed, self.parent.searched_bound(metric)) - lost)
        return max(left)


class BlockRemoval(Removal):
    """Whole blocks go, so the Reed-Solomon rows of the parent are rows again."""

    def __init__(self, parent: Structure, shortened_blocks: np.ndarray, punctured_blocks: np.ndarray) -> None:
        size = parent.block_size
        super().__init__(parent, shortened_blocks.repeat(size), punctured_blocks.repeat(size), size)

    def designed_bound(self) -> int:
        return self._bound_left(self.block_size)

    @cached_property
    def _rows(self) -> RowSystem:
        kept = by_block(self.kept, self.parent.blocks)
        punctured = by_block(self.punctured, self.parent.blocks)
        return self.parent.rows().restricted(kept, punctured, self.systematic.are_codewords)

    def rows(self) -> RowSystem:
        return self._rows

    def algebraic(self) -> Corrector | None:
        try:
            return RowCorrector(self.rows())
        except NoRowsError:
            return super().algebraic()

    def each_row(self) -> Corrector:
        try:
            return super().each_row()
        except NoRowsError:
            return self._adapted(self.parent.each_row())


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
        return round_up(bound, 2) if self.A.order == 2 else bound

    def _adapted(self, corrector: Corrector) -> Corrector:
        return WithoutLast(corrector, self.systematic)
