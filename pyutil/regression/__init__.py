"""Regression of utilities on patient characteristics."""

from pyutil.regression.aldvmm import AldvmmModel, fit_aldvmm
from pyutil.regression.assessment import calibration, compare_models, fit_measures
from pyutil.regression.bootstrap import bootstrap_two_part
from pyutil.regression.published import spanish_model, two_part_model
from pyutil.regression.two_part import TwoPartModel, fit_two_part

__all__ = [
    "AldvmmModel",
    "TwoPartModel",
    "bootstrap_two_part",
    "calibration",
    "compare_models",
    "fit_aldvmm",
    "fit_measures",
    "fit_two_part",
    "spanish_model",
    "two_part_model",
]
