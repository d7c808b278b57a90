"""Columns that are appended to a code, to add weight to its lightest words.

A *tail* is Construction X, of N. J. A. Sloane, S. M. Reddy and C.-L. Chen, "New binary codes", IEEE Transactions on
Information Theory 18 (1972), 503-510. A short code encodes the image of the message in a small quotient, so each word
outside a subcode gains at least its distance. *Added columns* have no structure: they are searched for, once the light
words are few. Both come from a walk whose circulants have size 1.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.noise import Random, stream, uniform_symbols
from .representatives import Tests, light_messages, listed
from .scoring import scorer
from .tabu import Arena, Penalty, Walk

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
    """Return the length that a code of this dimension and distance has at least."""
    length = 0
    for done in range(k):
        if d <= 1:
            return length + k - done
        length += d
        d = (d + q - 1) // q
    return length


def _walk_of_columns(A: Arithmetic, tests: Tests, extra: np.ndarray | int, count: int, random: Random) -> Walk:
    k = tests.messages.shape[1]
    tensor = A.identity(k)[:, :, None]
    arena = Arena(A, tensor, tests, scorer(A, tensor, tests))
    return Walk(arena, uniform_symbols(random, A.order, (count, k)), extra, _BY_WEIGHT, random)


def _reach(walk: Walk, goal: int, moves: int) -> None:
    walk.aim_at(goal)
    for _ in range(moves):
        if walk.cost:
            walk.move()


def search_for_columns(
    A: Arithmetic, messages: np.ndarray, weights: np.ndarray, goal: int, count: int, random: Random
) -> Walk:
    """Return a short walk towards columns that lift some messages to the goal. It got there if its cost is zero."""
    walk = _walk_of_columns(A, Tests([listed(A, messages)]), weights, count, random)
    _reach(walk, goal, _MOVES_FOR_A_COLUMN * count)
    return walk


def difficulty(q: int, count: int, lack: int) -> float:
    """Return minus the logarithm of the chance that ``count`` random columns give a word the weight that it lacks."""
    if lack > count:
        return math.inf
    missed = sum(math.comb(count, hits) * (q - 1) ** hits for hits in range(lack)) / q**count
    return -math.log1p(-missed)


@lru_cache(maxsize=16)
def tails(A: Arithmetic) -> dict[Tail, np.ndarray]:
    """Return the generator matrix of a short code for each small dimension and distance."""
    found = {NO_TAIL: A.zeros(0, 0)}
    for distance in range(1, _HEAVIEST_TAIL + 1):
        found[Tail(distance, 1, distance)] = A.array([[1] * distance])
    for k in range(2, _LARGEST_QUOTIENT_DIMENSION + 1):
        if A.order**k > _LARGEST_QUOTIENT:
            break
        every_line = light_messages(A, A.identity(k), 8 * A.order**k, is_cyclic=False)
        distance = 1
        for length in range(k, _LONGEST_TAIL + 1):
            if distance <= _HEAVIEST_TAIL and length >= griesmer_length(A.order, k, distance):
                walk = _walk_of_columns(A, every_line, 0, length, stream([k, length]))
                _reach(walk, distance, _MOVES_FOR_A_TAIL * length)
                if not walk.cost:
                    found[Tail(length, k, distance)] = walk.components.T
                    distance += 1
    return found
