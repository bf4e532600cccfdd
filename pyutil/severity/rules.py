"""An agency's rules of severity, as data: the measure, the discounting and the classes."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil import population
from pyutil.common.arguments import Floats, Integers, Range
from pyutil.common.discounting import DiscountSchedule, Schedule, rate_in_words, rate_or_schedule
from pyutil.common.results import Result
from pyutil.errors import InputError, choose, choose_name, located
from pyutil.population import LifeTable, Norms
from pyutil.population.by_sex import complete_column, whole_ages
from pyutil.population.mortality import as_life_table
from pyutil.population.utility_norms import DEFAULT_NORMS
from pyutil.severity.classes import Classes, CutOff, checked_classes, class_reached
from pyutil.tables import Source, cite, load_table
from pyutil.tables.register import load_settings

DEFAULT_RULES = "nice"


@dataclass(frozen=True, eq=False, repr=False)
class SeverityRules(Result):
    """How an agency measures severity, and what each class of severity earns.

    Attributes
    ----------
    name
        "nice", "norway", "netherlands", or the name of the user's own rules.
    classes, weights, thresholds
        Each class's number, QALY weight and cost per QALY, from the least severe. A threshold
        is missing where the rules state none.
    absolute, proportional
        The least shortfall of each class. Either is enough. They are missing for the lowest
        class, and for a measure that the rules do not use.
    discount_rate
        The rate or schedule for both the population's and the patients' QALYs in the shortfall.
    life_table, norms
        The default data, or the name of the bundled ones. The life table may be None.
    remaining_qalys
        The population's QALYs by age as the agency publishes them, if it does.
    currency
        The currency of the thresholds.
    notes
        What a reviewer should know about the rules.
    """

    name: str
    classes: tuple[float, ...]
    weights: tuple[float, ...]
    thresholds: tuple[float, ...]
    absolute: tuple[float, ...]
    proportional: tuple[float, ...]
    discount_rate: float | DiscountSchedule = 0.0
    life_table: str | LifeTable | None = None
    norms: str | Norms = DEFAULT_NORMS
    remaining_qalys: pd.DataFrame | None = None
    currency: str = ""
    notes: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Severity rules: {self.name}"

    @property
    def measures(self) -> tuple[str, ...]:
        """The shortfalls that set the class: "absolute", "proportional" or both."""
        names = ("absolute", "proportional")
        return tuple(name for name in names if not np.isnan(getattr(self, name)[-1]))

    def to_frame(self) -> pd.DataFrame:
        """Return one row per class, as `severity_rules` takes them."""
        columns = {name: getattr(self, field) for name, field in _FIELDS.items()}
        return pd.DataFrame(columns).dropna(axis=1, how="all")

    def describe(self) -> list[str]:
        """Say how the shortfall is measured, one line each."""
        rate = self.discount_rate
        discounted = f"discounted at {rate_in_words(rate)}" if rate else "not discounted"
        lines = [f"The class depends on the {' or '.join(self.measures)} shortfall, {discounted}."]
        if self.currency:
            lines.append(f"Thresholds are in {self.currency} per QALY.")
        if (table := self.remaining_qalys) is not None:
            lines.append(
                f"The population's QALYs are the published ones for ages {table['age'].min():g} "
                f"to {table['age'].max():g}, for both sexes together."
            )
        return [*lines, *self.notes]

    def _reached(self, absolute: Floats | float, proportional: Floats | float) -> Integers:
        return class_reached(cut_offs(self), absolute, proportional)


#: A set of rules, the name of a bundled one, or a mapping of `severity_rules`' arguments.
Rules: TypeAlias = SeverityRules | str | Mapping[str, Any]

#: The field that holds each column of the classes.
_FIELDS = {
    "class": "classes",
    "absolute": "absolute",
    "proportional": "proportional",
    "weight": "weights",
    "threshold": "thresholds",
}


def severity_rules(
    based_on: Rules = DEFAULT_RULES,
    *,
    name: str | None = None,
    classes: Classes | None = None,
    discount_rate: float | Schedule | None = None,
    life_table: str | LifeTable | pd.DataFrame | None = None,
    norms: str | Norms | pd.DataFrame | None = None,
    remaining_qalys: pd.DataFrame | None = None,
    currency: str | None = None,
) -> SeverityRules:
    """Return an agency's rules of severity, or make your own by changing them.

    Parameters
    ----------
    based_on
        "nice", "norway" or "netherlands"; or a mapping of this function's arguments. Whatever
        you leave out is taken from these rules.
    name
        The name to be shown in every output.
    classes
        One row per class, from the least severe, with its least `absolute` shortfall, its least
        `proportional` shortfall or both, and its `weight`, its `threshold` or both. Without
        weights, each is the class's threshold over the lowest. If the first row has a cut-off,
        shortfalls below it have a weight of 1. A column `class` numbers the classes.
    discount_rate
        The rate, or the `discount_schedule`, of the QALYs in the shortfall. 0 for none.
    life_table, norms
        The default data, as in `expectancy`. A bundled life table may be named by its country.
    remaining_qalys
        The population's QALYs as an agency publishes them, in the columns `age` and `qalys`.
        They take the place of the calculation. A bundled table of this kind is set aside if you
        change the discount rate, the life table or the norms.
    currency
        The currency of the thresholds, such as "SEK".

    Returns
    -------
    SeverityRules
    """
    base = _as_rules(based_on)
    changes: dict[str, Any] = {}
    if discount_rate is not None:
        changes["discount_rate"] = rate_or_schedule("discount_rate", discount_rate)
    if life_table is not None:
        changes["life_table"] = resolved_life_table(life_table)
    if norms is not None:
        changes["norms"] = population.norms(norms)
    if changes or remaining_qalys is not None:
        changes["remaining_qalys"] = None if remaining_qalys is None else _by_age(remaining_qalys)
    if classes is not None:
        changes |= _class_fields(classes) | {"currency": "", "notes": (), "sources": ()}
    if currency is not None:
        changes["currency"] = currency
    # Other data leave the rules the agency's, but other classes or discounting do not.
    rate = changes.get("discount_rate", base.discount_rate)
    is_own = classes is not None or remaining_qalys is not None or rate != base.discount_rate
    if name or is_own:
        changes["name"] = name or "the user's own"
    return replace(base, **changes) if changes else base


def cut_offs(rules: SeverityRules) -> tuple[CutOff, ...]:
    """Return the cut-offs of each class above the lowest."""
    return tuple(map(CutOff, rules.weights, rules.absolute, rules.proportional))[1:]


def resolved_life_table(table: str | LifeTable | pd.DataFrame) -> LifeTable:
    """Return a life table that may be named by its country."""
    return _national(table) if isinstance(table, str) else as_life_table(table)


def _as_rules(rules: Rules) -> SeverityRules:
    if isinstance(rules, SeverityRules):
        return rules
    if isinstance(rules, Mapping):
        keys = inspect.signature(severity_rules).parameters
        return severity_rules(
            **{choose_name("key of the rules", key, keys): value for key, value in rules.items()}
        )
    if not isinstance(rules, str):
        raise InputError("rules must be a name or come from severity_rules(classes=...).")
    return _bundled(choose("rules", rules, {name: name for name in _settings()}))


def _class_fields(classes: Classes) -> dict[str, Any]:
    return {_FIELDS[name]: values for name, values in checked_classes(classes).items()}


def _by_age(table: pd.DataFrame) -> pd.DataFrame:
    with located("remaining_qalys"):
        ages, qalys = whole_ages(table, "age"), complete_column(table, "qalys", Range(0.01, 120))
        if ages.size == 0 or (np.diff(np.sort(ages)) != 1).any():
            raise InputError("Give one row for each single year of age.")
    return pd.DataFrame({"age": ages, "qalys": qalys}).sort_values("age", ignore_index=True)


@cache
def _national(country: str) -> LifeTable:
    return population.life_table(country)


@cache
def _settings() -> dict[str, Any]:
    return load_settings("population/severity_rules")


@cache
def _bundled(name: str) -> SeverityRules:
    entry = dict(_settings()[name])
    if published := entry.get("remaining_qalys"):
        tables = load_table("population/remaining_qalys")
        entry["remaining_qalys"] = _by_age(tables[tables["source"] == published])
    entry |= _class_fields(entry["classes"]) | {"notes": tuple(entry.get("notes", ()))}
    return SeverityRules(name, sources=cite(entry.pop("source")), **entry)
