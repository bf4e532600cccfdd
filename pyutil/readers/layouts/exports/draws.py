"""Read a model's own draws, long or wide, as BCEA, dampack, heemod and hesim hold them."""

import re
from collections.abc import Collection, Hashable, Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.layouts.exports.arms import arms_rows, split_heading
from pyutil.readers.layouts.exports.columns import (
    as_label,
    draw_numbers,
    heading_for,
    is_remarks,
    means_difference,
    numbers,
    require_one_row_each,
    row_names,
    state_keys,
    state_of,
)
from pyutil.readers.layouts.exports.dimensions import (
    holding,
    nameless_columns,
    numbered_columns,
    require_one_series,
    unrolled,
)
from pyutil.readers.layouts.exports.totals import outcome_of, total_among

#: One value a draw, under the draw's number. Draws with no numbers have a plain range.
Drawn: TypeAlias = "pd.Series[float]"
_MOST_APART = 5


def read_outcomes(
    table: pd.DataFrame, only: str | None, labels: Mapping[str, str]
) -> dict[str, dict[str, Drawn]]:
    """Return each outcome's draws by arm. `labels` holds what the table calls each arm."""
    table = _without_remarks(table, labels.values())
    found = {
        outcome: {arm: drawn[label] for arm, label in labels.items()}
        for outcome in ([only] if only else ["qalys", "severity_qalys", "costs"])
        if (drawn := _outcome(table, outcome, list(labels.values()), alone=bool(only)))
    }
    return found if found.keys() & {"qalys", "costs"} else {}


def unknown_arms(names: Collection[str], arms: Collection[str]) -> InputError:
    """Explain that some draws belong to no arm."""
    return InputError(
        f"There are draws for {listed(names)}, but the arms are {listed(arms)}. Give an arm "
        'the file\'s name for it with label = "NAME", or leave draws out with where or ignore.'
    )


def without_rows_apart(table: pd.DataFrame, arms: Collection[str]) -> pd.DataFrame:
    """Leave out the few rows that a blank one sets above or below a sheet's unnumbered draws.

    Spreadsheets keep the live draw and the means there. The index holds the rows' numbers.
    """
    blocks = np.split(np.arange(len(table)), np.flatnonzero(np.diff(table.index) > 1) + 1)
    draws = max(blocks, key=len)
    apart = table.index.delete(draws)
    are_few = 0 < len(apart) <= min(_MOST_APART, len(draws) / 10)
    if heading_for("draw", table, arms) or not are_few:
        return table
    rows = ", ".join(map(str, apart))
    warn(f"Rows that a blank row sets apart from the draws were left out: {rows}.")
    return table.iloc[draws]


def _without_remarks(table: pd.DataFrame, arms: Collection[str]) -> pd.DataFrame:
    """Leave out any columns of text, such as the best arm's name, where each arm has its own."""
    owners = {x: (split_heading(x, arms) or [x])[0] for x in table.columns}
    others = [x for x in owners if name_key(owners[x]) not in _spellings(arms)]
    is_long = heading_for("value", table, arms) or any(map(outcome_of, others))
    if is_long or len({owners[x] for x in owners if x not in others}) < len(arms):
        return table
    keys = (heading_for("draw", table, arms), *row_names(table))
    worded = (x for x in others if is_remarks(table[x]) or not table[x].count())
    text = {x: table[x].value_counts() for x in worded if x not in keys}
    # Names that share the rows equally may be subgroups or scenarios, which must not be pooled.
    groups = [x for x, sizes in text.items() if 1 < sizes.min() == sizes.max() < sizes.sum()]
    return table.drop(columns=[x for x in text if x not in groups])


def _outcome(
    table: pd.DataFrame, outcome: str, arms: Collection[str], *, alone: bool
) -> dict[str, Drawn]:
    """Return each arm's draws of "qalys" or "costs". It is empty if the table has none of them.

    A table that holds this outcome `alone` need not name it.
    """
    if table.empty:
        raise InputError("The table holds no draws.")
    if found := arms_rows(table, arms):
        table = table.assign(arm=table[found[0]]).drop(columns=row_names(table))
        table, value = _long(table, outcome, alone)
        if value is None:
            return {}
        table = table.assign(**{str(value): per_patient(table, value)})
        spelt = {name_key(name): name for name in found[1]}
        names = table["arm"].map({x: spelt[name_key(as_label(x))] for x in table["arm"].unique()})
        by_arm = table.groupby(names, observed=True, sort=False)
        drawn = {str(name): numbered(_totals(rows), value) for name, rows in by_arm}
    else:
        columns = _wide(table, outcome, arms, alone)
        drawn = {name: numbered(table, label, arms) for name, label in columns.items()}
    return _by_arm(drawn, arms) if drawn else {}


