"""A code and a metric, and what may be spent on them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ...arrays.arithmetic import Arithmetic


class Problem(NamedTuple):
    """A linear code, in which the weight of a word is the number of its non-zero blocks.

    The matrices are given as functions, since a long code may have room for only one of them.
    """

    gf: Arithmetic
    length: int
    dimension: int
    block_size: int  # 1 for the Hamming metric
    generator: Callable[[], np.ndarray]
    parity_checks: Callable[[], np.ndarray]
    shifts: int = 1  # the code is invariant under a shift by length / shifts symbols
    constant: int = 1  # by which that shift multiplies the symbols that wrap round

    @property
    def positions(self) -> int:
        """The number of blocks, and so the largest weight."""
        return self.length // self.block_size

    def dual(self) -> Problem:
        return self._replace(
            dimension=self.length - self.dimension,
            generator=self.parity_checks,
            parity_checks=self.generator,
            constant=int(self.gf.divide(1, self.constant)),
        )


class Ledger(Protocol):
    """Keeps records of integers for a later run."""

    records: list[tuple[int, ...]]

    def add(self, numbers: Sequence[int]) -> None: ...


class Effort(NamedTuple):
    """How long a search may run, where it runs, and where it keeps what it has done.

    ``elsewhere`` takes a function and tuples of its arguments. It yields each tuple with its result, in order.
    """

    seconds: float | None = None
    progress: bool | None = None
    threads: int = 1
    elsewhere: Callable[[Callable, Iterable[tuple]], Generator] | None = None
    ledger: Ledger | None = None
    part: int = 0  # tells apart the searches that share a ledger
