"""Magma as it is typed, such as ``LinearCode<F, 3 | [1, 0, w], [0, 1, w^2]>``."""

from __future__ import annotations

import re
from collections import ChainMap
from itertools import takewhile
from typing import Any, NamedTuple

from ..algebra.expressions import quoted
from ..algebra.standard_fields import is_conway
from ..arrays.symbols import symbols
from ..support.checks import why_not_over
from ..support.hints import Field, Polynomial
from .entries import LARGEST_FIELD_OF_POWERS, write_rows
from .fields import Order, conway_field, field_with_modulus, residue_field
from .found import Rows
from .heading import modulus_text
from .script import STRING, Names, Script, Statement, is_name, outermost
from .values import Code, Row, Table, dual, element_in

COMMENT = "//"


class _Polynomials(NamedTuple):
    field: Field


class _Space(NamedTuple):
    """A space of matrices, or without ``rows`` of vectors."""

    field: Field
    length: int
    rows: int | None = None


class Magma(Script):
    comments = re.compile(rf"{STRING}|//.*|/\*(?s:.*?)(?:\*/|\Z)")

    @classmethod
    def assign(cls, statement: Statement, names: Names) -> Any:
        """Also take in ``F<w> := ...``, which names the generator."""
        match statement.tokens[:5]:
            case [name, "<", generator, ">", ":="] if is_name(name) and is_name(generator):
                names[name] = cls.value_of(statement.part(5), names)
                names[generator] = _generator(names[name])
                return names[name]
        return super().assign(statement, names)

    @classmethod
    def value_of(cls, statement: Statement, names: Names, depth: int = 0) -> Any:
        return cls._with_clauses(statement, ChainMap({}, names), depth)

    @classmethod
    def _with_clauses(cls, statement: Statement, scope: Names, depth: int) -> Any:
        """Take in ``... where F is GF(4)``, whose clauses bind from the right."""
        expression, *clauses = statement.split("where", outside_brackets=True)
        for clause in reversed(clauses):
            if not clause.tokens:
                raise ValueError("nothing follows 'where'")
            tokens = [":=" if token == "is" else token for token in clause.tokens]
            cls.assign(Statement(tokens, clause.lines), scope)
        return super().value_of(expression, scope, depth)

    def values_until(self, closing: str) -> list[Any]:
        """In a list, a clause with ``where`` also binds in the items before its own."""
        start = self.position
        places = list(takewhile(lambda place: self.tokens[place] != closing, outermost(self.tokens, start)))
        if all(self.tokens[place] != "where" for place in places):
            return super().values_until(closing)
        ends = (place for place in outermost(self.tokens, start) if self.tokens[place] == closing)
        self.position = next(ends, len(self.tokens))
        items = list(Statement(self.tokens, self.lines).part(start, self.position).split(",", outside_brackets=True))
        self.expect(closing)
        scope = ChainMap({}, self.names)
        return [self._with_clauses(item, scope, self.depth) for item in reversed(items)][::-1]

    @classmethod
    def changes_lists(cls, statement: Statement) -> bool:
        return "~" in statement.tokens

    def operand(self) -> Any:
        self.accept("\\")  # before a list of integers
        value = super().operand()
        if self.accept("."):
            self.expect("1")
            return _generator(value)
        if self.accept("!"):
            sign = -1 if self.accept("-") else 1
            return _coerced(value, self.multiply(sign, super().operand()))
        return value

    def atom(self, token: str) -> Any:
        if not is_name(token) or not self.accept("<"):
            return super().atom(token)
        left = self.values_until("|")
        right = self.values_until(">")
        match token, left, right:
            case "LinearCode", [Field() as field, int(length)], _:
                return Code(Table(_rows_in(right), field, length))
            case "sub", [_Space(field, length, None)], _:
                return Table(_rows_in(right), field, length)
            case "ext", [Field() as field], [Polynomial() as modulus] if modulus.base_ring() is field:
                if field.degree() > 1 or modulus.degree() == 1:
                    raise ValueError("an extension must be given over the prime field, with a degree above 1")
                return field_with_modulus(modulus)
        raise ValueError(f"{quoted(token + '<...>')} is not plain data, and nothing in a file is run")

    def call(self, function: str, arguments: list[Any]) -> Any:
        match function, arguments:
            case "GF" | "FiniteField" | "GaloisField", [int()] | [int(), int()]:
                return conway_field(Order.of(*arguments))
            case "Integers" | "IntegerRing" | "ResidueClassRing", [int(modulus)]:
                return residue_field(modulus)
            case "GaloisRing" | "GR", _:
                raise ValueError(why_not_over("a Galois ring"))
            case "PrimitiveElement", [Field() as field] if field.degree() > 1 and is_conway(field):
                return field.gen()
            case "PolynomialRing", [Field() as field]:
                return _Polynomials(field)
            case "Polynomial", [Field() as field, Row() as coefficients]:
                return _coerced(_Polynomials(field), coefficients)
            case "VectorSpace" | "KSpace" | "RSpace", [Field() as field, int(length)]:
                return _Space(field, length)
            case "KMatrixSpace" | "RMatrixSpace", [Field() as field, int(rows), int(length)]:
                return _Space(field, length, rows)
            case "Vector", [Field() as field, Row() as row]:
                return row._replace(field=field)
            case "Matrix", [Field() as field, *others]:
                return _matrix(field, others)
            case "Matrix", _:
                return _matrix(None, arguments)
            case "LinearCode", [Table() as table]:
                return Code(table)
            case "ZeroCode", [Field() as field, int(length)]:
                return Code(Table([], field, length))
            case "Dual", [Code() as code]:
                return dual(code)
        return None


