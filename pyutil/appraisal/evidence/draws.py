"""Draw an appraisal's utilities and disutilities.

Each input's stream follows from its name, so adding one leaves the others' draws alone. The states
of one model share its stream, and with it each draw of the coefficients.
"""

import zlib
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from pyutil.appraisal.evidence.models import Fitted, JointMeans
from pyutil.appraisal.evidence.value_sets import floor_of
from pyutil.appraisal.plan import Estimate, Group, Plan, State
from pyutil.common.arguments import Floats
from pyutil.draws import uniforms, utility_quantile
from pyutil.errors import InputError, listed


def draw_inputs(
    plan: Plan, models: Mapping[str, Fitted | JointMeans], entries: Mapping[str, Any]
) -> dict[str, Floats]:
    """Draw each measured state and each disutility. `entries` holds each state's keys."""
    draws = {}
    for state in plan.states:
        if state.model:
            model, seed = models[state.model], (plan.seed << 32) + _stream(f"model: {state.model}")
            drawn = model.draw(state.name, entries[state.name], plan.draws, seed)
            draws[state.parameter] = state.mapped(drawn)
        elif state.measured:
            draws[state.parameter] = _beta(plan, state, floor_of(state.value_set, plan.floor))
    for chain in plan.ordered:
        draws |= _in_order(plan, chain_of(plan, chain), draws)
    return draws | {loss.parameter: _beta(plan, loss, 0) for loss in plan.disutilities}


def draw_totals(plan: Plan, group: Group) -> dict[str, Floats]:
    """Draw each arm's total QALYs, where they were given, from a normal distribution."""
    from scipy.special import ndtri

    return {
        arm.parameter: arm.total.mean + arm.total.std_error * ndtri(_uniforms(plan, arm.parameter))
        for arm in group.arms
        if arm.total
    }


def chain_of(plan: Plan, names: Sequence[str]) -> list[State]:
    """Return states that must stay in order, or refuse if no draws could keep them so."""
    states = {state.name: state for state in plan.states}
    chain = [states[name] for name in names]
    for upper, lower in pairwise(chain):
        if upper.mean <= lower.mean:
            raise InputError(f'The mean of "{upper.name}" is not above that of "{lower.name}".')
    ordered_steps(plan, chain)
    return chain


def _in_order(plan: Plan, chain: list[State], draws: Mapping[str, Floats]) -> dict[str, Floats]:
    """Draw each state as a beta-distributed share of its neighbour's distance from a bound.

    A lower state lies between the floor and the one above it, and a higher state between the one
    below it and 1. The share's mean and variance are those that give the state its own.
    """
    ordered = {state.parameter: draws[state.parameter] for state in chain}
    for known, new, bound, mean, spread in ordered_steps(plan, chain):
        share = utility_quantile(_uniforms(plan, new.parameter), mean, spread, 0)
        ordered[new.parameter] = bound + (ordered[known.parameter] - bound) * share
    return ordered


def ordered_steps(plan: Plan, chain: list[State]) -> list[tuple[State, State, float, float, float]]:
    """Return steps outwards from one state: each known state, new state, bound and share."""
    floor = max(floor_of(state.value_set, plan.floor) for state in chain)
    for start in range(len(chain)):
        pairs = [(*pair, floor) for pair in pairwise(chain[start:])]
        pairs += [(*pair, 1.0) for pair in pairwise(chain[start::-1])]
        steps = [(known, new, bound, *_share(known, new, bound)) for known, new, bound in pairs]
        if all(spread == 0 or spread**2 < mean * (1 - mean) for *_, mean, spread in steps):
            return steps
    raise InputError(
        f"No draws can keep {listed(state.name for state in chain)} in order and keep each "
        "standard error, since the means are too close for errors that differ so much."
    )


def _share(known: State, new: State, bound: float) -> tuple[float, float]:
    """Return the mean and SD of B in (new - bound) = B (known - bound), with B independent."""
    squares = [(each.mean - bound) ** 2 + _spread(each) ** 2 for each in (known, new)]
    mean = (new.mean - bound) / (known.mean - bound)
    variance = squares[1] / squares[0] - mean**2
    return mean, np.sqrt(max(variance, 0)) if variance > -1e-15 else np.inf


def _beta(plan: Plan, each: Estimate, floor: float) -> Floats:
    return utility_quantile(_uniforms(plan, each.parameter), each.mean, _spread(each), floor)


def _spread(each: Estimate) -> float:
    return 0.0 if np.isnan(each.std_error) else each.std_error


def _uniforms(plan: Plan, parameter: str) -> Floats:
    return uniforms(plan.draws, 1, seed=plan.seed, stream=_stream(parameter))[:, 0]


def _stream(name: str) -> int:
    return zlib.crc32(name.encode())
