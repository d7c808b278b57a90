r"""
Syndromes, and decoding from them
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.sets.cartesian_product import CartesianProduct

from ...algorithms.encoding.systematic import Systematic
from ...arrays.arithmetic import ArrayMap
from ...arrays.words import Words
from ...support.checks import check_dense
from ...support.hints import Matrix, Vector, Word
from .structure import Structure

_QUICK_MATRIX = 2**22  # entries up to which Sage's product is no slower than reading the word into an array


def systematic_maps(code: Systematic) -> tuple[ArrayMap, ArrayMap]:
    """Return the maps of a parity-check matrix that is the identity on the check positions of ``code``.

    Then the syndrome is how far the check symbols of a word are from those that its message has.
    """
    is_check = ~code.is_information

    def syndrome_of(word: np.ndarray) -> np.ndarray:
        return code.gf.subtract(word, code.encode(word[None, code.is_information])[0])[is_check]

    return syndrome_of, lambda syndrome: code.words(code.gf.zeros(1, code.dimension), syndrome)[0]


class Syndromes(AbstractLinearCode):
    """The methods of every code that concern its parity checks.

    The parity-check matrix is in reduced echelon form. A family that has another gives both ``_parity_checks`` and
    ``_maps_without_matrix``.
    """

    _structure_: Structure
    _words: Words

    def _parity_checks(self) -> Matrix:
        form, _ = self._structure_.gf.echelon(self._structure_.systematic.parity_checks())
        return self._words.symbols.matrix(form)

    def _maps_without_matrix(self) -> tuple[ArrayMap, ArrayMap] | None:
        """Return the map from a word to its syndrome, and one from a syndrome to some word that has it.

        The echelon form is the identity on the check positions of the map that has the message last.
        """
        code = self._structure_.message_last
        return None if code is None else systematic_maps(code)

    @cached_property
    def _maps_of_a_long_code(self) -> tuple[ArrayMap, ArrayMap] | None:
        code = self._structure_
        return self._maps_without_matrix() if (code.length - code.dimension) * code.length > _QUICK_MATRIX else None

    @cached_property
    def _word_with_syndrome(self) -> Callable[[np.ndarray], np.ndarray]:
        if self._maps_of_a_long_code:
            _, word_with = self._maps_of_a_long_code
            return word_with
        gf = self._structure_.gf
        H = gf.symbols.array(self.parity_check_matrix())
        form, pivots = gf.echelon(np.hstack([H, gf.identity(len(H))]))
        inverse = form[:, H.shape[1] :]  # of the columns at the pivots

        def solve(syndrome: np.ndarray) -> np.ndarray:
            word = gf.zeros(H.shape[1])
            word[pivots] = gf.matmul(inverse, syndrome[:, None])[:, 0]
            return word

        return solve

    def parity_check_matrix(self) -> Matrix:
        r"""
        Return a matrix of full rank over the base field whose right kernel is the code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: C.generator_matrix() * C.parity_check_matrix().transpose() == 0
            True
        """
        if "_parity_check_matrix" not in self.__dict__:
            check_dense(self.base_ring(), self.length() - self.dimension(), self.length())
            self._parity_check_matrix = self._parity_checks()
            self._parity_check_matrix.set_immutable()
        return self._parity_check_matrix

    def syndrome(self, r: Word) -> Vector:
        r"""
        Return the product of :meth:`parity_check_matrix` with a word.

        A long code with an algebraic decoder seldom builds that matrix. :doc:`/decoders` has the exceptions.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.syndrome([1, 1, 0, 1, 0, 0, 0])
            (0, 0, 0)
        """
        if self._maps_of_a_long_code is None:
            return self.parity_check_matrix() * self._words.vector(r)
        syndrome_of, _ = self._maps_of_a_long_code
        return self._words.symbols.vector(syndrome_of(self._words.array(r)))

    def _read_syndrome(self, syndrome: Any) -> np.ndarray:
        """Return a word that has a syndrome, as the user gave it."""
        code = self._structure_
        reader = Words(self.base_ring(), code.length - code.dimension, name="syndrome")
        return self._word_with_syndrome(reader.array(syndrome))

    def decode_syndrome(self, syndrome: Word, decoder_name: str | None = None, **options: Any) -> Any:
        r"""
        Return the error that the named decoder, or the default one, finds for a :meth:`syndrome`.

        It raises ``DecodingError`` where the decoder does. A list decoder gives a list of errors.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 15, 1, 5)
            sage: e = vector(GF(2), 15, {3: 1, 11: 1})
            sage: C.decode_syndrome(C.syndrome(e)).support()
            [3, 11]
        """
        decoder = self.decoder(decoder_name, **options)
        if "soft-decision" in decoder.decoder_type():
            raise ValueError(
                f"a syndrome holds no ratios, so it needs a hard-decision decoder, unlike {decoder_name!r}"
            )
        word = self._words.symbols.vector(self._read_syndrome(syndrome))
        needs_pair = isinstance(decoder.input_space(), CartesianProduct)
        decoded = decoder.decode_to_code((word, [0] * self._words.blocks) if needs_pair else word)
        return [word - codeword for codeword in decoded] if isinstance(decoded, list) else word - decoded
