"""The row decoder on Sage's arithmetic, for fields that the kernel does not cover.

It takes the same steps as ``kernel/c/decode.c``, under the same names, so the two agree on every word.
That file opens with the idea. Polynomials are lists of coefficients, lowest first.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...algebra.evaluation import left_evaluation
from ...arrays.symbols import block_weight
from .corrector import FAILED
from .rows import RowSystem


class _SavedRegister(NamedTuple):
    """The register as it stood when a sequence last made it longer."""

    polynomial: list
    length: int
    step: int
    discrepancy: Any


def berlekamp_massey(sequences: list[list], limit: int) -> list | None:
    """Return the connection polynomial of a shortest register for all the sequences, or ``None`` past ``limit``.

    This is the algorithm of Schmidt and Sidorenko, arXiv:cs/0605044, with the sequences aligned at their ends. The
    result has one coefficient more than the register is long.
    """
    field = sequences[0][0].parent()
    longest = max(map(len, sequences))
    delays = [longest - len(values) for values in sequences]
    saved = [_SavedRegister(polynomial=[], length=0, step=delay, discrepancy=field.one()) for delay in delays]
    current = [field.one()]
    for step in range(1, longest + 1):
        for index, values in enumerate(sequences):
            length = len(current) - 1
            position = step - 1 - delays[index]
            still_filling = position < length
            if still_filling:
                continue
            discrepancy = sum(c * values[position - i] for i, c in enumerate(current))
            if not discrepancy:
                continue

            old = saved[index]
            shift = step - old.step
            reach = shift + old.length
            if reach > limit:
                return None
            updated = list(current)
            if reach > length:
                updated += [field.zero()] * (reach - length)
                saved[index] = _SavedRegister(current, length, step, discrepancy)
            factor = discrepancy / old.discrepancy
            for i, c in enumerate(old.polynomial):
                updated[shift + i] -= factor * c
            current = updated
    return current


class SageRowDecoder:
    """Corrects arrays of words in place, as :class:`~sage_qbch.kernel.decoding.CompiledDecoder` does."""

    def __init__(self, system: RowSystem, collaborative_radius: int) -> None:
        self.system = system
        self.collaborative_radius = collaborative_radius
        self.points = [system.gf.symbols.elements(points) for points in system.points]
        self.multipliers = [system.gf.symbols.elements(row.multipliers) for row in system.rows]

    def correct(self, words: np.ndarray, erased: np.ndarray | None = None, threads: int = 1) -> np.ndarray:
        """Return the number of blocks changed in each word, or ``FAILED`` where it was left as it is."""
        counts = np.full(len(words), FAILED, dtype=np.int32)
        for i, word in enumerate(words):
            erasures = [] if erased is None else np.flatnonzero(erased[i]).tolist()
            codeword = _State(self, word).decode_word(erasures)
            if codeword is not None:
                counts[i] = block_weight(codeword != word, self.system.blocks)
                word[:] = codeword
        return counts


class _State:
    """One received word, and the error positions that are known so far."""

    def __init__(self, decoder: SageRowDecoder, word: np.ndarray) -> None:
        self.decoder = decoder
        self.system = decoder.system
        self.rows = decoder.system.rows
        self.word = word
        self.known: list[int] = []
        self.most = 0  # how many positions may be known
        self.syndromes = self.compute_syndromes()

    def points_of(self, r: int) -> list:
        """Return the points of a row's family."""
        return self.decoder.points[self.rows[r].family]

    def compute_syndromes(self) -> list[list]:
        """Return the syndromes of every row."""
        symbols = self.system.gf.symbols
        projected = self.system.project(self.word.reshape(self.system.blocks, -1))
        syndromes = []
        for r, row in enumerate(self.rows):
            values = symbols.elements(projected[:, r])
            terms = [value * multiplier for value, multiplier in zip(values, self.decoder.multipliers[r])]
            power_sums = []
            for _ in range(row.redundancy):
                power_sums.append(sum(terms, symbols.field.zero()))
                terms = [term * x for term, x in zip(terms, self.points_of(r))]
            syndromes.append(power_sums)
        return syndromes

    def residual(self, r: int) -> list:
        """Return the locator times the syndromes: the evaluator, then the syndromes of the errors not yet found."""
        values = self.syndromes[r]
        points = self.points_of(r)
        for j in self.known:
            x = points[j]
            values = values[:1] + [value - x * previous for previous, value in pairwise(values)]  # times 1 - x X
        return values

    def evaluator(self, r: int) -> list:
        """Return the first terms of the residual, one for each known position."""
        return self.residual(r)[: len(self.known)]

    def chien_search(self, points: list, connection: list) -> bool:
        """Add the roots of a connection polynomial to the known positions, provided that all are new points."""
        # The reversed polynomial vanishes at the points themselves, 0 included.
        reverse = connection[::-1]
        roots = [j for j, x in enumerate(points) if not left_evaluation(reverse, x) and j not in self.known]
        degree = len(connection) - 1
        if len(roots) != degree:
            return False
        self.known += roots
        return True

    def locate(self, rows: Sequence[int]) -> bool:
        """Add the positions that some rows of one family need to explain their syndromes."""
        unexplained = [self.residual(r)[len(self.known) :] for r in rows]
        pending = [values for values in unexplained if any(values)]
        if not pending:
            return True

        # With more unknowns than equations the register would be a guess.
        equations = sum(map(len, pending))
        limit = min(equations // (len(pending) + 1), self.most - len(self.known))
        connection = berlekamp_massey(pending, limit)
        if connection is None:
            return False
        return self.chien_search(self.points_of(rows[0]), connection)

    def peel(self, *, single_rows_too: bool) -> bool:
        """Go round the families, and the single rows if asked, for as long as one helps another."""
        families: list[list[int]] = [[] for _ in self.decoder.points]
        for r, row in enumerate(self.rows):
            families[row.family].append(r)
        known_before = None
        while known_before != len(self.known):
            known_before = len(self.known)
            located = [self.locate(rows) for rows in families]  # each has its turn, even after a failure
            if all(located):
                return True
            if not single_rows_too:
                continue
            for r in range(len(self.rows)):
                if known_before == len(self.known):
                    self.locate([r])
        return False

    def gather(self) -> bool:
        """Start from all the positions that the rows find when each is left to itself."""
        gathered: set[int] = set()
        for r in range(len(self.rows)):
            self.known = []
            self.locate([r])
            gathered.update(self.known)
        self.known = sorted(gathered)
        return len(gathered) <= self.most

    def forney(self) -> np.ndarray:
        """Return by Forney's formula, for each known position, the error of every row."""
        reversed_evaluators = [self.evaluator(r)[::-1] for r in range(len(self.rows))]
        errors = []
        for j in self.known:
            for r, evaluator in enumerate(reversed_evaluators):
                points = self.points_of(r)
                denominator = self.decoder.multipliers[r][j]
                for other in self.known:
                    if other != j:
                        denominator *= points[j] - points[other]
                errors.append(left_evaluation(evaluator, points[j]) / denominator)
        return self.system.gf.symbols.integers(errors).reshape(len(self.known), len(self.rows))

    def correct(self) -> np.ndarray | None:
        """Return the word corrected at the known positions, unless the errors of the rows come from no blocks."""
        error_blocks, are_blocks = self.system.lift(self.forney())
        if not are_blocks.all():
            return None
        blocks = self.word.reshape(self.system.blocks, -1).copy()
        blocks[self.known] = self.system.up.small.subtract(blocks[self.known], error_blocks)
        return blocks.ravel()

    def decode_row_by_row(self) -> np.ndarray | None:
        """Decode up to half the distance. Positions that one row finds are erasures for the next."""
        erasures = len(self.known)
        self.most = erasures + (self.system.least_redundancy - erasures) // 2
        for r in range(len(self.rows)):
            located = self.locate([r])
            if not located:
                return None
        return self.correct()

    def decode_collaboratively(self) -> np.ndarray | None:
        """Decode beyond half the distance: first by whole families, and failing that, from what the rows find."""
        self.most = self.decoder.collaborative_radius
        located = self.peel(single_rows_too=False)
        codeword = self.correct() if located else None
        if codeword is not None:
            return codeword

        within_radius = self.gather()
        if not within_radius:
            return None
        located = self.peel(single_rows_too=True)
        return self.correct() if located else None

    def decode_word(self, erasures: list[int]) -> np.ndarray | None:
        """Return the codeword, or ``None``. The erasures are the first known positions."""
        if len(erasures) > self.system.least_redundancy:
            return None
        is_codeword = not any(any(syndromes) for syndromes in self.syndromes)
        if is_codeword:
            return self.word
        self.known = erasures
        if self.decoder.collaborative_radius:
            return self.decode_collaboratively()
        return self.decode_row_by_row()
