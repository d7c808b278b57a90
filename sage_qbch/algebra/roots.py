r"""
Primitive roots of unity in matrix rings

A matrix `\Gamma \in M_\ell(E)` is a *primitive* `m`-th root of unity when `\Gamma^m = 1` and `\Gamma^i - 1` is
invertible for `1 \le i < m`. In other words, it is diagonalisable over an extension of `E` and each eigenvalue has
order `m`. One exists exactly when `m` is prime to the characteristic and the order of `|E|` modulo `m` divides `\ell`.

Over another finite ring, a root is primitive when it is so over each residue field.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from math import gcd
from random import Random
from typing import Any

import numpy as np
from sage.arith.misc import divisors, power_mod, prime_divisors
from sage.libs.pari import pari
from sage.matrix.matrix_space import MatrixSpace
from sage.matrix.special import companion_matrix
from sage.misc.randstate import current_randstate

from ..arrays.arithmetic import arithmetic
from ..arrays.pari_objects import is_on_pari
from ..arrays.symbols import as_matrix, symbols
from ..support.checks import check_dense, check_field, check_integer
from ..support.hints import Element, Field, Matrix, Polynomial, Ring
from .embeddings import standard_embedding
from .rings import FiniteRing, finite_ring
from .standard_fields import check_coprime, extension, private_randomness, standard_field, standard_root


def primitive_root_of_unity(field: Field, ell: int, m: int) -> Matrix:
    r"""
    Return the default primitive ``m``-th root of unity among the ``ell`` by ``ell`` matrices over ``field``.

    It is block diagonal, with copies of the companion matrix of the minimal polynomial of
    `\alpha = g^{(Q-1)/m}`, where `g` is the Conway generator of the splitting field `\GF{Q}`.

    INPUT:

    - ``field`` -- a finite field `E`, or another ring of :class:`~sage_qbch.ReedSolomonCodeOverRing`. The root is
      then lifted from each residue field `E`. Given a ring of matrices, ``ell`` is their size or 1
    - ``ell`` -- the size of the matrix
    - ``m`` -- a divisor of `|E|^\ell - 1`

    EXAMPLES::

        sage: from sage_qbch import *
        sage: primitive_root_of_unity(GF(2), 4, 15)
        [0 0 0 1]
        [1 0 0 1]
        [0 1 0 0]
        [0 0 1 0]
        sage: primitive_root_of_unity(Zmod(49), 1, 3)
        [30]
        sage: primitive_root_of_unity(GF(2), 3, 15)
        Traceback (most recent call last):
        ...
        ValueError: there is no primitive 15th root of unity among the 3 x 3 matrices over GF(2):
        m must divide 2^3 - 1
    """
    if not isinstance(field, Field):
        return _lifted(primitive_root_of_unity, field, ell, m)
    ell, m, degree = check_root_exists(field, ell, m)
    return root_with_exponents(field, m, degree, exponents=[1] * (ell // degree))


def random_primitive_root_of_unity(field: Field, ell: int, m: int) -> Matrix:
    r"""
    Return a random primitive ``m``-th root of unity among the ``ell`` by ``ell`` matrices over ``field``.

    The eigenvalues are drawn independently, a set of conjugates at a time, and then the basis is drawn
    uniformly, so every root can occur. The input is that of :func:`primitive_root_of_unity`.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: Gamma = random_primitive_root_of_unity(GF(4), 3, 21)
        sage: is_primitive_root_of_unity(Gamma, 21)
        True
    """
    if not isinstance(field, Field):
        return _lifted(random_primitive_root_of_unity, field, ell, m)
    ell, m, degree = check_root_exists(field, ell, m)
    random = current_randstate().python_random()
    exponents: list[int] = []
    while len(exponents) < ell // degree:
        exponent = random.randrange(m)
        if gcd(exponent, m) == 1:
            exponents.append(exponent)
    return random_conjugate(root_with_exponents(field, m, degree, exponents), random)


def is_primitive_root_of_unity(Gamma: Matrix, m: int) -> bool:
    r"""
    Return whether ``Gamma``, a square matrix or an element of a finite ring, is a primitive ``m``-th root of unity.

    EXAMPLES:

    To have order `m` is not enough::

        sage: from sage_qbch import *
        sage: is_primitive_root_of_unity(diagonal_matrix(GF(7), [3, 5]), 6)
        True
        sage: is_primitive_root_of_unity(diagonal_matrix(GF(7), [2, 6]), 6)
        False
    """
    m = check_integer(m, "m", 1)
    is_matrix_over_ring = isinstance(Gamma, Matrix) and not isinstance(Gamma.base_ring(), Field)
    if is_matrix_over_ring or isinstance(Gamma, Element):
        return _is_primitive_in(finite_ring(Gamma.parent()), Gamma, m)
    Gamma = as_matrix(Gamma, "Gamma")
    if not Gamma.is_square() or not Gamma.nrows():
        raise ValueError(f"Gamma must be square and not empty, but it is {Gamma.nrows()} x {Gamma.ncols()}")
    return why_not_primitive(Gamma, m) is None


def _is_primitive_in(ring: FiniteRing, Gamma: Element, m: int) -> bool:
    if Gamma**m != 1:
        return False
    (coordinates,) = ring.array([Gamma], "Gamma")
    residues = (chain.residue.symbols.matrix(chain.digit(coordinates, 0)) for chain in ring.chains)
    return all(why_not_primitive(residue, m) is None for residue in residues)


def _lifted(root_over: Callable[[Field, int, int], Matrix], scalars: Ring, ell: Any, m: Any) -> Matrix:
    """Take a root over each residue field, and lift it by Newton's iteration, which works since ``m`` is a unit."""
    ring = finite_ring(scalars)
    ell = check_integer(ell, "ell", 1)
    m = check_integer(m, "m", 1)
    if not ring.is_matrices:
        ring = finite_ring(MatrixSpace(scalars, ell))
    elif ell not in (1, ring.ell):
        raise ValueError(f"ell must be {ring.ell}, the size of the matrices, or 1, not {ell}")
    gf = ring.gf
    parts = []
    for chain in ring.chains:
        residues = chain.residue.symbols
        root = residues.array(root_over(residues.field, ring.ell, m))
        parts.append(gf.multiply(chain.lift(root, gf), chain.idempotent))
    (Gamma,) = ring.elements(reduce(gf.add, parts))
    precision = max(chain.length for chain in ring.chains)
    for _ in range(precision.bit_length()):
        Gamma = Gamma - pow(m, -1, gf.p) * Gamma * (Gamma**m - 1)
    return Gamma


