"""Submodules of ``(F[X] / (X^m - 1))^ell``, which are the quasi-cyclic codes.

A module is held as the rows of its reduced generator matrix: upper triangular, with monic divisors of ``X^m - 1`` on
the diagonal, and entries of smaller degree above each of them. That matrix is unique.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

Rows = list[list[Any]]


def reduced_rows(generators: Iterable[Sequence], ring: Any, m: int, ell: int) -> Rows:
    """Return the reduced matrix of the module that some rows of polynomials generate."""
    modulus = ring.gen() ** m - 1
    rows = [[modulus if i == j else ring.zero() for j in range(ell)] for i in range(ell)]
    for generator in generators:
        new = [f % modulus for f in generator]
        for i, row in enumerate(rows):
            if not new[i]:
                continue
            quotient, rest = new[i].quo_rem(row[i])
            if not rest:
                new = [(f - quotient * g) % modulus if g else f for f, g in zip(new, row)]
                continue
            divisor, u, v = row[i].xgcd(new[i])
            a, b, scale = row[i] // divisor, new[i] // divisor, ~divisor.leading_coefficient()
            rows[i] = [scale * (u * g + v * f) % modulus for f, g in zip(new, row)]
            new = [(a * f - b * g) % modulus for f, g in zip(new, row)]
    for i in reversed(range(ell)):
        rows[i] = divide(rows[i], rows, i + 1)[1]
    return rows


def divide(word: Sequence, rows: Rows, first: int = 0) -> tuple[list, list]:
    """Return the quotients and the remainder of a row of polynomials by the rows from ``first`` on."""
    rest, quotients = list(word), []
    for i in range(first, len(rows)):
        quotient, rest[i] = rest[i].quo_rem(rows[i][i])
        quotients.append(quotient)
        for j in range(i + 1, len(rows)) if quotient else ():
            rest[j] -= quotient * rows[i][j]
    return quotients, rest


def dual_generators(rows: Rows, m: int) -> Rows:
    """Return rows for the dual. As many shifts of row ``i`` as the degree of ``rows[i][i]`` make a basis."""
    ring, ell = rows[0][0].parent(), len(rows)
    modulus = ring.gen() ** m - 1
    # The matrix A with A G = X^m - 1 commutes with G, so its columns, read backwards, are checks.
    A = [divide([modulus if i == j else ring.zero() for j in range(ell)], rows)[0] for i in range(ell)]
    return [[(A[i][j] % modulus).reverse(m) % modulus for i in range(ell)] for j in range(ell)]


class Relation(NamedTuple):
    """Modulo ``modulus``, a component of each word is the combination of the earlier ones with these coefficients."""

    modulus: Any
    coefficients: list


def rows_from_relations(relations: list[list[Relation]], ring: Any) -> Rows:
    """Return the reduced matrix, given for each component its relations, whose moduli are coprime."""
    ell = len(relations)
    rows = [[ring.zero()] * ell for _ in range(ell)]
    for j, column in enumerate(relations):
        modulus, coefficients = _combine(column) if column else (ring.one(), [])
        rows[j][j] = modulus
        for i in range(j):
            rows[i][j] = sum((c * g for c, g in zip(coefficients, rows[i]) if c and g), ring.zero()) % modulus
    return rows


def _combine(relations: list[Relation]) -> Relation:
    """The Chinese remainder theorem, as a balanced tree."""
    if len(relations) == 1:
        return relations[0]
    (f, left), (g, right) = _combine(relations[: len(relations) // 2]), _combine(relations[len(relations) // 2 :])
    if left == right:
        return Relation(f * g, left)
    inverse = (f % g).inverse_mod(g)
    return Relation(f * g, [a + f * ((b - a) * inverse % g) for a, b in zip(left, right)])
