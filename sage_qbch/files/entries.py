"""Entries as polynomials in the generator of the field, as Magma, GAP and Sage have them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache

from sage.rings.integer import Integer

from ..algebra.expressions import read_polynomial, write_polynomial
from ..algebra.standard_fields import is_conway
from ..arrays.arithmetic import arithmetic
from ..arrays.symbols import symbols
from ..support.hints import Field
from .found import Rows

LARGEST_FIELD_OF_POWERS = 2**16  # as in GAP, past which an element is a polynomial in the generator


def entries_in(row: str) -> list[str]:
    """Split a printed row, in which an entry may be a sum."""
    return " ".join(row.replace(",", " ").split()).replace(" + ", "+").split()


def read_entries(field: Field, generator: str, entries: list[str]) -> list[int]:
    return [_symbol(field, generator, entry) for entry in entries]


@lru_cache(maxsize=2**16)
def _symbol(field: Field, generator: str, entry: str) -> int:
    names = {generator: field.gen()} if generator else {}
    return symbols(field).integer(read_polynomial(entry, field, names, largest_degree=0)[0])


def _speller(field: Field, generator: str) -> Callable[[int], str]:
    gf = arithmetic(field)
    if gf.degree == 1:
        return str
    if gf.order > LARGEST_FIELD_OF_POWERS or not is_conway(field):
        return cache(lambda symbol: write_polynomial(Integer(symbol).digits(gf.p), generator))
    powers = gf.powers(gf.symbols.integer(field.gen()), gf.order - 1).tolist()
    spellings = {symbol: f"{generator}^{exponent}" for exponent, symbol in enumerate(powers)}
    spellings.update({0: "0", 1: "1", powers[1]: generator})
    return spellings.__getitem__


def write_rows(rows: Rows, generator: str) -> list[str]:
    spell = _speller(rows.field, generator)
    lines = [f"    [{', '.join(map(spell, row.tolist()))}]," for row in rows.array]
    lines[-1] = lines[-1].removesuffix(",")
    return lines
