"""Quasi-BCH codes as interleaved Reed-Solomon codes: the paper's last section.

The minimal polynomial of ``Gamma`` divides ``X^m - 1``, so ``P Gamma P^-1`` is diagonal over its splitting field. The
isometry ``sigma`` multiplies each block by ``P``. The check ``sum_j Gamma^(i j) c_j = 0`` then says that the row ``v``
of each eigenvalue ``lambda`` has ``sum_j lambda^(i j) v_j = 0``. So it is a Reed-Solomon word, and is decoded by

1. its syndromes;
2. the Berlekamp-Massey algorithm, which solves the key equation for the error locator polynomial;
3. a Chien search for the roots of the locator, which give the positions;
4. Forney's formula for the error values.

A wrong block is wrong at the same position in every row. So the positions that one row finds are erasures for the next,
and rows with the same points can solve their key equations together.

``kernel/c/decode.c`` takes these steps under these names. This file decodes over the fields that it does not cover.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...support.hints import Element, Field, Matrix, Polynomial, Ring

_rings: dict[Field, Ring] = {}  # for good, since a ring is a reference cycle that may hold elements of PARI


def _polynomials_over(field: Field) -> Ring:
    """Sage's default polynomials convert each coefficient that is read, which makes decoding 25 times slower."""
    return _rings.setdefault(field, PolynomialRing(field, "X", implementation="generic"))


class Row:
    """A received word of the generalized Reed-Solomon code with these points and check multipliers.

    Its syndromes are ``S_i = sum_j values[j] multipliers[j] points[j]^i``, for ``i < redundancy``.
    """

    def __init__(self, values: Sequence, points: Sequence, multipliers: Sequence, redundancy: int) -> None:
        self.values = values
        self.points = points
        self.multipliers = multipliers
        field = points[0].parent()
        self.ring = _polynomials_over(field)
        self.syndromes = []
        terms = [value * multiplier for value, multiplier in zip(values, multipliers)]
        for _ in range(redundancy):
            self.syndromes.append(sum(terms, field.zero()))
            terms = [term * x for term, x in zip(terms, points)]

    def locator(self, positions: Sequence[int]) -> Polynomial:
        """Return ``Lambda``, the product of ``1 - points[j] X`` over the positions."""
        return prod((self.ring([1, -self.points[j]]) for j in positions), self.ring.one())

    def key_equation(self, positions: Sequence[int]) -> tuple[list, list]:
        """Split ``Lambda S`` modulo ``X^redundancy`` at the degree ``t`` of the number of positions.

        Below it is the error evaluator ``Omega``. From there on are the Forney syndromes: those of the other errors.
        """
        product = (self.locator(positions) * self.ring(self.syndromes)).padded_list(2 * len(self.syndromes) + 1)
        return product[: len(positions)], product[len(positions) : len(self.syndromes)]


def sigma(eigenvalues: Sequence, P: Matrix, Y: Matrix, offset: int, delta: int) -> list[Row]:
    """Return a row for each eigenvalue. The blocks are the columns of ``Y``. Left eigenvectors make ``P``."""
    m = Y.ncols()
    return [Row(v, x.powers(m), (x**offset).powers(m), delta - 1) for x, v in zip(eigenvalues, (P * Y).rows())]


def berlekamp_massey(sequences: Sequence[list], most: int) -> tuple[Polynomial, int] | None:
    """Return the shortest ``(Lambda, L)`` with ``sum_h Lambda_h S_(i - h) = 0`` for ``i >= L`` in every sequence ``S``.

    Return ``None`` if ``L > most``. With one sequence this is Massey's algorithm. With several, which are aligned at
    their ends, it is that of Schmidt and Sidorenko, arXiv:cs/0605044: each keeps a register ``B`` of its own.
    """
    ring = _polynomials_over(sequences[0][0].parent())
    N = max(map(len, sequences))
    Lambda = ring.one()
    L = 0
    # The register before a sequence last made it longer, divided by that discrepancy; its length; and that step.
    saved = [(ring.zero(), 0, N - len(S) - 1) for S in sequences]
    for step in range(N):
        for number, S in enumerate(sequences):
            i = step - (N - len(S))
            discrepancy = sum(c * S[i - h] for h, c in enumerate(Lambda.list())) if i >= L else 0
            if not discrepancy:
                continue
            B, length_of_B, step_of_B = saved[number]
            length = step - step_of_B + length_of_B
            if length > most:
                return None
            if length > L:
                saved[number] = Lambda * ~discrepancy, L, step
                L = length
            Lambda -= discrepancy * B.shift(step - step_of_B)
    return Lambda, L


