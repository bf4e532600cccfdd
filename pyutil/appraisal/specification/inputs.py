"""Fetch the tables that an appraisal points to, and remember each file that was read."""

import hashlib
import mmap
from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_scalar

from pyutil.appraisal.specification.sources import Column, Source
from pyutil.appraisal.specification.tables import Table
from pyutil.common.arguments import Floats, column
from pyutil.common.paths import expanded
from pyutil.common.results import Result
from pyutil.errors import (
    InputError,
    collected_warnings,
    listed,
    located,
    name_key,
    suggestion,
    warn,
)
from pyutil.readers.cells.arrays import array_cells, made_up
from pyutil.readers.layouts.by_age.declared import advice_in_toml
from pyutil.readers.layouts.exports.arms import split_heading
from pyutil.readers.layouts.exports.clocks import clock_columns
from pyutil.readers.layouts.exports.columns import as_label, for_each_arm, matching, numbers
from pyutil.readers.layouts.exports.totals import outcome_of
from pyutil.readers.tables.table import Options, read_both

T = TypeVar("T")
_MIXED = ("mixed", "mixed-integer")


@dataclass
class Inputs:
    """Finds files relative to the appraisal file, and reads each only once."""

    folder: Path
    #: Whether the paths are a file's, which may be a stranger's, and not the caller's own.
    confined: bool = False
    used: dict[str, Path] = field(default_factory=dict)
    #: The names that the user has given to arms and states.
    names: set[str] = field(default_factory=set)
    _made: dict[object, tuple[Any, list[str]]] = field(default_factory=dict)

    def path(self, written: str) -> Path:
        """Return where a file is."""
        name = written.replace("\\", "/")
        if not name.isprintable():
            raise InputError(f"The path is {written!r}. In a path, write / and not \\.")
        path = self.folder / expanded(name)
        if not path.is_file():
            raise InputError(f'There is no file "{written}". Paths start from {self.folder}.')
        self.used[name] = path
        return path

    @property
    def outside(self) -> list[str]:
        """The files that an appraisal file read from beyond its own folder."""
        folder = self.folder.resolve()
        beyond = [n for n, path in self.used.items() if not path.resolve().is_relative_to(folder)]
        return beyond if self.confined else []

    @contextmanager
    def opened(
        self,
        source: Source,
        *,
        headings: Collection[str] = (),
        codes: Collection[str] = (),
        exported: bool = False,
    ) -> Iterator[pd.DataFrame]:
        """Yield a table, indexed by its rows' numbers. An error inside names its file.

        A matrix with no names takes `headings`, or as many of them as it has columns. A table
        that a model `exported` may be long, and is read as `read_both` says.
        """
        if isinstance(source.file, str):
            table = self._read(source, tuple(codes), exported=exported)
        elif isinstance(source.file, dict):
            table = self._stacked(source, headings, codes)
        else:
            table = _as_frame(source.file, list(headings))
        with located(name_of(source)):
            yield _selected(table, source)

    def numbers(self, source: Column, *, not_falling: bool = False) -> Floats:
        """Return a list of numbers. Discount factors are passed over if it is `not_falling`."""
        with self.opened(source, headings=["value"]) as table:
            if source.column:
                return numbers(table, column(table, source.column).name)
            labels = [label for label in table.columns if label not in clock_columns(table)]
            labels = labels if table.shape[1] > 1 else list(table.columns)
            if not_falling and len(labels) > 1:
                labels = [x for x in labels if not falls(numbers(table, x))] or labels
            if table.empty:
                raise InputError("There are no numbers.")
            if len(labels) != 1:
                raise InputError(
                    f"The columns are {listed(table.columns)}. Choose one, as in "
                    f'{{ file = "{name_of(source)}", column = "{table.columns[-1]}" }}.'
                )
            return numbers(table, labels[0])

    def fingerprints(self) -> list[tuple[str, str]]:
        """Return each file's name and SHA-256 hash."""
        return [(name, _hash(path)) for name, path in self.used.items()]

    def remembered(self, needs: object, make: Callable[[], T]) -> T:
        """Read or fit once, however many arms and scenarios ask, and repeat its warnings."""
        key = fingerprint(needs)
        if key not in self._made:
            with collected_warnings() as messages:
                made = make()
            self._made[key] = made, messages
        made, messages = self._made[key]
        for message in messages:
            warn(message)
        return made

    def _stacked(
        self, source: Source, headings: Collection[str], codes: Collection[str]
    ) -> pd.DataFrame:
        """Put several tables' rows together, after a column that holds each one's name or draw."""
        tables = []
        for name, part in source.file.items():
            with self.opened(part.reading(source.read), headings=headings, codes=codes) as table:
                depth = sum(str(label).startswith("part ") for label in table.columns)
                named = table.assign(
                    **{"draw" if isinstance(name, int) else f"part {depth + 1}": name}
                )
                tables.append(named.set_axis(table.index.astype(str) + f' of "{name}"'))
        return pd.concat(tables)

    def _read(self, source: Source, codes: tuple[str, ...], *, exported: bool) -> pd.DataFrame:
        path, options = self.path(source.file), dict(source.read.keywords if source.read else {})
        missing = options.pop("missing", ())
        read = partial(read_both, path, Options(**options), missing, codes, exported=exported)
        with advice_in_toml():
            needs = (source.file, options, missing, codes, exported)
            return self.remembered(needs, lambda: read(names=self.names)[0])


