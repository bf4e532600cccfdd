"""Run every analysis on an appraisal's evidence."""

import platform
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pyutil import adjustment
from pyutil.appraisal.analyses import (
    base_case,
    probabilistic,
    sensitivity,
    shortfalls,
    summaries,
)
from pyutil.appraisal.analyses.review.agreement import review_agreement
from pyutil.appraisal.analyses.review.draws import review_draws
from pyutil.appraisal.analyses.review.inputs import review_evidence
from pyutil.appraisal.analyses.review.results import review_group
from pyutil.appraisal.analyses.uncertainty import uncertainty_of
from pyutil.appraisal.calculation.decision import Comparisons
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.evidence.draws import draw_totals
from pyutil.appraisal.evidence.gathering import Evidence
from pyutil.appraisal.evidence.models import Fitted
from pyutil.appraisal.plan import Group, Plan
from pyutil.appraisal.result import Appraisal
from pyutil.common.results import __version__
from pyutil.errors import collected_warnings, warn
from pyutil.tables import Source, cite


def evaluate(
    evidence: Evidence, warnings: list[str], progress: Callable[[int, int], object]
) -> Appraisal:
    """Return the result. It keeps its own warnings after those that the evidence raised."""
    plan, done = evidence.plan, 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done, plan.draws * len(plan.groups))

    with collected_warnings() as raised:
        review_agreement(plan, evidence.file)
        review_evidence(plan)
    known, by_group = {*warnings, *raised}, {}
    with collected_warnings() as own, ThreadPoolExecutor(1) as beside:
        fingerprints = beside.submit(evidence.inputs.fingerprints)
        for group in plan.groups:
            with _naming(plan, group):
                by_group[group.name] = _tables(evidence, group, known, advance)
        tables: dict[str, Any] = {
            name: _stacked("group", {group: each[name] for group, each in by_group.items()})
            for name in by_group[plan.groups[0].name]
        }
    fits = {name: each.model for name, each in evidence.models.items() if isinstance(each, Fitted)}
    tables |= {name: _stacked("model", each) for name, each in summaries.models(evidence).items()}
    return Appraisal(
        states=summaries.states(plan, evidence.own_draws.values()),
        disutilities=summaries.disutilities(plan),
        **tables,
        warnings=tuple(dict.fromkeys([*warnings, *raised, *own])),
        inputs=pd.DataFrame(fingerprints.result(), columns=["file", "sha256"]),
        versions={"pyutil": __version__, "Python": platform.python_version()}
        | {library.__name__: library.__version__ for library in (np, pd, scipy)},
        models={name: (model.title, *model.describe()) for name, model in fits.items()},
        fits=fits,
        model_terms=summaries.model_terms(evidence),
        pools=evidence.pools,
        plan=plan,
        input_draws=evidence.draws,
        own_utilities={k: own.utilities for k, own in evidence.own_draws.items() if own.utilities},
        sources=tuple(dict.fromkeys(_sources(evidence))),
    )


def _tables(
    evidence: Evidence, group: Group, known: set[str], advance: Callable[[int], object]
) -> dict[str, pd.DataFrame]:
    plan, own = evidence.plan, evidence.own_draws[group.name]
    with collected_warnings() as raised:
        calculation = Calculation(plan, group)
        base = Comparisons(calculation, calculation.base_case)
        review_group(calculation, base)
    for message in raised:
        warn(message)
    inputs = evidence.draws | draw_totals(plan, group) | own.utilities
    outcomes = probabilistic.drawn_outcomes(calculation, inputs, own, advance)
    drawn = Comparisons(calculation, outcomes)
    uncertainty = uncertainty_of(calculation, inputs, own)
    review_draws(calculation, inputs, own, outcomes)

    by_state = base_case.by_state(calculation)
    frontiers = pd.DataFrame(base_case.frontiers(calculation, base))
    icers = np.asarray(frontiers.get("icer", []), dtype=float)
    acceptability, evpi = probabilistic.decision_curves(calculation, outcomes, drawn, icers)
    # Draws of differences give no arm's own QALYs an interval.
    totals = calculation.base_case if "qalys" in own.increments else outcomes
    from_draws = {
        "arms": base_case.arms(calculation, by_state, totals),
        "severity": shortfalls.severity(calculation, base, drawn),
        "comparisons": base_case.comparisons(base, drawn),
        "acceptability": acceptability,
        "evpi": evpi,
    }
    return {
        "utilities": base_case.utilities(calculation),
        "events": pd.DataFrame(summaries.events(plan, group)),
        "by_state": by_state,
        **{
            k: pd.DataFrame(rows).assign(varied=uncertainty.label) for k, rows in from_draws.items()
        },
        "shortfall_curves": shortfalls.curves(calculation),
        "net_benefit": pd.DataFrame(base_case.net_benefit(base, plan.thresholds)),
        "incremental": base_case.incremental(frontiers),
        "frontiers": frontiers,
        "uncertainty": pd.DataFrame([uncertainty.row()]),
        "scenarios": sensitivity.scenarios(
            calculation, evidence.file.scenarios, evidence.scenarios, {*known, *raised}
        ),
        "sensitivity": sensitivity.one_way(calculation),
        "thresholds": pd.DataFrame(sensitivity.thresholds(calculation)),
        "draws": probabilistic.draws_table(calculation, inputs, outcomes, drawn),
    }


@contextmanager
def _naming(plan: Plan, group: Group) -> Iterator[None]:
    """Put the group's name before each warning, if there are several."""
    with collected_warnings() as messages:
        yield
    for message in messages:
        warn(f"{group.name}: {message}" if len(plan.groups) > 1 else message)


def _stacked(label: str, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    filled = {name: table for name, table in tables.items() if not table.empty}
    if not filled:
        return pd.DataFrame({label: pd.Series(dtype=str)})
    stacked = pd.concat(filled.values(), ignore_index=True)
    stacked.insert(0, label, np.repeat(list(filled), list(map(len, filled.values()))))
    return stacked


def _sources(evidence: Evidence) -> Iterator[Source]:
    plan = evidence.plan
    yield from (*plan.rules.sources, *plan.life_table.sources, *plan.norms.sources)
    yield from getattr(plan.discount_rate, "sources", ())
    if plan.states:
        yield from cite(
            *filter(None, [adjustment.SOURCES.get(plan.adjustment)]), "ara-brazier-2017"
        )
    for each in (*evidence.models.values(), *evidence.pools.values()):
        yield from each.sources
    yield from evidence.sources
    for setting, choice, _ in sensitivity.other_methods(plan, evidence.file.scenarios):
        name = choice if setting == "norms" else adjustment.SOURCES.get(choice)
        if plan.arms and name and setting != "comorbidity" and choice != plan.norms.name:
            yield from cite(name)
