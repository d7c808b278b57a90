"""The eigenvalues and left eigenvectors of Gamma, and what they say about the checks on words over the base field.

A word with the blocks ``c_j`` is in a quasi-BCH code when the sum of ``Gamma^(i j) c_j`` vanishes for some consecutive
``i``. Multiplied by a left eigenvector ``w`` for ``zeta^e``, that check says that ``w`` is orthogonal to the value of
the word at ``zeta^(e i)``. A word over the base field also passes the conjugates of each check. So the checks gather by
cyclotomic coset, as spaces of vectors of length ``ell``, and no matrix as large as the code is ever needed.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from sage.groups.generic import discrete_log
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ..arrays.arithmetic import arithmetic
from ..arrays.pari_objects import protect
from ..arrays.polynomials import Poly, product_of
from ..arrays.symbols import symbols
from ..support.hints import Element, Matrix, Polynomial, Vector
from .embeddings import Embedding, standard_embedding
from .modules import Generators, Relation, generators_from_relations
from .roots import minimal_polynomial
from .standard_fields import cyclotomic_coset, extension, irreducible_factors, private_randomness, splitting_degree


class Constituent(NamedTuple):
    """The checks on the value of a word at ``zeta^exponent``, in echelon form with the components last to first."""

    exponent: int
    size: int  # of the cyclotomic coset
    parity_checks: Matrix


class Eigenbasis(NamedTuple):
    """The eigenvalues, and a matrix whose rows are left eigenvectors for them."""

    values: list[Element]
    vectors: Matrix


def frobenius(rows: Matrix, exponent: int) -> Matrix:
    """Raise each entry of a matrix to a power of the characteristic."""
    if exponent == 1:
        return rows
    entries = [x**exponent if x else x for x in rows.list()]
    return matrix(rows.base_ring(), *rows.dimensions(), entries)


def row_basis(matrices: list[Matrix]) -> Matrix:
    """Return the echelon basis of the span of the rows of some matrices."""
    entries = [x for rows in matrices for x in rows.list()]
    ell = matrices[0].ncols()
    stacked = matrix(matrices[0].base_ring(), len(entries) // ell, ell, entries)
    echelon = protect(stacked.echelon_form())
    basis = echelon.matrix_from_rows(range(echelon.rank()))
    return protect(basis.echelon_form())  # which knows its pivots, so that Sage reduces no further copy


class Spectrum:
    """A primitive ``m``-th root of unity, diagonalised. Its eigenvalues are held as exponents of ``zeta``."""

    def __init__(self, Gamma: Matrix, m: int, embedding: Embedding) -> None:
        E = Gamma.base_ring()
        self.m = m
        self.ell = int(Gamma.nrows())
        self.q = int(embedding.domain.order())
        degree = splitting_degree(E, m)
        self.field = extension(E, degree)
        up = standard_embedding(E, self.field)
        self.embedding = embedding.then(up)
        self._period = int(self.field.degree() // embedding.domain.degree())  # of the Frobenius map of the base field
        self._powers_of_E = [int(E.order()) ** k for k in range(degree)]

        polynomial = minimal_polynomial(Gamma)
        with private_randomness():
            factors = irreducible_factors(polynomial)
            factor_at = {up.least_root(f): f for f in factors}
            roots = sorted(factor_at, key=symbols(self.field).integer)
            self.zeta = protect(roots[0])
            # One eigenspace for each set of conjugates over E.
            self._eigenspaces: dict[int, Matrix] = {}
            for root in roots:
                exponent = int(discrete_log(root, self.zeta, ZZ(m)))
                factor = factor_at[root]
                kernel = _kernel(Gamma, factor, is_only_factor=len(factors) == 1)
                self._eigenspaces[exponent] = _eigenspace(Gamma, kernel, factor, root, up)

    def twist(self, rows: Matrix, k: int) -> Matrix:
        """Apply the Frobenius map of the base field ``k`` times, where ``k`` may be negative."""
        return frobenius(rows, self.q ** (k % self._period))

    @cached_property
    def eigenbasis(self) -> Eigenbasis:
        values = []
        entries = []
        for exponent, space in self._eigenspaces.items():
            for power in self._powers_of_E:
                values += [self.zeta ** (exponent * power)] * space.nrows()
                entries += frobenius(space, power).list()
        vectors = matrix(self.field, self.ell, entries)
        return Eigenbasis(protect(values), protect(vectors))

    @cached_property
    def inverse_eigenbasis(self) -> Matrix:
        """The inverse of the matrix of eigenvectors."""
        gf = arithmetic(self.field)
        inverses, _ = gf.inverses(gf.symbols.array(self.eigenbasis.vectors)[None])
        return gf.symbols.matrix(inverses[0])

    @cached_property
    def orbits(self) -> dict[int, Matrix]:
        """For one eigenvalue in each orbit over the base field, all the vectors that check words at its powers.

        A word over the base field that passes a check passes its conjugates. So the eigenvectors of a whole orbit
        move to one eigenvalue, and their span is closed under the automorphisms that fix it.
        """
        spans: dict[int, list[Matrix]] = {}
        for exponent, space in self._eigenspaces.items():
            coset = cyclotomic_coset(exponent, self.q, self.m)
            leader = next((member for member in coset if member in spans), coset[0])
            conjugates = [self.twist(space, k) for k in self._twists_to(leader, coset)]
            spans.setdefault(leader, []).extend(conjugates)
        return {exponent: row_basis(span) for exponent, span in spans.items()}

    def _twists_to(self, exponent: int, coset: list[int]) -> range:
        """Return the powers of the Frobenius map that take the first member of a coset to this one."""
        return range(coset.index(exponent), self._period, len(coset))

    def constituents(self, offset: int, count: int) -> list[Constituent]:
        """Return the checks that ``count`` consecutive powers of Gamma put on each cyclotomic coset."""
        sizes: dict[int, int] = {}
        sources: dict[int, set[tuple[int, int]]] = {}  # the orbits that check a coset, each with a twist
        for orbit in self.orbits:
            for i in range(offset, offset + count):
                coset = cyclotomic_coset(orbit * i, self.q, self.m)
                leader = min(coset)
                sizes[leader] = len(coset)
                sources.setdefault(leader, set()).update((orbit, k) for k in self._twists_to(leader, coset))

        @cache  # many cosets have the same checks, and then share one matrix
        def parity_checks(twisted_orbits: frozenset[tuple[int, int]]) -> Matrix:
            return row_basis([self.twist(self.orbits[orbit], k)[:, ::-1] for orbit, k in twisted_orbits])

        return [Constituent(leader, size, parity_checks(frozenset(sources[leader]))) for leader, size in sizes.items()]

    def generators(self, constituents: list[Constituent]) -> Generators:
        """Return the reduced polynomial generator matrix of the code with these constituents."""
        alike: dict[tuple[int, int], list[Constituent]] = {}
        for constituent in constituents:
            alike.setdefault((constituent.size, id(constituent.parity_checks)), []).append(constituent)
        relations: list[list[Relation]] = [[] for _ in range(self.ell)]
        for group in alike.values():
            for component, relation in self._relations(group):
                relations[component].append(relation)
        return generators_from_relations(relations, self.embedding.on_arrays().small)

    def _relations(self, group: list[Constituent]) -> Iterator[tuple[int, Relation]]:
        """Solve each check for its last component, given constituents that differ only in their roots."""
        up = self.embedding.on_arrays()
        size = group[0].size
        parity_checks = group[0].parity_checks
        exponents = np.array([constituent.exponent for constituent in group])
        roots = up.large.power(up.large.symbols.integer(self.zeta), exponents)
        moduli = self.embedding.minimal_polynomials(roots, size)

        # The value of component j is a combination of the j before it. All those coefficients are laid end to end.
        components = [self.ell - 1 - pivot for pivot in parity_checks.pivots()]
        solved = up.large.negative(up.large.symbols.array(parity_checks)[:, ::-1])
        values = np.concatenate([row[:j] for row, j in zip(solved, components)])
        zero = Poly(up.small, [])

        def relations_modulo(modulus: Poly, coefficients: np.ndarray) -> Iterator[tuple[int, Relation]]:
            polynomials = (Poly(up.small, row) if is_used else zero for row, is_used in zip(coefficients, values != 0))
            for j in components:
                yield j, Relation(modulus, list(islice(polynomials, j)))

        constants, in_base_field = up.sources(values)
        if in_base_field.all():  # then the relations are the same at every root
            yield from relations_modulo(product_of(moduli), constants[:, None])
        else:
            for root, modulus in zip(roots, moduli):
                yield from relations_modulo(modulus, self.embedding.polynomials_in(root, size, values))


def _value_at(f: Polynomial, Gamma: Matrix) -> np.ndarray:
    """Return ``f(Gamma)`` as an array, by Horner's rule."""
    gf = arithmetic(Gamma.base_ring())
    point = gf.symbols.array(Gamma)
    value = np.zeros_like(point)
    for coefficient in gf.symbols.integers(f.list())[::-1]:
        value = gf.add(gf.matmul(value, point), gf.multiply(gf.identity(len(point)), coefficient))
    return value


