"""The Welch-Berlekamp algorithm for right Reed-Solomon codes over a matrix ring, on batches.

It is the fast path of ``paper/algorithm_1.py``, which has the paper's letters and the reasons. It finds a monic ``Q_1``
of degree ``tau`` from the syndromes, ``-Q_0`` by interpolation, and the message by a left division.

Words are arrays ``(count, columns, n, ell)``, as in ``arrays/supports.py``.
"""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import Arithmetic, any_nonzero
from ...arrays.coordinates import Inclusion
from ...arrays.supports import Support, act, vanishing
from ...support.checks import check_dense, refusal
from ...support.integers import ceiling_quotient
from ..costs import MOST_SECONDS, describe_cost, welch_berlekamp_seconds
from ..encoding.evaluation import EvaluationMap
from .corrector import Decoded, Erasures, InParts, is_within
from .guarantee import bounded_distance

# A polynomial for each word, and a flag on those for which one was found.
_Solved = tuple[np.ndarray, np.ndarray]


class WelchBerlekamp(InParts):
    """Corrects words of matrices, or only so many ``columns`` of them."""

    erasures = Erasures.BY_BLOCK

    def __init__(self, evaluation: EvaluationMap, columns: int = 0) -> None:
        support = evaluation.support
        gf = _field_of(support)
        redundancy = support.n - evaluation.rank
        columns = columns or support.ell
        super().__init__(support.n, gf.backend, bounded_distance(redundancy))
        self._map = evaluation

        # The size of the linear system for the locator.
        half = ceiling_quotient(redundancy, 2)
        equations = half * support.ell * columns
        unknowns = half * len(support.algebra)
        check_dense(gf.symbols.field, equations, unknowns, "The Welch-Berlekamp decoder needs one for each word")
        self.entries = evaluation.entries * columns // support.ell + support.points.size + equations * unknowns
        self.seconds = welch_berlekamp_seconds(gf, support.n, support.ell, columns)

    def _decode_columns(self, columns: np.ndarray, erased: np.ndarray | None) -> Decoded:
        if self.seconds > MOST_SECONDS:
            raise refusal(
                f"the Welch-Berlekamp decoder is quadratic, and would take {describe_cost(self.seconds)} "
                "for each word. The default decoder of a quasi-BCH code gives the same answers in linear time"
            )
        support = self._map.support
        rank = self._map.rank
        values = self._map.unscaled(columns)
        if erased is None or not erased.any():
            messages, found = welch_berlekamp(support, rank, values)
        else:
            each = [_beside_erasures(support, rank, word, flags) for word, flags in zip(values, erased)]
            messages = np.concatenate([message for message, _ in each])
            found = np.concatenate([is_found for _, is_found in each])
        corrected = support.evaluate(messages)
        # If the algebra is not a field, a locator of degree tau can be singular at more than tau points.
        changed = any_nonzero(corrected != values, axis=(1, 3))
        found &= is_within(changed, erased, support.n - rank)
        return Decoded(self._map.scaled(corrected), found)

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        columns, found = self._decode_columns(self._map.columns(words), erased)
        return Decoded(self._map.joined(columns), found)


class ThroughPsi(WelchBerlekamp):
    """Corrects words over a subfield, as the first columns of words of matrices. The zero columns need no work."""

    def __init__(self, evaluation: EvaluationMap, up: Inclusion) -> None:
        super().__init__(evaluation, columns=1)
        self._up = up

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        first_columns = self._up.images(words).reshape(len(words), 1, self.blocks, -1)
        columns, found = self._decode_columns(first_columns, erased)
        codewords, in_subfield = self._up.sources(columns.reshape(words.shape))
        return Decoded(codewords, found & in_subfield.all(axis=1))


def _field_of(support: Support) -> Arithmetic:
    assert isinstance(support.gf, Arithmetic)
    return support.gf


