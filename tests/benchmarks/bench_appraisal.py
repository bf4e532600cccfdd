import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import pyutil as pu
from tests.benchmarks.harness import Measurement, in_turn, peak_megabytes, seconds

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


def large_model(folder):
    """Write 20 states, 8 arms, 20 events and 3 groups, on 40 years of monthly cycles."""
    people = "ref_age = 55, ref_prop_female = 0.5"
    lines = ["format = 1", "population = { age = 60, prop_female = 0.5 }"]
    lines += ['settings = { cycle_length = "month" }']
    lines += [f"subgroups.g{age} = {{ age = {age}, prop_female = 0.5 }}" for age in (50, 58)]
    for i in range(20):
        lines += [f"states.s{i} = {{ mean = {0.8 - i / 40}, std_error = 0.02, {people} }}"]
        lines += [f"disutilities.e{i} = {{ mean = 0.1, std_error = 0.02, duration = 0.05 }}"]
    events = ", ".join(f"e{i} = 0.1" for i in range(20))
    for arm in range(8):
        alive = 0.5 ** (np.arange(481) / (24 + 3 * arm))
        shares = pd.DataFrame({f"s{i}": alive / 20 for i in range(20)})
        shares.to_csv(folder / f"arm{arm}.csv", index=False)
        own = f'trace = "arm{arm}.csv", costs = {6000 * arm}'
        groups = f"subgroups = {{ g50 = {{ {own} }}, g58 = {{ {own} }} }}"
        marked = "true" if arm == 0 else "false"
        lines += [
            f"arms.a{arm} = {{ {own}, comparator = {marked}, events = {{ {events} }}, {groups} }}"
        ]
    (folder / "large.toml").write_text("\n".join(lines))
    return folder / "large.toml"


def traces_by_draw(folder, *, long):
    """Write two million rows, and return the file, its appraisal and the first arm's QALYs."""
    draws = 334 if long else 1000
    medians = np.random.default_rng(1).uniform(40, 60, (draws, 4, 1))
    alive = 0.5 ** (np.arange(500) / medians)
    rows = pd.MultiIndex.from_product([range(1, draws + 1), list("ABCD"), range(500)])
    shares = {"well": 0.6 * alive, "ill": 0.4 * alive, "dead": 1 - alive}
    table = pd.DataFrame({name: values.ravel() for name, values in shares.items()}, rows)
    table = table.rename_axis(index=["draw", "arm", "cycle"], columns="state")
    (table.stack().rename("share") if long else table).to_csv(path := folder / "traces.csv")
    keys = {
        "population": {"age": 50, "prop_female": 0.5},
        "settings": {"cycle_length": "month", "adjustment": "none"},
        "states": {"well": {"mean": 0.8}, "ill": {"mean": 0.5}},
        "arms": {arm: {"trace": path, "costs": 1000 * i} for i, arm in enumerate("ABCD")},
    }
    keys["arms"]["A"]["comparator"] = True
    return path, keys, 0.68 * alive[:, 0] @ 1.035 ** -(np.arange(500) / 12) / 12


def measure():
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", pu.PyutilWarning)
        yield from many_draws(folder)
        large = large_model(Path(folder))
        case = "Appraisal of 20 states, 8 arms, 20 events and 3 groups"
        yield Measurement(case, seconds(lambda: pu.run_appraisal(large), 3), "2 s", 2, most=1)

        for long in (False, True):
            yield from many_traces(Path(folder), long=long)


def many_traces(folder, *, long):
    path, keys, expected = traces_by_draw(folder, long=long)
    run = partial(pu.run_appraisal, keys)
    np.testing.assert_allclose(run().draws["QALYs: A"], expected)
    shape = "row" if long else "column"
    case = f"Appraisal of two million rows of traces by draw, with a {shape} for each state"
    ours, theirs = in_turn(run, lambda: pd.read_csv(path))
    yield Measurement(case, ours, "pandas.read_csv", theirs, most=3)
    yield Measurement(case, peak_megabytes(run), "1 GB", 1000, "MB", 1)


def many_draws(folder):
    usual, larger = appraisal(Path(folder), 10_000), appraisal(Path(folder), 100_000)
    cycles = pu.adjust_cycles(
        MEANS, age=50, prop_female=0.5, cycle_length="1/52", cycles=CYCLES, **REFERENCE
    )
    expected = (cycles[list(MEANS)] * trace(150)).sum(axis=1) @ 1.035 ** -cycles["time"] / 52
    np.testing.assert_allclose(pu.run_appraisal(usual).arms["qalys"][0], expected)

    case = "Appraisal of 10,000 draws by 10 states by 2,080 cycles"
    yield Measurement(case, peak_megabytes(lambda: pu.run_appraisal(usual)), "1 GB", 1000, "MB", 1)
    times = [seconds(lambda path=path: pu.run_appraisal(path), 2) for path in (larger, usual)]
    yield Measurement("The same with 100,000 draws", times[0], "10,000 draws", times[1], most=10)
