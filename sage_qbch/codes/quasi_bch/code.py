r"""
Quasi-BCH codes

Let `F = \GF{q}`, let `E = \GF{q^s}`, and let `\Gamma \in M_\ell(E)` be a primitive `m`-th root of unity. The quasi-BCH
code with designed distance `\delta` and offset `b` is the set of words `(c_0, \dots, c_{m-1})`, whose blocks are
columns in `F^\ell`, such that

.. MATH::

    \sum_{j=0}^{m-1} \Gamma^{ij} c_j = 0 \qquad \text{for } i = b, \dots, b + \delta - 2.

It is quasi-cyclic, and its block distance is at least `\delta`. Barbier, Pernet and Quintin embed it in two larger
codes: by `\psi` in a right Reed-Solomon code over `M_\ell(E)`, and by `\sigma` in an interleaving of `\ell`
Reed-Solomon codes over the splitting field of `\Gamma`. Each embedding gives a decoder.
"""

from __future__ import annotations

from math import gcd
from typing import Any

import numpy as np
from sage.categories.map import Map
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.matrix.constructor import matrix
from sage.matrix.special import block_matrix
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.structure.element import parent

from ...algebra.embeddings import Embedding, choose_embedding, standard_embedding
from ...algebra.roots import ordinal, primitive_root_of_unity, why_not_primitive
from ...algebra.standard_fields import check_coprime, extension, splitting_degree
from ...arrays.symbols import as_matrix, symbols
from ...arrays.words import Words
from ...support.checks import check_degree, check_dense, check_integer, check_length, check_order
from ...support.hints import Field, Matrix, Morphism, Vector, Word
from ..interleaved.code import InterleavedCode
from ..quasi_cyclic.code import QuasiCyclicCode
from ..reed_solomon.code import RightReedSolomonCode
from .structure import QuasiBCHStructure


