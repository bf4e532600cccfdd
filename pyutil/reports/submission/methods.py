"""The methods, written from what was run; the warnings; and how to reproduce the report."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from pyutil import population
from pyutil.appraisal.analyses.summaries import OWN_DRAWS
from pyutil.appraisal.plan import State
from pyutil.common.cycles import in_words
from pyutil.common.discounting import DiscountSchedule, rate_in_words
from pyutil.population import Norms
from pyutil.readers.layouts.exports.traces.interpolation import INTERPOLATIONS
from pyutil.reports.document import Block, Bullets, Inline, Paragraph
from pyutil.reports.document.tables import grouped, table, text
from pyutil.reports.submission.scope import Scope
from pyutil.reports.text import joined, named
from pyutil.severity.rules import DEFAULT_RULES


class Method(NamedTuple):
    """A method's name in words, and the source that sets it out."""

    name: str
    source: str = ""


ADJUSTMENTS = {
    "multiplicative": Method("multiplicative method", "ara-brazier-2010"),
    "bounded": Method("multiplicative method, bounded for negative utilities", "bungey"),
    "mlt": Method("multiplicative method with linear transformation", "bungey"),
    "additive": Method("additive method"),
    "none": Method("no adjustment"),
}
COMORBIDITIES = {
    "multiplicative": Method("multiplicative method", "ara-brazier-2017"),
    "additive": Method("additive method", "ara-brazier-2017"),
    "minimum": Method("minimum method", "ara-brazier-2017"),
    "regression": Method("regression method", "ara-brazier-2017"),
    "mlt": ADJUSTMENTS["mlt"],
}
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
_DISTRIBUTIONS = {
    "multivariate normal": "Each regression was drawn from a multivariate normal distribution, "
    "which keeps the correlation between its states",
    "beta": "Mean utilities were drawn independently from beta distributions",
    "ordered beta": "Ordered states were drawn so as to keep their order, their means and their "
    "standard errors",
    "recalculated from its conditions": "In each draw, a combined state was recalculated from the "
    "draws of its conditions",
}

Sentence = str | tuple[Inline, ...]
#: Sentences, each with a place for the names of the states that pass its test.
_Kinds = dict[str, Callable[[State], object]]


def norms_name(norms: Norms) -> str:
    """Name a set of norms by its publication, if it has one."""
    return next((each.title for each in norms.sources if each.name == norms.name), norms.label)


def discounted(rate: float | DiscountSchedule) -> str:
    """Say how QALYs are discounted."""
    return f"discounted at {rate_in_words(rate)}" if rate else "not discounted"


def methods(scope: Scope) -> Iterator[Block]:
    """Yield a paragraph for each stage of the analysis that was run."""
    for stage in (_sources, _adjustment, _qalys, _severity, _decision, _scenarios, _uncertainty):
        parts: list[Inline] = []
        for sentence in stage(scope):
            parts += [
                " " * bool(parts),
                *([sentence] if isinstance(sentence, str) else sentence),
                ".",
            ]
        if parts:
            yield Paragraph(*parts)


def warnings(scope: Scope) -> Iterator[Block]:
    """Yield the points that a reviewer may raise."""
    raised = scope.appraisal.warnings
    yield Bullets(raised) if raised else Paragraph("The checks raised no warning.")


def provenance(scope: Scope) -> Iterator[Block]:
    """Yield the versions of the software and the fingerprint of each file."""
    versions = joined(f"{name} {version}" for name, version in scope.appraisal.versions.items())
    yield Paragraph(
        f"The analysis used {versions}. The tables follow the usual order of a company's evidence "
        "submission, but this report is not an agency's template."
    )
    yield from table(
        "The inputs that were read",
        scope.rows("inputs"),
        text("Input", "file"),
        text("SHA-256 hash", "sha256"),
    )


def _naming(kinds: _Kinds, states: Sequence[State]) -> Iterator[str]:
    for words, applies in kinds.items():
        if names := named(state.name for state in states if applies(state)):
            yield words.format(names)


def _sources(scope: Scope) -> Iterator[Sentence]:
    appraisal, states = scope.appraisal, scope.plan.states
    for model in dict.fromkeys(state.model for state in states if state.model):
        names = named(state.name for state in states if state.model == model)
        if fit := appraisal.fits.get(model):
            kind = f'the regression "{model}" ({fit.title})'
            yield (f"Utilities for {names} are mean predictions of {kind}", *fit.sources)
        else:
            yield f'Utilities for {names} are the means that were supplied from the model "{model}"'
    for name, pool in appraisal.pools.items():
        pooled = f"The utility for {name} was pooled from {len(pool.studies)} studies"
        yield (f"{pooled} by inverse-variance meta-analysis", *pool.sources)
    kinds: _Kinds = {
        "Mean utilities for {} were taken as given": lambda s: s.origin == "published",
        "Utilities for {} were given for each cycle": lambda s: s.by_cycle,
        "Utilities for {} follow the general population's": lambda s: (
            s.population_share is not None
        ),
    }
    yield from _naming(kinds, states)
    if names := joined(state.value_set for state in states if state.value_set):
        instruments = (source for source in appraisal.sources if source.kind == "instrument")
        yield (f"The value {'sets are' if ' and ' in names else 'set is'} {names}", *instruments)
    if names := named(state.name for state in states if state.mapped_from):
        mappings = (source for source in appraisal.sources if source.kind == "mapping")
        yield (f"Those for {names} were mapped to the {scope.plan.value_set} value set", *mappings)
    if names := named(state.name for state in states if state.combines):
        method = COMORBIDITIES[scope.plan.comorbidity]
        words = f"Utilities for {names} were estimated from those of the separate conditions"
        yield (f"{words} by the {method.name}", *scope.cite(method.source))


