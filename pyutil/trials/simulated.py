"""Simulated data to try pyutil on. None of it describes a real patient."""

import numpy as np
import pandas as pd

from pyutil.common.arguments import whole_number
from pyutil.draws import Seed, seed_for, uniforms
from pyutil.instruments import score_eq5d

__all__ = ["simulated_trial"]

_WEEKS = np.array([0, 12, 24, 36, 48])
_LAST_WEEK = 100
_MOST_PATIENTS = 1_000_000
#: The latent ill health above which each dimension is at level 2, and at level 3.
_THRESHOLDS = {
    "mo": (0.75, 3.6),
    "sc": (1.55, 3.6),
    "ua": (0.45, 2.45),
    "pd": (0.1, 2.4),
    "ad": (0.65, 2.7),
}


def simulated_trial(patients: int = 400, seed: Seed = 1, *, deaths: bool = False) -> pd.DataFrame:
    """Simulate a two-arm cancer trial that collects the EQ-5D-3L every 12 weeks.

    Ill health rises with progression, age, diabetes and arthritis, and each patient has a
    lasting tendency of their own, so visits are correlated. The new treatment delays
    progression and eases symptoms a little. Some patients leave after progressing.

    Parameters
    ----------
    patients
        The number of patients, who are shared equally between the arms.
    seed
        A seed always gives the same trial.
    deaths
        Whether patients also die after progressing, with worse health in their last months.
        Survival is followed to week 100. This adds the columns `death_week`, which is missing
        for survivors, and `last_alive_week`.

    Returns
    -------
    DataFrame
        One row per visit: `patient`, `arm`, `week`, `age` at entry, `sex`, `state`, `diabetes`,
        `arthritis`, the levels `mo`, `sc`, `ua`, `pd` and `ad`, and their UK `utility`.
    """
    from scipy.special import ndtri

    count, visits = whole_number("patients", patients, low=1, high=_MOST_PATIENTS), len(_WEEKS)
    seed = seed_for(seed, "trial")
    chance = uniforms(count, 7, seed=seed, stream=0).T[:, :, None]
    noise = ndtri(uniforms(count * visits, 6, seed=seed, stream=1)).T.reshape(6, count, visits)

    patient = np.arange(1, count + 1)[:, None]
    treated = patient % 2 == 0
    age = np.clip(np.round(62 + 9 * ndtri(chance[0])), 30, 88).astype(np.int64)
    female = chance[1] < 0.33
    diabetes = chance[2] < 0.15 + 0.003 * (age - 62)
    arthritis = chance[3] < 0.25 + 0.006 * (age - 62)
    progression = -np.log(chance[4]) * np.where(treated, 55, 35)
    departure = progression + 12 - 40 * np.log(chance[5])
    progressed = progression < _WEEKS
    survival = -np.log(uniforms(count, 1, seed=seed, stream=2)) * (40 if deaths else np.inf)
    death = np.ceil(progression + survival)

    ill_health = (
        0.25
        + 0.8 * progressed
        - 0.15 * (treated & (_WEEKS > 0))
        + 0.015 * (age - 62)
        + 0.1 * female
        + 0.25 * diabetes
        + 0.4 * arthritis
        + 0.65 * ndtri(chance[6])
        + 0.45 * noise[0]
        + 1.2 * np.exp(np.minimum(_WEEKS - death, 0) / 10)
    )
    levels = {
        name: 1 + np.searchsorted(thresholds, ill_health + 0.7 * own)
        for (name, thresholds), own in zip(_THRESHOLDS.items(), noise[1:], strict=True)
    }
    columns = {
        "patient": patient,
        "arm": np.where(treated, "new treatment", "standard care"),
        "week": _WEEKS,
        "age": age,
        "sex": np.where(female, "female", "male"),
        "state": np.where(progressed, "progressed", "stable"),
        "diabetes": diabetes.astype(np.int64),
        "arthritis": arthritis.astype(np.int64),
        **levels,
    }
    if deaths:
        columns["death_week"] = np.where(death <= _LAST_WEEK, death, np.nan)
        columns["last_alive_week"] = np.minimum(death, _LAST_WEEK)
    attended = np.minimum(departure, death) > _WEEKS
    trial = pd.DataFrame(
        {name: np.broadcast_to(each, attended.shape)[attended] for name, each in columns.items()}
    )
    # The value set has three decimals. Rounding removes the error of adding them in binary.
    utility = score_eq5d(trial[list(_THRESHOLDS)], version="3L", value_set="UK")
    return trial.assign(utility=np.round(utility, 3))
