"""Chooses how the distance and the weight distribution of a code are found. A family may register a better way."""

from __future__ import annotations

from functools import partial, singledispatch

from ...algorithms.weights.bounds import Bounds
from ...algorithms.weights.collection import low_weight_distribution
from ...algorithms.weights.distance import DistanceSearch, Search
from ...algorithms.weights.distribution import weight_distribution
from ...algorithms.weights.problem import Effort
from .structure import Structure


def bounds_of(code: Structure, metric: int) -> Bounds:
    """Return what is proved of the distance of a non-zero code. Every search on it adds to this one value."""
    if metric not in code.proven:
        code.proven[metric] = Bounds(code.problem(metric), code.known_bound(metric), code.low_weight_words())
    return code.proven[metric]


@singledispatch
def search_for(code: Structure, metric: int) -> Search:
    return DistanceSearch(code.problem(metric), bounds_of(code, metric), partial(code.algebraic_bounds, metric))


def search_outside(code: Structure, metric: int, other: Structure) -> DistanceSearch:
    """Start a search for the least weight outside another code. Of the whole code it takes only lower bounds."""
    sparse_rows = other.given_rows() if other.is_given_sparse else []
    problem = code.symmetric_problem(metric).outside(other.systematic.parity_checks(), sparse_rows)
    if not problem.subcode().dimension < code.dimension:
        raise ValueError("every codeword lies in outside, so there is no least weight outside it")
    bounds = Bounds(problem, search_for(code, metric).lower, code.low_weight_words())
    return DistanceSearch(problem, bounds, partial(code.algebraic_bounds, metric))


def distance_of(code: Structure, metric: int) -> int:
    search = search_for(code, metric)
    search.run(Effort())
    return search.upper


@singledispatch
def count_weights(code: Structure, metric: int, effort: Effort) -> list[int]:
    return weight_distribution(code.problem(metric), effort)


@singledispatch
def count_low_weights(code: Structure, metric: int, up_to: int, effort: Effort) -> list[int]:
    lower = search_for(code, metric).lower if code.dimension else up_to + 1
    return low_weight_distribution(code.symmetric_problem(metric), up_to, lower, effort)
