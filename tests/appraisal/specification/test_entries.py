"""Sections from the user's tables, scenarios, and mappings in place of files."""

import tomllib

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import SMALL, TRACE, added, plain, qalys, refusal, run, setting, write

UTILITIES = pd.DataFrame({"State": ["well", "ill"], "Utility": [0.8, 0.4], "SE": [0.02, 0.05]})
ARMS = {"old": {"comparator": True, "trace": TRACE}, "new": {"trace": TRACE}}


@pytest.mark.parametrize(
    "states",
    [
        UTILITIES,
        UTILITIES.set_index("State"),
        {"from": {"file": UTILITIES.rename(columns={"Utility": "u"}), "columns": {"mean": "u"}}},
        {"from": [UTILITIES[["State", "Utility"]], UTILITIES[["State", "SE"]]]},
        {"from": UTILITIES.assign(Utility=[0.8, 0.1]), "Ill": {"mean": 0.4}},
        {
            "from": {
                "file": pd.concat([UTILITIES.assign(line=x) for x in (1, 2)]),
                "where": {"line": 2},
            }
        },
    ],
)
def test_states_come_from_a_table(states):
    table = run(plain(states=states)).states
    np.testing.assert_allclose(table[["mean", "std_error"]], UTILITIES[["Utility", "SE"]])


@pytest.mark.parametrize("turn", [lambda table: table, pd.DataFrame.transpose])
def test_utilities_by_arm_come_from_a_table_either_way_up(turn):
    table = pd.DataFrame({"well": [0.8, 0.8], "ill": [0.4, 0.6], "dead": 0}, ["old", "new"])
    result = run(plain(states=turn(table), arms=ARMS))
    assert list(result.states["state"]) == ["well", "ill", "ill (new)"]
    assert list(result.arms["qalys"]) == pytest.approx([1.76, 1.96])


def test_events_come_from_a_column_for_each_arm_and_durations_carry_their_unit():
    table = pd.DataFrame(
        {"AE": ["rash"], "Disutility": -0.1, "Duration (days)": 36.525, "old": 1, "new": 3}
    )
    arms = {name: arm | {"events": table[["AE", "old", "new"]]} for name, arm in ARMS.items()}
    result = run(plain(disutilities=table, arms=arms))
    assert list(result.arms["qalys"]) == pytest.approx([1.75, 1.73])


def test_a_mistake_in_a_table_names_its_file_and_row(tmp_path):
    (tmp_path / "u.csv").write_text("state,mean,sd\nwell,80,\nill,0.4,0.1\n")
    message = refusal(plain(states=tmp_path / "u.csv"))
    assert f"states.well.mean ({tmp_path / 'u.csv'}, row 2): It is 80" in message
    assert f"states.ill.n ({tmp_path / 'u.csv'}, row 3): This key is missing" in message


@pytest.mark.parametrize(
    ("states", "message"),
    [
        (pd.concat([UTILITIES] * 2, ignore_index=True), 'rows 0 and 2 are both for "well"'),
        (UTILITIES.assign(Value=1), 'The mean could be in "Utility" or "Value"'),
        (UTILITIES.rename(columns={"Utility": "u"}), "No column is known to hold the means"),
        ({"from": {"file": UTILITIES, "where": {"State": "wel"}}}, 'Did you mean "well"'),
        ({"from": {"file": UTILITIES, "refage": 3}}, 'no key "refage"'),
    ],
)
def test_a_table_that_is_not_clear_is_one_mistake(states, message):
    assert "has a mistake" in (found := refusal(plain(states=states)))
    assert message in found


@pytest.mark.parametrize(
    ("changes", "gain"),
    [
        ({"states": {"ill": {"mean": 0.5}}, "arms": {"new": {"states": {"ill": "well"}}}}, 0.2),
        ({"arms": {"new": {"qalys": 2}}}, 0.24),
        ({"arms": {"new": {"trace": TRACE.assign(well=1 - TRACE["dead"], ill=0)}}}, 0.3),
        ({"arms": {"new": {"events": {"x": 3}}}}, -0.3),
        ({"disutilities": {"x": {"sd": 0.1, "n": 25, "mean": 0.2}}}, -0.2),
        ({"remove": "arms.new.events"}, 0),
        ({"states": pd.DataFrame({"ill": [0.4, 0.7]}, ["old", "new"])}, 0.2),
    ],
)
def test_a_scenario_overrides_any_key_and_leaves_the_base_case_alone(changes, gain):
    arms = ARMS | {"new": {"trace": TRACE, "events": {"x": 1}}}
    loss = {"x": {"mean": 0.1, "std_error": 0.01, "duration": 1}}
    rows = run(plain(arms=arms, disutilities=loss, scenarios={"What if": changes})).scenarios
    assert list(rows["choice"][:2]) == ["Base case", "What if"]
    assert list(rows["incremental_qalys"][:2]) == pytest.approx([-0.1, gain])


