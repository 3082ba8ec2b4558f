"""Permeability against one variable, in a panel for each group of plugs."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes

from poreperm.plots.basic import PERMEABILITY, fitted_line, label, trend
from poreperm.plots.style import COLOURS, DASHES
from poreperm.statistics.regression import Regression


def trends(
    axes: Sequence[Axes], groups: Mapping[str, pd.DataFrame], column: str, axis: str, log: str
) -> dict[str, Regression]:
    """Draw each group on the same scales. Returns the fits of those with enough plugs."""
    plugs = pd.concat(groups.values())
    x, k = plugs[column], plugs["permeability_md"]
    across = (x.min() / 2, x.max() * 2) if "x" in log else (0, x.max() * 1.08)
    fits = {}
    for letter, panel, (name, group) in zip("abcdefgh", axes, groups.items(), strict=False):
        label(panel, axis, PERMEABILITY, log)
        panel.set(xlim=across, ylim=(k.min() / 3, k.max() * 3))
        if fit := trend(
            panel, group[column], group["permeability_md"], f"({letter}) {name}", len(plugs)
        ):
            fits[name] = fit
    return fits


def summary(
    axes: Axes,
    groups: Mapping[str, pd.DataFrame],
    fits: Mapping[str, Regression],
    column: str,
    like: Axes,
    title: str,
) -> None:
    """The groups' lines in one panel, on the scales of `like`."""
    log_x = like.get_xscale() == "log"
    label(axes, like.get_xlabel(), PERMEABILITY, "xy" if log_x else "y", title)
    axes.set(xlim=like.get_xlim(), ylim=like.get_ylim())
    for at, name in enumerate(filter(fits.__contains__, groups)):
        x = groups[name][column]
        fitted_line(axes, fits[name], x, color=COLOURS[at], linestyle=DASHES[at], label=name)
