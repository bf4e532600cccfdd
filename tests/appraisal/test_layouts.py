"""One small model, written out in each of the ways that public models keep their results."""

import numpy as np
import pandas as pd
import pytest

from tests.appraisal.files import TRACE, plain, refusal, run

#: 1.7 years well and 1 ill, and then 2.4 and 0.9, at utilities of 0.8 and 0.4.
TRACES = {
    "old": TRACE,
    "new": pd.DataFrame(
        {"well": [1, 0.8, 0.5, 0.1, 0], "ill": [0, 0.2, 0.4, 0.3, 0], "dead": [0, 0, 0.1, 0.6, 1]}
    ),
}
QALYS = [1.76, 2.28]
CURVES = {"PFS": lambda trace: trace["well"], "OS": lambda trace: 1 - trace["dead"]}
PARTITIONED = {"states": {"PFS": "well", "OS": "ill"}}


def model(trace=TRACES.get, arms=(), **keys):
    """Return the keys, with one table for both arms or a function that gives each its own."""
    own = {
        name: {"comparator": name == "old", "trace": trace(name) if callable(trace) else trace}
        for name in TRACES
    }
    return plain(arms=own | dict(arms), **keys)


def long(arm):
    return TRACES[arm].rename_axis("Var1").reset_index().melt("Var1", var_name="Var2")


def people(arm):
    """Ten simulated people, each of whose states is in a cell."""
    counts = (10 * TRACES[arm]).round().astype(int)
    cells = {f"cycle {at}": np.repeat(counts.columns, row) for at, row in counts.iterrows()}
    return pd.DataFrame(cells, [f"person {at}" for at in range(10)])


