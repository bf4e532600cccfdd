"""How one group's results move: scenarios, one-way sensitivity and threshold analysis."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from pyutil import population
from pyutil.appraisal import schema
from pyutil.appraisal.engine import Calculation, Comparison, Values, why_not
from pyutil.appraisal.outcomes import Row, position
from pyutil.appraisal.plan import Plan
from pyutil.appraisal.threshold import Outcome, stretches
from pyutil.errors import InputError, collected_warnings

# The search also follows the weight, and between its steps the net benefit is close to linear.
_POINTS = 41
# Ara and Brazier's suggestion for an estimated utility, which has no interval of its own.
_COMORBIDITY_RANGE = 0.2


class _Input(NamedTuple):
    parameter: str
    value: float
    #: For one-way sensitivity.
    interval: tuple[float, float]
    #: For threshold analysis. None for an input that is not a utility.
    search: tuple[float, float] | None


def scenarios(calculation: Calculation, wanted: schema.Scenarios) -> Iterator[Row]:
    """Yield the results under each other adjustment method, comorbidity method and norms."""
    for setting, choice, plan in _plans(calculation.plan, wanted):
        naming = {"setting": setting, "choice": choice, "base_case": plan is calculation.plan}
        try:
            if reasons := why_not(plan):
                raise InputError(" ".join(reasons.values()))
            with collected_warnings() as notes:
                changed = Calculation(plan, calculation.group)
        except InputError as error:
            for each in calculation.base_case:
                yield naming | {"arm": each.arm, "comparator": each.comparator, "note": str(error)}
            continue
        if plan.norms is calculation.plan.norms:
            notes.clear()  # The base case has raised these.
        if plan.norms.value_set != plan.value_set:
            notes.append(f"These norms are on another value set, {plan.norms.value_set}.")
        if any(((u > 1) | (u < plan.floor)).any() for u in changed.utilities({}).values()):
            notes.append("A utility leaves the scale.")
        for each in changed.base_case:
            yield naming | _figures(plan, each) | {"note": " ".join(notes)}


def _plans(plan: Plan, wanted: schema.Scenarios) -> Iterator[tuple[str, str, Plan]]:
    """Yield each plan to try. A method makes no difference to arms that give total QALYs."""
    relevant = {
        "adjustment": bool(plan.traced),
        "comorbidity": any(state.combines for state in plan.states if state.name in plan.traced),
    }
    for setting in filter(relevant.get, relevant):
        base = getattr(plan, setting)
        yield setting, base, plan
        for choice in dict.fromkeys(getattr(wanted, setting)):
            if choice != base:
                yield setting, choice, replace(plan, **{setting: choice})
    yield "norms", plan.norms.name, plan
    for name in dict.fromkeys(wanted.norms):
        if name != plan.norms.name:
            yield "norms", name, replace(plan, norms=population.norms(name))


def one_way(calculation: Calculation) -> Iterator[Row]:
    """Yield the results with each input at each end of its interval."""
    for each in _inputs(calculation):
        for end, value in zip(("low", "high"), each.interval, strict=True):
            for comparison in _comparisons(calculation, {each.parameter: value}):
                naming = {"parameter": each.parameter, "end": end, "value": value}
                yield naming | _figures(calculation.plan, comparison)


def thresholds(calculation: Calculation) -> Iterator[Row]:
    """Yield every stretch of each utility that has one weight, or one decision."""
    for each in _inputs(calculation):
        if each.search is None:
            continue

        @cache
        def compared(at: float, parameter: str = each.parameter) -> list[Comparison]:
            return _comparisons(calculation, {parameter: at})

        for naming, decide in _decisions(calculation):
            outcome = partial(_outcome, compared, decide)
            for stretch in stretches(outcome, each.value, *each.search, _POINTS):
                yield naming | {"parameter": each.parameter, "value": each.value} | stretch


_Decide = Callable[[list[Comparison]], Outcome]


def _outcome(compared: Callable[[float], list[Comparison]], decide: _Decide, at: float) -> Outcome:
    return decide(compared(at))


def _decisions(calculation: Calculation) -> Iterator[tuple[Row, _Decide]]:
    seen = set()
    for index, each in enumerate(calculation.base_case):
        if each.comparator not in seen:
            seen.add(each.comparator)
            naming: Row = {"arm": None, "comparator": each.comparator, "threshold": np.nan}
            yield naming, partial(_weight, index)
        for threshold in () if np.isnan(each.costs) else calculation.plan.thresholds:
            naming = {"arm": each.arm, "comparator": each.comparator, "threshold": threshold}
            yield naming, partial(_cost_effective, index, threshold)


def _weight(index: int, compared: list[Comparison]) -> Outcome:
    return (f"weight {compared[index].weight.item():g}",)


def _cost_effective(index: int, threshold: float, compared: list[Comparison]) -> Outcome:
    benefit = compared[index].net_benefit(threshold, weighted=True).item()
    decision = "cost-effective" if benefit >= 0 else "not cost-effective"
    return decision, compared[index].weight.item()


def _inputs(calculation: Calculation) -> Iterator[_Input]:
    plan, traced = calculation.plan, any(arm.trace is not None for arm in calculation.group.arms)
    floor = -1.0 if np.isinf(plan.floor) else plan.floor
    first = calculation.utilities({}, cycles=slice(1))
    for state in plan.states if traced else ():
        value = first[state.name].item() if state.combines else state.mean
        margin = abs(value) * _COMORBIDITY_RANGE
        estimated = (max(value - margin, floor), min(value + margin, 1))
        interval = estimated if state.combines else (state.conf_low, state.conf_high)
        yield _Input(state.parameter, value, interval, (min(floor, value), max(1, value)))
    for loss in plan.disutilities if traced else ():
        yield _Input(loss.parameter, loss.mean, (loss.conf_low, loss.conf_high), (0, 1 - floor))
    for arm in calculation.group.arms:
        if arm.total and arm.total.std_error:
            interval = (arm.total.conf_low, arm.total.conf_high)
            yield _Input(arm.parameter, arm.total.mean, interval, None)


def _comparisons(calculation: Calculation, values: Values) -> list[Comparison]:
    return list(calculation.comparisons(calculation.qalys(values)))


def _figures(plan: Plan, each: Comparison) -> Row:
    return {
        "arm": each.arm,
        "comparator": each.comparator,
        "comparator_qalys": each.comparator_qalys.item(),
        "absolute": each.absolute.item(),
        "proportional": each.proportional.item(),
        "weight": each.weight.item(),
        "incremental_qalys": each.patient_qalys.item(),
        "weighted_icer": each.icer(weighted=True).item(),
        "weighted_position": position(each, weighted=True),
        "weighted_net_benefit": each.net_benefit(plan.thresholds[0], weighted=True).item(),
    }
