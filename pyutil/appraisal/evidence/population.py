"""The general population that the patients are set against, and the patients themselves."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pyutil import population, readers
from pyutil.appraisal.evidence.value_sets import standard_value_set
from pyutil.appraisal.specification import file as keys
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.common.arguments import AGE, column, require_complete
from pyutil.common.sex import female_indicator, sex_column
from pyutil.errors import InputError, warn
from pyutil.population import LifeTable, Norms
from pyutil.readers.layouts.by_age.declared import advice_in_toml
from pyutil.severity.rules import SeverityRules, resolved_life_table, severity_rules


def rules_of(file: keys.File) -> SeverityRules:
    """Return the rules of severity. Naming other data sets an agency's published QALYs aside."""
    rules = file.settings.rules or severity_rules()
    named = file.life_table or file.norms or file.settings.value_set
    return replace(rules, remaining_qalys=None) if named else rules


def life_table(
    entry: keys.LifeTableChoice | None, rules: SeverityRules, inputs: Inputs
) -> LifeTable:
    """Return the user's life table, or else the rules' own."""
    if entry is None:
        if rules.life_table is None:
            raise InputError(f'The rules "{rules.name}" have no life table of their own. Give one.')
        return resolved_life_table(rules.life_table)
    _review_reading(entry)
    if entry.file is None:
        return population.life_table(**entry.model_dump(exclude_none=True, exclude={"read"}))
    if isinstance(entry.file, LifeTable):
        return entry.file
    source = list(map(inputs.path, entry.file)) if isinstance(entry.file, list) else entry.file
    with advice_in_toml():
        return readers.read_life_table(
            source, entry.period, **(entry.read.keywords if entry.read else {})
        )


def norms(
    entry: keys.NormsChoice | None, rules: SeverityRules, target: str | None, inputs: Inputs
) -> Norms:
    """Return the user's norms or the rules' own, on the appraisal's value set if it has one."""
    entry = entry or keys.NormsChoice()
    _review_reading(entry)
    stated: dict[str, Any] = {
        "floor": entry.floor,
        "value_set": standard_value_set(entry.value_set),
    }
    if isinstance(entry.file, str | pd.DataFrame):
        source = inputs.path(entry.file) if isinstance(entry.file, str) else entry.file
        with advice_in_toml():
            found = readers.read_norms(
                source, **stated, **(entry.read.keywords if entry.read else {})
            )
    else:
        found = population.norms(entry.file or entry.name or rules.norms, **stated)
    if target in (None, found.value_set):
        return found
    if entry.file is not None or target not in keys.UK_NORMS:
        raise InputError(
            f"The appraisal's value set is {target}, but these norms are on "
            f"{found.value_set or 'one that is not stated'}. Give norms on that value set."
        )
    if entry.name:
        warn(f"{entry.name} is not on {target}, so {keys.UK_NORMS[target]} was used in its place.")
    return population.norms(keys.UK_NORMS[target])


def _review_reading(entry: keys.LifeTableChoice | keys.NormsChoice) -> None:
    if entry.read and entry.read.keywords and entry.file is None:
        warn("There is no file, so read was not used.")


def cohort(entry: keys.Cohort | keys.Patients, inputs: Inputs) -> dict[str, Any]:
    """Return a group's mean age, its share of women and, where they are known, its patients."""
    if isinstance(entry, keys.Cohort):
        return {"age": entry.age, "prop_female": entry.prop_female}
    with inputs.opened(entry.patients, headings=["age", "sex"]) as table:
        if table.empty:
            raise InputError("There are no patients.")
        ages, female = AGE.array("age", column(table, "age")), female_indicator(sex_column(table))
        require_complete("age", table, ages)
        require_complete("sex", table, female)
    patients = pd.DataFrame({"age": ages, "sex": np.where(female, "female", "male")})
    return {"age": float(ages.mean()), "prop_female": float(female.mean()), "patients": patients}
