"""Writes out a system of rows as the arrays that the kernel reads.

The kernel goes from symbols to the values of the rows, and back, by maps that are linear over the prime field. Each is
given here by its *images*: those of a basis over the prime field. It is stored as a table of all its values where the
field is small, and otherwise as a table for each byte of digits.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic, arithmetic
from ...arrays.coordinates import Coordinates
from ...kernel.decoding import DecoderPlan, Projection, RowPlan
from ...kernel.field import from_digits
from ...support.integers import ceiling_quotient
from .rows import Row, RowSystem

_BYTE_VALUES = 256
_NO_PREIMAGE = 2**32 - 1


class _Form(NamedTuple):
    """The map from a few symbols ``c`` to ``(coefficients . c)^(p^twist)``."""

    coefficients: tuple[int, ...]
    twist: int


def decoder_plan(system: RowSystem, collaborative_radius: int) -> DecoderPlan:
    gf = system.gf
    tables = _Tables(system)
    # Rows that share their multipliers go on sharing them, and then the kernel shares their checks.
    multipliers = {id(row.multipliers): gf.for_kernel(row.multipliers) for row in system.rows}
    rows = [
        RowPlan(row.family, multipliers[id(row.multipliers)], row.redundancy, list(tables.projections(row)))
        for row in system.rows
    ]

    # The value of a single row gives the whole block. Otherwise the lift gives symbols in the large field.
    if len(system.rows) == 1:
        (row,) = system.rows
        to_undo = _Form(tuple(row.vector.tolist()), row.twist)
    else:
        to_undo = _Form(coefficients=(1,), twist=0)
    return DecoderPlan(
        q=system.up.small.order,
        block_size=system.block_size,
        up=tables.of(to_undo),
        down=tables.inverse_of(to_undo),
        points=[gf.for_kernel(points) for points in system.points],
        rows=rows,
        lifts=[term._replace(coefficients=gf.for_kernel(term.coefficients)) for term in system.lift_terms()],
        collaborative_radius=collaborative_radius,
    )


class _Tables:
    """Tabulates each form once."""

    def __init__(self, system: RowSystem) -> None:
        self._gf = system.gf
        self._up = system.up
        self._known: dict[_Form, np.ndarray] = {}

    def _images(self, form: _Form) -> np.ndarray:
        gf = self._gf
        products = gf.multiply(gf.array(form.coefficients)[:, None], self._up.basis)
        return gf.power(products, gf.p**form.twist).ravel()

    def of(self, form: _Form) -> np.ndarray:
        if form not in self._known:
            self._known[form] = _tabulate(self._gf, self._images(form))
        return self._known[form]

    def inverse_of(self, form: _Form) -> np.ndarray:
        """Write the inverse of a form, as ``gf_preimage`` reads it."""
        gf = self._gf
        if gf.is_tabulated:
            table = self.of(form)
            inverse = np.full(gf.order, _NO_PREIMAGE, dtype=np.uint32)
            inverse[table] = np.arange(len(table))
            return inverse
        prime = arithmetic(gf.symbols.field.prime_subfield())
        digits, _ = Coordinates(gf, self._images(form)[:, None]).solve(gf.powers_of_x[: gf.degree, None], prime)
        return _tabulate(gf, from_digits(digits, gf.p, gf.dtype))

    def projections(self, row: Row) -> Iterator[Projection]:
        """Cover a row's vector. Small symbols are looked up several at a time, in tables that stay in the cache."""
        gf = self._gf
        width = _symbols_in_a_byte(self._up.small.order)
        covered = 0
        for first in np.flatnonzero(row.vector).tolist():
            if first < covered:
                continue
            part = tuple(np.trim_zeros(row.vector[first : first + width], trim="b").tolist())
            covered = first + len(part)
            if len(part) > 1:
                yield Projection(first, len(part), coefficient=1, values=self.of(_Form(part, row.twist)))
            else:  # single symbols share a table
                coefficient = int(gf.power(part[0], gf.p**row.twist))
                table = self.of(_Form(coefficients=(1,), twist=row.twist))
                yield Projection(first, symbol_count=1, coefficient=coefficient, values=table)


def _tabulate(gf: Arithmetic, images: np.ndarray) -> np.ndarray:
    """Write the map with these images, as ``gf_map`` reads it."""
    if gf.is_tabulated:
        return gf.for_kernel(gf.span(images))
    if gf.p > _BYTE_VALUES:  # not even one digit fits, so the kernel multiplies
        return gf.for_kernel(images)
    digits = _symbols_in_a_byte(gf.p)
    tables = gf.zeros(ceiling_quotient(len(images), digits), _BYTE_VALUES)
    for table, start in zip(tables, range(0, len(images), digits)):
        values = gf.span(images[start : start + digits])
        table[: len(values)] = values
    return gf.for_kernel(tables.ravel())


def _symbols_in_a_byte(q: int) -> int:
    """Return how many symbols of an alphabet fit in a byte, but at least 1."""
    count = 1
    while q ** (count + 1) <= _BYTE_VALUES:
        count += 1
    return count
