"""The sheet of inputs, which every other sheet reads."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from pyutil.appraisal.engine import Calculation
from pyutil.appraisal.plan import Estimate, Plan, State
from pyutil.appraisal.schema import ADJUSTMENTS
from pyutil.comorbidity.methods import METHODS, why_not
from pyutil.population.cohorts import NICE_DISCOUNT_RATE
from pyutil.reports.workbook.data import NormCells
from pyutil.reports.workbook.formulas import combined
from pyutil.reports.workbook.sheet import DECIMALS, MONEY, PLAIN, Formula, Input, Sheet
from pyutil.severity.weights import CUT_OFFS


@dataclass
class GroupCells:
    """The addresses of one group's inputs."""

    age: str
    prop_female: str
    start_norm: str
    #: For each arm: "costs", "carer_qalys", "qalys", "severity_qalys" and each disutility's
    #: parameter, which holds its number of events.
    arms: dict[str, dict[str, str]] = field(default_factory=dict)


@dataclass
class InputCells:
    """The addresses of the inputs."""

    groups: list[GroupCells]
    #: For each parameter: "mean", and where it has them "reference" and "years".
    evidence: dict[str, dict[str, str]]
    thresholds: list[str]
    cut_offs: list[list[str]]


def write_inputs(sheet: Sheet, calculations: list[Calculation], norm: NormCells) -> InputCells:
    """Write the inputs, and return where they are."""
    plan = calculations[0].plan
    sheet.worksheet.set_column(0, 0, 34)
    sheet.title(
        "Inputs",
        "Change any blue cell, and the results follow. The traces, the models' means and the "
        "draws came from elsewhere: they do not follow the age or the sex.",
    )
    groups = _write_groups(sheet, plan, norm)
    thresholds = _write_settings(sheet, plan)
    evidence = _write_evidence(sheet, calculations[0], norm)
    _write_arms(sheet, plan, groups)
    sheet.heading("Severity cut-offs (TSD 23, Table 1)", ["Weight", "Absolute", "Proportional"])
    cut_offs = [sheet.add(map(Input, cut_off)) for cut_off in CUT_OFFS]
    return InputCells(groups, evidence, thresholds, cut_offs)


def regression_applies(plan: Plan) -> bool:
    """Tell whether the utilities are on the value set for which the regression was estimated."""
    return why_not("regression", 2, plan.value_set, plan.floor) is None


def _write_groups(sheet: Sheet, plan: Plan, norm: NormCells) -> list[GroupCells]:
    sheet.heading("Population", ["Group", "Age", "Proportion female", *norm.header])
    groups = []
    for number, group in enumerate(plan.groups, start=1):
        for col, low, high in ((1, plan.life_table.first_age, plan.life_table.last_age), (2, 0, 1)):
            rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
            sheet.worksheet.data_validation(sheet.row, col, sheet.row, col, rule)
        row = sheet.add([group.name, *_people(sheet, 1, group.age, group.prop_female, norm)])
        suffix = f"_{number}" if number > 1 else ""
        age, female = sheet.name(f"age{suffix}", row[1]), sheet.name(f"prop_female{suffix}", row[2])
        groups.append(GroupCells(age, female, row[-1]))
    return groups


def _people(sheet: Sheet, col: int, age: float, female: float, norm: NormCells) -> list[object]:
    """Return the cells of an age, a proportion female and their norm, from a column on."""
    at = [sheet.here(col + offset) for offset in range(4)]
    return [
        Input(age, "0.0#"),
        Input(female, "0.00#"),
        *norm.cells(at[2:], at[0], at[1], age, female),
    ]


def _write_settings(sheet: Sheet, plan: Plan) -> list[str]:
    sheet.heading("Settings")
    horizon = 200 if plan.horizon is None else plan.horizon
    floor = Formula("NA()", np.nan) if np.isinf(plan.floor) else Input(plan.floor)
    for label, name, cell in (
        ("Discount rate", "discount_rate", Input(plan.discount_rate, "0.0%")),
        ("Discount rate for the shortfall", "severity_rate", Input(NICE_DISCOUNT_RATE, "0.0%")),
        ("Cycle length in years", "cycle_length", plan.cycle_length),
        ("Horizon in years", "horizon", Input(horizon)),
        ("Lowest utility of the measure", "utility_floor", floor),
    ):
        sheet.name(name, sheet.add([label, cell])[1])
    _write_choice(sheet, "adjustment", plan.adjustment, ADJUSTMENTS)
    _write_choice(sheet, "comorbidity", plan.comorbidity, METHODS)
    label = f"Thresholds, {plan.currency} a QALY"
    return sheet.add([label, *(Input(amount, MONEY) for amount in plan.thresholds)])[1:]


