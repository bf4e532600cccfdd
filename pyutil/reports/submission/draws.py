"""The probabilistic analysis. Each of its results says what varied and what was held fixed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pyutil.appraisal.analyses.uncertainty import NOTHING
from pyutil.appraisal.calculation.decision import CHEAPER, DEARER
from pyutil.reports.document import Block, Figure, Paragraph, Table
from pyutil.reports.document.tables import Row, column, interval, number, table, text
from pyutil.reports.figures.decision import acceptability_chart, evpi_chart, plane_chart
from pyutil.reports.submission.scope import Scope, chance, pair_name, qaly_form, sentences

_MOST_POINTS = 1000


def caveat(scope: Scope) -> str:
    """Say what the draws vary and, if they hold anything fixed, what follows from that."""
    row = scope.uncertainty
    if not row["held_fixed"]:
        return f"The {scope.plan.draws:,} draws vary {row['varied']}."
    return (
        f"The {scope.plan.draws:,} draws vary {row['varied']}. They hold {row['held_fixed']} "
        "fixed, so the true uncertainty is greater than is shown."
    )


def what_varied(scope: Scope) -> Iterator[Block]:
    """Yield a plain statement of what the draws cover."""
    if not scope.group.arms:
        return
    if scope.uncertainty["varied"] == NOTHING:
        yield Paragraph("No input was given with its uncertainty, so nothing was drawn.")
    else:
        is_found = scope.rows("severity") and not scope.uncertainty["holds_weight"]
        again = " The severity weight is found again in each draw." * bool(is_found)
        yield Paragraph(caveat(scope), again)


def intervals(scope: Scope) -> list[Table]:
    """Return the interval of each arm's QALYs, and of each increment."""
    rows: list[Row] = [
        {**row, "name": row["arm"], "run": "Total QALYs"} for row in scope.rows("arms")
    ]
    for row in scope.rows("comparisons"):
        own = {key: row[f"incremental_{key}"] for key in ("qalys", "qalys_low", "qalys_high")}
        rows.append({**own, "name": pair_name(row), "run": "Incremental QALYs"})
    return table(
        scope.caption("Uncertainty in patients' QALYs, without the severity weight"),
        [row for row in rows if pd.notna(row["qalys_low"])],
        text("Treatment", "name"),
        number("Base case", "qalys"),
        interval("95% interval of the draws", "qalys_low", "qalys_high"),
        by=lambda row: row["run"],
        note=caveat(scope),
    )


def mean_results(scope: Scope) -> list[Table]:
    """Return each comparison's mean increments over the draws, and the ICER of those means."""
    ways = {
        "incremental_qalys": "Without the severity weight",
        "weighted_qalys": "With the severity weight",
    }
    rows: list[Row] = []
    for (arm, comparator), draws in scope.plane.groupby(["arm", "comparator"], sort=False):
        pair, costs = f"{arm} against {comparator}", draws["incremental_costs"].to_numpy().mean()
        for key in ways if (draws["weight"] != 1).any() else ["incremental_qalys"]:
            qalys = draws[key].to_numpy().mean()
            rows.append(
                {
                    "pair": pair * scope.draws_have_weight,
                    "way": ways[key] if scope.draws_have_weight else pair,
                    "incremental_costs": costs,
                    "qalys": qalys,
                    "icer": costs / qalys if costs * qalys > 0 else np.nan,
                    "position": _position(costs, qalys),
                }
            )
    return table(
        scope.caption("Probabilistic results"),
        rows,
        text("Analysis" if scope.draws_have_weight else "Comparison", "way"),
        scope.costs(rows),
        number("Incremental QALYs", "qalys", qaly_form(rows, "qalys")),
        scope.icer(),
        by=lambda row: row["pair"],
        note=sentences("Increments are means over the draws.", _counting(scope)),
    )


def plane(scope: Scope) -> Iterator[Block]:
    """Yield the cost-effectiveness plane."""
    if scope.plane.empty:
        return
    draws = scope.plane[scope.plane["draw"] <= _MOST_POINTS]
    thinned = f" The first {_MOST_POINTS:,} are shown." * (scope.plan.draws > _MOST_POINTS)
    yield Figure(
        "plane",
        scope.caption("Cost-effectiveness plane"),
        plane_chart(draws, scope.plan, scope.draws_have_weight),
        "A scatter plot of incremental costs against incremental QALYs, with one point a draw.",
        [
            _counting(scope),
            thinned,
            " A draw below a threshold's line is cost effective at that threshold.",
        ],
    )


def acceptability(scope: Scope) -> Iterator[Block]:
    """Yield each arm's probability of being the most cost effective."""
    rows = _at_thresholds(scope, "acceptability")
    yield from table(
        scope.caption("Probability that each treatment is the most cost effective"),
        rows,
        text("Treatment", "arm"),
        *(column(f"Probability{how}", f"{key}probability", chance) for key, how in _ways(scope)),
        by=lambda row: f"At {scope.amount(row['threshold'])} per QALY",
        note=sentences(scope.whose_weight, _counting(scope)),
    )
    if rows:
        yield Figure(
            "acceptability",
            scope.caption("Cost-effectiveness acceptability curves and their frontier"),
            acceptability_chart(scope.frame("acceptability"), scope.plan, scope.draws_have_weight),
            "A line chart of each treatment's probability of being cost effective, by threshold.",
            [
                _counting(scope),
                " The frontier marks the treatment with the greatest net benefit on average, which "
                "need not be the most probable one.",
            ],
        )


def information(scope: Scope) -> Iterator[Block]:
    """Yield the expected value of perfect information."""
    rows = _at_thresholds(scope, "evpi")
    yield from table(
        scope.caption("Expected value of perfect information (EVPI) per patient"),
        rows,
        scope.money("Threshold per QALY", "threshold")._replace(numeric=False),
        *(
            each
            for key, how in _ways(scope)
            for each in (
                text(f"Greatest mean net benefit{how}", f"{key}arm"),
                scope.money(f"EVPI{how}", f"{key}evpi"),
            )
        ),
        note=sentences(scope.whose_weight, _counting(scope)),
    )
    # With costs or survival fixed, the curve would value only a small part of what is unknown.
    if rows and not scope.uncertainty["holds_inputs"]:
        yield Figure(
            "evpi",
            scope.caption("Expected value of perfect information per patient, by threshold"),
            evpi_chart(scope.frame("evpi"), scope.plan, scope.draws_have_weight),
            "A line chart of the expected value of perfect information against the threshold.",
            [caveat(scope)],
        )


def _counting(scope: Scope) -> str:
    return sentences("Carers' QALYs are included." * scope.has_carers, caveat(scope))


def _ways(scope: Scope) -> list[tuple[str, str]]:
    """Return the start of each key and the end of its heading, without the weight and with it."""
    both = [("unweighted_", " without the severity weight"), ("", " with the severity weight")]
    return both if scope.draws_have_weight else [("", "")]


def _position(costs: float, qalys: float) -> str:
    if costs * qalys > 0:
        return DEARER if costs > 0 else CHEAPER
    return "equal" if costs == qalys else "dominated" if costs > qalys else "dominant"


def _at_thresholds(scope: Scope, name: str) -> list[Row]:
    return [row for row in scope.rows(name) if row["threshold"] in scope.plan.thresholds]
