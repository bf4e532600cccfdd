"""Make an EQ-5D value set from a user's own coefficients or values."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE, Floats, as_floats
from pyutil.errors import InputError, listed
from pyutil.instruments.answers import Column, declared
from pyutil.instruments.eq5d.responses import read_profiles
from pyutil.instruments.eq5d.states import all_profiles, version_named
from pyutil.instruments.eq5d.tariffs import ValueSet
from pyutil.instruments.eq5d.terms import state_values
from pyutil.tables import Source


def _pairs(name: str, given: Any) -> Column:
    """Read a mapping, a Series or a frame of two columns as numbers by key."""
    if isinstance(given, pd.DataFrame) and given.shape[1] == 2:
        given = pd.Series(given.iloc[:, 1].to_numpy(), given.iloc[:, 0].to_numpy())
    if not isinstance(given, Mapping | pd.Series):
        raise InputError(f"{name} must be a mapping, a Series or a data frame of two columns.")
    pairs = pd.Series(given)
    if pairs.index.has_duplicates:
        raise InputError(f"{name} has {listed(pairs.index[pairs.index.duplicated()])} twice.")
    return pd.Series(as_floats(name, pairs), pairs.index)


def _in_state_order(values: Column, version: str) -> Floats:
    states = read_profiles(pd.Series(values.index, values.index), version, declared(()))
    known = pd.Series(values.to_numpy(), states)
    if known.index.has_duplicates:
        raise InputError(f"values has {listed(states[known.index.duplicated()])} twice.")
    ordered: Floats = known.reindex(all_profiles(version)).to_numpy()
    return ordered


def _check(values: Floats, version: str) -> None:
    states = all_profiles(version)
    if not np.isfinite(values).all():
        raise InputError(
            f"There is no value for the states {listed(states[~np.isfinite(values)])}."
        )
    if values.max() > 1 or values[-1] >= values[0]:
        odd = values.argmax() if values.max() > 1 else -1
        raise InputError(
            f"State {states[odd]} has the value {values[odd]:.4g}, but no state may be above 1, "
            "and the worst must be below 11111. Give decrements their minus sign."
        )


def custom_value_set(
    name: str,
    *,
    version: str,
    coefficients: Any = None,
    values: Any = None,
    model: str = "additive",
    citation: str = "",
) -> ValueSet:
    """Make a value set of your own, to pass wherever a `value_set` is asked for.

    Parameters
    ----------
    name
        What outputs will call it.
    version
        "3L", "5L" or "Y-3L".
    coefficients
        The coefficient of each term, with its sign: for example "MO2", "any_problem", "N3" or
        the product "MO3*SC3". The term "start" is 1 unless it is given.
    values
        In place of `coefficients`, the value of every state, by profile. Either argument may be
        a mapping, a Series or a data frame of two columns.
    model
        How the coefficients combine: "additive"; "multiplicative"; or "power", which raises
        the sum of the decrements to the coefficient "power".
    citation
        The reference to print with it.

    Returns
    -------
    ValueSet
        The value of every state, with the set's `floor` and `label`.

    Notes
    -----
    The terms "MO1" to "AD5" are 1 if the dimension is at exactly that level, and "MO45" to "AD45"
    if it is at level 4 or 5. "MO" to "AD" are the dimension's level, less 1.

    "start" is 1 for every state, and "any_problem" for every state but 11111. "N3", "N4" and "N5"
    are 1 if any dimension is at that level or worse, and "X5" if all five have a problem. "O2" is
    1 if there is a level 2 and no level 3, "O3" in the opposite case, and "Z2" if there are both.

    "C2" and "C3" count the dimensions at level 2 and at level 3, and "Z3" counts those at level 2
    if there is a level 3. "D1" counts the dimensions with a problem, beyond the first. "I2", "I3"
    and "I45" do the same for level 2, for level 3, and for level 4 or 5.
    """
    version = version_named(version)
    if (coefficients is None) == (values is None):
        raise InputError("Give either coefficients or values.")
    if values is None:
        pairs = _pairs("coefficients", coefficients).items()
        terms = {str(term): FINITE.scalar(f"The coefficient {term}", size) for term, size in pairs}
        ordered = state_values(terms, version=version, model=model)
    else:
        terms, model, ordered = {}, "", _in_state_order(_pairs("values", values), version)
    _check(ordered, version)
    label = f"EQ-5D-{version} {name}"
    return ValueSet(
        name=name,
        version=version,
        label=label,
        floor=float(ordered.min()),
        values=ordered,
        model=model,
        coefficients=terms,
        note="Supplied by the user.",
        sources=(Source(name, "instrument", label, citation),) if citation else (),
    )
