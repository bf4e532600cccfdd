"""Read a table from any file that users have."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from pyutil.common.arguments import column
from pyutil.errors import InputError, located, name_key
from pyutil.readers.cells.delimited import split_text
from pyutil.readers.cells.grid import Grid, spelt
from pyutil.readers.cells.labelled import (
    belies_codes,
    eq5d_notes,
    questionnaire_items,
    with_labels,
)
from pyutil.readers.cells.ranges import CellRange, not_a_range
from pyutil.readers.cells.source import File, Source, name_of, open_source
from pyutil.readers.cells.stored import read_stored
from pyutil.readers.cells.text import decode
from pyutil.readers.cells.workbook import Workbook
from pyutil.readers.tables.body import table_columns
from pyutil.readers.tables.conventions import Conventions
from pyutil.readers.tables.missing import Declared, MissingCodes
from pyutil.readers.tables.plain import Cells, read_plain
from pyutil.readers.tables.values import interpret, whole_if_possible


def read_table(
    path: File,
    *,
    sheet: str | int | None = None,
    cell_range: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    header_row: int | None = None,
    missing: Declared = (),
    codes: str | Iterable[str] = (),
    row_numbers: bool = False,
) -> pd.DataFrame:
    """Read a table from a CSV, Excel, Stata, SPSS, SAS, R or Parquet file, as people save it.

    Titles, notes and empty rows are left out. Numbers and dates are read in their usual
    spellings, so `33%` is 0.33, and identifiers such as `007` stay text. No option is needed
    unless the file is ambiguous, and then a message names the option.

    Parameters
    ----------
    path
        The file, which may be compressed, or `"-"` for standard input.
    sheet
        A workbook's sheet, by name or by number from 1. Needed if several hold tables. In an
        RData file or a saved list, the name of a data frame or matrix.
    cell_range
        The cells that hold the table, with its column names: `"B4:F65"`, `"Trace!B4:F65"`, `"B:F"`,
        or the name of a range or table in the workbook.
    encoding
        The encoding of text that is not UTF-8, UTF-16 or cp1252, such as `"cp1250"`.
    delimiter
        What parts the columns: one character, `"tab"` or `"space"`.
    decimal
        The decimal mark, `"."` or `","`. It settles what `1,234` means.
    date_order
        `"dmy"`, `"mdy"` or `"ymd"`. It settles what `01/02/2024` means.
    header_row
        The number of the row that holds the column names, as the file counts it from 1. With 0
        there is none, and the columns are "column 1", "column 2" and so on.
    missing
        Codes that mean missing: a list for every column, or a mapping from a column's name to
        its codes. A warning says where a number in a list was found.
    codes
        Labelled columns of a Stata, SPSS or SAS file to keep as numbers. EQ-5D and AQoL items
        keep theirs anyway, unless their labels name other levels; other labelled columns become
        their words.
    row_numbers
        Whether to index each row by its number in the file, so that later messages name it.

    Returns
    -------
    pandas.DataFrame
        The table, with its column names as written.
    """
    options = Options(sheet, encoding, delimiter, decimal, date_order, header_row, cell_range)
    kept = [codes] if isinstance(codes, str) else list(codes or ())
    table, _ = read_both(path, options, missing, kept)
    for name in kept:
        column(table, name)  # Refuses a mistyped name.
    return table if row_numbers else table.reset_index(drop=True)


@dataclass(frozen=True)
class Options:
    """What a user says of a file. Whatever is None is found from the file itself."""

    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    header_row: int | None = None
    cell_range: str | None = None

    def cells(
        self, source: Source, *, finish: bool, exported: bool = False, names: Collection[str] = ()
    ) -> Cells:
        """Return the columns of a text file or a workbook, by the quickest way that is sure."""
        is_utf8 = name_key(self.encoding) in ("none", "utf8", "utf8sig")
        if source.format == "text" and is_utf8 and self.sheet is None and self.cell_range is None:
            said = self.delimiter, self.decimal, self.header_row
            if plain := read_plain(source, *said, finish=finish, exported=exported):
                return plain
        grid = self.grid(source)
        columns = table_columns(grid, self.header_row, names)
        return Cells(columns, columns[0].rows, grid.delimiter)

    def grid(self, source: Source) -> Grid:
        """Return the cells of any file."""
        if source.format == "workbook":
            return Workbook(source).table(self.sheet, self.cell_range)
        if source.format == "text":
            return self.text_grid(source)
        table = from_labelled(source, self)[0].astype(object)
        cells = table.map(spelt).mask(table.isna(), "").to_numpy()
        return Grid.of(source.name, [list(table.columns), *cells.tolist()])

    def text_grid(self, source: Source) -> Grid:
        """Return the cells of a text file."""
        within = None if self.cell_range is None else CellRange.of(str(self.cell_range))
        if self.cell_range is not None and not within:
            raise not_a_range(self.cell_range)
        if (sheet := within.sheet if within and within.sheet else self.sheet) is not None:
            raise InputError(f'it is not a workbook, so it has no sheet "{sheet}".')
        text = decode(source.data, source.name, self.encoding)
        grid = split_text(text, source.name, self.delimiter)
        return within.cut(grid) if within else grid


def read_both(
    path: File,
    options: Options,
    missing: Declared = (),
    codes: Iterable[str] = (),
    *,
    scoring: bool = False,
    handed_back: bool = False,
    as_text: bool = False,
    exported: bool = False,
    names: Collection[str] = (),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return a table's values and, if it is to be handed back, its cells as they were written.

    Both are indexed by row number. Most columns of such a table are only passed along, so one
    that is ambiguous or untidy is left as text without complaint. With `as_text`, their numbers
    keep the digits that they were written with. `scoring` is as for `from_labelled`. What a model
    `exported` has factors, to group quickly. The user's `names`, such as "NA", mean nothing else.
    """
    with located(name_of(path)):
        source = open_source(path)
        if source.format not in ("text", "workbook"):
            return from_labelled(source, options, missing, codes, scoring=scoring)
        cells = options.cells(source, finish=not handed_back, exported=exported, names=names)
        del source
        columns = cells.columns
        conventions = Conventions(columns, cells.delimiter, options.decimal, options.date_order)
        declared = MissingCodes.of(missing, [each.name for each in columns])
        clean, written = {}, {}
        for each in columns:
            if each.name in cells.finished:
                clean[each.name] = declared.blank(each.name, cells.finished.pop(each.name))
                continue
            own = declared.of_column(each.name)
            values = interpret(each, conventions, own, insist=not handed_back, names=names)
            typed = values.factor() if exported and values.kind == "text" else values.series()
            clean[each.name] = declared.blank(each.name, typed)
            if handed_back:
                written[each.name] = values.as_written(as_text=as_text)
            else:
                values.warn_of_doubts()
        declared.announce(columns[0].file)
        return _frame(clean, cells.rows), _frame(written, cells.rows)


