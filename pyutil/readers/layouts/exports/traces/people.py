"""Name the state in each cell of a microsimulation that has a row for each person."""

from functools import partial

import pandas as pd

from pyutil.errors import InputError, warn
from pyutil.readers.layouts.exports.columns import as_label, matching, mentions_death
from pyutil.readers.layouts.exports.dimensions import holding, numbered_columns
from pyutil.readers.layouts.exports.traces.shapes import is_state
from pyutil.readers.layouts.exports.traces.states import Expected

#: The most of the people who may all die together, where the last columns are empty.
_LAST_DEATHS = 0.05


def with_cells_named(table: pd.DataFrame, expected: Expected) -> pd.DataFrame:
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
