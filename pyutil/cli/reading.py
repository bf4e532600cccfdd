"""The options that say how to read a user's table, shared by every command that takes one."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Reading:
    """The reading options given on the command line."""

    def table(self, path: str | Path) -> pd.DataFrame:
        """Read a table, indexed by each row's number in the file so that errors can name it."""
        from pyutil.readers import read_table

        return read_table(path, row_numbers=True)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the reading options to a command, and pass them to it as `reading`."""

    @functools.wraps(command)
    def with_reading(**options: Any) -> None:
        command(reading=Reading(), **options)

    return with_reading
