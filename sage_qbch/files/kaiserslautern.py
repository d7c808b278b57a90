"""The non-binary parity-check matrices of the Database of Channel Codes at Kaiserslautern.

Three lines give ``columns rows q``, the weight of each column, and the weight of each row. Then each row has a line
with a pair for each entry: its column, from 1, and its exponent as a power of a primitive element.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ..algebra.expressions import is_number
from ..arrays.arithmetic import arithmetic
from .fields import Order, primitive_element
from .found import Found, Line, LineError, Rows, check_size, integers_of, words_of
from .heading import FieldClues


def recognises(lines: list[Line]) -> bool:
    top = list(map(words_of, lines[:3]))
    if len(lines) < 4 or len(top[0]) != 3 or not all(is_number(word) for words in top for word in words):
        return False
    (columns, rows, _), column_weights, row_weights = map(integers_of, lines[:3])
    has_the_sizes = (len(column_weights), len(row_weights)) == (columns, rows)
    # An alist or a matrix of digits with so few columns may start alike, but has other lines.
    is_small = columns <= 3 and columns == rows
    return has_the_sizes and not is_small and sum(column_weights) == sum(row_weights)


def find(lines: list[Line]) -> Found:
    return Found(lines[0].number, lines[-1].number, partial(_read, lines))


def _read(lines: list[Line], clues: FieldClues) -> Rows:
    (length, count, q), column_weights, row_weights = map(integers_of, lines[:3])
    if len(lines) != 3 + count:
        raise ValueError(f"Kaiserslautern's layout has a line for each of {count} rows, but {len(lines) - 3} follow")
    order = Order.of(q)
    if clues.base_field is None and not order.has_one_modulus and not clues.has_modulus:
        raise ValueError(
            f"the entries are exponents, but the file gives no modulus for GF({q}). Pass as base_field the field with "
            "the primitive polynomial of the file's source, which may not be Sage's default"
        )
    field = clues.of_order(order)
    gf = arithmetic(field)
    if order.degree == 1 and q > 3:
        raise ValueError(f"the entries are exponents, but the file does not say of which primitive root modulo {q}")
    alpha = primitive_element(field)
    check_size(field, max(count, length - count), length)

    array = gf.zeros(count, length)
    for row, weight, line in zip(array, row_weights, lines[3:]):
        numbers = integers_of(line)
        places = numbers[::2]
        exponents = numbers[1::2]
        if not len(set(places)) == len(places) == len(exponents) == weight:
            raise LineError(line.number, f"this row must have {weight} different columns, each with an exponent")
        if not all(1 <= place <= length for place in places) or not all(0 <= e < q - 1 for e in exponents):
            raise LineError(line.number, f"a column must be from 1 to {length}, and an exponent from 0 to {q - 2}")
        row[np.array(places) - 1] = [gf.power(alpha, exponent) for exponent in exponents]
    if (array != 0).sum(axis=0).tolist() != column_weights:
        raise LineError(lines[1].number, "the rows do not give the columns these weights")
    return Rows(field, array, are_usually_checks=True)
