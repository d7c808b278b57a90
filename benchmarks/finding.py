"""The search for codes from ``q``, ``n`` and ``k`` alone.

Times are those of the processor, and so are the limits: a search that the clock stops early resumes from a checkpoint.
The random cells go by the clock, and the binary ones by the CSV file that the environment variable ``SAGE_QBCH_TABLE``
names.
"""

import math
import os
import tempfile
import time
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure as Picture

from sage_qbch import BlockLinearCode, find_best_code, find_quasi_cyclic_codes
from sage_qbch.finding.algebraic import chart_for
from sage_qbch.finding.best_known import Tables

from .measure import GF, Figure, PeerMissing, agree, proved_afresh

_CELLS = 200
_SECONDS_A_CELL = 3


class Code(NamedTuple):
    q: int
    n: int
    k: int
    d: int

    def __str__(self) -> str:
        return f"[{self.n}, {self.k}, {self.d}] over GF({self.q})"


def search(goal: Code, limit: float) -> tuple[int, float]:
    """Return the distance that the search reaches, and its time. It stops at the goal, but does not know it before."""
    start = time.process_time()
    clock_start = time.monotonic()
    spent = 0.0
    slowdown = 1.0  # of the clock against the processor, on a busy machine
    with tempfile.TemporaryDirectory() as folder:
        options = {"target": goal.d, "checkpoint": Path(folder, "search.txt"), "progress": False}
        while True:
            (best,) = find_best_code(GF(goal.q), goal.n, goal.k, time_limit=(limit - spent) * slowdown, **options)
            spent = time.process_time() - start
            slowdown = 0.9 * (time.monotonic() - clock_start) / spent
            if best.distance >= goal.d or spent > 0.95 * limit:
                break
    agree(best.distance, proved_afresh(best.code))
    return int(best.distance), spent


def record(goal: Code, limit: float) -> Iterator[Figure]:
    distance, seconds = search(goal, limit)
    if distance >= goal.d:
        yield Figure(f"{goal}: search", "the time allowed", seconds, limit, 1)
    else:
        yield Figure(f"{goal}: only {distance}", "the time allowed", math.inf, limit, 1)


def _table_of(q: int) -> Tables:
    if q != 2:
        return Tables(q)
    if "SAGE_QBCH_TABLE" not in os.environ:
        raise PeerMissing("the binary cells need a current table of bounds: name its CSV file in SAGE_QBCH_TABLE")
    return Tables(q, os.environ["SAGE_QBCH_TABLE"])


def random_cells(q: int, longest: int, met: float, near: float) -> Iterator[Figure]:
    """Draw cells evenly from a whole table. No word that a further search finds may be below a proven bound."""
    table = _table_of(q)
    cells = Random(q).sample([(n, k) for n in range(1, longest + 1) for k in range(1, n + 1)], _CELLS)
    gaps = {}
    for n, k in cells:
        known = table.bounds(n, k)
        (best,) = find_best_code(GF(q), n, k, time_limit=_SECONDS_A_CELL, target=known.lower, progress=False)
        _, upper = BlockLinearCode(best.code.generator_matrix()).minimum_distance_bounds(0.1, progress=False)
        agree(True, upper >= best.distance)
        gaps[n, k] = known.lower - int(best.distance)
    if q == 2:
        draw_the_table(table, longest, gaps)
    for gap, wanted in (0, met), (2, near):
        reached = sum(each <= gap for each in gaps.values()) / _CELLS
        # More is better here, so the two columns change places.
        case = f"GF({q}): cells within {gap} of the table"
        yield Figure(case, "wanted, and reached", wanted, reached, 1, "{:.1%}".format)


def draw_the_table(table: Tables, longest: int, searched: dict[tuple[int, int], int]) -> None:
    """Draw the manual's picture into ``build``: how far the constructions fall short, with a dot for each search."""
    gaps = np.full((longest + 1, longest + 1), np.nan)
    distances = cache(lambda chart: chart.distances)
    for n in range(1, longest + 1):
        for k in range(1, n + 1):
            gaps[k, n] = table.bounds(n, k).lower - distances(chart_for(GF(2), n, k))[k, n - k]
    colours = ListedColormap(["#e3eef7", "#9cc3e0", "#f2b56b", "#c8552d", "#5c1a12"])
    scale = {"cmap": colours, "norm": BoundaryNorm([-99, 0.5, 2.5, 4.5, 8.5, 99], colours.N)}
    figure = Picture(figsize=(6.4, 5.2), layout="constrained")
    axes = figure.subplots()
    bar = figure.colorbar(axes.imshow(gaps, origin="lower", interpolation="nearest", **scale), shrink=0.7)
    bar.set_ticks([-49, 1.5, 3.5, 6.5, 54], labels=["met", "1 or 2", "3 or 4", "5 to 8", "more"])
    bar.set_label("distance short of the table")
    axes.scatter(*zip(*searched), c=list(searched.values()), s=16, edgecolors="black", linewidths=0.5, **scale)
    axes.set(xlabel="length", ylabel="dimension")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(Path(__file__).parent.parent / "build" / "binary_table.png", dpi=130)


def with_duality(q: int, m: int, ell: int, k: int, d: int, **options: Any) -> Iterator[Figure]:
    start = time.process_time()
    (best,) = find_quasi_cyclic_codes(GF(q), m, ell, k, target=d, time_limit=30, progress=False, **options)
    seconds = time.process_time() - start if best.distance >= d else math.inf
    agree(best.distance, proved_afresh(best.code))
    yield Figure(f"{Code(q, m * ell, k, d)}: {options['duality']}", "the time allowed", seconds, 10, 1)


QUICK = [
    Code(4, 189, 11, 125),
    Code(4, 182, 13, 114),
    Code(4, 49, 13, 23),
    Code(3, 130, 12, 72),
    Code(3, 63, 14, 28),
    Code(7, 100, 9, 72),
]
HARD = [
    Code(4, 204, 9, 140),
    Code(4, 174, 10, 114),
    Code(4, 191, 12, 121),
    Code(5, 45, 12, 23),
    Code(7, 29, 10, 15),
    Code(7, 49, 10, 30),
    Code(7, 88, 8, 64),
    Code(9, 31, 6, 22),
    Code(2, 171, 21, 65),
]
RECORDS = [partial(record, goal, 30) for goal in QUICK]
HARD_RECORDS = [partial(record, goal, 300) for goal in HARD]
HIGH_RATES = [
    partial(record, Code(4, 30, 22, 6), 5),
    partial(record, Code(4, 29, 21, 6), 5),
    partial(record, Code(2, 54, 31, 10), 60),
    partial(record, Code(2, 81, 48, 12), 60),
]
DUALITIES = [
    partial(with_duality, 2, 25, 2, 25, 10, duality="self-dual"),
    partial(with_duality, 2, 33, 2, 33, 12, duality="self-dual"),
    partial(with_duality, 4, 15, 2, 15, 12, duality="self-dual", hermitian=True),
    partial(with_duality, 2, 21, 3, 21, 17, duality="lcd"),
]
CELLS = [
    partial(random_cells, 2, 256, 0.68, 0.87),
    partial(random_cells, 3, 243, 0.55, 0.72),
    partial(random_cells, 4, 256, 0.42, 0.60),
]
