"""Pool published mean utilities by inverse-variance meta-analysis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    STATE_UTILITY,
    Floats,
    Layout,
    Numbers,
    Range,
    require_complete,
)
from pyutil.common.results import Result
from pyutil.common.scale import UK_3L_FLOOR
from pyutil.draws import Seed, draw_utility
from pyutil.errors import InputError, choose_name, name_key, warn
from pyutil.regression.heterogeneity import (
    cochran_q,
    dersimonian_laird,
    q_slope,
    reml,
    weighted_mean,
)
from pyutil.tables import Source, cite

_LEVEL = Range(0.5, 0.9999, fraction=True)
# Utilities vary among patients by 0.15 to 0.35, so a mean of even five has a smaller error.
_LIKELY_DEVIATION = 0.15
# A utility's whole scale is under 3 wide.
_STD_ERROR = Range(0, 3)


@dataclass(frozen=True)
class _Method:
    tau2: Callable[[Floats, Floats], float]
    description: str
    sources: tuple[str, ...] = ()


_METHODS = {
    "REML": _Method(reml, "random effects (REML)", ("viechtbauer-2005",)),
    "DL": _Method(
        dersimonian_laird, "random effects (DerSimonian-Laird)", ("dersimonian-laird-1986",)
    ),
    "fixed": _Method(lambda y, v: 0.0, "a fixed effect"),
}
_OTHER_NAMES = {"dersimonianlaird": "DL", "fe": "fixed", "ee": "fixed", "fixedeffect": "fixed"}


@dataclass(frozen=True, eq=False, repr=False)
class PooledUtility(Result):
    """A mean utility pooled over studies, and how far the studies disagree.

    Attributes
    ----------
    mean, std_error, conf_low, conf_high
        The pooled mean, with its standard error and confidence interval.
    tau2
        The variance of the true means between studies. It is 0 for a fixed effect.
    q, q_p_value
        Cochran's test that all the studies share one mean.
    i2
        The percentage of the variation in the means that is not due to sampling.
    prediction_low, prediction_high
        The interval for the true mean of a new study. It is missing for a fixed effect.
    studies
        One row per study: `study`, `mean`, `std_error`, `conf_low`, `conf_high`, and its `weight`
        as a share of the whole.
    method, knapp_hartung, prediction, level
        As given to `pool_utilities`.
    sources
        The publications behind the method.
    """

    mean: float
    std_error: float
    conf_low: float
    conf_high: float
    tau2: float
    q: float
    q_p_value: float
    i2: float
    prediction_low: float
    prediction_high: float
    studies: pd.DataFrame
    method: str
    knapp_hartung: bool
    prediction: str
    level: float
    sources: tuple[Source, ...]

    @property
    def prediction_std_error(self) -> float:
        """The standard error of the true mean of a new study."""
        return float(np.sqrt(self.std_error**2 + self.tau2))

    @property
    def title(self) -> str:
        """One line that says what this is."""
        how = _METHODS[self.method].description
        return f"Mean utility of {len(self.studies):,} studies, pooled with {how}"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per study, and then the pooled mean."""
        figures = ("mean", "std_error", "conf_low", "conf_high")
        pooled = {"study": "Pooled", **{name: getattr(self, name) for name in figures}}
        return pd.concat([self.studies, pd.DataFrame([pooled | {"weight": 1}])], ignore_index=True)

    def describe(self) -> list[str]:
        """Report the heterogeneity, and name the kind of each interval."""
        level, df = f"{100 * self.level:g}%", len(self.studies) - 1
        p_value = "p < 0.001" if self.q_p_value < 0.001 else f"p = {self.q_p_value:.3f}"
        basis = "Knapp and Hartung's method" if self.knapp_hartung else "the normal distribution"
        lines = [
            f"The {level} confidence interval of the pooled mean uses {basis}.",
            f"Heterogeneity: Q = {self.q:.2f} on {df} degrees of freedom ({p_value}), "
            f"I squared = {self.i2:.1f}%, tau = {np.sqrt(self.tau2):.4f}.",
        ]
        if self.method != "fixed":
            basis = f" (t with {df - 1} degrees of freedom)" if self.prediction == "riley" else ""
            lines.append(
                f"The {level} prediction interval for the mean of a new study is "
                f"{self.prediction_low:.4f} to {self.prediction_high:.4f}{basis}."
            )
        return lines

    def draw(
        self,
        *,
        n: int = 1000,
        seed: Seed = "auto",
        new_study: bool = False,
        floor: float = UK_3L_FLOOR,
    ) -> Floats:
        """Draw the mean utility for a probabilistic analysis, as `draw_utility` does.

        Parameters
        ----------
        n, seed, floor
            As for `draw_utility`.
        new_study
            Whether to draw the true mean of a new study, which also varies by `tau2`, in place
            of the average over studies.

        Returns
        -------
        array
            The draws.
        """
        error = self.prediction_std_error if new_study else self.std_error
        return np.asarray(draw_utility(self.mean, error, n=n, seed=seed, floor=floor))


