"""Seeded draws for probabilistic analysis: correlated coefficients, and bounded utilities."""

import hashlib
from typing import Any, Literal

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    FINITE,
    NON_NEGATIVE,
    UTILITY,
    Floats,
    Layout,
    Numbers,
    Shaped,
    named,
    position,
    whole_number,
)
from pyutil.common.scale import UK_3L_FLOOR
from pyutil.errors import InputError, listed

__all__ = ["cholesky", "draw_normal", "draw_utility"]

#: The most numbers that one call returns: 800 MB of them.
MOST_CELLS = 100_000_000

#: What a function's `seed` may be. `seed_for` turns it into a whole number.
Seed = int | Literal["auto"] | np.random.Generator | None

# Few enough for R and a spreadsheet to hold a seed exactly.
_SEED_BYTES = 6
# Both are on the scale of correlations.
_ROUNDING = 1e-7
_ZERO_PIVOT = 1e-14


def cholesky(covariance: Numbers) -> Shaped:
    """Find the lower triangular factor L of a covariance V, such that V = L L'.

    R's `chol` returns the transpose. A singular covariance is accepted: a variable that the
    earlier ones determine gets a column of zeros.

    Parameters
    ----------
    covariance
        A symmetric, positive semi-definite matrix.

    Returns
    -------
    array or DataFrame
        The factor, with the labels of `covariance` if it has any.
    """
    matrix = square_matrix("covariance", covariance)
    names = list(getattr(covariance, "columns", range(1, len(matrix) + 1)))
    variance = np.diag(matrix)
    if (variance < 0).any():
        raise InputError(
            f'The covariance is not positive semi-definite: the variance of "'
            f'{names[np.argmin(variance)]}" is {variance.min():g}, which is negative.'
        )
    scale = np.where(variance > 0, np.sqrt(variance), 1)
    correlation = matrix / np.outer(scale, scale)
    _require_symmetric(correlation, matrix, names)
    factor = np.zeros_like(matrix)
    for j in range(len(matrix)):
        remainder = correlation[j:, j] - (factor[j:, :j] * factor[j, :j]).sum(axis=1)
        if remainder[0] > _ZERO_PIVOT:
            factor[j:, j] = remainder / np.sqrt(remainder[0])
    if np.abs(factor @ factor.T - correlation).max() > _ROUNDING:
        raise InputError(
            f"The covariance is not positive semi-definite: {_why_not(correlation, names)}. "
            "Look for a mistyped entry, or ask for the matrix with more decimals."
        )
    factor *= scale[:, None]
    if isinstance(covariance, pd.DataFrame):
        return pd.DataFrame(factor, index=covariance.columns, columns=covariance.columns)
    return factor


def square_matrix(name: str, value: Numbers) -> Floats:
    """Return a complete square matrix, whose rows are in the order of its columns."""
    if isinstance(value, pd.DataFrame) and set(value.index) == set(value.columns):
        value = value.loc[value.columns] if value.columns.is_unique else value
    matrix = np.atleast_2d(FINITE.array(name, value))
    if matrix.shape != (len(matrix), len(matrix)) or matrix.size == 0:
        raise InputError(f"{name} is {' by '.join(map(str, matrix.shape))}, but must be square.")
    if np.isnan(matrix).any():
        row, col = np.argwhere(np.isnan(matrix))[0] + 1
        raise InputError(f"{name} has no value in row {row}, column {col}. Fill in every entry.")
    return matrix


def _require_symmetric(correlation: Floats, matrix: Floats, names: list[Any]) -> None:
    uneven = np.abs(correlation - correlation.T) > _ROUNDING
    if uneven.any():
        i, j = np.argwhere(uneven)[0]
        raise InputError(
            f"The covariance is not symmetric: for {listed([names[i], names[j]])} it has both "
            f"{matrix[i, j]:.10g} and {matrix[j, i]:.10g}. If it is a triangle of the matrix, "
            "fill in the other; if it is a Cholesky factor L, pass L L'."
        )


def _why_not(correlation: Floats, names: list[Any]) -> str:
    variance = np.diag(correlation)
    excess = np.abs(correlation) - np.sqrt(np.outer(variance, variance))
    if excess.max() > _ROUNDING:
        pair = np.unravel_index(excess.argmax(), excess.shape)
        return f"the correlation of {listed(names[i] for i in pair)} lies outside -1 to 1"
    values, vectors = np.linalg.eigh(correlation)
    involved = np.flatnonzero(np.abs(vectors[:, 0]) > np.abs(vectors[:, 0]).max() / 4)
    return (
        f"a combination of {listed(names[i] for i in involved)} would have a negative variance "
        f"(the correlations have an eigenvalue of {values[0]:.3g})"
    )


