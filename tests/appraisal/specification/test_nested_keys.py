"""Scenarios and subgroups, where one set of keys lies over another."""

import pandas as pd
import pytest

from tests.appraisal.files import TRACE, plain, run

COHORT = {"age": 60, "prop_female": 0.5}
WELL = pd.DataFrame({"well": [1.0, 1.0, 1.0, 0.0, 0.0], "ill": 0.0})


def with_subgroups(**scenario):
    own = {"trace": TRACE, "costs": 700, "events": {"rash": 2}}
    old = {"trace": TRACE, "costs": 100}
    return plain(
        subgroups={"a": COHORT, "b": COHORT},
        disutilities={"rash": {"mean": 0.1, "std_error": 0, "duration": 1}},
        arms={
            "old": {"comparator": True, **old, "subgroups": {"a": old, "b": old}},
            "new": {"trace": TRACE, "costs": 900, "subgroups": {"a": own, "b": own}},
        },
        scenarios={"x": scenario} if scenario else {},
    )


def scenario_rows(keys):
    return run(keys).scenarios.query("choice == 'x'").set_index("group")


def test_a_scenario_changes_one_key_of_one_subgroup_and_keeps_the_rest():
    rows = scenario_rows(with_subgroups(arms={"new": {"subgroups": {"a": {"trace": WELL}}}}))
    assert rows["incremental_qalys"].tolist() == pytest.approx([0, 2.4 - 1.76 - 0.2, -0.2])
    assert rows["incremental_costs"].tolist() == [800, 600, 600]
    assert 'The costs of "new" are totals' in rows["note"]["a"]
    rows = scenario_rows(with_subgroups(arms={"new": {"subgroups": {"b": {"costs": 400}}}}))
    assert rows["incremental_costs"].tolist() == [800, 600, 300]


def test_a_scenario_says_that_the_qalys_for_the_shortfall_did_not_follow_its_own():
    arms = {"old": {"comparator": True, "qalys": 3, "severity_qalys": 2.5}}
    keys = plain(arms=arms, scenarios={"x": {"arms": {"old": {"qalys": 1}}}})
    assert 'QALYs for the shortfall of "old" are totals' in scenario_rows(keys)["note"].item()


@pytest.mark.parametrize("key", ["qalys_before", "carer_qalys"])
def test_qalys_that_a_subgroup_does_not_inherit_are_announced(key):
    keys = with_subgroups()
    keys["arms"]["old"][key], keys["arms"]["new"][key] = 0, 0.3
    [warning] = [each for each in run(keys).warnings if "carry over" in each]
    assert f'"new" has {key}, which do not carry over to "a" and "b"' in warning


@pytest.mark.parametrize(("unit", "costs"), [("cu", [2850, 3041]), ("in 2020", [])])
def test_the_costs_in_a_table_of_results_are_read_or_announced(unit, costs):
    row = {"old_expected_qalys": 0.83, "new_expected_qalys": 0.84}
    row |= {f"old_expected_cost_{unit}": 2850, f"new_expected_cost_{unit}": 3041}
    arms = {"from": pd.DataFrame([row]), "old": {"comparator": True}, "new": {}}
    result = run(plain(arms=arms, settings={"discount_rate": 0.035}))
    assert result.arms["costs"].dropna().tolist() == costs
    assert any("No costs were read" in each for each in result.warnings) == (not costs)
