"""Codes whose words project onto words of generalized Reed-Solomon codes.

A *row* maps each block ``c`` to ``(vector . c)^(p^twist)``, in a field that contains the symbols. Its syndromes are
``S_i = sum_j v_j multipliers[j] points[j]^i`` for ``i < redundancy``, and a word is a codeword exactly when those of
every row vanish. Rows with the same points form a *family*: they have the same error locator polynomial. The *lift*
takes the values of the rows at one position back to a block.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...algebra.embeddings import standard_embedding
from ...algebra.spectrum import Spectrum
from ...algebra.standard_fields import cyclotomic_coset, splitting_degree
from ...arrays.arithmetic import Arithmetic, any_nonzero, arithmetic
from ...arrays.coordinates import Coordinates, Inclusion
from ...arrays.polynomials import with_roots
from ...kernel.decoding import Lift


class Row(NamedTuple):
    family: int
    vector: np.ndarray
    twist: int
    multipliers: np.ndarray
    redundancy: int


class RowSystem:
    """Rows, consecutive by family, with the points of each family. ``joint_rows`` of the first are independent.

    The points lie in a field of ``locator_order`` elements, by default that of the rows. Where other words than
    codewords pass every check, ``accepts`` tells them apart.
    """

    accepts: Callable[[np.ndarray, int], np.ndarray] | None = None

    def __init__(
        self, up: Inclusion, points: list[np.ndarray], rows: list[Row], joint_rows: int, locator_order: int = 0
    ) -> None:
        self.up = up
        self.gf = up.large
        self.points = points
        self.rows = rows
        self.joint_rows = joint_rows
        self.locator_order = locator_order or up.large.order
        self.blocks = len(points[0])
        self.block_size = len(rows[0].vector)
        self.least_redundancy = min(row.redundancy for row in rows)
        self._vectors = np.array([row.vector for row in rows])
        self._rows_are_symbols = np.array_equal(self._vectors, self.gf.identity(self.block_size))
        self._is_twisted = any(row.twist for row in rows)

    @property
    def rank(self) -> int:
        """On a codeword, each row has the values of a polynomial of lower degree than this, which is at least 1."""
        return max(self.blocks - self.least_redundancy, 1)

    def _first_family(self) -> list[Row]:
        return [row for row in self.rows if row.family == 0]

    def collaborative_radius(self) -> int:
        """Return the most errors for which the joint key equation has no more unknowns than equations."""
        redundancy = [row.redundancy for row in self._first_family()]
        r = self.joint_rows
        return min(r * sum(redundancy) // (len(redundancy) * (r + 1)), self.least_redundancy)

    def independent_rows(self) -> list[int]:
        """Return the numbers of ``joint_rows`` independent rows of the first family."""
        independent = _independent(self._first_family(), self.gf, self.up.small.degree)
        return independent[: self.joint_rows]

    def errors_fill_the_field(self) -> bool:
        """Tell whether random blocks give those rows all the columns over the field of the points."""
        prime = arithmetic(self.up.small.symbols.field.prime_subfield())
        values = self.project(self._unit_blocks())[:, self.independent_rows()]
        digits = prime.array(self.gf.digits(values)).reshape(len(values), -1)
        _, pivots = prime.echelon(digits)
        return prime.order ** len(pivots) >= self.locator_order**self.joint_rows

    def _unit_blocks(self) -> np.ndarray:
        """Return a basis of the blocks over the prime field."""
        small = self.up.small
        basis_of_symbols = small.powers_of_x[: small.degree, None]
        blocks = small.identity(self.block_size)[:, None] * basis_of_symbols
        return blocks.reshape(-1, self.block_size)

    def restricted(self, kept: np.ndarray, punctured: np.ndarray, accepts: Callable) -> RowSystem:
        """Return the rows on the blocks that are kept. Of the others, those that are not punctured are zero."""
        gf = self.gf
        lost = int(punctured.sum())
        points = [family[kept] for family in self.points]
        # A check that vanishes at the punctured points does without their values.
        factors = [with_roots(gf, family[punctured]).at(left) for family, left in zip(self.points, points)]

        shared: dict[tuple[int, int], np.ndarray] = {}  # rows that shared their multipliers still do
        rows = []
        for row in self.rows:
            key = row.family, id(row.multipliers)
            if key not in shared:
                shared[key] = gf.multiply(row.multipliers[kept], factors[row.family])
            redundancy = min(max(row.redundancy - lost, 0), len(points[0]))
            rows.append(row._replace(multipliers=shared[key], redundancy=redundancy))

        system = RowSystem(self.up, points, rows, self.joint_rows, self.locator_order)
        # Unless the rows are free of each other, the values that they give a punctured block may be those of none.
        rows_are_free = self.up.small.order**self.block_size == gf.order ** len(rows)
        if lost and not rows_are_free:
            system.accepts = accepts
        return system

    def lift_terms(self) -> list[Lift]:
        """Write the lift as a sum, by inverting enough of the vectors of the rows and their conjugates."""
        gf = self.gf
        conjugates = self._vectors[:0]
        sources = []  # for each conjugate: its row, and the power of that row's value that it gives
        # The symbols are fixed by the Frobenius map of their field, so conjugates of a row come for free.
        for k in range(0, gf.degree, self.up.small.degree):
            conjugates = np.vstack([conjugates, gf.power(self._vectors, gf.p**k)])
            sources += [(r, gf.p ** ((k - row.twist) % gf.degree)) for r, row in enumerate(self.rows)]
            if len(conjugates) >= self.block_size:
                chosen = gf.spanning(conjugates)
                if len(chosen) == self.block_size:
                    break
        (inverse,), _ = gf.inverses(conjugates[None, chosen])
        terms = []
        for i, column in zip(chosen, inverse.T):
            row_number, exponent = sources[i]
            terms.append(Lift(row_number, exponent, column))
        return terms

    def project(self, blocks: np.ndarray) -> np.ndarray:
        """Return the values of the rows on the blocks along the last axis."""
        gf = self.gf
        values = self.up.images(blocks)
        if not self._rows_are_symbols:
            values = gf.matmul(values, self._vectors.T)
        if self._is_twisted:
            twisted = [gf.power(values[..., r], gf.p**row.twist) for r, row in enumerate(self.rows)]
            values = np.stack(twisted, axis=-1)
        return values

    @cached_property
    def _coordinates(self) -> Coordinates:
        return Coordinates(self.gf, self.project(self._unit_blocks()))

    def lift(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Undo :meth:`project` on a list of values. Also return a flag for each that comes from a block."""
        if self._rows_are_symbols and not self._is_twisted:
            blocks, is_symbol = self.up.sources(values)
            return blocks, ~any_nonzero(~is_symbol)
        return self._coordinates.solve(values, self.up.small)


