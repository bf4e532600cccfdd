"""Nested random effects: V = I + sum over levels of Z Gamma Z', from each group's cross-products.

The rows are read once. After that, the levels are absorbed from the innermost outwards. By
Woodbury's identity, absorbing effects Z takes C'C to C'C - (Z'C)' K (Z'C) for any other columns
C, where the gain K is Gamma (I + Z'Z Gamma)^-1, and adds log |I + Z'Z Gamma| to log |V|.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations_with_replacement, pairwise

import numpy as np
from numpy.typing import NDArray

from pyutil.common.arguments import Floats
from pyutil.regression.blocks import series
from pyutil.regression.blocks.expansion import Expansion
from pyutil.regression.blocks.series import (
    Series,
    constant,
    each,
    matrix_product,
    minus,
    plus,
    times,
)

Codes = NDArray[np.intp]

# So many innermost groups at a time stay in the processor's cache.
_GROUPS_AT_ONCE = 8192


@dataclass(frozen=True)
class Level:
    """The random effects of one grouping."""

    #: Each row's group, numbered from 0 so that those within one outer group are consecutive.
    groups: Codes
    #: One row per effect, and one column per row of the data.
    z: Floats
    #: Gamma is the sum of these matrices, each multiplied by one element of phi.
    basis: Floats


@dataclass(frozen=True)
class _Tier:
    """Some groups of one level. The columns A count as an outermost level, with one group."""

    #: The level's own columns, times those and the columns of each level outside it.
    products: Floats
    #: For each level outside it, the group that each of these lies in.
    within: tuple[Codes, ...]


class NestedBlocks:
    """Cross-products by group, with `levels` from the innermost to the outermost."""

    def __init__(self, columns: Floats, levels: Sequence[Level]) -> None:
        self.levels, self._rows = levels, columns
        self._products = columns @ columns.T
        self._tiers = [_tier(level, levels[i + 1 :], columns) for i, level in enumerate(levels)]
        self._batches = list(_batches(self._tiers))
        ends = np.cumsum([0, *(len(level.basis) for level in levels)])
        self._places = [range(*pair) for pair in pairwise(ends)]

    def covariances(self, phi: Floats) -> list[Floats]:
        """Give each level's Gamma."""
        pairs = zip(self.levels, self._places, strict=True)
        return [np.tensordot(phi[places], level.basis, 1) for level, places in pairs]

    def expand(self, phi: Floats) -> Expansion:
        """Read the derivatives from the power series of log |V| and A' V^-1 A."""
        roots = [_root(gamma) for gamma in self.covariances(phi)]
        changes: list[Series] = [
            {(i,): matrix[..., None] for i, matrix in zip(places, level.basis, strict=True)}
            for level, places in zip(self.levels, self._places, strict=True)
        ]
        log_determinant: Series = {}
        products = constant(self._products[..., None])
        for tiers in self._batches:
            pending = [*(constant(tier.products) for tier in tiers), products]
            for tier, root, change in zip(tiers, roots, changes, strict=True):
                own, *pending = pending
                log_determinant = plus(log_determinant, _absorb(own, root, change, tier, pending))
            (products,) = pending
        products = each(lambda a: a[..., 0], products)
        traces, curvature = _derivatives(log_determinant, len(phi))
        slopes, bends = _derivatives(products, len(phi))
        return Expansion(
            log_determinant=float(log_determinant[()]),
            traces=traces,
            pair_traces=-curvature,
            products=products[()],
            p=-slopes,
            trace_q=lambda m: np.tensordot(bends, m, 2) / 2,
            sum_q=lambda w: np.tensordot(w, bends, 2) / 2,
        )

    def effects(self, phi: Floats, residual: Floats) -> list[tuple[Floats, Floats]]:
        """Give each level's conditional modes, and their covariances relative to sigma^2."""
        pending, steps = [], []
        for tier in self._tiers:
            zz, za = np.split(tier.products, [-len(residual)], axis=1)
            pending.append(constant(np.hstack([zz, (residual @ za)[:, None]])))
        pending.append(constant(np.zeros((1, 1, 1))))
        for tier, gamma in zip(self._tiers, self.covariances(phi), strict=True):
            own, *pending = pending
            gain = _gain(constant(own[()][:, : len(gamma)]), _root(gamma))[0]
            explained = times(gain, own)
            _subtract(own, explained, tier, pending)
            steps.append((tier.within[0], gain[()], explained[()][:, len(gamma) :]))
        # Going inwards, each level is regressed on those outside it and on the residuals.
        modes, joint, found = -np.ones((1, 1, 1)), np.zeros((1, 1, 1)), []
        for parent, variance, slopes in reversed(steps):
            modes, joint = modes[..., parent], joint[..., parent]
            own_modes, between = -matrix_product(slopes, modes), -matrix_product(slopes, joint)
            covariance = variance - matrix_product(between, series.transposed(slopes))
            found.append((own_modes[:, 0], covariance))
            modes = np.vstack([own_modes, modes])
            joint = np.vstack(
                [np.hstack([covariance, between]), np.hstack([series.transposed(between), joint])]
            )
        return found[::-1]

    def solve(self, phi: Floats, residual: Floats) -> Floats:
        """Multiply by V^-1, which leaves what the random effects do not explain."""
        left: Floats = residual @ self._rows
        for level, (modes, _) in zip(self.levels, self.effects(phi, residual), strict=True):
            left -= (level.z * modes[:, level.groups]).sum(axis=0)
        return left


