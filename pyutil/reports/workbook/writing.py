"""Write the workbook's sheets in the order of its working."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pyutil.appraisal import Appraisal
from pyutil.appraisal.calculation.engine import (
    CARER_QALYS,
    QALYS,
    SEVERITY_QALYS,
    Calculation,
    quietly,
)
from pyutil.appraisal.plan import Arm, Plan
from pyutil.reports.submission.scenarios import SETTINGS, scenario_name
from pyutil.reports.workbook.arms import Totals, write_arm
from pyutil.reports.workbook.cycles import write_cycles
from pyutil.reports.workbook.draw import write_draw
from pyutil.reports.workbook.formulas import Formula, when
from pyutil.reports.workbook.inputs import Inputs, write_inputs
from pyutil.reports.workbook.norms import NormCells, write_life_table, write_norms
from pyutil.reports.workbook.population import write_population
from pyutil.reports.workbook.records import write_checks, write_pasted
from pyutil.reports.workbook.results import Check, Results
from pyutil.reports.workbook.settings import Settings, write_settings
from pyutil.reports.workbook.sheet import Book, Given, Sheet, given, pasted

#: Past this many cells by cycle, a spreadsheet is too slow to audit, and the arms' sums are pasted.
MOST_CELLS = 3_000_000

_SCENARIO_COLUMNS = {
    "group": "Population",
    "setting": "Kind of scenario",
    "choice": "Scenario",
    "arm": "Arm",
    "comparator": "Comparator",
    "absolute": "Absolute shortfall",
    "proportional": "Proportional shortfall",
    "weight": "Weight",
    "incremental_costs": "Incremental costs",
    "incremental_qalys": "Patients' incremental QALYs",
    "incremental_carer_qalys": "Carers' incremental QALYs",
    "icer": "ICER",
    "weighted_icer": "ICER with the weight",
    "weighted_position": "Position with the weight",
    "note": "Note",
    "changes": "What the scenario changes",
}


def write_workbook(appraisal: Appraisal, path: Path) -> None:
    """Write the workbook. Each formula carries its value, for programs that do not calculate."""
    plan = appraisal.plan
    book = Book()
    front, checks, sheet = book.sheet("Results"), book.sheet("Checks"), book.sheet("Inputs")
    calculations = [quietly(plan, group) for group in plan.groups]
    life = write_life_table(book.sheet("Life table"), plan.life_table) if _uses_life(plan) else {}
    norm = write_norms(book.sheet("Norms"), plan.norms)
    sheet.title(
        "Inputs",
        "Change any blue cell, and the results follow. The traces are on the arms' sheets.",
        "Traces, means and totals came from elsewhere, and do not follow the age or sex. Costs and "
        "any totals of QALYs are already discounted, and do not follow the rate or the horizon.",
    )
    years = float(plan.clock.years(max(each.timeline.cycles for each in calculations)))
    settings = write_settings(sheet, plan, years, has_decisions=not appraisal.net_benefit.empty)
    inputs = write_inputs(sheet, appraisal, norm)
    in_use = write_draw(book, appraisal, inputs, settings.probabilistic)
    _introduce(front, appraisal)
    status = front.table("", 1)
    groups = _Groups(
        book, front, appraisal, settings, inputs, in_use, life, norm, _fits(calculations)
    )
    found = [
        check for number, each in enumerate(calculations) for check in groups.write(number, each)
    ]
    if found:
        status.add("Checks", ["Results that differ from pyutil's own"])
        status.add("Number", write_checks(checks, found), "0")
    else:
        checks.title("Checks against pyutil", "There are no arms, and so no results to check.")
    _write_records(book, appraisal)
    _close(front, appraisal)
    book.workbook.save(path)


def _uses_life(plan: Plan) -> bool:
    """Tell whether any group's QALYs can be worked out from the life table in formulas."""
    return plan.rules.remaining_qalys is None and any(x.patients is None for x in plan.groups)


def _fits(calculations: list[Calculation]) -> bool:
    widths = (
        len(each.utilities.items) + 2 * sum(map(len, each.terms.values())) for each in calculations
    )
    lengths = (each.timeline.time.size for each in calculations)
    return bool(sum(x * y for x, y in zip(widths, lengths, strict=True)) <= MOST_CELLS)


def _introduce(sheet: Sheet, appraisal: Appraisal) -> None:
    sheet.title(
        appraisal.title,
        f"As first written. {'. '.join(each.rstrip('.') for each in appraisal.describe())}.",
    )
    key = sheet.table("", 3)
    key.add(
        "Kind of cell",
        ["An input, which you may change", "A formula", "A figure that pyutil pasted"],
    )
    key.add("Its look", [given(1), 1, pasted(1)], "0")


