"""Lists of words as bit planes, in arrays of the shape ``(planes, limbs, count)``."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from .field import from_digits, to_digits
from .runtime import symbol_type

LIMB_BITS = 64
_LIMB_BYTES = 8


class Planes:
    """Packs words over a field of ``p^degree`` elements. Bit ``i`` is block ``places[i]``, or nothing if that is -1.

    There is a plane for each bit of each digit of each symbol of a block, with the bits varying fastest.
    """

    def __init__(self, p: int, degree: int, block_size: int, places: np.ndarray) -> None:
        self._p = p
        self._degree = degree
        self._block_size = block_size
        self._digit_bits = (p - 1).bit_length()
        self._dtype = symbol_type(p**degree)
        unused_bits = np.count_nonzero(places < 0)
        self._bit_of_block = np.argsort(places)[unused_bits:]
        self.limbs = math.ceil(len(places) / LIMB_BITS)
        self.planes = block_size * degree * self._digit_bits

    def pack(self, words: np.ndarray) -> np.ndarray:
        """Return the list of an array of words."""
        count = len(words)
        blocks = words.reshape(count, len(self._bit_of_block), self._block_size)
        symbols = np.zeros((self._block_size, count, LIMB_BITS * self.limbs), dtype=self._dtype)
        symbols[:, :, self._bit_of_block] = blocks.transpose(2, 0, 1)

        symbol_bits = self._degree * self._digit_bits
        packed = np.empty((self._block_size, symbol_bits, count, _LIMB_BYTES * self.limbs), dtype=np.uint8)
        for i, bit in enumerate(self._bits_of(symbols)):
            flags = bit if bit.itemsize == 1 else bit != 0  # packbits is quick on bytes only
            packed[:, i] = np.packbits(flags, axis=-1)
        by_word = packed.view(np.uint64).reshape(self.planes, count, self.limbs)
        return np.ascontiguousarray(by_word.swapaxes(1, 2))

    def _bits_of(self, symbols: np.ndarray) -> Iterator[np.ndarray]:
        """Yield for each bit of each digit an array that is nonzero where that bit is set."""
        if self._p == 2:
            for i in range(self._degree):
                yield symbols & np.array(1 << i, dtype=symbols.dtype)
            return
        for digit in np.moveaxis(to_digits(symbols, self._p, self._degree), -1, 0):
            for i in range(self._digit_bits):
                yield digit & np.array(1 << i, dtype=digit.dtype)

    def unpack(self, packed: np.ndarray) -> np.ndarray:
        """Undo :meth:`pack`."""
        count = packed.shape[2]
        blocks = len(self._bit_of_block)
        by_word = np.ascontiguousarray(packed.swapaxes(1, 2))
        bits = np.unpackbits(by_word.view(np.uint8), axis=-1).take(self._bit_of_block, axis=-1)
        bits = bits.reshape(self._block_size, self._degree, self._digit_bits, count, blocks)
        bits = bits.transpose(3, 4, 0, 1, 2)  # word, block, symbol, digit, bit
        digits = from_digits(bits, 2, self._dtype)
        return from_digits(digits, self._p, self._dtype).reshape(count, blocks * self._block_size)

    def add(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Return the sum of two lists, which are broadcast."""
        if self._p == 2:
            return a ^ b
        if self._p == 3:
            return _add_trits(a, b)
        return _add_digits(a, b, self._p)

    def sums(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Return each word of ``a`` plus each of ``b``."""
        return self.add(a[..., None], b[:, :, None]).reshape(self.planes, self.limbs, -1)


def _add_trits(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Add modulo 3. The planes are the low and the high bit of each digit in turn."""
    a_low, a_high = a[::2], a[1::2]
    b_low, b_high = b[::2], b[1::2]
    differ = (a_low | b_high) ^ (a_high | b_low)
    total = np.empty(np.broadcast(a, b).shape, dtype=np.uint64)
    total[::2] = (a_high | b_high) ^ differ
    total[1::2] = (a_low | b_low) ^ differ
    return total


def _add_digits(a: np.ndarray, b: np.ndarray, p: int) -> np.ndarray:
    """Add with carries, subtract ``p`` with borrows, and keep the difference where it is not negative."""
    bits = (p - 1).bit_length()
    total = np.empty(np.broadcast(a, b).shape, dtype=np.uint64)
    difference = np.empty_like(total)
    carry = borrow = np.zeros_like(total[::bits])
    for i in range(bits):
        x, y = a[i::bits], b[i::bits]
        bit = x ^ y ^ carry
        carry = (x & y) | (carry & (x ^ y))
        total[i::bits] = bit
        if (p >> i) & 1:
            difference[i::bits] = ~bit ^ borrow
            borrow = ~bit | borrow
        else:
            difference[i::bits] = bit ^ borrow
            borrow = ~bit & borrow
    reaches_p = (carry | ~borrow).repeat(bits, axis=0)
    return total ^ ((total ^ difference) & reaches_p)
