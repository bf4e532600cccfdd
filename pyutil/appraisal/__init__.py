"""The appraisal file: its evaluation, scenarios, sensitivity and threshold analysis."""

from pyutil.appraisal.result import Appraisal
from pyutil.appraisal.threshold import Thresholds, threshold_analysis

__all__ = ["Appraisal", "Thresholds", "threshold_analysis"]