def test_a_scenarios_mistakes_are_listed_with_the_rest_and_its_warnings_are_its_note():
    scenarios = {"a": {"settings": {"horizon": "soon"}}, "b": {"horizon": 1, "remove": "arms.x"}}
    message = refusal(plain(scenarios=scenarios, title=3))
    assert message.startswith("The appraisal has 4 mistakes:")
    assert 'scenarios.a.settings.horizon: It is "soon"' in message
    result = run(plain(scenarios={"a": {"settings": {"horizon": 1}}}))
    assert "The horizon ends" in result.scenarios["note"][1]
    assert not any("The horizon ends" in warning for warning in result.warnings)


def test_a_mapping_gives_the_files_results_and_messages(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.testing.assert_frame_equal(run(write(tmp_path)).draws, run(tomllib.loads(SMALL)).draws)
    path = write(tmp_path, setting("horizn = 3"), ("mean = 0.8", "mean = 80"), ("new.csv", "x.csv"))
    from_file, from_mapping = refusal(path), refusal(tomllib.loads(path.read_text()))
    assert from_mapping == from_file.replace("appraisal.toml", "The appraisal")


def test_the_users_mapping_is_left_as_it_was():
    keys = plain(states=pd.DataFrame({"well": 0.8, "ill": [0.4, 0.6]}, ["old", "new"]), arms=ARMS)
    run(keys)
    assert "states" not in ARMS["new"]


def test_a_matrix_with_no_names_takes_the_states_in_order_and_says_so():
    result = run(plain(arms={"a": {"comparator": True, "trace": TRACE.to_numpy()}}))
    assert result.arms["qalys"][0] == pytest.approx(1.76)
    assert any('taken as "well", "ill" and "dead"' in warning for warning in result.warnings)


def test_a_trace_may_be_a_range_of_a_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "model.xlsx", engine="xlsxwriter") as book:
        UTILITIES.to_excel(book, sheet_name="Inputs")
        TRACE.assign(cost=5).to_excel(
            book, sheet_name="Markov", startrow=3, startcol=1, index=False
        )
    trace = {"file": tmp_path / "model.xlsx", "read": {"cell_range": "Markov!B4:D9"}}
    assert qalys(plain(arms={"a": {"comparator": True, "trace": trace}})) == pytest.approx(1.76)


def test_a_file_that_reads_beyond_its_folder_says_so(tmp_path):
    write(tmp_path)
    result = run(write(tmp_path / "inner", ('"new.csv"', '"../new.csv"')))
    assert 'The appraisal read "../new.csv" from outside its own folder.' in result.warnings


def test_doses_are_different_arms(shared):
    result = run(shared / "files/cases/arms_doses.toml")
    assert result.comparisons["incremental_qalys"].iloc[-1] == pytest.approx(0.5)
    assert result.severity["absolute"].item() == pytest.approx(5.93, abs=0.005)


def test_past_a_limit_nothing_is_read(tmp_path):
    states = "".join(f'[states.s{n}]\nby_cycle = "absent.csv"\n' for n in range(499))
    with pytest.raises(
        pu.InputError, match=r"a mistake:\s+states: There are 501, but the limit is 500"
    ):
        run(write(tmp_path, added(states)))


BY_ARM = pd.DataFrame({"well": [0.8, 0.8], "ill": [0.4, 0.6]}, ["old", "new"])


def test_utilities_by_arm_may_be_in_rows_with_their_own_uncertainty():
    table = pd.concat(
        [UTILITIES.assign(arm="old"), UTILITIES.assign(arm="new", Utility=[0.8, 0.6])]
    )
    result = run(plain(states=table, arms=ARMS))
    assert list(result.arms["qalys"]) == pytest.approx([1.76, 1.96])
    assert list(result.states["std_error"]) == [0.02, 0.05, 0.05]


def test_an_arm_that_a_table_by_arm_leaves_out_is_refused_only_if_it_has_a_trace():
    blend = {"mix": {"blend": {"old": 0.5, "new": 0.5}}}
    assert qalys(plain(states=BY_ARM, arms=ARMS | blend), 2) == pytest.approx(1.86)
    third = {"third": {"trace": TRACE}}
    assert 'no utilities for "third" in "ill"' in refusal(plain(states=BY_ARM, arms=ARMS | third))


def test_what_is_said_of_a_state_holds_in_every_arm_and_subgroup():
    arms = {name: arm | {"subgroups": {"x": {"trace": TRACE}}} for name, arm in ARMS.items()}
    arms["new"]["subgroups"]["x"]["states"] = {"well": "well"}
    states = {"from": BY_ARM, "ill": {"changes": {"2": "well"}}}
    result = run(plain(states=states, arms=arms, subgroups={"x": {"age": 50, "prop_female": 1}}))
    assert list(result.arms["qalys"]) == pytest.approx([2, 2.08] * 2)