def _tier(level: Level, outside: Sequence[Level], columns: Floats) -> _Tier:
    others = [*level.z, *(z for outer in outside for z in outer.z), *columns]
    products = np.array([[np.bincount(level.groups, z * c) for c in others] for z in level.z])
    within = np.zeros((len(outside) + 1, products.shape[-1]), dtype=np.intp)
    for parents, outer in zip(within, outside, strict=False):
        parents[level.groups] = outer.groups
    return _Tier(products, tuple(within))


def _batches(tiers: Sequence[_Tier]) -> Iterator[list[_Tier]]:
    """Split the groups between outermost groups, which are independent."""
    outermost = [*(tier.within[-2] for tier in tiers[:-1]), np.arange(len(tiers[-1].within[0]))]
    cuts = [*np.unique(outermost[0][::_GROUPS_AT_ONCE]), len(outermost[-1])]
    for pair in pairwise(cuts):
        spans = [slice(*np.searchsorted(groups, pair)) for groups in outermost]
        yield [
            _Tier(tier.products[..., span].copy(), tuple(g[span] - g[span][0] for g in tier.within))
            for tier, span in zip(tiers, spans, strict=True)
        ]


def _root(gamma: Floats) -> Floats:
    """Factorise a covariance that may be singular."""
    values, vectors = np.linalg.eigh(gamma)
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)))[..., None]


def _gain(zz: Series, root: Floats) -> tuple[Series, Series]:
    """Give K and log |I + Z'Z Gamma|, in a symmetric form that needs no inverse of Gamma."""
    left, right = constant(root), constant(series.transposed(root))
    inner = plus(constant(np.eye(len(root))[..., None]), times(times(right, zz), left))
    inverse, log_determinant = series.inverted(inner)
    return times(times(left, inverse), right), log_determinant


def _absorb(own: Series, root: Floats, change: Series, tier: _Tier, outer: list[Series]) -> Series:
    """Take a level's effects out of the `outer` products, and return its part of log |V|.

    Effects with covariance Gamma are absorbed exactly. Then further effects, whose covariance
    is a small `change` in Gamma, are absorbed to the second order.
    """
    size = len(root)
    zz = each(lambda a: a[:, :size], own)
    gain, log_determinant = _gain(zz, root)
    explained = times(gain, own)
    _subtract(own, explained, tier, outer)
    own = minus(own, times(zz, explained))
    step = times(change, each(lambda a: a[:, :size], own))
    _subtract(own, times(minus(change, times(step, change)), own), tier, outer)
    return plus(log_determinant, series.log_determinant_near_identity(step))


def _subtract(own: Series, explained: Series, tier: _Tier, outer: list[Series]) -> None:
    """Take (Z'C)' K (Z'C) from each outer level's products, summed within its groups."""
    start = len(own[()])
    for i, within in enumerate(tier.within):
        end = start + len(outer[i][()])
        product = partial(_summed, rows=slice(start, end), within=within)
        outer[i], start = minus(outer[i], times(own, explained, product)), end


def _summed(a: Floats, b: Floats, rows: slice, within: Codes) -> Floats:
    a, b = a[:, rows], b[:, rows.start :]
    if within[-1] == 0:
        return np.asarray((a @ b.swapaxes(1, 2)).sum(axis=0)[..., None])
    starts = np.searchsorted(within, np.arange(within[-1] + 1))
    return np.add.reduceat(matrix_product(series.transposed(a), b), starts, axis=-1)


def _derivatives(function: Series, count: int) -> tuple[Floats, Floats]:
    first = np.array([function[i,] for i in range(count)])
    second = np.zeros((count, *first.shape))
    for i, j in combinations_with_replacement(range(count), 2):
        second[i, j] += function[i, j]
        second[j, i] += function[i, j]
    return first, second
