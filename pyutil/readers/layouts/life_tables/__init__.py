"""Life tables, from the runs of figures that `by_age` finds.

`reading` gives each run its measure, `meaning` holds the figures against the table's own
`checks`, and `probabilities` turns them into the probability of death at each single year.
Where no heading names the measure, `evidence` may show it. Failing that, or where the sex is not
known, `advice` finds the argument that would settle it.
"""

from pyutil.readers.layouts.life_tables.reading import read_life_table

__all__ = ["read_life_table"]
