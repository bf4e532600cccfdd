"""Find the columns of a table that hold the answers to the EQ-5D."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import pandas as pd

from pyutil.common.arguments import column
from pyutil.common.codes import spelt
from pyutil.common.text import comma_separated
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.instruments.answers import is_unnamed
from pyutil.instruments.eq5d.names import (
    TITLES,
    Set,
    dimension_of,
    fullest_set,
    says_eq5d,
    unmarked,
    whole_sets,
    words,
)
from pyutil.instruments.eq5d.states import DIMENSIONS

Columns: TypeAlias = str | Sequence[Hashable] | Mapping[str, Hashable] | None

_PROFILE = re.compile(r"(?<![a-z])(health)?(profile|state)s?(?![a-z])")
_HOW = "with `columns` (--columns in the shell)"


def _five(found: Set) -> list[Hashable]:
    for name, labels in found.items():
        if len(labels) > 1:
            raise InputError(
                f"The columns {listed(labels)} could each be {name}. Name the five {_HOW}."
            )
    return [found[name][0] for name in DIMENSIONS]


def _only(whole: dict[str, Set]) -> list[Hashable]:
    if len(whole) == 1:
        return _five(*whole.values())
    options = [rest or ",".join(map(str, _five(found))) for rest, found in whole.items()]
    raise InputError(
        f"There are {len(whole)} sets of EQ-5D columns. Say which {_HOW}: {listed(options, 'or')}. "
        "If they are visits, tidy_visits makes each a row."
    )


def _unrivalled(five: list[Hashable], data: pd.DataFrame) -> list[Hashable]:
    """Make sure that "pain", which any scale may have, is not taken in place of "eq5d_pain"."""
    plain = {name: own for name, own in zip(DIMENSIONS, five, strict=True) if not says_eq5d(own)}
    for label in [label for label in data.columns if label not in five]:
        dimension, rest = dimension_of(label) or ("", "")
        if not (own := plain.get(dimension)):
            continue
        alike = (dimension, unmarked(rest)) == dimension_of(own)
        if alike and says_eq5d(label):
            raise InputError(
                f'The columns "{own}" and "{label}" could each be {dimension}. '
                f"Name the five {_HOW}."
            )
        # Many a scale has an "anxiety", but few have an "anxious_depressed".
        is_fuller = (
            alike and words(label)[:3] == words(own)[:3] and len(words(label)) > len(words(own))
        )
        if is_fuller or says_eq5d(label) or (alike and _may_be_levels(data[label])):
            warn(f'"{own}" was read as {dimension}. If "{label}" is meant, name the five {_HOW}.')
    return five


def _may_be_levels(cells: "pd.Series[Any]") -> bool:
    return cells.nunique() > 1 and bool(cells.dropna().isin(range(1, 6)).all())


def _has_profiles(cells: "pd.Series[Any]") -> bool:
    return any(re.fullmatch("[1-5]{5}", spelt(cell)) for cell in cells.dropna().unique())


def _titled_sets(data: pd.DataFrame) -> dict[str, Set]:
    """Find the sets by the variable labels that a Stata, SPSS or SAS file gave the columns."""
    titles = {name: text for name, text in data.attrs.get(TITLES, {}).items() if name in data}
    return {
        rest: {name: [x for x in titles if titles[x] in own] for name, own in found.items()}
        for rest, found in whole_sets(titles.values()).items()
    }


def _guess(data: pd.DataFrame) -> list[Hashable]:
    if whole := whole_sets(data.columns):
        return _unrivalled(_only(whole), data)
    labels: list[Hashable] = list(data.columns)
    profiles = [label for label in labels if _PROFILE.search(words(label))]
    titled = _titled_sets(data)
    if len(profiles) > 1 or titled:  # A model's "health state" may stand beside the answers.
        filled = [label for label in profiles if _has_profiles(data[label])]
        profiles = filled if filled or titled else profiles
    if len(profiles) > 1:
        raise InputError(f"The profiles could be in {listed(profiles, 'or')}. Say which {_HOW}.")
    if profiles or len(labels) == 1 or (len(labels) == 5 and is_unnamed(data)):
        return profiles or labels
    if titled:
        return _only(titled)
    fullest = fullest_set(data.columns)
    absent = [name for name in DIMENSIONS if name not in fullest]
    raise InputError(
        f"No column was found for {listed(absent)} among {listed(data.columns) or 'none'}. "
        f"Name the five, in the order {', '.join(DIMENSIONS)}, or one column of profiles, {_HOW}."
    )


def _by_text(data: pd.DataFrame, text: str) -> list[Hashable]:
    """Read one piece of text as a column of profiles, a set of five, or five names."""
    if text in data.columns:
        return [text]
    whole = whole_sets(data.columns) or _titled_sets(data)
    exact = {rest: found for rest, found in whole.items() if name_key(rest) == name_key(text)}
    # Whole words only: "pre" marks "Pre-Op Q Mobility", but "week 1" does not mark "week 12".
    partial = {rest: found for rest, found in whole.items() if f" {words(text)} " in f" {rest} "}
    if marked := exact or partial:
        return _only(marked)
    return list(comma_separated(text))


def _in_order(columns: Mapping[str, Hashable]) -> list[Hashable]:
    named = {(dimension_of(key) or [key])[0]: label for key, label in columns.items()}
    if set(named) != set(DIMENSIONS) or len(columns) != 5:
        raise InputError(f"columns has the keys {listed(columns)}, but needs {listed(DIMENSIONS)}.")
    return [named[name] for name in DIMENSIONS]


def _refuse_shuffled(labels: list[Hashable]) -> None:
    """Stop five names whose order contradicts what they say."""
    said = [(dimension_of(label) or [""])[0] for label in labels]
    if sorted(said) == sorted(DIMENSIONS) and tuple(said) != DIMENSIONS:
        raise InputError(
            f"The columns {listed(labels)} are not in the order {', '.join(DIMENSIONS)}."
        )


def answer_columns(data: pd.DataFrame, columns: Columns = None) -> list[Hashable]:
    """Return the labels of the five columns in the questionnaire's order, or of the profiles."""
    if columns is None:
        names = _guess(data)
    elif isinstance(columns, Mapping):
        names = _in_order(columns)
    else:
        names = _by_text(data, columns) if isinstance(columns, str) else list(columns)
        _refuse_shuffled(names)
    labels = [column(data, name).name for name in names]
    if len(labels) not in (1, 5) or len(set(labels)) != len(labels):
        raise InputError(
            f"columns names {listed(labels) or 'nothing'}, but must name five different columns, "
            f"in the order {', '.join(DIMENSIONS)}, or one column of profiles."
        )
    return labels
