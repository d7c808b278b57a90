"""Spells the symbols of a small field for ``candidates.h``, which weighs the candidates of the search for codes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .field import from_digits, to_digits
from .runtime import NO_KERNEL, instruction_level, native

LANES = 32  # as in candidates.h
_MOST_PLANES = 8
_MOST_BYTES = 2**28
Operation = Callable[[np.ndarray, np.ndarray], np.ndarray]


class SieveRule(NamedTuple):
    """A test that lacks weight costs 1, and ``steepness`` for each unit past ``slack``.

    A candidate that costs more than ``bound`` is dropped. Of the others, at least ``fewest`` are kept.
    """

    slack: int
    steepness: int
    bound: int
    fewest: int


class Survivors(NamedTuple):
    """The numbers of the candidates that pass a sieve, their costs, and how often any was weighed on a run of tests."""

    numbers: np.ndarray
    costs: np.ndarray
    work: int


class PackedTests(NamedTuple):
    """The ``test_list`` of ``candidates.h``."""

    messages: np.ndarray
    blocks: np.ndarray
    differences: np.ndarray
    size: int


def can_pack(p: int, degree: int, k: int, m: int) -> bool:
    """Tell whether the kernel covers a field, and a map from ``k`` symbols to ``m``."""
    planes = degree * (p - 1).bit_length()
    tensor_bytes = (k * planes) ** 2 * planes * (m // 8 + 4)
    return instruction_level() != NO_KERNEL and planes <= _MOST_PLANES and m < 2**15 and tensor_bytes <= _MOST_BYTES


class Spelling:
    """Writes each symbol as the bits of its digits over the prime field, and has the tables for that form."""

    def __init__(self, p: int, degree: int, multiply: Operation, subtract: Operation) -> None:
        self.p = p
        self.bits = (p - 1).bit_length()
        symbols = np.arange(p**degree)
        self.spelt = from_digits(to_digits(symbols, p, degree), 2**self.bits, np.int64).astype(np.uint8)
        values = np.array([2**bit * p**digit for digit in range(degree) for bit in range(self.bits)])
        self.scaled = self.spelt[multiply(multiply(values[:, None], values)[:, :, None], symbols)]
        self.differences = np.zeros((2 ** len(values), 2 ** len(values)), dtype=np.uint8)
        self.differences[np.ix_(self.spelt, self.spelt)] = self.spelt[subtract(symbols[:, None], symbols)]

    def tests(self, messages: np.ndarray, blocks: np.ndarray, size: int) -> PackedTests:
        padded = np.zeros((messages.shape[1], len(messages) + LANES), dtype=np.uint8)
        is_plain = self.p == 2 or len(self.spelt) == self.p
        padded[:, : len(messages)] = messages.T if is_plain else self.spelt[messages.T]
        return PackedTests(padded, np.ascontiguousarray(blocks, dtype=np.int64), self.differences, size)


class PackedTensor:
    """A bilinear map from components and messages to words. Entry ``(t, s)`` of the tensor is a word."""

    def __init__(self, spelling: Spelling, tensor: np.ndarray) -> None:
        self._spelt = spelling.spelt
        self._level = instruction_level()
        symbols = np.ascontiguousarray(tensor, dtype=np.uint8)
        self._map = native.Bilinear(spelling.p, spelling.bits, symbols, np.ascontiguousarray(spelling.scaled))

    def weigh(self, tests: PackedTests, component: np.ndarray) -> np.ndarray:
        return self._map.weigh(tests, self._spelt[component], self._level)

    def sift(
        self, tests: PackedTests, halves: np.ndarray, chosen: np.ndarray, needs: np.ndarray, rule: SieveRule
    ) -> Survivors:
        chosen = np.ascontiguousarray(chosen, dtype=np.int64)
        needs = np.ascontiguousarray(needs, dtype=np.int32)
        return Survivors(*self._map.sift(tests, self._spelt[halves], chosen, needs, rule, self._level))
