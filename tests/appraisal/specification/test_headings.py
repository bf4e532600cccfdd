"""Tables of results and draws under the names that models give their arms and outcomes."""

import numpy as np
import pandas as pd
import pytest

from tests.appraisal.files import TRACE, plain, qalys, refusal, run

QALYS, COSTS = np.array([[1, 2], [1.5, 3], [2, 4]]), np.array([[10, 50], [20, 90], [30, 70]])


def totals(arms, **keys):
    return plain(arms=arms, states={}, settings={"discount_rate": 0.035}, **keys)


def two(old="old", new="new", **keys):
    return {old: {"comparator": True, **keys}, new: dict(keys)}


def figures(keys):
    return run(keys).arms[["qalys", "costs"]].to_numpy().tolist()


@pytest.mark.parametrize("names", [("Comparator", "Intervention"), ("A", "C"), ("C", "E")])
@pytest.mark.parametrize("is_across", [True, False])
def test_an_arm_in_a_table_of_results_may_bear_the_name_of_a_key(names, is_across):
    table = pd.DataFrame({"QALYs": [1.5, 3], "Costs": [20, 70]}, names)
    arms = {"from": table.T if is_across else table} | two(*names)
    assert figures(totals(arms)) == [[1.5, 20], [3, 70]]


@pytest.mark.parametrize("heading", ["Effects (QALYs)", "Quality-adjusted life years (QALYs)"])
def test_a_heading_may_name_the_qalys_twice(heading):
    table = pd.DataFrame({"arm": ["old", "new"], heading: [1.5, 3], "cost": [20, 70]})
    assert figures(totals({"from": table} | two())) == [[1.5, 20], [3, 70]]


def with_intervals(old_qalys, old_costs):
    cells = {"QALYs": [old_qalys, "3 [2.5 to 3.5]"], "cost": [old_costs, "-70.5, (-90, -50)"]}
    return totals({"from": pd.DataFrame(cells, ["old", "new"])} | two())


def test_a_total_may_be_followed_by_its_interval():
    keys = with_intervals("1.512 (1.204, 1.820)", "£2,457 (£2,201, £2,684)")
    assert figures(keys) == [[1.512, 2457], [3, -70.5]]
    assert sum("If they were rounded" in each for each in run(keys).warnings) == 1


@pytest.mark.parametrize(
    "cells", [("1,512 (1,2; 1,8)", "20"), ("1.5", "2.457 (2.201; 2.684)"), ("1.5 (old)", "20")]
)
def test_a_total_whose_meaning_is_in_doubt_is_refused(cells):
    assert "must be a number" in refusal(with_intervals(*cells))


UNKNOWN = pd.DataFrame(np.c_[QALYS, COSTS], columns=["old_qol", "new_qol", "old_cost", "new_cost"])


@pytest.mark.parametrize(
    "keys", [totals({"from": UNKNOWN[:1]} | two()), totals(two(), probabilistic=UNKNOWN)]
)
def test_qalys_under_an_unknown_heading_are_one_mistake_that_names_the_key(keys):
    message = refusal(keys)
    assert "has a mistake" in message
    assert 'No QALYs were found for "old" and "new"' in message
    assert 'columns = { qalys = "*_HEADING" }' in message


@pytest.mark.parametrize("form", ["{}_qol", "LYs ({})"])
def test_a_star_in_a_heading_stands_for_each_arm(form):
    table = UNKNOWN.rename(columns={f"{arm}_qol": form.format(arm) for arm in ("old", "new")})
    # The columns that were named replace those that would be found.
    source = {
        "file": table.assign(qalys_old=9, qalys_new=9),
        "columns": {"qalys": form.format("*")},
    }
    assert figures(totals(two(), probabilistic=source)) == [[1.5, 20], [3, 70]]
    first = source | {"file": source["file"][:1]}
    assert figures(totals({"from": first} | two())) == [[1, 10], [2, 50]]


def test_a_star_that_matches_nothing_is_refused():
    source = {"file": UNKNOWN, "columns": {"qalys": "*_utility"}}
    assert 'no column "*_utility"' in refusal(totals(two(), probabilistic=source))


@pytest.mark.parametrize("name", ["Treatment", "Intervention", "Trt"])
def test_an_arm_may_bear_the_usual_heading_of_a_column_of_arms(name):
    wide = {"qalys": QALYS, "costs": COSTS}
    wide = {outcome: pd.DataFrame(x, columns=["old", name]) for outcome, x in wide.items()}
    long = pd.DataFrame({name: ["old", name] * 3, "qalys": QALYS.ravel(), "costs": COSTS.ravel()})
    for drawn in (wide, long):
        assert figures(totals(two("old", name), probabilistic=drawn)) == [[1.5, 20], [3, 70]]
    events = {"from": pd.DataFrame({"event": ["rash"], "old": [0.1], name: [0.3]})}
    arms = two("old", name, trace=TRACE, events=events)
    keys = plain(arms=arms, disutilities={"rash": {"mean": 0.1, "duration": 1}})
    assert run(keys).arms["qalys"].tolist() == pytest.approx([1.76 - 0.01, 1.76 - 0.03])


