"""From a table to a trace. `reading` runs the steps.

`nameless` names a bare array's states, `shapes` gives each a column, and `interpolation` gives each
cycle a row. `states` sorts the columns, `occupancy` checks them, and `curves` partitions survival.
"""
