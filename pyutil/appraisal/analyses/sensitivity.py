"""How one group's results move: scenarios, one-way sensitivity and threshold analysis."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil import population
from pyutil.appraisal.analyses.base_case import Row
from pyutil.appraisal.analyses.review.inputs import review_evidence
from pyutil.appraisal.analyses.review.results import review_costs
from pyutil.appraisal.analyses.review.traces import review_traces
from pyutil.appraisal.analyses.threshold import search, stretches
from pyutil.appraisal.calculation.decision import Comparisons
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.timeline import CYCLES
from pyutil.appraisal.calculation.utilities import why_not
from pyutil.appraisal.evidence.gathering import Scenario
from pyutil.appraisal.plan import Group, Plan
from pyutil.appraisal.specification.file import Scenarios
from pyutil.common.arguments import Floats
from pyutil.errors import InputError, collected_warnings, listed
from pyutil.severity.rules import DEFAULT_RULES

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


def scenarios(
    calculation: Calculation, methods: Scenarios, named: Mapping[str, Scenario], known: set[str]
) -> pd.DataFrame:
    """Return the results of each named scenario, and under each other method and set of norms.

    A scenario's note holds its warnings, apart from those `known` from the base case.
    """
    plan, group = calculation.plan, calculation.group
    base = Comparisons(calculation, calculation.base_case)
    cases: list[tuple[str, str, Plan | None, list[str]]] = [
        *[("scenario", "Base case", plan, list[str]())] * bool(named),
        *(("scenario", name, each.plan, each.notes) for name, each in named.items()),
        *((*each, []) for each in other_methods(plan, methods)),
    ]
    rows: list[Row] = []
    for setting, choice, other, notes in cases:
        naming = {"setting": setting, "choice": choice, "base_case": other is plan}
        figures: list[Row] = [{"arm": arm, "comparator": current} for arm, current in base.pairs]
        if other is not None:
            try:
                with collected_warnings() as raised:
                    figures, more = _tried(other, group, calculation, setting)
                notes = [note for note in (*notes, *raised) if note not in known] + more
            except InputError as error:
                notes = [str(error)]
        changes = named[choice].changes if setting == "scenario" and other is not plan else ""
        rows += [naming | each | {"note": " ".join(notes), "changes": changes} for each in figures]
    return pd.DataFrame(rows)


def _tried(
    plan: Plan, group: Group, base: Calculation, setting: str
) -> tuple[list[Row], list[str]]:
    if reasons := why_not(plan):
        raise InputError(" ".join(reasons.values()))
    own = next((each for each in plan.groups if each.name == group.name), None)
    if own is None:
        raise InputError("This scenario does not have this subgroup.")
    changed, notes = base if plan is base.plan else Calculation(plan, own), []
    if setting in ("adjustment", "comorbidity") and any(arm.comparator for arm in own.arms):
        # These methods bear on the patients' side of a shortfall alone.
        changed.population_qalys = base.population_qalys
    totals = [arm.name for arm in own.arms if arm.total]
    if setting == "scenario":
        review_evidence(plan)
        review_traces(changed)
        review_costs(changed)
    elif changed is not base and changed.terms and totals:
        notes.append(f"The QALYs of {listed(totals)} are totals, which stay as in the base case.")
    if plan.norms.value_set != plan.value_set:
        notes.append(f"These norms are on another value set, {plan.norms.value_set}.")
    curves = changed.utilities.curves({}, [state.parameter for state in plan.states]).values()
    if any(((u[:, CYCLES] > 1) | (u[:, CYCLES] < plan.floor)).any() for u in curves):
        notes.append("A utility leaves the scale.")
    compared = Comparisons(changed, changed.base_case)
    figures = _figures(plan, compared) | {
        "incremental_costs": compared.costs.ravel(),
        "incremental_carer_qalys": compared.carer_qalys.ravel(),
        "icer": compared.icer(weighted=False).ravel(),
        "position": compared.position(weighted=False).ravel(),
    }
    return [
        dict(zip(figures, row, strict=True)) for row in zip(*figures.values(), strict=True)
    ], notes


def other_methods(plan: Plan, wanted: Scenarios) -> Iterator[tuple[str, str, Plan]]:
    """Yield each plan to try. A method makes no difference to arms that give total QALYs."""
    traced = set(plan.traced)
    relevant = {
        "adjustment": bool(traced) and any(state.ref_age is not None for state in plan.states),
        "comorbidity": any(state.combines for state in plan.states if state.name in traced),
    }
    for setting in filter(relevant.get, relevant):
        base = getattr(plan, setting)
        yield setting, base, plan
        for choice in dict.fromkeys(getattr(wanted, setting)):
            if choice != base:
                yield setting, choice, replace(plan, **{setting: choice})
    # The usual alternatives are the UK's, which say nothing under another agency's rules.
    if wanted.has("norms") or plan.rules.name == DEFAULT_RULES:
        yield "norms", plan.norms.name, plan
        rules = replace(plan.rules, remaining_qalys=None)
        for name in dict.fromkeys(wanted.norms):
            if name != plan.norms.name:
                yield "norms", name, replace(plan, norms=population.norms(name), rules=rules)


def one_way(calculation: Calculation) -> pd.DataFrame:
    """Return the results with each input at each end of its interval."""
    if not (inputs := list(_inputs(calculation))):
        return pd.DataFrame()
    ends = [calculation.outcomes({each.parameter: np.array(each.interval)}) for each in inputs]
    compared = Comparisons(calculation, np.concatenate(ends))
    naming: dict[str, Any] = {
        "parameter": np.repeat([each.parameter for each in inputs], 2),
        "end": ["low", "high"] * len(inputs),
        "value": np.ravel([each.interval for each in inputs]),
    }
    for_pairs = {name: np.repeat(values, len(compared.pairs)) for name, values in naming.items()}
    return pd.DataFrame(for_pairs | _figures(calculation.plan, compared))


def thresholds(calculation: Calculation) -> Iterator[Row]:
    """Yield every stretch of each utility that has one weight, or one decision."""
    base, amounts = Comparisons(calculation, calculation.base_case), calculation.plan.thresholds
    # Each decision's naming, its column of `_outcomes`, and the words for each value there.
    decisions: list[tuple[Row, int, Mapping[float, str]]] = []
    weights = {weight: f"weight {weight:g}" for weight in calculation.plan.rules.weights}
    verdicts = {0.0: "not cost-effective", 1.0: "cost-effective"}
    for at, (arm, comparator) in enumerate(base.pairs):
        if at == 0 or comparator != base.pairs[at - 1][1]:
            decisions.append(
                ({"arm": None, "comparator": comparator, "threshold": np.nan}, at, weights)
            )
        for block, amount in enumerate(() if np.isnan(base.costs[0, at]) else amounts, start=1):
            naming = {"arm": arm, "comparator": comparator, "threshold": amount}
            decisions.append((naming, block * len(base.pairs) + at, verdicts))
    for each in _inputs(calculation) if decisions else ():
        if each.search is None:
            continue

        def outcomes(values: Floats, parameter: str = each.parameter) -> Floats:
            compared = Comparisons(calculation, calculation.outcomes({parameter: values}))
            accepted = [compared.net_benefit(amount, weighted=True) >= 0 for amount in amounts]
            return np.hstack([compared.weight, *accepted])

        tried, found = search(outcomes, each.value, *each.search, _POINTS, ways=8)
        for naming, column, words in decisions:
            for stretch in stretches(tried, found[:, column], each.value):
                stretch["decision"] = words[stretch["decision"]]
                yield naming | {"parameter": each.parameter, "value": each.value} | stretch


def _inputs(calculation: Calculation) -> Iterator[_Input]:
    plan, traced = calculation.plan, bool(calculation.terms)
    floor = -1.0 if np.isinf(plan.floor) else plan.floor
    first = calculation.utilities.curves({}, moments=[1])
    for state in plan.states if traced else ():
        if state.measured or state.combines:
            value = first[state.parameter].item() if state.combines else state.mean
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


def _figures(plan: Plan, compared: Comparisons) -> dict[str, np.ndarray]:
    """Return columns with one row for each case and pair."""
    cases = len(compared.weight)
    figures = {
        "arm": np.array([arm for arm, _ in compared.pairs] * cases, dtype=object),
        "comparator": np.array([comparator for _, comparator in compared.pairs] * cases),
        "comparator_qalys": compared.comparator_qalys,
        "absolute": compared.absolute,
        "proportional": compared.proportional,
        "weight": compared.weight,
        "incremental_qalys": compared.patient_qalys,
        "weighted_icer": compared.icer(weighted=True),
        "weighted_position": compared.position(weighted=True),
        "weighted_net_benefit": compared.net_benefit(plan.thresholds[0], weighted=True),
    }
    return {name: values.ravel() for name, values in figures.items()}
