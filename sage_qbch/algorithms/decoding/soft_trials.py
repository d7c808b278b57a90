"""Soft decoding by trials: an algebraic decoder gets several versions of a word, and the likeliest answer wins.

Chase's second algorithm flips the least reliable bits in every way: *A class of algorithms for decoding block codes
with channel measurement information*, IEEE Transactions on Information Theory 18 (1972). Forney erases more and more of
the least reliable blocks: *Generalized minimum distance decoding*, the same journal, 12 (1966).

Of equally reliable bits or blocks the earlier counts as less reliable, and of equally likely answers the first wins.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...kernel.ratios import Received
from ...kernel.threads import heartbeat
from ...support.checks import refusal
from ..costs import MOST_SECONDS, describe_cost, trial_seconds
from .corrector import FAILED, Corrector, Decoded, by_block
from .guarantee import soft_trials
from .soft import ENTRIES_IN_CACHE, SoftCorrector

_FEWEST_DEFAULT_FLIPS = 4
_MOST_DEFAULT_FLIPS = 8
_ENDLESS_FLIPS = 100  # whose number of trials a float still holds


class _Rounds(NamedTuple):
    """``words[t, i]`` is trial ``t`` of word ``i``, and ``erased[t, i]`` flags its blocks."""

    words: np.ndarray
    erased: np.ndarray | None


class _Best(NamedTuple):
    """The likeliest codeword so far for each word. Where there is none, the hard decision has an infinite penalty."""

    codewords: np.ndarray
    penalties: np.ndarray

    def improve(self, rows: np.ndarray, codewords: np.ndarray, penalties: np.ndarray) -> None:
        is_better = penalties < self.penalties[rows]
        self.codewords[rows[is_better]] = codewords[is_better]
        self.penalties[rows[is_better]] = penalties[is_better]

    def decoded(self) -> Decoded:
        return Decoded(self.codewords, np.isfinite(self.penalties))


def _likeliest(corrector: Corrector, received: Received, all_rounds: Iterable[_Rounds]) -> _Best:
    """Decode each round of trials, and keep for each word the answer with the least penalty."""
    count, length = received.hard.shape
    rows = np.arange(count)
    best = _Best(received.hard.copy(), np.full(count, np.inf))
    for words, erased in all_rounds:
        heartbeat()
        flags = None if erased is None else erased.reshape(-1, corrector.blocks)
        found = corrector.correct(words.reshape(-1, length), flags) != FAILED
        penalties = received.penalties(words, found.reshape(-1, count))
        winners = penalties.argmin(axis=0)
        best.improve(rows, words[winners, rows], penalties[winners, rows])
    return best


def _word_seconds(corrector: Corrector, length: int, trials: int) -> float:
    redundancy = max(corrector.guarantee.max_erasures, 2 * corrector.guarantee.radius)
    return trials * max(corrector.seconds, trial_seconds(length, redundancy, corrector.backend))


def default_flips(algebraic: Corrector) -> int:
    """Return Chase's choice, half the distance, as far as that is both worthwhile and quick."""
    half_distance = (algebraic.guarantee.max_erasures + 1) // 2
    return min(max(half_distance, _FEWEST_DEFAULT_FLIPS), _MOST_DEFAULT_FLIPS)


