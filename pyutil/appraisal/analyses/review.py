"""Raise the points that a reviewer would raise."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from pyutil.appraisal.analyses.probabilistic import AXES
from pyutil.appraisal.calculation.amounts import Shares
from pyutil.appraisal.calculation.decision import Comparisons, severity_comparator
from pyutil.appraisal.calculation.engine import COSTS, QALYS, Calculation, quietly
from pyutil.appraisal.calculation.timeline import CYCLES, UNDISCOUNTED, people
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.appraisal.plan import Arm, Plan, State
from pyutil.common.arguments import Floats
from pyutil.common.cycles import in_words
from pyutil.common.results import rounded_down
from pyutil.common.scale import on_scale
from pyutil.comorbidity.methods import caveats
from pyutil.errors import collected_warnings, listed, name_key, warn
from pyutil.severity.rules import cut_offs

#: A trace with more of its cohort alive at the end is not a lifetime's.
STILL_ALIVE = 0.01
#: A shortfall this close to a cut-off is near it.
NEAR_ABSOLUTE, NEAR_PROPORTIONAL = 0.5, 0.02
#: The share of draws in which two states may change order without a warning.
CROSSING = 0.05
#: How far the mean of a model's own draws may lie from its base case without a warning.
DRIFT = 0.1
#: Costs of so many times the threshold for a QALY may be the totals of a trace's whole cohort.
DEAR = 10

_MOST_DRAWS_COMPARED, _MOST_PAIRS_NAMED = 2000, 3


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
        if not np.isclose(qalys.min(), qalys.max()):
            for_a_qaly = max(for_a_qaly, np.ptp(costs) / np.ptp(qalys))
        # The less that dividing would leave for each patient, the less likely that it is needed.
        most = DEAR * threshold * max(1, threshold / 100 / (dearest / size))
        whose = f"the totals of the {size:,.10g} people in the traces"
    else:
        most, whose = DEAR**2 * threshold, "a whole cohort's totals"
    if for_a_qaly > most:
        warn(
            f"Costs of up to {plan.money(dearest)} are taken as one patient's, which comes to "
            f"{plan.money(for_a_qaly)} for a QALY. If they are {whose}, every ICER is too high: "
            "divide them, or give their table a cohort_size. If they are right, confirm that with "
            "costs_per_patient = true under [settings]."
        )


def review_traces(calculation: Calculation) -> None:
    """Warn of traces that are not a lifetime's, or that are longer than one."""
    traced = [arm for arm in calculation.group.arms if arm.trace is not None]
    lifetime = calculation.shortfall(0.0).expectancy.total("life_years") if traced else np.nan
    for arm in traced:
        _review_trace(calculation, arm, lifetime)


def _review_trace(calculation: Calculation, arm: Arm, lifetime: float) -> None:
    plan, timeline, alive = calculation.plan, calculation.timeline, Shares.of(arm).alive
    times = plan.clock.years(np.arange(alive.size, dtype=float))
    ages = calculation.group.age + plan.trace_start + times
    # A few in a hundred outlive the life table, and the population's QALYs stop there too.
    cut_short = (alive > STILL_ALIVE) & (ages < plan.life_table.last_age - 1)
    if cut_short[-1]:
        effect = "overstates its shortfall" if arm.comparator else "understates its QALYs"
        warn(
            f'The trace of "{arm.name}" ends after {times[-1]:.3g} '
            f"years with {alive[-1]:.1%} still alive. That is not a lifetime, and {effect}."
        )
    counted = int(timeline.factors(None)[UNDISCOUNTED, CYCLES].sum())
    if counted < alive.size - 1 and cut_short[counted]:
        warn(
            f'The horizon ends with {alive[counted]:.1%} of "{arm.name}" still alive. '
            "Its QALYs stop there, but a shortfall uses the whole trace."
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


def review_draws(
    calculation: Calculation, inputs: dict[str, Floats], own: OwnDraws, outcomes: Floats
) -> None:
    """Warn of what is doubtful in one group's draws."""
    for outcome, axis in AXES.items():
        drawn, base = outcomes[..., axis].mean(axis=0), calculation.base_case[0, :, axis]
        what, against = "QALYs" if axis == QALYS else outcome, ""
        if outcome in own.increments:
            reference = own.increments[outcome].reference
            drawn, base = (each - each[calculation.arms[reference]] for each in (drawn, base))
            against = f' less those of "{reference}"'
        far = np.abs(drawn - base) > DRIFT * np.abs(base)
        if far.any() and (own.gives(outcome) or (axis == QALYS and own.count)):
            at = int(far.argmax())
            warn(
                f'The draws of the {what} of "{calculation.group.arms[at].name}"{against} average '
                f"{drawn[at]:,.6g}, but its base case is {base[at]:,.6g}. Check that they are for "
                "one patient of this arm, and discounted in the same way."
            )
    if own.gives("qalys"):
        return
    plan = calculation.plan
    measured = [*(state for state in plan.states if state.measured), *plan.disutilities]
    if fixed := [
        x.name for x in measured if np.isnan(x.std_error) and x.parameter not in own.utilities
    ]:
        warn(f"No uncertainty is given for {listed(fixed)}, so the draws hold that fixed.")
    # A utility is furthest out where the population's is highest or lowest.
    baseline = calculation.timeline.baseline[CYCLES]
    moments = [1, 1 + int(baseline.argmax()), 1 + int(baseline.argmin())]
    curves = calculation.utilities.curves(inputs, moments=moments)
    for state in plan.states:
        values = curves[state.parameter]
        outside = ((values >= 1) | (values <= plan.floor)).any(axis=1)
        # The base case has its own warning, and draws that do not vary would only repeat it.
        if np.ptp(values, axis=0).any() and (count := int(outside.sum())):
            action = "were clipped" if plan.clip else "are kept; clip would bound them"
            warn(f'{count:,} draws of "{state.name}" leave the scale once adjusted, and {action}.')
    _review_order(calculation, curves, own)


def _review_order(calculation: Calculation, curves: dict[str, Floats], own: OwnDraws) -> None:
    """Warn where states that are drawn apart from one another often change places."""
    plan, base = calculation.plan, calculation.utilities.curves({}, moments=[1])
    chains = {name: chain for chain in plan.ordered for name in chain}
    traced = set(plan.traced)
    states = [
        s
        for s in plan.states
        if s.measured and s.name in traced and s.parameter not in own.utilities
    ]
    means = {s.name: base[s.parameter].item() for s in states}
    drawn = {s.name: curves[s.parameter][:_MOST_DRAWS_COMPARED, 0].copy() for s in states}
    states.sort(key=lambda state: -means[state.name])
    crossings = []
    for upper, lower in combinations(states, 2):
        joint = (upper.model and upper.model == lower.model) or lower.name in chains.get(
            upper.name, ()
        )
        if not joint and means[upper.name] > means[lower.name]:
            above, below = drawn[upper.name], drawn[lower.name]
            if (share := np.count_nonzero(below > above) / above.size) > CROSSING:
                crossings.append((share, f'"{lower.name}" above "{upper.name}" in {share:.0%}'))
    if crossings:
        worst = [text for _, text in sorted(crossings, reverse=True)[:_MOST_PAIRS_NAMED]]
        more = f", and {len(crossings) - len(worst)} more pairs cross" * (
            len(crossings) > len(worst)
        )
        warn(
            f"Independent draws put {'; '.join(worst)} of draws{more}. If that order is not "
            "plausible, list the states under [settings] as ordered, the best first."
        )
