"""Mean utilities by the time left to live."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, Range, column
from pyutil.common.cycles import DAYS_A_YEAR
from pyutil.common.results import Result
from pyutil.errors import FitError, InputError, choose_name, warn
from pyutil.formulas.syntax import Name
from pyutil.formulas.values import from_codes
from pyutil.regression.core.sample import rows_to_use
from pyutil.regression.mixed.model import MixedModel, fit_mixed
from pyutil.tables import Source
from pyutil.trials.predictors import Covariates, as_terms
from pyutil.trials.qalys import with_utilities
from pyutil.trials.timelines import Timelines, event_years, timelines

BAND, _UNKNOWN = "time_to_death", "unknown"
_CENSORED = {
    "exclude": "are left out",
    "longest": "are put in the longest band",
    "separate": f'form the band "{_UNKNOWN}"',
}


@dataclass(frozen=True, eq=False, repr=False)
class UtilitiesByTimeToDeath(Result):
    """Mean utilities in bands of time to death, from `utilities_by_time_to_death`.

    Attributes
    ----------
    bands
        One row per band of `time_to_death`: its `rows` and `patients`, their `observed_mean`, and
        the model's `utility` with its `std_error`, `conf_low`, `conf_high` and `df`.
    model
        The mixed model, for contrasts and draws.
    data
        The rows that were fitted, with the column `time_to_death`. Any other model can be
        fitted to them.
    notes
        How the visits of the living were treated.
    sources
        The publications behind the model.
    """

    bands: pd.DataFrame
    model: MixedModel
    data: pd.DataFrame
    notes: tuple[str, ...]
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return "Mean utility by time to death"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per band."""
        return self.bands.copy()

    def describe(self) -> list[str]:
        """Name the model, and say how the visits of the living were treated."""
        return [*self.model.describe(), *self.notes]


def utilities_by_time_to_death(
    data: pd.DataFrame,
    *,
    death: str,
    patient: str = "id",
    time: str = "time",
    utility: str = "utility",
    time_unit: str | None = None,
    last_alive: str | None = None,
    cut_days: Sequence[int] = (30, 90, 180),
    censored: str = "exclude",
    covariates: Covariates = None,
    visit_times: Mapping[Any, float] | None = None,
    level: float = 0.95,
) -> UtilitiesByTimeToDeath:
    """Estimate mean utility in bands of time to death, by a mixed model with a patient intercept.

    Parameters
    ----------
    data
        One row per visit, in any order.
    death
        The column that holds the time of death, on the same clock as `time`; missing if alive.
    patient, time, utility, time_unit, visit_times
        As for `patient_qalys`. Give the day or date on which each visit took place, if you can.
    last_alive
        The column of the last time at which a surviving patient was known to be alive. By
        default it is their last visit with a utility.
    cut_days
        The last day of each band but the longest. Times to death are rounded to whole days.
    censored
        What to do with a survivor's visit that is too near the end of their follow-up for its
        band to be known: "exclude" it, put it in the "longest" band, or keep it in a "separate"
        one.
    covariates
        Further terms of the model, such as "state + age". The means are standardised over them.
    level
        The confidence level.

    Returns
    -------
    UtilitiesByTimeToDeath
        Its `to_frame()` has one row per band, and its `model` gives contrasts and draws.
    """
    censored = choose_name("censored", censored, _CENSORED)
    cuts = _read_cuts(cut_days)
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
    if BAND in data:
        raise InputError(f'The data already have a column "{BAND}". Rename it.')
    rows = _usable(data, visits)
    if rows["death"].isna().all():
        raise FitError(f'No patient with a utility has a time of death in "{death}".')
    known_until = rows["death"].fillna(_last_alive(data, visits, rows, last_alive, time_unit))
    days = np.round((known_until - rows["time"]).to_numpy() * DAYS_A_YEAR)
    bands, notes = _bands(days, rows["death"].isna().to_numpy(), cuts, censored)
    if bands.isna().any():
        warn(notes[0] + " If survival was followed further, give last_alive." * (not last_alive))
    used = data.iloc[rows.index].assign(**{BAND: bands})[~bands.isna()]

    outcome, who = visits.columns["utility"], visits.columns["patient"]
    terms = [BAND, *as_terms(covariates, data.columns), f"(1 | {Name(who)})"]
    model = fit_mixed(f"{Name(outcome)} ~ {' + '.join(terms)}", used)
    used = used[~np.isnan(model.predict(used).to_numpy())]
    counts = used.groupby(BAND, observed=True).agg(
        rows=(who, "size"), patients=(who, "nunique"), observed_mean=(outcome, "mean")
    )
    means = model.means(used, by=BAND, level=level)
    table = counts.reset_index(drop=True).join(means)[[BAND, *counts.columns, *means.columns[1:]]]
    return UtilitiesByTimeToDeath(table, model, used, notes, model.sources)


