"""The search of ordered-statistics decoding, in the kernel or in Python.

``c/ordered_statistics.c`` explains the steps. The two paths give the same answers, so change them together.
"""

from __future__ import annotations

import math
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from .runtime import AVX2, NO_KERNEL, instruction_level, native
from .threads import heartbeat

_COST_BITS = 62


class Verdict(IntEnum):
    """As in ``ordered_statistics.h``."""

    LIKELIEST_OF_ALL = 0
    LIKELIEST_OF_ORDER = 1
    CONTRADICTORY = 2


class Answers(NamedTuple):
    """A row of bits and a :class:`Verdict` for each word."""

    bits: np.ndarray
    verdicts: np.ndarray


class OrderedSearch:
    """Decodes the binary code whose parity-check matrix, of full rank, has these ``columns`` as rows of bits."""

    def __init__(self, columns: np.ndarray) -> None:
        self._redundancy = columns.shape[1]
        self.is_compiled = instruction_level() != NO_KERNEL
        self._is_vectorised = instruction_level() >= AVX2
        packed = np.packbits(columns, axis=1, bitorder="little")
        if self.is_compiled:
            whole_limbs = np.pad(packed, [(0, 0), (0, -packed.shape[1] % 8)])
            self._limbs = np.frombuffer(whole_limbs.tobytes(), dtype="<u8").astype(np.uint64)
        else:
            self._columns = [int.from_bytes(column.tobytes(), "little") for column in packed]

    def decode(self, ratios: np.ndarray, order: int) -> Answers:
        if self.is_compiled:
            return Answers(
                *native.ordered_statistics(self._limbs, self._redundancy, order, ratios, self._is_vectorised)
            )
        answers = Answers((ratios < 0).astype(np.uint8), np.empty(len(ratios), dtype=np.uint8))
        for i, word in enumerate(ratios):
            answers.verdicts[i] = _correct(self._columns, answers.bits[i], np.abs(word), order)
        return answers


class _Reduced(NamedTuple):
    """Positions, from the least reliable up. Bit ``j`` of a reduced column stands for ``check_bits[j]``."""

    check_bits: list[int]
    columns: dict[int, int]  # of the information bits


def _reduce(columns: list[int], ranked: list[int]) -> _Reduced:
    """Write each column as a sum of those of less reliable check bits. One that is no such sum is a check bit."""
    reduced = _Reduced([], {})
    basis: dict[int, tuple[int, int]] = {}  # by its highest bit: a sum of columns, and which they are
    for position in ranked:
        heartbeat()
        rest = columns[position]
        used = 0
        while rest.bit_length() in basis:
            vector, terms = basis[rest.bit_length()]
            rest ^= vector
            used ^= terms
        if rest:
            basis[rest.bit_length()] = rest, used | 1 << len(reduced.check_bits)
            reduced.check_bits.append(position)
        else:
            reduced.columns[position] = used
    return reduced


def _weights(reliabilities: np.ndarray, anchor: float, redundancy: int) -> list[int]:
    ceiling_bits = _COST_BITS - len(reliabilities).bit_length()
    _, exponent = math.frexp(anchor)
    with np.errstate(over="ignore", under="ignore"):
        scaled = np.ldexp(reliabilities, ceiling_bits - redundancy.bit_length() - exponent)
    return np.minimum(scaled, 2.0**ceiling_bits).astype(np.int64).tolist()


def _correct(columns: list[int], bits: np.ndarray, reliabilities: np.ndarray, order: int) -> Verdict:
    """Turn a hard decision into the answer, in place."""
    reduced = _reduce(columns, np.argsort(reliabilities, kind="stable").tolist())
    syndrome = sum(int(bits[position]) << j for j, position in enumerate(reduced.check_bits))
    for position, column in reduced.columns.items():
        if bits[position]:
            syndrome ^= column
    if not syndrome:
        return Verdict.LIKELIEST_OF_ALL
    anchor = reliabilities[reduced.check_bits[syndrome.bit_length() - 1]]
    if math.isinf(anchor):
        return Verdict.CONTRADICTORY

    patterns = _Patterns(reduced, _weights(reliabilities, anchor, len(reduced.check_bits)), syndrome)
    verdict = patterns.search(order)
    bits[patterns.best_positions()] ^= 1
    return verdict


class _Patterns:
    """The patterns of flips on one word, and the cheapest so far."""

    def __init__(self, reduced: _Reduced, weights: list[int], syndrome: int) -> None:
        self._check_bits = reduced.check_bits
        self._check_weights = [weights[position] for position in reduced.check_bits]
        self._free = [position for position in reduced.columns if weights[position]]
        self._columns = [reduced.columns[position] for position in self._free]
        self._weights = [weights[position] for position in self._free]
        self._running = [0, *accumulate(self._weights)]
        self._syndrome = syndrome
        self._best_cost = 2**_COST_BITS
        self._score((), syndrome, spent=0)

    def _score(self, pattern: tuple[int, ...], syndrome: int, spent: int) -> None:
        rest = syndrome
        while rest and spent < self._best_cost:
            most_reliable = rest.bit_length() - 1
            spent += self._check_weights[most_reliable]
            rest ^= 1 << most_reliable
        if spent < self._best_cost:
            self._best_cost = spent
            self._best_pattern = pattern
            self._best_syndrome = syndrome

    def _extend(self, pattern: tuple[int, ...], left: int, syndrome: int, spent: int) -> None:
        if not left:
            self._score(pattern, syndrome, spent)
            return
        heartbeat()
        first = pattern[-1] + 1 if pattern else 0
        for i in range(first, len(self._free) - left + 1):
            cheapest_rest = self._running[i + left] - self._running[i]
            if spent + cheapest_rest >= self._best_cost:
                return
            self._extend((*pattern, i), left - 1, syndrome ^ self._columns[i], spent + self._weights[i])

    def search(self, order: int) -> Verdict:
        for flips in range(1, len(self._free) + 1):
            if self._running[flips] >= self._best_cost:
                break
            if flips > order:
                return Verdict.LIKELIEST_OF_ORDER
            self._extend((), flips, self._syndrome, spent=0)
        return Verdict.LIKELIEST_OF_ALL

    def best_positions(self) -> list[int]:
        flipped_checks = [position for j, position in enumerate(self._check_bits) if self._best_syndrome >> j & 1]
        return [self._free[i] for i in self._best_pattern] + flipped_checks