def _adjustment(scope: Scope) -> Iterator[Sentence]:
    plan, states = scope.plan, scope.plan.states
    if not states:
        return
    if plan.adjustment == "none" or not any(state.adjust and state.measured for state in states):
        yield "Utilities were not adjusted for age or sex"
    else:
        method = ADJUSTMENTS[plan.adjustment]
        yield (
            f"In each cycle, utilities were adjusted for age and sex by the {method.name}",
            *scope.cite(method.source),
            f", using general population utilities ({norms_name(plan.norms)})",
            *plan.norms.sources,
        )
        if names := named(state.name for state in states if not state.adjust):
            yield f"Those for {names} were not adjusted"
    kinds: _Kinds = {
        "The utility of {} changes at a set time": lambda s: s.changes,
        "The utility of {} was capped at the general population's": lambda s: s.cap,
        "Patients near death were counted in {}, whatever their state": lambda s: s.dying_within,
    }
    yield from _naming(kinds, states)
    if plan.clip:
        yield "Utilities were bounded by the lowest value of the measure and 1"


def _qalys(scope: Scope) -> Iterator[Sentence]:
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


def _severity(scope: Scope) -> Iterator[Sentence]:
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


def _decision(scope: Scope) -> Iterator[Sentence]:
    appraisal = scope.appraisal
    if not (appraisal.net_benefit.empty and appraisal.frontiers.empty):
        yield "Costs are the economic model's own totals, and were not recalculated"
    if not appraisal.comparisons.empty:
        yield "In each pairwise comparison, the comparator's weight multiplies patients' QALYs"
    if scope.plan.counts_carers:
        yield "Carers' QALYs were left out of the shortfall, and were not weighted"


def _scenarios(scope: Scope) -> Iterator[Sentence]:
    tried = grouped("setting", (row for row in scope.rows("scenarios") if not row["base_case"]))
    kinds = {
        "adjustment": ("other methods of adjustment for age and sex", ADJUSTMENTS),
        "comorbidity": ("other ways to combine conditions", COMORBIDITIES),
    }
    for setting, (words, known) in kinds.items():
        if sources := [known[row["choice"]].source for row in tried.get(setting, [])]:
            yield (f"Scenarios tried {words}", *scope.cite(*sources))
    parts: list[Inline] = []
    for norms in map(population.norms, grouped("choice", tried.get("norms", []))):
        parts += ["; " if parts else "These general population utilities were tried as scenarios: "]
        parts += [norms_name(norms), *norms.sources]
    if parts:
        yield tuple(parts)


def _uncertainty(scope: Scope) -> Iterator[Sentence]:
    plan, rows = scope.plan, scope.appraisal.uncertainty.to_dict("records")
    if not (varying := [row for row in rows if row["varied"] != "nothing"]):
        return
    drawn_here = list(_distributions(scope, " ".join(row["varied"] for row in varying)))
    seed = f" (seed {plan.seed})" * bool(drawn_here)
    yield f"Uncertainty was explored in {plan.draws:,} draws{seed}"
    for row in varying[:1] if len({row["varied"] for row in rows}) == 1 else varying:
        fixed = f", and held {row['held_fixed']} fixed" * bool(row["held_fixed"])
        whose = "They" if row is rows[0] else f"For {row['group']}, they"
        yield f"{whose} varied {row['varied']}{fixed}"
    if names := named(x for x, kinds in _drawn_from(scope).items() if OWN_DRAWS in kinds):
        rest = ", and what follows applies only where it had none" * bool(drawn_here)
        yield f"The economic model's own draws were used for {names}{rest}"
    yield from drawn_here


def _drawn_from(scope: Scope) -> dict[str, list[str]]:
    """Return each state's distributions, of which a subgroup may have another."""
    rows = scope.rows("states") if scope.draws_utilities else []
    return {row["state"]: row["distribution"].split(", or ") for row in rows}


def _distributions(scope: Scope, varied: str) -> Iterator[str]:
    """Say how each kind of input was drawn, unless the economic model drew it."""
    used = {kind for kinds in _drawn_from(scope).values() for kind in kinds}
    yield from (words for kind, words in _DISTRIBUTIONS.items() if kind in used)
    if "utilities" in varied and any(loss.std_error > 0 for loss in scope.plan.disutilities):
        yield "Disutilities were drawn from beta distributions"
    if "total QALYs" in varied:
        yield "Total QALYs were drawn independently from normal distributions"
