r"""
Codes whose words are cut into blocks

Every code of the package is a Sage linear code over a field, and a word is a flat vector, block after block.
Methods that Sage defines keep Sage's meaning.

A word may be given as a dense or sparse vector, a list, a tuple, a list of blocks, a NumPy array, or over
`\GF{256}` as ``bytes``. Integers in those last two are read in Sage's integer representation of the field.
Elsewhere an integer that could be read in two ways, such as 2 in `\GF{4}`, is refused.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer

from ...algebra.standard_fields import sage_stream
from ...algorithms.encoding.systematic import Systematic
from ...algorithms.schur import schur_product
from ...arrays.arithmetic import ArrayMap
from ...arrays.symbols import AmbiguousSymbolError
from ...kernel.noise import uniform_symbols
from ...storage import Stored
from ...support.checks import check_dense, check_positions
from ...support.hints import Field, Vector, Word
from ...support.progress import progress_bar
from .constructions import Constructions
from .derivations import derive
from .duality import Duality
from .equivalence import Equivalence
from .finite_set import FiniteSet
from .invariants import Invariants
from .parameters import ExactParameters
from .structure import MatrixStructure, Structure
from .subspace import Subspace
from .syndromes import Syndromes


def _decoder_key(code: BlockCode, *args: Any, **options: Any) -> tuple:
    """Let an option be a list, or one of Sage's decoders, which have no hash."""
    if len(args) == 1 and not options:  # decode_to_code asks for each word
        return args

    def key(value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(key, value))
        if isinstance(value, Decoder) and not isinstance(value, Stored):
            return Decoder, id(value)
        return value

    return tuple(map(key, args)), tuple((name, key(value)) for name, value in sorted(options.items()))


