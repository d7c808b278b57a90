"""The Tanner graph of some parity checks, in the arrays of ``low_weight.h``, and its symmetry.

A position is a block, and a *letter* is one of its non-zero values. So the kernel sees every metric and every small
field alike.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algebra.splitting import least_in_orbit
from ...arrays.arithmetic import Arithmetic
from ...arrays.words import SparseRow
from ...kernel.field import to_digits
from ..symmetry import ColouredGraph, Isometry
from .lists import line_count, one_of_each_line
from .problem import MOST_LINES, Found, Problem, Wanted, too_many_words

_LARGEST_ALPHABET = 256
_MOST_BYTES = 2**27  # in a table of the graph
_MOST_PAIRS = 2**17  # which each unit of the cluster search reads
_BLOCK, _SYMBOL, _CHECK, _EXCLUDED_ROW, _ENTRY = range(5)  # colours; an entry adds its value to the last


def letter_count(problem: Problem) -> int:
    return problem.gf.order**problem.block_size - 1


def suits_the_kernel(problem: Problem) -> bool:
    if not problem.gf.is_compiled or letter_count(problem) >= _LARGEST_ALPHABET:
        return False
    functionals = 0 if problem.excluded is None else len(problem.excluded.functionals)
    return problem.positions * letter_count(problem) * (functionals + 1) <= _MOST_BYTES


class Entries(NamedTuple):
    """The non-zero entries of a matrix."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray

    @staticmethod
    def of(rows: Sequence[SparseRow]) -> Entries:
        nothing = np.zeros(0, dtype=np.uint8)
        numbers = np.arange(len(rows)).repeat([len(row.positions) for row in rows])
        columns = np.concatenate([nothing.astype(np.intp), *(row.positions for row in rows)])
        return Entries(numbers, columns, np.concatenate([nothing, *(row.values for row in rows)]))


def _starts(owners: np.ndarray, count: int) -> np.ndarray:
    """Return where the items of each owner start, and where the last end, once they are sorted by their owners."""
    return np.cumsum(np.bincount(owners + 1, minlength=count + 1)).astype(np.int32)


