"""The data that a Magma or GAP script can hold: scalars, rows, matrices and codes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from sage.structure.element import parent

from ..algebra.embeddings import standard_embedding
from ..algebra.standard_fields import is_conway
from ..arrays.symbols import symbols
from ..support.hints import Element, Field, Polynomial
from .fields import Order, conway_field
from .found import Rows, at_line, check_row_length, check_size
from .heading import FieldClues


class Row(NamedTuple):
    """Entry ``j`` is ``scalars[choices[j]]``. A long row has few distinct entries, and each is read once."""

    line: int
    scalars: list[Any]
    choices: np.ndarray
    field: Field | None = None

    def times(self, multiply: Callable[[Any], Any]) -> Row:
        return self._replace(scalars=list(map(multiply, self.scalars)))

    def cut(self, length: int) -> list[Row]:
        """Return the rows of a matrix whose entries stand in this one list."""
        if length < 1 or len(self.choices) % length:
            raise ValueError(f"{len(self.choices)} entries do not make rows of length {length}")
        return [self._replace(choices=part) for part in self.choices.reshape(-1, length)]


class Table(NamedTuple):
    """A list of rows, with what the script has said of their field and their length."""

    rows: list[Row]
    field: Field | None = None
    length: int | None = None

    def read(self, clues: FieldClues) -> Rows:
        if self.length is None and not self.rows:
            raise ValueError("the matrix has no rows")
        field = self._field(clues)
        length = len(self.rows[0].choices) if self.length is None else self.length
        check_size(field, len(self.rows), length)
        own = symbols(field)
        array = np.zeros((len(self.rows), length), dtype=own.dtype)
        scalars = None
        for i, row in enumerate(self.rows):
            with at_line(row.line):
                check_row_length(len(row.choices), length)
                if row.scalars is not scalars:  # rows that were cut from one list share theirs
                    scalars = row.scalars
                    integers = own.integers([element_in(field, scalar) for scalar in scalars])
            array[i] = integers[row.choices]
        return Rows(field, array)

    def _field(self, clues: FieldClues) -> Field:
        stated = [field for field in (self.field, *(row.field for row in self.rows)) if field is not None]
        if stated:
            return stated[0]
        lists = {id(row.scalars): row.scalars for row in self.rows}
        scalars = [scalar for scalars in lists.values() for scalar in scalars]
        fields = [parent(scalar) for scalar in scalars if is_element(scalar)]
        if not fields:
            named = clues.named()
            return clues.unnamed(all(x in (0, 1) for x in scalars)) if named is None else named
        largest = max(fields, key=lambda field: field.degree())
        base_field = clues.base_field
        if base_field is not None and base_field.degree() > largest.degree():
            return conway_field(Order.of(int(base_field.order())))
        return largest


class Code(NamedTuple):
    table: Table
    is_dual: bool = False


def dual(code: Code) -> Code:
    return Code(code.table, is_dual=not code.is_dual)


def is_element(value: Any) -> bool:
    return isinstance(parent(value), Field)


def is_scalar(value: Any) -> bool:
    return isinstance(value, (int, Polynomial)) or is_element(value)


def element_in(field: Field, scalar: Any) -> Element:
    """Return an integer, or an element of a subfield, as an element of ``field``."""
    if isinstance(scalar, int):
        if field.degree() > 1 and abs(scalar) >= field.characteristic():
            raise ValueError(
                f"the integer {scalar} is in doubt in GF({field.order()}), where Magma and GAP read it as "
                f"{field(scalar)}. Type a power of the generator, or make this a file of digits"
            )
        return field(scalar)
    if not is_element(scalar):
        raise ValueError(f"an entry is not an element of GF({field.order()})")
    source = parent(scalar)
    if source is field:
        return scalar
    is_subfield = source.characteristic() == field.characteristic() and field.degree() % source.degree() == 0
    if not is_subfield or not (source.degree() == 1 or (is_conway(source) and is_conway(field))):
        raise ValueError(f"an element of GF({source.order()}) does not lie in the field GF({field.order()})")
    return standard_embedding(source, field)(scalar)


def in_one_ring(a: Any, b: Any) -> tuple[Any, Any]:
    """Return two scalars that Sage can add and multiply."""
    if not is_scalar(a) or not is_scalar(b):
        raise ValueError("arithmetic on matrices and codes is not carried out")
    if isinstance(a, int) or isinstance(b, int) or parent(a) is parent(b):
        return a, b
    if isinstance(a, Polynomial):
        return a, element_in(a.base_ring(), b)
    if isinstance(b, Polynomial):
        return element_in(b.base_ring(), a), b
    larger = max(parent(a), parent(b), key=lambda field: field.degree())
    return element_in(larger, a), element_in(larger, b)
