import io
import os
import shutil

import pandas as pd
import pytest
from hypothesis import settings

from poreperm.cli import main

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def table(capsys):
    """Run `poreperm table`, and return its CSV with the notes in `attrs`."""

    def call(*arguments):
        code = main(["table", *map(str, arguments)])
        out, err = capsys.readouterr()
        assert code == 0, err
        result = pd.read_csv(io.StringIO(out), dtype={"sample": str, "note": str})
        result["note"] = result["note"].fillna("")
        result.attrs["notes"] = err
        return result

    return call


@pytest.fixture
def refusal(capsys):
    """Run `poreperm table` on bad input, and return its one line of message."""

    def call(*arguments):
        code = main(["table", *map(str, arguments)])
        out, err = capsys.readouterr()
        assert (code, out, err.count("\n")) == (2, "", 1), err
        return err

    return call


@pytest.fixture
def page():
    """A page in headless Chromium, which CI must have."""
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=[*quiet, "--disable-quic"])
        yield browser.new_page(viewport={"width": 1300, "height": 900})
        browser.close()
