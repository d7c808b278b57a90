"""The weights of the representatives under one component, and a filter on many candidates for a component.

A candidate is ``l - r``, where ``l`` and ``r`` are each one component plus any subset of some others. So the weight of
a word under a candidate is the distance between two listed words. The filter takes the orbits some at a time, and after
each step keeps a shrinking quota of the cheapest candidates. Ties are kept, so a candidate with no low orbit is never
lost.

``kernel/c/candidates.c`` takes the same steps for the fields that it covers, so change the two together.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ...arrays.arithmetic import Arithmetic
from ...kernel.candidates import LANES, BinaryForm, PackedTensor, Penalty, Survivors, can_pack
from ...kernel.threads import heartbeat
from .representatives import Representatives

_COST_BINS = 64  # as in candidates.c
_SYMBOLS_AT_ONCE = 2**22


def scorer(gf: Arithmetic, tensor: np.ndarray, representatives: Representatives) -> Scorer:
    """Entry ``(t, s)`` of the tensor is the word of basis message ``s`` under basis component ``t``."""
    k, _, m = tensor.shape
    if gf.is_compiled and can_pack(gf.p, gf.degree, k, m):
        return _InKernel(gf, tensor, representatives)
    return _OnArrays(gf, tensor, representatives)


def candidate(gf: Arithmetic, halves: np.ndarray, number: int) -> np.ndarray:
    """Return the component that has this number in a filter."""
    steps = halves.shape[1] - 1
    left, right = divmod(number, 2**steps)
    minus_one = gf.p - 1
    coefficients = [1, *(left >> i & 1 for i in range(steps))]
    coefficients += [minus_one, *(minus_one * (right >> i & 1) for i in range(steps))]
    return gf.matmul(gf.array([coefficients]), halves.reshape(len(coefficients), -1))[0]


def weight_type(max_weight: int) -> type:
    """Each move reads the weights of all the orbits, so their type should be small."""
    return np.int16 if max_weight < 2**15 else np.int32


def costs_of(deficits: np.ndarray, slack: int, steepness: int) -> np.ndarray:
    return np.where(deficits > 0, 1 + steepness * np.maximum(deficits - slack, 0), 0)


@lru_cache(maxsize=16)
def _binary_form(gf: Arithmetic) -> BinaryForm:
    return BinaryForm(gf.p, gf.degree, gf.multiply, gf.subtract)


class _InKernel:
    def __init__(self, gf: Arithmetic, tensor: np.ndarray, representatives: Representatives) -> None:
        self._tensor = PackedTensor(_binary_form(gf), tensor)
        self._representatives = _binary_form(gf).representatives(
            representatives.messages, representatives.layout, representatives.size
        )

    def weights_under(self, component: np.ndarray) -> np.ndarray:
        return self._tensor.weights_under(self._representatives, component)

    def filter(self, halves: np.ndarray, chosen: np.ndarray, needs: np.ndarray, rule: Penalty) -> Survivors:
        return self._tensor.filter(self._representatives, halves, chosen, needs, rule)


class _OnArrays:
    def __init__(self, gf: Arithmetic, tensor: np.ndarray, representatives: Representatives) -> None:
        self._gf = gf
        self._representatives = representatives
        self._k, _, self._m = tensor.shape
        self._flat_matrices = gf.linear_map(tensor.reshape(self._k, -1))

    def _matrices(self, components: np.ndarray) -> np.ndarray:
        return self._flat_matrices(components).reshape(len(components), self._k, self._m)

    def weights_under(self, component: np.ndarray) -> np.ndarray:
        words = self._gf.matmul(self._representatives.messages, self._matrices(component[None])[0])
        weights = []
        for _, left, left_count, right, right_count in self._representatives.layout.tolist():
            heartbeat()
            rights = words[right : right + right_count]
            weights += [np.count_nonzero(word != rights, axis=1) for word in words[left : left + left_count]]
        return np.concatenate(weights).astype(weight_type(self._m))

    def _words_of_halves(self, messages: np.ndarray, matrices: np.ndarray) -> np.ndarray:
        first, *steps = (self._gf.matmul(messages, matrix) for matrix in matrices)
        words = first[None]
        for step in steps:
            words = np.concatenate([words, self._gf.add(words, step)])
        return words

    def filter(self, halves: np.ndarray, chosen: np.ndarray, needs: np.ndarray, rule: Penalty) -> Survivors:
        """Try the candidates on the chosen orbits. ``halves`` has the components of the ``l`` and of the ``r``."""
        half_count = 2 ** (halves.shape[1] - 1)
        matrices = [self._matrices(side) for side in halves]
        numbers = np.arange(half_count**2)
        costs = np.zeros(len(numbers), dtype=np.int64)
        at_once = _SYMBOLS_AT_ONCE // (LANES * self._m) + 1
        work = 0
        for runs_done, start in enumerate(range(0, len(chosen), LANES), 1):
            heartbeat()
            messages = self._representatives.select(self._gf, chosen[start : start + LANES])
            left, right = (self._words_of_halves(messages, side) for side in matrices)
            for first in range(0, len(numbers), at_once):
                lefts, rights = np.divmod(numbers[first : first + at_once], half_count)
                deficits = needs[start : start + LANES] - np.count_nonzero(left[lefts] != right[rights], axis=2)
                costs[first : first + at_once] += costs_of(deficits, rule.slack, rule.steepness).sum(axis=1)
            work += len(numbers)
            quota = max(half_count**2 // (4 * runs_done**2), rule.fewest)
            limit = min(costs.min() + _COST_BINS, rule.bound)
            if len(costs) >= quota:
                limit = min(limit, np.partition(costs, quota - 1)[quota - 1])
            numbers = numbers[costs <= limit]
            costs = costs[costs <= limit]
            if not len(numbers):
                break
        return Survivors(numbers, costs, work)


Scorer = _InKernel | _OnArrays
