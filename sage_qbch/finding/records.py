r"""
A sweep for codes that beat a table
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.search.difficulty import cell_difficulty
from ..algorithms.search.runs import cut
from ..algorithms.search.settings import Setting, settings_at
from ..algorithms.weights.bounds import Bounds
from ..algorithms.weights.distance import DistanceSearch
from ..algorithms.weights.problem import Effort
from ..arrays.arithmetic import Arithmetic, arithmetic
from ..codes.base.structure import HAMMING
from ..jobs.journal import fingerprint
from ..support.checks import check_integer, check_order
from ..support.hints import Executor, Field
from .best_known import KnownBounds, Tables
from .finds import LONGEST, Find, check_cell, code_of, entry_of
from .results import CodeTable, known_bounds
from .search import Checkpoint, Search, checked_options

_SECONDS_FOR_NEIGHBOURS = 2.0  # that they share, to turn the bounds which they inherit into distances


class _Cell(NamedTuple):
    n: int
    k: int


class _Records:
    """The goal at each cell is to beat the table, and whatever follows from the codes that have been found."""

    def __init__(self, known: dict[_Cell, KnownBounds]) -> None:
        self._known = known
        self._distances = {cell: bounds.lower for cell, bounds in known.items()}
        self.sources: dict[_Cell, Find] = {}  # of the cells that are beaten
        self._open = {cell for cell, bounds in known.items() if bounds.lower < bounds.upper}

    def open_cells(self, q: int) -> list[_Cell]:
        """Return the cells that can still be beaten, the weakest first."""
        return sorted(
            self._open, key=lambda cell: (cell_difficulty(q, cell.n, cell.k, self._distances[cell] + 1), cell)
        )

    def goal_of(self, setting: Setting) -> int:
        return self._distances[_Cell(setting.length, setting.k)] + 1

    def take(self, find: Find) -> bool:
        is_news = False
        for cell, distance in self._distances.items():
            inherited = find.lower - _cuts(find.setting, cell).punctured
            if cell.k <= find.setting.k and inherited > distance:
                is_news = True
                self.sources[cell] = find  # first, so that taking the find again mends what Ctrl-C cut short
                self._distances[cell] = inherited
                if inherited >= self._known[cell].upper:
                    self._open.discard(cell)
        return is_news

    def are_met(self) -> bool:
        return not self._open

    def need_any_code(self) -> bool:
        return False

    def status(self) -> str:
        return f"{len(self.sources)} of {len(self._known)} cells beaten"


def _cuts(setting: Setting, cell: _Cell) -> Setting:
    """Return the setting that takes a code on to another cell, of no larger dimension."""
    shortened = setting.k - cell.k
    spare = setting.length - shortened - cell.n
    return setting._replace(added=setting.added + max(-spare, 0), shortened=shortened, punctured=max(spare, 0))


def _carried_to(gf: Arithmetic, find: Find, cell: _Cell, seconds: float) -> Find:
    """Return the code that follows from a find at a cell. What it inherits holds even if its own proof is cut short."""
    setting = _cuts(find.setting, cell)
    if setting == find.setting:
        return find
    matrix = code_of(gf, find.setting, find.symbols)._structure_.systematic.generator()
    copies = matrix[:, -1:].repeat(setting.added - find.setting.added, axis=1)
    _, matrix = cut(gf, np.hstack([matrix, copies]), setting.shortened, setting.punctured)
    symbols = tuple(matrix.ravel().tolist())
    inherited = find.lower - setting.punctured
    problem = code_of(gf, setting, symbols)._structure_.problem(HAMMING)
    search = DistanceSearch(problem, Bounds(problem, inherited, matrix))
    search.run(Effort(seconds, progress=False))
    return Find(setting, int(search.lower), int(search.upper), symbols)


def _checked_sizes(sizes: Any, name: str) -> list[int]:
    given = sizes if isinstance(sizes, Iterable) and not isinstance(sizes, (str, bytes)) else [sizes]
    checked = set()
    for size in given:
        checked.add(check_integer(size, f"each of {name}", 1))
        if len(checked) > LONGEST:
            raise ValueError(f"{name} has more than {LONGEST} values, and the search ends at that length")
    if not checked:
        raise ValueError(f"{name} is empty")
    return sorted(checked)


def _known_cells(field: Field, lengths: list[int], dimensions: list[int], table: Any) -> dict[_Cell, KnownBounds]:
    q = int(field.order())
    tables = Tables(q, table)
    known = {}
    for n in lengths:
        for k in dimensions[: bisect(dimensions, n)]:
            bounds = tables.bounds(n, k)
            if bounds is not None:
                check_cell(n, k)
                known[_Cell(n, k)] = bounds
    if not known:
        raise ValueError(
            f"no table has an entry for these lengths and dimensions over GF({q}); give your own as table="
        )
    return known


def find_records(
    base_field: Field,
    lengths: Any,
    dimensions: Any,
    *,
    table: Any = None,
    time_limit: float | None = 60,
    seed: int = 0,
    executor: Executor = None,
    checkpoint: Any = None,
    progress: bool | None = None,
) -> CodeTable:
    r"""
    Search many lengths and dimensions at once for codes that beat the lower bounds of a table.

    The search is that of :func:`~sage_qbch.find_best_code`, and goes first where the table looks weakest. After a find
    it tries the same check polynomials at the lengths and dimensions nearby. It ends at the time limit or at Ctrl-C.

    INPUT:

    - ``base_field`` -- the field `\GF{q}`, or the number `q`
    - ``lengths``, ``dimensions`` -- each an integer, or a collection of them. Pairs that no table has are left out
    - ``table`` -- as for :func:`~sage_qbch.best_known_distance`. Where it has no entry, the bound to beat is that of
      2006, and a code that does so need not be new
    - ``time_limit`` -- the most seconds for the search in this call, or ``None``
    - ``seed``, ``executor``, ``progress`` -- as for :func:`~sage_qbch.find_best_code`
    - ``checkpoint`` -- the name of a text file that keeps the finds and the work done, for the same call to resume. The
      table may change between calls

    OUTPUT: a :class:`~sage_qbch.finding.results.CodeTable` with an entry for each cell that was beaten, also by
    shortening, puncturing or lengthening another entry. It may be empty

    EXAMPLES:

    This table claims too little::

        sage: from sage_qbch import *
        sage: path = tmp_filename(ext=".csv")
        sage: with open(path, "w") as file:
        ....:     print("q,n,k,lower,upper,date", "5,11,6,4,5,1960", "5,12,6,5,6,1960", sep="\n", file=file)
        sage: list(find_records(GF(5), [11, 12], 6, table=path))
        [[11, 6, 5] code, [12, 6, 6] code]
    """
    field = check_order(base_field, "base_field")
    lengths = _checked_sizes(lengths, "lengths")
    dimensions = _checked_sizes(dimensions, "dimensions")
    options = checked_options(time_limit, seed, executor, progress)
    known = _known_cells(field, lengths, dimensions, table)
    records = _Records(known)
    gf = arithmetic(field)

    def settings() -> Iterator[Setting]:
        for n, k in records.open_cells(gf.order):
            yield from settings_at(gf, n, k)

    file = None
    if checkpoint is not None:
        experiment = fingerprint("records", field, lengths, dimensions, options.seed)
        ranges = f"n from {lengths[0]} to {lengths[-1]}, k from {dimensions[0]} to {dimensions[-1]}"
        comment = f"search for records over GF({field.order()}), {ranges}, seed {options.seed}"
        file = Checkpoint(checkpoint, experiment, "field, lengths, dimensions or seed", comment)
    search = Search(field, settings, records, options, file)
    search.finish()

    beaten = sorted(records.sources, key=lambda cell: (-cell.k, cell.n))
    seconds = _SECONDS_FOR_NEIGHBOURS / max(len(beaten), 1)
    rows = [entry_of(gf, _carried_to(gf, records.sources[cell], cell, seconds)) for cell in beaten]
    caption = f"The table is beaten in {len(rows)} of {len(known)} cells, by {search.tried:,} candidates{search.ending}"
    return CodeTable(rows, caption, known_bounds(rows, table))
