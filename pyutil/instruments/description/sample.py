"""Sort EQ-5D answers into cells: one for each group at each visit."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Integers, column
from pyutil.common.visits import usual_column, usual_columns
from pyutil.errors import InputError, name_key, warn
from pyutil.instruments.answers import Codes, Column
from pyutil.instruments.description.schedule import Schedule
from pyutil.instruments.eq5d.columns import Columns
from pyutil.instruments.eq5d.responses import read_responses

#: One column's name, or several.
Names: TypeAlias = str | Sequence[Hashable] | None
#: A column of visits or, where each visit has its own columns, what marks each set of them.
Visits: TypeAlias = str | Sequence[str] | Mapping[str, Columns] | None


@dataclass(frozen=True)
class Coded:
    """A column as each row's position among its distinct values. A blank is at -1."""

    codes: Integers
    values: "pd.Index[Any]"

    @classmethod
    def of(cls, cells: Column, *, sort: bool = False) -> "Coded":
        """Code a column. Empty text, as R's `read.csv` leaves it, is a blank."""
        codes, values = pd.factorize(cells, sort=sort)
        if values.dtype.kind == "O" and "" in values:
            return cls.of(cells.mask(cells == ""), sort=sort)
        return cls(codes, pd.Index(values, name=cells.name))

    def repeated(self, times: int) -> "Coded":
        """Repeat the rows, once for each visit that has its own columns."""
        return self if times == 1 else Coded(np.tile(self.codes, times), self.values)

    def at(self, rows: Integers) -> "pd.Index[Any]":
        """Return the values in these rows."""
        codes = self.codes.take(rows)
        if (codes >= 0).all():
            return self.values.take(codes)
        return pd.Index([*self.values, None], name=self.values.name).take(codes)


@dataclass(frozen=True)
class Sample:
    """The questionnaires, one a row, and the cell that each belongs to."""

    version: str
    #: A missing answer is the digit 0.
    profiles: Integers
    cells: Integers
    #: One row per cell, with its group and its visit.
    keys: pd.DataFrame
    #: Its values are in order of time.
    visits: Coded | None
    schedule: Schedule | None
    #: The columns that together identify a patient.
    patients: list[Coded]

    def table(self, cells: Integers, **columns: Any) -> pd.DataFrame:
        """Make a table whose rows begin with the group and the visit of these cells."""
        if clash := set(columns).intersection(self.keys.columns):
            raise InputError(f'The tables have a column "{min(clash)}" of their own. Rename yours.')
        keys: dict[Any, Any] = {
            name: values.array.take(cells) for name, values in self.keys.items()
        }
        return pd.DataFrame({**keys, **columns}, copy=False)


def combined(columns: Sequence[Coded], rows: int) -> tuple[Integers, int]:
    """Code the combinations that occur, in order and with blanks last, and count them."""
    codes: Integers = np.zeros(rows, dtype=np.intp)
    count = 1
    for each in columns:
        size = len(each.values) + 1
        # A blank's -1 picks the last entry.
        codes = codes * size + np.arange(size).take(each.codes)
        occurring = tally(codes, count * size)[0]
        count = len(occurring)
        if count and occurring[-1] >= count:
            codes = pd.Index(occurring).get_indexer(pd.Index(codes))
    return codes, count


def tally(codes: Integers, size: int) -> tuple[Integers, Integers]:
    """Return the codes that occur, in order, and how often. All are below `size`."""
    if size > 4 * len(codes):
        return np.unique(codes, return_counts=True)
    counts = np.bincount(codes)
    occurring = np.flatnonzero(counts)
    return occurring, counts[occurring]


def _columns(data: Any, names: Names) -> list[Column]:
    return [column(data, name) for name in ([names] if isinstance(names, str) else names or [])]


def _patients(data: Any, patient: Names) -> list[Coded]:
    if patient is None and isinstance(data, pd.DataFrame) and usual_columns(data, "patient"):
        return [Coded.of(usual_column(data, "patient", "id"))]
    return [Coded.of(each) for each in _columns(data, patient)]


def _in_order(visits: Coded, baseline: object) -> tuple[Coded, Schedule]:
    schedule = Schedule.of(visits.values, baseline)
    codes = np.append(np.argsort(schedule.order), -1).take(visits.codes)
    return Coded(codes, schedule.visits), schedule


def _question_spellings(values: "pd.Index[Any]") -> None:
    """Catch one group or visit that is spelt in two ways."""
    seen: dict[str, str] = {}
    for text in (value for value in values if isinstance(value, str)):
        if (first := seen.setdefault(name_key(text), text)) != text:
            warn(
                f'"{values.name}" has both "{first}" and "{text}", which are counted apart, as '
                "different values."
            )
            return


def _side_by_side(visit: Visits, columns: Columns) -> dict[str, Columns]:
    """Return the columns of each visit, where a row holds all of a patient's visits."""
    if visit is None or isinstance(visit, str):
        return {}
    if columns is not None:
        raise InputError("visit says where each visit's answers are, so leave columns out.")
    return dict(visit) if isinstance(visit, Mapping) else {name: name for name in visit}


def read_sample(
    data: Any,
    *,
    version: str,
    by: Names,
    visit: Visits,
    patient: Names,
    baseline: object,
    columns: Columns,
    missing: Codes,
) -> Sample:
    """Read the answers and their groups, with the arguments of `describe_eq5d`."""
    if visit is None and (patient is not None or baseline is not None):
        raise InputError("patient and baseline are for describing change, which needs `visit` too.")
    sets = _side_by_side(visit, columns)
    parts = [
        np.ravel(read_responses(data, version=version, columns=each, missing=missing)[0])
        for each in list(sets.values()) or [columns]
    ]
    profiles, rows = np.concatenate(parts), len(parts[0])
    if not rows:
        raise InputError("There are no answers to describe: the data have no rows.")
    visits, schedule, patients = None, None, []
    if sets:
        labels = pd.CategoricalIndex(list(sets), list(sets), ordered=True, name="visit")
        visits, schedule = _in_order(Coded(np.arange(len(sets)).repeat(rows), labels), baseline)
        own_row = Coded(np.arange(rows), data.index.rename(data.index.name or "row"))
        patients = [own_row] if patient is None else _patients(data, patient)
    elif isinstance(visit, str):
        visits, schedule = _in_order(Coded.of(column(data, visit)), baseline)
        patients = _patients(data, patient)
    groups = [Coded.of(each, sort=True).repeated(len(parts)) for each in _columns(data, by)]
    factors = [*groups, *([visits] if visits else [])]
    if len({each.values.name for each in factors}) < len(factors):
        raise InputError("A column is named twice among by and visit. Name it once.")
    for each in factors:
        _question_spellings(each.values)
    cells, count = combined(factors, len(profiles))
    examples = np.empty(count, dtype=np.intp)
    examples[cells] = np.arange(len(cells))
    keys = pd.DataFrame({each.values.name: each.at(examples) for each in factors}, range(count))
    patients = [each.repeated(len(parts)) for each in patients]
    return Sample(version, profiles, cells, keys, visits, schedule, patients)