def test_advice_on_reading_a_file_is_given_as_the_appraisals_own_key(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "model.xlsx") as book:
        for sheet in ("first", "second"):
            TRACE.to_excel(book, sheet_name=sheet, index=False)
    message = refusal(traced(str(path)))
    assert "{ file = FILE, read = { sheet = ... } }" in message
    assert "shell" not in message
    assert qalys(traced({"file": str(path), "read": {"sheet": "second"}})) == pytest.approx(1.76)


def test_draws_of_qalys_that_were_not_read_are_announced():
    def unread(table):
        result = run(totals(two(qalys=2, costs=40), probabilistic=table))
        return [each for each in result.warnings if "No QALYs were read" in each]

    assert '"old_qol" or "new_qol"' in unread(UNKNOWN)[0]
    assert not unread(UNKNOWN[["old_cost", "new_cost"]].assign(draw=[1, 2, 3]))


@pytest.mark.parametrize("is_one_table", [True, False])
def test_numbered_outcomes_belong_to_the_arms_with_those_labels(is_one_table):
    effects = pd.DataFrame(QALYS, columns=["effects2", "effects1"])
    costs = pd.DataFrame(COSTS, columns=["costs2", "costs1"])
    drawn = effects.join(costs) if is_one_table else {"qalys": effects, "costs": costs}
    arms = {"old": {"comparator": True, "label": 2}, "new": {"label": 1}}
    assert figures(totals(arms, probabilistic=drawn)) == [[1.5, 20], [3, 70]]


def test_numbered_outcomes_are_not_matched_to_the_arms_by_their_order():
    drawn = {"qalys": pd.DataFrame(QALYS, columns=["effects1", "effects2"])}
    assert 'draws for "1" and "2"' in refusal(totals(two(), probabilistic=drawn))


def test_a_numbered_outcome_of_no_arm_is_refused():
    table = pd.DataFrame(QALYS, columns=["QALY1", "QALY2"]).assign(QALY3=1)
    assert 'draws for "QALY3"' in refusal(totals(two("1", "2"), probabilistic=table))


def traced(trace, **settings):
    return plain(arms={"old": {"comparator": True, "trace": trace}}, settings=settings)


def test_only_a_column_that_completes_the_cohort_is_proposed_as_the_dead():
    table = TRACE.rename(columns={"dead": "dth"}).assign(spent=range(5), qaly=[5, 4, 3, 2, 1])
    assert 'dead = ["dth"]' in refusal(traced(table))
    assert "dead =" not in refusal(traced(table.drop(columns=["dth", "spent"])))


def test_curves_of_unequal_length_are_refused_with_the_setting_that_takes_them():
    curves = {
        "PFS": pd.DataFrame({"years": [0, 1], "S": [1, 0.5]}),
        "OS": pd.DataFrame({"years": [0, 1, 2], "S": [1, 0.8, 0.3]}),
    }
    states = {"PFS": "well", "OS": "ill"}
    assert 'interpolate = "step"' in refusal(traced(curves, states=states))
    found = qalys(traced(curves, states=states, interpolate="step"))
    assert found == pytest.approx(1.5 * 0.8 + 0.3 * 0.4)


PEOPLE = np.array([[0, 0, 1, 2], [0, 1, 2, 2], [0, 0, 0, 1], [0, 2, 2, 2]])
CODES = {"states": {"0": "well", "1": "ill"}, "dead": "2"}


@pytest.mark.parametrize("people", [PEOPLE, pd.DataFrame(PEOPLE * 1.0).add_prefix("cycle ")])
def test_a_microsimulation_may_give_its_states_as_numbers(people):
    assert qalys(traced(people, **CODES)) == pytest.approx((7 * 0.8 + 3 * 0.4) / 4)


@pytest.mark.parametrize("people", [PEOPLE.T, np.where(PEOPLE == 1, np.nan, PEOPLE), PEOPLE * 2])
def test_numbered_states_that_are_turned_blank_or_unknown_are_refused(people):
    assert "arms.old.trace" in refusal(traced(people, **CODES))


@pytest.mark.parametrize("names", [[0, 1, np.nan], ["well", "ill", None]])
def test_blanks_that_end_a_persons_row_are_announced_as_the_dead(names):
    people = pd.DataFrame(np.array(names)[PEOPLE]).add_prefix("cycle ")
    result = run(traced(people, states=CODES["states"]))
    assert result.arms["qalys"][0] == pytest.approx((7 * 0.8 + 3 * 0.4) / 4)
    assert any("rows of 3 people end in blanks" in each for each in result.warnings)


def test_a_table_of_results_that_cannot_be_read_is_one_mistake():
    assert "has a mistake" in refusal(totals({"from": "absent.csv"} | two()))


def test_an_arm_that_the_results_call_otherwise_is_told_their_names():
    arms = {"from": pd.DataFrame({"QALYs": [1.5, 3]}, ["SoC", "new"])} | two()
    assert 'for "old". The results are for "new" and "SoC"' in refusal(totals(arms))
    arms["old"]["label"] = "SoC"
    assert qalys(totals(arms)) == 1.5
