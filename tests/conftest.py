import json
import os
import subprocess

import pytest
from click.testing import CliRunner
from hypothesis import settings

import pyutil as pu
from pyutil.cli.main import main
from tests.support import SHARED, program, unavailable

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# Tables are laid out for the width of the terminal, whichever one runs the tests.
os.environ["COLUMNS"] = "80"


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data, which is not part of the repository."""
    if not SHARED.is_dir():
        unavailable("the outside data in ../shared is absent")
    return SHARED


@pytest.fixture
def cli():
    """Run a pyutil command; the result has exit_code, stdout and stderr."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, map(str, arguments), input=stdin, catch_exceptions=False)

    return run


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """The example appraisal's folder, with its outputs in `out`, and its result."""
    folder = pu.init_appraisal(tmp_path_factory.mktemp("example")).parent
    with pytest.warns(pu.PyutilWarning, match="near the cut-off"):
        return folder, pu.run_appraisal(folder, out=folder / "out")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    executable = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def trial():
    return pu.simulated_trial()


@pytest.fixture(scope="session")
def r(tmp_path_factory):
    """Run R code on a table `d` and a list `given`, and return the value of its last line."""

    def run(code, table, given=None, packages=()):
        folder = tmp_path_factory.mktemp("r")
        table.to_csv(folder / "d.csv", index=False)
        (folder / "given.json").write_text(json.dumps(given))
        (folder / "run.R").write_text(f"""
            for (name in c({", ".join(map(repr, ["jsonlite", *packages]))}))
              if (!require(name, character.only = TRUE)) quit(status = 77)
            d <- read.csv("d.csv", check.names = FALSE, na.strings = "", stringsAsFactors = TRUE)
            given <- fromJSON("given.json", simplifyVector = FALSE)
            write_json({{{code}}}, "out.json", digits = I(17), na = "null")
        """)
        done = subprocess.run(
            [program("Rscript"), "run.R"], cwd=folder, capture_output=True, text=True, timeout=300
        )
        if done.returncode == 77:
            unavailable(f"R lacks jsonlite or one of {packages}")
        assert done.returncode == 0, done.stderr
        return json.loads((folder / "out.json").read_text())

    return run


def pytest_make_parametrize_id(val, argname):
    # Packed bytes hold the time of packing, and parallel workers must agree on each test's name.
    return argname if isinstance(val, bytes) else None
