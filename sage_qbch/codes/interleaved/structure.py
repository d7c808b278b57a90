"""The structure of an interleaved code, from those of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.each_row import Bounded, EachRow, trivial_corrector
from ...algorithms.decoding.nearest import NearestCorrector
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.maps import InterleavedSystematic, RowWiseMap
from ...algorithms.encoding.systematic import Systematic
from ...algorithms.weights.distribution import weight_distribution
from ...algorithms.weights.parts import Least, Term
from ...algorithms.weights.problem import Effort
from ..adapters.codes import AlternantStructure, SubfieldStructure, structure_of
from ..base.structure import HAMMING, NoRowsError, Structure

_FEW_WORDS = 2**28


class Interleaving(Structure):
    """``members`` has the structure of each row. Rows with the same code share one, so that work on it is done once."""

    code_class = "InterleavedCode"

    def __init__(self, codes: Sequence[AbstractLinearCode]) -> None:
        by_identity = {id(code): structure_of(code) for code in codes}
        super().__init__(codes[0].base_field(), int(codes[0].length()), len(codes), list(by_identity.values()))
        self.codes = tuple(codes)
        self.members = [by_identity[id(code)] for code in codes]
        self._distinct = list(by_identity.values())

    @cached_property
    def systematic(self) -> Systematic:
        return InterleavedSystematic([member.echelon for member in self.members])

    @cached_property
    def message_map(self) -> RowWiseMap:
        return RowWiseMap([member.message_map for member in self.members])

    @property
    def dimension(self) -> int:
        return sum(member.dimension for member in self.members)

    def are_codewords(self, words: np.ndarray, threads: int = 1) -> np.ndarray:
        accepted = np.ones(len(words), dtype=bool)
        for r, member in enumerate(self.members):
            accepted &= member.are_codewords(words[:, r :: self.block_size], threads)
        return accepted

    def designed_bound(self) -> int:
        return min((member.known_bound(HAMMING) for member in self._distinct if member.dimension), default=1)

    def new_search(self, metric: int) -> Least:
        # In either metric, a lightest word has only one non-zero row.
        terms = {}
        for member in self._distinct:
            if member.dimension:
                row = self.members.index(member)
                terms[row] = Term(member.new_search(HAMMING), partial(self._with_one_row, row))
        return Least(terms)

    def _with_one_row(self, row: int, symbols: np.ndarray) -> np.ndarray:
        columns = self.A.zeros(self.blocks, self.block_size)
        columns[:, row] = symbols
        return columns.ravel()

    def count_weights(self, metric: int, effort: Effort) -> list[int]:
        if metric != HAMMING:
            return super().count_weights(metric, effort)
        enumerators = {}
        for part, member in enumerate(self._distinct):
            counts = weight_distribution(member.problem(HAMMING), effort._replace(part=part))
            enumerators[member] = ZZ["x"](counts)
        return prod(enumerators[member] for member in self.members).padded_list(self.length + 1)

    @cached_property
    def _rows(self) -> RowSystem:
        for i, member in enumerate(self.members):
            if not isinstance(member, AlternantStructure):
                raise NoRowsError(
                    f"row {i} is {self.codes[i]}, but every row must be a Reed-Solomon, BCH or Goppa code"
                )
        return _one_family([member.rows() for member in self.members])

    def rows(self) -> RowSystem:
        return self._rows

    @cached_property
    def _algebraic_members(self) -> dict[Structure, Corrector | None]:
        return {member: _algebraic(member) for member in self._distinct}

    def algebraic(self) -> Corrector | None:
        if (joint := super().algebraic()) is not None:
            return joint
        if not all(self._algebraic_members.values()):
            return None
        each = self.each_row()
        return Bounded(each, each.guarantee.checks)

    def each_row(self) -> Corrector:
        correctors = {member: quick or by_search(member) for member, quick in self._algebraic_members.items()}
        return EachRow([correctors[member] for member in self.members], self.blocks)


def is_trivial(row: Structure) -> bool:
    return row.dimension in (0, row.length)


def _algebraic(row: Structure) -> Corrector | None:
    if is_trivial(row):
        return trivial_corrector(row.systematic)
    corrector = row.algebraic()
    return None if corrector is None or _is_worth_a_search(row, corrector) else corrector


def _is_worth_a_search(row: Structure, algebraic: Corrector) -> bool:
    """Sage decodes some kinds of code by their true distance. So do we, where that is cheap and corrects more."""
    if not row.has_true_radius_as_row:
        return False
    is_small = row.A.order ** min(row.dimension, row.length - row.dimension) <= _FEW_WORDS
    return is_small and half_distance(row) > algebraic.guarantee.radius


def by_default(row: Structure) -> Corrector:
    """Return the corrector that stands in for Sage's syndrome decoder of a row."""
    algebraic = _algebraic(row) if isinstance(row, SubfieldStructure) else None
    return algebraic or by_search(row)


def half_distance(row: Structure) -> int:
    return (row.distance(HAMMING) - 1) // 2


def by_search(row: Structure) -> Corrector:
    """Return the corrector of a row up to half its true distance."""
    if is_trivial(row):
        return trivial_corrector(row.systematic)
    radius = half_distance(row)
    distance = partial(row.distance, HAMMING)
    return NearestCorrector(row.problem(HAMMING), row.length, 2 * radius + 1, distance, row.algebraic(), most=radius)


def _one_family(systems: Sequence[RowSystem]) -> RowSystem:
    """Join single rows that share their points."""
    first = systems[0]
    for i, system in enumerate(systems):
        if system.A.symbols.field is not first.A.symbols.field or not np.array_equal(system.points, first.points):
            raise NoRowsError(f"rows 0 and {i} have different evaluation points, but they must share one support")
        if not np.array_equal(system.up.basis, first.up.basis):
            raise NoRowsError(f"rows 0 and {i} embed their field in different ways, so they share no support")
    units = first.A.identity(len(systems))
    rows = [system.rows[0]._replace(vector=unit) for system, unit in zip(systems, units)]
    return RowSystem(first.up, first.points, rows, joint_rows=len(rows))
