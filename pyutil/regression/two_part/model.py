"""The two-part model: the chance of full health, and the disutility of everyone else."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.draws import Seed, draw_count, seed_for, uniforms
from pyutil.errors import InputError, PyutilError, choose_name, warn
from pyutil.instruments import ValueSet
from pyutil.regression.core.bounded import BoundedModel
from pyutil.regression.core.covariance import Scores, block_diagonal, covariance_type, sandwich
from pyutil.regression.core.estimates import Profiles, as_frame, labels_of
from pyutil.regression.core.full_health import counted, disutilities, scale_of
from pyutil.regression.core.sample import PerRow, Sample, prepare
from pyutil.regression.two_part.glm import Glm, PowerVariance
from pyutil.regression.two_part.parts import Fits, Parts, split, suited
from pyutil.tables import cite

PARTS = ("full_health", "disutility")
#: The power of the mean to which each family's variance is proportional.
FAMILIES = {"quasipoisson": 1, "poisson": 1, "gamma": 2, "gaussian": 0, "inverse_gaussian": 3}
LINKS = ("log", "identity")


@dataclass(frozen=True, eq=False, repr=False)
class TwoPartModel(BoundedModel):
    """A two-part model, whose mean utility is p + (1 - p)(1 - w).

    Attributes
    ----------
    coefficients, covariance
        The estimates and their covariance, labelled as in "full_health:sexmale".
    covariance_type
        "model", "robust", "clustered", "survey", "bootstrap", "published" or "none".
    family, link, dispersion
        Those of the disutility part. The dispersion is Pearson's, as in R. Any weights are first
        scaled to a mean of 1, unless the covariance is model-based.
    log_likelihood
        Of both parts together. None for weighted fits and for the Poisson families, which give
        a continuous disutility no likelihood.
    estimation
        The numbers of rows used and left out, or None for a published model.
    replicates
        The coefficients from each resample, if the model came from `bootstrap_two_part`.
    full_health
        Its utility, or the name of the column that holds it. The disutility is measured from it.
    firth
        Whether the full-health part is Firth's penalised fit.
    """

    family: str
    link: str
    dispersion: float | None
    replicates: pd.DataFrame | None
    firth: bool = False

    @property
    def title(self) -> str:
        """One line that says what this is."""
        first = "Firth's logistic" if self.firth else "logistic"
        return f"Two-part model: {first}, then {self.family} with {self.link} link"

    @property
    def parameters(self) -> int:
        """The number of coefficients, and the dispersion if the family has one."""
        return len(self.coefficients) + (self.family != "poisson")

    def describe(self) -> list[str]:
        """Name the formulas, the data, the covariance and the dispersion, one line each."""
        lines = [] if self.dispersion is None else [f"Dispersion: {self.dispersion:.4g}."]
        return [*super().describe(), *lines]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain data, with each coefficient under its label."""
        rows = None if self.replicates is None else self.replicates.to_numpy().tolist()
        return super().to_dict() | {"replicates": rows}

    def predict_parts(self, new: Profiles) -> pd.DataFrame:
        """Predict each part of the mean.

        Parameters
        ----------
        new
            One row per profile.

        Returns
        -------
        DataFrame
            `full_health` (p), `disutility` among those not in full health (w), and `utility`.
        """
        profiles = as_frame(new)
        p, w = self._parts(self._matrices(profiles), self._estimates)
        table = {"full_health": p[0], "disutility": w[0], "utility": self.predict(profiles).array}
        return pd.DataFrame(table, index=profiles.index)

    def draw_coefficients(self, *, n: int = 1000, seed: Seed = "auto") -> pd.DataFrame:
        """Draw the coefficients that `draw` uses for the same seed.

        They are normal, unless the model was bootstrapped: then each is one of its replicates.

        Parameters
        ----------
        n, seed
            The number of draws, and their seed.

        Returns
        -------
        DataFrame
            One row per draw, and one column per coefficient.
        """
        if self.replicates is None:
            return super().draw_coefficients(n=n, seed=seed)
        seed = seed_for(seed, "replicates", self.coefficients.index, self.coefficients)
        chance = uniforms(draw_count(n, len(self.coefficients)), 1, seed=seed)[:, 0]
        chosen = (chance * len(self.replicates)).astype(np.intp)
        return self.replicates.iloc[chosen].reset_index(drop=True)

    def _parts(self, x: Mapping[str, Floats], beta: Floats) -> tuple[Floats, Floats]:
        count = len(x["full_health"])
        with np.errstate(over="ignore"):
            p = 1 / (1 + np.exp(-beta[:, :count] @ x["full_health"]))
            eta = beta[:, count:] @ x["disutility"]
            return p, np.exp(eta) if self.link == "log" else eta

    def _terms(self) -> dict[str, list[str]]:
        return {part: self.designs[part].terms for part in PARTS}

    def _check(self) -> None:
        super()._check()
        if family_and_link(self.family, self.link) != (self.family, self.link):
            raise InputError("the family and the link must have their standard spellings.")
        if self.replicates is not None and not self.replicates.columns.equals(self._labels()):
            raise InputError("replicates must have one column for each coefficient.")

    def _mean(self, x: Mapping[str, Floats], beta: Floats) -> Floats:
        p, w = self._parts(x, beta)
        # The paper's p + (1 - p)(1 - w), in a form that rounding cannot take above full health.
        return self._best(x) - (1 - p) * w

    def _gradient(self, x: Mapping[str, Floats]) -> Floats:
        p, w = self._parts(x, self._estimates)
        slope = w if self.link == "log" else 1
        return np.vstack([p * (1 - p) * w * x["full_health"], -(1 - p) * slope * x["disutility"]])

    def _chance_of_full_health(self, x: Mapping[str, Floats]) -> Floats:
        return np.asarray(self._parts(x, self._estimates)[0][0])

    def _split(self, sample: Sample) -> Parts:
        loss = disutilities(sample, self.full_health)
        return split(sample, loss, disutility_family(self.family, self.link), self.firth)

    def _prior_weights(self, sample: Sample) -> Floats:
        """Scale the weights as the fit did, which matters to Firth's penalty."""
        return sample.weights if self.covariance_type == "model" else sample.relative_weights

    def _refitted(self, sample: Sample) -> Fits | None:
        """Fit these rows as the model was fitted. Give nothing if the estimates differ."""
        try:
            fits = self._split(sample).fit(self._prior_weights(sample))
        except PyutilError:
            return None
        again, own = fits.coefficients, self.coefficients
        return fits if again.shape == own.shape and np.allclose(again, own) else None

    def _influence(self, sample: Sample) -> Floats | None:
        if (fits := self._refitted(sample)) is None:
            return None
        influence, first = (
            np.zeros((len(self.coefficients), len(sample.outcome))),
            len(fits.first.bread),
        )
        unwell = disutilities(sample, self.full_health) > 0
        influence[:first], influence[first:, unwell] = (
            part.transform.T @ part.bread @ (part.basis * part.scores) for part in fits[:2]
        )
        return influence


