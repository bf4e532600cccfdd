import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pyutil as pu
from pyutil.workflow import OUTPUTS
from tests.benchmarks.harness import Measurement, in_turn


def python(folder, *arguments):
    # An installed package is compiled once, whatever this checkout's environment says.
    compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{folder}/compiled"}
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, env=os.environ | compiled, check=True, capture_output=True)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        example, out = pu.init_appraisal(folder), Path(folder, "out")
        ours, pandas = in_turn(
            lambda: python(folder, "-m", "pyutil", "run", example, "--out", out),
            lambda: python(folder, "-c", "import pandas"),
            repeats=11,
        )
        assert {file.name for file in out.iterdir()} == set(OUTPUTS)
    case = "The example from the shell, with both reports, the workbook and the draws"
    yield Measurement(case, ours, "Importing pandas", pandas, most=5)
