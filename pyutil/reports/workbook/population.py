"""The general population's QALYs, laid out year by year as in Appendix 1 of TSD 23."""

from itertools import product

import numpy as np

from pyutil.appraisal.engine import Calculation
from pyutil.population.working import DISCOUNTING, FRACTIONAL_AGES
from pyutil.reports.workbook.data import NormCells
from pyutil.reports.workbook.formulas import mixed
from pyutil.reports.workbook.inputs import GroupCells
from pyutil.reports.workbook.sheet import PLAIN, Formula, Sheet

_ROUNDED = {
    "interpolate": "{}",
    "floor": "INT({})",
    "nearest": "ROUND({},0)",
    "ceiling": "-INT(-{})",
}
_MEASURES = {"life_years": "Life years", "qalys": "QALYs", "discounted_qalys": "Discounted QALYs"}
# Each sex and starting age has a column of survivors, and then one for each measure.
_WIDTH = 1 + len(_MEASURES)


def write_population(
    sheet: Sheet, calculation: Calculation, group: GroupCells, norm: NormCells
) -> str:
    """Write the sheet, and return the address of the discounted QALYs."""
    plan, expectancy = calculation.plan, calculation.expectancy
    sexes = [sex for sex in norm.terms if sex in plan.life_table.qx]
    used = float(FRACTIONAL_AGES[plan.fractional_age](np.array(calculation.group.age)))
    sheet.worksheet.set_column(0, 0, 30)
    sheet.title(
        f"General population: {calculation.group.name}",
        "Each sex is worked from the whole ages on both sides of the cohort's, and interpolated.",
    )
    sheet.heading("")
    rounded = Formula(_ROUNDED[plan.fractional_age].format(group.age), used, PLAIN)
    age = sheet.add([f"Age used ({plan.fractional_age})", rounded])[1]
    lower = sheet.add(["Lower whole age", Formula(f"INT({age})", used // 1, PLAIN)])[1]
    upper = sheet.add(["Upper whole age", Formula(f"{lower}+1", used // 1 + 1, PLAIN)])[1]
    share = sheet.add(["Share of the upper age", Formula(f"{age}-{lower}", used % 1)])[1]

    sheet.heading("", ["", *map(str.title, sexes), "Overall"])
    # The working starts after these rows, an empty one and its header.
    top, rows = sheet.row + len(_MEASURES) + 2, len(plan.life_table.qx)
    for offset, (measure, label) in enumerate(_MEASURES.items(), start=1):
        cells = []
        for index, sex in enumerate(sexes):
            col = 1 + 2 * len(sexes) + 2 * index * _WIDTH + offset
            sums = [f"SUM({sheet.column(at, top, rows)})" for at in (col, col + _WIDTH)]
            text = f"(1-{share})*{sums[0]}+{share}*{sums[1]}"
            cells.append(Formula(text, expectancy.total(measure, sex=sex)))
        by_sex = {sex: sheet.here(1 + index) for index, sex in enumerate(sexes)}
        overall = Formula(mixed(by_sex, group.prop_female), expectancy.total(measure))
        healthy = sheet.add([label, *cells, overall])[-1]
    starts = {"lower": (lower, used // 1), "upper": (upper, used // 1 + 1)}
    _write_years(sheet, calculation, sexes, starts, norm)
    return healthy


def _write_years(
    sheet: Sheet,
    calculation: Calculation,
    sexes: list[str],
    starts: dict[str, tuple[str, float]],
    norm: NormCells,
) -> None:
    plan, blocks = calculation.plan, list(product(sexes, starts))
    header = ["Age", *(f"{what}, {sex}" for sex in sexes for what in ("qx", "Norm"))]
    header += [
        f"{label}, {sex}, from the {side} age"
        for sex, side in blocks
        for label in ("Alive", *_MEASURES.values())
    ]
    sheet.heading("", header)
    offset, rate = DISCOUNTING[plan.discounting], float(calculation.expectancy.discount_rate)
    surviving = dict.fromkeys(blocks, 0.0)
    for row, year in enumerate(plan.life_table.qx.to_dict("records"), start=1):
        x, cells = sheet.here(0), [Formula(f"INDEX(life_age,{row})", year["age"], PLAIN)]
        for sex in sexes:
            qx = Formula(f"INDEX(life_{sex},{row})", year[sex], "0.000000")
            cells += [qx, norm.of_sex(sex, x, year["age"])]
        for sex, side in blocks:
            (start, start_age), col, q = starts[side], len(cells), 1 + 2 * sexes.index(sex)
            before = f"{sheet.here(col, -1)}*(1-{sheet.here(q, -1)})" if row > 1 else "0"
            alive = 1.0 if year["age"] == start_age else surviving[sex, side]
            surviving[sex, side] = alive * (1 - year[sex])
            lived = alive * (1 - year[sex] / 2)
            qalys = lived * cells[q + 1].value
            cells += [
                Formula(f"IF({x}={start},1,{before})", alive),
                Formula(f"{sheet.here(col)}*(1-{sheet.here(q)}/2)", lived),
                Formula(f"{sheet.here(col + 1)}*{sheet.here(q + 1)}", qalys),
                Formula(
                    f"{sheet.here(col + 2)}/(1+severity_rate)^({x}-{start}{'+0.5' * bool(offset)})",
                    qalys / (1 + rate) ** (year["age"] - start_age + offset),
                ),
            ]
        sheet.add(cells)
