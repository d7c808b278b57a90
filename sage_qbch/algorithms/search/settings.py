"""The ways to reach a length and a dimension from a quasi-twisted code."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from sage.arith.misc import divisors

from ...arrays.arithmetic import Arithmetic
from ...support.checks import LARGEST_DEGREE, LARGEST_MATRIX
from . import costs
from .columns import NO_TAIL, Tail, tails
from .factors import multiplicity_of_roots
from .shapes import Shape

_MOST_SHORTENED = 3
_MOST_PUNCTURED = 4
_MOST_ADDED = 3


class Setting(NamedTuple):
    """A quasi-twisted code of dimension ``k`` gets a tail and added columns. Then it is shortened and punctured."""

    m: int
    constant: int
    ell: int
    k: int
    tail: Tail = NO_TAIL
    added: int = 0
    shortened: int = 0
    punctured: int = 0

    @property
    def full_length(self) -> int:
        """The length before anything is taken away."""
        return self.m * self.ell + self.tail.length + self.added

    @property
    def length(self) -> int:
        return self.full_length - self.shortened - self.punctured

    @property
    def dimension(self) -> int:
        return self.k - self.shortened

    @property
    def is_plain(self) -> bool:
        """Whether the result is the quasi-twisted code itself."""
        return self.full_length == self.length == self.m * self.ell

    @property
    def redundancy(self) -> int:
        """That of the quasi-twisted code."""
        return self.m * self.ell - self.k

    def is_by_checks(self, q: int) -> bool:
        """Tell whether the search chooses parity checks: the words are too many to list, and the syndromes are not."""
        if self.tail.length or self.added or not 1 < self.redundancy < self.k:
            return False
        has_few_syndromes = q ** min(self.redundancy, 64) <= costs.MOST_SYNDROMES
        return has_few_syndromes and q**self.k > (q - 1) * self.m * costs.most_orbits(q, self.m, self.ell)

    def is_searchable(self, q: int) -> bool:
        return self.is_by_checks(q) or 8 * self.k**2 * self.m * self.ell <= LARGEST_MATRIX


class Plan(NamedTuple):
    setting: Setting
    shape: Shape


def settings_near(gf: Arithmetic, n: int, k: int) -> Iterator[Setting]:
    """Yield the settings that give an ``[n, k]`` code."""
    for shortened in range(_MOST_SHORTENED + 1):
        for punctured in range(_MOST_PUNCTURED + 1 - shortened):
            is_cut = shortened + punctured > 0
            for setting in settings_at(gf, n + shortened + punctured, k + shortened):
                # To append columns and then puncture is no better than to append fewer.
                is_undone = punctured > 0 and not setting.is_plain
                if not is_undone and not (is_cut and setting.m == 1):
                    yield setting._replace(shortened=shortened, punctured=punctured)


def settings_at(gf: Arithmetic, n: int, k: int) -> Iterator[Setting]:
    """Yield the settings that give an ``[n, k]`` code without shortening or puncturing."""
    if Setting(1, 1, n, k).is_searchable(gf.order):
        yield Setting(1, 1, n, k)
    for tail in tails(gf):
        most_added = _MOST_ADDED if tail.dimension <= 1 else 0
        for added in range(most_added + 1):
            circulants = n - tail.length - added
            if (
                circulants < k
                or tail.dimension > k
                or not Setting(1, 1, circulants, k, tail, added).is_searchable(gf.order)
            ):
                continue
            for m in _divisors(circulants)[1:]:
                for constant, twist in constants_of(gf, gcd(m, gf.order - 1)):
                    reached = _dimensions(gf.order, gf.p, m, twist, min(circulants // m, k), k)
                    if {k, tail.dimension, k - tail.dimension} <= reached:
                        yield Setting(m, constant, circulants // m, k, tail, added)


@lru_cache(maxsize=4096)
def _divisors(number: int) -> list[int]:
    return [int(divisor) for divisor in divisors(number)]


@lru_cache(maxsize=256)
def constants_of(gf: Arithmetic, classes: int) -> list[tuple[int, int]]:
    """Return one constant, with its order, for each kind of twist, where the ``m``-th powers have this index.

    A constant may be multiplied by an ``m``-th power, or raised to a power prime to its order, and give the same codes.
    """
    constants = [(1, 1)]
    if gf.is_tabulated:  # in a larger field, to find a generator may take long, and a twist gains little
        generator = gf.symbols.field.multiplicative_generator()
        for exponent in _divisors(classes)[:-1]:
            constants.append((gf.symbols.integer(generator**exponent), (gf.order - 1) // exponent))
    return constants


@lru_cache(maxsize=2048)
def _orbits(q: int, root_count: int, twist: int) -> list[tuple[int, int]]:
    """Return for each factor the number of its roots, and the least power of them that lies in the base field."""
    order = root_count * twist
    left = {(1 + twist * z) % order for z in range(root_count)}
    orbits = []
    while left:
        first = exponent = left.pop()
        size = 1
        while exponent * q % order != first:
            exponent = exponent * q % order
            left.remove(exponent)
            size += 1
        orbits.append((size, order // gcd(order, first * (q - 1))))
    return orbits


@lru_cache(maxsize=2**14)
def _dimensions(q: int, p: int, m: int, twist: int, generators: int, most: int) -> frozenset[int]:
    """Return the dimensions up to ``most`` that a code can have. It has none if all its columns must be repeated."""
    multiplicity = multiplicity_of_roots(p, m)
    root_count = m // multiplicity
    orbits = _orbits(q, root_count, twist)
    field_degree = next(degree for degree in range(1, q.bit_length() + 1) if p**degree == q)
    if field_degree * lcm(*(size for size, _ in orbits)) > LARGEST_DEGREE:
        return frozenset()
    small = [(size, period) for size, period in orbits if size <= most]
    period = lcm(*(period for _, period in small))
    if period * (q - 1) < root_count or multiplicity >= p * most:
        return frozenset()
    reached = {0}
    for size, _ in small:
        multiples = range(0, min(size * generators * multiplicity, most) + 1, size)
        reached = {k + multiple for k in reached for multiple in multiples if k + multiple <= most}
    return frozenset(reached)
