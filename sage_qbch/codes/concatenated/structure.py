"""The structure of a concatenated code. It is a module if the outer code is quasi-cyclic."""

from __future__ import annotations

from functools import cached_property

from ...algebra.embeddings import standard_embedding
from ...algebra.modules import Generators, reduced_generators
from ...algorithms.decoding.concatenated import ConcatenatedCorrector
from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.derived import InBlocks
from ...algorithms.decoding.each_row import ToZero
from ...algorithms.encoding.concatenated import BlockEncoding, ConcatenatedMap
from ...algorithms.encoding.systematic import DenseSystematic, PolynomialSystematic, Systematic, components_of
from ..base.correctors import (
    algebraic_corrector,
    cheap_corrector,
    corrector_of_a_part,
    has_cheap_corrector,
    is_small,
    symbol_corrector,
)
from ..base.distances import distance_of
from ..base.structure import HAMMING, Structure
from ..quasi_cyclic.structure import ModuleStructure


class Concatenation(Structure):
    """Its blocks are the inner words."""

    code_class = "result of concatenated"

    def __init__(self, outer: Structure, inner: Structure) -> None:
        self._start(outer, inner)
        self.outer = outer
        self.inner = inner
        self.parents = [outer, inner]
        self.depth = max(outer.depth, inner.depth) + 1

    def _start(self, outer: Structure, inner: Structure) -> None:
        super().__init__(inner.gf.symbols.field, outer.blocks, inner.length)

    @cached_property
    def encoding(self) -> BlockEncoding:
        up = standard_embedding(self.gf.symbols.field, self.outer.gf.symbols.field).on_arrays()
        return BlockEncoding(up, self.inner.message_map, self.inner.systematic)

    @property
    def dimension(self) -> int:
        return self.outer.dimension * self.inner.dimension // self.outer.block_size

    @cached_property
    def message_map(self) -> ConcatenatedMap:
        return ConcatenatedMap(self.outer.message_map, self.blocks, self.encoding)

    @cached_property
    def systematic(self) -> Systematic:
        return DenseSystematic(self.gf, self.message_map.generator())

    def designed_bound(self) -> int:
        return _bound_of_a_part(self.outer, self.outer.block_size)

    def searched_bound(self, metric: int) -> int:
        product = self.designed_bound() * _bound_of_a_part(self.inner, HAMMING) if metric == HAMMING else 1
        return max(super().searched_bound(metric), product)


class ConcatenatedModule(Concatenation, ModuleStructure):
    outer: ModuleStructure

    def _start(self, outer: Structure, inner: Structure) -> None:
        ModuleStructure.__init__(self, inner.gf.symbols.field, outer.blocks, inner.length, constant=1, given=[])

    @cached_property
    def generators(self) -> Generators:
        """The multiples of the outer generators by a basis over the subfield generate the code."""
        encoding = self.encoding
        large = encoding.up.large
        basis = encoding.lifted(self.gf.identity(encoding.degree))
        words = large.multiply(
            basis[:, None], large.array(self.outer.generating_words()).reshape(-1, self.outer.length)
        )
        rows = encoding.encode(words.reshape(-1, self.outer.length))
        return reduced_generators(
            [components_of(self.gf, row, self.block_size) for row in rows], self.modulus, self.block_size
        )

    @cached_property
    def systematic(self) -> Systematic:
        return PolynomialSystematic(self.generators, self.blocks)


def _bound_of_a_part(code: Structure, metric: int) -> int:
    return distance_of(code, metric) if code.dimension and is_small(code) else code.known_bound(metric)


@symbol_corrector.register
def _symbol_corrector(code: Concatenation) -> Corrector:
    if not code.dimension:
        return ToZero(code.systematic)
    outer = corrector_of_a_part(code.outer, code.outer.block_size)
    return ConcatenatedCorrector(code.encoding, outer, corrector_of_a_part(code.inner, HAMMING))


@algebraic_corrector.register
def _algebraic_corrector(code: Concatenation) -> Corrector:
    corrector = _symbol_corrector(code)
    return corrector if code.block_size == 1 else InBlocks(corrector, code.blocks)


@has_cheap_corrector.register
def _has_cheap_corrector(code: Concatenation) -> bool:
    def is_cheap(part: Structure) -> bool:
        algebraic = cheap_corrector(part)
        return bool(algebraic and algebraic.guarantee.max_erasures)

    return all(is_small(part) or is_cheap(part) for part in code.parents)
