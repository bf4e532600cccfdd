import json
import subprocess

import pytest

from pyutil.examples import simulated_trial
from tests.support import program, unavailable


@pytest.fixture
def trial():
    return simulated_trial()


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
