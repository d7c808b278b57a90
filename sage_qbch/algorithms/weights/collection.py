"""Every codeword up to some weight, by the methods that prove a distance.

A method sees each word only up to the scalars and some symmetries. The words that it saw are kept, and their orbits
are completed at the end.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...arrays.symbols import block_weight
from ...support.checks import check_dense, is_refusal
from ..costs import KEPT_WORD_COST, counting_cost, enumeration_cost, expected_lines, lists_cost
from ..symmetry import Isometry
from .bounds import Bounds
from .distance import methods_by_levels, take_steps
from .distribution import distribution_of, smaller_side
from .enumeration import MOST_WORDS
from .methods import Method, Step, by_listing, by_supports
from .problem import MOST_LINES, Effort, Problem, Wanted, too_many_words
from .scanner import DUAL_STAGE, Scanner


class Collection(Bounds):
    """The words up to a weight that have been seen. All those below ``lower`` have been, up to symmetry.

    A line is held as the sorted numbers ``q i + c_i`` of the non-zero symbols of its word whose first is 1.
    """

    def __init__(self, problem: Problem, up_to: int, lower: int) -> None:
        super().__init__(problem, min(lower, up_to + 1))
        self.weight = up_to + 1
        self.distribution: list[int] | None = None  # if that turns out to be cheaper
        self._lightest = self.weight
        self._type = np.min_scalar_type(problem.length * problem.gf.order)
        self._seen: set = set()
        self._by_size: dict[int, list[np.ndarray]] = defaultdict(list)

    def __str__(self) -> str:
        return f"all words below weight {self.lower}"

    @property
    def has_word(self) -> bool:
        return False

    @property
    def wanted(self) -> Wanted:
        return super().wanted._replace(every=True)

    @property
    def least_part(self) -> int:
        # With a subcode, only the least weight outside it is ever asked for.
        return 0 if self._problem.excluded else min(self._lightest, self.lower)

    def offer(self, word: np.ndarray) -> bool:
        """Keep a wanted word, and tell whether it is new."""
        self._lightest = min(self._lightest, block_weight(word, self._positions))
        places = np.flatnonzero(word)
        new = self._new_lines(places[None], word[None, places])
        if len(new):
            self._by_size[len(places)].append(new)
        return bool(len(new))

    def _new_lines(self, places: np.ndarray, values: np.ndarray) -> np.ndarray:
        gf = self._problem.gf
        lines = places.astype(self._type) * self._type.type(gf.order) + gf.divide(values, values[:, :1]).astype(
            self._type
        )
        is_new = np.zeros(len(lines), dtype=bool)
        for i, line in enumerate(lines):
            key = tuple(line) if line.dtype == object else line.tobytes()
            is_new[i] = key not in self._seen
            self._seen.add(key)
        if len(self._seen) > MOST_LINES:
            raise too_many_words(self.weight - 1)
        return lines[is_new]

    def _read(self, lines: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        q = self._type.type(self._problem.gf.order)
        return (lines // q).astype(np.intp), self._problem.gf.array(lines % q)

    def _new_images(self, lines: np.ndarray, targets: np.ndarray, scalars: np.ndarray) -> np.ndarray:
        places, values = self._read(lines)
        order = np.argsort(targets[places], axis=1)
        places = np.take_along_axis(targets[places], order, axis=1)
        return self._new_lines(places, self._problem.gf.multiply(np.take_along_axis(values, order, 1), scalars[places]))

    def orbits(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield the places and the values of one word of each line, some at a time."""
        symmetries: Sequence[Isometry] = [self._problem.shift, *self.symmetries]
        maps = [(np.argsort(symmetry.sources), symmetry.scalars) for symmetry in symmetries]
        for seen in self._by_size.values():
            lines = np.vstack(seen)
            while len(lines):
                yield self._read(lines)
                lines = np.vstack([self._new_images(lines, *each) for each in maps])


def _collect(problem: Problem, up_to: int, lower: int, effort: Effort, *more: Method) -> Collection:
    collection = Collection(problem, up_to, lower)
    take_steps(Scanner(problem, collection, effort), [*more, by_listing, by_supports, *methods_by_levels()])
    return collection


def words_of_least_weight(problem: Problem, distance: int, effort: Effort) -> np.ndarray:
    """Return all the words whose weight is the distance, in lexicographic order."""
    gf = problem.gf
    lines = list(_collect(problem, distance, distance, effort).orbits())
    count = sum(len(places) for places, _ in lines)
    check_dense(gf.symbols.field, count * (gf.order - 1), problem.length, "Count them with weight_distribution")
    monic = gf.zeros(count, problem.length)
    start = 0
    for places, values in lines:
        np.put_along_axis(monic[start : start + len(places)], places, values, axis=1)
        start += len(places)
    words = gf.multiply(gf.array(np.arange(1, gf.order))[:, None, None], monic).reshape(-1, problem.length)
    return words[np.lexsort(words.T[::-1])]


def low_weight_distribution(problem: Problem, up_to: int, lower: int, effort: Effort) -> list[int]:
    """Return the number of words of each weight from 0 to ``up_to``, given a lower bound on the distance."""
    words = counting_cost(enumeration_cost(smaller_side(problem)))
    whole_cost = lists_cost(problem, words) if words <= MOST_WORDS else math.inf
    expected = expected_lines(problem, up_to) if up_to >= lower else 0
    if expected > MOST_LINES and whole_cost == math.inf:
        raise too_many_words(up_to)
    cost = 0 if expected > MOST_LINES or expected * KEPT_WORD_COST > whole_cost else whole_cost
    try:
        return _counts(problem, _collect(problem, up_to, lower, effort, partial(_by_counting, cost)))
    except ValueError as error:
        if not is_refusal(error) or whole_cost == math.inf:
            raise
    return _counts(problem, _collect(problem, up_to, lower, effort, partial(_by_counting, 0)))


def _by_counting(cost: float, scanner: Scanner) -> Step | None:
    """Find the whole weight distribution."""
    collection = scanner.bounds
    assert isinstance(collection, Collection)

    def take() -> None:
        collection.distribution = distribution_of(scanner.problem, scanner, DUAL_STAGE)
        scanner.prove(collection.weight)

    return Step(cost, take) if cost < math.inf else None


def _counts(problem: Problem, collection: Collection) -> list[int]:
    if collection.distribution:
        return collection.distribution[: collection.weight]
    lines = np.zeros(collection.weight, dtype=np.int64)
    for places, _ in collection.orbits():
        block_weights = np.count_nonzero(np.diff(places // problem.block_size, prepend=-1), axis=1)
        lines += np.bincount(block_weights, minlength=len(lines))
    return [1, *(count * (problem.gf.order - 1) for count in lines[1:].tolist())]
