r"""
The default decoders of punctured and extended codes

They have the names, options and methods of Sage's. The radius is the number of wrong symbols that are always corrected,
unless the decoder is tagged ``"might-fail"``: then nothing is proved. Where the parent's decoder corrects blocks, so do
these.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder
from sage.rings.integer import Integer

from ...storage import is_own
from ...support.hints import Word
from ..adapters.decoders import corrector_of, guarantee_of
from ..base.code import BlockCode
from ..base.coder import check_code
from ..base.correctors import algebraic_corrector, inherited
from ..base.structure import HAMMING
from ..decoders.erasures import ErasureDecoder, has_own_erasure_decoder
from ..decoders.nearest import nearest_corrector
from .symbols import ExtendedSumCode, PuncturedSymbolsCode


class ThroughParentDecoder(ErasureDecoder):
    r"""
    The base class of these two decoders.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 7, 1, 3).extended_code().decoder().decoding_radius()
        1
    """

    def _go_through(self, original: Decoder, search: bool) -> None:
        """With ``search``, take the nearest codeword instead, since the parent's decoder would do no better."""
        parent = self.code().original_code()
        if not isinstance(original, Decoder) or original.code() != parent:
            raise ValueError(f"original_decoder must be a decoder of {parent}, not {original!r}")
        self._original = original
        if search:
            self._use(nearest_corrector(self._structure, HAMMING))
        else:
            self._use(inherited(self._structure, corrector_of(original, parent._structure_), parent._structure_))

    def _tags(self) -> set[str]:
        tags = {"hard-decision"} | self._guarantee.in_symbols().tags()
        return tags | {"error-erasure"} if self._guarantee.max_erasures else tags

    def _label_(self) -> str:
        return "Decoder through the parent code"

    def _repr_(self) -> str:
        return f"Decoder of {self.code()} through {self._original}"

    def _failure(self, erased: np.ndarray | None) -> str:
        if erased is not None and erased.any() and not self._guarantee.max_erasures:
            return "the word has erasures, but the decoder has no check to spare for them"
        return "the decoder of the original code found no codeword"

    def original_decoder(self) -> Decoder:
        r"""
        Return the decoder of the parent.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.extended_code().decoder().original_decoder() == C.decoder()
            True
        """
        return self._original

    def decoding_radius(self, number_erasures: int | None = None) -> Integer:
        r"""
        Return how many wrong symbols are corrected beside ``number_erasures`` erased ones.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 7).punctured([0]).decoder().decoding_radius(3)
            1
        """
        if number_erasures:
            return super().decoding_radius(number_erasures)
        return Integer(max(self._corrector_.symbol_radius(), 0))

    def decode_to_code(self, r: Word) -> Any:
        r"""
        Return the corrected word, or a list of words if the parent's decoder gives one.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(5), 4, 1, 3).extended_code().decode_to_code([3, 4, 1, 1, 2])
            (3, 4, 1, 0, 2)
        """
        if self._guarantee.is_list:
            return self._listed(r)
        return super().decode_to_code(r)


class AlwaysThroughParent(ThroughParentDecoder):
    """A decoder whose only option is the decoder of the parent."""

    _code_class: type

    def __init__(self, code: BlockCode, original_decoder: Any = None, **kwargs: Any) -> None:
        check_code(code, self._code_class)
        super().__init__(code)
        if original_decoder is None:
            original_decoder = code.original_code().decoder(**kwargs)
        self._go_through(original_decoder, search=False)

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "original_decoder": self._original}


class PuncturedDecoder(ThroughParentDecoder):
    r"""
    The decoder ``"OriginalCode"``. It erases the punctured symbols, if the parent has an algebraic decoder.

    INPUT:

    - ``strategy`` -- ``"error-erasure"`` insists on erasing, and ``"try-all"`` asks for the nearest codeword.
      ``"random-values"`` uses the parent's default decoder, but draws nothing: the symbols are erased or set to zero
    - ``original_decoder`` -- a decoder of the parent; further options go to the one that is chosen

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 15, 1, 7).punctured([0, 1]).decode_to_code([1, 1] + [0] * 11).is_zero()
        True
    """

    def __init__(
        self, code: BlockCode, strategy: str | None = None, original_decoder: Any = None, **kwargs: Any
    ) -> None:
        check_code(code, PuncturedSymbolsCode)
        super().__init__(code)
        if strategy not in (None, "error-erasure", "random-values", "try-all"):
            raise ValueError(f'strategy must be "error-erasure", "random-values" or "try-all", not {strategy!r}')
        self._strategy = strategy
        if original_decoder is None:
            parent = code.original_code()
            original_decoder = parent.decoder(_name_for(parent, strategy), **kwargs)
        self._go_through(original_decoder, search=strategy == "try-all" or _is_complete(original_decoder))

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "strategy": self._strategy, "original_decoder": self._original}

    def _steps_(self) -> Callable | None:
        erases = is_own(self._original) and guarantee_of(self._original).max_erasures
        return self._original._steps_() if erases and not self._guarantee.is_complete else None


class ExtendedDecoder(AlwaysThroughParent):
    r"""
    The decoder ``"OriginalDecoder"``. It decodes without the last symbol, and then computes that.

    ``original_decoder`` is a decoder of the parent, by default its default.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: E = QuasiBCHCode(GF(5), 24, 2, 9).extended_code()
        sage: c = E.random_element()
        sage: E.decode_to_code(BlockErrorChannel(E.ambient_space(), 1, 4)(c)) == c
        True
    """

    _code_class = ExtendedSumCode


def _name_for(parent: BlockCode, strategy: str | None) -> str | None:
    """Return the name of the parent's decoder that serves a strategy, or ``None`` for its default."""
    if strategy == "error-erasure":
        is_spectral = "Spectral" in parent.decoders_available() and not has_own_erasure_decoder(parent)
        return "Spectral" if is_spectral else "ErrorErasure"
    is_searched = parent._default_decoder_name == "Nearest"  # noqa: SLF001  # so this code is searched too
    if (
        strategy is None
        and not is_searched
        and has_own_erasure_decoder(parent)
        and algebraic_corrector(parent._structure_)
    ):
        return "ErrorErasure"
    return None


def _is_complete(decoder: Decoder) -> bool:
    return guarantee_of(decoder).is_complete if is_own(decoder) else "complete" in decoder.decoder_type()
