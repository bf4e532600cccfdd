import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, added, plain, refusal, run, setting, write

FOREVER = "well,ill\n" + "1,0\n" * 50 + "0,0\n"


def test_a_sound_appraisal_raises_nothing(tmp_path):
    assert pu.run_appraisal(write(tmp_path, ("mean = 0.4", "mean = 0.7"))).warnings == ()


@pytest.mark.parametrize(
    ("changes", "traces", "message"),
    [
        ([("mean = 0.4", 'mean = 0.4\nvalue_set = "EQ-5D-5L UK"')], {}, "different value sets"),
        ([], {"old": "well,ill\n1,0\n0,0.4\n"}, "40.0% still alive. That is not a lifetime"),
        ([setting("horizon = 1")], {}, "The horizon ends with 100.0%"),
        ([("mean = 0.8", "mean = 0.92")], {}, "above the general population's 0.892"),
        ([("mean = 0.4", "mean = 0.1")], {}, "near the cut-off for a weight of 1.7"),
        ([("mean = 0.4", "mean = -0.2")], {}, "raises it with age"),
        ([("mean = 0.8", "mean = 0.99"), ("age = 45", "age = 20")], {}, '"well" is above 1'),
        ([("mean = 0.8", "mean = 0.93"), ("age = 45", "age = 20")], {}, 'draws of "well" leave'),
        ([], {"new": FOREVER}, "longer than the general population's"),
        ([], {"old": FOREVER}, "shortfall is negative"),
        ([added("[disutilities.a]\nmean = 0.1\nstd_error = 0\nduration = 1")], {}, "No arm lists"),
        ([added("[disutilities.a]\nmean = 0.1\nstd_error = 0\nduration = 14")], {}, "14 years"),
    ],
)
def test_a_doubt_is_raised_and_kept(tmp_path, changes, traces, message):
    with pytest.warns(pu.PyutilWarning) as caught:
        result = pu.run_appraisal(write(tmp_path, *changes, **traces))
    assert [str(warning.message) for warning in caught] == list(result.warnings)
    assert any(message in warning for warning in result.warnings)


@pytest.mark.parametrize(("mean", "is_above"), [(0.9, True), (0.89, False)])
def test_a_utility_with_no_reference_age_is_compared_with_the_cohorts_norm(mean, is_above):
    """TSD 23's norm for men of 45 is 0.892."""
    keys = {"population": {"age": 45, "prop_female": 0}, "settings": {"adjustment": "none"}}
    warnings = run(keys | {"states": {"well": {"mean": mean}}}).warnings
    assert any("0.892 at the cohort's age and sex" in each for each in warnings) is is_above


def test_a_trace_to_age_100_is_a_lifetime(tmp_path):
    trace = "well,ill\n" + "".join(f"{0.94**year},0\n" for year in range(56))
    assert not any("still alive" in w for w in run(write(tmp_path, old=trace)).warnings)


def test_a_warning_is_raised_once_however_many_files_are_written(tmp_path):
    path = write(tmp_path, setting("horizon = 60"), ("mean = 0.4", "mean = 0.7"))
    with pytest.warns(pu.PyutilWarning, match="end at age 101") as caught:
        result = pu.run_appraisal(path, out=tmp_path / "out", export="hesim")
    assert len(caught) == 1
    assert set(result.scenarios.query("setting == 'adjustment'")["note"]) == {""}


def with_costs(size, old, new, gain=0.1, **settings):
    """The new arm gains 1.7 times `gain` over the old one's 1.76 QALYs."""
    keys = plain(settings=settings)
    keys["states"]["better"] = 0.8 + gain
    keys["arms"] = {
        "old": {"comparator": True, "trace": size * TRACE, "costs": old},
        "new": {"trace": size * TRACE, "states": {"well": "better"}, "costs": new},
    }
    return keys


@pytest.mark.parametrize(
    ("keys", "is_announced"),
    [
        (with_costs(1000, 12e6, 15e6), True),
        (with_costs(1000, 15e6, 15e6), True),
        (with_costs(100, 12e5, 15e5), True),
        # As in the hip model, whose whole cohort costs no more than one patient might.
        (with_costs(1000, 512e3, 610e3, gain=0.03), True),
        (with_costs(10_000, 1e6, 1.2e6, gain=0.001), True),
        (with_costs(1, 12e6, 15e6), True),
        (with_costs(1000, 12e6, 15e6, costs_per_patient=True), False),
        (with_costs(1000, 12e6, 15e6, thresholds=5e6), False),
        (with_costs(1000, 512, 610, gain=0.03), False),
        (with_costs(1000, 40e3, 45e3, gain=0.005), False),
        (with_costs(1000, 40e3, 45e3, gain=0), False),
        (with_costs(1000, 40e3, 120e3), False),
        (with_costs(1, 4e5, 2e6), False),
        # A dear treatment at 880,000 for a QALY, and a saving with next to no change in QALYs.
        (with_costs(1000, 3e5, 6e5, gain=0.2), False),
        (with_costs(1000, 6e3, 4e3, gain=0.00001), False),
    ],
)
def test_a_whole_cohorts_costs_are_not_taken_for_one_patients_unannounced(keys, is_announced):
    assert any("costs_per_patient" in each for each in run(keys).warnings) == is_announced


