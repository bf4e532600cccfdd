"""Starting points: slices of the data, and the best of many short runs of the EM algorithm."""

from typing import NamedTuple

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.draws import uniforms
from pyutil.regression.aldvmm.mixture import Likelihood, Parameters, softmax

#: How many candidates go on to each round of EM steps, and the steps in it.
_ROUNDS = ((600, 8), (200, 25), (60, 60))
_MOST_ROWS = 600
# A candidate may be no narrower than this, or spikes would crowd out the rest.
_NARROWEST = 0.02
#: Candidates are the same if the chances of belonging to their components differ by less than this.
_ALIKE = 0.01


def sliced(data: Likelihood, components: int, number: int, seed: int) -> Floats:
    """Slice the rows into one group a component, and regress within each.

    The first start cuts the utilities into equal slices. Later ones cut at random places, and
    rank by a random blend of the utility and its residual. Every second one also has random
    spreads and disturbed means, which finds a narrow component inside a wide one.
    """
    x, z, y, weights = data.x, data.z, data.y, data.weights / data.weights.sum()
    chance = uniforms(components, 3 + len(x), seed=seed, stream=number)
    blend, sizes, spreads, nudges = chance[0, 0], chance[:, 1], chance[:, 2], chance[:, 3:]
    shares = np.ones(components) if number == 0 else 0.1 - np.log(sizes)
    shares /= shares.sum()
    order = np.argsort(y - (number > 0) * blend * (_regress(x, y, weights) @ x), kind="stable")
    rank = np.empty_like(y)
    rank[order] = np.cumsum(weights[order]) - weights[order] / 2
    group = np.searchsorted(np.cumsum(shares)[:-1], rank)
    # Every row keeps a little weight in every group, so that each regression can be solved.
    masses = [weights * np.where(group == c, 1, 0.01) for c in range(components)]
    beta = np.array([_regress(x, y, mass) for mass in masses])
    variance = [np.average((y - b @ x) ** 2, weights=m) for b, m in zip(beta, masses, strict=True)]
    delta = np.outer(np.log(shares), _regress(z, np.ones_like(y), weights))
    sigma = np.maximum(np.sqrt(variance), 0.05)
    if number % 2:
        beta, sigma = beta + 0.1 * (nudges - 0.5), 0.03 * (0.4 / 0.03) ** spreads
    return Parameters(beta, delta, np.log(sigma)).pack()


def _regress(x: Floats, y: Floats, weights: Floats) -> Floats:
    return np.asarray(np.linalg.lstsq((x * weights) @ x.T, x @ (weights * y), rcond=None)[0])


class _Candidates(NamedTuple):
    """Mixtures with fixed shares: one row per candidate, and one column per component."""

    beta: Floats
    sigma: Floats
    share: Floats


def screened(data: Likelihood, components: int, count: int) -> list[Floats]:
    """Run hundreds of candidates side by side, and give the best that differ. No seed affects them.

    A slice seldom finds a component whose slopes differ from those of the rest. So each component
    starts as the regression through a few rows, and the EM algorithm moves it from there.
    """
    rows = _thinned(data)
    candidates = _scattered(rows, components)
    for kept, steps in _ROUNDS:
        candidates = _Candidates(*(each[:kept] for each in candidates))
        with np.errstate(all="ignore"):
            for _ in range(steps):
                candidates, value, belonging = _em_step(rows, candidates)
        best = _distinct(value, belonging)
        candidates = _Candidates(*(each[best] for each in candidates))
    constant = _regress(data.z, np.ones_like(data.y), data.weights)
    return [
        Parameters(beta, np.outer(np.log(share), constant), np.log(sigma)).pack()
        for beta, sigma, share in zip(*(each[:count] for each in candidates), strict=True)
    ]


def _thinned(data: Likelihood) -> Likelihood:
    """Take rows evenly through the order of the utilities, in proportion to their weights."""
    if len(data.y) <= _MOST_ROWS:
        return data
    order = np.argsort(data.y, kind="stable")
    reach = np.cumsum(data.weights[order]) / data.weights.sum()
    rows = order[np.searchsorted(reach, (np.arange(_MOST_ROWS) + 0.5) / _MOST_ROWS)]
    return Likelihood(
        data.y[rows], data.tail[rows], data.x[:, rows], data.z[:, rows], np.ones(_MOST_ROWS)
    )


def _scattered(data: Likelihood, components: int) -> _Candidates:
    terms, count = len(data.x), _ROUNDS[0][0]
    chance = uniforms(count * components, terms + 3, seed=0).reshape(count, components, -1)
    reach = np.cumsum(data.weights)
    through = np.searchsorted(reach / reach[-1], chance[..., 3:])
    x, centre = data.x.T[through], _regress(data.x, data.y, data.weights)
    # Half of the components are drawn most of the way to the regression of all the rows.
    pull = np.where(chance[..., 2] < 0.5, 1e-6, terms)[..., None, None] * np.eye(terms)
    gap = x.swapaxes(-1, -2) @ (data.y[through] - x @ centre)[..., None]
    beta = centre + np.linalg.solve(x.swapaxes(-1, -2) @ x + pull, gap)[..., 0]
    size = 0.1 - np.log(chance[..., 0])
    return _Candidates(
        beta, 0.03 * (0.4 / 0.03) ** chance[..., 1], size / size.sum(1, keepdims=True)
    )


def _em_step(data: Likelihood, now: _Candidates) -> tuple[_Candidates, Floats, Floats]:
    """Improve every candidate. Also give its log-likelihood, and its rows' chances by component."""
    x, sigma, between = data.x, now.sigma[..., None], data.tail == 0
    log_f, slope, curve = data.kernel((data.y - now.beta @ x) / sigma)
    belonging, log_each = softmax(np.log(now.share)[..., None] + log_f - between * np.log(sigma))
    mass = belonging * data.weights
    total = mass.sum(axis=-1)
    # A latent value's expected residual is -slope standard deviations, and its variance 1 + curve.
    gram = (mass @ (x[:, None] * x).reshape(-1, len(data.y)).T).reshape(*now.beta.shape, -1)
    pull = (mass * -slope * sigma) @ x.T
    step = np.linalg.solve(gram + 1e-6 * np.eye(len(x)), pull[..., None])[..., 0]
    squares = now.sigma**2 * (mass * (slope**2 + 1 + curve)).sum(axis=-1) - (step * pull).sum(-1)
    spread = np.sqrt(np.fmax(squares / total, _NARROWEST**2))
    share = (total + 1e-6) / data.weights.sum()
    return _Candidates(now.beta + step, spread, share), log_each[:, 0] @ data.weights, belonging


def _distinct(value: Floats, belonging: Floats) -> list[int]:
    """Rank the candidates, and drop any that is like a better one."""
    signature = np.sort(belonging, axis=1)[:, -1]
    kept: list[int] = []
    for each in np.argsort(-value, kind="stable")[: np.count_nonzero(np.isfinite(value))]:
        if not (np.abs(signature[kept] - signature[each]).mean(axis=1) < _ALIKE).any():
            kept.append(int(each))
    return kept
