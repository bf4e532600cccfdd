"""Severity classes: the least shortfalls that earn each weight."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import NON_NEGATIVE, Floats, Integers, Range, Shaped
from pyutil.errors import InputError, choose_name

#: In binary, 16.4 - 4.4 falls just short of 12, but it is on the cut-off.
TOLERANCE = 1e-9
WEIGHT = Range(0.1, 10, advice="NICE's weights are 1, 1.2 and 1.7.")
#: One row per class, from the least severe, as a frame or as a list of mappings.
Classes: TypeAlias = pd.DataFrame | Sequence[Mapping[str, Any]]

_COLUMNS = {
    "class": NON_NEGATIVE,
    "weight": WEIGHT,
    "absolute": Range(0, 120),
    "proportional": Range(0, 1, fraction=True),
    "threshold": NON_NEGATIVE,
}
_MEASURES = ["absolute", "proportional"]


class CutOff(NamedTuple):
    """The least shortfalls that earn a weight. Either is enough; NaN where one does not count."""

    weight: float
    absolute: float
    proportional: float

    def most_qalys(self, population: Shaped) -> Shaped:
        """Return the comparator QALYs at or below which this weight is earned."""
        return np.fmax(population - self.absolute, population * (1 - self.proportional))


def class_reached(
    cut_offs: Sequence[CutOff], absolute: Floats | float, proportional: Floats | float
) -> Integers:
    """Count the cut-offs that each shortfall reaches. A missing one counts one more than all."""
    reached = np.zeros(np.broadcast(absolute, proportional).shape, dtype=np.uint8)
    for cut_off in cut_offs:
        reached += (absolute >= cut_off.absolute - TOLERANCE) | (
            proportional >= cut_off.proportional - TOLERANCE
        )
    reached[np.isnan(absolute) | np.isnan(proportional)] = len(cut_offs) + 1
    return reached


def checked_classes(classes: Classes) -> dict[str, tuple[Any, ...]]:
    """Return each column of a table of classes, the lowest class first."""
    if not isinstance(classes, pd.DataFrame):
        if not isinstance(classes, Sequence) or not all(isinstance(c, Mapping) for c in classes):
            raise InputError(
                "classes must be a data frame, or a list with a mapping for each class."
            )
        classes = pd.DataFrame(list(classes))
    given = classes.rename(columns=lambda name: choose_name("column of classes", name, _COLUMNS))
    given = given.reindex(columns=list(_COLUMNS)).set_axis(range(1, len(given) + 1))
    table = pd.DataFrame({name: each.array(name, given[name]) for name, each in _COLUMNS.items()})
    if table["weight"].isna().all():
        table["weight"] = table["threshold"] / table["threshold"].min()
    if table.empty or table["weight"].isna().any():
        raise InputError("Give every class a weight, or give every class a threshold.")
    if (table.loc[0, _MEASURES] > 0).any():
        lowest = {"weight": [1.0], "class": table["class"].iloc[0] - 1}
        table = pd.concat([pd.DataFrame(lowest), table], ignore_index=True)
    table.loc[0, _MEASURES] = np.nan
    _require_ascending(table)
    if table["class"].isna().all():
        table["class"] = np.arange(1.0, len(table) + 1)
    return {name: tuple(table[name].tolist()) for name in _COLUMNS}


def _require_ascending(table: pd.DataFrame) -> None:
    used = [name for name in _MEASURES if table[name].notna().any()]
    if not used:
        raise InputError("The classes have no cut-offs. Give absolute, proportional or both.")
    for name in used:
        if table[name][1:].isna().any():
            raise InputError(
                f"Give the {name} cut-off of every class above the lowest, or of none."
            )
        if (np.diff(table[name][1:]) <= 0).any():
            raise InputError(f"The {name} cut-offs must rise. List the least severe class first.")
    if (np.diff(table["weight"]) < 0).any():
        raise InputError("The weights must not fall. List the least severe class first.")
