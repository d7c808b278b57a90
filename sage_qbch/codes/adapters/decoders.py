"""Any decoder, of Sage or of a user, as a corrector. Nothing that it says of itself is believed."""

from __future__ import annotations

import numpy as np
from sage.coding.decoder import Decoder, DecodingError
from sage.sets.cartesian_product import CartesianProduct

from ...algebra.standard_fields import private_randomness
from ...algorithms.decoding.corrector import Corrector, Decoded, InParts
from ...algorithms.decoding.guarantee import Guarantee
from ...storage import is_own
from ...support.checks import is_refusal
from ...support.hints import Vector, Word
from ..base.structure import Structure


def answers_of(decoder: Decoder, received: Word) -> list[Vector]:
    """Return what any decoder makes of a word, as a list that is empty if it gave up."""
    # Past their radius, some of Sage's decoders raise one of the other three.
    giving_up = DecodingError if is_own(decoder) else (DecodingError, ValueError, ArithmeticError, KeyError)
    if isinstance(decoder.input_space(), CartesianProduct) and not isinstance(received, tuple):
        received = received, decoder.input_space().cartesian_factors()[1].zero()
    try:
        decoded = decoder.decode_to_code(received)
    except giving_up as error:
        if is_refusal(error):
            raise
        return []
    return decoded if isinstance(decoded, list) else [decoded]


class ForeignCorrector(InParts):
    """Any decoder, of which nothing is proved. It gets a random state of its own, and its answers are checked."""

    def __init__(self, decoder: Decoder, code: Structure) -> None:
        super().__init__(code.length, "sage", Guarantee(is_list="list-decoder" in decoder.decoder_type()))
        self._decoder = decoder
        self._code = code

    def symbol_radius(self) -> int:
        """Take the decoder's word for it. The tags then say that it might fail."""
        return int(self._decoder.decoding_radius())

    def near(self, word: np.ndarray) -> np.ndarray:
        field = self._code.gf.symbols
        with private_randomness():
            answers = answers_of(self._decoder, field.vector(word))
        rows = [field.integers(answer.list()) for answer in answers]
        found = np.array(rows, dtype=field.dtype).reshape(len(rows), len(word))
        return found[self._code.are_codewords(found)]

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        decoded = Decoded(words.copy(), np.zeros(len(words), dtype=bool))
        for i, word in enumerate(words):
            answers = self.near(word)
            if len(answers) == 1:
                decoded.codewords[i] = answers[0]
                decoded.found[i] = True
        return decoded


def corrector_of(decoder: Decoder, code: Structure) -> Corrector:
    if guarantee_of(decoder).is_soft:
        raise ValueError(
            f"a decoder of hard words is needed here, not the {decoder}. Every code has soft decoders itself"
        )
    return decoder._corrector_ if is_own(decoder) else ForeignCorrector(decoder, code)


def guarantee_of(decoder: Decoder) -> Guarantee:
    """Return what is proved of any decoder. Sage's tags are not always true, and a subclass may change anything."""
    return decoder._corrector_.guarantee if is_own(decoder) else Guarantee()