class Chase(SoftCorrector):
    """``furthest`` decodes the trials. A word with ratios of 0 gets them again, with erasures, from ``algebraic``."""

    def __init__(self, furthest: Corrector, algebraic: Corrector, length: int, degree: int, flips: int) -> None:
        super().__init__(furthest.blocks, degree, furthest.backend, soft_trials(furthest.guarantee))
        self._furthest = furthest
        self._algebraic = algebraic
        self._flips = flips
        self._flips_at_once = min(flips, max(ENTRIES_IN_CACHE // length, 1).bit_length() - 1)
        self.entries = length << self._flips_at_once
        trials = 2 ** min(flips, _ENDLESS_FLIPS)
        self.seconds = _word_seconds(furthest, length, trials)
        # What no path could finish is refused at once. The rest must load anywhere, so it waits for a word.
        self._check_cost(trials * trial_seconds(length, algebraic.guarantee.max_erasures, "portable"))

    def _check_cost(self, seconds: float) -> None:
        if seconds > MOST_SECONDS:
            raise refusal(
                f"flips = {self._flips} asks for 2^{self._flips} algebraic decodings of each word, which would take "
                f"{describe_cost(seconds)}. Each flip less halves that"
            )

    def _decode(self, received: Received) -> Decoded:
        self._check_cost(self.seconds)
        reliabilities = np.abs(received.ratios)
        has_zeros = reliabilities.min() == 0
        best = _likeliest(self._furthest, received, self._rounds(received.hard, reliabilities))
        if has_zeros and self._algebraic.guarantee.max_erasures:
            self._try_with_erasures(received, best)
        return best.decoded()

    def _try_with_erasures(self, received: Received, best: _Best) -> None:
        """Repeat the trials with the bits of ratio 0 erased, on the words that have such bits."""
        rows = np.flatnonzero(~received.ratios.all(axis=1))
        with_zeros = Received(received.ratios[rows], self.degree)
        erased = by_block(with_zeros.ratios == 0, self._algebraic.blocks)
        reliabilities = np.abs(with_zeros.ratios)
        reliabilities.reshape(*erased.shape, -1)[erased] = np.inf  # to flip an erased bit would be a wasted trial
        all_rounds = (
            _Rounds(words, np.tile(erased, (len(words), 1, 1)))
            for words, _ in self._rounds(with_zeros.hard, reliabilities)
        )
        best.improve(rows, *_likeliest(self._algebraic, with_zeros, all_rounds))

    def _single_flips(self, hard: np.ndarray, reliabilities: np.ndarray) -> np.ndarray:
        """Return for each of the weakest bits the words that have a 1 only there. It spoils ``reliabilities``."""
        rows = np.arange(len(hard))
        bit_values = np.array([1 << bit for bit in range(self.degree)], dtype=hard.dtype)
        units = np.zeros((self._flips, *hard.shape), dtype=hard.dtype)
        for unit in units:
            weakest = reliabilities.argmin(axis=1)
            reliabilities[rows, weakest] = np.inf
            symbol, bit = np.divmod(weakest, self.degree)
            unit[rows, symbol] = bit_values[bit]
        return units

    def _rounds(self, hard: np.ndarray, reliabilities: np.ndarray) -> Iterator[_Rounds]:
        """Yield the trials in order. Bit ``j`` of the number of a trial tells whether it flips the ``j``-th weakest."""
        units = self._single_flips(hard, reliabilities)
        inner_units = units[: self._flips_at_once]
        outer_units = units[self._flips_at_once :]
        for number in range(2 ** len(outer_units)):
            words = np.empty((2 ** len(inner_units), *hard.shape), dtype=hard.dtype)
            words[0] = hard
            for j, unit in enumerate(outer_units):
                if number >> j & 1:
                    words[0] ^= unit
            for j, unit in enumerate(inner_units):
                np.bitwise_xor(words[: 2**j], unit, out=words[2**j : 2 ** (j + 1)])
            yield _Rounds(words, erased=None)


class GeneralizedMinimumDistance(SoftCorrector):
    """A block is as reliable as its least reliable bit, which is what separates its two likeliest values."""

    def __init__(self, algebraic: Corrector, length: int, degree: int) -> None:
        super().__init__(algebraic.blocks, degree, algebraic.backend, soft_trials(algebraic.guarantee))
        self._algebraic = algebraic
        # One more erasure is free wherever it leaves an even number of checks, so every other number will do.
        most = algebraic.guarantee.max_erasures
        self._erasures = np.array(sorted({0, *range(most, 0, -2)}))
        self._rounds_at_once = min(len(self._erasures), max(ENTRIES_IN_CACHE // length, 1))
        self.entries = length * self._rounds_at_once
        self.seconds = _word_seconds(algebraic, length, trials=len(self._erasures))

    def _decode(self, received: Received) -> Decoded:
        return _likeliest(self._algebraic, received, self._rounds(received)).decoded()

    def _rounds(self, received: Received) -> Iterator[_Rounds]:
        by_blocks = np.abs(received.ratios).reshape(len(received.hard), self._algebraic.blocks, -1)
        weakest_first = np.argsort(by_blocks.min(axis=2), axis=1, kind="stable")
        ranks = np.empty_like(weakest_first)
        np.put_along_axis(ranks, weakest_first, np.arange(self._algebraic.blocks), axis=1)
        for start in range(0, len(self._erasures), self._rounds_at_once):
            erasures = self._erasures[start : start + self._rounds_at_once]
            yield _Rounds(np.tile(received.hard, (len(erasures), 1, 1)), ranks < erasures[:, None, None])
