"""Lay out one group's base case as tables."""

from collections.abc import Iterator
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.appraisal.calculation.decision import (
    FRONTIER,
    Comparisons,
    frontier,
    severity_comparator,
)
from pyutil.appraisal.calculation.engine import CARER_QALYS, COSTS, QALYS, Calculation
from pyutil.appraisal.calculation.timeline import CYCLES, DISCOUNTED, UNDISCOUNTED
from pyutil.appraisal.plan import BEFORE, Disutility
from pyutil.common.arguments import Floats

Row: TypeAlias = dict[str, Any]

_AMOUNTS = ["life_years", "qalys", "undiscounted_life_years", "undiscounted_qalys", "carer_qalys"]
_NAMING = ["state", "kind", "utility"]


def utilities(calculation: Calculation) -> pd.DataFrame:
    """Return each state's utility by cycle."""
    timeline, curves = calculation.timeline, calculation.utilities.curves({})
    columns = {
        "time": timeline.time,
        "age": calculation.group.age + timeline.time,
        "baseline": timeline.baseline,
        **{state.name: curves[state.parameter][0] for state in calculation.plan.states},
    }
    by_cycle = {name: values[CYCLES] for name, values in columns.items()}
    return pd.DataFrame({"cycle": np.arange(timeline.cycles), **by_cycle})


def by_state(calculation: Calculation) -> pd.DataFrame:
    """Return each arm's life years and QALYs in each state, and the QALYs of each loss."""
    lines = {arm: list(_lines(calculation, arm)) for arm in calculation.terms}
    rows = []
    for arm in calculation.group.arms:
        parts = arm.blend or {arm.name: 1.0}
        for part, share in parts.items() if parts.keys() <= lines.keys() else ():
            scaled = ({key: share * line[key] for key in _AMOUNTS} for line in lines[part])
            rows += [{"arm": arm.name, **a, **b} for a, b in zip(lines[part], scaled, strict=True)]
    table = pd.DataFrame(rows, columns=["arm", *_NAMING, *_AMOUNTS])
    # A blend has each of its parts' states, and a state may take a different utility in each.
    joined = {"utility": lambda names: ", ".join(dict.fromkeys(names))}
    if table.duplicated(["arm", "state", "kind"]).any():
        grouped = table.groupby(["arm", "state", "kind"], sort=False, as_index=False)
        table = grouped.agg(joined | dict.fromkeys(_AMOUNTS, "sum"))
    return table[["arm", "state", *_AMOUNTS, "kind", "utility"]]


def _lines(calculation: Calculation, arm: str) -> Iterator[Row]:
    curves = calculation.utilities.curves({})
    if before := calculation.group.arms[calculation.arms[arm]].qalys_before:
        amounts = dict.fromkeys(_AMOUNTS, 0.0) | {"qalys": before, "undiscounted_qalys": before}
        yield {"state": BEFORE, "kind": "given", "utility": "", **amounts}
    for term in calculation.terms[arm]:
        factors = term.factors[[DISCOUNTED, UNDISCOUNTED]]
        years, qalys = factors @ term.years, factors @ (term.years * curves[term.item.parameter][0])
        loss = isinstance(term.item, Disutility)
        carer = isinstance(term.item, Disutility) and term.item.carer
        figures = np.c_[years * (not loss), qalys * (not carer)].ravel() + 0.0
        yield {
            "state": term.label,
            "kind": "carers" if carer else "loss" if loss else "state",
            "utility": term.item.name,
            **dict(zip(_AMOUNTS, [*figures, qalys[0] if carer else 0.0], strict=True)),
        }


def arms(calculation: Calculation, states: pd.DataFrame, draws: Floats) -> Iterator[Row]:
    """Yield each arm's life years, QALYs and costs."""
    totals = states.groupby("arm")[_AMOUNTS].sum().reindex(list(calculation.arms))
    for index, arm in enumerate(calculation.group.arms):
        outcomes, own = calculation.base_case[0, index], totals.loc[arm.name]
        yield {
            "arm": arm.name,
            "comparator": arm.comparator,
            "life_years": own["undiscounted_life_years"],
            "qalys": outcomes[QALYS],
            **interval("qalys", draws[:, index, QALYS]),
            "carer_qalys": outcomes[CARER_QALYS],
            "costs": outcomes[COSTS],
            "discounted_life_years": own["life_years"],
            "undiscounted_qalys": own["undiscounted_qalys"],
        }


