"""The utilities and losses as they went in, and as the cohort ages."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pyutil.appraisal.plan import State
from pyutil.common.cycles import in_words
from pyutil.reports.charts import GREY, chart, line
from pyutil.reports.document import Block, Figure, Table
from pyutil.reports.document.tables import (
    Column,
    Row,
    column,
    interval,
    number,
    table,
    text,
)
from pyutil.reports.figures.forest import forest_chart
from pyutil.reports.submission.names import norms_name
from pyutil.reports.submission.scope import Scope, sentences
from pyutil.reports.text import joined, named, sentence_case

_MOST_CURVES, _MOST_POINTS, _TIMES = 8, 300, 6


def mean_and_error(heading: str) -> Column:
    """Make a column of means, each with its standard error in brackets."""

    def cell(row: Row) -> str:
        error = f" ({row['std_error']:.3f})" if row.get("std_error", np.nan) > 0 else ""
        return number("", "mean").cell(row) + error

    return Column(heading, cell)


def pools(scope: Scope) -> Iterator[Block]:
    """Yield the studies behind each pooled utility."""
    for name, pool in scope.appraisal.pools.items():
        whole = {key: getattr(pool, key) for key in ("mean", "std_error", "conf_low", "conf_high")}
        yield from table(
            f"Studies pooled for the utility of {name}",
            [*pool.studies.to_dict("records"), {"study": "Pooled", **whole}],
            text("Study", "study"),
            mean_and_error("Mean (standard error)"),
            interval(f"{100 * pool.level:g}% confidence interval", "conf_low", "conf_high"),
            number("Weight", "weight", ".1%"),
            note=[pool.title, *pool.sources, ". ", " ".join(pool.describe())],
            totals=True,
        )
        yield Figure(
            "forest",
            f"Forest plot of the utility of {name}",
            forest_chart(pool),
            f"A forest plot of {len(pool.studies)} studies, whose pooled mean is {pool.mean:.3f}.",
        )


def utility_summary(scope: Scope) -> list[Table]:
    """Return each utility and disutility with its source and justification."""
    rows: list[Row] = [
        {
            **_with_interval(row),
            "name": state.name,
            "kind": "Health states",
            "mean": row["mean"] if state.measured else scope.frame("utilities")[state.name].iloc[0],
            "source": source_of(state),
        }
        for state, row in zip(scope.plan.states, scope.rows("states"), strict=True)
    ]
    rows += [
        {**row, "name": row["disutility"], "kind": "Disutilities, which are subtracted"}
        for row in map(_with_interval, scope.rows("disutilities"))
    ]
    derived = named(state.name for state in scope.plan.states if not state.measured)
    has_own = bool(scope.appraisal.own_utilities)
    several = len({row["kind"] for row in rows}) > 1
    return table(
        "Summary of utility values for the cost-effectiveness analysis",
        rows,
        text("State or event" if several else "Health state", "name"),
        mean_and_error("Mean (standard error)"),
        interval("95% confidence interval", "conf_low", "conf_high"),
        column("Source", "source", _stated, numeric=False),
        column("Justification", "justification", _stated, numeric=False),
        by=lambda row: row["kind"] * several,
        note=sentences(
            "An interval is that of the distribution that is drawn from, so it may differ a "
            "little from a published or pooled one." * any(row["std_error"] > 0 for row in rows),
            "The model's own draws take its place where they were given." * has_own,
            "Values are as measured, before any adjustment for age and sex."
            * (scope.plan.adjustment != "none"),
            f"For {derived}, the value is the one applied in the first cycle." * bool(derived),
        ),
    )


def source_of(state: State) -> str:
    """Say where a state's utility comes from."""
    origins = {
        f"Estimated from {named(state.combines)}": state.combines,
        f'Predicted by the model "{state.model}"': state.model,
        sentence_case(state.origin): state.origin != "published",
    }
    return ". ".join(filter(None, [next(filter(origins.get, origins), ""), state.source]))


