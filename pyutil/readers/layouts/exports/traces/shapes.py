"""Bring a trace to one shape: a column for each state, and each draw's rows together."""

import re
from collections.abc import Collection, Hashable
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.cells.grid import factorized
from pyutil.readers.cells.limits import check_shape
from pyutil.readers.layouts.exports.clocks import clock_columns, is_clock, times
from pyutil.readers.layouts.exports.columns import (
    ROLES,
    as_label,
    draw_numbers,
    heading_for,
    matching,
    numbers,
    require_one_row_each,
    row_names,
    state_keys,
    words,
)
from pyutil.readers.layouts.exports.combinations import Combinations
from pyutil.readers.layouts.exports.dimensions import (
    holding,
    numbered_columns,
    positions,
    require_one_series,
    unrolled,
)
from pyutil.readers.layouts.exports.totals import outcome_of
from pyutil.readers.layouts.exports.traces.curves import is_curve

#: Like R's row names, this counts the cycles without saying whether the first is cycle 0.
_ORDER = "column 1"
#: A nameless dimension that is shorter than this may as well be the arms or the subgroups.
_FEWEST_DRAWS = 20
_WEIGHT = {"weight", "weights", "wt"}
_keys = lru_cache(maxsize=8)(state_keys)


def widened(table: pd.DataFrame, states: Collection[str]) -> pd.DataFrame:
    """Give each state a column, where it has rows as in hesim, heemod or an array's cells."""
    if (found := _with_state_column(table, states)) is None:
        return table
    table, state = found
    table = table.drop(columns=row_names(table))
    if (counts := _head_counts(table, state, states)) is not None:
        table = counts
    value = heading_for("value", table, states) or _only_figures(table, state, states)
    table, clock = _with_clock(table, state, value, states)
    draw, patient = (heading_for(role, table, states) for role in ("draw", "patient"))
    moment = [label for label in (draw, clock) if label is not None]
    _require_keys(table, [*moment, state])
    rows = Combinations.of(table[clock], sort=True)
    rows = rows if draw is None else Combinations.of(table[draw]).by(rows)
    codes, names = factorized(table[state])
    check_shape(rows.size, len(names))
    cells = Combinations(codes, len(names)).crossed(rows)
    if (cells.by(Combinations.of(table[patient])) if patient else cells).repeats:
        require_one_row_each(table, [*moment, state, *([patient] if patient else [])])
    weights = _patient_weights(table)
    means = cells.means(numbers(table, value), weights).reshape(len(names), rows.size)
    headings = pd.Index([*moment, *map(as_label, names)])
    if headings.has_duplicates:
        twice = headings[headings.duplicated()][0]
        raise InputError(f'"{state}" holds "{twice}", which also names another state or a column.')
    # A message about a cycle names the first of its rows.
    keys = table[moment].take(rows.first_rows)
    wide = pd.concat([keys, pd.DataFrame(means.T, keys.index, copy=False)], axis=1)
    return wide.set_axis(headings, axis=1)


def by_draw(table: pd.DataFrame, states: Collection[str]) -> tuple[pd.DataFrame, "pd.Index[str]"]:
    """Put the rows in the order of their draws, and return the draws' numbers."""
    label = heading_for("draw", table, states)
    if label is None or table.empty:
        return table, pd.Index(["1"])
    if name_key(label) == "index" and table[label].is_unique:
        # heemod's name for the draws is also pandas' name for the rows.
        return by_draw(table.drop(columns=[label]), states)
    codes, draws = draw_numbers(table, label)
    counts = np.bincount(codes)
    if np.ptp(counts):
        raise InputError(
            f"Draw {draws[int(counts.argmin())]} has {counts.min():,} rows and draw "
            f"{draws[int(counts.argmax())]} has {counts.max():,}. Each needs every cycle."
        )
    ordered = table.drop(columns=[label, *row_names(table)])
    if (codes[1:] < codes[:-1]).any():
        ordered = ordered.iloc[np.argsort(codes, kind="stable")]
    return ordered, draws


