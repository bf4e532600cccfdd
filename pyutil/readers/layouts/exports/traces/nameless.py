"""Name the states of a matrix that has no names, and those in the cells of a microsimulation."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.errors import InputError, listed, warn
from pyutil.readers.layouts.exports.columns import (
    as_label,
    matching,
    mentions_death,
    numbers,
    row_names,
)
from pyutil.readers.layouts.exports.dimensions import (
    holding,
    nameless_columns,
    nameless_dimensions,
    numbered_columns,
)
from pyutil.readers.layouts.exports.traces.occupancy import ROUNDING
from pyutil.readers.layouts.exports.traces.shapes import is_state
from pyutil.readers.layouts.exports.traces.states import Expected

#: The most of the people who may all die together, where the last columns are empty.
_LAST_DEATHS = 0.05


def with_states_named(table: pd.DataFrame, expected: Expected) -> pd.DataFrame:
    """Return a table in which the states have their names, if it had none."""
    is_named = partial(is_state, states=expected.names)
    table = _with_cells_named(table, expected)
    # The states may be in rows, or the user may have said what "V1" is.
    if table.empty or holding(table[:1], is_named) or any(map(is_named, table.columns)):
        return table
    labels, dimensions = nameless_columns(table), nameless_dimensions(table)
    if not (labels or dimensions) or holding(table, is_named):
        return table
    if labels:
        return _matrix(table, labels, expected)
    sizes = (len(expected.order), len(_living(expected)))
    fitting = [x for size in sizes for x in reversed(dimensions) if len(dimensions[x]) == size]
    state = (fitting or list(reversed(dimensions)))[0]
    # Any of the other dimensions may be the cycles.
    margins = (
        table.pivot_table("Freq", label, state, observed=True).loc[table[label].unique()]
        for label in table.columns.drop([state, "Freq", *row_names(table)])
    )
    names = _names([each[dimensions[state]].to_numpy(float) for each in margins], expected)
    named = table[state].map(dict(zip(dimensions[state], names, strict=True)))
    return table.assign(**{state: named})


def _with_cells_named(table: pd.DataFrame, expected: Expected) -> pd.DataFrame:
    """Spell out numbered states and the blanks after a death. Other tables stay as they are."""
    is_named, series = partial(is_state, states=expected.names), numbered_columns(table)[1]
    if not series or table.empty or any(map(is_named, table.columns)):
        return table
    first, last = table[series[0]], table[series[-1]]
    if not is_named(as_label(first.iloc[0])) or (first.dtype.kind == "O" and not last.hasnans):
        return table
    cells = table[series].astype(object)
    names = {x: as_label(x) for x in pd.unique(cells.to_numpy().ravel()) if pd.notna(x)}
    are_codes = all(map(is_named, names.values())) and first.dtype.kind != "O"
    if not (are_codes or holding(table[series[1:]], is_named)):
        return table
    dead = [name for name in names.values() if _may_be_dead(name, expected)]
    return table.assign(**_dead_where_blank(cells.apply(lambda each: each.map(names)), dead))


def _may_be_dead(name: str, expected: Expected) -> bool:
    takes = {**expected.takes, **expected.own_takes}
    meant = [name, *(state for pattern, state in takes.items() if matching(pattern, [name]))]
    is_listed = any(matching(each, meant) for each in (*expected.dead, *expected.worthless))
    return is_listed or (meant[-1] not in expected.states and mentions_death(meant[-1]))


def _dead_where_blank(cells: pd.DataFrame, dead: list[str]) -> pd.DataFrame:
    """Fill the blanks that end a row, unless the table shows that they are not deaths."""
    ended = cells.isna().iloc[:, ::-1].cummin(axis=1).iloc[:, ::-1]
    if not ended.iloc[:, -1].any():
        return cells
    written = (~ended).sum(axis=1)
    last = pd.Series(cells.to_numpy()[range(len(cells)), written - 1], cells.index)
    alive_at_end = (written.eq(written.max()) & ~last.isin(dead)).sum()
    if ended.iloc[:, -1].all() and alive_at_end > max(1, _LAST_DEATHS * len(cells)):
        raise InputError(
            f'"{cells.columns[written.max()]}" is empty, but {alive_at_end:,} people were alive '
            "just before it. Leave empty columns out with ignore, or write the deaths in them."
        )
    is_lost = ended.iloc[:, -1] & ~last.isin(dead) if dead else written == 0
    if is_lost.any():
        raise InputError(
            f"row {is_lost.idxmax()} ends in blanks, but not with a death. Give each person's "
            "state until they die or the model ends. Those lost to follow-up cannot be counted."
        )
    if not dead:
        count = ended.iloc[:, -1].sum()
        warn(f"The rows of {count:,} people end in blanks, in which they are counted as dead.")
    return cells.astype(object).mask(ended, last if dead else "dead", axis=0)


def _matrix(table: pd.DataFrame, labels: list[Hashable], expected: Expected) -> pd.DataFrame:
    cells = np.column_stack([numbers(table, label) for label in labels])
    if len(labels) > len(expected.order) >= len(table):
        return pd.DataFrame(cells.T, range(1, len(labels) + 1), _names([cells.T], expected))
    return table.rename(columns=dict(zip(labels, _names([cells], expected), strict=True)))


def _living(expected: Expected) -> list[str]:
    return [name for name in expected.order if name in expected.states]


def _names(views: list[Floats], expected: Expected) -> list[str]:
    """Name the columns, unless the figures in some view of them cast doubt on their order."""
    count, living = views[0].shape[1], _living(expected)
    names = list(expected.order) if count == len(expected.order) else living[:count]
    may_be_dead = any(name not in living or name in expected.worthless for name in names)
    if count > len(names):
        doubt = f"It has {count:,}, but the states are {listed(expected.order)}"
    elif count > 1 and any(cells[0].min() >= cells.max() for cells in views):
        doubt = "Each starts with everyone, as survival curves do"
    elif not may_be_dead and any(map(_shows_the_dead, views)):
        doubt = f"One seems to hold the dead, but there are too few for {listed(expected.order)}"
    else:
        warn(f"The matrix's columns have no names, so they are taken as {listed(names)}.")
        return names
    raise InputError(
        f"The matrix's columns have no names. {doubt}. List under [states] only those that it has, "
        'in its order, or name them, as in columns = { well = "V1", dead = "V2" }.'
    )


def _shows_the_dead(cells: Floats) -> bool:
    """Tell whether every row holds the whole cohort, and some state is entered but never left."""
    total = cells.sum(axis=1)
    absorbing = (np.diff(cells, axis=0) >= 0).all(axis=0) & (cells[-1] > cells[0])
    return bool(np.ptp(total) <= ROUNDING * total.max() and absorbing.any())
