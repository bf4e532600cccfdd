"""Regress patients' QALYs on their arm and baseline utility, however the QALYs were found."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, column
from pyutil.errors import FitError, InputError, choose_name, name_key, warn
from pyutil.formulas.design import Design
from pyutil.formulas.evaluator import Evaluator
from pyutil.formulas.formula import Formula
from pyutil.formulas.syntax import Name, spell
from pyutil.formulas.values import from_column, is_missing
from pyutil.regression.core.linear_predictor import MEAN
from pyutil.regression.linear.model import LinearModel, fit_linear
from pyutil.trials.qalys import patient_qalys
from pyutil.trials.visits import TrialVisits

#: The columns that the regressions add to the user's own.
QALYS, UTILITY, BASELINE = "qalys", "utility", "baseline_utility"
PATIENT, VISIT, NEARNESS = "patient_index", "planned_visit", "nearness_to_death"


@dataclass(frozen=True)
class Comparison:
    """All that the methods share. Its tables have a row for each arm, then each difference."""

    trial: TrialVisits
    #: By patient and visit, the discounted years for which that visit's utility counts.
    weights: Floats
    #: One row per patient: the arm, with the reference first, the covariates and the cluster.
    patients: pd.DataFrame
    covariates: Formula
    cluster: str | None
    covariance: str | None

    @property
    def arm(self) -> str:
        """The name of the arm's column."""
        return self.trial.columns["arm"]

    @property
    def arms(self) -> list[str]:
        """The arms, with the reference first."""
        return list(self.patients[self.arm].cat.categories)

    @property
    def formula(self) -> str:
        """The regression of QALYs."""
        return f"{QALYS} ~ {Name(self.arm)} + {BASELINE}{self.further_terms}"

    @property
    def further_terms(self) -> str:
        """The covariates, ready to end a formula."""
        return f" + {self.covariates.text}" if self.covariates.terms else ""

    def analysable(self, reasons: dict[str, Bools]) -> Bools:
        """Flag the patients whom no reason excludes, and report the others."""
        evaluator = Evaluator(self.patients, {}, learning=True)
        needed = {name: evaluator.variable(x) for name, x in self.covariates.variables.items()}
        needed |= {self.cluster: from_column(self.patients[self.cluster])} if self.cluster else {}
        reasons = reasons | {f"{name} is missing": is_missing(x) for name, x in needed.items()}
        kept: Bools = ~np.any([np.zeros(len(self.patients), bool), *reasons.values()], axis=0)
        counted = {text: who.sum() for text, who in reasons.items() if who.any()}
        each = "; ".join(f"{text} for {count:,}" for text, count in counted.items())
        why = f", because {next(iter(counted))}" if len(counted) == 1 else f": {each}"
        left_out = each and f"{(~kept).sum():,} of {len(kept):,} patients are left out{why}."
        counts = self.patients[self.arm][kept].value_counts()
        if counts.min() < 2:
            few = f'The arm "{counts.idxmin()}" has fewer than two patients to compare.'
            raise FitError(f"{few} {left_out}".rstrip())
        if self.cluster:
            clusters = self.patients[kept].groupby(self.arm, observed=True)[self.cluster].nunique()
            if clusters.min() < 2:
                raise FitError(
                    f'The arm "{clusters.idxmin()}" has only one cluster of {self.cluster}, so the '
                    "effect of treatment cannot be told apart from that of the cluster."
                )
        if left_out:
            warn(left_out)
        return kept

    def rows(self, kept: Bools, baseline: Floats) -> pd.DataFrame:
        """Give the patients to analyse, with their baseline utilities."""
        return self.patients.assign(**{BASELINE: baseline})[kept]

    def regress(
        self, rows: pd.DataFrame, qalys: Floats, covariance: str | None = None
    ) -> tuple[LinearModel, pd.DataFrame]:
        """Fit the regression, and tabulate its `estimate`, `std_error` and `df`."""
        rows, kind = rows.assign(**{QALYS: qalys}), self.covariance or covariance
        model = fit_linear(self.formula, rows, cluster=self.cluster, covariance=kind)
        self.require_separate(model.designs[MEAN])
        means = model.means(rows, by=self.arm, population="sample")
        tables = [means.rename(columns={"utility": "estimate"}), model.tidy()[1 : len(means)]]
        return model, pd.concat(tables, ignore_index=True)[["estimate", "std_error", "df"]]

    def require_separate(self, design: Design) -> None:
        """Refuse covariates that determine the arm, since its coefficient is then no effect."""
        for term, multiples in design.aliased.items():
            if any(multiples[1 : len(self.arms)]):
                raise FitError(
                    f'"{term}" cannot be told apart from the arm. If whole sites were randomised, '
                    "give the site as cluster, and not as a covariate."
                )


def compared_patients(
    trial: TrialVisits, covariates: Formula, cluster: str | None, reference: Any
) -> pd.DataFrame:
    """Gather the columns that the regressions read."""
    if "arm" not in trial.columns:
        raise InputError('To compare arms, name their column in trial_visits, as in arm="arm".')
    arms, arm = trial.arms, trial.columns["arm"]
    if len(arms.categories) < 2:
        raise InputError(f'Every patient has "{arms[0]}" in "{arm}", so there is only one arm.')
    if reference is not None:
        first = choose_name("reference arm", spell(reference), arms.categories)
        arms = arms.reorder_categories([first, *arms.categories.drop(first)])
    names = [*covariates.columns, *([cluster] if cluster else [])]
    for name in [arm, *names]:
        if name_key(name) in map(name_key, (QALYS, UTILITY, BASELINE, PATIENT, VISIT, NEARNESS)):
            raise InputError(
                f'The analysis makes its own column "{name}". Leave yours out, or rename it. '
                "The baseline utility is always adjusted for."
            )
    return pd.DataFrame({**{name: column(trial.patients, name) for name in names}, arm: arms})


def visit_weights(trial: TrialVisits, **conventions: Any) -> Floats:
    """Find each visit's weight in each patient's QALYs, which are linear in the utilities.

    The weight is the area under a curve that is 1 at that visit and 0 at the others.
    """
    if np.isnan(trial.years).any():
        raise InputError(
            "QALYs need the time of each visit. Give trial_visits time_unit and, if the visits "
            "are only numbered or named, visit_times."
        )
    count, end = len(trial.years), trial.years[-1]
    # A survivor is given a time of death that is too late to matter.
    deaths = np.where(trial.died, trial.death_years, end + 1)
    ends = np.column_stack([deaths, trial.alive.sum(axis=1)])
    distinct, kind_of = np.unique(ends, axis=0, return_inverse=True)
    kind, curve, visit = np.indices((len(distinct), count, count)).reshape(3, -1)
    death, visits_alive = distinct[kind].T
    curves = {
        "id": kind * count + curve,
        "years": np.minimum(trial.years[visit], death),
        "utility": 1.0 * (visit == curve),
    }
    curves |= {"death_years": death} if trial.died.any() else {}
    areas = patient_qalys(
        pd.DataFrame(curves)[visit < visits_alive],
        time="years",
        time_unit="years",
        death="death_years" if trial.died.any() else None,
        horizon=end,
        **conventions,
    )
    weights = areas.patients["discounted_qalys"].to_numpy(dtype=np.float64)
    return weights.reshape(-1, count)[kind_of.ravel()]
