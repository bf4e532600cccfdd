"""The options that say how to read a user's table, shared by every command that takes one."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Reading:
    """The reading options given on the command line."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    #: Codes that mean "missing" in any column.
    missing: tuple[str, ...] = ()

    def table(
        self, path: str | Path, as_written: bool = False, codes: tuple[str, ...] = ()
    ) -> "pd.DataFrame":
        """Read a table, indexed by each row's number in the file so that errors can name it."""
        from pyutil.readers import read_table

        return read_table(path, missing=() if as_written else self.missing, row_numbers=True)


def _split(_context: object, _option: object, given: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(code.strip() for codes in given for code in codes.split(","))


_OPTIONS = (
    click.option("--sheet", metavar="NAME", help="The workbook's sheet, by name or number."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    click.option("--delimiter", metavar="MARK", help='What parts the columns, such as ";" or tab.'),
    click.option("--decimal", metavar="MARK", help='The decimal mark: "." or ",".'),
    click.option("--date-order", metavar="ORDER", help="How to read 01/02/2024: dmy or mdy."),
    click.option(
        "--missing",
        metavar="CODES",
        multiple=True,
        callback=_split,
        help="Codes that mean missing, such as 9,999.",
    ),
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the reading options to a command, and pass them to it as `reading`."""

    @functools.wraps(command)
    def with_reading(**options: Any) -> None:
        reading = Reading(**{field.name: options.pop(field.name) for field in fields(Reading)})
        command(reading=reading, **options)

    for option in reversed(_OPTIONS):
        option(with_reading)
    return with_reading
