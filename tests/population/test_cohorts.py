import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu

SCENARIOS = {
    "reference_case": "dsu-2022",
    "alternative_a": "mcnamara-2023-dsu-mapping",
    "alternative_b": "mcnamara-2023-crosswalk",
    "alternative_c": "kind-1999",
    "alternative_d": "mcnamara-2023-3l",
}
PATIENTS = pd.DataFrame({"Age": [40, 55.5, 80], "Sex": ["F", "male", "Female"]})


def test_tsd23_table_2():
    table = pu.expectancy(age=62, prop_female=0.33).to_frame().set_index("sex")
    expected = [
        [21.3038, 17.0687, 11.8637],
        [23.8180, 17.9087, 12.1614],
        [22.1335, 17.3459, 11.9620],
    ]
    ours = table.loc[["male", "female", "overall"], ["life_years", "qalys", "discounted_qalys"]]
    np.testing.assert_allclose(ours, expected, atol=5e-5)


def test_other_data_are_one_argument_away():
    cohort = {"age": 62, "prop_female": 0.33}
    assert pu.qale(**cohort, norms="eepru-2026") == pytest.approx(12.6890, abs=5e-5)
    revised = pu.life_table(release="2024-10-23")
    assert pu.qale(**cohort, life_table=revised) == pytest.approx(11.9346, abs=5e-5)


def test_the_mcnamara_calculators_results(shared):
    results = pd.read_csv(shared / "checks/population/mcnamara_tool_outputs.csv")
    assert len(results) == 6000
    for scenario, rows in results.groupby("scenario"):
        ours = pu.qale(
            age=rows["start_age"],
            prop_female=rows["proportion_female"],
            discount_rate=rows["discount_rate"],
            norms=SCENARIOS[scenario],
        )
        np.testing.assert_allclose(ours, rows["qale"], atol=0.001, rtol=0)


def test_mcnamaras_published_values(shared):
    values = pd.read_csv(shared / "checks/population/mcnamara2023_published_qale.csv")
    assert len(values) == 1800
    for scenario, rows in values.groupby("scenario"):
        ours = pu.qale(
            age=rows["age"],
            prop_female=rows["sex"] == "female",
            discount_rate=rows["discount_rate"],
            norms=SCENARIOS[scenario],
        )
        np.testing.assert_allclose(ours, rows["qale"], atol=0.0051, rtol=0)


@pytest.mark.parametrize("last_age", [100, 119])
def test_a_constant_hazard_gives_a_geometric_series(last_age):
    table = pd.DataFrame({"sex": "male", "age": range(last_age + 1), "qx": 0.1})
    norms = pd.DataFrame({"age_from": [0], "age_to": [None], "utility": [0.8]})
    ratio, years = 0.9 / 1.035, last_age - 90 + 1
    ours = pu.qale(age=90, prop_female=0, life_table=table, norms=norms)
    assert ours == pytest.approx(0.8 * 0.95 * (1 - ratio**years) / (1 - ratio), rel=1e-13)


@pytest.mark.parametrize(
    ("rule", "age", "share_of_63"),
    [
        ("interpolate", 62.25, 0.25),
        ("floor", 62.99, 0),
        ("nearest", 62.49, 0),
        ("nearest", 62.5, 1),
        ("ceiling", 62.01, 1),
    ],
)
def test_fractional_ages(rule, age, share_of_63):
    whole = pu.qale(age=[62, 63], prop_female=0.33)
    ours = pu.qale(age=age, prop_female=0.33, fractional_age=rule)
    assert ours == pytest.approx(whole @ [1 - share_of_63, share_of_63], rel=1e-14)


def test_mid_year_discounting_takes_half_a_year_more():
    ours = pu.qale(age=62, prop_female=0.33, discounting="mid-year")
    assert ours == pytest.approx(11.9620 / 1.035**0.5, abs=5e-5)


@given(
    age=st.floats(0, 100),
    prop_female=st.floats(0, 1),
    discount_rate=st.floats(0, 0.1),
    discounting=st.sampled_from(["start-of-year", "mid-year"]),
)
def test_the_forward_working_sums_to_the_backward_total(**cohort):
    result = pu.expectancy(**cohort)
    years = result.by_year()
    for measure in ("life_years", "qalys", "discounted_qalys"):
        assert years["share"] @ years[measure] == pytest.approx(result.total(measure), rel=1e-12)


def test_many_rates_give_what_each_gives_alone():
    rates, ages = np.linspace(0, 0.1, 9000), np.linspace(100, 0, 9000)
    together = pu.qale(age=ages, prop_female=0.4, discount_rate=rates)
    for row in (0, 4095, 4096, 8999):
        alone = pu.qale(age=ages[row], prop_female=0.4, discount_rate=rates[row])
        assert together[row] == pytest.approx(alone, rel=1e-14)


def test_patients_give_the_mean_of_their_own_figures():
    each = pu.qale(age=PATIENTS["Age"], prop_female=[1, 0, 1])
    result = pu.expectancy(patients=PATIENTS)
    assert result.total() == pytest.approx(each.mean())
    assert result.total(sex="female") == pytest.approx(each[[0, 2]].mean())
    years = result.by_year()
    assert years["share"] @ years["discounted_qalys"] == pytest.approx(each.mean())
    assert "mean over 3 patients" in repr(result)


def test_a_series_keeps_its_index_and_a_missing_value_its_row():
    ages = pd.Series([62, None, 62], index=list("abc"), dtype="Int64")
    ours = pu.qale(age=ages, prop_female=0.33, discount_rate=[0.035, 0.035, np.nan])
    expected = pd.Series([11.9620, np.nan, np.nan], index=list("abc"))
    pd.testing.assert_series_equal(ours, expected, atol=5e-5)
    assert type(pu.qale(age=62, prop_female=0.33)) is float


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"prop_female": 33},
            "prop_female is 33, but must lie between 0 and 1. For 33%, pass 0.33",
        ),
        ({"discount_rate": 3.5}, "For 3.5%, pass 0.035"),
        ({"age": 130}, "age is 130, but must lie between 0 and 100"),
        ({"age": [60, 70], "prop_female": [0, 0.5, 1]}, "age has 2, prop_female has 3"),
        ({"fractional_age": "round"}, '"floor", "nearest" or "ceiling"'),
        ({"prop_female": None}, "Give both age and prop_female"),
        ({"patients": PATIENTS}, "not both"),
        (
            {"age": None, "prop_female": None, "patients": PATIENTS.assign(Age=[40, None, 3])},
            "age is missing in row 1",
        ),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(pu.InputError, match=message):
        pu.qale(**{"age": 62, "prop_female": 0.33} | change)
