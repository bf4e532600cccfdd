"""Run the benchmarks: `python -m tests.benchmarks [NAME ...]`. A full run updates the site."""

import datetime
import importlib
import json
import os
import platform
import sys
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from tests.benchmarks.harness import r_has, run_r

FOLDER = Path(__file__).parent
FIGURES = FOLDER.parent.parent / "site" / "benchmarks.json"


def processor():
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


def setting():
    r_version = run_r("cat(format(getRversion()))") if r_has("base") else "absent"
    return {
        "date": datetime.date.today().isoformat(),
        "hardware": f"{processor()}, {os.cpu_count()} cores, {platform.system()}",
        "software": f"Python {platform.python_version()}, numpy {version('numpy')}, "
        f"pandas {version('pandas')}, R {r_version}",
    }


def run(name):
    for row in importlib.import_module(f"tests.benchmarks.bench_{name}").measure():
        peer = "absent" if row.peer is None else f"{row.peer:.4g} {row.unit}; ratio {row.ratio:.3g}"
        target = "" if row.most is None else f" (at most {row.most:.3g})"
        print(f"[{row.verdict}] {row.case}: {row.ours:.4g} {row.unit}")
        print(f"    {row.peer_name}: {peer}{target}", flush=True)
        yield {"group": name, **asdict(row), "ratio": row.ratio, "verdict": row.verdict}


def main(chosen):
    names = chosen or sorted(path.stem.removeprefix("bench_") for path in FOLDER.glob("bench_*.py"))
    rows = [row for name in names for row in run(name)]
    if not chosen:
        FIGURES.write_text(json.dumps({**setting(), "measurements": rows}, indent=1) + "\n")
    return any(row["verdict"] == "MISSED" for row in rows)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
