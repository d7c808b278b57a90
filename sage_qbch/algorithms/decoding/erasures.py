"""Errors and erasures in any linear code: find a nearest codeword outside the erasures, and solve for the rest."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import any_nonzero
from ..weights.problem import Problem
from .corrector import FAILED, Corrector, Decoded, Erasures, InParts, by_block, common_backend
from .guarantee import Guarantee
from .nearest import NearestCorrector


class _Elimination(NamedTuple):
    """The parity checks in the form ``c[erased] + solving c = 0`` and ``remaining c = 0``.

    Both matrices are zero in the erased columns.
    """

    erased: np.ndarray
    solving: np.ndarray
    remaining: np.ndarray


class NearestBesideErasures(InParts):
    """Fails only where two codewords agree outside the erasures.

    A block with an erased symbol is erased whole, unless that leaves two such codewords.

    - ``lower`` is a bound on the block distance, and ``distance`` finds that distance
    - ``first`` is a quick corrector, whose answers are taken where its guarantee covers them
    """

    erasures = Erasures.BY_SYMBOL

    def __init__(self, problem: Problem, lower: int, distance: Callable[[], int], first: Corrector | None) -> None:
        backend = common_backend(problem.gf, first)
        super().__init__(problem.positions, backend, Guarantee((lower - 1) // 2, max_erasures=lower - 1, commutes=True))
        self._problem = problem
        self._lower = lower
        self.distance = distance
        self._first = first
        self._nearest = lru_cache(maxsize=16)(self._new_nearest)

    @cached_property
    def _parity_checks(self) -> np.ndarray:
        return self._problem.parity_checks()

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        if erased is None:
            erased = np.zeros(words.shape, dtype=bool)
        codewords, found = self._by_first(words, erased)
        words_by_mask: dict[bytes, list[int]] = {}
        for i in np.flatnonzero(~found).tolist():
            words_by_mask.setdefault(erased[i].tobytes(), []).append(i)
        for numbers in words_by_mask.values():
            flagged = erased[numbers[0]]
            if not flagged.any():
                codewords[numbers], found[numbers] = self._nearest(flagged.tobytes()).decode(words[numbers], None)
                continue
            elimination = self._eliminate(self._whole_blocks(flagged)) or self._eliminate(flagged)
            if elimination:
                codewords[numbers] = self._codewords(words[numbers], elimination)
                found[numbers] = True
        return Decoded(codewords, found)

    def _by_first(self, words: np.ndarray, erased: np.ndarray) -> Decoded:
        codewords = words.copy()
        if not self._first:
            return Decoded(codewords, np.zeros(len(words), dtype=bool))
        found = self._first.correct(codewords, erased) != FAILED
        erased_blocks = by_block(erased, self.blocks)
        wrong_blocks = by_block(codewords != words, self.blocks) & ~erased_blocks
        is_only_nearest = 2 * wrong_blocks.sum(axis=1) + erased_blocks.sum(axis=1) < self._lower
        return Decoded(codewords, found & is_only_nearest)

    def _whole_blocks(self, erased: np.ndarray) -> np.ndarray:
        return by_block(erased, self.blocks).repeat(self._problem.block_size)

    def _eliminate(self, erased: np.ndarray) -> _Elimination | None:
        """Return ``None`` if the erased columns of the parity-check matrix are dependent."""
        count = int(erased.sum())
        if count > len(self._parity_checks):
            return None
        erased_first = np.hstack([self._parity_checks[:, erased], np.where(erased, 0, self._parity_checks)])
        (form,), (pivots,) = self._problem.gf.echelons(self._problem.gf.array(erased_first[None]), eligible=count)
        if np.count_nonzero(pivots >= 0) < count:
            return None
        return _Elimination(erased, form[pivots >= 0, count:], form[pivots < 0, count:])

    def _codewords(self, words: np.ndarray, elimination: _Elimination) -> np.ndarray:
        gf = self._problem.gf
        words[:, elimination.erased] = 0
        has_errors = any_nonzero(gf.matmul(words, elimination.remaining.T))
        if has_errors.any():
            words[has_errors] = self._nearest(elimination.erased.tobytes()).decode(words[has_errors], None).codewords
        words[:, elimination.erased] = gf.negative(gf.matmul(words, elimination.solving.T))
        return words

    def _new_nearest(self, mask: bytes) -> NearestCorrector:
        """Return the decoder of the code with its erased symbols set to zero."""
        problem = self._problem
        erased = np.frombuffer(mask, dtype=bool)

        def generator() -> np.ndarray:
            return problem.gf.array(np.where(erased, 0, problem.generator()))

        def parity_checks() -> np.ndarray:
            elimination = self._eliminate(erased)
            assert elimination is not None
            vanishing = np.flatnonzero(erased)[:, None] == np.arange(problem.length)
            return np.vstack([elimination.remaining, problem.gf.array(vanishing.astype(np.uint8))])

        lower = max(self._lower - int(by_block(erased, self.blocks).sum()), 1)
        zeroed = problem._replace(generator=generator, parity_checks=parity_checks, shifts=1, constant=1)
        return NearestCorrector(zeroed, self.blocks, lower, distance=lambda: lower)
