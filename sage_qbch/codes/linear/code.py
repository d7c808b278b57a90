r"""
Any linear code, cut into blocks
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.coding.linear_code import AbstractLinearCode

from ...arrays.symbols import as_matrix
from ...support.checks import check_integer
from ..adapters.alternant import AlternantChecks
from ..adapters.codes import AlternantStructure, GenericStructure, SubfieldStructure, structure_of
from ..base.code import BlockCode
from ..base.structure import DualStructure, MatrixStructure, Structure
from ..decoders import ALTERNANT_DECODERS
from .structure import Reblocked, SparseRows


class BlockLinearCode(BlockCode):
    r"""
    Any linear code, with the package's distances, batches and nearest-codeword decoder, in either metric.

    INPUT:

    - ``code_or_generator_matrix`` -- a linear code of Sage or of this package, or a matrix over a finite field. Rows
      that depend on earlier ones are dropped
    - ``block_size`` -- a divisor of the length

    Its encoder ``"GeneratorMatrix"`` has the message map of what was given. Its default decoder is ``"Nearest"``.

    A Goppa, BCH or generalized Reed-Solomon code of Sage, or a subfield subcode of one, brings its designed distance
    and its algebraic decoder, which ``"Nearest"`` tries first. In blocks of one symbol it also has ``"Algebraic"``,
    ``"GuruswamiSudan"`` and ``"Power"``, and its ``"ErrorErasure"`` is algebraic.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = BlockLinearCode(codes.GolayCode(GF(2)), 4); C
        [24, 12] Linear Code over GF(2) with 6 blocks of size 4
        sage: C.minimum_distance(), C.minimum_block_distance()
        (8, 3)
        sage: C.decode_to_code([1, 1, 1] + [0] * 21).is_zero()
        True
    """

    _saved: Any = None  # a subclass with other arguments has none

    def __init__(self, code_or_generator_matrix: Any, block_size: int = 1) -> None:
        size = check_integer(block_size, "block_size", 1)
        source, self._saved = _read(code_or_generator_matrix)
        if not source.length or source.length % size:
            raise ValueError(f"the length {source.length} is not a positive multiple of block_size = {size}")
        if isinstance(source, AlternantStructure) and size == 1:
            self._registered_decoders: dict[str, type] = {**self._registered_decoders, **ALTERNANT_DECODERS}
        self._start(Reblocked(source, size), "GeneratorMatrix", "Nearest")

    def _arguments_(self) -> dict[str, Any]:
        saved = self._saved.matrix() if isinstance(self._saved, DualStructure) else self._saved
        return {"code_or_generator_matrix": saved, "block_size": self._words.block_size}

    def _to_save_(self) -> dict[str, Any]:
        sparse_checks = self._saved.sparse_checks if isinstance(self._saved, DualStructure) else None
        if sparse_checks is None:
            return self._arguments_()
        rows = [(row.positions.tolist(), row.values.tolist()) for row in sparse_checks()]
        return {**self._arguments_(), "sparse_checks": rows}

    @classmethod
    def _restore_(cls, sparse_checks: Sequence | None = None, **arguments: Any) -> BlockLinearCode:
        if sparse_checks is None:
            return super()._restore_(**arguments)
        G = as_matrix(arguments["code_or_generator_matrix"], "the generator matrix")
        checks = SparseRows(G.base_ring(), int(G.ncols()), int(G.ncols() - G.nrows()), sparse_checks)
        return cls(DualStructure(checks, lambda: G), arguments["block_size"])


def _read(given: Any) -> tuple[Structure, Any]:
    """Return the structure, and what stands for it in a file, which must load on any host."""
    if isinstance(given, DualStructure):
        return given, given
    if isinstance(given, AlternantChecks):  # from a file
        return SubfieldStructure(given), given
    if not isinstance(given, AbstractLinearCode):
        matrix = as_matrix(given, "code_or_generator_matrix")
        return MatrixStructure(matrix.base_ring(), int(matrix.ncols()), 1, lambda: matrix), matrix
    structure = structure_of(given)
    if isinstance(structure, SubfieldStructure):
        return structure, structure.alternant
    if isinstance(structure, GenericStructure):
        return structure, structure.generator_matrix()
    return structure, given