def _close(sheet: Sheet, appraisal: Appraisal) -> None:
    names = [each.name for each in sheet.book.workbook.sheets[1:]]
    contents = sheet.table("The other sheets", len(names))
    contents.add("Sheet", names)
    contents.add("Title", [sheet.book.titles[name] for name in names])
    for heading, lines in {
        "Warnings, for the inputs as first written": appraisal.warnings,
        "Sources": appraisal.citations(),
    }.items():
        if lines:
            sheet.row += 1
            sheet.lines("heading", heading)
            sheet.lines("text", *lines)


def _write_records(book: Book, appraisal: Appraisal) -> None:
    if len(scenarios := appraisal.scenarios):
        kinds = zip(scenarios["setting"], scenarios["choice"], strict=True)
        scenarios = scenarios.assign(
            choice=[scenario_name(appraisal.plan, *each) for each in kinds],
            setting=scenarios["setting"].map(SETTINGS),
        )
        table = scenarios.reindex(columns=list(_SCENARIO_COLUMNS)).rename(columns=_SCENARIO_COLUMNS)
        write_pasted(book.sheet("Scenarios"), "Scenarios", table)
    varied = "; ".join(dict.fromkeys(appraisal.uncertainty["varied"]))
    notes = f"What varies: {varied}. Utilities are the first cycle's. draws.csv has every row."
    write_pasted(book.sheet("Draws"), "pyutil's own draws", appraisal.draws, notes)


@dataclass(frozen=True)
class _Groups:
    book: Book
    front: Sheet
    appraisal: Appraisal
    settings: Settings
    inputs: Inputs
    in_use: Mapping[tuple[str | None, str], Formula]
    life: Mapping[str, Formula]
    norm: NormCells
    by_cycle: bool

    def write(self, index: int, calculation: Calculation) -> Iterator[Check]:
        """Write one group's sheets and its results."""
        group, suffix = calculation.group, f" {index + 1}" * bool(index)
        cohort, settings = self.settings.cohorts[index], self.settings
        population: Formula | Given = pasted(calculation.population_qalys)
        if group.patients is None and self.life:
            sheet, discounting = (
                self.book.sheet(f"Population{suffix}"),
                settings.severity_discounting,
            )
            population = write_population(
                sheet, calculation.plan, group.name, cohort, self.life, self.norm, discounting
            )
        totals = {arm.name: self._given(calculation, arm) for arm in group.arms if arm.total}
        if not self.by_cycle:
            totals |= self._pasted(calculation)
        elif calculation.plan.states:
            in_use = {name: cell for (own, name), cell in self.in_use.items() if own is None}
            sheet = self.book.sheet(f"Cycles{suffix}")
            cycles = write_cycles(
                sheet, calculation, cohort, settings, self.inputs, in_use, self.norm
            )
            for number, arm in enumerate(group.arms, start=1):
                if arm.trace is not None:
                    sheet = self.book.sheet(f"Arm {f'{index + 1}.' * bool(index)}{number}")
                    own = write_arm(sheet, calculation, arm, settings, self.inputs, cycles)
                    carers = own.carer_qalys + self.inputs.arms[group.name, arm.name]["carer_qalys"]
                    totals[arm.name] = own._replace(carer_qalys=carers)
        if not group.arms:
            return iter(())
        in_order = {arm.name: totals[arm.name] for arm in group.arms if not arm.blend}
        return Results(self.front, self.appraisal, group, settings, self.inputs, suffix).write(
            population, in_order
        )

    def _given(self, calculation: Calculation, arm: Arm) -> Totals:
        group = calculation.group.name
        cells, qalys = self.inputs.arms[group, arm.name], self.in_use[group, arm.parameter]
        for_shortfall = qalys
        if "severity_qalys" in cells:
            scaled = qalys * cells["severity_qalys"] / cells["mean"]
            for_shortfall = when(cells["mean"].equals(0), qalys, scaled)
        return Totals(qalys, for_shortfall, cells["carer_qalys"])

    def _pasted(self, calculation: Calculation) -> dict[str, Totals]:
        names = list(calculation.terms)
        why = f"The working by cycle would take over {MOST_CELLS:,} cells, so these are pasted."
        table = self.front.table(f"Sums over the traces: {calculation.group.name}", len(names), why)
        table.add("Arm", names)
        outcomes = calculation.base_case[0, [calculation.arms[name] for name in names]]
        headings = {
            QALYS: "Patients' QALYs",
            SEVERITY_QALYS: "QALYs for the shortfall",
            CARER_QALYS: "Carers' QALYs",
        }
        columns = [
            table.add(heading, pasted(outcomes[:, axis])) for axis, heading in headings.items()
        ]
        return {name: Totals(*(x.at(row) for x in columns)) for row, name in enumerate(names)}
