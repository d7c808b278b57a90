r"""
A search for good quasi-cyclic and quasi-twisted codes
"""

from __future__ import annotations

from typing import Any

from ..algorithms.search.factors import factors_of
from ..algorithms.search.settings import Setting
from ..algorithms.search.shapes import nearest_dimensions
from ..arrays.arithmetic import arithmetic
from ..codes.quasi_cyclic.input import check_constant
from ..jobs.journal import fingerprint
from ..storage import Stored
from ..support.checks import check_integer, check_length, check_order
from ..support.hints import Executor, Field
from .best_known import look_up
from .finds import Find, check_provable, module_code_of, with_its_proof
from .results import CodeTable, FoundCode, known_bounds
from .search import Checkpoint, OneCell, Search, Totals, checked_options


class _Family(Stored):
    """What the digest of a checkpoint covers. The name of the class is part of it."""

    def __init__(self, field: Field, m: int, ell: int, dimension: int, constant: int, seed: int) -> None:
        self._data = {"field": field, "m": m, "ell": ell, "dimension": dimension, "constant": constant, "seed": seed}

    def _arguments_(self) -> dict[str, Any]:
        return self._data


class _Checkpoint(Checkpoint):
    """A record has the tasks and the candidates, and then perhaps the bounds and the generators of a code."""

    def __init__(self, path: Any, field: Field, setting: Setting, seed: int) -> None:
        self._setting = setting
        family = _Family(field, setting.m, setting.ell, setting.k, setting.constant, seed)
        sizes = f"[{setting.length}, {setting.k}]"
        comment = f"search for {sizes} codes over GF({field.order()}) with m = {setting.m}, seed {seed}"
        columns = "tasks candidates lower upper generators"
        super().__init__(path, fingerprint(family), "field, sizes, constant or seed", comment, columns)

    def read(self) -> tuple[Totals, list[Find]]:
        totals = Totals()
        finds = []
        for tasks, tried, *code in self._file.records:
            totals = max(totals, Totals(tasks, tried))
            if code:
                lower, upper, *symbols = code
                finds.append(Find(self._setting, lower, upper, tuple(symbols)))
        return totals, finds

    def write(self, totals: Totals, find: Find | None) -> None:
        code = () if find is None else (find.lower, find.upper, *find.symbols)
        self._file.add((totals.tasks, totals.tried, *code))


def find_quasi_cyclic_codes(
    base_field: Field,
    m: int,
    ell: int,
    dimension: int,
    *,
    constant: Any = 1,
    time_limit: float | None = 60,
    seed: int = 0,
    executor: Executor = None,
    checkpoint: Any = None,
    target: int | None = None,
    table: Any = None,
    progress: bool | None = None,
) -> CodeTable:
    r"""
    Search the quasi-cyclic or quasi-twisted codes of one dimension for the largest Hamming distance.

    The search goes through the check polynomials, up to equivalence, with as few generators as the dimension allows or
    one more. It is that of :func:`~sage_qbch.find_best_code`, held to one size of circulant. It ends at the target, at
    the time limit, at Ctrl-C, or when no better code can exist. Once its arguments are checked, it always returns its
    best code.

    INPUT:

    - ``base_field`` -- the field `\GF{q}`, or the number `q`
    - ``m``, ``ell``, ``dimension`` -- the size and the number of the circulants, and the dimension
    - ``constant`` -- that of a :class:`~sage_qbch.QuasiTwistedCode`
    - ``time_limit`` -- the most seconds for this call, or ``None``. If it or Ctrl-C ends a proof, the entry has bounds
    - ``target`` -- the distance at which to stop. The default is the lower bound of
      :func:`~sage_qbch.best_known_distance` for ``table``, or the Singleton bound where there is none
    - ``seed``, ``executor``, ``progress`` -- as for :func:`~sage_qbch.simulate`. The seed fixes the path of a search
      on one core, but the clock decides how far it gets
    - ``checkpoint`` -- the name of a text file that keeps the best code and the work done, for the same call to resume

    OUTPUT: a :class:`~sage_qbch.finding.results.CodeTable` with one entry

    EXAMPLES::

        sage: from sage_qbch import *
        sage: best = find_quasi_cyclic_codes(GF(2), 21, 2, 11); best
        The best of ... candidates with 21 blocks of size 2, by Hamming distance
        row  length  dimension  distance  table
        ---  ------  ---------  --------  -----
          0      42         11        16     16
        Table: the bounds on the best distance in Brouwer's table of 2006.
        sage: best[0].code.minimum_distance()
        16
    """
    field = check_order(base_field, "base_field")
    options = checked_options(time_limit, seed, executor, progress)
    m = check_integer(m, "m", 1)
    ell = check_integer(ell, "ell", 1)
    k = check_integer(dimension, "dimension", 1)
    check_length(m, ell)
    n = m * ell
    if k > n:
        raise ValueError(f"dimension must be at most the length {n}, not {k}")
    check_provable(field, k, m)
    known = look_up(int(field.order()), n, k, table)
    if target is None:
        target = known.lower if known else n - k + 1
    goals = OneCell(check_integer(target, "target", 1))
    gf = arithmetic(field)
    setting = Setting(m, check_constant(field, constant), ell, k)
    nearest = nearest_dimensions(factors_of(gf, m, setting.constant), ell, k)
    if nearest != [k]:
        raise ValueError(
            f"no such code has dimension {k}, which must be a sum of degrees of factors of the modulus. "
            f"Try {' or '.join(map(str, nearest))}"
        )

    file = None if checkpoint is None else _Checkpoint(checkpoint, field, setting, options.seed)
    search = Search(field, lambda: [setting], goals, options, file)
    search.finish()
    best = goals.best()
    code = with_its_proof(module_code_of(gf, best.setting, best.symbols), best)
    rows = [FoundCode(code, best.lower, best.upper, ())]
    source = f"{search.tried:,} candidates with {m} blocks of size {ell}{search.ending}"
    return CodeTable(rows, f"The best of {source}, by Hamming distance", known_bounds(rows, table))
