"""The structure of a code that is cut into other blocks."""

from __future__ import annotations

from functools import cached_property

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.systematic import Systematic
from ...algorithms.weights.distance import Search
from ...support.integers import ceiling_quotient
from ..base.structure import HAMMING, SparseRow, Structure


class Reblocked(Structure):
    """The words and the message map of another structure. Its decoder carries over if the blocks are the same."""

    def __init__(self, source: Structure, block_size: int) -> None:
        super().__init__(source.A.symbols.field, source.length // block_size, block_size, [source])
        self._source = source
        self.dual_of = source.dual_of

    def given_rows(self) -> list[SparseRow]:
        return self._source.given_rows()

    @property
    def systematic(self) -> Systematic:
        return self._source.systematic

    @property
    def message_map(self) -> MessageMap:
        return self._source.message_map

    @cached_property
    def echelon(self) -> Systematic:
        return self._source.echelon

    def designed_bound(self) -> int:
        return ceiling_quotient(self._source.known_bound(HAMMING), self.block_size)

    def new_search(self, metric: int) -> Search:
        return self._source.new_search(metric) if metric == HAMMING else super().new_search(metric)

    def rows(self) -> RowSystem:
        return self._source.rows() if self._source.blocks == self.blocks else super().rows()

    def algebraic(self) -> Corrector | None:
        return self._source.algebraic() if self._source.blocks == self.blocks else None

    def collaborative(self) -> Corrector | None:
        return self._source.collaborative() if self._source.blocks == self.blocks else None
