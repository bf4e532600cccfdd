"""Read norms."""

from pathlib import Path

from pyutil import population
from pyutil.readers.table import read_table


def read_norms(
    path: str | Path, *, floor: float | None = None, value_set: str | None = None
) -> "population.Norms":
    """Read norms with the columns sex, age and utility."""
    return population.Norms.from_frame(
        read_table(path), name=Path(path).name, floor=floor, value_set=value_set
    )
