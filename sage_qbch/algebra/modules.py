"""Submodules of ``(F[X] / modulus)^ell``. Modulo ``X^m - 1`` they are the quasi-cyclic codes.

A *generator* is a row of ``ell`` polynomials. A module is held as the generators of its reduced matrix: upper
triangular, with monic divisors of the modulus on the diagonal, and entries of smaller degree above each of them. That
matrix is unique. It is the Hermite normal form over ``F[X]``, which Lally and Fitzpatrick use for quasi-cyclic codes.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays.arithmetic import Arithmetic, any_nonzero
from ..arrays.euclid import xgcd
from ..arrays.polynomials import Poly
from ..support.checks import check_dense

Generators = list[list[Poly]]

# Measured on modules of index 120 and 400. They choose between Euclid's algorithm and one echelon form.
_ROW_OPERATION_NANOSECONDS = 10**5
_ENTRY_NANOSECONDS = 20
_MOST_ENTRIES = 2**24


def reduced_generators(given: Iterable[Sequence[Poly]], modulus: Poly, ell: int) -> Generators:
    """Return the reduced matrix of the module with the given generators."""
    gf = modulus.gf
    m = modulus.degree
    rows = [Poly.stack(list(generator)) % modulus for generator in given]
    euclid_nanoseconds = len(rows) * min(len(rows), ell) * _ROW_OPERATION_NANOSECONDS
    entries = len(rows) * m * ell * m
    echelon_nanoseconds = _ENTRY_NANOSECONDS * entries + gf.echelon_nanoseconds(len(rows) * m, ell * m)
    if gf.is_compiled and 0 < entries <= _MOST_ENTRIES and len(rows) > m and echelon_nanoseconds < euclid_nanoseconds:
        shifts = [Poly(gf, np.array([row.padded(m) for row in rows]))]
        for _ in range(m - 1):
            shifts.append(shifts[-1].shifted(1) % modulus)
        return reduced_generators_of_span(np.concatenate([shift.padded(m) for shift in shifts]), modulus)

    form = _TriangularForm(modulus, ell)
    for row in rows:
        form.insert(row)
    form.reduce_above_diagonal()
    return [form.generator(i) for i in range(ell)]


def reduced_generators_of_span(words: np.ndarray, modulus: Poly) -> Generators:
    """Do the same for words, of shape ``(count, ell, m)``, whose span over the field is already the module.

    Order the columns by component, and in each from the highest degree down. Generator ``i`` is then the last row of
    the reduced echelon form whose pivot lies in component ``i``. Without such a row, it is the modulus.
    """
    gf = modulus.gf
    count, ell, m = words.shape
    form, pivots = gf.echelon(words[:, :, ::-1].reshape(count, ell * m))
    last_rows = dict(zip((pivots // m).tolist(), form.reshape(-1, ell, m)[:, :, ::-1]))
    return [[Poly(gf, f) for f in last_rows[i]] if i in last_rows else _only_at(i, modulus, ell) for i in range(ell)]


def reduced_generators_of_kernel(parity_checks: np.ndarray, modulus: Poly) -> Generators:
    """Do the same for the module that some rows check, of shape ``(count, ell, m)``.

    Order the columns from the last component to the first, and in each from degree 0 up. The first column of component
    ``i`` that depends on the earlier ones gives generator ``i``. Without such a column, that is the modulus.
    """
    gf = modulus.gf
    count, ell, m = parity_checks.shape
    form, pivots = gf.echelon(parity_checks[:, ::-1].reshape(count, ell * m))
    degrees = np.bincount(pivots // m, minlength=ell)[::-1].tolist()
    zero = Poly(gf, [])
    generators = []
    for i, degree in enumerate(degrees):
        if degree == m:
            generators.append(_only_at(i, modulus, ell))
            continue
        column = (ell - 1 - i) * m + degree
        word = gf.zeros(ell * m)
        word[pivots] = gf.negative(form[:, column])
        word[column] = 1
        components = word.reshape(ell, m)[::-1]
        generators.append([Poly(gf, f) if is_used else zero for f, is_used in zip(components, any_nonzero(components))])
    return generators


class _TriangularForm:
    """An upper triangular matrix. Each row is one ``Poly`` that holds many, or is missing.

    A missing row stands for the modulus on the diagonal, which is zero modulo the modulus.
    """

    def __init__(self, modulus: Poly, ell: int) -> None:
        self._modulus = modulus
        self._ell = ell
        self._rows: dict[int, Poly] = {}

    def insert(self, new: Poly) -> None:
        """Enlarge the span by a row, clearing its entries from left to right."""
        while new:
            first = int(any_nonzero(new.coefficients).argmax())
            new = self._clear(new, first, new[first])

    def _clear(self, new: Poly, i: int, entry: Poly) -> Poly:
        """Combine ``new`` invertibly with row ``i``, which gets the gcd as its pivot. Return the other combination."""
        modulus = self._modulus
        if i in self._rows:
            old = self._rows[i]
            pivot = old[i]
        else:
            old = Poly(modulus.gf, modulus.gf.zeros(self._ell, 0))
            pivot = modulus
        quotient, remainder = divmod(entry, pivot)
        if not remainder:
            return (new - quotient * old) % modulus
        gcd, u, v = xgcd(pivot, entry)
        self._rows[i] = (u * old + v * new) % modulus
        return ((pivot // gcd) * new - (entry // gcd) * old) % modulus

    def reduce_above_diagonal(self) -> None:
        rows = self._rows
        present = sorted(rows)
        for place, j in enumerate(present):
            pivot = rows[j][j]
            for i in present[:place]:
                if rows[i].coefficients[j, pivot.degree :].any():
                    rows[i] = (rows[i] - rows[i][j] // pivot * rows[j]) % self._modulus

    def generator(self, i: int) -> list[Poly]:
        if i in self._rows:
            return [self._rows[i][j] for j in range(self._ell)]
        return _only_at(i, self._modulus, self._ell)


def _only_at(i: int, f: Poly, ell: int) -> list[Poly]:
    """Return the generator with ``f`` at position ``i``, and zeros elsewhere."""
    generator = [Poly(f.gf, [])] * ell
    generator[i] = f
    return generator


def check_degrees(generators: Generators) -> list[int]:
    """Return the number of check symbols in each component, which is the degree on the diagonal."""
    return [generator[i].degree for i, generator in enumerate(generators)]


def divide(word: Sequence[Poly], generators: Generators) -> tuple[list[Poly], list[Poly]]:
    """Return the quotients and the remainder of some polynomials by the generators."""
    rest = list(word)
    quotients = []
    for i, generator in enumerate(generators):
        quotient, rest[i] = divmod(rest[i], generator[i])
        quotients.append(quotient)
        if not quotient:
            continue
        for j in range(i + 1, len(generators)):
            if generator[j]:
                rest[j] -= quotient * generator[j]
    return quotients, rest


def annihilator(generators: Generators, modulus: Poly) -> Poly:
    """Return a divisor of the modulus that takes every word into the span of a triangular matrix."""
    divisor = generators[0][0]
    for i, generator in enumerate(generators[1:], 1):
        if divisor.degree < modulus.degree and generator[i].degree:
            divisor = xgcd(modulus, divisor * generator[i] % modulus).gcd
    return divisor


def check_matrix(generators: Generators, modulus: Poly) -> tuple[Poly, Generators]:
    """Return ``d`` and the columns of ``B`` with ``B G = d``. Times ``modulus / d``, they annihilate the module."""
    d = annihilator(generators, modulus)
    ell = len(generators)
    rows = []
    for i in range(ell):
        quotients, _ = divide(_only_at(i, d, ell), generators)
        rows.append(quotients)
    columns = [list(column) for column in zip(*rows)]
    return d, columns


def dual_generators(generators: Generators, modulus: Poly) -> Generators:
    """Return the reduced matrix of the dual, modulo the reversed modulus."""
    # The checks, read backwards. Their common factor is most of each where the code has few checks, so it comes last.
    d, columns = check_matrix(generators, modulus)
    common_factor = _reciprocal(modulus // d)
    small_modulus = _reciprocal(annihilator(columns, d))
    small = reduced_generators(map(_backwards, columns), small_modulus, len(generators))
    return [[f * common_factor for f in generator] for generator in small]


def _reciprocal(f: Poly) -> Poly:
    return f.reversed(f.degree).monic()


def _backwards(generator: list[Poly]) -> list[Poly]:
    degree = max(f.degree for f in generator)
    return [f.reversed(degree) for f in generator]


def common_words(first: Generators, first_modulus: Poly, second: Generators, second_modulus: Poly) -> np.ndarray:
    """Return a basis of the words in two modules whose moduli are coprime and of one degree ``m``, block by block.

    Over ``F[X]`` the two meet in the sum of each times the other's modulus, and the words are the vectors of degree
    below ``m`` in that sum. Degrees cannot cancel in a weak Popov form, so the shifts of its rows are a basis.
    """
    gf = first_modulus.gf
    m = first_modulus.degree
    ell = len(first)
    products = [second_modulus * Poly.stack(generator) for generator in first]
    products += [first_modulus * Poly.stack(generator) for generator in second]
    matrix = np.array([row.padded(2 * m + 1) for row in products])
    rows, pivots, degrees = gf.weak_popov(matrix, shifts=[0] * ell)
    is_short = (pivots >= 0) & (degrees < m)
    dimension = int((m - degrees[is_short]).sum())
    check_dense(gf.symbols.field, dimension, m * ell)
    words = [
        np.roll(row[:, :m].T, places, axis=0)
        for row, degree in zip(rows[is_short], degrees[is_short])
        for places in range(m - degree)
    ]
    return gf.array(words).reshape(len(words), m * ell)


class Relation(NamedTuple):
    """Modulo ``modulus``, a component of each word is the combination of the earlier ones with these coefficients."""

    modulus: Poly
    coefficients: list[Poly]


def generators_from_relations(relations: list[list[Relation]], gf: Arithmetic) -> Generators:
    """Return the reduced matrix, given for each component its relations, whose moduli are coprime."""
    ell = len(relations)
    zero = Poly(gf, [])
    generators = [[zero] * ell for _ in range(ell)]
    for j, column in enumerate(relations):
        if not column:
            generators[j][j] = Poly(gf, [1])
            continue
        modulus, coefficients = _combine(column)
        generators[j][j] = modulus
        nonzero = {h: coefficient for h, coefficient in enumerate(coefficients) if coefficient}
        if not nonzero:
            continue
        for generator in generators[:j]:
            terms = (coefficient * generator[h] for h, coefficient in nonzero.items() if generator[h])
            generator[j] = sum(terms, zero) % modulus
    return generators


def _combine(relations: list[Relation]) -> Relation:
    """The Chinese remainder theorem, as a balanced tree."""
    if len(relations) == 1:
        return relations[0]
    half = len(relations) // 2
    f, left = _combine(relations[:half])
    g, right = _combine(relations[half:])
    if left == right:
        return Relation(f * g, left)
    inverse_of_f = xgcd(f % g, g).u
    coefficients = [a + f * ((b - a) * inverse_of_f % g) for a, b in zip(left, right)]
    return Relation(f * g, coefficients)
