"""The plots of flow units."""

from collections.abc import Iterator

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from poreperm import equations
from poreperm.core.flow_units import METHODS, unit_transforms
from poreperm.plots.basic import PERMEABILITY, POROSITY, label, points
from poreperm.plots.style import panels, series_colour

ABSCISSA = {"conventional": "φz (dimensionless)", "modified": "φz φᵐ⁻¹ (dimensionless)"}


def _methods(table: pd.DataFrame) -> list[str]:
    return [name for name, (_, unit) in METHODS.items() if unit in table and table[unit].count()]


def abscissa(table: pd.DataFrame, method: str) -> pd.Series:
    """What RQI is proportional to within one unit."""
    exponent = table["cementation_exponent"] if method == "modified" else 1.0
    return equations.normalised_porosity(table["porosity"], exponent)


def unit_points(axes: Axes, table: pd.DataFrame, method: str, x: pd.Series, y: pd.Series) -> None:
    """A unit has the same marker and colour in every figure, and differs from its neighbours."""
    for unit, plugs in table.groupby(METHODS[method][1]):
        rows = plugs.index
        points(axes, x[rows], y[rows], f"unit {unit}", int(unit), crowd=len(table))


def _unit_line(axes: Axes, unit: int, x: np.ndarray, y: np.ndarray) -> None:
    width = 0.6 * mpl.rcParams["lines.linewidth"]
    axes.plot(x, y, "-", color=series_colour(unit), linewidth=width, zorder=1.8)


def _each_method(
    tables: dict[str, pd.DataFrame], axes: list[Axes]
) -> Iterator[tuple[Axes, pd.DataFrame, str, str]]:
    pairs = [(name, method) for name, table in tables.items() for method in _methods(table)]
    for letter, panel, (name, method) in zip("abcdefghijkl", axes, pairs, strict=False):
        title = f"{name}, {method}" if name else method.capitalize()
        yield panel, tables[name], method, f"({letter}) {title}" if len(pairs) > 1 else title


def _panels(tables: dict[str, pd.DataFrame]) -> tuple[Figure, list[Axes]]:
    return panels(sum(len(_methods(table)) for table in tables.values()), height=3.0, wide=True)


def rqi_figure(tables: dict[str, pd.DataFrame]) -> Figure:
    """RQI against normalised porosity, with a line of slope one through each unit."""
    figure, axes = _panels(tables)
    for panel, table, method, title in _each_method(tables, axes):
        x = abscissa(table, method).where(table["rqi_um"].notna())
        unit_points(panel, table, method, x, table["rqi_um"])
        label(panel, ABSCISSA[method], "RQI (µm)", "xy", title)
        ends = np.array([x.min() / 1.1, x.max() * 1.1])
        panel.set(xlim=ends, ylim=(table["rqi_um"].min() / 1.5, table["rqi_um"].max() * 1.5))
        for unit in unit_transforms(table).query("method == @method").itertuples():
            _unit_line(panel, unit.hfu, ends, unit.fzi_um * ends)
    return figure


def transform_figure(tables: dict[str, pd.DataFrame]) -> Figure:
    """Permeability against porosity, with the transform of each unit."""
    figure, axes = _panels(tables)
    for panel, table, method, title in _each_method(tables, axes):
        k = table["permeability_md"]
        porosity = table["porosity"].where(k.notna())
        unit_points(panel, table, method, porosity, k)
        label(panel, POROSITY, PERMEABILITY, "y", title)
        grid = np.linspace(0.9 * porosity.min(), min(1.05 * porosity.max(), 0.999), 80)
        for unit in unit_transforms(table).query("method == @method").itertuples():
            line = equations.flow_unit_permeability(grid, unit.fzi_um, unit.cementation_exponent)
            _unit_line(panel, unit.hfu, grid, line)
        panel.set_ylim(k.min() / 3, k.max() * 3)
    return figure


def depth_figure(table: pd.DataFrame, depth_unit: str) -> Figure:
    """Porosity, permeability and FZI down the core."""
    figure, axes = panels(3, height=5.0)
    tracks = {"porosity": POROSITY, "permeability_md": PERMEABILITY, "fzi_um": "FZI (µm)"}
    for panel, (column, name) in zip(axes, tracks.items(), strict=True):
        unit_points(panel, table, "conventional", table[column], table["depth"])
        first = panel is axes[0]
        label(panel, name, f"Depth ({depth_unit})" * first, "" if first else "x")
        panel.yaxis.set_inverted(True)
        panel.ticklabel_format(axis="y", useOffset=False, style="plain")
        panel.tick_params(labelleft=first)
    return figure
