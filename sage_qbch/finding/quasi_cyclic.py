r"""
A search for good quasi-cyclic and quasi-twisted codes
"""

from __future__ import annotations

from typing import Any

from ..algorithms.search.duality import Duality, dual_codes
from ..algorithms.search.factors import factors_of
from ..algorithms.search.settings import Setting
from ..algorithms.search.shapes import nearest_dimensions
from ..arrays.arithmetic import arithmetic
from ..codes.quasi_cyclic.input import check_constant
from ..jobs.journal import fingerprint
from ..storage import Stored
from ..support.checks import check_dense, check_integer, check_length, check_order, conjugation_exponent
from ..support.hints import Executor, Field
from .best_known import look_up
from .finds import Find, module_code_of, with_its_proof
from .results import CodeTable, FoundCode, known_bounds
from .search import Checkpoint, OneCell, Search, Totals, checked_options


class _Family(Stored):
    """What the digest of a checkpoint covers. The name of the class is part of it."""

    def __init__(
        self, field: Field, m: int, ell: int, dimension: int, constant: int, seed: int, duality: Duality | None
    ) -> None:
        self._data = {"field": field, "m": m, "ell": ell, "dimension": dimension, "constant": constant, "seed": seed}
        if duality:
            self._data["duality"] = tuple(duality)

    def _arguments_(self) -> dict[str, Any]:
        return self._data


class _Checkpoint(Checkpoint):
    """A record has the tasks and the candidates, and then perhaps the bounds and the generators of a code."""

    def __init__(self, path: Any, field: Field, setting: Setting, seed: int, duality: Duality | None) -> None:
        self._setting = setting
        family = _Family(field, setting.m, setting.ell, setting.k, setting.constant, seed, duality)
        sizes = f"[{setting.length}, {setting.k}]"
        comment = f"search for {sizes} codes over GF({field.order()}) with m = {setting.m}, seed {seed}"
        columns = "tasks candidates lower upper generators"
        super().__init__(path, fingerprint(family), "field, sizes, constant, duality or seed", comment, columns)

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


def _checked_duality(field: Field, setting: Setting, name: Any, hermitian: Any) -> Duality | None:
    """Refuse a size of which no code has the duality."""
    exponent = conjugation_exponent(field, hermitian)
    if name is None:
        if hermitian:
            raise ValueError("hermitian names the form of a duality, so give duality too")
        return None
    if name not in ("self-orthogonal", "self-dual", "lcd"):
        raise ValueError(f'duality must be "self-orthogonal", "self-dual" or "lcd", not {name!r}')
    n, k = setting.length, setting.k
    if (name == "self-dual" and 2 * k != n) or (name == "self-orthogonal" and 2 * k > n):
        at_most = "" if name == "self-dual" else "at most "
        raise ValueError(f"the dimension of a {name} code is {at_most}half of its length {n}, unlike {k}")
    duality = Duality(name == "lcd", exponent)
    codes = dual_codes(arithmetic(field), setting, duality)
    if name != "lcd" and not codes.keeps_the_form:
        raise ValueError(f"the shift must keep the form, so the constant to the power {exponent + 1} must be 1")
    nearest = codes.partitions(setting.ell, min(k + setting.m * setting.ell, n)).nearest(k)
    if nearest != [k]:
        raise ValueError(f"no such code has dimension {k}: {_why_none(field, setting, name, nearest)}")
    return duality


def _why_none(field: Field, setting: Setting, name: str, nearest: list[int]) -> str:
    if name == "self-dual":
        need = f"a factor that is its own reciprocal needs a self-dual constituent of length {setting.ell}"
        return need if setting.ell % 2 else f"{need}, but -1 is no square in GF({field.order()})"
    advice = f". Try {' or '.join(map(str, nearest))}" if nearest else ""
    if name == "lcd":
        return f"an LCD code has a factor of the modulus only with all its powers, and with its reciprocal{advice}"
    return f"a self-orthogonal code has at most half of the words of each factor and its reciprocal{advice}"


def find_quasi_cyclic_codes(
    base_field: Field,
    m: int,
    ell: int,
    dimension: int,
    *,
    constant: Any = 1,
    duality: str | None = None,
    hermitian: bool = False,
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
    - ``duality`` -- ``"self-orthogonal"``, ``"self-dual"`` or ``"lcd"``, to draw only such codes. With ``hermitian``
      they are so for the Hermitian form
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
        sage: find_quasi_cyclic_codes(GF(4), 3, 2, 3, duality="self-dual", hermitian=True)[0]
        [6, 3, 4] code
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
    setting = Setting(m, check_constant(field, constant), ell, k)
    wanted = _checked_duality(field, setting, duality, hermitian)
    side = setting.redundancy if setting.is_by_checks(int(field.order())) and not wanted else k
    check_dense(field, 8 * side**2, m, "The search holds the words of a basis under each of as many circulants")
    known = look_up(int(field.order()), n, k, table)
    if target is None:
        target = known.lower if known else n - k + 1
    goals = OneCell(check_integer(target, "target", 1))
    gf = arithmetic(field)
    nearest = nearest_dimensions(factors_of(gf, m, setting.constant), ell, k)
    if nearest != [k]:
        raise ValueError(
            f"no such code has dimension {k}, which must be a sum of degrees of factors of the modulus. "
            f"Try {' or '.join(map(str, nearest))}"
        )

    file = None if checkpoint is None else _Checkpoint(checkpoint, field, setting, options.seed, wanted)
    search = Search(field, lambda: [setting], goals, options, file, wanted)
    search.finish()
    best = goals.best
    assert best is not None
    code = with_its_proof(module_code_of(gf, best.setting, best.symbols), best)
    rows = [FoundCode(code, best.lower, best.upper, ())]
    source = f"{search.tried:,} candidates with {m} blocks of size {ell}{search.ending}"
    return CodeTable(rows, f"The best of {source}, by Hamming distance", known_bounds(rows, table))
