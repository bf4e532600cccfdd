"""Make sure that a column of deaths says when each patient died, and that none is overlooked."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, column
from pyutil.common.codes import spelt
from pyutil.errors import InputError, name_key, warn
from pyutil.instruments.eq5d.names import words

_SAYS_WHEN = re.compile("time|date|day|week|month|year|dy$")
_SAYS_DEATH = re.compile(r"death|(\b|is|has|date)(died|dead|deceased)(?![a-z])|^dth|^dod$")
#: "OS event" and "patient status" say who died, but "adverse event" and "smoking status" do not.
_OF_SURVIVAL = r"(os|vital|surv(ival)?|overall|patient|fu|follow ?up| )*"
_SAYS_WHO = re.compile(
    rf"cnsr|censor|\bcens\b|alive|^{_OF_SURVIVAL}(status|event|ind(icator)?){_OF_SURVIVAL}$"
    rf"|{_SAYS_DEATH.pattern}"
)
_ALIVE = ("", "0", "n", "no", "false", "alive")
_CODES = ("0", "99", "999", "9999")
#: Among fewer patients than this, it is no surprise if all of them died.
_SEVERAL = 5


def check_deaths(data: pd.DataFrame, deaths: "pd.Series[Any]", patients: Any) -> None:
    """Refuse or point out a column that seems to hold something else than times of death."""
    _refuse_indicator(deaths, patients)
    _warn_of_codes(deaths, patients)
    _warn_of_censoring(data, deaths, patients)


def warn_of_unused_deaths(data: pd.DataFrame, columns: Mapping[str, str], complete: Any) -> None:
    """Point out deaths that the table records, unless it gives the dead a utility of 0.

    The patients in `complete` were followed to the end, so their deaths would change nothing.
    """
    if not (named := [label for label in data.columns if _SAYS_DEATH.search(words(label))]):
        return
    at_zero = column(data, columns["utility"]).isin([0]).to_numpy()
    left = ~column(data, columns["patient"]).isin(complete).to_numpy()
    dead = {label: _are_dead(data[label]) for label in named}
    unused = [label for label, rows in dead.items() if left[rows].any() and not at_zero[rows].any()]
    if unused:
        label = max(unused, key=_says_when)
        warn(
            f'"{label}" seems to record deaths, but was not used, so the dead count as dropouts. '
            'Name the column of times of death with death="..." (--death in the shell).'
        )


def _are_dead(cells: "pd.Series[Any]") -> Bools:
    codes, values = pd.factorize(cells)
    # The code of a missing value is -1, which picks the last entry.
    return np.array([*(spelt(value).casefold() not in _ALIVE for value in values), False])[codes]


def _says_when(label: Hashable) -> bool:
    """Tell "death_month" from "died" and from "dead_at_12_months"."""
    return bool(_SAYS_WHEN.search(key := name_key(label))) and not re.search(r"\d", key)


def _refuse_indicator(deaths: "pd.Series[Any]", patients: Any) -> None:
    """Stop a column that says who died, as 1 and 0, 1 and blank, or 2 and 1, being read as when."""
    known = deaths.notna().to_numpy()
    values = {
        str(value).casefold() if isinstance(value, str) else value
        for value in deaths[known].unique()
    }
    if not values:
        return
    dead, says_when = len(set(patients[known])), _says_when(deaths.name)
    surely = values == {0, 1} or values <= {"y", "n", "yes", "no", ""} or deaths.dtype.kind == "b"
    likely = not says_when and (
        values in ({0}, {1}) or (values == {1, 2} and known.all() and dead > 2)
    )
    doubt = (
        f'"{deaths.name}" seems to say who died, but must hold the time of each death, and be '
        "missing for the living."
    )
    if surely:
        raise InputError(doubt)
    if likely and dead > 1:
        raise InputError(f'{doubt} If these are times, give it a name such as "death_time".')
    if likely and values == {1}:
        warn(f"{doubt} Its 1 was read as a time.")


def _warn_of_codes(deaths: "pd.Series[Any]", patients: Any) -> None:
    """Point out a commonest time of death that may stand for "alive"."""
    if deaths.dtype.kind not in "iuf":
        return
    counts = deaths.groupby(patients).first().value_counts()
    if len(counts) and counts.iloc[0] > 1 and (code := spelt(counts.index[0])) in _CODES:
        warn(
            f'Several patients die at time {code} in "{deaths.name}". If {code} means alive, make '
            "it missing."
        )


def _warn_of_censoring(data: pd.DataFrame, deaths: "pd.Series[Any]", patients: Any) -> None:
    """Point out a survival time, which the living have too, beside its indicator."""
    if deaths.isna().any() or patients.max() + 1 < _SEVERAL:
        return
    for label, cells in data.items():
        if label != deaths.name and _SAYS_WHO.search(words(label)) and cells.nunique() == 2:
            warn(
                f'Every patient has a time in "{deaths.name}", and was taken to have died then. If '
                f'"{label}" marks some as censored, make their times missing.'
            )
