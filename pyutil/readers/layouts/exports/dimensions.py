"""Tell the dimensions of a table or an array by what they hold, where their headings do not say."""

import re
from collections.abc import Callable, Hashable, Sequence
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from pyutil.errors import InputError, warn
from pyutil.readers.layouts.exports.columns import as_label, row_names

_NUMBERED = re.compile(r"(\D*?)[ _.]*\d+(\.\d+)?")


def holding(table: pd.DataFrame, is_wanted: Callable[[str], object]) -> list[Hashable]:
    """List the columns of text in which some cell is a wanted name."""
    text = (label for label in table.columns if table[label].dtype.kind == "O")
    return [x for x in text if any(is_wanted(as_label(each)) for each in table[x].unique())]


def numbered_columns(table: pd.DataFrame) -> tuple[str, list[Hashable]]:
    """Find the series of headings such as "V1" or "cycle 0", and the word that they share."""
    series: dict[str, list[Hashable]] = {}
    for label in table.columns.drop(row_names(table)):
        if found := _NUMBERED.fullmatch(str(label)):
            series.setdefault(found[1], []).append(label)
    series = {word: labels for word, labels in series.items() if len(labels) > 1}
    word, labels = max(series.items(), key=lambda each: len(each[1]), default=("", []))
    return word, sorted(labels, key=lambda label: float(str(label)[len(word) :].lstrip(" _.")))


def require_one_series(table: pd.DataFrame, series: list[Hashable]) -> None:
    """Refuse a second series of numbered columns, which might as well be the one that is meant."""
    if other := numbered_columns(table.drop(columns=series))[1]:
        raise InputError(
            f'The columns "{series[0]}" to "{series[-1]}" are one series, and "{other[0]}" to '
            f'"{other[-1]}" are another. Leave one out with ignore, in which * stands for any text.'
        )


def are_made_up(names: Sequence[Hashable]) -> bool:
    """Tell whether names are those that R, pandas or `read_table` give where there are none."""
    count = range(len(names))
    lettered = [f"{ascii_uppercase[at % 26]}{at // 26 or ''}" for at in count]
    numbered = ([f"{word}{at + 1}" for at in count] for word in ("V", "X", "column "))
    return list(map(as_label, names)) in (lettered, list(map(str, count)), *numbered)


def nameless_columns(table: pd.DataFrame) -> list[Hashable]:
    """List a bare matrix's columns, apart from its row names. Letters may be real names."""
    for labels in (table.columns, table.columns.drop(row_names(table))):
        if len(labels) and labels[0] != "A" and are_made_up(labels.tolist()):
            return list(labels)
    return []


def nameless_dimensions(table: pd.DataFrame) -> dict[str, list[str]]:
    """Return the places along each dimension of an array that has neither a name nor labels."""
    labels = [x for x in table.columns if str(x).startswith("Var")] if "Freq" in table else []
    lettered = [x for x in labels if table[x][:1].isin(["V1", "X1", "A"]).any()]
    places = {label: table[label].unique().tolist() for label in lettered}
    return {label: own for label, own in places.items() if are_made_up(own)}


def unrolled(table: pd.DataFrame, series: list[Hashable], key: str, value: str) -> pd.DataFrame:
    """Give each cell of some columns a row, with its heading under `key`."""
    rows = table.drop(columns=series).iloc[np.tile(np.arange(len(table)), len(series))]
    headings = np.repeat([as_label(label) for label in series], len(table))
    return rows.assign(**{key: headings, value: table[series].to_numpy().ravel(order="F")})


def positions(values: "pd.Series[Any]") -> np.ndarray | None:
    """Count from 1 along a dimension whose only names are those that R makes up, V1 or A."""
    if values.dtype.kind != "O":
        return None
    codes, names = pd.factorize(values)
    return codes + 1 if codes.min() >= 0 and names[0] != "0" and are_made_up(list(names)) else None


def without_margins(table: pd.DataFrame, key: Hashable, *, above: bool) -> pd.DataFrame:
    """Leave out the rows below a spreadsheet's series, or `above` it too, such as its totals.

    Those are the rows that have no number under `key`.
    """
    cells = table[key]
    if table.empty or all(_is_numbered(cells.iloc[at]) for at in (-1, 0)[: 1 + above]):
        return table
    numbered = np.flatnonzero([_is_numbered(cell) for cell in cells])
    if numbered.size < 2:
        return table
    kept = np.arange(numbered[0] if above else 0, numbered[-1] + 1)
    beyond = table.index.delete(kept)
    rows = ", ".join(map(str, beyond[:5])) + ", ..." * (len(beyond) > 5)
    warn(f'Rows with no number under "{key}" were left out at the table\'s ends: {rows}.')
    return table.iloc[kept]


def _is_numbered(cell: object) -> bool:
    return bool(re.search(r"\d$", as_label(cell)))
