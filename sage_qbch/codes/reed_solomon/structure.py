"""The structure of a Reed-Solomon code over a matrix ring. It is MDS in the block metric."""

from __future__ import annotations

from functools import cached_property
from math import comb

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.welch_berlekamp import WelchBerlekamp
from ...algorithms.encoding.evaluation import EvaluationMap
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.systematic import DenseSystematic, Systematic, in_parts
from ...algorithms.weights.distribution import weight_distribution
from ...algorithms.weights.problem import Effort
from ...support.hints import Matrix
from ..base.correctors import algebraic_corrector
from ..base.distances import count_low_weights, count_weights
from ..base.structure import Structure


class EvaluationStructure(Structure):
    """Each block is an ``ell`` by ``ell`` matrix, written row after row."""

    code_class = "MatrixReedSolomonCode"

    def __init__(self, points: tuple[Matrix, ...], rank: int, multipliers: tuple[Matrix, ...], is_left: bool) -> None:
        self.ell = int(points[0].nrows())
        self.rank = rank
        super().__init__(points[0].base_ring(), len(points), self.ell**2)
        self.evaluation = EvaluationMap(self.gf, self._arrays(points), rank, self._arrays(multipliers), is_left)

    def _arrays(self, matrices: tuple[Matrix, ...]) -> np.ndarray:
        return np.array([self.gf.symbols.array(matrix) for matrix in matrices])

    def matrices(self, entries: np.ndarray) -> list[Matrix]:
        """Cut a word or a message into Sage's matrices."""
        return [self.gf.symbols.matrix(block) for block in entries.reshape(-1, self.ell, self.ell)]

    @property
    def dimension(self) -> int:
        return self.rank * self.block_size

    @cached_property
    def message_map(self) -> MessageMap:
        return _CoefficientMap(self)

    @cached_property
    def systematic(self) -> Systematic:
        return DenseSystematic(self.gf, self.message_map.generator())

    def are_codewords(self, words: np.ndarray, threads: int = 1) -> np.ndarray:
        return in_parts(self.gf, self.evaluation.are_codewords, words, threads, self.evaluation.entries)

    def designed_bound(self) -> int:
        return self.blocks - self.rank + 1

    def low_weight_words(self) -> list[np.ndarray]:
        return [self.evaluation.minimum_weight_word()]


@count_weights.register
def _count_weights(code: EvaluationStructure, metric: int, effort: Effort) -> list[int]:
    if metric != code.block_size:
        return weight_distribution(code.problem(metric), effort)
    return _count_low_weights(code, metric, code.blocks, effort)


@count_low_weights.register
def _count_low_weights(code: EvaluationStructure, metric: int, up_to: int, effort: Effort) -> list[int]:
    """The weight distribution of an MDS code, by inclusion and exclusion."""
    if metric != code.block_size:
        return count_low_weights.dispatch(Structure)(code, metric, up_to, effort)
    Q = code.gf.order**code.block_size
    n = code.blocks
    r = n - code.rank
    return [
        comb(n, w) * sum((-1) ** j * comb(w, j) * Q ** max(w - j - r, 0) for j in range(w + 1))
        for w in range(up_to + 1)
    ]


@algebraic_corrector.register
def _algebraic_corrector(code: EvaluationStructure) -> Corrector:
    return WelchBerlekamp(code.evaluation)


class _CoefficientMap(MessageMap):
    """A message holds the coefficients of a polynomial, from degree 0 up."""

    def __init__(self, code: EvaluationStructure) -> None:
        self.gf = code.gf
        self.length = code.length
        self.dimension = code.dimension
        self._evaluation = code.evaluation

    def encode(self, messages: np.ndarray, threads: int = 1) -> np.ndarray:
        return in_parts(self.gf, self._evaluation.encode, messages, threads, self._evaluation.entries)

    def unencode(self, word: np.ndarray) -> np.ndarray:
        return self._evaluation.unencode(word[None])[0]
