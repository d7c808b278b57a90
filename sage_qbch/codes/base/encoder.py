r"""
What the encoders share

Messages, like words, may be vectors, lists, tuples or NumPy arrays.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.encoder import Encoder, EncodingError
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder
from sage.misc.cachefunc import cached_method

from ...algorithms.encoding.maps import ChosenPositions
from ...algorithms.encoding.message_map import MessageMap
from ...arrays.words import Words
from ...support.checks import check_integer
from ...support.hints import Matrix, Vector, Word
from .code import BlockCode
from .coder import Coder, check_code


class BlockEncoder(Coder, Encoder):
    r"""
    The base class of the encoders of this package.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 21, 3, 7).encoder()
        Systematic polynomial encoder for [63, 30] Quasi-BCH Code over GF(2)
        with 21 blocks of size 3 and designed distance 7
    """

    _title: str

    def __init__(self, code: BlockCode) -> None:
        check_code(code, BlockCode)
        Encoder.__init__(self, code)
        self._structure = code._structure_
        self._words = self._structure.words
        self._messages = Words(code.base_ring(), self._structure.dimension, name="message")

    @property
    def _map(self) -> MessageMap:
        """The algorithm that does the work. Any encoder but the default one of its code overrides this."""
        return self._structure.message_map

    def _label_(self) -> str:
        return f"{self._title} encoder"

    def _read(self, message: Word) -> np.ndarray:
        return self._messages.array(message)

    def _write(self, message: np.ndarray) -> Vector:
        return self._messages.symbols.vector(message)

    def encode(self, word: Word) -> Vector:
        r"""
        Return the codeword of a message.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).encoder().encode([1, 0, 0, 0])
            (1, 1, 0, 1, 0, 0, 0)
        """
        return self._words.symbols.vector(self._map.encode(self._read(word)[None])[0])

    def __call__(self, m: Any) -> Any:
        return self.encode(m)

    def unencode(self, c: Word, nocheck: bool = False) -> Vector:
        r"""
        Return the message of a codeword. Another word raises ``EncodingError``, unless ``nocheck`` is set.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).encoder().unencode([1, 1, 0, 1, 0, 0, 0])
            (1, 0, 0, 0)
        """
        word = self._words.array(c)
        if not nocheck and not self._structure.are_codewords(word[None])[0]:
            raise EncodingError("the word is not in the code. Use decode_to_message to correct it first")
        return self._write(self._map.unencode(word))

    def unencode_nocheck(self, c: Word) -> Vector:
        r"""
        Return the message of a word that is known to be a codeword.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).encoder().unencode_nocheck([1, 1, 0, 1, 0, 0, 0])
            (1, 0, 0, 0)
        """
        return self.unencode(c, nocheck=True)

    def encode_batch(self, messages: np.ndarray, *, threads: int = 1) -> np.ndarray:
        r"""
        Encode many messages at once.

        INPUT:

        - ``messages`` -- a NumPy array of integers with one message a row, in Sage's integer representation;
          polynomials are given by their coefficients, one polynomial or matrix after the other
        - ``threads`` -- how many threads the compiled kernel may use

        OUTPUT: an array with one codeword a row, of the smallest unsigned type that holds the symbols

        EXAMPLES::

            sage: from sage_qbch import *
            sage: import numpy
            sage: QuasiBCHCode(GF(4), 3, 1, 2).encoder().encode_batch(numpy.array([[1, 0], [2, 3]]))
            array([[2, 1, 0],
                   [1, 2, 3]], dtype=uint8)
        """
        return self._map.encode(self._messages.batch(messages), check_integer(threads, "threads", 1))

    def unencode_batch(self, words: np.ndarray, nocheck: bool = False, *, threads: int = 1) -> np.ndarray:
        r"""
        Undo :meth:`encode_batch`. A row that is no codeword raises ``EncodingError``, unless ``nocheck`` is set.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: import numpy
            sage: QuasiBCHCode(GF(4), 3, 1, 2).encoder().unencode_batch(numpy.array([[2, 1, 0], [1, 2, 3]]))
            array([[1, 0],
                   [2, 3]], dtype=uint8)
        """
        array = self._words.batch(words)
        threads = check_integer(threads, "threads", 1)
        messages = self._map.unencode_each(array)
        if not nocheck:
            outside = np.flatnonzero((self._map.encode(messages, threads) != array).any(axis=1))
            if len(outside):
                raise EncodingError(f"row {outside[0]} is not in the code. Use decode_batch to correct it first")
        return messages

    @cached_method
    def generator_matrix(self) -> Matrix:
        r"""
        Return the matrix whose rows encode the unit messages. One that is too large for memory is refused.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 3).encoder().generator_matrix()
            [1 0 1 0 1 0]
            [0 1 0 1 0 1]
        """
        generator = self._words.symbols.matrix(self._map.generator())
        generator.set_immutable()
        return generator


class SystematicEncoder(BlockEncoder, LinearCodeSystematicEncoder):
    r"""
    The encoder ``"Systematic"`` of interleaved and derived codes. The message stands, in order, in the codeword.

    On an interleaved code it has the map of Sage's encoder of that name, but needs no dense matrix for Reed-Solomon or
    BCH rows. It does need one for other ``systematic_positions``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: InterleavedCode([codes.ReedSolomonCode(GF(7), 3, 1)] * 2).encode([4, 5], "Systematic")
        (4, 5, 4, 5, 4, 5)
    """

    _title = "Systematic"

    def __init__(self, code: BlockCode, systematic_positions: Any = None) -> None:
        super().__init__(code)
        self._chosen = tuple(map(int, systematic_positions or ()))
        if self._chosen:
            generator = LinearCodeSystematicEncoder(code, self._chosen).generator_matrix()
            self._chosen_map = ChosenPositions(self._structure.gf, self._words.symbols.array(generator), self._chosen)

    @property
    def _map(self) -> MessageMap:
        return self._chosen_map if self._chosen else self._structure.systematic

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "systematic_positions": self._chosen} if self._chosen else super()._arguments_()

    def systematic_positions(self) -> tuple:
        r"""
        Return the positions in a codeword at which the message stands.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 6, 1, 3).encoder().systematic_positions()
            (2, 3, 4, 5)
        """
        return self._chosen or tuple(np.flatnonzero(self._structure.systematic.is_information).tolist())
