"""Published constants, and the register of where each came from."""

from pyutil.tables.register import Source, cite, load_table, sources

__all__ = ["Source", "cite", "load_table", "sources"]
