"""Read a table from a file."""

from pathlib import Path

import pandas as pd


def read_table(path: str | Path, *, row_numbers: bool = False) -> pd.DataFrame:
    """Read a plain CSV file. With `row_numbers`, the index is each row's number in the file."""
    frame = pd.read_csv(path)
    return frame.set_axis(frame.index + 2) if row_numbers else frame
