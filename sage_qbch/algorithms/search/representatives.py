"""Orbit representatives: the messages whose weights a search computes.

The shift and the scalars keep the weight of a word, so one message of each orbit tells the distance. Where the orbits
are too many, the messages of low weight on an information set stand in. Either list is kept as differences of two far
shorter ones, since to compare two words takes much less time than to encode one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd, isqrt, prod
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.threads import heartbeat
from .factors import Factors

_MOST_LEADERS = 2**20
_SMALL_LAYER = 2**10  # about how many lines it has at most
_SHORTEST_RIGHT_LIST = 128  # the kernel works along the right list
_MOST_VALUES = 255  # in a larger field, the messages of low weight keep to the first elements


class Block(NamedTuple):
    """The differences of each left and each right message. Their words have the period ``m / repetition``."""

    left: np.ndarray
    right: np.ndarray
    repetition: int = 1


class Representatives:
    """Blocks of messages, numbered through. Those of periodic words come first."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = sorted(blocks, key=lambda block: -block.repetition)
        self.messages = np.concatenate([side for block in self.blocks for side in (block.left, block.right)])
        layout = []
        self.size = row = 0
        for left, right, _ in self.blocks:
            layout.append((self.size, row, len(left), row + len(left), len(right)))
            self.size += len(left) * len(right)
            row += len(left) + len(right)
        self.layout = np.array(layout, dtype=np.int64)  # the fields of a orbit_block in candidates.h
        repeating = [block for block in self.blocks if block.repetition > 1]
        counts = [len(block.left) * len(block.right) for block in repeating]
        self.repetitions = np.repeat([block.repetition for block in repeating], counts)

    def select(self, gf: Arithmetic, numbers: np.ndarray) -> np.ndarray:
        """Return the messages with some numbers."""
        first, left, _, right, right_count = self.layout[np.searchsorted(self.layout[:, 0], numbers, "right") - 1].T
        rows, columns = np.divmod(numbers - first, right_count)
        return gf.subtract(self.messages[left + rows], self.messages[right + columns])

    def are_nonzero_at(self, coordinates: list[int]) -> np.ndarray:
        """Flag the messages that have a non-zero symbol at one of some places."""
        flags = np.zeros(self.size, dtype=bool)
        for first, (left, right, _) in zip(self.layout[:, 0].tolist(), self.blocks):
            part = flags[first : first + len(left) * len(right)].reshape(len(left), len(right))
            for place in coordinates:
                part |= left[:, place, None] != np.ascontiguousarray(right[:, place])
        return flags


def listed(gf: Arithmetic, messages: np.ndarray) -> Block:
    """Return the block that holds the negatives of some messages."""
    return Block(gf.zeros(1, messages.shape[1]), messages)


class Layer(NamedTuple):
    """The coordinates from ``start`` on that hold an element of the field of one factor."""

    factor: int
    start: int


class _Orbits(NamedTuple):
    """Messages that are zero outside some layers. A ``led`` one holds a coset leader for a subgroup of that order."""

    led: tuple[tuple[Layer, int], ...]
    free: tuple[Layer, ...]
    repetition: int


