"""Store new outputs in the notebooks, and rewrite the page of equations.

Name notebooks to refresh only those.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import reference

from poreperm.files import public
from poreperm.files.bundled import ROOT
from poreperm.study import running


def refresh(path: Path) -> str:
    notebook = running.read(path)
    tags = {tag for cell in notebook.cells for tag in cell.metadata.get("tags", [])}
    if public.absent() and ("poreperm" in notebook.metadata or "public-data" in tags):
        return f"{path.name}: left as it is, since its outputs need `make data`"
    running.write(running.execute(path, {}), path)
    return path.name


if __name__ == "__main__":
    (ROOT / "docs" / "equations.md").write_text(reference.page(), encoding="utf-8")
    paths = [Path(name) for name in sys.argv[1:]] or sorted(ROOT.glob("notebooks/**/*.ipynb"))
    with ProcessPoolExecutor(2) as pool:
        for line in pool.map(refresh, [p for p in paths if ".ipynb_checkpoints" not in p.parts]):
            print(line)
