r"""
Reed-Solomon codes over matrix rings

Let `A = M_\ell(E)`. A *support* is a list of matrices `x_j \in A` that commute and whose differences are invertible,
and the *multipliers* `v_j` are invertible. As `f` runs through the polynomials over `A` of degree below the *rank*
`k`, the left code has the words `(f(x_j) v_j)_j` and the right code has the words `(v_j (x_j)f)_j`. Both have block
distance `n - k + 1`.

To Sage such a code is linear over `E`, with blocks of `\ell^2` symbols: each matrix is written row after row.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import parent

from ...arrays.arithmetic import ArrayMap
from ...arrays.symbols import as_matrix
from ...support.checks import check_integer, check_length, conjugation_exponent
from ...support.hints import Element, Field, Matrix, Word
from ..base.code import BlockCode
from ..base.duality import entries_to_the
from .structure import EvaluationStructure


class MatrixReedSolomonCode(BlockCode):
    r"""
    The base class of the left and the right codes.

    Their encoders are ``"EvaluationVector"``, the default, and ``"EvaluationPolynomial"``. Their decoder is
    ``"WelchBerlekamp"``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: Gamma = primitive_root_of_unity(GF(3), 2, 8)
        sage: RightReedSolomonCode([Gamma^j for j in range(8)], 4).minimum_block_distance()
        5
    """

    _structure_: EvaluationStructure
    _is_left: bool

    def __init__(self, support: Sequence, rank: int, multipliers: Sequence | None = None) -> None:
        self._points = _matrices(support, "support")
        ring = self._points[0].parent()
        n = len(self._points)
        self._rank = check_integer(rank, "rank", 0)
        check_length(n, int(ring.nrows()) ** 2)
        if self._rank > n:
            raise ValueError(f"rank must be at most the number of points, {n}, not {rank}")
        self._multipliers = (ring.one(),) * n if multipliers is None else _matrices(multipliers, "multipliers", ring)
        if len(self._multipliers) != n:
            raise ValueError(
                f"there are {len(self._multipliers)} multipliers, but there must be {n}, one for each point"
            )
        structure = EvaluationStructure(self._points, self._rank, self._multipliers, self._is_left)
        self._start(structure, "EvaluationVector", "WelchBerlekamp")

    def _arguments_(self) -> dict[str, Any]:
        return {"support": self._points, "rank": self._rank, "multipliers": self._multipliers}

    def _label_(self) -> str:
        side = "Left" if self._is_left else "Right"
        generalized = "" if all(v.is_one() for v in self._multipliers) else "Generalized "
        return f"{side} {generalized}Reed-Solomon Code"

    def _details(self) -> str:
        ell = self._structure_.ell
        return f"with {self.number_of_blocks()} blocks of {ell} x {ell} matrices and rank {self._rank}"

    def _dual_multipliers(self) -> list[Matrix]:
        return self._structure_.matrices(self._structure_.evaluation.dual_multipliers())

    def _parity_checks(self) -> Matrix:
        return self.dual_code().generator_matrix()

    def _maps_without_matrix(self) -> tuple[ArrayMap, ArrayMap]:
        evaluation = self._structure_.evaluation
        return lambda word: evaluation.syndromes(word[None])[0], evaluation.word_with_syndrome

    def dimension(self) -> Integer:
        r"""
        Return the dimension over the field, which is `\ell^2` times the rank.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 3).reed_solomon_supercode().dimension()
            45
        """
        return Integer(self._structure_.dimension)

    def rank(self) -> Integer:
        r"""
        Return the rank as a module over the matrix ring.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 3).reed_solomon_supercode().rank()
            5
        """
        return Integer(self._rank)

    def evaluation_points(self) -> tuple:
        r"""
        Return the support, as immutable matrices. Sage keeps the name ``support`` for the set of weights.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 3, 3)
            sage: C.reed_solomon_supercode().evaluation_points()[1] == C.Gamma()
            True
        """
        return self._points

    def multipliers(self) -> tuple:
        r"""
        Return the multipliers, as immutable matrices.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 3, 3, offset=0)
            sage: C.reed_solomon_supercode().multipliers()[1] == C.Gamma()
            True
        """
        return self._multipliers

    def blocks(self, word: Word) -> list:
        r"""
        Return the blocks of a word of the ambient space, as matrices.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: A = MatrixSpace(GF(11), 2)
            sage: LeftReedSolomonCode([A(0), A(1)], 1).blocks([1, 2, 3, 4, 5, 6, 7, 8])
            [
            [1 2]  [5 6]
            [3 4], [7 8]
            ]
        """
        return self._structure_.matrices(self._words.array(word))

    def dual_code(self, hermitian: bool = False, *, symplectic: bool = False) -> Any:
        r"""
        Return the dual over the field. It is a code of the same side, on the transposed support.

        For the Hermitian dual, the entries of that support are conjugated too. The symplectic dual is a plain linear
        code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 3).reed_solomon_supercode().dual_code()
            [63, 18] Right Generalized Reed-Solomon Code over GF(2) with 7 blocks of 3 x 3 matrices and rank 2
        """
        if symplectic:
            return super().dual_code(hermitian, symplectic=symplectic)
        exponent = conjugation_exponent(self.base_ring(), hermitian)
        points = [entries_to_the(exponent, x.transpose()) for x in self._points]
        multipliers = [entries_to_the(exponent, v.transpose()) for v in self._dual_multipliers()]
        same_side = LeftReedSolomonCode if self._is_left else RightReedSolomonCode
        return same_side(points, len(points) - self._rank, multipliers)


class LeftReedSolomonCode(MatrixReedSolomonCode):
    r"""
    The code of the words `(f(x_j) v_j)_j`, which is a left module over the matrix ring.

    INPUT:

    - ``support`` -- a list of square matrices over a finite field that commute, and whose differences are invertible
    - ``rank`` -- the number of coefficients of `f`, from 0 to the number of points
    - ``multipliers`` -- a list of invertible matrices, by default the identity

    EXAMPLES::

        sage: from sage_qbch import *
        sage: Gamma = primitive_root_of_unity(GF(3), 2, 8)
        sage: LeftReedSolomonCode([Gamma^j for j in range(8)], 4)
        [32, 16] Left Reed-Solomon Code over GF(3) with 8 blocks of 2 x 2 matrices and rank 4
    """

    _is_left = True

    def right_dual(self) -> RightReedSolomonCode:
        r"""
        Return the code of the words `y` with `\sum_j c_j y_j = 0` for every codeword `c`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = [primitive_root_of_unity(GF(3), 2, 8)^j for j in range(8)]
            sage: LeftReedSolomonCode(x, 3, x).right_dual() == RightReedSolomonCode(x, 5)
            True
        """
        return RightReedSolomonCode(self._points, len(self._points) - self._rank, self._dual_multipliers())


class RightReedSolomonCode(MatrixReedSolomonCode):
    r"""
    The code of the words `(v_j (x_j)f)_j`, which is a right module over the matrix ring.

    The input is that of :class:`LeftReedSolomonCode`.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: Gamma = primitive_root_of_unity(GF(3), 2, 8)
        sage: R = RightReedSolomonCode([Gamma^j for j in range(8)], 4)
        sage: c = R.random_element()
        sage: R.decode_to_code(BlockErrorChannel(R.ambient_space(), 4, 2)(c)) == c
        True
    """

    _is_left = False

    def left_dual(self) -> LeftReedSolomonCode:
        r"""
        Return the code of the words `y` with `\sum_j y_j c_j = 0` for every codeword `c`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = [primitive_root_of_unity(GF(3), 2, 8)^j for j in range(8)]
            sage: RightReedSolomonCode(x, 3, x).left_dual() == LeftReedSolomonCode(x, 5)
            True
        """
        return LeftReedSolomonCode(self._points, len(self._points) - self._rank, self._dual_multipliers())


def _matrices(values: Any, name: str, ring: Any = None) -> tuple:
    """Return immutable copies of some square matrices of one ring."""
    if not isinstance(values, (list, tuple)) or not values:
        raise TypeError(f"{name} must be a list of matrices that is not empty, not {values!r}")
    is_plain_matrix = isinstance(values[0], Matrix) and isinstance(values[0].base_ring(), Field)
    if ring is None and isinstance(values[0], (Matrix, Element)) and not is_plain_matrix:
        raise TypeError(
            f"{name} must hold matrices over a finite field, but it lies in {parent(values[0])}. "
            "Use ReedSolomonCodeOverRing for other finite rings, and for plain field elements"
        )
    result = []
    for j, value in enumerate(values):
        matrix = as_matrix(value, f"{name}[{j}]", None if ring is None else ring.base_ring())
        if ring is None:
            ring = matrix.parent()
        if not matrix.is_square() or not matrix.nrows():
            raise ValueError(f"{name}[{j}] must be square and not empty, but it has the shape {matrix.dimensions()}")
        if matrix.parent() is not ring:
            raise ValueError(f"{name}[{j}] lies in {matrix.parent()}, not in {ring}")
        result.append(matrix)
    return tuple(result)
