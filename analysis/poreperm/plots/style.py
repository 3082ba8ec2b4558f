"""Figure sizes, fonts and colours, and the finish that every figure gets."""

import io
import math
import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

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


def series_colour(series: int) -> str:
    """A series, or a flow unit by its number, has the same colour and marker in every figure."""
    return COLOURS[series % len(COLOURS)]


def series_marker(series: int) -> str:
    return MARKERS[series % len(MARKERS)]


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
        "xtick.major.pad": 7 * font / 16,
        "ytick.major.pad": 7 * font / 16,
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
        mpl.rcParams["font.size"] = 12 if count > 6 else 14 if crowded else _SCALES["slides"][0]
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
        _plain_log_axes(axes)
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
        legend = figure.legend(handles, labels, loc="outside upper center", ncols=columns)
        for line in legend.get_lines():  # crowded points are too small to tell apart in a key
            line.set_markersize(mpl.rcParams["lines.markersize"])
            line.set_markeredgewidth(mpl.rcParams["lines.markeredgewidth"])
    if data:
        credit = textwrap.fill(f"Data: {data}", letters)
        alarm = "synthetic data" in data
        colour, weight = (COLOURS[1], "bold") if alarm else ("#555555", "normal")
        figure.supxlabel(credit, x=0.01, ha="left", size="small", color=colour, weight=weight)
    engine = figure.get_layout_engine()
    if engine and len(figure.axes) > 1 and any(axes.get_box_aspect() for axes in figure.axes):
        for _ in range(3):  # square panels side by side need further passes to clear their labels
            engine.execute(figure)


def _tick(value: float, _: int | None = None) -> str:
    if 1e-3 <= value * 1.001 < 2e4:
        return f"{value:g}"
    digit, exponent = f"{value:.1e}".replace(".0e", "e").split("e")
    return f"{'' if digit == '1' else digit + '×'}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def _log_ticks(low: float, high: float, room: int) -> list[float]:
    """The densest round values in a range that fit the room."""
    first, last = math.floor(np.log10(low)), math.ceil(np.log10(high))
    if high / low < 4:
        options = [list(MaxNLocator(room - 1, steps=[1, 2, 5, 10]).tick_values(low, high))]
    else:
        options = [
            [d * 10.0**e for e in range(first, last) for d in s] for s in ((1, 2, 5), (1, 3))
        ]
        options = options if high / low < 100 else []
        options += [
            [10.0**e for e in range(first, last + 1) if e % stride == 0]
            for stride in range(1, last - first + 2)
        ]
    inside = [[tick for tick in ticks if low <= tick <= high] for ticks in options]
    return next((ticks for ticks in inside if len(ticks) <= room), inside[-1])


def _plain_log_axes(axes: Axes) -> None:
    """Write 0.01 and 100, as core reports do, and no more labels than there is room for."""
    share, figure = axes.get_position(original=True), axes.figure
    width = share.width * figure.bbox.width / figure.dpi
    height = share.height * figure.bbox.height / figure.dpi
    letter = mpl.rcParams["font.size"] / 72
    across, up = width / (3.6 * letter), height / (2 * letter)
    if axes.get_box_aspect():
        across = up = min(width, height) / (3.9 * letter)
    for axis, room in (axes.xaxis, across), (axes.yaxis, up):
        if axis.get_scale() == "log":
            low, high = sorted(axis.get_view_interval())
            axis.set_major_locator(FixedLocator(_log_ticks(low, high, max(3, int(room)))))
            axis.set_major_formatter(FuncFormatter(_tick))
            axis.set_minor_locator(NullLocator())


def render(figure: Figure, figure_format: str = "png", dpi: float | None = None) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=figure_format, dpi=dpi, metadata=_METADATA[figure_format])
    figure.set_layout_engine("none")  # the layout is settled; a second rendering need not redo it
    return buffer.getvalue()


def preview(figure: Figure) -> bytes:
    """A PNG of the size for a screen."""
    return render(figure, dpi=75 if _on_slides() else 130)
