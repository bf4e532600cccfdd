"""The sheets of the life table and the norms, and the formulas that read the norms."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import AGE
from pyutil.common.scale import UK_3L_FLOOR, UK_3L_GAP_STARTS
from pyutil.common.sex import SEXES
from pyutil.population import LifeTable, Norms
from pyutil.reports.workbook.formulas import (
    NOT_AVAILABLE,
    Formula,
    between,
    call,
    exp,
    look_up,
    when,
    whole,
)
from pyutil.reports.workbook.sheet import FINE, PLAIN, Column, Sheet, Table, given

#: One sex's published figures, by the name of their column or of their term.
_Figures = Mapping[str, Formula]
#: Adds one step of the working to a table, under a label.
_Step = Callable[[str, Formula], Formula]


@dataclass(frozen=True)
class NormCells:
    """Writes the steps that lead from an age to the general population's utility."""

    norms: Norms
    by_sex: dict[str, _Figures]

    def of_sex(self, step: _Step, sex: str, age: Formula) -> Formula:
        """Return one sex's norm at an age that the norms cover."""
        form = _FORMS[self.norms.form]
        return form(lambda label, x: step(f"{label}, {sex}", x), self.by_sex[sex], age)

    def covered(self, age: Formula) -> Formula:
        """Return the nearest age that the norms cover."""
        return between(self.norms.first_age, age, AGE.high)

    def add(self, table: Table, age: Formula, prop_female: Formula) -> Column:
        """Add each sex's norm to a table, and then their mix."""
        age = table.add("Age in the norms", self.covered(age), "0.00")
        by_sex = {
            sex: table.add(f"Norm, {sex}", self.of_sex(table.add, sex, age)) for sex in self.by_sex
        }
        return table.add("Norm", mixed(by_sex, prop_female))


def mixed(by_sex: Mapping[str, Formula], prop_female: Formula) -> Formula:
    """Weight the sexes. With figures for one only, any other mix is an error."""
    if len(by_sex) == 2:
        return (1 - prop_female) * by_sex["male"] + prop_female * by_sex["female"]
    ((sex, figure),) = by_sex.items()
    return when(prop_female.equals(int(sex == "female")), figure, NOT_AVAILABLE)


def write_life_table(sheet: Sheet, table: LifeTable) -> dict[str, Formula]:
    """Write the probabilities of death, and return the range of the ages and of each sex."""
    sheet.title(table.title, "The probability of dying within each year of age.", *table.notes)
    return _by_age(sheet, table.qx, "life")


def write_norms(sheet: Sheet, norms: Norms) -> NormCells:
    """Write the norms as they were published."""
    sexes = [sex for sex in SEXES if sex in norms.table]
    terms = list(norms.table.get("term", []))
    sheet.title(norms.title, f"Form: {norms.form}.", *norms.describe())
    if not terms:
        ranges = _by_age(sheet, norms.table, "norm")
        return NormCells(norms, {sex: {"age": ranges["age"], "norm": ranges[sex]} for sex in sexes})
    table = sheet.table("", len(terms))
    table.add("Term", terms)
    columns = {sex: table.add(sex.title(), given(norms.table[sex]), PLAIN) for sex in sexes}
    return NormCells(
        norms,
        {sex: {term: columns[sex].at(row) for row, term in enumerate(terms)} for sex in sexes},
    )


def _by_age(sheet: Sheet, figures: pd.DataFrame, prefix: str) -> dict[str, Formula]:
    table = sheet.table("", len(figures), frozen=1)
    columns = {"age": table.add("Age", figures["age"].to_numpy(float), PLAIN)}
    columns |= {x: table.add(x.title(), given(figures[x]), FINE) for x in SEXES if x in figures}
    return {name: sheet.book.named(f"{prefix}_{name}", x.cells()) for name, x in columns.items()}


def _by_year(step: _Step, figures: _Figures, age: Formula) -> Formula:
    this, following = (look_up(at, figures["age"], figures["norm"]) for at in (age, age + 1))
    return this + (age - whole(age)) * (following - this)


def _by_band(step: _Step, figures: _Figures, age: Formula) -> Formula:
    return look_up(age + 1e-9, figures["age"], figures["norm"])


def _quadratic(step: _Step, b: _Figures, age: Formula) -> Formula:
    return b["intercept"] + b["sex"] + b["age"] * age + b["age_sq"] * age**2


def _mixture(step: _Step, b: _Figures, age: Formula) -> Formula:
    """Evaluate the DSU's three-component mixture."""

    def line(part: str) -> Formula:
        return b[f"{part}_intercept"] + b[f"{part}_age10"] * age / 10

    def mean(c: int) -> Formula:
        latent = line(f"comp{c}") + b[f"comp{c}_age10_sq"] * (age / 10) ** 2
        mu, sigma = step(f"Latent mean {c}", latent), b[f"sigma{c}"]
        low, high, at_low, at_high = (
            call("NORMDIST", _normal, limit, mu, sigma, cumulative)
            for cumulative in (1, 0)
            for limit in (UK_3L_FLOOR, UK_3L_GAP_STARTS)
        )
        limited = low * (UK_3L_FLOOR - mu) + 1 + high * (mu - 1) + sigma**2 * (at_low - at_high)
        return step(f"Mean {c}", limited)

    means = [mean(c) for c in (1, 2, 3)]
    odds = [step(f"Odds {c}", exp(line(f"prob{c}"))) for c in (1, 2)]
    return (odds[0] * means[0] + odds[1] * means[1] + means[2]) / (odds[0] + odds[1] + 1)


def _normal(x: float, mean: Any, sd: float, cumulative: int) -> Any:
    from scipy.special import ndtr

    z = (x - mean) / sd
    return ndtr(z) if cumulative else np.exp(-(z**2) / 2) / (sd * np.sqrt(2 * np.pi))


_FORMS: dict[str, Callable[[_Step, _Figures, Formula], Formula]] = {
    "single years": _by_year,
    "age bands": _by_band,
    "quadratic": _quadratic,
    "mixture": _mixture,
}
