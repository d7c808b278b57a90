r"""
Decoders for quasi-BCH codes

Below, `\tau = \lfloor (\delta - 1) / 2 \rfloor`.
"""

from __future__ import annotations

from collections.abc import Callable

from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.welch_berlekamp import ThroughPsi
from ..base.correctors import ancestor, inherited, required_rows
from ..base.decoder import BlockDecoder
from ..decoders.row_steps import RowSteps
from ..decoders.welch_berlekamp_steps import WelchBerlekampSteps
from .code import QuasiBCHCode
from .structure import QuasiBCHStructure


class InterleavedRSDecoder(BlockDecoder):
    r"""
    The decoder ``"InterleavedRS"``, which is the default. It corrects every pattern of up to `\tau` wrong blocks.

    It projects the word on left eigenvectors of `\Gamma` and decodes each projection as a Reed-Solomon word, taking
    one from each set of conjugates.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 255, 8, 33)
        sage: c = C.random_element()
        sage: C.decode_to_code(BlockErrorChannel(C.ambient_space(), 8, 16)(c)) == c
        True
    """

    _title = "Interleaved Reed-Solomon"

    def __init__(self, code: QuasiBCHCode) -> None:
        super().__init__(code)
        ancestor(self._structure, QuasiBCHStructure)  # refuses a code of another family
        self._use(RowCorrector(required_rows(self._structure)))

    def _steps_(self) -> Callable | None:
        return RowSteps


class WelchBerlekampDecoder(BlockDecoder):
    r"""
    The decoder ``"WelchBerlekamp"``. It corrects every pattern of up to `\tau` wrong blocks.

    This is the paper's Algorithm 1, repaired: it applies `\psi`, decodes in the right Reed-Solomon supercode by
    interpolation and division over the matrix ring, and applies `\mathrm{pr}`. It shares no step with the default.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(5), 24, 2, 9)
        sage: c = C.random_element()
        sage: C.decode_to_code(BlockErrorChannel(C.ambient_space(), 2, 4)(c), "WelchBerlekamp") == c
        True
    """

    _title = "Welch-Berlekamp"

    def __init__(self, code: QuasiBCHCode) -> None:
        super().__init__(code)
        family = ancestor(self._structure, QuasiBCHStructure)
        corrector = ThroughPsi(family.supercode, family.embedding.on_arrays())
        self._use(inherited(self._structure, corrector, family))

    def _steps_(self) -> Callable | None:
        return WelchBerlekampSteps