def fit_two_part(
    formula: str,
    data: pd.DataFrame,
    *,
    disutility: str | None = None,
    family: str = "quasipoisson",
    link: str = "log",
    weights: PerRow = None,
    cluster: PerRow = None,
    covariance: str | None = None,
    full_health: float | str | None = None,
    value_set: str | ValueSet | None = None,
    firth: bool = False,
) -> TwoPartModel:
    """Fit a logistic model of full health, and a GLM of the disutility of everyone else.

    Rows with a missing value are left out of both parts, with a warning that counts them.

    Parameters
    ----------
    formula
        An R formula, such as `utility ~ state + ns(age, 3) + sex`. Utilities may be negative.
    data
        One row per observation.
    disutility
        The covariates of the second part, such as `~ state + age`, if they differ.
    family
        "quasipoisson", "poisson", "gamma", "gaussian" or "inverse_gaussian".
    link
        "log" or "identity".
    weights
        Survey weights: a column's name, or a value for each row.
    cluster
        The patient or sampling unit: a column's name, or a value for each row.
    covariance
        "model" (R's `vcov`), "robust" (`vcovHC` of type HC0), "clustered" (`vcovCL`) or "survey"
        (`svyglm`). By default it is "survey" with weights, "clustered" with clusters alone, and
        otherwise "model". All but "model" include the covariance between the parts.
    full_health
        The utility of the best state, if it is below 1: a number, or the name of a column.
        Values mapped by age and sex need a column, which predictions then need too.
    value_set
        The value set of the utilities, such as "Canada 5L", which gives `full_health`.
    firth
        Use Firth's penalised fit for the chance of full health. Otherwise it is used, with a
        warning, only where separation leaves maximum likelihood without an answer.

    Returns
    -------
    TwoPartModel
        With `tidy`, `predict`, `means` and `draw`.
    """
    family, link = family_and_link(family, link)
    sides = {"full_health": formula, "disutility": formula if disutility is None else disutility}
    needs = [full_health] if isinstance(full_health, str) else []
    sample = prepare(formula, data, sides, weights, cluster, needs=needs)
    best = scale_of(sample, full_health, value_set).full_health
    loss = disutilities(sample, best)
    sample = suited(counted(sample, loss), loss)
    kind = covariance_type(covariance, sample)
    if kind != "model" and weights is not None:
        sample = replace(sample, weights=sample.relative_weights)
    fits = split(sample, loss, disutility_family(family, link), firth).fit(sample.weights)
    first, second, separation = fits
    dispersion = 1.0 if family == "poisson" else second.dispersion
    labels = labels_of(sample.terms)
    parts = _scores(first, slice(None)), _scores(second, loss > 0)
    matrix, notes = (
        (block_diagonal([parts[0].model_based, dispersion * parts[1].model_based]), ())
        if kind == "model"
        else sandwich(parts, sample, kind, labels)
    )
    if separation:
        note = f"{separation.describe(sample, loss == 0)}, and Firth's penalised fit is used."
        warn(f"{note} Its estimates there rest on little evidence. Consider merging levels.")
        notes = (note, *notes)
    firth = first.penalty_scatter is not None
    if family == "poisson" and kind == "model":
        warn(
            f"The Poisson family fixes the dispersion at 1, but it is {second.dispersion:.3g} "
            "here, so the disutility's standard errors are wrong. Use the quasipoisson family."
        )
    return TwoPartModel(
        designs=sample.designs,
        coefficients=pd.Series(fits.coefficients, labels),
        covariance=pd.DataFrame(matrix, labels, labels),
        covariance_type=kind,
        log_likelihood=None
        if weights is not None
        else _log_likelihood(loss, family, first, second),
        estimation=sample.estimation,
        notes=notes,
        sources=cite("arrospide-2018", *["firth-1993"] * firth),
        family=family,
        link=link,
        dispersion=dispersion,
        replicates=None,
        firth=firth,
        full_health=best,
    )


def family_and_link(family: str, link: str) -> tuple[str, str]:
    """Return the standard spelling of a family and a link."""
    return choose_name("family", family, FAMILIES), choose_name("link", link, LINKS)


def disutility_family(family: str, link: str) -> PowerVariance:
    """Return the second part's family, from the standard spellings."""
    return PowerVariance(FAMILIES[family], log_link=link == "log")


def _scores(part: Glm, rows: Any) -> Scores:
    return Scores(
        (term * part.scores for term in part.basis),
        rows,
        part.bread,
        part.transform.T,
        part.penalty_scatter,
    )


def _log_likelihood(loss: Floats, family: str, first: Glm, second: Glm) -> float | None:
    """Sum the parts' log-likelihoods as R's `logLik` has them, with dispersion deviance / n."""
    power, count = FAMILIES[family], len(second.scores)
    if power == 1 or second.deviance <= 0:
        return None
    shape = count / second.deviance
    if power == 2:
        each = shape * math.log(shape) - shape - math.lgamma(shape)
    else:
        each = math.log(shape / (2 * math.pi)) / 2
    log_y = float(np.log(loss[loss > 0]).sum())
    return -first.deviance / 2 + count * (each - 1 / 2) - power / 2 * log_y
