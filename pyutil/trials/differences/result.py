"""The result of comparing the QALYs of a trial's arms."""

from dataclasses import dataclass

import pandas as pd

from pyutil.common.arguments import Shaped
from pyutil.common.results import Result
from pyutil.regression.core.model import UtilityModel
from pyutil.tables import Source


@dataclass(frozen=True, eq=False, repr=False)
class QalyDifference(Result):
    """The gain in QALYs over a reference arm, adjusted for baseline utility.

    Attributes
    ----------
    differences
        One row for each `arm` but the `reference`: the `estimate` of its gain, with `std_error`,
        `conf_low`, `conf_high`, `p_value` and `df`. Multiple imputation adds the fraction of
        `missing_information` and the `monte_carlo_error`.
    arms
        One row per `arm`: its `patients`, how many were `analysed` and how many `died` within the
        horizon, and its mean `qalys` at the baseline of all those analysed, with `std_error`,
        `conf_low` and `conf_high`.
    method
        "complete cases", "MMRM" or "multiple imputation".
    horizon
        In years.
    model
        The regression of QALYs for complete cases, or the MMRM.
    notes
        The models and conventions, one line each.
    sources
        The publications behind the method.
    """

    differences: pd.DataFrame
    arms: pd.DataFrame
    method: str
    horizon: float
    model: UtilityModel | None
    notes: tuple[str, ...]
    sources: tuple[Source, ...]

    @property
    def estimate(self) -> Shaped:
        """The gain in QALYs or, if there are more than two arms, the gain of each."""
        return self._figure("estimate")

    @property
    def std_error(self) -> Shaped:
        """The standard error of `estimate`."""
        return self._figure("std_error")

    def _figure(self, name: str) -> Shaped:
        figures = self.differences.set_index("arm")[name]
        return float(figures.iloc[0]) if len(figures) == 1 else figures

    @property
    def title(self) -> str:
        """One line that says what this is."""
        years = "a year" if self.horizon == 1 else f"{self.horizon:.4g} years"
        return f"Baseline-adjusted difference in QALYs over {years}, by {self.method}"

    def to_frame(self) -> pd.DataFrame:
        """Return `differences`, with the method in its first column."""
        return pd.DataFrame({"method": self.method, **dict(self.differences)})

    def _display_frame(self) -> pd.DataFrame:
        return self.differences.loc[:, :"p_value"]

    def describe(self) -> list[str]:
        """Give each arm's QALYs, and name the models and conventions."""
        arms = [
            f'The arm "{arm.arm}" has {arm.qalys:.4f} QALYs (standard error {arm.std_error:.4f}), '
            f"from {arm.analysed:,} of its {arm.patients:,} patients."
            for arm in self.arms.itertuples()
        ]
        return [*arms, *self.notes]
