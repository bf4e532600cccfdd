import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu
from pyutil.common.cycles import Clock
from pyutil.readers.layouts.exports.arms import of_arm
from pyutil.readers.layouts.exports.traces.reading import read_trace
from pyutil.readers.layouts.exports.traces.states import Expected

STATES = ["well", "very ill"]
TRACE = pd.DataFrame(
    {"Well": [1, 0.5, 0, 0, 0], "Very_Ill": [0, 0.3, 0.2, 0, 0]}, index=range(2, 7)
)
MOVED = TRACE.assign(Well=[0.9, 0.5, 0, 0, 0], Very_Ill=[0.1, 0.3, 0.2, 0, 0])


def check(trace, cycle_length=1 / 12, **known):
    known = {"states": STATES, "needed": STATES, "age": 62} | known
    living = read_trace(trace, Expected(clock=Clock(cycle_length), **known)).living
    return pd.DataFrame({name: shares.mean(axis=0) for name, shares in living.items()})


def test_names_match_in_any_spelling():
    clocks = TRACE.assign(Cycle=range(1, 6), Month=range(5), Year=0, Age=62 + np.arange(5) / 12)
    assert check(clocks).equals(TRACE.set_axis(STATES, axis=1).reset_index(drop=True))


def test_a_state_may_be_left_out_only_if_the_dead_are_shown():
    assert list(check(TRACE[["Well"]].assign(Dead=1 - TRACE["Well"]))) == ["well"]
    with pytest.raises(pu.InputError, match='no column for "very ill"'):
        check(TRACE[["Well"]])


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        (TRACE.assign(cost=1), 'columns must be the states, but it has "cost"'),
        (TRACE.replace(0.5, 50), 'row 3, column "Well": occupancy is 50'),
        (TRACE.assign(dead=[0, 0.2, 0.8, 0.9, 1]) * 1000, "row 5: occupancy sums to 900, but must"),
        (TRACE.replace(0.3, -0.1), "row 3"),
        (TRACE.replace(0.3, 0.6), "row 3: occupancy sums to 1.1"),
        (TRACE.assign(dead=0), "row 3: occupancy sums to 0.8, but must sum to 1"),
        (TRACE.replace(0.3, np.nan), "missing in row 3"),
        (TRACE.replace(0.2, 0.9), "row 4: more are alive"),
        (TRACE.assign(well=0), "two columns"),
        (TRACE.assign(cycle=[0, 1, 3, 4, 5]), "no row is missing"),
        (TRACE.assign(week=range(5)), "Check cycle_length"),
        (TRACE.assign(time=range(0, 10, 2)), "Check cycle_length"),
        (TRACE[:1], "needs 2"),
        (TRACE.rename(columns={"Very_Ill": "near death"}), 'but it has "near death"'),
        (TRACE[[]].assign(dead=1), "no column for"),
        (TRACE.assign(cycle=[f"cycle {n}" for n in (0, 1, 3, 4, 5)]), "no row is missing"),
    ],
)
def test_a_faulty_trace_is_refused(trace, message):
    with pytest.raises(pu.InputError, match=message):
        check(trace)


def test_a_cohort_that_starts_incomplete_is_announced():
    with pytest.warns(pu.PyutilWarning, match="Only 50.0%"):
        check(TRACE / 2)


def test_what_a_spreadsheet_or_r_adds_is_understood():
    dead = 1 - TRACE.sum(axis=1)
    extras = {
        "column 1": [f"cycle {n}" for n in range(5)],
        # In binary, these ages are not exactly 1 apart.
        "Age (years)": 62.1 + np.arange(5),
        "Dead (disease)": 0.7 * dead,
        "other_death": 0.3 * dead,
        "Check": True,
    }
    assert check(TRACE.assign(**extras), 1).equals(check(TRACE))


def test_a_corrected_trace_is_not_corrected_again_unannounced():
    assert len(check(TRACE * 0.97, first_cycle=0)) == 5
    with pytest.warns(pu.PyutilWarning, match="already corrected"):
        check(TRACE * 0.97, first_cycle=0, as_they_stand=False)


@pytest.mark.parametrize(
    "trace",
    [
        MOVED.assign(cycle=range(1, 6)),
        MOVED.assign(time=np.arange(1, 6) / 12),
        (TRACE * 0.9999).assign(dead=1 - 0.9999 * TRACE.sum(axis=1)),
    ],
)
def test_a_trace_that_may_start_at_cycle_1_is_announced_until_that_is_settled(trace):
    with pytest.warns(pu.PyutilWarning, match="set first_cycle = 1"):
        check(trace)
    assert [len(check(trace, first_cycle=first)) for first in (0, 1)] == [5, 6]


