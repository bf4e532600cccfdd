import subprocess
import tempfile
from pathlib import Path

from tests.benchmarks.harness import Measurement, r_has
from tests.r_support import install_r_package

FIT = "Two-part fit of a million rows from R, with conversion"


def timings():
    with tempfile.TemporaryDirectory() as library:
        command = ["Rscript", Path(__file__).with_suffix(".R")]
        printed = subprocess.check_output(command, env=install_r_package(library), text=True)
    return {name: float(time) for name, time in map(str.split, printed.splitlines())}


def measure():
    if not r_has("reticulate"):
        print("R or reticulate is absent, so the R package is not measured.")
        return
    times = timings()
    yield Measurement(FIT, times["fit"], "R's two glm calls", times["glm"], most=1 / 4)
    yield Measurement(FIT, times["fit"], "a hundred thousand rows", times["smaller_fit"])
    for name in ("score_eq5d", "adjust", "shortfall", "predict"):
        yield Measurement(f"One {name} call from R", 1000 * times[name], "10 ms", 10, "ms", 1)
