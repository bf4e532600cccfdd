"""Impute a trial's missing utilities by chained equations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, whole_number
from pyutil.common.results import Result
from pyutil.draws import Seed, draw_count, seed_for, uniforms
from pyutil.errors import FitError, InputError, warn
from pyutil.formulas.evaluator import Evaluator
from pyutil.formulas.formula import Formula
from pyutil.formulas.values import is_missing, numbers
from pyutil.tables import Source, cite
from pyutil.trials.imputation.matching import matched, uniforms_needed
from pyutil.trials.predictors import (
    Covariates,
    nearness_to_death,
    read_covariates,
    require_analysable,
)
from pyutil.trials.visits import TrialVisits

# With fewer rows than this beyond its coefficients, a regression's draws have no variance.
_SPARE_ROWS = 3


@dataclass(frozen=True, eq=False, repr=False)
class ImputedUtilities(Result):
    """A trial's missing utilities, each imputed several times, from `impute_utilities`.

    Attributes
    ----------
    trial
        The trial as it was observed.
    values
        One row per imputation, and one column for each missing utility, by patient and then visit.
    covariates, by_arm, iterations, donors, seed
        As given to `impute_utilities`, with the seed as a number.
    sources
        The publications behind the method.
    """

    trial: TrialVisits
    values: Floats
    covariates: str
    by_arm: bool
    iterations: int
    donors: int
    seed: int
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return "{:,} imputations of {:,} missing utilities".format(*self.values.shape)

    def to_frame(self) -> pd.DataFrame:
        """Return the completed data sets, one below another, with no rows after a death.

        Each row has its `imputation`, the patient's own columns, the visit, the utility, and
        whether that was `imputed`.
        """
        trial, count = self.trial, len(self.values)
        who, when = (np.tile(each, count) for each in np.nonzero(trial.alive))
        rows = trial.patients.iloc[who].reset_index(drop=True)
        names = trial.utilities.columns
        rows[trial.columns["time"]] = pd.Categorical.from_codes(when, names)
        sets = [completed(self, i)[trial.alive] for i in range(count)]
        rows[trial.columns["utility"]] = np.concatenate(sets)
        rows["imputed"] = ~trial.seen[who, when]
        rows.insert(0, "imputation", np.repeat(np.arange(1, count + 1), len(sets[0])))
        return rows

    def _display_frame(self) -> pd.DataFrame:
        trial, mean = self.trial, self.trial.utilities.to_numpy() * np.nan
        mean[trial.missing] = self.values.mean(axis=0)
        by_arm = pd.DataFrame(mean).groupby(trial.arms.codes)
        table = trial.completion()[["arm", "visit", "completed", "mean"]]
        return table.rename(columns={"completed": "observed", "mean": "observed_mean"}).assign(
            imputed=by_arm.count().to_numpy().ravel(), imputed_mean=by_arm.mean().to_numpy().ravel()
        )

    def describe(self) -> list[str]:
        """Name the method, and what the utilities were predicted from."""
        died = bool(np.isfinite(self.trial.death_years).any())
        predictors = [
            "the other visits",
            *["the time of death"] * died,
            *["the arm"] * (not self.by_arm),
            *[self.covariates] * (self.covariates != "1"),
        ]
        return [
            f"Missing utilities were imputed {len(self.values):,} times"
            f"{', within each arm,' if self.by_arm else ''} by chained equations with predictive "
            f"mean matching ({self.iterations} iterations, {self.donors} donors, "
            f"seed {self.seed}).",
            f"They were predicted from: {'; '.join(predictors)}."
            + (" No visit after a death was imputed." if died else ""),
        ]


def completed(imputed: ImputedUtilities, number: int) -> Floats:
    """Give one imputation's utilities by patient and visit. They are 0 after death."""
    trial = imputed.trial
    utilities = trial.utilities.to_numpy(na_value=0, copy=True)
    utilities[trial.missing] = imputed.values[number]
    return utilities


