"""Check a trial's visits and deaths, and put each patient's on a clock of their own."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import AGE, FINITE, STATE_UTILITY, Floats, column
from pyutil.common.cdisc import is_study_day
from pyutil.common.codes import question_utilities, spelt
from pyutil.common.cycles import DAYS_A_YEAR
from pyutil.common.visits import (
    KEEP_ONE,
    PER_YEAR,
    per_year,
    unit_named,
    usual_column,
    usual_columns,
    visit_years,
)
from pyutil.errors import InputError, name_key, warn
from pyutil.trials.deaths import check_deaths

_DAY = np.timedelta64(1, "D")
_PLACES = ("site", "siteid", "centre", "center", "studyid")


@dataclass(frozen=True)
class Timelines:
    """Each patient's visits, in order."""

    #: Indexed by position in the data: the `patient`'s code, the `utility`, and the `time` and
    #: `death` in years from that patient's first visit, which was at `start`. Visits after death
    #: are left out.
    rows: pd.DataFrame
    #: The identifier that each code stands for, under its column's name.
    patients: "pd.Index[Any]"
    #: The columns that were read, by what they hold.
    columns: dict[str, str]
    #: Each patient's first visit, where the times are dates.
    dates: pd.DatetimeIndex | None = None
    #: Whether the visits were timed by their names, and so should start with a baseline.
    named: bool = False

    def due(self, horizon: float) -> Floats:
        """Return the time at which each patient has been followed for a horizon, in years.

        By the calendar, an anniversary may come before a year of 365.25 days has passed.
        """
        if self.dates is None or np.isinf(horizon):
            return np.full(len(self.patients), horizon)
        dates = self.dates.normalize()
        days = np.full(len(dates), np.floor(round(horizon * DAYS_A_YEAR, 6)))
        if (months := round(12 * horizon, 6)).is_integer():
            days = np.minimum(days, (dates + pd.DateOffset(months=int(months)) - dates) / _DAY)
        return np.asarray(days - (self.dates - dates) / _DAY) / DAYS_A_YEAR


def timelines(
    data: pd.DataFrame,
    *,
    patient: str = "id",
    time: str = "time",
    utility: str = "utility",
    time_unit: str | None = None,
    death: str | None = None,
    visit_times: Mapping[Any, float] | None = None,
) -> Timelines:
    """Read visits, with the arguments of `patient_qalys`."""
    found = {"patient": usual_column(data, "patient", patient)}
    found["time"] = _time_column(data, time, found["patient"])
    found["utility"] = usual_column(data, "utility", utility)
    if data.empty:
        raise InputError("There are no visits: the data have no rows.")
    codes, identifiers = pd.factorize(found["patient"])
    times, deaths = _as_dates(found["time"]), pd.Series(np.nan, data.index)
    if death is not None:
        found["death"] = column(data, death)
        deaths = _as_dates(found["death"])
        check_deaths(data, deaths, codes)
    dated = times.dtype.kind == "M"
    if deaths.notna().any() and (deaths.dtype.kind == "M") != dated:
        raise InputError("The times of visits and of deaths must both be dates, or both numbers.")
    visits = {
        "patient": codes,
        "time": _elapsed(times) if dated else _times(times, time_unit, visit_times),
        "utility": STATE_UTILITY.array("utility", found["utility"]),
        "death": event_years(deaths, time_unit, times.name),
    }
    question_utilities(f'"{found["utility"].name}"', np.asarray(visits["utility"]), data)
    _warn_of_shared_identifiers(data, found["patient"], codes)
    rows = _checked(pd.DataFrame(visits), data.index)
    first = rows.drop_duplicates("patient")
    return Timelines(
        _from_first_visit(rows),
        pd.Index(identifiers, name=found["patient"].name),
        {kind: str(cells.name) for kind, cells in found.items()},
        pd.DatetimeIndex(times.iloc[first.index]) if dated else None,
        named=not dated and (times.dtype.kind == "O" or times.name == "visit"),
    )


def _time_column(data: pd.DataFrame, name: str, patients: "pd.Series[Any]") -> "pd.Series[Any]":
    """Find the time. A column such as the year of entry, one for each patient, is not it."""
    usual = usual_columns(data, "time") if name == "time" and name not in data else []
    fixed = [
        each for each in usual if data[each].groupby(pd.factorize(patients)[0]).nunique().max() < 2
    ]
    varying = data.drop(columns=fixed)
    return usual_column(varying if usual_columns(varying, "time") else data, "time", name)


def _warn_of_shared_identifiers(data: pd.DataFrame, patients: "pd.Series[Any]", codes: Any) -> None:
    """Catch patients who are numbered within each site, and would be taken for one."""
    for label in (label for label in data.columns if name_key(label) in _PLACES):
        places = pd.Series(pd.factorize(data[label])[0]).where(lambda place: place >= 0)
        if (moved := places > places.groupby(codes).transform("min")).any():
            who = spelt(patients.iloc[int(moved.argmax())])
            warn(
                f'Patient "{who}" has more than one "{label}", but was taken for one person. '
                f'Check that "{patients.name}" tells all the patients apart.'
            )


