"""The sentences of the report: the answer, and a methods paragraph for a submission."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.plan import Plan
from pyutil.cycles import in_words

_ADJUSTMENTS = {
    "multiplicative": "by the multiplicative method",
    "bounded": "by the multiplicative method, with negative utilities held constant and none below "
    "the measure's floor",
    "mlt": "by the multiplicative method with linear transformation (MLT)",
    "additive": "by the additive method",
}
_TIMINGS = {
    "start": "taking occupancy at the start of each cycle",
    "middle": "with a half-cycle correction",
    "end": "taking occupancy at the end of each cycle",
}
_AGES = {
    "interpolate": "interpolated between whole ages",
    "floor": "rounded down",
    "nearest": "rounded to the nearest year",
    "ceiling": "rounded up",
}


def icer_text(plan: Plan, icer: float, position: Any) -> str:
    """Give an ICER so that it cannot be misread."""
    if pd.isna(icer):
        return "" if pd.isna(position) else str(position)
    return plan.money(icer) + (" saved per QALY lost" if position.startswith("less") else "")


def answer(appraisal: Appraisal, group: str) -> Iterator[str]:
    """Yield one group's result in a few sentences."""
    plan = appraisal.plan
    for row in rows_of(appraisal.severity, group):
        yield (
            f"Under {row['comparator']}, patients expect {row['comparator_qalys']:.2f} discounted "
            f"QALYs against the general population's {row['population_qalys']:.2f}. The shortfall "
            f"is {row['absolute']:.2f} QALYs, or {row['proportional']:.1%}, so the severity weight "
            f"is {row['weight']:g}."
        )
    for row in rows_of(appraisal.comparisons, group):
        gain = row["incremental_qalys"]
        text = (
            f"Against {row['comparator']}, patients on {row['arm']} "
            f"{'gain' if gain >= 0 else 'lose'} {abs(gain):.3f} QALYs."
        )
        if carers := row["incremental_carer_qalys"]:
            text += f" Their carers {'gain' if carers > 0 else 'lose'} {abs(carers):.3f}."
        if pd.notna(row["position"]):
            weighted = icer_text(plan, row["weighted_icer"], row["weighted_position"])
            text += f" The ICER is {weighted}"
            if row["weight"] != 1:
                text += (
                    f" with the weight, and {icer_text(plan, row['icer'], row['position'])} without"
                )
            text += "."
        yield text


def rows_of(table: pd.DataFrame, group: str) -> list[dict[Any, Any]]:
    """Return one group's rows."""
    return table.loc[table["group"] == group].to_dict("records")


def methods(appraisal: Appraisal) -> str:
    """Describe what was done, with the number of each source in the list of citations."""
    numbers = {
        source.name: appraisal.citations().index(source.citation) + 1
        for source in appraisal.sources
    }

    def cite(*names: str) -> str:
        found = sorted({numbers[name] for name in names if name in numbers})
        return f" [{', '.join(map(str, found))}]" if found else ""

    sentences = [*_evidence(appraisal, cite), *_outcomes(appraisal.plan, cite)]
    return " ".join([*sentences, f"All calculations used pyutil {appraisal.versions['pyutil']}."])


def _evidence(appraisal: Appraisal, cite: Callable[..., str]) -> Iterator[str]:
    plan = appraisal.plan
    for name, (title, *_) in appraisal.models.items():
        if states := [state for state in plan.states if state.model == name]:
            scale = f", on the {states[0].value_set} value set," if states[0].value_set else ""
            yield (
                f"Utilities for {_joined(state.name for state in states)}{scale} are mean "
                f"predictions of a regression ({title})"
                f"{cite('aldvmm' if 'ALDVMM' in title else 'arrospide-2018')}."
            )
    if published := [state.name for state in plan.states if state.origin == "published"]:
        yield f"Published means were used for {_joined(published)}."
    if plan.adjustment == "none":
        yield "Utilities were not adjusted for age or sex."
    elif plan.states:
        yield (
            f"Utilities were adjusted to the cohort's age and sex in each cycle "
            f"{_ADJUSTMENTS[plan.adjustment]}{cite('bungey')}, using the norms "
            f"{plan.norms.label}{cite(plan.norms.name)}."
        )
    if joint := [state.name for state in plan.states if state.combines]:
        yield (
            f"Utilities for {_joined(joint)} were estimated from those of their conditions by the "
            f"{plan.comorbidity} method{cite('ara-brazier-2017')}."
        )
    if plan.clip:
        yield "Adjusted utilities were bounded by the measure's floor and 1."


def _outcomes(plan: Plan, cite: Callable[..., str]) -> Iterator[str]:
    if plan.traced:
        horizon = f", over {in_words(plan.horizon)}" if plan.horizon else ""
        yield (
            f"QALYs were summed over cycles of {in_words(plan.cycle_length)}{horizon}, "
            f"{_TIMINGS[plan.timing]}, and discounted at {100 * plan.discount_rate:g}% a year."
        )
        if plan.disutilities:
            yield "One-off disutilities were counted at the start."
    if plan.groups[0].arms:
        first = "mid-year" if plan.discounting == "mid-year" else "with the first year undiscounted"
        yield (
            f"The QALY shortfall follows NICE DSU TSD 23{cite('tsd23')}, using the life table "
            f"{plan.life_table.name}{cite('ons')} and the norms {plan.norms.label}"
            f"{cite(plan.norms.name)}, discounted at 3.5% a year, {first}; ages were "
            f"{_AGES[plan.fractional_age]}. Carers' QALYs were left out of the shortfall, and the "
            "weight was applied to patients' incremental QALYs only."
        )
    kinds = {
        "coefficients from a multivariate normal distribution by its Cholesky factor": any(
            state.model for state in plan.states
        ),
        "published means from beta distributions": plan.disutilities
        or any(state.origin == "published" for state in plan.states),
        "total QALYs from normal distributions": any(
            arm.total and arm.total.std_error for group in plan.groups for arm in group.arms
        ),
    }
    if drawn := [kind for kind, used in kinds.items() if used]:
        yield (
            f"Uncertainty was explored in {plan.draws:,} draws (seed {plan.seed}), taking "
            f"{_joined(drawn)}; state occupancy and costs were held fixed."
        )


def _joined(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
