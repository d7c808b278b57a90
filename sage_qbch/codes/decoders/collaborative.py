r"""
Collaborative decoding

Rows of Reed-Solomon codes that are wrong in the same positions have one locator polynomial. Solving their key
equations together, by multi-sequence Berlekamp-Massey, takes `r` independent rows with `\delta - 1` syndromes
each to `\lfloor r (\delta - 1) / (r + 1) \rfloor` errors, for most error patterns.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...algorithms.decoding.collaborative import failure_bound, why_no_bound
from ...algorithms.decoding.row_corrector import RowCorrector
from ...support.checks import check_integer
from ...support.hints import Element
from ..base.code import BlockCode
from ..base.correctors import required_rows
from ..base.decoder import BlockDecoder
from .row_steps import RowSteps


class CollaborativeDecoder(BlockDecoder):
    r"""
    The decoder ``"Collaborative"``, which goes past half the distance and may fail there.

    It corrects every word that is within half the designed distance, and what it returns is always a codeword
    within its radius. It serves every :class:`~sage_qbch.QuasiBCHCode`, where rows work together if their eigenvalues
    are related by the Frobenius map or by inversion. It serves an :class:`~sage_qbch.InterleavedCode` whose rows are
    Sage's generalized Reed-Solomon or BCH codes on one support.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(256), 255, 3, 33)
        sage: C.decoder().decoding_radius(), C.decoder("Collaborative").decoding_radius()
        (16, 24)
        sage: c = C.random_element()
        sage: y = BlockErrorChannel(C.ambient_space(), 3, 22)(c)
        sage: C.decode_to_code(y, "Collaborative") == c
        True
    """

    _title = "Collaborative"
    _decoder_type = {"hard-decision", "dynamic"}

    def __init__(self, code: BlockCode) -> None:
        super().__init__(code)
        self._system = required_rows(self._structure)
        self._use(RowCorrector(self._system, self._system.collaborative_radius()))

    def _steps_(self) -> Callable | None:
        return partial(RowSteps, radius=self._system.collaborative_radius())

    def failure_probability_bound(self, t: int) -> Element:
        r"""
        Return an upper bound on the probability that ``t`` uniformly random block errors are not corrected.

        It is 0 up to half the designed distance, and 1 past the radius. In between it is the bound of Schmidt,
        Sidorenko and Bossert for `r` rows over `\GF{Q}`,

        .. MATH::

            \left(\frac{Q^r - 1/Q}{Q^r - 1}\right)^t \frac{Q^{-(r+1)(t_{\max} - t)}}{Q - 1},

        where `t_{\max}` is the radius before rounding. Rows of different dimensions get the sum in its proof, which the
        manual gives. Both need the error columns to be uniform among the non-zero vectors over the whole field of the
        locators. Where they are not, ``ValueError`` says why.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(16), 15, 2, 7).decoder("Collaborative").failure_probability_bound(4)
            0.0676...
            sage: Gamma = GF(16).gen() * identity_matrix(2)
            sage: QuasiBCHCode(GF(2), 15, 2, 7, Gamma).decoder("Collaborative").failure_probability_bound(4)
            Traceback (most recent call last):
            ...
            ValueError: no bound is known: it needs error columns that are uniform over GF(16)^2,
            but the blocks over GF(2) give only 2^2 of them
        """
        t = check_integer(t, "t", 0)
        is_in_doubt = self._guarantee.radius < t <= self._guarantee.stated_radius
        reason = why_no_bound(self._system)
        if is_in_doubt and reason:
            raise ValueError(f"no bound is known: {reason}")
        return failure_bound(self._system, t)
