"""The options that say how to read a user's table, shared by every command that takes one."""

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.errors import located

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
    header_row: int | None = None
    cell_range: str | None = None
    #: Codes that mean "missing" in any column.
    missing: tuple[str, ...] = ()
    #: Pairs of a column and a code that means "missing" there alone.
    missing_by_column: tuple[tuple[str, str], ...] = ()
    #: The rows to keep, and those to leave out. Each entry is one column and a value of it.
    where: tuple[dict[str, str], ...] = ()
    without: tuple[dict[str, str], ...] = ()

    def beside(self) -> "Reading":
        """Return the options for a second file: how it is written, but not where its table is."""
        return Reading(
            encoding=self.encoding,
            delimiter=self.delimiter,
            decimal=self.decimal,
            date_order=self.date_order,
            missing=self.missing,
        )

    def table(self, path: str | Path, codes: Iterable[str] = ()) -> "pd.DataFrame":
        """Read a table, indexed by each row's number in the file so that errors can name it.

        `codes` names the labelled columns that hold answers, and so are wanted as levels.
        """
        return self._read(path, self.missing, codes)[0]

    def both(
        self, path: str | Path, codes: Iterable[str] = (), *, as_text: bool = False
    ) -> "tuple[pd.DataFrame, pd.DataFrame]":
        """Read a table once, as it was written (to hand back) and as values (to work on).

        Only the codes declared by column are blanked, and only in the values. The caller applies
        `missing` to the columns that it uses, so that a real 9 elsewhere is safe.
        """
        values, written = self._read(path, (), codes, handed_back=True, as_text=as_text)
        return written, values

    def _read(
        self,
        path: str | Path,
        everywhere: Iterable[str],
        codes: Iterable[str],
        *,
        handed_back: bool = False,
        as_text: bool = False,
    ) -> "tuple[pd.DataFrame, pd.DataFrame]":
        from pyutil.readers.cells.source import name_of
        from pyutil.readers.tables.table import Options, read_both

        missing: dict[str | None, list[str]] = {None: list(everywhere)}
        for name, code in self.missing_by_column:
            missing.setdefault(name, []).append(code)
        options = Options(**{field.name: getattr(self, field.name) for field in fields(Options)})
        values, written = read_both(
            path, options, missing, codes, scoring=True, handed_back=handed_back, as_text=as_text
        )
        with located(name_of(path)):
            kept = self.rows(values)
        return values.loc[kept], written.loc[kept]

    def rows(self, table: "pd.DataFrame") -> Any:
        """Select the rows that `where` and `without` choose, and say how many they are."""
        from pyutil.readers.tables.rows import chosen_rows

        if not (self.where or self.without):
            return slice(None)
        kept = chosen_rows(table, self.where, self.without)
        click.echo(f"{kept.sum():,} of the {len(kept):,} rows were chosen.", err=True)
        return kept


def _declarations(given: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pair each code with its column, or "": in "9,vas=998,999" the last two belong to vas."""
    for declaration in given:
        name = ""
        for item in declaration.split(","):
            named, _, code = item.rpartition("=")
            name = named.strip() or name
            yield name, code.strip()


def _conditions(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[dict[str, str], ...]:
    parts = [each.partition("=") for each in given]
    if not all(name and equals for name, equals, _ in parts):
        raise click.BadParameter("give a column and its value, such as ITTFL=Y.")
    return tuple({name: value} for name, _, value in parts)


_OPTIONS = (
    click.option("--sheet", metavar="NAME", help="The workbook's sheet, by name or number."),
    click.option(
        "--cell-range",
        metavar="CELLS",
        help="The table's cells, such as B4:F65, or their name in the workbook.",
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    click.option(
        "--delimiter", metavar="MARK", help='The character between columns, such as ";" or tab.'
    ),
    click.option("--decimal", metavar="MARK", help='The decimal mark: "." or ",".'),
    click.option("--date-order", metavar="ORDER", help="How to read 01/02/2024: dmy or mdy."),
    click.option(
        "--header-row",
        type=int,
        metavar="N",
        help="The row that names the columns; 0 if none does.",
    ),
    click.option(
        "--missing",
        metavar="CODES",
        multiple=True,
        help="Codes that mean missing, such as 9,999; or in one column, such as vas=999.",
    ),
    *(
        click.option(flag, metavar="COLUMN=VALUE", multiple=True, callback=_conditions, help=text)
        for flag, text in [
            ("--where", "Use only the rows that have this value. May be repeated."),
            ("--without", "Leave out the rows that have this value. A * stands for any text."),
        ]
    ),
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the reading options to a command, and pass them to it as `reading`."""

    @functools.wraps(command)
    def with_reading(**options: Any) -> None:
        declared = list(_declarations(options["missing"]))
        options["missing"] = tuple(code for name, code in declared if not name)
        options["missing_by_column"] = tuple(pair for pair in declared if pair[0])
        reading = Reading(**{field.name: options.pop(field.name) for field in fields(Reading)})
        command(reading=reading, **options)

    for option in reversed(_OPTIONS):
        option(with_reading)
    return with_reading
