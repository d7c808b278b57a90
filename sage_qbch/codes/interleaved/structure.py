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
from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.maps import InterleavedSystematic, RowWiseMap
from ...algorithms.encoding.systematic import Systematic
from ...algorithms.weights.distribution import weight_distribution
from ...algorithms.weights.parts import Least, Term
from ...algorithms.weights.problem import Effort
from ..adapters.codes import AlternantStructure, SubfieldStructure, structure_of
from ..base.correctors import algebraic_corrector, independent_rows_corrector, required_rows
from ..base.distances import count_weights, distance_of, search_for
from ..base.structure import HAMMING, Structure

_FEW_WORDS = 2**28


class Interleaving(Structure):
    """``members`` has the structure of each row. Rows with the same code share one, so that work on it is done once."""

    code_class = "InterleavedCode"

    def __init__(self, codes: Sequence[AbstractLinearCode]) -> None:
        by_identity = {id(code): structure_of(code) for code in codes}
        super().__init__(codes[0].base_field(), int(codes[0].length()), len(codes), list(by_identity.values()))
        self.codes = tuple(codes)
        self.members = [by_identity[id(code)] for code in codes]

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
        return min((member.known_bound(HAMMING) for member in self.parents if member.dimension), default=1)

    def with_one_row(self, row: int, symbols: np.ndarray) -> np.ndarray:
        """Return the word that has these symbols in one row, and zeros in the others."""
        columns = self.gf.zeros(self.blocks, self.block_size)
        columns[:, row] = symbols
        return columns.ravel()

    @cached_property
    def why_no_rows(self) -> str:
        for i, member in enumerate(self.members):
            if not isinstance(member, AlternantStructure):
                return f"row {i} is {self.codes[i]}, but every row must be a Reed-Solomon, BCH or Goppa code"
        first, *others = map(required_rows, self.members)
        for i, other in enumerate(others, 1):
            if other.gf.symbols.field is not first.gf.symbols.field or not np.array_equal(other.points, first.points):
                return f"rows 0 and {i} have different evaluation points, but they must share one support"
            if not np.array_equal(other.up.basis, first.up.basis):
                return f"rows 0 and {i} embed their field in different ways, so they share no support"
        return ""

    @cached_property
    def rows(self) -> RowSystem | None:
        if self.why_no_rows:
            return None
        systems = list(map(required_rows, self.members))
        first = systems[0]
        units = first.gf.identity(len(systems))
        rows = [system.rows[0]._replace(vector=unit) for system, unit in zip(systems, units)]
        return RowSystem(first.up, first.points, rows, joint_rows=len(rows))


@search_for.register
def _search_for(code: Interleaving, metric: int) -> Least:
    """In either metric, some word of minimum weight has only one non-zero row."""
    terms = {}
    for member in code.parents:
        if member.dimension:
            row = code.members.index(member)
            terms[row] = Term(search_for(member, HAMMING), partial(code.with_one_row, row))
    return Least(terms)


@count_weights.register
def _count_weights(code: Interleaving, metric: int, effort: Effort) -> list[int]:
    """The Hamming weight enumerator is the product of those of the rows."""
    if metric != HAMMING:
        return weight_distribution(code.problem(metric), effort)
    enumerators = {}
    for part, member in enumerate(code.parents):
        enumerators[member] = ZZ["x"](weight_distribution(member.problem(HAMMING), effort._replace(part=part)))
    return prod(enumerators[member] for member in code.members).padded_list(code.length + 1)


@algebraic_corrector.register
def _algebraic_corrector(code: Interleaving) -> Corrector | None:
    if code.rows:
        return RowCorrector(code.rows)
    if not all(map(_algebraic, code.parents)):
        return None
    each = independent_rows_corrector(code)
    return Bounded(each, each.guarantee.max_erasures)


@independent_rows_corrector.register
def _independent_rows_corrector(code: Interleaving) -> Corrector:
    correctors = {member: _algebraic(member) or by_search(member) for member in code.parents}
    return EachRow([correctors[member] for member in code.members], code.blocks)


def is_trivial(row: Structure) -> bool:
    return row.dimension in (0, row.length)


def _algebraic(row: Structure) -> Corrector | None:
    if is_trivial(row):
        return trivial_corrector(row.systematic)
    corrector = algebraic_corrector(row)
    return None if corrector is None or _is_worth_a_search(row, corrector) else corrector


def _is_worth_a_search(row: Structure, algebraic: Corrector) -> bool:
    """Sage decodes some kinds of code by their true distance. So do we, where that is cheap and corrects more."""
    if not row.has_true_radius_as_row:
        return False
    is_small = row.gf.order ** min(row.dimension, row.length - row.dimension) <= _FEW_WORDS
    return is_small and half_distance(row) > algebraic.guarantee.radius


def by_default(row: Structure) -> Corrector:
    """Return the corrector that stands in for Sage's syndrome decoder of a row."""
    algebraic = _algebraic(row) if isinstance(row, SubfieldStructure) else None
    return algebraic or by_search(row)


def half_distance(row: Structure) -> int:
    return (distance_of(row, HAMMING) - 1) // 2


def by_search(row: Structure) -> Corrector:
    """Return the corrector of a row up to half its true distance."""
    if is_trivial(row):
        return trivial_corrector(row.systematic)
    radius = half_distance(row)
    distance = partial(distance_of, row, HAMMING)
    return NearestCorrector(
        row.problem(HAMMING), row.length, 2 * radius + 1, distance, algebraic_corrector(row), most=radius
    )
