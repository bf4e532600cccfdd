"""Models whose cycles change in length, against sums by hand."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, qalys, refusal, run
from tests.reports.test_workbook import assert_sound

SCHEDULE = {0: "3 months", "6 months": "1 year"}
TIMES, LENGTHS = np.array([0, 0.25, 0.5, 1.5, 2.5]), np.array([0.25, 0.25, 1, 1, 1])
BY_ROW = (0.8 * TRACE["well"] + 0.4 * TRACE["ill"]).to_numpy()
AT_STARTS = BY_ROW * LENGTHS @ 1.1**-TIMES
AT_ENDS = BY_ROW[1:] * LENGTHS[:-1] @ 1.1 ** -TIMES[1:]


def changing(trace=TRACE, arm=(), **settings):
    return plain(
        arms={"old": {"comparator": True, "trace": trace, **dict(arm)}},
        settings={"cycle_length": SCHEDULE, "discount_rate": 0.1} | settings,
    )


@pytest.mark.parametrize(
    ("settings", "by_hand"),
    [
        ({}, AT_STARTS),
        ({"timing": "end"}, AT_ENDS),
        (
            {"timing": "middle"},
            (BY_ROW[1:] + BY_ROW[:-1]) / 2 * LENGTHS[:-1] @ 1.1 ** -(TIMES + LENGTHS / 2)[:-1],
        ),
        ({"horizon": 1.5}, (BY_ROW * LENGTHS)[:3] @ 1.1 ** -TIMES[:3]),
        ({"cycle_length": {0: 0.25, 0.5: 1, 1.5: 2}}, AT_STARTS + 0.08 / 1.1**1.5),
    ],
)
def test_each_cycle_counts_for_its_own_length_at_its_own_time(settings, by_hand):
    assert qalys(changing(**settings)) == pytest.approx(by_hand)


@pytest.mark.parametrize(
    "clocks",
    [{"cycle": range(5), "years": TIMES}, {"time": 12 * TIMES}, {"age": 45 + TIMES}],
)
def test_the_traces_own_times_are_checked_against_the_lengths(clocks):
    trace = TRACE.assign(**clocks)
    assert qalys(changing(trace)) == pytest.approx(AT_STARTS)
    assert qalys(changing(trace[1:], first_cycle=1, timing="end")) == pytest.approx(AT_ENDS)
    assert "If the cycles change in length" in refusal(changing(trace, cycle_length=0.25))
    assert "with each cycle's length" in refusal(changing(trace, cycle_length={0: 0.25, 0.25: 1}))


def test_a_short_first_cycle_may_have_no_row_of_its_own():
    times = np.array([0.25, 1.25, 2.25, 3.25])
    settings = {"cycle_length": {0: 0.25, 0.25: 1}, "first_cycle": 1, "timing": "end"}
    by_hand = BY_ROW[1:] * [0.25, 1, 1, 1] @ 1.1**-times
    assert qalys(changing(TRACE[1:].assign(years=times), **settings)) == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("events", "numbers"),
    [
        ({"per": 1, "during": "ill", "until": 1}, [0, 0.4 * 0.25, 0.4 * 0.5, 0, 0]),
        ({"every": 0.5, "during": "well"}, [1, 0, 0.2 + 0.1, 0, 0]),
        ({"transition": ["well", "ill"]}, [0, 0.4, 0, 0.1, 0]),
    ],
)
def test_events_fall_in_the_cycles_that_hold_their_times(events, numbers):
    flows = pd.DataFrame({"from": "well", "to": "ill", "months": [3, 18], "value": [0.4, 0.1]})
    keys = changing(arm={"events": {"x": events}, "flows": flows})
    keys["disutilities"] = {"x": {"mean": 0.1, "duration": 1}}
    assert qalys(keys) == pytest.approx(AT_STARTS - 0.1 * (numbers @ 1.1**-TIMES))


def test_time_to_death_and_a_cure_point_are_times_and_not_rows():
    keys = changing(pd.DataFrame({"well": [1, 0.9, 0.6, 0.2, 0]}), discount_rate=0)
    keys["states"]["well"]["changes"] = {0.5: "cured"}
    keys["states"] |= {"cured": 0.9, "ill": {"mean": 0.4, "dying_within": 0.5}}
    alive, survivors = np.array([1, 0.9, 0.6, 0.2]), np.array([0.6, 0.5, 0.4, 0.1])
    by_row = survivors * [0.8, 0.8, 0.9, 0.9] + (alive - survivors) * 0.4
    assert qalys(keys) == pytest.approx(by_row @ LENGTHS[:-1])


def test_curves_are_interpolated_in_time():
    trace = pd.DataFrame({"years": [0, 2.5], "well": [1, 0], "ill": 0})
    by_hand = 0.8 * (1 - TIMES / 2.5) * LENGTHS @ 1.1**-TIMES
    assert qalys(changing(trace, interpolate="linear")) == pytest.approx(by_hand)


def test_a_count_of_uneven_cycles_is_not_interpolated_in_place_of_their_times():
    keys = changing(
        TRACE.assign(cycle=range(5), years=TIMES), cycle_length=0.25, interpolate="step"
    )
    assert '"cycle" and "years" tell different times' in refusal(keys)


def test_a_healthy_cohort_has_no_shortfall_like_for_like():
    qx = pu.life_table().qx.set_index("age")["male"].loc[45:]
    times = np.r_[0, 0.25, 0.5, 0.75, np.arange(1, len(qx) + 1)]
    alive = np.interp(times, np.arange(len(qx) + 1), np.cumprod([1, *(1 - qx)]))
    keys = changing(pd.DataFrame({"well": alive}), cycle_length={0: 0.25, 1: 1}, timing="middle")
    result = run(keys | {"states": {"well": {"population": True}}})
    assert result.severity["like_for_like_absolute"][0] == pytest.approx(0, abs=1e-9)
    assert "Cycles: 3 months, then 1 year after 1 year, half-cycle correction" in result.describe()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"cycle_length": {0: "week", "1 year": "year"}}, 'such as at "52 weeks"'),
        ({"cycle_length": {1: "week"}}, "from time 0"),
        ({"cycle_length": {0: 1, 1: 2, "1 year": 3}}, "where a cycle ends"),
        ({"cycle_length": True}, "must be a number of years"),
        ({"cycle_length": {0: {"weeks": 1}}}, "must be a number of years"),
        ({"timing": "simpson"}, "changing length take"),
        ({"cycle_weights": [1] * 5}, "changing length take"),
    ],
)
def test_lengths_that_cannot_be_followed_are_refused(settings, message):
    assert message in refusal(changing(**settings))


def test_a_scenario_may_change_the_lengths():
    scenario = {"settings": {"cycle_length": SCHEDULE}}
    table = run(changing(cycle_length=1) | {"scenarios": {"x": scenario}}).scenarios
    row = table.set_index("choice").loc["x"]
    assert row["comparator_qalys"] == pytest.approx(BY_ROW * LENGTHS @ 1.035**-TIMES)
    assert row["changes"] == "Settings: cycle length 3 months from 0, 1 year from 6 months."


WEEKS = 52 * 7 / 365.25


def weekly_then_yearly(**settings):
    trace = pd.DataFrame({"well": np.ones(62), "ill": 0.0})
    clock = {0: "1 week", "52 weeks": "1 year"}
    return changing(trace, **{"cycle_length": clock, "discount_rate": 0} | settings)


def test_a_yearly_cycle_that_starts_a_day_before_a_set_time_has_reached_it(tmp_path):
    keys = weekly_then_yearly(horizon=5)
    assert qalys(keys) == pytest.approx(0.8 * (WEEKS + 4))
    keys["states"]["well"]["changes"] = {"3 years": "ill"}
    result = run(keys, out=tmp_path)
    assert result.arms["qalys"][0] == pytest.approx(0.8 * (WEEKS + 2) + 0.4 * 2)
    assert_sound(tmp_path / "workbook.xlsx")
    # The table of utilities is spread over the years, and not over the weeks.
    assert "Cycle 53, age" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("method", ["stepped", "after-first-year"])
@pytest.mark.parametrize(("week", "is_announced"), [("1 week", True), (0.019230769231, False)])
def test_cycles_that_fall_just_short_of_a_year_of_discounting_are_announced(
    method, week, is_announced
):
    keys = weekly_then_yearly(discount_rate=0.035, discount_method=method)
    keys["settings"]["cycle_length"] = {0: week, "52 weeks" if is_announced else 1: "1 year"}
    assert any("as in the year before" in each for each in run(keys).warnings) == is_announced
