"""The search for codes from ``q``, ``n`` and ``k`` alone.

Times are those of the processor, and so are the limits: a search that the clock stops early resumes from a checkpoint.
The random cells are drawn from the CSV file that the environment variable ``SAGE_QBCH_TABLE`` names.
"""

import math
import os
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from sage_qbch import find_best_code
from sage_qbch.finding.table_files import read_table

from .measure import GF, Figure, PeerMissing, agree, proved_afresh

_CELLS = 30
_SECONDS_A_CELL = 10
_MOST_WORDS = 2**26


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


def random_cells() -> Iterator[Figure]:
    """Go round the fields, and draw for each a cell of the table whose codes have at most 2^26 words."""
    if "SAGE_QBCH_TABLE" not in os.environ:
        raise PeerMissing("the random cells need a table of bounds: name its CSV file in SAGE_QBCH_TABLE")
    entries = read_table(os.environ["SAGE_QBCH_TABLE"])
    cells = sorted(cell for cell in entries if cell.q**cell.k <= _MOST_WORDS)
    fields = sorted({cell.q for cell in cells})
    random = Random(0)
    gaps = []
    for number in range(_CELLS):
        cell = random.choice([cell for cell in cells if cell.q == fields[number % len(fields)]])
        goal = Code(*cell, entries[cell].lower)
        distance, seconds = search(goal, _SECONDS_A_CELL)
        print(f"    {goal}: {distance} in {seconds:.1f} s", flush=True)
        gaps.append(goal.d - distance)
    for gap, wanted in (0, _CELLS / 2), (2, _CELLS * 0.9):
        reached = sum(each <= gap for each in gaps)
        # More is better here, so the two columns change places.
        yield Figure(
            f"random cells within {gap} of the table", "wanted, and reached", wanted, reached, 1, "{:g}".format
        )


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
CELLS = [random_cells]
