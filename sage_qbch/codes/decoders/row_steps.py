"""The steps of the decoders that work on Reed-Solomon rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from ...algebra.roots import minimal_polynomial
from ...algorithms.decoding.corrector import by_block
from ...algorithms.decoding.row_corrector import decode_on_sage, rows_on_sage
from ...algorithms.paper.interleaved import Attempt, Row, forney, locate_in_turn, sigma
from ...support.hints import Polynomial, Word
from ..base.correctors import origin, required_rows
from ..base.structure import Structure
from .account import Failure, Steps

_SECONDS_AN_OPERATION = 1e-6  # a product and a sum of Sage's elements; measured from 0.2e-6 to 3e-6


class RowSteps(Steps):
    r"""
    The steps of ``"InterleavedRS"``, ``"ErrorErasure"`` and ``"Collaborative"``. These lists go together:

    - ``eigenvalues`` -- the `\lambda` of `\Gamma`, as in ``sigma``; ``None`` on a code that has no `\Gamma`
    - ``rows`` -- the rows `v` of `\sigma(y)`
    - ``syndromes`` -- the lists of `\sum_j \lambda^{ij} v_j`, for `i = b, \dots, b + \delta - 2`
    - ``locators`` -- the products of `1 - \lambda^j X` over the wrong blocks `j`. If they cannot be located, it
      has what Berlekamp-Massey found for each row, or ``None``
    - ``error_values`` -- the lists of the errors at those blocks

    EXAMPLES::

        sage: from sage_qbch import *
        sage: steps = QuasiBCHCode(GF(7), 6, 1, 5).decoder().steps([0, 0, 4, 0, 0, 0])
        sage: steps.eigenvalues, steps.syndromes, steps.locators, steps.error_values
        ([3], [[1, 2, 4, 1]], [5*X + 1], [[4]])
    """

    def __init__(self, decoder: Any, word: Word, erasures: Any = None, radius: int = 0) -> None:
        """``radius`` is that of collaborative decoding, or 0."""
        self._radius = radius
        self.eigenvalues: list | None = None
        self.locators: list | None = None
        self.error_values: list | None = None
        super().__init__(decoder, word, erasures)

    def _arguments_(self) -> dict[str, Any]:
        return {**super()._arguments_(), "radius": self._radius}

    def _decode(self, word: np.ndarray, erasures: list[int]) -> np.ndarray:
        code = self._parent
        system = required_rows(code)
        redundancy = system.least_redundancy
        operations = code.length * (2 * redundancy + code.block_size + 50) + code.block_size * redundancy**2
        self._check_cost(operations * _SECONDS_AN_OPERATION * (4 if self._radius else 1))
        rows = self._rows_of(word)
        self.rows = [vector(row.values) for row in rows]
        self.syndromes = [row.syndromes for row in rows]
        if len(erasures) > redundancy:
            raise Failure(f"{len(erasures)} blocks are erased, but there are only {redundancy} syndromes a row")
        if erasures:
            self._say("The erased blocks are known positions.", ("erasures", erasures))

        positions = self._locate_together(word, erasures) if self._radius else self._locate(rows, erasures)
        errors = [forney(row, positions) for row in rows]
        is_shown = by_block(self._kept, code.blocks)
        wrong = [i for i, j in enumerate(positions) if is_shown[j] and any(values[i] for values in errors)]
        self.locators = [_in_default_ring(row.locator([positions[i] for i in wrong])) for row in rows]
        self.error_values = [[values[i] for i in wrong] for values in errors]
        if positions:
            sentence = f"Forney's formula gives the errors of each row at the positions {positions}."
            self._say(sentence, *self._by_row("errors", errors))
        blocks = word.reshape(code.blocks, -1).copy()
        blocks[positions] = code.gf.subtract(blocks[positions], self._error_blocks(errors, len(positions)))
        return blocks.ravel()

    @staticmethod
    def _by_row(label: str, values: Sequence) -> list[tuple[str, Any]]:
        return [(f"{label} of row {r}", value) for r, value in enumerate(values)]

    def _rows_of(self, word: np.ndarray) -> list[Row]:
        code: Any = self._parent
        if not hasattr(code, "Gamma"):
            rows = rows_on_sage(required_rows(code), word)
            self._say("The rows are Reed-Solomon words.", *[(f"row {r}", vector(v.values)) for r, v in enumerate(rows)])
            self._say("Compute the syndromes.", *self._by_row("syndromes", [row.syndromes for row in rows]))
            return rows
        spectrum = code.spectrum
        eigenvalues, P = spectrum.eigenbasis
        self.eigenvalues = list(eigenvalues)
        up = spectrum.embedding.on_arrays()
        Y = up.large.symbols.matrix(up.images(word).reshape(code.blocks, -1).T)
        rows = sigma(eigenvalues, P, Y, code.offset, code.delta)
        self._say(
            rf"Diagonalise $\Gamma$ over GF({up.large.order}). The rows of $P$ are left eigenvectors.",
            ("minimal polynomial", minimal_polynomial(code.Gamma)),
            ("eigenvalues", self.eigenvalues),
            ("$P$", P),
        )
        values = [(f"row {r}", row.values) for r, row in enumerate(rows)]
        self._say(r"Apply $\sigma$, which multiplies each block by $P$. Each row $v$ is a Reed-Solomon word.", *values)
        last = code.offset + code.delta - 2
        sentence = rf"Compute the syndromes $\sum_j \lambda^{{ij}} v_j$, for $i$ from {code.offset} to {last}."
        self._say(sentence, *self._by_row("syndromes", [row.syndromes for row in rows]))
        return rows

    def _locate(self, rows: list[Row], erasures: list[int]) -> list[int]:
        log: list[Attempt] = []
        positions = next(locate_in_turn(rows, erasures, log), None)
        self._tell(log, rows, "row", range(len(rows[0].values)))
        if positions is None:
            found = {attempt.rows[0]: _in_default_ring(attempt.locator) for attempt in log if attempt.locator}
            self.locators = list(map(found.get, rows))
            raise Failure(_why(log[-1]))
        if not log:
            self._say("No row has a syndrome that is left to explain.")
        elif log[-1].rows[0] is not rows[-1]:
            self._say("These positions explain the syndromes of the other rows too.")
        return sorted(positions)

    def _locate_together(self, word: np.ndarray, erasures: list[int]) -> list[int]:
        """Rows share a locator only after they are aligned, so this takes the rows that the kernel takes."""
        system = required_rows(self._code)
        received = word[self._kept]
        rows = rows_on_sage(system, received)
        if self.eigenvalues is not None:
            sentence = (
                "Keep one of each set of conjugate rows. Give them the same points where the Frobenius map or "
                "inversion can, so that they share a locator."
            )
            self._say(sentence, *[(f"syndromes of aligned row {r}", row.syndromes) for r, row in enumerate(rows)])
        log: list[Attempt] = []
        codeword = decode_on_sage(system, received, rows, [], self._radius, log)
        kept = np.flatnonzero(by_block(self._kept, self._parent.blocks)).tolist()
        self._tell(log, rows, "row" if self.eigenvalues is None else "aligned row", kept)
        if codeword is None or not self._code.are_codewords(codeword[None])[0]:
            raise Failure(f"no locator of degree at most {self._radius} was found that gives a codeword")
        return sorted([*erasures, *(kept[j] for j in np.flatnonzero(by_block(codeword != received, len(kept))))])

    def _tell(self, log: list[Attempt], rows: list[Row], noun: str, numbers: Sequence[int]) -> None:
        for attempt in log:
            names = ", ".join(str(rows.index(row)) for row in attempt.rows)
            subject = f"{noun}s {names} together" if len(attempt.rows) > 1 else f"{noun} {names}"
            if attempt.known:
                subject += f" beside the known positions {sorted(numbers[j] for j in attempt.known)}"
            if attempt.locator is None:
                self._say(f"Berlekamp-Massey on {subject} finds no locator of degree at most {attempt.most}.")
                continue
            sentence = f"Berlekamp-Massey solves the key equation of {subject}. A Chien search finds its roots."
            self._say(sentence, (r"$\Lambda$", attempt.locator), ("positions", [numbers[j] for j in attempt.roots]))

    def _error_blocks(self, errors: list[list], count: int) -> np.ndarray:
        code: Any = self._parent
        system = required_rows(code)
        in_rows = matrix(system.gf.symbols.field, len(errors), count, errors)
        if self.eigenvalues is None:
            blocks, are_symbols = system.lift(system.gf.symbols.array(in_rows).T)
        else:
            columns = code.spectrum.inverse_eigenbasis * in_rows
            if count:
                self._say(r"Undo $\sigma$. Each column is the error in one block.", ("errors", columns))
            blocks, are_symbols = system.up.sources(system.gf.symbols.array(columns).T)
        if not are_symbols.all():
            raise Failure(f"the errors do not lie in GF({code.gf.order})")
        return blocks


def row_steps_of(code: Structure) -> type[RowSteps] | None:
    """Return the steps of the algebraic decoder, if the code has rows before any shortening and puncturing."""
    parent, _, _ = origin(code)
    return RowSteps if parent.rows else None


def _in_default_ring(f: Polynomial) -> Polynomial:
    return f.base_ring()["X"](f.list())


def _why(attempt: Attempt) -> str:
    if attempt.locator is None:
        return "there are more errors than the syndromes can locate"
    return f"the locator should have {attempt.length} roots at new positions, but it has {len(attempt.roots)}"
