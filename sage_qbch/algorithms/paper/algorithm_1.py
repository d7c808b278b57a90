"""The paper's Algorithm 1, Welch-Berlekamp for quasi-BCH codes, with its repair.

Here ``A`` is the ring of matrices over ``E``, ``(x)f = sum_i x^i f_i`` is the right evaluation, and ``R`` is the
commutative subring that the points generate. For a quasi-BCH code the points are ``x_j = Gamma^j``, so
``R = E[Gamma]``, and ``k = m - delta + 1``.

1. ``Z = psi(y)``: the first column of ``Z_j`` is block ``j``, and its other columns are zero.
2. Find ``Q = Q_0 + Q_1 Y`` with ``(x_j)Q_0 + Q_1(x_j) Z_j = 0`` for all ``j``, where ``Q_1`` in ``R[X]`` is monic of
   degree ``tau``, and ``Q_0`` in ``A[X]`` has degree below ``n - tau``.
3. Find the root ``f`` of ``Q``, of degree below ``k``, whose values are within ``tau`` of ``Z``.
4. Return ``pr((x_0)f, ..., (x_(n-1))f)``, the first columns.

The repair is in step 2. As printed, ``Q_1`` is any polynomial over ``A`` and stands on the right of ``Z_j``, where it
is seen only by its first row. The manual's page on the theory shows that such a ``Q`` says nothing about the word.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from ...algebra.matrix_polynomials import (
    MatrixPolynomial,
    interpolating_polynomial,
    right_values,
    solution_of,
    vanishing_polynomial,
)
from ...support.hints import Matrix


def psi(Y: Matrix) -> list[Matrix]:
    """Step 1, for the blocks as the columns of ``Y``."""
    ell = Y.nrows()
    return [Y[:, j].augment(matrix(Y.base_ring(), ell, ell - 1)) for j in range(Y.ncols())]


def interpolate(x: Sequence[Matrix], Z: Sequence[Matrix], tau: int) -> tuple[MatrixPolynomial, MatrixPolynomial] | None:
    """Step 2. Return ``Q_0`` and ``Q_1``, which exist if at most ``tau`` of the ``Z_j`` are wrong.

    Let ``G`` vanish at the points, and ``P`` have the values ``Z_j``. Since ``Q_1`` commutes with the points, the
    conditions say that ``Q_0 = -(Q_1 P mod G)``. With ``G^-1 P = sum_i S_i X^(-i - 1)``, the degree of that is below
    ``n - tau`` exactly when ``sum_h Q_1[h] S_(h + i) = 0`` for ``i < tau``. This is the key equation, and the
    ``S_i`` are the syndromes.
    """
    G = vanishing_polynomial(x)
    P = interpolating_polynomial(x, Z)
    series, _ = P.shift(2 * tau).left_quo_rem(G)
    S = series.padded_list(2 * tau)[::-1]
    Q1 = _solve_key_equation(S, basis_of_R(x))
    if Q1 is None:
        return None
    _, remainder = (Q1 * P).left_quo_rem(G)
    return -remainder, Q1


def _solve_key_equation(S: Sequence[Matrix], basis: Sequence[Matrix]) -> MatrixPolynomial | None:
    """It is linear over ``E`` in the coordinates of the coefficients of ``Q_1``, for a basis of ``R`` from 1 on."""
    A = basis[0].parent()
    tau = len(S) // 2
    products = [[(B * syndrome).list() for syndrome in S] for B in basis]

    def column(h: int, b: int) -> list:
        """What the term ``basis[b] X^h`` adds to the equations."""
        return [entry for i in range(tau) for entry in products[b][h + i]]

    # Free unknowns are set to zero. They are the last, so with t errors Q_1 is X^(tau - t) times the error locator.
    unknowns = [(h, b) for h in reversed(range(tau)) for b in range(len(basis))]
    coordinates = solution_of(A.base_ring(), [column(h, b) for h, b in unknowns], column(tau, 0))
    if coordinates is None:
        return None
    coefficients = [A.zero()] * tau + [A.one()]
    for (h, b), coordinate in zip(unknowns, coordinates):
        coefficients[h] = coefficients[h] - A(coordinate) * basis[b]
    return MatrixPolynomial.of(A, coefficients)


def basis_of_R(x: Sequence[Matrix]) -> list[Matrix]:
    """Return a basis over ``E`` of the algebra that the points generate. For powers of ``Gamma``, its first powers."""
    basis = [x[0].parent().one()]
    span = matrix([basis[0].list()]).row_space()
    for point in x:
        if vector(point.list()) in span:
            continue
        for B in basis:  # which grows meanwhile
            product = vector((B * point).list())
            if product not in span:
                basis.append(B * point)
                span += span.ambient_vector_space().subspace([product])
    return basis


def root(Q0: MatrixPolynomial, Q1: MatrixPolynomial, k: int) -> MatrixPolynomial | None:
    """Step 3. Return the ``f`` of degree below ``k`` with ``Q_0 + Q_1 f = 0``, if there is one.

    For the ``f`` that was sent, ``Q_0 + Q_1 f`` vanishes at the ``n - tau`` right points and has a lower degree. So it
    is zero.
    """
    f, remainder = (-Q0).left_quo_rem(Q1)
    return f if remainder == 0 and f.degree() < k else None


def errors(x: Sequence[Matrix], Z: Sequence[Matrix], f: MatrixPolynomial) -> list[int]:
    """Return the positions at which ``(x_j)f`` is not ``Z_j``. Step 3 allows ``tau`` of them."""
    return [j for j, value in enumerate(right_values(f, x)) if value != Z[j]]


def pr(values: Sequence[Matrix]) -> Matrix:
    """Step 4, which undoes ``psi``."""
    return matrix([value.column(0) for value in values]).transpose()