def _long(table: pd.DataFrame, outcome: str, alone: bool) -> tuple[pd.DataFrame, Hashable | None]:
    """Return a row for each arm and draw, and the column that holds an outcome."""
    if own := total_among(table, outcome):
        return table, own
    if (value := heading_for("value", table)) is None:
        series = numbered_columns(table)[1] if alone and not heading_for("draw", table) else []
        if not series:
            return table, None
        require_one_series(table, series)
        return unrolled(table, series, "draw", "value"), "value"
    # The outcomes may be one more dimension of an array, or of a tidy table.
    others = table.drop(columns=[value, "arm", *filter(None, [heading_for("draw", table)])])
    for label in holding(others, lambda name: len(name) > 1 and outcome_of(name)):
        own = total_among(pd.DataFrame(columns=table[label].dropna().unique()), outcome)
        return (table.loc[table[label] == own], value) if own else (table, None)
    return table, value if alone else None


def per_patient(table: pd.DataFrame, label: Hashable) -> Floats:
    """Return a column of totals, which heemod gives for its whole cohort, for each patient."""
    people = heading_for("people", table)
    return numbers(table, label) / (numbers(table, people).clip(1) if people else 1)


def numbered(table: pd.DataFrame, label: Hashable, own: Collection[str] = ()) -> Drawn:
    """Return a column in the order of its draws, which none of the user's `own` names numbers."""
    draw, values = heading_for("draw", table, [*own, str(label)]), numbers(table, label)
    names = [x for x in row_names(table) if x not in nameless_columns(table)]
    if (heading := next(iter(names), None) if draw is None else draw) is None:
        return pd.Series(values)
    places, draws = draw_numbers(table, heading)
    require_one_row_each(table, [heading])
    # R names the rows of any table from 1. Other row names show that it was sorted or filtered.
    if draw is None and _counted(draws) and (np.diff(places) > 0).all():
        return pd.Series(values)
    return pd.Series(values[places.argsort()], draws)


def by_state(
    table: pd.DataFrame, states: Collection[str]
) -> dict[str, tuple[pd.DataFrame, Hashable]]:
    """Return the rows and the column of each state's draws of its utility, by the state's key."""
    keys, value = state_keys(states), heading_for("value", table, states)
    naming = holding(table, lambda name: name_key(state_of(name)) in keys) if value else []
    if naming:
        groups = table.drop(columns=set(row_names(table)) - {naming[0]}).groupby(
            table[naming[0]], observed=True
        )
        return {name_key(state_of(name)): (rows, value) for name, rows in groups}
    # Among a model's parameters, "u_sick" is the utility even where there is a "sick" too.
    labels = sorted(table.columns, key=lambda label: state_of(label) != label)
    # A state called "Index" does not number the others' draws.
    taken = {x for x in labels if name_key(x) in keys}
    return {name_key(state_of(x)): (table.drop(columns=taken - {x}), x) for x in labels}


def require_same_draws(draws: Mapping[str, "pd.Index[Any]"]) -> None:
    """Refuse draws that cannot be paired. Those with no numbers are paired by their order."""
    for (first, expected), (name, labels) in pairwise(draws.items()):
        if len(labels) != len(expected):
            raise InputError(
                f"There are {len(expected):,} draws of {first}, but {len(labels):,} of {name}. "
                "Each draw of one must meet the same draw of the other."
            )
    own = {name: x for name, x in draws.items() if not isinstance(x, pd.RangeIndex)}
    for (first, expected), (name, labels) in pairwise(own.items()):
        if not (labels.equals(expected) or (_counted(labels) and _counted(expected))):
            odd = labels.difference(expected)
            raise InputError(f"The draws of {name} include {listed(odd)}, unlike {first}.")


def _counted(draws: "pd.Index[str]") -> bool:
    """Tell whether draws are numbered with no gap, from 1 as in R or from 0 as in Python."""
    return any((draws == (start + np.arange(len(draws))).astype(str)).all() for start in (1, 0))