def draw_normal(
    mean: Numbers, covariance: Numbers, *, n: int = 1000, seed: Seed = "auto"
) -> Shaped:
    """Draw from a multivariate normal distribution, as mean + L z with L the Cholesky factor.

    Parameters
    ----------
    mean
        The means, such as a regression's coefficients.
    covariance
        Their covariance. If both have labels, they are matched by label.
    n
        The number of draws. Draws times columns may be at most 100 million.
    seed
        By default it follows from the means, their names and their variances, so a call repeats
        exactly and different quantities are independent. A whole number fixes the draws: give
        each quantity its own. `None` takes a seed from the session's random numbers.

    Returns
    -------
    DataFrame
        One row per draw, and one column for each mean.
    """
    from scipy.special import ndtri

    mean = named(mean)
    centre = np.atleast_1d(FINITE.array("mean", mean))
    if centre.ndim > 1 or np.isnan(centre).any():
        raise InputError("mean must be one row of numbers, with none missing.")
    labels = mean.index if isinstance(mean, pd.Series) else getattr(covariance, "columns", None)
    factor = np.asarray(cholesky(in_order("covariance", covariance, labels)))
    if len(factor) != len(centre):
        raise InputError(f"There are {len(centre)} means, but covariance has {len(factor)} rows.")
    seed = seed_for(seed, "normal", labels, centre, np.linalg.norm(factor, axis=1))
    z = ndtri(uniforms(draw_count(n, len(centre)), len(centre), seed=seed))
    draws = np.tile(centre, (len(z), 1))
    # Not a matrix product, whose rounding would depend on the number of draws.
    for j in range(len(centre)):
        draws[:, j:] += z[:, j, None] * factor[j:, j]
    return pd.DataFrame(draws, columns=labels, copy=False)


def in_order(name: str, matrix: Any, labels: "pd.Index[Any] | None") -> Any:
    """Arrange a labelled matrix in the order of `labels`. Any other is taken as it stands."""
    if labels is None or not isinstance(matrix, pd.DataFrame):
        return matrix
    if isinstance(labels, pd.RangeIndex) or isinstance(matrix.columns, pd.RangeIndex):
        return matrix
    if odd := set(labels) ^ set(matrix.columns):
        raise InputError(
            f"The labels of {name} do not match: {listed(sorted(map(str, odd)))} cannot be "
            "paired. Rename them, or pass a plain matrix to match by position."
        )
    if not (labels.is_unique and matrix.columns.is_unique):
        raise InputError(f"A label is repeated, so {name} cannot be matched. Rename it.")
    square = pd.DataFrame(square_matrix(name, matrix), matrix.columns, matrix.columns)
    return square.loc[labels, labels]


def draw_utility(
    mean: Numbers,
    std_error: Numbers,
    *,
    n: int = 1000,
    seed: Seed = "auto",
    floor: Numbers = UK_3L_FLOOR,
    ceiling: Numbers = 1,
) -> Shaped:
    """Draw a mean utility from its published estimate and standard error.

    The draws follow a beta distribution stretched from `floor` to `ceiling`, with exactly that
    mean and standard deviation. The mean may be negative.

    Parameters
    ----------
    mean
        One mean, or several. Several are drawn independently.
    std_error
        The standard error of each mean, not the standard deviation among patients.
    n
        The number of draws. Draws times columns may be at most 100 million.
    seed
        By default it follows from the means, their names and their standard errors, so a call
        repeats exactly and different quantities are independent. Name two quantities whose
        figures are the same. A whole number fixes the draws: give each quantity its own. `None`
        takes a seed from the session's random numbers.
    floor, ceiling
        The lowest and highest values of the measure. The default is the UK EQ-5D-3L's;
        `floor=0` gives the usual beta distribution.

    Returns
    -------
    array or DataFrame
        The draws of one mean or, for several, one row per draw and one column for each.
    """
    mean, std_error = named(mean), named(std_error)
    layout = Layout.of(mean=mean, std_error=std_error, floor=floor, ceiling=ceiling)
    if len(layout.shape) > 1:
        raise InputError("mean and std_error must be single numbers or rows of them, not tables.")
    width = layout.shape[0] if layout.shape else 1
    labels = getattr(layout.labelled, "index", None)
    figures = UTILITY.array("mean", mean), NON_NEGATIVE.array("std_error", std_error)
    bounds = UTILITY.array("floor", floor), UTILITY.array("ceiling", ceiling)
    seed = seed_for(seed, "utility", labels, *figures, *bounds)
    probability = uniforms(draw_count(n, width), width, seed=seed)
    draws = utility_quantile(probability, mean, std_error, floor, ceiling)
    if not layout.shape:
        return draws[:, 0]
    return pd.DataFrame(draws, columns=labels, copy=False)


