import numpy as np
import pandas as pd
import pytest

import pyutil as pu


def fit(values, formula="utility ~ x", utility=0.5):
    """Put the values last, behind more ordinary rows than are looked at first."""
    x = [values[0]] * 1500 + values
    utilities = np.append(np.linspace(0.2, 0.9, len(x) - 1), utility)
    return pu.fit_linear(formula, pd.DataFrame({"utility": utilities, "x": x}))


@pytest.mark.parametrize(
    "values", [[40, 60, 999], [40, 85, -99], [40, 79, -9], [1, 2, 5, -9], [0, 1, 99]]
)
def test_a_code_far_from_a_covariates_values_is_questioned(values):
    with pytest.warns(pu.PyutilWarning, match=f"x is {values[-1]} in row"):
        fit(values)
    fit(values, "utility ~ factor(x)")


@pytest.mark.parametrize(
    "values",
    [
        [-2, -1, 0, 1],
        [-1, 1],
        [0, 4, 12, 96],
        [45, 52, 88],
        [20, 70, 99],
        [97, 98, 99],
        [1, 95],
        [1, 29, -7],
    ],
)
def test_real_values_are_not(values):
    assert fit(values).estimation.rows == 1500 + len(values)


def test_a_utility_of_minus_1_is_questioned_only_if_none_is_near():
    with pytest.warns(pu.PyutilWarning, match="utility is -1 in row"):
        fit([0, 1], utility=-1)
    pu.fit_linear("utility ~ 1", pd.DataFrame({"utility": [-1, -0.9, 0.3, 0.8]}))
