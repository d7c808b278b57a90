r"""
Quasi-twisted codes

A code is *quasi-twisted* with a constant `\lambda` when it is kept by the shift of the blocks that multiplies the one
that wraps round by `\lambda`. It is a submodule of `(F[X] / (X^m - \lambda))^\ell`. With `\ell = 1` it is
*constacyclic*.
"""

from __future__ import annotations

from typing import Any

from ...algebra.modules import Generators
from ...algebra.notation import read_rows
from ...arrays.arithmetic import arithmetic
from ...support.checks import check_integer, check_order
from ...support.hints import Element, Field, Matrix
from ..quasi_cyclic.bounds import StructuredCode
from ..quasi_cyclic.input import read_constituents, read_matrix


class QuasiTwistedCode(StructuredCode):
    r"""
    The quasi-twisted code that some rows of polynomials generate.

    It has the methods, encoders and decoders of :class:`~sage_qbch.QuasiCyclicCode`.

    INPUT:

    - ``m`` -- the number of blocks
    - ``constant`` -- a non-zero element `\lambda` of the field
    - ``rows_of_polynomials`` -- any number of rows of `\ell` polynomials over a finite field, as lists or as a matrix.
      Or a polynomial over `M_\ell(F)`, or a list of those

    EXAMPLES::

        sage: from sage_qbch import *
        sage: x = polygen(GF(3))
        sage: C = QuasiTwistedCode(4, -1, [[x^2 + x + 2]]); C
        [4, 2] Quasi-Twisted Code over GF(3) with 4 blocks of size 1 and constant 2
        sage: C.minimum_distance(), C.shift([0, 2, 1, 1])
        (3, (2, 0, 2, 1))
    """

    def __init__(self, m: int, constant: Element, rows_of_polynomials: Any) -> None:
        super().__init__(m, rows_of_polynomials, constant)

    def _like(self, generators: Generators, constant: int) -> QuasiTwistedCode:
        return QuasiTwistedCode(self._words.blocks, self._words.symbols.element(constant), generators)

    def _arguments_(self) -> dict[str, Any]:
        return {
            "m": self.number_of_blocks(),
            "constant": self.constant(),
            "rows_of_polynomials": self._structure_.generators,
        }

    def _label_(self) -> str:
        return "Quasi-Twisted Code"

    def _details(self) -> str:
        return f"{super()._details()} and constant {self.constant()}"

    def constant(self) -> Element:
        r"""
        Return `\lambda`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiTwistedCode(3, 2, [[polygen(GF(7))]]).dual_code().constant()
            4
        """
        return self._structure_.constant_element

    @staticmethod
    def from_strings(
        base_field: Field, m: int, constant: Element, rows: Any, *, notation: str = "digits", order: str | None = None
    ) -> QuasiTwistedCode:
        r"""
        Do as :meth:`QuasiCyclicCode.from_strings <sage_qbch.QuasiCyclicCode.from_strings>`, with a constant.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiTwistedCode.from_strings(GF(3), 4, -1, [["211"]]).dimension()
            2
        """
        gf = arithmetic(check_order(base_field, "base_field"))
        return QuasiTwistedCode(m, constant, read_rows(gf, check_integer(m, "m", 1), rows, notation, order))

    @staticmethod
    def from_generator_matrix(G: Matrix, constant: Element, ell: int, *, order: str = "blocks") -> QuasiTwistedCode:
        r"""
        Do as :meth:`QuasiCyclicCode.from_generator_matrix <sage_qbch.QuasiCyclicCode.from_generator_matrix>`, with a
        constant.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiTwistedCode.from_generator_matrix(matrix(GF(5), [[1, 3]]), 4, 1).polynomial_generator_matrix()
            [x + 2]
        """
        m, generators = read_matrix(G, ell, order, constant, "quasi-twisted")
        code = QuasiTwistedCode(m, constant, generators)
        code._structure_.trust_as_reduced()
        return code

    @staticmethod
    def from_constituents(base_field: Field, m: int, constant: Element, constituents: Any) -> QuasiTwistedCode:
        r"""
        Do as :meth:`QuasiCyclicCode.from_constituents <sage_qbch.QuasiCyclicCode.from_constituents>`, with a constant.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiTwistedCode.from_strings(GF(3), 4, -1, [["211", "1"]])
            sage: QuasiTwistedCode.from_constituents(GF(3), 4, -1, C.constituents()) == C
            True
        """
        return QuasiTwistedCode(m, constant, read_constituents(base_field, m, constant, constituents))
