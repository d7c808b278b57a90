"""Finite fields and roots of unity that are the same on every host and in every run."""

from __future__ import annotations

from contextlib import AbstractContextManager
from functools import lru_cache
from itertools import count

from sage.arith.misc import gcd, prime_divisors
from sage.libs.pari import pari
from sage.misc.randstate import current_randstate, seed
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.integer_ring import ZZ

from ..arrays.pari_objects import protect, protect_field
from ..arrays.symbols import symbols
from ..kernel.noise import Random, stream
from ..support.checks import check_degree
from ..support.compat import conway_modulus
from ..support.hints import Element, Field, Polynomial

_LARGEST_BASE = 64  # of the digits that are tried as coefficients. It decides the default moduli, so it must stay


def private_randomness() -> AbstractContextManager:
    """Return a context in which Sage's randomised algebra leaves the user's random state alone."""
    return seed(0)


def sage_stream() -> Random:
    """Return a NumPy generator seeded from Sage's random state, so that ``set_random_seed`` governs it."""
    return stream([current_randstate().python_random().getrandbits(128)])


def check_coprime(field: Field, m: int) -> None:
    if gcd(m, field.characteristic()) != 1:
        raise ValueError(
            f"the characteristic {field.characteristic()} divides m = {m}, so there is no primitive m-th root of unity"
        )


def splitting_degree(field: Field, m: int) -> int:
    """Return the degree over ``field`` of the primitive ``m``-th roots of unity."""
    return int(Mod(field.order(), m).multiplicative_order())


def cyclotomic_coset(exponent: int, q: int, m: int) -> list[int]:
    """Return ``exponent * q^k`` modulo ``m``, for k = 0, 1, ... until it repeats."""
    coset = [exponent % m]
    following = coset[0] * q % m
    while following != coset[0]:
        coset.append(following)
        following = following * q % m
    return coset


def is_conway(field: Field) -> bool:
    if field.degree() == 1:
        return True
    return field.modulus() == conway_modulus(int(field.characteristic()), int(field.degree()))


@lru_cache(maxsize=64)
def standard_field(p: int, degree: int) -> Field:
    """Return the Conway field, or else the one with the first irreducible modulus that has small coefficients."""
    check_degree(degree)
    with private_randomness():
        if degree == 1 or exists_conway_polynomial(p, degree):
            return protect_field(GF(ZZ(p) ** degree))
        modulus = conway_modulus(p, degree)
        if modulus is None:
            modulus = _first_irreducible(p, degree)
    return named_field(modulus, f"z{degree}")


def named_field(modulus: Polynomial, name: str) -> Field:
    """Return the field in which ``name`` is a root of an irreducible polynomial over the prime field."""
    with private_randomness():
        return protect_field(GF(modulus.base_ring().order() ** modulus.degree(), name, modulus=modulus))


def _first_irreducible(p: int, degree: int) -> Polynomial:
    """Try as the lower coefficients the digits of 1, 2, 3 and so on."""
    ring = GF(p)["x"]
    base = min(p, _LARGEST_BASE)
    candidates = (ring.gen() ** degree + ring(ZZ(n).digits(base)) for n in count(1))
    return next(f for f in candidates if f[0] != 0 and f.is_irreducible())


def extension(field: Field, degree: int) -> Field:
    """Return the standard extension of this degree, or the field itself for degree 1."""
    check_degree(field.degree() * degree)
    if degree == 1:
        return field
    return standard_field(int(field.characteristic()), int(field.degree()) * degree)


def irreducible_factors(f: Polynomial) -> list[Polynomial]:
    """Return the distinct monic ones, in Sage's order."""
    with private_randomness():
        return [factor for factor, _ in f.factor()]


def roots_in(f: Polynomial, field: Field) -> list[Element]:
    """Return in order the roots of an irreducible polynomial over the prime field, of degree at least 2."""
    # To factor it over a large field can take minutes, and PARI's embeddings need no factoring.
    with private_randomness():
        _, image = pari.ffembed(pari(f).ffgen(), pari(field.modulus()).ffgen())
    coordinates = [ZZ(c) for c in pari("x -> Vecrev(x.pol)")(image)]
    roots = [field(f.parent()(coordinates))]
    while len(roots) < f.degree():
        roots.append(roots[-1] ** field.characteristic())
    return sorted(roots, key=symbols(field).integer)


@lru_cache(maxsize=64)
def standard_root(p: int, degree: int, m: int) -> Element:
    """Return the default element of order ``m`` in the standard field."""
    field = standard_field(p, degree)
    cofactor = (field.order() - 1) // m
    if degree > 1 and is_conway(field):
        return protect(field.gen() ** cofactor)
    if degree == 1 and p < 2**64:
        return field.multiplicative_generator() ** cofactor
    # A generator would need the factors of the order of the group. A search needs only those of m.
    primes = prime_divisors(m)
    first_symbol = p if degree > 1 else 1
    candidates = (symbols(field).element(n) ** cofactor for n in count(first_symbol))
    primitive = (root for root in candidates if all(root ** (m // prime) != 1 for prime in primes))
    return protect(next(primitive))
