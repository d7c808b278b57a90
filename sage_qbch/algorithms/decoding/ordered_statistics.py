"""Ordered-statistics decoding of the binary image of a code.

It follows Fossorier and Lin, *Soft-decision decoding of linear block codes based on ordered statistics*, IEEE
Transactions on Information Theory 41 (1995). The most reliable information set is chosen greedily, and of two equally
reliable bits the later counts as more reliable. The answer is the likeliest codeword that differs from the hard
decision in at most ``order`` bits of that set.

Patterns of flips are tried by their size, and within one size from the least reliable bits on. Of equally likely
codewords the first is kept. A pattern is skipped only if a part of its cost already reaches that of the best one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...kernel.ordered_statistics import Answers, OrderedSearch, Verdict
from ...kernel.ratios import Received, bits_of, symbols_of
from ...kernel.runtime import backend
from ...support.checks import check_dense, refusal
from ...support.compat import GF
from ..costs import (
    MOST_SECONDS,
    all_patterns,
    describe_cost,
    highest_order,
    pattern_seconds,
    patterns_below,
    reliable_set_seconds,
)
from ..encoding.systematic import Systematic
from .corrector import Decoded
from .guarantee import soft_search
from .soft import SoftCorrector

_DEFAULT_PATTERNS = 2**21
_FIRST_LOOK_SECONDS = 0.5


class BinarySizes(NamedTuple):
    """The sizes of the binary image of a code."""

    dimension: int
    redundancy: int

    @staticmethod
    def of(code: Systematic) -> BinarySizes:
        return BinarySizes(code.dimension * code.gf.degree, (code.length - code.dimension) * code.gf.degree)

    @property
    def full_order(self) -> int:
        """No answer needs more flips than there are checks: the columns of some of them would cancel."""
        return min(self.dimension, self.redundancy)


def default_order(code: Systematic) -> int:
    sizes = BinarySizes.of(code)
    return min(max(highest_order(sizes.dimension, _DEFAULT_PATTERNS), 1), sizes.full_order)


def _binary_columns(code: Systematic) -> np.ndarray:
    """Return the syndrome of each single bit, as a row of bits."""
    gf = code.gf
    sizes = BinarySizes.of(code)
    length = sizes.dimension + sizes.redundancy
    check_dense(GF(2), sizes.redundancy, length, 'The decoders "Chase" and "GeneralizedMinimumDistance" need none')
    columns = np.ascontiguousarray(code.parity_checks().T)
    by_bit = [bits_of(gf.multiply(columns, 1 << bit), gf.degree) for bit in range(gf.degree)]
    return np.stack(by_bit, axis=1).reshape(length, sizes.redundancy)


class OrderedStatistics(SoftCorrector):
    """Pruning finishes many searches whose worst case is endless, so it is single words that are refused."""

    def __init__(self, code: Systematic, block_size: int, order: int) -> None:
        degree = code.gf.degree
        sizes = BinarySizes.of(code)
        guarantee = soft_search(min(order, code.length * degree) // (block_size * degree), order >= sizes.full_order)
        super().__init__(code.length // block_size, degree, backend(), guarantee)
        self._dimension = sizes.dimension
        self._order = min(order, sizes.full_order)
        self._search = OrderedSearch(_binary_columns(code))

        self._pattern_seconds = pattern_seconds(sizes.redundancy, self._search.is_compiled)
        self._first_order = self._order
        search_seconds = self._pattern_seconds * all_patterns(sizes.dimension, self._order)
        if search_seconds > MOST_SECONDS:
            self._first_order = highest_order(sizes.dimension, _FIRST_LOOK_SECONDS / self._pattern_seconds)
        self.seconds = search_seconds + reliable_set_seconds(
            sizes.dimension, sizes.redundancy, self._search.is_compiled
        )

    def _decode(self, received: Received) -> Decoded:
        answers = self._search.decode(received.ratios, self._first_order)
        if self._first_order < self._order:
            self._finish(received.ratios, answers)
        return Decoded(symbols_of(answers.bits, self.degree), answers.verdicts != Verdict.CONTRADICTORY)

    def _finish(self, ratios: np.ndarray, answers: Answers) -> None:
        """Search to the whole order where the first look has left a doubt, unless that would take too long."""
        in_doubt = np.flatnonzero(answers.verdicts == Verdict.LIKELIEST_OF_ORDER)
        for i in in_doubt:
            self._check_cost(ratios[i], answers.bits[i])
        answers.bits[in_doubt] = self._search.decode(ratios[in_doubt], self._order).bits

    def _check_cost(self, ratios: np.ndarray, best_so_far: np.ndarray) -> None:
        """Refuse a word whose remaining patterns would take too long, by an estimate from its reliabilities."""
        reliabilities = np.abs(ratios)
        penalty = reliabilities[best_so_far != (ratios < 0)].sum()
        most_reliable = np.sort(reliabilities)[-self._dimension :]
        patterns = patterns_below(most_reliable[most_reliable > 0], penalty, self._order)
        seconds = patterns * self._pattern_seconds
        if seconds > MOST_SECONDS:
            safe_order = highest_order(self._dimension, MOST_SECONDS / self._pattern_seconds)
            raise refusal(
                f"a word is so noisy that this order leaves about {patterns:.0e} patterns to try, which may take "
                f"{describe_cost(seconds)}. No word is refused up to order {safe_order}"
            )
