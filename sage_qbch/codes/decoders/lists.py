r"""
List decoding
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.integer import Integer

from ...algorithms.decoding.list_decoding import ListCorrector, johnson_radius
from ...support.hints import Word
from ..base.code import BlockCode
from ..base.correctors import required_rows
from ..base.decoder import BlockDecoder


class GuruswamiSudanDecoder(BlockDecoder):
    r"""
    The list decoder ``"GuruswamiSudan"``, which finds every codeword within ``tau`` blocks.

    ``tau`` must be below the Johnson radius `m - \sqrt{m (m - \delta)}`. The decoder takes the cheaper of two exact
    methods: trials of erasures at high rates, and interpolation with multiplicities. Both slow down sharply near that
    radius, and a ``tau`` that would take more than ten minutes a word is refused. It serves the codes that
    ``"Collaborative"`` does.

    INPUT:

    - ``tau`` -- the radius of the list
    - ``progress`` -- whether to show the time beside an estimate; by default a slow word does, on a terminal or in a
      notebook

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 3, 2, 3)
        sage: C.decode_to_message([1, 0, 1, 0, 0, 1], "GuruswamiSudan", tau=2)
        [(1, 0), (0, 1)]
        sage: C.decoder("GuruswamiSudan", tau=3)
        Traceback (most recent call last):
        ...
        ValueError: tau must be an integer from 0 to 2, the largest below the Johnson radius, not 3
    """

    _title = "Guruswami-Sudan"
    _decoder_type = {"hard-decision", "always-succeed", "bounded-distance", "list-decoder"}

    def __init__(self, code: BlockCode, tau: int | None = None, progress: bool | None = None) -> None:
        super().__init__(code)
        self._progress = progress
        largest = johnson_radius(required_rows(self._structure))
        if not isinstance(tau, (int, Integer, np.integer)) or not 0 <= tau <= largest:
            raise ValueError(
                f"tau must be an integer from 0 to {largest}, the largest below the Johnson radius, not {tau!r}"
            )
        corrector = ListCorrector(required_rows(self._structure), int(tau))
        corrector.check_cost()
        self._use(corrector)

    @classmethod
    def _restore_(cls, **arguments: Any) -> GuruswamiSudanDecoder:
        """A saved one loads whatever it costs, and refuses only a word that needs the work."""
        decoder = cls(arguments["code"], 0)
        decoder._use(ListCorrector(required_rows(decoder._structure), int(arguments["tau"])))
        return decoder

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "tau": self._guarantee.radius}

    def decode_to_code(self, r: Word) -> list:
        r"""
        Return the list, possibly empty, of the codewords within ``tau`` blocks, the nearest first.

        ``decode_batch`` gives the nearest one alone, and fails on a tie.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: D = QuasiBCHCode(GF(2), 3, 2, 3).decoder("GuruswamiSudan", tau=2)
            sage: D.decode_to_code([1, 0, 1, 0, 0, 1])
            [(1, 0, 1, 0, 1, 0), (0, 1, 0, 1, 0, 1)]
        """
        return self._listed(r)