def _write_choice(sheet: Sheet, name: str, chosen: str, options: Collection[str]) -> None:
    rule = {"validate": "list", "source": list(options)}
    sheet.worksheet.data_validation(sheet.row, 1, sheet.row, 1, rule)
    listing = ",".join(f'"{option}"' for option in options)
    position = list(options).index(chosen) + 1
    number = Formula(f"MATCH({sheet.here(1)},{{{listing}}},0)", position, PLAIN)
    row = sheet.add([f"{name.title()} method, and its number", Input(chosen), number])
    sheet.name(name, row[1])
    sheet.name(f"{name}_number", row[2])


def _write_evidence(
    sheet: Sheet, calculation: Calculation, norm: NormCells
) -> dict[str, dict[str, str]]:
    plan, cells = calculation.plan, dict[str, dict[str, str]]()
    reference = ["Reference age", "Reference proportion female", *norm.header]

    def write(each: Estimate, mean: object, *more: object) -> list[str]:
        people: list[object] = [None] * len(reference)
        if each.ref_age is not None and each.ref_prop_female is not None:
            people = _people(sheet, 2, each.ref_age, each.ref_prop_female, norm)
        row = sheet.add([each.name, mean, *people, *more])
        cells[each.parameter] = {"mean": row[1]}
        if people[0] is not None:
            cells[each.parameter]["reference"] = row[1 + len(reference)]
        return row

    if plan.states:
        sheet.heading("Health states", ["State", "Utility", *reference, "Origin"])
    # Those with baselines read the other states' rows, so they come last.
    for state in sorted(plan.states, key=lambda state: bool(state.baselines)):
        if state.baselines:
            given = [Input(value) for value in (state.joint_baseline, *state.baselines)]
            at = [sheet.here(len(reference) + 4 + offset) for offset in range(len(given))]
            parts = [cells[State(name=name).parameter]["mean"] for name in state.combines]
            text = combined(parts, at[1:], at[0], uk=regression_applies(plan))
            mean = Formula(text, calculation.measured(state, {}))
            write(state, mean, "  combined", "Baselines:", *given)
        else:
            write(
                state, None if state.combines else Input(state.mean, DECIMALS), f"  {state.origin}"
            )
    if plan.disutilities:
        sheet.heading("One-off disutilities", ["Event", "Disutility", *reference, "Years"])
    for loss in plan.disutilities:
        row = write(loss, Input(loss.mean), Input(loss.years, DECIMALS))
        cells[loss.parameter]["years"] = row[-1]
    return cells


def _write_arms(sheet: Sheet, plan: Plan, groups: list[GroupCells]) -> None:
    header = ["Arm", "Costs", "Carers' QALYs", "Total QALYs", "Total QALYs at 3.5%"]
    header += [f"Events: {loss.name}" for loss in plan.disutilities]
    keys = ["costs", "carer_qalys", "qalys", "severity_qalys"]
    keys += [loss.parameter for loss in plan.disutilities]
    for group, cells in zip(plan.groups, groups, strict=True):
        if group.arms:
            sheet.heading(f"Arms: {group.name}", header)
        for arm in group.arms:
            rest: list[object] = [None, None]
            rest += [Input(arm.events.get(loss.name, 0)) for loss in plan.disutilities]
            if arm.total:
                same = Formula(sheet.here(3), arm.total.mean, PLAIN)
                severity = same if arm.severity_qalys is None else Input(arm.severity_qalys)
                rest = [Input(arm.total.mean), severity]
            row = sheet.add([arm.name, Input(arm.costs, MONEY), Input(arm.carer_qalys), *rest])
            cells.arms[arm.name] = dict(zip(keys, row[1:], strict=False))
