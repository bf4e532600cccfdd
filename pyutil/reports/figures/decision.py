"""An appraisal's draws: the cost-effectiveness plane, acceptability curves and EVPI."""

from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.plan import EVERYONE, Plan
from pyutil.errors import InputError, choose_name
from pyutil.reports.charts import (
    DASHES,
    GREY,
    INK,
    PALETTE,
    Axis,
    Chart,
    chart,
    draw,
    line,
    points,
    rule,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot_plane(
    appraisal: Appraisal,
    *,
    group: str = EVERYONE,
    weighted: bool = True,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot each draw's incremental costs against its incremental QALYs, with the thresholds.

    Parameters
    ----------
    appraisal
        The result of `run_appraisal`.
    group
        A subgroup's name. By default, the whole population.
    weighted
        Whether patients' QALYs take the severity weight, which is found again in each draw.
    path
        A .png, .svg or .pdf file to save the figure to.
    ax
        Matplotlib axes to draw on, in place of a new figure.

    Returns
    -------
    Figure
    """
    _rows(appraisal, "acceptability", group)
    draws = appraisal.plane().query("group == @group")
    if draws.empty:
        raise InputError("The plane needs an arm that is not a comparator.")
    return draw(plane_chart(draws, appraisal.plan, weighted), path, ax)


def plot_acceptability(
    appraisal: Appraisal,
    *,
    group: str = EVERYONE,
    weighted: bool = True,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot each arm's probability of having the most net benefit, by threshold, with the frontier.

    The frontier marks the arm with the most net benefit on average, which need not be the most
    probable one.

    Parameters
    ----------
    appraisal, group, weighted, path, ax
        As in `plot_plane`.

    Returns
    -------
    Figure
    """
    curves = _rows(appraisal, "acceptability", group)
    return draw(acceptability_chart(curves, appraisal.plan, weighted), path, ax)


def plot_evpi(
    appraisal: Appraisal,
    *,
    group: str = EVERYONE,
    weighted: bool = True,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot the expected value of perfect information for each patient, by threshold.

    Parameters
    ----------
    appraisal, group, weighted, path, ax
        As in `plot_plane`.

    Returns
    -------
    Figure
    """
    return draw(evpi_chart(_rows(appraisal, "evpi", group), appraisal.plan, weighted), path, ax)


def checked_appraisal(appraisal: object) -> Appraisal:
    """Return an appraisal that has all that its figures need."""
    if not isinstance(appraisal, Appraisal):
        raise InputError("appraisal must be the result of run_appraisal.")
    if appraisal.uncertainty.empty:
        raise InputError("This result was saved by an earlier version. Run the appraisal again.")
    return appraisal


def plane_chart(draws: pd.DataFrame, plan: Plan, weighted: bool) -> Chart:
    """Describe the figure of `plot_plane`."""
    qalys = draws["weighted_qalys" if weighted else "incremental_qalys"]
    pairs = draws["arm"] + " against " + draws["comparator"]
    one_comparator = draws["comparator"].nunique() == 1 and draws["arm"].nunique() > 1
    against = f" against {draws['comparator'].iloc[0]}" * one_comparator
    # Each arm has the colour of its acceptability curve.
    group = next(each for each in plan.groups if each.name == draws["group"].iloc[0])
    colours = dict(zip((arm.name for arm in group.arms if arm.compared), cycle(PALETTE)))
    arms = draws["arm"].unique()
    palette = [colours[arm] for arm in arms] if len(arms) == pairs.nunique() else PALETTE
    return chart(
        rule(x=0, colour=GREY),
        rule(y=0, colour=GREY),
        points(
            qalys,
            draws["incremental_costs"],
            series=draws["arm"] if one_comparator else pairs,
            size=3,
            opacity=0.4,
        ),
        *(
            rule(
                slope=amount,
                series=f"{plan.money(amount)} per QALY",
                colour=INK,
                dash=DASHES[1 + index % 3],
            )
            for index, amount in enumerate(plan.thresholds)
        ),
        x=f"Incremental QALYs{against}{', with the severity weight' * weighted}",
        y=f"Incremental costs ({plan.currency.strip()})",
        title=_what_varied(draws),
        palette=palette,
    )


def acceptability_chart(curves: pd.DataFrame, plan: Plan, weighted: bool) -> Chart:
    """Describe the figure of `plot_acceptability`."""
    prefix = "" if weighted else "unweighted_"
    x, y = curves["threshold"], curves[f"{prefix}probability"]
    best = curves[f"{prefix}frontier"].astype(bool)
    return chart(
        line(x, y, series=curves["arm"]),
        points(x[best], y[best], series="Acceptability frontier", colour=INK, size=4),
        x=_threshold_axis(plan, weighted),
        y=Axis("Probability of being cost effective", limits=(-0.02, 1.02), percent=True),
        title=_what_varied(curves),
    )


def evpi_chart(values: pd.DataFrame, plan: Plan, weighted: bool) -> Chart:
    """Describe the figure of `plot_evpi`."""
    return chart(
        rule(y=0, colour=GREY),
        line(values["threshold"], values["evpi" if weighted else "unweighted_evpi"]),
        x=_threshold_axis(plan, weighted),
        y=f"EVPI per patient ({plan.currency.strip()})",
        title=_what_varied(values),
        panel_height=2.4,
    )


def _threshold_axis(plan: Plan, weighted: bool) -> Axis:
    unit = f"{plan.currency.strip()} per QALY{', with the severity weight' * weighted}"
    return Axis(f"Cost-effectiveness threshold ({unit})", limits=(0, None))


def _what_varied(table: pd.DataFrame) -> str:
    """Keep the caveat in the picture, so that it is not lost when the picture is copied."""
    return f"The draws vary {table['varied'].iloc[0]}"


def _rows(appraisal: Appraisal, name: str, group: str) -> pd.DataFrame:
    table: pd.DataFrame = getattr(checked_appraisal(appraisal), name)
    groups = [each.name for each in appraisal.plan.groups]
    rows = table.loc[table["group"] == choose_name("group", group, groups)]
    if rows.empty:
        raise InputError(
            "This figure needs two or more arms with their costs, and draws in which something "
            "varies. Give standard errors, or the model's own draws under [probabilistic]."
        )
    return rows
