"""Chooses how the distance and the weight distribution of a code are found. A family may register a better way."""

from __future__ import annotations

from functools import singledispatch

from ...algorithms.weights.bounds import Bounds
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
    return DistanceSearch(code.problem(metric), bounds_of(code, metric))


def distance_of(code: Structure, metric: int) -> int:
    search = search_for(code, metric)
    search.run(Effort())
    return search.upper


@singledispatch
def count_weights(code: Structure, metric: int, effort: Effort) -> list[int]:
    return weight_distribution(code.problem(metric), effort)
