r"""
A search for good quasi-BCH codes

With `s > 1`, matrices `\Gamma` with the same eigenvalues give codes of different dimensions and distances.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb, gcd
from random import Random
from typing import Any, NamedTuple

from ..algebra.embeddings import standard_embedding
from ..algebra.roots import check_root_exists, random_conjugate, root_with_exponents
from ..algebra.standard_fields import cyclotomic_coset, extension
from ..algorithms.weights.distance import DistanceSearch
from ..algorithms.weights.problem import Effort
from ..codes.base.distances import search_for
from ..codes.base.structure import HAMMING
from ..codes.quasi_bch.code import QuasiBCHCode
from ..jobs.execution import check_executor, in_order
from ..storage import Stored, describe
from ..support.checks import check_integer, check_metric, check_order, check_seconds
from ..support.hints import Executor, Field
from ..support.progress import progress_bar
from .results import CodeTable, FoundCode, known_bounds
from .table_files import read_table

_MOST_PATTERNS = 10**6


class _Draw(NamedTuple):
    """One matrix Gamma: the number of its draw, and the exponents of its eigenvalues."""

    number: int
    pattern: tuple[int, ...]


class _Measured(NamedTuple):
    lower: int
    upper: int
    draw: _Draw


class _Candidates(Stored):
    """The codes of one search. Each depends only on the seed and its draw."""

    def __init__(self, field: Field, s: int, m: int, ell: int, delta: int, offset: int, seed: int) -> None:
        self._data = {"field": field, "s": s, "m": m, "ell": ell, "delta": delta, "offset": offset, "seed": seed}
        self.embedding = standard_embedding(field, extension(field, s))
        self._ell, self._m, self.degree = check_root_exists(self.embedding.codomain, ell, m)

    def _arguments_(self) -> dict[str, Any]:
        return self._data

    def code(self, draw: _Draw) -> QuasiBCHCode:
        data = self._data
        root = root_with_exponents(self.embedding.codomain, self._m, self.degree, draw.pattern)
        Gamma = random_conjugate(root, Random(f"{data['seed']} {draw.number}"))
        options = {"offset": data["offset"], "embedding": self.embedding.morphism}
        return QuasiBCHCode(data["field"], self._m, self._ell, data["delta"], Gamma, **options)

    def identify(self, draw: _Draw) -> tuple[int, bytes]:
        """Return the dimension of a code, and a digest that only equal codes share."""
        code = self.code(draw)
        generators = repr(describe(code._structure_.generators))
        return int(code.dimension()), hashlib.sha256(generators.encode()).digest()

    def measure(self, draw: _Draw, metric: int, to_beat: int, seconds: float | None) -> _Measured:
        search = search_for(self.code(draw)._structure_, metric)
        assert isinstance(search, DistanceSearch)
        search.run(Effort(seconds, progress=False), give_up_at=to_beat)
        return _Measured(search.lower, search.upper, draw)


def find_codes(
    base_field: Field,
    s: int,
    m: int,
    ell: int,
    designed_distance: int,
    *,
    draws: int = 200,
    seed: int = 0,
    offset: int = 1,
    metric: str = "hamming",
    time_limit: float | None = None,
    executor: Executor = None,
    progress: bool | None = None,
    table: Any = None,
) -> CodeTable:
    r"""
    Draw matrices `\Gamma` over `\GF{q^s}`, and return the quasi-BCH code with the best distance for each dimension.

    The draws go round every pattern of eigenvalues, except that of `\Gamma` and its powers, whose codes differ only in
    the order of the blocks, one stands for all. A code that comes up again is skipped, and so is the zero code.

    INPUT:

    - ``base_field`` -- the field `\GF{q}`, or the number `q`
    - ``s`` -- the degree over it of the field of `\Gamma`
    - ``m``, ``ell``, ``designed_distance``, ``offset`` -- as for :class:`~sage_qbch.QuasiBCHCode`
    - ``draws`` -- how many matrices to draw; it is raised to the number of patterns if that is larger
    - ``metric`` -- ``"hamming"`` or ``"block"``
    - ``time_limit`` -- the most seconds for one distance; codes are then ranked by their proven lower bounds, which
      depend on the speed of the machine
    - ``seed``, ``executor``, ``progress`` -- as for :func:`~sage_qbch.simulate`
    - ``table`` -- as for :func:`~sage_qbch.best_known_distance`, whose bounds are shown beside the Hamming distances

    OUTPUT: a :class:`~sage_qbch.finding.results.CodeTable`

    EXAMPLES::

        sage: from sage_qbch import *
        sage: best = find_codes(GF(2), 2, 21, 3, 6); best
        The best of ... distinct codes from 200 draws of Gamma over GF(4), by Hamming distance
        row  length  dimension  distance     table  eigenvalues
        ---  ------  ---------  --------  --------  -----------
          0      63         36         6  11 to 12          a^1
          1      63         33         7  12 to 14          a^1
        Table: the bounds on the best distance in Brouwer's table of 2006.
        sage: best[1].code.minimum_distance()
        7
    """
    field = check_order(base_field, "base_field")
    draws = check_integer(draws, "draws", 1)
    seconds = check_seconds(time_limit)
    check_metric(metric)
    delta = check_integer(designed_distance, "designed_distance")
    offset = check_integer(offset, "offset")
    seed = check_integer(seed, "seed")
    m = check_integer(m, "m", 1)
    ell = check_integer(ell, "ell", 1)
    candidates = _Candidates(field, check_integer(s, "s", 1), m, ell, delta, offset, seed)
    order = int(candidates.embedding.codomain.order())
    conjugate_sets = ell // candidates.degree
    candidates.code(_Draw(0, (1,) * conjugate_sets))  # refuses bad parameters here rather than on a worker
    patterns = list(eigenvalue_patterns(order, m, conjugate_sets))
    draws = max(draws, len(patterns))
    check_executor(executor)
    if table is not None:
        read_table(table)  # refuses a bad file before the work

    dimensions = _distinct(candidates, patterns, draws, executor, progress)
    best = _best(candidates, dimensions, ell if metric == "block" else HAMMING, seconds, executor, progress)
    rows = [FoundCode(candidates.code(draw), lower, upper, draw.pattern) for lower, upper, draw in best]
    source = f"{len(dimensions)} distinct codes from {draws} draws of Gamma over GF({order})"
    metric_name = "Hamming" if metric == "hamming" else "block"
    return CodeTable(rows, f"The best of {source}, by {metric_name} distance", known_bounds(rows, table))


def _distinct(
    candidates: _Candidates, patterns: Sequence[tuple[int, ...]], draws: int, executor: Executor, progress: bool | None
) -> dict[_Draw, int]:
    """Return the dimension of each non-zero code, under the draw that first gave it."""
    dimensions = {}
    seen = set()
    with progress_bar(progress, total=draws, desc="drawing", unit=" codes") as bar:
        tasks = ((_Draw(number, patterns[number % len(patterns)]),) for number in range(draws))
        for (draw,), (dimension, digest) in in_order(executor, candidates.identify, tasks):
            if dimension and digest not in seen:
                seen.add(digest)
                dimensions[draw] = dimension
            bar.update()
    return dimensions


def _best(
    candidates: _Candidates,
    dimensions: dict[_Draw, int],
    metric: int,
    seconds: float | None,
    executor: Executor,
    progress: bool | None,
) -> list[_Measured]:
    """Return the best code of each dimension, the largest first."""
    best: dict[int, _Measured] = {}

    def to_beat(draw: _Draw) -> int:
        rival = best.get(dimensions[draw])
        return rival.lower if rival else 0

    with progress_bar(progress, total=len(dimensions), desc="measuring", unit=" codes") as bar:
        # A later code must be strictly better, so what a worker knows of the best so far changes only its speed.
        tasks = ((draw, metric, to_beat(draw), seconds) for draw in dimensions)
        for _, measured in in_order(executor, candidates.measure, tasks):
            if measured.lower > to_beat(measured.draw):
                best[dimensions[measured.draw]] = measured
            bar.update()
    return [best[dimension] for dimension in sorted(best, reverse=True)]


def eigenvalue_patterns(order: int, m: int, count: int) -> Iterator[tuple[int, ...]]:
    """Yield the multisets of ``count`` classes of conjugate primitive roots over ``GF(order)``, up to powers."""
    if count == 1 or m == 1:
        yield (1,) * count
        return
    leader = {e: min(cyclotomic_coset(e, order, m)) for e in range(m) if gcd(e, m) == 1}
    classes = sorted(set(leader.values()))
    if comb(len(classes) + count - 2, count - 1) > _MOST_PATTERNS:
        raise ValueError(
            f"{count} sets of eigenvalues, from {len(classes)} each, make too many patterns to cover. "
            "Draw from random_primitive_root_of_unity instead"
        )
    for rest in combinations_with_replacement(classes, count - 1):
        pattern = [1, *rest]
        if all(pattern <= sorted(leader[e * pow(unit, -1, m) % m] for e in pattern) for unit in rest):
            yield tuple(pattern)
