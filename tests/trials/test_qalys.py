import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu
from pyutil.errors import InputError, PyutilWarning, collected_warnings


def visits(times, utilities, patient="a", died=None):
    return pd.DataFrame({"id": patient, "time": times, "utility": utilities, "died": died})


def run(data, **options):
    return pu.patient_qalys(data, **{"time_unit": "years", "death": "died", **options}).to_frame()


def qalys(*arguments, died=None, **options):
    return run(visits(*arguments, died=died), **options)["qalys"].item()


def test_patients_keep_their_order_and_visits_may_be_shuffled():
    data = pd.concat([visits([12, 0, 3], [0.9, 0.5, 0.7], "z"), visits([0, 6], [-0.2, 0.4], "a")])
    table = run(data.iloc[[0, 3, 1, 4, 2]], time_unit="months")
    assert table["id"].tolist() == ["z", "a"]
    np.testing.assert_allclose(table["qalys"], [0.25 * 0.6 + 0.75 * 0.8, 0.05])
    np.testing.assert_allclose(table["discounted_qalys"], table["qalys"])
    assert table["years"].tolist() == [1, 0.5]


@given(st.lists(st.tuples(st.floats(0.01, 3), st.floats(-0.5, 1)), min_size=2, max_size=8))
def test_the_area_is_the_trapezium_rule(steps):
    gaps, utilities = np.array(steps).T
    expected = (gaps[1:] * (utilities[1:] + utilities[:-1]) / 2).sum()
    assert qalys(gaps.cumsum(), utilities) == pytest.approx(expected, abs=1e-8)


def test_annual_discounting_splits_an_interval_at_the_anniversary():
    table = run(visits([0, 2.5], [1, 0]))
    assert table["discounted_qalys"].item() == pytest.approx(0.8 + 0.4 / 1.035 + 0.05 / 1.035**2)


def test_continuous_discounting_is_the_exact_integral():
    rho = np.log(1.06)
    expected = 1 / rho - (1 - np.exp(-10 * rho)) / (10 * rho**2)
    table = run(visits([0, 10], [1, 0]), discounting="continuous", discount_rate=0.06)
    assert table["discounted_qalys"].item() == pytest.approx(expected, rel=1e-12)


def test_death():
    course = [0, 1, 2, 3], [0.8, 0.6, None, 0]
    assert qalys(*course, died=1.5) == pytest.approx(0.7 + 0.15)
    assert qalys(*course, died=1.5, before_death="constant") == pytest.approx(0.7 + 0.3)
    assert qalys(*course, died=2) == pytest.approx(0.7 + 0.3)
    assert qalys(*course, died=[None, 1.5, None, None], horizon=5) == pytest.approx(0.85)
    assert qalys([0], [0.8], died=0.5) == pytest.approx(0.2)
    assert qalys([0], [0.8], died=0) == 0


def test_a_horizon_cuts_the_curve_and_is_never_extrapolated_to():
    table = run(
        pd.concat([visits([0, 2], [1, 0], died=3), visits([0, 0.5], [1, 1], "b")]), horizon=1
    )
    np.testing.assert_allclose(table["qalys"], [0.75, np.nan])
    assert table["reason"].tolist() == ["", "follow-up ends before the horizon"]
    assert not table["died"].any()
    assert qalys([1, 13, 19], [1, 1, None], time_unit="months", horizon=12) == pytest.approx(1)


def test_a_missing_utility_is_bridged_only_on_request_and_only_between_known_points():
    assert run(visits([0, 1, 2], [1, None, 0]))["reason"].item() == "a utility is missing"
    assert qalys([0, 1, 2], [1, None, 0], interpolate=True) == pytest.approx(1)
    assert qalys([0, 1], [1, None], died=2, interpolate=True) == pytest.approx(1)
    for utilities in ([None, 1, 1], [1, 1, None], [None] * 3):
        assert np.isnan(qalys([0, 1, 2], utilities, interpolate=True))
    assert run(visits([0], [1]))["reason"].item() == "only one visit"


def test_dates_need_no_unit():
    dates = pd.to_datetime(["2021-01-01", "2021-03-02"])
    died = pd.Timestamp("2021-04-01")
    assert qalys(dates, [1, 1], died=died, time_unit=None) == pytest.approx(75 / 365.25)


def test_an_absent_baseline_is_noticed():
    with pytest.warns(PyutilWarning, match="first visits are at different times"):
        run(pd.concat([visits([0, 1], [1, 1]), visits([0.5, 1], [1, 1], "b")]))


