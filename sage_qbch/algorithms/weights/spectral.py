"""The spectral lower bound on the block distance of a quasi-cyclic or quasi-twisted code.

The values of the codewords at a root of the modulus span a subspace. If a vector is orthogonal to these spaces at
``d - 1`` roots in geometric progression, its products with the blocks of a word form a word of a Reed-Solomon code of
distance ``d``. So they vanish if the word has fewer than ``d`` blocks, which confines its blocks to a smaller space.
When repeating this confines them to zero, the block distance is at least ``d``. What a step learns only helps the
later ones, so each takes the longest progression that there is.

The first step is the bound of P. Semenov and P. Trifonov, *Spectral method for quasi-cyclic code analysis*, 2012.

Hartmann and Tzeng's bound takes a grid of ``a`` by ``b`` roots in the place of a progression, with both strides prime
to ``m``. That gives the distance ``a + b``, so it counts as a progression of length ``a + b - 1``. For quasi-cyclic
codes see A. Zeh and S. Ling, *Decoding of quasi-cyclic codes up to a new lower bound on the minimum distance*, ISIT
2014.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...algebra.constituents import values_at
from ...algebra.modules import Generators, check_degrees
from ...algebra.splitting import Splitting, least_in_orbit
from ...arrays.arithmetic import Arithmetic, any_nonzero

_ENTRIES_AT_ONCE = 2**21
_EVERYTHING = -1  # stands for the space of a root at which every block that is still possible is a value


class Step(NamedTuple):
    """Where the earlier vectors vanish on a codeword, ``vectors`` do so at the roots ``start + i stride + j shift``.

    Here ``i < run``, and ``j`` goes up to what the bound needs beyond ``run + 1``.
    """

    start: int
    stride: int
    run: int
    shift: int
    vectors: np.ndarray
    known: np.ndarray  # the echelon basis of the span of all vectors so far and their conjugates


class _Spaces(NamedTuple):
    """The distinct spaces of values at the roots, among the blocks that are still possible."""

    bases: np.ndarray  # each padded with zero rows to one height
    at_root: np.ndarray  # the number of each root's space, or _EVERYTHING


class _Progression(NamedTuple):
    """The roots ``start + i stride`` for ``i < length``, and a basis of the sum of their spaces."""

    length: int
    start: int
    stride: int
    span: np.ndarray
    run: int = 0  # for a grid, whose ``length`` is ``run + b - 1``: its roots along the stride
    shift: int = 0  # and its second stride


def singleton_bound(degrees: list[int], m: int) -> int:
    """Return an upper bound on the block distance, from the degrees of the diagonal of the reduced generators."""
    return min(m, sum(degrees) // len(degrees) + 1)


def spectral_proof(
    generators: Generators, splitting: Splitting, report: Callable[[int], None], with_grids: bool = False
) -> tuple[int, list[Step]]:
    """Return the bound, and the steps that prove it if it is above 1. ``report`` is told of the work, and may raise."""
    gf = splitting.up.large
    ell = len(generators)
    leaders = _zeros_of_the_diagonal(generators, splitting, report)
    values = values_at(generators, splitting, leaders, report)
    strides = _inequivalent_strides(splitting)

    length = singleton_bound(check_degrees(generators), splitting.m) - 1  # of the shortest progression so far
    known = gf.zeros(0, ell)
    steps = []
    while length and len(known) < ell:
        spaces = _spaces(values, leaders, known, splitting)
        room = ell - len(known)
        best = _longest(gf, spaces, strides, room, enough=length, report=report)
        if with_grids and best.length < length:
            best = _largest_grid(gf, spaces, strides, room, length, best, report)
        length = best.length
        vectors = gf.right_kernel(best.span)
        # The blocks lie over the base field, so conjugate vectors are orthogonal to them too.
        known = _with_conjugates(gf, vectors, splitting.up.small.order)
        steps.append(Step(best.start, best.stride, best.run or length, best.shift, vectors, known))
    if not length:
        return 1, []
    return length + 1, steps


def _zeros_of_the_diagonal(generators: Generators, splitting: Splitting, report: Callable[[int], None]) -> np.ndarray:
    """Return a root from each class of conjugates at which the values do not span everything."""
    diagonal = [row[i] for i, row in enumerate(generators)]
    distinct = {tuple(f.coefficients.tolist()): f for f in diagonal if f.degree}
    is_zero = np.zeros(len(splitting.leaders), dtype=bool)
    for f in distinct.values():
        report(0)
        if f.degree == splitting.m:  # it is the modulus
            is_zero[:] = True
        else:
            is_zero |= values_at([[f]], splitting, splitting.leaders, report)[:, 0, 0] == 0
    return splitting.leaders[is_zero]


def _inequivalent_strides(splitting: Splitting) -> np.ndarray:
    """Return the units modulo ``m``, up to conjugation and reversal, which take progressions to progressions."""
    m = splitting.m
    q = splitting.up.small.order % m
    strides = np.arange(m)
    least_conjugate = least_in_orbit(q * strides % m, splitting.period)
    least_equivalent = np.minimum(least_conjugate, least_conjugate[-strides])
    return np.flatnonzero((least_equivalent == strides) & (np.gcd(strides, m) == 1))


def _with_conjugates(gf: Arithmetic, vectors: np.ndarray, q: int) -> np.ndarray:
    """Return the echelon basis of the span of some independent vectors and all their conjugates."""
    while True:
        larger, _ = gf.echelon(np.vstack([vectors, gf.power(vectors, q)]))
        if len(larger) <= len(vectors):
            return larger
        vectors = larger


def _spaces(values: np.ndarray, leaders: np.ndarray, known: np.ndarray, splitting: Splitting) -> _Spaces:
    """Find at each root the values that are orthogonal to ``known``, from the values at the ``leaders``."""
    gf = splitting.up.large
    rank = len(known)
    room = values.shape[1] - rank
    # With its products put in front of each value, the rows that have no pivot there span the orthogonal part.
    forms, pivots = gf.echelons(np.concatenate([gf.matmul(values, known.T), values], axis=2))
    is_orthogonal = pivots >= rank
    bases, _ = gf.echelons(np.where(is_orthogonal[..., None], forms[:, :, rank:], gf.array(0)))
    is_proper = is_orthogonal.sum(axis=1) < room
    height = max(room - 1, 1)
    bases = bases[is_proper, :height]
    roots = leaders[is_proper]

    distinct: list[np.ndarray] = []
    numbers: dict[object, int] = {}
    at_root = np.full(splitting.m, _EVERYTHING, dtype=np.int32)
    while len(roots):
        for root, basis in zip(roots.tolist(), bases):
            key = tuple(basis.flat) if gf.dtype == object else basis.tobytes()
            if key not in numbers:
                numbers[key] = len(distinct)
                distinct.append(basis)
            at_root[root] = numbers[key]
        # The conjugate of a root has the conjugate space.
        conjugates = splitting.conjugate[roots]
        is_new = at_root[conjugates] == _EVERYTHING
        roots = conjugates[is_new]
        bases = gf.power(bases[is_new], splitting.up.small.order)
    return _Spaces(np.array(distinct, dtype=gf.dtype).reshape(-1, *bases.shape[1:]), at_root)


def _longest(
    gf: Arithmetic,
    spaces: _Spaces,
    strides: np.ndarray,
    room: int,
    enough: int,
    report: Callable[[int], None],
    longer_than: int = 0,
) -> _Progression:
    """Return a longest progression, up to the length ``enough``, whose spaces span fewer than ``room`` dimensions.

    If none is ``longer_than`` some length, the result has that length and means nothing else.
    """
    at_root = spaces.at_root
    m = len(at_root)
    _, height, ell = spaces.bases.shape
    best = _Progression(length=longer_than, start=0, stride=0, span=gf.zeros(0, ell))
    roots = np.flatnonzero(at_root != _EVERYTHING)
    if not len(roots):
        return best

    for batch in _growing_batches(strides, largest=max(_ENTRIES_AT_ONCE // (len(roots) * height * ell), 1)):
        if best.length >= enough:
            break
        start = np.tile(roots, len(batch))
        stride = batch.repeat(len(roots))
        # A progression loses nothing by starting one root sooner, if that root has the same space.
        starts_a_run = (at_root[(start - stride) % m] != at_root[start]) | (start == roots[0])
        may_be_longer = at_root[(start + best.length * stride) % m] != _EVERYTHING
        keep = starts_a_run & may_be_longer
        for progression in _grow(gf, spaces, start[keep], stride[keep], room, report):
            if progression.length > best.length:
                best = progression
            if progression.length == enough:
                break
    return best


def _largest_grid(
    gf: Arithmetic,
    spaces: _Spaces,
    strides: np.ndarray,
    room: int,
    enough: int,
    best: _Progression,
    report: Callable[[int], None],
) -> _Progression:
    """Return the best of a progression and all grids. A grid is a progression of ``b <= a`` runs of ``a`` roots."""
    m = len(spaces.at_root)
    shifts = np.flatnonzero(np.gcd(np.arange(m // 2 + 1), m) == 1)
    for stride in strides.tolist():
        for a, runs in enumerate(_runs(gf, spaces, stride, room), 2):
            report(0)
            to_beat = best.length + 1 - a
            most = min(a, enough + 1 - a)
            if min(most, int(np.count_nonzero(runs.at_root != _EVERYTHING))) > to_beat:
                grid = _longest(gf, runs, shifts, room, most, report, longer_than=to_beat)
                if grid.length > to_beat:
                    best = _Progression(a + grid.length - 1, grid.start, stride, grid.span, run=a, shift=grid.stride)
    return best


def _runs(gf: Arithmetic, spaces: _Spaces, stride: int, room: int) -> Iterator[_Spaces]:
    """Yield for ``a = 2, 3, ...`` the sum of the spaces at ``a`` roots from each root on, while any leaves room."""
    m = len(spaces.at_root)
    height = spaces.bases.shape[1]
    roots = np.flatnonzero(spaces.at_root != _EVERYTHING)
    spans = spaces.bases[spaces.at_root[roots]]
    are_all_alike = len(spaces.bases) == 1
    for steps in range(1, m - 1):
        following = spaces.at_root[(roots + steps * stride) % m]
        keep = following != _EVERYTHING
        if not are_all_alike:
            sums, _ = gf.echelons(np.concatenate([spans, spaces.bases[following]], axis=1))
            keep &= ~any_nonzero(sums[:, room - 1])
            spans = sums[keep, :height]
        roots = roots[keep]
        if not len(roots):
            return
        at_root = np.full(m, _EVERYTHING, dtype=np.int32)
        at_root[roots] = 0 if are_all_alike else np.arange(len(roots))
        yield _Spaces(spaces.bases if are_all_alike else spans, at_root)


def _growing_batches(strides: np.ndarray, largest: int) -> Iterator[np.ndarray]:
    """The first strides often give a long progression, which rules out most of the later ones at once."""
    done = 0
    size = 1
    while done < len(strides):
        yield strides[done : done + size]
        done += size
        size = min(4 * size, largest)


def _grow(
    gf: Arithmetic, spaces: _Spaces, start: np.ndarray, stride: np.ndarray, room: int, report: Callable[[int], None]
) -> Iterator[_Progression]:
    """Lengthen many progressions together, and drop each when it fills the room. Yield the first of each length."""
    m = len(spaces.at_root)
    height = spaces.bases.shape[1]
    last = spaces.at_root[start]
    spans = spaces.bases[last]
    length = 1
    while len(start):
        report(len(start))
        yield _Progression(length, int(start[0]), int(stride[0]), spans[0].copy())
        following = spaces.at_root[(start + length * stride) % m]
        keep = following != _EVERYTHING
        growing = np.flatnonzero(keep & (following != last))
        if len(growing):
            sums, _ = gf.echelons(np.concatenate([spans[growing], spaces.bases[following[growing]]], axis=1))
            spans[growing] = sums[:, :height]
            keep[growing] = ~any_nonzero(sums[:, room - 1])
        start = start[keep]
        stride = stride[keep]
        spans = spans[keep]
        last = following[keep]
        length += 1
