"""Read a table from a file."""

import sys
from collections.abc import Iterable
from pathlib import Path

import pandas as pd


def read_table(
    path: str | Path,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    missing: Iterable[object] = (),
    row_numbers: bool = False,
) -> pd.DataFrame:
    """Read a table. With `row_numbers`, the index is each row's number in the file."""
    codes = [str(code) for code in missing]
    if str(path).endswith((".xls", ".xlsx")):
        frame = pd.read_excel(path, sheet_name=sheet or 0, na_values=codes, engine="calamine")
    else:
        source = sys.stdin if path == "-" else path
        frame = pd.read_csv(source, na_values=codes, float_precision="round_trip")
    return frame.set_axis(frame.index + 2) if row_numbers else frame
