"""`poreperm report` on synthetic files."""

import hashlib
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, contents, poreperm, write_rows

from poreperm import InputError, __version__, rank_models, read_core
from poreperm.core.analysis import analyse
from poreperm.files import synthetic
from poreperm.files.output import staged
from poreperm.report.build import OWNED
from poreperm.report.findings import best_published, findings

NAMES = ["<script>document.title='ran'</script>", "=1+1", "$x^$", "../x", "007"]
EXAMPLE = ROOT / "data" / "examples" / "winsauer_1952.csv"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    curves = synthetic.stacked_curves(14, seed=1)
    curves["sample"] = curves["sample"].replace(
        dict(zip(curves["sample"].unique(), NAMES, strict=False))
    )
    curves.to_csv(folder / "$x^$ <b>.csv", index=False)
    done = poreperm("report", "$x^$ <b>.csv", "--out", "out", "--format", "svg", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


def test_the_files_are_the_listed_ones_and_names_stay_text(folder):
    written = contents(folder / "out")
    assert {"report.html", "report.ipynb", "plugs.csv", "models.csv"} < set(written) < set(OWNED)
    assert sorted(path.name for path in folder.iterdir()) == ["$x^$ <b>.csv", "out"]
    plugs = pd.read_csv(folder / "out" / "plugs.csv")
    assert plugs["sample"][:5].tolist() == [NAMES[0], "'=1+1", *NAMES[2:]]
    assert b"<!-- $x^$ -->" in written["figures/fits_1.svg"]
    assert b"<script" not in written["figures/fits_1.svg"]
    assert written["models.csv"].startswith(b"model,n,rms_log10,bias_log10,within_factor_2,aare\n")
    assert written["models.csv"].count(b"\n") == 18


def test_the_page_opens_offline_with_no_code(folder, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address := (folder / "out" / "report.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert page.title() == "Core analysis: $x^$ <b>.csv"
    headings = page.locator("h2").all_inner_texts()
    assert (headings[0], headings[-1]) == ("Findings", "What was read, assumed and left out")
    text = page.inner_text("body")
    checksum = hashlib.sha256((folder / "$x^$ <b>.csv").read_bytes()).hexdigest()
    assert all(part in text for part in (*NAMES, checksum, __version__))
    assert "import " not in text and not page.locator("script, b, pre").count()
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 9 and min(widths) > 400


def test_a_failed_run_leaves_the_report_whole(folder, tmp_path):
    before = contents(folder / "out")
    bad = write_rows(tmp_path / "bad.csv", [["Name", "Price"], ["Tea", 3]])
    for source, cause in (bad, "found no porosity"), (folder / "out" / "plugs.csv", "overwrite"):
        done = poreperm("report", source, "--out", folder / "out")
        assert (done.returncode, done.stderr.count("\n")) == (2, 1) and cause in done.stderr
    assert contents(folder / "out") == before


@pytest.mark.parametrize(
    ("number", "delay"), [(signal.SIGINT, 0), (signal.SIGTERM, 0.5), (signal.SIGTERM, 2)]
)
def test_an_interrupted_run_leaves_the_report_whole(folder, number, delay):
    out = folder / "out"
    before = contents(out)
    example = EXAMPLE.with_name("synthetic_curves.csv")
    with subprocess.Popen(
        [sys.executable, "-m", "poreperm", "report", example, "--out", out],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # ignored under `make &`
    ) as process:
        while not any(out.glob(".unfinished-*/new")) and process.poll() is None:
            time.sleep(0.02)
        time.sleep(delay)
        process.send_signal(number)
        message = process.communicate()[1]
    # Python ends by the signal itself if it struck inside exec(). A shell shows 130 for both.
    assert process.returncode in (130, -signal.SIGINT) and "Traceback" not in message, message
    assert contents(out) == before and not any(out.glob(".unfinished-*"))


def test_thousands_of_plugs_give_a_small_page_that_replaces_the_last(tmp_path):
    random = np.random.default_rng(0)
    porosity = random.uniform(0.05, 0.3, 5000)
    k = 10 ** (15 * porosity - 2 + random.normal(0, 0.5, 5000))
    rows = np.c_[np.arange(5000) / 10, porosity, k].tolist()
    source = write_rows(tmp_path / "synthetic.csv", [["Depth", "Porosity", "Perm"], *rows])
    (tmp_path / "figures").mkdir()
    for name in "curves.png", "mine.png":
        (tmp_path / "figures" / name).touch()
    assert poreperm("report", source, "--out", tmp_path, "--style", "slides").returncode == 0
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(text) < 3e6 and text.count("<tr") < 60
    assert "Flow units" in text and "Mercury curves" not in text and "synthetic data" in text
    figures = {path.name for path in (tmp_path / "figures").iterdir()}
    assert {"depth.png", "mine.png"} < figures and "curves.png" not in figures


def test_a_model_that_scores_few_plugs_is_not_named_best():
    ranking = pd.DataFrame({"model": ["calibrated", "winland", "swanson"], "n": [30, 3, 30]})
    assert best_published(ranking)["model"] == "swanson"
    assert best_published(ranking.head(1)).empty


@pytest.mark.parametrize(("plugs", "cause"), [(3, "Too few plugs"), (30, "the same for every")])
def test_the_findings_say_why_there_is_no_calibration(plugs, cause):
    table = pd.DataFrame({"Porosity (%)": 20.0, "Permeability (mD)": np.geomspace(1, 900, plugs)})
    analysis = analyse(read_core(table))
    assert cause in findings(analysis, rank_models(analysis.table))[-1]


def test_a_swap_that_fails_halfway_is_undone(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "figures").write_text("a file in the way")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="figures"), staged(tmp_path) as new:
        (new / "a").write_text("new")
        (new / "figures").mkdir()
        (new / "figures" / "b").write_text("new")
    assert contents(tmp_path) == before
