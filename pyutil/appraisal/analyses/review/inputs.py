"""Review the utilities and losses, whatever the population."""

from pyutil.appraisal.calculation.timeline import people
from pyutil.appraisal.plan import Plan, State
from pyutil.common.cycles import in_words
from pyutil.errors import collected_warnings, listed, name_key, warn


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
