import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, refusal, run

HEALTHY = pu.qale(age=45, prop_female=0)
#: The comparator earns a weight of 1.7, 1.2, 1.2 and 1.
QALYS = pd.DataFrame({"old": np.array([0.04, 0.1, 0.1, 0.5]) * HEALTHY}).eval("new = old + 1")
COSTS = pd.DataFrame({"old": [0, 0, 0, 0], "new": [40_000, 40_000, 33_000, 20_000]})
LONG = pd.concat({"qalys": QALYS.stack(), "costs": COSTS.stack()}, axis=1)
LONG = LONG.rename_axis(["draw", "arm"]).reset_index()
HESIM = LONG.assign(strategy_id=LONG["arm"], grp_id=1, dr=0.035).rename(columns={"draw": "sample"})
HESIM_COSTS = pd.concat([HESIM.assign(category="drug", costs=7), HESIM.assign(category="total")])


def drawn(probabilistic, **settings):
    arms = {"old": {"comparator": True, "qalys": 3, "costs": 0}, "new": {"qalys": 4, "costs": 33e3}}
    population = {"age": 45, "prop_female": 0}
    settings = {"thresholds": 30_000, **settings}
    return {
        "population": population,
        "arms": arms,
        "settings": settings,
        "probabilistic": probabilistic,
    }


@pytest.mark.parametrize(
    "layout",
    [
        {"file": LONG},
        {"file": LONG.sample(frac=1, random_state=1)},
        {"file": LONG.drop(columns="draw")},
        {"file": pd.concat([QALYS.add_prefix("QALYs_"), COSTS.add_suffix(".cost")], axis=1)},
        {"file": LONG.set_axis([".index", ".strategy_names", ".effect", ".cost"], axis=1)},
        {"file": LONG.rename(columns={"qalys": "u"}), "columns": {"qalys": "u"}},
        {"qalys": QALYS[["new", "old"]], "costs": COSTS},
        {"qalys": QALYS.to_numpy(), "costs": COSTS.to_numpy()},
        {"qalys": HESIM.drop(columns="arm"), "costs": HESIM_COSTS.drop(columns="arm")},
    ],
    ids=["long", "shuffled", "unnumbered", "wide", "heemod", "named", "dampack", "BCEA", "hesim"],
)
def test_the_weight_is_found_again_in_each_of_the_models_draws(layout):
    result = run(drawn(layout))
    row = result.severity.iloc[0]
    assert list(row[["probability_1", "probability_1_2", "probability_1_7"]]) == [0.25, 0.5, 0.25]
    # The net benefits are 11, -4, 3 and 10 thousand, or -10, -10, -3 and 10 without the weight.
    new = result.acceptability.query("threshold == 30000 and arm == 'new'").iloc[0]
    assert (new["probability"], new["unweighted_probability"]) == (0.75, 0.25)
    assert (new["frontier"], new["unweighted_frontier"]) == (True, False)
    information = result.evpi.query("threshold == 30000").iloc[0]
    assert list(information[["evpi", "unweighted_evpi"]]) == pytest.approx([1000, 2500])
    plane = result.plane()
    assert list(plane["incremental_costs"]) == list(COSTS["new"])
    assert list(plane["weighted_qalys"]) == pytest.approx([1.7, 1.2, 1.2, 1])
    assert row["varied"] == "the model's QALYs and costs"


@pytest.mark.parametrize(
    ("layout", "settings", "message"),
    [
        ({"file": LONG[:-1]}, {}, 'There are 4 draws of the qalys of "old", but 3 of'),
        ({"qalys": QALYS, "costs": COSTS[:3]}, {}, "but 3 of the costs"),
        ({"file": LONG.replace("new", "newer")}, {}, 'There are draws for "newer"'),
        ({"qalys": QALYS.assign(third=1)}, {}, 'There are draws for "third"'),
        ({"file": QALYS.assign(third=1).add_prefix("qalys_")}, {}, 'draws for "qalys_third"'),
        ({"qalys": QALYS[["old"]]}, {}, 'There are no draws for "new"'),
        ({"file": QALYS}, {}, "goes under the key qalys or costs"),
        ({"file": LONG.assign(draw=[0, 0, 1, 1, 2, 2, 3, 9])}, {}, 'include "9"'),
        ({"file": pd.concat([LONG.assign(dr=0), LONG.assign(dr=0.03)])}, {}, 'where = { "dr"'),
        ({"qalys": QALYS.mask(QALYS > 9)}, {}, "is missing in row 3"),
    ],
)
def test_draws_that_cannot_be_paired_are_refused(layout, settings, message):
    assert message in refusal(drawn(layout, **settings))