def one_of_each_orbit(factors: Factors, layers: list[Layer], k: int, most: int) -> Representatives | None:
    """Return a message from each orbit of the scalars and of ``Y``, unless that takes more than ``most``."""
    q = factors.gf.order
    if q**k > most * (q - 1) * factors.root_count:
        return None
    # A layer on which the group acts faithfully settles the orbit at once, and a small one has few leaders.
    layers = sorted(layers, key=lambda layer: (factors.repetitions[layer.factor], factors.sizes[layer.factor]))
    families: list[_Orbits] = []
    for i, layer in enumerate(layers):  # the first layer that is not zero
        families += _refine(factors, _within(factors, layer), layers[i + 1 :])
    total = 0
    for led, free, _ in families:
        leaders = [(q ** factors.sizes[layer.factor] - 1) // subgroup for layer, subgroup in led]
        total += prod(leaders) * q ** sum(factors.sizes[layer.factor] for layer in free)
        if total > most or max(leaders) > _MOST_LEADERS:
            return None
    return Representatives([_block(factors, family, k) for family in families])


def periodic_words(factors: Factors, layers: list[Layer], k: int) -> list[Block]:
    """Return the orbits of periodic words within each small layer. Messages of low weight would miss them."""
    q = factors.gf.order
    small = [layer for layer in layers if q ** (factors.sizes[layer.factor] - 1) <= _SMALL_LAYER]
    return [_block(factors, _within(factors, layer), k) for layer in small if factors.repetitions[layer.factor] > 1]


def _within(factors: Factors, layer: Layer) -> _Orbits:
    repetition = factors.repetitions[layer.factor]
    subgroup = factors.root_count * (factors.gf.order - 1) // repetition
    return _Orbits(((layer, subgroup),), (), repetition)


def _refine(factors: Factors, orbits: _Orbits, layers: list[Layer]) -> Iterator[_Orbits]:
    """Let the stabiliser of the layers so far, whose order is their repetition, act on the next one."""
    if orbits.repetition == 1 or not layers:
        yield orbits._replace(free=(*orbits.free, *layers))
        return
    layer, *rest = layers
    first_layer, _ = orbits.led[0]
    apart = factors.leaders[layer.factor] - factors.leaders[first_layer.factor]
    repetition = gcd(orbits.repetition, factors.repetitions[layer.factor], apart)
    if repetition == orbits.repetition:
        yield from _refine(factors, orbits._replace(free=(*orbits.free, layer)), rest)
        return
    led = (*orbits.led, (layer, orbits.repetition // repetition))
    yield from _refine(factors, _Orbits(led, orbits.free, repetition), rest)
    yield from _refine(factors, orbits, rest)  # where this layer is zero


class _Part(NamedTuple):
    """The values that the coordinates from ``start`` on go through."""

    start: int
    values: np.ndarray


def _block(factors: Factors, orbits: _Orbits, k: int) -> Block:
    """Split the product of the parts of a family of orbits into two lists of about equal length."""
    gf = factors.gf
    parts = [_Part(layer.start, factors.coset_leaders(layer.factor, subgroup)) for layer, subgroup in orbits.led]
    for layer in orbits.free:
        every_symbol = gf.array(np.arange(gf.order))[:, None]
        parts += [_Part(layer.start + i, every_symbol) for i in range(factors.sizes[layer.factor])]
    parts.sort(key=lambda part: len(part.values))
    enough = max(isqrt(_count(parts)), _SHORTEST_RIGHT_LIST)
    right: list[_Part] = []
    while parts and _count(right) < enough:
        right.append(parts.pop())
    return Block(_product(gf, parts, k), _product(gf, right, k), orbits.repetition)


def _count(parts: list[_Part]) -> int:
    return prod(len(part.values) for part in parts)


def _product(gf: Arithmetic, parts: list[_Part], k: int) -> np.ndarray:
    messages = gf.zeros(_count(parts), k)
    outer = 1
    for start, values in parts:
        messages.reshape(outer, len(values), -1, k)[..., start : start + values.shape[1]] = values[:, None]
        outer *= len(values)
    return messages


def low_weight_messages(gf: Arithmetic, basis: np.ndarray, most: int, is_cyclic: bool) -> Representatives:
    """Return the first combinations of a basis by weight, one of each line.

    A block has those whose middle non-zero coefficient is a 1 at one place. If the shift only turns the coefficients
    round, one place is enough.
    """
    k = len(basis)
    middles = [k // 2] if is_cyclic else range(k)
    before = _Combinations(gf, basis)
    after = _Combinations(gf, basis[::-1])
    blocks = []
    room = most
    for weight in range(1, k + 1):
        for middle in middles:
            heartbeat()
            right = after.within((weight - 1) - (weight - 1) // 2, k - 1 - middle)[:room]
            if len(right):
                left = before.within((weight - 1) // 2, middle)[: room // len(right)]
                if len(left):
                    blocks.append(Block(gf.add(left, basis[middle]), right))
                    room -= len(left) * len(right)
            if room <= most // 8:
                return Representatives(blocks)
    return Representatives(blocks)


class _Combinations:
    """The combinations of some rows by weight. Those that use only the first rows come first."""

    def __init__(self, gf: Arithmetic, rows: np.ndarray) -> None:
        self._gf = gf
        values = gf.array(np.arange(1, min(gf.order, _MOST_VALUES + 1)))
        self._multiples = gf.multiply(rows[:, None], values[:, None])
        self._zero = gf.zeros(1, rows.shape[1])
        self._known: dict[tuple[int, int], np.ndarray] = {}

    def within(self, weight: int, rows: int) -> np.ndarray:
        """Return the combinations of ``weight`` among the first ``rows``."""
        if weight == 0:
            return self._zero
        ending_at = [self._ending_at(weight, row) for row in range(weight - 1, rows)]
        return np.concatenate([self._zero[:0], *ending_at])

    def _ending_at(self, weight: int, row: int) -> np.ndarray:
        if (weight, row) not in self._known:
            sums = self._gf.add(self.within(weight - 1, row)[:, None], self._multiples[row])
            self._known[weight, row] = sums.reshape(-1, self._zero.shape[1])
        return self._known[weight, row]
