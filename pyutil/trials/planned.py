"""Read a trial's rows onto its schedule of planned visits."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyutil.common.arguments import FINITE, STATE_UTILITY, Bools, Floats, column
from pyutil.common.codes import question_utilities
from pyutil.common.cycles import DAYS_A_YEAR
from pyutil.common.visits import per_year, unit_named, usual_column, visit_order, visit_years
from pyutil.errors import InputError, listed, warn
from pyutil.formulas.values import as_factor, from_column
from pyutil.regression.blocks.visits import planned_visits
from pyutil.trials.deaths import warn_of_unused_deaths
from pyutil.trials.qalys import with_utilities
from pyutil.trials.timelines import timelines
from pyutil.trials.visits import TrialVisits

_MOMENT, _DAY = 1e-9, 1 / DAYS_A_YEAR


def trial_visits(
    data: pd.DataFrame,
    *,
    arm: str | None = None,
    patient: str = "id",
    time: str = "time",
    utility: str = "utility",
    time_unit: str | None = None,
    death: str | None = None,
    horizon: float | None = None,
    visit_times: Mapping[Any, float] | None = None,
) -> TrialVisits:
    """Lay a trial out by patient and planned visit, to see and then handle what is missing.

    Every patient is expected at every visit until they die. The first visit is the baseline.

    Parameters
    ----------
    data
        One row per visit, in any order. A missed visit may have no row, or a missing utility.
        Wide and long tables are read as by `tidy_visits`.
    arm
        The column that holds the randomised arm.
    patient, time, utility
        The columns that hold the identifier, the planned visit and the utility. A visit is a
        number such as the month, or a name such as "Week 12", but not the day attended.
    time_unit
        What numbered visits, `death` and `horizon` are in: "days", "weeks", "months" or "years".
    death
        The column that holds the time of death, on the same clock as `time`; missing if alive.
    horizon
        The time of the last visit to use. By default, all are used.
    visit_times
        The time, in `time_unit`, of each visit whose name or number does not state it, such as
        `{1: 0, 2: 6, 3: 12}`.

    Returns
    -------
    TrialVisits
        It prints the table of completion by arm and visit, and is the input of
        `qaly_difference` and `impute_utilities`.
    """
    data = with_utilities(data, patient, utility)
    given = {"patient": patient, "time": time, "utility": utility}
    found = {kind: usual_column(data, kind, name) for kind, name in given.items()}
    optional = {"arm": arm, "death": death}
    found |= {kind: column(data, name) for kind, name in optional.items() if name is not None}
    columns = {kind: str(cells.name) for kind, cells in found.items()}
    if len(set(columns.values())) < len(columns):
        read = ", ".join(f'{kind} in "{name}"' for kind, name in columns.items())
        raise InputError(f"One column cannot hold two things, but the columns are: {read}.")
    if data.empty:
        raise InputError("There are no visits: the data have no rows.")
    for kind in ("patient", "time"):
        _refuse(data, _is_blank(found[kind]), f'"{found[kind].name}" is missing.')
    who = pd.factorize(found["patient"], sort=True)[0]
    unit = time_unit or unit_named(found["time"].name)
    timed = unit is not None or death is not None or horizon is not None or bool(visit_times)
    when, names, years = _schedule(found["time"], who, unit, visit_times, timed=timed)
    repeated = pd.Series(who * len(names) + when).duplicated().to_numpy()
    _refuse(data, repeated, "the patient has a second row for this visit. Keep one of them.")

    values = np.full((who.max() + 1, len(names)), np.nan)
    values[who, when] = STATE_UTILITY.array("utility", found["utility"])
    question_utilities(f'"{columns["utility"]}"', values[who, when], data)
    patients = _per_patient(data, who, found)
    deaths = np.full(len(patients), np.nan)
    if death is not None:
        baseline = found["time"].iloc[int(np.argmin(when))]
        deaths = _deaths(patients, columns, baseline, time_unit, visit_times)
    alive, impossible = _alive(values, years - years[0], deaths)
    problem = "there is a utility after the patient's death. Are both times in the same unit?"
    _refuse(data, impossible[who, when], problem)
    values[~alive] = np.nan
    kept = len(names) if horizon is None else _visits_within(horizon, unit, names, years)
    if death is None:
        seen_last = ~np.isnan(values[who, kept - 1])
        warn_of_unused_deaths(data, columns, complete=found["patient"][seen_last])
    return TrialVisits(
        patients=patients.reset_index(drop=True),
        utilities=pd.DataFrame(values[:, :kept], columns=names[:kept]),
        years=years[:kept] - years[0],
        death_years=deaths,
        visits_alive=alive.sum(axis=1),
        visits_followed=(~np.isnan(values) * np.arange(1, len(names) + 1)).max(axis=1),
        columns=columns,
    )


def _refuse(data: pd.DataFrame, bad: Bools, problem: str) -> None:
    if bad.any():
        others = f" The same goes for {bad.sum() - 1:,} more." if bad.sum() > 1 else ""
        raise InputError(f"row {data.index[int(np.argmax(bad))]}: {problem}{others}")


def _is_blank(cells: "pd.Series[Any]") -> Bools:
    codes, labels = pd.factorize(cells)
    # The code of a missing value is -1, which picks the last entry.
    return np.array([*(not str(label).strip() for label in labels), True])[codes]


def _schedule(
    cells: "pd.Series[Any]",
    who: NDArray[np.intp],
    unit: str | None,
    visit_times: Mapping[Any, float] | None,
    *,
    timed: bool,
) -> tuple[NDArray[np.intp], list[str], Floats]:
    """Give each row's place in the schedule, and each visit's name and time in years."""
    if cells.dtype.kind in "mM" or cells.nunique() > 2 * np.bincount(who).max() + 2:
        raise InputError(
            f'"{cells.name}" has {cells.nunique():,} different values, so it seems to be when each '
            'patient came. Give the planned visit, such as its month or its name ("Week 12").'
        )
    if not timed and visit_order(cells.unique()) is None:
        visits, is_sure = planned_visits(cells, None)
        names = list(visits.categories)
        if not is_sure:
            warn(
                f"The visits were put in the order {listed(names)}. To change it, give visit_times."
            )
        return visits.codes.astype(np.intp), names, np.full(len(names), np.nan)
    years, first, when = np.unique(
        visit_years(cells, unit, visit_times), return_index=True, return_inverse=True
    )
    names = [str(name) for name in as_factor(from_column(cells.iloc[first]))]
    if not 0 <= years[0] <= _DAY:
        warn(
            f'The first visit, "{names[0]}", is not at time 0, but is taken as the baseline. If '
            "that is wrong, add the baseline's rows, or remove those of earlier visits."
        )
    return when, names, years


def _per_patient(
    data: pd.DataFrame, who: NDArray[np.intp], found: Mapping[str, "pd.Series[Any]"]
) -> pd.DataFrame:
    """Keep the columns that never change within a patient, each labelled by their first row."""
    firsts, kept = data.index[np.unique(who, return_index=True)[1]], {}
    required = {found[kind].name: kind for kind in ("arm", "death") if kind in found}
    for name, cells in data.drop(columns=[found["time"].name, found["utility"].name]).items():
        if not isinstance(cells.iloc[0], Hashable):
            continue
        codes = np.where(_is_blank(cells), -1, pd.factorize(cells)[0])
        # Each patient's last row that has a value, or else -1.
        source = np.full(len(firsts), -1)
        np.maximum.at(source, who[codes >= 0], np.flatnonzero(codes >= 0))
        differs = (codes >= 0) & (codes != codes[source][who])
        if name in required:
            _refuse(data, differs, f'the patient has two different values of "{name}".')
        if required.get(name) == "arm":
            _refuse(data, source[who] < 0, f'the patient has no "{name}".')
        if not differs.any():
            kept[str(name)] = cells.iloc[source].where(source >= 0).array
    return pd.DataFrame(kept, index=firsts)


def _deaths(
    patients: pd.DataFrame,
    columns: Mapping[str, str],
    baseline: Any,
    unit: str | None,
    visit_times: Mapping[Any, float] | None,
) -> Floats:
    """Read the deaths as `patient_qalys` does, in years from the baseline."""
    rows = patients.assign(**{columns["time"]: baseline, columns["utility"]: np.nan})
    names = {kind: name for kind, name in columns.items() if kind != "arm"}
    read = timelines(rows, **names, time_unit=unit, visit_times=visit_times)
    return read.rows["death"].to_numpy(dtype=np.float64)


def _alive(values: Floats, years: Floats, deaths: Floats) -> tuple[Bools, Bools]:
    """Flag the visits before death, and any utility that a death rules out.

    A patient may come early to a visit, and die before the day that was planned for it.
    """
    answered = np.nan_to_num(values) != 0
    dead = (deaths[:, None] <= years + _MOMENT) & (years > 0)
    came_early = answered & (deaths[:, None] > (years + np.append(0, years[:-1])) / 2)
    return ~dead | came_early, dead & answered & ~came_early


def _visits_within(horizon: float, unit: str | None, names: list[str], years: Floats) -> int:
    distance = np.abs(years - FINITE.scalar("horizon", horizon) / per_year(unit))
    nearest = int(np.argmin(distance))
    if distance[nearest] > _DAY / 2:
        raise InputError(
            f"horizon is {horizon:g} {unit}, but must be the time of a planned visit. The nearest "
            f'is "{names[nearest]}", at {years[nearest] * per_year(unit):g}.'
        )
    return nearest + 1
