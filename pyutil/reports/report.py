"""An appraisal as one self-contained, printable page."""

from pathlib import Path

from pyutil.appraisal import Appraisal
from pyutil.appraisal.engine import Calculation
from pyutil.reports import narrative, report_figures
from pyutil.reports.pages import render_page
from pyutil.reports.report_tables import Tables


def write_report(appraisal: Appraisal, path: Path) -> None:
    """Write the report. It loads nothing from elsewhere and runs no script."""
    page = render_page(
        "pyutil.reports",
        "report.html",
        appraisal=appraisal,
        calculations=[Calculation(appraisal.plan, group) for group in appraisal.plan.groups],
        tables=Tables(appraisal),
        images=report_figures,
        narrative=narrative,
    )
    path.write_bytes(page.encode())
