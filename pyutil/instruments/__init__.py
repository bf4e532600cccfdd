"""From answers to utilities: the EQ-5D, the AQoL, and states worse than dead."""

from pyutil.instruments.eq5d import score_eq5d
from pyutil.instruments.tariffs import ValueSet, value_set, value_sets

__all__ = ["ValueSet", "score_eq5d", "value_set", "value_sets"]
