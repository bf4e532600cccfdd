"""The sheets that record pyutil's own figures: the checks, the draws and the scenarios."""

import numpy as np
import pandas as pd

from pyutil.reports.workbook.formulas import Formula, call, greatest, when
from pyutil.reports.workbook.results import Check
from pyutil.reports.workbook.sheet import PLAIN, Sheet, pasted

_TOLERANCE, _FIGURE = 1e-8, "#,##0.0000"
# More would make the workbook slow to write and to open.
_MOST_CELLS = 500_000


def write_checks(sheet: Sheet, checks: list[Check]) -> Formula:
    """Set each result beside pyutil's own, and return the cell that counts those that differ."""
    sheet.title(
        "Checks against pyutil",
        "Each result of this workbook stands beside the value that pyutil calculated. They agree "
        "for the inputs as first written, and will differ once you change an input or draw.",
    )
    summary, table = sheet.table("", 1), sheet.table("", len(checks))
    table.add("Result", [check.label for check in checks])
    ours = table.add("This workbook", [check.cell for check in checks], _FIGURE)
    theirs = table.add("pyutil", pasted([check.value for check in checks]), _FIGURE)
    gap = call("ABS", np.abs, ours - theirs) / greatest(call("ABS", np.abs, theirs), 1)
    verdict = when(gap < _TOLERANCE, "agrees", "differs")
    verdicts = table.add("Check", call("IFERROR", lambda x, _: x, verdict, "differs"))
    summary.add("Summary", ["Results that differ"])
    count = call("COUNTIF", lambda x, word: int((x == word).sum()), verdicts.cells(), "differs")
    return sheet.book.named("checks_failed", summary.add("Number", count, PLAIN).at(0))


def write_pasted(sheet: Sheet, title: str, figures: pd.DataFrame, *notes: str) -> None:
    """Write one of the result's tables as values."""
    shown = figures[: max(_MOST_CELLS // figures.shape[1], 1)]
    if len(shown) < len(figures):
        notes += (f"These are the first {len(shown):,} of its {len(figures):,} rows.",)
    first = "These figures are pasted: they do not follow the inputs."
    sheet.title(title, first, *notes)
    table = sheet.table("", len(shown), frozen=1)
    for heading, values in shown.items():
        is_number = values.dtype.kind in "fi"
        cells = values if is_number else [x if isinstance(x, str) else "" for x in values]
        look = "#,##0" if is_number and values.abs().max() > 2000 else "0.0000"
        if not is_number and table.width:
            sheet.widen(table.width, min(max(map(len, cells)) + 3, 90))
        table.add(str(heading), cells, PLAIN if values.dtype.kind == "i" else look)
