"""The structures of Sage's own linear codes. An alternant code brings its bound and its decoder."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property

from sage.coding.bch_code import BCHCode
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode

from ...algorithms.decoding.each_row import ByErasures
from ...algorithms.decoding.rows import RowSystem
from ...algorithms.encoding.maps import CyclicMap, ReedSolomonMap, Rotated
from ...algorithms.encoding.systematic import PolynomialSystematic, Systematic
from ...algorithms.weights.problem import Problem
from ...arrays.polynomials import Poly
from ...support.checks import check_dense
from ...support.hints import Matrix
from ..base.code import BlockCode
from ..base.structure import MatrixStructure, Structure
from .alternant import AlternantChecks, bch_checks, checks_of, reed_solomon_checks


def structure_of(code: AbstractLinearCode) -> Structure:
    """Return the structure of any linear code. Its message map is that of the code's default encoder."""
    if isinstance(code, BlockCode):
        return code._structure_
    if isinstance(code, BCHCode):
        return BCHStructure(code)
    if isinstance(code, GeneralizedReedSolomonCode):
        return ReedSolomonStructure(code)
    alternant = checks_of(code)
    return GenericStructure(code) if alternant is None else SubfieldStructure(alternant)


class GenericStructure(MatrixStructure):
    """A code of which only the generator matrix is of use."""

    def __init__(self, code: AbstractLinearCode) -> None:
        super().__init__(code.base_field(), int(code.length()), 1, self.generator_matrix)
        self._code = code

    def generator_matrix(self) -> Matrix:
        check_dense(self._code.base_field(), self.dimension, self.length, "Sage's own code needs one")
        if not self.dimension:  # Sage's cyclic codes then have no generator matrix
            return self.gf.symbols.matrix(self.gf.zeros(0, self.length))
        return self._code.generator_matrix()

    @property
    def dimension(self) -> int:
        return int(self._code.dimension())


class AlternantStructure(Structure):
    """The words over a field of one generalized Reed-Solomon code, which is the single row."""

    @property
    @abstractmethod
    def alternant(self) -> AlternantChecks: ...

    @cached_property
    def rows(self) -> RowSystem:
        return self.alternant.row()


class SubfieldStructure(AlternantStructure):
    """A Goppa code or a subfield subcode. As in Sage, its generator matrix is in echelon form."""

    has_true_radius_as_row = True

    def __init__(self, alternant: AlternantChecks) -> None:
        super().__init__(alternant.embedding.domain, len(alternant.points), 1)
        self._alternant = alternant

    @property
    def alternant(self) -> AlternantChecks:
        return self._alternant

    @cached_property
    def systematic(self) -> Systematic:
        return self._alternant.systematic()

    @cached_property
    def echelon(self) -> Systematic:
        return self.systematic

    def designed_bound(self) -> int:
        return self._alternant.count + 1


class ReedSolomonStructure(AlternantStructure):
    """It needs no dense matrix."""

    def __init__(self, code: GeneralizedReedSolomonCode) -> None:
        super().__init__(code.base_field(), int(code.length()), 1)
        self._code = code

    @cached_property
    def alternant(self) -> AlternantChecks:
        return reed_solomon_checks(self._code)

    @property
    def dimension(self) -> int:
        return int(self._code.dimension())

    @cached_property
    def systematic(self) -> Systematic:
        return ByErasures(self.rows)

    @cached_property
    def message_last(self) -> Systematic:
        return ByErasures(self.rows, is_message_last=True)

    @cached_property
    def message_map(self) -> ReedSolomonMap:
        scales = self.gf.symbols.integers(self._code.column_multipliers())
        return ReedSolomonMap(self.gf, self.dimension, self.alternant.points, scales, self.alternant.multipliers)

    def designed_bound(self) -> int:
        return self.length - self.dimension + 1


class BCHStructure(AlternantStructure):
    """It needs no dense matrix."""

    def __init__(self, code: BCHCode) -> None:
        super().__init__(code.base_field(), int(code.length()), 1)
        self._code = code

    @cached_property
    def alternant(self) -> AlternantChecks:
        return bch_checks(self._code)

    @property
    def dimension(self) -> int:
        return int(self._code.dimension())

    @cached_property
    def _generator(self) -> Poly:
        return Poly.from_sage(self.gf, self._code.generator_polynomial())

    @cached_property
    def message_last(self) -> Systematic:
        return PolynomialSystematic([[self._generator.monic()]], self.length)

    @cached_property
    def systematic(self) -> Systematic:
        return Rotated(self.message_last)

    @cached_property
    def message_map(self) -> CyclicMap:
        return CyclicMap(self._generator, self.length)

    def designed_bound(self) -> int:
        return int(self._code.designed_distance())

    def problem(self, metric: int) -> Problem:
        return super().problem(metric)._replace(shifts=self.length)