def test_the_result_names_its_conventions():
    shown = repr(pu.patient_qalys(visits([0, 1], [1, 1]), time_unit="years"))
    assert "QALYs for 1 of 1 patients" in shown
    assert "annual, at 3.5% a year" in shown


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (visits([0, 1], [1, 1]), {"time_unit": None}, "Say what the times are in"),
        (visits([0, 0], [1, 1]), {}, "row 1: the patient has two visits"),
        (visits([0, None], [1, 1]), {}, "row 1: the time of the visit is missing"),
        (visits([0, 1], [1, 1], ["a", None]), {}, "identifier is missing"),
        (visits([0, 1], [1, 70]), {}, "utility is 70 in row 1"),
        (visits([0, 365], [1, 1]), {}, "over 120 years"),
        (visits([0, 1], [1, 1], died=0.5), {}, "row 1: there is a utility after"),
        (visits([0, 1], [1, 1], died=[2, 3]), {}, "two different times of death"),
        (visits([0, 1], [1, 1], died=[0, 1]), {}, "seems to say who died"),
        (visits([0, 1], [1, 1], died=pd.Timestamp("2020")), {}, "both be dates"),
        (visits([0, 1], [1, 1]), {"discount_rate": 3.5}, "pass 0.035"),
        (visits([], []), {}, "no visits"),
    ],
)
def test_bad_input_is_refused(data, options, message):
    with pytest.raises(InputError, match=message):
        run(data, **options)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"utility": [0.5, -9, 0.5], "died": np.nan}, "utility is -9 in row 1"),
        ({"utility": 0.5, "died": [0, 1, np.nan]}, "seems to say who died"),
    ],
)
def test_codes_are_not_taken_for_utilities_or_times(columns, message):
    visits = pd.DataFrame({"id": [1, 2, 3], "time": 0, **columns})
    with pytest.raises(InputError, match=message):
        pu.patient_qalys(visits, time_unit="years", death="died")


@pytest.mark.parametrize("flags", [[1, None, 1], [2, 1, 1], [0, 0, 0], ["Y", None, "Y"]])
def test_no_coding_of_who_died_is_read_as_when(flags):
    with pytest.raises(InputError, match="seems to say who died"):
        run(visits(0, 0.5, [1, 2, 3], flags))


def test_deaths_at_time_1_are_read_if_the_name_says_when_and_one_alone_is_queried():
    data = visits(0, 0.5, [1, 2], 1).rename(columns={"died": "death_year"})
    assert run(data, death="death_year")["qalys"].tolist() == pytest.approx([0.25, 0.25])
    with pytest.warns(PyutilWarning, match="Its 1 was read as a time"):
        qalys([0], [0.5], died=1)


def test_a_survival_time_beside_its_indicator_is_queried():
    data = visits(0, 0.5, range(5), [3, 4, 5, 6, 7]).assign(CNSR=[0, 1, 0, 0, 1])
    with pytest.warns(PyutilWarning, match='"CNSR" marks some as censored'):
        run(data)


@pytest.mark.parametrize("interpolate", [False, True])
@pytest.mark.parametrize(
    "course", [([0, 0.25], [1, 1]), ([0, 0.25, 1], [1, 1, None]), ([0, 0.25, 3], [1, 1, 0])]
)
def test_a_death_after_the_horizon_completes_no_dropouts_curve(course, interpolate):
    assert np.isnan(qalys(*course, died=3, horizon=1, interpolate=interpolate))


@pytest.mark.parametrize(
    ("first", "last", "months", "reached"),
    [
        ("2021-03-01", "2022-03-01", 12, True),
        ("2020-03-01", "2023-03-01", 36, True),
        ("2020-01-01", "2020-12-31", 12, True),
        ("2021-02-01", "2021-05-01", 3, True),
        ("2021-03-01 15:00", "2022-03-01 09:00", 12, True),
        ("2021-03-01", "2022-02-28", 12, False),
        ("2021-02-01", "2021-04-30", 3, False),
    ],
)
def test_a_visit_on_the_anniversary_reaches_the_horizon(first, last, months, reached):
    found = qalys([first, last], [0.6, 0.6], time_unit="months", horizon=months)
    assert found == pytest.approx(0.05 * months if reached else np.nan, nan_ok=True)


def test_a_unit_in_a_columns_name_is_used_or_checked():
    data = pd.DataFrame({"Subject": 1, "study_week": [0, 52], "EQ-5D index": 1})
    result = pu.patient_qalys(data, time="study_week")
    assert result.patients["qalys"].item() == pytest.approx(364 / 365.25)
    assert 'patient in "Subject"' in repr(result)
    with pytest.warns(PyutilWarning, match="its name says weeks"):
        pu.patient_qalys(data, time_unit="months")


def test_named_visits_without_a_baseline_are_queried():
    with pytest.warns(PyutilWarning, match="No visit is a baseline"):
        assert qalys(["Month 6", "Month 12"], [1, 1]) == pytest.approx(0.5)


def test_the_shared_dropouts(shared):
    data = pu.read_table(shared / "checks/trials/fault_dropout.csv")
    table = run(data, time_unit="months", death="death_month", horizon=12)
    np.testing.assert_allclose(table["qalys"], [0.7, 0.7, np.nan, np.nan, 0.4])
    trial = pu.read_table(shared / "checks/trials/oncology_simulated.csv").dropna(subset="utility")
    with collected_warnings():  # Some baselines were missed.
        table = run(trial, time="day", time_unit="days", death="death_day", horizon=365.25)
    last = trial.groupby("patient", sort=False)[["day", "death_day"]].max()
    dropouts = ((last["day"] < 365.25) & (last["death_day"] > 365.25)).to_numpy()
    assert dropouts.sum() == 84
    assert table["qalys"][dropouts].isna().all()


