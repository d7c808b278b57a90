"""Decoding up to half the spectral or the Hartmann-Tzeng bound, along the steps of its proof.

The blocks are written in a basis in which each step is about the next few components. Once the earlier components are
corrected, a codeword that agrees on them is subtracted. What is left of the next ones are Reed-Solomon rows.
On a grid of ``a`` by ``b`` roots, each gives ``b`` sequences of ``a`` syndromes with one locator. Multi-sequence
Berlekamp-Massey finds it from up to ``(a + b - 1) / 2`` errors, as G. L. Feng and K. K. Tzeng showed (1991).
The bounds and their steps are described in ``weights/spectral.py``.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...algebra.modules import Generators, reduced_generators
from ...algebra.splitting import Splitting
from ...arrays.polynomials import Poly
from ..encoding.systematic import PolynomialSystematic
from ..weights.spectral import Step
from .corrector import FAILED, Decoded, Erasures, InParts, differing, is_within
from .guarantee import bounded_distance
from .row_corrector import RowCorrector
from .rows import Row, RowSystem


class SpectralCorrector(InParts):
    """Corrects up to half of ``distance``, given the steps that prove it. It takes erasures unless it needs a grid."""

    def __init__(
        self, generators: Generators, modulus: Poly, splitting: Splitting, distance: int, steps: list[Step]
    ) -> None:
        up = splitting.up
        gf = up.small
        self._distance = distance
        guarantee = bounded_distance(distance - 1)
        if any(step.run < distance - 1 for step in steps):
            guarantee = replace(guarantee, max_erasures=0)
        else:
            self.erasures = Erasures.BY_BLOCK
        super().__init__(splitting.m, up.large.backend, guarantee)
        self._gf = gf

        # What each step knows is closed under conjugation, so its echelon basis lies over the base field.
        known = np.vstack([up.sources(step.known)[0] for step in steps])
        self._basis = known[gf.spanning(known)]
        (self._inverse,), _ = gf.inverses(self._basis[None])
        self._is_standard_basis = np.array_equal(self._basis, gf.identity(len(generators)))
        self._code = PolynomialSystematic(self._in_new_basis(generators, modulus), splitting.m)

        self._stages = []
        done = 0
        for step in steps:
            components = slice(done, len(step.known))
            rows = self._rows_of(step, components, splitting)
            radius = guarantee.radius if step.run < distance - 1 else 0
            self._stages.append((components, RowCorrector(rows, collaborative_radius=radius)))
            done = components.stop

    def _in_new_basis(self, generators: Generators, modulus: Poly) -> Generators:
        if self._is_standard_basis:
            return generators

        def changed(generator: list[Poly]) -> list[Poly]:
            coefficients = (Poly.stack(generator) % modulus).coefficients
            return [Poly(self._gf, component) for component in self._gf.matmul(self._basis, coefficients)]

        return reduced_generators(map(changed, generators), modulus, len(generators))

    def _rows_of(self, step: Step, components: slice, splitting: Splitting) -> RowSystem:
        """Return the Reed-Solomon rows that a step gives on its own components, once the earlier ones are zero."""
        up = splitting.up
        E = up.large
        in_new_basis = E.matmul(step.vectors, up.images(self._inverse))
        vectors, _ = E.echelon(in_new_basis[:, components])
        redundancy = min(step.run, self._distance - 1)
        first_roots = splitting.roots((step.start + step.shift * np.arange(self._distance - redundancy)) % splitting.m)
        points = E.powers(E.power(splitting.zeta, step.stride), splitting.m)
        rows = [
            Row(family=0, vector=vector, twist=0, multipliers=multipliers, redundancy=redundancy)
            for multipliers in E.powers(first_roots, splitting.m)
            for vector in vectors
        ]
        return RowSystem(up, [points], rows, joint_rows=1)

    def _change_basis(self, matrix: np.ndarray, blocks: np.ndarray) -> np.ndarray:
        if self._is_standard_basis:
            return blocks.copy()
        return np.ascontiguousarray(self._gf.matmul(blocks, matrix.T))

    def decode(self, words: np.ndarray, erased: np.ndarray | None) -> Decoded:
        gf = self._gf
        count = len(words)
        found = np.ones(count, dtype=bool)
        received = self._change_basis(self._basis, words.reshape(count, self.blocks, -1))
        codewords = np.zeros_like(received)  # agrees with the word that was sent on the components that are done
        for components, corrector in self._stages:
            difference = gf.subtract(received[..., components], codewords[..., components])
            rest = np.ascontiguousarray(difference).reshape(count, -1)
            found &= corrector.correct(rest, erased) != FAILED
            # The generators are triangular, so this message gives a codeword that is zero on the earlier components.
            wanted = np.zeros_like(received)
            wanted[..., components] = rest.reshape(count, self.blocks, -1)
            messages = wanted.reshape(count, -1)[:, self._code.is_information]
            codewords = gf.add(codewords, self._code.encode(messages).reshape(received.shape))
        codewords = self._change_basis(self._inverse, codewords).reshape(words.shape)
        found &= is_within(differing(codewords, words, self.blocks), erased, self._distance - 1)
        return Decoded(codewords, found)
