"""Magma as it prints a code, which is also how the code tables show one::

    [4, 2, 3] Linear Code over GF(2^2)
    Generator matrix:
    [  1   0   1   w]
    [  0   1   1 w^2]

Other text may stand around a code, and a long row may take several lines. Sage prints in much the same way.
"""

from __future__ import annotations

import re
from functools import partial
from typing import NamedTuple

from ..algebra.expressions import read_integer
from ..arrays.arithmetic import arithmetic
from ..codes.base.code import BlockCode
from ..support.hints import Field
from .claims import ARE_CHECKS, DIMENSION, roles_in, value_of
from .entries import entries_in, read_entries
from .fields import check_same_order, conway_field
from .found import Claim, Found, Line, LineError, Rows, at_line, check_row_length, check_size
from .heading import ALPHABET, SIZES, FieldClues, order_in

_RING_SIZES = r"\( *[0-9]+ *,[^()]{1,40}\)"
_HEADING = re.compile(
    rf"(?<!\[)(?:{SIZES}|{_RING_SIZES})[^][#;]{{0,100}}?\bcode\s+(?:\([^()]{{1,60}}\)\s+)?over\s+{ALPHABET}", re.I
)
_ROW = re.compile(r"\s*\[([^][]*)\](?!:)")  # the tables number their steps as [1]:
_FIRST_ROW = re.compile(r"^[^\S\n]*\[[^][]*\](?!:)", re.MULTILINE)
_PRINTED_ROW = re.compile(r"^[^\S\n]*\[ *[\w$.^]+(?: +[\w$.^]+)+\]", re.MULTILINE)
_NEW_CODE = re.compile(r":=\s*(?:Dual|(?!Is|Has)\w*Code)\s*[(<]")
_OWN_MODULUS = re.compile(r"\bext *<|ExtensionField|Root|modulus")
_GENERATOR = re.compile(r"[\w$]{1,40}\.1|[^\W\d]\w*")


def find(text: str) -> list[Found]:
    """Return a code for each heading, even those of which the tables give only a recipe."""
    headings = list(_HEADING.finditer(text))
    stray = _PRINTED_ROW.search(text, 0, headings[0].start())
    if stray:
        raise LineError(1 + text.count("\n", 0, stray.start()), "this row stands under no heading")
    stops = [heading.start() for heading in headings[1:]] + [len(text)]
    speaks_of_a_modulus = _OWN_MODULUS.search(text) is not None
    found = []
    line = 1 + text.count("\n", 0, headings[0].start())
    for heading, stop in zip(headings, stops):
        section = text[heading.start() : stop]
        found.append(Found(line, line, partial(_read, heading, Line(line, section), speaks_of_a_modulus)))
        line += section.count("\n")
    if computed := _NEW_CODE.search(text, headings[-1].end()):
        line = 1 + text.count("\n", 0, computed.start())
        found.append(Found.refused(line, LineError(line, "this code is not printed, and nothing in a file is run")))
    return found


class _Run(NamedTuple):
    """Consecutive rows, and the last line of the text that introduces them."""

    label: Line
    rows: list[Line]


def _runs(section: Line, start: int) -> list[_Run]:
    text = section.text
    runs = []
    line = section.number
    counted = 0
    while first := _FIRST_ROW.search(text, start):
        label = text[start : first.start()].strip().rpartition("\n")[2].strip()
        rows = []
        row = _ROW.match(text, first.start())
        while row:
            line += text.count("\n", counted, row.start(1))
            counted = row.start(1)
            rows.append(Line(line, row[1]))
            start = row.end() + text.startswith(",", row.end())
            row = _ROW.match(text, start)
        runs.append(_Run(Line(rows[0].number, label), rows))
    return runs


def _read(heading: re.Match, section: Line, speaks_of_a_modulus: bool, clues: FieldClues) -> Rows:
    order = order_in(heading)
    base_field = clues.base_field
    check_same_order(order.size, base_field)
    if heading["n"] is None:
        raise ValueError("the heading gives no [length, dimension]")
    length = read_integer(heading["n"])
    dimension = read_integer(heading["k"])
    first, *later = _runs(section, start=len(heading[0])) or [_Run(Line(section.number, ""), [])]
    if not first.rows and dimension:
        raise ValueError("no matrix stands under this heading, and a recipe is not followed")
    has_sums = any("+" in row.text for row in first.rows)  # over its own small fields, Magma prints powers
    if base_field is None and not order.has_one_modulus and (has_sums or speaks_of_a_modulus):
        raise ValueError(f"the modulus of GF({order.size}) is in doubt. Pass base_field")
    field = conway_field(order) if base_field is None else base_field

    rows = _matrix(field, first, length)
    for run in later:
        is_matrix = len(entries_in(run.rows[0].text)) == length and "<" not in run.rows[0].text
        if is_matrix and _code_of(_matrix(field, run, length)) != _code_of(rows):
            raise LineError(run.label.number, "this matrix gives another code than the first one under the heading")
    return rows.claiming(Claim(section.number, DIMENSION, dimension))


def _code_of(rows: Rows) -> BlockCode:
    return rows.code(are_checks=bool(value_of(ARE_CHECKS, rows.claims)), block_size=1)


def _matrix(field: Field, run: _Run, length: int) -> Rows:
    check_size(field, len(run.rows), length)
    # The first name is the generator, and no other is known.
    names = (match[0] for row in run.rows for match in _GENERATOR.finditer(row.text))
    generator = next(names, "") if field.degree() > 1 else ""
    array = arithmetic(field).zeros(len(run.rows), length)
    for i, row in enumerate(run.rows):
        entries = entries_in(row.text)
        with at_line(row.number):
            check_row_length(len(entries), length)
            array[i] = read_entries(field, generator, entries)
    return Rows(field, array).claiming(*roles_in([run.label]))


def recognises(text: str) -> bool:
    return _HEADING.search(text) is not None


def has_matrix(text: str) -> bool:
    """Tell a printed code from a script, and from a session that shows only parameters."""
    heading = _HEADING.search(text)
    label = heading and re.search(r"(?:generator|check) matrix:?\s*\n\s*\[", text[heading.end() :], re.IGNORECASE)
    return bool(label)
