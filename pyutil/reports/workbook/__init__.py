"""An appraisal as an Excel workbook of live formulas."""

from pathlib import Path

import xlsxwriter

from pyutil.appraisal import Appraisal
from pyutil.appraisal.engine import Calculation
from pyutil.reports.workbook.cycles import write_cycles
from pyutil.reports.workbook.data import write_draws, write_life_table, write_norms
from pyutil.reports.workbook.inputs import write_inputs
from pyutil.reports.workbook.population import write_population
from pyutil.reports.workbook.results import write_results
from pyutil.reports.workbook.sheet import Book


def write_workbook(appraisal: Appraisal, path: Path) -> None:
    """Write the workbook. Each formula carries the value that Python found for it."""
    plan = appraisal.plan
    calculations = [Calculation(plan, group) for group in plan.groups]
    with xlsxwriter.Workbook(path) as workbook:
        book = Book(workbook)
        front, second = book.sheet("Results"), book.sheet("Inputs")
        write_life_table(book.sheet("Life table"), plan.life_table)
        norm = write_norms(book.sheet("Norms"), plan.norms)
        inputs = write_inputs(second, calculations, norm)
        groups = []
        for number, (calculation, cells) in enumerate(
            zip(calculations, inputs.groups, strict=True), start=1
        ):
            suffix = f" {number}" if number > 1 else ""
            healthy = write_population(book.sheet(f"Population{suffix}"), calculation, cells, norm)
            traced = {}
            if plan.states:
                traced = write_cycles(
                    book.sheet(f"Cycles{suffix}"), calculation, inputs, cells, norm
                )
            groups.append((calculation, cells, healthy, traced))
        write_results(front, appraisal, inputs, groups)
        write_draws(book.sheet("Draws"), appraisal.draws)
