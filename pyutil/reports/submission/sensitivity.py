"""One-way sensitivity analysis and threshold analysis."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pyutil.reports.document import Block, Bullets, Figure, Paragraph
from pyutil.reports.document.tables import (
    Row,
    column,
    grouped,
    interval,
    number,
    table,
    text,
    written,
)
from pyutil.reports.figures.tornado import tornado_chart
from pyutil.reports.submission.scope import Scope, pair_name
from pyutil.reports.text import sentence_case

_INPUTS = {"utility": "Utility of", "disutility": "Disutility of", "QALYs": "Total QALYs with"}
_MOST_BARS = 12
#: Beside a longer name, the input's range would crowd out the words that tell it from another.
_LONGEST_WITH_RANGE = 45


def tornados(scope: Scope) -> Iterator[Block]:
    """Yield each comparison's one-way sensitivity, on the fullest outcome that it has."""
    alone = [{**row, "arm": None} for row in scope.rows("severity")]
    ends = grouped("pair", ({**row, "pair": pair_name(row)} for row in scope.rows("sensitivity")))
    for pair in (scope.rows("comparisons") or alone) if ends else ():
        outcome, base, title = _outcome(scope, pair)
        inputs = _labelled(_input_names(scope), grouped("parameter", ends[pair_name(pair)]))
        reach = {name: np.ptp([base, *(r[outcome] for r in own)]) for name, own in inputs.items()}
        moving = [name for name in reach if reach[name] > 1e-9 * abs(base)]
        shown = sorted(moving, key=reach.__getitem__, reverse=True)[:_MOST_BARS]
        if not shown:
            yield Paragraph(
                f"There is no tornado diagram for {pair_name(pair)}, because no input that bears "
                "on the result was given with its uncertainty."
            )
            continue
        rows = [{**row, "parameter": name} for name in shown for row in inputs[name]]
        estimated = any(state.combines for state in scope.plan.states)
        yield Figure(
            "tornado",
            scope.caption(f"One-way sensitivity analysis of {pair_name(pair)}"),
            tornado_chart(pd.DataFrame(rows), base, outcome, title),
            f"A tornado diagram. The input that matters most is: {shown[0]}.",
            [
                "Each input in turn was set to the ends of its 95% interval",
                ", or 20% either side for combined conditions" * estimated,
                ", and the severity weight was found again. All else was held fixed.",
                f" Of the {len(moving)} inputs that change the result, the {len(shown)} that "
                "matter most are shown." * (len(shown) < len(moving)),
            ],
        )


def thresholds(scope: Scope) -> Iterator[Block]:
    """Yield the values of each input at which a weight or a decision would change."""
    names = _input_names(scope)
    stretches = [
        {
            **row,
            "subject": _decision(scope, row),
            "input": names[row["parameter"]],
            "decision": row["decision"].replace("cost-effective", "cost effective"),
        }
        for row in scope.rows("thresholds")
    ]
    rows: list[Row] = []
    settled = []
    for subject, own in grouped("subject", stretches).items():
        usual = next(row for row in own if row["base"])["decision"]
        heading = f"{subject}: {usual}"
        changes = [
            {**row, "heading": f"{heading} in the base case"}
            for row in own
            if row["decision"] != usual
        ]
        rows += changes
        settled += [heading] * (not changes)
    if stretches:
        yield Paragraph(
            "Each utility and disutility in turn was moved over its whole possible range, with all "
            "else held fixed, to find where the severity weight or the decision would change",
            *scope.cite("ara-brazier-2017"),
            ".",
            " Decisions are against one comparator at a time, with the severity weight."
            * bool(scope.rows("net_benefit")),
        )
    yield from table(
        scope.caption("Values of each input that change the severity weight or the decision"),
        rows,
        text("Input", "input"),
        number("Base-case value", "value"),
        interval("Range of values", "low", "high"),
        column("Result in that range", "decision", sentence_case, numeric=False),
        by=lambda row: row["heading"],
        note="A utility that is not listed changes nothing, whatever its value.",
    )
    if settled:
        yield Paragraph("The following results hold whatever the value of any one utility.")
        yield Bullets([f"{each}." for each in settled])


def _input_names(scope: Scope) -> dict[str, str]:
    """Name each parameter in words, such as "Utility of stable"."""
    inputs = (*scope.plan.states, *scope.plan.disutilities, *scope.plan.totals)
    return {each.parameter: f"{_INPUTS[each.kind]} {each.name}" for each in inputs}


def _labelled(names: dict[str, str], inputs: dict[str, list[Row]]) -> dict[str, list[Row]]:
    """Name each input in words and, if there is room, give its range."""
    has_room = all(len(names[each]) <= _LONGEST_WITH_RANGE for each in inputs)
    between = "\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}"
    return {
        names[each] + f" ({between.join(written(r['value']) for r in ends)})" * has_room: ends
        for each, ends in inputs.items()
    }


def _outcome(scope: Scope, pair: Row) -> tuple[str, float, str]:
    """Return the column to plot, its base-case value, and its name."""
    if pair["arm"] is None:
        return "absolute", pair["absolute"], "Absolute shortfall (QALYs)"
    if benefits := scope.rows("net_benefit", arm=pair["arm"], comparator=pair["comparator"]):
        title = (
            f"Incremental net monetary benefit at {scope.amount(benefits[0]['threshold'])} per QALY"
        )
        ends = scope.rows("sensitivity", comparator=pair["comparator"])
        title += ", with the severity weight" * any(row["weight"] != 1 for row in [pair, *ends])
        return "weighted_net_benefit", benefits[0]["weighted_net_benefit"], title
    return "incremental_qalys", pair["incremental_qalys"], "Patients' incremental QALYs"


def _decision(scope: Scope, row: Row) -> str:
    if pd.isna(row["threshold"]):
        return f"Severity with {row['comparator']}"
    return f"At {scope.amount(row['threshold'])} per QALY, {pair_name(row)}"
