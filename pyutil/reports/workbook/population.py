"""The general population's QALYs, laid out year by year as in Appendix 1 of TSD 23."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from pyutil.appraisal.plan import Plan
from pyutil.population.working import DISCOUNTING
from pyutil.reports.workbook.formulas import Formula, call, look_up, over, whole
from pyutil.reports.workbook.methods import Discounting
from pyutil.reports.workbook.norms import NormCells, mixed
from pyutil.reports.workbook.sheet import FINE, PLAIN, Column, Sheet, Table

_ROUNDED: dict[str, Callable[[Formula], Formula]] = {
    "interpolate": lambda age: age,
    "floor": whole,
    "nearest": lambda age: whole(age + 0.5),
    "ceiling": lambda age: -whole(-age),
}
_MEASURES = ("Life years", "QALYs", "Discounted QALYs")
_SIDES = ("lower", "upper")


def write_population(
    sheet: Sheet,
    plan: Plan,
    name: str,
    cohort: tuple[Formula, Formula],
    life: Mapping[str, Formula],
    norm: NormCells,
    discounting: Discounting,
) -> Formula:
    """Write the sheet, and return the cell of the discounted QALYs."""
    sexes = [sex for sex in norm.by_sex if sex in life]
    sheet.title(
        f"General population: {name}",
        "Each sex is followed from the whole ages on both sides of the cohort's, and the two "
        "results are interpolated. Deaths are spread evenly within each year.",
    )
    ages = sheet.table("", 1)
    ages.add("Rounding", [plan.fractional_age])
    used = ages.add("Age used", _ROUNDED[plan.fractional_age](cohort[0]), PLAIN).at(0)
    lower = ages.add("Lower whole age", whole(used), PLAIN).at(0)
    share = ages.add("Share of the upper age", used - lower).at(0)
    totals, years = (
        sheet.table("", len(_MEASURES)),
        sheet.table("Year by year", len(life["age"].value)),
    )

    year = years.add("Year", np.arange(years.rows), PLAIN)
    # TSD 23 discounts in whole years, whatever the model does.
    yearly = replace(discounting, method="discrete")
    last_age, offset = over("MAX", life["age"]), DISCOUNTING[plan.discounting]
    factor = years.add_until(
        "Discount factor",
        lower + year <= last_age,
        yearly.factor(year + offset if offset else year),
    )
    sums: dict[str, list[list[Formula]]] = {sex: [] for sex in sexes}
    for older, side in enumerate(_SIDES):
        reached = lower + year + older if older else lower + year
        age = years.add_until(f"Age, from the {side} age", reached <= last_age, reached, PLAIN)
        for sex in sexes:
            columns = _follow(years, f"{sex}, from the {side} age", sex, age, factor, life, norm)
            sums[sex].append([over("SUM", column.cells()) for column in columns])
    totals.add("Measure", list(_MEASURES))
    by_sex = {
        sex: totals.add(
            sex.title(), [(1 - share) * a + share * b for a, b in zip(*sums[sex], strict=True)]
        )
        for sex in sexes
    }
    return totals.add("Overall", mixed(by_sex, cohort[1])).at(-1 + len(_MEASURES))


def _follow(
    table: Table,
    whose: str,
    sex: str,
    age: Column,
    factor: Column,
    life: Mapping[str, Formula],
    norm: NormCells,
) -> list[Column]:
    """Add one sex's years from one starting age, and return the column of each measure."""
    goes_on = call("ISNUMBER", np.isfinite, age)

    def add(label: str, content: Formula, number_format: str = "0.0000") -> Column:
        return table.add_until(f"{label}, {whose}", goes_on, content, number_format)

    qx = add("Probability of death", look_up(age, life["age"], life[sex]), FINE)
    covered = add("Age in the norms", norm.covered(age), PLAIN)
    utility = add("Norm", norm.of_sex(partial(_step, add), sex, covered))
    surviving = table.column(table.width, np.cumprod(np.r_[1, 1 - qx.value[:-1]]))
    before = surviving.below(-1) * (1 - qx.below(-1))
    first_year = table.column(0, np.arange(table.rows)).equals(0)
    alive = add("Alive", Formula(f"IF({first_year.text},1,{before.text})", surviving.value))
    lived = add(_MEASURES[0], alive * (1 - qx / 2))
    qalys = add(_MEASURES[1], lived * utility)
    return [lived, qalys, add(_MEASURES[2], qalys * factor)]


def _step(add: Callable[[str, Formula], Column], label: str, content: Formula) -> Column:
    return add(label.rpartition(", ")[0], content)
