"""How the QALYs, the shortfall and the comparisons were calculated."""

from collections.abc import Iterator

from pyutil.common.cycles import in_words
from pyutil.common.discounting import rate_in_words
from pyutil.readers.layouts.exports.traces.interpolation import INTERPOLATIONS
from pyutil.reports.submission.names import discounted, norms_name
from pyutil.reports.submission.scope import Scope, Sentence
from pyutil.reports.text import joined, named
from pyutil.severity.rules import DEFAULT_RULES

_TIMINGS = {
    "start": "taking occupancy at the start of each cycle",
    "middle": "with a half-cycle correction",
    "end": "taking occupancy at the end of each cycle",
    "trapezoid": "with half weight on the first and last rows of the trace",
    "simpson": "with a within-cycle correction by Simpson's rule",
}
_DISCOUNTING = {
    "discrete": "",
    "continuous": ", continuously",
    "stepped": ", in whole years",
    "after-first-year": ", except in the first year",
}
_AGES = {
    "interpolate": "interpolated between whole years",
    "floor": "rounded down",
    "nearest": "rounded to the nearest year",
    "ceiling": "rounded up",
}
_EVENTS = {
    "once": "once for each patient",
    "during": "while patients were in a state or on treatment",
    "every": "at each administration",
    "transition": "on a move between states",
}


def qalys(scope: Scope) -> Iterator[Sentence]:
    """Say how each arm's QALYs were counted."""
    plan = scope.plan
    if names := named(arm.name for arm in plan.arms if arm.from_curves):
        yield f"State occupancy for {names} was partitioned from survival curves"
    if plan.traced and plan.interpolate:
        how = INTERPOLATIONS[plan.interpolate][1]
        yield f"Each cycle was read from the model's own times {how}, with no extrapolation"
    if plan.traced:
        horizon = f"over {in_words(plan.horizon)}" if plan.horizon else "to the end of each trace"
        timing = (
            "with the model's own cycle weights" if plan.cycle_weights else _TIMINGS[plan.timing]
        )
        yield (
            "QALYs were summed from the economic model's state occupancy in cycles of "
            f"{plan.clock.in_words()}, {horizon}, {timing}, and ",
            discounted(plan.discount_rate),
            _DISCOUNTING[plan.discount_method] * bool(plan.discount_rate),
            f", at the {plan.discount_at} of each cycle" if plan.discount_at else "",
            *getattr(plan.discount_rate, "sources", ()),
        )
    if plan.traced and plan.trace_start:
        yield (
            f"The traces start after {in_words(plan.trace_start)}, which count towards age and "
            "discounting but not towards the horizon or the life years"
        )
    if names := named(arm.name for arm in plan.arms if arm.qalys_before):
        yield f"The QALYs before the trace starts were taken from the model as final for {names}"
    if names := named(arm.name for arm in plan.arms if arm.model_qalys is not None):
        yield (
            f"The QALYs of {names} were checked against the model's own totals, and any "
            "difference that adjustment for age does not explain is among the warnings"
        )
    if kinds := joined(_EVENTS[each.kind] for arm in plan.arms for each in arm.exposures.values()):
        yield f"Disutilities were counted {kinds}"
    if names := named(total.name for total in plan.totals):
        yield f"Total QALYs for {names} were taken from the economic model as final"
    for arm in (arm for arm in plan.arms if arm.blend):
        shares = joined(f"{100 * share:.4g}% {name}" for name, share in arm.blend.items())
        group = next(each for each in plan.groups if arm in each.arms)
        yield Scope(scope.appraisal, group).caption(
            f"The results of {arm.name} are a blend of {shares}"
        )


def severity(scope: Scope) -> Iterator[Sentence]:
    """Say how the general population's QALYs were counted."""
    plan, rules = scope.plan, scope.plan.rules
    if scope.appraisal.severity.empty:
        return
    titles = {DEFAULT_RULES: "NICE DSU TSD 23"}
    titles |= {x.name.removeprefix("rules-"): x.title for x in rules.sources if x.kind == "rules"}
    whose = titles.get(rules.name, f'the rules "{rules.name}"').replace("The ", "the ", 1)
    yield (f"The QALY shortfall follows {whose}", *rules.sources)
    yield from (note.removesuffix(".") for note in rules.notes)
    if rules.remaining_qalys is not None:
        yield "The general population's QALYs are the published ones for the patients' age"
        return
    first = (
        "from the middle of each year" if plan.discounting == "mid-year" else "from the second year"
    )
    yield (
        f"The general population's QALYs come from a life table ({plan.life_table.name})",
        *plan.life_table.sources,
        f" and general population utilities ({norms_name(plan.norms)})",
        *plan.norms.sources,
        f", discounted at {rate_in_words(rules.discount_rate)} {first}"
        if rules.discount_rate
        else ", without discounting",
    )
    yield from (note.removesuffix(".") for note in plan.life_table.notes)
    if any(group.patients is not None for group in plan.groups):
        yield "Where patients were listed, those QALYs were found for each and then averaged"
    if any(group.age % 1 for group in plan.groups if group.patients is None):
        yield f"For those QALYs, the mean age was {_AGES[plan.fractional_age]}"
    if min(group.age for group in plan.groups) < plan.norms.first_age:
        yield f"Below age {plan.norms.first_age:g}, the general population's utility was held level"


def decision(scope: Scope) -> Iterator[Sentence]:
    """Say what enters each comparison."""
    appraisal = scope.appraisal
    if not (appraisal.net_benefit.empty and appraisal.frontiers.empty):
        yield "Costs are the economic model's own totals, and were not recalculated"
    if not appraisal.comparisons.empty:
        yield "In each pairwise comparison, the comparator's weight multiplies patients' QALYs"
    if scope.plan.counts_carers:
        yield "Carers' QALYs were left out of the shortfall, and were not weighted"
