"""Constacyclic codes by their zeros: BCH codes and their chains, grids of Hartmann and Tzeng, and quadratic residues.

The roots of ``X^m - constant`` are numbered so that consecutive ones form a geometric progression, as in ``Splitting``.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import product

import numpy as np
from sage.arith.misc import is_prime

from ...algebra.splitting import Splitting, least_in_orbit
from ...algorithms.search.settings import constants_of
from ...arrays.arithmetic import Arithmetic, arithmetic
from ...arrays.polynomials import Poly, product_of
from ...codes.base.code import BlockCode
from ...codes.quasi_bch.code import QuasiBCHCode
from ...codes.quasi_cyclic.code import QuasiCyclicCode
from ...codes.quasi_twisted.code import QuasiTwistedCode
from .chart import Built, Chart, named, proved, with_tails

_SPARE_BITS = 6  # by which a splitting field may pass the square of the length; larger ones gave no best code
_LONGEST_FOR_ALL_OFFSETS = 600
_LARGEST_TAIL = 16, 16  # dimension and distance
_LOOK_AHEAD = 6
_LONGEST_FOR_GRIDS = 130
_WIDEST_GRID = 6
_LONGEST_RESIDUE_CODE = 200  # past which the square-root bound is below that of other codes


class Roots:
    """The cyclotomic cosets of one modulus. The constant has the order ``twist``."""

    def __init__(self, gf: Arithmetic, m: int, constant: int, twist: int, degree: int) -> None:
        self.gf = gf
        self.m = m
        self.constant = constant
        shift = (gf.order - 1) // twist % m if twist > 1 else 0
        conjugate = (gf.order % m * np.arange(m) + shift) % m
        _, self.coset, self.sizes = np.unique(
            least_in_orbit(conjugate, degree), return_inverse=True, return_counts=True
        )

    @cached_property
    def redundancies(self) -> np.ndarray:
        """Entry ``(b, i)`` is that of the BCH code with ``i`` zeros from ``b`` on. A long code has only some ``b``."""
        m = self.m
        by_coset = np.argsort(self.coset, kind="stable")
        before = np.roll(by_coset, 1)
        before[np.cumsum(self.sizes) - self.sizes] = by_coset[np.cumsum(self.sizes) - 1]
        gaps = np.empty(m, dtype=np.int32)  # from each root back to the last of its coset
        gaps[by_coset] = (by_coset - before - 1) % m + 1
        steps = np.arange(m)
        zeros = (steps[: m if m <= _LONGEST_FOR_ALL_OFFSETS else 2, None] + steps) % m
        new_checks = np.where(gaps[zeros] > steps, self.sizes[self.coset[zeros]], 0)
        return np.pad(np.cumsum(new_checks, axis=1), [(0, 0), (1, 0)])

    def code(self, zeros: np.ndarray) -> BlockCode:
        constant = self.gf.symbols.element(self.constant)
        factors = Splitting(self.m, constant).factors()
        generator = product_of(
            [Poly(self.gf, [1]), *(factors[coset] for coset in np.unique(self.coset[zeros % self.m]))]
        )
        if self.constant == 1:
            return QuasiCyclicCode(self.m, [[generator]])
        return QuasiTwistedCode(self.m, constant, [[generator]])

    def bch(self, first: int, count: int) -> Built:
        if self.constant == 1:
            return named(QuasiBCHCode(self.gf.symbols.field, self.m, 1, count + 1, offset=first % self.m), "BCH")
        code = self.code(first + np.arange(count))
        code.spectral_bound()
        return named(code, "constacyclic BCH")


def _degree(q: int, order: int, most: int) -> int | None:
    return next((degree for degree in range(1, most + 1) if pow(q, degree, order) == 1 % order), None)


def good_moduli(chart: Chart) -> Iterator[Roots]:
    """Yield the moduli whose splitting fields are small. Past the chart they must be nearly as small as can be."""
    gf = arithmetic(chart.field)
    q = chart.q
    for m in range(2, 2 * chart.longest):
        if m % gf.p:
            bits = 2 * math.log2(m) + _SPARE_BITS if m <= chart.longest else math.log2(m * q) + 1
            for constant, twist in constants_of(gf, math.gcd(m, q - 1)):
                if degree := _degree(q, m * twist, max(int(bits / math.log2(q)), 2)):
                    yield Roots(gf, m, constant, twist, degree)


def offer_bch_codes(chart: Chart, roots: Roots) -> None:
    counts = np.arange(roots.m)
    firsts = roots.redundancies[:, :-1].argmin(axis=0)
    chart.offer(roots.m, roots.m - roots.redundancies[firsts, counts], counts + 1, roots.bch, firsts, counts)


def offer_chains(chart: Chart, parts: Chart, roots: Roots) -> None:
    """Offer Construction X on each good BCH code and a subcode, and XX on subcodes with more zeros on either side."""
    m = roots.m
    table = roots.redundancies
    if len(table) < m:
        return
    lengths = parts.shortest(*_LARGEST_TAIL)
    most_dimension, most_distance = _LARGEST_TAIL
    first, count = _good_runs(roots)

    def redundancy(left: np.ndarray | int, right: np.ndarray | int) -> np.ndarray:
        return table[(first - left) % m, np.minimum(count + left + right, m)]

    # Each run ends just before a new coset, so the next run that is as long as can be is found by trying each length.
    lefts = _run_ends(np.array([redundancy(extra, 0) for extra in range(most_distance + 2)]))
    rights = _run_ends(np.array([redundancy(0, extra) for extra in range(most_distance + 2)]))
    own = redundancy(0, 0)
    dimensions = np.arange(1, most_dimension + 1)[:, None, None]
    for left, right in [*product(lefts, [0 * own]), *product([0 * own], rights), (lefts[0], rights[0])]:
        of_subcode = redundancy(left, right)
        gains = np.arange(1, min((left + right).max(initial=0), most_distance) + 1)[:, None]
        is_possible = (dimensions <= of_subcode - own) & (gains <= left + right) & (of_subcode < m)
        j, gain, run = np.nonzero(is_possible)
        tail = lengths[j + 1, gain + 1], j + 1
        make = partial(_construction_x, parts, roots)
        sizes = m + tail[0], m - of_subcode[run] + j + 1, count[run] + gain + 2
        chart.offer(*sizes, make, first[run], count[run], left[run], right[run], *tail)

    for left, right in product(lefts, rights):
        steps = redundancy(left, 0) - own, redundancy(0, right) - own
        least = redundancy(left, right)
        is_possible = (
            (least == own + sum(steps)) & (least < m) & (np.maximum(*steps) <= most_dimension) & (left * right > 0)
        )
        run = np.flatnonzero(is_possible)
        # A tail may also encode fewer cosets or add less weight.
        less = np.indices((3, 3, 2, 2)).reshape(4, -1, 1)
        j1, j2, a1, a2 = np.maximum(np.array([*steps, left, right])[:, None, run] - less, 1)
        sizes = m + lengths[j1, a1] + lengths[j2, a2], m - least[run] + j1 + j2, count[run] + 1 + a1 + a2
        make = partial(_construction_xx, parts, roots)
        chart.offer(
            *sizes, make, first[run], count[run], left[run], right[run], lengths[j1, a1], j1, lengths[j2, a2], j2
        )


def _good_runs(roots: Roots) -> tuple[np.ndarray, np.ndarray]:
    """Return the runs of zeros that are within a coset of the best, and that no further zero joins for nothing."""
    table = roots.redundancies
    own = table[:, :-1]
    is_full = (table[:, 1:] > own) & (np.roll(table, 1, axis=0)[:, 1:] > own)
    first, count = np.nonzero(is_full & (own <= own.min(axis=0) + roots.sizes.max() // 2))
    # Runs that are mirror images or conjugates differ in nothing that counts here.
    left = [table[(first - extra) % roots.m, np.minimum(count + extra, roots.m)] for extra in range(_LOOK_AHEAD)]
    right = [table[first, np.minimum(count + extra, roots.m)] for extra in range(_LOOK_AHEAD)]
    hashes = [37 ** np.arange(_LOOK_AHEAD) @ np.array(side) for side in (left, right)]
    _, distinct = np.unique((np.minimum(*hashes) * 31 + np.maximum(*hashes)) * roots.m + count, return_index=True)
    return first[distinct], count[distinct]


def _run_ends(redundancies: np.ndarray) -> list[np.ndarray]:
    """Given those with 0, 1, ... more zeros, return the most zeros that one new coset brings, and that two do, or 0."""
    new_cosets = np.cumsum(np.diff(redundancies, axis=0) > 0, axis=0)[:-1]
    return [(new_cosets <= most).sum(axis=0) for most in (1, 2)]


def _construction_x(parts: Chart, roots: Roots, first: int, count: int, left: int, right: int, n: int, k: int) -> Built:
    code = roots.bch(first, count)
    subcode = roots.bch(first - left, count + left + right)
    tail = parts.build(n, k)
    step = f"Construction X with a {subcode.sizes} subcode and a {tail.sizes} code"
    return code.then(with_tails([code.code, subcode.code], [tail.code]), step)


def _construction_xx(parts: Chart, roots: Roots, first: int, count: int, left: int, right: int, *sizes: int) -> Built:
    lattice = [roots.bch(first - a, count + a + b) for b in (0, right) for a in (0, left)]
    tails = parts.build(*sizes[:2]), parts.build(*sizes[2:])
    subcodes = f"subcodes {lattice[1].sizes} and {lattice[2].sizes}"
    step = f"Construction XX with the {subcodes}, and the codes {tails[0].sizes} and {tails[1].sizes}"
    return lattice[0].then(with_tails([each.code for each in lattice], [each.code for each in tails]), step)


def offer_grids(chart: Chart, roots: Roots) -> None:
    """Offer the codes with the zeros ``f + i + j w``, for ``i < a`` and ``j < 2``. They prove ``a + 2``."""
    m = roots.m
    if m > _LONGEST_FOR_GRIDS:
        return
    steps = np.array([w for w in range(2, m // 2 + 1) if math.gcd(w, m) == 1], dtype=np.intp)
    firsts, steps = (array.ravel() for array in np.meshgrid(np.arange(m), steps))
    grids = np.arange(len(firsts))
    is_zero = np.zeros((len(grids), len(roots.sizes)), dtype=bool)
    redundancies = np.zeros(len(grids), dtype=np.int64)

    def make(first: int, step: int, width: int) -> Built:
        code = roots.code(np.add.outer([first, first + step], np.arange(width)))
        code.hartmann_tzeng_bound()
        return named(code, "cyclic" if roots.constant == 1 else "constacyclic")

    for width in range(1, _WIDEST_GRID + 1 if len(grids) else 0):
        for zeros in firsts + width - 1, firsts + steps + width - 1:
            cosets = roots.coset[zeros % m]
            redundancies += np.where(is_zero[grids, cosets], 0, roots.sizes[cosets])
            is_zero[grids, cosets] = True
        best = redundancies.argmin()
        if width > 1:
            chart.offer(m, m - redundancies[best], width + 2, make, firsts[best], steps[best], width)


def offer_residue_codes(chart: Chart) -> None:
    """Offer the extended quadratic-residue codes. The words of least weight of such a code do not sum to zero."""
    gf = arithmetic(chart.field)
    for p in filter(is_prime, range(5, min(chart.longest, _LONGEST_RESIDUE_CODE))):
        if pow(chart.q, p // 2, p) == 1:
            chart.offer(p + 1, p // 2 + 1, _square_root_bound(chart.q, p) + 1, partial(_residue_code, gf), p)


def _square_root_bound(q: int, p: int) -> int:
    """See MacWilliams and Sloane, chapter 16. The divisor is that of the extended code, which may be self-dual."""
    divisor = {2: 4 if p % 4 == 3 else 2, 3: 3 if p % 4 == 3 else 1, 4: 2 if p % 8 == 5 else 1}.get(q, 1)
    return next(d for d in range(1, p + 1) if d * d - (d - 1) * (p % 4 == 3) >= p and (d + 1) % divisor == 0)


def _residue_code(gf: Arithmetic, p: int) -> Built:
    roots = Roots(gf, p, constant=1, twist=1, degree=p // 2)
    squares = np.arange(p) ** 2
    bound = _square_root_bound(gf.order, p)
    code = named(proved(roots.code(squares[1:]), bound), "quadratic-residue")
    return code.then(proved(code.code.extended_code(), bound + 1), "extended")
