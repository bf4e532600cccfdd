"""The answer in a few sentences, for the report's first page and for the terminal."""

from collections.abc import Iterator
from itertools import chain, groupby

import pandas as pd

from pyutil.appraisal.calculation.decision import DEARER, FRONTIER
from pyutil.reports.document import Block, Bullets, Paragraph, Table
from pyutil.reports.document.tables import Row, written
from pyutil.reports.submission.draws import caveat
from pyutil.reports.submission.evidence import utility_summary
from pyutil.reports.submission.results import frontier_rows, pairwise_table, ranking_table
from pyutil.reports.submission.scope import Scope, Way, chance, counted, pair_name, qaly_form
from pyutil.reports.text import joined, named, sentence_case

_VERDICTS = {
    "dominant": "the treatment is dominant",
    "dominated": "the treatment is dominated",
    "equal": "the two treatments are equal",
}


def summary(scopes: list[Scope]) -> Iterator[Block]:
    """Yield the answer, and those of the warnings that could change the severity weight."""
    yield from at_a_glance(scopes)
    warnings = scopes[0].appraisal.warnings
    if of_severity := [each for each in warnings if "shortfall" in each]:
        yield Paragraph("Read the severity weight with the following in mind.")
        yield Bullets(of_severity)
    if count := len(warnings) - len(of_severity):
        more = "further " * bool(of_severity)
        raised = f"One {more}warning is" if count == 1 else f"{count} {more}warnings are"
        yield Paragraph(f'{raised} listed under "Warnings".')
    if scopes[0].plan.arms:
        icer = "ICER: incremental cost-effectiveness ratio. "
        has_costs = any(scope.rows("incremental") for scope in scopes)
        yield Paragraph(f"{icer * has_costs}QALY: quality-adjusted life year.")


def at_a_glance(scopes: list[Scope]) -> Iterator[Paragraph | Table]:
    """Yield the answer, more briefly for subgroups, and the main tables."""
    for scope in scopes:
        lead = f"{scope.group.name}. " * (len(scopes) > 1)
        pairwise = (_comparison(scope, row) for row in scope.rows("comparisons"))
        results = _ranking(scope) if scope.is_ranked else pairwise
        if scope is scopes[0]:
            paragraphs = [_severity(scope), results, _probability(scope)]
        else:
            paragraphs = [chain(_severity(scope), results)]
        for words in filter(None, map(" ".join, paragraphs)):
            yield Paragraph(words, lead=lead)
            lead = ""
    yield from _main_tables(scopes) if scopes[0].plan.arms else utility_summary(scopes[0])


def _severity(scope: Scope) -> Iterator[str]:
    discounted = "discounted " * bool(scope.plan.rules.discount_rate)
    absolute, proportional = scope.shortfall_columns()
    for row in scope.rows("severity")[:1]:
        yield f"The general population can expect {row['population_qalys']:.2f} {discounted}QALYs."
    for row in scope.rows("severity"):
        yield (
            f"Patients on {row['comparator']} can expect {written(row['comparator_qalys'], '.2f')}"
            f", a shortfall of {absolute.cell(row)} QALYs or {proportional.cell(row)}, so the "
            f"severity weight is {row['weight']:.4g}."
        )


def _comparison(scope: Scope, row: Row) -> str:
    form = qaly_form([counted(row, scope.ways[-1])], "counted_qalys")

    def change(qalys: float) -> str:
        return f"{'gain' if qalys >= 0 else 'lose'} {written(abs(qalys), form)}"

    def verdict(prefix: str) -> str:
        position, icer = row[f"{prefix}position"], scope.icer(prefix=prefix).cell(row)
        unit = " per QALY gained" * (position == DEARER)
        return _VERDICTS.get(position, f"the ICER is {icer}{unit}")

    gain, carers = change(row["incremental_qalys"]), row["incremental_carer_qalys"]
    words = f"Against {row['comparator']}, patients on {row['arm']} {gain} QALYs"
    words += f" and their carers {change(carers)}" if carers else ""
    if pd.isna(costs := row["incremental_costs"]):
        return f"{words}."
    amount = scope.costs([row]).cell({"incremental_costs": abs(costs)})
    words += f", at {'an extra cost' if costs >= 0 else 'a saving'} of {amount}."
    weighted, plain = verdict("weighted_"), verdict("")
    if weighted == plain:
        return f"{words} {sentence_case(plain)}."
    return f"{words} With the severity weight, {weighted}. Without the weight, {plain}."


def _ranking(scope: Scope) -> Iterator[str]:
    way = scope.ranking_ways[-1]
    rows = frontier_rows(scope, way)
    yield from filter(None, [scope.whose_weight])
    if out := [row["arm"] for row in rows if row["position"] not in (FRONTIER, "equal")]:
        verb = "is" if len(out) == 1 else "are"
        yield f"In the fully incremental analysis, {named(out)} {verb} ruled out by dominance."
    choices: dict[str, list[str]] = {}
    for amount in scope.plan.thresholds:
        efficient = [row for row in rows if row["position"] == FRONTIER]
        best = [row["arm"] for row in efficient if not row["icer"] > amount][-1]
        choices.setdefault(best, []).append(scope.amount(amount))
    clauses = (f"{arm} at {joined(amounts)} per QALY" for arm, amounts in choices.items())
    case = f"In the base case{' with the severity weight' * way.weighted}"
    yield f"{case}, the most cost-effective treatment is {', and '.join(clauses)}."


def _probability(scope: Scope) -> Iterator[str]:
    best = [
        row
        for amount in dict.fromkeys(scope.plan.thresholds[at] for at in (0, -1))
        for row in scope.rows("acceptability", threshold=amount, frontier=True)
    ]
    clauses = []
    for arm, rows in groupby(best, lambda row: row["arm"]):
        shares = (
            f"{chance(r['probability'])} of draws at {scope.amount(r['threshold'])}" for r in rows
        )
        clauses.append(f"{arm} is the most cost effective in {joined(shares)} per QALY")
    if clauses:
        weight = " with the severity weight" * scope.draws_have_weight
        yield f"In the probabilistic analysis{weight}, {', and '.join(clauses)}."
        yield caveat(scope)


def _main_tables(scopes: list[Scope]) -> Iterator[Table]:
    pairs: list[Row] = []
    ranked: list[Row] = []
    fullest = Way(any(s.has_weight for s in scopes), any(s.has_carers for s in scopes), "")
    for scope in scopes:
        group = scope.group.name * (len(scopes) > 1)
        # Against a single comparator, an arm that another dominates would look like an option.
        if not scope.is_ranked or len(scope.rows("severity")) > 1:
            rows = (counted(pair, fullest) for pair in scope.rows("comparisons"))
            pairs += [{**row, "name": pair_name(row), "run": group} for row in rows]
        if scope.is_ranked:
            way = scope.ranking_ways[-1]
            run = ": ".join(filter(None, [group, way.words]))
            ranked += [{**row, "run": run} for row in frontier_rows(scope, way)]
    yield from pairwise_table(
        scopes[0], "Summary of pairwise results", "Comparison", pairs, lambda row: row["run"]
    )
    yield from ranking_table(scopes[0], "Summary of the fully incremental analysis", ranked)
