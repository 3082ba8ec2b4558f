"""The lessons, their copies for a class, and JupyterLab on loopback."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from helpers import ROOT, poreperm
from playwright.sync_api import expect

from poreperm.course import Exercises
from poreperm.study import running

LESSONS = sorted(path.name for path in (ROOT / "notebooks" / "course").glob("*.ipynb"))


def tagged(notebook, tag):
    return [
        c for c in notebook.cells if c.cell_type == "code" and tag in c.metadata.get("tags", [])
    ]


def verdicts(notebook):
    return [cell.outputs[0].text for cell in tagged(notebook, "check")]


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert poreperm("course", "--out", folder, "--seed", 7).returncode == 0
    return folder


@pytest.mark.parametrize("name", LESSONS)
def test_the_worked_solutions_hold_for_another_class(copies, name):
    """A solution works the formula by hand; its check uses the package."""
    default = verdicts(running.read(ROOT / "notebooks" / "course" / name))
    other = verdicts(running.read(copies / "solutions" / name))
    assert len(other) >= 3 and other != default
    assert all(line.startswith("Correct") for line in default + other)


@pytest.mark.parametrize("name", LESSONS)
def test_a_student_copy_has_no_solution_and_runs(copies, name):
    path = copies / "students" / name
    text = path.read_text(encoding="utf-8")
    assert "**Solution" not in text and "Correct:" not in text and "seed = 7" in text
    assert all(c.source.startswith("answer = None") for c in tagged(running.read(path), "answer"))
    assert set(verdicts(running.execute(path, {}))) == {"Not answered yet.\n"}


def test_a_wrong_answer_gets_a_hint_for_its_slip(capsys):
    exercises = Exercises(lesson=4, seed=3)
    pressure = exercises.given(1).pressure
    for answer, reply in (107 / pressure, "Correct"), (214 / pressure, "diameter"), ("a", "Hint"):
        exercises.check(1, answer)
        assert reply in capsys.readouterr().out


@pytest.fixture
def lab(tmp_path):
    for name in "analysis", "data", "notebooks":
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Makefile", tmp_path)
    options = [
        "--no-browser --allow-root --ip=127.0.0.1 --port=0 --LabApp.news_url=''",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    private = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    command = ["make", "lab", f"PY={sys.executable}", "READY=", f"LAB_OPTIONS={' '.join(options)}"]
    environment = os.environ | private | {"MAKEFLAGS": ""}
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            for _ in range(600):
                if any(tmp_path.glob("RUNTIME/*-open.html")) or server.poll() is not None:
                    break
                time.sleep(0.1)
            (record,) = tmp_path.glob("RUNTIME/jpserver-*.json")
            yield "{url}?token={token}".format(**json.loads(record.read_text()))
        finally:
            server.terminate()


def test_a_lesson_runs_in_jupyterlab_and_its_slider_redraws(page, lab):
    expect.set_options(timeout=90_000)
    page.set_viewport_size({"width": 1300, "height": 9000})  # JupyterLab draws only what is in view
    page.goto(lab)
    page.get_by_role("link", name="Why porosity does not fix permeability").click()
    lesson = page.locator(".jp-NotebookPanel", has=page.locator("h1", has_text="Lesson 1"))
    expect(lesson.locator("mjx-container[display=true]")).to_have_count(4)
    expect(lesson.locator("mjx-merror")).to_have_count(0)
    expect(lesson.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")).to_be_visible()

    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu-item[data-command='runmenu:run-all']").click()
    plot = lesson.locator("img.widget-image")
    expect(plot).to_be_visible()
    expect(lesson.get_by_text("Correct:")).to_have_count(3)
    expect(lesson.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)

    before, address = plot.screenshot(), plot.get_attribute("src")
    lesson.locator(".noUi-base").click(position={"x": 15, "y": 2})
    expect(plot).not_to_have_attribute("src", address)
    assert plot.screenshot() != before
