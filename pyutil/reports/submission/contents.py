"""What the report holds, in order. A new table is one function, and one entry here."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from pyutil.appraisal import Appraisal
from pyutil.reports.document import Block, Document, Section
from pyutil.reports.submission import (
    draws,
    evidence,
    methods,
    regressions,
    results,
    scenarios,
    sensitivity,
    severity,
    summary,
)
from pyutil.reports.submission.scope import Scope, scopes_of

Part = Callable[[Scope], Iterable[Block]]
Topics = Mapping[str, Sequence[Part]]

_EVIDENCE: Topics = {
    "Patients and observations": [regressions.observations, regressions.completion],
    "Regression models": [regressions.models],
    "Pooled utilities": [evidence.pools],
    "Utilities used in the analysis": [evidence.utility_summary, evidence.how_applied],
    "Adverse events and other losses": [evidence.losses, evidence.events],
    "Utilities over time": [evidence.over_time],
}
_SEVERITY: Topics = {
    "QALY shortfall": [severity.features, severity.states, severity.shortfalls, severity.areas],
    "Uncertainty in the severity weight": [
        severity.cut_offs,
        severity.probabilities,
        severity.like_for_like,
    ],
}
_RESULTS: Topics = {
    "Pairwise results": [results.base_case, results.weight_and_carers],
    "Fully incremental analysis": [results.fully_incremental],
    "Net health benefit": [results.net_benefit],
    "Results by health state": [results.by_state, results.gain_by_state],
}
_UNCERTAINTY: Topics = {
    "Scenario analysis": [scenarios.scenarios],
    "One-way sensitivity analysis": [sensitivity.tornados],
    "Threshold analysis": [sensitivity.thresholds],
    "Probabilistic analysis": [
        draws.what_varied,
        draws.intervals,
        draws.mean_results,
        draws.plane,
        draws.acceptability,
        draws.information,
    ],
}
#: A subgroup shares the evidence, and has its own results.
_SUBGROUP: Topics = {
    "Adverse events and other losses": [evidence.events],
    **_SEVERITY,
    **_RESULTS,
    **_UNCERTAINTY,
}


def report(appraisal: Appraisal) -> Document:
    """Build an appraisal's report."""
    everyone, *subgroups = scopes = scopes_of(appraisal)
    sections = [
        _section("Health-related quality of life", _EVIDENCE, everyone, "evidence"),
        _section("Severity", _SEVERITY, everyone, "severity"),
        _section("Base-case results", _RESULTS, everyone, "results"),
        _section("Uncertainty", _UNCERTAINTY, everyone, "uncertainty"),
        Section(
            "Subgroups", [_section(s.group.name, _SUBGROUP, s) for s in subgroups], "subgroups"
        ),
        Section("Methods", list(methods.methods(everyone)), "methods"),
        Section("Warnings", list(methods.warnings(everyone)), "warnings"),
        Section("Reproducing this report", list(methods.provenance(everyone)), "provenance"),
    ]
    return Document(appraisal.title, list(summary.summary(scopes)), sections)


def _section(title: str, topics: Topics, scope: Scope, anchor: str = "") -> Section:
    subsections = [
        Section(topic, [block for part in parts for block in part(scope)])
        for topic, parts in topics.items()
    ]
    return Section(title, subsections, anchor)
