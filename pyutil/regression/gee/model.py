"""A linear model for the population's mean, fitted by generalised estimating equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyutil.common.arguments import Floats, column, position
from pyutil.errors import FitError, InputError, choose_name, listed, warn
from pyutil.regression.blocks.visits import planned_visits
from pyutil.regression.core.covariance import symmetric
from pyutil.regression.core.linear_predictor import MEAN, LinearPredictorModel
from pyutil.regression.core.sample import PerRow, Sample, prepare
from pyutil.regression.gee.correlations import CORRELATIONS, Independence
from pyutil.regression.linear.errors import plain_sandwich
from pyutil.regression.linear.least_squares import LeastSquares, least_squares
from pyutil.tables import cite

_FEW_CLUSTERS = 30
_MOST_ITERATIONS, _SETTLED = 500, 1e-12
_INSTEAD = (
    'The correlation "independence" gives valid robust standard errors without estimating a '
    "correlation."
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GeeModel(LinearPredictorModel):
    """A model fitted by generalised estimating equations, from `fit_gee`.

    Attributes
    ----------
    coefficients, covariance
        The estimates and their covariance, under R's names for the terms.
    correlation, alpha
        The working correlation, and its parameter: for "ar1", that of neighbouring visits.
    scale
        The mean squared residual.
    visit, visits
        The column of the planned visit, and the visits in the order that was used.
    """

    covariance_types: ClassVar[Mapping[str, str]] = {
        "robust": "robust, over the clusters (CR0)",
        "model": "model-based, which holds only if the working correlation is right",
    }

    correlation: str
    alpha: float
    scale: float
    visit: str | None
    visits: tuple[str, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        outcome = self.estimation.outcome if self.estimation else "utility"
        return f"Linear model of {outcome}, by generalised estimating equations"

    def describe(self) -> list[str]:
        """Name the formula, the working correlation, the data and the covariance."""
        formula, *rest = super().describe()
        alpha = "" if self.correlation == "independence" else f", {self.alpha:.4f}"
        lines = [f"Working correlation: {CORRELATIONS[self.correlation].words}{alpha}."]
        if self.visit:
            lines.append(f"Visits, in order of {self.visit}: {', '.join(self.visits)}.")
        return [formula, *lines, *rest]

    def _influence(self, sample: Sample) -> Floats | None:
        if sample.clusters is None or (self.visit and self.visit not in sample.data):
            return None
        places = _row_numbers(sample.clusters)
        if self.visit:
            visits = planned_visits(sample.data[self.visit], None)[0].set_categories(self.visits)
            places = visits.codes[sample.used].astype(np.intp)
        if places.min() < 0 or _repeats(sample.clusters, places).any():
            return None
        working = CORRELATIONS[self.correlation](sample.clusters, places)
        x = working.decorrelated(sample.matrices[MEAN], self.alpha)
        residuals = sample.outcome - self._estimates @ sample.matrices[MEAN]
        return np.asarray(np.linalg.pinv(x.T) * working.decorrelated(residuals, self.alpha))

    def _check(self) -> None:
        if self.correlation not in CORRELATIONS or not -1 < self.alpha < 1:
            raise InputError("the saved model is damaged at its correlation.")


def fit_gee(
    formula: str,
    data: pd.DataFrame,
    *,
    cluster: PerRow = "id",
    correlation: str = "exchangeable",
    visit: str | None = None,
    visits: Sequence[str] | None = None,
    covariance: str = "robust",
) -> GeeModel:
    """Fit a linear model by generalised estimating equations (GEE), as R's `geeglm` does.

    The robust errors hold even if the working correlation is wrong. Unlike a mixed model, GEE is
    biased if dropout depends on a patient's earlier utilities. The outcome may be any number, and
    predictions are not held below 1.

    Parameters
    ----------
    formula
        R's formula, such as "utility ~ state + age".
    data
        One row per observation, in any order. Rows with a missing value are left out, with a
        warning.
    cluster
        The patient or site whose rows are correlated. A column's name, or a label for each row.
    correlation
        The working correlation: "independence", "exchangeable" or "ar1".
    visit
        The column of the planned visit, whose steps are the lags of "ar1". Numbers and names
        such as "Week 12" are put in order of time.
    visits
        Every planned visit, in order, if their names do not tell.
    covariance
        "robust" for the sandwich over clusters, or "model" to trust the working correlation.

    Returns
    -------
    GeeModel
    """
    correlation = choose_name("correlation", correlation, CORRELATIONS)
    covariance = choose_name("covariance", covariance, GeeModel.covariance_types)
    if cluster is None:
        raise InputError("GEE needs cluster: the column that identifies the patient.")
    if visits is not None and visit is None:
        raise InputError("visits gives the order of a column's values. Name that column in visit.")
    needs = [] if visit is None else [str(column(data, visit).name)]
    sample = prepare(formula, data, {MEAN: formula}, None, cluster, bounded=False, needs=needs)
    assert sample.clusters is not None
    notes = _cluster_notes(sample.clusters, correlation)
    places, order = _places(sample, sample.clusters, visit, visits, lagged=correlation == "ar1")
    if correlation == "ar1" and (empty := [v for i, v in enumerate(order) if i not in places]):
        notes.append(
            f"Nobody has a usable row at {listed(empty)}, which still counts in the distance "
            "between other visits."
        )
    for note in notes:
        warn(note)

    working = CORRELATIONS[correlation](sample.clusters, places)
    fit, alpha, scale = _solve(least_squares(sample), working)
    bread = np.asarray(np.linalg.inv(fit.x @ fit.x.T), dtype=np.float64)
    matrix = symmetric(scale * fit.back @ bread @ fit.back.T)
    if covariance == "robust":
        matrix, unmeasured = plain_sandwich(fit, fit.residuals, bread, sample, clustered=True)
        notes += unmeasured
    terms = sample.terms[MEAN]
    return GeeModel(
        designs=sample.designs,
        coefficients=pd.Series(fit.estimates, terms),
        covariance=pd.DataFrame(matrix, terms, terms),
        covariance_type=covariance,
        log_likelihood=None,
        estimation=sample.estimation,
        notes=tuple(notes),
        sources=cite("liang-zeger-1986"),
        correlation=correlation,
        alpha=alpha,
        scale=scale,
        visit=next(iter(needs), None),
        visits=order,
    )


def _solve(ordinary: LeastSquares, working: Independence) -> tuple[LeastSquares, float, float]:
    """Estimate the correlation and the coefficients in turn. The fit's rows are decorrelated."""
    step, alpha = np.zeros(len(ordinary.x)), np.inf
    for _ in range(_MOST_ITERATIONS):
        residuals = ordinary.residuals - step @ ordinary.x
        scale, last = float(np.mean(residuals**2)), alpha
        alpha = working.estimate(residuals / np.sqrt(scale))
        if not working.lowest + _SETTLED < alpha < 1 - 1e-8:
            raise FitError(
                f"The {working.words} correlation comes out as {alpha:.3g}, but must lie between "
                f"{working.lowest:.3g} and 1 for clusters of these sizes. {_INSTEAD}"
            )
        columns = working.decorrelated(ordinary.columns, alpha)
        x, y = columns[:-1], columns[-1]
        step = np.linalg.solve(x @ x.T, x @ y)
        if abs(alpha - last) < _SETTLED:
            estimates = ordinary.estimates + ordinary.back @ step
            return (
                LeastSquares(np.vstack([x, y - step @ x]), ordinary.back, estimates),
                alpha,
                scale,
            )
    raise FitError(
        f"The {working.words} correlation did not converge in {_MOST_ITERATIONS} iterations: its "
        f"last values were {last:.6g} and {alpha:.6g}. {_INSTEAD}"
    )


