"""Give each entry of a table a row, however the model laid its results or parameters out."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from pyutil.appraisal.specification.filling.rows import Entry, headings
from pyutil.common.arguments import STATE_UTILITY
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.layouts.exports.arms import split_heading
from pyutil.readers.layouts.exports.columns import (
    as_label,
    matching,
    means_difference,
    row_names,
    state_of,
)


def upright(table: pd.DataFrame, keys: Collection[str], arms: Collection[str]) -> pd.DataFrame:
    """Return a table whose columns are keys, or else the table as it is."""
    columns = headings(table, keys)
    # An arm may be called "Comparator" or "C", which is then no key.
    across, down = (any(matching(x, own) for x in arms) for own in (table, table.to_numpy().flat))
    if columns.keys() - {"name"} and (down or not across):
        return table
    if "name" in columns:
        cells = table.set_index(columns["name"].label).rename(index=as_label)
    else:
        cells = table.drop(columns=row_names(table))
    if 1 in cells.shape:
        figures = cells.iloc[0] if len(cells) == 1 else cells.iloc[:, 0]
        if by_arm := _by_arm(figures, arms):
            return _as_rows(pd.DataFrame(by_arm), table)
    in_rows = headings(pd.DataFrame(columns=cells.index.unique(), dtype=float), keys)
    if "name" not in columns or not in_rows.keys() - {"name"}:
        return table
    for label, _ in in_rows.values():
        if len(rows := table.index[cells.index == label]) > 1:
            raise InputError(
                f'rows {rows[0]} and {rows[1]} are both for "{label}". Choose one block of rows, '
                'as in read = { cell_range = "A1:D9" }.'
            )
    return _as_rows(cells, table)


def utilities_among(entries: list[Entry]) -> list[Entry]:
    """Keep the utilities, if these are all of a model's parameters and it marks them as u_NAME."""
    marked = [each for each in entries if state_of(each.name) != each.name]
    others = [each for each in entries if each not in marked]
    means = (each.keys.get("mean") for each in others)
    if not (marked and any(isinstance(x, int | float) and x > STATE_UTILITY.high for x in means)):
        return entries
    warn(f"Of {len(entries)} parameters, only {listed([x.name for x in marked])} were taken.")
    return marked


def arms_among(entries: list[Entry], arms: Collection[str]) -> list[Entry]:
    """Leave out the differences between arms, which a table of results shows beside them."""
    known = set(map(name_key, arms))
    spare = [x.name for x in entries if means_difference(x.name) and name_key(x.name) not in known]
    if spare:
        warn(f"{listed(spare)} was taken for a difference between arms, and left out.")
    return [each for each in entries if each.name not in spare]


def _by_arm(figures: "pd.Series[Any]", arms: Collection[str]) -> dict[str, dict[str, Any]]:
    """Sort figures by the arms in their names, such as "cost_new". The rest are shared."""
    split = {label: split_heading(label, arms) for label in figures.index}
    by_arm: dict[str, dict[str, Any]] = {}
    for label, figure in figures.items():
        if found := split[label]:
            by_arm.setdefault(found[0], {})[found[1]] = figure
    if len(by_arm) < 2:
        return {}
    kinds = [kind for own in by_arm.values() for kind in own]
    if strangers := [x for x in split if not split[x] and split_heading(x, kinds)]:
        warn(f"No arm is named in {listed(strangers)}, which were left out.")
    shared = {
        str(x): figure for x, figure in figures.items() if not split[x] and x not in strangers
    }
    return {arm: shared | own for arm, own in by_arm.items()}


def _as_rows(cells: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """Turn columns into rows. A message names all the rows of the `table` that they came from."""
    turned = cells.loc[~cells.index.duplicated(keep=False)].T
    rows = " to ".join(dict.fromkeys(map(str, table.index[[0, -1]])))
    named = turned.rename_axis(index="name", columns=None).reset_index(allow_duplicates=True)
    return named.set_axis([rows] * len(named))