def impute_utilities(
    trial: TrialVisits,
    *,
    covariates: Covariates = None,
    imputations: int = 50,
    by_arm: bool = True,
    iterations: int = 10,
    donors: int = 5,
    seed: Seed = "auto",
) -> ImputedUtilities:
    """Impute the missing utilities of the living, assuming that they are missing at random.

    Each visit in turn is predicted from the patient's other visits, their time of death and the
    covariates. A missing utility takes the value of a donor whose prediction is close, so every
    imputed value is one that the instrument can give.

    Parameters
    ----------
    trial
        From `trial_visits`.
    covariates
        Patients' characteristics that predict utility or dropout, as in "age + factor(stage)" or
        a list of columns. Include any that the analysis will adjust for. Each enters on its own,
        without interactions.
    imputations
        The number of completed data sets. It should be at least the percentage of patients who
        lack a utility.
    by_arm
        Whether to impute within each arm. Otherwise the arm is one more predictor.
    iterations
        How many times each imputation passes through the visits.
    donors
        The number of closest patients, from whom one is picked.
    seed
        By default it follows from the utilities, so a call repeats exactly. A whole number fixes
        the draws. `None` takes a seed from the session's random numbers.

    Returns
    -------
    ImputedUtilities
        Pass it to `qaly_difference`. It prints the observed and imputed means side by side.
    """
    require_analysable(trial)
    gaps, utilities = trial.missing, trial.utilities.to_numpy()
    count = draw_count(whole_number("imputations", imputations, low=2), int(gaps.sum()))
    iterations = whole_number("iterations", iterations, low=1, high=1000)
    donors = whole_number("donors", donors, low=1)
    formula = read_covariates(trial, covariates)
    seed = seed_for(seed, "imputation", utilities[trial.seen])

    arms = trial.arms
    members = {f' in the arm "{arm}"': np.asarray(arms == arm) for arm in arms.categories}
    fixed = _characteristics(trial, formula)
    if not by_arm:
        fixed = np.column_stack([fixed, *list(members.values())[1:]])
        members = {"": np.ones(len(arms), dtype=bool)}
    values = np.empty((count, int(gaps.sum())))
    for place, (where, rows) in enumerate(members.items()):
        chain = _Chain(trial, rows, fixed, where)
        own = rows[np.nonzero(gaps)[0]]
        for i in range(count):
            values[i, own] = chain.run(iterations, donors, seed, stream=i * len(members) + place)
    sources = cite("van-buuren-2011")
    return ImputedUtilities(
        trial, values, formula.text, bool(by_arm), iterations, donors, seed, sources
    )


def _characteristics(trial: TrialVisits, formula: Formula) -> Floats:
    """Lay the covariates out as columns of numbers."""
    evaluator = Evaluator(trial.patients, {}, learning=True)
    columns = [np.empty((0, len(trial.patients)))]
    for name, node in formula.variables.items():
        value = evaluator.variable(node)
        if isinstance(value, pd.Categorical):
            x = 1.0 * (value.codes == np.arange(1, len(value.categories))[:, None])
        else:
            x = np.atleast_2d(numbers(value)).copy()
        if (missing := is_missing(value)).all():
            raise InputError(f"{name} is missing for every patient. Take it out of covariates.")
        if missing.any():
            warn(
                f"{name} is missing for {missing.sum():,} of {len(missing):,} patients. Their "
                "utilities are imputed as if they had its mean."
            )
            x[:, missing] = x[:, ~missing].mean(axis=1, keepdims=True)
        columns.append(x)
    return np.vstack(columns).T


class _Chain:
    """One group's equations: one for each visit at which any of its utilities is missing."""

    def __init__(self, trial: TrialVisits, rows: Bools, fixed: Floats, where: str) -> None:
        self.utilities, self.seen = trial.utilities.to_numpy()[rows], trial.seen[rows]
        alive, nearness = trial.alive[rows], nearness_to_death(trial)[rows]
        self.gaps, last = alive & ~self.seen, alive.sum(axis=1) - 1
        self.equations = []
        for j in map(int, np.flatnonzero(self.gaps.any(axis=0))):
            # As a predictor, a visit after death is replaced by the last other one before it.
            latest = np.where(last == j, j - 1, last)
            others = np.minimum(np.delete(np.arange(len(trial.years)), j), latest[:, None])
            known = np.column_stack([fixed[rows], nearness[:, [j, -1]]])
            known = known[:, np.ptp(known[self.seen[:, j]], axis=0) > 0]
            predictors, count = others.shape[1] + known.shape[1], self.seen[:, j].sum()
            if count <= predictors + _SPARE_ROWS:
                raise FitError(
                    f'Only {count} patients{where} have a utility at the visit "'
                    f'{trial.utilities.columns[j]}", too few for its {predictors} predictors. '
                    "Choose an earlier horizon or fewer covariates"
                    f"{', or impute the arms together with by_arm=False' if where else ''}."
                )
            size = uniforms_needed(predictors, int(self.gaps[:, j].sum()))
            self.equations.append((j, others, known, size))

    def run(self, iterations: int, donors: int, seed: int, stream: int) -> Floats:
        """Start each gap at a random observed value, and then redraw the visits in turn."""
        ends = np.cumsum([0, *(size for *_, size in self.equations)])
        start, *passes = uniforms(1 + iterations, int(ends[-1]), seed=seed, stream=stream)
        # The last column stands in for the other visits of a patient who lived for only one.
        y = np.column_stack([self.utilities, np.full(len(self.seen), np.nanmean(self.utilities))])
        for (j, *_), first in zip(self.equations, ends, strict=False):
            observed, gaps = y[self.seen[:, j], j], self.gaps[:, j]
            y[gaps, j] = observed[(start[first : first + gaps.sum()] * len(observed)).astype(int)]
        for chance in passes:
            for (j, others, known, size), first in zip(self.equations, ends, strict=False):
                x = np.column_stack([np.take_along_axis(y, others, axis=1), known])
                seen, gaps = self.seen[:, j], self.gaps[:, j]
                y[gaps, j] = matched(x, y[:, j], seen, gaps, donors, chance[first : first + size])
        return np.asarray(y[:, :-1][self.gaps])
