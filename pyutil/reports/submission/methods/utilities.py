"""Where the utilities came from, and how they were applied."""

from collections.abc import Callable, Iterator, Sequence

from pyutil.appraisal.plan import State
from pyutil.reports.submission.names import ADJUSTMENTS, COMORBIDITIES, norms_name
from pyutil.reports.submission.scope import Scope, Sentence
from pyutil.reports.text import joined, named

#: Sentences, each with a place for the names of the states that pass its test.
_Kinds = dict[str, Callable[[State], object]]


def sources(scope: Scope) -> Iterator[Sentence]:
    """Say where each state's utility came from."""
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
    if sets := dict.fromkeys(state.value_set for state in states if state.value_set):
        instruments = (source for source in appraisal.sources if source.kind == "instrument")
        yield (
            f"The value {'sets are' if len(sets) > 1 else 'set is'} {joined(sets)}",
            *instruments,
        )
    if names := named(state.name for state in states if state.mapped_from):
        mappings = (source for source in appraisal.sources if source.kind == "mapping")
        yield (f"Those for {names} were mapped to the {scope.plan.value_set} value set", *mappings)
    if names := named(state.name for state in states if state.combines):
        method = COMORBIDITIES[scope.plan.comorbidity]
        words = f"Utilities for {names} were estimated from those of the separate conditions"
        yield (f"{words} by the {method.name}", *scope.cite(method.source))


def adjustment(scope: Scope) -> Iterator[Sentence]:
    """Say how the utilities change as the cohort ages."""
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


def _naming(kinds: _Kinds, states: Sequence[State]) -> Iterator[str]:
    for words, applies in kinds.items():
        if names := named(state.name for state in states if applies(state)):
            yield words.format(names)
