r"""
The decoder of a permuted code
"""

from __future__ import annotations

from ..derived.decoders import AlwaysThroughParent
from .code import PermutedCode


class PermutedDecoder(AlwaysThroughParent):
    r"""
    The decoder ``"OriginalDecoder"``. It undoes the permutation, and decodes with ``original_decoder``.

    That is a decoder of the parent, by default its default. The name of any other one stands for this decoder too.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: P = QuasiBCHCode(GF(2), 7, 1, 3).permuted_code([2, 1])
        sage: P.decode_to_code(([1, 1, 0, 0, 0, 0, 0], [1, 1, 0, 0, 0, 0, 0]), "ErrorErasure").is_zero()
        True
    """

    _code_class = PermutedCode