def ordinal(n: int) -> str:
    """Return "1st", "2nd" and so on."""
    if n % 100 in (11, 12, 13):
        return f"{n}th"
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(n % 10, "th")
    return f"{n}{suffix}"


def minimal_polynomial(Gamma: Matrix) -> Polynomial:
    field = Gamma.base_ring()
    ring = symbols(field).polynomial_ring
    if Gamma.nrows() and Gamma.is_scalar():
        return ring([-Gamma[0, 0], 1])
    if Gamma.nrows() and is_on_pari(field):  # Sage would leave elements in cycles that cannot be protected
        return ring([field(c) for c in pari(Gamma).minpoly().Vecrev()])
    with private_randomness():
        return Gamma.minimal_polynomial()


def why_not_primitive(Gamma: Matrix, m: int) -> str | None:
    """Return the condition that fails, if one does."""
    modulus = minimal_polynomial(Gamma)
    x = modulus.parent().gen()

    def power_minus_one(exponent: int) -> Polynomial:
        return power_mod(x, exponent, modulus) - 1  # the built-in pow aborts Sage 9.5 on a linear modulus

    if power_minus_one(m) % modulus != 0:
        return f"Gamma^{m} is not the identity"
    for prime in reversed(prime_divisors(m)):
        if modulus.gcd(power_minus_one(m // prime)).degree() > 0:
            return f"Gamma^{m // prime} - 1 is singular"
    return None


def check_root_exists(field: Field, ell: Any, m: Any) -> tuple[int, int, int]:
    """Return ``ell``, ``m`` and the degree of the eigenvalues over ``field``."""
    check_field(field, "field")
    ell = check_integer(ell, "ell", 1)
    m = check_integer(m, "m", 1)
    order = int(field.order())
    check_coprime(field, m)

    def has_roots(degree: int) -> bool:
        return (pow(order, degree, m) - 1) % m == 0

    if not has_roots(ell):
        raise ValueError(
            f"there is no primitive {ordinal(m)} root of unity among the {ell} x {ell} matrices over GF({order}): "
            f"m must divide {order}^{ell} - 1"
        )
    check_dense(field, ell, ell)
    least_degree = next(degree for degree in map(int, divisors(ell)) if has_roots(degree))
    return ell, m, least_degree


def root_with_exponents(field: Field, m: int, degree: int, exponents: Sequence[int]) -> Matrix:
    """Return the block diagonal matrix with the eigenvalues ``alpha^exponent`` and their conjugates."""
    ell = len(exponents) * degree
    entries = np.zeros((ell, ell), dtype=symbols(field).dtype)
    for i, exponent in enumerate(exponents):
        block = slice(i * degree, (i + 1) * degree)
        entries[block, block] = _companion(field, m, degree, exponent)
    return symbols(field).matrix(entries)


@lru_cache(maxsize=256)
def _companion(field: Field, m: int, degree: int, exponent: int) -> np.ndarray:
    """Return the companion matrix of the minimal polynomial of ``alpha^exponent``."""
    p = int(field.characteristic())
    absolute_degree = int(extension(field, degree).degree())
    up = standard_embedding(field, standard_field(p, absolute_degree))
    eigenvalue = standard_root(p, absolute_degree, m) ** exponent
    (polynomial,) = up.minimal_polynomials(symbols(up.codomain).integers([eigenvalue]), degree)
    return symbols(field).array(companion_matrix(polynomial.to_sage(), format="right"))


def random_conjugate(Gamma: Matrix, random: Random) -> Matrix:
    """Return ``P Gamma P^-1``, for a uniformly drawn invertible ``P``."""
    gf = arithmetic(Gamma.base_ring())
    ell = Gamma.nrows()
    with private_randomness():
        while True:
            P = gf.array([random.randrange(gf.order) for _ in range(ell * ell)]).reshape(ell, ell)
            inverses, is_invertible = gf.inverses(P[None])
            if is_invertible[0]:
                product = gf.matmul(P, gf.symbols.array(Gamma))
                return gf.symbols.matrix(gf.matmul(product, inverses[0]))
