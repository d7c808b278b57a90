"""The noise of a Gilbert-Elliott channel, and the law of its number of wrong blocks.

As for the other noise, the draws from the generator must keep their order, sizes and types.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .noise import Draw, Noise, Random


class BurstNoise(NamedTuple):
    """A Markov chain on the states good and bad, with one step for each symbol. It starts from its stationary law."""

    order: int
    length: int
    to_bad: float
    to_good: float
    in_bad: float  # the probability that a symbol is hit
    in_good: float

    @property
    def share_of_bad(self) -> float:
        return self.to_bad / (self.to_bad + self.to_good)

    def draw(self, random: Random, count: int) -> Draw:
        """Return the noise on ``count`` words, in blocks of one symbol."""
        is_bad = self._states(random.random_sample((count, self.length)))
        hit = _some(random, is_bad, self.in_bad)
        if self.in_good:
            hit = np.concatenate([hit, _some(random, ~is_bad, self.in_good)])
        errors = Noise(self.order, self.length, 1).errors_at(random, hit, count)
        hits = np.bincount(hit // self.length, minlength=count)
        return Draw(errors, np.zeros_like(is_bad), hits, np.zeros_like(hits))

    def _states(self, uniforms: np.ndarray) -> np.ndarray:
        """A state is bad if its number is below ``to_bad`` after a good state, or ``1 - to_good`` after a bad one.

        Where both rules agree, the chain forgets its past. From there it keeps its state, or else it alternates.
        """
        after_good = uniforms < self.to_bad
        after_bad = uniforms < 1 - self.to_good
        after_good[:, 0] = after_bad[:, 0] = uniforms[:, 0] < self.share_of_bad
        starts = np.flatnonzero(after_good == after_bad)
        lengths = np.diff(starts, append=uniforms.size)
        is_bad = after_good.ravel()[starts].repeat(lengths)
        if self.to_bad > 1 - self.to_good:
            is_bad ^= (np.arange(uniforms.size) - starts.repeat(lengths)) % 2 == 1
        return is_bad.reshape(uniforms.shape)

    def chance_of_more(self, most: int, block_size: int) -> float:
        """Return the probability of more than ``most`` wrong blocks.

        Entry ``(s, t, i)`` of a *transfer matrix* is the probability to go from the state ``s`` to ``t`` with ``i``
        hits, or with at least so many if ``i`` is the last. Nothing is subtracted, so small rates keep their precision.
        """
        moves = np.array([[1 - self.to_bad, self.to_bad], [self.to_good, 1 - self.to_good]])
        hit = np.array([self.in_good, self.in_bad])[:, None]
        of_a_symbol = np.stack([(1 - hit) * moves, hit * moves], axis=2)
        of_a_block = _power(of_a_symbol, block_size, enough=1)
        of_a_word = _power(of_a_block, self.length // block_size, enough=most + 1)
        stationary = np.array([self.to_good, self.to_bad]) / (self.to_bad + self.to_good)
        return min(float(stationary @ of_a_word[:, :, most + 1 :].sum(axis=(1, 2))), 1.0)


def _some(random: Random, flags: np.ndarray, probability: float) -> np.ndarray:
    """Return each flagged position with a probability."""
    positions = np.flatnonzero(flags)
    return positions[random.random_sample(len(positions)) < probability]


def _power(transfer: np.ndarray, exponent: int, enough: int) -> np.ndarray:
    """Return the transfer matrix of so many stretches, in which the counts from ``enough`` on are taken together."""

    def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        full = np.array([[sum(map(np.convolve, row, column)) for column in b.swapaxes(0, 1)] for row in a])
        return np.concatenate([full[..., :enough], full[..., enough:].sum(axis=2, keepdims=True)], axis=2)

    result = transfer
    for bit in f"{exponent:b}"[1:]:
        result = product(result, result)
        if bit == "1":
            result = product(result, transfer)
    return result