def pool_utilities(
    means: Numbers,
    std_errors: Numbers,
    method: str = "REML",
    *,
    studies: Sequence[str] | None = None,
    knapp_hartung: bool = False,
    prediction: str = "standard",
    level: float = 0.95,
) -> PooledUtility:
    """Pool the mean utilities that several studies report for one health state.

    The defaults are those of `rma` in the R package metafor.

    Parameters
    ----------
    means
        Each study's mean utility. The studies should share an instrument and a value set.
    std_errors
        The standard error of each mean: the standard deviation over the root of the sample size.
    method
        "REML" or "DL" (DerSimonian-Laird) for random effects, or "fixed" for a fixed effect.
        If the restricted likelihood has several maxima, the highest is taken. The I squared of a
        fixed effect uses DerSimonian and Laird's variance between studies.
    studies
        Each study's name. By default, the names of `means`, or else their numbers.
    knapp_hartung
        Whether the standard error and the intervals allow for the variance between studies
        having been estimated. This matters most when there are few studies.
    prediction
        The distribution of the prediction interval: "standard" takes that of the confidence
        interval, and "riley" takes t with two degrees of freedom fewer than there are studies.
    level
        The level of the confidence and prediction intervals.

    Returns
    -------
    PooledUtility
        It has the pooled `mean`, its `std_error`, and the variance between studies, `tau2`.
    """
    from scipy.special import chdtrc, stdtrit

    method = choose_name("method", _OTHER_NAMES.get(name_key(method), method), _METHODS)
    prediction = choose_name("prediction", prediction, ("standard", "riley"))
    level = _LEVEL.scalar("level", level)
    names, y, errors = _read_studies(means, std_errors, studies)
    k, v, fixed = len(y), errors**2, method == "fixed"
    if fixed and knapp_hartung:
        raise InputError('knapp_hartung applies to random effects. Choose "REML" or "DL".')
    if prediction == "riley" and k < 3:
        raise InputError('The "riley" prediction interval needs at least three studies.')

    tau2 = _METHODS[method].tau2(y, v)
    w = 1 / (v + tau2)
    mean, q = weighted_mean(y, w), cochran_q(y, 1 / v)
    variance = _knapp_hartung(y, w) if knapp_hartung else 1 / w.sum()
    excess = dersimonian_laird(y, v) if fixed else tau2

    def half_width(variance: Any, df: float) -> Any:
        return stdtrit(df, (1 + level) / 2) * np.sqrt(variance)

    df = k - 1 if knapp_hartung else np.inf
    own, pooled = half_width(v, np.inf), half_width(variance, df)
    new = np.nan if fixed else half_width(variance + tau2, k - 2 if prediction == "riley" else df)
    table = {"study": names, "mean": y, "std_error": errors, "conf_low": y - own}
    result = PooledUtility(
        mean=mean,
        std_error=float(np.sqrt(variance)),
        conf_low=float(mean - pooled),
        conf_high=float(mean + pooled),
        tau2=tau2,
        q=q,
        q_p_value=float(chdtrc(k - 1, q)),
        i2=100 * excess / (excess + (k - 1) / q_slope(1 / v)),
        prediction_low=float(mean - new),
        prediction_high=float(mean + new),
        studies=pd.DataFrame(table | {"conf_high": y + own, "weight": w / w.sum()}),
        method=method,
        knapp_hartung=bool(knapp_hartung),
        prediction=prediction,
        level=level,
        sources=cite(
            *_METHODS[method].sources,
            *["knapp-hartung-2003"] * bool(knapp_hartung),
            *["riley-2011"] * (prediction == "riley"),
            "higgins-thompson-2002",
        ),
    )
    _question(result)
    return result


def _read_studies(
    means: Numbers, std_errors: Numbers, studies: Sequence[str] | None
) -> tuple[list[str], Floats, Floats]:
    y, errors = STATE_UTILITY.array("means", means), _STD_ERROR.array("std_errors", std_errors)
    if y.ndim != 1 or len(y) < 2:
        raise InputError("means must hold one mean for each of at least two studies.")
    if errors.shape != y.shape:
        raise InputError(f"There are {len(y)} means, but std_errors has {errors.size}.")
    require_complete("means", means, y)
    require_complete("std_errors", std_errors, errors)
    labelled = Layout.of(means=means, std_errors=std_errors).labelled
    names = [f"Study {number + 1}" for number in range(len(y))]
    if studies is not None:
        names = [str(name) for name in np.atleast_1d(studies)]
    elif labelled is not None and labelled.index.dtype.kind not in "iu":
        names = [str(name) for name in labelled.index]
    if len(names) != len(y):
        raise InputError(f"There are {len(y)} means, but studies has {len(names)}.")
    if (exact := errors**2 == 0).any():
        raise InputError(
            f'The standard error of "{names[np.argmax(exact)]}" is 0, which would give it all the '
            "weight. Give it with more decimals, or leave the study out."
        )
    if errors.max() > _LIKELY_DEVIATION:
        warn(
            f'The standard error of "{names[np.argmax(errors)]}" is {errors.max():g}. If that is a '
            "standard deviation, divide it by the square root of the number of patients."
        )
    return names, y, errors


def _knapp_hartung(y: Floats, w: Floats) -> float:
    """Estimate the variance of the pooled mean from the scatter of the studies about it."""
    scatter = cochran_q(y, w) / (len(y) - 1)
    if round(scatter, 2) < 1:
        warn(
            "The studies agree more closely than their standard errors suggest, so Knapp and "
            f"Hartung's standard error, {np.sqrt(scatter / w.sum()):.3g}, is below the ordinary "
            f"one, {np.sqrt(1 / w.sum()):.3g}. Report the wider of the two intervals."
        )
    return float(scatter / w.sum())


def _question(pool: PooledUtility) -> None:
    if pool.method == "fixed" and pool.q_p_value < 0.05:
        warn(
            f"The studies differ by more than chance (I squared is {pool.i2:.0f}%), so a fixed "
            'effect understates the uncertainty. The method "REML" allows for that.'
        )
    if (highest := np.fmax(pool.conf_high, pool.prediction_high)) > 1:
        kind = "confidence" if pool.method == "fixed" else "prediction"
        warn(
            f"The {kind} interval reaches {highest:.3f}, above full health, because it treats "
            "the means as normally distributed. The interval has not been cut off at full "
            "health."
        )
