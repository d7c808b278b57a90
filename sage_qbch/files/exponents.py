"""The exponent matrix of a binary quasi-cyclic LDPC code, in AFF3CT's layout.

The first line is ``columns rows m``. An entry ``e`` stands for the circulant whose first row is ``x^e``, and -1 for
zero. A last line may flag the columns of circulants that are sent.
"""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
from sage.rings.integer import Integer

from ..arrays.arithmetic import arithmetic
from ..arrays.polynomials import Poly
from ..codes.base.code import BlockCode
from ..codes.base.structure import Structure
from ..codes.quasi_cyclic import QuasiCyclicCode
from ..codes.quasi_cyclic.structure import ModuleStructure
from ..support.checks import LONGEST_CODE, check_dense
from ..support.hints import Field
from .fields import Order, check_same_order
from .found import Found, Line, LineError, Rows, integers_of, words_of
from .heading import FieldClues

SUFFIX = ".qc"
_ZERO = -1
_INTEGERS = re.compile(r"-?[0-9]{1,18}(?:[\s,;]+-?[0-9]{1,18})*")


@dataclass(frozen=True)
class _Circulants(Rows):
    """``array`` holds the exponents."""

    m: int = 1

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.m * size for size in self.array.shape)

    def code(self, are_checks: bool, block_size: int) -> BlockCode:
        gf = arithmetic(self.field)
        one = Poly(gf, [1])
        zero = Poly(gf, [])
        generators = [[zero if e == _ZERO else one.shifted(e % self.m) for e in row] for row in self.array.tolist()]
        span = QuasiCyclicCode(self.m, generators)
        return span.dual_code() if are_checks else span


def _has_the_shape(lines: list[Line]) -> bool:
    if len(lines) < 2 or len(words_of(lines[0])) != 3 or not _INTEGERS.fullmatch(lines[0].text):
        return False
    columns, rows, m = integers_of(lines[0])
    if min(columns, rows, m) < 1 or len(lines) - 1 not in (rows, rows + 1):
        return False
    return all(_INTEGERS.fullmatch(line.text) and len(words_of(line)) == columns for line in lines[1:])


def _is_unmistakable(lines: list[Line]) -> bool:
    """Tell whether lines of that shape can be no line of sizes above rows of symbols."""
    (columns, rows, m), *others = map(integers_of, lines)
    entries = {entry for row in others for entry in row}
    has_flags = len(others) > rows and set(others[-1]) <= {0, 1}
    is_no_distance_or_order = m > columns and (max(entries) >= m or not Integer(m).is_prime_power())
    return has_flags or is_no_distance_or_order or (_ZERO in entries and (m != 3 or max(entries) > 1))


def recognises(lines: list[Line], is_named_so: bool, base_field: Field | None) -> bool:
    """Where the numbers could also be sizes and symbols, the name of the file decides, or else ``base_field``."""
    if not _has_the_shape(lines):
        return False
    (columns, _, _), *others = map(integers_of, lines)
    if base_field is not None and base_field.order() > 2 and not is_named_so:
        return columns > 3 and _is_unmistakable(lines)  # with three columns, the first line may be a row too
    if is_named_so or _is_unmistakable(lines):
        return True
    are_bits = all(set(row) <= {0, 1} for row in others)
    if base_field is None and not are_bits:
        raise LineError(
            lines[0].number,
            "this may be an exponent matrix, or a matrix over some field. "
            "Pass base_field=GF(2) for the first, or the field of the entries for the second",
        )
    return not are_bits


def find(lines: list[Line]) -> Found:
    return Found(lines[0].number, lines[-1].number, partial(_read, lines))


def _read(lines: list[Line], clues: FieldClues) -> Rows:
    (columns, rows, m), *others = map(integers_of, lines)
    check_same_order(2, clues.base_field)
    field = clues.of_order(Order.of(2))
    if columns * m > LONGEST_CODE:
        raise ValueError(f"the length is {columns * m}, but it must be from 1 to 2^24")
    check_dense(field, max(rows, columns) * columns, m, "A file of this size cannot be read")
    for line, row in zip(lines[1:], others):
        if min(row) < _ZERO:
            raise LineError(line.number, f"{min(row)} is no exponent. A circulant that is zero has {_ZERO}")
    for flags in others[rows:]:
        if not set(flags) <= {0, 1}:
            raise LineError(lines[-1].number, f"after {rows} rows, only a line of flags 0 and 1 may follow")
        if unsent := [column for column, flag in enumerate(flags) if not flag]:
            message = f"the file marks the columns {unsent} of circulants as not sent, but the code has them all"
            warnings.warn(message, stacklevel=4)
    return _Circulants(field, np.array(others[:rows]), are_usually_checks=True, m=m)


def why_none(code: Structure) -> str | None:
    """Tell why a code has no exponent matrix, if it has none."""
    dual = code.dual_of
    if not isinstance(dual, ModuleStructure) or code.gf.order != 2 or code.block_size != dual.block_size:
        return "an exponent matrix holds the checks of a binary quasi-cyclic code that comes straight from dual_code"
    if any(np.count_nonzero(f.coefficients) > 1 for row in dual.given_generators() for f in row):
        return "an exponent matrix holds only circulants that are zero or permutations"
    return None


def write(code: Structure) -> list[str]:
    if reason := why_none(code):
        raise ValueError(f'{reason}. The formats "alist" and "matrixmarket" hold any sparse checks')
    dual = code.dual_of
    assert isinstance(dual, ModuleStructure)
    exponents = [[f.degree if f else _ZERO for f in row] for row in dual.given_generators()]
    lines = [f"{dual.block_size} {len(exponents)} {dual.blocks}", "", *(" ".join(map(str, row)) for row in exponents)]
    if _is_unmistakable([Line(0, line) for line in lines if line]):
        return lines
    return [*lines, "", " ".join("1" * dual.block_size)]  # so that the content tells the format
