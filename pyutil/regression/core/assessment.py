"""Judge models by how closely they predict observed utilities."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, whole_number
from pyutil.errors import InputError, listed, warn
from pyutil.regression.core import observed
from pyutil.regression.core.bounded import BoundedModel
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.core.sample import (
    PerRow,
    read_outcome,
    read_utility,
    require_rows,
    rows_to_use,
)

#: One model, or several by name or in a list.
Models: TypeAlias = UtilityModel | Mapping[str, UtilityModel] | Sequence[UtilityModel]

_AT_THE_TOP = 1e-7


class Rows(NamedTuple):
    """The rows on which a model is judged."""

    observed: Floats
    predicted: Floats
    #: Whether each row is in full health, and its chance of being so. NaN if the model has none.
    in_full_health: Floats
    full_health: Floats
    weights: Floats

    def mean(self, values: Floats) -> float:
        """Average with the weights."""
        return float(np.average(values, weights=self.weights))


def fit_measures(
    model: UtilityModel, data: pd.DataFrame, *, weights: PerRow = None, outcome: str | None = None
) -> "pd.Series[float]":
    """Measure how well a model predicts the utilities in a table.

    Parameters
    ----------
    model, data
        Any model, and the fitted data or a validation sample.
    weights
        A column's name, or a weight for each row. By default, the model's own column.
    outcome
        The column of utilities, if it is not the one that the model was fitted to.

    Returns
    -------
    Series
        The `rows` used; `mean_error` (predicted less observed), `mae`, `rmse` and `r_squared`;
        the share in full health, observed and predicted, if the model has one; and the number of
        `parameters`, with the `log_likelihood`, `aic` and `bic` of the original fit, if any.
    """
    return pd.Series(_measures(model, common_rows([model], data, weights, outcome)[0]))


def compare_models(
    models: Mapping[str, UtilityModel] | Sequence[UtilityModel],
    data: pd.DataFrame,
    *,
    weights: PerRow = None,
    outcome: str | None = None,
) -> pd.DataFrame:
    """Set candidate models side by side, judged on the rows that all of them can predict.

    Parameters
    ----------
    models
        Models of any kinds, by name or in a list.
    data, weights, outcome
        As for `fit_measures`. The first model's outcome and weights serve for all.

    Returns
    -------
    DataFrame
        One row per model: its name in `model`, then the measures of `fit_measures`. A warning says
        when the likelihoods, and so AIC and BIC, cannot be compared.
    """
    named = named_models(models)
    candidates = list(named.values())
    rows = common_rows(candidates, data, weights, outcome)
    _question_likelihoods([each for each in candidates if each.log_likelihood is not None])
    table = pd.DataFrame(map(_measures, candidates, rows))
    table.insert(0, "model", list(named))
    return table


def named_models(models: Models) -> dict[str, UtilityModel]:
    """Name each model that has no name by its number and its title."""
    given = [models] if isinstance(models, UtilityModel) else models
    if not isinstance(given, Mapping | list | tuple) or not given:
        raise InputError("models must be one or more models, by name or in a list.")
    if isinstance(given, Mapping):
        return dict(given)
    return {f"{i + 1}. {getattr(model, 'title', '')}": model for i, model in enumerate(given)}


def calibration(
    model: UtilityModel,
    data: pd.DataFrame,
    *,
    groups: int = 10,
    weights: PerRow = None,
    outcome: str | None = None,
) -> pd.DataFrame:
    """Compare observed and predicted mean utility in each tenth of the predictions.

    Parameters
    ----------
    model, data, weights, outcome
        As for `fit_measures`.
    groups
        The number of groups. Equal predictions stay together, so there may be fewer.

    Returns
    -------
    DataFrame
        One row per `group`, from the lowest predictions up: its `rows`, and the `predicted` and
        `observed` means.
    """
    return by_group(common_rows([model], data, weights, outcome)[0], groups)


def by_group(rows: Rows, groups: int) -> pd.DataFrame:
    """Make the table of `calibration`."""
    count = whole_number("groups", groups, low=1, high=1000)
    # Rounding keeps together predictions that differ only in the last digit.
    _, tie = np.unique(rows.predicted.round(12), return_inverse=True)
    mass = np.bincount(tie, rows.weights)
    rank = (np.cumsum(mass) - mass / 2) / mass.sum()
    group = np.unique((rank * count).astype(np.intp), return_inverse=True)[1][tie]
    total = np.bincount(group, rows.weights)
    table = {
        "group": np.arange(1, len(total) + 1),
        "rows": np.bincount(group),
        "predicted": np.bincount(group, rows.weights * rows.predicted) / total,
        "observed": np.bincount(group, rows.weights * rows.observed) / total,
    }
    return pd.DataFrame(table)


def common_rows(
    models: Sequence[UtilityModel], data: pd.DataFrame, weights: PerRow, outcome: str | None
) -> list[Rows]:
    """Give each model's predictions for the rows that have an outcome and that all can predict."""
    for model in models:
        if not isinstance(model, UtilityModel):
            raise InputError(f"Expected a fitted model, not a {type(model).__name__}.")
    require_rows(data)
    fits = [model.estimation for model in models if model.estimation]
    if outcome is None and len(names := dict.fromkeys(fit.outcome for fit in fits)) > 1:
        warn(
            f"The models have the outcomes {listed(names)}. All are compared against the first "
            "of these."
        )
    node = observed.outcome_of(fits[0] if fits else None, outcome)
    values = (read_utility if isinstance(models[0], BoundedModel) else read_outcome)(node, data)
    mass = observed.weights(models[0].estimation, data, weights)
    reasons = {f"{node} is missing": np.isnan(values)}
    for model in models:
        reasons |= observed.gaps(model._designs_read().values(), data)
    reasons |= {"the weight is missing or 0": ~(mass > 0)}
    used = rows_to_use(reasons, data, "the measures of fit")
    return [_rows(model, data[used], values[used], mass[used]) for model in models]