def test_a_scenarios_costs_are_reviewed_too():
    keys = with_costs(1000, 12e3, 15e3) | {"scenarios": {"x": {"arms": {"new": {"costs": 14e6}}}}}
    assert "1,000 people in the traces" in run(keys).scenarios.set_index("choice")["note"]["x"]


def test_the_confirmation_is_not_mistaken_for_a_way_to_divide():
    assert "always for one patient" in refusal(with_costs(1000, 1e6, 2e6, costs_per_patient=False))


def test_increments_given_as_totals_do_not_earn_the_highest_weight_unannounced():
    arms = {"old": {"comparator": True, "qalys": 0}, "new": {"qalys": 0.4}}
    result = run(plain(arms=arms, settings={"discount_rate": 0.035}))
    assert any("differences between arms" in each for each in result.warnings)


def test_a_severity_comparator_that_is_no_comparator_is_announced():
    warnings = run(with_costs(1, 100, 200, severity_comparator="new")).warnings
    assert any("severity_comparator was not used" in each for each in warnings)


@pytest.mark.parametrize(("horizon", "is_announced"), [(2, False), (3, True)])
def test_own_weights_that_do_not_add_up_to_a_shorter_horizon_are_announced(horizon, is_announced):
    """Simpson's weights close at 2 cycles as 1, 4, 1 thirds, but at 3 as 1, 4, 2, 1 thirds."""
    weights = [each / 3 for each in (1, 4, 2, 4, 1)]
    warnings = run(plain(settings={"cycle_weights": weights, "horizon": horizon})).warnings
    assert any("weights add up to" in each for each in warnings) == is_announced
    assert any("add up to 2.67" in each for each in warnings) == is_announced


def said(keys):
    return " ".join(run(keys).warnings)


def test_a_horizon_that_ends_within_a_cycle_is_announced():
    assert "The QALYs are those of 2 years" in said(plain(settings={"horizon": "18 months"}))
    for horizon in (2, 1.99, 7.5):
        assert "within a cycle" not in said(plain(settings={"horizon": horizon}))


@pytest.mark.parametrize(("timing", "is_overrun"), [("start", True), ("end", False)])
def test_so_is_one_that_ends_within_the_traces_last_cycle(timing, is_overrun):
    # Three rows are three cycles from each start, but only two to each end.
    arms = {"a": {"comparator": True, "trace": TRACE[:3]}}
    keys = plain(arms=arms, settings={"horizon": 2.5, "timing": timing})
    assert ("The QALYs are those of 3 years" in said(keys)) is is_overrun


@pytest.mark.parametrize(
    ("horizon", "lifetime", "is_doubted"),
    [(2, {}, True), (2, {"severity_qalys": 9}, False), (50, {}, False)],
)
def test_a_total_over_a_short_horizon_is_not_a_lifetimes(horizon, lifetime, is_doubted):
    arms = {"old": {"comparator": True, "qalys": 1.5, **lifetime}}
    keys = plain(arms=arms, settings={"horizon": horizon, "discount_rate": 0.035})
    assert ('takes the QALYs of "old" as a lifetime' in said(keys)) is is_doubted


def test_only_the_traces_of_current_care_bear_on_the_shortfall():
    arms = {name: {"trace": TRACE[:3]} for name in ("a", "b", "new")}
    arms["usual"] = {"comparator": True, "blend": {"a": 0.5, "b": 0.5}}
    warnings = run(plain(arms=arms, settings={"horizon": 1})).warnings
    for name, count in {"a": 2, "b": 2, "new": 0}.items():
        assert sum(f'"{name}"' in each and "shortfall" in each for each in warnings) == count


@pytest.mark.parametrize(("age", "is_reversed"), [(40, False), (80, True)])
def test_adjustment_that_undoes_an_order_is_announced(age, is_reversed):
    """The norm at 80 is an eighth below that at 40, so 0.66 at 80 is more than 0.72 at 40."""
    states = {
        name: {"mean": mean, "std_error": 0.03, "ref_age": measured, "ref_prop_female": 0}
        for name, mean, measured in [("well", 0.72, 40), ("ill", 0.66, age)]
    }
    keys = plain(states=states, settings={"adjustment": "additive", "ordered": ["well", "ill"]})
    assert ("they change places" in said(keys)) is is_reversed


def test_draws_for_the_shortfall_are_checked_against_its_base_case():
    draws = pd.DataFrame({"draw": [1, 2], "arm": "old", "qalys": [2.9, 3.1], "severity_qalys": 1})
    keys = {
        "population": {"age": 60, "prop_female": 0},
        "arms": {"old": {"comparator": True, "qalys": 3}},
        "probabilistic": draws,
    }
    assert 'for the shortfall of "old" average 1, but its base case is 3' in said(keys)
