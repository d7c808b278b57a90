"""Lists a code, with one word from each orbit of the scalars and the cyclic shift.

Take a maximal subcode that the shift preserves. The quotient by it is a field, on which the shift and the scalars act
as multiplications, so all its non-zero orbits have one size. One coset from each orbit then stands for every word
outside the subcode. These cosets are a *layer*, and the subcode is listed in the same way.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from sage.arith.misc import divisors

from ...algebra.roots import minimal_polynomial
from ...algebra.splitting import least_in_orbit
from ...algebra.standard_fields import irreducible_factors
from ...arrays.arithmetic import Arithmetic
from ...kernel.field import from_digits
from ...kernel.planes import Planes
from ...support.hints import Polynomial
from ..costs import orbits_pay
from ..encoding.systematic import shifted
from .lists import Lists, Unit, as_array, combinations, line_count, one_of_each_line
from .problem import Problem

MOST_WORDS = 2**62
_LARGEST_QUOTIENT = 2**20
_LARGEST_SCALAR_QUOTIENT = 2**10  # in a layer that uses only the scalars


class _Layer(NamedTuple):
    """Some cosets of a subcode. Each of their words stands for ``orbit`` words of its weight."""

    subcode: np.ndarray
    complement: np.ndarray
    leaders: np.ndarray  # the numbers of the cosets, as combinations of the complement
    orbit: int


class _Split(NamedTuple):
    """Names two lists. The right one is the span of the first ``rows`` of the subcode of a layer."""

    layer: int
    rows: int


class _Quotient(NamedTuple):
    subcode: np.ndarray
    complement: np.ndarray
    shift: np.ndarray  # its matrix on the quotient, in the basis of the complement


class Enumeration(Lists):
    """The non-zero words of a code, up to its symmetries."""

    def __init__(self, gf: Arithmetic, block_size: int, positions: int, layers: list[_Layer]) -> None:
        self.gf = gf
        self.block_size = block_size
        self.planes = Planes(gf.p, gf.degree, block_size, np.arange(positions))
        self.check_limbs = self.planes.limbs
        self._positions = positions
        self._layers = layers
        self._cached_span = lru_cache(maxsize=8)(self._span)
        self.size = sum(map(self._size_of, layers))

    @staticmethod
    def of(problem: Problem) -> Enumeration:
        layers = list(_layers(problem)) if problem.dimension else []
        return Enumeration(problem.gf, problem.block_size, problem.positions, layers)

    def __reduce__(self) -> tuple:
        return Enumeration, (self.gf, self.block_size, self._positions, self._layers)

    def _size_of(self, layer: _Layer) -> int:
        return len(layer.leaders) * self.gf.order ** len(layer.subcode)

    def units(self) -> Iterator[Unit]:
        q = self.gf.order
        for number, layer in enumerate(self._layers):
            size = self._size_of(layer)
            balanced = min(8 * math.isqrt(size), self.longest)
            rows = min(max(_largest_dimension(q, balanced), 1), len(layer.subcode))
            yield from self.cut(_Split(number, rows), size // q**rows, q**rows)

    def multiplicity(self, unit: Unit) -> int:
        """Return how many words of the code each word of a unit stands for."""
        return self._layers[unit.name.layer].orbit

    def left(self, name: _Split, numbers: range) -> np.ndarray:
        layer = self._layers[name.layer]
        indices = as_array(numbers)
        cosets = (indices % len(layer.leaders)).astype(np.intp)
        leaders = combinations(self.gf, layer.complement, layer.leaders[cosets])
        within = combinations(self.gf, layer.subcode[name.rows :], indices // len(layer.leaders))
        return self.planes.pack(self.gf.add(leaders, within))

    def right(self, name: _Split, numbers: range) -> np.ndarray:
        return self._cached_span(name, numbers)

    def _span(self, name: _Split, numbers: range) -> np.ndarray:
        basis = self._layers[name.layer].subcode[: name.rows]
        if len(basis) < 2:  # only then may the span be too long for one unit
            return self.planes.pack(combinations(self.gf, basis, as_array(numbers)))
        half = len(basis) // 2
        return self.planes.sums(self._whole_span(basis[:half]), self._whole_span(basis[half:]))

    def _whole_span(self, basis: np.ndarray) -> np.ndarray:
        return self.planes.pack(combinations(self.gf, basis, np.arange(self.gf.order ** len(basis))))


def _largest_dimension(q: int, words: int) -> int:
    """Return the dimension of the largest space with at most so many words."""
    dimension = 0
    while q ** (dimension + 1) <= words:
        dimension += 1
    return dimension


def _layers(problem: Problem) -> Iterator[_Layer]:
    """Go down a chain of subcodes, and cover the words that each step leaves out."""
    q = problem.gf.order
    basis = problem.generator()
    while problem.shifts > 1 and len(basis) and orbits_pay(q ** len(basis) // (q - 1)):
        quotient = _simple_quotient(basis, problem)
        if quotient is None:
            break
        leaders = _orbit_leaders(quotient.shift, problem)
        orbit = (q ** len(quotient.complement) - 1) // len(leaders)
        yield _Layer(quotient.subcode, quotient.complement, leaders, orbit)
        basis = quotient.subcode
    yield from _layers_of_lines(q, basis)


def _layers_of_lines(q: int, basis: np.ndarray) -> Iterator[_Layer]:
    """Cover the words whose last non-zero coefficient is 1, for a few places of it at a time."""
    places = max(_largest_dimension(q, _LARGEST_SCALAR_QUOTIENT), 1)
    for stop in range(len(basis), 0, -places):
        start = max(stop - places, 0)
        leaders = one_of_each_line(q, np.arange(line_count(q, stop - start)))
        yield _Layer(basis[:start], basis[start:stop], leaders, orbit=q - 1)


def _simple_quotient(rows: np.ndarray, problem: Problem) -> _Quotient | None:
    """Return the quotient of the span of some rows by a maximal invariant subcode, if there is a small one."""
    gf = problem.gf
    basis, pivots = gf.echelon(rows)
    moved = shifted(gf, basis, problem.length // problem.shifts, problem.constant)
    action = moved[:, pivots]
    f = _factor_with_longest_orbits(minimal_polynomial(gf.symbols.matrix(action)), problem)
    if f is None:
        return None

    # A functional that f(T) kills, and its images under the action T, vanish together on an invariant subcode.
    identity = gf.identity(len(action))
    f_of_T = np.zeros_like(action)
    for coefficient in gf.symbols.integers(f.list())[::-1]:
        f_of_T = gf.add(gf.matmul(f_of_T, action), gf.multiply(identity, coefficient))
    images = gf.right_kernel(f_of_T)[:1]
    while len(images) < f.degree():
        images = np.vstack([images, gf.matmul(images[-1:], action.T)])
    functionals, chosen = gf.echelon(images)
    return _Quotient(
        subcode=gf.matmul(gf.right_kernel(functionals), basis),
        complement=basis[chosen],
        shift=gf.matmul(action[chosen], functionals.T),
    )


def _factor_with_longest_orbits(polynomial: Polynomial, problem: Problem) -> Polynomial | None:
    """Of the factors whose fields are small, return that in which it takes most shifts to give a scalar."""
    gf = problem.gf
    X = polynomial.parent().gen()

    def merit(f: Polynomial) -> tuple[int, list[int]]:
        shifts = next(d for d in divisors(problem.shifts) if (X**d % f).degree() <= 0)
        # Ties are broken alike on every host, since checkpoints depend on the choice.
        return shifts, gf.symbols.integers(f.list()).tolist()

    small = [f for f in irreducible_factors(polynomial) if gf.order ** f.degree() <= _LARGEST_QUOTIENT]
    return max(small, key=merit, default=None)


def _orbit_leaders(shift: np.ndarray, problem: Problem) -> np.ndarray:
    """Return the least number in each non-zero orbit of the shift and the scalars."""
    gf = problem.gf
    primitive = gf.symbols.integer(gf.symbols.field.multiplicative_generator())
    scalar = gf.multiply(gf.identity(len(shift)), primitive)
    numbers = np.arange(gf.order ** len(shift))
    least = numbers
    for action, order in ((shift, problem.shifts), (scalar, gf.order - 1)):
        image = from_digits(combinations(gf, action, numbers), gf.order, np.int64)
        least = least_in_orbit(image, order, least)
    return np.flatnonzero(least == numbers)[1:]