def _rows(model: UtilityModel, data: pd.DataFrame, values: Floats, mass: Floats) -> Rows:
    predicted = model.predict(data).to_numpy()
    if not isinstance(model, BoundedModel):
        unknown = np.full(len(data), np.nan)
        return Rows(values, predicted, unknown, unknown, mass)
    x = model._matrices(data)
    at_the_top = (values > model._best(x) - _AT_THE_TOP).astype(np.float64)
    return Rows(values, predicted, at_the_top, model._chance_of_full_health(x), mass)


#: What likelihoods must share to be compared, and what to say if they do not.
_COMPARABLE: dict[str, Callable[[UtilityModel], object]] = {
    "The models were fitted to different rows or outcomes": lambda model: (
        model.estimation
        and (model.estimation.outcome, model.estimation.rows, model.estimation.weighted)
    ),
    "Only some of the models give full health a probability, in place of a density": lambda model: (
        isinstance(model, BoundedModel)
    ),
    "A REML fit is compared with a model that has other fixed effects or another method of "
    'fitting (use method="ML")': (
        lambda model: model.restricted and frozenset(model.coefficients.index)
    ),
}


def _question_likelihoods(models: Sequence[UtilityModel]) -> None:
    for reason, feature in _COMPARABLE.items():
        if len(set(map(feature, models))) > 1:
            warn(f"{reason}, so their AIC and BIC are not comparable.")
            return


def _measures(model: UtilityModel, rows: Rows) -> dict[str, float]:
    error = rows.predicted - rows.observed
    variance = rows.mean((rows.observed - rows.mean(rows.observed)) ** 2)
    log_likelihood = math.nan if model.log_likelihood is None else model.log_likelihood
    fitted_rows = model.estimation.rows if model.estimation else math.nan
    return {
        "rows": len(error),
        "mean_error": rows.mean(error),
        "mae": rows.mean(np.abs(error)),
        "rmse": math.sqrt(rows.mean(error**2)),
        "r_squared": 1 - rows.mean(error**2) / variance if np.ptp(rows.observed) else math.nan,
        "full_health_observed": rows.mean(rows.in_full_health),
        "full_health_predicted": rows.mean(rows.full_health),
        "parameters": model.parameters,
        "log_likelihood": log_likelihood,
        "aic": 2 * model.parameters - 2 * log_likelihood,
        "bic": math.log(fitted_rows) * model.parameters - 2 * log_likelihood,
    }
