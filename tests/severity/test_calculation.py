import dataclasses
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu

COHORT = {"age": 62, "prop_female": 0.33}


def test_tsd23s_example():
    result = pu.shortfall(6.031, **COHORT)
    figures = (result.population_qalys, result.absolute, result.proportional, result.weight)
    assert figures == pytest.approx((11.9620, 5.9310, 0.4958, 1), abs=5e-5)
    for shown in (repr(result), result._repr_html_(), json.dumps(result.to_dict())):
        assert "dsu-2022" in shown
        assert "2021-09-23" in shown
    assert len(result.citations()) == 3
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.weight = 1.7


def test_the_criterion_is_the_one_that_set_the_weight():
    # Population QALYs are about 25 at birth and 12 at 62.
    result = pu.shortfall([6, 1, 10, 0.5, 2.5, np.nan], age=[62, 62, 0, 0, 0, 0], prop_female=0.5)
    assert list(result.criterion) == [
        "neither",
        "proportional",
        "absolute",
        "both",
        "absolute",
        None,
    ]
    np.testing.assert_equal(result.weight, [1, 1.2, 1.2, 1.7, 1.7, np.nan])


@given(age=st.floats(0, 100), prop_female=st.floats(0, 1))
def test_the_weight_changes_exactly_at_the_switching_points(**cohort):
    result = pu.shortfall(0, **cohort)
    points = np.array([result.max_qalys_for_1_2, result.max_qalys_for_1_7])
    assert list(pu.shortfall(points, **cohort).weight) == [1.2, 1.7]
    assert list(pu.shortfall(points + 1e-6, **cohort).weight) == [1, 1.2]


def test_named_comparators_and_subgroups_line_up_by_name():
    frame = pu.shortfall(
        {"old": 1, "young": 1}, age={"old": 80, "young": 5}, prop_female=1
    ).to_frame()
    assert frame["age"].to_dict() == {"old": 80, "young": 5}
    with pytest.raises(pu.InputError, match="different labels"):
        pu.shortfall({"old": 1, "young": 1}, age={"young": 5, "old": 80}, prop_female=1)


def test_the_probability_of_each_weight():
    # At this age the weight is 1.2 from 1.794 QALYs down, and 1.7 from 0.598.
    draws = pd.DataFrame({"a": [3, 2, 1, 0.1], "b": [1, 1, 1, 5]})
    both = pu.shortfall(draws, **COHORT).weight_probabilities()
    assert both.to_dict("list") == {
        "weight": [1, 1.2, 1.7],
        "a": [0.5, 0.25, 0.25],
        "b": [0.25, 0.75, 0],
    }
    one = pu.shortfall(draws["a"], **COHORT).weight_probabilities()
    assert list(one["probability"]) == [0.5, 0.25, 0.25]
    with pytest.raises(pu.InputError, match="draw is missing in entry 2"):
        pu.shortfall([1, None], **COHORT).weight_probabilities()


def test_negative_comparator_qalys_are_valid():
    assert pu.shortfall(-1, **COHORT).proportional == pytest.approx(12.9620 / 11.9620, abs=1e-5)


def test_what_a_reviewer_would_query_gets_a_warning():
    with pytest.warns(pu.PyutilWarning, match="shortfall is negative") as caught:
        result = pu.shortfall(13, **COHORT)
    assert (result.weight, result.absolute < 0) == (1, True)
    assert caught[0].filename == __file__
    with pytest.warns(pu.PyutilWarning, match=r"not 3\.5%"):
        pu.shortfall(6, discount_rate=0.015, **COHORT)


def test_a_result_does_not_change_with_its_inputs():
    ages = np.array([62.0])
    result = pu.shortfall(6, age=ages, prop_female=0.33)
    ages[0] = 20
    assert result.to_frame()["age"].item() == 62


def test_every_set_of_norms_in_one_call():
    table = pu.shortfall_by_norms(6.031, **COHORT).set_index("norms")
    assert set(table.index) == set(pu.sources("norms")["name"])
    ours = table.loc[["dsu-2022", "eepru-2026"], "population_qalys"]
    np.testing.assert_allclose(ours, [11.9620, 12.6890], atol=5e-5)
    assert list(table.index[table["weight"].isna()]) == ["janssen-2014-korea"]
    assert "no figure from age 75" in table.loc["janssen-2014-korea", "note"]
    with pytest.raises(pu.InputError, match="age is 130"):
        pu.shortfall_by_norms(6, age=130, prop_female=0)


def test_a_table_of_one_column_is_not_crossed_with_a_column():
    cases = pd.DataFrame({"qalys": [6, 1], "age": [40, 62]})
    with pytest.raises(pu.InputError, match="pass its column"):
        pu.shortfall(cases[["qalys"]], age=cases["age"], prop_female=0.5)


def test_any_argument_may_be_a_mapping():
    assert pu.qale(age={"a": 62}, prop_female=0.33)["a"] == pytest.approx(11.9620, abs=5e-5)
    assert pu.weight_qalys(2, weight={"a": 1.2}).total.to_dict() == {"a": 2.4}
    draws = pu.shortfall({"a": [1, 2], "b": [2, 3]}, age=62, prop_female=0.33)
    assert draws.weight_probabilities().iloc[1].to_dict() == {"weight": 1.2, "a": 0.5, "b": 0}


def test_patients_may_have_a_column_gender():
    patients = pd.DataFrame({"Age": [62], "Gender": ["F"]})
    assert pu.qale(patients=patients) == pytest.approx(12.1614, abs=5e-5)
