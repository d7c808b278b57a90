r"""
Interleaved codes

Write one word from each of `\ell` codes of length `m` as the rows of a matrix. The columns of that matrix are the
blocks of a word of the interleaved code.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer

from ...algorithms.encoding.maps import ReedSolomonMap
from ...arrays.arithmetic import ArrayMap
from ...support.checks import conjugation_exponent
from ...support.hints import Matrix, Word
from ..adapters.codes import ReedSolomonStructure
from ..base.code import BlockCode
from ..base.structure import Structure
from ..base.syndromes import systematic_maps
from ..linear.code import BlockLinearCode
from ..quasi_cyclic.code import QuasiCyclicCode
from ..quasi_cyclic.structure import ModuleStructure
from .structure import Interleaving


class InterleavedCode(BlockCode):
    r"""
    The interleaving of some linear codes.

    INPUT:

    - ``row_codes`` -- a list of Sage linear codes of one field and one length

    Its encoders are ``"RowWise"``, the default, and ``"Systematic"``. Its decoders are ``"RowWise"``, the default,
    ``"IndependentRows"``, ``"ErrorErasure"`` and ``"Nearest"``. Reed-Solomon, BCH or Goppa rows on one support
    also get ``"Collaborative"``, ``"GuruswamiSudan"`` and ``"Power"``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: R = codes.ReedSolomonCode(GF(256), 255, 223)
        sage: C = InterleavedCode([R] * 3); C
        [765, 669] Interleaved Code over GF(256) with 3 rows of length 255
        sage: c = C.random_element()
        sage: C.decode_to_code(BlockErrorChannel(C.ambient_space(), 3, 22)(c), "Collaborative") == c
        True
    """

    _structure_: Interleaving

    def __init__(self, row_codes: Sequence) -> None:
        if not isinstance(row_codes, (list, tuple)) or not row_codes:
            raise TypeError(f"row_codes must be a list of linear codes that is not empty, not {row_codes!r}")
        codes = tuple(row_codes)
        self._codes = codes
        for i, code in enumerate(codes):
            if not isinstance(code, AbstractLinearCode):
                raise TypeError(f"row {i} must be a linear code, not {code!r}")
            if code.base_field() is not codes[0].base_field():
                raise ValueError(
                    f"row {i} is over {code.base_field()}, but row 0 is over another field, {codes[0].base_field()}"
                )
            if code.length() != codes[0].length():
                raise ValueError(f"row {i} has length {code.length()}, but row 0 has length {codes[0].length()}")
        self._start(Interleaving(codes), "RowWise", "RowWise")

    def _arguments_(self) -> dict[str, Any]:
        return {"row_codes": self._codes}

    def _label_(self) -> str:
        return "Interleaved Code"

    def _details(self) -> str:
        rows = "1 row" if len(self._codes) == 1 else f"{len(self._codes)} rows"
        return f"with {rows} of length {self.number_of_blocks()}"

    def _has_words_of(self, other: Any) -> bool:
        if not isinstance(other, InterleavedCode) or other.block_size() != self.block_size():
            return super()._has_words_of(other)
        pairs = set(zip(self._structure_.members, other._structure_.members))
        return all(ours.has_subcode(theirs) for ours, theirs in pairs)

    def _parity_checks(self) -> Matrix:
        return self.dual_code().generator_matrix()

    def _maps_without_matrix(self) -> tuple[ArrayMap, ArrayMap] | None:
        """The syndrome is those of the rows, one after the other."""
        rows = self._structure_.members
        if not all(map(_is_reed_solomon_or_cyclic, rows)):
            return None
        duals = self.dual_code()._structure_.members
        by_row = list(map(_maps_of_a_row, rows, duals))
        ends = np.cumsum([dual.dimension for dual in duals])

        def syndrome_of(word: np.ndarray) -> np.ndarray:
            return np.concatenate([of_row(word[r :: len(rows)]) for r, (of_row, _) in enumerate(by_row)])

        def word_with(syndrome: np.ndarray) -> np.ndarray:
            parts = zip(by_row, np.split(syndrome, ends))
            return np.stack([row_with(part) for (_, row_with), part in parts], axis=1).ravel()

        return syndrome_of, word_with

    def dimension(self) -> Integer:
        r"""
        Return the sum of the dimensions of the rows.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: InterleavedCode([codes.HammingCode(GF(2), 3)] * 2).dimension()
            8
        """
        return Integer(self._structure_.dimension)

    def row_codes(self) -> tuple:
        r"""
        Return the codes of the rows.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: InterleavedCode([codes.HammingCode(GF(2), 3)]).row_codes()
            ([7, 4] Hamming Code over GF(2),)
        """
        return self._codes

    def rows(self, word: Word) -> list:
        r"""
        Return the rows of a word of the ambient space.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: InterleavedCode([codes.ReedSolomonCode(GF(7), 3, 1)] * 2).rows([1, 2, 3, 4, 5, 6])
            [(1, 3, 5), (2, 4, 6)]
        """
        return list(map(self._words.symbols.vector, self._words.array(word).reshape(self._words.blocks, -1).T))

    def dual_code(self, hermitian: bool = False, *, symplectic: bool = False) -> Any:
        r"""
        Return the Euclidean or the Hermitian dual, which interleaves the duals of the rows. The symplectic dual is a
        plain linear code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: InterleavedCode([codes.HammingCode(GF(2), 3)] * 2).dual_code()
            [14, 6] Interleaved Code over GF(2) with 2 rows of length 7
        """
        if symplectic:
            return super().dual_code(hermitian, symplectic=symplectic)
        members = self._structure_.members
        duals = {member: _dual(code, member, hermitian) for member, code in dict(zip(members, self._codes)).items()}
        return InterleavedCode([duals[member] for member in members])


def _is_reed_solomon_or_cyclic(row: Structure) -> bool:
    return isinstance(row, ReedSolomonStructure) or (isinstance(row, ModuleStructure) and row.is_cyclic)


def _maps_of_a_row(row: Structure, dual: Structure) -> tuple[ArrayMap, ArrayMap]:
    """The generator matrix of the dual is a Vandermonde matrix, or else the identity on the last positions."""
    checks = dual.message_map
    if isinstance(checks, ReedSolomonMap):
        return checks.inner_products, checks.word_with_inner_products
    return systematic_maps(row.echelon)


def _dual(code: AbstractLinearCode, structure: Structure, hermitian: bool) -> AbstractLinearCode:
    gf = structure.gf
    exponent = conjugation_exponent(code.base_field(), hermitian)
    if structure.dimension == structure.length:  # Sage cannot build this one
        return QuasiCyclicCode(code.length(), [[gf.symbols.polynomial_ring.zero()]])
    if isinstance(structure, ReedSolomonStructure):  # and takes quadratic time over the multipliers of this one
        points = gf.symbols.elements(gf.power(structure.alternant.points, exponent))
        multipliers = gf.symbols.elements(gf.power(structure.alternant.multipliers, exponent))
        return GeneralizedReedSolomonCode(points, code.length() - code.dimension(), multipliers)
    if not hermitian:
        return code.dual_code()
    own = code if isinstance(code, BlockCode) else BlockLinearCode(code)
    return own.dual_code(hermitian=True)
