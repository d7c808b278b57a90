"""The roots of ``X^m - constant``, which are ``omega zeta^z`` for ``z`` below ``m``.

Here ``omega`` is one root and ``zeta`` has order ``m``. The Frobenius map permutes the indices ``z``, and each of its
orbits is the set of roots of an irreducible factor.

Long polynomials are evaluated at many roots by one step of J. W. Cooley and J. W. Tukey, *An algorithm for the machine
calculation of complex Fourier series*, Math. Comp. 19 (1965).
"""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, isqrt

import numpy as np
from sage.arith.misc import prime_divisors
from sage.rings.integer_ring import ZZ

from ..arrays.arithmetic import ArrayMap
from ..arrays.coordinates import Inclusion
from ..arrays.polynomials import Poly
from ..support.checks import LARGEST_DEGREE
from ..support.hints import Element
from .embeddings import Embedding, standard_embedding
from .orders import Component, component_at, easy_primes, logarithm
from .standard_fields import extension, splitting_degree, standard_field, standard_root

_PRODUCTS_AT_ONCE = 2**26
_GAIN_WORTH_A_TRANSFORM = 4  # as a ratio of numbers of products


def degree_of_roots(m: int, constant: Element) -> int:
    """Return the degree of the splitting field over that of the constant. The characteristic must not divide ``m``."""
    # At the other primes, the constant has an m-th root in its own field.
    twist = component_at(constant, prime_divisors(m))
    return splitting_degree(constant.parent(), m * twist.order)


def why_no_splitting(m: int, constant: Element) -> str | None:
    """Return what keeps the package from working with the roots, if anything does."""
    field = constant.parent()
    if m % field.characteristic() == 0:
        return f"the characteristic {field.characteristic()} divides m = {m}, so the modulus has repeated roots"
    degree = field.degree() * degree_of_roots(m, constant)
    if degree > LARGEST_DEGREE:
        return f"the roots of the modulus have degree {degree} over the prime field, past the limit of {LARGEST_DEGREE}"
    return None


def _twist(m: int, constant: Element, any_order: bool) -> Component:
    """Return the component of the constant whose ``m``-th root is to come from a logarithm."""
    primes = set(map(int, prime_divisors(m)))
    needed = component_at(constant, primes)
    if any_order or needed.element == constant:
        return needed
    field = constant.parent()
    easy = component_at(constant, primes | easy_primes(int(field.characteristic()), int(field.degree())))
    return easy if easy.element == constant else needed


