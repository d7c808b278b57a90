r"""
Decoders that take erasures

As in Sage, an erased word is a pair of a word and a vector over `\GF{2}` in which 1 marks an erased symbol. The vector
may also have one entry for each block.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from sage.rings.integer import Integer

from ...algorithms.decoding.corrector import Corrector, by_block, regrouped
from ...algorithms.decoding.derived import InBlocks
from ...algorithms.decoding.erasures import NearestBesideErasures
from ...support.checks import check_erasures
from ...support.hints import Vector, Word
from ..base.code import BlockCode
from ..base.correctors import algebraic_corrector, cheap_corrector, independent_rows_corrector, searching_corrector
from ..base.decoder import BlockDecoder
from ..base.structure import Structure
from .row_steps import row_steps_of

_MOST_SEARCHED_SYNDROMES = 2**24  # of a code that has an algebraic decoder from Reed-Solomon rows


class ErasureDecoder(BlockDecoder):
    r"""
    The base class of the decoders that take erasures. All but ``"ErrorErasure"`` also take a word by itself.

    None ignores an erasure: a word with erasures that it cannot use raises ``DecodingError``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 3, 2, 3).decoder("ErrorErasure").decoder_type() >= {"error-erasure"}
        True
    """

    _decoder_type = {"hard-decision", "error-erasure", "always-succeed", "bounded-distance"}

    def _tags(self) -> set[str]:
        return super()._tags() | {"error-erasure"}

    def _failure(self, erased: np.ndarray | None) -> str:
        if erased is None or not erased.any():
            return super()._failure(None)
        flags = regrouped(erased, self._words.length, self._words.length)
        count = int((flags if isinstance(self._corrector_, InBlocks) else by_block(flags, self._words.blocks)).sum())
        if count > self._guarantee.max_erasures:
            return f"the word has {self._units(count)} erased, but it may have at most {self._guarantee.max_erasures}"
        radius = self._guarantee.radius_beside(count)
        return f"no codeword is within {self._units(radius)} of the word, outside the {count} erased"

    def decoding_radius(self, number_erasures: int = 0) -> Integer:
        r"""
        Return how many wrong blocks are corrected beside ``number_erasures`` erased ones.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).decoder("ErrorErasure").decoding_radius(3)
            1
        """
        erased = check_erasures(number_erasures, self._guarantee.max_erasures)
        return Integer(self._guarantee.radius_beside(erased)) if erased else super().decoding_radius()

    def decode_to_code(self, r: Word) -> Vector:
        r"""
        Return the corrected word from a pair ``(word, erasure vector)``, or raise ``DecodingError``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: D = QuasiBCHCode(GF(2), 3, 2, 3).decoder("ErrorErasure")
            sage: D.decode_to_code(([0, 0, 1, 1, 1, 0], [1, 1, 0]))
            (1, 0, 1, 0, 1, 0)
        """
        if self.input_space() is self._words.space and not self._words.is_pair(r):
            return self._corrected(r, None)
        word, flags = self._words.pair(r)
        return self._corrected(word, self._words.erased(flags))

    def decode_batch(self, words: Any, erasures: Any = None, *, threads: int = 1) -> tuple[np.ndarray, np.ndarray]:
        r"""
        Decode many words at once, as :meth:`~sage_qbch.codes.base.decoder.BlockDecoder.decode_batch` does.

        ``erasures`` has a row for each word, or one row for all, with a 0 or a 1 for each symbol or for each block.
        The two arrays may also come as one pair. An erased block counts as corrected only if it held a wrong value.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: import numpy
            sage: D = QuasiBCHCode(GF(2), 3, 2, 3).decoder("ErrorErasure")
            sage: D.decode_batch(numpy.array([[0, 0, 1, 1, 1, 0]]), numpy.array([[1, 1, 0]]))
            (array([[1, 0, 1, 0, 1, 0]], dtype=uint8), array([2], dtype=int32))
        """
        if erasures is None and isinstance(words, tuple) and len(words) == 2:
            words, erasures = words
        return self._corrected_batch(words, erasures, threads)


class ErrorErasureDecoder(ErasureDecoder):
    r"""
    The decoder ``"ErrorErasure"``. It corrects `t` wrong and `f` erased blocks whenever `2t + f < \delta`.

    A block with an erased symbol counts as erased, whatever it holds.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 3, 2, 3)
        sage: C.decode_to_code(([0, 0, 1, 1, 1, 0], [1, 0, 1, 1, 0, 0]), "ErrorErasure")
        (1, 0, 1, 0, 1, 0)
    """

    _title = "Error-and-erasure"
    _decoder_type = {"error-erasure", "always-succeed", "bounded-distance"}

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        self._input_space = self._words.with_erasures()
        self._use(self._new_corrector())

    def _new_corrector(self) -> Corrector:
        return algebraic_corrector(self._structure) or searching_corrector(
            self._structure, self._structure.block_size, first=None
        )

    def _tags(self) -> set[str]:
        return super()._tags() - {"hard-decision"}  # as on Sage's decoder of this name

    def _steps_(self) -> Callable | None:
        return None if isinstance(self._corrector_, NearestBesideErasures) else row_steps_of(self._structure)

    def _label_(self) -> str:
        if isinstance(self._corrector_, NearestBesideErasures):
            return "Nearest-codeword decoder with erasures"
        return super()._label_()

    def _failure(self, erased: np.ndarray | None) -> str:
        if isinstance(self._corrector_, NearestBesideErasures):
            return "the erasures cover the support of a codeword, so the other symbols do not determine them"
        return super()._failure(erased)

    def decoding_radius(self, number_erasures: int = 0) -> Integer:
        r"""
        Return how many wrong blocks are corrected beside ``number_erasures`` erased ones.

        A decoder that searches finds the block distance for this.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockLinearCode(codes.GolayCode(GF(2))).decoder("ErrorErasure").decoding_radius(3)
            2
        """
        if not isinstance(self._corrector_, NearestBesideErasures):
            return super().decoding_radius(number_erasures)
        max_erasures = self._corrector_.distance() - 1 if self._structure.dimension else self._structure.blocks
        return Integer((max_erasures - check_erasures(number_erasures, max_erasures)) // 2)


class GenericErrorErasureDecoder(ErrorErasureDecoder):
    r"""
    The decoder ``"ErrorErasure"`` of the other codes. It returns a codeword that is nearest outside the erased blocks.

    So it corrects `t` wrong and `f` erased blocks whenever `2t + f` is below the block distance, and without errors any
    erasures that determine the codeword. Erasures cost one elimination, and errors a search as in ``"Nearest"``.

    A code that is derived from one with Reed-Solomon rows, and has more than `2^{24}` syndromes, is decoded by those
    rows alone.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = BlockLinearCode(codes.HammingCode(GF(2), 3))
        sage: C.decode_to_code(([0, 0, 1, 1, 1, 1, 1], [1, 1, 0, 0, 0, 0, 0]), "ErrorErasure")
        (1, 1, 1, 1, 1, 1, 1)
    """

    def _new_corrector(self) -> Corrector:
        code = self._structure
        algebraic = cheap_corrector(code)
        redundancy = min(code.length - code.dimension, _MOST_SEARCHED_SYNDROMES.bit_length())
        is_large = code.gf.order**redundancy > _MOST_SEARCHED_SYNDROMES
        if algebraic and algebraic.guarantee.max_erasures and is_large and _stems_from_rows(code):
            return algebraic
        return searching_corrector(code, code.block_size, algebraic)


def _stems_from_rows(code: Structure) -> bool:
    return code.rows is not None or any(map(_stems_from_rows, code.parents))


def has_own_erasure_decoder(code: BlockCode) -> bool:
    """Tell whether the family of a code gives it ``"ErrorErasure"``, which a derived code then goes through."""
    return code.decoders_available(classes=True).get("ErrorErasure") not in (None, GenericErrorErasureDecoder)


class IndependentRowsDecoder(ErasureDecoder):
    r"""
    The decoder ``"IndependentRows"``. It corrects each row up to its own radius, however many blocks that changes.

    The rows of a quasi-BCH code are its projections on left eigenvectors of `\Gamma`. For a scalar `\Gamma`, row `i`
    is symbol `i` of every block. Erasures are optional, and an erased symbol counts only for the rows that depend on
    it. A row that has no algebraic decoder fails on any erasure. The answer is a codeword, or ``DecodingError``.
    ``decoding_radius()`` is the least radius of a row.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(256), 255, 5, 33)
        sage: c = C.random_element()
        sage: y = c + vector(GF(256), [j // 5 % 5 == j % 5 and j < 400 for j in range(1275)])
        sage: C.block_weight(y - c), C.decode_to_code(y, "IndependentRows") == c
        (80, True)
    """

    _title = "Independent-rows"

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        self._use(independent_rows_corrector(self._structure))

    def _failure(self, erased: np.ndarray | None) -> str:
        message = "some row has more errors and erasures than it corrects"
        if erased is not None and not self._guarantee.max_erasures:
            return f"{message}. A row without an algebraic decoder takes no erasures"
        return message
