"""NICE's severity modifier: the QALY shortfall and the weight that it earns (TSD 23)."""

from pyutil.severity.calculation import shortfall, shortfall_by_norms
from pyutil.severity.result import Shortfall
from pyutil.severity.weights import WeightedQalys, severity_weight, weight_qalys

__all__ = [
    "Shortfall",
    "WeightedQalys",
    "severity_weight",
    "shortfall",
    "shortfall_by_norms",
    "weight_qalys",
]
