"""List decoding: some sets of blocks are proposed, and each is erased in turn.

Every codeword within ``tau`` comes out of one of them. At high rates the sets are simply all small subsets of some
groups of blocks. Otherwise they are the errors that Guruswami and Sudan's algorithm finds in the rows.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, islice
from math import comb, isqrt
from typing import NamedTuple

import numpy as np

from ...kernel.threads import heartbeat
from ...support.checks import refusal
from ..costs import MOST_SECONDS, describe_cost, erasure_trials_seconds
from .corrector import FAILED, Decoded, InParts, differing
from .guarantee import Guarantee
from .guruswami_sudan import GuruswamiSudan, interpolation_seconds
from .row_corrector import RowCorrector
from .rows import RowSystem

_SYMBOLS_AT_ONCE = 2**20


class _Seconds(NamedTuple):
    """About what a word takes, by each way of proposing sets."""

    by_trials: float
    by_interpolation: float


def johnson_radius(system: RowSystem) -> int:
    """Return the Johnson radius, the largest integer below ``n - sqrt(n (n - d))``."""
    return system.blocks - isqrt(system.blocks * (system.rank - 1)) - 1


def _enough_to_erase(system: RowSystem, tau: int) -> int:
    """Return the least ``f`` with ``2 (tau - f) + f < d``: with ``f`` errors erased, the rest are corrected."""
    return 2 * tau - system.least_redundancy


def _groups(system: RowSystem, tau: int) -> list[np.ndarray]:
    """Return groups of blocks, so few that one of them must have enough of any ``tau`` errors."""
    enough = _enough_to_erase(system, tau)
    if enough <= 1:
        return [np.arange(system.blocks - tau + 1)]
    return np.array_split(np.arange(system.blocks), (tau - 1) // (enough - 1))


def _costs(system: RowSystem, tau: int) -> _Seconds:
    enough = _enough_to_erase(system, tau)
    if enough <= 0:  # neither is needed, and trials need no setting up
        return _Seconds(by_trials=0, by_interpolation=1)
    trials = sum(comb(len(group), enough) for group in _groups(system, tau))
    return _Seconds(
        by_trials=erasure_trials_seconds(system.gf, trials, len(system.rows), system.blocks, system.least_redundancy),
        by_interpolation=interpolation_seconds(system.gf, system.blocks, system.rank, tau),
    )


class ListCorrector(InParts):
    """Lists the codewords within ``tau`` blocks. As a corrector it takes the nearest, and fails on a tie."""

    entries = 2**20

    def __init__(self, system: RowSystem, tau: int) -> None:
        guarantee = Guarantee(radius=tau, reach=tau, commutes=True, is_list=True)
        super().__init__(system.blocks, system.gf.backend, guarantee)
        self._system = system
        self._tau = tau
        self._enough = _enough_to_erase(system, tau)
        self._unique = RowCorrector(system)

        by_trials, by_interpolation = _costs(system, tau)
        self.seconds = min(by_trials, by_interpolation)
        self._interpolators: list[GuruswamiSudan] = []  # one for each family, or none if trials are used
        if by_interpolation < by_trials and self.seconds <= MOST_SECONDS:
            self._interpolators = [GuruswamiSudan(system.gf, points, system.rank, tau) for points in system.points]

    def check_cost(self) -> None:
        """Refuse a radius that would take too long, and name the largest that would not."""
        if self.seconds <= MOST_SECONDS:
            return
        practical = self._system.least_redundancy // 2
        while min(_costs(self._system, practical + 1)) <= MOST_SECONDS:
            practical += 1
        raise refusal(
            f"tau = {self._tau} would take {describe_cost(self.seconds)} for each word. "
            f"The largest practical tau is {practical}"
        )

    def _is_within_tau(self, counts: np.ndarray) -> np.ndarray:
        return (counts != FAILED) & (counts <= self._tau)

    def _correct(self, words: np.ndarray, erased: np.ndarray | None, threads: int) -> np.ndarray:
        """A codeword within half the distance is the nearest, so only the other words need a list."""
        codewords = words.copy()
        counts = self._unique.correct(codewords, threads=threads)
        is_done = self._is_within_tau(counts)
        words[is_done] = codewords[is_done]
        counts[~is_done] = FAILED
        if self._enough > 0:
            rest = words[~is_done]
            counts[~is_done] = super()._correct(rest, None, threads)
            words[~is_done] = rest
        return counts

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        codewords = words.copy()
        found = np.zeros(len(words), dtype=bool)
        for i, word in enumerate(words):
            nearest = self.near(word)[:2]
            distances = differing(nearest, word, self.blocks).sum(axis=1)
            is_tie = len(nearest) == 2 and distances[0] == distances[1]
            if len(nearest) and not is_tie:
                codewords[i] = nearest[0]
                found[i] = True
        return Decoded(codewords, found)

    def near(self, word: np.ndarray) -> np.ndarray:
        """Erase each proposed set, decode, and keep the codewords within ``tau``."""
        codewords = word[None].copy()
        counts = self._unique.correct(codewords)
        rules_out_others = 0 <= counts[0] <= self._system.least_redundancy - self._tau
        if self._enough <= 0 or rules_out_others:
            return codewords[self._is_within_tau(counts)]

        self.check_cost()
        found = codewords[counts != FAILED]
        proposals = self._from_rows(word) if self._interpolators else self._from_groups()
        for erased in proposals:
            heartbeat()
            codewords = np.tile(word, (len(erased), 1))
            counts = self._unique.correct(codewords, erased)
            found = self._nearest_first(np.concatenate([found, codewords[self._is_within_tau(counts)]]), word)
        return found

    def _nearest_first(self, codewords: np.ndarray, word: np.ndarray) -> np.ndarray:
        """Drop the repeats, and sort by distance and then by symbols."""
        distances = differing(codewords, word, self.blocks).sum(axis=1)
        distance_of = dict(zip(map(tuple, codewords.tolist()), distances.tolist()))
        ordered = sorted(distance_of, key=lambda codeword: (distance_of[codeword], codeword))
        return np.array(ordered, dtype=word.dtype).reshape(len(ordered), len(word))

    def _from_groups(self) -> Iterator[np.ndarray]:
        """Yield flags on the small subsets of each group, some at a time."""
        groups = _groups(self._system, self._tau)
        subsets = chain.from_iterable(combinations(group.tolist(), self._enough) for group in groups)
        subsets_at_once = _SYMBOLS_AT_ONCE // (self.blocks * self._system.block_size) + 1
        while True:
            positions = np.fromiter(chain.from_iterable(islice(subsets, subsets_at_once)), dtype=np.intp)
            if not len(positions):
                return
            batch = positions.reshape(-1, self._enough)
            erased = np.zeros((len(batch), self.blocks), dtype=bool)
            np.put_along_axis(erased, batch, values=True, axis=1)
            yield erased

    def _from_rows(self, word: np.ndarray) -> Iterator[np.ndarray]:
        """Join the errors of one row after another, and yield each union as soon as it is large enough."""
        system = self._system
        projections = system.project(word.reshape(self.blocks, -1)).T
        supports = np.zeros((1, self.blocks), dtype=bool)
        for row, values in zip(system.rows, projections):
            errors = self._interpolators[row.family].errors(values, row.multipliers)
            unions = supports[:, None] | np.array(errors, dtype=bool).reshape(-1, self.blocks)
            supports = unions.reshape(-1, self.blocks)
            supports = supports[supports.sum(axis=1) <= self._tau]
            is_last_row = row is system.rows[-1]
            is_ready = (supports.sum(axis=1) >= self._enough) | is_last_row
            yield supports[is_ready]
            supports = supports[~is_ready]
            if not len(supports):
                return