def chien_search(Lambda: Polynomial, L: int, points: Sequence) -> list[int]:
    """Return the ``j`` with ``Lambda(1 / points[j]) = 0``. The reciprocal polynomial allows the point 0 too."""
    reciprocal = Lambda.parent()(Lambda.padded_list(L + 1)[::-1])
    return [j for j, x in enumerate(points) if not reciprocal(x)]


def forney(row: Row, positions: Sequence[int]) -> list[Element]:
    """Return the errors ``-x Omega(1 / x) / (multiplier Lambda'(1 / x))``, at the point ``x`` of each position.

    They are written with the reciprocal polynomials, as in the Chien search.
    """
    Omega, _ = row.key_equation(positions)
    numerator = row.ring(Omega[::-1])
    denominator = row.ring(row.locator(positions).padded_list(len(positions) + 1)[::-1]).derivative()
    return [numerator(row.points[j]) / (row.multipliers[j] * denominator(row.points[j])) for j in positions]


class Attempt(NamedTuple):
    """One solution of the key equations of some rows, beside the positions that were ``known``.

    ``locator`` is ``None`` if its ``length`` would pass the ``most`` that is allowed. ``roots`` are the new positions.
    """

    rows: Sequence[Row]
    known: Sequence[int]
    most: int
    locator: Polynomial | None = None
    length: int = 0
    roots: Sequence[int] = ()

    @property
    def has_succeeded(self) -> bool:
        return self.locator is not None and len(self.roots) == self.length


def locate(rows: Sequence[Row], known: list[int], radius: int, log: list[Attempt]) -> bool:
    """Add to ``known`` the positions that explain the syndromes of some rows on the same points, up to ``radius``."""
    sequences = [S for _, S in (row.key_equation(known) for row in rows) if any(S)]
    if not sequences:
        return True
    # A locator of degree t has t unknowns, and a sequence S gives len(S) - t equations for them.
    most = min(sum(map(len, sequences)) // (len(sequences) + 1), radius - len(known))
    attempt = Attempt(rows, tuple(known), most)
    if solution := berlekamp_massey(sequences, most):
        Lambda, L = solution
        roots = [j for j in chien_search(Lambda, L, rows[0].points) if j not in known]
        attempt = attempt._replace(locator=Lambda, length=L, roots=roots)
    log.append(attempt)
    if attempt.has_succeeded:
        known += attempt.roots
    return attempt.has_succeeded


def locate_in_turn(rows: Sequence[Row], erasures: Sequence[int], log: list[Attempt]) -> Iterator[list[int]]:
    """Yield the ``f`` erasures and ``t`` error positions with ``2 t + f < delta``, if there are such."""
    spare = min(len(row.syndromes) for row in rows) - len(erasures)
    known = list(erasures)
    if spare >= 0 and all(locate([row], known, len(erasures) + spare // 2, log) for row in rows):
        yield known


def locate_together(families: Sequence[Sequence[Row]], radius: int, log: list[Attempt]) -> Iterator[list[int]]:
    """Yield candidates for up to ``radius`` error positions. The rows of a *family* have the same points.

    The first comes from whole families. The second starts from all that the rows find each by itself, which helps where
    an error is zero in most rows.
    """
    rows = [row for family in families for row in family]

    def go_round(known: list[int], single_rows: Sequence[Row]) -> bool:
        """Repeat for as long as one family, or else one of the single rows, finds more."""
        while True:
            before = len(known)
            located = [locate(family, known, radius, log) for family in families]  # each has its turn
            if all(located):
                return True
            for row in single_rows:
                if len(known) == before:
                    locate([row], known, radius, log)
            if len(known) == before:
                return False

    known: list[int] = []
    if go_round(known, single_rows=[]):
        yield known
    found_alone: list[list[int]] = [[] for _ in rows]
    for row, found in zip(rows, found_alone):
        locate([row], found, radius, log)
    known = sorted(set().union(*found_alone))
    if len(known) <= radius and go_round(known, single_rows=rows):
        yield known
