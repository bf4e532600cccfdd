"""An appraisal as one self-contained, printable page."""

from pathlib import Path

import jinja2

from pyutil.appraisal import Appraisal
from pyutil.appraisal.engine import Calculation
from pyutil.reports import narrative, report_figures
from pyutil.reports.report_tables import Tables


def write_report(appraisal: Appraisal, path: Path) -> None:
    """Write the report. It loads nothing from elsewhere and runs no script."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pyutil.reports", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("report.html").render(
        appraisal=appraisal,
        calculations=[Calculation(appraisal.plan, group) for group in appraisal.plan.groups],
        tables=Tables(appraisal),
        images=report_figures,
        narrative=narrative,
    )
    path.write_bytes(page.encode())