def _as_dates(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """Read dates that are held as ISO text or as 20240131, and put aside any time zone."""
    if cells.dtype.kind in "iuf" and cells.count() and cells.dropna().between(19e6, 21e6).all():
        dates = pd.to_datetime(
            cells.map(spelt, na_action="ignore"), format="%Y%m%d", errors="coerce"
        )
        return dates if dates.count() == cells.count() else cells
    if cells.dtype.kind == "O":
        codes, labels = pd.factorize(cells.mask(cells == ""))
        texts = pd.Index(labels, dtype=object).map(str)
        if len(texts) and texts.str.fullmatch(r"\d{4}-\d\d-\d\d([T ][\d:.]+)?").all():
            days = pd.to_datetime(texts, format="ISO8601", errors="coerce")
            if not days.hasnans:
                return pd.Series(
                    days.array.take(codes, allow_fill=True), cells.index, name=cells.name
                )
    return cells.dt.tz_localize(None) if cells.dtype.kind == "M" else cells


def _elapsed(dates: "pd.Series[Any]") -> Floats:
    return visit_years(dates - pd.Timestamp("2000-01-01"), None)


def _times(
    cells: "pd.Series[Any]", unit: str | None, visit_times: Mapping[Any, float] | None
) -> Floats:
    stated = unit_named(cells.name) if cells.dtype.kind in "iuf" and not visit_times else None
    if stated and unit and per_year(unit) != PER_YEAR[stated]:
        warn(f'"{cells.name}" was read in {unit}, though its name says {stated}. Check time_unit.')
    return visit_years(_without_gap(cells) if stated else cells, unit or stated, visit_times)


def _without_gap(times: "pd.Series[Any]") -> "pd.Series[Any]":
    """Close the gap in CDISC's study days, whose day -1 is the eve of day 1."""
    return times + (times < 0) if is_study_day(times.name) else times


def event_years(cells: "pd.Series[Any]", unit: str | None, clock: Hashable) -> Floats:
    """Return the time of an event such as death, in years, on the clock of the visits' column."""
    cells = _as_dates(cells)
    if cells.isna().all():
        return np.full(len(cells), np.nan)
    if cells.dtype.kind in "mM":
        return _elapsed(cells) if cells.dtype.kind == "M" else visit_years(cells, None)
    FINITE.array(f'"{cells.name}"', cells)  # A death is not a named visit.
    numbers, own = cells.astype("float64"), unit_named(cells.name)
    if own and unit and per_year(unit) != PER_YEAR[own]:
        warn(f'"{cells.name}" was read in {own}, as its name says, and not in {unit}.')
    return np.asarray(_without_gap(numbers)) / per_year(own or unit or unit_named(clock))


def _checked(rows: pd.DataFrame, labels: "pd.Index[Any]") -> pd.DataFrame:
    """Order the visits, give each its patient's time of death, and refuse what cannot be."""

    def refuse(bad: "pd.Series[bool]", problem: str) -> None:
        if bad.any():
            raise InputError(f"row {labels[bad.index[bad][0]]}: {problem}")

    refuse(rows["patient"] < 0, "the patient's identifier is missing.")
    by_patient = rows.groupby("patient")
    death, start = by_patient["death"].transform("min"), by_patient["time"].transform("min")
    refuse(rows["death"] > death, "the patient has two different times of death.")
    missed = rows["time"].isna() & rows["utility"].isna() & start.notna()
    refuse(rows["time"].isna() & ~missed, "the time of the visit is missing.")
    if missed.any():
        warn(
            f"Visits with neither a time nor a utility were left out: {missed.sum():,}. The "
            f"first is in row {labels[missed.index[missed][0]]}."
        )
    rows = rows.assign(death=death, start=start)[~missed]
    rows = rows.sort_values(["patient", "time"], kind="stable")
    refuse(
        rows.duplicated(["patient", "time"]), f"the patient has two visits at this time. {KEEP_ONE}"
    )
    death, start = rows["death"], rows["start"]
    refuse(death < start, "the patient dies before the first visit.")
    alive = rows["utility"].fillna(0) != 0
    refuse((rows["time"] > death) & alive, "there is a utility after the patient's death.")
    refuse(rows["time"] - start > AGE.high, "the visit is over 120 years after the first.")
    refuse(death - start > AGE.high, "the death is over 120 years after the first visit.")
    return rows


def _from_first_visit(rows: pd.DataFrame) -> pd.DataFrame:
    start = rows["start"]
    rows = rows.assign(time=rows["time"] - start, death=rows["death"] - start)
    unseen_at_death = (rows["time"] == rows["death"]) & rows["utility"].isna() & (rows["time"] > 0)
    return rows[~((rows["time"] > rows["death"]) | unseen_at_death)]
