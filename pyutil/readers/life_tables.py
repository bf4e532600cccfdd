"""Read life tables."""

from pathlib import Path

from pyutil import population
from pyutil.readers.table import read_table


def read_life_table(
    path: str | Path, period: str | None = None, *, sex: str | None = None
) -> "population.LifeTable":
    """Read a life table with the columns sex, age and qx."""
    return population.LifeTable.from_frame(read_table(path), name=Path(path).name)
