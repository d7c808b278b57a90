r"""
Soft decisions

These decoders serve codes over fields of characteristic 2. They take one log-likelihood ratio
`\log (P(0) / P(1))` for each bit, so a positive ratio means 0. The bits of a symbol lie side by side, the coefficient
of `a^0` first. A ratio of 0 is an erasure, and an infinite one is certain: no answer contradicts it.

A word is a list, a tuple, a real vector or a NumPy array. Hard bits are refused: field elements, integers that could
all be symbols, and floats that are a mixture of 0 and 1. The answers are the same on every path, also where codewords
are equally likely.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.rings.integer import Integer

from ...algorithms.decoding.corrector import FAILED, Corrector
from ...algorithms.decoding.ordered_statistics import OrderedStatistics, default_order
from ...algorithms.decoding.soft import Decisions, SoftCorrector
from ...algorithms.decoding.soft_trials import Chase, GeneralizedMinimumDistance, default_flips
from ...arrays.soft_words import SoftWords, check_binary
from ...kernel.threads import heartbeat, ticking
from ...support.checks import check_integer
from ...support.hints import Vector, Word
from ...support.progress import progress_bar
from ..base.code import BlockCode, message_of
from ..base.coder import Coder, check_code
from ..base.correctors import algebraic_corrector, collaborative_corrector
from ..base.decoder import QUICK_SECONDS


class SoftDecoder(Coder, Decoder):
    r"""
    The base class of the decoders that take log-likelihood ratios.

    Each takes the option ``progress``: whether to show a progress bar. By default a long run does, on a terminal or in
    a notebook.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: sorted(QuasiBCHCode(GF(2), 15, 1, 5).decoder("Chase").decoder_type())
        ['might-error', 'might-fail', 'soft-decision']
    """

    _corrector_: SoftCorrector
    _decoder_type = {"soft-decision"}
    _failure = "no trial gave a codeword, or none that agrees with the infinite ratios"

    def __init__(self, code: BlockCode, progress: bool | None) -> None:
        check_code(code, BlockCode)
        check_binary(code.base_field(), "a soft decoder")
        self._structure = code._structure_
        self._soft_words = SoftWords(code.base_field(), self._structure.length)
        self._progress = progress
        Decoder.__init__(self, code, self._soft_words.space, code._default_encoder_name)  # noqa: SLF001

    def _use(self, corrector: SoftCorrector) -> None:
        self._corrector_ = corrector
        self._decoder_type = corrector.guarantee.tags()

    def _algebraic(self) -> Corrector:
        corrector = algebraic_corrector(self._structure)
        if corrector is None:
            raise ValueError(f'{self.code()} has no algebraic decoder to run trials with. Use "OrderedStatistics"')
        return corrector

    @contextmanager
    def _showing_progress(self, words: int) -> Iterator[Callable[[int], object] | None]:
        """Give a function that any thread may tell of finished words."""
        if words * self._corrector_.seconds < QUICK_SECONDS and not self._progress:
            yield None
            return
        finished: list[int] = []
        with progress_bar(self._progress, total=words, unit=" words", desc="decoding") as bar:

            def show() -> None:
                bar.update(sum(finished) - bar.n)

            def report(count: int) -> None:
                finished.append(count)
                heartbeat()  # which shows them, if this is the caller's thread

            with ticking(show):
                yield report

    def _decoded(self, ratios: np.ndarray, threads: int = 1) -> Decisions:
        with self._showing_progress(len(ratios)) as report:
            return self._corrector_.decode(ratios, threads, report)

    def decoding_radius(self) -> Integer:
        r"""
        Return a radius in blocks within which no codeword is likelier than the answer, around the hard decision.

        The answer itself may lie much further away.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).decoder("Chase").decoding_radius()
            3
        """
        return Integer(self._corrector_.guarantee.stated_radius)

    def backend(self) -> str:
        r"""
        Return which path runs: the compiled kernel, as ``"avx2"``, ``"neon"`` or ``"portable"``, or ``"sage"``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 67, 1, 5).decoder("Chase").backend()
            'sage'
        """
        return self._corrector_.backend

    def decode_to_code(self, r: Word) -> Vector:
        r"""
        Return a codeword for the log-likelihood ratios ``r``, or raise ``DecodingError``.

        EXAMPLES:

        Two signs are wrong here, which is past the radius of the Hamming code::

            sage: from sage_qbch import *
            sage: D = QuasiBCHCode(GF(2), 7, 1, 3).decoder("OrderedStatistics")
            sage: D.decode_to_code([-4.1, -3.0, -0.2, -2.7, 3.3, -0.5, 2.9])
            (1, 1, 0, 1, 0, 0, 0)
            sage: D.decode_to_code([-oo] + [oo] * 6)
            Traceback (most recent call last):
            ...
            DecodingError: no codeword agrees with the infinite ratios
        """
        (codeword,), (changed,) = self._decoded(self._soft_words.array(r)[None])
        if changed == FAILED:
            raise DecodingError(self._failure)
        return self._structure.words.symbols.vector(codeword)

    def decode_to_message(self, r: Word) -> Vector:
        r"""
        Do as :meth:`decode_to_code`, and return the message under the code's default encoder.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).decoder("Chase").decode_to_message([-4, -3, 0, -2, 3, 0, 2])
            (1, 0, 0, 0)
        """
        return message_of(self.code(), self.decode_to_code(r))

    def decode_batch(self, words: np.ndarray, *, threads: int = 1) -> tuple[np.ndarray, np.ndarray]:
        r"""
        Decode many words at once.

        INPUT:

        - ``words`` -- a NumPy array with the ratios of one word in each row
        - ``threads`` -- how many threads the compiled kernel may use

        OUTPUT: an array of the codewords, in Sage's integer representation, and an array of the numbers of blocks in
        which they differ from the hard decisions. Where decoding fails, these are the hard decision and -1.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: import numpy
            sage: D = QuasiBCHCode(GF(2), 7, 1, 3).decoder("OrderedStatistics")
            sage: D.decode_batch(numpy.array([[-4.1, -3.0, -0.2, -2.7, 3.3, -0.5, 2.9]]))
            (array([[1, 1, 0, 1, 0, 0, 0]], dtype=uint8), array([2], dtype=int32))
        """
        ratios = self._soft_words.batch(words)
        codewords, changed = self._decoded(ratios, check_integer(threads, "threads", 1))
        return codewords, changed


class OrderedStatisticsDecoder(SoftDecoder):
    r"""
    The decoder ``"OrderedStatistics"``, which every code of characteristic 2 has.

    It returns the likeliest codeword that differs from the hard decision in at most ``order`` bits of the most reliable
    information set. From the dimension or the redundancy in bits on, whichever is less, that is maximum likelihood,
    and the decoder is tagged ``"complete"``. It fails only if no codeword agrees with the infinite ratios.

    INPUT:

    - ``order`` -- by default the highest that has at most `2^{21}` patterns, and at least 1

    Most patterns are never tried, so a high order is often quick. A word that may take over ten minutes is refused.
    Likelihoods are compared in fixed point, with at least 32 bits.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 127, 1, 21).extended_code()
        sage: D = C.decoder("OrderedStatistics"); D
        Ordered-statistics decoder of order 4 for ...
        sage: c = C.random_element()
        sage: D.decode_to_code(GaussianChannel(C, 5)(c)) == c
        True
    """

    _decoder_type = {"soft-decision", "might-error"}
    _failure = "no codeword agrees with the infinite ratios"

    def __init__(self, code: BlockCode, order: int | None = None, progress: bool | None = None) -> None:
        super().__init__(code, progress)
        systematic = self._structure.systematic
        self._order = default_order(systematic) if order is None else check_integer(order, "order", 0)
        self._use(OrderedStatistics(systematic, self._structure.block_size, self._order))

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "order": self._order}

    def _label_(self) -> str:
        return f"Ordered-statistics decoder of order {self._order}"


class ChaseDecoder(SoftDecoder):
    r"""
    The decoder ``"Chase"``, for codes with an algebraic decoder: Chase's second algorithm.

    It flips the least reliable bits in every way, decodes each such word, and returns the likeliest codeword that it
    finds. It uses the collaborative decoder where that reaches further. A word with ratios of 0 is also tried with
    their blocks erased.

    INPUT:

    - ``flips`` -- the number of those bits; by default half the designed distance, but from 4 to 8

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 15, 1, 5)
        sage: ratios = [-0.1, -0.2, -0.3, -0.9, -0.9] + [3.0] * 10
        sage: C.decode_to_code(ratios, "Chase", flips=3).is_zero()
        True
    """

    _decoder_type = {"soft-decision", "might-fail", "might-error"}

    def __init__(self, code: BlockCode, flips: int | None = None, progress: bool | None = None) -> None:
        super().__init__(code, progress)
        algebraic = self._algebraic()
        bits = self._soft_words.bits
        self._flips = min(default_flips(algebraic), bits) if flips is None else check_integer(flips, "flips", 0)
        if self._flips > bits:
            raise ValueError(f"flips must be at most {bits}, the number of bits in a word, not {flips}")
        furthest = collaborative_corrector(self._structure)
        if furthest is None or furthest.guarantee.radius < algebraic.guarantee.radius:
            furthest = algebraic
        self._use(Chase(furthest, algebraic, self._structure.length, self._soft_words.degree, self._flips))

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "flips": self._flips}

    def _label_(self) -> str:
        return "Chase decoder with 1 flip" if self._flips == 1 else f"Chase decoder with {self._flips} flips"


class GeneralizedMinimumDistanceDecoder(SoftDecoder):
    r"""
    The decoder ``"GeneralizedMinimumDistance"``, for codes with an algebraic decoder: Forney's trials.

    It decodes the hard decision, and again with the `\delta - 1, \delta - 3, \dots` least reliable blocks erased, and
    returns the likeliest codeword that it finds. A block is as reliable as its least reliable bit.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 15, 1, 5)
        sage: C.decode_to_code([-0.1, -0.2, -0.3, -0.4] + [3.0] * 11, "GeneralizedMinimumDistance").is_zero()
        True
    """

    _decoder_type = {"soft-decision", "might-fail", "might-error"}

    def __init__(self, code: BlockCode, progress: bool | None = None) -> None:
        super().__init__(code, progress)
        self._use(GeneralizedMinimumDistance(self._algebraic(), self._structure.length, self._soft_words.degree))

    def _label_(self) -> str:
        return "Generalized minimum distance decoder"
