"""Figures, pages, workbooks and exports."""

from pyutil.reports.tables import write_table

__all__ = ["write_table"]