def welch_berlekamp(support: Support, rank: int, values: np.ndarray) -> _Solved:
    """Return the polynomials of degree below ``rank`` that are close to the words."""
    gf = _field_of(support)
    count, columns, n, ell = values.shape
    tau = (n - rank) // 2
    Q1, found = _locator(support, tau, syndromes=support.syndromes(values, n - rank))
    if not found.any():
        return gf.zeros(count, columns, rank, ell), found

    by_point = values.transpose(0, 2, 1, 3)
    products = gf.matmul(by_point, support.evaluate_matrices(Q1).swapaxes(2, 3))
    minus_Q0 = support.interpolate(products.transpose(0, 2, 1, 3))[:, :, : rank + tau]
    dividends = minus_Q0.reshape(count * columns, rank + tau, ell)
    lower_coefficients = Q1[:, :tau].repeat(columns, axis=0)
    quotients, remainders = gf.divide_by_monic(dividends, lower_coefficients)
    is_exact = ~any_nonzero(remainders.reshape(count, columns * tau * ell))
    return quotients.reshape(count, columns, rank, ell), found & is_exact


def _locator(support: Support, tau: int, syndromes: np.ndarray) -> _Solved:
    """Return a monic ``Q_1`` of degree ``tau`` for which a ``Q_0`` exists: all ``sum_h Q_1[h] S[i + h]`` vanish."""
    gf = _field_of(support)
    count = len(syndromes)
    ell = support.ell
    size = len(support.algebra)
    unknowns = tau * size
    forms, pivots = gf.echelons(_key_equations(support, tau, syndromes), eligible=unknowns)
    right_sides = forms[:, :, -1]
    is_solvable = ~any_nonzero((right_sides != 0) & (pivots < 0))

    solution = gf.zeros(count, unknowns)
    word, row = np.nonzero(pivots >= 0)
    solution[word, pivots[word, row]] = right_sides[word, row]
    lower_coefficients = gf.matmul(solution.reshape(count, tau, size), support.algebra.reshape(size, -1))
    Q1 = gf.zeros(count, tau + 1, ell, ell)
    Q1[:, :tau] = lower_coefficients.reshape(count, tau, ell, ell)
    Q1[:, tau] = gf.identity(ell)
    return Q1, is_solvable


def _key_equations(support: Support, tau: int, syndromes: np.ndarray) -> np.ndarray:
    """Return an augmented matrix for each word. The unknowns write the coefficients of ``Q_1`` in the algebra."""
    gf = _field_of(support)
    count, columns, redundancy, ell = syndromes.shape
    size = len(support.algebra)
    shifts = redundancy - tau
    # Entry (a, b) of a multiple is row a of basis matrix b times the syndrome.
    multiples = gf.matmul(syndromes, support.algebra.transpose(2, 1, 0).reshape(ell, ell * size))
    system = gf.zeros(count, columns, shifts, ell, tau * size + 1)
    for h in range(tau):
        window = multiples[:, :, h : h + shifts]
        system[..., h * size : (h + 1) * size] = window.reshape(count, columns, shifts, ell, size)
    system[..., -1] = gf.negative(syndromes[:, :, tau:])
    return system.reshape(count, columns * shifts * ell, tau * size + 1)


def _beside_erasures(support: Support, rank: int, values: np.ndarray, erased: np.ndarray) -> _Solved:
    """Decode one word with ``e`` erasures.

    Multiply ``y_j`` by ``L(x_j)``, where ``L`` vanishes at the erased points. That gives a word of the code of rank ``k
    + e`` with errors only. Decode it to ``L f``, and divide by ``L``.
    """
    gf = _field_of(support)
    larger_rank = rank + int(erased.sum())
    if larger_rank > support.n:
        return gf.zeros(1, len(values), rank, support.ell), np.zeros(1, dtype=bool)
    factor = vanishing(gf, support.points[erased])
    multiplied = act(gf, support.evaluate_matrices(factor), values)
    (product,), found = welch_berlekamp(support, larger_rank, multiplied[None])
    message, _ = gf.divide_by_monic(product, factor[None, :-1])
    return message[None], found
