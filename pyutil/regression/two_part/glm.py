"""Generalised linear models, by iteratively reweighted least squares in Newton's form."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.errors import FitError
from pyutil.regression.core.conditioning import cross_product, is_plainly_full_rank, whitening

# Rows are taken in blocks that stay in the processor's cache.
_BLOCK = 8192
# A fit with this many rows starts from a rough answer on every tenth of them.
_LARGE, _THINNING = 50_000, 10
# A pilot whose linear predictor is out by more than this is no guide.
_FARTHEST = 2
# A fit stops when the next step changes no row's linear predictor by this much. That step is still
# taken, so this bounds the relative error of the covariance alone, even for a rare level.
_TOLERANCE, _LARGE_TOLERANCE, _PILOT_TOLERANCE = 2e-9, 1e-6, 5e-2
_MOST_HALVINGS = 40


class Pointwise(NamedTuple):
    """Each row's deviance, score and information, with respect to its linear predictor."""

    deviance: Floats
    score: Floats
    expected: Floats
    #: None where it equals the expected information.
    observed: Floats | None


class Family(Protocol):
    """A distribution and its link."""

    @property
    def most_iterations(self) -> int:
        """The number of steps after which a fit has failed."""

    def link(self, mean: float) -> float:
        """Return the linear predictor that gives this mean."""

    def pointwise(self, y: Floats, eta: Floats) -> Pointwise:
        """Evaluate each row. An impossible mean gives a deviance that is not finite."""

    def score(self, y: Floats, eta: Floats) -> Floats:
        """Give each row's score alone, as quickly as may be. `eta` is overwritten."""


class Logistic:
    """The binomial family with the logit link."""

    # Separated rows move one unit a step. Stop while their weights still register.
    most_iterations = 25

    def link(self, mean: float) -> float:
        """Return the log odds."""
        return math.log(mean / (1 - mean)) if 0 < mean < 1 else math.nan

    def pointwise(self, y: Floats, eta: Floats) -> Pointwise:
        """Evaluate each row, with no overflow however large eta is."""
        odds = np.exp(-np.abs(eta))
        likelier = 1 / (1 + odds)
        side = ~np.signbit(eta)
        surprise = side - y
        rarer = odds * likelier
        return Pointwise(
            deviance=2 * (surprise * eta - np.log(likelier)),
            score=np.copysign(rarer, eta) - surprise,
            expected=rarer * likelier,
            observed=None,
        )

    def score(self, y: Floats, eta: Floats) -> Floats:
        """Give y - p."""
        np.exp(eta, out=eta)
        eta += 1
        return np.reciprocal(eta, out=eta) + (y - 1)


_DEVIANCES: dict[int, Callable[[Floats, Floats], Floats]] = {
    0: lambda y, mu: (y - mu) ** 2,
    1: lambda y, mu: 2 * (y * np.log(y / mu) - (y - mu)),
    2: lambda y, mu: 2 * ((y - mu) / mu - np.log(y / mu)),
    3: lambda y, mu: (y - mu) ** 2 / (y * mu**2),
}


@dataclass(frozen=True)
class PowerVariance:
    """A variance proportional to a power of the mean, with the log or identity link."""

    power: int
    log_link: bool
    most_iterations = 100

    def link(self, mean: float) -> float:
        """Return the mean, or its log."""
        return math.log(mean) if self.log_link else mean

    def pointwise(self, y: Floats, eta: Floats) -> Pointwise:
        """Evaluate each row."""
        mu = np.exp(eta) if self.log_link else eta
        if self.power and not self.log_link:
            mu = np.where(mu > 0, mu, np.nan)
        # The derivative of the mean, over the variance, is mu ** -excess.
        excess = self.power - self.log_link
        ratio = 1 / mu**excess if excess else 1.0
        expected = ratio * (mu if self.log_link else np.ones_like(mu))
        observed = expected * (1 + excess * (y - mu) / mu) if excess else None
        return Pointwise(_DEVIANCES[self.power](y, mu), (y - mu) * ratio, expected, observed)

    def score(self, y: Floats, eta: Floats) -> Floats:
        """Give each row's score."""
        mu = np.exp(eta, out=eta) if self.log_link else eta
        excess = self.power - self.log_link
        return (y - mu) / mu**excess if excess else y - mu


class NotConvergedError(FitError):
    """A fit that failed, with the direction in which its coefficients were still moving."""

    def __init__(self, message: str, direction: Floats | None = None) -> None:
        super().__init__(message)
        self.direction = direction


@dataclass(frozen=True)
class Glm:
    """A fitted model, which works in the basis `transform @ x` for the sake of accuracy."""

    coefficients: Floats
    deviance: float
    #: Pearson's statistic over the residual degrees of freedom.
    dispersion: float
    transform: Floats
    basis: Floats
    #: In that basis, the inverse of the expected information.
    bread: Floats
    #: Each row's weighted score, with respect to its linear predictor.
    scores: Floats
    #: For Firth's fit, the scatter that its penalty adds to the scores.
    penalty_scatter: Floats | None = None


class _Data(NamedTuple):
    x: Floats
    y: Floats
    weights: Floats
    family: Family


class _Sums(NamedTuple):
    deviance: float
    pearson: float
    gradient: Floats
    expected: Floats
    observed: Floats
    scores: Floats


