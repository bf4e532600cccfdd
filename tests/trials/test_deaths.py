import numpy as np
import pandas as pd
import pytest

import pyutil as pu

NAN = np.nan


def visits(patients=2, **own):
    """Give each patient a utility of 1 at baseline and at week 26, and columns of their own."""
    rows = {"id": np.repeat(range(patients), 2), "visit": ["Baseline", "Week 26"] * patients}
    return pd.DataFrame(rows | {name: np.repeat(each, 2) for name, each in own.items()}).assign(
        utility=1.0
    )


@pytest.mark.parametrize("name", ["DTHDY", "DTHADY", "DeathDay", "daystodeath", "death_days"])
def test_a_death_is_in_the_unit_that_its_name_states(name):
    data = visits(**{name: [364, NAN]})
    expected = (182 + 182 / 2) / 365.25
    with pytest.warns(pu.PyutilWarning, match="read in days, as its name says, and not in weeks"):
        found = pu.patient_qalys(data, death=name, time_unit="weeks")
    assert found.patients["qalys"][0] == pytest.approx(expected)
    assert pu.trial_visits(data, death=name).death_years[0] == pytest.approx(364 / 365.25)


@pytest.mark.parametrize("read", [pu.patient_qalys, pu.trial_visits])
def test_deaths_that_were_not_named_are_pointed_out(read):
    with pytest.warns(pu.PyutilWarning, match='"death_week" seems to record deaths'):
        read(visits(DTHFL=["Y", ""], death_week=[20, NAN]).assign(utility=[1, NAN, 1, 1]))
    read(visits(died=[0, 0], deadline=[1, 2]))
    read(visits(died=[1, 0]).assign(utility=[1, 0, 1, 1]))


@pytest.mark.parametrize("name", ["dead_at_12_months", "death_1year", "died_30day"])
def test_a_flag_is_known_although_its_name_has_a_unit(name):
    with pytest.raises(pu.InputError, match="seems to say who died"):
        pu.patient_qalys(visits(3, **{name: [1, 1, NAN]}), death=name)


def test_a_code_for_the_living_is_questioned():
    with pytest.warns(pu.PyutilWarning, match="If 999 means alive"):
        pu.patient_qalys(visits(3, death_day=[200, 999, 999]), death="death_day")


@pytest.mark.parametrize(
    "flag",
    ["alive", "vital_status", "death_flag", "OS.event", "event_os", "patient_status", "isdead"],
)
def test_a_survival_time_beside_its_indicator_is_questioned(flag):
    data = visits(5, os_weeks=[30, 40, 50, 60, 70], **{flag: [0, 1, 1, 0, 1]})
    with pytest.warns(pu.PyutilWarning, match="marks some as censored"):
        pu.patient_qalys(data, death="os_weeks")


def test_a_length_of_follow_up_in_a_name_is_no_unit():
    data = visits(death_5yr=[52, NAN])
    found = pu.patient_qalys(data, death="death_5yr", time_unit="weeks")
    assert found.patients["qalys"][0] == pytest.approx((182 + 182 / 2) / 365.25)


@pytest.mark.parametrize("read", [pu.patient_qalys, pu.trial_visits])
def test_a_death_after_full_follow_up_makes_no_dropout(read):
    read(visits(died=[1, 0]), horizon=26, time_unit="weeks")
    read(visits(years_studied=[12, 9]).assign(utility=[1, NAN, 1, 1]))


def test_ordinary_deaths_raise_no_doubt():
    days = [99, 99, 300, 300, 300, 400]
    data = visits(6, death_day=days, smoking_status=[0, 1] * 3).query("visit == 'Baseline'")
    found = pu.patient_qalys(data, death="death_day").patients["qalys"]
    assert list(found) == pytest.approx(np.array(days) / 2 / 365.25)