def comparisons(base: Comparisons, drawn: Comparisons) -> Iterator[Row]:
    """Yield each arm's increments over each comparator, with and without the weight and carers."""
    figures = {
        "incremental_carer_qalys": base.carer_qalys,
        "weight": base.weight,
        "total_qalys": base.qalys(weighted=False),
        "weighted_qalys": base.qalys(weighted=True),
    }
    for suffix, carers in {"": True, "_without_carers": False}.items():
        for name, prefix in product(("icer", "position"), ("", "weighted_")):
            figure = getattr(base, name)(weighted=bool(prefix), carers=carers)
            figures[f"{prefix}{name}{suffix}"] = figure
    for column, (arm, comparator) in enumerate(base.pairs):
        if arm:
            yield {
                "arm": arm,
                "comparator": comparator,
                "incremental_costs": base.costs[0, column],
                "incremental_qalys": base.patient_qalys[0, column],
                **interval("incremental_qalys", drawn.patient_qalys[:, column]),
                **{name: values[0, column] for name, values in figures.items()},
            }


def net_benefit(base: Comparisons, thresholds: tuple[float, ...]) -> Iterator[Row]:
    """Yield the net monetary and health benefit of each comparison that has costs."""
    for column, (arm, comparator) in enumerate(base.pairs):
        for threshold in () if np.isnan(base.costs[0, column]) else thresholds:
            plain, weighted = (
                base.net_benefit(threshold, weighted=each)[0, column] for each in (False, True)
            )
            yield {
                "arm": arm,
                "comparator": comparator,
                "threshold": threshold,
                "net_benefit": plain,
                "weighted_net_benefit": weighted,
                "net_health_benefit": plain / (threshold or np.nan),
                "weighted_net_health_benefit": weighted / (threshold or np.nan),
            }


def frontiers(calculation: Calculation, base: Comparisons) -> Iterator[Row]:
    """Yield the fully incremental analysis, with and without the weight and carers."""
    names = [arm.name for arm in calculation.group.arms if arm.compared]
    outcomes = calculation.base_case[0, [calculation.arms[name] for name in names]]
    costs, reference = outcomes[:, COSTS], severity_comparator(calculation)
    if reference is None or len(names) < 2 or np.isnan(costs).any():
        return
    for weighted, carers in product((False, True), (True, False)):
        weight = base.weight[0, base.comparators[reference]] if weighted else 1.0
        qalys = weight * outcomes[:, QALYS] + carers * outcomes[:, CARER_QALYS]
        for arm, (position, versus) in frontier(costs.tolist(), qalys.tolist()).items():
            has_icer = position == FRONTIER and versus is not None
            more = [x[arm] - x[versus] if has_icer else np.nan for x in (costs, qalys)]
            yield {
                "weighted": weighted,
                "carers": carers,
                "arm": names[arm],
                "costs": costs[arm],
                "qalys": qalys[arm],
                "icer": more[0] / more[1],
                "position": position,
                "versus": None if versus is None else names[versus],
                "incremental_costs": more[0],
                "incremental_qalys": more[1],
                "weight": weight,
                "weight_of": reference if weighted else None,
            }


def incremental(all_four: pd.DataFrame) -> pd.DataFrame:
    """Return the fully incremental analysis with carers, and the weighted one beside it."""
    if all_four.empty:
        return all_four
    plain, weighted = (
        all_four[all_four["carers"] & all_four["weighted"].eq(each)].set_index("arm")
        for each in (False, True)
    )
    beside = weighted[["qalys", "icer", "position", "versus"]].add_prefix("weighted_")
    plain = plain.drop(columns=["weighted", "carers", "weight", "weight_of"])
    return plain.join([weighted["weight"], beside]).reset_index()


def interval(name: str, draws: Floats) -> Row:
    """Return a figure's 95% interval."""
    # Draws that do not vary show that no uncertainty was given, not that there is none.
    low, high = np.quantile(draws, [0.025, 0.975]).tolist() if np.ptp(draws) else (np.nan, np.nan)
    return {f"{name}_low": low, f"{name}_high": high}
