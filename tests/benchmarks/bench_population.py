import subprocess
import sys
from pathlib import Path

import numpy as np

import pyutil as pu
from tests.benchmarks.harness import Measurement, peak_megabytes, seconds

MILLION = 1_000_000


def scenarios(count):
    random = np.random.default_rng(1)
    cohorts = {"age": random.uniform(0, 90, count), "prop_female": random.uniform(0, 1, count)}
    return random.uniform(0, 2, count), cohorts


def measure():
    qalys, cohorts = scenarios(MILLION)
    grid = np.arange(101)
    by_sex = [pu.qale(age=grid, prop_female=female) for female in (0, 1)]

    def interpolate():
        return [np.interp(cohorts["age"], grid, values) for values in by_sex]

    men, women = interpolate()
    expected = men + cohorts["prop_female"] * (women - men)
    np.testing.assert_allclose(pu.shortfall(qalys, **cohorts).population_qalys, expected)
    ours = seconds(lambda: pu.shortfall(qalys, **cohorts))
    case = "Shortfall of a million scenarios"
    yield Measurement(case, ours, "two numpy.interp calls", seconds(interpolate), most=2)

    rates = np.linspace(0, 0.06, MILLION)
    memory = peak_megabytes(lambda: pu.qale(**cohorts, discount_rate=rates))
    yield Measurement("QALE at a million different discount rates", memory, "1 GB", 1000, "MB", 1)

    more_qalys, more = scenarios(10 * MILLION)
    larger = seconds(lambda: pu.shortfall(more_qalys, **more), repeats=2)
    yield Measurement("Shortfall of ten million scenarios", larger, "one million", ours)

    def start(*command):
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True), 15)

    script = Path(sys.executable).with_name("pyutil")
    command = start(script, "shortfall", "--age", "62", "--female", "33%", "--qalys", "6.031")
    pandas = start(sys.executable, "-c", "import pandas")
    yield Measurement("The shortfall command", command, "importing pandas", pandas, most=1.5)