def is_state(name: str, states: Collection[str]) -> bool:
    """Tell whether a name is that of a survival curve, or of one of some states."""
    patterns = (each for each in states if "*" in each)
    is_listed = name_key(name) in _keys(tuple(states)) or any(matching(x, [name]) for x in patterns)
    return is_listed or is_curve(name)


def _with_state_column(
    table: pd.DataFrame, states: Collection[str]
) -> tuple[pd.DataFrame, Hashable] | None:
    """Find the column that names the states, and give any cycles that run across their rows."""
    is_named = partial(is_state, states=states)
    if (state := heading_for("state", table, states)) is not None:
        found = [state]
    elif any(map(is_named, table.columns)) or not (found := holding(table, is_named)):
        return None
    word, series = ("", []) if heading_for("value", table, states) else numbered_columns(table)
    clock, state = word if is_clock(word) else "across", found[0]
    if len(found) > 1 and found[-1] in series:
        # A microsimulation has a row for each person, and that person's state in each cell.
        if others := [x for x in found if x not in series]:
            raise _not_in(series, others)
        return unrolled(table.assign(id=table.index), series, clock, "state"), "state"
    # The corner of a table may be blank or pandas' "index", or may say what runs across it.
    if state in (*clock_columns(table, states), heading_for("draw", table, states)):
        clock = str(state) if is_clock(str(state)) else clock
        table, state = table.rename(columns={state: "state"}), "state"
    if series and found[0] not in series and not _clocks(table, states):
        require_one_series(table, series)
        unknown = _unknown(table, states, state, *series)
        if others := [x for x in unknown if table[x].dtype.kind in "iuf"]:
            raise _not_in(series, others)
        table = unrolled(table, series, clock, "value")
    return table, state


def _not_in(series: list[Hashable], others: list[Hashable]) -> InputError:
    start = re.sub(r"[0-9.]+$", "0", str(series[0]))
    return InputError(
        f'The cycles run across from "{series[0]}" to "{series[-1]}", but {listed(others)} may be '
        f'one too. Number it, as in columns = {{ "{start}" = '
        f'"{others[0]}" }}, or leave it out with ignore.'
    )


def _clocks(table: pd.DataFrame, states: Collection[str]) -> list[Hashable]:
    return [label for label in clock_columns(table, states) if label not in row_names(table)]


def _unknown(table: pd.DataFrame, states: Collection[str], *known: Hashable) -> list[Hashable]:
    """List the columns whose headings do not say what they hold."""
    roles = [heading_for(role, table, states) for role in ROLES.keys() - {"from", "to"}]
    meant = (*known, *roles, *clock_columns(table, states))
    return [x for x in table.columns if x not in meant and not outcome_of(x)]


def _head_counts(
    table: pd.DataFrame, state: Hashable, states: Collection[str]
) -> pd.DataFrame | None:
    """Count the people in each state, if each row is one simulated person in one cycle."""
    person = heading_for("person", table, states)
    clocks = _clocks(table, states) or _unknown(table, states, state)[-1:]
    if person is None or not clocks or heading_for("value", table, states):
        return None
    moment = [label for label in (heading_for("draw", table, states), clocks[0]) if label]
    anyone_moves = table[state].groupby(table[person], observed=True).nunique().max() > 1
    if table.duplicated([*moment, person]).any() or not anyone_moves:
        return None
    _require_keys(table, [*moment, state])
    weights = _person_weights(table, person, moment[:-1])
    keys = [*moment, state]
    every = pd.MultiIndex.from_product([table[label].unique() for label in keys], names=keys)
    counts = weights.groupby([table[x] for x in keys], observed=True).sum()
    cells = counts.reindex(every, fill_value=0).reset_index(name="count")
    return cells.set_axis(cells.index + 1)


