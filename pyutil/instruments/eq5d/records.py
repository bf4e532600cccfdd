"""Turn one row per item, as in CDISC's QS or ADQS, into one row per questionnaire."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Integers, column
from pyutil.common.cdisc import ITEMS, warn_of_derived
from pyutil.common.codes import spellings, spelt
from pyutil.common.visits import KEEP_ONE, usual_column
from pyutil.errors import InputError, listed, name_key, suggestion, warn
from pyutil.instruments.eq5d.names import (
    VERSIONS,
    dimension_of,
    members,
    says_eq5d,
    version_in,
    whole_sets,
)
from pyutil.instruments.eq5d.states import LEVELS
from pyutil.instruments.eq5d.wording import level_in

Series: TypeAlias = "pd.Series[Any]"

#: The usual names of each kind of column, with the preferred first.
_NAMES = {
    "item": "paramcd qstestcd param qstest item question dimension parameter variable name",
    "category": "parcat1 qscat parcat2 questionnaire instrument version eq5dversion",
    "value": "aval qsstresn avalc qsstresc qsorres value response answer level score result",
    "occasion": "avisit visit avisitn visitnum visitname redcapeventname timepoint wave time week "
    "month day year atpt qstpt ady qsdy adt qsdtc visitdate date",
}


def _found(data: pd.DataFrame, kind: str) -> list[Hashable]:
    labels = {name_key(label): label for label in data.columns}
    return [labels[name] for name in _NAMES[kind].split() if name in labels]


@dataclass(frozen=True)
class Records:
    """Where each row of a long table goes."""

    #: The positions of the rows that are used.
    rows: Integers
    #: For each of them, its questionnaire's number, and its item's name.
    questionnaires: Integers
    items: Any
    #: The column that holds each item's answers.
    values: Mapping[Hashable, Hashable]
    #: The columns that tell one questionnaire from another: the patient's, and those of time.
    keys: list[Hashable]
    #: The columns that hold one value for a whole questionnaire.
    carried: list[Hashable]

    @classmethod
    def of(
        cls,
        data: pd.DataFrame,
        *,
        patient: str = "id",
        item: str | None = None,
        value: str | None = None,
        items: str | Sequence[str] | None = None,
        only_eq5d: bool = False,
    ) -> "Records | None":
        """Find the layout of a long table. Any other table gives None."""
        naming = _found(data, "item") if item is None else [column(data, item).name]
        values = _found(data, "value") if value is None else [column(data, value).name]
        is_stated = item is not None or value is not None
        if not is_stated and not (naming and values and _is_long(data, naming, only_eq5d)):
            return None
        if not (naming and values):
            raise InputError(
                'Name the columns of items and of answers: item="..." and value="...".'
            )
        keys = [usual_column(data, "patient", patient).name, *_found(data, "occasion")]
        table = data.reset_index(drop=True)
        table = table[_wanted(table, naming, items)]
        names = _item_names(table, naming)
        # ADaM may give the answers in AVALC alone, beside a scale and an index in AVAL.
        answers = table[values].notna().groupby(names, sort=False).any().idxmax(axis=1).to_dict()
        for name in members(answers):
            _check_wording(table[names == name], answers[name], values, data.index)
        table, groups = _questionnaires(table, keys, names, data.index)
        others = table.columns.difference([*naming, *values], sort=False)
        carried: list[Hashable] = [
            each for each in others if each in keys or _is_constant(table[each], groups)
        ]
        rows = table.index.to_numpy()
        return cls(rows, groups, names.loc[rows].to_numpy(), answers, keys, carried)

    def spread(self, data: pd.DataFrame) -> pd.DataFrame:
        """Return one row per questionnaire, under the label of its first row."""
        table = data.iloc[self.rows]
        first = np.unique(self.questionnaires, return_index=True)[1]
        shared = table[self.carried].groupby(self.questionnaires).first()
        index = [self.questionnaires, self.items]
        by_item = {
            value: pd.Series(table[value].array, index).unstack()
            for value in set(self.values.values())
        }
        answers = pd.DataFrame(
            {item: by_item[self.values[item]][item] for item in pd.unique(self.items)}
        ).infer_objects()
        if clash := list(answers.columns.intersection(shared.columns)):
            raise InputError(f'"{clash[0]}" names both a column and an item. Rename the column.')
        return pd.concat([shared, answers], axis=1).set_axis(table.index[first])


def one_row_each(data: pd.DataFrame, *, by_visit: bool = False) -> pd.DataFrame:
    """Return EQ-5D answers with one row per questionnaire. With `by_visit`, that labels the row."""
    records = Records.of(data, only_eq5d=True)
    if records is None:
        return data
    table = records.spread(data)
    return table.set_index(records.keys[:2], drop=False) if by_visit else table


def stated_versions(data: pd.DataFrame, answers: Hashable) -> dict[str, str]:
    """Return each version that a table says its answers are of, and what says so."""
    if version := version_in(answers):
        return {version: "its name"}
    if version := data.attrs.get(VERSIONS, {}).get(answers):
        return {version: "its labels"}
    return {
        version: f'"{label}"'
        for label in _found(data, "category")
        for text in data[label][data[answers].notna().to_numpy()].unique()
        if (version := version_in(text))
    }


def _is_long(data: pd.DataFrame, naming: list[Hashable], only_eq5d: bool) -> bool:
    """Tell a long table by the EQ-5D among its items or, failing that, by CDISC's names."""
    if data.empty or whole_sets(data.columns):
        return False
    is_cdisc = name_key(naming[0]) in ITEMS
    if is_cdisc and not only_eq5d:
        return True
    return any(whole_sets(data[each].dropna().unique()) for each in naming)