def test_a_trace_that_starts_at_cycle_0_cannot_be_said_to_start_at_1():
    with pytest.raises(pu.InputError, match='"cycle" starts at 0'):
        check(TRACE.assign(cycle=range(5)), first_cycle=1)


def test_another_cohorts_trace_is_announced():
    with pytest.warns(pu.PyutilWarning, match="starts at age 79, but this cohort's age is 62"):
        check(TRACE.assign(age=79 + np.arange(5)), 1)


def test_counts_without_the_dead_need_their_cohort_confirmed():
    with pytest.warns(pu.PyutilWarning, match="1,000 people are taken as the whole cohort"):
        assert check(TRACE * 1000).equals(check(TRACE))
    assert check(TRACE * 1000, cohort_size=2000, first_cycle=0).equals(check(TRACE) / 2)


def test_hesims_patients_are_averaged_by_their_weights():
    rows = [
        {"sample": 1, "patient_id": who, "patient_wt": weight, "state_id": state, "t": t, "prob": p}
        for who, weight, alive in ((1, 0.25, [1, 0.2]), (2, 0.75, [1, 0.6]))
        for t in (0, 1)
        for state, p in ((1, alive[t]), (2, 1 - alive[t]))
    ]
    trace = check(pd.DataFrame(rows), 1, takes={"1": "well"}, dead=["2"])
    assert trace.to_dict("list") == {"well": [1, pytest.approx(0.5)]}


CURVES = pd.DataFrame({"PFS": [1, 0.9, 0.7, 0.2], "OS": [1, 0.8, 0.7, 0.5]})
PARTITION = {"states": ["PF", "PD"], "needed": ()}


@pytest.mark.parametrize(
    ("crossing", "second_row"), [("lower", [0.8, 0]), ("raise", [0.9, 0]), ("keep", [0.9, -0.1])]
)
def test_curves_that_cross_are_accounted_for(crossing, second_row):
    with pytest.warns(pu.PyutilWarning, match="in 1 of 4 rows, .* 10.00% .* 0.1 undiscounted"):
        trace = check(CURVES * 100, 1, crossing=crossing, **PARTITION)
    assert list(trace.iloc[1]) == pytest.approx(second_row)
    assert list(trace.iloc[3]) == pytest.approx([0.2, 0.3])


def test_any_number_of_curves_may_be_named():
    takes = {"OS": "c", "on treatment": "a", "PFS": "b"}
    curves = CURVES.drop(index=1).assign(**{"on treatment": [1, 0.1, 0]})
    trace = check(curves, 1, states=list("abc"), takes=takes)
    assert list(trace.iloc[1]) == pytest.approx([0.1, 0.6, 0])
    with pytest.raises(pu.InputError, match='no state is known for "PFS" and "OS"'):
        check(CURVES, 1)


@st.composite
def exports(draw):
    """Write a known trace of two arms in one of the many ways that models do."""
    size, dead = draw(st.sampled_from([1, 100, 1000, 57.5])), draw(st.sampled_from(["Dead", "X"]))
    clock, step = draw(
        st.sampled_from([("cycle", 1), ("Time", 1 / 12), ("months", 1), ("t", 1 / 12)])
    )
    own = TRACE.assign(**{dead: 1 - TRACE.sum(axis=1)}) * size
    arms = {"drug A": own, "drug A plus B": own.set_axis(own.columns[[1, 0, 2]], axis=1)}
    times, shape = (
        np.arange(5) * step,
        draw(st.sampled_from(["alone", "beside", "stacked", "long"])),
    )
    if shape == "alone":
        table = own.assign(**{clock: times})
    elif shape == "beside":
        form = draw(st.sampled_from(["{arm}: {state}", "{state}_{arm}"]))
        columns = {form.format(arm=a, state=s): t[s] for a, t in arms.items() for s in t}
        table = pd.DataFrame(columns).assign(**{clock: times})
    else:
        heading = draw(st.sampled_from(["arm", ".strategy_names", "regimen"]))
        table = pd.concat(t.assign(**{clock: times, heading: a}) for a, t in arms.items())
        if shape == "long":
            table = table.melt([clock, heading], var_name="state_names", value_name="count")
            table = table.sample(frac=1, random_state=draw(st.integers(0, 9)))
    if draw(st.booleans()):
        table = table.assign(cost=3.0)
    return table[draw(st.permutations(list(table.columns)))].reset_index(drop=True)


@given(exports())
def test_every_layout_gives_the_same_trace(table):
    own = of_arm(table, "drug A", ["drug A", "drug A plus B"], STATES)
    trace = check(own, dead=["X"], ignore=["cost*"])
    pd.testing.assert_frame_equal(trace[STATES], check(TRACE))
