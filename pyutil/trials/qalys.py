"""QALYs for each patient from repeated visits, by the area under the utility curve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import DISCOUNT_RATE, Floats, Range
from pyutil.common.discounting import discount_factor
from pyutil.common.results import Result
from pyutil.common.visits import per_year, unit_named, usual_columns, usual_names
from pyutil.errors import InputError, choose, name_key, warn
from pyutil.instruments.eq5d.names import members
from pyutil.trials.deaths import warn_of_unused_deaths
from pyutil.trials.reshape import visit_rows
from pyutil.trials.timelines import Timelines, timelines

#: Here "continuous" discounts every moment at the yearly rate, not at a force of interest.
_DISCOUNTING = {"annual": "stepped", "continuous": "discrete"}
#: The share of the last utility that is left at the moment of death.
_BEFORE_DEATH = {"linear": 0.0, "constant": 1.0}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# Twelve months must reach a horizon of twelve months, whatever the division leaves.
_MOMENT = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class PatientQalys(Result):
    """Each patient's QALYs, and the conventions behind them.

    Attributes
    ----------
    patients
        One row per patient, in order of first appearance: the identifier, `years` covered, whether
        the patient `died` within them, `qalys`, `discounted_qalys` and, where those are missing,
        the `reason`.
    discount_rate, discounting, before_death, interpolate
        As given to `patient_qalys`.
    horizon
        In years, if there is one.
    columns
        The columns that were read, by what they hold.
    """

    patients: pd.DataFrame
    discount_rate: float
    discounting: str
    before_death: str
    interpolate: bool
    horizon: float | None
    columns: dict[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"QALYs for {self.patients['qalys'].count():,} of {len(self.patients):,} patients"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per patient."""
        return self.patients.copy()

    def describe(self) -> list[str]:
        """Name the conventions."""
        end = "the last" if self.horizon is None else f"{self.horizon:.4g} years"
        read = ", ".join(f'{kind} in "{name}"' for kind, name in self.columns.items())
        return [
            f"From the first visit to {end}, or to death. Utility is linear between visits"
            f"{', across missed ones too,' if self.interpolate else ''} and {self.before_death} "
            "from the last visit to death.",
            f"Discounting is {self.discounting}, at {100 * self.discount_rate:g}% a year.",
            *([f"The columns are: {read}."] if read else []),
        ]


def with_utilities(data: pd.DataFrame, patient: str, utility: str) -> pd.DataFrame:
    """Return one row per visit, reshaping a long or wide table that has no column of utilities."""
    if not isinstance(data, pd.DataFrame):
        return data
    if name_key(utility) not in map(name_key, data.columns):
        visits = visit_rows(data, patient, None if utility == "utility" else utility)
        if (
            utility == "utility"
            and members(visits.columns)
            and not usual_columns(visits, "utility")
        ):
            raise InputError(
                "The table has EQ-5D answers, but no utilities. Lay it out with tidy_visits and "
                "score it with score_eq5d (in the shell, give --version and --value-set)."
            )
        return visits
    # In "utility", "utility_6" and "utility_12", the first is only the baseline.
    is_timed = usual_names(data.columns, "time", rarer=False)
    return data if is_timed or utility != "utility" else visit_rows(data, patient)


def _warn_of_late_starts(visits: Timelines) -> None:
    starts = visits.rows["start"]
    if visits.dates is None and starts.nunique() > 1:
        warn(
            "The patients' first visits are at different times, and each patient's QALYs start "
            "at their own. If a baseline is absent, add its row with a missing utility."
        )
    elif visits.dates is None and starts.iloc[0] < 0:
        warn(
            "The first visit is before time 0, and the QALYs start at it. To start them at the "
            "baseline, leave the earlier rows out (--without in the shell)."
        )
    elif visits.named and starts.iloc[0] > 1 / per_year("days"):
        warn("No visit is a baseline, so the QALYs start at the first of the later visits.")


def _within(visits: Timelines, end: float) -> pd.DataFrame:
    """Return the visits as they bear on a horizon.

    A later death says nothing of utility before the horizon, so it completes no dropout's curve.
    A last visit that the calendar puts at the horizon is held until it.
    """
    rows = visits.rows
    later = rows["death"] > end + _MOMENT
    marks_death = later & (rows["time"] == rows["death"]) & (rows["utility"] == 0)
    rows = rows.assign(death=rows["death"].mask(later))[~marks_death]
    last = rows[rows["utility"].notna() | (rows["time"] < end)].drop_duplicates(
        "patient", keep="last"
    )
    due = visits.due(end)[last["patient"]]
    held = last[last["time"].between(due - _MOMENT, end - _MOMENT) & last["death"].isna()]
    return pd.concat([rows, held.assign(time=end)], ignore_index=True).sort_values(
        ["patient", "time"]
    )


def _segments(rows: pd.DataFrame, *, left_at_death: float, interpolate: bool) -> pd.DataFrame:
    """Return the straight line from each visit to the next, or to death."""
    if interpolate:
        # Only a missed visit between two known points can be bridged. Death is such a point.
        known = rows["time"].where(rows["utility"].notna()).groupby(rows["patient"])
        last = known.transform("max").where(rows["death"].isna(), np.inf)
        between = (rows["time"] > known.transform("min")) & (rows["time"] < last)
        rows = rows[rows["utility"].notna() | ~between]
    following = rows.groupby("patient")[["time", "utility"]].shift(-1)
    final = following["time"].isna()
    return pd.DataFrame(
        {
            "patient": rows["patient"],
            "t0": rows["time"],
            "u0": rows["utility"],
            "t1": following["time"].fillna(rows["death"]).fillna(rows["time"]),
            "u1": following["utility"].mask(final, left_at_death * rows["utility"]),
            "death": rows["death"],
        }
    )


