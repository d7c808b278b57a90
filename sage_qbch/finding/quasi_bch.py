r"""
A search for good quasi-BCH codes

With `s > 1`, matrices `\Gamma` with the same eigenvalues give codes of different dimensions and distances.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb, gcd
from random import Random
from typing import Any, NamedTuple

from ..algebra.conjugates import class_size, inequivalent_conjugates
from ..algebra.embeddings import standard_embedding
from ..algebra.roots import check_root_exists, random_conjugate, root_with_exponents
from ..algebra.standard_fields import cyclotomic_coset, extension
from ..algorithms.weights.distance import DistanceSearch
from ..algorithms.weights.problem import Effort
from ..arrays.arithmetic import arithmetic
from ..codes.base.distances import search_for
from ..codes.base.structure import HAMMING
from ..codes.quasi_bch.code import QuasiBCHCode
from ..jobs.execution import check_executor, in_order
from ..storage import Stored, describe
from ..support.checks import check_integer, check_metric, check_order, check_seconds, refusal
from ..support.hints import Executor, Field, Matrix
from ..support.progress import progress_bar
from .results import CodeTable, FoundCode, known_bounds
from .table_files import read_table

_MOST_PATTERNS = 10**6
_MOST_ENTRIES = 2**23  # of the matrices that are listed: about 20 s
_MOST_CODES = 200_000  # at 30 ms each or more


class _Draw(NamedTuple):
    """One code: the number of its draw, the exponents of the eigenvalues of Gamma, and its designed distance.

    Gamma is random unless its ``entries`` are given.
    """

    number: int
    pattern: tuple[int, ...]
    delta: int
    entries: tuple[int, ...] = ()


class _Measured(NamedTuple):
    lower: int
    upper: int
    draw: _Draw


class _Candidates(Stored):
    """The codes of one search. Each depends only on the seed and its draw."""

    def __init__(self, field: Field, s: int, m: int, ell: int, offset: int, seed: int) -> None:
        self._data = {"field": field, "s": s, "m": m, "ell": ell, "offset": offset, "seed": seed}
        self.embedding = standard_embedding(field, extension(field, s))
        self._ell, self._m, self.degree = check_root_exists(self.embedding.codomain, ell, m)

    def _arguments_(self) -> dict[str, Any]:
        return self._data

    def root(self, pattern: tuple[int, ...]) -> Matrix:
        return root_with_exponents(self.embedding.codomain, self._m, self.degree, pattern)

    def code(self, draw: _Draw) -> QuasiBCHCode:
        data = self._data
        if draw.entries:
            gf = arithmetic(self.embedding.codomain)
            Gamma = gf.symbols.matrix(gf.array(draw.entries).reshape(self._ell, -1))
        else:
            Gamma = random_conjugate(self.root(draw.pattern), Random(f"{data['seed']} {draw.number}"))
        options = {"offset": data["offset"], "embedding": self.embedding.morphism}
        return QuasiBCHCode(data["field"], self._m, self._ell, draw.delta, Gamma, **options)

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
    designed_distance: Any,
    *,
    draws: int | str = 200,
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
    - ``m``, ``ell``, ``offset`` -- as for :class:`~sage_qbch.QuasiBCHCode`
    - ``designed_distance`` -- an integer, or a collection of them. Of equally good codes, that of the largest is kept
    - ``draws`` -- how many matrices to draw; it is raised to the number of patterns if that is larger. ``"all"`` goes
      through every primitive root, and measures one for each set of roots whose codes are plainly equivalent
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

    Every root, for three designed distances at once::

        sage: find_codes(GF(2), 2, 5, 2, [2, 3, 4], draws="all")
        The best of all 24 primitive roots Gamma over GF(4), by Hamming distance. The table is complete
        ...
    """
    field = check_order(base_field, "base_field")
    is_complete = isinstance(draws, str) and draws == "all"
    count = 0 if is_complete else check_integer(draws, "draws", 1)
    seconds = check_seconds(time_limit)
    check_metric(metric)
    deltas = _checked_distances(designed_distance)
    offset = check_integer(offset, "offset")
    seed = check_integer(seed, "seed")
    m = check_integer(m, "m", 1)
    ell = check_integer(ell, "ell", 1)
    candidates = _Candidates(field, check_integer(s, "s", 1), m, ell, offset, seed)
    order = int(candidates.embedding.codomain.order())
    conjugate_sets = ell // candidates.degree
    for delta in deltas[0], deltas[-1]:  # refuses bad parameters here rather than on a worker
        candidates.code(_Draw(0, (1,) * conjugate_sets, delta))
    patterns = list(eigenvalue_patterns(order, m, conjugate_sets))
    check_executor(executor)
    if table is not None:
        read_table(table)  # refuses a bad file before the work

    if is_complete:
        roots = _every_root(candidates, patterns, ell, metric, len(deltas))
        total = sum(class_size(order, candidates.degree, each) for each in _all_patterns(order, m, conjugate_sets))
    else:
        roots = [(patterns[number % len(patterns)], ()) for number in range(max(count, len(patterns)))]
    all_draws = [
        _Draw(number, pattern, delta, entries) for delta in deltas for number, (pattern, entries) in enumerate(roots)
    ]
    dimensions = _distinct(candidates, all_draws, executor, progress)
    best = _best(candidates, dimensions, ell if metric == "block" else HAMMING, seconds, executor, progress)
    rows = [FoundCode(candidates.code(draw), lower, upper, draw.pattern) for lower, upper, draw in best]

    source = f"{len(dimensions)} distinct codes from {len(roots)} draws of"
    ending = ""
    if is_complete:
        source = f"all {total:,} primitive roots"
        ending = ". The table is complete" if seconds is None else ", as far as the time limit let it be proved"
    metric_name = "Hamming" if metric == "hamming" else "block"
    caption = f"The best of {source} Gamma over GF({order}), by {metric_name} distance{ending}"
    return CodeTable(rows, caption, known_bounds(rows, table))