def reed_solomon_row(gf: Arithmetic, points: np.ndarray, multipliers: np.ndarray, redundancy: int) -> RowSystem:
    """Return the single row of the generalized Reed-Solomon code with these checks."""
    field = gf.symbols.field
    row = Row(family=0, vector=gf.array([1]), twist=0, multipliers=multipliers, redundancy=redundancy)
    return RowSystem(standard_embedding(field, field).on_arrays(), [points], [row], joint_rows=1)


def spectral_rows(spectrum: Spectrum, offset: int, redundancy: int) -> RowSystem:
    """Return the rows of a quasi-BCH code, in as few families as the Frobenius map and inversion allow."""
    m = spectrum.m
    up = spectrum.embedding.on_arrays()
    gf = up.large
    powers_of_zeta = gf.powers(gf.symbols.integer(spectrum.zeta), m)

    def powers(exponent: int) -> np.ndarray:
        """Return those of ``zeta^exponent``."""
        return powers_of_zeta[exponent % m * np.arange(m) % m]

    families: dict[int, list[Row]] = {}  # by the exponent of the ratio of their points
    for exponent, vectors in spectrum.orbits.items():
        conjugates = cyclotomic_coset(exponent, gf.p, m)
        sign, twist = _alignment(conjugates, families, m)
        # Read last to first, the checks at the powers of an eigenvalue are checks at the powers of its inverse.
        first_check = offset if sign == 1 else offset + redundancy - 1
        multipliers = powers(conjugates[twist] * first_check)
        family = families.setdefault(sign * conjugates[twist] % m, [])
        for vector in gf.symbols.array(vectors):
            family.append(Row(family=0, vector=vector, twist=twist, multipliers=multipliers, redundancy=redundancy))

    # The families are numbered so that the first has the most independent rows.
    ranks = {exponent: len(_independent(rows, gf, up.small.degree)) for exponent, rows in families.items()}
    exponents = sorted(families, key=lambda exponent: -ranks[exponent])
    rows = [row._replace(family=number) for number, exponent in enumerate(exponents) for row in families[exponent]]
    points = [powers(exponent) for exponent in exponents]
    joint_rows = min(ranks[exponents[0]], spectrum.ell)
    locator_order = up.small.order ** splitting_degree(spectrum.embedding.domain, m)
    return RowSystem(up, points, rows, joint_rows, locator_order)


def _alignment(conjugates: Sequence[int], families: Container[int], m: int) -> tuple[int, int]:
    """Return a sign and a twist that take an exponent to that of a family, or else those that leave it as it is."""
    for sign in (1, -1):
        for twist, exponent in enumerate(conjugates):
            if sign * exponent % m in families:
                return sign, twist
    return 1, 0


def _independent(rows: list[Row], gf: Arithmetic, degree: int) -> list[int]:
    """Return the first rows that are independent as functions of a block, whose symbols have this degree."""
    # Distinct automorphisms of the symbols are independent, so only rows that twist them alike can be related.
    alike: dict[int, list[int]] = {}
    for r, row in enumerate(rows):
        alike.setdefault(row.twist % degree, []).append(r)
    chosen = []
    for numbers in alike.values():
        vectors = np.array([gf.power(rows[r].vector, gf.p ** rows[r].twist) for r in numbers])
        chosen += [numbers[i] for i in gf.spanning(vectors)]
    return sorted(chosen)
