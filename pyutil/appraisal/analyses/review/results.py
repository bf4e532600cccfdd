"""Review one group's base case: its utilities, costs and shortfalls."""

from dataclasses import replace

import numpy as np

from pyutil.appraisal.analyses.review.traces import review_traces
from pyutil.appraisal.calculation.decision import Comparisons, severity_comparator
from pyutil.appraisal.calculation.engine import COSTS, QALYS, Calculation, quietly
from pyutil.appraisal.calculation.timeline import CYCLES
from pyutil.common.results import rounded_down
from pyutil.common.scale import on_scale
from pyutil.comorbidity.methods import caveats
from pyutil.errors import warn
from pyutil.severity.rules import cut_offs

#: A shortfall this close to a cut-off is near it.
NEAR_ABSOLUTE, NEAR_PROPORTIONAL = 0.5, 0.02
#: Costs of so many times the threshold for a QALY may be the totals of a trace's whole cohort.
DEAR = 10
#: A smaller gain in QALYs makes any cost for a QALY large, and so shows nothing of the costs.
SLIGHT = 0.01


def review_group(calculation: Calculation, base: Comparisons) -> None:
    """Warn of what is doubtful in one group's base case."""
    plan = calculation.plan
    unclipped = quietly(replace(plan, clip=False), calculation.group) if plan.clip else calculation
    curves = unclipped.utilities.curves({})
    by_name = {state.name: curves[state.parameter][:, CYCLES] for state in plan.states}
    for state in plan.states:
        on_scale(f'The utility of "{state.name}"', by_name[state.name], plan.floor, clip=plan.clip)
        if state.combines:
            lowest = np.array([by_name[name].min() for name in state.combines])
            for caveat in caveats(plan.comorbidity, lowest):
                warn(f'"{state.name}": {caveat}')
    review_traces(calculation)
    review_costs(calculation)
    _review_shortfalls(calculation, base)


def review_costs(calculation: Calculation) -> None:
    """Warn of costs that are likelier to be a whole cohort's than one patient's."""
    plan, arms = calculation.plan, calculation.group.arms
    costs, qalys = (calculation.base_case[0, :, axis] for axis in (COSTS, QALYS))
    dearest, threshold = np.abs(costs).max(initial=0), max(plan.thresholds)
    if plan.costs_per_patient or not (dearest > 0 and threshold and qalys.any()):
        return
    size, for_a_qaly = max(arm.cohort_size for arm in arms), dearest / np.abs(qalys).max()
    if size > 1:
        for_a_qaly = max(for_a_qaly, np.ptp(costs) / max(np.ptp(qalys), SLIGHT))
        # Past the square root, dividing by the size brings the figure nearer to the threshold.
        most = max(DEAR, np.sqrt(size)) * threshold
        whose = f"the totals of the {size:,.10g} people in the traces"
    else:
        most, whose = DEAR**2 * threshold, "a whole cohort's totals"
    if for_a_qaly > most:
        warn(
            f"Costs of up to {plan.money(dearest)} are taken as one patient's, which comes to "
            f"{plan.money(for_a_qaly)} for a QALY, against a threshold of {plan.money(threshold)}. "
            f"If they are {whose}, every ICER is too high: divide them, or give their table a "
            "cohort_size. If they are right, check the thresholds, or confirm the costs with "
            "costs_per_patient = true under [settings]."
        )


def _review_shortfalls(calculation: Calculation, base: Comparisons) -> None:
    for name, at in base.comparators.items():
        if not base.comparator_qalys[0, at]:
            warn(
                f'"{name}" has no QALYs, which gives it the greatest shortfall. If these figures '
                "are differences between arms, give each arm's total QALYs instead."
            )
        for cut_off in cut_offs(calculation.plan.rules):
            over_absolute = (base.absolute[0, at] - cut_off.absolute) / NEAR_ABSOLUTE
            over_proportional = (
                base.proportional[0, at] - cut_off.proportional
            ) / NEAR_PROPORTIONAL
            # The criterion that is further over, or less far under, decides this cut-off.
            if abs(np.fmax(over_absolute, over_proportional)) <= 1:
                switch = rounded_down(cut_off.most_qalys(calculation.population_qalys), 3)
                warn(
                    f'The shortfall of "{name}" is near the cut-off for a weight of '
                    f"{cut_off.weight:g}: that needs QALYs of {switch} or less, and they are "
                    f"{base.comparator_qalys[0, at]:.3f}."
                )
    weights = {name: base.weight[0, at] for name, at in base.comparators.items()}
    if len(set(weights.values())) > 1 and np.isfinite(calculation.base_case[..., COSTS]).all():
        chosen = str(severity_comparator(calculation))
        warn(
            "The comparators earn different weights. Each pairwise result takes its own, and the "
            f'fully incremental results take the {weights[chosen]:g} of "{chosen}". The setting '
            "severity_comparator chooses another."
        )
