r"""
The decoder for Reed-Solomon codes over matrix rings
"""

from __future__ import annotations

from collections.abc import Callable

from ...algorithms.decoding.welch_berlekamp import WelchBerlekamp
from ..base.correctors import ancestor, inherited
from ..base.decoder import BlockDecoder
from ..decoders.welch_berlekamp_steps import WelchBerlekampSteps
from .code import MatrixReedSolomonCode
from .structure import EvaluationStructure


class MatrixWelchBerlekampDecoder(BlockDecoder):
    r"""
    The decoder ``"WelchBerlekamp"``. It corrects any `\lfloor (n - k) / 2 \rfloor` wrong matrices, of any rank.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: A = MatrixSpace(GF(5), 2)
        sage: L = LeftReedSolomonCode([A(0), A(1), A(2)], 1)
        sage: L.decode_to_message([A([1, 2, 3, 4]), A(0), A([1, 2, 3, 4])])
        (1, 2, 3, 4)
    """

    _title = "Welch-Berlekamp"

    def __init__(self, code: MatrixReedSolomonCode) -> None:
        super().__init__(code)
        family = ancestor(self._structure, EvaluationStructure)
        self._use(inherited(self._structure, WelchBerlekamp(family.evaluation), family))

    def _steps_(self) -> Callable | None:
        return WelchBerlekampSteps
