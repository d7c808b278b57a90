r"""
Quasi-cyclic alternant codes
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.integer import Integer
from sage.structure.element import parent

from ...algebra.embeddings import choose_embedding
from ...arrays.arithmetic import Arithmetic, arithmetic
from ...support.checks import check_integer, check_length, check_order
from ...support.hints import Element, Field, Morphism, Vector
from ..adapters.alternant import AlternantChecks
from ..quasi_cyclic.code import QuasiCyclicCode
from .structure import AlternantModule


class QuasiCyclicAlternantCode(QuasiCyclicCode):
    r"""
    The alternant code whose block `j` has the points `x_i \zeta^j` and the multipliers `y_i \zeta^{bj}`.

    Its words have `\sum y x^e c = 0` over all positions, for `0 \le e < \delta - 1`. So its Hamming distance is at
    least `\delta`, and a shift of the blocks keeps it. Its default decoder, ``"Algebraic"``, and ``"ErrorErasure"``
    correct `t` wrong and `f` erased *symbols* whenever `2t + f < \delta`. It has the methods and the other decoders of
    :class:`~sage_qbch.QuasiCyclicCode`. Nothing here runs in constant time, or protects a secret.

    INPUT:

    - ``base_field`` -- the finite field `F` of the symbols, or its order
    - ``root`` -- an element `\zeta` of an extension `E` of `F`. Its order is the number `m` of blocks
    - ``points`` -- the `x_i` in `E`, one for each symbol of a block. All the `x_i \zeta^j` must differ
    - ``multipliers`` -- the non-zero `y_i` in `E`
    - ``designed_distance`` -- `\delta`
    - ``offset`` -- `b`
    - ``embedding`` -- a morphism from `F` to `E`. The default is Sage's coercion where there is one

    EXAMPLES:

    A Goppa polynomial `g(X^m)` gives `y_i = 1 / g(x_i^m)`. Over `\GF{2}` its square gives the same code::

        sage: from sage_qbch import *
        sage: E.<a> = GF(256)
        sage: points = [a^i for i in range(1, 51)]
        sage: C = QuasiCyclicAlternantCode(GF(2), a^51, points, [1 / (x^5 + 1)^2 for x in points], 11); C
        [250, 210] Quasi-Cyclic Alternant Code over GF(2) with 5 blocks of size 50 and designed distance 11
        sage: c = C.random_element()
        sage: C.decode_to_code(BlockErrorChannel(C.ambient_space(), 1, 5)(c)) == c
        True
    """

    _structure_: AlternantModule

    def __init__(
        self,
        base_field: Field,
        root: Element,
        points: Any,
        multipliers: Any,
        designed_distance: int,
        *,
        offset: int = 0,
        embedding: Morphism | None = None,
    ) -> None:
        base_field = check_order(base_field, "base_field")
        E = parent(root)
        if (
            not isinstance(E, Field)
            or E.characteristic() != base_field.characteristic()
            or E.degree() % base_field.degree()
        ):
            raise TypeError(f"root must lie in an extension of GF({base_field.order()}), unlike {root!r} in {E}")
        if not root:
            raise ValueError("root must not be zero")
        gf = arithmetic(E)
        m = int(root.multiplicative_order())
        x = _elements(gf, points, "points")
        y = _elements(gf, multipliers, "multipliers")
        if len(y) != len(x):
            raise ValueError(f"there are {len(y)} multipliers, but there must be {len(x)}, one for each point")
        if (y == 0).any():
            raise ValueError(f"multiplier {np.flatnonzero(y == 0)[0]} is zero")
        check_length(m, len(x))
        _check_orbits(gf, x, m)
        self._delta = check_integer(designed_distance, "designed_distance")
        if not 1 <= self._delta <= m * len(x):
            raise ValueError(f"designed_distance must be from 1 to the length {m * len(x)}, not {self._delta}")
        self._offset = check_integer(offset, "offset")

        zeta = gf.symbols.integer(root)
        self._root = gf.symbols.element(zeta)
        all_points = gf.multiply(gf.powers(zeta, m)[:, None], x)
        all_multipliers = gf.multiply(gf.powers(gf.power(zeta, self._offset % m), m)[:, None], y)
        up = choose_embedding(base_field, E, embedding)
        alternant = AlternantChecks(up, all_points.ravel(), all_multipliers.ravel(), self._delta - 1)
        self._start(AlternantModule(m, alternant), "SystematicPolynomial", "Algebraic")

    def _arguments_(self) -> dict[str, Any]:
        alternant = self._structure_.alternant
        vector = arithmetic(self._root.parent()).symbols.vector
        return {
            "base_field": self.base_ring(),
            "root": self._root,
            "points": vector(alternant.points[: self._words.block_size]),
            "multipliers": vector(alternant.multipliers[: self._words.block_size]),
            "designed_distance": self._delta,
            "offset": self._offset,
            "embedding": alternant.embedding.morphism,
        }

    def _label_(self) -> str:
        return "Quasi-Cyclic Alternant Code"

    def _details(self) -> str:
        return f"{super()._details()} and designed distance {self._delta}"

    def designed_distance(self) -> Integer:
        r"""
        Return `\delta`, which is a lower bound on the Hamming distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiCyclicAlternantCode(GF(7), GF(7)(2), [1, 3], [1, 1], 4).designed_distance()
            4
        """
        return Integer(self._delta)


def _elements(gf: Arithmetic, given: Any, name: str) -> np.ndarray:
    if not isinstance(given, (list, tuple, range, Vector)) or not len(given):
        raise TypeError(f"{name} must be a list of elements of {gf.symbols.field} that is not empty, not {given!r}")
    return gf.symbols.integers(gf.symbols.check(list(given), name))


def _check_orbits(gf: Arithmetic, points: np.ndarray, m: int) -> None:
    """Two points have one orbit under the root exactly when their ``m``-th powers agree."""
    first_with_power: dict[int, int] = {}
    for i, power in enumerate(gf.power(points, m).tolist()):
        if m > 1 and not power:
            raise ValueError(f"point {i} is zero, so it would stand in every block")
        if first_with_power.setdefault(power, i) != i:
            raise ValueError(f"points {first_with_power[power]} and {i} differ only by a power of the root")
