"""Errors in the message bits: how they are counted, and an interval for their rate."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from scipy.special import gammaincinv

from ..codes.base.code import BlockCode
from ..kernel.ratios import count_ones


class MessageBits:
    """The bits of the information set of a code of characteristic 2. A derived code keeps that of its parent."""

    def __init__(self, code: AbstractLinearCodeNoMetric) -> None:
        if isinstance(code, BlockCode):
            self._is_message = code._structure_.systematic.is_information
        else:
            self._is_message = np.isin(np.arange(int(code.length())), code.generator_matrix().pivots())

    def errors(self, sent: np.ndarray, answers: np.ndarray) -> np.ndarray:
        """Return the number of wrong message bits in each word."""
        return count_ones((sent ^ answers).compress(self._is_message, axis=1))


class BitCounts(NamedTuple):
    """Sums over some words: of their wrong message bits, and of the squares of those numbers."""

    bits_in_a_message: int
    errors: int
    squares: int

    def rate(self, trials: int) -> float:
        return self.errors / (trials * self.bits_in_a_message)

    def interval(self, trials: int, wrong_words: int, risk: float) -> tuple[float, float]:
        """Return a gamma interval, which treats the wrong words as rare events that each have a weight.

        It is that of Fay and Feuer, *Confidence intervals for directly standardized rates: a method based on the gamma
        distribution*, Statistics in Medicine 16 (1997). Its upper end allows for one more wrong word. Here that word is
        twice as bad as those seen, or worse while they are few: before any is seen, it has every bit wrong.
        """
        unseen = self.bits_in_a_message / (wrong_words + 1)
        low = 0.0
        if self.errors:
            typical = self.squares / self.errors  # of the word in which a wrong bit lies
            unseen = min(max(unseen, 2 * typical), self.bits_in_a_message)
            low = _gamma_quantile(self.errors, self.squares, risk / 2)
        high = _gamma_quantile(self.errors + unseen, self.squares + unseen**2, 1 - risk / 2)
        bits = trials * self.bits_in_a_message
        return low / bits, min(high / bits, 1.0)


def _gamma_quantile(mean: float, variance: float, probability: float) -> float:
    return float(gammaincinv(mean**2 / variance, probability)) * variance / mean
