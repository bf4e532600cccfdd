"""The model's own draws: the right column, and draw i with draw i."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, refusal, run

QALYS = pd.DataFrame({"old": np.arange(1.0, 13), "new": np.arange(2.0, 14)})
COSTS = 100 * QALYS
LONG = pd.DataFrame(
    {
        "draw": [*range(1, 13)] * 2,
        "arm": np.repeat(["old", "new"], 12),
        "qalys": QALYS.T.to_numpy().ravel(),
        "costs": COSTS.T.to_numpy().ravel(),
    }
)


def drawn(layout, **keys):
    arms = {"old": {"comparator": True}, "new": []}
    return plain(
        **{"arms": arms, "states": {}, "settings": {"discount_rate": 0.035}} | keys,
        probabilistic=layout,
    )


def named(table, form="{}"):
    return table.set_axis([form.format(number + 1) for number in table.index])


@pytest.mark.parametrize(
    "layout",
    [
        {"qalys": named(QALYS), "costs": named(COSTS)[::-1]},
        {"qalys": QALYS, "costs": named(COSTS, "sim {}").rename_axis("draw")},
        {"qalys": QALYS.set_axis(["V1", "V2"], axis=1), "costs": COSTS},
        {"file": LONG.assign(qalys=50, Disc_QALYs=LONG["qalys"])},
        {"file": LONG.assign(dqalys=50, mine=LONG["qalys"]), "columns": {"qalys": "mine"}},
        {"file": pd.concat([LONG.assign(dr=0.03), LONG.assign(dr=0.0)]), "where": {"dr": 0.03}},
        {
            "file": LONG.assign(
                qalys=1000 * LONG["qalys"], costs=1000 * LONG["costs"], n=1000
            ).set_axis([".index", ".strategy_names", ".effect", ".cost", ".n_indiv"], axis=1)
        },
    ],
)
def test_each_draw_meets_its_own(layout):
    draws = run(drawn(layout)).draws
    np.testing.assert_allclose(draws[["QALYs: old", "QALYs: new"]], QALYS)
    np.testing.assert_allclose(draws[["costs: old", "costs: new"]], COSTS)


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({"qalys": named(QALYS).drop("3"), "costs": named(COSTS).drop("5")}, 'include "3"'),
        ({"file": LONG, "costs": COSTS}, "holds draws of costs already"),
        ({"file": LONG.drop(index=[2, 23])}, 'include "3"'),
        ({"qalys": named(QALYS).rename({"12": "Mean"})}, '"Mean", which numbers no draw'),
    ],
)
def test_draws_that_would_be_mispaired_are_one_mistake(layout, message):
    assert "has a mistake" in (found := refusal(drawn(layout)))
    assert message in found


def test_arms_with_only_draws_take_their_means_and_the_draws_set_their_own_number():
    result = run(drawn(LONG, settings={"draws": 1000, "discount_rate": 0.035}))
    assert result.arms[["qalys", "costs"]].to_numpy().tolist() == [[6.5, 650], [7.5, 750]]
    assert 'The QALYs of "old" and "new" are the means of their draws.' in result.warnings
    assert any("12 draws of its own" in warning for warning in result.warnings)


def test_draws_of_traces_that_nothing_tells_apart_or_takes_are_announced():
    traces = pd.concat([TRACE.assign(draw=draw) for draw in (1, 2)])
    arms = {"old": {"comparator": True, "trace": TRACE}, "new": {"trace": TRACE}}
    result = run(plain(arms=arms, probabilistic={"traces": traces}))
    assert any("does not name the arms" in warning for warning in result.warnings)
    three = {"traces": pd.concat([traces.assign(arm=arm) for arm in (*arms, "other")])}
    for known in (arms, {"old": arms["old"]}):
        assert "in row 0 is not an arm" in refusal(plain(arms=known, probabilistic=three))
    assert 'where = { "arm" = ["old", "new"] }' in refusal(plain(arms=arms, probabilistic=three))
    chosen = {"traces": {"file": three["traces"], "where": {"arm": ["old", "new"]}}}
    assert run(plain(arms=arms, probabilistic=chosen)).plan.draws == 2
    totals = {"old": {"comparator": True, "qalys": 1}}
    assert "No arm has a trace" in refusal(drawn({"traces": traces}, arms=totals))


UTILITIES = pd.DataFrame({"well": [0.7, 0.9], "ill": [0.3, 0.5]})


def test_the_models_own_utilities_serve_states_that_have_no_column_and_are_handed_back():
    keys = plain(probabilistic={"utilities": UTILITIES.assign(u_cured=[0.8, 1], late=[0.1, 0.2])})
    keys["states"]["well"]["changes"] = {1: "cured"}
    keys["states"] |= {
        "cured": {"mean": 0.9, "std_error": 0.03},
        "late": {"mean": 0.15, "std_error": 0.05, "dying_within": 1},
    }
    result = run(keys)
    # Everyone has one last year. Of each row, 9/10, 2/3 and 1/3 live for longer.
    years = np.array([0.9, 0.5 * 2 / 3 + 0.2 / 3, 0.4 * 2 / 3 + 0.4 / 3, 1])
    by_hand = [years @ [0.7, 0.8, 0.3, 0.1], years @ [0.9, 1, 0.5, 0.2]]
    assert result.draws["QALYs: old"].tolist() == pytest.approx(by_hand)
    assert result.utility_draws().query("cycle == 0")["well"].tolist() == [0.7, 0.9]


@pytest.mark.parametrize("well", [{"by_cycle": [0.8] * 5}, {"mean": 0.8, "std_error": 0}])
def test_a_fixed_utility_needs_no_draws(well):
    keys = plain(probabilistic={"utilities": UTILITIES[["ill"]]})
    assert 'no draws of "well"' in refusal(keys)
    keys["states"]["well"] = well
    assert run(keys).draws["QALYs: old"].tolist() == pytest.approx([1.66, 1.86])


@pytest.mark.parametrize("spread", [{}, {"std_error": 0.02}])
def test_the_models_own_utilities_are_mapped_with_their_means(shared, spread):
    table = shared / "files/dsu_5l_to_3l_lookup.csv"
    own = {"value_set": "UK 5L", "ref_age": 60, "ref_prop_female": 0.5, **spread}
    result = run(
        plain(
            states={"well": {"mean": 0.8, **own}, "ill": {"mean": 0.4, **own}},
            settings={"value_set": "UK 3L", "mapping_tables": table},
            probabilistic={"utilities": UTILITIES},
        )
    )
    people = {"age": 60, "prop_female": 0.5, "table": pu.read_table(table)}
    ill = pu.map_eq5d_mean(0.4, scored_with="UK 5L", value_set="UK 3L", std_error=0.1, **people)
    either_side = [ill.mean - ill.std_error, ill.mean + ill.std_error]
    assert result.draws["utility: ill"].tolist() == pytest.approx(either_side)


def test_a_comorbidity_follows_the_models_own_draws_of_its_conditions():
    keys = plain(probabilistic={"utilities": pd.DataFrame({"well": [0.8, 0.7], "x": [0.5, 0.75]})})
    keys["states"] |= {"x": 0.6, "ill": {"combines": ["well", "x"]}}
    keys["settings"]["comorbidity"] = "minimum"
    np.testing.assert_allclose(run(keys).draws["QALYs: old"], [1.7 * 0.8 + 0.5, 1.7 * 0.7 + 0.7])


def test_draws_of_a_state_that_cannot_take_them_are_not_dropped_unannounced():
    keys = plain(probabilistic={"utilities": pd.DataFrame({"well": [0.8, 0.7], "ill": [0.5, 0.3]})})
    keys["states"]["well"] = {"population": True}
    result = run(keys)
    assert any('"well" was not used' in warning for warning in result.warnings)
    assert result.states["distribution"].tolist() == ["fixed", "the model's own"]


def test_the_results_say_whose_draws_each_state_has(tmp_path):
    keys = plain(probabilistic={"utilities": pd.DataFrame({"well": [0.8, 0.7], "ill": [0.5, 0.3]})})
    keys |= {"disutilities": {"x": {"mean": 0.1, "std_error": 0.02, "duration": 1}}}
    keys |= {"events": {"x": 1}}
    assert run(keys).uncertainty["varied"][0] == "the model's own utilities only"
    keys["states"]["cured"] = {"mean": 0.85, "std_error": 0.02}
    keys["states"]["well"]["changes"] = {2: "cured"}
    result = run(keys, out=tmp_path)
    assert result.states["distribution"].tolist() == ["the model's own"] * 2 + ["beta"]
    assert result.uncertainty["varied"][0].startswith("the model's own utilities and the other")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "own draws were used for well and ill," in report


@pytest.mark.parametrize("heading", ["drawn cost", "costs (CAD)"])
def test_draws_of_costs_are_read_or_announced(heading):
    arms = {"old": {"comparator": True, "qalys": 1, "costs": 5}, "new": {"qalys": 2, "costs": 9}}
    table = {"qalys old": [1, 1], "qalys new": [1.9, 2.1]}
    table |= {f"{heading} old": [4, 6], f"{heading} new": [9, 9]}
    result = run(drawn({"file": pd.DataFrame(table)}, arms=arms))
    is_announced = any("No costs were read" in warning for warning in result.warnings)
    assert is_announced == (heading == "drawn cost")
    assert result.plane()["incremental_costs"].tolist() == ([4, 4] if is_announced else [5, 3])


def test_a_spreadsheets_live_row_is_not_counted_as_a_draw_unannounced():
    arms = {"old": {"comparator": True, "qalys": 1}, "new": {"qalys": 2}}
    noise = np.r_[0, np.linspace(-0.5, 0.5, 100)]
    table = pd.DataFrame({"Top": ["live", *range(1, 101)], "qalys_old": 1 + noise})
    table["qalys_new"] = 2 + noise
    result = run(drawn({"file": table}, arms=arms))
    assert any("first of the 101 draws is the base case" in each for each in result.warnings)
    result = run(drawn({"file": {"file": table, "columns": {"draw": "Top"}}}, arms=arms))
    assert result.plan.draws == 100
    assert not any("is the base case" in each for each in result.warnings)
