"""From users' files to clean tables."""

from pyutil.readers.table import read_table

__all__ = ["read_table"]
