"""A nearest codeword, by the Brouwer-Zimmermann search on the coset of each word.

Of several coset leaders it takes the first by their positions and then by their values, as Sage's syndrome table does.
So the error depends on the coset alone. Over a large alphabet, many errors are found by their supports instead.
"""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...arrays.arithmetic import ArrayMap
from ...support.checks import check_dense
from ...support.progress import progress_bar
from ..costs import lists_cost, slowdown_of_lists, subsets_cost, unit_cost
from ..weights.brouwer_zimmermann import Advance, BrouwerZimmermann
from ..weights.information_set import InformationSet, smaller_matrix
from ..weights.lists import Unit
from ..weights.problem import Problem
from ..weights.subsets import errors_within
from .corrector import FAILED, Corrector, Decoded, InParts, common_backend, differing
from .guarantee import Guarantee

_PAIRS_AT_ONCE = 2**28
_WORDS_AT_ONCE = 2**16
_CHEAP_PAIRS = 2**11
_LIMBS_IN_ONE_LIST = 2**17  # of an exhaustive search. On a [15, 11] code, Brouwer-Zimmermann was as fast there
_HOPELESS = 2**60
_UNSEEN = -1  # the level of a set before its first. On a coset, level 0 has a word too
_LARGEST_RANKED_FIELD = 2**16


class _Best(NamedTuple):
    """The error of least weight so far for each word of a batch, and its weight. The search changes both in place."""

    errors: np.ndarray
    weights: np.ndarray


class _Cosets(NamedTuple):
    """For some words of a batch, a word of each coset. A search by levels needs it zero on the information set."""

    owners: np.ndarray
    packed: np.ndarray

    def of(self, owners: np.ndarray) -> np.ndarray:
        return self.packed.take(np.searchsorted(self.owners, owners), axis=2)


