"""Raise the points that a reviewer would raise."""

from dataclasses import replace

import numpy as np

from pyutil.appraisal.calculation.amounts import Shares
from pyutil.appraisal.calculation.decision import Comparisons, severity_comparator
from pyutil.appraisal.calculation.engine import COSTS, QALYS, Calculation, quietly
from pyutil.appraisal.calculation.timeline import CYCLES, UNDISCOUNTED, people
from pyutil.appraisal.plan import Arm, Plan, State
from pyutil.common.cycles import in_words
from pyutil.common.results import rounded_down
from pyutil.common.scale import on_scale
from pyutil.comorbidity.methods import caveats
from pyutil.errors import collected_warnings, listed, name_key, warn
from pyutil.severity.rules import cut_offs

#: A trace with more of its cohort alive at the end is not a lifetime's.
STILL_ALIVE = 0.01
#: Whole cycles may last so many times the horizon without a warning.
OVERRUN = 1.02
#: A shortfall this close to a cut-off is near it.
NEAR_ABSOLUTE, NEAR_PROPORTIONAL = 0.5, 0.02
#: Costs of so many times the threshold for a QALY may be the totals of a trace's whole cohort.
DEAR = 10
#: A smaller gain in QALYs makes any cost for a QALY large, and so shows nothing of the costs.
SLIGHT = 0.01


def review_evidence(plan: Plan) -> None:
    """Warn of what is doubtful in the inputs, whatever the population."""
    _review_value_sets(plan)
    for state in plan.states:
        if state.measured:
            _review_utility(plan, state)
    comparators = [arm.name for arm in plan.arms if arm.comparator]
    if plan.severity_comparator not in (None, *comparators):
        warn(f'"{plan.severity_comparator}" is no comparator, so severity_comparator was not used.')
    used = {name: each.kind for arm in plan.arms for name, each in arm.exposures.items()}
    for loss in plan.disutilities:
        if loss.years > 1:
            when = "at the start" if used.get(loss.name, "once") == "once" else "when it begins"
            warn(
                f'"{loss.name}" lasts {in_words(loss.years)}, but is counted {when} and not '
                'discounted. A duration is in years unless it names a unit, as "14 days" does.'
            )
    if plan.traced and (unused := [d.name for d in plan.disutilities if d.name not in used]):
        warn(f"No arm lists {listed(unused)} among its events, so no QALYs are lost to that.")


def _review_utility(plan: Plan, state: State) -> None:
    if state.ref_age is not None and state.ref_prop_female is not None:
        norm = plan.norms.utility(age=state.ref_age, prop_female=state.ref_prop_female)
        whose = "the same"
    else:
        ages, female, shares = people(plan.groups[0])
        # Any doubt about the norms at these ages is raised with the group's own.
        with collected_warnings():
            norm = shares @ plan.norms.utility(age=ages, prop_female=female)
        whose = "the cohort's"
    if state.mean > norm and not state.cap:
        warn(
            f'The utility of "{state.name}", {state.mean:.3f}, is above the general '
            f"population's {norm:.3f} at {whose} age and sex."
        )
    if state.mean < 0 and plan.adjustment == "multiplicative" and state.adjust:
        warn(f'"{state.name}" is negative, so the multiplicative method raises it with age.')


def _review_value_sets(plan: Plan) -> None:
    norms = plan.norms
    if norms.value_set is None:
        warn("The norms' value set is not stated, so it cannot be checked against the utilities'.")
    by_set: dict[str, list[str]] = {}
    for each in (*plan.states, *plan.disutilities):
        if each.value_set and name_key(each.value_set) != name_key(norms.value_set):
            by_set.setdefault(each.value_set, []).append(each.name)
    for value_set, names in by_set.items() if norms.value_set else ():
        warn(
            f"Utilities and norms are on different value sets: {listed(names)} on {value_set}, "
            f"and the norms {norms.name} on {norms.value_set}."
        )
    if not norms.value_set and len(by_set) > 1:
        warn(f"The utilities are on different value sets: {listed(by_set)}.")
    if plan.one_value_set:
        given = [*(state for state in plan.states if state.by_cycle), *plan.disutilities]
        unmapped = [each.name for each in given if not each.value_set]
        unmapped += [total.name for total in plan.totals]
        if unmapped:
            warn(
                f"{listed(dict.fromkeys(unmapped))} cannot be mapped, and the figures are taken to "
                f"be on {plan.value_set} as they stand."
            )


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


