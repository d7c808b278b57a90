"""MacKay's alist, which holds a sparse parity-check matrix twice: by columns, and then by rows.

It has the numbers of columns and of rows, the largest weight of each, and every weight of each. Then each column and
each row lists the places of its entries, from 1, perhaps padded with zeros to the largest weight. Over other fields
than GF(2), the first line ends with the order, and a value follows each place. The lists of the rows may be missing.
AFF3CT may append the number of information bits, and their positions from 0.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..algebra.expressions import is_number, read_integer
from ..arrays.arithmetic import arithmetic
from ..arrays.words import SparseRow
from ..support.hints import Field
from .claims import DIMENSION, INFORMATION_SET
from .fields import Order, conway_field
from .found import Claim, Found, Line, LineError, Rows, check_size, words_of
from .heading import FieldClues

_TRAILER = re.compile("positions of the information bits", re.IGNORECASE)


class _Entry(NamedTuple):
    place: int  # from 1
    value: int


class _Numbers:
    """The numbers of the file in order, since writers break long lines where they like."""

    def __init__(self, lines: list[Line]) -> None:
        self._words = [Line(line.number, word) for line in reversed(lines) for word in reversed(words_of(line))]
        self.line = lines[0].number  # of the latest one

    def take(self, name: str, least: int, most: int) -> int:
        if not self._words:
            raise LineError(self.line, f"the alist ends where {name} should be")
        self.line, word = self._words.pop()
        try:
            number = read_integer(word)
        except ValueError as error:
            raise LineError(self.line, error) from None
        if not least <= number <= most:
            raise LineError(self.line, f"{name} is {number}, but it must be from {least} to {most}")
        return number

    def skip_padding(self) -> None:
        while self._words and self._words[-1].text == "0":
            self._words.pop()

    def __bool__(self) -> bool:
        return bool(self._words)

    def check_end(self) -> None:
        if self._words:
            raise LineError(self._words[-1].number, "the alist goes on after its last row")


def recognises(lines: list[Line]) -> bool:
    """Tell an alist from rows of digits, which are all equally long. So may be the lines of one with two columns."""
    top = list(map(words_of, lines[:6]))
    counts = list(map(len, top))
    if counts[:2] not in ([2, 2], [3, 2]) or not all(map(is_number, top[0] + top[1])):
        return False
    if len(top) <= 2:
        return False
    is_ragged = len(set(counts)) > 1
    sizes, largest_weights, column_weights, *_ = top
    has_two_columns = sizes[0] == "2" and largest_weights[0] == max(column_weights)
    return is_ragged or has_two_columns


def find(lines: list[Line], comments: list[Line], transposed: bool | None) -> Found:
    end = next((comment.number for comment in comments if _TRAILER.match(comment.text)), lines[-1].number)
    body = [line for line in lines if line.number <= end]
    trailer = lines[len(body) :]

    def read(clues: FieldClues) -> Rows:
        if len(body) < 2:
            raise LineError(end, "the positions of the information bits must follow the matrix")
        rows = _read(body, transposed, clues)
        return _with_information_set(rows, trailer) if trailer else rows

    return Found(lines[0].number, lines[-1].number, read)


def _with_information_set(rows: Rows, trailer: list[Line]) -> Rows:
    count, length = rows.shape
    numbers = _Numbers(trailer)
    dimension = numbers.take("the number of information bits", 0, length)
    positions = [numbers.take("the position of an information bit", 0, length - 1) for _ in range(dimension)]
    numbers.check_end()
    line = trailer[0].number
    rows = rows.claiming(Claim(line, DIMENSION, dimension), Claim(line, INFORMATION_SET, positions))
    # AFF3CT keeps generator matrices in this layout too. Those have the identity at the information bits.
    if count == dimension and np.array_equal(rows.array[:, positions], np.eye(count, dtype=np.uint8)):
        return replace(rows, doubt=line)
    return rows


def _read(lines: list[Line], transposed: bool | None, clues: FieldClues) -> Rows:
    first, *others = lines
    columns, rows, *stated_order = map(read_integer, words_of(first))
    has_values = bool(stated_order)
    field = clues.of_order(Order.of(stated_order[0])) if has_values else clues.named()
    if field is None:
        field = conway_field(Order.of(2))
    if transposed is None and rows > columns:
        raise ValueError(
            f"the matrix has {rows} rows and only {columns} columns. Pass transposed=True if its columns are the "
            "checks, or transposed=False"
        )
    length, redundancy = (rows, columns) if transposed else (columns, rows)
    check_size(field, max(redundancy, length - redundancy), length)

    numbers = _Numbers(others)
    # Some writers pad further than the largest weight, so these two bound the weights and no more.
    column_most = numbers.take("the largest weight of a column", 0, max(rows, columns))
    row_most = numbers.take("the largest weight of a row", 0, max(rows, columns))
    column_weights = [numbers.take("the weight of a column", 0, column_most) for _ in range(columns)]
    row_weights = [numbers.take("the weight of a row", 0, row_most) for _ in range(rows)]

    gf = arithmetic(field)
    largest_value = gf.order - 1 if has_values else None
    array = gf.zeros(rows, columns)
    for j, weight in enumerate(column_weights):
        for entry in _entries(numbers, weight, rows, largest_value):
            array[entry.place - 1, j] = entry.value
    numbers.skip_padding()
    has_lists_of_rows = bool(numbers)
    for i, weight in enumerate(row_weights):
        row = _entries_of(SparseRow.of(array[i]))
        if has_lists_of_rows and sorted(_entries(numbers, weight, columns, largest_value)) != row:
            raise LineError(numbers.line, f"the list of row {i + 1} does not agree with the lists of the columns")
        if len(row) != weight:
            raise LineError(numbers.line, f"the lists of the columns give row {i + 1} weight {len(row)}, not {weight}")
    numbers.skip_padding()
    numbers.check_end()
    return Rows(field, array.T if transposed else array, are_usually_checks=True)


def _entries(numbers: _Numbers, weight: int, places: int, largest_value: int | None) -> list[_Entry]:
    numbers.skip_padding()
    entries = []
    for _ in range(weight):
        place = numbers.take("a place", 1, places)
        value = 1 if largest_value is None else numbers.take("a value", 1, largest_value)
        entries.append(_Entry(place, value))
    if len({entry.place for entry in entries}) < weight:
        raise LineError(numbers.line, "a place is listed twice")
    return entries


def _entries_of(row: SparseRow) -> list[_Entry]:
    return sorted(map(_Entry, (row.positions + 1).tolist(), row.values.tolist()))


def write(field: Field, length: int, parity_checks: Iterable[SparseRow]) -> list[str]:
    rows = list(map(_entries_of, parity_checks))
    columns: list[list[_Entry]] = [[] for _ in range(length)]
    for place, row in enumerate(rows, start=1):
        for entry in row:
            columns[entry.place - 1].append(_Entry(place, entry.value))
    has_values = field.order() > 2
    sizes = [length, len(rows), field.order()] if has_values else [length, len(rows)]
    column_weights = list(map(len, columns))
    row_weights = list(map(len, rows))
    column_most = max(column_weights)
    row_most = max(row_weights, default=0)

    def padded(entries: list[_Entry], most: int) -> list[int]:
        entries = entries + [_Entry(0, 0)] * (most - len(entries))
        if has_values:
            return [number for entry in entries for number in entry]
        return [entry.place for entry in entries]

    lines = [sizes, [column_most, row_most], column_weights, row_weights]
    lines += [padded(column, column_most) for column in columns]
    lines += [padded(row, row_most) for row in rows]
    return [" ".join(map(str, line)) for line in lines]