def _read_cuts(cut_days: Sequence[int]) -> Floats:
    cuts = np.sort(Range(low=1).array("cut_days", cut_days), axis=None)
    if not len(cuts) or (cuts % 1 != 0).any() or (np.diff(cuts) == 0).any():
        raise InputError("cut_days must be different whole numbers of days, such as [30, 90, 180].")
    return cuts


def _bands(
    days: Floats, survived: Bools, cuts: Floats, censored: str
) -> tuple[pd.Categorical, tuple[str, ...]]:
    """Band the days that each row is known to have left, longest first, and note any unknown."""
    between = [f"{low + 1:g} to {high:g} days" for low, high in pairwise(cuts)]
    names = [f"over {cuts[-1]:g} days", *reversed(between), f"up to {cuts[0]:g} days"]
    codes = np.where(survived, 0, len(cuts) - np.searchsorted(cuts, days))
    # Someone who was alive on a band's last day will die after it.
    unknown = survived & (days < cuts[-1])
    codes[unknown] = {"exclude": -1, "longest": 0, "separate": len(names)}[censored]
    if empty := [name for code, name in enumerate(names) if code not in codes]:
        raise FitError(f'No utility falls in the band "{empty[0]}". Choose other cut_days.')
    note = (
        f"{unknown.sum():,} of {len(days):,} utilities are from survivors who were followed for "
        f"less than {cuts[-1]:g} more days. They {_CENSORED[censored]}."
    )
    bands = from_codes(codes, [*names, _UNKNOWN]).remove_unused_categories()
    return bands, (note,) if unknown.any() else ()


def _usable(data: pd.DataFrame, visits: Timelines) -> pd.DataFrame:
    """Keep the utilities of the living. A 0 from the day of death on only records the death."""
    rows = visits.rows.reindex(range(len(data)))
    missing = column(data, visits.columns["utility"]).isna().to_numpy()
    dead = rows["time"].isna() | ((rows["time"] == rows["death"]) & (rows["utility"] == 0))
    reasons = {"the utility is missing": missing, "the patient is dead": dead.to_numpy() & ~missing}
    return rows[rows_to_use(reasons, data, "the fit")]


def _last_alive(
    data: pd.DataFrame, visits: Timelines, rows: pd.DataFrame, name: str | None, unit: str | None
) -> "pd.Series[float]":
    """Find when each row's patient was last known to be alive, in years from their first visit."""
    known = rows["time"]
    if name is not None:
        cells = column(data, name)
        if cells.notna().any() and (cells.dtype.kind in "iufm") != (visits.dates is None):
            raise InputError(
                "The times of visits and last_alive must both be dates, or both numbers."
            )
        years = event_years(cells, unit, visits.columns["time"])
        given = years[rows.index] - rows["start"]
        if (early := (given < known - 1 / DAYS_A_YEAR) & rows["death"].isna()).any():
            warn(
                f'{early.sum():,} utilities were recorded after "{name}", and show that the '
                "patient lived for longer. Is it on the same clock as the visits?"
            )
        known = np.fmax(known, given)
    return known.groupby(rows["patient"]).transform("max")
