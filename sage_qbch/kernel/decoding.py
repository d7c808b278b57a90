"""The compiled decoder, built from plain arrays."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .runtime import AVX512, instruction_level, module_for, native, symbol_type
from .threads import in_threads

FEWEST_WORDS_FOR_LANES = 32  # a register of words costs the same however few of its lanes are in use
LARGEST_FIELD_FOR_LANES = 1024


class Projection(NamedTuple):
    """Adds ``coefficient * values[v]`` to a row, where ``v`` reads some symbols of a block as digits in base q."""

    first_symbol: int
    symbol_count: int
    coefficient: int
    values: np.ndarray

    def gives_bits(self) -> bool:
        """Whether it only ever adds 0 or 1."""
        return self.coefficient == 1 and self.values.max() <= 1


class RowPlan(NamedTuple):
    """A row, as in ``decode.h``."""

    family: int
    multipliers: np.ndarray
    redundancy: int
    projections: list[Projection]


class Lift(NamedTuple):
    """Adds ``coefficients[i]`` times a power of the error of a row to symbol ``i`` of the error block."""

    row: int
    exponent: int
    coefficients: np.ndarray


class DecoderPlan(NamedTuple):
    """A code, as in ``decode.h``. Arrays have the kernel's type."""

    q: int
    block_size: int
    up: np.ndarray
    down: np.ndarray
    points: list[np.ndarray]
    rows: list[RowPlan]
    lifts: list[Lift]
    collaborative_radius: int


def _row_checks(module: Any, field: Any, plan: DecoderPlan) -> list:
    """Return the compiled parity checks of each row. Rows with the same checks share one table."""
    shared = {}
    row_checks = []
    for row in plan.rows:
        is_binary = plan.q == 2 and all(projection.gives_bits() for projection in row.projections)
        key = (row.family, id(row.multipliers), row.redundancy, is_binary)
        if key not in shared:
            shared[key] = module.Checks(field, plan.points[row.family], row.multipliers, row.redundancy, is_binary)
        row_checks.append(shared[key])
    return row_checks


class CompiledDecoder:
    """Corrects arrays of words in place."""

    def __init__(self, field: Any, order: int, plan: DecoderPlan) -> None:
        module = module_for(order)
        symbol_bytes = symbol_type(plan.q).itemsize
        self._native = module.Decoder(field, plan, _row_checks(module, field, plan), symbol_bytes)
        self._may_use_avx512 = instruction_level() == AVX512
        self._may_use_lanes = module is native

    def _new_lanes(self, *, row_by_row: bool) -> Any:
        """Return the decoder of ``lanes.h``, or ``None`` if it does not cover the code."""
        if not self._may_use_lanes:
            return None
        return native.lane_decoder_for(self._native, self._may_use_avx512, row_by_row)

    @cached_property
    def _lanes(self) -> Any:
        return self._new_lanes(row_by_row=False)

    @cached_property
    def _lanes_row_by_row(self) -> Any:
        return self._new_lanes(row_by_row=True)

    def correct(self, words: np.ndarray, erased: np.ndarray | None = None, threads: int = 1) -> np.ndarray:
        """Return the number of blocks changed in each word, or -1 where it was left as it is."""
        if erased is None and len(words) >= FEWEST_WORDS_FOR_LANES and self._lanes is not None:
            return _correct_in_lanes(self._lanes, words, threads)
        counts = np.empty(len(words), dtype=np.int32)

        def work(part: slice) -> None:
            flags = None if erased is None else erased[part].view(np.uint8)
            self._native.run(words[part].view(np.uint8), flags, counts[part])

        in_threads(work, len(words), threads)
        return counts

    def can_correct_row_by_row(self) -> bool:
        """Tell whether the lanes cover the code, since only they offer :meth:`correct_row_by_row`."""
        return self._lanes_row_by_row is not None

    def correct_row_by_row(self, words: np.ndarray, threads: int = 1) -> np.ndarray:
        """Do as :meth:`correct`, with each row left to itself, however many blocks that changes."""
        return _correct_in_lanes(self._lanes_row_by_row, words, threads)


def _correct_in_lanes(lanes: Any, words: np.ndarray, threads: int) -> np.ndarray:
    counts = np.empty(len(words), dtype=np.int32)
    if threads == 1:  # the calls that share out a batch would cost as much as a hundred words
        lanes.run(words, counts)
    else:
        in_threads(lambda part: lanes.run(words[part], counts[part]), len(words), threads)
    return counts
