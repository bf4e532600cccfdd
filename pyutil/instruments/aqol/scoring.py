"""The Assessment of Quality of Life instruments, as cases of the multiplicative model."""

import re
from collections.abc import Hashable, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Shaped, column
from pyutil.common.text import comma_separated
from pyutil.errors import InputError, choose, listed, name_key
from pyutil.instruments.answers import Codes, as_frame, is_unnamed
from pyutil.instruments.aqol.instrument import Instrument
from pyutil.instruments.aqol.multiplicative import combine_terms, read_disutilities
from pyutil.tables import cite, load_table

_ALL_WORST = 1.04
_ILLNESS_WEIGHT = 0.613
_ILLNESS_ITEMS = 3


def _items(version: str) -> pd.DataFrame:
    items = load_table(f"instruments/aqol_{version}_items")
    levels = items.pop("disutilities").str.split(expand=True).astype(float)
    return items.join(levels.rename(columns=lambda place: f"level_{place + 1}"))


@cache
def _aqol_4d() -> Instrument:
    items, table = _items("4d"), load_table("instruments/aqol_4d_dimensions").set_index("name")
    # Published as multiplier * (1 - product of (1 - weight * d)), so k is -1 / multiplier.
    items["weight"] *= items["dimension"].map(table["multiplier"])
    dimensions = pd.DataFrame({"weight": table["weight"], "k": -1 / table["multiplier"]})
    return Instrument(
        "AQoL-4D",
        items,
        dimensions.reset_index(names="dimension"),
        k=-1,
        all_worst=_ALL_WORST,
        imputes=True,
        sources=cite("aqol-4d", "richardson-hawthorne-2001"),
    )


@cache
def _aqol_6d() -> Instrument:
    table = load_table("instruments/aqol_6d_dimensions").set_index("name")
    # Published as constant + sum of coefficient * (1 - DU): the additive case, k = 0.
    slopes = table["coefficient"].drop("constant")
    dimensions = pd.DataFrame({"weight": slopes / slopes.sum(), "k": table["k"].drop("constant")})
    return Instrument(
        "AQoL-6D",
        _items("6d"),
        dimensions.reset_index(names="dimension"),
        k=0,
        all_worst=slopes.sum(),
        best=table["coefficient"].sum(),
        sources=cite("aqol-6d"),
    )


AQOL_VERSIONS = {"4D": _aqol_4d, "6D": _aqol_6d, "AQoL-4D": _aqol_4d, "AQoL-6D": _aqol_6d}


def _numbered(data: pd.DataFrame, prefix: str | None, instrument: Instrument) -> list[Hashable]:
    """Find the columns that are a prefix and an item's number, in the items' order."""
    start = re.escape(name_key(prefix)) if prefix else f"(?:{name_key(instrument.name)}|aqol)q?"
    matches = (
        (re.fullmatch(rf"{start}\.?(\d+)", name_key(label)), label) for label in data.columns
    )
    found = sorted(
        ((int(match[1]), label) for match, label in matches if match), key=lambda f: f[0]
    )
    count = len(instrument.items)
    forms = [range(1, count + 1)]
    if instrument.name == "AQoL-4D":
        forms += [range(first, count + _ILLNESS_ITEMS + 1) for first in (1, _ILLNESS_ITEMS + 1)]
    if [number for number, _ in found] not in map(list, forms):
        name = prefix or "aqol"
        expected = " or ".join(f"{name}1 to {name}{form[-1]}" for form in forms[:2])
        raise InputError(
            f"The {instrument.name} needs the columns {expected}, but {len(found)} columns are "
            f"numbered in that way, among {listed(data.columns)}. Give the items' columns in "
            "order, or what comes before their numbers, as `columns` (--columns in the shell)."
        )
    return [label for _, label in found]


def item_columns(
    data: pd.DataFrame, instrument: Instrument, columns: str | Sequence[Hashable] | None
) -> list[Hashable]:
    """Return the labels of the items that are scored, in order."""
    if isinstance(columns, str) and "," in columns:
        columns = comma_separated(columns)
    if columns is None or isinstance(columns, str):
        columns = _numbered(data, columns, instrument)
    labels = [column(data, name).name for name in columns]
    has_illness = instrument.name == "AQoL-4D" and len(labels) == 12 + _ILLNESS_ITEMS
    return labels[_ILLNESS_ITEMS:] if has_illness else labels


def score_aqol(
    responses: Any,
    *,
    version: str,
    columns: str | Sequence[Hashable] | None = None,
    missing: Codes = (),
) -> pd.DataFrame:
    """Turn answers to the AQoL into dimension scores and utilities.

    In the AQoL-4D, one missing item in a dimension takes the mean level of the other two, with
    halves rounded up; two leave no score. In the AQoL-6D, any missing item leaves no score, and
    utilities are capped at 1, as its algorithm prescribes.

    Parameters
    ----------
    responses
        A data frame with the columns aqol1, aqol2 and so on, or an array with the items in
        order. Levels are numbers from 1, or letters from A.
    version
        "4D", with 12 items or the original 15, whose first three are not scored; or "6D", with
        20 items, for adults.
    columns
        The items' columns in order, or what comes before their numbers, such as "q" for q1.
    missing
        Codes that mean no answer, such as 9. Any other code is an error.

    Returns
    -------
    DataFrame
        The score of each dimension, from 1 (its best) to 0 (its worst), and the `utility`.
    """
    instrument = choose("version of the AQoL", version, AQOL_VERSIONS)()
    table = as_frame(responses)
    if columns is None and is_unnamed(table):
        columns = list(table.columns)
    return instrument.score(
        table, columns=item_columns(table, instrument, columns), missing=missing
    )


def aqol_five_dimensions(disutilities: Any) -> Shaped:
    """Value states with the five-dimension AQoL (Richardson and Hawthorne's equations 22 and 23).

    Parameters
    ----------
    disutilities
        One row per state, with five disutilities from 0 to 1 in the order illness,
        independent_living, relationships, senses, mental_health. A data frame's columns need
        those names. Each is 1 minus a dimension score.

    Returns
    -------
    float, array or Series
        The utility, from 1 down to -0.04. One minus it is the disutility of equation 22.
    """
    scored = _aqol_4d().dimensions.set_index("dimension")["weight"]
    weights = pd.Series({"illness": _ILLNESS_WEIGHT, **scored.to_dict()})
    d, layout = read_disutilities(disutilities, weights)
    terms = np.moveaxis(weights.to_numpy() * d, -1, 0)
    return layout.restore(1 - _ALL_WORST * combine_terms(terms, k=-1))
