"""The words of a code by their *level*: the number of their non-zero blocks within an information set.

A *factor* holds the words of one level within a run of those blocks. A level that is too long to list is split: each
of its words is the sum of one from the first half of the blocks and one from the second. That is repeated until the
level is a union of *products*, which are the sums with one word from each of a few short factors. The factors of a
product are then shared out between a left and a right list.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.planes import LIMB_BITS, Planes
from ...support.integers import ceiling_quotient
from .lists import Lists, Unit, as_array, combinations, one_of_each_line
from .problem import Problem

_PADDING = -1  # a place in a limb that holds no block


class Factor(NamedTuple):
    """The words with ``level`` non-zero blocks of the set, all from number ``start`` to just before ``stop``."""

    start: int
    stop: int
    level: int
    monic: bool  # whether it holds only one word of each line


Product = tuple[Factor, ...]


class _Sides(NamedTuple):
    """Names two lists, which share the factors of a product."""

    level: int
    left: Product
    right: Product


_EVERY_LEVEL = _Sides(level=0, left=(), right=())  # no single level has an empty right side


class _Listed(NamedTuple):
    """The words of a factor, packed, and sorted by their last non-zero block in the set."""

    words: np.ndarray
    last_blocks: np.ndarray


def _is_generator_smaller(problem: Problem) -> bool:
    return 2 * problem.dimension <= problem.length


def smaller_matrix(problem: Problem) -> np.ndarray:
    """Return a generator matrix or a parity-check matrix, whichever has fewer rows."""
    return problem.generator() if _is_generator_smaller(problem) else problem.parity_checks()


def information_set(problem: Problem, matrix: np.ndarray, order: np.ndarray) -> InformationSet:
    """Take the first independent columns, with the blocks in a given order, from the :func:`smaller_matrix`."""
    gf = problem.gf
    columns = (order[:, None] * problem.block_size + np.arange(problem.block_size)).ravel()
    if _is_generator_smaller(problem):
        permuted, _ = gf.echelon(matrix.take(columns, axis=1))
    else:
        # The first information set of a code is the complement of the last one of its dual.
        backwards = gf.right_kernel(matrix.take(columns[::-1], axis=1))
        permuted = backwards[::-1, ::-1]
    pivots = columns[(permuted != 0).argmax(axis=1)]
    basis = permuted.take(np.argsort(columns), axis=1)
    return InformationSet(gf, problem.block_size, basis, pivots)


class InformationSet(Lists):
    """``basis`` is the identity at the ``pivots``, and those of one block are adjacent.

    ``positions`` are the blocks that hold a pivot. The *rank* of such a block is how many it holds.
    """

    def __init__(self, gf: Arithmetic, block_size: int, basis: np.ndarray, pivots: np.ndarray) -> None:
        self.gf = gf
        self.block_size = block_size
        self.basis = basis
        self.pivots = pivots

        block_of_row = pivots // block_size
        boundaries = np.flatnonzero(np.diff(block_of_row, prepend=-1, append=-1))
        self._first_rows = boundaries[:-1]
        self._ranks = np.diff(boundaries)
        self.positions = block_of_row[self._first_rows]

        # The weight within the blocks of full rank is known, so they come last, from a limb of their own.
        full = self.positions[self._ranks == block_size]
        others = np.setdiff1d(np.arange(basis.shape[1] // block_size), full)
        self._partial_blocks = len(self.positions) - len(full)
        self.check_blocks = len(others)
        self.check_limbs = max(ceiling_quotient(len(others), LIMB_BITS), 1)
        padding = np.full(LIMB_BITS * self.check_limbs - len(others), _PADDING)
        self.planes = Planes(gf.p, gf.degree, block_size, np.concatenate([others, padding, full]))

        self._size = lru_cache(maxsize=None)(self._count)
        self._listed = lru_cache(maxsize=256)(self._build)
        self._cached_sums = lru_cache(maxsize=2)(self._sums)

    def __reduce__(self) -> tuple:
        return InformationSet, (self.gf, self.block_size, self.basis, self.pivots)

    def _whole_level(self, level: int, monic: bool) -> Factor:
        return Factor(0, len(self._ranks), level, monic)

    # Sizes

    def size(self, level: int, monic: bool = True) -> int:
        """Return the number of words in a level."""
        return self._size(self._whole_level(level, monic))

    def size_within(self, blocks: range, level: int, monic: bool) -> int:
        return self._size(Factor(blocks.start, blocks.stop, level, monic))

    def _count(self, factor: Factor) -> int:
        """Multiply the weight enumerators of the blocks, those of one rank at a time."""
        q = self.gf.order
        level = factor.level
        counts = [1] + [0] * level
        blocks_by_rank = np.bincount(self._ranks[factor.start : factor.stop]).tolist()
        for rank, blocks in enumerate(blocks_by_rank):
            if blocks:
                own = [math.comb(blocks, w) * (q**rank - 1) ** w for w in range(min(level, blocks) + 1)]
                counts = [sum(a * b for a, b in zip(own, counts[w::-1])) for w in range(level + 1)]
        if factor.monic and level:
            return counts[level] // (q - 1)
        return counts[level]

    # Cutting a level into units

    def units(self, level: int, monic: bool = True) -> Iterator[Unit]:
        """Cover a level."""
        if not self.size(level, monic):
            return
        for product in self._short_products((self._whole_level(level, monic),)):
            sides = self._share_out(level, product)
            yield from self.cut(sides, self._product_size(sides.left), self._product_size(sides.right))

    def whole_code(self) -> Unit:
        """Cover all the levels of a small code at once."""
        return Unit(_EVERY_LEVEL, range(1), range(self.gf.order ** len(self.basis)))

    def _product_size(self, product: Product) -> int:
        return math.prod(map(self._size, product))

    def _short_products(self, product: Product) -> Iterator[Product]:
        """Cover a product by those whose factors are short, or have a single block."""
        for i, factor in enumerate(product):
            if factor.stop - factor.start > 1 and self._size(factor) > self.longest:
                for halves in _halved(factor):
                    yield from self._short_products(product[:i] + halves + product[i + 1 :])
                return
        yield product

    def _share_out(self, level: int, product: Product) -> _Sides:
        """Give the right list the largest factor, and any others that leave the two lists balanced."""
        balanced = min(self.longest_right, 8 * math.isqrt(self._product_size(product)))
        largest, *others = sorted(product, key=self._size, reverse=True)
        left: Product = ()
        right: Product = (largest,)
        for factor in others:
            if self._product_size(right) * self._size(factor) <= balanced:
                right += (factor,)
            else:
                left += (factor,)
        return _Sides(level, left, right)

    # The words of a unit

    def known_weight(self, name: _Sides) -> int:
        return max(name.level - self._partial_blocks, 0)

    def left(self, name: _Sides, numbers: range) -> np.ndarray:
        return self._sums(name.left, numbers)

    def right(self, name: _Sides, numbers: range) -> np.ndarray:
        return self._whole_list if name == _EVERY_LEVEL else self._cached_sums(name.right, numbers)

    @cached_property
    def _whole_list(self) -> np.ndarray:
        return self.words_within(range(len(self._ranks)), len(self._ranks), monic=False)

    def _zero_word(self) -> np.ndarray:
        return np.zeros((self.planes.planes, self.planes.limbs, 1), dtype=np.uint64)

    def _sums(self, product: Product, numbers: range) -> np.ndarray:
        """Return some words of a product. The digits of a number, in a mixed base, pick a word from each factor."""
        if len(product) == 1 and self._size(product[0]) <= self.longest:
            return self._listed(product[0]).words[:, :, numbers.start : numbers.stop]
        rest = as_array(numbers)
        total = None
        for factor in product:
            size = self._size(factor)
            if size < numbers.stop:
                digits = rest % size
                rest = rest // size
            else:  # the size may be too large for a machine word
                digits = rest
                rest = np.zeros_like(rest)
            words = self._picked(factor, digits)
            total = words if total is None else self.planes.add(total, words)
        return self._zero_word() if total is None else total

    def _picked(self, factor: Factor, numbers: np.ndarray) -> np.ndarray:
        if self._size(factor) <= self.longest:
            return self._listed(factor).words.take(numbers.astype(np.intp), axis=2)
        only_block = np.array([factor.start])
        return self.planes.pack(self._in_blocks(only_block, numbers, factor.monic))

    def _in_blocks(self, blocks: np.ndarray, numbers: np.ndarray, monic: bool) -> np.ndarray:
        """Return words of level 1 by their numbers, for each of some blocks of one rank."""
        rank = int(self._ranks[blocks[0]])
        rows = self._first_rows[blocks] + np.arange(rank)[:, None]
        side_by_side = self.basis[rows].reshape(rank, -1)
        messages = one_of_each_line(self.gf.order, numbers) if monic else numbers + 1
        words = combinations(self.gf, side_by_side, messages).reshape(len(numbers), len(blocks), -1)
        return words.swapaxes(0, 1).reshape(-1, self.basis.shape[1])

    # Listing a factor

    def words_within(self, blocks: range, top: int, monic: bool) -> np.ndarray:
        """List the levels up to ``top`` of a run of the blocks of the set."""
        factors = [Factor(blocks.start, blocks.stop, level, monic) for level in range(top + 1)]
        return np.concatenate([self._listed(factor).words for factor in factors], axis=2)

    def forget_lists(self) -> None:
        """Free them now. The set is part of a reference cycle, so they would wait for the collector."""
        self._listed.cache_clear()

    def _build(self, factor: Factor) -> _Listed:
        if factor.level == 0:
            return _Listed(self._zero_word(), last_blocks=np.array([-1]))
        if factor.level > 1:
            return self._build_from_level_below(factor)
        whole = self._whole_level(1, factor.monic)
        if factor == whole or self._size(whole) > self.longest:
            return self._build_from_basis(factor)
        words, last_blocks = self._listed(whole)
        first, end = np.searchsorted(last_blocks, [factor.start, factor.stop])
        return _Listed(np.ascontiguousarray(words[:, :, first:end]), last_blocks[first:end])

    def _build_from_basis(self, factor: Factor) -> _Listed:
        """List a factor of level 1, a run of blocks of one rank at a time."""
        rank_changes = np.flatnonzero(np.diff(self._ranks[factor.start : factor.stop])) + 1
        words = []
        last_blocks = []
        for blocks in np.split(np.arange(factor.start, factor.stop), rank_changes):
            first = int(blocks[0])
            words_a_block = self._size(Factor(first, first + 1, level=1, monic=factor.monic))
            words.append(self._in_blocks(blocks, np.arange(words_a_block), factor.monic))
            last_blocks.append(blocks.repeat(words_a_block))
        return _Listed(self.planes.pack(np.concatenate(words)), np.concatenate(last_blocks))

    def _build_from_level_below(self, factor: Factor) -> _Listed:
        """Add each *tail*, of level 1, to every *head* of the level below that ends before it."""
        start, stop, level, monic = factor
        heads = self._listed(Factor(start, stop - 1, level - 1, monic))
        tails = self._listed(Factor(start + level - 1, stop, level=1, monic=False))
        heads_a_tail = np.searchsorted(heads.last_blocks, tails.last_blocks)
        first_sums = np.cumsum(heads_a_tail) - heads_a_tail
        head_of_sum = np.arange(heads_a_tail.sum()) - first_sums.repeat(heads_a_tail)
        sums = self.planes.add(heads.words.take(head_of_sum, axis=2), tails.words.repeat(heads_a_tail, axis=2))
        return _Listed(sums, tails.last_blocks.repeat(heads_a_tail))


def _halved(factor: Factor) -> Iterator[Product]:
    """Cover a factor by products, one for each way to share its level between the halves of its blocks."""
    start, stop, level, monic = factor
    middle = (start + stop) // 2
    lowest = max(level - (stop - middle), 0)
    highest = min(level, middle - start)
    for in_first in range(lowest, highest + 1):
        first = Factor(start, middle, in_first, monic)
        # A sum is monic if its first non-zero part is.
        second = Factor(middle, stop, level - in_first, monic and in_first == 0)
        yield tuple(half for half in (first, second) if half.level)
