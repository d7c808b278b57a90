"""What a reader finds in a file, and how it names the line of a fault."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..algebra.expressions import read_integer
from ..arrays.symbols import symbols
from ..codes.base.code import BlockCode
from ..codes.linear import BlockLinearCode
from ..support.checks import LONGEST_CODE, check_dense
from ..support.hints import Field

_BROKEN_CELL = re.compile(r"(?:^|[,;\t])(#(?:[A-Z¡¿][A-Z/0]+[!?]?|#{2,}))(?=[,;\t]|$)")  # such as #N/A or #DIV/0!
_FLOAT = re.compile(r"(?<![\w.])[0-9]{1,9}\.[0-9]{1,20}(?:[eE]\+0[0-9])?(?![\w.])")
_SHORT_INTEGERS = re.compile(r"(?:-?[0-9]{1,18}(?: +|$))*")
LABEL = r"[A-Za-z]\w* *[=:]"  # as MATLAB prints the name of a matrix
_LABEL = re.compile(rf"{LABEL}[,;]*|sep=.[,;]*")  # the second is Excel's


class LineError(ValueError):
    def __init__(self, line: int, reason: object) -> None:
        super().__init__(f"line {line}: {reason}")


@contextmanager
def at_line(number: int) -> Iterator[None]:
    """Give this line to the errors that have none yet."""
    try:
        yield
    except LineError:
        raise
    except ValueError as error:
        raise LineError(number, error) from None


class Line(NamedTuple):
    number: int
    text: str


def numbered(text: str) -> list[Line]:
    return [Line(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1)]


def data_lines(text: str) -> list[Line]:
    """Return what stands before ``#`` in each line. An empty text marks a comment or a blank line."""
    lines = []
    for number, line in numbered(text.replace('"', "")):
        cell = _BROKEN_CELL.search(line) if "#" in line else None
        if cell and re.search("[0-9]", line.replace(cell[1], "")):
            raise LineError(number, f"the cell {cell[1]!r} holds an error of a spreadsheet, and no symbol")
        data = "" if _LABEL.fullmatch(line) else line.partition("#")[0]
        lines.append(Line(number, data.strip().strip(",;").strip()))
    return lines


def without_decimals(text: str) -> str:
    """Undo how NumPy and Octave save integers, as in ``1.000e+00``."""

    def as_integer(number: re.Match) -> str:
        value = Fraction(number[0])
        return str(value) if value.denominator == 1 else number[0]

    return _FLOAT.sub(as_integer, text) if "." in text else text


def words_of(line: Line) -> list[str]:
    return re.findall(r"[^\s,;]+", line.text)


def integers_of(line: Line) -> list[int]:
    """Return the signed integers that make up a line."""
    if _SHORT_INTEGERS.fullmatch(line.text):  # a file may have millions of such lines
        return list(map(int, line.text.split()))
    with at_line(line.number):
        return [-read_integer(word[1:]) if word[0] == "-" else read_integer(word) for word in words_of(line)]


class Claim(NamedTuple):
    """Something that a line says of a code. ``claims.py`` lists the subjects, and holds the code to each."""

    line: int
    subject: str
    value: Any


@dataclass(frozen=True)
class Rows:
    """A matrix of a file. Unless a claim or the user says otherwise, its layout tells whether the rows are checks.

    ``doubt`` is a line that speaks against that.
    """

    field: Field
    array: np.ndarray
    claims: tuple[Claim, ...] = ()
    are_usually_checks: bool = False
    doubt: int | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.array.shape

    def claiming(self, *claims: Claim) -> Rows:
        return replace(self, claims=self.claims + claims)

    def code(self, are_checks: bool, block_size: int) -> BlockCode:
        count, length = self.shape
        check_size(self.field, length - count if are_checks else count, length)
        span = BlockLinearCode(symbols(self.field).matrix(self.array), block_size)
        return span.dual_code() if are_checks else span


class Found(NamedTuple):
    """A code that stands from ``line`` to ``last_line``. ``read`` takes the ``FieldClues`` of its comments.

    An intermediate one only serves to define a later one.
    """

    line: int
    last_line: int
    read: Callable[[Any], Rows]
    is_intermediate: bool = False

    @staticmethod
    def refused(line: int, error: ValueError) -> Found:
        """Return a code that a file defines in a way that cannot be read. It counts, lest another be taken for it."""

        def read(clues: Any) -> Rows:
            raise error

        return Found(line, line, read)


def check_size(field: Field, rows: int, length: int) -> None:
    if not 1 <= length <= LONGEST_CODE:
        raise ValueError(f"the length is {length}, but it must be from 1 to 2^24")
    check_dense(field, rows, length, way_out="A file of this size cannot be read")


def check_row_length(entries: int, length: int) -> None:
    if entries != length:
        raise ValueError(f"this row has {entries} entries, but the length of the code is {length}")
