"""Low-weight codewords that span a code or its dual, chosen by a rule that every isometry respects.

The rule takes each word that is no combination of words of lower weight. The Brouwer-Zimmermann search lists words
until its bound shows that no such word is unseen. Which of the code and its dual is cheaper is hard to foresee,
so the two searches take turns.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...support.checks import refusal
from ...support.progress import progress_bar
from ..weights.brouwer_zimmermann import Advance, BrouwerZimmermann
from ..weights.covering import distinct_lines
from ..weights.information_set import smaller_matrix
from ..weights.problem import Problem

MOST_LISTED = 2**40  # words, some minutes of work
MOST_KEPT = 2**25  # symbols of the low-weight words
_BITS_ON_TRIAL = 2**32  # that are listed in any case, since the least weight may be lower than it seemed


class LowWeightWords(NamedTuple):
    """One word of each line, in the order of their weights."""

    words: np.ndarray
    of_dual: bool

    @property
    def weights(self) -> np.ndarray:
        return np.count_nonzero(self.words, axis=1)


def low_weight_words(problem: Problem, progress: bool | None) -> LowWeightWords:
    """Return the low-weight words of the code or of its dual, whichever are found first."""
    searches = [_Search(problem, of_dual, max_weight=problem.length) for of_dual in (False, True)]
    return _first_to_finish(searches, progress)


def low_weight_words_like(model: LowWeightWords, problem: Problem, progress: bool | None) -> LowWeightWords:
    """Return the low-weight words on the same side as those of another code, up to their largest weight."""
    max_weight = int(model.weights.max(initial=0))
    return _first_to_finish([_Search(problem, model.of_dual, max_weight)], progress)


def _first_to_finish(searches: list[_Search], progress: bool | None) -> LowWeightWords:
    """Advance whichever search has cost least, until one has ended."""
    running = searches
    with progress_bar(progress, desc="low-weight words", unit=" words") as bar:
        while running:
            search = min(running, key=_Search.cost)
            if search.is_done:
                return LowWeightWords(search.words, search.of_dual)
            bar.total = bar.n + search.words_left
            search.advance(bar.update)
            running = [each for each in running if not each.is_hopeless()]
    obstacles = ", and ".join(search.obstacle() for search in searches)
    raise refusal(f"equivalence is decided by low-weight words that span the code or its dual, but {obstacles}")


class _Search:
    """The words so far that are no combination of words of lower weight, up to the weight ``max_weight``."""

    def __init__(self, problem: Problem, of_dual: bool, max_weight: int) -> None:
        self.of_dual = of_dual
        # The words are wanted in full, and not up to the shift.
        self._problem = (problem.dual() if of_dual else problem)._replace(shifts=1)
        self._max_weight = max_weight
        self._listed = 0.0
        self._levels: list[int] = []
        self.words = problem.gf.zeros(0, problem.length)
        self._is_crowded = False

    @cached_property
    def _engine(self) -> BrouwerZimmermann:
        engine = BrouwerZimmermann(self._problem, smaller_matrix(self._problem))
        self._levels = [0] * len(engine.sets)
        return engine

    @cached_property
    def plan(self) -> list[Advance]:
        """The steps after which every word within the present weight has been seen."""
        if not self._problem.dimension:
            return []
        engine = self._engine
        return engine.plan(self._levels, self._max_weight + 1)

    @property
    def words_left(self) -> float:
        return sum(step.words for step in self.plan)

    @property
    def is_done(self) -> bool:
        return not self.plan

    def _words_after_next_step(self) -> float:
        return self._listed + self.plan[0].words

    def cost(self) -> float:
        """Return the cost in listed words up to the end of the next step, or nothing if there is none."""
        if not self._listed:  # the larger side may never be needed, so it builds no matrix yet
            return self._problem.dimension**2
        return 0 if self.is_done else self._words_after_next_step()

    def is_hopeless(self) -> bool:
        if self._is_crowded:
            return True
        if not self._listed or self.words_left <= MOST_LISTED:
            return False
        bits_a_word = self._problem.length * (self._problem.gf.order - 1).bit_length()
        return self._words_after_next_step() * bits_a_word > _BITS_ON_TRIAL

    def obstacle(self) -> str:
        side = "the dual" if self.of_dual else "the code"
        if self._is_crowded:
            return f"those of {side} have more than 2^{MOST_KEPT.bit_length() - 1} symbols"
        return f"{side} needs a search of more than 2^{MOST_LISTED.bit_length() - 1} words"

    def advance(self, count: Callable[[int], None]) -> None:
        """Go through one more level of one information set."""
        number, size = self.plan[0]
        information = self._engine.sets[number]
        self._levels[number] += 1
        self._listed += size
        del self.plan

        found: list[np.ndarray] = []
        waiting = 0
        for unit in information.units(self._levels[number]):
            for words in information.within(unit, lambda: self._max_weight):
                found.append(words)
                waiting += len(words)
                if waiting > max(len(self.words), self._problem.dimension):
                    self._merge(found)
                    found = []
                    waiting = 0
                if self._is_crowded:
                    return
            count(unit.pairs)
        self._merge(found)

    def _merge(self, found: list[np.ndarray]) -> None:
        gf = self._problem.gf
        words = distinct_lines(gf, np.vstack([self.words, *found]))
        self.words, rank = _without_combinations(gf, words, self._engine.sets[0].pivots)
        if rank == self._problem.dimension:
            self._max_weight = int(np.count_nonzero(self.words[-1]))
        self._is_crowded = self.words.size > MOST_KEPT


def _without_combinations(gf: Arithmetic, words: np.ndarray, information_set: np.ndarray) -> tuple[np.ndarray, int]:
    """Return the words that are no combination of words of lower weight, by weight, and their rank."""
    weights = np.count_nonzero(words, axis=1)
    kept = [words[:0]]
    span = gf.zeros(0, len(information_set))  # of the messages so far, in echelon form
    pivots = np.zeros(0, dtype=np.intp)
    for weight in np.unique(weights):
        if len(span) == len(information_set):
            break
        of_weight = words[weights == weight]
        messages = of_weight[:, information_set]
        if len(span):
            messages = gf.subtract(messages, gf.matmul(messages[:, pivots], span))
        is_new = any_nonzero(messages)
        kept.append(of_weight[is_new])
        span, pivots = gf.echelon(np.vstack([span, messages[is_new]]))
    return np.vstack(kept), len(span)