def _generator(structure: Any) -> Any:
    if isinstance(structure, Field):
        return structure.gen()
    if isinstance(structure, _Polynomials):
        return symbols(structure.field).polynomial_ring.gen()
    raise ValueError("only a field or a ring of polynomials has a generator")


def _rows_in(values: list[Any]) -> list[Row]:
    rows = []
    for value in values:
        if isinstance(value, Table):
            rows += value.rows
        elif not isinstance(value, Row):
            raise ValueError("the generators must be lists of entries")
        elif value.scalars:
            rows.append(value)
    return rows


def _matrix(field: Field | None, arguments: list[Any]) -> Table | None:
    match arguments:
        case [Table() as table]:
            return table if field is None else table._replace(field=field)
        case [int(length), Row() as entries]:
            return Table(entries.cut(length), field, length)
        case [int(count), int(length), Row() | Table() as entries]:
            rows = entries.cut(length) if isinstance(entries, Row) else entries.rows
            if len(rows) != count:
                raise ValueError(f"the matrix should have {count} rows, but it has {len(rows)}")
            return Table(rows, field, length)
    return None


def _coerced(structure: Any, value: Any) -> Any:
    """Return Magma's ``structure ! value``."""
    match structure, value:
        case Field(), _:
            return element_in(structure, value)
        case _Polynomials(field), Row():
            coefficients = [element_in(field, scalar) for scalar in value.scalars]
            return symbols(field).polynomial_ring([coefficients[choice] for choice in value.choices])
        case _Space(field, length, None), Row() if len(value.choices) == length:
            return value._replace(field=field)
        case _Space(field, length, int(rows)), Row() | Table():
            return _matrix(field, [rows, length, value])
    raise ValueError("what follows '!' does not fit what stands before it")


def write(rows: Rows) -> list[str]:
    field = rows.field
    p = field.characteristic()
    if field.degree() == 1:
        lines = [f"F := GF({p});"]
    elif is_conway(field) and field.order() <= LARGEST_FIELD_OF_POWERS:
        lines = [f"F<w> := GF({field.order()});"]
    else:  # Magma's own modulus is another, or may be
        lines = [f"P<x> := PolynomialRing(GF({p}));", f"F<w> := ext<GF({p}) | {modulus_text(field)}>;"]
    count, length = rows.array.shape
    if not count:
        return [*lines, f"C := ZeroCode(F, {length});"]
    return [*lines, f"C := LinearCode<F, {length} |", *write_rows(rows, "w"), ">;"]
