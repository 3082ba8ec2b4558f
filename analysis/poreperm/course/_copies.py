"""A class's copies of the lessons."""

import copy
import sys
from pathlib import Path

from nbformat import NotebookNode

from poreperm.files.bundled import ROOT
from poreperm.files.output import staged
from poreperm.study import running

_BLANK = "answer = None  # replace None with your working"


def student_copy(lesson: NotebookNode) -> NotebookNode:
    """Remove the cells tagged `solution`, and the outputs of those tagged `check`."""
    student = copy.deepcopy(lesson)
    cells = []
    for cell in student.cells:
        tags = cell.metadata.get("tags", [])
        if "solution" in tags and cell.cell_type == "markdown":
            continue
        if "solution" in tags:
            cell.source, cell.metadata.tags = _BLANK, ["answer"]
        if "solution" in tags or "check" in tags:
            cell.outputs, cell.execution_count = [], None
        cells.append(cell)
    student.cells = cells
    return student


def write_copies(out: Path, seed: int) -> None:
    with staged(out) as new:
        for path in sorted((ROOT / "notebooks" / "course").glob("*.ipynb")):
            lesson = running.execute(path, {"seed": seed})
            # One seed cell, so that a student cannot run the default and skip the class's.
            lesson.cells = [c for c in lesson.cells if c.id != "injected-parameters"]
            for cell in lesson.cells:
                if "parameters" in cell.metadata.get("tags", []):
                    cell.source = f"seed = {seed}  # your class's numbers"
            running.write(lesson, new / "solutions" / path.name)
            running.write(student_copy(lesson), new / "students" / path.name)
            print(path.stem, file=sys.stderr)
    print(f"Hand out {out / 'students'}, and keep {out / 'solutions'}.", file=sys.stderr)
