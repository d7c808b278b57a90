r"""
Codes that are modules over `F[X]`

This is what quasi-cyclic and quasi-twisted codes share. Both are submodules of `(F[X] / (X^m - \lambda))^\ell`, and
the first have `\lambda = 1`.
"""

from __future__ import annotations

from math import lcm
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

from ...algebra.matrix_polynomials import MatrixPolynomial
from ...algebra.modules import Generators, check_degrees, check_matrix, common_words, reduced_generators_of_span
from ...algorithms.encoding.systematic import shifted
from ...arrays.arithmetic import ArrayMap
from ...arrays.polynomials import Poly
from ...arrays.words import Words
from ...support.checks import check_dense, check_integer, conjugation_exponent
from ...support.hints import Matrix, Vector, Word
from ..base.code import BlockCode
from ..linear.code import BlockLinearCode
from .input import check_constant, read_polynomials
from .structure import ModuleStructure

_MATRIX_OVERHEAD = 256  # one of Sage's matrices takes about as much memory as this many entries


class ModuleCode(BlockCode):
    r"""
    The generators, shifts and duals of quasi-cyclic and quasi-twisted codes.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiCyclicCode(4, [[1 + polygen(GF(2))]]).dual_code().dimension()
        1
    """

    _structure_: ModuleStructure

    def __init__(self, m: int, rows_of_polynomials: Any, constant: Any = 1) -> None:
        m = check_integer(m, "m", 1)
        generators = read_polynomials(rows_of_polynomials)
        field = generators[0][0].gf.symbols.field
        structure = ModuleStructure(field, m, len(generators[0]), check_constant(field, constant), generators)
        self._start(structure, "SystematicPolynomial", "Syndrome")

    def _like(self, generators: Generators, constant: int) -> ModuleCode:
        """Return a code of this kind."""
        raise NotImplementedError

    def _to_save_(self) -> dict[str, Any]:
        """Keep sparse generators and sparse checks as they were given, since the reduced ones are dense."""
        arguments = self._arguments_()
        module = self._structure_
        if "rows_of_polynomials" in arguments and module.is_given_sparse:
            arguments["rows_of_polynomials"] = module.given_generators()
        if isinstance(module.dual_of, ModuleStructure) and module.sparse_checks:
            arguments["rows_of_checks"] = module.dual_of.given_generators()
        return arguments

    @classmethod
    def _restore_(cls, rows_of_checks: Generators | None = None, **arguments: Any) -> ModuleCode:
        code = super()._restore_(**arguments)
        if rows_of_checks is not None:
            module = code._structure_
            sizes = module.blocks, module.block_size
            module.dual_of = ModuleStructure(code.base_ring(), *sizes, module.inverse_constant, rows_of_checks)
        return code

    def _has_constant_of(self, other: Any) -> bool:
        return isinstance(other, ModuleCode) and other._structure_.constant == self._structure_.constant

    def _has_words_of(self, other: Any) -> bool:
        if not self._has_constant_of(other):
            return super()._has_words_of(other)
        ours = self._structure_
        theirs: ModuleStructure = other._structure_
        if ours.block_size == theirs.block_size:
            return ours.generators == theirs.generators
        # Both codes are kept by a shift of a common multiple of the block sizes.
        places = range(0, lcm(ours.block_size, theirs.block_size), theirs.block_size)
        for word in theirs.generating_words():
            shifts = np.array([shifted(ours.gf, word, j, ours.constant) for j in places])
            if not ours.are_codewords(shifts).all():
                return False
        return True

    def _meet(self, other: Any) -> BlockCode:
        if not isinstance(other, ModuleCode) or other.block_size() != self.block_size():
            return super()._meet(other)
        if not self._has_constant_of(other):
            return self._meet_with_another_constant(other._structure_)
        of_duals = self.dual_code()._structure_.generators + other.dual_code()._structure_.generators
        return self._like(of_duals, self._structure_.inverse_constant).dual_code()

    def _meet_with_another_constant(self, theirs: ModuleStructure) -> BlockCode:
        """No shift need keep this intersection. Its basis is the identity at the last positions that allow it."""
        ours = self._structure_
        words = common_words(ours.generators, ours.modulus, theirs.generators, theirs.modulus)
        backwards, _ = ours.gf.echelon(words[::-1, ::-1])
        return BlockLinearCode(ours.gf.symbols.matrix(backwards[::-1, ::-1]), ours.block_size)

    def _join(self, other: BlockCode) -> BlockCode:
        if not (
            isinstance(other, ModuleCode) and self._has_constant_of(other) and other.block_size() == self.block_size()
        ):
            return super()._join(other)
        module = self._structure_
        return self._like(module.given_generators() + other._structure_.given_generators(), module.constant)

    def _times(self, other: BlockCode) -> BlockCode:
        if not isinstance(other, ModuleCode) or other.block_size() != self.block_size():
            return super()._times(other)
        module = self._structure_
        gf = module.gf
        constant = int(gf.multiply(module.constant, other._structure_.constant))
        generators = gf.array(module.generating_words()).reshape(-1, module.length)
        product = self._product_from(generators, other, lambda words: shifted(gf, words, module.block_size, constant))
        components = product.generator().reshape(-1, module.blocks, module.block_size).swapaxes(1, 2)
        reduced = reduced_generators_of_span(components, Poly.binomial(gf, module.blocks, constant))
        code = (other if module.constant == 1 else self)._like(reduced, constant)  # noqa: SLF001
        code._structure_.trust_as_reduced()
        return code

    def _parity_checks(self) -> Matrix:
        return self._words.symbols.matrix(self._structure_.shifts_of_checks())

    def _maps_without_matrix(self) -> tuple[ArrayMap, ArrayMap]:
        return self._structure_.syndrome, self._structure_.word_with_syndrome

    def _test_quasi_cyclic(self, **options: Any) -> None:
        """Check that the generators and their shifts are codewords, and that they give the dimension."""
        tester = self._tester(**options)
        tester.assertEqual(self.dimension(), self.length() - sum(check_degrees(self._structure_.generators)))
        for word in self._structure_.generating_words():
            tester.assertIn(word, self)
            tester.assertIn(self.shift(word), self)

    def dimension(self) -> Integer:
        r"""
        Return the dimension over the base field.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode(4, [[1 + x, 1 + x^2]]).dimension()
            3
        """
        return Integer(self._structure_.dimension)

    def polynomial_generator_matrix(self) -> Matrix:
        r"""
        Return the reduced `\ell \times \ell` generator matrix over `F[x]`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = polygen(GF(2))
            sage: QuasiCyclicCode(4, [[1 + x, 1 + x^2]]).polynomial_generator_matrix()
            [  x + 1 x^2 + 1]
            [      0 x^4 + 1]
        """
        rows = [[f.to_sage() for f in generator] for generator in self._structure_.generators]
        return matrix(self._words.symbols.polynomial_ring, rows)

    def generator_polynomial(self) -> MatrixPolynomial:
        r"""
        Return :meth:`polynomial_generator_matrix` as a polynomial `g` over `M_\ell(F)`.

        The code is the set of the first rows of the left multiples of `g`, modulo `X^m - \lambda`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = polygen(GF(2))
            sage: C = QuasiCyclicCode(3, [[1 + x, x], [0, 1 + x + x^2]])
            sage: g = C.generator_polynomial(); g
            [0 0]       [1 1]     [1 0]
            [0 1] X^2 + [0 1] X + [0 1]
            sage: QuasiCyclicCode(3, g) == C
            True
        """
        return self._over_matrices(self._structure_.generators)

    def check_polynomial(self) -> MatrixPolynomial:
        r"""
        Return the polynomial `h` over `M_\ell(F)` with `g h = h g = X^m - \lambda`, for the generator polynomial `g`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: g, h = C.generator_polynomial(), C.check_polynomial()
            sage: g * h == h * g == g.parent().gen()^21 - 1
            True
        """
        module = self._structure_
        divisor, columns = check_matrix(module.generators, module.modulus)
        cofactor = module.modulus // divisor
        return self._over_matrices([[f * cofactor for f in row] for row in zip(*columns)])

    def _over_matrices(self, rows: Generators) -> MatrixPolynomial:
        terms = max(f.degree for row in rows for f in row) + 1
        check_dense(self.base_ring(), terms, _MATRIX_OVERHEAD + len(rows) ** 2, "Use polynomial_generator_matrix")
        entries = np.array([[f.padded(terms) for f in row] for row in rows])
        return MatrixPolynomial.from_array(self._structure_.gf, entries.transpose(2, 0, 1))

    def shift(self, word: Word, steps: int = 1) -> Vector:
        r"""
        Return a word multiplied by `X^{steps}`: each block moves that many places to the right, cyclically.

        A block that wraps round is multiplied by `\lambda`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 3, 2, 2).shift([1, 2, 3, 4, 5, 6])
            (5, 6, 1, 2, 3, 4)
        """
        gf = self._structure_.gf
        constant = self._structure_.constant
        turns, blocks = divmod(check_integer(steps, "steps"), self._words.blocks)
        after_whole_turns = gf.multiply(self._words.array(word), gf.power(constant, turns % (gf.order - 1)))
        return gf.symbols.vector(shifted(gf, after_whole_turns, blocks * self._words.block_size, constant))

    def dual_code(self, hermitian: bool = False, *, symplectic: bool = False) -> Any:
        r"""
        Return the dual, which is a code of the same kind with the constant `1 / \lambda`.

        The Hermitian dual over `\GF{r^2}` has the constant `1 / \lambda^r`. The symplectic dual is of the same kind if
        the index is even.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).dual_code()
            [63, 33] Quasi-Cyclic Code over GF(2) with 21 blocks of size 3
        """
        if symplectic:
            return super().dual_code(hermitian, symplectic=symplectic)
        module = self._structure_
        gf = module.gf
        exponent = conjugation_exponent(self.base_ring(), hermitian)
        generators = _conjugates(module.dual_generators(), exponent)
        dual = self._like(generators, int(gf.power(module.inverse_constant, exponent)))
        dual._structure_.trust_as_reduced()
        dual._structure_.dual_of = self._conjugate(exponent)._structure_ if hermitian else module
        return dual

    def _conjugate(self, exponent: int) -> ModuleCode:
        module = self._structure_
        return self._like(
            _conjugates(module.given_generators(), exponent), int(module.gf.power(module.constant, exponent))
        )

    def _with_pairs_turned(self) -> BlockCode:
        module = self._structure_
        if module.block_size % 2:
            return super()._with_pairs_turned()
        pairs = [zip(row[::2], row[1::2]) for row in module.given_generators()]
        return self._like([[f for a, b in row for f in (-b, a)] for row in pairs], module.constant)

    def to_circulant_order(self, word: Word) -> Vector:
        r"""
        Return a word with its symbols in the circulant order.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 3, 2, 2).to_circulant_order([1, 2, 3, 4, 5, 6])
            (1, 3, 5, 2, 4, 6)
        """
        return self._words.symbols.vector(self._words.array(word).reshape(self._words.blocks, -1).T)

    def from_circulant_order(self, word: Word) -> Vector:
        r"""
        Undo :meth:`to_circulant_order`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(7), 3, 2, 2).from_circulant_order([1, 3, 5, 2, 4, 6])
            (1, 2, 3, 4, 5, 6)
        """
        circulants = Words(self.base_ring(), self._words.block_size, self._words.blocks)
        by_component = circulants.array(word).reshape(circulants.blocks, -1)
        return self._words.symbols.vector(by_component.T)

    def circulant_generator_matrix(self) -> Matrix:
        r"""
        Return a generator matrix in the circulant order: the independent shifts of each reduced row.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: x = polygen(GF(2))
            sage: C = QuasiCyclicCode(4, [[1 + x, 1 + x^2]])
            sage: C.circulant_generator_matrix()
            [1 1 0 0 1 0 1 0]
            [0 1 1 0 0 1 0 1]
            [0 0 1 1 1 0 1 0]
            sage: QuasiCyclicCode.from_generator_matrix(_, 2, order="circulants") == C
            True
        """
        words = self._words
        shifts = self._structure_.independent_shifts()
        by_component = shifts.reshape(-1, words.blocks, words.block_size).transpose(0, 2, 1)
        return words.symbols.matrix(by_component.reshape(shifts.shape))


def _conjugates(generators: Generators, exponent: int) -> Generators:
    if exponent == 1:
        return generators
    return [[Poly(f.gf, f.gf.power(f.coefficients, exponent)) for f in row] for row in generators]
