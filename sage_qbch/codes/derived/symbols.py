r"""
Sage's own derived codes

``shortened``, ``punctured`` and ``extended_code`` work on symbols, as in Sage, and return instances of Sage's classes
with the same message maps. They also have the methods of :class:`~sage_qbch.codes.base.code.BlockCode`, for blocks
of one symbol.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.rings.integer import Integer

from ...algorithms.encoding.derived import extend
from ...arrays.arithmetic import ArrayMap
from ...support.checks import check_positions
from ...support.hints import Matrix, Vector, Word
from ..base.code import BlockCode
from .structure import Extension, SymbolRemoval


class SymbolCode(BlockCode):
    """What the three classes here share. Sage's methods read the parent under this name."""

    _original_code: BlockCode


class _WithoutSymbols(SymbolCode):
    _structure_: SymbolRemoval

    def _flag_positions(self, parent: BlockCode, positions: Any) -> np.ndarray:
        """Check and keep the arguments of the constructor, and return a flag for each symbol that goes."""
        removed = check_positions(positions, int(parent.length()), "the positions")
        if removed.all():
            raise ValueError("a code must keep at least one symbol")
        self._original_code = parent
        self._positions = set(map(Integer, np.flatnonzero(removed).tolist()))
        return removed

    def _arguments_(self) -> dict[str, Any]:
        return {"parent": self._original_code, "positions": sorted(self._positions)}


class ShortenedCode(_WithoutSymbols, LinearCode):
    r"""
    What ``shortened`` returns. Its default decoder, ``"Syndrome"``, tries the parent's algebraic decoder first.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: S = QuasiBCHCode(GF(2), 255, 1, 13).shortened([250..254]); S
        [250, 202] linear code over GF(2)
        sage: S.decode_to_code([1] * 6 + [0] * 244).is_zero()
        True
    """

    def __init__(self, parent: BlockCode, positions: Any) -> None:
        removed = self._flag_positions(parent, positions)
        structure = SymbolRemoval(parent._structure_, shortened=removed, punctured=np.zeros_like(removed))
        self._start(structure, "GeneratorMatrix", "Syndrome")

    _repr_ = LinearCode._repr_
    _latex_ = LinearCode._latex_
    generator_matrix = AbstractLinearCode.generator_matrix
    random_element = AbstractLinearCode.random_element


class PuncturedSymbolsCode(_WithoutSymbols, PuncturedCode):
    r"""
    What ``punctured`` returns.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: P = QuasiBCHCode(GF(2), 15, 1, 7).punctured([0, 1])
        sage: P.punctured_positions(), P.minimum_distance(), P.decoder().decoding_radius()
        ({0, 1}, 5, 2)
    """

    def __init__(self, parent: BlockCode, positions: Any) -> None:
        removed = self._flag_positions(parent, positions)
        structure = SymbolRemoval(parent._structure_, shortened=np.zeros_like(removed), punctured=removed)
        self._start(structure, "PuncturedMatrix", "OriginalCode")

    _repr_ = PuncturedCode._repr_
    _latex_ = PuncturedCode._latex_

    def encode(self, m: Word, original_encode: Any = False, encoder_name: str | None = None, **kwargs: Any) -> Vector:
        r"""
        Return the codeword of a message. With ``original_encode``, encode in the parent and then puncture.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: P = QuasiBCHCode(GF(2), 7, 1, 3).punctured([0])
            sage: P.encode([1, 0, 0, 0]), P.encode([1, 0, 0, 0], original_encode=True)
            ((1, 0, 0, 0, 1, 1), (1, 0, 1, 0, 0, 0))
        """
        if isinstance(original_encode, str):  # where every other code takes the name
            return self.encoder(original_encode, **kwargs).encode(m)
        if not original_encode:
            return self.encoder(encoder_name, **kwargs).encode(m)
        word = self._original_code._structure_.words.array(self._original_code.encode(m, encoder_name, **kwargs))
        return self._words.symbols.vector(word[self._structure_.kept])


class ExtendedSumCode(SymbolCode, ExtendedCode):
    r"""
    What ``extended_code`` returns.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: E = QuasiBCHCode(GF(2), 23, 1, 5).extended_code()
        sage: E.length(), E.minimum_distance()
        (24, 8)
    """

    def __init__(self, parent: BlockCode) -> None:
        self._original_code = parent
        self._start(Extension(parent._structure_), "ExtendedMatrix", "OriginalDecoder")

    _repr_ = ExtendedCode._repr_
    _latex_ = ExtendedCode._latex_

    def _arguments_(self) -> dict[str, Any]:
        return {"parent": self._original_code}

    def _parity_checks(self) -> Matrix:
        field = self._words.symbols
        inherited = field.array(self._original_code.parity_check_matrix())
        parity_checks = self._structure_.gf.zeros(len(inherited) + 1, self._structure_.length)
        parity_checks[0] = 1
        parity_checks[1:, :-1] = inherited
        return field.matrix(parity_checks)

    def _maps_without_matrix(self) -> tuple[ArrayMap, ArrayMap]:
        gf = self._structure_.gf
        parent = self._original_code

        def syndrome_of(word: np.ndarray) -> np.ndarray:
            return np.append(gf.total(word), gf.symbols.integers(parent.syndrome(word[:-1]).list()))

        def word_with(syndrome: np.ndarray) -> np.ndarray:
            word = parent._read_syndrome(syndrome[1:])  # noqa: SLF001
            return np.append(word, gf.subtract(syndrome[0], gf.total(word)))

        return syndrome_of, word_with

    def _random_word(self) -> np.ndarray:
        word = self._original_code._structure_.words.array(self._original_code.random_element())
        return extend(self._structure_.gf, word[None])[0]