def from_labelled(
    source: Source,
    options: Options,
    missing: Declared = (),
    codes: Iterable[str] = (),
    *,
    scoring: bool = False,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return what `read_both` does, for a file whose columns have types already.

    For `scoring`, the `codes` are wanted as levels, so words that belie them are kept instead.
    """
    if options.cell_range is not None:
        raise InputError("it holds a whole table, with no cells for cell_range to choose from.")
    stored, labels, titles = read_stored(source, options.sheet, options.encoding)
    declared = MissingCodes.of(missing, list(stored.columns))
    belied = {name_key(name) for name, own in labels.items() if belies_codes(own)}
    as_codes = set(map(name_key, [*codes, *questionnaire_items(labels)])) - belied
    if not scoring:
        as_codes.update(map(name_key, codes))
    clean, written = {}, {}
    for name in stored.columns:
        own, unwanted = labels.get(name, {}), declared.of_column(name)
        values = whole_if_possible(declared.blank(name, stored[name]))
        values = values.mask(values.isin([code for code in own if own[code] in unwanted]))
        if own:
            values = with_labels(values, own, source.name, keep_codes=name_key(name) in as_codes)
        clean[name] = values
        in_words = isinstance(values.dtype, pd.CategoricalDtype)
        written[name] = values if in_words else whole_if_possible(stored[name], gaps=True)
    declared.announce(source.name)
    rows = range(1, len(stored) + 1)
    table = _frame(clean, rows)
    table.attrs = eq5d_notes(labels, titles)
    return table, _frame(written, rows)


def _frame(columns: dict[str, "pd.Series[Any]"], rows: Any) -> pd.DataFrame:
    arrays = {name: values.array for name, values in columns.items()}
    return pd.DataFrame(arrays, index=pd.Index(rows, copy=False), copy=False)
