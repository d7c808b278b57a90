"""Decoding over a finite ring, one power of the uniformiser at a time.

A word is first replaced by its *remainder*: the word on the first ``n - k`` positions that differs from it by a
codeword. Each round decodes the lowest digit of the remainder over the residue field, and subtracts the remainder of
the lifted error, which clears that digit. So the ring is only ever used for one small product a round.
"""

from __future__ import annotations

import numpy as np

from ...algebra.rings import Chain, FiniteRing
from ...arrays.arithmetic import ArrayMap, any_nonzero
from ...support.checks import check_dense
from ..encoding.evaluation import EvaluationMap
from .corrector import FAILED, Corrector, is_within
from .row_corrector import RowCorrector
from .rows import reed_solomon_row
from .welch_berlekamp import WelchBerlekamp

_ROOM_FOR_AN_ENTRY = 8  # over the ring, in entries over its residue field


class Lifting:
    """Finds the errors in a word ``(n, ell, ell, rank)`` of the right code with these points and multipliers."""

    def __init__(self, ring: FiniteRing, code: EvaluationMap, points: np.ndarray, multipliers: np.ndarray) -> None:
        self._ring = ring
        self._redundancy = len(points) - code.rank
        duals = ring.from_acting(code.dual_multipliers())
        self._correctors = [self._residue_corrector(chain, points, multipliers, duals) for chain in ring.chains]
        if self._redundancy and any(chain.length > 1 for chain in ring.chains):
            self._column_remainders = self._remainder_map(code)

    def _residue_corrector(
        self, chain: Chain, points: np.ndarray, multipliers: np.ndarray, duals: np.ndarray
    ) -> Corrector:
        """Return a corrector of the code over the residue field of one chain ring."""
        K = chain.residue
        points = chain.digit(points, 0)
        if self._ring.ell > 1:
            rank = len(points) - self._redundancy
            return WelchBerlekamp(EvaluationMap(K, points, rank, chain.digit(multipliers, 0), is_left=False))
        return RowCorrector(reed_solomon_row(K, points.ravel(), chain.digit(duals, 0).ravel(), self._redundancy))

    def _remainder_map(self, code: EvaluationMap) -> ArrayMap:
        """Take a column to its syndrome, and that to the column on the first positions that has the same one."""
        gf = self._ring.gf
        support = code.support
        size = self._redundancy * support.ell
        field = self._ring.chains[0].residue.symbols.field
        check_dense(field, support.n * support.ell, _ROOM_FOR_AN_ENTRY * size, "The decoder needs one")
        blocks = gf.matmul(support.powers(self._redundancy), code.dual_multipliers()[:, None])
        to_syndrome = blocks.transpose(0, 3, 1, 2).reshape(-1, size)
        (from_syndrome,), _ = gf.inverses(to_syndrome[None, :size])
        return gf.linear_map(gf.matmul(to_syndrome, from_syndrome))

    def _remainder(self, word: np.ndarray) -> np.ndarray:
        ell = self._ring.ell
        columns = word.transpose(2, 0, 1, 3).reshape(ell, -1)
        remainders = self._column_remainders(columns).reshape(ell, -1, ell, self._ring.rank)
        return remainders.transpose(1, 2, 0, 3)

    def errors(self, word: np.ndarray, erased: np.ndarray | None) -> np.ndarray | None:
        """Return the errors, if they are within half the distance. Each chain ring in the ring gives its share."""
        gf = self._ring.gf
        flags = None if erased is None else erased[None]
        total = np.zeros_like(word)
        for chain, corrector in zip(self._ring.chains, self._correctors):
            errors = self._errors_in_chain(chain, corrector, word, flags)
            if errors is None:
                return None
            total = errors if chain.idempotent == 1 else gf.add(total, gf.multiply(errors, chain.idempotent))
        is_wrong = any_nonzero(total, axis=(1, 2, 3))
        return total if is_within(is_wrong[None], flags, self._redundancy)[0] else None

    def _errors_in_chain(
        self, chain: Chain, corrector: Corrector, word: np.ndarray, flags: np.ndarray | None
    ) -> np.ndarray | None:
        """Find the error in one chain ring, a digit at a time, each by the decoder over the residue field."""
        gf = self._ring.gf
        K = chain.residue
        rounds = chain.length if self._redundancy else 1
        rest = self._remainder(word) if rounds > 1 else word
        errors = np.zeros_like(word)
        for i in range(rounds):
            digit = chain.digit(rest, i).ravel()
            received = K.zeros(1, word.size // self._ring.rank)
            received[0, : len(digit)] = digit
            codeword = received.copy()
            if corrector.correct(codeword, flags)[0] == FAILED:
                return None
            error = chain.lift(K.subtract(received, codeword).reshape(word.shape[:3]), gf)
            errors += chain.raised(error, i, gf)
            if i + 1 < rounds:
                rest = gf.subtract(rest, chain.raised(self._remainder(error), i, gf))
        return errors
