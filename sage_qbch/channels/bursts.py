r"""
A channel with bursts of errors

E. N. Gilbert, *Capacity of a burst-noise channel*, Bell Syst. Tech. J. 39 (1960), and E. O. Elliott, *Estimates of
error rates for codes on burst-noise channels*, Bell Syst. Tech. J. 42 (1963).
"""

from __future__ import annotations

from typing import Any

from ..kernel.bursts import BurstNoise
from ..support.checks import check_probability
from .blocks import BlockChannel

PARAMETERS = "to_bad", "to_good", "bad_error_probability", "good_error_probability"


class GilbertElliottChannel(BlockChannel):
    r"""
    A channel that is in a good or a bad state, and so makes its errors in bursts.

    The state moves after each symbol, and each word starts from the stationary law. A symbol that is hit gets a uniform
    non-zero error. A stay in the bad state lasts ``1 / to_good`` symbols on average.

    INPUT:

    - ``space`` -- a code, or its ambient space
    - ``to_bad``, ``to_good`` -- the probabilities of leaving the good state and the bad one, which are not both 0
    - ``bad_error_probability``, ``good_error_probability`` -- the probability of a hit in each state

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 255, 8, 33)
        sage: channel = GilbertElliottChannel(C, 0.002, 0.1, 0.5); channel
        Gilbert-Elliott channel with moves 0.002 to bad and 0.1 to good, and error probabilities 0.5 if bad and 0.0 if
        good, on Vector space of dimension 2040 over Finite Field of size 2
        sage: point = simulate(C.decoder(), channel, trials=1000)[0]
        sage: low, high = point.confidence_interval()
        sage: low < point.exact_rate < high
        True
    """

    def __init__(
        self, space: Any, to_bad: Any, to_good: Any, bad_error_probability: Any, good_error_probability: Any = 0
    ) -> None:
        super().__init__(space, 1)
        given = to_bad, to_good, bad_error_probability, good_error_probability
        self._numbers = dict(zip(PARAMETERS, map(check_probability, given, PARAMETERS)))
        if not self._numbers["to_bad"] + self._numbers["to_good"]:
            raise ValueError("to_bad and to_good are both 0, so the state never moves and has no stationary law")
        self._noise_ = BurstNoise(self._words.symbols.order, self._words.length, *self._numbers.values())

    def _arguments_(self) -> dict[str, Any]:
        return {"space": self.input_space(), **self._numbers}

    def _title(self) -> str:
        return (
            "Gilbert-Elliott channel with moves {} to bad and {} to good, "
            "and error probabilities {} if bad and {} if good"
        ).format(*self._numbers.values())

    def _place(self) -> str:
        return "on "

    def error_probability(self) -> float:
        r"""
        Return the share of the symbols that are received wrong, in the long run.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: GilbertElliottChannel(GF(2)^12, 1/8, 3/8, 1/2).error_probability()
            0.125
        """
        noise = self._noise_
        return noise.share_of_bad * noise.in_bad + (1 - noise.share_of_bad) * noise.in_good

    def parameters(self) -> dict[str, float]:
        r"""
        Return the four probabilities, by their names.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: GilbertElliottChannel(GF(2)^12, 1/8, 3/8, 1/2).parameters()["to_good"]
            0.375
        """
        return dict(self._numbers)
