"""Columns that are appended to a code, to add weight to its words of least weight.

A *tail* is the auxiliary code of Construction X, of N. J. A. Sloane, S. M. Reddy and C.-L. Chen, "New binary codes",
IEEE Transactions on Information Theory 18 (1972), 503-510. It encodes the image of the message in a small quotient, so
each word outside a subcode gains at least its distance. *Added columns* have no structure: they are searched for, once
the low orbits are few. Both come from a tabu search whose circulants have size 1.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.candidates import Penalty
from ...kernel.noise import Random, stream, uniform_symbols
from .representatives import Representatives, listed, low_weight_messages
from .scoring import scorer
from .tabu import SearchSpace, TabuSearch

_LONGEST_TAIL = 10
_HEAVIEST_TAIL = 6
_LARGEST_QUOTIENT = 729
_LARGEST_QUOTIENT_DIMENSION = 5
_MOVES_FOR_A_TAIL = 24
_MOVES_FOR_A_COLUMN = 3
_BY_WEIGHT = Penalty(slack=1, steepness=1)


class Tail(NamedTuple):
    length: int
    dimension: int
    distance: int


NO_TAIL = Tail(0, 0, 0)


def griesmer_length(q: int, k: int, d: int) -> int:
    """Return the Griesmer bound ``sum_(i < k) ceil(d / q^i)`` on the length."""
    length = 0
    for done in range(k):
        if d <= 1:
            return length + k - done
        length += d
        d = (d + q - 1) // q
    return length


def _search_of_columns(
    gf: Arithmetic, representatives: Representatives, extra: np.ndarray | int, count: int, random: Random
) -> TabuSearch:
    k = representatives.messages.shape[1]
    tensor = gf.identity(k)[:, :, None]
    space = SearchSpace(gf, tensor, representatives, scorer(gf, tensor, representatives))
    return TabuSearch(space, uniform_symbols(random, gf.order, (count, k)), extra, _BY_WEIGHT, random)


def _reach(tabu: TabuSearch, goal: int, moves: int) -> None:
    tabu.aim_at(goal)
    for _ in range(moves):
        if tabu.cost:
            tabu.move()


def search_for_columns(
    gf: Arithmetic, messages: np.ndarray, weights: np.ndarray, goal: int, count: int, random: Random
) -> TabuSearch:
    """Return a short search for columns that lift some messages to the goal. It succeeded if its cost is zero."""
    tabu = _search_of_columns(gf, Representatives([listed(gf, messages)]), weights, count, random)
    _reach(tabu, goal, _MOVES_FOR_A_COLUMN * count)
    return tabu


def lifting_difficulty(q: int, count: int, deficit: int) -> float:
    """Return ``-log`` of the chance that ``count`` random columns add at least ``deficit`` to the weight of a word."""
    if deficit > count:
        return math.inf
    missed = sum(math.comb(count, hits) * (q - 1) ** hits for hits in range(deficit)) / q**count
    return -math.log1p(-missed)


@lru_cache(maxsize=16)
def tails(gf: Arithmetic) -> dict[Tail, np.ndarray]:
    """Return the generator matrix of a short code for each small dimension and distance."""
    found = {NO_TAIL: gf.zeros(0, 0)}
    for distance in range(1, _HEAVIEST_TAIL + 1):
        found[Tail(distance, 1, distance)] = gf.array([[1] * distance])
    for k in range(2, _LARGEST_QUOTIENT_DIMENSION + 1):
        if gf.order**k > _LARGEST_QUOTIENT:
            break
        every_line = low_weight_messages(gf, gf.identity(k), 8 * gf.order**k, is_cyclic=False)
        distance = 1
        for length in range(k, _LONGEST_TAIL + 1):
            if distance <= _HEAVIEST_TAIL and length >= griesmer_length(gf.order, k, distance):
                tabu = _search_of_columns(gf, every_line, 0, length, stream([k, length]))
                _reach(tabu, distance, _MOVES_FOR_A_TAIL * length)
                if not tabu.cost:
                    found[Tail(length, k, distance)] = tabu.components.T
                    distance += 1
    return found
