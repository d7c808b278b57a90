"""Low-weight codewords of a code with few checks: such a word is two sets of columns with opposite syndromes.

The sets of the first size go into a hash table, and each of the second is looked up, as ``join.c`` says. If every word
has an image with a certain position, that *anchor* is added to each stored set, which leaves one position fewer to
choose. The shift of a quasi-cyclic code gives one anchor for each class. A shortened cyclic code has the first
position.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...kernel.field import to_digits
from ...kernel.noise import stream
from ...kernel.runtime import native
from ..costs import ENDLESS, expected_lines, graph_cost, join_cost
from .bounds import Bounds
from .methods import Step
from .problem import Found, Problem, Wanted
from .scanner import Scanner, stage_of
from .tanner import Entries, TannerGraph, letter_count, most_words, suits_the_kernel

_NO_ANCHOR = range(-1, 0)
_MOST_DIGITS = 2**24  # in the syndromes of all the letters
_MOST_STORED = 8
_TABLE_SETS = 2**19  # so that the filter of the table stays in the second cache
_UNIT_PROBES = 2**24
_MOST_PROBES = 2**28  # with one first position, which no unit can split


class _Plan(NamedTuple):
    """How to find the words of one weight, with ``stored`` positions beside the anchor in the table."""

    weight: int
    anchors: range
    stored: int
    positions: int
    letters: int

    @property
    def probed(self) -> int:
        return self.weight - self.stored - (self.anchors != _NO_ANCHOR)

    def stored_below(self, position: int) -> int:
        """Bound the number of stored sets that end before a position."""
        return math.comb(position, self.stored) * self.letters ** (self.weight - self.probed)

    def probed_from(self, position: int) -> int:
        return math.comb(self.positions - position, self.probed) * self.letters**self.probed

    @property
    def cost(self) -> float:
        n = self.positions
        sets = min(self.stored_below(n), ENDLESS)
        probes = min(self.probed_from(0), ENDLESS)
        if sets - self.stored_below(n - 1) > _TABLE_SETS or probes * self.probed > _MOST_PROBES * n:
            return ENDLESS
        # A table is probed only by the sets that start after its own.
        passes = 1 + sets // _TABLE_SETS / math.comb(self.stored + self.probed, self.stored)
        return len(self.anchors) * join_cost(
            sets + min(sets, _TABLE_SETS) * probes * passes / _UNIT_PROBES, probes * passes
        )


class _Unit(NamedTuple):
    anchor: int
    lasts: range  # of the stored sets
    firsts: range  # of the probed ones
    sets: int
    cost: int

    @property
    def pairs(self) -> int:
        return self.cost


def _runs(start: int, stop: int, total: Callable[[int], int], most: int) -> Iterator[range]:
    """Cut a range into runs over which an increasing ``total`` grows by at most so much, or that have one member."""
    while start < stop:
        end = max(bisect_right(range(stop + 1), total(start) + most, key=total) - 1, start + 1)
        yield range(start, end)
        start = end


class _Keys(NamedTuple):
    """For each letter, a random linear image of its syndrome and of minus that, as digits modulo ``p`` in 64 bits."""

    positive: np.ndarray
    negative: np.ndarray
    p: int
    digit_bits: int

    @staticmethod
    def of(graph: TannerGraph, parity_checks: np.ndarray) -> _Keys:
        gf = graph.gf
        digit_bits = 1 if gf.p == 2 else gf.p.bit_length() + 1
        places = np.arange(64 // digit_bits, dtype=np.uint64) * np.uint64(digit_bits)
        rows = stream([0]).randint(gf.order, size=(len(places) // gf.degree, len(parity_checks)))
        image = gf.matmul(gf.array(rows), parity_checks)
        syndromes = gf.matmul(image.reshape(-1, graph.letters.shape[1]), graph.letters.T).reshape(len(image), -1).T

        def packed(symbols: np.ndarray) -> np.ndarray:
            digits = to_digits(symbols, gf.p, gf.degree).reshape(len(symbols), -1).astype(np.uint64)
            return np.bitwise_or.reduce(digits << places[: digits.shape[1]], axis=1)

        return _Keys(packed(syndromes), packed(gf.negative(syndromes)), gf.p, digit_bits)


class _Level:
    def __init__(self, graph: TannerGraph, keys: _Keys, plan: _Plan) -> None:
        self.gf = graph.gf
        self._graph = graph
        self._keys = keys
        self._plan = plan

    def units(self) -> Iterator[_Unit]:
        plan = self._plan
        n = plan.positions
        for anchor in plan.anchors:
            for lasts in _runs(0, n, plan.stored_below, _TABLE_SETS):
                sets = plan.stored_below(lasts.stop) - (plan.stored_below(lasts.start) if plan.stored else 0)
                for firsts in _runs(lasts.start, n, lambda position: -plan.probed_from(position), _UNIT_PROBES):
                    probes = plan.probed_from(firsts.start) - plan.probed_from(firsts.stop)
                    yield _Unit(anchor, lasts, firsts, sets, math.ceil(join_cost(sets, probes)))

    def find(self, unit: _Unit, wanted: Wanted) -> Found:
        if wanted.limit < self._plan.weight:  # another unit has found the word that ends the search
            return Found([], wanted.limit)
        table = self._keys, unit.anchor, self._plan.stored, unit.sets, unit.lasts
        words, nodes = native.join(self._graph, self._plan.weight, most_words(wanted), *table, unit.firsts)
        return self._graph.found(words, nodes, wanted)


class Joins:
    """The method of the distance search that looks for the words whose weight is the lower bound."""

    def __init__(self) -> None:
        self._graph: TannerGraph | None = None
        self._is_shortened_cyclic = False

    def next_step(self, scanner: Scanner) -> Step | None:
        problem = scanner.problem
        bounds = scanner.bounds
        if not suits_the_kernel(problem):
            return None
        entries = problem.redundancy * problem.length
        if (entries + 64 * problem.length) * letter_count(problem) > _MOST_DIGITS:
            return None
        plan = self._plan(problem, bounds.lower)
        if plan.cost >= ENDLESS:
            return None
        cost, *later = self._likely_costs(problem, plan, bounds)
        rest = sum(later)
        if self._graph is None:
            return Step(graph_cost(entries) + cost / 16, partial(self._set_up, scanner), cost + rest)
        level = _Level(self._graph, self._keys, plan)

        def take() -> None:
            scanner.expect(plan.cost)
            scanner.search(stage_of("join", *plan, _TABLE_SETS, _UNIT_PROBES), level, level.units())
            scanner.prove(plan.weight + 1)

        return Step(cost, take, rest, depends_on_upper=True)

    def _likely_costs(self, problem: Problem, plan: _Plan, bounds: Bounds) -> Iterator[float]:
        """Yield the cost of each level, until a random code would have many words. The first of those ends it."""
        while True:
            lines = (
                0 if bounds.wanted.every or problem.excluded else expected_lines(problem, plan.weight) // problem.shifts
            )
            yield plan.cost / (lines + 1) + min(plan.cost, join_cost(_TABLE_SETS, 0))
            if lines or plan.weight >= bounds.last_weight or plan.cost >= ENDLESS:
                return
            plan = self._plan(problem, plan.weight + 1)

    def _plan(self, problem: Problem, weight: int) -> _Plan:
        classes = 1 if self._is_shortened_cyclic else problem.positions // problem.shifts
        plans = (
            _Plan(weight, anchors, stored, problem.positions, letter_count(problem))
            for anchors in ([_NO_ANCHOR, range(classes)] if classes < problem.positions else [_NO_ANCHOR])
            for stored in range(min(weight // 2, _MOST_STORED) + 1)
        )
        return min((plan for plan in plans if plan.probed), key=lambda plan: plan.cost)

    def _set_up(self, scanner: Scanner) -> None:
        problem = scanner.problem
        checks = problem.parity_checks()
        rows, columns = np.nonzero(checks)
        self._graph = TannerGraph(problem, Entries(rows, columns, checks[rows, columns]))
        self._keys = _Keys.of(self._graph, checks)
        # Those shifts are no group, so they would not give every word back, and need not keep a subcode.
        if problem.excluded is None and not scanner.bounds.wanted.every:
            self._is_shortened_cyclic = _moves_left(problem, checks)


def _moves_left(problem: Problem, checks: np.ndarray) -> bool:
    """Tell whether ``(u, 0)`` is a codeword whenever ``(0, u)`` is, for a zero block."""
    size = problem.block_size
    if not len(checks) or problem.positions == 1:
        return False
    _, pivots = problem.gf.echelon(checks[:, size:])
    _, with_moved = problem.gf.echelon(np.vstack([checks[:, size:], checks[:, :-size]]))
    return len(with_moved) == len(pivots)
