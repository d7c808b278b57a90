"""Writes the symbols of a small field in binary for ``candidates.h``, which scores the candidates of a search."""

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


class Penalty(NamedTuple):
    """An orbit whose weight is ``e > 0`` below the goal costs ``1 + steepness max(e - slack, 0)``.

    A filter drops each candidate that costs more than ``bound``. Of the others it keeps at least ``fewest``.
    """

    slack: int
    steepness: int
    bound: int = 0
    fewest: int = 0


class Survivors(NamedTuple):
    """The candidates that pass a filter, their costs, and how often any was scored on ``LANES`` orbits."""

    numbers: np.ndarray
    costs: np.ndarray
    work: int


class PackedRepresentatives(NamedTuple):
    """The ``orbit_list`` of ``candidates.h``."""

    messages: np.ndarray
    blocks: np.ndarray
    differences: np.ndarray
    size: int


def can_pack(p: int, degree: int, k: int, m: int) -> bool:
    """Tell whether the kernel covers a field, and a map from ``k`` symbols to ``m``."""
    planes = degree * (p - 1).bit_length()
    tensor_bytes = (k * planes) ** 2 * planes * (m // 8 + 4)
    return instruction_level() != NO_KERNEL and planes <= _MOST_PLANES and m < 2**15 and tensor_bytes <= _MOST_BYTES


class BinaryForm:
    """Writes each symbol as the bits of its digits over the prime field, and has the tables for that form."""

    def __init__(self, p: int, degree: int, multiply: Operation, subtract: Operation) -> None:
        self.p = p
        self.bits = (p - 1).bit_length()
        symbols = np.arange(p**degree)
        self.binary = from_digits(to_digits(symbols, p, degree), 2**self.bits, np.int64).astype(np.uint8)
        values = np.array([2**bit * p**digit for digit in range(degree) for bit in range(self.bits)])
        self.scaled = self.binary[multiply(multiply(values[:, None], values)[:, :, None], symbols)]
        self.differences = np.zeros((2 ** len(values), 2 ** len(values)), dtype=np.uint8)
        self.differences[np.ix_(self.binary, self.binary)] = self.binary[subtract(symbols[:, None], symbols)]

    def representatives(self, messages: np.ndarray, blocks: np.ndarray, size: int) -> PackedRepresentatives:
        padded = np.zeros((messages.shape[1], len(messages) + LANES), dtype=np.uint8)
        is_plain = self.p == 2 or len(self.binary) == self.p
        padded[:, : len(messages)] = messages.T if is_plain else self.binary[messages.T]
        return PackedRepresentatives(padded, np.ascontiguousarray(blocks, dtype=np.int64), self.differences, size)


class PackedTensor:
    """A bilinear map from components and messages to words. Entry ``(t, s)`` of the tensor is a word."""

    def __init__(self, form: BinaryForm, tensor: np.ndarray) -> None:
        self._binary = form.binary
        self._level = instruction_level()
        symbols = np.ascontiguousarray(tensor, dtype=np.uint8)
        self._map = native.Bilinear(form.p, form.bits, symbols, np.ascontiguousarray(form.scaled))

    def weights_under(self, representatives: PackedRepresentatives, component: np.ndarray) -> np.ndarray:
        return self._map.weights_under(representatives, self._binary[component], self._level)

    def filter(
        self,
        representatives: PackedRepresentatives,
        halves: np.ndarray,
        chosen: np.ndarray,
        needs: np.ndarray,
        rule: Penalty,
    ) -> Survivors:
        chosen = np.ascontiguousarray(chosen, dtype=np.int64)
        needs = np.ascontiguousarray(needs, dtype=np.int32)
        return Survivors(*self._map.filter(representatives, self._binary[halves], chosen, needs, rule, self._level))
