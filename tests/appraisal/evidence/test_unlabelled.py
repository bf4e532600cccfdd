"""Exports that leave something unsaid: bare arrays, blank cells, and totals under any heading."""

import numpy as np
import pandas as pd
import pytest

from tests.appraisal.files import TRACE, plain, refusal, run
from tests.appraisal.test_layouts import QALYS, TRACES, model, people


def bare(arm):
    return TRACES[arm].to_numpy()


def gives_the_qalys(keys):
    return run(keys).arms["qalys"].tolist() == pytest.approx(QALYS)


@pytest.mark.parametrize("index", [True, False])
def test_a_file_with_pandas_own_headings_goes_in(tmp_path, index):
    for arm in TRACES:
        pd.DataFrame(bare(arm)).to_csv(tmp_path / f"{arm}.csv", index=index)
    assert gives_the_qalys(model(lambda arm: tmp_path / f"{arm}.csv"))


@pytest.mark.parametrize("axes", [(0, 2, 1), (2, 1, 0), (1, 2, 0)])
def test_the_states_may_be_any_dimension(axes):
    assert gives_the_qalys(model(lambda arm: np.stack([bare(arm)] * 20).transpose(axes)))
    assert gives_the_qalys(model(lambda arm: bare(arm).T))


def test_the_dead_are_where_they_were_listed():
    states = {"dead": 0, "well": 0.8, "ill": 0.4}
    assert gives_the_qalys(model(lambda arm: bare(arm)[:, [2, 0, 1]], states=states))


@pytest.mark.parametrize("shape", [bare, lambda arm: np.stack([bare(arm)] * 20)])
def test_an_unused_state_does_not_take_the_place_of_the_dead(shape):
    keys = model(shape, states={"well": 0.8, "ill": 0.4, "unused": 0.5})
    assert "seems to hold the dead" in refusal(keys)


def test_bare_curves_and_a_bare_list_of_arms_are_refused():
    curves = np.c_[1 - TRACE["dead"], TRACE["well"]]
    assert "as survival curves do" in refusal(model(curves))
    assert "the name of its arm" in refusal(model(list(TRACES.values())))


def moves():
    """From, to and cycle: 0.4 and then 0.2 fall ill."""
    flows = np.zeros((3, 3, 4))
    flows[0, 1], flows[0, 2], flows[1, 2] = [0.4, 0.2, 0, 0], [0.1, 0.1, 0.2, 0], [0, 0.2, 0.2, 0.2]
    return flows


@pytest.mark.parametrize("axes", [(0, 1, 2), (2, 0, 1), (2, 1, 0)])
@pytest.mark.parametrize("from_cycle_0", [False, True])
def test_an_array_of_flows_is_read_the_way_that_it_adds_up(axes, from_cycle_0):
    def keys(flows):
        return plain(
            arms={"old": {"comparator": True, "trace": TRACE, "flows": flows.transpose(axes)}},
            disutilities={"fall": {"mean": 0.1, "duration": 1}},
            events={"fall": {"transition": ["well", "ill"], "until": 1}},
        )

    flows = np.pad(moves(), [(0, 0), (0, 0), (int(from_cycle_0), 0)])
    assert run(keys(flows)).arms["qalys"][0] == pytest.approx(1.76 - 0.04)
    assert "in no order" in refusal(keys(flows / 2))


def test_a_blank_is_nobody_only_where_the_rows_add_up():
    assert gives_the_qalys(model(lambda arm: TRACES[arm].replace(0, np.nan)))
    assert "missing" in refusal(model(TRACE.replace(0.5, np.nan)))


def test_a_row_of_totals_is_left_out_and_announced():
    def summed(arm):
        return pd.concat([TRACES[arm], TRACES[arm].sum().to_frame("Total").T]).rename_axis("Cycle")

    assert gives_the_qalys(model(summed))
    assert any("left out at the table's ends" in x for x in run(model(summed)).warnings)


@pytest.mark.parametrize(
    "column", [{"total": [0, 0.1, 0, 0, 0]}, {"worse": ["0%", "9%"] * 2 + ["0%"]}]
)
def test_what_may_be_a_state_is_not_passed_over(column):
    assert "must be the states" in refusal(model(TRACE.drop(columns="dead").assign(**column)))


def test_a_first_cycle_under_another_name_is_not_dropped():
    def across(arm):
        return TRACES[arm].T.set_axis(["Start", *(f"Year {x}" for x in range(1, 5))], axis=1)

    assert '"Year 0" = "Start"' in refusal(model(across))
    assert gives_the_qalys(model(lambda x: {"file": across(x), "columns": {"Year 0": "Start"}}))
    assert '"Start" may be' in refusal(model(people("old").rename(columns={"cycle 0": "Start"})))


def test_names_may_run_together():
    states = {"from": pd.DataFrame([{"cIll": 900, "uWell": 0.8, "uIll": 0.4}])}
    keys = model(lambda arm: TRACES[arm].rename(columns={"dead": "OtherDeath"}), states=states)
    assert gives_the_qalys(keys)


def test_a_state_that_is_named_for_an_arm_but_not_taken_is_announced():
    result = run(model(states={"well": 0.8, "ill": 0.4, "ill_new": 0.5}))
    assert any('states = { "ill" = "ill_new" }' in warning for warning in result.warnings)


def from_draws(draws):
    arms = {"old": {"comparator": True}, "new": {}}
    return plain(arms=arms, probabilistic=draws, settings={"discount_rate": 0.035})


@pytest.mark.parametrize("heading", ["disQALY", "t_qaly_d", "PV QALYs", "Mean QALYs (discounted)"])
def test_the_discounted_total_is_found_under_any_usual_heading(heading):
    long = pd.DataFrame({"arm": ["old", "new"], "QALYs": [3, 4], heading: [1, 2]})
    wide = pd.DataFrame(
        [{f"{x}_{row.arm}": row[x] for _, row in long.iterrows() for x in list(long)[1:]}]
    )
    for draws in (long, wide):
        assert run(from_draws({"file": draws})).arms["qalys"].tolist() == [1, 2]
    named = {"file": wide, "columns": {f"qalys_{x}": f"QALYs_{x}" for x in long["arm"]}}
    assert run(from_draws(named)).arms["qalys"].tolist() == [3, 4]


def test_a_difference_is_not_taken_for_a_discounted_total():
    table = pd.DataFrame(
        {"arm": ["old", "new", "new vs old"], "Cost": [9, 19, 10], "dCost": [0, 10, 10]}
    )
    assert run(model(arms={"from": table})).arms["costs"].tolist() == [9, 19]


@pytest.mark.parametrize("numbered", [True, False])
def test_a_sheets_live_draw_and_means_are_not_draws(tmp_path, numbered):
    rows = [
        "Trial,qalys_old,qalys_new",
        ",9,9",
        ",,",
        *(f"{x},1,2" for x in range(1, 31)),
        ",,",
        "Mean,9,9",
    ]
    path = tmp_path / "draws.csv"
    path.write_text("\n".join(row if numbered else row.partition(",")[2] for row in rows))
    result = run(from_draws({"file": path}))
    assert (len(result.draws), result.arms["qalys"].tolist()) == (30, [1, 2])
    assert any("left out" in warning and ": 2" in warning for warning in result.warnings)
