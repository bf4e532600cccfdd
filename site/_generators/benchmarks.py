"""Tabulate the figures that `python -m tests.benchmarks` saves."""

import json
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from _generators.markdown import escape, paragraphs, table

FIGURES = Path(__file__).resolve().parent.parent / "benchmarks.json"


def results(path: Path = FIGURES) -> str:
    """Return the setting, the absent peers, the missed targets and a table for each group."""
    if not path.exists():
        return "No figures have been recorded. `make bench` records them.\n"
    run = json.loads(path.read_text(encoding="utf-8"))
    rows = run["measurements"]
    absent = {row["peer_name"] for row in rows if row["peer"] is None}
    missed = {row["case"] for row in rows if row["verdict"] == "MISSED"}
    setting = {
        "Date": run["date"],
        "Hardware": run["hardware"],
        "Software": run["software"],
        "Absent peers": "; ".join(sorted(absent)) or "none",
        "Missed targets": "; ".join(sorted(missed)) or "none",
    }
    headings = ["Case", "pyutil", "Compared with", "Its figure", "Ratio", "Target"]
    return paragraphs(
        "\n".join(f"- **{name}:** {escape(value)}" for name, value in setting.items()),
        *(
            f"### `{name}`\n\n{table(headings, map(_cells, group), 'lrlrrl')}"
            for name, group in groupby(rows, itemgetter("group"))
        ),
    )


def _cells(row: dict[str, Any]) -> list[str]:
    absent = row["peer"] is None
    verdict = "**missed**" if row["verdict"] == "MISSED" else row["verdict"]
    return [
        escape(row["case"]),
        _quantity(row["ours"], row["unit"]),
        escape(row["peer_name"]),
        "absent" if absent else _quantity(row["peer"], row["unit"]),
        "" if absent else _number(row["ratio"]),
        "" if row["most"] is None else f"≤&nbsp;{_number(row['most'])}, {verdict}",
    ]


def _quantity(value: float, unit: str) -> str:
    if unit == "s" and value < 0.1:
        value, unit = 1000 * value, "ms"
    return f"{_number(value)}&nbsp;{escape(unit)}"


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
