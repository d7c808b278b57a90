r"""
Codes with blocks removed

To *shorten* a code at some blocks is to keep the words that are zero there, and then to remove those blocks. To
*puncture* it is to remove them from every word.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...storage import Stored
from ..base.code import BlockCode
from ..base.encoder import SystematicEncoder
from ..decoders import EVERY_CODE
from .decoders import ThroughParentDecoder
from .structure import BlockRemoval

Runs = Sequence[tuple[int, int]]


def flags_of(runs: Runs, size: int) -> np.ndarray:
    flags = np.zeros(size, dtype=bool)
    for start, stop in runs:
        flags[start:stop] = True
    return flags


def runs_of(flags: np.ndarray) -> list[tuple[int, int]]:
    """Return where each run of flags starts and stops. A code is saved with these, which are few."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2]))


class DerivedCode(BlockCode):
    r"""
    What ``shortened_blocks`` and ``punctured_blocks`` return.

    It has its parent's decoders, and their radii are what is left: each punctured block counts as an erasure. Its
    default encoder is the parent's systematic one, ``"SystematicPolynomial"`` or ``"Systematic"``. The message keeps
    its places, as far as they still carry one.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(256), 255, 1, 17).shortened_blocks(range(204, 255)); C
        [204, 188] Shortened Quasi-BCH Code over GF(256) with 204 blocks of size 1
        sage: P = C.punctured_blocks([0, 1]); P
        [202, 188] Shortened and Punctured Quasi-BCH Code over GF(256) with 202 blocks of size 1
        sage: C.decoder().decoding_radius(), P.decoder().decoding_radius()
        (8, 7)
    """

    def __init__(self, parent: BlockCode, shortened: Runs, punctured: Runs) -> None:
        self._parent = parent
        self._shortened = flags_of(shortened, int(parent.number_of_blocks()))
        self._punctured = flags_of(punctured, int(parent.number_of_blocks()))
        if (self._shortened | self._punctured).all():
            raise ValueError("a code must keep at least one block")

        encoder = "SystematicPolynomial" if "SystematicPolynomial" in parent.encoders_available() else "Systematic"
        self._registered_encoders = {encoder: SystematicEncoder}
        self._registered_decoders = EVERY_CODE | {
            name: kind
            for name, kind in parent.decoders_available(classes=True).items()
            if issubclass(kind, Stored) and not issubclass(kind, ThroughParentDecoder)
        }
        decoder = parent._default_decoder_name  # noqa: SLF001
        if decoder not in self._registered_decoders:
            decoder = "Nearest"
        self._start(BlockRemoval(parent._structure_, self._shortened, self._punctured), encoder, decoder)

    def _arguments_(self) -> dict[str, Any]:
        return {"parent": self._parent, "shortened": runs_of(self._shortened), "punctured": runs_of(self._punctured)}

    def _label_(self) -> str:
        steps = []
        if self._shortened.any():
            steps.append("Shortened")
        if self._punctured.any():
            steps.append("Punctured")
        return f"{' and '.join(steps)} {self._parent._label_()}".strip()

    def _without(self, shortened: np.ndarray, punctured: np.ndarray) -> BlockCode:
        """Remove all the blocks from the parent in one step."""
        kept = ~(self._shortened | self._punctured)
        all_shortened = self._shortened.copy()
        all_shortened[kept] = shortened
        all_punctured = self._punctured.copy()
        all_punctured[kept] = punctured
        return DerivedCode(self._parent, runs_of(all_shortened), runs_of(all_punctured))
