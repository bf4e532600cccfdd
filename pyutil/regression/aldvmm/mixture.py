"""The ALDVMM's likelihood, with its analytic gradient and Hessian, and its mean.

The parameters are each component's mean coefficients, then the membership coefficients of all
but the last component, then each component's log standard deviation.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.common.limited_normal import limited_normal
from pyutil.regression.core.conditioning import cross_product

_LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2


class Parameters(NamedTuple):
    """The parameters with one row per component. The last row of `delta` is zero."""

    beta: Floats
    delta: Floats
    log_sigma: Floats

    @classmethod
    def unpack(cls, theta: Floats, p: int, q: int) -> "Parameters":
        """Split a vector, or each row of a matrix, given the terms in a mean and in membership."""
        count, lead = (theta.shape[-1] + q) // (p + q + 1), theta.shape[:-1]
        beta, delta, log_sigma = np.split(theta, [count * p, theta.shape[-1] - count], axis=-1)
        delta = np.concatenate([delta, np.zeros((*lead, q))], axis=-1)
        return cls(beta.reshape(*lead, count, p), delta.reshape(*lead, count, q), log_sigma)

    def pack(self) -> Floats:
        """Join the parameters, making the last component the base of the membership logit."""
        delta = self.delta[:-1] - self.delta[-1]
        return np.concatenate([self.beta.ravel(), delta.ravel(), self.log_sigma])


def softmax(scores: Floats) -> tuple[Floats, Floats]:
    """Normalise over the components. Also return the log of the sum."""
    top = scores.max(axis=-2, keepdims=True)
    scaled = np.exp(scores - top)
    total = scaled.sum(axis=-2, keepdims=True)
    return scaled / total, top + np.log(total)


def expected(
    theta: Floats, x: Floats, z: Floats, limits: tuple[float, float], best: Floats | float = 1
) -> tuple[Floats, Floats]:
    """Give the mean utility and the chance of full health, by row of `theta` and profile."""
    beta, delta, log_sigma = Parameters.unpack(theta, len(x), len(z))
    shortfall, above = limited_normal(beta @ x, np.exp(log_sigma)[..., None], *limits)
    share = softmax(delta @ z)[0]
    loss, full = (share * shortfall).sum(axis=-2), (share * above).sum(axis=-2)
    return np.minimum(1 - loss - (1 - best) * full, best), full


def mean_gradient(
    theta: Floats, x: Floats, z: Floats, limits: tuple[float, float], best: Floats | float
) -> Floats:
    """Differentiate the mean utility: one row per parameter, and one column per profile."""
    from scipy.special import ndtr

    beta, delta, log_sigma = Parameters.unpack(theta, len(x), len(z))
    centre, sigma, share = beta @ x, np.exp(log_sigma)[:, None], softmax(delta @ z)[0]
    low, high = ((limit - centre) / sigma for limit in limits)
    at_low, at_high = (np.exp(-(each**2) / 2 - _LOG_ROOT_TWO_PI) for each in (low, high))
    jump = (best - limits[1]) * at_high
    by_centre = share * (ndtr(high) - ndtr(low) + jump / sigma)
    by_log_sigma = share * (sigma * (at_low - at_high) + jump * high)
    shortfall, above = limited_normal(centre, sigma, *limits)
    shortfall += (1 - best) * above
    by_logit = share * ((share * shortfall).sum(axis=0) - shortfall)
    return np.vstack([*(by_centre[:, None] * x), *(by_logit[:-1, None] * z), by_log_sigma])


class Evaluation(NamedTuple):
    """The weighted log-likelihood and its derivatives."""

    value: float
    gradient: Floats
    hessian: Floats
    #: Unweighted, with one row per parameter and one column per observation.
    scores: Floats


@dataclass(frozen=True)
class Likelihood:
    """The data of a fit. `x` holds the terms of the means, and `z` those of membership."""

    #: The utilities, with each one at a limit replaced by that limit.
    y: Floats
    #: 1 at the floor, -1 in full health, and 0 between them.
    tail: Floats
    x: Floats
    z: Floats
    weights: Floats

    def __call__(self, theta: Floats) -> Evaluation:
        """Evaluate the likelihood."""
        x, z, weights = self.x, self.z, self.weights
        beta, delta, log_sigma = Parameters.unpack(theta, len(x), len(z))
        count, sigma = len(beta), np.exp(log_sigma)[:, None]
        a, between = (self.y - beta @ x) / sigma, self.tail == 0
        log_f, slope, curve = self.kernel(a)
        prior, log_total = softmax(delta @ z)
        posterior, log_each = softmax(delta @ z - log_total + log_f - between * log_sigma[:, None])

        place = Parameters.unpack(np.arange(len(theta), dtype=np.float64), len(x), len(z))
        logit = place.delta[:-1].ravel()
        scores, hessian = np.zeros((len(theta), len(self.y))), np.zeros((len(theta), len(theta)))
        for c in range(count):
            # Derivatives of log(prior * density), for the parameters that it depends on.
            own = np.concatenate([place.beta[c], [place.log_sigma[c]], logit]).astype(np.intp)
            membership = ((np.arange(count) == c)[:, None] - prior)[:-1, None] * z
            membership = membership.reshape(-1, len(self.y))
            first = np.vstack([-slope[c] / sigma[c] * x, -slope[c] * a[c] - between, membership])
            mass = weights * posterior[c]
            block = cross_product(first, mass)
            mixed, p = mass * (curve[c] * a[c] + slope[c]), len(x)
            block[:p, :p] -= cross_product(x, -mass * curve[c]) / sigma[c] ** 2
            block[:p, p] = block[p, :p] = block[p, :p] + x @ mixed / sigma[c]
            block[p, p] += mixed @ a[c]
            block[p + 1 :, p + 1 :] -= cross_product(membership, weights * prior[c])
            hessian[np.ix_(own, own)] += block
            scores[own] += first * posterior[c]
        hessian -= cross_product(scores, weights)
        return Evaluation(float(log_each[0] @ weights), scores @ weights, hessian, scores)

    def posterior(self, theta: Floats) -> Floats:
        """Give each row's chance of being in each component."""
        beta, delta, log_sigma = Parameters.unpack(theta, len(self.x), len(self.z))
        log_f = self.kernel((self.y - beta @ self.x) / np.exp(log_sigma)[:, None])[0]
        return softmax(delta @ self.z + log_f - (self.tail == 0) * log_sigma[:, None])[0]

    def kernel(self, a: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the log density or log tail area at each residual, and its two derivatives."""
        from scipy.special import log_ndtr

        log_f, slope, curve = -(a**2) / 2 - _LOG_ROOT_TWO_PI, -a, np.full_like(a, -1)
        at_limit = np.flatnonzero(self.tail)
        sign = self.tail[at_limit]
        t = sign * a[..., at_limit]
        log_area = log_ndtr(t)
        mills = np.exp(log_f[..., at_limit] - log_area)
        log_f[..., at_limit], slope[..., at_limit] = log_area, sign * mills
        curve[..., at_limit] = -mills * (t + mills)
        return log_f, slope, curve
