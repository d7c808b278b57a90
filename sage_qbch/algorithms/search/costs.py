"""What the steps of a search take, by a model and not by the clock, so that a seed fixes the path of a search."""

from __future__ import annotations

from typing import NamedTuple

from ...support.integers import ceiling_quotient

_LARGEST_QUICK_FIELD = 256
_MOST_ORBITS = 2**22
_MOST_WEIGHTS = 2**25  # that a search keeps, one for each orbit and component
MOST_SYNDROMES = 2**22  # in the table of a search by checks
LOW_WEIGHT_SHARE = 8  # a message of low weight tells more than a random one, so they may be this many times fewer
_STEPS = 3, 8
SET_UP_SECONDS = 1e-3  # to list the representatives of a shape
REFUTATION_SECONDS = 1e-2  # for a proof to meet a word that the representatives had missed


class Sizes(NamedTuple):
    q: int
    k: int
    m: int
    representatives: int
    messages: int  # in the lists whose differences are the representatives


def most_orbits(q: int, m: int, ell: int) -> int:
    """Return how many representatives a search can afford."""
    if q > _LARGEST_QUICK_FIELD:
        return 2**14
    return max(min(_MOST_ORBITS // ceiling_quotient(m, 256), _MOST_WEIGHTS // ell), 2**10)


def steps_of_a_filter(sizes: Sizes) -> int:
    """Return the ``s`` for which a move tries ``4^s`` candidates: about as many as differ, within limits."""
    fewest, most = _STEPS
    if sizes.q > _LARGEST_QUICK_FIELD:
        return min(fewest + 1, most)
    different = sizes.q**sizes.k // (sizes.m * (sizes.q - 1))
    return min(max((different.bit_length() + 1) // 2, fewest), most)


def _vectors(sizes: Sizes) -> int:
    """Return the 32-bit limbs of one word."""
    return (sizes.q - 1).bit_length() * ceiling_quotient(sizes.m, 32)


def _sum_seconds(sizes: Sizes) -> float:
    """Return what the sum of two words takes, as one of many."""
    return _vectors(sizes) * (2e-11 if sizes.q % 2 == 0 else 8e-11)


def weights_seconds(sizes: Sizes) -> float:
    """Return what it takes to compute the weights of the representatives under one component, and its cost."""
    encoding = sizes.messages * sizes.k * (sizes.q - 1).bit_length() * _sum_seconds(sizes)
    return 3e-5 + encoding + sizes.representatives * 6e-10


def filter_seconds(sizes: Sizes, chosen: int, work: int) -> float:
    """Return what it takes to choose some orbits, list their words, and score candidates ``work`` times."""
    listing = chosen * 2 ** (steps_of_a_filter(sizes) + 2) * _sum_seconds(sizes)
    return 8e-5 + sizes.representatives * 5e-10 + listing + work * (3e-9 + _vectors(sizes) * 1e-9)


def table_seconds(q: int, redundancy: int, columns: int) -> float:
    """Return what it takes to add some columns to a table of the weights of all syndromes."""
    return 3e-4 + q**redundancy * (5e-9 + 6e-10 * columns)


def sieve_seconds(redundancy: int, terms: int) -> float:
    """Return what it takes to add up and look up so many multiples of columns."""
    return 1e-4 + 3e-9 * redundancy * terms


DRAW_SECONDS = 5e-3  # for a code with a duality, and a first look at its weights
