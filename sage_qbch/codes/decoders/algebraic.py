r"""
The decoder of an alternant code
"""

from __future__ import annotations

from collections.abc import Callable

from ..base.code import BlockCode
from ..base.correctors import algebraic_corrector
from .erasures import ErasureDecoder
from .row_steps import RowSteps


class AlgebraicDecoder(ErasureDecoder):
    r"""
    The decoder ``"Algebraic"`` of a :class:`~sage_qbch.QuasiCyclicAlternantCode`, or of a
    :class:`~sage_qbch.BlockLinearCode` that is made from one of Sage's alternant codes.

    It corrects `t` wrong and `f` erased symbols whenever `2t + f` is below the designed distance, and gives up on any
    other word, where ``"Nearest"`` would go on to search. Erasures are optional. It does not run in constant time.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: x = polygen(GF(16))
        sage: C = BlockLinearCode(codes.GoppaCode(x^3 + x + 1, GF(16).list()))
        sage: C.decoder("Algebraic").decoding_radius()
        3
    """

    _title = "Algebraic"

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        corrector = algebraic_corrector(self._structure)
        if corrector is None:
            raise ValueError(f"{code} has no algebraic decoder")
        self._use(corrector)

    def _steps_(self) -> Callable | None:
        return RowSteps if self._structure.rows else None