def fit_glm(
    x: Floats, y: Floats, weights: Floats, family: Family, terms: list[str], part: str
) -> Glm:
    """Fit a model to a matrix with one row per term. `terms` and `part` are for messages."""
    transform, basis = np.eye(len(x)), x
    if not is_plainly_full_rank(x):
        white, usable = whitening(x, terms, part)
        transform, basis = (transform, x) if usable else (white, white @ x)
    try:
        beta, sums = _solve(_Data(basis, y, weights, family))
    except NotConvergedError as error:
        direction = None if error.direction is None else transform.T @ error.direction
        raise NotConvergedError(f"The {part} did not converge: {error}", direction) from None
    dispersion = sums.pearson / (len(y) - len(x))
    bread = np.linalg.inv(sums.expected).astype(np.float64)
    return Glm(transform.T @ beta, sums.deviance, dispersion, transform, basis, bread, sums.scores)


def _solve(data: _Data) -> tuple[Floats, _Sums]:
    if len(data.y) >= _LARGE:
        x, y, weights = (np.ascontiguousarray(each[..., ::_THINNING]) for each in data[:3])
        pilot = _Data(x, y, weights, data.family)
        # A rare level can be missing from the pilot, or separated in it.
        with suppress(NotConvergedError, np.linalg.LinAlgError):
            rough, sums = _newton(pilot, _start(pilot), _PILOT_TOLERANCE)
            information = sums.observed * (data.weights.sum() / pilot.weights.sum())
            return _newton(data, _approach(data, rough, information, pilot.x), _LARGE_TOLERANCE)
    return _newton(data, _start(data), _TOLERANCE)


def _start(data: _Data) -> Floats:
    """Fit the mean by least squares, which serves with or without an intercept."""
    mean, gram = float(np.average(data.y, weights=data.weights)), data.x @ data.x.T
    return np.linalg.solve(gram, data.x.sum(axis=1)) * data.family.link(mean)


def _approach(data: _Data, beta: Floats, information: Floats, probe: Floats) -> Floats:
    """Close on the maximum with the pilot's information, at a quarter of the cost of a full pass.

    It stops as soon as the steps fail to shrink quickly, and leaves the rest to `_newton`.
    """
    last = np.inf
    while True:
        gradient = np.zeros_like(beta)
        with np.errstate(all="ignore"):
            for x, y, weights in _blocks(data):
                gradient += x @ (weights * data.family.score(y, beta @ x))
            step = np.linalg.solve(information, gradient)
            length = np.abs(step @ probe).max()
        if not length < min(last / 4, _FARTHEST):
            return beta
        # The steps shrink in proportion, so this forecasts the next.
        if last < np.inf and length**2 / last < _LARGE_TOLERANCE / 2:
            return beta + step
        beta, last = beta + step, max(length, _TOLERANCE)


def _blocks(data: _Data) -> Iterator[tuple[Floats, Floats, Floats]]:
    for start in range(0, len(data.y), _BLOCK):
        rows = slice(start, start + _BLOCK)
        yield data.x[:, rows], data.y[rows], data.weights[rows]


def _newton(data: _Data, beta: Floats, tolerance: float) -> tuple[Floats, _Sums]:
    sums, step = _sums(data, beta), None
    if not np.isfinite(sums.deviance):
        raise NotConvergedError("no starting values give every row a positive mean.")
    for _ in range(data.family.most_iterations):
        information = next(filter(_positive_definite, (sums.observed, sums.expected)), None)
        if information is None:
            break
        step = np.linalg.solve(information, sums.gradient).astype(np.float64)
        if np.abs(step @ data.x).max() < tolerance:
            return beta + step, sums
        for halvings in range(_MOST_HALVINGS):
            trial = _sums(data, beta + step / 2**halvings)
            if trial.deviance <= sums.deviance + 1e-11 * abs(sums.deviance):
                beta, sums = beta + step / 2**halvings, trial
                break
        else:
            break
    raise NotConvergedError("its estimates were still changing at the last iteration.", step)


def _positive_definite(matrix: Floats) -> bool:
    diagonal = np.diag(matrix)
    if not (np.isfinite(matrix).all() and (diagonal > 0).all()):
        return False
    scale = np.sqrt(diagonal)
    return bool(np.linalg.eigvalsh(matrix / scale / scale[:, None])[0] > 1e-13)


def _sums(data: _Data, beta: Floats) -> _Sums:
    """Make one pass over the data."""
    deviance = pearson = 0.0
    gradient, scores = np.zeros(len(data.x)), []
    expected, observed = np.zeros((2, len(data.x), len(data.x)))
    with np.errstate(all="ignore"):
        for x, y, weights in _blocks(data):
            each = data.family.pointwise(y, beta @ x)
            scores.append(weights * each.score)
            deviance += float((weights * each.deviance).sum())
            pearson += float(scores[-1] @ (each.score / each.expected))
            gradient += x @ scores[-1]
            information = cross_product(x, weights * each.expected)
            expected += information
            if each.observed is not None:
                information = cross_product(x, weights * each.observed)
            observed += information
    return _Sums(deviance, pearson, gradient, expected, observed, np.concatenate(scores))
