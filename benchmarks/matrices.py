"""Work on large matrices over small fields, against Sage's linear algebra."""

import statistics
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from sage_qbch import BlockLinearCode, QuasiTwistedCode

from .measure import GF, Figure, agree, fastest, sage

_PLANTED_CODES = 9
_TIME_LIMITS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1, 2, 4, 8]


def rank(matrix: Any) -> int:
    return matrix.__copy__().rank()  # a matrix remembers its rank


def dimension(q: int, k: int, n: int) -> Iterator[Figure]:
    G = sage.random_matrix(GF(q), k, n)
    agree(BlockLinearCode(G).dimension(), rank(G))
    ours, theirs = fastest(lambda: BlockLinearCode(G).dimension(), partial(rank, G))
    yield Figure(f"{k} x {n} over GF({q}): build, dimension", "Sage's rank", ours, theirs, 0.2)


def hull() -> Iterator[Figure]:
    ring = GF(5)["x"]
    rows = [[ring.random_element(1000) for _ in range(3)]]
    G = QuasiTwistedCode(1001, 2, rows).generator_matrix()
    agree(QuasiTwistedCode(1001, 2, rows).hull().dimension(), G.nrows() - rank(G * G.T))
    ours, theirs = fastest(lambda: QuasiTwistedCode(1001, 2, rows).hull().dimension(), lambda: rank(G * G.T))
    yield Figure("GF(5), m = 1001, ell = 3, constant 2: hull", "Sage's rank of G G^T", ours, theirs, 1)


def seconds_to_find(G: Any, weight: int) -> float:
    """Return the time of the first run that finds the word. Each starts afresh, with a longer limit."""
    for limit in _TIME_LIMITS:
        start = time.perf_counter()
        if BlockLinearCode(G).minimum_distance_bounds(limit, progress=False)[1] == weight:
            return time.perf_counter() - start
    return float("inf")


def planted_word() -> Iterator[Figure]:
    times = []
    for _ in range(_PLANTED_CODES):
        G = sage.random_matrix(GF(2), 300, 600)
        support = sage.sample(range(600), 14)
        G[0] = [int(i in support) for i in range(600)]
        times.append(seconds_to_find(G, 14))
    # Prange's search takes one echelon form for each information set, until a set meets the word just once.
    sets = sage.binomial(600, 14) / (300 * sage.binomial(300, 13))
    (one_set,) = fastest(lambda: G.__copy__().echelonize())
    case = "[600, 300]: find a planted word of weight 14"
    ours = statistics.median(times)
    yield Figure(case, "Prange's echelon forms in Sage", ours, float(sets) * one_set, 1)
    yield Figure(case, "0.3 s", ours, 0.3, 1)


BENCHMARKS = [
    partial(dimension, 2, 2000, 4000),
    *(partial(dimension, q, 1000, 2000) for q in (3, 4, 5, 16)),
    hull,
    planted_word,
]
