"""What life tables and norms share: figures by age and sex, and the mix of the two sexes."""

from collections.abc import Callable, Collection

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, Range, column, require_complete
from pyutil.common.sex import SEXES, female_indicator, sex_column
from pyutil.errors import InputError

TABLE_AGE = Range(0, 130)


def complete_column(frame: pd.DataFrame, name: str, allowed: Range) -> Floats:
    """Return a column of numbers in which none is missing."""
    values = allowed.array(name, column(frame, name))
    require_complete(name, column(frame, name), values)
    return values


def whole_ages(frame: pd.DataFrame, name: str) -> Floats:
    """Return a column of ages, which must be whole numbers."""
    ages = complete_column(frame, name, TABLE_AGE)
    if (fractional := ages[ages % 1 != 0]).size:
        raise InputError(f"{name} is {fractional[0]:g} in the table, but must be a whole number.")
    return ages


def side_by_side(frame: pd.DataFrame, ages: Floats, values: Floats) -> pd.DataFrame:
    """Turn rows by sex and age into one row per age, with a column for each sex present."""
    if frame.empty:
        raise InputError("The table has no rows.")
    female = female_indicator(sex_column(frame))
    require_complete("sex", frame, female)
    long = pd.DataFrame({"sex": np.where(female, "female", "male"), "age": ages, "value": values})
    if (repeated := long[long.duplicated(["sex", "age"])]).size:
        sex, age = repeated.iloc[0][["sex", "age"]]
        raise InputError(f"Age {age:g} appears twice for {sex}s. Keep one period or source only.")
    wide = long.pivot(index="age", columns="sex", values="value")
    for sex in wide.columns:
        if (absent := wide.index[wide[sex].isna()]).size:
            raise InputError(f"Age {absent[0]:g} is missing for {sex}s.")
    wide = wide[[sex for sex in SEXES if sex in wide.columns]]
    return wide.rename_axis(columns=None).reset_index()


def mix(
    of_sex: Callable[[str], Floats], prop_female: Floats, held: Collection[object], owner: str
) -> Floats:
    """Weight each sex's figure by its share. A sex with no share need not be held."""
    if all(sex in held for sex in SEXES):
        return (1 - prop_female) * of_sex("male") + prop_female * of_sex("female")
    only, absent = SEXES if "male" in held else SEXES[::-1]
    share = prop_female if only == "female" else 1 - prop_female
    if (share < 1).any():
        raise InputError(
            f"{owner} has no figures for {absent}s, so prop_female must be "
            f"{int(only == 'female')}. Add the {absent}s' figures for a mixed cohort."
        )
    return share * of_sex(only)
