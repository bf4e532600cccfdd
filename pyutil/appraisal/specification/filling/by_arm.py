"""Read utilities that differ by arm. An arm that differs from the first gets a state of its own."""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from pyutil.appraisal.specification.filling.rows import Entry, Heading, cell, entries, headings
from pyutil.appraisal.specification.merging import Keys
from pyutil.errors import InputError, listed, name_key
from pyutil.readers.layouts.exports.arms import arms_rows
from pyutil.readers.layouts.exports.columns import as_label

#: Under the key of each arm's label, the state that it takes for each of the table's.
OwnStates: TypeAlias = dict[str, dict[str, str]]
#: What holds for a state in every arm, whatever its mean there.
_SHARED = ("changes", "cap", "adjust", "ref_age", "ref_prop_female", "value_set", "source")


def in_rows(
    table: pd.DataFrame, keys: set[str], arms: Mapping[str, str]
) -> dict[str, list[Entry]] | None:
    """Return each arm's entries, if the table has a row for each arm and state."""
    found = arms_rows(table, arms)
    if found is None or len(found[1]) < 2:
        return None
    columns = headings(table.drop(columns=[found[0]]), keys)
    if not {"name", "mean"} <= columns.keys():
        return None
    return {name: list(entries(table.loc[rows], columns)) for name, rows in found[1].items()}


def in_grid(
    table: pd.DataFrame, names: Heading | None, arms: Mapping[str, str]
) -> dict[str, list[Entry]]:
    """Return each arm's entries, from a row for each arm and a column for each state, or so."""
    if names is None and (found := arms_rows(table, arms)):
        names = Heading(found[0])
    grid = table if names is None else table.set_index(names.label).rename(index=as_label)
    rows = np.broadcast_to(table.index.to_numpy()[:, None], grid.shape)
    # R heads the one column of a named vector "x".
    if list(grid) == ["x"] or not arms.keys().isdisjoint(map(name_key, grid.columns)):
        grid, rows = grid.T, rows.T
    elif len(grid) > 1 and arms.keys().isdisjoint(map(name_key, grid.index)):
        raise InputError(
            f"No column is known to hold the means, among {listed(table.columns)}. Name it, "
            'as in columns = { mean = "HEADING" }.'
        )
    if (twice := grid.index.map(name_key).duplicated()).any():
        raise InputError(
            f'There are two sets of utilities for "{grid.index[twice][0]}". Choose rows with '
            "where = { HEADING = VALUE }."
        )
    return {
        str(arm): [
            Entry(row, str(state), {"mean": cell("mean", mean)})
            for row, (state, mean) in zip(own_rows, means.items(), strict=True)
        ]
        for own_rows, (arm, means) in zip(rows, grid.iterrows(), strict=True)
    }


def as_states(
    by_label: dict[str, list[Entry]], arms: Mapping[str, str], own: OwnStates
) -> Iterator[Entry]:
    """Yield each distinct utility of each state, and note in `own` which arms take it."""
    if len(by_label) == 1:
        yield from next(iter(by_label.values()))
        return
    distinct: dict[str, list[Entry]] = {}
    for label, each in by_label.items():
        if (arm := arms.get(name_key(label))) is None:
            continue
        for entry in each:
            known = distinct.setdefault(entry.name, [])
            same = next((other for other in known if other.keys == entry.keys), None)
            if same is None:
                same = entry._replace(name=f"{entry.name} ({arm})") if known else entry
                known.append(same)
            own.setdefault(name_key(label), {})[entry.name] = same.name
    if not distinct:
        raise InputError(f"These are utilities for {listed(by_label)}, but none of them is an arm.")
    for known in distinct.values():
        yield from known


def inherited(states: Keys, own: OwnStates) -> Keys:
    """Give each arm's own state what was said of the state that it stands for."""
    filled = dict(states)
    for state, name in {pair for each in own.values() for pair in each.items()}:
        if isinstance(states.get(state), dict) and isinstance(states.get(name), dict):
            filled[name] = {k: v for k, v in states[state].items() if k in _SHARED} | states[name]
    return filled
