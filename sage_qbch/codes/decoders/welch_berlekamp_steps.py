"""The steps of the Welch-Berlekamp decoders."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...algebra.matrix_polynomials import MatrixPolynomial, right_values
from ...algorithms.encoding.evaluation import EvaluationMap
from ...algorithms.paper.algorithm_1 import errors, interpolate, pr, psi, root
from ...arrays.arithmetic import Arithmetic
from ...support.hints import Matrix
from .account import Failure, Steps

_SECONDS_A_BLOCK = 2e-3  # measured over GF(256), where Sage's small matrices are slowest


class WelchBerlekampSteps(Steps):
    r"""
    The steps of ``"WelchBerlekamp"``: the paper's Algorithm 1, repaired. It has the attributes

    - ``Z`` -- the matrices of `\psi(y)`, or those of the word, with the multipliers divided out
    - ``Q0``, ``Q1``, ``f`` -- polynomials over the matrix ring with ``Q0 + Q1 * f == 0``. On a left code it is
      ``Q0 + f * Q1``

    EXAMPLES::

        sage: from sage_qbch import *
        sage: steps = QuasiBCHCode(GF(2), 3, 2, 3).decoder("WelchBerlekamp").steps([1, 0, 1, 0, 0, 1])
        sage: steps.Q1
            [1 1]
        X + [1 0]
        sage: steps.Q0 + steps.Q1 * steps.f == 0
        True
    """

    Z: list[Matrix]
    Q0: MatrixPolynomial | None = None
    Q1: MatrixPolynomial | None = None
    f: MatrixPolynomial | None = None

    def _decode(self, word: np.ndarray, erasures: list[int]) -> np.ndarray:
        code: Any = self._parent
        is_quasi_bch = hasattr(code, "Gamma")
        self._check_size(code.blocks, code.block_size if is_quasi_bch else code.ell)
        if not is_quasi_bch:
            values = self._correct(code.evaluation, code.matrices(word), erasures, "Write the word as matrices")
            return np.array(list(map(code.gf.symbols.array, values))).ravel()
        up = code.embedding.on_arrays()
        Y = up.large.symbols.matrix(up.images(word).reshape(code.blocks, -1).T)
        first_step = r"Apply $\psi$, which makes each block the first column of a matrix"
        C = pr(self._correct(code.supercode, psi(Y), erasures, first_step))
        self._say(r"Evaluate $f$ at the powers of $\Gamma$, and let $pr$ take the first columns.", ("blocks", C))
        codeword, are_symbols = up.sources(up.large.symbols.array(C).T.ravel())
        if not are_symbols.all():
            raise Failure(f"the blocks do not lie in GF({code.gf.order})")
        return codeword

    def _check_size(self, n: int, ell: int) -> None:
        """The interpolation is one elimination of a block Vandermonde matrix."""
        code: Any = self._parent
        gf = code.embedding.on_arrays().large if hasattr(code, "Gamma") else code.gf
        size = n * ell
        self._check_cost(n * _SECONDS_A_BLOCK + (gf.echelon_nanoseconds(size, size) + 500 * size**2) / 1e9)

    def _correct(self, code: EvaluationMap, word: list[Matrix], erasures: list[int], first_step: str) -> list[Matrix]:
        """Correct a word of matrices. A left code is decoded as the right code of its transposes."""
        gf = code.gf
        assert isinstance(gf, Arithmetic)

        def mirrored(value: Any) -> Any:
            return value.transpose() if code.is_left else value

        points = list(map(gf.symbols.matrix, code.support.points))
        multipliers = list(map(gf.symbols.matrix, code.scales))
        all_Z = [mirrored(y) if v.is_one() else ~v * mirrored(y) for v, y in zip(multipliers, word)]
        self.Z = list(map(mirrored, all_Z))
        has_multipliers = not all(v.is_one() for v in multipliers)
        self._say(first_step + ", and divide by the multipliers" * has_multipliers + ".", ("$Z$", self.Z))

        used = sorted(set(range(len(points))) - set(erasures))
        k = code.rank
        if len(used) < max(k, 1):
            raise Failure(f"{len(erasures)} blocks are erased, but at most {len(points) - max(k, 1)} may be")
        if erasures:
            self._say("Leave out the erased points.", ("erasures", erasures))
        x = [points[j] for j in used]
        Z = [all_Z[j] for j in used]
        tau = (len(used) - k) // 2

        Q = interpolate(x, Z, tau)
        if Q is None:
            raise Failure(f"no $Q_1$ of degree {tau} solves the key equation, so more blocks than that are wrong")
        self.Q0, self.Q1 = map(mirrored, Q)
        product, condition = ("f Q_1", "Q_0(x_j) + Z_j Q_1(x_j)") if code.is_left else ("Q_1 f", _RIGHT_CONDITION)
        sentence = f"Interpolate: find a monic $Q_1$ of degree {tau} with ${condition} = 0$ at each point $x_j$."
        self._say(sentence, ("$Q_1$", self.Q1), ("$Q_0$", self.Q0))

        f = root(*Q, k)
        if f is None:
            raise Failure(f"no $f$ of degree below {k} has $Q_0 + {product} = 0$")
        self.f = mirrored(f)
        self._say(f"Divide: find the $f$ of degree below {k} with $Q_0 + {product} = 0$.", ("$f$", self.f))
        if len(errors(x, Z, f)) > tau:
            raise Failure(f"the values of $f$ differ from $Z$ in more than {tau} places")
        return [mirrored(value if v.is_one() else v * value) for v, value in zip(multipliers, right_values(f, points))]


_RIGHT_CONDITION = "(x_j)Q_0 + Q_1(x_j) Z_j"
