"""A name that the user has declared counts for more than any guess at what a heading means."""

import numpy as np
import pandas as pd
import pytest

from tests.appraisal.files import TRACE, plain, qalys, refusal, run
from tests.appraisal.specification.test_headings import COSTS, QALYS, figures, totals, two

MEANS = [[1.5, 20], [3, 70]]


def drawn(columns=("old", "new"), **others):
    qalys, costs = (pd.DataFrame(x, columns=columns).assign(**others) for x in (QALYS, COSTS))
    return {"qalys": qalys, "costs": costs}


@pytest.mark.parametrize("names", [("Usual care", "Trial"), ("Index", "Comparator")])
def test_an_arm_does_not_number_the_draws(names):
    assert figures(totals(two(*names), probabilistic=drawn(names))) == MEANS


@pytest.mark.parametrize("name", ["Index", "Run"])
def test_a_state_does_not_put_the_draws_of_utilities_in_another_order(name):
    utilities = pd.DataFrame({"well": [0.9, 0.7, 0.8], name: [0.5, 0.3, 0.4]})
    arms = two(trace=TRACE.rename(columns={"ill": name}))
    states = {"well": 0.8, name: 0.4}
    result = run(plain(arms=arms, states=states, probabilistic={"utilities": utilities}))
    assert result.draws["QALYs: old"].tolist() == pytest.approx(utilities @ [1.7, 1])


@pytest.mark.parametrize(
    "remarks", [["ok", None, "run again"], ["old", "new", "new"], "ok", np.nan]
)
def test_a_wide_table_of_draws_may_hold_remarks(remarks):
    assert figures(totals(two(), probabilistic=drawn(remarks=remarks))) == MEANS


def test_scenarios_are_not_pooled_as_though_their_names_were_remarks():
    both = pd.concat(drawn(scenario=x)["qalys"] for x in ("base", "low")).reset_index(drop=True)
    assert '"scenario"' in refusal(totals(two(), probabilistic={"qalys": both}))


def test_two_columns_for_one_arms_draws_are_refused():
    table = pd.DataFrame(QALYS, columns=["qalys_old", "qalys_new"]).assign(new_qalys=9)
    assert '"qalys_new" and "new_qalys"' in refusal(totals(two(), probabilistic=table))


def test_numbered_unit_costs_are_not_taken_for_the_arms_totals():
    table = pd.DataFrame(QALYS, columns=["qalys_1", "qalys_2"]).assign(cost1=5, cost2=7)
    result = run(totals(two("1", "2"), probabilistic=table))
    assert result.arms["costs"].isna().all()
    assert any('No costs were read from "cost1"' in each for each in result.warnings)


def test_numbered_costs_are_not_taken_for_qalys():
    keys = totals(two("1", "2"), probabilistic={"qalys": drawn(["costs1", "costs2"])["qalys"]})
    assert 'draws for "costs1"' in refusal(keys)


def test_a_key_may_share_its_name_with_an_arm_that_is_not_in_the_first_column():
    table = pd.DataFrame({"rank": [1, 2], "strategy": ["A", "C"], "C": [20, 70], "E": [1.5, 3]})
    assert figures(totals({"from": table} | two("A", "C"))) == MEANS


@pytest.mark.parametrize("cost", ["20 (x1000)", "20 (000s)", "20 (£000)", "20 (10^3)"])
def test_a_unit_in_brackets_is_not_left_out_as_an_interval(cost):
    table = pd.DataFrame({"arm": ["old", "new"], "qalys": [1.5, 3], "cost": [cost, 70]})
    assert "must be a number" in refusal(totals({"from": table} | two()))


def test_the_results_may_use_an_arms_name_where_its_trace_uses_a_label():
    results = pd.DataFrame({"arm": ["old", "new"], "cost": [20, 70]})
    trace = TRACE.add_suffix("_c").join(TRACE.add_suffix("_p"))
    arms = two(trace=trace)
    arms["old"]["label"], arms["new"]["label"] = "c", "p"
    found = figures(plain(arms={"from": results} | arms))
    assert found == pytest.approx(np.array([[1.76, 20], [1.76, 70]]))


def test_a_time_is_not_proposed_as_the_dead():
    trace = TRACE.assign(elapsed=range(5), ill=TRACE["ill"] / 2)
    assert "dead =" not in refusal(plain(arms=two(trace=trace)))


@pytest.mark.parametrize("heading", ["{}_{}", "{1} {0}"])
def test_arms_may_differ_only_in_a_sign(heading):
    names = ("HER2-", "HER2+")
    columns = [heading.format(x, arm) for x in ("qalys", "costs") for arm in names]
    table = pd.DataFrame(np.hstack([QALYS, COSTS]), columns=columns)
    assert figures(totals(two(*names), probabilistic=table)) == MEANS


@pytest.mark.parametrize("names", [("HER2-", "HER2+"), (">70%", "<70%")])
def test_states_beside_their_arms_names_may_differ_only_in_a_sign(names):
    trace = TRACE.set_axis([*names, "dead"], axis=1)
    arms = two(trace=trace.add_suffix("_old").join(trace.add_suffix("_new")))
    states = dict(zip(names, [0.8, 0.4], strict=True))
    assert qalys(plain(arms=arms, states=states)) == pytest.approx(1.76)


def saved(table, folder):
    table.to_csv(folder / "table.csv", index=False)
    return str(folder / "table.csv")


def test_an_arm_may_share_its_name_with_a_state():
    curves = {
        "PFS": pd.DataFrame({"cycle": [0, 1], "PD": [1, 0.5], "HD": [1, 0.6]}),
        "OS": pd.DataFrame({"cycle": [0, 1], "PD": [1, 0.8], "HD": [1, 0.7]}),
    }
    result = run(plain(arms=two("PD", "HD", trace=curves), states={"PF": 0.8, "PD": 0.4}))
    assert result.arms["qalys"].tolist() == pytest.approx([1.2 + 0.12, 1.28 + 0.04])


@pytest.mark.parametrize("names", [("Partial", "Total"), ("NA", "TDF")])
def test_an_arm_is_neither_a_summary_nor_a_missing_value(names, tmp_path):
    table = pd.DataFrame({"arm": names, "qalys": [1.5, 3], "cost": [20, 70], "icer": "NA"})
    assert figures(totals({"from": saved(table, tmp_path)} | two(*names))) == MEANS


def test_a_long_trace_may_have_a_state_called_na(tmp_path):
    long = TRACE.rename(columns={"ill": "NA"}).rename_axis("cycle").reset_index().melt("cycle")
    arms = two(trace=saved(long, tmp_path))
    assert qalys(plain(arms=arms, states={"well": 0.8, "NA": 0.4})) == pytest.approx(1.76)


def test_a_row_of_totals_is_still_left_out_where_it_stands_among_no_other_names(tmp_path):
    utilities = pd.DataFrame({"state": ["well", "ill", "Total"], "mean": [0.8, 0.4, 1.2]})
    keys = plain(arms=two("Partial", "Total", trace=TRACE), states=saved(utilities, tmp_path))
    assert qalys(keys) == pytest.approx(1.76)


def test_years_in_each_state_are_refused_with_the_setting_that_takes_them():
    arms = two(trace=TRACE / 4)
    assert "cohort_size = 0.25" in refusal(plain(arms=arms))
    assert qalys(plain(arms=arms, settings={"cohort_size": 0.25})) == pytest.approx(1.76)