def _kernel(Gamma: Matrix, factor: Polynomial, *, is_only_factor: bool) -> Matrix:
    """Return the echelon basis of the left kernel of ``factor(Gamma)``, for a factor of the minimal polynomial."""
    gf = arithmetic(Gamma.base_ring())
    basis = gf.identity(Gamma.nrows()) if is_only_factor else gf.right_kernel(_value_at(factor, Gamma).T)
    form, _ = gf.echelon(basis)
    return gf.symbols.matrix(form)


def _eigenspace(Gamma: Matrix, kernel: Matrix, factor: Polynomial, root: Element, up: Embedding) -> Matrix:
    """Return the left eigenspace at a root of an irreducible factor, given the kernel of ``factor(Gamma)``.

    On that kernel, ``factor / (X - root)`` projects onto the eigenspace. So all elimination stays in the small field.
    """
    degree = factor.degree()
    if degree == 1:
        return kernel
    lifted = up.polynomial(factor)
    x = lifted.parent().gen()
    projection = matrix(up.codomain, 1, degree, (lifted // (x - root)).list())
    eigenvectors = []
    span = matrix(Gamma.base_ring(), 0, Gamma.nrows())
    for v in kernel.rows():
        if span.nrows() == kernel.nrows():
            break
        is_new = protect(span.stack(v).echelon_form()).rank() > span.nrows()
        if is_new:
            iterates = _iterates(v, Gamma, degree)
            span = span.stack(iterates)
            eigenvectors.append(projection * up.matrix(iterates))
    return row_basis(eigenvectors)


def _iterates(v: Vector, Gamma: Matrix, count: int) -> Matrix:
    """Return the matrix with the rows ``v``, ``v Gamma``, ``v Gamma^2`` and so on."""
    rows = [v]
    while len(rows) < count:
        rows.append(rows[-1] * Gamma)
    return matrix(Gamma.base_ring(), rows)
