"""The base case. Every ICER stands beside the two increments that it was divided from."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from pyutil.appraisal.calculation.decision import FRONTIER
from pyutil.reports.document import Block, Paragraph, Table
from pyutil.reports.document.tables import Column, Row, number, table, text
from pyutil.reports.submission.scope import (
    Scope,
    Way,
    counted,
    pair_name,
    qaly_form,
    sentences,
    weight_column,
)
from pyutil.reports.text import joined, sentence_case

_AMOUNTS = ("life_years", "undiscounted_life_years", "qalys", "undiscounted_qalys")
_RULED_OUT = {
    "dominated": "A treatment is dominated if another gives at least as many QALYs for no more "
    "cost.",
    "extendedly dominated": "A treatment is extendedly dominated if a mixture of two others gives "
    "more QALYs for the same cost.",
    "equal": "A treatment is marked as equal if another has the same costs and QALYs.",
}


def base_case(scope: Scope) -> list[Table]:
    """Return each arm's totals, and its increments over each comparator, as they stand."""
    arms = {row["arm"]: row for row in scope.rows("arms")}
    comparators = dict.fromkeys(pair["comparator"] for pair in scope.rows("comparisons"))
    rows: list[Row] = []
    for name in comparators:
        run = {"run": f"Against {name}" * (len(comparators) > 1)}
        rows.append({**arms[name], **run})
        for pair in scope.rows("comparisons", comparator=name):
            own = arms[pair["arm"]]
            years = own["discounted_life_years"] - arms[name]["discounted_life_years"]
            rows.append({**own, **counted(pair, scope.ways[0]), **run, "years": years})
    shown = {row["arm"] for row in rows}
    rest = "Parts of a blend, not compared on their own" if comparators else ""
    rows += [{**row, "run": rest} for name, row in arms.items() if name not in shown]
    form = qaly_form(rows, "incremental_qalys")
    note = f"Totals are per patient{', and discounted' * bool(scope.plan.discount_rate)}."
    if len(comparators) == 1:
        note += f" Increments are against {joined(comparators)}."
    if comparators and not scope.has_weight:
        note += " The severity weight is 1, so it changes nothing."
    if comparators and scope.is_ranked:
        note += " To choose among all the treatments, see the fully incremental analysis."
    return table(
        scope.caption(", ".join(filter(None, ["Base-case results", scope.ways[0].words.lower()]))),
        rows,
        text("Treatment", "arm"),
        scope.costs(rows, "Total costs", "costs"),
        number("Total life years", "discounted_life_years"),
        number("Total QALYs", "qalys", form),
        scope.costs(rows),
        number("Incremental life years", "years"),
        number("Incremental QALYs", "incremental_qalys", form),
        scope.icer(),
        by=lambda row: row["run"],
        note=note,
    )


def weight_and_carers(scope: Scope) -> list[Table]:
    """Return each comparison with its QALYs counted in each way."""
    pairs = scope.rows("comparisons") if len(scope.ways) > 1 else []
    rows: list[Row] = [
        {**counted(pair, way), "name": way.words} for pair in pairs for way in scope.ways
    ]
    what = [*["the severity weight"] * scope.has_weight, *["carers"] * scope.has_carers]
    caption = scope.caption(f"Pairwise results with and without {' and '.join(what)}")
    return pairwise_table(scope, caption, "Analysis", rows, pair_name)


def pairwise_table(
    scope: Scope, caption: str, heading: str, rows: list[Row], by: Callable[[Row], str]
) -> list[Table]:
    """Return comparisons with each step from the patients' QALYs to the ICER."""
    weight, carers = (
        any(pd.notna(row[key]) for row in rows) for key in ("weight", "incremental_carer_qalys")
    )
    form, has_steps = qaly_form(rows, "counted_qalys"), weight or carers
    steps = (
        number("Patients' QALY gain", "incremental_qalys", form),
        weight_column("Weight"),
        number("Carers' QALY gain", "incremental_carer_qalys", form),
    )
    how = ", multiplied by any severity weight shown" * weight
    how += ", plus any gain shown for carers" * carers
    return table(
        caption,
        rows,
        text(heading, "name"),
        scope.costs(rows),
        *steps * has_steps,
        number("Incremental QALYs" + " counted" * has_steps, "counted_qalys", form),
        scope.icer(),
        by=by,
        note=f"The QALYs counted are the patients' gain{how}." * has_steps,
    )


def frontier_rows(scope: Scope, way: Way) -> list[Row]:
    """Return the fully incremental analysis for one way of counting QALYs."""
    rows = scope.rows("frontiers", weighted=way.weighted, carers=way.carers)
    return [{**row, "run": way.words} for row in rows]


def fully_incremental(scope: Scope) -> Iterator[Block]:
    """Yield the arms in order of cost, each against the last one on the frontier."""
    if scope.is_ranked:
        rows = [row for way in scope.ranking_ways for row in frontier_rows(scope, way)]
        caption = scope.caption("Fully incremental analysis")
        yield from ranking_table(scope, caption, rows, scope.whose_weight)
    elif scope.rows("incremental"):
        yield Paragraph("With two treatments, this is the same as the pairwise analysis.")