def how_applied(scope: Scope) -> list[Table]:
    """Return each state's reference population and, if it was drawn, its distribution."""
    distribution = "distribution" if scope.draws_utilities else ""
    columns = (
        text("Value set", "value_set"),
        *_reference(),
        column("Distribution in the draws", distribution, sentence_case, numeric=False),
        text("Notes", "note"),
    )
    return table(
        "How each utility was measured and applied",
        (row for row in scope.rows("states") if any(each.cell(row) for each in columns)),
        text("Health state", "state"),
        *columns,
    )


def losses(scope: Scope) -> list[Table]:
    """Return each disutility with its duration."""

    def lasts(row: Row) -> str:
        return "As long as its cause" if pd.isna(row["years"]) else in_words(row["years"])

    return table(
        "Disutilities and their durations",
        scope.rows("disutilities"),
        text("Event", "disutility"),
        column("Borne by", "carer", lambda carer: "Carer" if carer else "Patient", numeric=False),
        number("Disutility", "mean"),
        Column("Duration", lasts, numeric=False),
        text("Value set", "value_set"),
        *_reference(),
    )


def events(scope: Scope) -> list[Table]:
    """Return how often each arm meets each disutility, unless a subgroup is as everyone is."""
    rows, everyone = scope.rows("events"), Scope(scope.appraisal, scope.plan.groups[0])
    if scope.group is not everyone.group:
        shared = everyone.rows("events")
        rows = rows * ([{**row, "group": everyone.group.name} for row in rows] != shared)
    return table(
        scope.caption("Events in each arm"),
        rows,
        text("Event", "disutility"),
        number("Number per patient", "number", ".4g"),
        column("When it is counted", "basis", sentence_case, numeric=False),
        by=lambda row: row["arm"],
    )


def over_time(scope: Scope) -> Iterator[Block]:
    """Yield each state's utility as the cohort ages."""
    cycles, names = scope.frame("utilities"), [state.name for state in scope.plan.states]
    if not names:
        return
    places = np.linspace(0, len(cycles) - 1, _TIMES)
    if scope.plan.cycle_changes:
        times = cycles["time"].to_numpy()
        places = np.interp(np.linspace(times[0], times[-1], _TIMES), times, range(len(times)))
    chosen = cycles.iloc[np.unique(places.round().astype(int))]
    headings = [
        f"Cycle {row.cycle:,}, age\N{NO-BREAK SPACE}{row.age:.1f}"
        for row in chosen[["cycle", "age"]].itertuples()
    ]
    labels = {name: name for name in names} | {"baseline": "General population"}
    yield from table(
        scope.caption("Utilities as applied in selected cycles"),
        (
            {"name": label, **dict(zip(headings, chosen[key], strict=True))}
            for key, label in labels.items()
        ),
        text("Health state", "name"),
        *(number(heading, heading) for heading in headings),
        note=[
            f"General population: {norms_name(scope.plan.norms)}",
            *scope.plan.norms.sources,
            ".",
        ],
    )
    thinned = cycles.iloc[:: len(cycles) // _MOST_POINTS + 1]
    for first in range(0, len(names), _MOST_CURVES) if len(cycles) > 1 else ():
        shown, ages = names[first : first + _MOST_CURVES], thinned["age"]
        yield Figure(
            "utilities",
            scope.caption(
                f"Utilities as applied, by the cohort's age{', continued' * bool(first)}"
            ),
            chart(
                line(ages, thinned["baseline"], series="General population", colour=GREY, width=1),
                *(line(ages, thinned[name], series=name) for name in shown),
                x="Age",
                y="Utility",
            ),
            f"Line chart of utility against age for {joined(shown)}.",
        )


def _reference() -> tuple[Column, Column]:
    return (
        number("Mean age when measured", "ref_age", ".1f"),
        number("Percentage female when measured", "ref_prop_female", ".0%"),
    )


def _with_interval(row: Row) -> Row:
    """Leave out the interval of a value that was given without a standard error."""
    return row if row["std_error"] > 0 else {**row, "conf_low": np.nan, "conf_high": np.nan}


def _stated(words: str) -> str:
    return words or "Not stated"
