"""Any figure of the report, as a figure that can be changed."""

from pathlib import Path
from typing import TYPE_CHECKING

from pyutil.appraisal import Appraisal
from pyutil.common.arguments import whole_number
from pyutil.errors import choose
from pyutil.reports.charts import draw
from pyutil.reports.document.outline import Outline
from pyutil.reports.figures.decision import checked_appraisal
from pyutil.reports.submission.contents import report

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot_appraisal(
    appraisal: Appraisal,
    figure: int | str,
    *,
    path: str | Path | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Plot one of the figures in an appraisal's report, to change it or to save it on its own.

    Parameters
    ----------
    appraisal
        The result of `run_appraisal`.
    figure
        The figure's number in the report. Or the first of a kind: "calibration", "forest",
        "utilities", "shortfall", "cut_offs", "tornado", "plane", "acceptability" or "evpi".
    path
        A .png, .svg or .pdf file to save the figure to.
    ax
        Matplotlib axes to draw on, in place of a new figure.

    Returns
    -------
    Figure
    """
    figures = Outline(report(checked_appraisal(appraisal))).figures
    if isinstance(figure, str):
        chosen = choose(
            "figure of this report", figure, {each.name: each for each in figures[::-1]}
        )
    else:
        chosen = figures[whole_number("figure", figure, low=1, high=len(figures)) - 1]
    return draw(chosen.chart, path, ax)
