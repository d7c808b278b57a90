"""A code and a metric, and what may be spent on them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...arrays.words import SparseRow
from ...support.checks import refusal
from ..symmetry import Isometry

MOST_LINES = 2**21  # that are collected, each as one of its words


class Excluded(NamedTuple):
    """A subcode whose words do not count. They are the codewords on which all the ``functionals`` vanish."""

    functionals: np.ndarray
    basis: Callable[[], np.ndarray]
    sparse_rows: Sequence[SparseRow] = ()  # with which it was given, if it was


class Periodic(NamedTuple):
    """A subcode that holds, for each word of a shorter code, its multiples by some scalars side by side."""

    problem: Problem
    scalars: np.ndarray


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
    sparse_checks: Callable[[], Sequence[SparseRow]] | None = None  # they span the dual, and may be dependent
    periodic_subcodes: Callable[[], Iterable[Periodic]] | None = None
    excluded: Excluded | None = None

    @property
    def positions(self) -> int:
        """The number of blocks, and so the largest weight."""
        return self.length // self.block_size

    @property
    def redundancy(self) -> int:
        return self.length - self.dimension

    @property
    def shift(self) -> Isometry:
        step = self.length // self.shifts
        scalars = self.gf.array([self.constant] * step + [1] * (self.length - step))
        return Isometry(np.roll(np.arange(self.length), step), scalars)

    def dual(self) -> Problem:
        inverse = int(self.gf.divide(1, self.constant))
        sizes = self.length, self.redundancy, self.block_size
        return Problem(self.gf, *sizes, self.parity_checks, self.generator, self.shifts, inverse)

    def outside(self, parity_checks: np.ndarray, sparse_rows: Sequence[SparseRow] = ()) -> Problem:
        """Exclude the words of the code with these checks. The shift is kept only if it keeps them."""
        gf = self.gf
        both = np.vstack([self.parity_checks(), parity_checks])
        independent = both[gf.spanning(both)]
        excluded = Excluded(independent[self.redundancy :], cache(lambda: gf.right_kernel(independent)), sparse_rows)
        problem = self._replace(excluded=excluded)
        return problem if self.shifts == 1 or problem.admits(self.shift) else problem._replace(shifts=1, constant=1)

    def subcode(self) -> Problem:
        """Describe the excluded subcode."""
        assert self.excluded is not None
        functionals = self.excluded.functionals

        def parity_checks() -> np.ndarray:
            return np.vstack([self.parity_checks(), functionals])

        sizes = self.length, self.dimension - len(functionals), self.block_size
        return Problem(self.gf, *sizes, self.excluded.basis, parity_checks, self.shifts, self.constant)

    def admits(self, automorphism: Isometry) -> bool:
        """Tell whether an automorphism of the code also keeps the excluded subcode."""
        if self.excluded is None:
            return True
        return not are_outside(self.gf, automorphism.apply(self.gf, self.excluded.basis()), self.functionals).any()

    @property
    def functionals(self) -> np.ndarray | None:
        return None if self.excluded is None else self.excluded.functionals


def are_outside(gf: Arithmetic, words: np.ndarray, functionals: np.ndarray | None) -> np.ndarray:
    """Flag the codewords that are not excluded."""
    if functionals is None or not len(words):
        return np.ones(len(words), dtype=bool)
    return any_nonzero(gf.matmul(words, functionals.T))


class Wanted(NamedTuple):
    """The words of weight at most ``limit`` that are not excluded: ``every`` one, or else one of the least weight."""

    limit: int
    functionals: np.ndarray | None = None
    every: bool = False


def too_many_words(weight: int) -> ValueError:
    most = f"2^{MOST_LINES.bit_length() - 1}"
    return refusal(f"the code has more than {most} words up to weight {weight}, which is too many to collect")


class Found(NamedTuple):
    """What one unit of work gave. ``limit`` is the largest weight that is still wanted after it."""

    words: Iterable[np.ndarray]
    limit: int
    nodes: int = 0  # of a search tree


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
