"""Running the report notebook, and putting its results in place."""

import os
from pathlib import Path
from typing import Any

from poreperm.errors import InputError
from poreperm.files.bundled import ROOT
from poreperm.files.output import staged
from poreperm.report.page import page, shown
from poreperm.study import running

_FIGURES = [
    *("flow_units_rqi", "flow_units_transforms", "depth", "distributions", "curves", "ranking"),
    *("calibration", *(f"fits_{number}" for number in range(1, 7))),
]
#: Every file that a report may write. Nothing else in its folder is ever touched.
OWNED = [
    *("report.html", "report.ipynb", "plugs.csv", "models.csv"),
    *(f"figures/{name}.{ending}" for name in _FIGURES for ending in ("png", "pdf", "svg")),
    *(f"tables/{name}.{ending}" for name in ("flow_units", "models") for ending in ("csv", "tex")),
]


def build(out: Path, settings: dict[str, Any]) -> list[str]:
    """Write a report with the given notebook parameters, and return its notes."""
    files, options = settings["files"], settings["read_options"]
    owned = [out / name for name in OWNED]
    for source in filter(Path.exists, map(Path, [*files, *filter(None, [options.get("plugs")])])):
        if any(path.exists() and path.samefile(source) for path in owned):
            raise InputError(f"{source}: the report would overwrite this input. Give another --out")

    with staged(out, stale=owned) as new:
        parameters = settings | {"output_dir": str(new)}
        notebook = running.execute(ROOT / "notebooks" / "report.ipynb", parameters)
        # JupyterLab runs a notebook in its own folder, so the paths start from there.
        if "plugs" in options:
            options = options | {"plugs": _seen_from(out, options["plugs"])}
        moved = {"files": [_seen_from(out, file) for file in files], "read_options": options}
        running.record_parameters(notebook, settings | moved)
        running.write(notebook, new / "report.ipynb")
        (new / "report.html").write_text(page(notebook), encoding="utf-8")
    notes = (data for data in shown(notebook) if ' notes">' in data.get("text/html", ""))
    return next(notes)["text/plain"].splitlines()


def _seen_from(folder: Path, file: str) -> str:
    return os.path.relpath(Path(file).resolve(), folder.resolve())
