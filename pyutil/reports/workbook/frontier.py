"""The fully incremental analysis in formulas, so that dominance follows the inputs.

An arm is the best choice at thresholds from its highest ICER against a less effective arm up to
the lowest ICER of a more effective arm against it. It is on the frontier if there are any.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pyutil.appraisal.calculation.decision import FRONTIER
from pyutil.reports.workbook.formulas import Formula, call, item, sum_product, when
from pyutil.reports.workbook.sheet import MONEY, PLAIN, Column, Sheet, beside

#: Two routes to one total may differ in its last digits.
_SAME = 1e-10

NOTES = (
    "An arm is dominated if another gives at least as many QALYs for no more cost.",
    "Its own ICER is its highest against a less effective arm. It is extendedly dominated if a "
    "more effective arm has a lower ICER against it than that.",
)


class Ranking(NamedTuple):
    """The columns that the results show."""

    costs: Column
    qalys: Column
    position: Column
    versus: Column
    incremental_costs: Column
    incremental_qalys: Column
    icer: Column


def write_ranking(
    sheet: Sheet, heading: str, names: list[str], totals: Sequence[tuple[Formula, Formula]]
) -> Ranking:
    """Add the working for arms with these costs and QALYs."""
    table, rows = sheet.table(heading, len(names)), range(len(names))
    arms = table.add("Arm", names)
    costs = table.add("Costs", [each for each, _ in totals], MONEY)
    qalys = table.add("QALYs", [each for _, each in totals])
    against = []
    for row, name in enumerate(names):
        gain = qalys - qalys.at(row)
        ratio = (costs - costs.at(row)) / gain
        against.append(table.add_until(f"ICER against {name}", gain > _SAME, ratio, MONEY))
    highest = table.add(
        "Highest ICER against a less effective arm",
        call("MAX", lambda x, least: np.nanmax(x, axis=0, initial=least), beside(against), 0),
        MONEY,
    )
    undercut = table.add(
        "More effective arms with a lower ICER against it",
        [_count_below(against[row].cells(), highest.at(row) * (1 - _SAME)) for row in rows],
        PLAIN,
    )
    dominating = table.add(
        "Arms that dominate it", [_dominating(costs, qalys, row) for row in rows], PLAIN
    )
    position = table.add(
        "Position",
        when(dominating > 0, "dominated", when(undercut > 0, "extendedly dominated", FRONTIER)),
    )
    has_icer = position.equals(FRONTIER) * highest > 0
    found = call("MATCH", _match, highest, beside(against), 0)
    before = table.add_until("Number of the arm before it", has_icer, found, PLAIN)
    versus = table.add("Compared with", when(has_icer, item(arms.cells(), before), ""))
    more_costs, more_qalys = (
        table.add_until(f"Incremental {label}", has_icer, x - item(x.cells(), before), look)
        for label, x, look in (("costs", costs, MONEY), ("QALYs", qalys, "0.0000"))
    )
    icer = table.add_until("ICER", has_icer, more_costs / more_qalys, MONEY)
    return Ranking(costs, qalys, position, versus, more_costs, more_qalys, icer)


def _count_below(cells: Formula, limit: Formula) -> Formula:
    return sum_product(call("ISNUMBER", np.isfinite, cells) * (cells < limit))


def _dominating(costs: Column, qalys: Column, row: int) -> Formula:
    cheaper = (costs.cells() < costs.at(row)) * (qalys.cells() > qalys.at(row) - _SAME)
    better = costs.cells().equals(costs.at(row)) * (qalys.cells() > qalys.at(row) + _SAME)
    return sum_product(1 * cheaper + better)


def _match(wanted: Any, columns: Any, _exactly: int) -> Any:
    return np.argmax(columns == wanted, axis=0) + 1
