"""The one place where words from users are checked and converted."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from sage.categories.cartesian_product import cartesian_product
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.sets.cartesian_product import CartesianProduct
from sage.structure.element import parent

from ..support.hints import Field, Matrix, Space, Vector, Word
from .symbols import block_weight, symbols

_SEQUENCES: Any = (list, tuple, Vector, np.ndarray)
_BYTES = bytes, bytearray
_COST_OF_A_PATCH = 8  # to set one entry of a vector, in entries of a new one
_USE_SOFT = 'Signs and log-likelihood ratios go to "OrderedStatistics", "Chase" or "GeneralizedMinimumDistance"'
_BITS = symbols(GF(2))  # made here, because batches may come from threads in which Sage cannot run


class SparseRow(NamedTuple):
    positions: np.ndarray
    values: np.ndarray

    @staticmethod
    def of(word: np.ndarray) -> SparseRow:
        positions = np.flatnonzero(word)
        return SparseRow(positions, word[positions])


class Words:
    """Words of ``blocks`` blocks of ``block_size`` symbols over a field."""

    def __init__(self, field: Field, blocks: int, block_size: int = 1, name: str = "word") -> None:
        self.symbols = symbols(field)
        self.name = name
        self.blocks = blocks
        self.block_size = block_size
        self.length = blocks * block_size
        self.space = VectorSpace(field, self.length)

    def array(self, word: Word) -> np.ndarray:
        """Return a new flat array of the integers that represent a word, given in any of its forms."""
        if parent(word) is self.space:
            return self.symbols.integers(word.list())
        name = f"the {self.name}"
        if isinstance(word, _BYTES):
            if self.symbols.order != 256:
                raise TypeError(f"{name} may be bytes only over GF(256), not over GF({self.symbols.order})")
            word = np.frombuffer(word, dtype=np.uint8)
        if not isinstance(word, _SEQUENCES) or getattr(word, "ndim", 1) == 0:
            raise TypeError(
                f"{name} must be a vector, a list, a tuple, a list of blocks or a NumPy array, "
                f"not {type(word).__name__}"
            )
        if _holds_integers(word):
            if word.ndim > 1:
                self._check_blocks([block.size for block in word])
            self._check_length(word.size)
            return self.symbols.check_array(word, self.name).flatten()
        if _is_nested(word):
            blocks = list(map(self._flatten, word))
            self._check_blocks(list(map(len, blocks)))
            entries = [x for block in blocks for x in block]
        else:
            self._check_length(len(word))
            entries = word.list() if isinstance(word, Vector) else word
        return self.symbols.integers(self.symbols.check(entries, name))

    def received(self, word: Word) -> np.ndarray:
        """Do the same for a decoder, but in characteristic 2 refuse a list of +1 and -1.

        That is probably a BPSK signal, and both values would be read as 1.
        """
        if parent(word) is self.space or self.symbols.p != 2:
            return self.array(word)
        if isinstance(word, _SEQUENCES) and _are_signs(word):
            raise ValueError(f"the word holds only 1 and -1, which are the same in characteristic 2. {_USE_SOFT}")
        try:
            return self.array(word)
        except (TypeError, ValueError) as error:
            first = next(_leaves(word), None)
            if isinstance(first, Real) and not isinstance(first, Integral):
                raise type(error)(f"{error}. {_USE_SOFT}") from None
            raise

    def _flatten(self, block: Any) -> list:
        if isinstance(block, (Vector, Matrix)):
            return block.list()
        if isinstance(block, _BYTES) and self.symbols.order == 256:
            block = np.frombuffer(block, dtype=np.uint8)
        if _holds_integers(block):
            return self.symbols.elements(self.symbols.check_array(block, "block"))
        if isinstance(block, _SEQUENCES):
            return [x for part in block for x in self._flatten(part)]
        return [block]

    def _check_length(self, length: int) -> None:
        if length != self.length:
            raise ValueError(f"the {self.name} has length {length}, but it must have length {self.length}")

    def _check_blocks(self, sizes: list[int]) -> None:
        distinct_sizes = set(sizes) or {self.block_size}
        if len(sizes) != self.blocks or distinct_sizes != {self.block_size}:
            lengths = " or ".join(map(str, sorted(distinct_sizes)))
            raise ValueError(
                f"the {self.name} has {len(sizes)} blocks of length {lengths}, "
                f"but it must have {self.blocks} blocks of length {self.block_size}"
            )

    def vector(self, word: Word) -> Vector:
        """Return a word as a dense vector, which may be the one given."""
        return word if parent(word) is self.space else self.symbols.vector(self.array(word))

    def changed(self, word: Word, before: np.ndarray, after: np.ndarray) -> Vector:
        """Return the vector of ``after``. To copy the caller's and patch it is quicker than to build one."""
        positions = np.flatnonzero(before != after)
        if parent(word) is not self.space or _COST_OF_A_PATCH * len(positions) > self.length:
            return self.symbols.vector(after)
        result = copy(word)
        for position, value in zip(positions.tolist(), self.symbols.elements(after[positions])):
            result[position] = value
        return result

    def block_weight(self, array: np.ndarray) -> int:
        return block_weight(array, self.blocks)

    def batch(self, words: Any, *, copy: bool = False) -> np.ndarray:
        """Return a contiguous array with one word a row. Without ``copy``, it may be the one given."""
        name = f"{self.name}s"
        if not isinstance(words, np.ndarray):
            raise TypeError(f"{name} must be a NumPy array with one {self.name} a row, not {type(words).__name__}")
        if words.ndim != 2 or words.shape[1] != self.length:
            raise ValueError(f"{name} has shape {words.shape}, but it must have shape (any, {self.length})")
        return self.symbols.check_array(words, name, copy=copy)

    def with_erasures(self) -> Space:
        """Return the set of Sage's pairs of a word and an erasure vector."""
        return cartesian_product([self.space, VectorSpace(GF(2), self.length)])

    def is_pair(self, value: Any) -> bool:
        """Tell a pair of a word and an erasure vector from a word, which may be a list of two blocks."""
        if isinstance(value, CartesianProduct.Element):
            return True
        has_two_parts = isinstance(value, (list, tuple)) and len(value) == 2 and _is_nested(value)
        if not has_two_parts:
            return False
        is_word = self.blocks == 2 and len(self._flatten(value[0])) == self.block_size
        return not is_word

    def pair(self, value: Any) -> tuple[Word, Word]:
        """Split a pair of a word and an erasure vector."""
        if not self.is_pair(value):
            raise TypeError("this decoder takes a pair (word, erasure vector), in which 1 marks an erased symbol")
        return value[0], value[1]

    def erased(self, flags: Word) -> np.ndarray:
        """Return a flag for each block or for each symbol, whichever is given."""
        per_block = isinstance(flags, _SEQUENCES) and len(flags) == self.blocks and not _is_nested(flags)
        flags_a_block = 1 if per_block else self.block_size
        reader = Words(GF(2), self.blocks, flags_a_block, name="erasure vector")
        array = reader.array(flags)
        # Over GF(2) a list of positions would pass as flags, and 2 would mean "not erased".
        if parent(flags) is not reader.space and any(int(x) not in (0, 1) for x in reader._flatten(flags)):
            raise ValueError("the erasure vector must hold only 0 and 1, where 1 marks an erasure")
        return array.astype(bool)

    def erased_batch(self, flags: Word, count: int) -> np.ndarray:
        """Do the same for an array with one row of flags for each of ``count`` words, or one row for all."""
        if not isinstance(flags, np.ndarray):
            raise TypeError(f"erasures must be a NumPy array of zeros and ones, not {type(flags).__name__}")
        widths = sorted({self.length, self.blocks})
        if flags.shape[:-1] not in ((), (1,), (count,)) or not flags.ndim or flags.shape[-1] not in widths:
            shapes = " or ".join(str((count, width)) for width in widths)
            raise ValueError(f"erasures has shape {flags.shape}, but it must have shape {shapes}, or be one such row")
        checked = _BITS.check_array(flags, "erasures").view(bool)
        return np.broadcast_to(checked, (count, flags.shape[-1]))


def _are_signs(word: Word) -> bool:
    """Tell whether some numbers, which may come in blocks, are all 1 or -1, and not all 1."""
    seen = set()
    for x in _leaves(word):
        if not isinstance(x, Real) or abs(x) != 1:
            return False
        seen.add(float(x))
    return -1 in seen


def _leaves(word: Word) -> Iterator:
    if isinstance(word, np.ndarray):
        yield from word.flat
    elif isinstance(word, _SEQUENCES):
        for part in word:
            yield from _leaves(part)
    else:
        yield word


def _is_nested(word: Word) -> bool:
    return len(word) > 0 and isinstance(word[0], (*_SEQUENCES, *_BYTES, Matrix))


def _holds_integers(word: Word) -> bool:
    """Tell whether this is an array to read in the integer representation. Large fields need Python's integers."""
    return isinstance(word, np.ndarray) and (word.dtype != object or all(type(x) is int for x in word.flat))
