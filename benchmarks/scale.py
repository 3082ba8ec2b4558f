"""Whole commands on large synthetic inputs, and the whole study."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd

from poreperm.files import public, synthetic
from poreperm.study import chain

# Reads the input, and writes a table of the result's shape, with as many digits.
PANDAS = """
import sys, numpy, pandas
table, model = pandas.read_csv(sys.argv[1]), pandas.read_csv(sys.argv[2], nrows=1000)
model.take(numpy.arange(len(table)) % len(model)).to_csv(sys.stdout, index=False)
"""
ONE_PLOT = "import matplotlib.pyplot as plt\nplt.plot([1, 2, 3])\nplt.show()"


def measure(*arguments, output=os.devnull):
    """Seconds and peak gigabytes of a Python process."""
    with Path(output).open("wb") as out, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            errors.seek(0)
            sys.exit(errors.read().decode())
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - started, usage.ru_maxrss * unit / 1e9


def batch():
    """A shared machine's speed drifts, so the small batch is timed on both sides of the large."""
    with tempfile.TemporaryDirectory() as folder:
        few, many = Path(folder, "few.csv"), Path(folder, "many.csv")
        for path, curves in (few, 1_000), (many, 10_000):
            synthetic.stacked_curves(curves, seed=0).to_csv(path, index=False, float_format="%.6g")
        runs = [measure("-m", "poreperm", "table", path) for path in (few, few, many, few, few)]
    large, memory = runs.pop(2)
    small = np.mean([seconds for seconds, _ in runs])
    print(f"  table: {small:.1f} s for 1,000 curves, {large:.1f} s for 10,000")
    yield "10,000 curves over 1,000, time", large / small, "<=", 11
    yield "10,000 curves, memory in GB", memory, "<=", 1


def plugs(count):
    random = np.random.default_rng(0)
    porosity = random.uniform(3, 30, count).round(2)
    k = (10 ** (0.15 * porosity - 1 + random.normal(0, 0.5, count))).round(4)
    columns = {
        "Sample": [f"S{number}" for number in range(count)],
        "Depth (m)": (1000 + np.arange(count) / 100).round(2),
        "Porosity (%)": porosity,
        "Permeability (mD)": np.where(random.random(count) < 0.02, "<0.01", k.astype(str)),
    }
    return pd.DataFrame(columns)


def table():
    with tempfile.TemporaryDirectory() as folder:
        path, result, runs = Path(folder, "plugs.csv"), Path(folder, "result.csv"), []
        for count in 100_000, 1_000_000:
            plugs(count).to_csv(path, index=False)
            runs.append(measure("-m", "poreperm", "table", path, output=result))
        plain = measure("-c", PANDAS, path, result, output=Path(folder, "plain.csv"))[0]
    print(f"  1,000,000 plugs: table {runs[1][0]:.1f} s, pandas {plain:.1f} s")
    yield "1,000,000 plugs over pandas' read and write, time", runs[1][0] / plain, "<=", 3
    yield "1,000,000 plugs over 100,000, time", runs[1][0] / runs[0][0], "<=", 11
    yield "1,000,000 plugs, memory in GB", runs[1][1], "<=", 2


def study():
    """Each notebook is one command, as under make."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "one_plot.ipynb")
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(ONE_PLOT)])
        notebook.metadata.language_info = {"name": "python"}
        nbformat.write(notebook, path)
        ours = plain = 0
        for name in chain.names():
            ours += measure("-m", "poreperm", "run", name, "--out", folder)[0]
            plain += measure("-m", "papermill", "-k", "python3", path, Path(folder, "x.ipynb"))[0]
    data = "synthetic stand-ins" if public.absent() else "the public data"
    print(f"  study on {data} {ours:.0f} s, {len(chain.names())} one-plot notebooks {plain:.0f} s")
    yield "The study over as many one-plot notebooks, time", ours / plain, "<=", 3
