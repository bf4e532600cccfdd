"""What the names of CDISC's variables say about a table."""

import re
from collections.abc import Hashable, Iterable

import pandas as pd

from pyutil.errors import listed, name_key, warn

#: The columns that say which item a row holds, as `name_key` spells them.
ITEMS = ("paramcd", "qstestcd", "param", "qstest")


def is_study_day(label: Hashable) -> bool:
    """Recognise CDISC's names for a day of the study, such as ADY, QSDY and DTHDY."""
    return bool(re.fullmatch("(a|ast|aen|qs|visit|dtha?|lstalv|eos)dy", name_key(label)))


def _named(table: pd.DataFrame, keys: Iterable[str]) -> list[Hashable]:
    return [label for key in keys for label in table.columns if name_key(label) == key]


def warn_of_derived(table: pd.DataFrame) -> None:
    """Point out the rows that ADaM marks as imputed or otherwise derived."""
    for label in _named(table, ["dtype"]):
        if len(derived := table[label].dropna().loc[lambda kinds: kinds != ""]):
            warn(
                f"Some rows ({len(derived):,} in all) were derived, as DTYPE says: "
                f"{listed(derived.unique())}. They are kept. Remove them if they should not count "
                f"(--where {label}= in the shell)."
            )


def warn_of_pooling(table: pd.DataFrame, outcome: list[str], terms: list[str]) -> None:
    """Point out what a model of AVAL would pool unseen: several items, and derived rows."""
    if {"aval", "chg", "qsstresn"}.isdisjoint(map(name_key, outcome)):
        return
    tells_apart = {*ITEMS, "paramn"}.intersection(map(name_key, terms))
    for label in [] if tells_apart else _named(table, ITEMS)[:1]:
        if len(items := table[label].dropna().unique()) > 1:
            warn(
                f'The model pools {listed(items)}, the items in "{label}". Keep the rows of one '
                f'(--where "{label}=..." in the shell).'
            )
    warn_of_derived(table)
