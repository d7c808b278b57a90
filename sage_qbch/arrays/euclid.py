"""Greatest common divisors and roots of polynomials.

The first quotients in Euclid's algorithm depend only on the leading terms. So they are found recursively from those,
and applied to the whole polynomials as one matrix, which takes quasi-linear time.

Roots are separated by gcds with polynomials that vanish on about half of the field, as in D. G. Cantor and
H. Zassenhaus, *A new algorithm for factoring polynomials over finite fields*, Math. Comp. 36 (1981).
"""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

import numpy as np

from .arithmetic import Arithmetic
from .polynomials import Poly
from .products import long_product_nanoseconds

_LARGEST_SEARCHED_FIELD = 2**12
_LOW_DEGREE = 64  # up to which the recursion pays over no field
_PRODUCTS_IN_A_LEVEL = 32  # of a quarter of the degree. From 12 to 48, the time of a long gcd changes little


class Bezout(NamedTuple):
    """The identity ``gcd = u a + v b``."""

    gcd: Poly
    u: Poly
    v: Poly


class Reduction(NamedTuple):
    """The column of two ``remainders`` is the invertible 2 x 2 matrix ``steps`` times the column that was given."""

    steps: Poly
    remainders: Poly

    def in_order(self) -> Reduction:
        """Put the remainder of the lower degree last."""
        if self.remainders[0].degree >= self.remainders[1].degree:
            return self
        return Reduction(self.steps[::-1], self.remainders[::-1])


def xgcd(a: Poly, b: Poly) -> Bezout:
    """Return the monic gcd ``u a + v b``, and ``u`` and ``v``. The two polynomials must not both be zero."""
    gf = a.gf
    if gf.is_compiled:
        steps, remainders = euclid(a, b, stop=0)
        gcd, u, v = remainders[0, 0], steps[0, 0], steps[0, 1]
    else:
        gcd, u, v = (Poly.from_sage(gf, f) for f in a.to_sage().xgcd(b.to_sage()))
    scale = gf.divide(1, gcd.coefficients[-1])
    return Bezout(gcd.scaled(scale), u.scaled(scale), v.scaled(scale))


def euclid(a: Poly, b: Poly, stop: int) -> Reduction:
    """Take Euclid's steps until the second remainder is the first one of a degree below ``stop``."""
    return _half_gcd(Poly.stack([a, b])[:, None], stop)


def _half_gcd(column: Poly, stop: int) -> Reduction:
    gf = column.gf
    steps, column = Reduction(Poly(gf, gf.identity(2)[..., None]), column).in_order()
    while column[1].degree >= stop:
        top = column.degree
        if _is_short(gf, top):
            last_steps, column = _euclid_by_rows(column, stop)
            return Reduction(last_steps @ steps, column)
        # To lower the degree by some amount, twice as many leading terms are enough.
        fall = top - stop
        if 3 * fall > top:
            fall = top // 2 if 2 * fall > top + 1 else (fall + 1) // 2
        dropped = max(top - 2 * fall, 0)
        more_steps, leading = _half_gcd(column.shifted(-dropped), top - fall - dropped)
        column = leading.shifted(dropped) + more_steps @ column.truncated(dropped)
        more_steps, column = Reduction(more_steps, column).in_order()
        if column[1].degree >= stop:
            quotient, remainder = divmod(column[0, 0], column[1, 0])
            column = Poly.stack([column[1, 0], remainder])[:, None]
            more_steps = Poly.stack([more_steps[1], more_steps[0] - quotient * more_steps[1]])
        steps = more_steps @ steps
    return Reduction(steps, column)


def _is_short(gf: Arithmetic, degree: int) -> bool:
    """Tell whether one more level of the recursion would cost more than it saves."""
    if degree <= _LOW_DEGREE:
        return True
    return degree**2 * gf.nanoseconds <= _PRODUCTS_IN_A_LEVEL * long_product_nanoseconds(gf, degree // 4, degree // 4)


def _euclid_by_rows(column: Poly, stop: int) -> Reduction:
    """Do the same in quadratic time, as the kernel's reduction of the rows ``(a, 1, 0)`` and ``(b, 0, 1)``."""
    gf = column.gf
    top = column.degree
    # The reduction ends when a pivot leaves the first column. For the whole gcd, only a zero may let it.
    shift = 2 * stop - top if stop else -2 * top - 2
    matrix = gf.zeros(2, 3, top + 1)
    matrix[:, :1] = column.coefficients
    matrix[:, 1:, 0] = gf.identity(2)
    rows = gf.weak_popov(matrix, [0, shift, shift]).rows
    return Reduction(Poly(gf, rows[:, 1:]), Poly(gf, rows[:, :1])).in_order()


def roots(f: Poly) -> list[int]:
    """Return the distinct roots in its field of a non-zero polynomial, in order."""
    gf = f.gf
    if f.degree == 0:
        return []
    if f.degree < 2:
        constant, slope = f.coefficients
        return [int(gf.negative(gf.divide(constant, slope)))]
    if not gf.is_compiled:
        return sorted(map(gf.symbols.integer, f.to_sage().roots(multiplicities=False)))
    if gf.order <= _LARGEST_SEARCHED_FIELD:
        values = f.at(np.arange(gf.order))
        return np.flatnonzero(values == 0).tolist()
    x = Poly(gf, [0, 1])
    linear_factors = xgcd(f, x.power(gf.order, modulus=f) - x).gcd
    if linear_factors.degree < 2:
        return roots(linear_factors)
    part = _proper_factor(linear_factors)
    return sorted(roots(part) + roots(linear_factors // part))


def _proper_factor(f: Poly) -> Poly:
    """Split a product of at least two distinct linear factors."""
    factors = (xgcd(f, _vanishing_on_half(f.gf, attempt, f)).gcd for attempt in count())
    return next(factor for factor in factors if 0 < factor.degree < f.degree)


def _vanishing_on_half(gf: Arithmetic, attempt: int, modulus: Poly) -> Poly:
    """Return a polynomial that vanishes where ``X + attempt`` is a square, or where a multiple of ``X`` has trace 0."""
    if gf.p != 2:
        return Poly(gf, [attempt, 1]).power(gf.order // 2, modulus) - Poly(gf, [1])
    conjugate = Poly(gf, [0, 2**attempt])
    trace = conjugate
    for _ in range(gf.degree - 1):
        conjugate = conjugate * conjugate % modulus
        trace += conjugate
    return trace