def review_traces(calculation: Calculation) -> None:
    """Warn of traces that are not a lifetime's, or that are longer than one."""
    _review_whole_years(calculation)
    _review_horizon(calculation)
    traced = [arm for arm in calculation.group.arms if arm.trace is not None]
    lifetime = calculation.shortfall(0.0).expectancy.total("life_years") if traced else np.nan
    for arm in traced:
        _review_trace(calculation, arm, lifetime)


def _review_whole_years(calculation: Calculation) -> None:
    """Warn where long cycles fall just short of the years by which they are discounted."""
    plan, timeline = calculation.plan, calculation.timeline
    short = np.ceil(timeline.time - 1e-9) - timeline.time
    just = (short > 1e-9) & (short < plan.clock.slack * timeline.lengths)
    matters = {"stepped": just, "after-first-year": just & (timeline.time < 1)}
    if plan.discount_rate and (years := timeline.time[matters.get(plan.discount_method, [])]).size:
        warn(
            f"A cycle is counted after {years[0]:.4f} years, and so is discounted as in the year "
            "before. If the model has 52 weeks to a year, give a week's length as 0.019230769231."
        )


def _review_horizon(calculation: Calculation) -> None:
    """Warn where the QALYs are not those of the horizon, or a shortfall's are no more than that."""
    plan, horizon = calculation.plan, calculation.plan.horizon
    if horizon is None:
        return
    counted = float(plan.clock.years(cycles := plan.clock.within(horizon)))
    traces = [len(arm.trace) for arm in calculation.group.arms if arm.trace is not None]
    if counted > OVERRUN * horizon and max(traces, default=0) > cycles:
        warn(
            f"The horizon of {in_words(horizon)} ends within a cycle, which is counted in full. "
            f"The QALYs are those of {in_words(counted)}."
        )
    current = [arm for arm in calculation.group.current_care if arm.total]
    totals = [arm.name for arm in current if arm.severity_qalys is None]
    if totals and horizon < calculation.shortfall(0.0).expectancy.total("life_years"):
        warn(
            f"The horizon is {in_words(horizon)}, but the shortfall takes the QALYs of "
            f"{listed(totals)} as a lifetime's. Give the lifetime total as severity_qalys."
        )


def _review_trace(calculation: Calculation, arm: Arm, lifetime: float) -> None:
    plan, timeline, alive = calculation.plan, calculation.timeline, Shares.of(arm).alive
    times = plan.clock.years(np.arange(alive.size, dtype=float))
    ages = calculation.group.age + plan.trace_start + times
    # A few in a hundred outlive the life table, and the population's QALYs stop there too.
    cut_short = (alive > STILL_ALIVE) & (ages < plan.life_table.last_age - 1)
    is_current = arm in calculation.group.current_care
    if cut_short[-1]:
        whose = "its" if arm.comparator else "its blend's"
        effect = f"overstates {whose} shortfall" if is_current else "understates its QALYs"
        warn(
            f'The trace of "{arm.name}" ends after {times[-1]:.3g} '
            f"years with {alive[-1]:.1%} still alive. That is not a lifetime, and {effect}."
        )
    counted = int(timeline.factors(None)[UNDISCOUNTED, CYCLES].sum())
    if counted < alive.size - 1 and cut_short[counted]:
        warn(
            f'The horizon ends with {alive[counted]:.1%} of "{arm.name}" still alive. '
            f"Its QALYs stop there{', but a shortfall uses the whole trace' * is_current}."
        )
    weights = timeline.factors(alive.size)[UNDISCOUNTED, CYCLES].sum()
    if plan.cycle_weights and counted < alive.size - 1 and abs(weights - counted) > 0.02:
        warn(
            f"The horizon is {counted:,} cycles, but the model's own weights add up to "
            f"{weights:,.2f} within it. If the model would weight so many rows differently, give "
            "a timing in their place."
        )
    if (years := timeline.years_lived(alive).sum()) > lifetime + 1:
        warn(
            f'Patients on "{arm.name}" live {years:.1f} years, longer than the general '
            f"population's {lifetime:.1f}. Check the cycle length."
        )
    dying = [state for state in plan.states if state.dying_within]
    if dying and len({arm.state_of(column) for column in Shares.of(arm).living}) > 1:
        warn(
            "Those who are near death are taken from each state in proportion to its size, since "
            "a trace does not show which state they are in."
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
