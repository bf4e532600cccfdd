"""Bias and coverage of `qaly_difference` against a known truth. It takes too long to be a test.

Run it as `python -m tests.trials.coverage_study`.
"""

import warnings

import numpy as np
import pandas as pd

import pyutil as pu

MONTHS, PATIENTS = np.array([0, 3, 6, 9, 12]), 300
#: Whether patients die, the number of sites if those are randomised, and the number of trials.
SCENARIOS = {
    "no deaths": (False, 0, 500),
    "deaths": (True, 0, 400),
    "deaths, 24 clusters": (True, 24, 1000),
}


def patients(rng, n, deaths, sites):
    """Utilities have a ceiling and fall before death. The frail die sooner."""
    arm, site = np.arange(n) % 2, np.arange(n) % (sites or n)
    level = rng.normal(0, 0.14, n) + rng.normal(0, 0.04, n)[site]
    slope = rng.normal(0, 0.1, n) + rng.normal(0, 0.05, n)[site]
    death = rng.exponential(26 * np.exp(3 * level + 0.35 * arm)) if deaths else np.full(n, np.inf)
    left = death[:, None] - MONTHS
    utility = (
        0.72 + level[:, None] + np.outer(slope, MONTHS / 12) + 0.05 * np.outer(arm, MONTHS > 0)
    )
    utility -= np.select([left <= 1, left <= 3, left <= 6], [0.3, 0.17, 0.07])
    utility = np.clip(utility + rng.normal(0, 0.09, utility.shape), -0.594, 1) * (left > 0)
    return arm, site, death, utility


def true_gain(deaths):
    arm, _, death, utility = patients(np.random.default_rng(0), 2_000_000, deaths, 0)
    months = np.diff(np.minimum(MONTHS, death[:, None]))
    qalys = (months * (utility[:, 1:] + utility[:, :-1]) / 2).sum(axis=1) / 12
    return np.linalg.lstsq(np.column_stack([arm, 1 - arm, utility[:, 0]]), qalys)[0] @ [1, -1, 0]


def observed(rng, deaths, sites):
    """Patients leave more often after a low utility, above all in the control arm."""
    arm, site, death, utility = patients(rng, PATIENTS, deaths, sites)
    seen, stays, last = death[:, None] > MONTHS, np.ones(PATIENTS, bool), utility[:, 0]
    for j in range(1, len(MONTHS)):
        stays &= rng.logistic(size=PATIENTS) < 2.2 + np.where(arm, 2, 6) * (last - 0.7)
        seen[:, j] &= stays & (rng.random(PATIENTS) > 0.05)
        last = np.where(seen[:, j], utility[:, j], last)
    who, when = np.nonzero(seen)
    rows = pd.DataFrame({"id": who, "arm": arm[who], "site": site[who], "month": MONTHS[when]})
    rows = rows.assign(utility=utility[seen], death=np.where(death < 24, death, np.nan)[who])
    return pu.trial_visits(rows, arm="arm", death="death")


def study(deaths, sites, trials):
    truth, tables = true_gain(deaths), []
    for seed in range(1, trials + 1):
        trial = observed(np.random.default_rng(seed), deaths, sites)
        imputed = pu.impute_utilities(trial, imputations=5, iterations=5)
        for method in ("complete cases", "MMRM", "multiple imputation"):
            tables.append(
                pu.qaly_difference(imputed, method, cluster="site" if sites else None).to_frame()
            )
    found = pd.concat(tables).eval("error = estimate - @truth")
    found["covered"] = (found["conf_low"] < truth) & (truth < found["conf_high"])
    summary = found.groupby("method").agg(
        bias=("error", "mean"),
        monte_carlo_error=("error", "sem"),
        std_dev=("error", "std"),
        std_error=("std_error", "mean"),
        coverage=("covered", "mean"),
    )
    return summary.assign(truth=truth)


if __name__ == "__main__":
    warnings.simplefilter("ignore", pu.PyutilWarning)
    for name, scenario in SCENARIOS.items():
        print(name, study(*scenario).round(4).to_string(), sep="\n", flush=True)
