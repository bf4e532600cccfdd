"""Read draws of the differences between arms, which is all that many spreadsheets keep."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import pandas as pd

from pyutil.errors import InputError, name_key
from pyutil.readers.layouts.exports.arms import arms_rows, split_heading
from pyutil.readers.layouts.exports.columns import (
    DIFFERENCES,
    difference_words,
    means_difference,
    row_names,
    words,
)
from pyutil.readers.layouts.exports.draws import Drawn, names_an_arm, numbered, unknown_arms
from pyutil.readers.layouts.exports.totals import outcome_of, total_among

_AGAINST = ("vs", "versus")


class Pair(NamedTuple):
    """The arms that a table names for a difference: the first less the second."""

    first: str | None = None
    second: str | None = None

    def in_words(self, outcome: str) -> str:
        """Name one outcome of the difference in a message."""
        arms = zip(("of", "against"), self, strict=True)
        return f"the incremental {outcome}" + "".join(f' {x} "{arm}"' for x, arm in arms if arm)


def read_increments(
    table: pd.DataFrame, outcome: str, arms: Mapping[str, str], *, alone: bool
) -> dict[Pair, Drawn]:
    """Return the draws of each difference in "qalys" or "costs", wide or long.

    `arms` holds the arm that each of the table's names means. A table that holds this
    outcome `alone` need not name it.
    """
    kinds: dict[Pair, dict[str, Hashable]] = {}
    differences = {x: _difference(x, arms) for x in filter(means_difference, table.columns)}
    for label, (pair, kind) in differences.items():
        if outcome_of(kind := kind or outcome * alone) != outcome:
            continue
        if (first := kinds.setdefault(pair, {}).setdefault(kind, label)) != label:
            raise InputError(f'"{first}" and "{label}" are alike. Leave one out with ignore.')
    columns = {
        pair: own[str(total_among(pd.DataFrame({k: table[x] for k, x in own.items()}), outcome))]
        for pair, own in kinds.items()
    }
    # Beside "inc_qalys_A", "inc_qalys_C" stands for an arm, whether or not that arm is known.
    named = [
        kind for x, (pair, kind) in differences.items() if pair.first and x in columns.values()
    ]
    for label, (pair, kind) in differences.items():
        if not pair.first and any(names_an_arm(kind, each) for each in named if each):
            raise unknown_arms([str(label)], arms)
    parts = {pair: (table, label) for pair, label in columns.items()}
    if len(columns) == 1 and (long := arms_rows(table, arms)):
        [(pair, heading)], known = columns.items(), {name_key(x): arm for x, arm in arms.items()}
        if unknown := [name for name in long[1] if name_key(name) not in known]:
            raise unknown_arms(unknown, arms)
        table = table.drop(columns=row_names(table))
        parts = {
            pair._replace(first=known[name_key(name)]): (table.loc[rows], heading)
            for name, rows in long[1].items()
        }
    # The arm from which the others differ may be shown too, with nothing in it.
    blank = [x for x, (own, label) in parts.items() if x.first and not own[label].count()]
    return {x: numbered(*each) for x, each in parts.items() if x not in blank[:1]}


def _difference(label: Hashable, arms: Mapping[str, str]) -> tuple[Pair, str]:
    """Split a heading such as "inc_qalys A vs B" into its arms and what else it says."""
    parts = difference_words(label)
    cut = next((at for at, word in enumerate(parts) if name_key(word) in _AGAINST), len(parts))
    (first, before), (second, after) = (_arm_in(x, arms) for x in (parts[:cut], parts[cut:]))
    return Pair(first, second), f"{before} {after}".strip()


def _arm_in(parts: list[str], arms: Mapping[str, str]) -> tuple[str | None, str]:
    text = " ".join(part for part in parts if name_key(part) not in DIFFERENCES)
    whole = [arm for arm in arms if name_key(" ".join(words(arm))) == name_key(text)]
    found = (whole[0], "") if whole else split_heading(text, arms)
    return (arms[found[0]], found[1]) if found else (None, text)
