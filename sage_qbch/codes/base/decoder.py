r"""
What the decoders share

A decoder returns a codeword within ``decoding_radius()`` blocks of the word, or raises Sage's ``DecodingError``.
It never changes the word that it is given.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.rings.integer import Integer

from ...algorithms.decoding.corrector import FAILED, Corrector
from ...algorithms.decoding.derived import InBlocks
from ...algorithms.decoding.guarantee import Guarantee
from ...support.checks import check_integer
from ...support.hints import Vector, Word
from ...support.progress import estimated_progress
from .code import BlockCode, message_of
from .coder import Coder, check_code

QUICK_SECONDS = 0.1  # for which it is not worth making a progress bar


class BlockDecoder(Coder, Decoder):
    r"""
    The base class of the decoders of this package.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 21, 3, 7).decoder()
        Interleaved Reed-Solomon decoder of radius 3 for [63, 30] Quasi-BCH Code over GF(2)
        with 21 blocks of size 3 and designed distance 7
    """

    _title: str
    _progress: bool | None = None
    _corrector_: Corrector
    _decoder_type = {"hard-decision", "always-succeed", "bounded-distance"}

    def __init__(self, code: BlockCode) -> None:
        check_code(code, BlockCode)
        Decoder.__init__(self, code, code.ambient_space(), code._default_encoder_name)  # noqa: SLF001
        self._structure = code._structure_
        self._words = self._structure.words

    def _use(self, corrector: Corrector) -> None:
        """Adopt the algorithm that does the work. The radius and the tags follow from its guarantee."""
        self._corrector_ = corrector
        self._decoder_type = self._tags()

    def _tags(self) -> set[str]:
        return {"hard-decision"} | self._guarantee.tags()

    @property
    def _guarantee(self) -> Guarantee:
        """What the user is told, in the unit of :meth:`_units`."""
        corrector = self._corrector_
        return corrector.symbols.guarantee if isinstance(corrector, InBlocks) else corrector.guarantee

    def _units(self, count: int) -> str:
        unit = "symbol" if isinstance(self._corrector_, InBlocks) else "block"
        return f"1 {unit}" if count == 1 else f"{count} {unit}s"

    def _label_(self) -> str:
        metric = " in the Hamming metric" if isinstance(self._corrector_, InBlocks) else ""
        return f"{self._title} decoder of radius {self._guarantee.stated_radius}{metric}"

    def _failure(self, erased: np.ndarray | None) -> str:
        """Say what is known of a word that could not be corrected."""
        guarantee = self._guarantee
        if guarantee.is_exact:
            return f"no codeword is within {self._units(guarantee.radius)} of the word"
        message = f"found no codeword within {self._units(guarantee.stated_radius)} of the word"
        return f"{message}, and none is within {guarantee.radius}" if guarantee.radius >= 0 else message

    def _showing_progress(self, words: int) -> AbstractContextManager:
        seconds = words * self._corrector_.seconds
        if seconds < QUICK_SECONDS and not self._progress:
            return nullcontext()
        return estimated_progress(self._progress, seconds, "decoding")

    def _corrected(self, word: Word, erased: np.ndarray | None) -> Vector:
        received = self._words.received(word)
        codewords = received[None].copy()
        with self._showing_progress(1):
            (count,) = self._corrector_.correct(codewords, None if erased is None else erased[None])
        if count == FAILED:
            raise DecodingError(self._failure(erased))
        return self._words.changed(word, received, codewords[0])

    def _listed(self, word: Word) -> list[Vector]:
        with self._showing_progress(1):
            codewords = self._corrector_.near(self._words.received(word))
        return list(map(self._words.symbols.vector, codewords))

    def _corrected_batch(self, words: np.ndarray, erasures: Word, threads: int) -> tuple[np.ndarray, np.ndarray]:
        codewords = self._words.batch(words, copy=True)
        erased = None
        if erasures is not None:
            erased = self._words.erased_batch(erasures, len(words))
        with self._showing_progress(len(codewords)):
            counts = self._corrector_.correct(codewords, erased, check_integer(threads, "threads", 1))
        return codewords, counts

    def decoding_radius(self) -> Integer:
        r"""
        Return the most blocks that the decoder changes.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).decoder().decoding_radius()
            3
        """
        return Integer(self._guarantee.stated_radius)

    def backend(self) -> str:
        r"""
        Return which path runs: the compiled kernel, as ``"avx2"``, ``"neon"`` or ``"portable"``, or ``"sage"``.

        EXAMPLES:

        The kernel covers splitting fields of up to `2^{64}` elements::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 67, 1, 5).decoder().backend()
            'sage'
        """
        return self._corrector_.backend

    def decode_to_code(self, r: Word) -> Vector:
        r"""
        Return the corrected word, or raise ``DecodingError``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: D = QuasiBCHCode(GF(2), 3, 2, 3).decoder()
            sage: D.decode_to_code([[1, 0], [1, 0], [0, 1]])
            (1, 0, 1, 0, 1, 0)
            sage: D.decode_to_code([[1, 0], [1, 1], [0, 1]])
            Traceback (most recent call last):
            ...
            DecodingError: no codeword is within 1 block of the word
        """
        return self._corrected(r, None)

    def decode_to_message(self, r: Word) -> Vector:
        r"""
        Correct a word, and return its message under the code's default encoder.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 3).decoder().decode_to_message([1, 0, 1, 0, 0, 1])
            (1, 0)
        """
        return message_of(self.code(), self.decode_to_code(r))

    def steps(self, r: Word) -> Any:
        r"""
        Decode a word as the paper does, on Sage's own objects, and return every value on the way.

        It serves ``"WelchBerlekamp"``, and ``"InterleavedRS"``, ``"ErrorErasure"`` and ``"Collaborative"`` on the codes
        that have Reed-Solomon rows, also after ``shortened_blocks``, ``punctured_blocks`` or ``punctured``. After
        ``shortened`` the default decoder searches, so ask ``"Algebraic"``. A failure is a result too. The manual's page
        :doc:`/theory` names the values.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 6, 1, 3).decoder().steps([0, 0, 4, 0, 0, 0])
            1. Diagonalise Gamma over GF(7). The rows of P are left eigenvectors.
               minimal polynomial = x + 4
               eigenvalues = [3]
               P = [1]
            2. Apply sigma, which multiplies each block by P. Each row v is a Reed-Solomon word.
               row 0 = (0, 0, 4, 0, 0, 0)
            3. Compute the syndromes sum_j lambda^(ij) v_j, for i from 1 to 2.
               syndromes of row 0 = [1, 2]
            4. Berlekamp-Massey solves the key equation of row 0. A Chien search finds its roots.
               Lambda = 5*X + 1
               positions = [2]
            5. Forney's formula gives the errors of each row at the positions [2].
               errors of row 0 = [4]
            6. Undo sigma. Each column is the error in one block.
               errors = [4]
            7. The result.
               wrong blocks = [2]
               codeword = (0, 0, 0, 0, 0, 0)
        """
        steps = self._steps_()
        if steps is None:
            raise ValueError(
                f'{self._label_()} has no steps to show. Those of a quasi-BCH code do: "InterleavedRS", '
                '"WelchBerlekamp", "ErrorErasure" and "Collaborative", also after shortened_blocks or '
                'punctured_blocks. After shortened, ask the decoder "Algebraic"'
            )
        takes_pair = "error-erasure" in self._decoder_type and self._words.is_pair(r)
        return steps(self, *self._words.pair(r)) if takes_pair else steps(self, r)

    def _steps_(self) -> Callable | None:
        """Return the class of the steps, if there are any."""
        return None

    def decode_batch(self, words: np.ndarray, *, threads: int = 1) -> tuple[np.ndarray, np.ndarray]:
        r"""
        Decode many words at once.

        INPUT:

        - ``words`` -- a NumPy array of integers with one word a row, in Sage's integer representation
        - ``threads`` -- how many threads the compiled kernel may use

        OUTPUT: a new array of the codewords, of the smallest unsigned type that holds the symbols, and an array of
        the numbers of blocks corrected. Where decoding fails, the word is unchanged and the number is -1.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: import numpy
            sage: D = QuasiBCHCode(GF(2), 3, 2, 3).decoder()
            sage: D.decode_batch(numpy.array([[1, 0, 1, 0, 0, 1], [1, 0, 1, 1, 0, 1]]))
            (array([[1, 0, 1, 0, 1, 0],
                    [1, 0, 1, 1, 0, 1]], dtype=uint8),
             array([ 1, -1], dtype=int32))
        """
        return self._corrected_batch(words, None, threads)
