"""What tests and nbval share: the folder of the public data, and the skip without it."""

import os
from pathlib import Path

import pytest

from poreperm.files import public

# nbval and some tests run in other folders.
if os.environ.get("POREPERM_DATA"):
    os.environ["POREPERM_DATA"] = str(Path(os.environ["POREPERM_DATA"]).expanduser().resolve())


def needs_public_data(item):
    if hasattr(item, "cell"):
        whole_notebook = item.parent.nb.metadata.get("poreperm", {}).get("public_data")
        return whole_notebook or "public-data" in item.cell.metadata.get("tags", [])
    return item.get_closest_marker("public_data")


def pytest_collection_modifyitems(items):
    if public.absent():
        for item in filter(needs_public_data, items):
            item.add_marker(pytest.mark.skip(reason="needs the public data: run `make data`"))
