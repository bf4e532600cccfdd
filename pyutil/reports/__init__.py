"""Figures, pages, workbooks and exports."""
