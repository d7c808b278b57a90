r"""
The decoder that a code has from its construction
"""

from __future__ import annotations

from collections.abc import Callable

from ...algorithms.decoding.corrector import Membership
from ..base.code import BlockCode
from ..base.correctors import algebraic_corrector
from .erasures import ErasureDecoder
from .row_steps import row_steps_of


class AlgebraicDecoder(ErasureDecoder):
    r"""
    The decoder ``"Algebraic"``, which is whatever decoder a code has from its construction. ``"Nearest"`` tries it
    first.

    It gives up where that would go on to search, so on a code without such a decoder it only detects errors. On an
    alternant code it corrects `t` wrong and `f` erased symbols whenever `2t + f` is below the designed distance.
    Erasures are optional. It does not run in constant time.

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
        structure = self._structure
        self._use(algebraic_corrector(structure) or Membership(structure.systematic, structure.blocks))

    def _steps_(self) -> Callable | None:
        return row_steps_of(self._structure)
