"""Regression of utilities on patient characteristics."""

from pyutil.regression.two_part import TwoPartModel, fit_two_part

__all__ = ["TwoPartModel", "fit_two_part"]
