"""Duals and hulls, in three forms."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from ...arrays.arithmetic import Arithmetic, arithmetic
from ...arrays.symbols import as_matrix
from ...support.checks import conjugation_exponent
from ...support.hints import Matrix
from .derivations import derive
from .structure import DualStructure, Structure


class Duality(AbstractLinearCode):
    """The methods of every code that concern an inner product."""

    _structure_: Structure

    def dual_code(self, hermitian: bool = False, *, symplectic: bool = False) -> Any:
        r"""
        Return the code of the words that are orthogonal to every codeword, in the same blocks.

        The form is `\sum_j c_j y_j`, unless one of these is true. The hull and the predicates take them too.

        - ``hermitian`` -- the form `\sum_j c_j y_j^r`, over some `\GF{r^2}`
        - ``symplectic`` -- the form `\sum_i (c_{2i} y_{2i+1} - c_{2i+1} y_{2i})`, for an even length

        If this code was given by sparse rows, the distances of the dual use them as its checks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockLinearCode(codes.HammingCode(GF(2), 3)).dual_code()
            [7, 3] Linear Code over GF(2) with 7 blocks of size 1
            sage: C = BlockLinearCode(matrix([[1, GF(4).gen()]]))
            sage: C.dual_code() == C, C.dual_code(hermitian=True) == C, C.dual_code(symplectic=True) == C
            (False, True, True)
        """
        code = self._structure_
        if _is_symplectic(code, hermitian, symplectic):
            return self._with_pairs_turned().dual_code()
        exponent = conjugation_exponent(self.base_ring(), hermitian)
        rows = self._conjugate(exponent)._structure_ if hermitian else code
        dual = DualStructure(rows, lambda: as_matrix(entries_to_the(exponent, self.parity_check_matrix()), "checks"))
        return derive("linear", dual, code.block_size)

    def _conjugate(self, exponent: int) -> Any:
        """Return the code whose Euclidean dual is the Hermitian dual of this one."""
        code = self._structure_
        return derive("linear", code.gf.symbols.matrix(code.gf.power(code.given_matrix(), exponent)), code.block_size)

    def _with_pairs_turned(self) -> Any:
        """Return the code whose Euclidean dual is the symplectic dual of this one."""
        code = self._structure_
        return derive("linear", code.gf.symbols.matrix(turned_pairs(code.gf, code.given_matrix())), code.block_size)

    def hull(self, hermitian: bool = False, *, symplectic: bool = False) -> Any:
        r"""
        Return the intersection with :meth:`dual_code`.

        That of a quasi-cyclic code is quasi-cyclic. That of a quasi-twisted code is quasi-twisted if the dual has the
        same constant, and otherwise may be any linear code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).hull()
            [7, 3] Quasi-Cyclic Code over GF(2) with 7 blocks of size 1
            sage: QuasiBCHCode(GF(4), 5, 1, 2).extended_code().hull(hermitian=True).dimension()
            3
        """
        return self._meet(self.dual_code(hermitian, symplectic=symplectic))

    def is_self_orthogonal(self, hermitian: bool = False, *, symplectic: bool = False) -> bool:
        r"""
        Tell whether the code lies in its dual.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(4), 5, 1, 2).dual_code()
            sage: C.is_self_orthogonal(), C.is_self_orthogonal(hermitian=True)
            (False, True)
        """
        return bool(self.hull(hermitian, symplectic=symplectic).dimension() == self.dimension())

    def is_self_dual(self, hermitian: bool = False, *, symplectic: bool = False) -> bool:
        r"""
        Tell whether the code is its own dual.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 23, 1, 5).extended_code().is_self_dual()
            True
        """
        return self.is_self_orthogonal(hermitian, symplectic=symplectic) and bool(2 * self.dimension() == self.length())

    def is_lcd(self, hermitian: bool = False, *, symplectic: bool = False) -> bool:
        r"""
        Tell whether the code is *linear complementary dual*: it meets its dual only in zero.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 17, 1, 2).is_lcd(), QuasiBCHCode(GF(2), 7, 1, 2).is_lcd()
            (True, False)
        """
        return not self.hull(hermitian, symplectic=symplectic).dimension()


def _is_symplectic(code: Structure, hermitian: Any, symplectic: Any) -> bool:
    if symplectic not in (False, True):
        raise TypeError(f"symplectic must be True or False, not {symplectic!r}")
    if symplectic and hermitian:
        raise ValueError("give only one of hermitian and symplectic")
    if symplectic and code.length % 2:
        raise ValueError(f"the symplectic form needs an even length, unlike {code.length}")
    return bool(symplectic)


def turned_pairs(gf: Arithmetic, words: np.ndarray) -> np.ndarray:
    """Put ``(-b, a)`` in the place of each pair of symbols ``(a, b)``."""
    return np.stack([gf.negative(words[:, 1::2]), words[:, ::2]], axis=2).reshape(words.shape)


def entries_to_the(exponent: int, matrix: Matrix) -> Matrix:
    """Return a matrix with each entry raised to a power."""
    if exponent == 1:
        return matrix
    gf = arithmetic(matrix.base_ring())
    return gf.symbols.matrix(gf.power(gf.symbols.array(matrix), exponent))
