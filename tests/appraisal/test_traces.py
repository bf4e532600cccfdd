import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil.appraisal.schema import Settings
from pyutil.appraisal.traces import checked_trace

STATES = ["well", "very ill"]
TRACE = pd.DataFrame(
    {"Well": [1, 0.5, 0, 0, 0], "Very_Ill": [0, 0.3, 0.2, 0, 0]}, index=range(2, 7)
)


def check(trace, cycle_length=1 / 12, **settings):
    return checked_trace(trace, STATES, STATES, Settings(cycle_length=cycle_length, **settings), 62)


def test_names_match_in_any_spelling_and_rows_after_the_last_death_go():
    clocks = TRACE.assign(Cycle=range(1, 6), Month=range(5), Year=0, Age=62 + np.arange(5) / 12)
    assert check(clocks).to_dict("list") == {"well": [1, 0.5, 0, 0], "very ill": [0, 0.3, 0.2, 0]}


def test_a_state_may_be_left_out_only_if_the_dead_are_shown():
    assert list(check(TRACE[["Well"]].assign(Dead=1 - TRACE["Well"]))) == ["well"]
    with pytest.raises(pu.InputError, match='no column for "very ill"'):
        check(TRACE[["Well"]])


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        (TRACE.assign(cost=1), 'columns must be the states, but it has "cost"'),
        (TRACE * 1000, 'row 2, column "Well": occupancy is 1000'),
        (TRACE.replace(0.3, -0.1), "row 3"),
        (TRACE.replace(0.3, 0.6), "row 3: occupancy sums to 1.1"),
        (TRACE.assign(dead=0), "row 3: occupancy sums to 0.8, but must sum to 1"),
        (TRACE.replace(0.3, np.nan), "missing in row 3"),
        (TRACE.replace(0.2, 0.9), "row 4: more are alive"),
        (TRACE.assign(well=0), "two columns"),
        (TRACE.assign(cycle=[0, 1, 3, 4, 5]), "no row is missing"),
        (TRACE.assign(week=range(5)), "Check cycle_length"),
        (TRACE.assign(time=range(5)), "Check cycle_length"),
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
    assert len(check(TRACE * 0.97)) == 4
    with pytest.warns(pu.PyutilWarning, match="already corrected"):
        check(TRACE * 0.97, timing="middle")


def test_another_cohorts_trace_is_announced():
    with pytest.warns(pu.PyutilWarning, match="starts at age 79, but this cohort's age is 62"):
        check(TRACE.assign(age=79 + np.arange(5)), 1)
