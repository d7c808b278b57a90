r"""
Power decoding

Powers and products of the rows of a codeword are Reed-Solomon words too, and they are wrong in the same places. So they
give more equations for the locator. With multiplicity `s` and degrees up to ``top``, `h` aligned rows of an `[n, k]`
code reach the radius of Puchinger and Rosenkilde, the floor of

.. MATH::

    n \left(1 - \frac{s \binom{h+s-1}{h} - h \binom{h+s-1}{h+1}}{s \binom{h+\mathrm{top}}{h}}\right)
    - \frac{h \, \mathrm{top} \, (k-1)}{(h+1) s} - \frac{1}{s} \left(1 - \binom{h+\mathrm{top}}{h}^{-1}\right).

It tends to `n (1 - (k/n)^{h/(h+1)})`, which passes both the collaborative and the Johnson radius.
"""

from __future__ import annotations

import warnings
from typing import Any

from sage.rings.integer import Integer

from ...algorithms.costs import MOST_SECONDS, describe_cost, operations_in_milliseconds
from ...algorithms.decoding.power import Parameters, PowerCorrector, parameters_within, power_radius, power_seconds
from ...algorithms.decoding.rows import RowSystem
from ...support.checks import check_integer, refusal
from ..base.code import BlockCode
from ..base.correctors import required_rows
from ..base.decoder import BlockDecoder

_SEARCHED_OPERATIONS = 10**16


class PowerDecoder(BlockDecoder):
    r"""
    The decoder ``"Power"``. It corrects what ``"Collaborative"`` does, and most random errors up to its radius.

    What it returns is a codeword within that radius. The radius needs error columns that are uniform over the field of
    the locators. Where the symbols lie in a subfield, the decoder warns, and says so when it is printed.

    INPUT:

    - ``parameters`` -- a pair ``(s, top)`` with ``1 <= s <= top``
    - ``tau`` -- the radius, for which the least parameters are taken. It is raised to the collaborative radius

    With neither, it takes the largest radius that costs some milliseconds. A request that would take more than ten
    minutes a word is refused.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(32), 31, 2, 24)
        sage: D = C.decoder("Power", tau=17)
        sage: D.parameters(), C.decoder("Collaborative").decoding_radius()
        ((2, 3), 15)
        sage: simulate(D, BlockErrorChannel(C.ambient_space(), 2, 17), trials=100)[0].word_error_rate < 0.03
        True
    """

    _title = "Power"
    _decoder_type = {"hard-decision", "dynamic"}

    def __init__(self, code: BlockCode, parameters: Any = None, tau: int | None = None) -> None:
        super().__init__(code)
        system = required_rows(self._structure)
        if tau is not None:
            tau = check_integer(tau, "tau", 0)
        self._parameters = _least(system, tau) if parameters is None else _checked(system, parameters, tau)
        radius = max(power_radius(system, *self._parameters) if tau is None else tau, system.collaborative_radius())
        self._use(PowerCorrector(system, self._parameters, radius))
        self._is_doubtful = not self._guarantee.is_exact and not system.errors_fill_the_field()
        if self._is_doubtful:
            warnings.warn(
                f"the errors of this code lie in a subfield or subspace of GF({system.locator_order})^"
                f"{system.joint_rows}, so most words at the radius {radius} may fail. Measure it with simulate",
                stacklevel=4,
            )

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "parameters": self._parameters, "tau": self._guarantee.reach}

    def _label_(self) -> str:
        label = super()._label_()
        return f"{label} (not reached by errors in a subfield)" if self._is_doubtful else label

    def parameters(self) -> tuple:
        r"""
        Return the multiplicity ``s`` and the highest power ``top``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(64), 63, 1, 37).decoder("Power", tau=20).parameters()
            (3, 4)
        """
        return tuple(map(Integer, self._parameters))


def _reach(system: RowSystem, parameters: Parameters) -> int:
    return max(power_radius(system, *parameters), system.collaborative_radius())


def _refusal(system: RowSystem, request: str, cost: str) -> ValueError:
    practical = (
        each for each in parameters_within(system, _SEARCHED_OPERATIONS) if power_seconds(system, *each) <= MOST_SECONDS
    )
    largest = max((_reach(system, each) for each in practical), default=system.collaborative_radius())
    return refusal(f"{request} {cost}. The largest practical tau is {largest}")


def _least(system: RowSystem, tau: int | None) -> Parameters:
    if tau is None:
        return max(
            parameters_within(system, operations_in_milliseconds(system.gf)), key=lambda each: _reach(system, each)
        )
    for parameters in parameters_within(system, _SEARCHED_OPERATIONS):
        if _reach(system, parameters) >= tau:
            if (seconds := power_seconds(system, *parameters)) > MOST_SECONDS:
                raise _refusal(system, f"tau = {tau}", f"would take {describe_cost(seconds)} for each word")
            return parameters
    raise _refusal(system, f"tau = {tau}", "is past the reach of power decoding, or would take days for each word")


def _checked(system: RowSystem, parameters: Any, tau: int | None) -> Parameters:
    if not isinstance(parameters, (list, tuple)) or len(parameters) != 2:
        raise ValueError(f"parameters must be a pair (s, top), not {parameters!r}")
    s = check_integer(parameters[0], "s", 1)
    top = check_integer(parameters[1], "top", s)
    if (seconds := power_seconds(system, s, top)) > MOST_SECONDS:
        raise _refusal(system, f"parameters = {s, top}", f"would take {describe_cost(seconds)} for each word")
    if tau is not None and tau > _reach(system, (s, top)):
        raise ValueError(f"the parameters {s, top} reach {_reach(system, (s, top))} errors, not tau = {tau}")
    return s, top
