"""The structure of a quasi-BCH code. All of it follows from the spectrum of ``Gamma``."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...algebra.embeddings import Embedding
from ...algebra.modules import Generators
from ...algebra.spectrum import Constituent, Spectrum
from ...algorithms.decoding.rows import RowSystem, spectral_rows
from ...algorithms.encoding.evaluation import EvaluationMap
from ...arrays.coordinates import Coordinates
from ...arrays.polynomials import Poly
from ...arrays.supports import matrix_powers, vanishing
from ...arrays.symbols import as_matrix
from ...support.checks import check_dense, check_length
from ...support.hints import Matrix
from ..quasi_cyclic.structure import ModuleStructure


class QuasiBCHStructure(ModuleStructure):
    """The words are checked by ``delta - 1`` powers of ``Gamma``, from ``offset`` on."""

    code_class = "QuasiBCHCode"

    def __init__(self, m: int, delta: int, Gamma: Matrix, offset: int, embedding: Embedding) -> None:
        super().__init__(embedding.domain, m, int(Gamma.nrows()), constant=1, given=[])
        self.delta = delta
        self.Gamma = Gamma
        self.offset = offset
        self.embedding = embedding

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.Gamma, self.blocks, self.embedding)

    @cached_property
    def _constituents(self) -> list[Constituent]:
        return self.spectrum.constituents(self.offset, self.delta - 1)

    @cached_property
    def generators(self) -> Generators:
        return self.spectrum.generators(self._constituents)

    @cached_property
    def check_degrees(self) -> list[int]:
        """The ranks of the constituents give these, with far less work than the generators take."""
        degrees = [0] * self.block_size
        for _, coset_size, parity_checks in self._constituents:
            for pivot in parity_checks.pivots():
                degrees[-1 - pivot] += coset_size
        return degrees

    def _power(self, exponent: int) -> np.ndarray:
        return self.embedding.on_arrays().large.symbols.array(
            as_matrix(self.Gamma ** (exponent % self.blocks), "Gamma")
        )

    def powers(self, step: int) -> np.ndarray:
        """Return ``Gamma^(step j)`` for each block ``j``."""
        return matrix_powers(self.embedding.on_arrays().large, self._power(step), self.blocks)

    def block_syndrome(self, word: np.ndarray) -> np.ndarray:
        """Return the sum of ``Gamma^(i j) y_j`` for each ``i`` that checks the words."""
        up = self.embedding.on_arrays()
        steps = self.powers(1)
        terms = up.large.matmul(self.powers(self.offset), up.images(word).reshape(self.blocks, -1, 1))
        sums = up.large.zeros(self.delta - 1, self.block_size)
        for i in range(self.delta - 1):
            sums[i] = up.large.total(terms[:, :, 0].T)
            terms = up.large.matmul(steps, terms)
        return sums

    @cached_property
    def _block_syndromes_of_checks(self) -> Coordinates:
        """Those of the words with one non-zero check symbol, from a basis over the prime field, are independent."""
        up = self.embedding.on_arrays()
        blocks, components = np.divmod(np.flatnonzero(~self.systematic.is_information), self.block_size)
        exponents = np.outer(blocks, np.arange(self.delta - 1) + self.offset % self.blocks) % self.blocks
        check_dense(
            self.gf.symbols.field, len(blocks) * self.gf.degree, (self.delta - 1) * self.block_size * up.large.degree
        )
        columns = self.powers(1)[exponents, :, components[:, None]].reshape(len(blocks), 1, -1)
        return Coordinates(up.large, up.large.multiply(columns, up.basis[:, None]).reshape(-1, columns.shape[2]))

    def word_with_block_syndrome(self, sums: np.ndarray) -> np.ndarray:
        symbols, (is_possible,) = self._block_syndromes_of_checks.solve(sums[None], self.gf)
        if not is_possible:
            raise ValueError(f"no word over GF({self.gf.order}) has this block syndrome")
        return self.systematic.words(self.gf.zeros(1, self.dimension), symbols)[0]

    @property
    def supercode_rank(self) -> int:
        return self.blocks - self.delta + 1

    @cached_property
    def supercode(self) -> EvaluationMap:
        """The right Reed-Solomon code over matrices that holds the image of ``psi``."""
        check_length(self.blocks, self.block_size**2)
        points = self.powers(1)
        multipliers = self.powers(1 - self.offset)
        return EvaluationMap(self.embedding.on_arrays().large, points, self.supercode_rank, multipliers, is_left=False)

    def designed_bound(self) -> int:
        return self.delta

    def low_weight_words(self) -> list[np.ndarray]:
        words = self.generating_words()
        if self.embedding.is_identity and not self.Gamma.is_scalar():
            # With Gamma over the base field, a column of the product of all X - Gamma^i has just delta blocks.
            gf = self.gf
            roots = gf.matmul(matrix_powers(gf, self._power(1), self.delta - 1), self._power(self.offset))
            first_column = vanishing(gf, roots)[:, :, 0]
            words.append(Poly(gf, first_column.ravel()).padded(self.length))
        return words

    @cached_property
    def rows(self) -> RowSystem:
        return spectral_rows(self.spectrum, self.offset, self.delta - 1)