def _totals(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep the total, where hesim lists each category of cost as well."""
    if "category" in rows and (total := rows["category"].eq("total")).any():
        return rows.loc[total]
    return rows


def _wide(
    table: pd.DataFrame, outcome: str, arms: Collection[str], alone: bool
) -> dict[str, Hashable]:
    """Find each arm's column, whose heading names the arm and, unless alone, the outcome."""
    spare = {heading_for("draw", table, arms), *row_names(table)}
    labels = [label for label in table.columns if label not in spare]
    split = {label: split_heading(label, arms) for label in labels}
    # In "costs1", the number is an arm. Beside "qalys_1", it is one of the model's parameters.
    is_split = any(each and outcome_of(each[1]) for each in split.values())
    by_number = {x: found for x in labels if not is_split and (found := _arm_number(x, arms))}
    by_number = {x: found for x, found in by_number.items() if outcome_of(found[1]) == outcome}
    split |= {x: found for x, found in by_number.items() if found[0] in arms}
    kinds: dict[str, dict[str, Hashable]] = {}
    for label, each in split.items():
        if each and outcome_of(each[1]) == outcome:
            first = kinds.setdefault(each[1].casefold(), {}).setdefault(each[0], label)
            if first != label and not table[first].equals(table[label]):
                raise InputError(f'"{first}" and "{label}" are alike. Leave one out with ignore.')
    if kinds:
        # A difference between arms has a column fewer than a total has.
        most = max(map(len, kinds.values()))
        full = {k: list(own.values()) for k, own in kinds.items() if len(own) == most}
        stacked = pd.DataFrame({k: table[own].to_numpy().ravel() for k, own in full.items()})
        kind = str(total_among(stacked, outcome))
        # A heading such as "qalys_C" stands for an arm, whether or not that arm is known.
        strangers = [x for x in labels if not split[x] and names_an_arm(x, kind)]
        if by_number.keys() & kinds[kind].values():
            strangers += [x for x in by_number if not split[x] and by_number[x][1] == kind]
        return {**kinds[kind], **{str(label): label for label in strangers}}
    nameless = nameless_columns(table) if alone else []
    if len(nameless) == len(arms) and _spellings(arms).keys().isdisjoint(map(name_key, nameless)):
        warn(f"The columns have no names of their own, so they are taken as {listed(arms)}.")
        return dict(zip(arms, nameless, strict=True))
    is_named = not _spellings(arms).keys().isdisjoint(map(name_key, labels))
    of_arms = alone and (is_named or not any(map(means_difference, labels)))
    return {by_number.get(x, [str(x)])[0]: x for x in labels} if of_arms else {}


def _arm_number(label: Hashable, arms: Collection[str]) -> tuple[str, str] | None:
    """Split a heading such as "costs1". Among a model's parameters, "c1" is a unit cost."""
    found = re.fullmatch(r"(\D+[^\W\d_])(\d+)", str(label))
    if found and outcome_of(found[1]) and name_key(label) not in _spellings(arms):
        return found[2], found[1].casefold()
    return None


def _spellings(arms: Collection[str]) -> dict[str, str]:
    # R puts an X before a column's name that starts with a digit.
    return {name_key(f"{prefix}{arm}"): arm for prefix in ("X", "") for arm in arms}


def names_an_arm(label: Hashable, kind: str) -> bool:
    """Tell whether a heading is an outcome's `kind` with one more name, as "qalys_C" is."""
    # In a table that holds the parameters too, "c_drug" is a unit cost.
    is_other = len(kind) == 1 or means_difference(label) or outcome_of(label)
    return not is_other and split_heading(label, [kind]) is not None


def _by_arm(drawn: dict[str, Drawn], arms: Collection[str]) -> dict[str, Drawn]:
    known = _spellings(arms)
    if unknown := [name for name in drawn if name_key(name) not in known]:
        raise unknown_arms(unknown, arms)
    matched = {known[name_key(name)]: values for name, values in drawn.items()}
    if len(matched) < len(drawn):
        raise InputError(f"The names {listed(drawn)} do not each stand for a different arm.")
    if absent := [arm for arm in arms if arm not in matched]:
        raise InputError(f"There are no draws for {listed(absent)}.")
    return matched