def _checked_distances(given: Any) -> list[int]:
    """Return them from the largest down."""
    is_many = isinstance(given, Iterable) and not isinstance(given, (str, bytes))
    deltas = {check_integer(delta, "designed_distance") for delta in (given if is_many else [given])}
    if not deltas:
        raise ValueError("designed_distance is empty")
    return sorted(deltas, reverse=True)


def _every_root(
    candidates: _Candidates, patterns: Sequence[tuple[int, ...]], ell: int, metric: str, distances: int
) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Return the pattern and the entries of one Gamma for each class of codes that an isometry of the blocks joins."""
    up = candidates.embedding.on_arrays()
    count = sum(class_size(up.large.order, candidates.degree, pattern) for pattern in patterns)
    if count * ell**2 > _MOST_ENTRIES:
        raise refusal(
            f"there are {count:,} primitive roots, even up to powers, and at most {_MOST_ENTRIES // ell**2:,} can be "
            "listed. Give a number of draws instead"
        )
    roots = []
    for pattern in patterns:
        first = up.large.symbols.array(candidates.root(pattern))
        for Gamma in inequivalent_conjugates(first, up, is_monomial=metric == "hamming"):
            roots.append((pattern, tuple(Gamma.ravel().tolist())))
    if len(roots) * distances > _MOST_CODES:
        raise refusal(
            f"the {count:,} primitive roots up to powers give {len(roots) * distances:,} codes, past the limit "
            f"of {_MOST_CODES:,}. Give a number of draws instead"
        )
    return roots


def _distinct(
    candidates: _Candidates, draws: Sequence[_Draw], executor: Executor, progress: bool | None
) -> dict[_Draw, int]:
    """Return the dimension of each non-zero code, under the draw that first gave it."""
    dimensions = {}
    seen = set()
    with progress_bar(progress, total=len(draws), desc="drawing", unit=" codes") as bar:
        tasks = ((draw,) for draw in draws)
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


def _all_patterns(order: int, m: int, count: int) -> Iterator[tuple[int, ...]]:
    classes = {min(cyclotomic_coset(e, order, m)) for e in range(m) if gcd(e, m) == 1}
    return combinations_with_replacement(classes, count)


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
