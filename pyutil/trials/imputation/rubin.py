"""Combine the analyses of several imputed data sets by Rubin's rules."""

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    FINITE,
    NON_NEGATIVE,
    Floats,
    Numbers,
    as_floats,
    named,
    require_complete,
)
from pyutil.errors import InputError
from pyutil.regression.core.intervals import wald


def pool_imputations(
    estimates: Numbers, std_errors: Numbers, *, df: Numbers | None = None, level: float = 0.95
) -> pd.DataFrame:
    """Combine the estimates from several imputed data sets by Rubin's rules.

    Parameters
    ----------
    estimates
        The estimate from each data set or, for several quantities, one column for each.
    std_errors
        Their standard errors, laid out in the same way.
    df
        The degrees of freedom that the analysis would have with complete data, for Barnard and
        Rubin's small-sample correction. By default they are infinite.
    level
        The confidence level.

    Returns
    -------
    DataFrame
        One row per quantity: `estimate`, `std_error`, `df`, `conf_low`, `conf_high`, `p_value`,
        the variance `within` and `between` imputations, the fraction of `missing_information`,
        and the `monte_carlo_error` that comes of making only so many imputations.
    """
    q, errors = FINITE.array("estimates", estimates), NON_NEGATIVE.array("std_errors", std_errors)
    if q.ndim not in (1, 2) or len(q) < 2:
        raise InputError("estimates must have a row for each of at least two imputations.")
    if errors.shape != q.shape:
        raise InputError("std_errors must have one value for each of the estimates.")
    require_complete("estimates", estimates, q)
    require_complete("std_errors", std_errors, errors)
    m = len(q)
    q, errors = q.reshape(m, -1), errors.reshape(m, -1)
    complete = _complete_df(df, q.shape[1])

    within, between = np.mean(errors**2, axis=0), np.var(q, axis=0, ddof=1)
    total = within + (1 + 1 / m) * between
    share = np.divide(total - within, total, out=np.zeros_like(total), where=total > 0)
    with np.errstate(all="ignore"):
        observed = complete * (1 - 2 / (complete + 3)) * (1 - share)
        pooled_df = 1 / (share**2 / (m - 1) + 1 / observed)
    table = wald(q.mean(axis=0), np.sqrt(total), pooled_df, level).assign(
        within=within,
        between=between,
        missing_information=share + (1 - share) * 2 / (pooled_df + 3),
        monte_carlo_error=np.sqrt(between / m),
    )
    return table.set_axis(getattr(named(estimates), "columns", table.index))


def _complete_df(df: Numbers | None, quantities: int) -> Floats:
    values = as_floats("df", np.inf if df is None else df)
    if values.shape not in ((), (1,), (quantities,)) or not (values > 0).all():
        raise InputError("df must be a positive number, or one for each column of estimates.")
    return values
