"""Each kind of loss, and utilities by time to death, against sums by hand."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, refusal, run

EVENT = {"mean": 0.1, "std_error": 0.01, "duration": 0.5}
LASTING = {"mean": 0.1, "std_error": 0.01}
WELL, ILL = TRACE["well"].to_numpy(), TRACE["ill"].to_numpy()
DISCOUNT = 1.1 ** -np.arange(5)
TREATED = np.array([1, 0.25, 0, 0, 0])
FLOWS = pd.DataFrame({"from": "well", "to": "ill", "cycle": [1, 2, 3], "value": [0.4, 0.2, 0.1]})


def with_events(events, loss=EVENT, trace=TRACE, settings=(), **arm):
    arms = {"old": {"comparator": True, "trace": trace, "events": {"x": events}, **arm}}
    settings = {"discount_rate": 0.1, **dict(settings)}
    return plain(disutilities={"x": loss}, arms=arms, settings=settings)


def lost(keys):
    return -run(keys).by_state.set_index("state")["qalys"]["x"]


@pytest.mark.parametrize(
    ("events", "numbers"),
    [
        (0.3, [0.3, 0, 0, 0, 0]),
        ({"number": 0.1, "per": "month", "over": "6 months"}, [0.6, 0, 0, 0, 0]),
        ({"number": 2, "after": 2}, [0, 0, 2 * 0.6, 0, 0]),
        ({"number": 0.5, "per": "month", "during": "ill"}, 6 * ILL),
        ({"per": 1, "during": ["well", "alive"], "after": 1, "until": 2.5}, [0, 0.9, 0.3, 0, 0]),
        ({"every": 2, "during": "well"}, [1, 0, 0.2, 0, 0]),
        ({"every": "6 months", "until": 1.2, "number": "10%"}, [0.1 + 0.095, 0.09, 0, 0, 0]),
        ({"transition": "dead"}, [0, 0.1, 0.3, 0.4, 0.2]),
        ({"transition": ["well", "ill"], "number": 0.5}, [0, 0.2, 0.1, 0.05, 0]),
    ],
)
def test_events_fall_in_their_cycles(events, numbers):
    assert lost(with_events(events, flows=FLOWS)) == pytest.approx(0.05 * (numbers @ DISCOUNT))


def test_a_loss_with_no_duration_lasts_as_long_as_the_treatment():
    trace = TRACE.assign(**{"On treatment": TREATED}) * 200
    keys = with_events({"during": "on treatment", "number": "40%"}, LASTING, trace)
    assert lost(keys) == pytest.approx(0.1 * 0.4 * TREATED @ DISCOUNT)


def test_a_column_may_count_the_moves():
    keys = with_events({"transition": "new cases"}, trace=TRACE.assign(**{"new cases": TREATED}))
    assert lost(keys) == pytest.approx(0.05 * TREATED @ DISCOUNT)


def test_a_half_cycle_correction_puts_each_move_in_the_middle_of_its_own_cycle():
    keys = with_events({"transition": "dead"}, settings={"timing": "middle"})
    deaths = np.array([0.1, 0.3, 0.4, 0.2])
    assert lost(keys) == pytest.approx(0.05 * deaths @ 1.1 ** -np.arange(0.5, 4))


def test_administrations_take_no_weight_from_a_rule_of_integration():
    keys = with_events({"every": 2, "during": "well"}, settings={"timing": "simpson"})
    assert lost(keys) == pytest.approx(0.05 * (1 + 0.2 / 1.21))


def test_a_recurring_loss_ages_with_the_cohort():
    people = {"ref_age": 45, "ref_prop_female": 0}
    keys = with_events({"during": "ill"}, LASTING | people, settings={"adjustment": "mlt"})
    keys["states"] = {name: {"mean": 0.5, "adjust": False} for name in ("well", "ill")}
    aged = pu.adjust_disutility(0.1, age=45 + np.arange(5), prop_female=0, method="mlt", **people)
    assert lost(keys) == pytest.approx((aged * ILL) @ DISCOUNT)


def test_carers_losses_stay_out_of_the_shortfall_and_the_weight():
    arms = {
        "old": {"comparator": True, "trace": TRACE, "costs": 0},
        "new": {"trace": TRACE.assign(well=WELL + ILL, ill=0), "costs": 1000},
    }
    carers = {"disutilities": {"caring": LASTING | {"carer": True}}}
    result = run(plain(arms=arms, events={"caring": {"during": "ill", "number": 1.5}}, **carers))
    assert list(result.arms["carer_qalys"]) == pytest.approx([-0.15, 0])
    assert result.severity["absolute"][0] == run(plain(arms=arms)).severity["absolute"][0]
    row, weight = result.comparisons.iloc[0], result.severity["weight"][0]
    assert weight > 1
    assert row["weighted_icer"] == pytest.approx(1000 / (weight * 0.4 + 0.15))
    assert row["weighted_icer_without_carers"] == pytest.approx(1000 / (weight * 0.4))
    assert row["icer_without_carers"] == pytest.approx(2500)
    drawn = result.draws["carers' QALYs: old"]
    np.testing.assert_allclose(drawn, -1.5 * result.draws["disutility: caring"])


def test_an_arms_number_changes_only_the_number_of_shared_events():
    keys = with_events(0.5, LASTING) | {"events": {"x": {"during": "ill", "number": 9}}}
    assert lost(keys) == pytest.approx(0.05 * ILL @ DISCOUNT)


def test_those_near_death_take_their_own_utility():
    # One in ten dies each year, so 0.05 are always within six months of death and 0.15 in the rest.
    trace = pd.DataFrame({"alive": np.linspace(1, 0, 11)})
    states = {
        "alive": {"mean": 0.8},
        "last two years": {"mean": 0.6, "dying_within": 2},
        "last months": {"mean": 0.2, "dying_within": "6 months"},
    }
    result = run(plain(states=states, arms={"a": {"comparator": True, "trace": trace}}))
    years = {"alive": 5.5 - 1.9, "last months": 10 * 0.05, "last two years": 9 * 0.15 + 0.05}
    assert dict(result.by_state.set_index("state")["life_years"]) == pytest.approx(years)
    assert result.arms["qalys"][0] == pytest.approx(3.6 * 0.8 + 0.5 * 0.2 + 1.4 * 0.6)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (with_events({"during": "il", "per": 1}), 'no column "il". Did you mean "ill"'),
        (with_events({"during": "ill"}), "say how often it happens"),
        (with_events(1, LASTING), "disutilities.x.duration: This key is missing"),
        (with_events({"transition": ["well", "ill"]}), 'Give "old" its flows'),
        (with_events({"transition": "ill"}), "A transition is two states"),
        (with_events({"transition": ["well", "sick"]}, flows=FLOWS), 'never holds "sick"'),
        (with_events({"transition": ["well", "ill"]}, flows=FLOWS.assign(value=0.5)), "not allow"),
        (with_events({"per": "week"}), "These go together: per, over"),
        (with_events({"every": 1, "after": 2, "until": 1}), "must be later"),
    ],
)
def test_events_that_cannot_be_counted_are_refused(keys, message):
    assert message in refusal(keys)


def from_cycle_1(events, **settings):
    arm = {"comparator": True, "trace": TRACE[1:], "qalys_before": 0, "events": {"loss": events}}
    result = run(
        plain(
            disutilities={"loss": {"mean": 0.1, "duration": 1}},
            arms={"old": arm},
            settings={"first_cycle": 1, "timing": "end"} | settings,
        )
    )
    events = -10 * result.by_state.set_index("state")["qalys"]["loss"]
    return events, any("who is exposed in cycle 0" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("events", "settings", "number", "is_announced"),
    [
        ({"transition": "dead"}, {}, 1, False),
        ({"every": 1}, {}, 1 + 0.9 + 0.6 + 0.2, False),
        ({"after": 0.5}, {}, 0.95, False),
        ({"every": 1, "during": "well"}, {}, 0.5 + 0.5 + 0.2, True),
        ({"every": 1, "during": "well", "after": 1}, {}, 0.5 + 0.2, False),
        ({"transition": "dead"}, {"trace_start": 1}, 0.9, True),
    ],
)
def test_a_cohort_is_alive_at_a_start_that_has_no_row(events, settings, number, is_announced):
    assert from_cycle_1(events, **settings) == (pytest.approx(number), is_announced)


STEADY = pd.DataFrame({"well": np.ones(7), "ill": 0.0})
#: Each way to count six years, and the rows that it takes.
COUNTINGS = {
    "start": ({}, slice(6)),
    **{x: ({"timing": x}, slice(7)) for x in ("middle", "end", "trapezoid", "simpson")},
    "own halves": ({"cycle_weights": [0.5, 1, 1, 1, 1, 1, 0.5]}, slice(7)),
    "own from cycle 1": ({"cycle_weights": [1] * 6, "first_cycle": 1}, slice(1, 7)),
}


def number_of(events, trace, counting, **settings):
    own, rows = COUNTINGS[counting]
    settings = {"discount_rate": 0, **own, **settings}
    return lost(with_events(events, trace=trace[rows], settings=settings)) / 0.05


@pytest.mark.parametrize("counting", COUNTINGS)
@pytest.mark.parametrize(
    ("limits", "settings", "years"),
    [
        ({"until": 1}, {}, 1),
        ({"after": 1, "until": 4}, {}, 3),
        ({"after": 2}, {}, 4),
        ({"until": 6}, {}, 6),
        ({"until": 4}, {"horizon": 4}, 4),
        ({"after": 4}, {"horizon": 4}, 0),
    ],
)
def test_a_steady_rate_runs_for_the_whole_time_between_its_limits(
    counting, limits, settings, years
):
    events = {"during": "well", "per": "year", **limits}
    assert number_of(events, STEADY, counting, **settings) == pytest.approx(years)


@pytest.mark.parametrize("counting", [x for x in COUNTINGS if x != "simpson"])
def test_the_moves_between_two_times_are_the_same_however_rows_are_counted(counting):
    trace = TRACE.reindex(range(7), method="ffill")
    assert number_of({"transition": "dead", "until": 1}, trace, counting) == pytest.approx(0.1)
    later = {"transition": "dead", "after": 1, "until": 2.5}
    assert number_of(later, trace, counting) == pytest.approx(0.3 + 0.4 / 2)


def test_moves_in_the_first_row_come_before_any_limit():
    trace = TRACE.assign(cases=TREATED)
    assert number_of({"transition": "cases", "until": 1}, trace, "start") == pytest.approx(1.25)
    assert number_of({"transition": "cases", "after": 0.5}, trace, "start") == pytest.approx(0.125)


@pytest.mark.parametrize("counting", COUNTINGS)
@pytest.mark.parametrize("horizon", [{}, {"horizon": 6}, {"horizon": 20}])
def test_administrations_go_on_for_as_long_as_the_trace_is_counted(counting, horizon):
    assert number_of({"every": "3 months"}, STEADY, counting, **horizon) == pytest.approx(24)


def after_a_stage(flows, delay):
    settings = {"trace_start": delay, "discount_rate": 0, "horizon": 3, "timing": "end"}
    events = {"transition": ["well", "ill"], "until": 2}
    result = run(with_events(events, settings=settings, flows=flows, qalys_before=0))
    number = -result.by_state.set_index("state")["qalys"]["x"] / 0.05
    return number, " ".join(each for each in result.warnings if "flows" in each)


@pytest.mark.parametrize("delay", [0.5, 1, 2.25])
def test_flows_may_count_from_the_start_of_the_model_or_of_the_trace(delay):
    flows = pd.DataFrame({"from": "well", "to": "ill", "value": [0.4, 0.2, 0.1, 0]})
    assert after_a_stage(flows.assign(years=np.arange(1, 5)), delay) == (pytest.approx(0.6), "")
    number, said = after_a_stage(flows.assign(years=delay + np.arange(1, 5)), delay)
    assert number == pytest.approx(0.6)
    assert "count from the model's start" in said


def test_flows_whose_cycles_are_in_doubt_are_announced():
    late = FLOWS.assign(cycle=[2, 3, 4], value=0.0)
    assert "it has no first cycle" in after_a_stage(late, 1)[1]
    early = FLOWS.assign(to="dead", cycle=[0, 1, 2], value=0.1)
    result = run(with_events({"transition": ["well", "dead"]}, flows=early))
    assert any("number the cycles from 1" in each for each in result.warnings)
