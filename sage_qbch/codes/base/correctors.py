"""Chooses the algebraic decoder of a code. A family may register its own; ``None`` means that the code has none."""

from __future__ import annotations

from functools import singledispatch
from typing import TypeVar

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.each_row import SeparateRows
from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.rows import RowSystem
from .structure import Structure

Family = TypeVar("Family", bound=Structure)


def required_rows(code: Structure) -> RowSystem:
    """Return the rows of a code, for a decoder that cannot do without them."""
    if code.rows is None:
        raise ValueError(code.why_no_rows)
    return code.rows


@singledispatch
def algebraic_corrector(code: Structure) -> Corrector | None:
    """Return a corrector of errors and erasures that needs no search."""
    return RowCorrector(code.rows) if code.rows else None


@singledispatch
def collaborative_corrector(code: Structure) -> Corrector | None:
    """Return a corrector of errors that goes past half the distance, because some rows share a key equation."""
    if code.rows is None:
        return None
    radius = code.rows.collaborative_radius()
    return RowCorrector(code.rows, radius) if 2 * radius > code.rows.least_redundancy else None


@singledispatch
def independent_rows_corrector(code: Structure) -> Corrector:
    return SeparateRows(required_rows(code))


@singledispatch
def has_cheap_corrector(code: Structure) -> bool:
    """Tell whether the algebraic corrector is worth building only to shorten a search."""
    return all(map(has_cheap_corrector, code.parents))


def cheap_corrector(code: Structure) -> Corrector | None:
    return algebraic_corrector(code) if has_cheap_corrector(code) else None


@singledispatch
def ancestor(code: Structure, family: type[Family]) -> Family:
    """Return the structure of a family from which this one is derived. It may be this one."""
    if not isinstance(code, family):
        raise TypeError(f"code must be a {family.code_class}, or derived from one")
    return code


@singledispatch
def inherited(code: Structure, corrector: Corrector, source: Structure) -> Corrector:
    """Make a corrector of the ancestor ``source`` serve a code."""
    return corrector


@singledispatch
def origin(code: Structure) -> tuple[Structure, np.ndarray, np.ndarray]:
    """Return the code before any shortening and puncturing, and flags on its symbols that are kept and punctured."""
    return code, np.ones(code.length, dtype=bool), np.zeros(code.length, dtype=bool)