class QuasiBCHCode(QuasiCyclicCode):
    r"""
    A quasi-BCH code.

    It also has the methods of :class:`~sage_qbch.QuasiCyclicCode`, :class:`~sage_qbch.codes.base.code.BlockCode` and
    :class:`~sage_qbch.codes.base.parameters.ExactParameters`. Its decoders are ``"InterleavedRS"``, the default,
    ``"WelchBerlekamp"``, ``"ErrorErasure"``, ``"IndependentRows"``, ``"Spectral"``, ``"HartmannTzeng"``,
    ``"Collaborative"``, ``"Power"``, ``"GuruswamiSudan"`` and ``"Nearest"``.

    INPUT:

    - ``base_field`` -- the finite field `F` of the symbols, or its order
    - ``m`` -- the number of blocks, prime to the characteristic
    - ``ell`` -- the number of symbols in a block
    - ``designed_distance`` -- `\delta`, from 1 to ``m``
    - ``Gamma`` -- a primitive ``m``-th root of unity over an extension `E` of `F`, as a matrix or a list of rows; a
      field element stands for a scalar matrix. The default is :func:`~sage_qbch.primitive_root_of_unity` over the
      smallest `E` that has one
    - ``offset`` -- the first power of ``Gamma`` that checks the words; the paper has 1
    - ``embedding`` -- a morphism from `F` to `E`, on which the code depends. If ``Gamma`` is given, the default is
      Sage's coercion where there is one

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 21, 3, 7); C
        [63, 30] Quasi-BCH Code over GF(2) with 21 blocks of size 3 and designed distance 7
        sage: c = C.encode(random_vector(GF(2), C.dimension()))
        sage: y = BlockErrorChannel(C.ambient_space(), 3, 3)(c)
        sage: C.decode_to_code(y) == C.decode_to_code(y, "WelchBerlekamp") == c
        True

    With blocks of one symbol it is a BCH code::

        sage: QuasiBCHCode(GF(2), 15, 1, 5).polynomial_generator_matrix()
        [x^8 + x^7 + x^6 + x^4 + 1]
    """

    _structure_: QuasiBCHStructure

    def __init__(
        self,
        base_field: Field,
        m: int,
        ell: int,
        designed_distance: int,
        Gamma: Any = None,
        *,
        offset: int = 1,
        embedding: Morphism | None = None,
    ) -> None:
        base_field = check_order(base_field, "base_field")
        m = check_integer(m, "m", 1)
        ell = check_integer(ell, "ell", 1)
        self._delta = check_integer(designed_distance, "designed_distance")
        self._offset = check_integer(offset, "offset")
        check_length(m, ell)
        if not 1 <= self._delta <= m:
            raise ValueError(f"designed_distance must be from 1 to m = {m}, not {self._delta}")
        check_coprime(base_field, m)
        self._Gamma, self._embedding = _root_and_embedding(base_field, m, ell, Gamma, embedding)
        structure = QuasiBCHStructure(m, self._delta, self._Gamma, self._offset, self._embedding)
        self._start(structure, "SystematicPolynomial", "InterleavedRS")

    def _arguments_(self) -> dict[str, Any]:
        return {
            "base_field": self.base_ring(),
            "m": self._words.blocks,
            "ell": self._words.block_size,
            "designed_distance": self._delta,
            "Gamma": self._Gamma,
            "offset": self._offset,
            "embedding": self.embedding(),
        }

    def _label_(self) -> str:
        return "Quasi-BCH Code"

    def _details(self) -> str:
        return f"{super()._details()} and designed distance {self._delta}"

    def _powers(self, step: int = 1) -> list[Matrix]:
        """Return ``Gamma^(step j)`` for each block ``j``."""
        return list(map(symbols(self._embedding.codomain).matrix, self._structure_.powers(step)))

    def _test_definition(self, **options: Any) -> None:
        """Check the defining sums on the generators."""
        tester = self._tester(**options)
        for word in self._structure_.generating_words():
            by_block = self._words.symbols.matrix(word.reshape(self._words.blocks, -1))
            blocks = self._embedding.matrix(by_block).rows()
            for i in range(self._offset, self._offset + self._delta - 1):
                tester.assertFalse(sum(power * block for power, block in zip(self._powers(i), blocks)))

    def Gamma(self) -> Matrix:
        r"""
        Return the primitive root of unity, as an immutable dense matrix.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 3).Gamma()
            [0 0 1]
            [1 0 1]
            [0 1 0]
        """
        return self._Gamma

    def designed_distance(self) -> Integer:
        r"""
        Return `\delta`, which is a lower bound on the block distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).designed_distance()
            7
        """
        return Integer(self._delta)

    def offset(self) -> Integer:
        r"""
        Return the first power of `\Gamma` that checks the words.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7, offset=0).offset()
            0
        """
        return Integer(self._offset)

    def embedding(self) -> Morphism:
        r"""
        Return the morphism from the base field to the field of `\Gamma`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(4), 15, 1, 3).embedding()(GF(4).gen())
            z4^2 + z4
        """
        return self._embedding.morphism

    def block_parity_check_matrix(self) -> Matrix:
        r"""
        Return the paper's matrix `H = (\Gamma^{ij})`, over the field of `\Gamma`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 3, 2, 3).block_parity_check_matrix()
            [1 0|0 1|1 1]
            [0 1|1 1|1 0]
            [---+---+---]
            [1 0|1 1|0 1]
            [0 1|1 0|1 1]
        """
        field = self._Gamma.base_ring()
        m = self._words.blocks
        exponents = range(self._offset, self._offset + self._delta - 1)
        check_dense(field, len(exponents) * self._words.block_size, self._words.length)
        if not exponents:
            return matrix(field, 0, self._words.length)
        powers = self._powers()
        rows = [[powers[i * j % m] for j in range(m)] for i in exponents]
        return block_matrix(field, rows)

    def block_syndrome(self, word: Word) -> list[Vector]:
        r"""
        Return the paper's syndromes `\sum_j \Gamma^{ij} y_j`, for `i = b, \dots, b + \delta - 2`.

        They are the blocks of the product with :meth:`block_parity_check_matrix`. ``decode_syndrome`` takes them too.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 3, 2, 3)
            sage: S = C.block_syndrome([0, 0, 1, 0, 0, 0]); S
            [(0, 1), (1, 1)]
            sage: C.decode_syndrome(S)
            (0, 0, 1, 0, 0, 0)
        """
        sums = self._structure_.block_syndrome(self._words.array(word))
        return list(map(symbols(self._embedding.codomain).vector, sums))

    def _read_syndrome(self, syndrome: Any) -> np.ndarray:
        if not (isinstance(syndrome, (list, tuple)) and syndrome and isinstance(syndrome[0], Vector)):
            return super()._read_syndrome(syndrome)
        reader = Words(self._embedding.codomain, self._delta - 1, self._words.block_size, name="syndrome")
        return self._structure_.word_with_block_syndrome(reader.array(syndrome))

    @cached_method
    def reed_solomon_supercode(self) -> RightReedSolomonCode:
        r"""
        Return the right Reed-Solomon code of rank `m - \delta + 1` that contains the image of :meth:`psi`.

        Its support is the powers of `\Gamma`, and its multipliers are `\Gamma^{(1-b)j}`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).reed_solomon_supercode()
            [189, 135] Right Reed-Solomon Code over GF(4) with 21 blocks of 3 x 3 matrices and rank 15
        """
        check_length(self._words.blocks, self._words.block_size**2)
        return RightReedSolomonCode(self._powers(), self._structure_.supercode_rank, self._powers(1 - self._offset))

    def psi(self, word: Word) -> Vector:
        r"""
        Return the word of matrices whose first columns are the blocks of ``word``, and whose other columns are zero.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 3, 2, 3)
            sage: R = C.reed_solomon_supercode()
            sage: R.blocks(C.psi([1, 1, 1, 1, 1, 1]))
            [
            [1 0]  [1 0]  [1 0]
            [1 0], [1 0], [1 0]
            ]
            sage: all(C.psi(c) in R for c in C)
            True
        """
        up = self._embedding.on_arrays()
        matrices = up.large.zeros(self._words.length, self._words.block_size)
        matrices[:, 0] = up.images(self._words.array(word))
        return up.large.symbols.vector(matrices)

    def pr(self, word: Word) -> Vector:
        r"""
        Return the first columns of a word of matrices, which must lie in the base field. This undoes :meth:`psi`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: c = C.random_element()
            sage: C.pr(C.psi(c)) == c
            True
        """
        matrices = Words(self._embedding.codomain, self._words.blocks, self._words.block_size**2)
        first_columns = matrices.array(word)[:: self._words.block_size]
        columns = self._embedding.sources(first_columns)
        if columns is None:
            raise ValueError(
                f"the first columns of the word do not lie in the base field GF({self.base_ring().order()})"
            )
        return self._words.symbols.vector(columns)

    @cached_method
    def interleaved_supercode(self) -> InterleavedCode:
        r"""
        Return the interleaved code that contains the image of :meth:`sigma`.

        It has a row for each eigenvalue `\lambda` of `\Gamma`: the generalized Reed-Solomon code over the splitting
        field with the points `\lambda^j` and dimension `m - \delta + 1`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).interleaved_supercode()
            [63, 45] Interleaved Code over GF(64) with 3 rows of length 21
        """
        m = self._words.blocks
        values, _ = self._structure_.spectrum.eigenbasis
        rank = Integer(self._structure_.supercode_rank)
        stored = symbols(self._structure_.spectrum.field).stored
        rows = {}
        for x in set(values):
            multipliers = (x ** (1 - self._offset)).powers(m)
            rows[x] = GeneralizedReedSolomonCode(stored(x.powers(m)), rank, stored(multipliers))
        return InterleavedCode([rows[value] for value in values])

    def sigma(self, word: Word) -> Vector:
        r"""
        Return ``word`` with each block written in an eigenbasis of `\Gamma`. This keeps the block weight.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: C.sigma(C.random_element()) in C.interleaved_supercode()
            True
        """
        spectrum = self._structure_.spectrum
        large = symbols(spectrum.field)
        _, eigenvectors = spectrum.eigenbasis
        entries = spectrum.embedding.on_arrays().images(self._words.array(word))
        blocks = large.matrix(entries.reshape(self._words.blocks, -1))
        return large.vector(large.array(blocks * eigenvectors.transpose()))

    def sigma_inverse(self, word: Word) -> Vector:
        r"""
        Undo :meth:`sigma`. A word that is not in its image raises ``ValueError``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: c = C.random_element()
            sage: C.sigma_inverse(C.sigma(c)) == c
            True
        """
        spectrum = self._structure_.spectrum
        columns = Words(spectrum.field, self._words.blocks, self._words.block_size)
        blocks = columns.symbols.matrix(columns.array(word).reshape(columns.blocks, -1))
        in_standard_basis = blocks * spectrum.inverse_eigenbasis.transpose()
        entries = spectrum.embedding.sources(columns.symbols.array(in_standard_basis).ravel())
        if entries is None:
            raise ValueError(f"the word does not come from one over the base field GF({self.base_ring().order()})")
        return self._words.symbols.vector(entries)


