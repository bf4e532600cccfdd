import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import pyutil as pu
from tests.benchmarks.harness import Measurement, peak_megabytes, seconds

STATES, CYCLES = 10, 2080
MEANS = {f"s{i}": 0.8 - 0.05 * i for i in range(STATES)}
REFERENCE = {"ref_age": 55, "ref_prop_female": 0.5}


def trace(median):
    alive = 0.5 ** (np.arange(CYCLES) / median)
    return pd.DataFrame(dict.fromkeys(MEANS, alive / STATES))


def appraisal(folder, draws):
    lines = ["format = 1", "population = { age = 50, prop_female = 0.5 }"]
    lines += [f'settings = {{ cycle_length = "1/52", draws = {draws} }}']
    for name, mean in MEANS.items():
        keys = {"mean": mean, "std_error": 0.02, **REFERENCE}
        lines += [f"states.{name}.{key} = {value}" for key, value in keys.items()]
    for name, median in (("old", 150), ("new", 200)):
        trace(median).to_csv(folder / f"{name}.csv", index=False)
        lines += [f'arms.{name} = {{ trace = "{name}.csv", costs = {100 * median} }}']
    path = folder / f"{draws}.toml"
    path.write_text("\n".join(lines).replace('"old.csv"', '"old.csv", comparator = true'))
    return path


def measure():
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", pu.PyutilWarning)
        usual, larger = appraisal(Path(folder), 10_000), appraisal(Path(folder), 100_000)
        cycles = pu.adjust_cycles(
            MEANS, age=50, prop_female=0.5, cycle_length="1/52", cycles=CYCLES, **REFERENCE
        )
        expected = (cycles[list(MEANS)] * trace(150)).sum(axis=1) @ 1.035 ** -cycles["time"] / 52
        np.testing.assert_allclose(pu.run_appraisal(usual).arms["qalys"][0], expected)

        case = "Appraisal of 10,000 draws by 10 states by 2,080 cycles"
        yield Measurement(
            case, peak_megabytes(lambda: pu.run_appraisal(usual)), "1 GB", 1000, "MB", 1
        )
        times = [seconds(lambda path=path: pu.run_appraisal(path), 2) for path in (larger, usual)]
        yield Measurement(
            "The same with 100,000 draws", times[0], "10,000 draws", times[1], most=10
        )
