"""Rows of digits, one a line, under comments that start with ``#``, and perhaps under a line of sizes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import permutations
from typing import NamedTuple

from ..algebra.expressions import quoted
from ..algebra.notation import read_symbols, write_symbols
from ..arrays.arithmetic import Arithmetic, arithmetic
from ..support.hints import Field
from .claims import DIMENSION, LENGTH, roles_in, sizes_in, value_of
from .entries import entries_in, read_entries
from .found import (
    Claim,
    Found,
    Line,
    LineError,
    Rows,
    at_line,
    check_row_length,
    check_size,
    without_decimals,
    words_of,
)
from .heading import FieldClues, is_heading

COMMENT = "#"
_LINE_OF_SIZES = re.compile(r"\[? *(?:0|[1-9][0-9]{0,8})(?:[\s,;]+(?:0|[1-9][0-9]{0,8})){1,2} *\]?")
_NOT_A_BIT = re.compile(r"[^\W01]")


class _Paragraph(NamedTuple):
    comments: list[Line]
    rows: list[Line]

    @property
    def has_heading(self) -> bool:
        return any(map(is_heading, self.comments))


def find(lines: list[Line], comments: list[Line]) -> list[Found]:
    found = []
    for paragraph in _joined(_paragraphs(lines, comments)):
        if paragraph.rows or paragraph.has_heading:
            span = paragraph.rows or paragraph.comments[-1:]
            found.append(Found(span[0].number, span[-1].number, partial(_read, paragraph)))
    return found


def _paragraphs(lines: list[Line], comments: list[Line]) -> list[_Paragraph]:
    """Cut the text after each run of rows."""
    comment_at = {comment.number: comment for comment in comments}
    paragraphs = [_Paragraph([], [])]
    for number, text in lines:
        if text:
            row = text.replace("[[", "[").replace("]]", "]")  # as NumPy prints a matrix
            paragraphs[-1].rows.append(Line(number, without_decimals(row)))
            continue
        if paragraphs[-1].rows:
            paragraphs.append(_Paragraph([], []))
        if number in comment_at:
            paragraphs[-1].comments.append(comment_at[number])
    return paragraphs


def _joined(paragraphs: list[_Paragraph]) -> Iterator[_Paragraph]:
    """Yield each matrix. A gap ends one, unless the text is double-spaced or its sizes promise more rows."""
    is_double_spaced = all(len(paragraph.rows) <= 1 for paragraph in paragraphs)
    current, *others = paragraphs
    promised = _promised_rows(current)
    for following in others:
        wants_rows = is_double_spaced if promised is None else len(current.rows) < promised
        wants_rows |= _has_unmet_sizes(current.rows)
        is_introduced = following.has_heading or roles_in(following.comments) or sizes_in(following.comments)
        if following.rows and wants_rows and not is_introduced:
            current.rows.extend(following.rows)
        elif following.rows:
            yield current
            current = following
            promised = _promised_rows(current)
    yield current


def _promised_rows(paragraph: _Paragraph) -> int | None:
    sizes = sizes_in(paragraph.comments)
    length = value_of(LENGTH, sizes)
    dimension = value_of(DIMENSION, sizes)
    if length is None or dimension is None:
        return None
    are_checks = any(role.value for role in roles_in(paragraph.comments))
    return length - dimension if are_checks else dimension


def _has_unmet_sizes(rows: list[Line]) -> bool:
    """Tell whether the first line gives sizes, and too few rows follow so far."""
    if not rows or not _may_be_sizes(rows[0]):
        return False
    first, *others = rows
    if not others:
        return True
    return len(words_of(first)) != len(words_of(others[0])) and len(others) < min(_numbers_in(first)[:2])


def _may_be_sizes(line: Line) -> bool:
    return bool(_LINE_OF_SIZES.fullmatch(line.text)) and max(_numbers_in(line)) > 1


def _numbers_in(line: Line) -> list[int]:
    return list(map(int, re.findall("[0-9]+", line.text)))


def _starts_with_sizes(rows: list[Line], field: Field | None) -> bool:
    """Tell a line of sizes from a first row: it is spaced in another way, or it alone has numbers past the field."""
    if len(rows) < 2 or not _may_be_sizes(rows[0]):
        return False
    first, second, *_ = rows
    if len(words_of(first)) != len(words_of(second)):
        is_grouped = field is not None and len(re.findall(r"\w", first.text)) == len(re.findall(r"\w", second.text))
        return not is_grouped or _fits(_numbers_in(first), len(re.findall(r"\w", second.text)), len(rows) - 1)
    if field is None and any(_NOT_A_BIT.search(row.text) for row in rows[1:]):
        return False
    is_past_the_field = field is None or max(_numbers_in(first)) >= field.order()
    return is_past_the_field and _fits(_numbers_in(first), len(words_of(second)), len(rows) - 1)


def _fits(sizes: list[int], length: int, count: int) -> bool:
    return (length, count) in permutations(sizes, 2)


def _claims_of_sizes(line: Line, rows: Rows) -> list[Claim]:
    """Check a line such as ``n k d``, ``k n`` or ``q n k`` against the matrix below it."""
    count, length = rows.shape
    sizes = _numbers_in(line)
    if not _fits(sizes, length, count):
        if sizes[:2] != [length, length - count]:
            raise LineError(line.number, f"this looks like a line of sizes, but a {count} x {length} matrix follows")
        return [Claim(line.number, DIMENSION, length - count)]
    others = list(sizes)
    others.remove(length)
    others.remove(count)
    order = rows.field.order()
    if others in ([], [order]):
        return []
    least_weight = min((weight for weight in (rows.array != 0).sum(axis=1) if weight), default=length)
    if others[0] > least_weight:
        reason = f"{others[0]} is neither the order of GF({order}) nor a distance that the rows allow"
        raise LineError(line.number, reason)
    return [Claim(line.number, DIMENSION, count)]


def _check_unnamed(rows: list[Line], clues: FieldClues) -> Field:
    """Return GF(2) for a matrix whose field nothing names, or say what is in the way."""
    for row in rows:
        with at_line(row.number):
            if re.search("[A-Za-z]{4}", row.text) and not re.search("[01]{2}", row.text):
                raise ValueError(f"{quoted(row.text)} is no row of digits. Put {COMMENT} before a comment")
            if not _NOT_A_BIT.search(row.text):
                continue
            others = [other for other in rows if other is not row]
            if _counts_columns(row) and others and not any(_NOT_A_BIT.search(other.text) for other in others):
                raise ValueError(f"this line seems to number the columns. If it does, put {COMMENT} before it")
            if len({len(words_of(other)) for other in rows}) > 1 and len(words_of(row)) > 1 and "+" not in row.text:
                raise ValueError("the lines are of several lengths, and fit no layout that can be read")
            clues.unnamed(is_binary=False)
    return clues.unnamed(is_binary=True)


def _counts_columns(row: Line) -> bool:
    words = words_of(row)
    return words in ([str(first + j) for j in range(len(words))] for first in (0, 1))


def _generator_name(gf: Arithmetic, rows: list[Line]) -> str | None:
    """Return the name in which the entries are polynomials, if they are as Sage prints them and not digits."""
    if gf.degree == 1 or not all(re.search(r"[\s,]", row.text) for row in rows):
        return None
    text = " ".join(row.text for row in rows)
    names = set(re.findall(r"[^\W\d]\w*", text))
    has_large_numbers = any(int(number) >= gf.p for number in re.findall(r"(?<![\w^])[0-9]{1,9}", text))
    if len(names) != 1 or has_large_numbers:
        return None
    (name,) = names
    is_own_name = name == gf.symbols.field.variable_name()
    if re.search("[+*]", text) or (is_own_name and all(row.text.startswith("[") for row in rows)):
        return name
    if gf.order < 10 or not (is_own_name or re.fullmatch("[a-z]", name)):
        return name if is_own_name and name not in "abw" else None  # the digits of small fields have their own letters
    if len(name) == 1 and "^" not in text and int(name, 36) < gf.order <= 36:
        raise ValueError(
            f"{name!r} could be the generator of GF({gf.order}) or the digit {int(name, 36)}. "
            f"Type the first as {name}^1, or the second as {int(name, 36)}"
        )
    return name


def _read(paragraph: _Paragraph, clues: FieldClues) -> Rows:
    named = clues.named()
    has_sizes = _starts_with_sizes(paragraph.rows, named)
    lines = paragraph.rows[1:] if has_sizes else paragraph.rows
    field = _check_unnamed(lines, clues) if named is None else named
    gf = arithmetic(field)
    name = _generator_name(gf, lines)

    def symbols_in(row: Line) -> list[int]:
        if name is not None:
            return read_entries(field, name, entries_in(row.text.strip("[]")))
        # A spreadsheet puts a semicolon after each symbol, but MATLAB after each row.
        cell = r"\w" if gf.order <= 10 else r"\w+"
        has_cells = re.fullmatch(f"{cell}(?:;{cell})+", row.text)
        return read_symbols(gf, row.text.replace(";", ",") if has_cells else row.text)

    length = value_of(LENGTH, sizes_in(paragraph.comments))
    if length is None and not lines:
        raise ValueError("no rows follow the comments")
    if length is None:
        with at_line(lines[0].number):
            length = len(symbols_in(lines[0]))
    check_size(field, len(lines), length)
    array = gf.zeros(len(lines), length)
    for i, row in enumerate(lines):
        with at_line(row.number):
            values = symbols_in(row)
            check_row_length(len(values), length)
        array[i] = values
    rows = Rows(field, array)
    return rows.claiming(*_claims_of_sizes(paragraph.rows[0], rows)) if has_sizes else rows


def write(rows: Rows) -> list[str]:
    gf = arithmetic(rows.field)
    lines = [write_symbols(gf, row.tolist()) for row in rows.array]
    if gf.degree == 1:
        return lines
    meaning = f"The digits of a symbol in base {gf.p} are its coefficients: {gf.p} is x, and {gf.p + 1} is x + 1."
    return [f"{COMMENT} {meaning}", *lines]
