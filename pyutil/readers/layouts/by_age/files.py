"""Gather the wanted runs of figures from a file, a data frame, or one for each sex."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from pyutil.errors import InputError, collected_warnings, listed, located, suggestion, warn
from pyutil.readers.cells.grid import Grid, spelt
from pyutil.readers.cells.source import File, name_of, open_source
from pyutil.readers.cells.workbook import Workbook
from pyutil.readers.layouts.by_age import selection
from pyutil.readers.layouts.by_age.blocks import Block
from pyutil.readers.layouts.by_age.declared import Declared, Notes, declared_sex
from pyutil.readers.layouts.by_age.finding import find_blocks, first_ages
from pyutil.readers.layouts.by_age.headings import period_in, same
from pyutil.readers.layouts.by_age.runs import Run, runs_of

Table: TypeAlias = File | pd.DataFrame
Files: TypeAlias = Table | Sequence[Table] | Mapping[str, Table]
#: Keeps the runs that a reader can use, each with its measure.
Picker: TypeAlias = Callable[[list[Run], Declared, Notes], list[Run]]

_FRAME = "the data frame"


@dataclass(frozen=True)
class Found:
    """What the files hold of one place and period."""

    runs: list[Run]
    #: The files and what was chosen from them, as a report shows it.
    title: str
    notes: Notes


def read_runs(paths: Files, pick: Picker, declared: Declared, sex: str | None) -> Found:
    """Read each file's figures for one period, with the sex that is declared or labelled."""
    given: list[tuple[Any, Any]]
    if isinstance(paths, Mapping):
        given = list(paths.items())
    else:
        given = [(sex, path) for path in (paths if isinstance(paths, list | tuple) else [paths])]
    if not given:
        raise InputError("No file is named.")
    files = [_FRAME if isinstance(path, pd.DataFrame) else name_of(path) for _, path in given]
    found, periods, notes = [], set(), Notes()
    for (label, path), file in zip(given, files, strict=True):
        sex, notes.place = declared_sex(label), file
        with located(file), _warnings_by_sheet() as doubts:
            runs = _runs(path, declared, doubts)
            for name, value in declared.where:
                runs = selection.where(runs, name, value)
            runs, period = selection.of_period(pick(runs, declared, notes), declared)
            runs = selection.of_sex(runs, sex, declared.among(files), notes)
            for unused in doubts.keys() - {run.block.sheet for run in runs}:
                del doubts[unused]
        found += runs
        periods |= {period} if period else set()
    if len(periods) > 1:
        raise InputError(f"The files are for different periods: {listed(sorted(periods))}.")
    names = " and ".join(dict.fromkeys(Path(file).name for file in files))
    chosen = [*declared.sheets, *(value for _, value in declared.where), *periods]
    notes.place = " and ".join(files)
    return Found(found, ", ".join(dict.fromkeys([names, *chosen])), notes)


@contextmanager
def _warnings_by_sheet() -> Iterator[dict[str, list[str]]]:
    """Hold back each sheet's warnings, so that those of the sheets not used can be dropped."""
    doubts: dict[str, list[str]] = {}
    try:
        yield doubts
    finally:
        for message in dict.fromkeys(text for texts in doubts.values() for text in texts):
            warn(message)


def _runs(path: Table, declared: Declared, doubts: dict[str, list[str]]) -> list[Run]:
    grids, blocks = [], []
    for sheet, read in _grids(path, declared):
        with collected_warnings() as doubts[sheet]:
            grids.append(read())
            blocks += [replace(block, sheet=sheet) for block in find_blocks(grids[-1], declared)]
    runs = [run for block in blocks for run in runs_of(block, declared)]
    if not runs:
        raise _no_table(grids, declared)
    for role, name in declared.columns.items():
        if not role.startswith("age") and not any(_has(block, name) for block in blocks):
            known = (text for run in runs for text in run.names)
            raise InputError(f'there is no column "{name}" for {role}. {suggestion(name, known)}')
    return runs


def _has(block: Block, name: str) -> bool:
    labels = (text for i in block.label_columns for text in block.distinct(i))
    return bool(block.named(name)) or any(same(text, name) for text in labels)


def _no_table(grids: list[Grid], declared: Declared) -> InputError:
    heading = declared.columns.get("age", "age")
    message = (
        f'there is no table by age. It needs a column headed "{heading}", with figures beside it.'
    )
    for grid in filter(len, grids):
        widest = max(
            map(grid.texts, range(min(len(grid), 20))), key=lambda row: sum(map(bool, row))
        )
        message += f" Its fullest row near the top has {listed(filter(None, widest))}."
        is_bare = len(widest) > 1 and all(text[:1].isdigit() for text in grid.texts(0))
        if is_bare and declared.options.header_row != 0:
            return InputError(
                f"{message} If there are no headings, give {declared.advice('header_row', 0)} and "
                f"number the columns, as in {declared.advice('columns', {'age': 1, 'male': 2})}."
            )
        if (column := first_ages(grid)) and spelt(column) != heading:
            ages = declared.advice("columns", {"age": column})
            return InputError(f"{message} Say which column holds the ages, such as {ages}.")
        return InputError(f"{message} No column seems to hold whole years of age beside figures.")
    return InputError("it is empty.")


def _grids(path: Table, declared: Declared) -> Iterator[tuple[str, Callable[[], Grid]]]:
    """Name each sheet that may hold the table, with a way to read its cells."""
    if isinstance(path, pd.DataFrame):
        yield "", partial(_frame_cells, path)
        return
    source, options = open_source(path), declared.options
    if source.format != "workbook" or options.cell_range is not None:
        for sheet in declared.sheets or [""]:
            yield sheet, partial(replace(options, sheet=sheet or None).grid, source)
        return
    book = Workbook(source)
    for name in _of_period(list(map(book.name, declared.sheets)) or book.candidates, declared):
        yield name, partial(book.grid, name)


def _frame_cells(frame: pd.DataFrame) -> Grid:
    table = frame.reset_index(drop=not any(frame.index.names)).astype(object)
    header = [table.columns.get_level_values(i).map(spelt) for i in range(table.columns.nlevels)]
    cells = table.map(spelt).mask(table.isna(), "").to_numpy().tolist()
    grid = Grid.of(_FRAME, [*map(list, header), *cells])
    return replace(grid, rows=grid.rows - len(header))


def _of_period(sheets: list[str], declared: Declared) -> list[str]:
    """Where there is a sheet for each period, open only those that may hold the one wanted."""
    periods = {sheet: period for sheet in sheets if (period := period_in(sheet))}
    wanted = declared.period
    if len(periods) < 2:
        return sheets
    if wanted and wanted not in periods.values():
        first, last = wanted[:4], wanted[-4:]
        years = [
            sheet for sheet, year in periods.items() if len(year) == 4 and first <= year <= last
        ]
        if years:
            return years
    chosen = selection.choose_period(declared, periods.values())
    return [sheet for sheet, period in periods.items() if period == chosen]