def fingerprint(value: Any) -> object:
    """Reduce keys to something that compares equal when they do. A frame is only itself."""
    if isinstance(value, Table):
        value = dict(value)
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return tuple(map(fingerprint, value))
    return id(value) if isinstance(value, pd.DataFrame | np.ndarray | Result) else repr(value)


def name_of(source: Source) -> str:
    """Name a source in a message."""
    return source.file if isinstance(source.file, str) else "the table"


def falls(values: Floats) -> bool:
    """Tell whether a series falls at every step, as discount factors do."""
    return values.size > 2 and bool((np.diff(values) < 0).all())


def _as_frame(given: pd.DataFrame | np.ndarray | list[object], headings: list[str]) -> pd.DataFrame:
    if isinstance(given, np.ndarray) and given.ndim > 2:
        labels = list(map(made_up, given.shape))
        given = array_cells(given.ravel(order="F"), labels, [""] * given.ndim)
    try:
        table = given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
    except (ValueError, TypeError, AttributeError):
        raise InputError("This is not a table of rows and columns.") from None
    if isinstance(table.columns, pd.RangeIndex):
        table = table.set_axis(_taken(headings, table.shape[1]), axis=1)
    if table.index.dtype.kind not in "iu" or any(table.index.names):
        # Row names become a first column, as they do in a file that R writes.
        *outer, inner = table.index.names
        names = [*(name or f"level {at}" for at, name in enumerate(outer, 1)), inner or "column 1"]
        table = table.rename_axis(names).reset_index(allow_duplicates=True)
        table.index += 1
    table = table.set_axis([_heading(label) for label in table.columns], axis=1)
    if (twice := table.columns.duplicated()).any():
        raise InputError(f'The table has two columns called "{table.columns[twice][0]}".')
    nested = [x for x in table if table[x].dtype == object and infer_dtype(table[x]) in _MIXED]
    return table.assign(**{str(label): table[label].map(_scalar) for label in nested})


def _heading(label: object) -> str:
    """Spell a column's name. One of several levels reads as a spreadsheet's two headings do."""
    return " ".join(map(as_label, label if isinstance(label, tuple) else [label])).strip()


def _taken(headings: list[str], count: int) -> list[str]:
    """Name a matrix's columns. With no `headings`, that is left to the reader of the table."""
    if not headings:
        return made_up(count)
    if not 0 < count <= len(headings):
        raise InputError("The matrix's columns have no names. Name them.")
    if len(headings) > 1:
        taken = listed(headings[:count])
        warn(f"The matrix's columns have no names, so they are taken as {taken}.")
    return headings[:count]


def _scalar(cell: object) -> object:
    """Spell out a list or an object that stands in a cell, so that a message can show it."""
    return cell if is_scalar(cell) else str(cell)


def _selected(table: pd.DataFrame, source: Source) -> pd.DataFrame:
    for heading, cells in source.where.items():
        values, wanted = column(table, heading), list(map(str, cells))
        spelt = {as_label(value): value for value in values.dropna().unique()}
        for name in wanted:
            if not matching(name, spelt):
                raise InputError(f'"{heading}" never holds "{name}". {suggestion(name, spelt)}')
        kept = [spelt[str(label)] for name in wanted for label in matching(name, spelt)]
        table = table.loc[values.isin(kept)]
    roles = for_each_arm(source.columns, table.columns)
    named = {role: column(table, heading) for role, heading in roles.items()}
    # A column that only chose the rows has done its work.
    spent = [column(table, name).name for name, wanted in source.where.items() if len(wanted) == 1]
    spent += [label for pattern in source.ignore for label in matching(pattern, table.columns)]
    spent += [values.name for values in named.values()]
    spent += [label for label in table.columns if name_key(label) in map(name_key, named)]
    spent += [label for label in table.columns for role in named if _is_rival(label, role)]
    return table.drop(columns=spent).assign(**named) if spent else table


def _is_rival(label: Hashable, role: str) -> bool:
    """Tell whether a column holds a total such as "qalys_new", which the user has named."""
    if outcome := outcome_of(role):
        return outcome_of(label) == outcome
    named = split_heading(role, ["qalys", "qaly", "costs", "cost"])
    own = named and split_heading(label, [named[1]])
    return bool(named and own and outcome_of(own[1]) == outcome_of(named[0]))


def _hash(path: Path) -> str:
    # In one call, for which Python lets other threads run.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return hashlib.sha256(content).hexdigest()
