"""MatrixMarket, with the second line by which the GAP package QDistRnd names a finite field::

    %%MatrixMarket matrix coordinate integer general
    % Field: GF(25) PrimitiveP(x): x^2+4*x+2 Format: PowerInt

Over a prime field the entries are residues. Over an extension they are by default exponents, with -1 for zero. The two
parts of a complex entry are two adjacent symbols, which make a block.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ..algebra.expressions import quoted, read_polynomial
from ..algebra.standard_fields import standard_field
from ..arrays.arithmetic import arithmetic
from ..arrays.words import SparseRow
from ..support.hints import Field
from .claims import BLOCK_SIZE
from .entries import LARGEST_FIELD_OF_POWERS
from .fields import Order, carried_from, conway_field, field_with_modulus, primitive_element
from .found import Claim, Found, Line, LineError, Rows, at_line, check_size, integers_of, numbered, without_decimals
from .heading import ALPHABET, FieldClues, modulus_text, order_in

COMMENT = "%"
COMMENTS = re.compile(r"^[^\S\n]*(?!%%|%\s*Field:)[%#].*", re.MULTILINE)
_BANNER = re.compile(r"\s*(?:#.*\s*)*%%MatrixMarket", re.IGNORECASE)
_KIND = re.compile(r"%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(integer|real|complex|pattern)\s+(\S+)", re.I)
_FIELD_LINE = re.compile(r"%\s*Field:\s*")
_PARTS = {"pattern": 0, "integer": 1, "real": 1, "complex": 2}  # how many numbers make an entry


class _Entry(NamedTuple):
    line: int
    row: int
    column: int
    parts: list[int]


def recognises(text: str) -> bool:
    return _BANNER.match(text) is not None


def find(text: str) -> Found:
    banner, *lines = (line for line in numbered(text) if line.text and not line.text.startswith("#"))
    data = [Line(line.number, without_decimals(line.text)) for line in lines if not line.text.startswith(COMMENT)]
    field_lines = [line for line in lines if _FIELD_LINE.match(line.text)]
    if len(field_lines) > 1:
        raise LineError(field_lines[1].number, "the field is given twice")
    if not data:
        raise LineError(banner.number, "the line of sizes is missing")
    return Found(data[0].number, data[-1].number, partial(_read, banner, next(iter(field_lines), None), data))


def _read(banner: Line, field_line: Line | None, data: list[Line], clues: FieldClues) -> Rows:
    kind = _KIND.fullmatch(banner.text)
    if kind is None or kind[3].lower() != "general":
        raise LineError(banner.number, "only a general matrix can be read, by coordinates or as an array")
    is_sparse = kind[1].lower() == "coordinate"
    parts = _PARTS[kind[2].lower()]
    sizes = integers_of(data[0])
    if len(sizes) != (3 if is_sparse else 2) or min(sizes) < 0:
        raise ValueError(
            f"this line must give the numbers of rows and columns{', and of entries' if is_sparse else ''}"
        )
    count, columns = sizes[:2]
    promised = sizes[2] if is_sparse else count * columns
    if promised != len(data) - 1:
        raise ValueError(f"this line promises {promised} entries, but {len(data) - 1} follow")
    entries = list(_entries(data[1:], count, columns, parts, is_sparse))

    if field_line is None:
        field, symbol_of = _unstated_field(entries, parts, clues)
    else:
        with at_line(field_line.number):
            field, symbol_of = _stated_field(field_line.text, parts)
    width = max(parts, 1)
    check_size(field, count, columns * width)
    array = arithmetic(field).zeros(count, columns, width)
    symbol_of = cache(symbol_of)
    for entry in entries:
        try:
            array[entry.row, entry.column] = list(map(symbol_of, entry.parts)) or 1
        except ValueError as error:
            raise LineError(entry.line, error) from None
    rows = Rows(field, array.reshape(count, columns * width))
    return rows.claiming(Claim(banner.number, BLOCK_SIZE, width)) if width > 1 else rows


def _entries(lines: list[Line], count: int, columns: int, parts: int, is_sparse: bool) -> Iterator[_Entry]:
    seen = set()
    for number, line in enumerate(lines):
        numbers = integers_of(line)
        if not is_sparse:  # an array goes down each column in turn
            numbers = [number % count + 1, number // count + 1, *numbers]
        if len(numbers) != 2 + parts:
            raise LineError(line.number, f"{quoted(line.text)} is not an entry of the kind that the first line names")
        i, j, *values = numbers
        if not (1 <= i <= count and 1 <= j <= columns):
            raise LineError(line.number, f"({i}, {j}) lies outside a {count} x {columns} matrix, which counts from 1")
        if (i, j) in seen:
            raise LineError(line.number, f"({i}, {j}) is listed twice")
        seen.add((i, j))
        yield _Entry(line.number, i - 1, j - 1, values)


def _unstated_field(entries: list[_Entry], parts: int, clues: FieldClues) -> tuple[Field, Callable[[int], int]]:
    field = clues.named()
    if field is None:
        field = clues.unnamed(is_binary=all(part in (0, 1) for entry in entries for part in entry.parts))
    if field.degree() > 1 and parts:
        raise ValueError(
            f"the entries may be exponents or not. Make the second line '% Field: GF({field.order()})' if they are, "
            "and add 'Format: VectorInt' to it if they are Sage's integer representation"
        )
    p = int(field.characteristic())
    return field, lambda number: number % p


def _stated_field(text: str, parts: int) -> tuple[Field, Callable[[int], int]]:
    """Return the field, and the map from the numbers of the file to its symbols."""
    alphabet = re.match(ALPHABET, _FIELD_LINE.sub("", text))
    if alphabet is None:
        raise ValueError("the field must be given as GF(q) or GF(p^m)")
    order = order_in(alphabet)
    polynomial = re.search(r"PrimitiveP\(x\):\s*(.*?)\s*(?:\w+:|$)", text)
    field = _field_of(order, polynomial[1]) if polynomial and order.degree > 1 else conway_field(order)
    stated = re.search(r"Format:\s*(\S*)", text)
    format = stated[1] if stated else "AdditiveInt" if order.degree == 1 else "PowerInt"
    gf = arithmetic(field)

    def from_digits(number: int) -> int:
        if number >= gf.order:
            raise ValueError(f"{number} is not a symbol of GF({gf.order})")
        return number % gf.p if number < 0 else number

    def from_exponent(number: int) -> int:
        if number < -1:
            raise ValueError(f"{number} is no exponent. Zero has -1")
        return 0 if number == -1 else int(gf.power(alpha, number))

    if format == "AdditiveInt" or not parts:
        return field, lambda number: number % gf.p
    if format == "VectorInt":
        return field, from_digits
    if format != "PowerInt" or order.degree == 1:
        raise ValueError(f"the format {quoted(format)} cannot be read over GF({order.size})")
    alpha = primitive_element(field)
    return field, from_exponent


def _field_of(order: Order, polynomial: str) -> Field:
    prime_field = standard_field(order.p, 1)
    # QDistRnd takes the coefficients modulo p.
    reduced = re.sub(r"(?<![\^0-9])[0-9]{1,999}", lambda number: str(int(number[0]) % order.p), polynomial)
    modulus = read_polynomial(reduced, prime_field, {"x": prime_field["x"].gen()}, order.degree)
    if modulus.degree() != order.degree:
        raise ValueError(f"the modulus of GF({order.size}) must have degree {order.degree}")
    return field_with_modulus(modulus)


def write(field: Field, length: int, rows: Sequence[SparseRow], comments: list[str]) -> list[str]:
    """The entries go to the Conway field, as GAP has it."""
    order = Order.of(int(field.order()))
    conway = conway_field(order)
    gf = arithmetic(conway)
    values = np.concatenate([gf.zeros(0), *(row.values for row in rows)])
    numbers = carried_from(Rows(field, values), conway)
    field_line = f"{COMMENT} Field: GF({order.size})"
    if order.degree > 1:
        has_exponents = order.size <= LARGEST_FIELD_OF_POWERS
        field_line += f" PrimitiveP(x): {modulus_text(conway).replace(' ', '')}"
        field_line += f" Format: {'PowerInt' if has_exponents else 'VectorInt'}"
        if has_exponents:
            logarithms = np.argsort(gf.powers(primitive_element(conway), order.size - 1))
            numbers = logarithms[numbers - 1]
    places = [(i, j + 1) for i, row in enumerate(rows, start=1) for j in row.positions.tolist()]
    return [
        "%%MatrixMarket matrix coordinate integer general",
        field_line,
        *(f"{COMMENT} {comment}" for comment in comments),
        f"{len(rows)} {length} {len(places)}",
        *(f"{i} {j} {number}" for (i, j), number in zip(places, numbers.tolist())),
    ]