def test_cdiscs_study_days_have_no_day_0():
    data = pd.DataFrame({"USUBJID": "a", "ADY": [-1, 10], "utility": 1})
    assert pu.patient_qalys(data).patients["qalys"].item() == pytest.approx(10 / 365.25)


def test_a_0_for_the_living_is_queried():
    with pytest.warns(PyutilWarning, match="If 0 means alive"):
        run(visits(0, 0.5, [1, 2, 3], [0, 4, 0]))


def test_dates_written_as_eight_digits_are_dates():
    assert qalys([20200101, 20200701], [1, 1], time_unit="days") == pytest.approx(182 / 365.25)


def test_a_time_that_is_one_for_each_patient_is_not_that_of_the_visits():
    data = pd.DataFrame({"id": 1, "Year": 2019, "month": [0, 6], "utility": 1, "death_day": 365.25})
    assert pu.patient_qalys(data, death="death_day").patients["qalys"].item() == pytest.approx(0.75)


def test_answers_must_be_scored_first():
    answers = dict.fromkeys(["id", "time", "mo", "sc", "ua", "pd", "ad"], (1,))
    with pytest.raises(InputError, match="score it with score_eq5d"):
        pu.patient_qalys(pd.DataFrame(answers))


def at_times(times, name="time", utility=1.0):
    return pd.DataFrame({"id": 1, name: times, "utility": utility})


@pytest.mark.parametrize(
    ("name", "times", "unit"),
    [
        ("time", [1, 2, 3], "months"),
        ("time", [1, 2, 3], "years"),
        ("visit", [0, 1, 2], "months"),
        ("wave", [1, 2], "years"),
        ("VISITNUM", [3, 8, 10], "weeks"),
    ],
)
def test_numbers_that_may_only_count_the_visits_are_questioned(name, times, unit):
    with pytest.warns(PyutilWarning, match="If it only counts the visits"):
        pu.patient_qalys(at_times(times, name), time_unit=unit)


@pytest.mark.parametrize(
    ("name", "times", "unit", "years"),
    [
        ("time", [0, 1, 2], "years", 2),
        ("time", [0, 1, 2, 3], "months", 0.25),
        ("month", [1, 2, 3], None, 1 / 6),
        ("fuMonths", [0, 6], None, 0.5),
    ],
)
def test_numbers_that_are_surely_times_are_not(name, times, unit, years):
    found = pu.patient_qalys(at_times(times, name), time=name, time_unit=unit)
    assert found.patients["qalys"].item() == pytest.approx(years)


def test_the_horizon_is_in_the_unit_of_the_times():
    found = pu.patient_qalys(at_times([0, 12], "month"), horizon=6)
    assert found.patients["qalys"].item() == pytest.approx(0.5)


def test_a_spreadsheets_dates_are_not_months():
    data = at_times([45322, 45395], "date")
    with pytest.warns(PyutilWarning, match="dates held as numbers"):
        pu.patient_qalys(data, time_unit="months")
    found = pu.patient_qalys(data, time_unit="days")
    assert found.patients["qalys"].item() == pytest.approx(73 / 365.25)


@pytest.mark.parametrize(
    ("data", "doubt"),
    [
        (at_times([-2, 0, 12], "week"), "before time 0"),
        (at_times([0, 6, 12], "week", [0.8, -1, 0.6]), "is -1 in row 1"),
        (at_times([0, 6, 12], "week").assign(site=[1, 1, 2]), 'more than one "site"'),
    ],
)
def test_what_would_change_the_area_unseen_is_pointed_out(data, doubt):
    with pytest.warns(PyutilWarning, match=doubt):
        pu.patient_qalys(data)


def test_redcaps_events_are_visits():
    for events in (
        ["baseline_arm_1", "6_months_arm_1"],
        ["Baseline (Arm 1: A)", "Month 6 (Arm 1: A)"],
    ):
        found = pu.patient_qalys(at_times(events, "redcap_event_name"))
        assert found.patients["qalys"].item() == pytest.approx(0.5)


def test_dates_give_the_horizon_no_unit():
    with pytest.raises(InputError, match="Say what the times are in"):
        pu.patient_qalys(at_times(pd.to_datetime(["2020-01-01", "2021-06-01"]), "day"), horizon=1)


def test_a_column_that_looks_like_utilities_is_suggested_but_not_taken():
    data = pd.DataFrame({"id": 1, "week": [0, 4, 8], "female": 1.0, "bmi": 24.5})
    with pytest.raises(InputError, match=r'"EQTOT" may hold utilities.*utility="EQTOT"'):
        pu.patient_qalys(data.assign(EQTOT=[0.5, 999, 0.7]))
