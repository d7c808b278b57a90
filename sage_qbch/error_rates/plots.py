r"""
Plots of error rates

They need matplotlib, which the extra ``plot`` installs.
"""

from __future__ import annotations

import importlib
import importlib.util
from collections.abc import Sequence
from typing import Any

from ..support.compat import install_command
from .curves import ErrorRateCurve
from .results import NO_BIT_COUNTS, SimulationResult


def plot_error_rates(
    *results: Any, labels: Sequence[str] | None = None, title: str | None = None, rate: str = "word"
) -> Any:
    r"""
    Plot the results of :func:`~sage_qbch.simulate` and :func:`~sage_qbch.error_rate_curve` together.

    Each point has its 95% interval. A point without errors is a triangle at the upper limit of that interval. Where
    the exact rate is known, it is drawn as a line. A curve is a line in the band of its intervals, and makes both
    axes logarithmic. Results of one decoder share a colour.

    INPUT:

    - ``results`` -- some results, or one list of them, whose channels have the same kind of parameter
    - ``labels`` -- a name for each; the default names the decoders
    - ``title`` -- the default names the code. Both are shown as typed, never as formulas
    - ``rate`` -- ``"word"``, or ``"bit"`` for the bit error rates of simulations. Against `E_b / N_0`, those come with
      the rate of bits that are sent without a code

    OUTPUT: a matplotlib figure. Like Sage's graphics, it is shown at the prompt and in a notebook, and has
    ``show()`` and ``save(filename)``.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(16), 15, 2, 7)
        sage: channels = [BlockSymmetricChannel(C.ambient_space(), 2, p) for p in (0.05, 0.1, 0.2)]
        sage: decoders = C.decoder(), C.decoder("Collaborative")
        sage: results = [simulate(decoder, channels, trials=1000) for decoder in decoders]
        sage: plot_error_rates(results).save(tmp_filename(ext=".png"))
    """
    if len(results) == 1 and isinstance(results[0], (list, tuple)):
        results = tuple(results[0])
    if not results or not all(isinstance(result, (SimulationResult, ErrorRateCurve)) for result in results):
        raise TypeError("give one or more results of simulate or error_rate_curve, or a list of them")
    if labels is not None and (isinstance(labels, str) or len(labels) != len(results)):
        raise ValueError(f"labels must be a list with one name for each of the {len(results)} results")
    _check_rate(rate, results)
    if importlib.util.find_spec("matplotlib") is None:
        raise ModuleNotFoundError(f"plots need matplotlib. Get it with:\n    {install_command('matplotlib')}")
    return importlib.import_module(f"{__package__}.drawing").draw(results, labels, title, in_bits=rate == "bit")


def _check_rate(rate: Any, results: tuple) -> None:
    if rate not in ("word", "bit"):
        raise ValueError(f'rate must be "word" or "bit", not {rate!r}')
    if rate == "word":
        return
    if any(isinstance(result, ErrorRateCurve) for result in results):
        raise ValueError("a curve has only word error rates. Bit error rates come from simulate")
    if any(point.bit_error_rate is None for result in results for point in result):
        raise ValueError(NO_BIT_COUNTS)
