"""From users' files to clean tables."""

from pyutil.readers.life_tables import read_life_table
from pyutil.readers.norms import read_norms
from pyutil.readers.table import read_table

__all__ = ["read_life_table", "read_norms", "read_table"]