def test_draws_that_are_far_from_the_base_case_are_announced():
    assert any("for one patient" in w for w in run(drawn({"qalys": 2 * QALYS})).warnings)


def test_where_only_utilities_vary_each_figure_says_so():
    arms = {
        "old": {"comparator": True, "trace": TRACE, "costs": 0},
        "new": {"qalys": 3, "costs": 9},
    }
    result = run(plain(arms=arms))
    for table in (result.arms, result.severity, result.comparisons, result.acceptability):
        assert set(table["varied"]) == {"utilities only"}
    assert result.uncertainty["held_fixed"].item() == "state occupancy, total QALYs and costs"


def test_nothing_is_called_probable_where_nothing_varies():
    result = run(drawn(None))
    assert result.acceptability.empty
    assert result.severity["probability_1"].isna().all()


@pytest.mark.parametrize("separate", [False, True])
def test_draw_i_of_a_trace_meets_draw_i_of_the_utilities(separate):
    shares = np.linspace(0, 1, 50)
    traces = pd.concat(
        pd.DataFrame(
            {"draw": draw, "cycle": [0, 1, 2], "well": [1, share, 0], "ill": [0, 0, share]}
        )
        for draw, share in enumerate(shares, start=1)
    ).sort_values("cycle", kind="stable")
    base = traces.query("draw == 25").drop(columns="draw") if separate else traces
    keys = plain(arms={"old": {"comparator": True, "trace": base}})
    result = run(keys | ({"probabilistic": {"traces": traces}} if separate else {}))
    well, ill = (run(plain(settings={"draws": 50})).draws[f"utility: {x}"] for x in ("well", "ill"))
    np.testing.assert_allclose(result.draws["QALYs: old"], well * (1 + shares) + ill * shares)
    assert result.arms["qalys"][0] == pytest.approx(0.8 + 1.2 * (shares[24] if separate else 0.5))
    assert result.arms["varied"][0] == "utilities and state occupancy"


def test_a_subgroup_has_its_own_draws_or_none():
    keys = drawn({"subgroups": {"x": {"file": LONG}}})
    keys["subgroups"] = {"x": keys["population"]}
    for arm in keys["arms"].values():
        arm["subgroups"] = {"x": {"qalys": arm["qalys"], "costs": arm["costs"]}}
    result = run(keys)
    assert list(result.uncertainty["varied"]) == ["nothing", "the model's QALYs and costs"]
    assert set(result.acceptability["group"]) == {"x"}


def test_the_plane_takes_the_drawn_costs_even_if_they_do_not_vary():
    arms = {"old": {"comparator": True, "qalys": 3, "costs": 0}, "new": {"qalys": 4, "costs": 900}}
    draws = {
        "qalys": pd.DataFrame({"old": [2.9, 3.1], "new": [4.1, 3.9]}),
        "costs": pd.DataFrame({"old": [0, 0], "new": [950, 950]}),
    }
    keys = {"population": {"age": 60, "prop_female": 0}, "arms": arms, "probabilistic": draws}
    assert list(run(keys).plane()["incremental_costs"]) == [950, 950]


@pytest.mark.parametrize(
    ("more", "fixed"),
    [
        ({}, ""),
        ({"qalys_before": 0.5}, "the QALYs before the trace"),
        ({"carer_qalys": -0.5}, "the totals of carers' QALYs"),
        (
            {"trace": TRACE.assign(treated=TRACE["well"]), "events": {"x": {"during": "treated"}}},
            "the exposure to some events",
        ),
    ],
)
def test_whatever_drawn_traces_leave_out_is_said_to_be_fixed(more, fixed):
    keys = plain(
        arms={"old": {"comparator": True, "trace": TRACE} | more},
        disutilities={"x": {"mean": 0.1}},
        probabilistic={"traces": [TRACE, TRACE]},
    )
    [row] = run(keys).uncertainty.itertuples()
    assert (row.held_fixed, row.holds_inputs) == (fixed, False)
