"""Stern's algorithm for low-weight words, over any field and for blocks of any size.

A low-weight word is likely to have few non-zero blocks in each half of a random information set, and none in a short
*window* of other positions. It is then the difference of two words, one from each half, that agree on the window, and
hashing finds such pairs without looking at the others.

J. Stern, *A method for finding codewords of small weight*, Coding Theory and Applications, LNCS 388, 1989.
"""

from __future__ import annotations

import math

import numpy as np

from ...kernel.planes import LIMB_BITS
from ...kernel.weights import closest_match
from ..costs import stern_nanoseconds, symbols_computed_in
from .information_set import InformationSet

_WINDOWS = 3  # that are tried on the same lists
_MOST_LIMBS = 2**23  # in both lists


class Stern:
    """The lists hold the lowest ``levels`` of each half: as many as can be searched in about ``seconds``."""

    def __init__(self, information: InformationSet, seconds: float) -> None:
        self._information = information
        blocks = len(information.positions)
        self._halves = range(blocks // 2), range(blocks // 2, blocks)
        limbs = information.planes.planes * information.planes.limbs
        nanoseconds = stern_nanoseconds(limbs, _WINDOWS)
        most_words = min(1e9 * seconds / nanoseconds, _MOST_LIMBS / limbs)

        self.levels = [0, 0]
        self.seconds = 0.0
        # Level 1 is computed symbol by symbol, and large blocks or fields give it many words.
        if information.size(1, monic=False) * information.basis.shape[1] > symbols_computed_in(seconds):
            return
        words = 2  # each list starts with the zero word
        for step in range(2 * len(self._halves[0])):
            side = step % 2
            more = information.size_within(self._halves[side], self.levels[side] + 1, monic=side == 0)
            if words + more > most_words:
                break
            words += more
            self.levels[side] += 1
        self.seconds = words * nanoseconds / 1e9

    def low_weight_words(self, limit: int, random: np.random.RandomState) -> list[np.ndarray]:
        """Return some non-zero words of weight at most ``limit``."""
        information = self._information
        left = information.words_within(self._halves[0], self.levels[0], monic=True)
        right = information.words_within(self._halves[1], self.levels[1], monic=False)
        information.forget_lists()
        # With a window this long, each left word agrees with about one right word.
        bits_a_block = information.block_size * math.log2(information.gf.order)
        width = round(math.log2(right.shape[2]) / bits_a_block)
        start = random.randint(information.check_blocks + 1)
        words = []
        for number in range(_WINDOWS):
            window = self._window(start + number * width, width)
            pair = closest_match(left, right, window, limit)
            if pair is not None:
                from_left, from_right = information.planes.unpack(pair)
                words.append(information.gf.subtract(from_left, from_right))
        return words

    def _window(self, start: int, width: int) -> np.ndarray:
        """Flag a run of the blocks outside the set, which wraps round at their end."""
        information = self._information
        window = np.zeros(LIMB_BITS * information.planes.limbs, dtype=bool)
        if information.check_blocks:
            window[(start + np.arange(width)) % information.check_blocks] = True
        return window
