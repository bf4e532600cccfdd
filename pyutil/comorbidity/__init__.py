"""Utilities for people with several conditions at once (Ara and Brazier 2017)."""

from pyutil.comorbidity.estimates import combine, combine_by_method
from pyutil.comorbidity.observed import JointMeans, joint_means

__all__ = ["JointMeans", "combine", "combine_by_method", "joint_means"]
