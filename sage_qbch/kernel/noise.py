"""Random block errors and erasures, for many words at once.

The counts that a seed gives are a promise, so the draws from the generator must keep their order, sizes and types.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .runtime import NO_KERNEL, instruction_level, native, symbol_type

Random = np.random.RandomState
_SPARE_BYTES = 17  # beyond the whole bytes of a large order, which leaves a bias below 2^-128


def stream(entropy: Sequence[int]) -> Random:
    """Return a generator whose output NumPy keeps the same from release to release."""
    return Random(np.random.PCG64(np.random.SeedSequence(list(entropy))))


class Draw(NamedTuple):
    """The noise on some words. No block is both wrong and erased."""

    errors: np.ndarray  # a word to add to each
    erased: np.ndarray  # a flag for each block of each
    wrong_blocks: np.ndarray  # how many each has
    erased_blocks: np.ndarray

    def part(self, words: slice) -> Draw:
        """Return the noise on some of the words."""
        return Draw(*(array[words] for array in self))


class Noise(NamedTuple):
    """The numbers of errors and erasures are uniform in two ranges, or each block is wrong with a probability."""

    order: int
    blocks: int
    block_size: int
    errors: tuple[int, int] = (0, 0)
    erasures: tuple[int, int] = (0, 0)
    probability: float = 0.0

    def draw(self, random: Random, count: int) -> Draw:
        """Return the noise on ``count`` words. It picks the blocks that are hit, and then the erased ones of those."""
        wrong_blocks = self._numbers_of_errors(random, count)
        erased_blocks = _uniform_between(random, self.erasures, count)
        hit_blocks = wrong_blocks + erased_blocks
        hit = _subsets(random, np.full(count, self.blocks, dtype=np.int64), hit_blocks, self.blocks)

        erased = np.zeros((count, self.blocks), dtype=bool)
        wrong = hit
        if erased_blocks.any():
            word, number = np.divmod(_subsets(random, hit_blocks, erased_blocks, self.blocks), self.blocks)
            first_hit = np.cumsum(hit_blocks) - hit_blocks
            among_hit = first_hit[word] + number
            erased.ravel()[hit[among_hit]] = True
            wrong = np.delete(hit, among_hit)
        return Draw(self.errors_at(random, wrong, count), erased, wrong_blocks, erased_blocks)

    def _numbers_of_errors(self, random: Random, count: int) -> np.ndarray:
        if self.probability:
            return random.binomial(self.blocks, self.probability, count).astype(np.int64)
        return _uniform_between(random, self.errors, count)

    def errors_at(self, random: Random, positions: np.ndarray, count: int) -> np.ndarray:
        """Return ``count`` words with nonzero blocks at the positions, which run through one word after another."""
        blocks = np.zeros((count * self.blocks, self.block_size), dtype=symbol_type(self.order))
        errors = self._nonzero_blocks(random, len(positions))
        _as_items(blocks)[positions] = _as_items(errors)
        return blocks.reshape(count, self.blocks * self.block_size)

    def _nonzero_blocks(self, random: Random, count: int) -> np.ndarray:
        """Return uniform blocks, of which the zero ones are drawn again."""
        blocks = uniform_symbols(random, self.order, (count, self.block_size))
        zero_blocks = np.flatnonzero(blocks[:, 0] == 0)
        for column in blocks.T[1:]:
            zero_blocks = zero_blocks[column[zero_blocks] == 0]
        if len(zero_blocks):
            blocks[zero_blocks] = self._nonzero_blocks(random, len(zero_blocks))
        return blocks


def _as_items(blocks: np.ndarray) -> np.ndarray:
    """View each block as one item, if it holds no objects. NumPy scatters those much more quickly than short rows."""
    if blocks.dtype.hasobject:
        return blocks
    return blocks.view(f"V{blocks.shape[1] * blocks.itemsize}").ravel()


def uniform_symbols(random: Random, order: int, shape: tuple[int, ...]) -> np.ndarray:
    """Return an array of uniform integers below ``order``, in the type of its symbols."""
    dtype = symbol_type(order)
    if dtype != np.dtype(object):
        return random.randint(0, order, shape, dtype=dtype)
    size = order.bit_length() // 8 + _SPARE_BYTES
    values = [int.from_bytes(random.bytes(size), "little") % order for _ in range(math.prod(shape))]
    return np.array(values, dtype=object).reshape(shape)


def _uniform_between(random: Random, bounds: tuple[int, int], count: int) -> np.ndarray:
    """Return uniform integers between two bounds, both included."""
    low, high = bounds
    return random.randint(low, high + 1, count, dtype=np.int64)


def _subsets(random: Random, totals: np.ndarray, sizes: np.ndarray, width: int) -> np.ndarray:
    """Choose a uniform subset of ``sizes[i]`` among the first ``totals[i]`` places of each row ``i``.

    Return the positions of those places, in order, in a flat array whose rows have this width.
    """
    if (sizes > totals).any():
        raise ValueError("the noise would hit more blocks than a word has")
    uniforms = random.random_sample(int(sizes.sum()))
    pick = _pick_in_rounds if instruction_level() == NO_KERNEL else native.pick_in_rounds
    return pick(uniforms, totals, sizes, width)


def _pick_in_rounds(uniforms: np.ndarray, totals: np.ndarray, sizes: np.ndarray, width: int) -> np.ndarray:
    """Do as :func:`_subsets`, with a uniform number for each pick.

    Each round allows one more place, and picks among all that are allowed. If the pick is taken, it takes the new
    place instead. See J. Bentley and B. Floyd, "A sample of brilliance", Communications of the ACM 30 (1987).
    """
    rows = np.arange(len(totals))
    taken = np.zeros(len(rows) * width, dtype=bool)
    for still_to_pick in range(int(sizes.max(initial=0)), 0, -1):
        active = rows[sizes >= still_to_pick]
        row_start = active * width
        new_place = totals[active] - still_to_pick
        choice = row_start + (uniforms[: len(active)] * (new_place + 1)).astype(np.int64)
        uniforms = uniforms[len(active) :]
        taken[np.where(taken[choice], row_start + new_place, choice)] = True
    return np.flatnonzero(taken)
