r"""
Concatenated codes
"""

from __future__ import annotations

from typing import Any

from sage.coding.linear_code import AbstractLinearCode

from ...support.checks import check_length
from ..base.code import BlockCode
from ..base.correctors import algebraic_corrector, ancestor, inherited
from ..decoders.erasures import ErasureDecoder
from ..linear.code import BlockLinearCode
from ..quasi_cyclic.code import QuasiCyclicCode
from .structure import ConcatenatedModule, Concatenation


class ConcatenatedCode(BlockCode):
    r"""
    What ``concatenated`` returns.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(4), 3, 1, 2).extended_code().concatenated(codes.ParityCheckCode(GF(2), 2))
        [12, 4] Concatenated Code over GF(2) with 4 blocks of size 3
    """

    _kind: type[Concatenation] = Concatenation

    def __init__(self, outer: BlockCode, inner: BlockCode) -> None:
        self._outer = outer
        self._inner = inner
        self._start(self._kind(outer._structure_, inner._structure_), "GeneratorMatrix", "Concatenated")

    def _arguments_(self) -> dict[str, Any]:
        return {"outer": self._outer, "inner": self._inner}

    def _label_(self) -> str:
        return "Concatenated Code"


class ConcatenatedQuasiCyclicCode(ConcatenatedCode, QuasiCyclicCode):
    r"""
    What ``concatenated`` returns for a quasi-cyclic code.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(4), 3, 1, 2).concatenated(codes.ParityCheckCode(GF(2), 2))
        [9, 4] Concatenated Quasi-Cyclic Code over GF(2) with 3 blocks of size 3
    """

    _kind = ConcatenatedModule

    def _label_(self) -> str:
        return "Concatenated Quasi-Cyclic Code"


def concatenated(outer: BlockCode, inner: Any) -> ConcatenatedCode:
    large = outer.base_field()
    if not isinstance(inner, AbstractLinearCode):
        raise TypeError(f"inner must be a linear code, not {inner!r}")
    small = inner.base_field()
    if small.characteristic() != large.characteristic() or large.degree() % small.degree():
        raise ValueError(f"inner must lie over a subfield of GF({large.order()}), unlike GF({small.order()})")
    needed = outer.block_size() * large.degree() // small.degree()
    if inner.dimension() != needed:
        raise ValueError(f"inner has dimension {inner.dimension()}, but it must have {needed} to encode a block")
    check_length(int(outer.number_of_blocks()), int(inner.length()))
    kind = ConcatenatedQuasiCyclicCode if isinstance(outer, QuasiCyclicCode) else ConcatenatedCode
    return kind(outer, inner if isinstance(inner, BlockCode) else BlockLinearCode(inner))


class ConcatenatedDecoder(ErasureDecoder):
    r"""
    The decoder ``"Concatenated"``. It corrects `t` wrong and `f` erased symbols whenever `2t + f < D d`.

    Here `d` is the distance of the inner code, and `D` the block distance of the outer one. For a large code that has
    an algebraic decoder, it is the bound up to which that decodes. Erasures are optional.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(16), 15, 1, 9).concatenated(codes.HammingCode(GF(2), 3))
        sage: C.decoder().decoding_radius(), C.decode_to_code([1] * 13 + [0] * 92).is_zero()
        (13, True)
    """

    _title = "Concatenated"

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        family = ancestor(self._structure, Concatenation)
        corrector = algebraic_corrector(family)
        assert corrector is not None
        self._use(inherited(self._structure, corrector, family))