def _areas(segments: pd.DataFrame, end: float, discount: Callable[[Floats], Floats]) -> Floats:
    """Integrate discounted utility over each segment, a year at a time.

    Within a year the integrand is smooth, and four Gauss points give it to the last digits.
    """
    t0, u0, t1, u1 = segments[["t0", "u0", "t1", "u1"]].to_numpy().T
    stop, areas = np.minimum(t1, end), np.zeros(len(segments))
    for year in range(int(np.ceil(stop.max(initial=0)))):
        low, high = np.maximum(t0, year), np.minimum(stop, year + 1)
        i = np.flatnonzero(high - low > _MOMENT)
        half = (high[i] - low[i]) / 2
        for node, weight in zip(_NODES, _WEIGHTS, strict=True):
            t = low[i] + half * (1 + node)
            u = u0[i] + (u1[i] - u0[i]) * (t - t0[i]) / (t1[i] - t0[i])
            areas[i] += weight * half * u * discount(t)
    return areas


def _totals(segments: pd.DataFrame, end: float, discount: Callable[[Floats], Floats]) -> Any:
    by_patient = segments.groupby("patient")
    followed, died = by_patient["t1"].max(), by_patient["death"].first() <= end + _MOMENT
    qalys, discounted = (
        np.bincount(segments["patient"], _areas(segments, end, factor))
        for factor in (np.ones_like, discount)
    )
    reasons: dict[str, Any] = {
        "a utility is missing": np.isnan(qalys),
        "only one visit": (followed == 0) & ~died,
        "follow-up ends before the horizon": (followed < end - _MOMENT) & ~died & (end < np.inf),
    }
    reason = np.select(list(reasons.values()), [np.str_(text) for text in reasons], "")
    return {
        "years": np.minimum(followed.to_numpy(), end),
        "died": died.to_numpy(),
        "qalys": np.where(reason == "", qalys, np.nan),
        "discounted_qalys": np.where(reason == "", discounted, np.nan),
        "reason": reason,
    }


def patient_qalys(
    data: pd.DataFrame,
    *,
    patient: str = "id",
    time: str = "time",
    utility: str = "utility",
    time_unit: str | None = None,
    death: str | None = None,
    horizon: float | None = None,
    discount_rate: float = 0.035,
    discounting: str = "annual",
    before_death: str = "linear",
    interpolate: bool = False,
    visit_times: Mapping[Any, float] | None = None,
) -> PatientQalys:
    """Work out each patient's QALYs as the area under the utilities at repeated visits.

    Each patient's clock starts at their first visit.

    Parameters
    ----------
    data
        One row per visit, in any order; or utilities in any layout that `tidy_visits` reads.
    patient, time, utility
        The columns that hold the identifier, the time and the utility. If the data lack a
        default, the one column with a usual name is taken, such as `USUBJID` or `visit`. A time
        is a number, a date, or a name such as "Baseline" or "Week 12".
    time_unit
        The unit of times given as numbers, and of `horizon`: "days", "weeks", "months" or "years".
        A column whose name states its unit, such as `week` or `death_day`, needs none.
    death
        The column that holds the time of death, on the same clock as `time`; missing if alive.
    horizon
        Count QALYs up to this long after the first visit. A patient who was alive then, but was
        followed for less, gets none. With dates, a visit on the anniversary reaches it. Without
        a horizon, each patient is counted to their last visit or death.
    discount_rate
        The yearly rate, as a fraction. Undiscounted QALYs are returned too.
    discounting
        "annual" leaves the first year undiscounted and steps at each anniversary; "continuous"
        discounts every moment.
    before_death
        From the last visit to death, utility falls to 0 ("linear") or stays ("constant").
    interpolate
        Whether to bridge a missing utility from the points on either side. Otherwise it leaves
        the patient's QALYs missing.
    visit_times
        The time, in `time_unit`, of each visit whose name or number does not state it, such as
        `{"End of treatment": 30}`.

    Returns
    -------
    PatientQalys
        Its `to_frame()` has one row per patient, with `qalys` and `discounted_qalys`.
    """
    rate = DISCOUNT_RATE.scalar("discount_rate", discount_rate)
    convention = choose("discounting", discounting, _DISCOUNTING)
    left_at_death = choose("before_death", before_death, _BEFORE_DEATH)
    horizon = None if horizon is None else Range(low=0).scalar("horizon", horizon)
    data = with_utilities(data, patient, utility)
    visits = timelines(
        data,
        patient=patient,
        time=time,
        utility=utility,
        time_unit=time_unit,
        death=death,
        visit_times=visit_times,
    )
    _warn_of_late_starts(visits)
    if horizon is not None:
        own_unit = unit_named(visits.columns["time"]) if visits.dates is None else None
        horizon /= per_year(time_unit or own_unit)
    end = np.inf if horizon is None else horizon
    segments = _segments(_within(visits, end), left_at_death=left_at_death, interpolate=interpolate)
    totals = _totals(segments, end, lambda t: discount_factor(t, rate, convention))
    table = pd.DataFrame({visits.patients.name: visits.patients, **totals})
    if death is None:
        complete = table["qalys"].notna() & (horizon is not None)
        warn_of_unused_deaths(data, visits.columns, visits.patients[complete])
    return PatientQalys(
        table, rate, discounting, before_death, bool(interpolate), horizon, visits.columns
    )