def ranking_table(scope: Scope, caption: str, rows: list[Row], note: str = "") -> list[Table]:
    """Return runs of a fully incremental analysis, which say why any arm has no ICER."""

    def icer(row: Row) -> str:
        if row["position"] == FRONTIER:
            return "Least costly" if pd.isna(row["icer"]) else scope.amount(row["icer"])
        return sentence_case(row["position"])

    form, positions = qaly_form(rows, "incremental_qalys"), {row["position"] for row in rows}
    return table(
        caption,
        rows,
        text("Treatment", "arm"),
        scope.costs(rows, "Total costs", "costs"),
        number("Total QALYs", "qalys", form),
        scope.costs(rows),
        number("Incremental QALYs", "incremental_qalys", form),
        Column("ICER per QALY", icer),
        by=lambda row: row["run"],
        note=sentences(
            "Treatments are in order of cost, and each is compared with the nearest above it that "
            "is not ruled out.",
            *(words for position, words in _RULED_OUT.items() if position in positions),
            "Where the weight applies, patients' total QALYs are multiplied by it."
            * any(row["weight"] != 1 for row in rows),
            note,
        ),
    )


def net_benefit(scope: Scope) -> list[Table]:
    """Return each comparison's net benefit at each threshold, with and without the weight."""
    rows: list[Row] = []
    for pair in scope.rows("comparisons"):
        for prefix in ("", "weighted_") if pair["weight"] != 1 else ("",):
            for row in scope.rows("net_benefit", arm=pair["arm"], comparator=pair["comparator"]):
                figures = {
                    "weight": pair["weight"] if prefix else 1 if scope.has_weight else np.nan,
                    "qalys": pair["weighted_qalys" if prefix else "total_qalys"],
                    "health": row[f"{prefix}net_health_benefit"],
                    "money": row[f"{prefix}net_benefit"],
                }
                rows.append({**pair, **row, **figures})
    form = qaly_form(rows, "qalys")
    return table(
        scope.caption("Incremental net health benefit and net monetary benefit"),
        rows,
        scope.money("Threshold per QALY", "threshold")._replace(numeric=False),
        weight_column("Weight applied"),
        scope.costs(rows),
        number("Incremental QALYs", "qalys", form),
        number("Net health benefit (QALYs)", "health", form),
        scope.money("Net monetary benefit", "money"),
        by=pair_name,
        note=sentences(
            "Patients' QALYs are multiplied by the weight shown." * scope.has_weight,
            "Carers' QALYs are included." * scope.has_carers,
            "Net health benefit is the incremental QALYs, less the incremental costs divided by "
            "the threshold. A treatment is cost effective against its comparator if that is "
            "positive.",
        ),
    )


def by_state(scope: Scope) -> list[Table]:
    """Return each arm's life years and patients' QALYs in each state."""
    rows: list[Row] = []
    for arm in scope.group.arms:
        if lines := _lines(scope, arm.name):
            total = {key: np.nansum([line[key] for line in lines]) for key in _AMOUNTS}
            rows += [*lines, {"arm": arm.name, "state": "Total", **total}]
    return table(
        scope.caption("Life years and QALYs by health state"),
        rows,
        text("Health state or event", "state"),
        number("Undiscounted life years", "undiscounted_life_years"),
        number("Discounted life years", "life_years"),
        number("Undiscounted QALYs", "undiscounted_qalys"),
        number("Discounted QALYs", "qalys"),
        by=lambda row: row["arm"],
        note="The QALYs are patients' own, without the severity weight.",
        totals=True,
    )


def gain_by_state(scope: Scope) -> list[Table]:
    """Return where each comparison's gain in QALYs arises."""
    rows: list[Row] = []
    for pair in scope.rows("comparisons"):
        new, old = (
            {(line["kind"], line["state"]): line["qalys"] for line in _lines(scope, pair[side])}
            for side in ("arm", "comparator")
        )
        if not (new and old):
            continue
        keys = sorted(new | old, key=lambda key: key[0] != "state")
        ours, theirs = (np.array([each.get(key, 0.0) for key in keys]) for each in (new, old))
        size = np.abs(ours - theirs)
        figures = np.c_[ours, theirs, ours - theirs, size, size / (size.sum() or np.nan)]
        names = [*(state for _, state in keys), "Total"]
        for name, line in zip(names, [*figures, figures.sum(axis=0)], strict=True):
            cells = zip(("new", "old", "gain", "size", "share"), line, strict=True)
            rows.append({"pair": pair_name(pair), "state": name, **dict(cells)})
    return table(
        scope.caption("Summary of QALY gain by health state"),
        rows,
        text("Health state or event", "state"),
        number("QALYs with the treatment", "new"),
        number("QALYs with the comparator", "old"),
        number("Increment", "gain"),
        number("Absolute increment", "size"),
        number("Share of absolute increment", "share", ".1%"),
        by=lambda row: row["pair"],
        note=f"The QALYs are patients' own, {'discounted and ' * bool(scope.plan.discount_rate)}"
        "without the severity weight.",
        totals=True,
    )


def _lines(scope: Scope, arm: str) -> list[Row]:
    """Return the patients' states and losses. A loss has QALYs but no life years."""
    no_years = dict.fromkeys(_AMOUNTS[:2], np.nan)
    rows = [row for row in scope.rows("by_state", arm=arm) if row["kind"] != "carers"]
    return [row if row["kind"] == "state" else {**row, **no_years} for row in rows]
