"""Reading a registry extract and a model's traces: beside pandas, and at ten times the size."""

import gzip
import shutil
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from pyutil.readers import read_table
from tests.benchmarks.harness import Measurement, in_turn, peak_megabytes, seconds

#: A year of NHS hip replacements, and a large trial.
ROWS = {"csv": 40_000, "xlsx": 3_000}
#: Ten times the rows may cost this many times as much.
LINEAR = 15
#: A plain CSV file may cost this many times what it costs pandas.
BESIDE_PANDAS = 2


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


def traces(rows):
    shares = np.random.default_rng(1).dirichlet([8, 3, 1, 2], rows)
    table = pd.DataFrame(shares, columns=["well", "sick", "sicker", "dead"])
    return table.assign(draw=np.arange(rows) // 100 + 1, cycle=np.arange(rows) % 100)


def saved(table, path):
    (table.to_csv if path.suffix == ".csv" else table.to_excel)(path, index=False)
    pd.testing.assert_frame_equal(read_table(path), table, check_dtype=False, check_exact=True)
    return path


#: pandas is asked for the same table, and so for the dates.
PEERS = {
    "csv": partial(pd.read_csv, parse_dates=["visit"]),
    "xlsx": partial(pd.read_excel, engine="calamine"),
}


def beside_pandas(case, path, peer, most):
    ours, theirs = partial(read_table, path), partial(peer, path)
    pd.testing.assert_frame_equal(ours(), theirs(), check_dtype=False, rtol=1e-12)
    name = "pandas, on the same clean file"
    times = in_turn(ours, theirs)
    yield Measurement(case, times[0], name, times[1], most=most)
    if most:
        memory = peak_megabytes(ours), name, peak_megabytes(theirs)
        yield Measurement(f"{case}: memory", *memory, unit="MB", most=most)


def extracts(folder):
    for kind, rows in ROWS.items():
        usual, large = (saved(extract(n), Path(folder, f"{n}.{kind}")) for n in (rows, 10 * rows))
        case = f"Read {kind}, {{:,}} rows by 25 columns".format
        most = BESIDE_PANDAS if kind == "csv" else None
        yield from beside_pandas(case(rows), usual, PEERS[kind], most)
        if kind == "csv":
            yield from beside_pandas(case(10 * rows), large, PEERS[kind], most)
            times = in_turn(partial(read_table, large), partial(pd.read_csv, large))
            yield Measurement(case(10 * rows), times[0], "pandas, leaving dates as text", times[1])
        for unit, cost in {"s": partial(seconds, repeats=2), "MB": peak_megabytes}.items():
            costs = [cost(partial(read_table, path)) for path in (large, usual)]
            name = case(10 * rows) + (": memory" if unit == "MB" else "")
            yield Measurement(name, costs[0], "a tenth of the rows", costs[1], unit, LINEAR)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        yield from extracts(folder)
        plain, packed = saved(traces(10**6), Path(folder, "a.csv")), Path(folder, "a.csv.gz")
        with plain.open("rb") as source, gzip.open(packed, "wb", compresslevel=1) as target:
            shutil.copyfileobj(source, target)
        for kind, path in {"csv": plain, "gzipped csv": packed}.items():
            case = f"Read {kind}, 1,000,000 rows of traces"
            yield from beside_pandas(case, path, pd.read_csv, BESIDE_PANDAS)