LAYOUTS = {
    "cycles across": lambda arm: TRACES[arm].T,
    "years across": lambda arm: TRACES[arm].T.add_prefix("Year ").reset_index(names="Cycle"),
    "nameless cycles across": lambda arm: TRACES[arm].T.set_axis(
        ["V1", "V2", "V3", "V4", "V5"], axis=1
    ),
    "melted in R": long,
    "lettered by R": lambda arm: long(arm).assign(Var1=list("ABCDE") * 3),
    "melted in pandas": lambda arm: TRACES[arm].reset_index().melt("index"),
    "stacked in pandas": lambda arm: TRACES[arm].stack(),
    "stages": lambda arm: TRACES[arm].rename_axis("Stage"),
    "a table for each arm": TRACES,
    "arms under each other": pd.concat(TRACES),
    "arms side by side": pd.concat(TRACES, axis=1),
    "a column for each arm": long("old")
    .rename(columns={"value": "old"})
    .assign(new=long("new")["value"]),
    "a list of draws": lambda arm: [TRACES[arm]] * 3,
    "an array of draws": lambda arm: np.stack([TRACES[arm]] * 20),
    "an array of cycles": lambda arm: np.stack([TRACES[arm]] * 20, axis=1),
    "people across": people,
    "people in rows": lambda arm: (
        people(arm).reset_index(names="id").melt("id", var_name="cycle", value_name="health")
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_of_a_trace_gives_the_same_qalys(layout):
    assert run(model(LAYOUTS[layout])).arms["qalys"].tolist() == pytest.approx(QALYS)


def test_each_curve_may_have_a_table_of_its_own(tmp_path):
    for name, curve in CURVES.items():
        rows = [
            pd.DataFrame({"time": range(5), "est": curve(trace), "lcl": 0.5, "group": arm})
            for arm, trace in TRACES.items()
        ]
        pd.concat(rows).to_csv(tmp_path / f"{name}.csv", index=False)
    files = {name: tmp_path / f"{name}.csv" for name in CURVES}
    assert run(model(files, settings=PARTITIONED)).arms["qalys"].tolist() == pytest.approx(QALYS)
    files["OS"].write_text(files["OS"].read_text().replace("1,0.9,", "1,,"))
    assert 'missing in row 3 of "OS"' in refusal(model(files, settings=PARTITIONED))


def test_curves_under_other_names_are_not_taken_for_a_cohort_of_two():
    def curves(arm):
        return pd.DataFrame({f"S{at}": x(TRACES[arm]) for at, x in enumerate(CURVES.values())})

    result = run(model(curves, settings={"states": {"S0": "well", "S1": "ill"}}))
    assert result.arms["qalys"].tolist() == pytest.approx(QALYS)
    assert any('columns = { OS = "S1" }' in warning for warning in result.warnings)


def test_a_short_nameless_dimension_is_not_taken_for_draws():
    array = np.stack(list(TRACES.values()))
    assert 'which of "Var1" and "Var2" holds the cycle' in refusal(model(array))
    keys = model({"file": array, "columns": {"arm": "Var1", "cycle": "Var2"}})
    for label, arm in zip(["V1", "V2"], keys["arms"].values(), strict=True):
        arm["label"] = label
    assert run(keys).arms["qalys"].tolist() == pytest.approx(QALYS)


def test_numbered_states_are_not_counted_as_people():
    table = long("old").rename(columns={"Var1": "cycle", "value": "p"})
    table["id"] = pd.factorize(table["Var2"])[0]
    assert run(model(table)).arms["qalys"][0] == pytest.approx(QALYS[0])


def test_a_state_that_one_arm_takes_is_not_the_last_column_of_a_bare_matrix():
    keys = model(lambda arm: TRACES[arm].to_numpy())
    keys["states"] |= {"treated": 0.5}
    keys["arms"]["new"]["states"] = {"ill": "treated"}
    assert run(keys).arms["qalys"].tolist() == pytest.approx([1.76, 2.28 + 0.09])


def test_arms_that_share_a_table_may_have_different_states():
    keys = model({"old": TRACE, "new": TRACES["new"].rename(columns={"ill": "treated"})})
    keys["states"] |= {"treated": 0.5}
    assert run(keys).arms["qalys"].tolist() == pytest.approx([1.76, 2.28 + 0.09])


def test_the_columns_beside_a_whole_cohort_are_listed_to_be_left_out():
    assert 'ignore = ["Cost", "QALY"]' in refusal(model(TRACE.assign(Cost=9, QALY=0.5)))


DRAWS = pd.DataFrame({"old": [1.0, 2, 6], "new": [3.0, 4, 5]}, ["V1", "V2", "V3"])
TIDY = pd.concat({"QALYs": DRAWS, "Costs": 10 * DRAWS}, names=["result", "sim"])


@pytest.mark.parametrize(
    "draws",
    [
        {"qalys": DRAWS.T, "costs": 10 * DRAWS[::-1].T},
        {"file": TIDY.reset_index().melt(["result", "sim"])},
        {"file": {x: pd.DataFrame({"qalys": DRAWS[x], "cost": 10 * DRAWS[x]}) for x in DRAWS}},
        {"file": DRAWS.add_prefix("qalys_").assign(inc_qalys=1), "costs": 10 * DRAWS},
        {"file": 500 * TIDY.unstack("result"), "cohort_size": 500},
    ],
)
def test_every_layout_of_draws_gives_the_same_draws(draws):
    arms = {"old": {"comparator": True}, "new": {}}
    drawn = run(plain(arms=arms, probabilistic=draws, settings={"discount_rate": 0.035})).draws
    assert drawn["QALYs: old"].tolist() == [1, 2, 6]
    assert drawn["costs: new"].tolist() == [30, 40, 50]


@pytest.mark.parametrize("shape", ["wide", "long"])
def test_draws_of_utilities_are_found_among_the_parameters(shape):
    table = pd.DataFrame({"cost_well": 9, "state_utility_well": [1, 0.5], "u.ill": [0, 0.25]})
    drawn = table if shape == "wide" else table.reset_index(names="draw").melt("draw")
    result = run(model(probabilistic={"utilities": drawn}))
    assert result.draws["QALYs: old"].tolist() == pytest.approx([1.7, 0.85 + 0.25])


RESULTS = pd.DataFrame({"Total costs": [100, 300], "Total QALYs": QALYS}, list(TRACES))


@pytest.mark.parametrize(
    "results",
    [
        RESULTS.assign(ICER=["Reference", "385"]).T,
        pd.DataFrame([{"cost_old": 100, "cost_new": 300, "ICER": 385}]),
        pd.DataFrame({"x": [100, 300]}, ["Cost.old", "Cost.new"]),
        pd.Series({"Cost_old": 100, "Cost_new": 300}),
        {"file": 1000 * RESULTS, "cohort_size": 1000},
        (1000 * RESULTS).assign(**{".n_indiv": 1000}),
    ],
)
def test_every_layout_of_results_gives_the_same_costs(results):
    result = run(model(arms={"from": results}))
    assert result.arms["costs"].tolist() == [100, 300]
    assert not any("The model gives" in warning for warning in result.warnings)


def test_a_whole_cohorts_costs_are_not_taken_for_one_patients():
    assert "cohort_size = 1000" in refusal(model(arms={"from": 1000 * RESULTS}))
    assert "cohort_size = 1000" in refusal(model(probabilistic={"qalys": 1000 * DRAWS}))


def test_the_results_of_an_arm_that_is_not_listed_are_announced():
    results = pd.DataFrame([{"cost_old": 100, "cost_new": 300, "cost_other": 200}])
    assert any("cost_other" in x for x in run(model(arms={"from": results})).warnings)


@pytest.mark.parametrize(
    "states",
    [
        {"well": 0.8, "ill": 0.4, "dead": 0},
        {"from": pd.DataFrame({"well": [0.8, 0.01], "ill": [0.4, 0.02]}, ["Mean", "SE"])},
        {"from": pd.DataFrame({"x": [0.8, 0.4]}, ["well", "ill"])},
        {"from": pd.DataFrame([{"well": 0.8, "old_ill": 0.4, "new_ill": 0.4}])},
        {"from": pd.DataFrame([{"c_ill": 900, "u_well": 0.8, "u_ill": 0.4, "u_dead": 0}])},
    ],
)
def test_every_layout_of_utilities_gives_the_same_qalys(states):
    assert run(model(states=states)).arms["qalys"].tolist() == pytest.approx(QALYS)


def test_a_state_keeps_an_arms_name_if_it_is_called_for_by_it():
    keys = model(states={"from": pd.DataFrame([{"well": 0.8, "ill_old": 0.4, "ill_new": 0.5}])})
    for name, arm in keys["arms"].items():
        arm["states"] = {"ill": f"ill_{name}"}
    assert run(keys).arms["qalys"].tolist() == pytest.approx([1.76, 2.28 + 0.09])


def test_a_row_that_a_mistyped_name_takes_from_an_arm_is_refused():
    table = pd.concat(trace.assign(arm=arm) for arm, trace in TRACES.items())
    assert "mistyped" in refusal(model(table.assign(arm=["olde", *table["arm"][1:]])))


def test_remarks_and_another_arms_column_need_not_be_left_out():
    keys = model(
        lambda arm: TRACES[arm].assign(Remarks="checked", dosed=[1, 0.5, 0, 0, 0]),
        disutilities={"infusion": {"mean": 0.1}},
    )
    keys["arms"]["new"]["events"] = {"infusion": {"during": "dosed"}}
    assert run(keys).arms["qalys"].tolist() == pytest.approx([1.76, 2.28 - 0.15])


def test_the_difference_between_two_arms_is_not_a_third():
    result = run(model(arms={"from": RESULTS.T.assign(Incremental=[200, 0.52])}))
    assert result.arms["arm"].tolist() == ["old", "new"]


def test_results_that_are_given_twice_are_refused():
    assert 'both for "Total costs"' in refusal(model(arms={"from": pd.concat([RESULTS.T] * 2)}))


def test_one_word_among_the_means_is_the_only_mistake():
    table = pd.DataFrame({"state": ["well", "ill"], "mean": ["0.8", "about 0.4"]})
    assert "a mistake:\n  states.ill.mean" in refusal(model(states={"from": table}))


def test_an_arm_may_be_spelt_in_two_ways_among_the_draws():
    table = DRAWS.melt(var_name="arm", value_name="qalys").assign(
        arm=["Old", "old", "old", *["new"] * 3]
    )
    assert run(model(probabilistic=table)).draws["QALYs: old"].tolist() == [1, 2, 6]
