"""A shortfall as an area, and shortfalls against the cut-offs."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE, Floats, column
from pyutil.errors import InputError
from pyutil.reports.charts import (
    PALETTE,
    Axis,
    Chart,
    band,
    chart,
    draw,
    labels,
    line,
    points,
    steps,
)
from pyutil.severity import Shortfall
from pyutil.severity.rules import DEFAULT_RULES, SeverityRules, severity_rules

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LABELS = 12
_TEAL, _ORANGE, _GOLD = PALETTE[0], PALETTE[1], PALETTE[4]


def plot_shortfall(
    shortfall: Shortfall,
    *,
    comparator: pd.DataFrame | None = None,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot one shortfall as the area between the population's QALYs and the comparator's.

    Parameters
    ----------
    shortfall
        The result of `shortfall` for one comparator.
    comparator
        When the comparator's QALYs fall: one row per cycle, with its `time_start` in years and its
        discounted `qalys`. Without it, they are drawn as the population's earliest, which shows
        their total truly but not their timing.
    path
        A .png, .svg or .pdf file to save the figure to.
    ax
        Matplotlib axes to draw on, in place of a new figure.

    Returns
    -------
    Figure
    """
    total = FINITE.scalar("The shortfall's comparator_qalys", shortfall.comparator_qalys)
    discounted = bool(shortfall.rules.discount_rate)
    return draw(shortfall_chart(yearly_qalys(shortfall), total, comparator, discounted), path, ax)


def yearly_qalys(shortfall: Shortfall) -> Floats:
    """Return the general population's QALYs in each year from the start."""
    years = shortfall.expectancy.by_year()
    weighted = years["share"] * years["discounted_qalys"]
    yearly = weighted.groupby(years["age"] - years["start_age"]).sum().to_numpy()
    # An agency's published total may differ a little from the calculated one, and it prevails.
    stated = FINITE.scalar("population_qalys", shortfall.population_qalys)
    return np.asarray(yearly * stated / yearly.sum(), dtype=float)


def shortfall_chart(
    healthy: Floats, total: float, comparator: pd.DataFrame | None, discounted: bool
) -> Chart:
    """Describe the figure of `plot_shortfall`, given the population's QALYs in each year."""
    edges = np.arange(healthy.size + 1.0)
    if comparator is None and not 0 <= total <= healthy.sum():
        # No run of the population's years adds up to such a total, so it is spread over them all.
        times, rates = edges, healthy * total / healthy.sum()
    elif comparator is None:
        end = np.interp(total, np.cumsum([0, *healthy]), edges)
        times = np.append(edges[edges < end], end)
        rates = healthy[: times.size - 1]
    else:
        start, qalys = (
            FINITE.array(name, column(comparator, name)) for name in ("time_start", "qalys")
        )
        if start.size < 2 or not (np.diff(start) > 0).all():
            raise InputError("comparator needs two or more rows, in rising order of time_start.")
        times = np.append(start, 2 * start[-1] - start[-2])
        rates = qalys / np.diff(times)
    lost = f"Shortfall: {healthy.sum() - total:.2f} QALYs"
    kept = f"Current treatment: {total:.2f} QALYs{' (timing not known)' * (comparator is None)}"
    whole = f"General population: {healthy.sum():.2f} QALYs"
    return chart(
        steps(edges, healthy, series=lost, colour=_ORANGE, opacity=0.3),
        steps(times, rates, series=kept, colour=_TEAL),
        line(edges.repeat(2)[1:-1], healthy.repeat(2), series=whole, colour=_ORANGE, width=1.5),
        x=Axis("Years from the start", limits=(0, None)),
        y=Axis(f"{'Discounted ' * discounted}QALYs a year", limits=(min(0, *rates), None)),
    )


def plot_cut_offs(
    shortfall: Shortfall | pd.DataFrame,
    *,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot shortfalls against the cut-offs of their rules, which by default are NICE's.

    Parameters
    ----------
    shortfall
        The result of `shortfall`, or a frame with the columns `absolute` and `proportional`.
        Up to twelve points are named by their labels; more are drawn as a cloud.
    path
        A .png, .svg or .pdf file to save the figure to.
    ax
        Matplotlib axes to draw on, in place of a new figure.

    Returns
    -------
    Figure
    """
    if isinstance(shortfall, Shortfall):
        return draw(cut_offs_chart(shortfall.to_frame(), shortfall.rules), path, ax)
    names = set(shortfall["rules"]) if "rules" in shortfall else {DEFAULT_RULES}
    if len(names) != 1:
        raise InputError("Keep the rows of one set of rules, since each has its own cut-offs.")
    return draw(cut_offs_chart(shortfall, severity_rules(*names)), path, ax)


def cut_offs_chart(table: pd.DataFrame, rules: SeverityRules) -> Chart:
    """Describe the figure of `plot_cut_offs`."""
    x, y = (FINITE.array(name, column(table, name)) for name in ("absolute", "proportional"))
    left, right = np.nanmin([0, *x - 1]), np.nanmax([25, *x + 1, rules.absolute[-1] + 5])
    bottom = np.nanmin([0.4, *y - 0.08, rules.proportional[1] - 0.1])
    top = np.nanmax([1.0, *y + 0.02])
    # Where the rules do not use a measure, its cut-off lies at the far edge.
    across, up = np.fmin(rules.absolute[1:], right), np.fmin(rules.proportional[1:], top)
    layers = []
    for a, p in zip(across, up, strict=True):
        corner, edge = [left, a, a, right], [p, p, bottom, bottom]
        layers += [
            band(corner, edge, top, colour=_GOLD, opacity=0.35 / len(across)),
            line(corner[:3], edge[:3], colour=_GOLD, width=1),
        ]
    at = ([left, *across], bottom) if "absolute" in rules.measures else (left, [bottom, *up])
    weights = [f"Weight {weight:.3g}" for weight in rules.weights]
    layers.append(
        labels(np.add(at[0], 0.3), np.add(at[1], 0.04 * (top - bottom)), weights, align="left")
    )
    if len(table) > _MOST_LABELS:
        layers.append(points(x, y, size=2.5, opacity=0.3))
    elif isinstance(table.index, pd.RangeIndex):
        layers.append(points(x, y, size=7))
    else:
        layers.append(points(x, y, size=7, series=list(map(str, table.index))))
    return chart(
        *layers,
        x=Axis("Absolute shortfall (QALYs)", limits=(left, right)),
        y=Axis("Proportional shortfall", limits=(bottom, top)),
    )
