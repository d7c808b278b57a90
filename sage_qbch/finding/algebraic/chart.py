"""The best distance that has been offered for each dimension ``k`` and redundancy ``r``, and how to build that code.

In these coordinates shortening lowers ``k``, padding raises ``r``, and puncturing lowers ``r`` and the distance by one.
A subcode is a shortened code that is padded.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from ...codes.base.code import BlockCode
from ...codes.base.derivations import derive
from ...codes.base.distances import bounds_of, search_for
from ...codes.base.structure import HAMMING
from ...codes.linear.code import BlockLinearCode
from ...support.hints import Field
from ...support.text import counted

_NO_LENGTH = 2**20
_UNIT = 2**32  # a score is the distance in this unit, less the number of its recipe, so the earliest wins a tie


class Built(NamedTuple):
    code: BlockCode
    line: str  # that says how it was made

    @property
    def distance(self) -> int:
        """The lower bound that the code knows."""
        return int(search_for(self.code._structure_, HAMMING).lower)

    @property
    def sizes(self) -> str:
        return f"[{self.code.length()}, {self.code.dimension()}, {self.distance}]"

    def then(self, code: BlockCode, step: str) -> Built:
        return Built(code, f"{self.line}; {step}")


def named(code: BlockCode, name: str) -> Built:
    return Built(code, f"{name} {Built(code, '').sizes} code")


class _Offer(NamedTuple):
    """Some codes. ``make`` builds one from its entries in the ``details``."""

    make: Callable[..., Built]
    details: list[np.ndarray]


class Chart:
    """It has the dimensions from 0 to ``most_dimension``, and the redundancies from 0 to ``most_redundancy``."""

    def __init__(self, field: Field, most_dimension: int, most_redundancy: int) -> None:
        self.field = field
        self.q = int(field.order())
        self.longest = most_dimension + most_redundancy
        self.most_dimension = most_dimension
        self.most_redundancy = most_redundancy
        self._scores = np.zeros((most_dimension + 1, most_redundancy + 1), dtype=np.int64)
        self._offers: list[_Offer] = []
        self._ends = [0]  # of the numbers of each offer

    @property
    def distances(self) -> np.ndarray:
        return -(-self._scores // _UNIT)

    def shortest(self, most_dimension: int, most_distance: int) -> np.ndarray:
        """Return the least length for each dimension and distance up to these, or a huge one."""
        distances = -(-self._scores[: most_dimension + 1] // _UNIT)
        lengths = np.full((most_dimension + 1, most_distance + 1), _NO_LENGTH)
        for k, row in enumerate(distances):
            redundancies = np.searchsorted(row, np.arange(most_distance + 1))
            lengths[k] = np.where(redundancies < len(row), k + redundancies, _NO_LENGTH)
        return lengths

    def offer(self, n: Any, k: Any, d: Any, make: Callable[..., Built], *details: Any) -> None:
        """Take some ``[n, k, d]`` codes, and over GF(2) their extensions. All the arguments are broadcast."""
        n, k, d, *more = (array.ravel() for array in np.broadcast_arrays(n, k, d, *details))
        if self.q == 2:
            n, d = n + d % 2, d + d % 2
        d = d - np.maximum(n - k - self.most_redundancy, 0)
        cells = np.clip(k, 0, self.most_dimension), np.clip(n - k, 0, self.most_redundancy)
        news = np.flatnonzero((k > 0) & ((d - 1) * _UNIT >= self._scores[cells]))
        if len(news):
            numbers = self._ends[-1] + np.arange(len(news))
            np.maximum.at(self._scores, (cells[0][news], cells[1][news]), d[news] * _UNIT - numbers)
            self._offers.append(_Offer(make, [array[news] for array in more]))
            self._ends.append(self._ends[-1] + len(news))

    def closed(self) -> Chart:
        """Carry each code to its neighbours. Return a copy that later offers leave alone, for recipes to build from."""
        scores = np.maximum.accumulate(self._scores[::-1], axis=0)[::-1]
        scores = np.maximum.accumulate(scores, axis=1)
        slope = _UNIT * np.arange(scores.shape[1])
        self._scores = np.maximum.accumulate((scores - slope)[:, ::-1], axis=1)[:, ::-1] + slope
        snapshot = copy(self)
        self._scores = self._scores.copy()
        return snapshot

    def build(self, n: int, k: int) -> Built:
        score = int(self._scores[k, n - k])
        number = -score % _UNIT
        which = bisect(self._ends, number) - 1
        make, details = self._offers[which]
        built = make(*(int(array[number - self._ends[which]]) for array in details))
        if self.q == 2 and built.distance % 2 and built.code.length() - built.code.dimension() < n - k:
            built = built.then(built.code.extended_code(), "extended")
        return _cut(built, n, k)


def _cut(built: Built, n: int, k: int) -> Built:
    """Shorten a code to a dimension, and then puncture or pad it to a length."""
    if shortened := int(built.code.dimension()) - k:
        information = np.flatnonzero(built.code._structure_.systematic.is_information)
        built = built.then(
            built.code.shortened(information[:shortened]), f"shortened in {counted(shortened, 'position')}"
        )
    excess = int(built.code.length()) - n
    if excess > 0:
        checks = np.flatnonzero(~built.code._structure_.systematic.is_information)
        return built.then(built.code.punctured(checks[-excess:]), f"punctured in {counted(excess, 'position')}")
    if excess < 0:
        gf = built.code._structure_.gf
        zeros = BlockLinearCode(gf.symbols.matrix(gf.zeros(1, -excess)))
        return built.then(with_tails([built.code], [zeros]), f"padded with {counted(-excess, 'zero')}")
    return built


def with_tails(lattice: list[BlockCode], tails: list[BlockCode]) -> BlockCode:
    return derive("constructed", "tails", [*lattice, *tails])


def proved(code: BlockCode, bound: int) -> BlockCode:
    """Tell a code a lower bound that a theorem gives, which the package does not know by itself."""
    bounds_of(code._structure_, HAMMING).prove(bound)
    return code
