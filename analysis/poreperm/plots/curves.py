"""The plots of mercury curves."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from poreperm import equations
from poreperm.core.mercury import Mercury
from poreperm.curves.cleaning import Curve
from poreperm.curves.throats import distribution
from poreperm.plots.basic import PRESSURE, SATURATION, label, points
from poreperm.plots.style import COLOURS, GREY, panels, series_colour, series_marker

_HIGHEST_PRESSURE = 1e5  # psi: rebuilt curves run further than any instrument


def short(sample: str) -> str:
    """A sample's name as one line that fits above a panel."""
    name = "".join(c if c.isprintable() else " " for c in sample)
    return name if len(name) <= 24 else f"{name[:11]}…{name[-12:]}"


def curve_line(axes: Axes, curve: Curve, unit: int) -> None:
    """A curve in the colour and marker of its flow unit."""
    shown = curve.pressure <= _HIGHEST_PRESSURE
    axes.plot(
        curve.pressure[shown],
        curve.saturation[shown],
        "-",
        color=series_colour(unit),
        marker=series_marker(unit),
        markerfacecolor="white",
        markevery=0.08,
        label=f"unit {unit}",
    )
    label(axes, PRESSURE, SATURATION, "x")


def overview_figure(curves: Sequence[Curve]) -> Figure:
    """Many curves, and their throat distributions."""
    figure, (left, right) = panels(2)
    alpha = max(0.25, len(curves) ** -0.4)
    for curve in curves:
        pressure, _, slope = distribution(curve)
        shown = pressure <= _HIGHEST_PRESSURE
        saturation = np.interp(np.log(pressure), np.log(curve.pressure), curve.saturation)
        left.plot(pressure[shown], saturation[shown], "-", color=COLOURS[0], alpha=alpha)
        radius = equations.throat_radius(pressure[shown])
        right.plot(radius, slope[shown], "-", color=COLOURS[0], alpha=alpha)
    label(left, PRESSURE, SATURATION, "x", "(a) Mercury curves")
    label(right, "Throat radius (µm)", "Pore volume per decade (fraction)", "x", "(b) Throat sizes")
    return figure


def fits_figure(mercury: Mercury, table: pd.DataFrame, rows: Sequence[int]) -> Figure:
    """A panel for each of a few plugs: its points, its closure and its Thomeer systems."""
    figure, axes = panels(len(rows), height=2.3)
    for panel, row in zip(axes, rows, strict=True):
        curve, fit = mercury.curves[row], mercury.fits[row]
        if raw := mercury.uncorrected.get(row):
            panel.plot(raw.pressure, raw.saturation, ":", color=GREY, label="before closure")
        points(panel, curve.pressure, curve.saturation, "points", crowd=200)
        grid = np.geomspace(curve.pressure[0], curve.pressure[-1], 300)
        systems = fit.saturations(grid)
        if len(fit.g) > 1:
            for system in systems.T:
                panel.plot(grid, system, "--", color=COLOURS[2], label="one system")
        panel.plot(grid, systems.sum(axis=1), "-", color=COLOURS[1], label="Thomeer fit")
        quality = f"RMS {fit.rms:.3f} {fit.flag.replace(' and', ',')}"
        label(
            panel,
            PRESSURE,
            "Saturation (fraction)",
            "x",
            f"{short(table.at[row, 'sample'])}\n{quality}",
        )
    return figure