class NearestCorrector(InParts):
    """Finds the codeword that is nearest in the metric of a problem.

    - ``lower`` is a bound on the distance of the code, and ``distance`` finds the distance itself
    - ``first`` is a quick corrector, whose answers shorten the search
    - ``most`` is the distance past which it fails
    """

    def __init__(
        self,
        problem: Problem,
        blocks: int,
        lower: int,
        distance: Callable[[], int],
        first: Corrector | None = None,
        most: int | None = None,
    ) -> None:
        self._problem = problem
        self._lower = lower
        self._distance = distance
        self._first = first
        self._most = problem.positions if most is None else most

        guarantee = Guarantee(radius=0, commutes=True, is_complete=most is None)
        if problem.positions == blocks:  # else a single wrong block may be further than another codeword
            radius = min((lower - 1) // 2, self._most)
            guarantee = replace(guarantee, radius=radius, reach=radius if radius == self._most else None)
        super().__init__(blocks, common_backend(problem.gf, first), guarantee)

        self.progress: bool | None = None
        self._plan = lru_cache(maxsize=256)(self._new_plan)
        self._encoder = lru_cache(maxsize=None)(self._new_encoder)
        # The place of each symbol in Sage's list of the field, where that differs from the order of the integers.
        self._ranks = None
        symbols = problem.gf.symbols
        if symbols.p < symbols.order <= _LARGEST_RANKED_FIELD:
            self._ranks = np.argsort(symbols.integers(list(symbols.field)))

    @cached_property
    def _search(self) -> BrouwerZimmermann:
        # A coset is not cyclic, so the shifts of a set would each need a search of their own.
        problem = self._problem._replace(shifts=1)
        if self._is_short_list:
            return BrouwerZimmermann(problem, self._matrix(), most_sets=1)
        return BrouwerZimmermann(problem, self._matrix())

    @property
    def _is_short_list(self) -> bool:
        """Whether to list the whole coset costs less than to set up a second information set."""
        dimension = self._problem.dimension
        return dimension < _CHEAP_PAIRS.bit_length() and self._problem.gf.order**dimension <= _CHEAP_PAIRS

    def _matrix(self) -> np.ndarray:
        problem = self._problem
        rows = min(problem.dimension, problem.length - problem.dimension)
        check_dense(problem.gf.symbols.field, rows, problem.length, "The search for a nearest codeword needs one")
        return smaller_matrix(problem)

    def _new_encoder(self, set_number: int) -> ArrayMap:
        return self._problem.gf.linear_map(self._search.sets[set_number].basis)

    def _new_plan(self, levels: tuple[int, ...], target: int, overhead: int = 0) -> list[Advance]:
        return self._search.plan(levels, target, monic=False, overhead=overhead)

    def _words_to_reach(self, weight: int) -> float:
        """Return how many words of a coset are listed to see all those of this weight."""
        levels = (_UNSEEN,) * len(self._search.sets)
        return sum(step.words for step in self._plan(levels, weight + 1))

    def symbol_radius(self) -> int:
        if not self._problem.dimension:
            return self._most
        return min((self._distance() - 1) // 2, self._most)

    def _may_have_rival(self, weights: np.ndarray) -> np.ndarray:
        """An error within half the distance is the only leader of its coset."""
        return 2 * weights >= self._lower

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        gf = self._problem.gf
        errors = words.copy()  # to begin with, from the zero word
        if self._first:
            codewords = words.copy()
            found = self._first.correct(codewords) != FAILED
            errors[found] = gf.subtract(words[found], codewords[found])
        weights = differing(errors, 0, self._problem.positions).sum(axis=1)
        if self._problem.dimension and self._may_have_rival(weights).any():
            self._improve(_Best(errors, weights))
        return Decoded(gf.subtract(words, errors), weights <= self._most)

    @cached_property
    def _first_by_subsets(self) -> int:
        """The least distance that costs less by eliminations than by lists. Over small alphabets there is none."""
        problem = self._problem
        never = problem.positions + 1
        if problem.gf.order**problem.block_size == 2:
            return never
        for weight in range(1, never):
            cost = subsets_cost(problem, weight)
            if cost > _HOPELESS:
                break
            if cost < lists_cost(problem, self._words_to_reach(weight)) * slowdown_of_lists(problem):
                return weight
        return never

    @cached_property
    def _cheap_weight(self) -> int:
        """A distance that is worth a search of its own, which meets none of the many farther words on the way."""
        return bisect(range(1, self._problem.positions + 1), float(_CHEAP_PAIRS), key=self._words_to_reach)

    def _improve(self, best: _Best) -> None:
        active = np.flatnonzero(self._may_have_rival(best.weights))
        with progress_bar(self.progress, desc="nearest", unit=" words") as bar:
            if self._is_exhaustive_search_cheap(len(active)):
                self._by_exhaustive_search(best, active, bar)
                return
            most_by_lists = min(self._most, self._first_by_subsets - 1)
            cheap = min(self._cheap_weight, most_by_lists)
            self._by_lists(best, bar, least=0, most=cheap)
            if cheap < most_by_lists:
                self._by_lists(best, bar, least=cheap + 1, most=most_by_lists)
            self._by_subsets(best, bar)

    def _is_exhaustive_search_cheap(self, count: int) -> bool:
        """With many words, it pays to go by levels and stop early."""
        if not self._is_short_list:
            return False
        (information,) = self._search.sets
        limbs_a_word = information.planes.planes * information.planes.limbs
        return count * information.whole_code().pairs * limbs_a_word <= _LIMBS_IN_ONE_LIST

    def _by_exhaustive_search(self, best: _Best, active: np.ndarray, bar: Any) -> None:
        """Compare the words with every codeword. For that, any word of a coset may stand for it."""
        (information,) = self._search.sets
        cosets = _Cosets(active, information.planes.pack(best.errors[active]))
        self._search_unit(information, information.whole_code(), cosets, best, self._most, bar)

    def _by_subsets(self, best: _Best, bar: Any) -> None:
        problem = self._problem
        errors, weights = best
        for weight in range(self._first_by_subsets, self._most + 1):
            active = np.flatnonzero(self._may_have_rival(weights) & (weights >= weight))
            if not len(active):
                return
            bar.total = bar.n + math.comb(problem.positions, weight)
            parity_checks = problem.parity_checks()
            syndromes = problem.gf.matmul(errors[active], parity_checks.T)
            leaders, found = errors_within(problem, parity_checks, syndromes, weight, bar.update)
            errors[active[found]] = leaders[found]
            weights[active[found]] = weight

    def _by_lists(self, best: _Best, bar: Any, least: int, most: int) -> None:
        """Find the errors of weight at most ``most``, for the words that have none below ``least``."""
        weights = best.weights
        levels = [_UNSEEN] * len(self._search.sets)
        cosets: dict[int, _Cosets] = {}  # by information set
        is_open = weights >= least
        plan: list[Advance] = []
        planned_target = 0
        while True:
            limits = np.minimum(weights, most)
            is_open &= self._may_have_rival(weights) & (limits >= self._search.bound(levels))
            active = np.flatnonzero(is_open)
            if not len(active):
                return
            target = int(limits[active].min()) + 1
            if not plan or target != planned_target:
                shared = unit_cost(0, 0) >> len(active).bit_length()  # the cosets share the cost of a step
                overhead = int(shared // lists_cost(self._problem, 1))
                plan = self._plan(tuple(levels), target, overhead)
                planned_target = target
            bar.total = bar.n + sum(step.words for step in plan) * len(active)
            set_number = plan[0].set_number
            plan = plan[1:]
            if set_number not in cosets:
                cosets[set_number] = self._cosets(set_number, active, best.errors[active])
            packed = cosets[set_number].of(active)

            levels[set_number] += 1
            information = self._search.sets[set_number]
            for unit in information.units(levels[set_number], monic=False):
                self._search_unit(information, unit, _Cosets(active, packed), best, most, bar)
                if not self._may_have_rival(weights[active]).any():
                    break

    def _cosets(self, set_number: int, owners: np.ndarray, errors: np.ndarray) -> _Cosets:
        information = self._search.sets[set_number]
        codewords = self._encoder(set_number)(errors.take(information.pivots, axis=1))
        return _Cosets(owners, information.planes.pack(self._problem.gf.subtract(errors, codewords)))

    def _search_unit(
        self, information: InformationSet, unit: Unit, cosets: _Cosets, best: _Best, most: int, bar: Any
    ) -> None:
        cosets_at_once = max(min(_PAIRS_AT_ONCE // unit.pairs, _WORDS_AT_ONCE // len(unit.left)), 1)
        for start in range(0, len(cosets.owners), cosets_at_once):
            part = slice(start, start + cosets_at_once)
            owners = cosets.owners[part]
            limits = np.minimum(best.weights[owners], most).astype(np.int64)
            finds = information.closest(unit, limits, cosets.packed[:, :, part])
            if len(finds.owners):
                self._take(best, owners[finds.owners], finds.words, limits[finds.owners])
            bar.update(unit.pairs * len(owners))

    def _take(self, best: _Best, owners: np.ndarray, found: np.ndarray, found_weights: np.ndarray) -> None:
        """Keep for each owner the first of its best errors. None that was found is worse than the one held."""
        errors, weights = best
        is_better = found_weights < weights[owners]
        errors[owners[is_better]] = found[is_better]
        weights[owners] = found_weights

        ties = np.flatnonzero((found != errors[owners]).any(axis=1))
        if not len(ties):
            return
        contested = np.unique(owners[ties])
        rivals = np.concatenate([errors[contested], found[ties]])
        rival_owners = np.concatenate([contested, owners[ties]])
        order = np.lexsort((self._sort_keys(rivals), rival_owners))
        winners = order[np.searchsorted(rival_owners[order], contested)]
        errors[contested] = rivals[winners]

    def _sort_keys(self, errors: np.ndarray) -> np.ndarray:
        """Return byte strings that sort as the errors do: by their positions, and then by their values."""
        keys = ~np.packbits(errors != 0, axis=1)
        if self._problem.gf.order > 2:
            if self._ranks is None:
                _, ranks = np.unique(errors, return_inverse=True)
            else:
                ranks = self._ranks[errors]
            big_endian = ranks.reshape(errors.shape).astype(">u4", order="C")
            keys = np.hstack([keys, big_endian.view(np.uint8)])
        return np.ascontiguousarray(keys).view(f"S{keys.shape[1]}").ravel()
