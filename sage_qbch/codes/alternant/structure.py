"""The structure of a quasi-cyclic alternant code: a module, whose symbols are also one Reed-Solomon row."""

from __future__ import annotations

from functools import cached_property

from ...algebra.modules import Generators, reduced_generators_of_kernel
from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.derived import InBlocks
from ...algorithms.decoding.row_corrector import RowCorrector
from ...support.integers import ceiling_quotient
from ..adapters.alternant import AlternantChecks
from ..base.correctors import algebraic_corrector, has_cheap_corrector, symbol_corrector
from ..quasi_cyclic.structure import ModuleStructure


class AlternantModule(ModuleStructure):
    def __init__(self, m: int, alternant: AlternantChecks) -> None:
        super().__init__(alternant.embedding.domain, m, len(alternant.points) // m, constant=1, given=[])
        self.alternant = alternant

    @cached_property
    def generators(self) -> Generators:
        parity_checks = self.alternant.over_subfield()
        by_block = parity_checks.reshape(len(parity_checks), self.blocks, self.block_size)
        return reduced_generators_of_kernel(by_block.swapaxes(1, 2), self.modulus)

    def searched_bound(self, metric: int) -> int:
        """The designed distance counts symbols, so it is no ``designed_bound``."""
        return max(super().searched_bound(metric), ceiling_quotient(self.alternant.count + 1, metric))


@algebraic_corrector.register
def _algebraic_corrector(code: AlternantModule) -> Corrector:
    corrector = RowCorrector(code.alternant.row())
    return corrector if code.block_size == 1 else InBlocks(corrector, code.blocks)


symbol_corrector.register(AlternantModule, lambda code: RowCorrector(code.alternant.row()))
has_cheap_corrector.register(AlternantModule, lambda code: True)
