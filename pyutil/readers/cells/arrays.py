"""Lay out an array of three or more dimensions as a table, with a row for each cell."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd


def made_up(count: int) -> list[str]:
    """Name the places along a nameless dimension, as R names a bare matrix's columns."""
    return [f"V{at + 1}" for at in range(count)]


def array_cells(values: Any, labels: Sequence[list[Any]], names: Sequence[str]) -> pd.DataFrame:
    """Return what R's as.data.frame.table does. The first dimension varies fastest in `values`."""
    places = np.unravel_index(np.arange(len(values)), list(map(len, labels)), order="F")
    columns = [pd.Categorical(own)[at] for own, at in zip(labels, places, strict=True)]
    headings = [name or f"Var{at}" for at, name in enumerate(names, start=1)]
    return pd.DataFrame(dict(enumerate([*columns, values]))).set_axis([*headings, "Freq"], axis=1)
