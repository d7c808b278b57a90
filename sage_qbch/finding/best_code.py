r"""
A search for the best code of a given length and dimension
"""

from __future__ import annotations

from bisect import bisect
from typing import Any

from ..algorithms.search.columns import griesmer_length
from ..algorithms.search.settings import settings_near
from ..arrays.arithmetic import arithmetic
from ..jobs.journal import fingerprint
from ..support.checks import check_integer, check_order
from ..support.hints import Executor, Field
from .best_known import look_up
from .finds import check_cell, entry_of
from .results import CodeTable, known_bounds
from .search import Checkpoint, OneCell, Search, checked_options


def find_best_code(
    base_field: Field,
    n: int,
    k: int,
    *,
    time_limit: float | None = 60,
    seed: int = 0,
    executor: Executor = None,
    checkpoint: Any = None,
    target: int | None = None,
    table: Any = None,
    progress: bool | None = None,
) -> CodeTable:
    r"""
    Search for a linear `[n, k]` code with the largest Hamming distance.

    The search chooses a quasi-twisted code of any index, with its constant and its check polynomials. It may append a
    tail by Construction X, add columns, shorten and puncture. It ends at the target, at the time limit or at Ctrl-C,
    and always returns its best code.

    INPUT:

    - ``base_field`` -- the field `\GF{q}`, or the number `q`
    - ``n``, ``k`` -- the length and the dimension
    - ``time_limit`` -- the most seconds for this call, or ``None``. If it or Ctrl-C ends a proof, the entry has bounds
    - ``seed``, ``executor``, ``progress`` -- as for :func:`~sage_qbch.simulate`. The seed fixes the path of a search
      on one core, but the clock decides how far it gets
    - ``checkpoint`` -- the name of a text file that keeps the best code and the work done, for the same call to resume
    - ``target`` -- the distance at which to stop. The default is the largest that the table and Griesmer's bound allow
    - ``table`` -- as for :func:`~sage_qbch.best_known_distance`, whose bounds are shown beside the result

    OUTPUT: a :class:`~sage_qbch.finding.results.CodeTable` with one entry, whose ``construction`` says how it was made

    EXAMPLES::

        sage: from sage_qbch import *
        sage: best = find_best_code(GF(2), 24, 12); best
        The best of ... candidates, by Hamming distance
        row  length  dimension  distance  table
        ---  ------  ---------  --------  -----
          0      24         12         8      8
        Row 0: ...
        Table: the bounds on the best distance in Brouwer's table of 2006.
        sage: best[0].code.weight_distribution()[8]
        759
    """
    field = check_order(base_field, "base_field")
    q = int(field.order())
    n = check_integer(n, "n", 1)
    k = check_integer(k, "k", 1)
    check_cell(field, n, k)
    options = checked_options(time_limit, seed, executor, progress)
    known = look_up(q, n, k, table)
    if target is None:
        griesmer_bound = bisect(range(1, n + 1), n, key=lambda d: griesmer_length(q, k, d))
        target = min(known.upper, griesmer_bound) if known else griesmer_bound
    goals = OneCell(check_integer(target, "target", 1))

    file = None
    if checkpoint is not None:
        experiment = fingerprint("best code", field, n, k, options.seed)
        comment = f"search for the best [{n}, {k}] code over GF({q}), seed {options.seed}"
        file = Checkpoint(checkpoint, experiment, "field, sizes or seed", comment)
    gf = arithmetic(field)
    search = Search(field, lambda: settings_near(gf, n, k), goals, options, file)
    search.finish()
    rows = [entry_of(gf, goals.best())]
    caption = f"The best of {search.tried:,} candidates{search.ending}, by Hamming distance"
    return CodeTable(rows, caption, known_bounds(rows, table))
