"""Low-weight codewords from sparse checks: such a word is connected in the Tanner graph, so it can be grown.

Level ``w`` grows every cluster of at most ``w`` positions from one position of each orbit. ``clusters.c`` has the
search. Its cost is hard to foresee, so the levels are taken in turn from 1, and each gives an estimate for the next.

I. Dumer, A. A. Kovalev and L. P. Pryadko, *Distance verification for classical and quantum LDPC codes*, IEEE Trans.
Inf. Theory 63 (2017).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ...kernel.runtime import native
from ...kernel.threads import TimeIsUp, until
from ...support.integers import round_up
from ..costs import WORDS_A_SECOND, graph_cost, node_cost
from .methods import Step
from .problem import Found, Wanted
from .scanner import Scanner, Stop, stage_of
from .tanner import Entries, Orbits, TannerGraph, graph_symmetries, most_words, suits_the_kernel

_UNIT_NODES = 2**15  # some milliseconds
_DEEPEST_SPLIT = 31  # levels, whose digits fill a machine word
_LEAST_GROWTH = 1.2  # of the nodes from one weight to the next, that an estimate assumes
_SYMMETRY_COST = WORDS_A_SECOND // 4  # to load igraph takes up to a second, and to run it some milliseconds


class _Unit(NamedTuple):
    """The clusters that start in some orbits, and whose first branches are named by the base-4 digits of ``part``."""

    orbits: range
    part: int
    cost: int

    @property
    def pairs(self) -> int:
        return self.cost


class _Level:
    """The search up to one weight, in units of about equal size."""

    def __init__(self, graph: TannerGraph, orbits: Orbits, weight: int, least_part: int, nodes: float) -> None:
        self.gf = graph.gf
        self._graph = graph
        self._orbits = orbits
        self._weight = weight
        self._least_part = least_part
        units_an_orbit = nodes / orbits.number / _UNIT_NODES
        self._orbits_at_once = max(int(1 / units_an_orbit), 1)
        self._depth = min(int(units_an_orbit).bit_length() // 2, weight - 1, _DEEPEST_SPLIT)

    @property
    def stage(self) -> int:
        return stage_of("clusters", self._graph.digest(*self._orbits), self._weight, self._orbits_at_once, self._depth)

    def units(self, cost: float) -> Iterator[_Unit]:
        count = self._orbits.number
        for start in range(0, count, self._orbits_at_once):
            orbits = range(start, min(start + self._orbits_at_once, count))
            for part in range(4**self._depth):
                yield _Unit(orbits, part, math.ceil(cost * len(orbits) / count / 4**self._depth))

    def find(self, unit: _Unit, wanted: Wanted) -> Found:
        if wanted.limit < self._weight:  # another unit has found the word that ends the search
            return Found([], wanted.limit)
        sizes = self._weight, most_words(wanted), self._least_part
        words, nodes = native.clusters(self._graph, *sizes, self._orbits, unit.orbits, self._depth, unit.part)
        return self._graph.found(words, nodes, wanted)


class Clusters:
    """The method of the distance search that goes through these levels. Its first step builds the graph."""

    def __init__(self) -> None:
        self._nodes: dict[int, int] = {}  # that each level has taken
        self._has_sought_symmetry = False

    def next_step(self, scanner: Scanner) -> Step | None:
        problem = scanner.problem
        bounds = scanner.bounds
        if problem.sparse_checks is None or not suits_the_kernel(problem):
            return None
        if not self._nodes:
            return Step(graph_cost(problem.length), partial(self._set_up, scanner))
        weight = round_up(max(self._nodes) + 1, bounds.divisor)
        cost = self._expected_nodes(weight) * self._node_cost
        later = range(weight + bounds.divisor, min(bounds.last_weight, weight + 64) + 1, bounds.divisor)
        rest = sum(map(self._expected_nodes, later)) * self._node_cost
        # Each position of a word could be its first, so the nodes fall by about the number of orbits over the weight.
        is_worth_it = cost * min(self._orbits.number / weight, 1) ** 2 > _SYMMETRY_COST and self._orbits.number > 1
        if is_worth_it and not self._has_sought_symmetry:
            return Step(_SYMMETRY_COST, partial(self._seek_symmetry, scanner), rest / self._orbits.number)
        return Step(cost, partial(self._advance, scanner, weight, cost), rest, depends_on_upper=True)

    def _expected_nodes(self, weight: int) -> float:
        """Extrapolate from the last level and that two before it, since odd and even weights may differ."""
        last = max(self._nodes)
        earlier = max((level for level in self._nodes if level <= last - 2), default=0)
        growth = (self._nodes[last] / self._nodes[earlier]) ** (1 / (last - earlier)) if last else 2
        return self._nodes[last] * min(max(growth, _LEAST_GROWTH), 2**12) ** (weight - last)

    def _set_up(self, scanner: Scanner) -> None:
        problem = scanner.problem
        assert problem.sparse_checks is not None
        self._checks = Entries.of(problem.sparse_checks())
        self._graph = TannerGraph(problem, self._checks)
        self._node_cost = node_cost(len(self._graph.row_positions) / (len(self._graph.row_starts) - 1))
        if self._graph.has_even_words:
            scanner.bounds.divisor = max(scanner.bounds.divisor, 2)
        self._start(scanner)

    def _start(self, scanner: Scanner) -> None:
        self._orbits = Orbits.of(self._graph, [scanner.problem.shift, *scanner.bounds.symmetries])
        self._nodes = {0: self._orbits.number}
        scanner.prove(1)

    def _seek_symmetry(self, scanner: Scanner) -> None:
        self._has_sought_symmetry = True
        if scanner.bounds.symmetries:
            return
        try:
            with until(scanner.deadline):
                scanner.bounds.symmetries = graph_symmetries(scanner.problem, self._checks, scanner.effort.progress)
        except TimeIsUp:
            raise Stop from None
        self._start(scanner)

    def _advance(self, scanner: Scanner, weight: int, cost: float) -> None:
        level = _Level(self._graph, self._orbits, weight, scanner.bounds.least_part, self._expected_nodes(weight))
        scanner.expect(cost)
        self._nodes[weight] = max(scanner.search(level.stage, level, level.units(cost), counts_nodes=True), 1)
        scanner.prove(weight + 1)