def test_a_scenarios_table_can_take_away_a_difference_between_arms():
    scenarios = {"Pooled": {"states": BY_ARM.assign(ill=0.5)}}
    rows = run(plain(states=BY_ARM, arms=ARMS, scenarios=scenarios)).scenarios
    assert list(rows["incremental_qalys"][:2]) == pytest.approx([0.2, 0])


@pytest.mark.parametrize(("columns", "expected"), [({}, [0.02, 0.05]), ({"sd": "SD"}, [0.03] * 2)])
def test_a_table_may_show_its_uncertainty_in_several_forms(columns, expected):
    table = UTILITIES.assign(SD=0.3, N=100, Lower=0.3, Upper=0.9)
    result = run(plain(states={"from": {"file": table, "columns": columns}}))
    assert list(result.states["std_error"]) == pytest.approx(expected)


def test_discounted_totals_are_taken_before_unmarked_ones():
    table = pd.DataFrame(
        {"arm": ["a"], "QALYs": 9, "Cost": 9, "QALYs (disc)": 5, "Discounted cost": 7}
    )
    keys = plain(arms={"from": table, "a": {"comparator": True, "severity_qalys": 5}})
    assert run(keys).arms[["qalys", "costs"]].to_numpy().tolist() == [[5, 7]]


def test_events_from_a_table_need_their_number():
    table = pd.DataFrame({"AE": ["rash"], "Rate": 0.01, "per": "week", "over": 2})
    keys = plain(disutilities={"rash": {"mean": 0.1, "duration": 1}}, events=table)
    assert 'events.from: "rash" has no number' in refusal(keys)


def test_a_misspelt_state_in_a_scenario_is_refused():
    message = refusal(plain(scenarios={"a": {"states": {"wel": {"mean": 0.7}}}}))
    assert "scenarios.a.states.wel: This is not a state of the base case" in message


def test_a_scenarios_mean_need_not_suit_the_draws():
    states = {"well": {"mean": 0.8, "conf_low": 0.75, "conf_high": 0.85}, "ill": {"mean": 0.4}}
    arms = ARMS | {"new": {"trace": TRACE, "states": {"ill": "well"}}}
    scenarios = {"a": {"states": {"well": {"mean": 0.3}}}}
    keys = plain(states=states, arms=arms, scenarios=scenarios, settings={"ordered": list(states)})
    assert run(keys).scenarios["incremental_qalys"][1] == pytest.approx(-0.1)


def test_a_scenario_that_changes_nothing_says_so():
    scenarios = {"a": {"arms": {"new": {"events": {}}}}, "b": {"settings": {"horizon": 50}}}
    notes = run(plain(arms=ARMS, scenarios=scenarios)).scenarios["note"]
    assert ["changes no key" in note for note in notes[:3]] == [False, True, False]


def test_a_mistake_of_the_base_case_is_not_repeated_for_a_scenario():
    arms = {"old": {"comparator": True, "trace": TRACE, "states": {"ill": "x"}}}
    scenarios = {"a": {"states": {"y": {"mean": 0.5}}}}
    assert "has a mistake" in refusal(plain(arms=arms, scenarios=scenarios))


def test_a_scenario_says_which_totals_it_leaves_alone():
    arms = {"old": ARMS["old"] | {"costs": 1}, "new": {"qalys": 2, "costs": 5}}
    scenarios = {"a": {"settings": {"horizon": 50}, "arms": {"new": {"costs": 4}}}}
    note = run(plain(arms=arms, scenarios=scenarios)).scenarios["note"][1]
    assert 'The QALYs of "new" are totals' in note
    assert 'The costs of "old" are totals' in note


def test_arms_keep_the_order_in_which_they_were_typed():
    arms = {"from": pd.DataFrame({"arm": ["new", "old"], "cost": [1, 2]})} | ARMS
    assert list(run(plain(arms=arms)).arms["arm"]) == ["old", "new"]


def test_the_rules_of_severity_may_be_in_a_file(tmp_path):
    (tmp_path / "rules.toml").write_text('based_on = "nice"\nname = "ours"\n')
    assert run(write(tmp_path, setting('rules = "rules.toml"'))).plan.rules.name == "ours"
    assert 'settings.rules: There is no file "x.toml"' in refusal(
        write(tmp_path, setting('rules = "x.toml"'))
    )


def test_the_files_that_the_rules_name_are_inputs_too(tmp_path):
    (tmp_path / "norms.csv").write_text("age,utility\n0-74,0.9\n75+,0.7\n")
    (folder := tmp_path / "appraisal").mkdir()
    (folder / "rules").mkdir()
    (folder / "rules/ours.toml").write_text('based_on = "nice"\nnorms = "../../norms.csv"\n')
    result = run(write(folder, setting('rules = "rules/ours.toml"')))
    assert any('norms.csv" from outside' in warning for warning in result.warnings)
