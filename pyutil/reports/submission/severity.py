"""The QALY shortfall, and how near it lies to another weight."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pyutil.appraisal.analyses.shortfalls import GENERAL_POPULATION, probability_columns
from pyutil.common.discounting import rate_in_words
from pyutil.common.results import rounded_down
from pyutil.reports.document import Block, Figure, Table
from pyutil.reports.document.tables import Column, Row, column, number, table, text, written
from pyutil.reports.figures.severity import cut_offs_chart, shortfall_chart
from pyutil.reports.submission.draws import caveat
from pyutil.reports.submission.evidence import mean_and_error
from pyutil.reports.submission.names import discounted, norms_name
from pyutil.reports.submission.scope import Scope, chance, weight_column
from pyutil.reports.text import joined
from pyutil.severity.rules import cut_offs as cut_offs_of

_SHORTFALL = ("population_qalys", "absolute", "proportional", "weight")
_CUT_OFFS = {
    "absolute": lambda least: f"{least:g} QALYs",
    "proportional": lambda least: f"{100 * least:g}%",
}


def features(scope: Scope) -> list[Table]:
    """Return what the general population's QALYs rest on."""
    plan, group = scope.plan, scope.group
    each = (
        "" if group.patients is None else f" ({len(group.patients):,} patients, taken one by one)"
    )
    factors = {
        "Sex distribution": f"{100 * group.prop_female:.3g}% female",
        "Starting age": f"{group.age:.4g} years{each}",
    }
    if plan.rules.remaining_qalys is None:
        factors |= {
            "Life table": plan.life_table.name,
            "General population utilities": norms_name(plan.norms),
        }
    else:
        factors["General population's QALYs"] = "As published for that age, for both sexes together"
    rate = plan.rules.discount_rate
    factors["Discount rate"] = rate_in_words(rate) if rate else "Not discounted"
    return table(
        scope.caption("Summary features of the QALY shortfall analysis"),
        [{"factor": k, "value": v} for k, v in factors.items() if scope.rows("severity")],
        text("Factor", "factor"),
        text("Value", "value"),
    )


def states(scope: Scope) -> list[Table]:
    """Return the utility of each comparator's states, and the time spent in them."""
    utilities = {row["state"]: row for row in scope.rows("states")}
    return table(
        scope.caption("Health state benefits and utility values for the QALY shortfall analysis"),
        (
            {**utilities.get(row["utility"], {}), **row}
            for each in scope.rows("severity")
            for row in scope.rows("by_state", arm=each["comparator"], kind="state")
        ),
        text("Health state", "state"),
        mean_and_error("Utility as measured (standard error)"),
        Column("Mean utility as applied", _as_applied),
        number("Undiscounted life years", "undiscounted_life_years"),
        by=lambda row: row["arm"],
        note="The mean as applied is over the time spent in the state, after any adjustment."
        + " Life years are within the model's horizon, but the shortfall takes the whole trace."
        * bool(scope.plan.horizon),
    )


def shortfalls(scope: Scope) -> list[Table]:
    """Return each comparator's shortfall and weight."""
    rules = scope.plan.rules
    earned = (
        f"{each.weight:.4g} from "
        + " or ".join(_CUT_OFFS[measure](getattr(each, measure)) for measure in rules.measures)
        for each in cut_offs_of(rules)
    )
    note = f"The weight rises with the shortfall: it is {joined(earned)}."
    if rules.discount_rate != scope.plan.discount_rate:
        note += (
            f" These QALYs are {discounted(rules.discount_rate)}, unlike those of the base case."
        )
    return table(
        scope.caption("Summary of the QALY shortfall analysis"),
        scope.rows("severity"),
        text("Current treatment", "comparator"),
        number("Expected total QALYs of the general population", "population_qalys", ".2f"),
        number("Expected total QALYs with current treatment", "comparator_qalys", ".2f"),
        *scope.shortfall_columns(),
        weight_column(),
        note=note,
    )