def _person_weights(
    table: pd.DataFrame, person: Hashable, draw: list[Hashable]
) -> "pd.Series[float]":
    """Return the people whom each row stands for, so that a draw's sum to its number of people."""
    if (label := heading_for("patient_weight", table)) is None:
        if unsure := [x for x in table.columns if _WEIGHT.intersection(words(str(x).lower()))]:
            warn(
                f"Each simulated person counts once, whatever is under {listed(unsure)}. To weight "
                f'them, name the column, as in columns = {{ sample_weight = "{unsure[0]}" }}.'
            )
        return pd.Series(1, table.index)
    weights = pd.Series(_patient_weights(table), table.index)
    own = weights.groupby([table[x] for x in (*draw, person)], observed=True)
    once = weights.where(own.cumcount().to_numpy() == 0)
    mean = once.groupby(table[draw[0]], observed=True).transform("mean") if draw else once.mean()
    if own.nunique().max() > 1 or weights.min() < 0 or not np.all(mean):
        raise InputError(
            f'"{label}" must give each person one weight. None may be negative, nor may all be 0.'
        )
    return weights / mean


def _only_figures(table: pd.DataFrame, state: Hashable, states: Collection[str]) -> Hashable:
    figures = [x for x in _unknown(table, states, state) if table[x].dtype.kind == "f"]
    if len(figures) != 1:
        raise InputError(
            f'The column "{state}" names the states, but no column is known to hold the value. '
            'Name it, as in columns = { value = "HEADING" }.'
        )
    return figures[0]


def _with_clock(
    table: pd.DataFrame, state: Hashable, value: Hashable, states: Collection[str]
) -> tuple[pd.DataFrame, Hashable]:
    """Find the column of the cycles, and any of draws, and put the cycles in numbers."""
    clocks = _clocks(table, states)
    unknown = [x for x in _unknown(table, states, state, value) if table[x].nunique() > 1]
    if "index" in table and not (clocks or unknown):
        # heemod's name for the draws is also pandas' name for the rows.
        table, unknown = table.rename(columns={"index": "across"}), ["across"]
    if heading_for("draw", table, states) is None and len(clocks[:1] + unknown) == 2:
        pair = clocks[:1] + unknown
        for cycle, draw in (pair, pair[::-1])[: 1 if clocks else 2]:
            if _are_draws(table, draw, cycle, state, value):
                table, unknown = table.rename(columns={draw: "draw"}), [cycle]
                break
    if not clocks and len(unknown) > 1:
        raise InputError(
            f'The column "{state}" names the states, but it is not known which of '
            f'{listed(unknown)} holds the cycle. Name each, as in columns = {{ cycle = "HEADING", '
            'draw = "HEADING", arm = "HEADING" }.'
        )
    if not (clocks or unknown):
        within = [label for label in (heading_for("draw", table, states), state) if label]
        return table.assign(**{_ORDER: table.groupby(within, observed=True).cumcount() + 1}), _ORDER
    label = (clocks or unknown)[0]
    order = positions(table[label])
    clock = label if clocks and order is None else _ORDER
    return table.assign(**{str(clock): times(table, label) if order is None else order}), clock


def _are_draws(
    table: pd.DataFrame, draw: Hashable, cycle: Hashable, state: Hashable, value: Hashable
) -> bool:
    """Tell whether a nameless dimension holds draws: they are many, and all start alike."""
    if positions(table[draw]) is None and table[draw].dtype.kind not in "iu":
        return False
    start = table.loc[table[cycle] == table[cycle].iloc[0]]
    alike = (start.groupby(state, observed=True)[value].nunique() == 1).all()
    return bool(alike) and start[draw].nunique() >= _FEWEST_DRAWS


def _require_keys(table: pd.DataFrame, labels: list[Hashable]) -> None:
    for label in labels:
        if (missing := table[label].isna()).any():
            raise InputError(f'row {table.index[missing][0]}: "{label}" is missing.')


def _patient_weights(table: pd.DataFrame) -> np.ndarray | None:
    """Return hesim's weight for each kind of patient, which holds only within a subgroup."""
    label = heading_for("patient_weight", table)
    if label is None:
        return None
    if "grp_id" in table and table["grp_id"].nunique() > 1:
        raise InputError(
            'The patients\' weights are shares of each "grp_id", so the groups cannot be '
            "averaged. Choose one, as in where = { grp_id = 1 }."
        )
    return numbers(table, label)
