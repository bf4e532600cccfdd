"""Models whose rows are not simply the cycles from the start."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, qalys, refusal, run

PARTITIONED = {"states": {"PFS": "well", "OS": "ill"}}
#: As a summary of a survival fit has them: from the first event, each curve at its own times.
FITS = {
    "PFS": pd.DataFrame({"time": [6, 24, 30], "n.risk": [9, 5, 2], "surv": [0.6, 0.3, 0]}),
    "OS": pd.DataFrame({"time": [18, 42], "n.risk": [9, 4], "surv": [0.7, 0.3]}),
}


def fitted(method, **arms):
    arms = {"old": FITS} | arms
    own = {
        name: {"comparator": name == "old", "trace": {"file": fits, "columns": {"months": "time"}}}
        for name, fits in arms.items()
    }
    return plain(arms=own, settings=PARTITIONED | ({"interpolate": method} if method else {}))


@pytest.mark.parametrize(
    ("method", "free", "alive"),
    [
        ("step", [1, 0.6, 0.3, 0], [1, 1, 0.7, 0.7]),
        ("linear", [1, 0.5, 0.3, 0], [1, 0.8, 0.6, 0.4]),
    ],
)
def test_curves_are_read_at_each_cycle_as_far_as_they_go(method, free, alive):
    result = run(fitted(method))
    assert result.arms["qalys"][0] == pytest.approx(0.4 * sum(free) + 0.4 * sum(alive))
    assert any("as far as 3 years. Nothing was extrapolated" in x for x in result.warnings)


def test_nothing_is_interpolated_unasked_or_in_an_unknown_unit():
    assert "set interpolate" in refusal(fitted(None))
    keys = fitted("step")
    keys["arms"]["old"]["trace"] = FITS
    assert 'columns = { months = "time" }' in refusal(keys)


def test_arms_are_not_compared_over_different_times():
    keys = fitted("step", new=FITS | {"OS": FITS["OS"].assign(time=[18, 50])})
    assert '"old" ends after 3 cycles' in refusal(keys)
    keys["settings"]["horizon"] = 3
    assert run(keys).arms["qalys"].tolist() == pytest.approx([0.4 * 1.9 + 0.4 * 2.7] * 2)


def traced(trace, **settings):
    return plain(arms={"old": {"comparator": True, "trace": trace}}, settings=settings)


def test_each_draw_of_a_trace_is_interpolated_on_its_own():
    draws = [TRACE.assign(years=np.arange(5) * step) for step in (2, 2, 2)]
    # The rows between add (0.75 + 0.35 + 0.1) years well and (0.2 + 0.4 + 0.3 + 0.1) ill.
    assert qalys(traced(draws, interpolate="linear")) == pytest.approx(1.76 + 0.96 + 0.4)


def test_only_a_curve_is_known_before_its_first_time():
    trace = TRACE.assign(years=np.arange(5) + 0.5)
    assert "does not extrapolate" in refusal(traced(trace, interpolate="linear"))


def test_two_series_are_not_joined_into_one():
    trace = pd.concat([TRACE.assign(years=range(5))] * 2)
    assert "several series" in refusal(traced(trace, interpolate="step"))


def test_a_time_with_no_unit_takes_the_one_that_fits_the_cycle():
    result = run(traced(TRACE.assign(time=np.arange(5) * 28), cycle_length="4 weeks"))
    assert result.arms["qalys"][0] == pytest.approx(1.76 * 28 / 365.25)
    assert any("in days" in warning for warning in result.warnings)


def test_rows_may_be_years_in_each_state():
    trace = (TRACE / 4).assign(**{"Time (wks)": np.arange(5) * 13})
    assert qalys(traced(trace, cycle_length=0.25, cohort_size=0.25)) == pytest.approx(1.76 / 4)


def test_a_stage_before_the_trace_counts_as_its_first_rows_would():
    def keys(arm, **settings):
        own = {"mean": 0.8, "ref_age": 45, "ref_prop_female": 0}
        return plain(
            states={"well": own, "ill": own | {"mean": 0.4}},
            arms={"old": {"comparator": True} | arm},
            settings={"discount_rate": 0.035, "adjustment": "multiplicative"} | settings,
        )

    whole = run(keys({"trace": TRACE}))
    staged = run(keys({"trace": TRACE[1:], "qalys_before": 0.8}, trace_start="1 year"))
    assert staged.arms["qalys"][0] == pytest.approx(whole.arms["qalys"][0])
    assert staged.by_state["qalys"].sum() == pytest.approx(whole.arms["qalys"][0])
    for column in ("absolute", "like_for_like_absolute"):
        assert staged.severity[column][0] == pytest.approx(whole.severity[column][0])
    assert not any("first row" in warning for warning in staged.warnings)
    assert "qalys_before" in refusal(keys({"trace": TRACE[1:]}, trace_start=1))


def test_the_first_year_may_go_undiscounted():
    keys = traced(TRACE, cycle_length=0.5, discount_rate=0.1, discount_method="after-first-year")
    assert qalys(keys) == pytest.approx((0.8 + 0.56 + 0.32 / 1.1 + 0.08 / 1.1**1.5) / 2)


def test_the_report_states_how_the_rows_were_found_and_checked(tmp_path):
    keys = fitted("step")
    keys["settings"] |= {"trace_start": "6 months", "discount_at": "middle", "draws": 20}
    keys["arms"]["old"] |= {"qalys_before": 0.3, "model_qalys": 2.42}
    with pytest.warns(pu.PyutilWarning):
        pu.run_appraisal(keys, out=tmp_path / "out")
    text = " ".join((tmp_path / "out/report.html").read_text("utf-8").split())
    for words in ("carrying the last value", "start after 6", "middle of each", "own totals"):
        assert words in text


@pytest.mark.parametrize("whole", [1, 100])
def test_a_digitised_curve_may_start_just_above_everyone(whole):
    def keys(first):
        curves = pd.DataFrame({"years": [0.5, 1, 2], "OS": [first, first, 0.5], "PFS": 0.5})
        curves[["OS", "PFS"]] *= whole
        return traced(curves, interpolate="step", **PARTITIONED)

    result = run(keys(1.003))
    assert result.arms["qalys"][0] == pytest.approx(0.8 * 2 + 0.4 * 0.5)
    assert any(f"lowered to {whole} there" in each for each in result.warnings)
    assert f"between 0 and {whole}." in refusal(keys(1.02))


@pytest.mark.parametrize(
    "dead",
    [
        {"dead": 1, "total death": 1},
        {"cancer death": 0.3, "other death": 0.7, "all dead": 1},
        {"cancer death": 0.5, "other death": 0.5},
        {"dead": 1, "column 9": np.nan},
    ],
)
def test_a_subtotal_of_the_dead_and_a_blank_column_are_no_states(dead):
    trace = TRACE[["well", "ill"]].assign(**{x: k * TRACE["dead"] for x, k in dead.items()})
    assert qalys(traced(1000 * trace)) == pytest.approx(1.76)


@pytest.mark.parametrize(
    ("clock", "is_announced"),
    [
        ({"cycle": range(2, 7)}, True),
        ({"years": range(5, 10)}, True),
        ({"year": range(2020, 2025)}, False),
    ],
)
def test_a_trace_that_starts_late_is_announced(clock, is_announced):
    warnings = run(traced(TRACE.assign(**clock))).warnings
    assert any("it is taken as cycle 0" in each for each in warnings) == is_announced


def test_curves_by_age_start_at_the_cohorts_age():
    curves = pd.DataFrame({"age": [45, 47], "PFS": [1, 0], "OS": [1, 0]})
    assert qalys(traced(curves, interpolate="linear", **PARTITIONED)) == pytest.approx(0.8 * 1.5)


PEOPLE = pd.DataFrame(
    {
        "id": np.repeat([1, 2], 3),
        "cycle": [0, 1, 2] * 2,
        "state": ["well", "ill", "dead", "well", "well", "ill"],
        "weight": np.repeat([0.3, 0.1], 3),
    }
)
ACROSS = PEOPLE.pivot_table("state", ["id", "weight"], "cycle", "first").add_prefix("cycle ")


@pytest.mark.parametrize("people", [PEOPLE, PEOPLE.query("state != 'dead'"), ACROSS.reset_index()])
def test_simulated_people_count_by_their_weights_if_those_are_known_to_be_such(people):
    weighted = {"file": people, "columns": {"sample_weight": "weight"}}
    assert qalys(traced(weighted)) == pytest.approx(0.75 * 1.2 + 0.25 * 2)
    # It may as well be the person's weight in kilograms.
    result = run(traced(people))
    assert result.arms["qalys"][0] == pytest.approx(0.5 * 1.2 + 0.5 * 2)
    assert any('{ sample_weight = "weight" }' in each for each in result.warnings)


def test_each_draw_of_a_microsimulation_has_its_own_weights():
    draws = [PEOPLE.assign(sample_weight=np.repeat(each, 3)) for each in ([3, 1], [10, 90])]
    assert qalys(traced(draws)) == pytest.approx((1.4 + 1.92) / 2)


@pytest.mark.parametrize("weights", [range(1, 7), np.repeat([2, -1], 3), 0])
def test_a_simulated_person_has_one_weight(weights):
    assert "one weight" in refusal(traced(PEOPLE.assign(sample_weight=weights)))


def interpolated(settings=(), arm=(), **clock):
    """By each cycle's start, these curves hold 1.5 years well and 0.3 years ill."""
    curves = pd.DataFrame(clock | {"PFS": [1, 0.5, 0], "OS": [1, 0.8, 0]})
    reading = {"interpolate": "linear", "states": {"PFS": "well", "OS": "ill"}}
    arms = {"old": {"comparator": True, "trace": curves, **dict(arm)}}
    return run(plain(arms=arms, settings=reading | dict(settings)))


@pytest.mark.parametrize("years", [[0, 1, 2], [1, 2, 3]])
def test_interpolated_curves_do_not_count_the_stage_before_them_again(years):
    result = interpolated({"trace_start": 1}, {"qalys_before": 0.7}, years=years)
    assert result.arms["qalys"][0] == pytest.approx(0.7 + 1.5 * 0.8 + 0.3 * 0.4)


@pytest.mark.parametrize("age", [40, 45, 50])
def test_interpolated_curves_start_at_their_own_first_age(age):
    result = interpolated(age=[age, age + 1, age + 2])
    assert result.arms["qalys"][0] == pytest.approx(1.5 * 0.8 + 0.3 * 0.4)
    assert any(f"starts at age {age}" in each for each in result.warnings) == (age != 45)
