r"""
A search for the best code of a given length and dimension
"""

from __future__ import annotations

import time
from bisect import bisect
from typing import Any

from ..algorithms.search.columns import griesmer_length
from ..algorithms.search.settings import settings_near
from ..algorithms.weights.problem import Effort
from ..arrays.arithmetic import arithmetic
from ..codes.base.distances import search_for
from ..codes.base.structure import HAMMING
from ..jobs.journal import fingerprint
from ..support.checks import check_integer, check_order
from ..support.hints import Executor, Field
from .algebraic import best_algebraic_code
from .best_known import look_up
from .finds import check_cell, entry_of
from .results import CodeTable, FoundCode, known_bounds
from .search import Checkpoint, OneCell, Search, checked_options

_BRIEF_SECONDS = 0.1
_MOST_SECONDS_OF_PROOF = 5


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
    Return a linear `[n, k]` code with as large a Hamming distance as can be built or found.

    It first builds the best code that theorems give, which takes a second or two whatever the time limit. That code has
    its decoder as ``"Algebraic"``. A search among the quasi-twisted codes of any index then tries to beat it. It ends
    at the target, at the time limit or at Ctrl-C.

    INPUT:

    - ``base_field`` -- the field `\GF{q}`, or the number `q`
    - ``n``, ``k`` -- the length and the dimension
    - ``time_limit`` -- the most seconds for this call, or ``None``. Where a distance is not proved by then, the entry
      has bounds
    - ``seed``, ``executor``, ``progress`` -- as for :func:`~sage_qbch.simulate`. The seed fixes the path of a search
      on one core, but the clock decides how far it gets
    - ``checkpoint`` -- the name of a text file that keeps the best code and the work done, for the same call to resume
    - ``target`` -- the distance at which to stop. The default is the largest that the table and Griesmer's bound allow
    - ``table`` -- as for :func:`~sage_qbch.best_known_distance`, whose bounds are shown beside the result

    OUTPUT: a :class:`~sage_qbch.finding.results.CodeTable` with one entry, whose ``construction`` says how it was made

    EXAMPLES::

        sage: from sage_qbch import *
        sage: best = find_best_code(GF(2), 24, 12); best
        The best of the constructions, by Hamming distance
        row  length  dimension  distance  table
        ---  ------  ---------  --------  -----
          0      24         12         8      8
        Row 0: quadratic-residue [23, 12, 7] code; extended.
        Table: the bounds on the best distance in Brouwer's table of 2006.
        sage: best[0].code.weight_distribution()[8]
        759
    """
    field = check_order(base_field, "base_field")
    q = int(field.order())
    n = check_integer(n, "n", 1)
    k = check_integer(k, "k", 1)
    check_cell(n, k)
    options = checked_options(time_limit, seed, executor, progress)
    known = look_up(q, n, k, table)
    if target is None:
        griesmer_bound = bisect(range(1, n + 1), n, key=lambda d: griesmer_length(q, k, d))
        target = min(known.upper, griesmer_bound) if known else griesmer_bound
    target = check_integer(target, "target", 1)

    file = None
    if checkpoint is not None:
        experiment = fingerprint("best code", field, n, k, options.seed)
        comment = f"search for the best [{n}, {k}] code over GF({q}), seed {options.seed}"
        file = Checkpoint(checkpoint, experiment, "field, sizes or seed", comment)
    began = time.monotonic()
    built = best_algebraic_code(field, n, k)
    proof = search_for(built.code._structure_, HAMMING)
    ending = ""
    try:
        # The true distance may pass the designed one, and a word of low weight shows how far it could.
        seconds = _BRIEF_SECONDS if proof.lower >= target else min(options.seconds / 10, _MOST_SECONDS_OF_PROOF)
        proof.run(Effort(min(seconds, options.seconds), progress=False))
    except KeyboardInterrupt:
        ending = " before Ctrl-C"
    has_saved_one_as_good = file and any(find.lower >= proof.lower for find in file.read()[1])
    goals = OneCell(target, 0 if has_saved_one_as_good else int(proof.lower))
    left = 0 if ending else max(options.seconds - (time.monotonic() - began), 0)

    gf = arithmetic(field)
    search = Search(field, lambda: settings_near(gf, n, k), goals, options._replace(seconds=left), file)
    search.finish()
    rows = [entry_of(gf, goals.best) if goals.best else FoundCode(built.code, proof.lower, proof.upper, (), built.line)]
    sources = f"{search.tried:,} candidates"
    if not goals.best:
        sources = f"the constructions and {sources}" if search.tried else "the constructions"
    caption = f"The best of {sources}{ending or search.ending}, by Hamming distance"
    return CodeTable(rows, caption, known_bounds(rows, table))
