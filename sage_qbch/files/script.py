"""What Magma and GAP share: statements that give names to fields, matrices and codes.

This file reads one statement. ``statements.py`` goes through a whole script.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, MutableMapping
from typing import Any, NamedTuple

import numpy as np

from ..algebra.expressions import Parser, is_number, quoted, read_integer
from ..support.checks import LARGEST_DEGREE
from ..support.hints import Field
from .found import LineError
from .values import Code, Row, Table, element_in, in_one_ring, is_element, is_scalar

STRING = r'"(?:[^"\\\n]|\\.)*"?'
_NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")
# A list with no list inside is one token, so that a large matrix is not parsed entry by entry.
_TOKEN = re.compile(rf'\[[^][;"]*\]|{_NAME.pattern}|[0-9]+|{STRING}|:=|\S')
_BETWEEN_ENTRIES = re.compile(r",(?!\s*[0-9]+\s*\))")  # but not the comma of Z(2, 20)
_NESTING = {"(": 1, "[": 1, "<": 1, ")": -1, "]": -1, ">": -1}

Names = MutableMapping[str, Any]


class Unknown(NamedTuple):
    """The value of a name that was not given as data."""

    error: LineError


class Statement(NamedTuple):
    tokens: list[str]
    lines: list[int]

    @staticmethod
    def of(text: str, line: int) -> Statement:
        statement = Statement([], [])
        counted = 0
        for token in _TOKEN.finditer(text):
            line += text.count("\n", counted, token.start())
            counted = token.start()
            statement.tokens.append(token[0])
            statement.lines.append(line)
        return statement

    def part(self, start: int, stop: int | None = None) -> Statement:
        return Statement(self.tokens[start:stop], self.lines[start:stop])

    def split(self, separator: str, outside_brackets: bool = False) -> Iterator[Statement]:
        places = outermost(self.tokens) if outside_brackets else range(len(self.tokens))
        cuts = [i for i in places if self.tokens[i] == separator]
        for before, stop in zip([-1, *cuts], [*cuts, len(self.tokens)]):
            yield self.part(before + 1, stop)


def outermost(tokens: list[str], start: int = 0) -> Iterator[int]:
    """Yield the places from ``start`` on that lie in no bracket, up to a bracket that closes around them."""
    depth = 0
    for place in range(start, len(tokens)):
        if not depth:
            yield place
        depth += _NESTING.get(tokens[place], 0)
        if depth < 0:
            return


def names_in(tokens: list[str]) -> set[str]:
    """Return the names that some tokens use, also inside lists."""
    return {name for token in tokens if not token.startswith('"') for name in _NAME.findall(token)}


def is_name(token: str) -> bool:
    return _NAME.fullmatch(token) is not None


class Script(Parser):
    """Reads one expression, given the names so far. Each language supplies its functions."""

    largest_degree = LARGEST_DEGREE
    comments: re.Pattern

    def __init__(self, statement: Statement, names: Names, depth: int = 0) -> None:
        super().__init__(statement.tokens)
        self.tokens: list[str] = statement.tokens
        self.lines = statement.lines
        self.names = names
        self.depth = depth
        self._entries: dict[str, Any] = {}

    def call(self, function: str, arguments: list[Any]) -> Any:
        """Return the value of a function that makes data, or ``None``."""
        raise NotImplementedError

    @classmethod
    def assign(cls, statement: Statement, names: Names) -> Any:
        """Take in ``name := expression`` or a bare expression, and return its value."""
        tokens = statement.tokens
        if tokens[1:2] == [":="] and is_name(tokens[0]):
            names[tokens[0]] = cls.value_of(statement.part(2), names)
            return names[tokens[0]]
        return cls.value_of(statement.part(1) if tokens[0] == "return" else statement, names)

    @classmethod
    def changes_lists(cls, statement: Statement) -> bool:
        """Tell whether a statement that was passed over could change the lists that it names."""
        raise NotImplementedError

    @classmethod
    def value_of(cls, statement: Statement, names: Names, depth: int = 0) -> Any:
        if not statement.tokens:
            raise ValueError("a value is missing")
        parser = cls(statement, names, depth)
        try:
            return parser.whole()
        except LineError:
            raise
        except ValueError as error:
            raise LineError(parser.line, error) from None

    @property
    def line(self) -> int:
        """The line of the latest token."""
        return self.lines[max(self.position - 1, 0)]

    def atom(self, token: str) -> Any:
        if is_number(token):
            return read_integer(token)
        if token == "[":
            return self._table()
        if token.startswith("["):
            return self._row(token[1:-1])
        if token.startswith('"'):
            return token
        if not is_name(token):
            raise ValueError(f"{quoted(token)} is out of place")
        if not self.accept("("):
            return self._look_up(token)
        line = self.line
        value = self.call(token, self.values_until(")"))
        if value is None:
            raise LineError(line, f"this call of {token} is not plain data, and nothing in a file is run")
        return value

    def _look_up(self, name: str) -> Any:
        if name not in self.names:
            raise ValueError(f"{quoted(name)} has no value. The file must define each field and generator that it uses")
        if isinstance(self.names[name], Unknown):
            raise self.names[name].error
        return self.names[name]

    def integer(self, token: str) -> int:
        value = self._look_up(token) if is_name(token) else read_integer(token)
        if not isinstance(value, int):
            raise ValueError(f"{quoted(token)} is not a whole number")
        return value

    def values_until(self, closing: str) -> list[Any]:
        values = []
        while not self.accept(closing):
            values.append(self.expression())
            if self.peek() != closing:
                self.expect("," if self.peek() else closing)
        return values

    def _table(self) -> Table | list[Code]:
        rows = self.values_until("]")
        if rows and all(isinstance(row, Code) for row in rows):
            return rows
        if not all(isinstance(row, Row) for row in rows):
            raise ValueError("a list of lists must be a matrix")
        return Table(rows)

    def _row(self, text: str) -> Row:
        line = self.line
        field = None
        entries_line = line
        if "|" in text:  # Magma's [F | 1, 0]
            universe, _, text = text.partition("|")
            field = self._inner(universe, line)
            if not isinstance(field, Field):
                raise ValueError("this list is not plain data, and nothing in a file is run")
            entries_line += universe.count("\n")
        texts = _BETWEEN_ENTRIES.split(text) if text.strip() else []
        numbers: dict[str, int] = {}
        choices = [numbers.setdefault(entry, len(numbers)) for entry in texts]
        for entry in numbers:
            if entry not in self._entries:
                self._entries[entry] = self._entry(entry, texts, entries_line)
        return Row(line, [self._entries[entry] for entry in numbers], np.array(choices, dtype=np.int32), field)

    def _entry(self, entry: str, texts: list[str], line: int) -> Any:
        try:
            value = self._inner(entry, line)
            if not is_scalar(value):
                raise ValueError(f"{quoted(entry.strip())} is not an element of a field")
        except LineError:
            raise
        except ValueError as error:
            before = "".join(texts[: texts.index(entry)]) + entry.rstrip()
            raise LineError(line + before.count("\n"), error) from None
        return value

    def _inner(self, text: str, line: int) -> Any:
        if not text.strip():
            raise ValueError("an entry is missing")
        return type(self)(Statement.of(text, line), self.names, self.depth).whole()

    def add(self, a: Any, b: Any) -> Any:
        return super().add(*in_one_ring(a, b))

    def multiply(self, a: Any, b: Any) -> Any:
        if isinstance(a, (Row, Table)):
            a, b = b, a
        if isinstance(b, Table) and is_scalar(a):
            return b._replace(rows=[self.multiply(a, row) for row in b.rows])
        if isinstance(b, Row) and is_scalar(a):
            return b.times(lambda entry: self._scaled(entry, a))
        return super().multiply(*in_one_ring(a, b))

    def _scaled(self, entry: Any, factor: Any) -> Any:
        if isinstance(entry, int) and is_element(factor):
            entry = element_in(factor.parent(), entry)
        return self.multiply(entry, factor)

    def power(self, base: Any, exponent: int) -> Any:
        base, _ = in_one_ring(base, 1)
        return super().power(base, exponent)


def without_comments(text: str, comments: re.Pattern) -> str:
    """Drop comments and the backslashes that continue a line. Every statement keeps its line."""
    text = comments.sub(lambda match: match[0] if match[0][0] == '"' else "\n" * match[0].count("\n"), text)
    lines = []
    pieces = []
    for line in text.split("\n"):
        pieces.append(line.removesuffix("\\"))
        if not line.endswith("\\"):
            lines.append("".join(pieces) + "\n" * (len(pieces) - 1))
            pieces = []
    return "\n".join([*lines, "".join(pieces)])
