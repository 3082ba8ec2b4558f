"""Points, lines, histograms and predicted-against-measured plots."""

from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from poreperm.errors import InputError
from poreperm.plots.style import COLOURS, GREY, series_colour, series_marker
from poreperm.statistics.regression import Regression, regress

PERMEABILITY = "Permeability (mD)"
POROSITY = "Porosity (fraction)"
PRESSURE = "Mercury pressure (psi)"
SATURATION = "Mercury saturation (fraction)"
_FEWEST_FOR_A_TREND = 5


def label(axes: Axes, x: str, y: str, log: str = "", title: str = "") -> None:
    """Name the axes. `log` holds x, y or both."""
    axes.set(xlabel=x, ylabel=y, title=title)
    if "x" in log:
        axes.set_xscale("log")
    if "y" in log:
        axes.set_yscale("log")


def points(
    axes: Axes,
    x: ArrayLike,
    y: ArrayLike,
    name: str = "",
    series: int = 0,
    colour: object = None,
    crowd: int = 0,
) -> None:
    """Open markers, smaller as the panel's `crowd` of points grows."""
    crowd = crowd or np.size(x)
    shrink = 1.0 if crowd < 200 else 0.7 if crowd < 2000 else 0.45
    axes.plot(
        x,
        y,
        linestyle="none",
        marker=series_marker(series),
        color=colour or series_colour(series),
        markerfacecolor="none",
        markersize=shrink * mpl.rcParams["lines.markersize"],
        markeredgewidth=shrink * mpl.rcParams["lines.markeredgewidth"],
        label=name or None,
        rasterized=crowd >= 2000,
    )


def fitted_line(axes: Axes, fit: Regression, x: pd.Series, **style: Any) -> None:
    """A regression over the span of x. It is one of logarithms wherever the axis is logarithmic."""
    ends = np.array([x.min(), x.max()])
    line = fit.predict(np.log10(ends) if axes.get_xscale() == "log" else ends)
    style = {"linestyle": "-", "color": COLOURS[1]} | style
    axes.plot(ends, 10**line if axes.get_yscale() == "log" else line, **style)


def trend(
    axes: Axes, x: pd.Series, y: pd.Series, title: str = "", crowd: int = 0
) -> Regression | None:
    """Points and their least-squares line on the axes' own scales, with R in the title."""
    log_x, log_y = axes.get_xscale() == "log", axes.get_yscale() == "log"
    points(axes, x, y, crowd=crowd)
    known = x.notna() & y.notna()
    fit = None
    if known.sum() >= _FEWEST_FOR_A_TREND and x[known].nunique() > 1:
        fit = regress(np.log10(y) if log_y else y, np.log10(x) if log_x else x)
        fitted_line(axes, fit, x[known], label="least squares")
    symbol = "|R|" if fit and fit.slope < 0 else "R"
    summary = f"n = {known.sum()}, " + (f"{symbol} = {fit.r:.2f}" if fit else "too few to fit")
    axes.set_title(f"{title}\n{summary}" if title else summary)
    return fit


def histogram(axes: Axes, values: pd.Series, name: str, log: bool = False, bins: int = 15) -> None:
    values = values.dropna()
    if bins < 1:
        raise InputError(f"A histogram cannot have {bins} bins. Give at least 1")
    edges = np.histogram_bin_edges(np.log10(values) if log else values, bins)
    counts = np.histogram(np.log10(values) if log else values, edges)[0]
    edges = 10**edges if log else edges
    axes.bar(edges[:-1], counts, np.diff(edges), align="edge", edgecolor="white", linewidth=0.5)
    label(axes, name, "Number of plugs", "x" * log)


def one_to_one(
    axes: Axes,
    measured: pd.Series,
    predictions: Mapping[str, pd.Series],
    title: str = "",
    x: str = "Measured permeability (mD)",
    y: str = "Predicted permeability (mD)",
) -> None:
    """Predicted against measured, on equal axes with the 1:1 line."""
    for series, (name, predicted) in enumerate(predictions.items()):
        points(axes, measured, predicted, name, series)
    shown = pd.concat([measured, *(each[measured.notna()] for each in predictions.values())])
    limits = shown.min() / 2, shown.max() * 2
    axes.plot(limits, limits, "-", color=GREY, label="1:1")
    label(axes, x, y, "xy", title)
    axes.set(xlim=limits, ylim=limits, box_aspect=1)


def ranking(axes: Axes, scores: pd.DataFrame, title: str = "") -> None:
    """RMS error of each model, with the interval `rms_low` to `rms_high` if there is one."""
    rows = np.arange(len(scores))
    if "rms_low" in scores:
        axes.hlines(rows, scores["rms_low"], scores["rms_high"], GREY, label="bootstrap interval")
    axes.plot(scores["rms_log10"], rows, "o", color=COLOURS[0])
    axes.set_yticks(rows, scores["model"])
    axes.set(xlim=(0, None), ylim=(len(scores) - 0.4, -0.6), title=title)
    axes.set_xlabel("RMS error in log10 k (decades)")
