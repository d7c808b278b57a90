"""The structures of a code that is cut into other blocks, and of the checks that a saved code has kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import gcd

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.systematic import DenseSystematic, Systematic
from ...algorithms.weights.distance import Search
from ...algorithms.weights.problem import Problem
from ...arrays.words import SparseRow
from ...support.hints import Field
from ...support.integers import ceiling_quotient
from ..base.correctors import algebraic_corrector, collaborative_corrector, symbol_corrector
from ..base.distances import search_for
from ..base.structure import HAMMING, Structure


class SparseRows(Structure):
    """The span of some rows, each given as its positions and its values. Their rank is known."""

    def __init__(self, field: Field, length: int, rank: int, rows: Sequence[tuple[Sequence, Sequence]]) -> None:
        super().__init__(field, length, 1)
        self._rank = rank
        self._rows = [SparseRow(np.array(positions, np.intp), self.gf.array(values)) for positions, values in rows]

    @property
    def dimension(self) -> int:
        return self._rank

    def given_rows(self) -> list[SparseRow]:
        return self._rows

    def given_entries(self) -> tuple[int, int]:
        return len(self._rows), sum(len(row.positions) for row in self._rows)

    @cached_property
    def systematic(self) -> Systematic:
        return DenseSystematic(self.gf, self.given_matrix())


class Reblocked(Structure):
    """The words and the message map of another structure. Its decoder carries over if the blocks are the same."""

    def __init__(self, source: Structure, block_size: int) -> None:
        super().__init__(source.gf.symbols.field, source.length // block_size, block_size, [source])
        self.source = source
        self.dual_of = source.dual_of

    def given_rows(self) -> list[SparseRow]:
        return self.source.given_rows()

    def given_entries(self) -> tuple[int, int] | None:
        return self.source.given_entries()

    @property
    def sparse_checks(self) -> Callable[[], list[SparseRow]] | None:
        return super().sparse_checks or self.source.sparse_checks

    def symmetric_problem(self, metric: int) -> Problem:
        of_source = self.source.symmetric_problem(HAMMING)
        if metric == HAMMING:
            return of_source
        shifts = gcd(of_source.shifts, self.length // metric)
        return self.problem(metric)._replace(shifts=shifts, constant=of_source.constant)

    def algebraic_bounds(self, metric: int, report: Callable[[int], None]) -> Iterator[int]:
        return self.source.algebraic_bounds(metric, report) if metric == HAMMING else iter(())

    @property
    def systematic(self) -> Systematic:
        return self.source.systematic

    @property
    def message_map(self) -> MessageMap:
        return self.source.message_map

    @cached_property
    def echelon(self) -> Systematic:
        return self.source.echelon

    @property
    def message_last(self) -> Systematic | None:
        return self.source.message_last

    def designed_bound(self) -> int:
        return ceiling_quotient(self.source.known_bound(HAMMING), self.block_size)

    def searched_bound(self, metric: int) -> int:
        return max(super().searched_bound(metric), self.source.searched_bound(HAMMING) if metric == HAMMING else 1)

    @property
    def has_same_blocks(self) -> bool:
        return self.source.blocks == self.blocks

    @property
    def rows(self) -> RowSystem | None:
        return self.source.rows if self.has_same_blocks else None


@search_for.register
def _search_for(code: Reblocked, metric: int) -> Search:
    return search_for(code.source, HAMMING) if metric == HAMMING else search_for.dispatch(Structure)(code, metric)


@algebraic_corrector.register
def _algebraic_corrector(code: Reblocked) -> Corrector | None:
    if code.has_same_blocks:
        return algebraic_corrector(code.source)
    return symbol_corrector(code.source) if code.block_size == 1 else None


@collaborative_corrector.register
def _collaborative_corrector(code: Reblocked) -> Corrector | None:
    return collaborative_corrector(code.source) if code.has_same_blocks else None
