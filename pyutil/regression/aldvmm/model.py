"""The adjusted limited dependent variable mixture model (ALDVMM)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, whole_number
from pyutil.draws import Seed, seed_for
from pyutil.errors import InputError, warn
from pyutil.instruments import ValueSet
from pyutil.regression.aldvmm.limits import limits_of, merged_likelihood, read_limits, tails
from pyutil.regression.aldvmm.mixture import Likelihood, expected, mean_gradient
from pyutil.regression.aldvmm.search import SAME_MAXIMUM, Climb, best_of, climbs, in_rising_order
from pyutil.regression.aldvmm.steadying import astray, by_delta_method
from pyutil.regression.core.bounded import BoundedModel
from pyutil.regression.core.conditioning import whitening
from pyutil.regression.core.covariance import Scores, block_diagonal, covariance_type, sandwich
from pyutil.regression.core.estimates import labels_of
from pyutil.regression.core.full_health import counted, disutilities, scale_of
from pyutil.regression.core.model import Progress, Report
from pyutil.regression.core.sample import PerRow, Sample, prepare
from pyutil.tables import cite

MOST_COMPONENTS = 4
_MOST_STARTS = 1000


@dataclass(frozen=True, eq=False, repr=False)
class AldvmmModel(BoundedModel):
    """A mixture of normal components, each with a mass at full health and at the floor.

    Attributes
    ----------
    coefficients, covariance
        The estimates and their covariance. The parts are `component_1` and so on for the means,
        `membership_1` and so on for the log odds against the last component, and `log_sigma`.
    covariance_type
        "model", "robust", "clustered" or "survey".
    components
        Their number. They are in rising order of their mean.
    limits
        The lowest utility, and the highest below full health.
    full_health
        Its utility, or the name of the column that holds it.
    log_likelihood
        At the best maximum. Weights are scaled to a mean of 1.
    starts
        The log-likelihood at which each start ended, and its outcome.
    estimation
        The numbers of rows used and left out.
    """

    components: int
    limits: tuple[float, float]
    starts: pd.DataFrame

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"ALDVMM with {self.components} component{'s' * (self.components > 1)}"

    def describe(self) -> list[str]:
        """Name the formulas, the data, the covariance and the maximum, one line each."""
        found = self.starts.loc[self.starts["outcome"] == "converged", "log_likelihood"]
        return [
            *super().describe(),
            f"Limits: {self.limits[0]:g} and {self.limits[1]:g}.",
            f"Log-likelihood: {self.log_likelihood:.4f}, reached by "
            f"{(found > found.max() - SAME_MAXIMUM).sum()} of {len(self.starts)} starts.",
        ]

    def _terms(self) -> dict[str, Sequence[str]]:
        terms = {name: self.designs[name].terms for name in ("component", "membership")}
        return _parts(terms, self.components)

    def _check(self) -> None:
        super()._check()
        whole_number("components", self.components, low=1, high=MOST_COMPONENTS)
        if read_limits(self.limits) != self.limits:
            raise InputError("limits must have the lowest utility first.")

    def _mean(self, x: Mapping[str, Floats], beta: Floats) -> Floats:
        return expected(beta, x["component"], x["membership"], self.limits, self._best(x))[0]

    def _gradient(self, x: Mapping[str, Floats]) -> Floats:
        return mean_gradient(
            self._estimates[0], x["component"], x["membership"], self.limits, self._best(x)
        )

    def _chance_of_full_health(self, x: Mapping[str, Floats]) -> Floats:
        return expected(self._estimates[0], x["component"], x["membership"], self.limits)[1]

    def _influence(self, sample: Sample) -> Floats:
        x, z = sample.matrices["component"], sample.matrices["membership"]
        tail = tails(sample, disutilities(sample, self.full_health), self.limits)
        rows = Likelihood(np.clip(sample.outcome, *self.limits), tail, x, z, sample.weights)
        here = rows(self._estimates[0])
        return np.asarray(np.linalg.solve(-here.hessian, here.scores * sample.weights), np.float64)

    def _draws(
        self, frames: Iterable[pd.DataFrame], beta: Floats, shares: Floats | None, report: Report
    ) -> Floats:
        predict = partial(self._utilities, frames, shares=shares)
        draws, gradient = predict(beta, report=report), self._gradients(frames, shares)
        if (off := astray(predict, self._estimates, self._covariance().to_numpy(), gradient)).any():
            # Not a matrix product, whose rounding would depend on the number of draws.
            linear = np.einsum("dj,mj->dm", beta - self._estimates, gradient[off])
            mean, error = predict(self._estimates)[0, off], self._errors(gradient[off])
            draws[:, off] = by_delta_method(mean, error, linear, self._ceiling)
            warn(
                f"Normal draws of the coefficients would put {off.sum():,} of {len(off):,} means "
                "off centre or spread them too widely, so those means are drawn by the delta "
                "method. A component may be weakly identified: consider a simpler model."
            )
        return draws


def fit_aldvmm(
    formula: str,
    data: pd.DataFrame,
    *,
    components: int = 2,
    membership: str = "1",
    limits: tuple[float, float] | None = None,
    full_health: float | str | None = None,
    value_set: str | ValueSet | None = None,
    weights: PerRow = None,
    cluster: PerRow = None,
    covariance: str | None = None,
    starts: int = 30,
    seed: Seed = 1,
    progress: Progress = None,
) -> AldvmmModel:
    """Fit an adjusted limited dependent variable mixture model by maximum likelihood.

    Rows with a missing value are left out, with a warning that counts them.

    Parameters
    ----------
    formula
        An R formula for each component's mean, such as `utility ~ state + age`.
    data
        One row per observation.
    components
        From 1 to 4.
    membership
        The covariates of the chance of belonging to each component, such as `~ state`.
    limits
        The lowest utility, and the highest below full health. By default they are those of
        `value_set`, or else the UK EQ-5D-3L's: -0.594 and 0.883.
    full_health, value_set, weights, cluster, covariance
        As for `fit_two_part`.
    starts
        The number of starting points. The highest true maximum is kept.
    seed
        The seed of the starts that slice the data at random.
    progress
        Called as `progress(done, total)` after each start.

    Returns
    -------
    AldvmmModel
        With `tidy`, `predict`, `means` and `draw`.
    """
    count = whole_number("components", components, low=1, high=MOST_COMPONENTS)
    attempts = whole_number("starts", starts, low=1, high=_MOST_STARTS)
    sides = {"component": formula, "membership": membership}
    needs = [full_health] if isinstance(full_health, str) else []
    sample = prepare(formula, data, sides, weights, cluster, needs=needs)
    given = None if limits is None else read_limits(limits)
    # Limits that reach the highest utility say that it is not full health.
    stated = given is not None and value_set is None and given[1] >= sample.outcome.max()
    best, tariff = scale_of(sample, 1 if stated and full_health is None else full_health, value_set)
    bounds, loss = given or limits_of(tariff), disutilities(sample, best)
    sample = counted(sample, loss)
    if count == 1 and sample.designs["membership"].columns:
        raise InputError("With one component there is no membership to model. Leave it out.")
    kind = covariance_type(covariance, sample)
    white_x, white_z = (
        whitening(sample.matrices[name], sample.terms[name], f"{name} formula")[0] for name in sides
    )
    likelihood, row_of = merged_likelihood(sample, loss, bounds, white_x, white_z)
    ends: list[Climb] = []
    for end in climbs(likelihood, count, attempts, seed_for(seed, "starts")):
        ends.append(end)
        if progress:
            progress(len(ends), attempts if count > 1 else 1)

    labels = labels_of(_parts(sample.terms, count))
    back = block_diagonal([white_x.T] * count + [white_z.T] * (count - 1) + [np.eye(count)])
    theta = in_rising_order(best_of(ends, back, labels), likelihood)
    optimum, mass = likelihood(theta), sample.relative_weights
    columns = (each[row_of] * mass for each in optimum.scores)
    scores = Scores(columns, slice(None), np.linalg.inv(-optimum.hessian).astype(np.float64), back)
    matrix, notes = (
        (scores.model_based, ()) if kind == "model" else sandwich([scores], sample, kind, labels)
    )
    return AldvmmModel(
        designs=sample.designs,
        coefficients=pd.Series(back @ theta, labels),
        covariance=pd.DataFrame(matrix, labels, labels),
        covariance_type=kind,
        log_likelihood=optimum.value,
        estimation=sample.estimation,
        notes=notes,
        sources=cite("aldvmm"),
        components=count,
        limits=bounds,
        starts=pd.DataFrame(ends)[["log_likelihood", "outcome"]],
        full_health=best,
    )


def _parts(terms: Mapping[str, Sequence[str]], count: int) -> dict[str, Sequence[str]]:
    """Name the parameters, from the terms of the means and of membership."""
    means = {f"component_{c + 1}": terms["component"] for c in range(count)}
    logits = {f"membership_{c + 1}": terms["membership"] for c in range(count - 1)}
    return {**means, **logits, "log_sigma": list(means)}
