"""Chooses the algebraic decoder of a code. A family may register its own; ``None`` means that the code has none."""

from __future__ import annotations

from functools import partial, singledispatch
from typing import TypeVar

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.derived import on_symbols
from ...algorithms.decoding.each_row import SeparateRows
from ...algorithms.decoding.erasures import NearestBesideErasures
from ...algorithms.decoding.row_corrector import RowCorrector
from ...algorithms.decoding.rows import RowSystem
from .distances import distance_of
from .structure import HAMMING, Structure

Family = TypeVar("Family", bound=Structure)
_FEW_WORDS = 2**20
_FEWEST_WORDS = 2**10  # which are listed sooner than an algebraic decoder has started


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
def symbol_corrector(code: Structure) -> Corrector | None:
    """Return the algebraic corrector of a code in larger blocks, if it counts single symbols."""
    return None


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


def searching_corrector(code: Structure, metric: int, first: Corrector | None, lower: int = 0) -> NearestBesideErasures:
    """Return a corrector of errors and erasures up to a ``lower`` bound on the distance, by default the known one."""
    lower = max(lower or code.known_bound(metric), first.guarantee.max_erasures + 1 if first else 1)
    _ = code.systematic  # made here, because a batch may come from a thread in which Sage cannot run
    return NearestBesideErasures(code.problem(metric), lower, partial(distance_of, code, metric), first)


def is_small(code: Structure) -> bool:
    """Tell whether the code or its dual has so few words that a search costs next to nothing."""
    return code.gf.order ** min(code.dimension, code.length - code.dimension, 64) <= _FEW_WORDS


def corrector_of_a_part(code: Structure, metric: int) -> Corrector:
    """Return a corrector of errors and erasures for a part of a construction, which is not zero.

    It is the algebraic one of a large code. Any other part is searched, up to its true distance.
    """
    algebraic = None if code.gf.order ** min(code.dimension, 64) <= _FEWEST_WORDS else algebraic_corrector(code)
    if algebraic and metric == HAMMING:
        algebraic = on_symbols(algebraic)
    if algebraic and algebraic.guarantee.max_erasures and not is_small(code):
        return algebraic
    distance = distance_of(code, metric)
    if algebraic and algebraic.guarantee.max_erasures + 1 >= distance:
        return algebraic
    return searching_corrector(code, metric, algebraic if metric == code.block_size else None, distance)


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
