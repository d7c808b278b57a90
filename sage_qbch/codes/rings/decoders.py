r"""
The decoder for Reed-Solomon codes over rings
"""

from __future__ import annotations

from sage.coding.decoder import Decoder, DecodingError
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from ...algorithms.decoding.guarantee import bounded_distance
from ...arrays.words import Words
from ...support.checks import check_erasures
from ...support.hints import Word
from ..base.coder import Coder, check_code
from .code import ReedSolomonCodeOverRing
from .space import SEQUENCES


class LiftingDecoder(Coder, Decoder):
    r"""
    The decoder ``"Lifting"``. It corrects `t` wrong and `f` erased entries whenever `2t + f \le n - k`.

    An error may be any element, a zero divisor too. Over `\mathbf{Z}/p^e` it decodes `e` words over `\GF{p}`, one for
    each power of `p`, and the other rings go the same way.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3).decoder()
        Lifting decoder of radius 1 for [5, 3] Right Reed-Solomon Code over Ring of integers modulo 49
    """

    _decoder_type = {"hard-decision", "error-erasure", "always-succeed", "bounded-distance"}

    def __init__(self, code: ReedSolomonCodeOverRing) -> None:
        check_code(code, ReedSolomonCodeOverRing)
        Decoder.__init__(self, code, code.ambient_space(), "EvaluationVector")
        self._structure = code._structure_
        self._guarantee = bounded_distance(self._structure.length - self._structure.rank)
        self._flags = Words(GF(2), self._structure.length)
        self._lifting = self._structure.lifting()

    def _label_(self) -> str:
        return f"Lifting decoder of radius {self._guarantee.radius}"

    def decoding_radius(self, number_erasures: int = 0) -> Integer:
        r"""
        Return how many wrong entries are corrected beside ``number_erasures`` erased ones.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.decoder().decoding_radius(), C.decoder().decoding_radius(1)
            (1, 0)
        """
        return Integer(self._guarantee.radius_beside(check_erasures(number_erasures, self._guarantee.max_erasures)))

    def decode_to_code(self, r: Word) -> tuple:
        r"""
        Return the corrected word, or raise ``DecodingError``.

        ``r`` is a word, or a pair of a word and a sequence in which 1 marks an erased entry.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.decoder().decode_to_code([0, 1, 4, 2, 16])
            (0, 1, 4, 9, 16)
            sage: C.decoder().decode_to_code(([0, 1, 4, 0, 0], [0, 0, 0, 1, 1]))
            (0, 1, 4, 9, 16)
        """
        erased = None
        if isinstance(r, (list, tuple)) and len(r) == 2 and isinstance(r[0], SEQUENCES):
            r, flags = r
            erased = self._flags.erased(flags)
        word = self._structure.read(r)
        errors = self._lifting.errors(word, erased)
        if errors is None:
            raise DecodingError(
                f"no codeword has 2 t + f <= {self._guarantee.max_erasures}, for t wrong and f erased entries"
            )
        return self._structure.write(self._structure.ring.gf.subtract(word, errors))

    def decode_to_message(self, r: Word) -> tuple:
        r"""
        Correct a word, and return the coefficients of its polynomial.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.decoder().decode_to_message([0, 1, 4, 2, 16])
            (0, 0, 1)
        """
        return self.connected_encoder().unencode_nocheck(self.decode_to_code(r))
