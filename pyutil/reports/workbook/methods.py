"""The library's methods as formulas, in steps that are each short enough to read."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyutil.appraisal.specification.file import ADJUSTMENTS
from pyutil.common.discounting import AFTER_FIRST_YEAR
from pyutil.comorbidity.methods import METHODS, REGRESSION
from pyutil.reports.workbook.formulas import (
    NOT_AVAILABLE,
    Formula,
    Operand,
    call,
    exp,
    greatest,
    least,
    look_up,
    over,
    when,
    whole,
)
from pyutil.reports.workbook.sheet import Table, beside


@dataclass(frozen=True)
class Discounting:
    """A rate, or a schedule's starting years, rates and factors at those years."""

    method: str
    rates: Formula
    starts: Formula | None = None
    at_starts: Formula | None = None

    def factor(self, years: Formula) -> Formula:
        """Return what a QALY is worth after so many years."""
        if self.method == AFTER_FIRST_YEAR:
            return when(years + 1e-9 < 1, 1, replace(self, method="discrete").factor(years))
        if self.starts is None or self.at_starts is None:
            return discount(self.method, years, self.rates)
        start, rate, reached = (
            look_up(years, self.starts, each) for each in (self.starts, self.rates, self.at_starts)
        )
        return reached * discount(self.method, years - start, rate)


def discount(method: str, years: Formula, rate: Formula) -> Formula:
    """Return the discount factor at one rate."""
    if method == "continuous":
        return exp(-(rate * years))
    return 1 / (1 + rate) ** (whole(years + 1e-9) if method == "stepped" else years)


@dataclass(frozen=True)
class Methods:
    """The cells that choose the methods, which a reviewer may change."""

    adjustment: Formula
    comorbidity: Formula
    floor: Formula
    #: Whether the utilities are on the value set that the comorbidity regression is for.
    regression_applies: bool

    @property
    def is_unadjusted(self) -> Formula:
        """Whether the adjustment is "none"."""
        return self.adjustment.equals(ADJUSTMENTS.index("none") + 1)

    def adjusted(self, table: Table, name: str, u: Formula, b: Formula, b_r: Formula) -> Formula:
        """Move a utility from the reference norm `b_r` to the cohort's `b`, in steps on a table."""
        u, floor = table.add(f"{name}, as measured", u), self.floor
        scale = table.add(f"{name}: ratio of the norms", self.scale(b, b_r))
        formulas = {
            "multiplicative": u * scale,
            "bounded": greatest(when(u < 0, u, u * scale), floor),
            "mlt": (u - floor) * scale + floor,
            "additive": u + b - b_r,
            "none": u,
        }
        return _chosen(self.adjustment, formulas, ADJUSTMENTS)

    def scale(self, b: Formula, b_r: Formula) -> Formula:
        """Return what the difference between two utilities is multiplied by."""
        formulas: dict[str, Operand] = dict.fromkeys(["multiplicative", "bounded"], b / b_r)
        formulas |= {"mlt": (b - self.floor) / (b_r - self.floor), "additive": 1, "none": 1}
        return _chosen(self.adjustment, formulas, ADJUSTMENTS)

    def combined(
        self, table: Table, name: str, parts: Sequence[tuple[str, Formula, Formula]], joint: Formula
    ) -> Formula:
        """Combine conditions, each a name with its utility and baseline, in steps on a table."""
        floor = self.floor

        def step(label: str, each: Sequence[Formula]) -> Formula:
            named = zip(parts, each, strict=True)
            return beside([table.add(f"{name}: {label} {part[0]}", x) for part, x in named])

        ratios = step("ratio to the baseline of", [u / b for _, u, b in parts])
        losses = step("loss from", [b - u for _, u, b in parts])
        utilities = step("utility of", [u for _, u, _ in parts])
        formulas: dict[str, Operand] = {
            "multiplicative": joint * over("PRODUCT", ratios),
            "additive": joint - over("SUM", losses),
            "minimum": least(joint, over("MIN", utilities)),
            "mlt": NOT_AVAILABLE,
            "regression": NOT_AVAILABLE,
        }
        if np.isfinite(floor.value):
            shifted = step(
                "ratio above the floor of", [(u - floor) / (b - floor) for _, u, b in parts]
            )
            formulas["mlt"] = (joint - floor) * over("PRODUCT", shifted) + floor
        if self.regression_applies and len(parts) == 2:
            alpha, beta_1, beta_2, beta_3 = REGRESSION
            product = least(*(b for _, _, b in parts)) * over("PRODUCT", ratios)
            line = beta_1 * over("MIN", losses) + beta_2 * over("MAX", losses) + beta_3 * product
            formulas["regression"] = table.add(f"{name}: by the regression", line + alpha)
        return _chosen(self.comorbidity, formulas, METHODS)


def _chosen(number: Formula, formulas: Mapping[str, Operand], order: Collection[str]) -> Formula:
    return call(
        "CHOOSE", lambda n, *values: values[int(n) - 1], number, *map(formulas.__getitem__, order)
    )
