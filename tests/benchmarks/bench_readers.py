"""Reading a registry extract: beside pandas, and at ten times the size."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from pyutil.readers import read_table
from tests.benchmarks.harness import Measurement, peak_megabytes, seconds

#: A year of NHS hip replacements, and a large trial.
ROWS = {"csv": 40_000, "xlsx": 5_000}
#: Ten times the rows may cost this many times as much.
LINEAR = 15


def extract(rows):
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "id": [f"P{number:07}" for number in range(rows)],
            "sex": random.choice(["M", "F"], rows),
            "visit": pd.Timestamp("2020-01-01")
            + pd.to_timedelta(random.integers(999, size=rows), "D"),
            "cost": random.gamma(2, 900, rows).round(2),
            "utility": random.uniform(-0.594, 1, rows).round(3),
            **{f"item{number}": random.integers(1, 6, rows) for number in range(20)},
        }
    )


def saved(folder, kind, rows):
    path, table = Path(folder, f"{rows}.{kind}"), extract(rows)
    (table.to_csv if kind == "csv" else table.to_excel)(path, index=False)
    pd.testing.assert_frame_equal(read_table(path), table, check_dtype=False, check_exact=True)
    return path


PEERS = {
    "csv": partial(pd.read_csv, parse_dates=["visit"]),
    "xlsx": partial(pd.read_excel, engine="calamine"),
}


def measure():
    with tempfile.TemporaryDirectory() as folder:
        for kind, rows in ROWS.items():
            usual, large = (partial(read_table, saved(folder, kind, n)) for n in (rows, 10 * rows))
            peer = partial(PEERS[kind], *usual.args)
            pd.testing.assert_frame_equal(usual(), peer(), check_dtype=False, rtol=1e-12)
            time, case = seconds(usual), f"Read {kind}, {{:,}} rows by 25 columns".format
            yield Measurement(case(rows), time, "pandas, on the same clean file", seconds(peer))
            tenth = "a tenth of the rows"
            yield Measurement(case(10 * rows), seconds(large, 2), tenth, time, most=LINEAR)
            memory = peak_megabytes(large), tenth, peak_megabytes(usual)
            yield Measurement(f"{case(10 * rows)}: memory", *memory, unit="MB", most=LINEAR)
