"""Models that keep only the differences between arms from their probabilistic analysis."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, refusal, run

QALYS, COSTS = np.array([0.2, 0.4, 0.6, 0.8]), np.array([9e3, 12e3, 8e3, 11e3])
ARMS = {
    "old": {"comparator": True, "qalys": 15, "costs": 500},
    "new": {"qalys": 15.5, "costs": 10500},
}
THIRD = {"qalys": 15.25, "costs": 5500}


def drawn(layout, arms=ARMS):
    layout = layout if layout.keys() <= {"qalys", "costs", "file"} else {"file": layout}
    tables = {key: pd.DataFrame(table) for key, table in layout.items()}
    return plain(arms=arms, states={}, settings={"discount_rate": 0.035}, probabilistic=tables)


def long(**arms):
    parts = (
        {"Strategy": x, "inc_qalys": k * QALYS, "inc_cost": k * COSTS} for x, k in arms.items()
    )
    return {"file": pd.concat(pd.DataFrame(each).assign(draw=range(4)) for each in parts)}


def assert_plane(result, arm="new", comparator="old", share=1):
    plane = result.plane().query("arm == @arm and comparator == @comparator")
    np.testing.assert_allclose(plane["incremental_qalys"], share * QALYS)
    np.testing.assert_allclose(plane["incremental_costs"], share * COSTS)


@pytest.mark.parametrize(
    "layout",
    [
        {"Iteration": range(4), "Incremental QALYs": QALYS, "Incremental costs (£)": COSTS},
        {"\N{GREEK CAPITAL LETTER DELTA}QALY": QALYS, "incCost": COSTS, "ICER": COSTS / QALYS},
        {"delta.e": QALYS, "delta.c": COSTS},
        {"inc_qalys": 9 * QALYS, "inc_disc_qalys": QALYS, "Cost difference": COSTS},
        {"QALYs: old vs new": -QALYS, "Inc. costs vs old": COSTS},
        {"qalys": {"new vs old": QALYS}, "costs": {"Increment": COSTS}},
        {"qalys": {"old": 0, "new": QALYS}, "costs": {"old": 0, "new": COSTS}},
        long(new=1),
        long(old=0, new=1),
        long(old=np.nan, new=1),
    ],
)
def test_differences_give_the_plane_the_curves_and_the_value_of_information(layout):
    result = run(drawn(layout))
    assert_plane(result)
    # At 25,000 the net benefits are -4,000, -2,000, 7,000 and 9,000.
    curve = result.acceptability.query("threshold == 25000").set_index("arm")["probability"]
    assert curve.to_dict() == {"old": 0.5, "new": 0.5}
    assert result.evpi.query("threshold == 25000")["evpi"].item() == pytest.approx(1500)
    assert not any("average" in warning for warning in result.warnings)


def test_nothing_is_claimed_of_the_totals_or_of_the_weight(tmp_path):
    arms = {"old": {"comparator": True, "trace": TRACE}, "new": {"trace": TRACE}}
    keys = plain(arms=arms, probabilistic=pd.DataFrame({"inc_qalys": QALYS}))
    with pytest.warns(pu.PyutilWarning):
        result = pu.run_appraisal(keys, out=tmp_path)
    assert result.arms["qalys_low"].isna().all()
    assert result.severity.filter(like="probability").isna().all(axis=None)
    assert result.comparisons["incremental_qalys_low"].item() == pytest.approx(0.215)
    assert any('less those of "old" average 0.5, but' in each for each in result.warnings)
    report = " ".join((tmp_path / "report.html").read_text("utf-8").split())
    assert "hold the severity weight fixed" in report
    assert "found again in each draw" not in report


def test_several_treatments_share_a_comparator():
    result = run(drawn(long(new=1, third=0.5), ARMS | {"third": THIRD}))
    assert_plane(result)
    assert_plane(result, arm="third", share=0.5)


@pytest.mark.parametrize("form", ["Inc {} vs {}", "inc_{}_{}"])
def test_one_treatment_has_several_comparators(form):
    shares = {"old": 1, "third": 0.5}
    figures = {"QALYs": QALYS, "costs": COSTS}
    table = {form.format(x, arm): k * figures[x] for x in figures for arm, k in shares.items()}
    mix = {"comparator": True, "blend": {"old": 0.5, "third": 0.5}}
    result = run(drawn(table, ARMS | {"third": THIRD | {"comparator": True}, "mix": mix}))
    for comparator, share in (shares | {"mix": 0.75}).items():
        assert_plane(result, comparator=comparator, share=share)
    assert result.draws.filter(like="weight").nunique().eq(1).all()


def test_the_comparator_may_be_a_blend():
    mix = {"comparator": True, "blend": {"old": 0.5, "third": 0.5}}
    arms = {"old": THIRD, "third": THIRD, "mix": mix, "new": ARMS["new"]}
    result = run(drawn({"QALYs vs mix": QALYS, "costs vs mix": COSTS}, arms))
    assert_plane(result, comparator="mix")


@pytest.mark.parametrize(
    ("layout", "arms", "message"),
    [
        (long(new=1), {"old": {"comparator": True}, "new": {}}, "base case's QALYs for"),
        (
            {"qalys": {"old": 0, "new": QALYS}},
            {"old": {"comparator": True}, "new": {}},
            "differences between arms",
        ),
        (long(new=1), ARMS | {"third": THIRD}, 'no draws of "third" against "old"'),
        (long(new=1, third=1), ARMS, 'draws for "third"'),
        ({"inc_qalys": QALYS}, ARMS | {"third": THIRD}, "a heading that names it"),
        (
            {"QALYs third vs old": QALYS, "QALYs new vs third": QALYS},
            ARMS | {"third": THIRD},
            'one difference from "old"',
        ),
        ({"qalys": {"inc": QALYS}, "costs": {"inc": COSTS[1:]}}, ARMS, "but 3 of the incremental"),
        ({"inc_qalys": QALYS, "inc_costs": np.nan}, ARMS, '"inc_costs" is missing'),
        ({"inc_qalys": 1000 * QALYS}, ARMS, "cohort_size"),
    ],
)
def test_differences_that_cannot_be_placed_are_refused(layout, arms, message):
    assert message in refusal(drawn(layout, arms))


def test_a_difference_for_an_unknown_arm_is_refused():
    layout = {"inc_qalys_new": QALYS, "inc_qalys_other": QALYS}
    assert 'There are draws for "inc_qalys_other"' in refusal(drawn(layout))


def test_a_difference_may_name_a_blend_when_there_are_no_costs():
    arms = {"a": {"qalys": 14}, "b": {"qalys": 16}, "new": {"qalys": 15.5}}
    arms["mix"] = {"comparator": True, "blend": {"a": 0.5, "b": 0.5}}
    plane = run(drawn({"QALYs new vs mix": QALYS}, arms)).plane()
    np.testing.assert_allclose(plane["incremental_qalys"], QALYS)


@pytest.mark.parametrize(("mean", "is_announced"), [(0.3, False), (0.1, True)])
def test_a_mean_difference_may_stray_as_far_as_chance_takes_it(mean, is_announced):
    """With an SD of 1 in 100 draws, three standard errors are 0.3. The base case is 0.5."""
    warnings = run(drawn({"inc_qalys": mean + np.tile([-1.0, 1.0], 50)})).warnings
    assert any("average" in warning for warning in warnings) == is_announced


def test_carers_losses_that_are_drawn_beside_the_differences_are_named(tmp_path):
    arms = {"old": {"comparator": True, "trace": TRACE, "costs": 0}}
    arms["new"] = {"trace": TRACE, "costs": 1e4, "events": {"care": {"during": "ill"}}}
    table = pd.DataFrame({"inc_qalys": QALYS, "inc_costs": COSTS})
    losses = {"care": {"mean": 0.1, "std_error": 0.02, "carer": True}}
    result = run(plain(arms=arms, disutilities=losses, probabilistic=table), out=tmp_path)
    assert "carers' disutilities" in result.uncertainty["varied"][0]
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "perfect information per patient, by threshold" in report
