"""Choose a table's rows by the values in its columns."""

import re
from collections.abc import Hashable, Iterable, Mapping

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, column
from pyutil.common.codes import spelt
from pyutil.errors import InputError, suggestion

Conditions = Iterable[Mapping[str, str]]


def chosen_rows(table: pd.DataFrame, where: Conditions, without: Conditions) -> Bools:
    """Flag the rows that have one of the values `where` in each column, and none `without`."""
    kept = np.ones(len(table), dtype=bool)
    for rows in _by_column(table, where):
        kept &= rows
    for rows in _by_column(table, without):
        kept &= ~rows
    if not kept.any():
        raise InputError("no row meets all of these conditions.")
    return kept


def _by_column(table: pd.DataFrame, conditions: Conditions) -> list[Bools]:
    found: dict[Hashable, Bools] = {}
    for name, value in (pair for each in conditions for pair in each.items()):
        cells = column(table, name)
        codes, values = pd.factorize(cells)
        # The code of a missing value is -1, which picks the last entry.
        texts = [*(spelt(each).removesuffix(" 00:00:00") for each in values), ""]
        pattern = re.compile(re.escape(spelt(value)).replace(r"\*", ".*"), re.IGNORECASE)
        rows = np.array([bool(pattern.fullmatch(text)) for text in texts])[codes]
        if not rows.any():  # A mistyped value would otherwise leave nothing out.
            raise InputError(f'"{cells.name}" is never "{value}". {suggestion(value, texts[:-1])}')
        found[cells.name] = rows | found.get(cells.name, False)
    return list(found.values())