def utility_quantile(
    probability: Floats, mean: Numbers, std_error: Numbers, floor: Numbers, ceiling: Numbers = 1
) -> Floats:
    """Return quantiles of the distribution that `draw_utility` draws from. All broadcast."""
    from scipy.special import betaincinv, ndtri

    m, s, low, high = np.broadcast_arrays(
        UTILITY.array("mean", mean),
        NON_NEGATIVE.array("std_error", std_error),
        UTILITY.array("floor", floor),
        UTILITY.array("ceiling", ceiling),
    )
    if (bad := (m < low) | (m > high)).any():
        raise InputError(
            f"mean is {m[bad][0]:g}{position(mean, bad)}, but must lie between the floor, "
            f"{low[bad][0]:g}, and the ceiling, {high[bad][0]:g}. Give the measure's own floor."
        )
    greatest_variance = (m - low) * (high - m)
    if (bad := (s > 0) & (s**2 >= greatest_variance)).any():
        raise InputError(
            f"std_error is {s[bad][0]:g}{position(std_error, bad)}, but a mean of {m[bad][0]:g} "
            f"between {low[bad][0]:g} and {high[bad][0]:g} leaves room only for less than "
            f"{np.sqrt(greatest_variance[bad][0]):.4g}. Is it a standard deviation?"
        )
    with np.errstate(all="ignore"):
        size = greatest_variance / s**2 - 1
        alpha, beta = size * (m - low) / (high - low), size * (high - m) / (high - low)
        # So narrow a beta is a normal distribution, and its own inverse loses accuracy.
        narrow = (s == 0) | (np.minimum(alpha, beta) > 1e10)
        share = betaincinv(np.where(narrow, 1, alpha), np.where(narrow, 1, beta), probability)
        normal = m + np.where(s == 0, 0, s * ndtri(probability))
    quantile: Floats = np.clip(np.where(narrow, normal, low + (high - low) * share), low, high)
    return quantile


def draw_count(n: int, width: int) -> int:
    """Check a number of draws, before any memory is taken for them."""
    count = whole_number("n", n, low=1)
    if count * max(width, 1) > MOST_CELLS:
        raise InputError(
            f"{count:,} draws of {width:,} values each are more than the {MOST_CELLS:,} numbers "
            "allowed in one call. Ask for fewer draws, or fewer values at a time."
        )
    return count


def seed_for(seed: Seed, *quantity: Any) -> int:
    """Turn a function's `seed` argument into the whole number that `uniforms` takes.

    "auto" gives a digest of `quantity`: the text, labels and numbers that say what is drawn.
    None draws from numpy's global state, as scipy and pandas do; R's NULL follows `set.seed`.
    """
    if seed is None or isinstance(seed, np.random.Generator):
        return int.from_bytes((seed or np.random).bytes(_SEED_BYTES))
    if not isinstance(seed, str):
        return whole_number("seed", seed)
    if seed != "auto":
        raise InputError(f'seed is "{seed}", but must be a whole number, "auto" or None.')
    digest = hashlib.sha256("\n".join(map(_fingerprint, quantity)).encode()).digest()
    return int.from_bytes(digest[:_SEED_BYTES])


def _fingerprint(part: Any) -> str:
    """Write numbers to six digits of the largest, which a fit gives alike on every machine."""
    if part is None or isinstance(part, pd.RangeIndex):
        return ""
    values = np.ravel(part)
    if isinstance(part, pd.Index) or values.dtype.kind not in "fiub":
        return " ".join(map(str, values))
    largest = np.abs(values[np.isfinite(values)].astype(np.float64)).max(initial=0)
    last_digit = int(f"{largest:.5e}".partition("e")[2]) - 5
    return f"{last_digit} {(np.rint(values / 10.0**last_digit) + 0.0).tolist()}"


def uniforms(rows: int, columns: int, *, seed: int, stream: int | None = None) -> Floats:
    """Fill an array, row by row, with uniform variates strictly between 0 and 1.

    numpy keeps the raw output of PCG64 the same across versions, but not its distributions.
    Each `stream` of a seed is independent of the others.
    """
    key = () if stream is None else (stream,)
    generator = np.random.PCG64(np.random.SeedSequence(whole_number("seed", seed), spawn_key=key))
    bits = generator.random_raw((rows, columns)) >> np.uint64(12)
    return (bits.astype(np.float64) + 0.5) / 2.0**52
