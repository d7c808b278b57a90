r"""
A code as a vector space

Sage offers every linear code the methods of a module with a basis. Its own versions assume that an element knows its
coordinates in that basis, which a codeword does not.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from copy import copy
from functools import reduce
from typing import Any, NoReturn

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.operation_table import OperationTable
from sage.modules.free_module_element import vector

from ...algebra.embeddings import choose_embedding
from ...support.checks import check_field, refusal
from ...support.hints import Field, Space, Vector, Word
from .derivations import derive
from .structure import Structure

_LARGEST_TABLE = 2**10


class Subspace(AbstractLinearCode):
    """The methods of every code that treat it as a vector space."""

    _structure_: Structure

    def _codewords(self, words: Iterable[Word]) -> np.ndarray:
        """Check some words, or the basis of a code, and return them as rows."""
        code = self._structure_
        given = words.gens() if hasattr(words, "gens") else words
        rows = np.vstack([code.gf.zeros(0, code.length), *map(code.words.array, given)])
        if len(rows) and not code.are_codewords(rows).all():
            raise ValueError("some of the words are not in the code")
        return rows

    def _space(self, basis: Iterable[Vector]) -> Space:
        return self.ambient_space().subspace_with_basis(list(basis))

    def is_information_set(self, positions: Iterable[int]) -> bool:
        r"""
        Tell whether the codewords take every value at these positions, and each just once. Positions count from 0.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.is_information_set([0, 1, 2, 3]), C.is_information_set([2, 4, 5, 6]), C.is_information_set([])
            (True, False, False)
        """
        positions = tuple(positions)
        return len(positions) == self.dimension() and super().is_information_set(positions)

    def addition_table(self, names: Any = "letters", elements: Iterable[Word] | None = None) -> OperationTable:
        r"""
        Return Sage's table of the sums of all codewords, or of some ``elements``. It holds at most `2^{10}` words.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 1, 3).addition_table().table()
            [[0, 1], [1, 0]]
        """
        if elements is None and self.cardinality() > _LARGEST_TABLE:
            raise refusal(f"the code has more than 2^{_LARGEST_TABLE.bit_length() - 1} words, too many for a table")
        words = self if elements is None else map(self._structure_.words.vector, elements)
        keys = [_immutable(word) for word in words]
        return OperationTable(self, lambda a, b: _immutable(a + b), names=names, elements=keys)

    def standard_form(self, return_permutation: bool = True) -> Any:
        r"""
        Return an equivalent code whose first positions are an information set, and the permutation that gives it.

        With ``return_permutation=False``, return the code alone.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: BlockLinearCode(matrix(GF(2), [0, 1])).standard_form(return_permutation=False).generator_matrix()
            [1 0]
        """
        code, permutation = super().standard_form()
        return (code, permutation) if return_permutation else code

    def echelon_form(self, elements: Iterable[Word], row_reduced: bool = False) -> list[Vector]:
        r"""
        Return the basis in echelon form of the span of some codewords. It is always reduced.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 1, 2, offset=0).echelon_form([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
            [(1, 0, 1), (0, 1, 1)]
        """
        gf = self._structure_.gf
        basis, _ = gf.echelon(self._codewords(elements))
        return list(map(gf.symbols.vector, basis))

    def submodule(self, gens: Iterable[Word], *args: Any, **options: Any) -> AbstractLinearCode:
        r"""
        Return the subcode that some codewords span, with the same blocks. Sage's further options have no effect.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).submodule([[1] * 7])
            [7, 1] Linear Code over GF(2) with 7 blocks of size 1
        """
        code = self._structure_
        return derive("linear", code.gf.symbols.matrix(self._codewords(gens)), code.block_size)

    def quotient_module(self, submodule: Iterable[Word], *args: Any, **options: Any) -> Space:
        r"""
        Return the quotient by a subcode, or by the span of some codewords, as one of Sage's vector spaces.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.quotient_module(C.dual_code()).dimension()
            1
        """
        return self._space(self.gens()).quotient(self._space(self.echelon_form(submodule)))

    def annihilator_basis(self, S: Iterable, action: Callable = operator.mul, side: str = "right") -> tuple:
        r"""
        Return a basis of the codewords ``c`` for which ``action(c, s)`` is zero for each ``s`` in ``S``.

        The action is linear, and gives a scalar or a vector. With ``side="left"`` it is ``action(s, c)``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: len(QuasiBCHCode(GF(2), 7, 1, 3).annihilator_basis([vector(GF(2), [1] * 7)]))
            3
        """
        if side not in ("left", "right"):
            raise ValueError(f'side must be "left" or "right", not {side!r}')
        if not self.dimension():
            return ()
        gf = self._structure_.gf
        conditions = [gf.zeros(0, self._structure_.dimension)]
        for s in S:
            images = [action(c, s) if side == "right" else action(s, c) for c in self.gens()]
            rows = [vector(self.base_ring(), image if isinstance(image, Vector) else [image]) for image in images]
            conditions.append(np.array([gf.symbols.integers(row.list()) for row in rows]).T)
        messages = gf.right_kernel(np.vstack(conditions))
        return tuple(map(gf.symbols.vector, gf.matmul(messages, gf.symbols.array(self.generator_matrix()))))

    def change_ring(self, R: Field) -> AbstractLinearCode:
        r"""
        Return the code that the words span over an extension ``R`` of the field, with the same blocks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).change_ring(GF(4))
            [7, 4] Linear Code over GF(4) with 7 blocks of size 1
        """
        field = self.base_ring()
        if check_field(R, "R") is field:
            return self
        if R.characteristic() != field.characteristic() or R.degree() % field.degree():
            raise ValueError(f"{R} is not an extension of {field}")
        generator = choose_embedding(field, R).matrix(self.generator_matrix())
        return derive("linear", generator, self._structure_.block_size)

    def tensor(self, *others: AbstractLinearCode) -> AbstractLinearCode:
        r"""
        Return the tensor product with other codes, which is their product code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.tensor(C) == C.product_code(C)
            True
        """
        return reduce(lambda product, other: product.product_code(other), others, self)

    def module_morphism(self, on_basis: Callable | None = None, *args: Any, **options: Any) -> Any:
        r"""
        Return the linear map that is given by ``function``, or by the image ``on_basis(i)`` of each basis vector.

        It needs a ``codomain``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.module_morphism(lambda i: C.gens()[0], codomain=C)(C.gens()[1])
            (1, 1, 0, 1, 0, 0, 0)
        """
        if args or options.get("codomain") is None or (on_basis is None) == (options.get("function") is None):
            raise TypeError("a map from a code needs a codomain, and either on_basis or function")
        if on_basis is not None:
            space = self._space(self.gens())
            zero = options["codomain"].zero()

            def by_linearity(word: Vector) -> Any:
                return sum((scalar * on_basis(i) for i, scalar in enumerate(space.coordinates(word))), zero)

            options["function"] = by_linearity
        return self.category().parent_class.module_morphism(self, **options)

    def invariant_module(self, *args: Any, **options: Any) -> NoReturn:
        r"""
        Refuse, since Sage's invariant modules cannot hold codewords. So does ``twisted_invariant_module``.

        The words that some matrices fix are an annihilator.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: shift = matrix.circulant(vector(GF(2), [0, 1, 0, 0, 0, 0, 0]))
            sage: QuasiBCHCode(GF(2), 7, 1, 3).annihilator([shift - 1]).list()
            [(0, 0, 0, 0, 0, 0, 0), (1, 1, 1, 1, 1, 1, 1)]
        """
        raise NotImplementedError(
            "Sage's invariant modules cannot hold codewords. For those with c * M == a * c, use annihilator([M - a])"
        )

    twisted_invariant_module = invariant_module


def _immutable(word: Vector) -> Vector:
    frozen = copy(word)
    frozen.set_immutable()
    return frozen
