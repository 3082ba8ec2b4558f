"""Figure sizes, fonts and colours, and the finish that every figure gets."""

import io
import math
import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from poreperm.errors import InputError

# Okabe and Ito's colour-blind-safe palette. Markers and dashes repeat the distinction in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = "os^Dv<>PXph"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 1)))
GREY = "#707070"

COLUMN_INCHES, PAGE_INCHES = 90 / 25.4, 190 / 25.4
SLIDE_INCHES = (40 / 3, 7.5)
_SCALES = {"paper": (8, 300), "slides": (19, 144)}  # font size, dots per inch
# Dates and versions are left out, so that two runs give the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def use_style(style: str = "paper", figure_format: str = "png") -> None:
    """Set matplotlib's defaults, whatever the user's own are."""
    if style not in _SCALES or figure_format not in _METADATA:
        raise InputError(
            f"There is no style {style!r} in the format {figure_format!r}. The styles are "
            f"{' and '.join(_SCALES)}; the formats {', '.join(_METADATA)}"
        )
    font, dpi = _SCALES[style]
    mpl.rcdefaults()
    settings: dict[Any, Any] = {
        "font.size": font,
        "axes.titlesize": "medium",
        "axes.titlelocation": "left",
        "axes.linewidth": font / 13,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
        "grid.color": "#e6e6e6",
        "grid.linewidth": font / 16,
        "lines.linewidth": font / 7,
        "lines.markersize": font / 2.1,
        "lines.markeredgewidth": font / 11,
        "legend.frameon": False,
        "legend.columnspacing": 1.2,
        "legend.handletextpad": 0.5,
        "figure.figsize": SLIDE_INCHES if style == "slides" else (COLUMN_INCHES, 3.2),
        "savefig.dpi": dpi,
        "savefig.format": figure_format,
        "pdf.fonttype": 42,
        "svg.hashsalt": "poreperm",
        "text.parse_math": False,  # a sample may be called $x^$
    }
    mpl.rcParams.update(settings)


def _on_slides() -> bool:
    return bool(mpl.rcParams["figure.figsize"][0] > PAGE_INCHES)


def panels(count: int = 1, height: float = 2.7, wide: bool = False) -> tuple[Figure, list[Axes]]:
    """A figure one journal column wide, two for several panels, or the size of a slide.

    `height` is that of a row of panels on paper, in inches.
    """
    if _on_slides():
        rows, size = (1 if count <= 3 else 2), SLIDE_INCHES
        crowded = count > 2 or height > 3.5
        mpl.rcParams["font.size"] = 14 if crowded else _SCALES["slides"][0]
    else:
        rows = 2 if count == 4 else math.ceil(count / 3)
        size = (PAGE_INCHES if count > 1 or wide else COLUMN_INCHES, rows * height + 0.5)
    figure = Figure(size, layout="constrained")
    FigureCanvasAgg(figure)
    columns = math.ceil(count / rows)
    return figure, [figure.add_subplot(rows, columns, at + 1) for at in range(count)]


def finish(figure: Figure, data: str = "") -> None:
    """Put one legend above the panels, clear of the data, and the data's credit below."""
    for axes in figure.axes:
        for axis in axes.xaxis, axes.yaxis:
            if axis.get_scale() == "log":
                _plain_log_ticks(axis)
    letters = int(figure.get_figwidth() * 72 / (0.58 * mpl.rcParams["font.size"]))
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        labels = list(entries)
        if all(label.startswith("unit ") for label in labels):
            labels.sort(key=lambda label: int(label[5:]))
        rows = math.ceil(len(labels) / max(1, letters // (max(map(len, labels)) + 6)))
        handles = [entries[label] for label in labels]
        columns = math.ceil(len(labels) / rows)
        figure.legend(handles, labels, loc="outside upper center", ncols=columns)
    if data:
        credit = textwrap.fill(f"Data: {data}", letters)
        alarm = "synthetic data" in data
        colour, weight = (COLOURS[1], "bold") if alarm else ("#555555", "normal")
        figure.supxlabel(credit, x=0.01, ha="left", size="small", color=colour, weight=weight)


def _tick(value: float, _: int | None = None) -> str:
    if 1e-3 <= value * 1.001 < 2e4:
        return f"{value:g}"
    digit, exponent = f"{value:.0e}".split("e")
    return f"{'' if digit == '1' else digit + '×'}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def _plain_log_ticks(axis: Axis) -> None:
    decades = np.ptp(np.log10(axis.get_view_interval()))
    if decades < 1.7:
        subs = (1, 2, 5) if decades > 0.8 else (1, 1.5, 2, 3, 4, 6)
        axis.set_major_locator(LogLocator(subs=subs))
    if decades > 4:
        axis.set_minor_locator(LogLocator(subs=()))
    axis.set_major_formatter(FuncFormatter(_tick))
    axis.set_minor_formatter(NullFormatter())


def render(figure: Figure, figure_format: str = "png", dpi: float | None = None) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=figure_format, dpi=dpi, metadata=_METADATA[figure_format])
    figure.set_layout_engine("none")  # the layout is settled; a second rendering need not redo it
    return buffer.getvalue()


def preview(figure: Figure) -> bytes:
    """A PNG of the size for a screen."""
    return render(figure, dpi=75 if _on_slides() else 130)
