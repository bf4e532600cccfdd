"""The headings that models give to the columns of their exports."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, as_floats, require_complete
from pyutil.errors import InputError, listed, name_key
from pyutil.readers.cells.grid import factorized

#: R's row names, as `read_table` and pandas head them.
ROW_NAMES = ("", "column1", "unnamed0")
#: The usual headings for each role, the surest first. hesim's and heemod's are among them.
ROLES = {
    "draw": "draw sample sim simulation iteration iter nsamp nsim run trial replicate index",
    "arm": "arm strategy strategyname strategynames strategyid treatment treatmentname trt "
    "intervention",
    "patient": "patientid",
    "person": "id ind individual person patient patientid",
    "patient_weight": "patientwt sampleweight samplingweight surveyweight",
    "people": "nindiv",
    "state": "state statename statenames stateid healthstate curve endpoint outcome paramcd",
    "value": "value prob probability proportion share count occupancy survival surv freq "
    "est estimate predsurvival",
    "from": "from fromstate origin var1",
    "to": "to tostate destination var2",
}
DIFFERENCES = {"inc", "incr", "increment", "incremental", "delta", "diff", "difference"}
DIFFERENCES |= {"vs", "versus"}
#: A word for a difference may run into the next, as in "incQALYs" or with a capital delta.
_RUN_TOGETHER = re.compile(
    r"^(?i:inc|incr|incremental|delta|diff)(?=(?i:qaly|cost|eff)|[CE]$)|[\u0394\u2206]"
)
_DEAD = {"dead", "death", "died", "deceased"}
#: How a model's list of parameters marks a state's utility.
_UTILITY = re.compile(r"(?i:u|util|(?:state[_. ])?utility)(?:[_. ]|(?<=[a-z])(?=[A-Z]))(.+)")


def heading_for(role: str, table: pd.DataFrame, states: Collection[str] = ()) -> Hashable | None:
    """Find the column that has a role. One that bears a state's name is that state."""
    taken = set(map(name_key, states))
    present = {name_key(label): label for label in table.columns}
    found = (present[key] for key in ROLES[role].split() if key in present and key not in taken)
    return next(found, None)


def state_of(parameter: Hashable) -> str:
    """Return the state that "u_sick" or "uSick" is the utility of, and any other name as it is."""
    marked = _UTILITY.fullmatch(str(parameter))
    return marked[1] if marked else str(parameter)


def state_keys(states: Collection[str]) -> dict[str, str]:
    """Return the state that each heading's key means. The state "u_sick" answers to "sick"."""
    return {name_key(spell(state)): state for spell in (state_of, str) for state in states}


def matching(pattern: str, labels: Iterable[Hashable]) -> list[Hashable]:
    """Return the labels that a name means, where `*` stands for any text."""
    if "*" in pattern:
        spelt = pattern.casefold().replace("[", "[[]")
        return [label for label in labels if fnmatchcase(str(label).casefold(), spelt)]
    return [label for label in labels if name_key(label) == name_key(pattern)]


def for_each_arm(roles: Mapping[str, str], labels: Collection[Hashable]) -> dict[str, str]:
    """Spell out a role such as qalys = "*_qol", under which "new_qol" becomes "qalys new"."""
    spelt: dict[str, str] = {}
    for role, heading in roles.items():
        before, star, after = heading.partition("*")
        own = [str(x) for x in matching(heading, labels)] if star and heading not in labels else []
        arms = {f"{role} {x[len(before) : len(x) - len(after)]}": x for x in own}
        spelt |= arms or {role: heading}
    return spelt


def without(table: pd.DataFrame, patterns: Collection[str]) -> pd.DataFrame:
    """Leave out the columns that some names mean."""
    spare = [label for pattern in patterns for label in matching(pattern, table.columns)]
    return table.drop(columns=spare) if spare else table


def row_names(table: pd.DataFrame) -> list[Hashable]:
    """List the columns that hold R's row names."""
    return [label for label in table.columns if name_key(label) in ROW_NAMES]