class BlockCode(
    Stored, Syndromes, Constructions, Duality, ExactParameters, Invariants, Equivalence, Subspace, FiniteSet
):
    r"""
    The base class of the codes of this package. Two codes are equal when they are the same subspace.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
        sage: C == QuasiCyclicCode(7, C.polynomial_generator_matrix())
        True
    """

    def __init__(self, field: Field, blocks: int, block_size: int, encoder_name: str, decoder_name: str) -> None:
        structure = MatrixStructure(field, blocks, block_size, self.generator_matrix)
        self._start(structure, encoder_name, decoder_name)

    def _start(self, structure: Structure, encoder_name: str, decoder_name: str) -> None:
        """Each family calls this in place of the constructor above, which knows only Sage's generator matrix."""
        self._structure_ = structure
        self._words = structure.words
        encoders = dict(self._registered_encoders)
        decoders = dict(self._registered_decoders)
        field = structure.gf.symbols.field
        AbstractLinearCode.__init__(self, field, Integer(structure.length), encoder_name, decoder_name)
        # Sage has just put its generic coders over any of the same names.
        self._registered_encoders.update(encoders)
        self._registered_decoders.update(decoders)

    def _label_(self) -> str:
        """Return the kind of code, in words."""
        return "Linear Code"

    def _details(self) -> str:
        """Return the words of the description that come after the field."""
        return f"with {self.number_of_blocks()} blocks of size {self.block_size()}"

    def _repr_(self) -> str:
        sizes = f"[{self.length()}, {self.dimension()}]"
        return f"{sizes} {self._label_()} over GF({self.base_ring().order()}) {self._details()}"

    def _latex_(self) -> str:
        sizes = f"[{self.length()}, {self.dimension()}]"
        field = self.base_ring()._latex_()
        return rf"{sizes}\textnormal{{ {self._label_()} over }}{field}\textnormal{{ {self._details()}}}"

    def __eq__(self, other: Any) -> bool:
        if self is other:
            return True
        if not isinstance(other, AbstractLinearCode) or self.base_ring() is not other.base_ring():
            return False
        if (self.length(), self.dimension()) != (other.length(), other.dimension()):
            return False
        has_same_arguments = Stored.__eq__(self, other)
        return has_same_arguments or self._has_words_of(other)

    def __hash__(self) -> int:
        return self._structure_.hash_of_subspace

    def _has_words_of(self, other: Any) -> bool:
        if self.dimension() in (0, self.length()):
            return True
        if isinstance(other, BlockCode):
            return self._structure_.has_subcode(other._structure_)
        basis = self._words.symbols.array(other.generator_matrix())
        return bool(self._structure_.are_codewords(basis).all())

    def __contains__(self, word: Word) -> bool:
        try:
            array = self._words.array(word)
        except AmbiguousSymbolError:
            raise
        except (TypeError, ValueError):
            return False
        return bool(self._structure_.are_codewords(array[None])[0])

    def __iter__(self) -> Iterator:
        return super().__iter__() if self.dimension() else iter([self.zero()])

    def __getitem__(self, index: int) -> Any:
        return self.zero() if index == 0 else super().__getitem__(index)

    def _an_element_(self) -> Vector:
        (first_unit,) = np.eye(1, int(self.dimension()), dtype=np.uint8)
        return self.encode(first_unit)

    def block_size(self) -> Integer:
        r"""
        Return the number of symbols in a block.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).block_size()
            3
        """
        return Integer(self._words.block_size)

    def number_of_blocks(self) -> Integer:
        r"""
        Return the number of blocks in a word.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).number_of_blocks()
            21
        """
        return Integer(self._words.blocks)

    def blocks(self, word: Word) -> list:
        r"""
        Return the blocks of a word of the ambient space, as vectors.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 2).blocks([1, 0, 0, 0, 1, 1])
            [(1, 0), (0, 0), (1, 1)]
        """
        return list(map(self._words.symbols.vector, self._words.array(word).reshape(self._words.blocks, -1)))

    def block_weight(self, word: Word) -> Integer:
        r"""
        Return the number of non-zero blocks in a word of the ambient space.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 2).block_weight([1, 0, 0, 0, 1, 1])
            2
        """
        return Integer(self._words.block_weight(self._words.array(word)))

    def random_element(self, *args: Any, **kwds: Any) -> Vector:
        r"""
        Return a uniformly random codeword, which is immutable. Arguments go to the message space, as in Sage.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: C.random_element() in C
            True
        """
        if args or kwds:
            return super().random_element(*args, **kwds)
        word = self._words.symbols.vector(self._random_word())
        word.set_immutable()
        return word

    def _random_word(self) -> np.ndarray:
        # Sage takes seconds to draw a million symbols.
        message = uniform_symbols(sage_stream(), self._words.symbols.order, (1, int(self.dimension())))
        return self._structure_.message_map.encode(message)[0]

    def dimension(self) -> Integer:
        r"""
        Return the dimension over the base field.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockLinearCode(matrix(GF(2), [[1, 1, 0], [1, 1, 0]])).dimension()
            1
        """
        return Integer(self._structure_.dimension)

    def _without(self, shortened: np.ndarray, punctured: np.ndarray) -> BlockCode:
        """Return the code without the flagged blocks."""
        return derive("without blocks", self, shortened, punctured)

    def shortened_blocks(self, blocks: Any) -> BlockCode:
        r"""
        Return the code of the words that are zero in some ``blocks``, with those removed. Blocks count from 0.

        OUTPUT: a :class:`~sage_qbch.codes.derived.code.DerivedCode`

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(256), 255, 1, 5).shortened_blocks(range(32, 255))
            [32, 28] Shortened Quasi-BCH Code over GF(256) with 32 blocks of size 1
        """
        flags = check_positions(blocks, self._words.blocks, "blocks")
        return self._without(shortened=flags, punctured=np.zeros_like(flags))

    def punctured_blocks(self, blocks: Any) -> BlockCode:
        r"""
        Return the code with some ``blocks`` removed from every word. Blocks count from 0.

        OUTPUT: a :class:`~sage_qbch.codes.derived.code.DerivedCode`

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).punctured_blocks([0, 1]).decoder().decoding_radius()
            2
        """
        flags = check_positions(blocks, self._words.blocks, "blocks")
        return self._without(shortened=np.zeros_like(flags), punctured=flags)

    def shortened(self, L: Any) -> BlockCode:
        r"""
        Return the code of the words that are zero at the positions ``L``, with those symbols removed.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).shortened([6]).minimum_distance()
            3
        """
        return derive("shortened", self, L)

    def punctured(self, L: Any) -> BlockCode:
        r"""
        Return the code with the symbols at the positions ``L`` removed from every word.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).punctured([6]).minimum_distance()
            2
        """
        return derive("punctured", self, L)

    def extended_code(self) -> BlockCode:
        r"""
        Return the code with one more symbol, which makes the sum of each word zero.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).extended_code().minimum_distance()
            4
        """
        return derive("extended", self)

    def _meet(self, other: AbstractLinearCode) -> BlockCode:
        gf = self._structure_.gf
        if isinstance(other, BlockCode):
            their_checks = other._structure_.systematic.parity_checks()
        elif not other.dimension():  # Sage's cyclic codes then have no generator matrix
            their_checks = gf.identity(self._structure_.length)
        else:
            their_checks = gf.right_kernel(gf.symbols.array(other.generator_matrix()))
        basis = gf.right_kernel(np.vstack([self._structure_.systematic.parity_checks(), their_checks]))
        return derive("linear", gf.symbols.matrix(basis), self._words.block_size)

    def intersection(self, other: AbstractLinearCode) -> BlockCode:
        r"""
        Return the code of the words that also lie in ``other``, a linear code of the same field and length.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 15, 1, 3)
            sage: C.intersection(QuasiBCHCode(GF(2), 15, 1, 3, offset=3)) == QuasiBCHCode(GF(2), 15, 1, 5)
            True
            sage: C.intersection(LinearCode(C.generator_matrix())) == C
            True
        """
        self._check_companion(other)
        return self if self == other else self._meet(other)

    def _check_companion(self, other: Any, name: str = "other") -> None:
        if not isinstance(other, AbstractLinearCode) or other.base_field() is not self.base_field():
            raise TypeError(f"{name} must be a linear code over {self.base_field()}, not {other!r}")
        if other.length() != self.length():
            raise ValueError(f"{name} has length {other.length()}, but it must have length {self.length()}")

    def _companion(self, other: Any, name: str = "other") -> BlockCode:
        """Check another code, and return it as one of the package."""
        self._check_companion(other, name)
        return other if isinstance(other, BlockCode) else derive("linear", other)

    def __add__(self, other: AbstractLinearCode) -> BlockCode:
        r"""
        Return the code of the sums of a word of this code and one of ``other``, in the blocks of this one.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 5) + QuasiBCHCode(GF(2), 15, 1, 3, offset=5)
            [15, 11] Quasi-Cyclic Code over GF(2) with 15 blocks of size 1
        """
        return self._join(self._companion(other)) if isinstance(other, AbstractLinearCode) else NotImplemented

    def __radd__(self, other: Any) -> BlockCode:
        is_start_of_a_sum = isinstance(other, int) and other == 0
        return self if is_start_of_a_sum else self.__add__(other)

    def _join(self, other: BlockCode) -> BlockCode:
        rows = np.vstack([self._structure_.given_matrix(), other._structure_.given_matrix()])
        return derive("linear", self._words.symbols.matrix(rows), self._words.block_size)

    def schur_product(self, other: AbstractLinearCode) -> BlockCode:
        r"""
        Return the span of the componentwise products of a word of this code and one of ``other``.

        The product of two quasi-cyclic or quasi-twisted codes in the same blocks is one too.

        EXAMPLES:

        The square of a Reed-Solomon code of dimension `k` has dimension `2k - 1`, and that of a random code about
        `k^2 / 2`::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(64), 63, 1, 56)
            sage: C.dimension(), C.schur_product(C).dimension()
            (8, 15)
        """
        return self._times(self._companion(other))

    def _times(self, other: BlockCode) -> BlockCode:
        product = self._product_from(self._structure_.systematic.generator(), other, shift=None)
        return derive("linear", self._words.symbols.matrix(product.generator()), self._words.block_size)

    def _product_from(self, generators: np.ndarray, other: BlockCode, shift: ArrayMap | None) -> Systematic:
        check_dense(self.base_ring(), min(self.length(), self.dimension() * other.dimension()), self.length())
        with progress_bar(None, total=len(generators), desc="Schur product", unit=" words") as bar:
            return schur_product(
                self._structure_.systematic, other._structure_.systematic, generators, shift, bar.update
            )

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Decoder:
        r"""
        Return the named decoder, or the default one. Further arguments are its options.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 6, 1, 5).decoder("Power", tau="2")
            Traceback (most recent call last):
            ...
            ValueError: tau must be an integer, not '2'
        """
        return self._decoder(decoder_name, *args, **kwargs)

    @cached_method(key=_decoder_key)
    def _decoder(self, decoder_name: str | None, *args: Any, **kwargs: Any) -> Decoder:
        try:
            return AbstractLinearCode.decoder.f(self, decoder_name, *args, **kwargs)
        except ValueError as error:  # Sage hides what was wrong behind a list of the options
            cause = error.__context__
            if isinstance(cause, TypeError) and " must " in str(cause):
                raise ValueError(str(cause)) from None
            raise

    def decode_to_code(self, word: Word, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Vector:
        r"""
        Correct ``word`` with the named decoder, or the default one. Further arguments are the decoder's options.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).decode_to_code([1, 1, 0, 1, 0, 0, 1])
            (1, 1, 0, 1, 0, 0, 0)
        """
        decoder = self.decoder(decoder_name, *args, **kwargs)
        # Sage's generic decoders take only vectors.
        if not isinstance(decoder, Stored):
            word = self._words.symbols.vector(self._words.received(word))
        return decoder.decode_to_code(word)

    def decode_to_message(self, word: Word, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Vector:
        r"""
        Do as :meth:`decode_to_code`, and return the message under the default encoder.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).decode_to_message([1, 1, 0, 1, 0, 0, 1], "WelchBerlekamp")
            (1, 0, 0, 0)
        """
        return message_of(self, self.decode_to_code(word, decoder_name, *args, **kwargs))


def message_of(code: BlockCode, decoded: Vector | list[Vector]) -> Vector | list[Vector]:
    """Return the message of a codeword under the default encoder, or that of each in a list."""
    unencode = code.encoder().unencode_nocheck
    return list(map(unencode, decoded)) if isinstance(decoded, list) else unencode(decoded)
