"""One group's draws, and the decision results that follow from them."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from pyutil.appraisal.analyses.base_case import Row
from pyutil.appraisal.calculation.amounts import Shares
from pyutil.appraisal.calculation.decision import Comparisons, severity_comparator
from pyutil.appraisal.calculation.engine import (
    CARER_QALYS,
    COSTS,
    QALYS,
    SEVERITY_QALYS,
    Calculation,
)
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.common.arguments import Floats

#: The fewest steps in an acceptability curve.
_STEPS = 40
#: The outcomes that a model may draw as differences.
_AXES = {"qalys": QALYS, "costs": COSTS}


def drawn_outcomes(
    calculation: Calculation,
    inputs: dict[str, Floats],
    own: OwnDraws,
    advance: Callable[[int], object],
) -> Floats:
    """Return each arm's outcomes in each draw. Draw i of a trace meets draw i of the utilities."""
    outcomes = np.empty((calculation.plan.draws, *calculation.base_case.shape[1:]))
    for block in calculation.blocks(len(outcomes), by_moment=bool(own.traces)):
        values = {name: draws[block] for name, draws in inputs.items()}
        traces = {}
        for name, trace in own.traces.items():
            # Flows are not drawn, so each draw keeps the base case's.
            fixed = Shares.of(calculation.group.arms[calculation.arms[name]]).tracks
            living, tracks = (
                {k: v[block] for k, v in x.items()} for x in (trace.living, trace.tracks)
            )
            traces[name] = Shares(living, {**fixed, **tracks})
        outcomes[block] = calculation.unblended(values, traces, cases=block.stop - block.start)
        advance(block.stop - block.start)
    for name, qalys in own.outcomes.get("qalys", {}).items():
        base = calculation.base_case[0, calculation.arms[name]]
        ratio = base[SEVERITY_QALYS] / base[QALYS] if base[QALYS] else 1
        outcomes[:, calculation.arms[name], [QALYS, SEVERITY_QALYS]] = np.c_[qalys, qalys * ratio]
    for outcome, axis in {"severity_qalys": SEVERITY_QALYS, "costs": COSTS}.items():
        for name, draws in own.outcomes.get(outcome, {}).items():
            outcomes[:, calculation.arms[name], axis] = draws
    outcomes, base, at = calculation.blended(outcomes), calculation.base_case[0], calculation.arms
    if "qalys" in own.increments:
        # A difference says nothing of a comparator's own QALYs, so the weight is held fixed.
        outcomes[..., [QALYS, SEVERITY_QALYS]] = base[:, [QALYS, SEVERITY_QALYS]]
    for outcome, (reference, by_arm) in own.increments.items():
        for name, draws in by_arm.items():
            outcomes[:, at[name], _AXES[outcome]] = base[at[reference], _AXES[outcome]] + draws
    return outcomes


def draws_table(
    calculation: Calculation, inputs: dict[str, Floats], outcomes: Floats, drawn: Comparisons
) -> pd.DataFrame:
    """Return one row per draw: the utilities in the first cycle, each arm's totals, each weight."""
    plan, count = calculation.plan, len(outcomes)
    curves = calculation.utilities.curves(inputs, moments=[0, 1])
    columns = {state.parameter: curves[state.parameter][:, 1] for state in plan.states}
    columns |= {loss.parameter: curves[loss.parameter][:, 0] for loss in plan.disutilities}
    for prefix, axis in {"QALYs": QALYS, "carers' QALYs": CARER_QALYS, "costs": COSTS}.items():
        base = calculation.base_case[..., axis]
        if axis == QALYS or not np.allclose(outcomes[..., axis], base, 1e-12, 0, equal_nan=True):
            columns |= {
                f"{prefix}: {a}": outcomes[:, at, axis] for a, at in calculation.arms.items()
            }
    columns |= {f"weight: {name}": drawn.weight[:, at] for name, at in drawn.comparators.items()}
    filled = {name: np.broadcast_to(values, count) for name, values in columns.items()}
    return pd.DataFrame({"draw": np.arange(1, count + 1), **filled})


def decision_curves(
    calculation: Calculation, outcomes: Floats, drawn: Comparisons, icers: Floats
) -> tuple[list[Row], list[Row]]:
    """Return the acceptability of each arm, and the value of perfect information, by threshold."""
    names = [arm.name for arm in calculation.group.arms if arm.compared]
    compared = outcomes[:, [calculation.arms[name] for name in names]]
    reference = severity_comparator(calculation)
    if reference is None or len(names) < 2 or not np.ptp(compared, axis=0).max() > 0:
        return [], []
    # One row per arm, so that each step below runs along the draws.
    patients, carers, costs = (compared[..., x].T.copy() for x in (QALYS, CARER_QALYS, COSTS))
    weight = drawn.weight[:, drawn.comparators[reference]]
    qalys = {"": weight * patients + carers, "unweighted_": patients + carers}
    acceptability, information = list[Row](), list[Row]()
    for threshold in _thresholds(calculation.plan.thresholds, icers):
        rows: list[Row] = [{"threshold": threshold, "arm": name} for name in names]
        information.append({"threshold": threshold})
        for prefix, effects in qalys.items():
            probabilities, best, evpi = _decide(threshold * effects - costs)
            information[-1] |= {f"{prefix}arm": names[best], f"{prefix}evpi": evpi}
            for at, row in enumerate(rows):
                row |= {f"{prefix}probability": probabilities[at], f"{prefix}frontier": at == best}
        acceptability += rows
    return acceptability, information


def _decide(benefit: Floats) -> tuple[Floats, int, float]:
    """Return each arm's chance of the most net benefit, the arm with most on average, and EVPI."""
    most, best = benefit.max(axis=0), int(benefit.mean(axis=1).argmax())
    # Arms that tie in a draw share it.
    winners = benefit == most
    return (winners / winners.sum(axis=0)).mean(axis=1), best, float((most - benefit[best]).mean())


def _thresholds(own: tuple[float, ...], icers: Floats) -> Iterator[float]:
    """Yield the user's thresholds, and round steps that reach past them and the ICERs."""
    highest = max(*own, 1)
    needed = min(max(2 * highest, 1.5 * np.nanmax(icers, initial=0)), 40 * highest)
    power = 10 ** np.floor(np.log10(needed))
    top = np.ceil(needed / power) * power
    step = max(power / parts for parts in (40, 20, 10, 4) if top / power * parts >= _STEPS)
    yield from np.union1d(np.arange(round(top / step) + 1) * step, own).tolist()
