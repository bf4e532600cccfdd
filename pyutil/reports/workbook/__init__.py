"""An appraisal as an Excel workbook that a reviewer can audit.

`formulas` and `sheet` write cells, `xlsx` stores them, and `methods` holds the library's methods as
formulas. The working runs from `settings`, `inputs` and `norms`, through the live `draw`, to the
`population`, the `cycles`, the `arms`, the `frontier` and the `results`. `records` sets pyutil's
own figures beside them.
"""

from pyutil.reports.workbook.writing import write_workbook

__all__ = ["write_workbook"]
