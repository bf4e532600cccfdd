import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu

UTILITIES = [0.7304, 0.6492]
BASELINES = {"baselines": [0.9361, 0.9378], "joint_baseline": 0.9864}
TABLE_2 = {"multiplicative": 0.5328, "additive": 0.4921, "minimum": 0.6492, "regression": 0.5310}
MLT = 1.5804 * (1.3244 / 1.5301) * (1.2432 / 1.5318) - 0.594


def test_ara_and_braziers_table_2():
    expected = TABLE_2 | {"mlt": MLT}
    each = {method: pu.combine(UTILITIES, method=method, **BASELINES) for method in expected}
    assert each == pytest.approx(expected, abs=5e-5)
    assert pu.combine_by_method(UTILITIES, **BASELINES).iloc[0].to_dict() == each


def test_the_population_norm_stands_in_for_what_is_not_given():
    norm, men = 0.891932, {"age": 45, "prop_female": 0}
    assert pu.combine(UTILITIES, **men) == pytest.approx(0.7304 * 0.6492 / norm, abs=1e-6)
    partly = pu.combine(UTILITIES, baselines=[0.9361, None], joint_baseline=0.9864, **men)
    assert partly == pytest.approx(0.9864 * 0.7304 / 0.9361 * 0.6492 / norm, abs=1e-6)


def test_full_health_is_never_assumed_as_a_baseline():
    with pytest.raises(pu.InputError, match="needs baselines and joint_baseline"):
        pu.combine(UTILITIES)
    assert pu.combine(UTILITIES, method="minimum") == 0.6492


@pytest.mark.filterwarnings("ignore::pyutil.PyutilWarning")
@given(
    st.lists(st.tuples(st.floats(-0.5, 1), st.floats(0.6, 1)), min_size=2, max_size=4), st.data()
)
def test_combining_is_symmetric(conditions, data):
    def estimates(pairs):
        utilities, baselines = zip(*pairs, strict=True)
        return pu.combine_by_method(utilities, baselines=baselines, joint_baseline=0.95)

    shuffled = data.draw(st.permutations(conditions))
    np.testing.assert_allclose(estimates(conditions), estimates(shuffled), atol=1e-14)


def test_columns_are_conditions_and_baselines_are_matched_by_name():
    draws = pd.DataFrame({"diabetes": [0.7304, np.nan], "heart": 0.6492}, index=[7, 8])
    baselines = {"heart": 0.5 + 0.4378, "diabetes": 0.9361}
    ours = pu.combine(draws, baselines=baselines, joint_baseline=0.9864, method="regression")
    pd.testing.assert_series_equal(ours, pd.Series([0.5310, np.nan], index=[7, 8]), atol=5e-5)


def test_three_conditions_are_combined_with_a_warning():
    with pytest.warns(pu.PyutilWarning, match="two conditions only"):
        ours = pu.combine([0.8, 0.5, 0.6], baselines=[1, 1, 1], joint_baseline=0.9)
    assert ours == pytest.approx(0.9 * 0.8 * 0.5 * 0.6)


@pytest.mark.parametrize(
    ("utilities", "method", "message"),
    [
        ([-0.2, -0.3], "multiplicative", "two negatives make a positive"),
        ([0.1, 0.1], "additive", "below the floor"),
        ([0.95, 0.5], "mlt", "above its baseline"),
    ],
)
def test_an_implausible_estimate_gets_a_warning(utilities, method, message):
    with pytest.warns(pu.PyutilWarning, match=message):
        pu.combine(utilities, method=method, **BASELINES)


def test_a_comparison_says_why_it_leaves_out_the_regression():
    with pytest.warns(pu.PyutilWarning, match="EQ-5D-3L UK value set only"):
        table = pu.combine_by_method(UTILITIES, norms="eepru-2026", **BASELINES)
    assert list(table.columns[table.isna().iloc[0]]) == ["regression"]


@pytest.mark.filterwarnings("ignore:These methods")
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"utilities": [0.7]}, "at least two"),
        ({"utilities": [75, 0.6]}, "condition 1 is 75"),
        ({"baselines": [0.9]}, "2 conditions but 1 baselines"),
        ({"baselines": [0, 0.9]}, "must be above 0"),
        ({"utilities": [[0.7, 0.6], [0.5, 0.6, 0.7]]}, "different lengths"),
        ({"utilities": {"a": 0.7, "b": 0.6}, "baselines": {"a": 1, "c": 1}}, "but the baselines"),
        ({"utilities": [0.7] * 3, "baselines": [1] * 3, "method": "regression"}, "exactly two"),
        ({"method": "regression", "floor": -0.2}, "value set only"),
        ({"age": 60}, "both age and prop_female"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(pu.InputError, match=message):
        pu.combine(**{"utilities": UTILITIES, **BASELINES} | change)


def test_a_matrix_is_not_guessed_at():
    with pytest.raises(pu.InputError, match="rows or its columns"):
        pu.combine(np.array([[0.7, 0.6], [0.8, 0.5]]), age=62, prop_female=0.33)
