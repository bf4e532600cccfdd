"""The linear model, by ordinary or weighted least squares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.errors import InputError
from pyutil.regression.core.linear_predictor import MEAN, LinearPredictorModel
from pyutil.regression.core.sample import PerRow, Sample, prepare
from pyutil.regression.linear.bias_reduced import Moments
from pyutil.regression.linear.errors import KINDS, covariance_type, errors
from pyutil.regression.linear.least_squares import least_squares
from pyutil.tables import cite

_SOURCES = {"HC": ("mackinnon-white-1985",), "CR2": ("bell-mccaffrey-2002", "pustejovsky-2018")}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LinearModel(LinearPredictorModel):
    """A linear model, from `fit_linear`.

    Attributes
    ----------
    coefficients, covariance
        The estimates and their covariance, under R's names for the terms.
    covariance_type
        "model", "HC0" to "HC3", "CR0", "CR1", "CR1S", "CR2" or "survey".
    sigma
        The residual standard deviation.
    df
        The degrees of freedom of every interval and test. It is missing under CR2, where each
        has its own.
    df_mean, df_own, df_loadings, df_selves
        Under CR2, the sums over clusters that give any estimate's degrees of freedom.
    """

    covariance_types: ClassVar[Mapping[str, str]] = {
        name: kind.words for name, kind in KINDS.items()
    }

    sigma: float
    df: int | None
    df_mean: Floats | None = None
    df_own: Floats | None = None
    df_loadings: Floats | None = None
    df_selves: Floats | None = None

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"Linear model of {self.estimation.outcome if self.estimation else 'utility'}"

    @property
    def parameters(self) -> int:
        """The number of parameters in the likelihood."""
        return len(self.coefficients) + 1

    def describe(self) -> list[str]:
        """Name the formula, the data and the covariance, one line each."""
        return [*super().describe(), f"Residual standard deviation: {self.sigma:.4g}."]

    def _degrees_of_freedom(self, combinations: Floats) -> Floats:
        if self.df is not None:
            return np.full(len(combinations), float(self.df))
        moments = self._moments
        return in_batches(moments.degrees_of_freedom, combinations, moments.loadings.size)

    @property
    def _moments(self) -> Moments:
        parts = (self.df_mean, self.df_own, self.df_loadings, self.df_selves)
        return Moments(*(np.asarray(part, dtype=np.float64) for part in parts))

    def _influence(self, sample: Sample) -> Floats:
        fit = least_squares(sample)
        return fit.back @ fit.x * (sample.relative_weights * fit.residuals)

    def _check(self) -> None:
        count = len(self.coefficients)
        if self.df is None:
            mean, own, loadings, selves = self._moments
            square = {mean.shape, own.shape[1:], selves.shape[1:]} == {(count, count)}
            whole = square and loadings.shape[1:] in ((count, count), (2 * count, count))
        else:
            whole = self.df > 0
        if not whole:
            raise InputError("the saved model is damaged at its degrees of freedom.")


def in_batches(function: Callable[[Floats], Floats], rows: Floats, cells: int) -> Floats:
    """Apply a function to so few rows at a time that `cells` numbers for each fit in memory."""
    count = 1 + len(rows) * cells // (rows.shape[1] * 2**21)
    return np.concatenate([function(batch) for batch in np.array_split(rows, count)])


def fit_linear(
    formula: str,
    data: pd.DataFrame,
    *,
    weights: PerRow = None,
    cluster: PerRow = None,
    covariance: str | None = None,
) -> LinearModel:
    """Fit a linear model by least squares, as R's `lm` does.

    The outcome may be any number, such as a utility, QALYs or a cost. Predictions are not held
    below 1.

    Parameters
    ----------
    formula
        R's formula, such as "qaly ~ arm + baseline".
    data
        One row per observation. Rows with a missing value are left out, with a warning.
    weights
        A column's name, or a weight for each row.
    cluster
        The patient or site, if rows that share one may be correlated. A column's name, or a
        label for each row.
    covariance
        "model", "HC0" to "HC3", "CR0", "CR1", "CR1S", "CR2" or "survey". By default it is "CR2"
        with `cluster`, "HC3" with `weights` alone, and otherwise "model". Choose "model" with
        weights only if they are inverse variances, as `lm` assumes.

    Returns
    -------
    LinearModel
    """
    sample = prepare(formula, data, {MEAN: formula}, weights, cluster, bounded=False)
    name = covariance_type(covariance, sample)
    fit = least_squares(sample)
    matrix, df, notes = errors(name, fit, sample)
    terms, (count, rows) = sample.terms[MEAN], fit.x.shape
    squares = sample.weights @ fit.residuals**2
    deviance = rows * (1 + np.log(2 * np.pi * squares / rows)) - np.log(sample.weights).sum()
    moments = df._asdict() if isinstance(df, Moments) else {}
    return LinearModel(
        designs=sample.designs,
        coefficients=pd.Series(fit.estimates, terms),
        covariance=pd.DataFrame(matrix, terms, terms),
        covariance_type=name,
        log_likelihood=float(-deviance / 2),
        estimation=sample.estimation,
        notes=notes,
        sources=cite(*_SOURCES.get(name, _SOURCES.get(name[:2], ()))),
        sigma=float(np.sqrt(squares / (rows - count))),
        df=None if isinstance(df, Moments) else df,
        **{f"df_{part}": value for part, value in moments.items()},
    )
