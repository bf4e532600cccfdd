"""Look states up in the user's copy of the NICE DSU mapping table, on the right value set."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import UTILITY, Floats, Integers
from pyutil.errors import InputError, listed, located, name_key, warn
from pyutil.instruments.eq5d.states import all_profiles, by_profile, is_complete
from pyutil.instruments.eq5d.tariffs import ValueSet, value_set
from pyutil.instruments.mapping.dsu_layouts import Values, read_groups, read_states, value_columns

#: The first age of each band but the youngest.
BAND_STARTS = (35, 45, 55, 65)
#: Each band has a group of men and a group of women.
GROUPS = 10

_UK_3L, _ENGLAND_2018, _UK_2026 = "EQ-5D-3L UK", "EQ-5D-5L England", "EQ-5D-5L UK"
#: The table's name for a value set, where it is not ours.
_NAMES_IN_TABLE = {
    _ENGLAND_2018: "England_2018",
    _UK_2026: "UK_2026",
    "EQ-5D-5L Japan DCE": "Japan",
    "EQ-5D-3L Netherlands 2006": "Netherlands",
}
#: The 5L set that each name stands for. Whichever it is, the 3L side is the UK's set of 1997.
_UK_NAMES = {
    "uk": _ENGLAND_2018,
    "england": _ENGLAND_2018,
    "england2018": _ENGLAND_2018,
    "uk2026": _UK_2026,
}
#: What two 3L states map to in men under 35, by which each release of the table is known.
_FIRST_ROWS = {
    _ENGLAND_2018: {11111: 0.9816, 11113: 0.7213},
    _UK_2026: {11111: 0.9874, 11113: 0.6673},
}
_THREE_DECIMALS = 0.00051
_UK_ADVICE = (
    'Its UK values are on the 5L value set of 2018: ask for "England", or use the DSU\'s release '
    "of April 2026."
)


@dataclass(frozen=True)
class DsuTable:
    """The mapping table, checked. `version` is the one that it maps from."""

    frame: pd.DataFrame
    version: str
    profiles: Integers
    groups: Integers

    @classmethod
    def read(cls, table: Any, version: str) -> "DsuTable":
        """Check a table in any layout. Of several tables, take the one that maps from `version`."""
        table = list(table.values()) if isinstance(table, dict) else table
        frames = table if isinstance(table, list | tuple) else [table]
        if not frames or not all(isinstance(frame, pd.DataFrame) for frame in frames):
            raise InputError(
                "The DSU mapping needs your copy of the DSU's look-up table, which is published "
                "without a licence: pass table=read_table(path) (--table PATH in the shell)."
            )
        with located("The DSU table"):
            tables = [cls._checked(frame) for frame in frames]
        fitting = [each for each in tables if each.version == version]
        if not fitting:
            raise InputError(
                f"The DSU table maps from the {tables[0].version}, but the data are {version}. "
                "The DSU publishes one table for each direction."
            )
        if len(fitting) > 1:
            raise InputError(f"{len(fitting)} DSU tables map from the {version}. Give one of them.")
        return fitting[0]

    @classmethod
    def _checked(cls, table: pd.DataFrame) -> "DsuTable":
        (profiles, version), groups = read_states(table), read_groups(table)
        if (blank := np.isnan(groups) | ~is_complete(profiles, version)).any():
            raise InputError(f"row {table.index[blank][0]} lacks its state, age band or sex.")
        if (again := pd.Index(profiles * GROUPS + groups).duplicated()).any():
            raise InputError(f"row {table.index[again][0]} repeats a state, age band and sex.")
        return cls(table, version, profiles, groups.astype(np.intp))

    def _values(self, label: Hashable) -> Floats:
        with located("The DSU table"):
            return UTILITY.array(f'"{label}"', self.frame[label])

    def scored(self, scored_with: ValueSet) -> Floats:
        """Return the value of each row's state on a value set of the table's own version."""
        return by_profile(scored_with.values, self.version)[self.profiles]

    def _shown_by(self, column: Values) -> str | None:
        """Name the UK 5L set that a column's values show it to be on, if they show one."""
        if column.is_mapped:
            states = pd.Series(np.where(self.groups == 0, self.profiles, 0))
            expected = {name: states.map(rows).to_numpy() for name, rows in _FIRST_ROWS.items()}
        else:
            expected = {name: self.scored(value_set(name)) for name in _FIRST_ROWS}
        values = self._values(column.label)
        gaps = {name: pd.Series(values - each).abs().max() for name, each in expected.items()}
        shown = [name for name, gap in gaps.items() if gap < _THREE_DECIMALS]
        return shown[0] if len(shown) == 1 else None

    def _column(self, wanted: ValueSet) -> Values | None:
        """Find a value set's column. For the UK, the values outrank what a name says."""
        is_mapped = wanted.version != self.version
        columns = [each for each in value_columns(self.frame) if each.is_mapped == is_mapped]
        british = [each for each in columns if each.country in _UK_NAMES]
        if wanted.label == _UK_3L:
            return next(iter(british), None)
        if wanted.label not in _FIRST_ROWS:
            name = name_key(_NAMES_IN_TABLE.get(wanted.label, wanted.name))
            return next((each for each in columns if each.country == name), None)
        for column in british:
            shown = self._shown_by(column)
            if shown is None and column.is_undated and column.country == "uk":
                _doubt(column, wanted)
            if (shown or _UK_NAMES[column.country]) == wanted.label:
                return column
        return None

    def _lacks(self, what: str, wanted: ValueSet, advice: str = "") -> InputError:
        is_old = wanted.label == _UK_2026 and self._column(value_set(_ENGLAND_2018))
        sentences = [
            f"The DSU table has no {what} the {wanted.label} value set.",
            f"{_UK_ADVICE} {advice}".strip() if is_old else advice,
            f"Its columns are {listed(self.frame.columns)}.",
        ]
        return InputError(" ".join(filter(None, sentences)))

    def mapped(self, target: ValueSet) -> Floats:
        """Return each row's expected utility on the target value set."""
        if (column := self._column(target)) is None:
            name = _NAMES_IN_TABLE.get(target.label, target.name)
            raise self._lacks(f'column "{name}_mapped" or "{name}Copula" for', target)
        return self._values(column.label)

    def source(self, scored_with: ValueSet, *, or_scored: bool = False) -> Floats:
        """Return each row's own index value, on the value set that the user's data are on."""
        if column := self._column(scored_with):
            return self._values(column.label)
        if or_scored:
            return self.scored(scored_with)
        advice = "For a mean, `map_eq5d_mean` scores the table's states on any value set."
        raise self._lacks("index values on", scored_with, advice)

    def by_state(self, target: ValueSet, profiles: Integers, groups: Integers) -> Floats:
        """Look up each state in its group. A state that the table lacks gives a missing value."""
        grid = np.full((GROUPS, all_profiles(self.version)[-1] + 1), np.nan)
        grid[self.groups, self.profiles] = self.mapped(target)
        return grid[groups, profiles]

    def by_group(self, values: Floats) -> Floats:
        """Lay a whole column out with one row per group, and one column per state."""
        rows, complete = np.isfinite(values).sum(), GROUPS * len(all_profiles(self.version))
        if rows != complete:
            raise InputError(
                f"The DSU table has {rows:,} rows with values, but needs all {complete:,} to map "
                "index values."
            )
        return values[np.lexsort((self.profiles, self.groups))].reshape(GROUPS, -1)


def _doubt(column: Values, wanted: ValueSet) -> None:
    """Speak up for a column whose name and values both fail to say which release it is from."""
    doubt = (
        f'The DSU table does not say which UK 5L set "{column.label}" gives, and its values match '
        "no release that pyutil knows."
    )
    if wanted.label == _UK_2026:
        raise InputError(f'{doubt} If it is the set of 2026, rename the column "UK_2026_mapped".')
    warn(f"{doubt} Check that it is the England set of 2018.")