def _cluster_notes(clusters: NDArray[np.intp], correlation: str) -> list[str]:
    count = int(clusters.max()) + 1
    if count == 1:
        raise FitError("All the rows are in one cluster. GEE needs many, such as the patients.")
    if count == len(clusters):
        single = "There is one row in each cluster"
        if correlation != "independence":
            raise FitError(
                f"{single}, so no correlation can be estimated. Check cluster, or use fit_linear."
            )
        return [f"{single}, so this is a linear model with robust (HC0) errors."]
    if count < _FEW_CLUSTERS:
        return [
            f"With only {count} clusters, the intervals are likely to be too narrow. A linear "
            'model with the "CR2" covariance, or a mixed model, allows for few clusters.'
        ]
    return []


def _places(
    sample: Sample,
    clusters: NDArray[np.intp],
    visit: str | None,
    order: Sequence[str] | None,
    *,
    lagged: bool,
) -> tuple[NDArray[np.intp], tuple[str, ...]]:
    """Give each row's place among the planned visits, and name those."""
    if visit is None:
        if lagged:
            warn(
                'With no visit, "ar1" takes the rows of each cluster as consecutive visits in the '
                "order given. If any are missed or out of order, give visit (--visit in the shell)."
            )
        return _row_numbers(clusters), ()
    values = column(sample.data, visit)
    planned, is_sure = planned_visits(values, order)
    if lagged and not is_sure:
        raise InputError(
            f'"ar1" needs the order of the visits, and the names {listed(planned.categories)} do '
            "not give it. Give visits (--visits in the shell)."
        )
    planned = planned[sample.used]
    places = planned.codes.astype(np.intp)
    if (again := _repeats(clusters, places)).any():
        raise InputError(
            f'The visit "{planned[int(np.argmax(again))]}" is repeated within a cluster'
            f"{position(values[sample.used], again)}, and {again.sum():,} rows in all repeat one. "
            "Keep one row for each patient and visit."
        )
    return places, tuple(planned.categories)


def _row_numbers(clusters: NDArray[np.intp]) -> NDArray[np.intp]:
    return np.asarray(pd.Series(clusters).groupby(clusters).cumcount(), dtype=np.intp)


def _repeats(clusters: NDArray[np.intp], places: NDArray[np.intp]) -> NDArray[np.bool_]:
    return pd.Series(clusters * (int(places.max()) + 1) + places).duplicated().to_numpy()
