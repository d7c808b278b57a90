r"""
The algebraic decoders of quasi-cyclic and quasi-twisted codes
"""

from __future__ import annotations

from ..base.code import BlockCode
from ..base.correctors import ancestor, inherited
from ..base.decoder import BlockDecoder
from ..decoders.erasures import ErasureDecoder
from .structure import ModuleStructure


class SpectralDecoder(ErasureDecoder):
    r"""
    The decoder ``"Spectral"``. It corrects `t` wrong and `f` erased blocks whenever `2t + f` is below
    ``spectral_bound()``. Erasures are optional.

    EXAMPLES:

    This code is better than it was designed::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 31, 1, 9)
        sage: C.decoder().decoding_radius(), C.decoder("Spectral").decoding_radius()
        (4, 5)
        sage: C.decode_to_code([1] * 5 + [0] * 26, "Spectral").is_zero()
        True
    """

    _title = "Spectral"

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        family = ancestor(self._structure, ModuleStructure)
        self._use(inherited(self._structure, family.spectral_corrector, family))


class HartmannTzengDecoder(BlockDecoder):
    r"""
    The decoder ``"HartmannTzeng"``. It corrects every pattern of fewer than half of ``hartmann_tzeng_bound()`` blocks.

    It takes no erasures.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 17, 1, 2)
        sage: C.decoder("Spectral").decoding_radius(), C.decoder("HartmannTzeng").decoding_radius()
        (1, 2)
        sage: C.decode_to_code([1, 0, 1] + [0] * 14, "HartmannTzeng").is_zero()
        True
    """

    _title = "Hartmann-Tzeng"

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        family = ancestor(self._structure, ModuleStructure)
        self._use(inherited(self._structure, family.hartmann_tzeng_corrector, family))
