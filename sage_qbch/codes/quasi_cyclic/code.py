r"""
Quasi-cyclic codes

A code with `m` blocks of `\ell` symbols is *quasi-cyclic* when a cyclic shift of the blocks keeps it. Reading block
`j` as the coefficients of `X^j` turns a word into a row of `\ell` polynomials, and the code into a submodule of
`(F[X] / (X^m - 1))^\ell`. The characteristic may divide `m`.

That module has a unique *reduced* generator matrix: it is upper triangular, its diagonal entries are monic divisors
of `X^m - 1`, and the entries above each of them have smaller degree. The encoders work from it.

GUAVA, Magma and the code tables put the `\ell` polynomials side by side instead, so that a generator matrix is made
of circulants. Here that is called the *circulant order*. A polynomial is the first row of its circulant; GUAVA's
function ``QuasiCyclicCode`` makes it the first column, which amounts to ``f.reverse(m)``.
"""

from __future__ import annotations

from typing import Any

from ...algebra.modules import Generators
from ...algebra.notation import read_rows
from ...arrays.arithmetic import arithmetic
from ...support.checks import check_integer, check_order
from ...support.hints import Field, Matrix
from .bounds import StructuredCode
from .input import read_constituents, read_evaluations, read_matrix


class QuasiCyclicCode(StructuredCode):
    r"""
    The quasi-cyclic code that some rows of polynomials generate.

    INPUT:

    - ``m`` -- the number of blocks
    - ``rows_of_polynomials`` -- any number of rows of `\ell` polynomials over a finite field, as lists or as a matrix.
      Or a polynomial `g` over `M_\ell(F)`, or a list of those, for the left ideal of `M_\ell(F)[X] / (X^m - 1)`

    Its encoders are ``"SystematicPolynomial"``, the default, and ``"Polynomial"``. Its decoders are ``"Syndrome"``,
    the default, which finds a nearest codeword, ``"Nearest"``, ``"Spectral"`` and ``"HartmannTzeng"``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: x = polygen(GF(2))
        sage: C = QuasiCyclicCode(7, [[1 + x + x^3, 1 + x^2 + x^3]]); C
        [14, 7] Quasi-Cyclic Code over GF(2) with 7 blocks of size 2
        sage: C.minimum_distance()
        4
    """

    def __init__(self, m: int, rows_of_polynomials: Any) -> None:
        super().__init__(m, rows_of_polynomials)

    def _like(self, generators: Generators, constant: int) -> QuasiCyclicCode:
        return QuasiCyclicCode(self._words.blocks, generators)

    def _arguments_(self) -> dict[str, Any]:
        return {"m": self.number_of_blocks(), "rows_of_polynomials": self._structure_.generators}

    def _label_(self) -> str:
        return "Quasi-Cyclic Code"

    @staticmethod
    def from_strings(
        base_field: Field, m: int, rows: Any, *, notation: str = "digits", order: str | None = None
    ) -> QuasiCyclicCode:
        r"""
        Return the code whose generators are given as in a paper or a table.

        INPUT:

        - ``base_field``, ``m`` -- the field and the number of blocks
        - ``rows`` -- a list of rows of `\ell` strings. Spaces, commas, enclosing brackets and letter case do not matter
        - ``notation`` -- ``"digits"`` for one symbol a coefficient, or ``"octal"`` for a number whose bits they are
        - ``order`` -- ``"ascending"`` if the constant term comes first, as it does by default in digits, or
          ``"descending"``, the default in octal. The leading zero bits of an octal number do not count

        A digit is Sage's integer representation, and letters go on from ``a`` for 10. Over `\GF{4}`, `\GF{8}` and
        `\GF{9}`, ``a`` or ``w`` is the generator, and ``a^3`` a power of it; ``b`` is `a^2` in `\GF{4}`. Where a string
        has powers, or the field more than 10 elements, separators stand between single coefficients. Superscripts are
        read as powers too, but a form such as ``w2``, which may have lost one, is refused.

        A string may also be a polynomial in ``x`` of degree at most ``m``, such as ``"x^2 + w*x + 1"`` or ``"2x - 1"``.
        There ``a``, ``w`` or the field's own name is the generator of any extension field, and a number lies in the
        prime field. Over more than 10 elements, one polynomial makes every string a polynomial. Without one, a lone
        ``x`` is the digit 33 in fields that have it.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiCyclicCode.from_strings(GF(2), 7, [["1101", "1011 000"]])
            sage: C == QuasiCyclicCode.from_strings(GF(2), 7, [["13", "15"]], notation="octal")
            True
            sage: C == QuasiCyclicCode.from_strings(GF(2), 7, [["x^3 + x + 1", "x^3 + x^2 + 1"]])
            True
            sage: QuasiCyclicCode.from_strings(GF(4), 3, [["1", "a11"]]).minimum_distance()
            4
            sage: QuasiCyclicCode.from_strings(GF(3), 7, [["1203"]])
            Traceback (most recent call last):
            ...
            ValueError: rows[0][0] is '1203', which cannot be read: '3' is not a symbol of GF(3)
        """
        gf = arithmetic(check_order(base_field, "base_field"))
        return QuasiCyclicCode(m, read_rows(gf, check_integer(m, "m", 1), rows, notation, order))

    @staticmethod
    def from_generator_matrix(G: Matrix, ell: int, *, order: str = "blocks") -> QuasiCyclicCode:
        r"""
        Return the row space of a matrix as a quasi-cyclic code with blocks of size ``ell``.

        INPUT:

        - ``G`` -- a matrix over a finite field, whose rows need not be independent
        - ``ell`` -- the block size, which is the number of circulants in a row
        - ``order`` -- ``"blocks"`` if the columns come block after block, ``"circulants"`` for the circulant order

        EXAMPLES::

            sage: from sage_qbch import *
            sage: G = matrix(GF(2), [[1, 1, 0, 1], [0, 1, 1, 1]])
            sage: QuasiCyclicCode.from_generator_matrix(G, 2)
            [4, 2] Quasi-Cyclic Code over GF(2) with 2 blocks of size 2
            sage: QuasiCyclicCode.from_generator_matrix(G, 1)
            Traceback (most recent call last):
            ...
            ValueError: G is not quasi-cyclic with ell = 1 and order="blocks":
            the shift of row 0 is not in its row space
        """
        m, generators = read_matrix(G, ell, order, constant=1, kind="quasi-cyclic")
        code = QuasiCyclicCode(m, generators)
        code._structure_.trust_as_reduced()
        return code

    @staticmethod
    def from_constituents(base_field: Field, m: int, constituents: Any) -> QuasiCyclicCode:
        r"""
        Return the code with the given :meth:`~sage_qbch.codes.quasi_cyclic.bounds.StructuredCode.constituents`.

        They are linear codes or generator matrices. Give either one for each factor of the modulus, in the order of
        that method, or pairs of a root and its constituent. Factors that no pair names get the zero code.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: K.<a> = GF(8)
            sage: C = QuasiCyclicCode.from_constituents(GF(2), 7, [(a, matrix([[1, a, a^2]]))])
            sage: C.dimension(), C.minimum_distance()
            (3, 12)
            sage: QuasiCyclicCode.from_constituents(GF(2), 7, C.constituents()) == C
            True
        """
        return QuasiCyclicCode(m, read_constituents(base_field, m, 1, constituents))

    @staticmethod
    def from_recurrence(m: int, P: Any) -> QuasiCyclicCode:
        r"""
        Return the code `\Omega(P)` of the words whose blocks have `\sum_i P_i c_{j + i} = 0` for all `j`, modulo `m`.

        ``P`` is a polynomial over matrices, and the code is the dual of the one that it generates. If `P` divides
        `X^m - 1` and its first and last coefficients are invertible, the dimension is `\ell \deg P`. These codes are
        due to Cayrel, Chabot and Necer.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: A = MatrixSpace(GF(2), 2)
            sage: P = PolynomialRing(A, "X")([A([0, 1, 1, 1]), A(1)])
            sage: QuasiCyclicCode.from_recurrence(3, P).list()
            [(0, 0, 0, 0, 0, 0), (1, 1, 1, 0, 0, 1), (1, 0, 0, 1, 1, 1), (0, 1, 1, 1, 1, 0)]
        """
        return QuasiCyclicCode(m, P).dual_code()

    @staticmethod
    def from_evaluations(A: Matrix, k: int, entries: Any) -> QuasiCyclicCode:
        r"""
        Return the quasi-evaluation code of Barbier, Chabot and Quintin.

        INPUT:

        - ``A`` -- an invertible matrix over a finite field `F`, such that `F[A]` is a field. Its order is `m`
        - ``k`` -- a bound on degrees: there is a word for each polynomial `f` over `F[A]` of degree below `k`
        - ``entries`` -- pairs ``(row, column)``, counted from 0. Block `j` of the word is these entries of `f(A^j)`

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiCyclicCode.from_evaluations(matrix(GF(2), [[0, 1], [1, 1]]), 2, [(0, 0), (0, 1)])
            sage: C.length(), C.dimension(), C.minimum_block_distance()
            (6, 4, 2)
        """
        return QuasiCyclicCode(*read_evaluations(A, k, entries))

    def folded(self, m: int = 1) -> QuasiCyclicCode:
        r"""
        Return the code of ``m`` blocks that comes from adding up the blocks whose numbers agree modulo ``m``.

        That reduces the generators modulo `x^m - 1`, so ``m`` must divide the number of blocks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).folded(7)
            [21, 12] Quasi-Cyclic Code over GF(2) with 7 blocks of size 3
        """
        module = self._structure_
        if module.blocks % check_integer(m, "m", 1):
            raise ValueError(f"m must divide the number of blocks, {module.blocks}, unlike {m}")
        return QuasiCyclicCode(m, module.generators)