def _wanted(table: pd.DataFrame, naming: list[Hashable], items: Any) -> Bools:
    """Flag the rows of the items asked for or, by default, those of the EQ-5D if it is there."""
    telling = [*naming, *_found(table, "category")]
    known = {each: list(table[each].dropna().unique()) for each in telling}
    asked = set(map(name_key, spellings(items)))
    everything = [name for names in known.values() for name in names]
    for name in spellings(items):
        if name_key(name) not in map(name_key, everything):
            raise InputError(f'There is no item "{name}". {suggestion(name, everything)}')
    if asked:
        chosen = [name for name in everything if name_key(name) in asked]
    else:
        answers = [name for each in naming for name in members(known[each])]
        chosen = [*answers, *filter(says_eq5d, everything)]
    wanted = table[telling].isin(chosen or everything).any(axis=1) & table[naming[0]].notna()
    if not asked and not wanted.all():
        others = table[naming[0]][~wanted].astype(object).fillna("").unique()
        warn(f"Rows of other items were left out ({(~wanted).sum():,} in all): {listed(others)}.")
    return wanted.to_numpy()


def _item_names(table: pd.DataFrame, naming: list[Hashable]) -> Series:
    """Name the items by their codes, unless only their titles say which is which dimension."""
    pairs = table[naming].drop_duplicates()
    codes = pairs[naming[0]]
    for each in naming[1:]:
        if pairs[each].notna().all() and whole_sets(titles := pairs[each].unique()):
            said = [
                [(dimension_of(name) or [""])[0] for name in own] for own in (codes, pairs[each])
            ]
            agree = all(a == b for a, b in zip(*said, strict=True) if a and b)
            if len(titles) == len(pairs) and not (whole_sets(codes.unique()) and agree):
                return table[each].astype(object)
    return table[naming[0]].astype(object)


def _check_wording(
    table: pd.DataFrame, value: Hashable, others: list[Hashable], labels: Any
) -> None:
    """Use the answers in words, where the table has them too, to check their codes."""
    worded = [each for each in others if table[each].dtype.kind == "O"]
    for each in worded if table[value].dtype.kind in "iuf" else []:
        for row, code, text in table[[value, each]].dropna().drop_duplicates().itertuples():
            levels = {level_in(str(text), version) for version in LEVELS} - {None}
            if levels and code not in levels and code <= max(LEVELS.values()):
                raise InputError(
                    f'row {labels[row]}: "{value}" is {spelt(code)}, which is not the level of '
                    f'"{text}". To score the words, use tidy_visits(data, value="{each}").'
                )


def _groups(*keys: Any) -> Integers:
    """Give each combination of values a number, in order of first appearance."""
    frame = pd.DataFrame(dict(enumerate(pd.factorize(np.asarray(key))[0] for key in keys)))
    return frame.groupby(list(frame.columns), sort=False).ngroup().to_numpy()


def _is_constant(cells: Series, groups: Integers) -> bool:
    return bool(_groups(groups, cells).max(initial=0) == groups.max(initial=0))


def _repeats(*keys: Any) -> Bools:
    return pd.Series(_groups(*keys)).duplicated(keep=False).to_numpy()


def _questionnaires(
    table: pd.DataFrame, keys: list[Hashable], names: Series, labels: Any
) -> tuple[pd.DataFrame, Integers]:
    """Group the rows by patient and visit and, where a visit has an item twice, by its day."""
    if (unknown := table[keys[0]].isna()).any():
        raise InputError(
            f"row {labels[unknown.index[unknown][0]]}: the patient's identifier is missing."
        )
    table = _for_analysis(table, keys, names)
    names, groups = names.loc[table.index], _groups(*(table[key] for key in keys[:2]))
    for finer in keys[2:]:
        crowded = np.isin(groups, groups[_repeats(groups, names)])
        groups = _groups(groups, np.where(crowded, pd.factorize(table[finer])[0], 0))
    if (twice := _repeats(groups, names)).any():
        first = table.index[twice][0]
        raise InputError(
            f'row {labels[first]}: patient "{table[keys[0]][first]}" has "{names[first]}" more '
            "than once at this visit, and no column of visits, days or dates tells them apart. "
            + KEEP_ONE
        )
    return table, groups


def _for_analysis(table: pd.DataFrame, keys: list[Hashable], names: Series) -> pd.DataFrame:
    """Follow ADaM's flag among a visit's repeated records, and point out imputed ones."""
    labels = {name_key(label): label for label in table.columns}
    if "anl01fl" in labels:
        flagged = table[labels["anl01fl"]].isin(["Y"]).to_numpy()
        groups = _groups(*(table[key] for key in keys[:2]), names)
        if (spare := ~flagged & np.isin(groups, groups[flagged])).any():
            warn(f"Rows left out because ANL01FL marks another for their visit: {spare.sum():,}.")
            table = table[~spare]
    warn_of_derived(table)
    return table