class TannerGraph:
    """An edge joins a check to a position at which it is not zero. ``terms`` has what each letter adds along it."""

    def __init__(self, problem: Problem, entries: Entries) -> None:
        self.gf = gf = problem.gf
        size = problem.block_size
        checks = int(entries.rows.max(initial=0)) + 1
        self.monic = line_count(gf.order, size)
        monic = one_of_each_line(gf.order, np.arange(self.monic))
        others = np.setdiff1d(np.arange(letter_count(problem)) + 1, monic)
        self.letters = gf.array(to_digits(np.concatenate([monic, others]), gf.order, size))

        edges, edge_of_entry = np.unique(entries.columns // size * checks + entries.rows, return_inverse=True)
        positions, its_checks = np.divmod(edges, checks)
        self.column_starts = _starts(positions, problem.positions)
        self.column_checks = its_checks.astype(np.int32)
        self.row_starts = _starts(its_checks, checks)
        self.row_positions = positions[np.argsort(its_checks, kind="stable")].astype(np.int32)

        coefficients = gf.zeros(len(edges), size)
        coefficients[edge_of_entry, entries.columns % size] = entries.values
        self.terms = self._on_letters(coefficients)
        self.negatives = np.ascontiguousarray(gf.negative(self.terms))
        self.sums = np.ascontiguousarray(gf.add(*gf.array(np.indices((gf.order, gf.order)))))
        functionals = gf.zeros(0, problem.length) if problem.functionals is None else problem.functionals
        values = self._on_letters(functionals.reshape(-1, size))
        by_functional = values.reshape(len(functionals), problem.positions, len(self.letters))
        self.values = np.ascontiguousarray(by_functional.transpose(1, 2, 0))

    def _on_letters(self, blocks: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(self.gf.matmul(blocks, self.letters.T))

    @property
    def has_even_words(self) -> bool:
        """Whether the code is binary, and the sum of all the checks is all ones."""
        return len(self.letters) == 1 and bool((np.diff(self.column_starts) % 2).all())

    def digest(self, *more: np.ndarray) -> str:
        arrays = self.column_starts, self.column_checks, self.terms, *more
        return hashlib.sha256(b"".join(array.astype("<i4").tobytes() for array in arrays)).hexdigest()

    def found(self, words: np.ndarray, nodes: int, wanted: Wanted) -> Found:
        """Read the answer of the kernel."""
        if len(words) > MOST_LINES:
            raise too_many_words(wanted.limit)
        limit = (
            wanted.limit if wanted.every else min(wanted.limit, int((words >= 0).sum(axis=1).min(initial=2**31)) - 1)
        )
        return Found(_Spelt(self.gf, self.letters, len(self.values), words), limit, nodes)


def most_words(wanted: Wanted) -> int:
    """Return after how many words the kernel stops. Those of one level are all of the least weight."""
    return MOST_LINES + 1 if wanted.every else 1


class _Spelt:
    """Words as the numbers of their letters. Each is written out only when it is read."""

    def __init__(self, gf: Arithmetic, letters: np.ndarray, positions: int, words: np.ndarray) -> None:
        self._zero = gf.zeros(positions, letters.shape[1]) if len(words) else None
        self._letters = letters
        self._words = words

    def __iter__(self) -> Iterator[np.ndarray]:
        for numbers in self._words:
            positions, letters = np.divmod(numbers[numbers >= 0], len(self._letters))
            word = np.array(self._zero)
            word[positions] = self._letters[letters]
            yield word.ravel()


class Orbits(NamedTuple):
    """The positions, orbit after orbit with the largest first, and the orbits of the pairs that share a check."""

    positions: np.ndarray
    starts: np.ndarray
    neighbour_starts: np.ndarray
    neighbours: np.ndarray
    of_pairs: np.ndarray

    @staticmethod
    def of(graph: TannerGraph, symmetries: Sequence[Isometry]) -> Orbits:
        size = graph.letters.shape[1]
        count = len(graph.values)
        images = [symmetry.sources[::size] // size for symmetry in symmetries]
        least = _least_in_orbits(images)
        positions = np.lexsort((least, -np.bincount(least)[least]))
        starts = np.flatnonzero(np.diff(least[positions], prepend=-1, append=-1))

        pairs = _neighbours(graph, count) if len(starts) <= count else np.zeros(0, dtype=np.intp)
        firsts, seconds = np.divmod(pairs, count)
        moved = [seconds * count + firsts, *(image[firsts] * count + image[seconds] for image in images)]
        # The shift keeps the code, but it need not keep these checks.
        of_pairs = _least_in_orbits([np.searchsorted(pairs, each) for each in moved if np.isin(each, pairs).all()])
        arrays = positions, starts, _starts(firsts, count), seconds, of_pairs
        return Orbits(*(array.astype(np.int32) for array in arrays))

    @property
    def number(self) -> int:
        return len(self.starts) - 1


def _neighbours(graph: TannerGraph, count: int) -> np.ndarray:
    """Return ``count a + b`` for each two positions that share a check, or for none if they are too many."""
    sizes = np.diff(graph.row_starts).astype(np.intp)
    if (sizes**2).sum() > _MOST_PAIRS:
        return np.zeros(0, dtype=np.intp)
    rows = np.split(graph.row_positions.astype(np.intp), graph.row_starts[1:-1])
    pairs = np.unique(np.concatenate([(row[:, None] * count + row).ravel() for row in rows]))
    return pairs[pairs // count != pairs % count]


def _least_in_orbits(permutations: Sequence[np.ndarray]) -> np.ndarray:
    least = np.arange(len(permutations[0]))
    before = None
    while before is None or (least != before).any():
        before = least
        for permutation in permutations:
            least = least_in_orbit(permutation, len(least), least)
    return least


def graph_symmetries(problem: Problem, checks: Entries, progress: bool | None) -> list[Isometry]:
    """Return permutations of the symbols that permute the checks, and keep the blocks and any excluded subcode."""
    graph = ColouredGraph("the symmetry of the Tanner graph", progress)
    symbols = graph.add_vertices(problem.length, _SYMBOL)
    if problem.block_size > 1:
        graph.add_arcs(graph.add_vertices(problem.positions, _BLOCK).repeat(problem.block_size), symbols)
    # The rows of the subcode lead igraph to generators that keep it.
    excluded = Entries.of(problem.excluded.sparse_rows if problem.excluded else [])
    for entries, colour in (checks, _CHECK), (excluded, _EXCLUDED_ROW):
        rows = graph.add_vertices(int(entries.rows.max(initial=0)) + 1, colour)[entries.rows]
        for value in np.unique(entries.values).tolist():
            tails = rows[entries.values == value]
            if value != 1:
                between = graph.add_vertices(len(tails), _ENTRY + value)
                graph.add_arcs(tails, between)
                tails = between
            graph.add_arcs(tails, entries.columns[entries.values == value])
    ones = problem.gf.array([1] * problem.length)
    generators = graph.generators(lambda images: Isometry(np.argsort(images[: problem.length]), ones))
    return list(filter(problem.admits, generators))
