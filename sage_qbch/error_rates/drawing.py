"""Draws error rates. Only this module and its figure import matplotlib, and they leave pyplot's global state alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from scipy.special import erfc

from ..channels import BlockSymmetricChannel, GaussianChannel, GilbertElliottChannel
from ..storage import is_own
from .curves import ErrorRateCurve, at_probability
from .exact import exact_rate
from .figure import ErrorRateFigure
from .results import SimulationResult, channel_parameters

Result = SimulationResult | ErrorRateCurve

_AXIS_NAMES = {
    "ebn0_db": "Eb/N0 (dB)",
    "probability": "Error probability",
    "errors": "Errors",
    "erasures": "Erasures",
    "channel": "Channel",
    "to_bad": "Probability that a burst starts",
    "to_good": "Probability that a burst ends",
    "bad_error_probability": "Error probability in a burst",
    "good_error_probability": "Error probability between bursts",
}
_MARKERS = "osD^Ph"
_UPPER_LIMIT: dict[str, Any] = {"marker": "v", "markerfacecolor": "none", "linestyle": "none"}
_CURVE_WIDTH = 1.2
_UNCODED: dict[str, Any] = {"label": "uncoded", "color": "black", "linestyle": "--", "linewidth": 1}


class _Series(NamedTuple):
    """One result, and how it looks."""

    result: Any
    x: np.ndarray
    label: str
    colour: str
    marker: str
    marker_size: float
    in_bits: bool

    def rates(self) -> np.ndarray:
        return np.array([point.bit_error_rate if self.in_bits else point.word_error_rate for point in self.result])

    def intervals(self) -> np.ndarray:
        """Return the lower ends and the upper ends."""
        if self.in_bits:
            return np.array([point.bit_confidence_interval() for point in self.result]).T
        return _intervals(self.result)

    @property
    def has_exact_rates(self) -> bool:
        return not (self.is_curve or self.in_bits) and all(point.exact_rate is not None for point in self.result)

    @property
    def is_curve(self) -> bool:
        return isinstance(self.result, ErrorRateCurve)


def draw(results: Sequence[Result], labels: Sequence[str] | None, title: str | None, in_bits: bool) -> ErrorRateFigure:
    parameter, positions = _horizontal(results)
    code_names = {str(result.decoder.code()) for result in results}
    has_one_code = len(code_names) == 1
    if labels is None:
        labels = [_label(result, has_one_code) for result in results]
    if title is None:
        title = code_names.pop().replace(" with ", "\nwith ", 1) if has_one_code else ""
    all_series = [_series(results, i, positions[i], labels[i], in_bits) for i in range(len(results))]

    figure = ErrorRateFigure(figsize=(7, 4.6), dpi=110, layout="constrained")
    axes = figure.subplots()
    axes.set_yscale("log")
    for series in all_series:
        if series.is_curve:
            _draw_curve(axes, series)
        else:
            _draw_points(axes, series)
            if series.has_exact_rates:
                _draw_exact_rates(axes, series)
            elif parameter == "ebn0_db" or isinstance(series.result[0].channel, GilbertElliottChannel):
                _join_points(axes, series)
    has_uncoded = in_bits and parameter == "ebn0_db"
    if has_uncoded:
        _draw_uncoded(axes, np.concatenate(positions))
    _scale_axes(axes, all_series, parameter)
    axes.set_xlabel(_name_of_axis(parameter, results))
    axes.set_ylabel("Bit error rate" if in_bits else "Word error rate")
    axes.set_title(_as_text(title), fontsize=9)
    axes.grid(alpha=0.3)
    _draw_legend(axes, all_series, has_uncoded)
    return figure


def _horizontal(results: Sequence[Result]) -> tuple[str, list[np.ndarray]]:
    """Return the parameter that varies most among the channels, and its values. A range stands at its middle."""
    tables = list(map(_parameters, results))
    shared = [name for name in tables[0] if all(name in table for table in tables)]
    if not shared:
        raise ValueError(f"the results have different kinds of channel, with the parameters {list(map(list, tables))}")

    def positions(name: str) -> list[np.ndarray]:
        return [np.array([np.mean(np.array(value, dtype=float)) for value in table[name]]) for table in tables]

    name = max(shared, key=lambda name: len({f"{x:.9g}" for x in np.concatenate(positions(name))}))
    return name, positions(name)


def _parameters(result: Result) -> dict[str, list]:
    if isinstance(result, ErrorRateCurve):
        return {"probability": [point.probability for point in result]}
    return channel_parameters(result)


def _label(result: Result, has_one_code: bool) -> str:
    decoder = result.decoder
    label = decoder._label_() if is_own(decoder) else str(decoder).split(" for ")[0]
    return label if has_one_code else f"[{decoder.code().length()}, {decoder.code().dimension()}] {label}"


def _series(results: Sequence[Result], index: int, x: np.ndarray, label: str, in_bits: bool) -> _Series:
    result = results[index]
    # A curve and a simulation of one decoder share the colour of the first.
    twins = (
        i
        for i, other in enumerate(results[:index])
        if type(other) is not type(result) and other.decoder == result.decoder
    )
    colour = f"C{next(twins, index) % 10}"
    marker_size = max(7 - 2 * index, 3.5)  # later ones are smaller, so that equal rates do not hide each other
    return _Series(result, x, _as_text(label), colour, _MARKERS[index % len(_MARKERS)], marker_size, in_bits)


def _as_text(text: Any) -> str:
    """Keep matplotlib from reading what stands between dollars as a formula."""
    return str(text).replace("$", r"\$")


def _intervals(points: Any) -> np.ndarray:
    """Return the lower ends and the upper ends."""
    return np.array([point.confidence_interval() for point in points]).T


def _draw_curve(axes: Any, series: _Series) -> None:
    given = series.x[series.x > 0]
    if not len(given):
        return
    x = np.geomspace(given.min(), given.max(), 100).tolist()
    points = [at_probability(series.result[0], p) for p in x]
    rates = [point.word_error_rate or np.nan for point in points]
    marker = "." if given.min() == given.max() else None
    axes.plot(x, rates, color=series.colour, linewidth=_CURVE_WIDTH, marker=marker)
    axes.fill_between(x, *_intervals(points), color=series.colour, alpha=0.25, linewidth=0)


def _draw_points(axes: Any, series: _Series) -> None:
    rates = series.rates()
    low, high = series.intervals()
    seen = rates > 0
    if seen.any():
        bars = np.array([rates - low, high - rates])
        style = {"marker": series.marker, "markersize": series.marker_size, "color": series.colour}
        axes.errorbar(series.x[seen], rates[seen], bars[:, seen], linestyle="none", capsize=2, **style)
    if not seen.all():
        axes.plot(series.x[~seen], high[~seen], color=series.colour, markersize=series.marker_size + 2, **_UPPER_LIMIT)


def _join_points(axes: Any, series: _Series) -> None:
    order = np.argsort(series.x, kind="stable")
    rates = [rate or np.nan for rate in series.rates()[order]]
    axes.plot(series.x[order], rates, color=series.colour, linewidth=1, linestyle=":")


def _draw_uncoded(axes: Any, decibels: np.ndarray) -> None:
    x = np.linspace(decibels.min(), decibels.max(), 200)
    rates = erfc(np.sqrt(10 ** (x / 10))) / 2
    axes.plot(x, [rate or np.nan for rate in rates], marker="_" if x[0] == x[-1] else None, **_UNCODED)


def _draw_exact_rates(axes: Any, series: _Series) -> None:
    result = series.result
    if all(isinstance(point.channel, BlockSymmetricChannel) for point in result):
        first = result[0].channel
        x = np.linspace(series.x.min(), series.x.max(), 200)
        channels = (BlockSymmetricChannel(first.input_space(), first.block_size(), p) for p in x)
        rates = [exact_rate(result.decoder, channel) for channel in channels]
    elif all(isinstance(point.channel, GaussianChannel) for point in result):
        x = np.linspace(series.x.min(), series.x.max(), 200)
        rates = [exact_rate(result.decoder, GaussianChannel(result.decoder.code(), decibels)) for decibels in x]
    else:
        order = np.argsort(series.x, kind="stable")
        x = series.x[order]
        rates = [result[i].exact_rate for i in order.tolist()]
    axes.plot(x, [rate or np.nan for rate in rates], color=series.colour, linewidth=1)


def _scale_axes(axes: Any, all_series: list[_Series], parameter: str) -> None:
    # The exact rates of a simulation may fall far below anything measured, and must not stretch the axis.
    ends = [low or high for series in all_series for low, high in series.intervals().T]
    lowest = min((end for end in ends if end > 0), default=0.1)
    axes.set_ylim(lowest / 3, 1.5)
    if any(series.is_curve for series in all_series):
        axes.set_xscale("log")
    if parameter in ("errors", "erasures", "channel"):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _name_of_axis(parameter: str, results: Sequence[Result]) -> str:
    name = _AXIS_NAMES[parameter]
    if parameter in ("channel", "ebn0_db") or not all(map(_counts_blocks, results)):
        return name
    return f"Block {name.lower()}"


def _counts_blocks(result: Result) -> bool:
    if isinstance(result, ErrorRateCurve):
        cut_into_blocks = [result.decoder.code()]
    else:
        cut_into_blocks = [point.channel for point in result]
    return all(is_own(thing) and thing.block_size() > 1 for thing in cut_into_blocks)


def _draw_legend(axes: Any, all_series: list[_Series], has_uncoded: bool) -> None:
    """A curve and a simulation with one label and one colour get one entry."""
    entries: dict[tuple[str, str], Line2D] = {}
    for series in all_series:
        blank = Line2D([], [], label=series.label, color=series.colour, linestyle="none")
        entry = entries.setdefault((series.label, series.colour), blank)
        if series.is_curve:
            entry.set(linestyle="-", linewidth=_CURVE_WIDTH)
        else:
            entry.set(marker=series.marker, markersize=series.marker_size)
    handles = list(entries.values())

    with_curves = [series.result.decoder for series in all_series if series.is_curve]
    with_exact_rates = [series.result for series in all_series if series.has_exact_rates]
    if any(point.exact_rate for result in with_exact_rates if result.decoder not in with_curves for point in result):
        handles.append(Line2D([], [], label="exact rate", color="grey", linewidth=1))
    if has_uncoded:
        handles.append(Line2D([], [], **_UNCODED))
    if not all(series.rates().all() for series in all_series if not series.is_curve):
        handles.append(Line2D([], [], label="no errors: upper limit", color="grey", **_UPPER_LIMIT))

    # A legend drops the labels that it is given with a leading underscore.
    legend = axes.legend(handles, ["-"] * len(handles), fontsize=8)
    for text, handle in zip(legend.get_texts(), handles):
        text.set_text(handle.get_label())
