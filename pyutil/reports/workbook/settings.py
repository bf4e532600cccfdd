"""The inputs that hold for the whole appraisal: its settings, populations and rules."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyutil.appraisal.counting import counting_of
from pyutil.appraisal.plan import Plan
from pyutil.appraisal.specification.file import ADJUSTMENTS
from pyutil.common.discounting import DiscountSchedule
from pyutil.comorbidity.methods import METHODS, why_not
from pyutil.reports.workbook.formulas import NOT_AVAILABLE, Formula
from pyutil.reports.workbook.methods import Discounting, Methods, discount
from pyutil.reports.workbook.sheet import FINE, MONEY, PLAIN, Sheet, Table, given, pasted

_METHODS = {
    "continuous": ", applied continuously",
    "stepped": ", applied in whole years",
    "after-first-year": ", applied except in the first year",
}
_UNREFERENCED = "Adjusting gives #N/A for any utility whose reference age and sex were not given."


@dataclass(frozen=True)
class Settings:
    """The cells of the settings."""

    methods: Methods
    #: For the model's QALYs, and for the patients' and the population's in the shortfall.
    discounting: Discounting
    severity_discounting: Discounting
    cycle_length: Formula
    trace_start: Formula
    horizon: Formula
    probabilistic: Formula
    thresholds: list[Formula]
    #: Each group's age and proportion female.
    cohorts: list[tuple[Formula, Formula]]
    #: The weight of each class, and the cut-offs of those above the lowest by measure.
    weights: Formula
    cut_offs: dict[str, Formula]


def write_settings(sheet: Sheet, plan: Plan, years: float, *, has_decisions: bool) -> Settings:
    """Write the settings that bear on the results, and return their cells.

    `years` is how long the model runs if no horizon cuts it short.
    """
    cohorts, counting = _cohorts(sheet, plan), counting_of(plan.timing, plan.cycle_weights)
    rates = {"discount_rate": plan.discount_rate, "severity_rate": plan.rules.discount_rate}
    labels = {
        "discount_rate": f"Discount rate for QALYs{_METHODS.get(plan.discount_method, '')}",
        "severity_rate": "Discount rate for the shortfall",
    }
    # A rule of integration weights its rows for one horizon, so that cannot change here.
    horizon = (pasted if counting.weights else given)(plan.horizon or years)
    rows: dict[str, tuple[str, Any]] = {
        "probabilistic": ("Use a live probabilistic draw (1) or the means (0)", given(0)),
        "cycle_length": (f"Cycle length in years ({counting.words})", pasted(plan.cycle_length)),
        "trace_start": ("Years before the traces start", given(plan.trace_start)),
        "horizon": ("Horizon in years, up to the end of the traces", horizon),
        "utility_floor": ("Lowest utility of the measure", given(plan.floor)),
        "adjustment": ("Method of adjusting for age and sex", given(plan.adjustment)),
        "comorbidity": ("Method of combining conditions", given(plan.comorbidity)),
    }
    rows |= {k: (labels[k], given(v)) for k, v in rates.items() if isinstance(v, float | int)}
    idle = _idle(plan)
    rows = {name: row for name, row in rows.items() if name not in idle}
    unreferenced = any(x.measured and x.adjust and x.ref_age is None for x in plan.states)
    table = sheet.table("Settings", len(rows), *[_UNREFERENCED] * unreferenced)
    table.add("Setting", [label for label, _ in rows.values()])
    values = table.add("Value", [cell for _, cell in rows.values()], PLAIN)
    cells = dict.fromkeys(idle, NOT_AVAILABLE) | {
        name: sheet.book.named(name, Formula(values.at(row).text, cell.value))
        for row, (name, (_, cell)) in enumerate(rows.items())
    }
    sheet.worksheet.allow_one_of(table.top, 1, [0, 1])
    for name, options in (("adjustment", ADJUSTMENTS), ("comorbidity", list(METHODS))):
        if name in rows:
            cells[name] = _number_of(table, list(rows).index(name), cells[name], options)
    floor = cells["utility_floor"] if np.isfinite(plan.floor) else NOT_AVAILABLE
    applies = why_not("regression", 2, plan.value_set, plan.floor) is None
    own, for_shortfall = (
        _schedule(sheet, labels[name], name, rate, plan.discount_method)
        if isinstance(rate, DiscountSchedule) and name not in idle
        else Discounting(plan.discount_method, cells[name])
        for name, rate in rates.items()
    )
    return Settings(
        Methods(cells["adjustment"], cells["comorbidity"], floor, applies),
        own,
        for_shortfall,
        cells["cycle_length"],
        cells["trace_start"],
        cells["horizon"],
        cells["probabilistic"],
        _thresholds(sheet, plan) if has_decisions else [],
        cohorts,
        *_classes(sheet, plan),
    )


def _idle(plan: Plan) -> list[str]:
    """Name the settings that nothing would follow, which must not be offered as inputs."""
    combines = any(state.combines for state in plan.states)
    adjusts = any(each.ref_age is not None for each in (*plan.states, *plan.disutilities))
    matters = {
        **dict.fromkeys(["discount_rate", "adjustment"], bool(plan.states)),
        "cycle_length": bool(plan.states) and not plan.cycle_changes,
        "horizon": bool(plan.traced),
        "trace_start": bool(plan.states and plan.trace_start),
        "utility_floor": bool(plan.states) and (adjusts or combines or plan.clip),
        "comorbidity": combines,
    }
    return [name for name in matters if not matters[name]]


def _thresholds(sheet: Sheet, plan: Plan) -> list[Formula]:
    numbers = range(1, len(plan.thresholds) + 1)
    table = sheet.table("Cost-effectiveness thresholds", len(numbers))
    table.add("Threshold", [f"Threshold {number}" for number in numbers])
    amounts = table.add(f"{plan.currency.strip()} per QALY", given(plan.thresholds), MONEY)
    return [sheet.book.named(f"threshold_{number}", amounts.at(number - 1)) for number in numbers]


def _cohorts(sheet: Sheet, plan: Plan) -> list[tuple[Formula, Formula]]:
    by_patient = "The means of a list of patients are pasted, and so are the figures that use it."
    has_patients = any(group.patients is not None for group in plan.groups)
    table = sheet.table("Populations", len(plan.groups), *[by_patient] * has_patients)
    marks = [given if group.patients is None else pasted for group in plan.groups]
    table.add("Population", [group.name for group in plan.groups])
    pairs = list(zip(marks, plan.groups, strict=True))
    ages = table.add("Age", [mark(group.age) for mark, group in pairs], "0.0#")
    female = table.add("Proportion female", [mark(g.prop_female) for mark, g in pairs], "0.00#")
    cohorts, life = [], plan.life_table
    for row in range(table.rows):
        for col, low, high in ((1, life.first_age, life.last_age), (2, 0, 1)):
            sheet.worksheet.allow_between(table.top + row, col, low, high)
        suffix = f"_{row + 1}" * bool(row)
        named = sheet.book.named
        cohorts.append(
            (named(f"age{suffix}", ages.at(row)), named(f"prop_female{suffix}", female.at(row)))
        )
    return cohorts


def _number_of(table: Table, row: int, choice: Formula, options: Collection[str]) -> Formula:
    """Offer a list of methods, and return the number of the one that is chosen."""
    table.sheet.worksheet.allow_one_of(table.top + row, 1, options)
    listing = ",".join(f'"{option}"' for option in options)
    number = Formula(f"MATCH({choice.text},{{{listing}}},0)", list(options).index(choice.value) + 1)
    table.put(row, number, "text", '"number "0')
    cell = table.column(table.width, [number.value] * table.rows).at(row)
    return table.sheet.book.named(f"{choice.text}_number", cell)


def _schedule(
    sheet: Sheet, label: str, name: str, steps: DiscountSchedule, method: str
) -> Discounting:
    table = sheet.table(label, len(steps.years))
    table.add("Step", [f"Step {number}" for number in range(1, table.rows + 1)])
    starts = table.add("From year", given(steps.years), PLAIN)
    rates = table.add("Rate", given(steps.rates), PLAIN)
    factors: list[Any] = [1.0]
    for row in range(1, table.rows):
        before = table.column(table.width, [getattr(x, "value", x) for x in factors]).at(row - 1)
        factors.append(
            before * discount(method, starts.at(row) - starts.at(row - 1), rates.at(row - 1))
        )
    reached = table.add("Factor in that year", factors, FINE)
    named = sheet.book.named
    return Discounting(
        method,
        named(f"{name}s", rates.cells()),
        named(f"{name}_years", starts.cells()),
        named(f"{name}_steps", reached.cells()),
    )


def _classes(sheet: Sheet, plan: Plan) -> tuple[Formula, dict[str, Formula]]:
    rules = plan.rules
    table = sheet.table(
        "Severity weights and their cut-offs", len(rules.weights), *rules.describe()[:1]
    )
    table.add("Class", [f"Class {number:g}" for number in rules.classes])
    weights = sheet.book.named("weights", table.add("Weight", given(rules.weights), PLAIN).cells())
    return weights, {
        measure: sheet.book.named(
            f"{measure}_limits",
            table.add(f"Least {measure} shortfall", given(getattr(rules, measure)), PLAIN).cells(1),
        )
        for measure in rules.measures
    }
