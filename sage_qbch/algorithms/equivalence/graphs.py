"""A coloured digraph whose isomorphisms are the maps between two sets of words. The library igraph finds them.

It has a vertex for each position, one for each *entry*, which is a position with a non-zero value, and one for each
word. Positions and words point to their entries.

- For permutations, each value has its own colour.
- For monomial maps, a *step* leads from each entry to its multiple by a primitive element. The entries of a position
  then form a cycle, which can only turn: that is a multiplication.
- For semilinear maps, there are such steps for each conjugate of the primitive element. A *hub* points to all the steps
  of one conjugate, so an automorphism of the field acts alike on all positions.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...support.checks import refusal
from ..symmetry import SPLITTING, ColouredGraph, Isometry

PERMUTATIONAL = "permutational"
LINEAR = "linear"
SEMILINEAR = "semilinear"
MOST_ARCS = 2**23

_POSITION, _WORD, _STEP, _HUB, _ENTRY = range(5)  # colours


class WordGraph(ColouredGraph):
    """The graph of some words, which are given as one of each line. The first vertices are the positions."""

    def __init__(self, gf: Arithmetic, words: np.ndarray, equivalence: str, progress: bool | None) -> None:
        super().__init__("the graph of the low-weight words", progress)
        self._gf = gf
        self._length = words.shape[1]
        self._is_permutational = equivalence == PERMUTATIONAL or gf.order == 2
        self.add_vertices(self._length, _POSITION)
        self._values: list[int] = []  # those that have a colour of their own
        if self._is_permutational:
            self._add_coloured_words(words)
        else:
            self._add_all_multiples(words, gf.degree if equivalence == SEMILINEAR else 1)

    def _add_coloured_words(self, words: np.ndarray) -> None:
        _check_arcs(int(np.count_nonzero(words)))
        if self._gf.order > 2:
            words = _least_multiples(self._gf, words)
        rows, positions = np.nonzero(words)
        values, value_numbers = np.unique(words[rows, positions], return_inverse=True)
        self._values = values.tolist()
        used, entry_numbers = np.unique(value_numbers * self._length + positions, return_inverse=True)
        entries = len(self._colours) + np.arange(len(used))
        self._colours += (_ENTRY + used // self._length).tolist()
        self.add_arcs(used % self._length, entries)
        self.add_arcs(self.add_vertices(len(words), _WORD)[rows], entries[entry_numbers])

    def _add_all_multiples(self, words: np.ndarray, conjugates: int) -> None:
        gf = self._gf
        _check_arcs((gf.order - 1) * (int(np.count_nonzero(words)) + (3 * conjugates + 1) * self._length))
        units = np.arange(1, gf.order)
        self._entries = self.add_vertices(self._length * len(units), _ENTRY).reshape(self._length, -1)
        self.add_arcs(np.arange(self._length)[:, None], self._entries)

        primitive = gf.symbols.field.multiplicative_generator()
        self._hubs = self.add_vertices(conjugates, _HUB)
        for power, hub in enumerate(self._hubs):
            products = gf.multiply(units, gf.symbols.integer(primitive ** (gf.p**power))).astype(np.intp)
            steps = self.add_vertices(self._entries.size, _STEP).reshape(self._entries.shape)
            self.add_arcs(hub, steps)
            self.add_arcs(self._entries, steps)
            self.add_arcs(steps, self._entries[:, products - 1])

        rows, positions = np.nonzero(words)
        values = gf.multiply(words[rows, positions], units[:, None]).astype(np.intp)
        multiples = self.add_vertices(len(units) * len(words), _WORD).reshape(len(units), len(words))
        self.add_arcs(multiples[:, rows], self._entries[positions, values - 1])

    def _isometry(self, images: list[int]) -> Isometry:
        """Read a map of the vertices. Those that are read have the same numbers in the graphs of both codes."""
        sources = np.argsort(images[: self._length])
        if self._is_permutational:
            return Isometry(sources, self._gf.array([1] * self._length))
        images_of_one = np.array([images[entry] for entry in self._entries[sources, 0]])
        scalars = self._gf.array(images_of_one - self._entries[:, 0] + 1)
        return Isometry(sources, scalars, int(images[self._hubs[0]] - self._hubs[0]))

    def map_to(self, other: WordGraph) -> Isometry | None:
        if self._values != other._values or sorted(self._colours) != sorted(other._colours):
            return None

        def search() -> tuple:
            return self._graph().isomorphic_bliss(
                other._graph(), return_mapping_12=True, sh1=SPLITTING, color1=self._colours, color2=other._colours
            )

        is_isomorphic, images, _ = self._run(search)
        return self._isometry(images) if is_isomorphic else None

    def automorphisms(self) -> list[Isometry]:
        """Return generators of the group."""
        return self.generators(self._isometry)

    def count_automorphisms(self) -> int:
        def count() -> int:
            with _integers_of_any_length():  # igraph reads the order from its decimal digits
                return int(self._graph().count_automorphisms(sh=SPLITTING, color=self._colours))

        return self._run(count)


@contextmanager
def _integers_of_any_length() -> Iterator[None]:
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


def _least_multiples(gf: Arithmetic, words: np.ndarray) -> np.ndarray:
    """Choose multiples of each word without regard to the order of its symbols, so that a permutation keeps them.

    They are the quotients of the word by one of its values whose sorted symbols come first.
    """
    chosen = [words[:0]]
    for word in words:
        values = word[word != 0]
        divisors = np.unique(values)
        contents = np.sort(gf.divide(values, divisors[:, None]), axis=1).tolist()
        least = min(contents)
        is_least = [content == least for content in contents]
        chosen.append(gf.divide(word, divisors[is_least, None]))
    return np.vstack(chosen)


def _check_arcs(count: int) -> None:
    if count > MOST_ARCS:
        raise refusal(
            f"equivalence is decided by a graph of low-weight words, and it would have {count} arcs, past the limit of "
            f"2^{MOST_ARCS.bit_length() - 1}"
        )