def areas(scope: Scope) -> Iterator[Block]:
    """Yield each comparator's shortfall as an area."""
    curves = scope.frame("shortfall_curves")
    for row in scope.rows("severity") if len(curves) else ():
        healthy = curves.loc[curves["cohort"] == GENERAL_POPULATION, "qalys"].to_numpy()
        own = curves[curves["cohort"] == row["comparator"]]
        if scope.plan.timing == "simpson" or scope.plan.cycle_weights:
            # Such weights go up and down in turn, so cycles are drawn two at a time.
            pairs = own.groupby(np.arange(len(own)) // 2)
            own = pairs.agg({"time_start": "first", "qalys": "sum"})
        is_discounted = bool(scope.plan.rules.discount_rate)
        yield Figure(
            "shortfall",
            scope.caption(f"QALY shortfall with {row['comparator']}"),
            shortfall_chart(
                healthy, row["comparator_qalys"], own if len(own) > 1 else None, is_discounted
            ),
            f"An area chart in which the shortfall is {row['absolute']:.2f} of the general "
            f"population's {row['population_qalys']:.2f} QALYs.",
        )


def cut_offs(scope: Scope) -> Iterator[Block]:
    """Yield every group's shortfalls against the cut-offs, once."""
    shortfalls = scope.appraisal.severity
    if scope.group is scope.plan.groups[0] and len(shortfalls):
        names = shortfalls["comparator"]
        if len(scope.plan.groups) > 1:
            names = names + " (" + shortfalls["group"] + ")"
        weights = zip(names, shortfalls["weight"], strict=True)
        yield Figure(
            "cut_offs",
            "Each shortfall against the cut-offs for the severity weights",
            cut_offs_chart(shortfalls.set_axis(names), scope.plan.rules),
            "Proportional against absolute shortfall, with the region of each weight shaded. "
            + " ".join(f"{name} has a weight of {weight:.4g}." for name, weight in weights),
        )


def probabilities(scope: Scope) -> list[Table]:
    """Return the QALYs at which each weight is earned, and its probability."""
    rows: list[Row] = [
        {
            "comparator": f"{row['comparator']}, with {written(row['comparator_qalys'])} QALYs",
            "weight": weight,
            "most": row.get(key.replace("probability", "max_qalys_for"), np.inf),
            "probability": row[key],
        }
        for row in scope.rows("severity")
        for key, weight in probability_columns(scope.plan.rules).items()
    ]
    drawn = any(pd.notna(row["probability"]) for row in rows)
    varied = scope.uncertainty["varied"]
    return table(
        scope.caption(
            "Probability of each severity weight" if drawn else "QALYs that earn each weight"
        ),
        rows,
        weight_column()._replace(numeric=False),
        column("Most QALYs with current treatment that earn it", "most", _limit),
        column(f"Probability, varying {varied}", "probability", chance),
        by=lambda row: row["comparator"],
        note=caveat(scope) * drawn,
    )


def like_for_like(scope: Scope) -> list[Table]:
    """Return the shortfalls with the population's QALYs counted as the model counts its own."""
    rows = [
        {**row, **{key: row[f"like_for_like_{key}"] for key in _SHORTFALL}}
        for row in scope.rows("severity")
        if pd.notna(row["like_for_like_absolute"])
    ]
    return table(
        scope.caption("QALY shortfall with the general population counted in the model's cycles"),
        rows,
        text("Current treatment", "comparator"),
        number("QALYs of the general population", "population_qalys", ".2f"),
        number("QALYs with current treatment", "comparator_qalys", ".2f"),
        *scope.shortfall_columns(),
        weight_column(),
        note="This is a check on the main analysis, which counts the general population's QALYs in "
        "whole years. Here both sides have the same cycle length and within-cycle correction.",
    )


def _as_applied(row: Row) -> str:
    years = row["undiscounted_life_years"]
    return written(row["undiscounted_qalys"] / years) if years else ""


def _limit(qalys: float) -> str:
    if np.isinf(qalys):
        return "No limit"
    return "Out of reach" if qalys < 0 else rounded_down(qalys, 3)
