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
from .polynomials import Poly, digit_nanoseconds

_LARGEST_SEARCHED_FIELD = 2**12
_LOW_DEGREE = 64  # up to which the recursion pays over no field


class Bezout(NamedTuple):
    """The identity ``gcd = u a + v b``."""

    gcd: Poly
    u: Poly
    v: Poly


class _Steps(NamedTuple):
    """The invertible map from ``(a, b)`` to ``(u a + v b, w a + z b)``."""

    u: Poly
    v: Poly
    w: Poly
    z: Poly

    def applied_to(self, a: Poly, b: Poly) -> tuple[Poly, Poly]:
        return self.u * a + self.v * b, self.w * a + self.z * b

    def then(self, later: _Steps) -> _Steps:
        u, w = later.applied_to(self.u, self.w)
        v, z = later.applied_to(self.v, self.z)
        return _Steps(u, v, w, z)

    def then_swap(self) -> _Steps:
        return _Steps(self.w, self.z, self.u, self.v)


def xgcd(a: Poly, b: Poly) -> Bezout:
    """Return the monic gcd ``u a + v b``, and ``u`` and ``v``. The two polynomials must not both be zero."""
    gf = a.gf
    if gf.is_compiled:
        steps, gcd, other = _euclid(a, b, stop=0)
        if not gcd:
            gcd = other
            steps = steps.then_swap()
        u, v = steps.u, steps.v
    else:
        gcd, u, v = (Poly.from_sage(gf, f) for f in a.to_sage().xgcd(b.to_sage()))
    scale = gf.divide(1, gcd.coefficients[-1])
    return Bezout(gcd.scaled(scale), u.scaled(scale), v.scaled(scale))


def _euclid(a: Poly, b: Poly, stop: int) -> tuple[_Steps, Poly, Poly]:
    """Take Euclid's steps until a degree is about to fall below ``stop``. Return them and the last two remainders.

    Every step is invertible, so a guess from the leading terms can cost time but cannot be wrong.
    """
    gf = a.gf
    one = Poly(gf, [1])
    zero = Poly(gf, [])
    steps = _Steps(one, zero, zero, one)
    while min(a.degree, b.degree) >= stop:
        top = max(a.degree, b.degree)
        if top <= max(2 * digit_nanoseconds(gf) / gf.nanoseconds, _LOW_DEGREE):
            last_steps, a, b = _euclid_by_rows(a, b, stop)
            return steps.then(last_steps), a, b
        # To lower the degree by some amount, twice as many leading terms are enough.
        goal = max(stop, top - top // 3)
        dropped = 2 * goal - top
        guess, _, _ = _euclid(a.shifted(-dropped), b.shifted(-dropped), stop=goal - dropped)
        a, b = guess.applied_to(a, b)
        steps = steps.then(guess)
        if a.degree < b.degree:
            a, b = b, a
            steps = steps.then_swap()
        if b.degree >= stop:
            quotient, remainder = divmod(a, b)
            a, b = b, remainder
            steps = steps.then(_Steps(zero, one, one, -quotient))
    return steps, a, b


def _euclid_by_rows(a: Poly, b: Poly, stop: int) -> tuple[_Steps, Poly, Poly]:
    """Do the same in quadratic time, as the kernel's reduction of the rows ``(a, 1, 0)`` and ``(b, 0, 1)``."""
    gf = a.gf
    one = Poly(gf, [1])
    zero = Poly(gf, [])
    top = max(a.degree, b.degree)
    # The reduction ends when a pivot leaves the first column. For the whole gcd, only a zero may let it.
    shift = 2 * stop - top if stop else -2 * top - 2
    matrix = Poly.stack([a, one, zero, b, zero, one]).coefficients.reshape(2, 3, -1)
    first_row, second_row = gf.weak_popov(matrix, [0, shift, shift]).rows
    a, u, v = (Poly(gf, entry) for entry in first_row)
    b, w, z = (Poly(gf, entry) for entry in second_row)
    return _Steps(u, v, w, z), a, b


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