def _root_and_embedding(F: Field, m: int, ell: int, Gamma: Matrix, morphism: Morphism) -> tuple[Matrix, Embedding]:
    """Check these two arguments of a code, and fill in their defaults."""
    order = splitting_degree(F, m)
    check_degree(F.degree() * order)
    if morphism is not None and not (isinstance(morphism, Map) and isinstance(morphism.codomain(), Field)):
        raise TypeError(f"embedding must be a morphism of finite fields, not {morphism!r}")
    if Gamma is None:
        E = extension(F, order // gcd(order, ell)) if morphism is None else morphism.codomain()
        # A coercion can appear in the course of a session, so the default code must not depend on one.
        embedding = standard_embedding(F, E) if morphism is None else choose_embedding(F, E, morphism)
        return as_matrix(primitive_root_of_unity(E, ell, m), "Gamma"), embedding

    Gamma = _as_square_matrix(Gamma, ell, F if morphism is None else morphism.codomain())
    _check_root(Gamma, F, m)
    return Gamma, choose_embedding(F, Gamma.base_ring(), morphism)


def _as_square_matrix(Gamma: Any, ell: int, default_field: Field) -> Matrix:
    if isinstance(parent(Gamma), Field):
        check_dense(parent(Gamma), ell, ell)
        Gamma = Gamma * matrix.identity(parent(Gamma), ell)
    has_wrong_size = isinstance(Gamma, Matrix) and Gamma.dimensions() != (ell, ell)
    if not has_wrong_size:  # a huge one is refused without a copy
        Gamma = as_matrix(Gamma, "Gamma", default_field)
    if Gamma.dimensions() != (ell, ell):
        raise ValueError(f"Gamma is {Gamma.nrows()} x {Gamma.ncols()}, but it must be {ell} x {ell}, since ell = {ell}")
    return Gamma


def _check_root(Gamma: Matrix, F: Field, m: int) -> None:
    E = Gamma.base_ring()
    ell = int(Gamma.nrows())
    if E.characteristic() != F.characteristic() or E.degree() % F.degree():
        raise ValueError(f"Gamma lies in the wrong field: GF({E.order()}) is not an extension of GF({F.order()})")
    check_degree(E.degree() * splitting_degree(E, m))
    if reason := why_not_primitive(Gamma, m):
        has_a_root = (pow(int(E.order()), ell, m) - 1) % m == 0
        way_out = f"Use primitive_root_of_unity(GF({E.order()}), {ell}, {m})" if has_a_root else "Leave Gamma out"
        raise ValueError(f"Gamma is not a primitive {ordinal(m)} root of unity: {reason}.\n{way_out} to get one.")