def words(name: object) -> list[str]:
    """Split a name into its words, with any sign that belongs to one, as in "HER2+" or ">70"."""
    return re.findall(r"(?:(?<![-=])[<>≤≥]=?)?[^\W_]+(?:[+-](?![^\W_]|>))?", str(name))


def means_dead(name: Hashable) -> bool:
    """Tell whether a name is no more than a word such as "dead"."""
    return name_key(name) in _DEAD


def mentions_death(name: Hashable) -> bool:
    """Tell whether a name such as "VascularDeath" has a word for the dead."""
    return any(map(means_dead, words(re.sub("(?=[A-Z][a-z])", " ", str(name)))))


def means_difference(name: Hashable) -> bool:
    """Tell whether a name such as "inc_qalys" compares two arms, and so is not a third."""
    return not DIFFERENCES.isdisjoint(map(name_key, difference_words(name)))


def difference_words(name: Hashable) -> list[str]:
    """Split a name into words, of which any that means a difference stands alone."""
    return words(_RUN_TOGETHER.sub(" delta ", str(name)))


def is_remarks(cells: "pd.Series[Any]") -> bool:
    """Tell whether a column is one of text in which nothing starts like a number."""
    return cells.dtype.kind == "O" and not any(re.match(r"\W*\d", str(x)) for x in cells.unique())


def as_label(value: object) -> str:
    """Spell a cell as a name: the state 2.0 is the state "2"."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def numbers(table: pd.DataFrame, label: Hashable) -> Floats:
    """Return a column in which every cell must be a number."""
    values = as_floats(f'"{label}"', table[label])
    if not np.isfinite(values).all():
        require_complete(f'"{label}"', table, values)
        raise InputError(f'row {table.index[np.isinf(values)][0]}: "{label}" is infinite.')
    return values


def draw_numbers(table: pd.DataFrame, label: Hashable) -> tuple[np.ndarray, "pd.Index[str]"]:
    """Return each row's place among the draws, and their numbers in order. "sim 10" is draw 10."""
    codes, draws = factorized(table[label])
    if (codes < 0).any():
        raise InputError(f'row {table.index[codes < 0][0]}: "{label}" is missing.')
    if draws.dtype.kind == "i" and draws.is_monotonic_increasing and (draws >= 0).all():
        return codes, draws.astype(str)
    names = pd.Index([as_label(each) for each in draws])
    digits = names.str.extract(r"^\D*(\d{1,15})$")[0].astype(float).to_numpy()
    if (odd := np.isnan(digits)).any() and not odd.all():
        row = table.index[codes == odd.argmax()][0]
        raise InputError(f'row {row}: "{label}" is "{names[odd][0]}", which numbers no draw.')
    if not odd.any() and np.unique(digits).size == digits.size:
        names, order = pd.Index([as_label(each) for each in digits]), digits.argsort()
    else:
        order = names.argsort()
    in_order = (np.diff(order) > 0).all()
    return codes if in_order else order.argsort()[codes], names[order]


def require_one_row_each(table: pd.DataFrame, keys: list[Hashable]) -> None:
    """Refuse rows that repeat their keys, and say which column would tell them apart."""
    repeated = table.loc[table.duplicated(keys, keep=False)]
    if repeated.empty:
        return
    _, twins = next(iter(repeated.groupby(keys, sort=False, observed=True, dropna=False)))
    rows = f"rows {twins.index[0]} and {twins.index[1]} have the same {listed(keys)}."
    varying = [
        label
        for label in table.columns
        if twins[label].nunique() > 1 and table[label].nunique() <= len(table) / 2
    ]
    if not varying:
        raise InputError(f"{rows} Keep one of them.")
    label = min(varying, key=lambda each: table[each].nunique())
    values = [as_label(value) for value in table[label].dropna().unique()]
    raise InputError(
        f'{rows} The column "{label}" holds {listed(values)}. Choose one, as in '
        f'where = {{ "{label}" = "{values[0]}" }}.'
    )
