"""Figures and tables that a notebook shows, and keeps until it has run to its end."""

import io
from pathlib import Path

import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from poreperm.files.output import staged, write_csv
from poreperm.plots import style
from poreperm.study.display import as_text, picture, say


class Results:
    """Files by their path under the figures folder, and under the output folder."""

    def __init__(self, output_dir: str, figure_style: str, figure_format: str) -> None:
        style.use_style(figure_style, figure_format)
        self.output_dir, self.figure_format = output_dir, figure_format
        self.figures: dict[str, bytes] = {}
        self.files: dict[str, bytes] = {}

    def add_figure(self, name: str, figure: Figure, caption: str, data: str) -> None:
        style.finish(figure, data)
        if self.output_dir:
            self.figures[f"{name}.{self.figure_format}"] = style.render(figure, self.figure_format)
        display(picture(style.preview(figure), caption), raw=True)
        say(f"{caption} Data: {data}.", kind="caption")

    def add_csv(self, path: str, table: pd.DataFrame) -> None:
        text = io.StringIO()
        write_csv(table, text)
        self.files[path] = text.getvalue().encode()

    def add_table(self, path: str, table: pd.DataFrame) -> None:
        """Keep a table as CSV and as LaTeX, which needs the package booktabs."""
        self.add_csv(f"{path}.csv", table.reset_index(drop=not any(table.index.names)))
        layout = as_text(table).style.format(escape="latex").format_index(escape="latex", axis=1)
        self.files[f"{path}.tex"] = layout.hide().to_latex(hrules=True).encode()

    def write(self, figures_dir: Path) -> None:
        """With no output folder, as in JupyterLab, nothing is written."""
        for folder, files in (figures_dir, self.figures), (Path(self.output_dir), self.files):
            if self.output_dir and files:
                with staged(folder) as new:
                    for path, content in files.items():
                        (new / path).parent.mkdir(parents=True, exist_ok=True)
                        (new / path).write_bytes(content)
