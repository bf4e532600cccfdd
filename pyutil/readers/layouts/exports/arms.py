"""Take one arm's part of a table that holds several, whether in rows or side by side."""

from collections.abc import Collection, Hashable
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.cells.grid import Integers, factorized
from pyutil.readers.layouts.exports.clocks import clock_columns
from pyutil.readers.layouts.exports.columns import (
    as_label,
    heading_for,
    mentions_death,
    row_names,
    words,
)

#: The column that names the arms, and the rows of each arm in it.
ArmsRows: TypeAlias = tuple[Hashable, dict[str, np.ndarray]]

_RENAME = 'Give the arm the name that the file uses, or add label = "NAME" to the arm.'


class _ArmColumn(NamedTuple):
    label: Hashable
    #: For each row, its position in `spellings`.
    codes: Integers
    spellings: list[str]

    def rows(self, arm: str) -> Bools:
        """Mark the rows of an arm, whether they spell it "Drug A" or "drug a"."""
        own = [code for code, name in enumerate(self.spellings) if name_key(name) == name_key(arm)]
        return reduce(np.logical_or, (self.codes == code for code in own))

    @property
    def names(self) -> dict[str, str]:
        """Each arm's first spelling, by its key."""
        first: dict[str, str] = {}
        for name in self.spellings:
            first.setdefault(name_key(name), name)
        return first


def arms_rows(
    table: pd.DataFrame, arms: Collection[str], states: Collection[str] = ()
) -> ArmsRows | None:
    """Return the column that names the arms, and the rows of each arm in it."""
    if (found := _arm_column(table, arms, states)) is None:
        return None
    return found.label, {name: found.codes == code for code, name in enumerate(found.spellings)}


def _arm_column(
    table: pd.DataFrame, arms: Collection[str], states: Collection[str]
) -> _ArmColumn | None:
    # Where the arms have a column each, "Treatment" is one of those.
    headed = [arm for arm in arms if name_key(arm) in map(name_key, table.columns)]
    heading = heading_for("arm", table, [*states, *headed] if len(headed) > 1 else states)
    timed = set(clock_columns(table)) - set(row_names(table))
    unheaded = (x for x in table.columns if table[x].dtype.kind == "O" and x not in timed)
    for label in unheaded if heading is None else [heading]:
        codes, values = factorized(table[label])
        names = [as_label(value) for value in values]
        if heading is None and set(map(name_key, names)).isdisjoint(map(name_key, arms)):
            continue
        if codes.min(initial=0) < 0:
            raise InputError(f'row {table.index[codes < 0][0]}: "{label}" names no arm.')
        return _ArmColumn(label, codes, names)
    return None


def of_arm(
    table: pd.DataFrame,
    arm: str,
    arms: Collection[str],
    states: Collection[str] = (),
    *,
    drawn: bool = False,
) -> pd.DataFrame:
    """Return an arm's rows or columns. A table that does not name the arms is all its own.

    A table of the model's `drawn` traces may hold no other arm.
    """
    if (found := _arm_column(table, arms, states)) is None:
        return _own_columns(table, arm, arms, states)
    if name_key(arm) not in found.names:
        held = listed(found.names.values())
        raise InputError(f'The column "{found.label}" holds {held}, but not "{arm}". {_RENAME}')
    if found.names.keys() - set(map(name_key, arms)):
        _review_others(table, found, arm, arms, drawn=drawn)
    own = found.rows(arm)
    first, size = own.argmax(), np.count_nonzero(own)
    # Row names count the rows of all the arms, and so say nothing of the cycle.
    kept = table.drop(columns=[found.label, *row_names(table)])
    is_together = own[first : first + size].all()
    return kept.iloc[first : first + size] if is_together else kept.take(np.flatnonzero(own))


def _review_others(
    table: pd.DataFrame, column: _ArmColumn, arm: str, arms: Collection[str], *, drawn: bool
) -> None:
    """Tell an arm that is not being appraised, and has as many rows, from a mistyped name."""
    sizes = {name: np.count_nonzero(column.rows(name)) for name in column.names.values()}
    size, keys = sizes[column.names[name_key(arm)]], set(map(name_key, arms))
    for name in sizes:
        if name_key(name) in keys or (sizes[name] == size and not drawn):
            continue
        stray = f'"{name}" in row {table.index[column.rows(name)][0]} is not an arm'
        if sizes[name] != size and size + sizes[name] in sizes.values():
            raise InputError(f'{stray}, and "{arm}" is short of as many rows. Is it mistyped?')
        if drawn:
            known = ", ".join(f'"{x}"' for x in sizes if name_key(x) in keys)
            raise InputError(
                f"{stray}. Add it under [arms], or leave its draws out, as in traces = "
                f'{{ file = FILE, where = {{ "{column.label}" = [{known}] }} }}.'
            )
        warn(f"{stray}, so it was left out.")


def split_heading(label: Hashable, arms: Collection[str]) -> tuple[str, str] | None:
    """Split a heading such as "PFS_new" into the arm at either end of it and the rest."""
    parts, named = words(label), {name_key(" ".join(words(arm))): arm for arm in arms}
    # The longest name first, so that "drug A plus B" is not taken for "drug A".
    for count in range(len(parts) - 1, 0, -1):
        for arm, rest in ((parts[:count], parts[count:]), (parts[-count:], parts[:-count])):
            if (key := name_key(" ".join(arm))) in named:
                return named[key], " ".join(rest)
    return None


def _own_columns(
    table: pd.DataFrame, arm: str, arms: Collection[str], states: Collection[str]
) -> pd.DataFrame:
    taken = set(map(name_key, states))
    split = {
        label: found
        for label in table.columns
        if name_key(label) not in taken and (found := split_heading(label, arms))
    }
    # Where the states are in rows, a column may bear an arm's name and nothing else.
    named = {name_key(arm): arm for arm in arms}
    if named.keys() <= taken or named.keys() - set(map(name_key, table.columns)):
        named = {key: arm for key, arm in named.items() if key not in taken}
    whole = {x: (named[name_key(x)], "value") for x in table.columns if name_key(x) in named}
    split = whole if len(whole) > 1 else split
    owners = {owner for owner, _ in split.values()}
    # One arm's name in a heading, or the causes of death alone, do not make a table of several.
    if len(owners) < 2 or all(map(mentions_death, split)):
        return table
    if arm not in owners:
        raise InputError(f'There are columns for {listed(owners)}, but not for "{arm}". {_RENAME}')
    others = [label for label, (owner, _) in split.items() if owner != arm]
    return table.drop(columns=others).rename(columns={k: rest for k, (_, rest) in split.items()})
