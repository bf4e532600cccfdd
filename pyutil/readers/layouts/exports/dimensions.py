"""Tell the dimensions of a table or an array by what they hold, where their headings do not say."""

import re
from collections.abc import Callable, Hashable
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from pyutil.readers.layouts.exports.columns import as_label, row_names

_NUMBERED = re.compile(r"(\D*?)[ _.]*\d+(\.\d+)?")


def holding(table: pd.DataFrame, is_wanted: Callable[[str], object]) -> list[Hashable]:
    """List the columns of text in which some cell is a wanted name."""
    text = (label for label in table.columns if table[label].dtype.kind == "O")
    return [x for x in text if any(is_wanted(as_label(each)) for each in table[x].unique())]


def numbered_columns(table: pd.DataFrame) -> tuple[str, list[Hashable]]:
    """Find a series of headings such as "V1" or "cycle 0", and the word that they share."""
    series: dict[str, list[Hashable]] = {}
    for label in table.columns.drop(row_names(table)):
        if found := _NUMBERED.fullmatch(str(label)):
            series.setdefault(found[1], []).append(label)
    word, labels = max(series.items(), key=lambda each: len(each[1]), default=("", []))
    return (word, labels) if len(labels) > 1 else ("", [])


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
    count = range(len(names))
    lettered = [f"{ascii_uppercase[at % 26]}{at // 26 or ''}" for at in count]
    made_up = [lettered, *([f"{letter}{at + 1}" for at in count] for letter in "VX")]
    return codes + 1 if list(names) in made_up and codes.min() >= 0 else None