class Splitting:
    """``conjugate[z]`` is the index of the ``q``-th power of root ``z``. An orbit's least index is its leader.

    The constant is the product of a *twist*, of order ``twist_order``, and an element whose order is prime to ``m``.
    The latter has an ``m``-th root among its own powers, which is one factor of ``omega``. The other factor and
    ``zeta`` are powers of the default root of unity of order ``m twist_order``.

    Users see the order of the roots in that of the constituents. There the twist is the whole constant, unless its
    logarithm is out of reach. With ``any_order``, which suits bounds and decoders, it is as small as can be.
    """

    def __init__(self, m: int, constant: Element, *, any_order: bool = False) -> None:
        field = constant.parent()
        p = int(field.characteristic())
        q = int(field.order())
        self.m = m
        self.period = degree_of_roots(m, constant)
        degree = int(field.degree()) * self.period
        self.embedding = standard_embedding(field, standard_field(p, degree))
        self.up = self.embedding.on_arrays()

        twist = _twist(m, constant, any_order)
        self.twist_order = twist.order
        beta = standard_root(p, degree, m * twist.order)
        untwisted = constant / twist.element
        omega = self.embedding(untwisted ** ZZ(pow(m, -1, twist.other_units)))
        zeta = beta
        shift = 0  # omega^(q - 1) = zeta^shift
        if twist.order > 1:
            root_of_twist = beta ** self._exponent_of_root(twist, beta)
            omega *= root_of_twist
            zeta = root_of_twist**twist.order
            shift = (q - 1) // twist.order % m
        self.omega = self.up.large.symbols.integer(omega)
        self.zeta = self.up.large.symbols.integer(zeta)
        self.conjugate = (q % m * np.arange(m) + shift) % m
        self.leader = least_in_orbit(self.conjugate, self.period)
        self.leaders, self.sizes = np.unique(self.leader, return_counts=True)

    def _exponent_of_root(self, twist: Component, beta: Element) -> int:
        """Return the least exponent that takes ``beta`` to an ``m``-th root of the twist of the same order."""
        sources, _ = self.up.sources(self.up.large.symbols.integers([beta**self.m]))
        (base,) = self.up.small.symbols.elements(sources)
        exponent = logarithm(twist.element, base, twist.order)
        while gcd(exponent, self.m * twist.order) > 1:
            exponent += twist.order
        return exponent

    def factors(self) -> list[Poly]:
        """Return the minimal polynomial of each leader."""
        found: dict[int, Poly] = {}
        for size in set(self.sizes.tolist()):
            leaders = self.leaders[self.sizes == size]
            polynomials = self.embedding.minimal_polynomials(self.roots(leaders), size)
            found.update(zip(leaders.tolist(), polynomials))
        return [found[z] for z in self.leaders.tolist()]

    def subfield(self, size: int) -> Inclusion:
        """Return the standard extension of a degree, within the splitting field as it holds the base field."""
        small = self.embedding.domain
        large = self.embedding.codomain
        middle = extension(small, size)
        # Two standard embeddings need not compose to the third, but a conjugate of the upper one does.
        lower = standard_embedding(small, middle)
        upper = standard_embedding(middle, large)
        p = self.up.small.p
        conjugates = (Embedding(middle, large, upper.image ** (p**k)) for k in range(small.degree()))
        compatible = next(each for each in conjugates if each(lower.image) == self.embedding.image)
        return compatible.on_arrays()

    def roots(self, indices: np.ndarray) -> np.ndarray:
        return self.up.large.multiply(self.omega, self.up.large.power(self.zeta, indices))

    def evaluation(self, indices: np.ndarray, terms: int, report: Callable[[int], None]) -> ArrayMap:
        """Prepare the map from at most ``terms`` coefficients to the values at some roots."""
        gf = self.up.large
        products = len(indices) * terms
        if products <= _PRODUCTS_AT_ONCE:
            return gf.evaluation(self.roots(indices), terms)
        a = max(d for d in range(1, isqrt(self.m) + 1) if self.m % d == 0)
        products_of_transform = self.m * (a + self.m // a)
        if products > _GAIN_WORTH_A_TRANSFORM * products_of_transform:
            return lambda coefficients: self._transform(coefficients, a, report)[indices]

        def part_by_part(coefficients: np.ndarray) -> np.ndarray:
            values = []
            for part in np.array_split(indices, products // _PRODUCTS_AT_ONCE + 1):
                values.append(gf.evaluation(self.roots(part), terms)(coefficients))
                report(len(part))
            return np.concatenate(values)

        return part_by_part

    def _transform(self, coefficients: np.ndarray, a: int, report: Callable[[int], None]) -> np.ndarray:
        """Return the values at all the roots, from transforms of the lengths ``a`` and ``b = m / a``."""
        gf = self.up.large
        b = self.m // a
        powers = gf.powers(self.zeta, self.m)
        # The values of f at the roots are those of f(omega X) at the powers of zeta.
        scaled = gf.multiply(coefficients, gf.powers(self.omega, len(coefficients)))
        table = Poly(gf, scaled).padded(self.m).reshape(b, a)
        inner = self._evaluate_rows(table.T, powers[::a], report)
        twiddles = powers[np.outer(np.arange(a), np.arange(b))]
        outer = self._evaluate_rows(gf.multiply(inner, twiddles).T, powers[::b], report)
        return outer.T.ravel()

    def _evaluate_rows(self, rows: np.ndarray, points: np.ndarray, report: Callable[[int], None]) -> np.ndarray:
        evaluate = self.up.large.evaluation(points, len(points))
        parts = min(rows.size * len(points) // _PRODUCTS_AT_ONCE + 1, len(rows))
        values = []
        for part in np.array_split(rows, parts):
            values.append(evaluate(part))
            report(0)
        return np.concatenate(values)


def least_in_orbit(permutation: np.ndarray, order: int, values: np.ndarray | None = None) -> np.ndarray:
    """Return the least element, or value, in the orbit of each, under a permutation of at most this order."""
    least = np.arange(len(permutation)) if values is None else values
    for _ in range((order - 1).bit_length()):  # each round doubles the stretch of the orbit that has been seen
        least = np.minimum(least, least[permutation])
        permutation = permutation[permutation]
    return least
