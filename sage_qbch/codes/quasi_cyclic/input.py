"""Reads the forms in which users give a quasi-cyclic or quasi-twisted code, and returns generators on arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.structure.element import parent

from ...algebra.constituents import join, parts
from ...algebra.embeddings import Embedding, standard_embedding
from ...algebra.modules import Generators, reduced_generators_of_span
from ...algebra.roots import minimal_polynomial
from ...algebra.splitting import Splitting
from ...algebra.standard_fields import extension, irreducible_factors
from ...algorithms.encoding.systematic import DenseSystematic, shifted
from ...arrays.arithmetic import Arithmetic, arithmetic
from ...arrays.polynomials import Poly
from ...arrays.supports import matrix_powers
from ...arrays.symbols import as_matrix, symbols
from ...support.checks import check_field, check_integer, check_length
from ...support.hints import Element, Field, Matrix, Polynomial, Vector
from .structure import splitting_of

_SEQUENCES: Any = list, tuple, Vector, Matrix


def check_constant(field: Field, constant: Any) -> int:
    """Return the constant of a twist in the integer representation."""
    (element,) = symbols(field).check([constant], "constant")
    if not element:
        raise ValueError("constant must not be zero")
    return symbols(field).integer(element)


def _is_over_matrices(f: Any) -> bool:
    return isinstance(f, Polynomial) and isinstance(f.base_ring(), MatrixSpace)


def _rows_of(f: Polynomial) -> Generators:
    """A polynomial over matrices is a matrix of polynomials. Its rows generate what its left multiples do."""
    coefficients = [as_matrix(c, "each coefficient") for c in f.list() or [f.base_ring().zero()]]
    gf = arithmetic(coefficients[0].base_ring())
    entries = np.stack(list(map(gf.symbols.array, coefficients)), axis=-1)
    return [[Poly(gf, entry) for entry in row] for row in entries]


def read_polynomials(rows: Any) -> Generators:
    polynomials = rows if isinstance(rows, (list, tuple)) else [rows]
    if polynomials and all(map(_is_over_matrices, polynomials)):
        rows = [row for f in polynomials for row in _rows_of(f)]
        if len({row[0].gf.symbols.field for row in rows}) > 1:
            raise ValueError("the polynomials must lie over one ring of matrices")
    if isinstance(rows, Matrix) and not rows.nrows():
        rows = [[rows.base_ring().zero()] * rows.ncols()]
    if not isinstance(rows, _SEQUENCES) or not all(isinstance(row, _SEQUENCES) for row in rows):
        raise TypeError(f"rows_of_polynomials must be a list of rows, such as [[f, g]], not {rows!r}")
    rows = [[f.lift() if isinstance(f, PolynomialQuotientRingElement) else f for f in row] for row in rows]
    lengths = list(map(len, rows))
    if len(set(lengths)) != 1 or 0 in lengths:
        raise ValueError(f"the rows must have one positive length, not the lengths {lengths}")
    if isinstance(rows[0][0], Poly):  # from within the package
        return rows
    field = next((f.base_ring() for row in rows for f in row if isinstance(f, Polynomial)), None)
    if not isinstance(field, Field):
        raise TypeError("the rows must hold polynomials over a finite field, such as polygen(GF(2))")
    gf = arithmetic(field)
    return [[Poly(gf, gf.symbols.check_polynomial(f, "a generator")) for f in row] for row in rows]


def read_matrix(G: Any, ell: Any, order: str, constant: Any, kind: str) -> tuple[int, Generators]:
    """Return ``m`` and the reduced generators of the row space of a matrix, which the shift must keep."""
    G = as_matrix(G, "G")
    ell = check_integer(ell, "ell", 1)
    if order not in ("blocks", "circulants"):
        raise ValueError(f'order must be "blocks" or "circulants", not {order!r}')
    if not G.ncols() or G.ncols() % ell:
        raise ValueError(f"the length {G.ncols()} of G is not a positive multiple of ell = {ell}")
    gf = arithmetic(G.base_ring())
    m = int(G.ncols()) // ell
    words = gf.symbols.array(G)
    if order == "circulants":
        words = words.reshape(-1, ell, m).swapaxes(1, 2).reshape(words.shape)

    twist = check_constant(G.base_ring(), constant)
    is_kept = DenseSystematic(gf, words).are_codewords(shifted(gf, words, ell, twist))
    if not is_kept.all():
        raise ValueError(
            f'G is not {kind} with ell = {ell} and order="{order}": '
            f"the shift of row {is_kept.argmin()} is not in its row space"
        )
    components = words.reshape(len(words), m, ell).swapaxes(1, 2)
    return m, reduced_generators_of_span(components, Poly.binomial(gf, m, twist))


def read_evaluations(A: Any, k: Any, entries: Any) -> tuple[int, Generators]:
    """Return the order ``m`` of ``A``, and the words of ``A^b X^i`` for a basis ``A^b`` of ``F[A]`` and ``i < k``."""
    A = as_matrix(A, "A")
    if not A.is_square() or not A.nrows():
        raise ValueError(f"A must be square and not empty, but it is {A.nrows()} x {A.ncols()}")
    f = minimal_polynomial(A)
    if irreducible_factors(f) != [f] or not f[0]:
        raise ValueError(f"A must be invertible and generate a field, but its minimal polynomial is {f}")
    m = int(
        standard_embedding(A.base_ring(), extension(A.base_ring(), f.degree())).least_root(f).multiplicative_order()
    )
    if check_integer(k, "k", 1) > m:
        raise ValueError(f"k must be at most the order {m} of A, not {k}")
    if not isinstance(entries, _SEQUENCES) or not entries or not all(_is_pair(entry) for entry in entries):
        raise TypeError(f"entries must be a list of pairs (row, column), not {entries!r}")
    places = np.array([[check_integer(i, "each index of an entry", 0) for i in entry] for entry in entries])
    if places.max() >= A.nrows():
        raise ValueError(f"entries has the index {places.max()}, but those of A run from 0 to {A.nrows() - 1}")
    check_length(m, max(len(places), int(A.nrows()) ** 2))
    gf = arithmetic(A.base_ring())
    chosen = matrix_powers(gf, gf.symbols.array(A), m)[:, places[:, 0], places[:, 1]]
    words = (chosen[(b + i * np.arange(m)) % m] for i in range(k) for b in range(f.degree()))
    return m, [[Poly(gf, component) for component in word.T] for word in words]


def _is_pair(entry: Any) -> bool:
    return isinstance(entry, _SEQUENCES) and len(entry) == 2


def read_constituents(field: Field, m: Any, constant: Any, constituents: Any) -> Generators:
    gf = arithmetic(check_field(field, "base_field"))
    m = check_integer(m, "m", 1)
    constant = check_constant(field, constant)
    splitting = splitting_of(m, gf.symbols.element(constant))
    pairs = _with_roots(gf, splitting, constituents)
    given = [_read_constituent(gf, number, root, code) for number, (root, code) in enumerate(pairs)]
    lengths = {basis.shape[1] for _, _, basis in given}
    if len(lengths) > 1 or 0 in lengths:
        raise ValueError(f"the constituents must have one positive length, not the lengths {sorted(lengths)}")
    return join(Poly.binomial(gf, m, constant), given, lengths.pop())


def _with_roots(gf: Arithmetic, splitting: Splitting, constituents: Any) -> list[tuple[Element, Any]]:
    """Pair each constituent with its root, unless the user has."""
    if not isinstance(constituents, (list, tuple)) or not constituents:
        raise TypeError(f"constituents must be a list of codes that is not empty, not {constituents!r}")
    if all(isinstance(pair, tuple) and len(pair) == 2 for pair in constituents):
        return list(constituents)
    whole_space = [[Poly(gf, [1])]]
    roots = [part.K.symbols.element(part.root) for part in parts(whole_space, splitting)]
    if len(constituents) != len(roots):
        raise ValueError(f"the modulus has {len(roots)} factors, but there are {len(constituents)} constituents")
    return list(zip(roots, constituents))


def _read_constituent(gf: Arithmetic, number: int, root: Element, code: Any) -> tuple[Embedding, int, np.ndarray]:
    basis = (
        code.generator_matrix() if isinstance(code, AbstractLinearCode) else as_matrix(code, f"constituent {number}")
    )
    K = symbols(basis.base_ring())
    is_extension = K.p == gf.p and K.degree % gf.degree == 0
    if not is_extension or not K.field.has_coerce_map_from(parent(root)):
        raise ValueError(f"constituent {number} lies over {K.field}, but its root {root} lies in {parent(root)}")
    return standard_embedding(gf.symbols.field, K.field), K.integer(K.field(root)), K.array(basis)
