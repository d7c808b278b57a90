"""The covering radius, from a table with the weight of every coset.

The weight of a coset is the least number of columns of a parity-check matrix that combine to its syndrome. The table
takes in one column at a time: the weight of a syndrome is then at most 1 plus the least on its line in the direction of
that column. When the column is a basis vector, those lines run along an axis of the table and NumPy does the step at
the speed of memory. So the table is rewritten in a basis that holds as many new columns as it can.

The first few basis vectors never change. They span the *inner* space, whose cosets are the rows of the table, and so a
change of basis only moves whole rows and translates each within itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...kernel.field import from_digits, to_digits
from ...support.checks import refusal
from ...support.progress import progress_bar
from .problem import Problem

MOST_SYNDROMES = 2**28
_LONGEST_ROW = 2**8  # unless the field is larger
_ENTRIES_AT_ONCE = 2**18


def covering_radius(problem: Problem, progress: bool | None = None) -> int:
    """Return the largest weight of a coset in the Hamming metric. It takes two bytes for each syndrome."""
    gf = problem.gf
    redundancy = problem.length - problem.dimension
    if problem.dimension == 0 or redundancy <= 1:
        return redundancy
    if problem.dimension == 1:
        # Some multiple of the generator agrees with any word in a share 1/q of its support.
        weight = int(np.count_nonzero(problem.generator()))
        return problem.length - (weight + gf.order - 1) // gf.order
    if redundancy > 2 and gf.order ** min(redundancy, MOST_SYNDROMES.bit_length()) > MOST_SYNDROMES:
        raise refusal(
            f"the covering radius needs a table of {gf.order}^{redundancy} syndromes, past the limit of "
            f"2^{MOST_SYNDROMES.bit_length() - 1}. It is at most the redundancy, {redundancy}"
        )

    columns = distinct_lines(gf, problem.parity_checks().T)
    least = _sphere_covering_bound(gf.order, len(columns), redundancy)
    if least in (1, redundancy):
        return least
    return _largest_coset_weight(gf, columns, least, progress)


def distinct_lines(gf: Arithmetic, vectors: np.ndarray) -> np.ndarray:
    """Return one vector from each line that some non-zero vector spans."""
    vectors = vectors[any_nonzero(vectors)]
    if not len(vectors):
        return vectors
    leading = vectors[np.arange(len(vectors)), (vectors != 0).argmax(axis=1)]
    monic = gf.divide(vectors, leading[:, None])
    if monic.dtype == object:
        return gf.array(sorted(set(map(tuple, monic.tolist()))))
    as_bytes = np.ascontiguousarray(monic).view(f"V{monic.shape[1] * monic.itemsize}")
    _, firsts = np.unique(as_bytes.ravel(), return_index=True)
    return monic[firsts]


def _sphere_covering_bound(q: int, length: int, redundancy: int) -> int:
    radius = 0
    ball = 1
    while ball < q**redundancy:
        radius += 1
        ball += math.comb(length, radius) * (q - 1) ** radius
    return radius


def _largest_coset_weight(gf: Arithmetic, columns: np.ndarray, least: int, progress: bool | None) -> int:
    """Take in the columns, and stop early once no weight of a coset is above the lower bound ``least``."""
    # Columns in a regular order stay in a subspace for long, and shuffled ones cover the syndromes soonest.
    shuffled = np.random.default_rng(0).permutation(columns)
    systematic, _ = gf.echelon(shuffled.T)
    table = CosetWeights(gf, len(systematic))
    with progress_bar(progress, total=len(columns), desc="covering radius", unit=" columns") as bar:
        table.take(systematic.T, bar.update, is_enough=lambda: table.max_weight() <= least)
    return table.max_weight()


class CosetWeights:
    """For each syndrome, the least number of the columns so far that combine to it.

    A syndrome is numbered by its coordinates, read as digits. The ``inner`` ones give its place within a row.
    """

    def __init__(self, gf: Arithmetic, redundancy: int) -> None:
        self._gf = gf
        self.inner = 1
        while self.inner < redundancy // 2 and gf.order ** (self.inner + 1) <= _LONGEST_ROW:
            self.inner += 1
        self._outer = redundancy - self.inner
        self._basis = gf.identity(redundancy)

        inner_space = self._vectors(np.arange(gf.order**self.inner), self.inner)
        self._inner_sums = self._numbers(gf.add(inner_space[:, None], inner_space))
        unreached = redundancy + 1
        self._weights = np.full((gf.order**self._outer, len(inner_space)), unreached, dtype=np.uint8)
        self._weights[0, 0] = 0
        self._has_outer_columns = False

    def _vectors(self, numbers: np.ndarray, dimension: int) -> np.ndarray:
        return self._gf.array(to_digits(numbers, self._gf.order, dimension))

    def _numbers(self, vectors: np.ndarray) -> np.ndarray:
        return from_digits(vectors, self._gf.order, np.int64)

    def max_weight(self) -> int:
        return int(self._weights.max())

    def coordinates(self, syndromes: np.ndarray) -> np.ndarray:
        """Write syndromes in the present basis, which the next columns change."""
        (to_coordinates,), _ = self._gf.inverses(self._basis[None])
        return self._gf.matmul(syndromes, to_coordinates)

    def weights_at(self, coordinates: np.ndarray) -> np.ndarray:
        return self._weights.ravel()[self._numbers(coordinates)]

    def at_least(self, weight: int) -> np.ndarray:
        """Return the numbers of the syndromes of this weight or more."""
        return np.flatnonzero(self._weights.ravel() >= weight)

    def syndromes(self, numbers: np.ndarray) -> np.ndarray:
        return self._gf.matmul(self._vectors(numbers, len(self._basis)), self._basis)

    def take(
        self, columns: np.ndarray, report: Callable[[int], object], is_enough: Callable[[], bool] = lambda: False
    ) -> None:
        """Take in some columns, or only the first of them if that is enough."""
        is_inner = ~any_nonzero(columns[:, self.inner :])
        for column in columns[is_inner]:
            self._take_inner(column)
            report(1)
        pending = columns[~is_inner]
        while len(pending) and not is_enough():
            chosen = self._change_basis(pending, lambda: report(0))
            self._has_outer_columns = True
            for axis in range(len(chosen)):
                self._take_axis(axis)
                report(1)
            pending = np.delete(pending, chosen, axis=0)

    def _take_inner(self, column: np.ndarray) -> None:
        """Take in a column of the inner space. Until there is another one, only the first row has been reached."""
        multiples = self._gf.multiply(np.arange(self._gf.order)[:, None], column[: self.inner])
        rows = self._weights if self._has_outer_columns else self._weights[:1]
        translations = self._inner_sums[self._numbers(multiples)]
        lightest_on_line = reduce(np.minimum, (rows[:, translation] for translation in translations))
        np.minimum(rows, lightest_on_line + 1, out=rows)

    def _take_axis(self, axis: int) -> None:
        """Take in one of the outer basis vectors as a column."""
        q = self._gf.order
        lines = self._weights.reshape(-1, q, q ** (self.inner + axis))
        through_column = lines.min(axis=1, keepdims=True)
        through_column += 1
        np.minimum(lines, through_column, out=lines)

    def _change_basis(self, columns: np.ndarray, tick: Callable[[], object]) -> np.ndarray:
        """Make some of the first columns the first outer basis vectors, and return their numbers."""
        gf = self._gf
        offered = columns[: 4 * self._outer]
        candidates = np.vstack([offered, self._basis[self.inner :]])
        chosen = gf.spanning(candidates[:, self.inner :])
        self._move_rows(self.coordinates(candidates[chosen]), tick)
        self._basis[self.inner :] = candidates[chosen]
        return chosen[chosen < len(offered)]

    def _move_rows(self, outer_basis: np.ndarray, tick: Callable[[], object]) -> None:
        """Rewrite the table for a new outer basis, which is given in the old coordinates."""
        rows, row_length = self._weights.shape
        moved = np.empty_like(self._weights)
        step = _ENTRIES_AT_ONCE // row_length
        for start in range(0, rows, step):
            stop = min(start + step, rows)
            row_starts = self._gf.matmul(self._vectors(np.arange(start, stop), self._outer), outer_basis)
            old_rows, translations = np.divmod(self._numbers(row_starts), row_length)
            old_places = self._inner_sums[translations]
            old_places += row_length * old_rows[:, None]
            moved[start:stop] = self._weights.take(old_places)
            tick()
        self._weights = moved
