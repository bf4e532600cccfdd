"""The inputs that are evidence: the states, the disutilities, the arms and their events."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyutil.appraisal import Appraisal
from pyutil.appraisal.plan import Estimate, Group, State
from pyutil.reports.submission.evidence import source_of
from pyutil.reports.workbook.formulas import Formula
from pyutil.reports.workbook.norms import NormCells
from pyutil.reports.workbook.sheet import MONEY, PLAIN, Column, Sheet, Table, given, pasted

_ABOUT = "Source and justification"
#: Cells by what they hold, such as "mean" or "costs". One that was not given is absent.
Cells = dict[str, Formula]


@dataclass(frozen=True)
class Inputs:
    """The cells of the evidence."""

    #: By the name of each state's and disutility's parameter.
    estimates: dict[str, Cells]
    #: By group and arm. A blend has the range of its "shares".
    arms: dict[tuple[str, str], Cells]
    #: The number of events by group, arm and disutility.
    events: dict[tuple[str, str, str], Formula]


def write_inputs(sheet: Sheet, appraisal: Appraisal, norm: NormCells) -> Inputs:
    """Write the evidence, and return its cells."""
    plan, inputs = appraisal.plan, Inputs({}, {}, {})
    if plan.states:
        table = sheet.table("Health states", len(plan.states))
        columns = _estimates(table, "State", plan.states)
        if set(shares := [state.population_share for state in plan.states]) != {None}:
            columns["share"] = table.add("Share of the norm", given(shares), PLAIN)
        described = zip(plan.states, appraisal.states["note"], strict=True)
        table.add(_ABOUT, [_about(x, source_of(x), note) for x, note in described])
        inputs.estimates.update(_by_row(columns, [state.parameter for state in plan.states]))
    if plan.disutilities:
        table = sheet.table("Disutilities", len(plan.disutilities))
        columns = _estimates(table, "Disutility", plan.disutilities)
        columns["years"] = table.add(
            "Duration in years", given([x.years for x in plan.disutilities])
        )
        table.add(
            _ABOUT, [_about(x, x.source, "Borne by carers" * x.carer) for x in plan.disutilities]
        )
        inputs.estimates.update(_by_row(columns, [each.parameter for each in plan.disutilities]))
    _references(sheet, [*plan.states, *plan.disutilities], inputs.estimates, norm)
    for state in plan.states:
        if state.baselines:
            inputs.estimates[state.parameter] |= _baselines(sheet, state)
    for group in plan.groups:
        if group.arms:
            inputs.arms.update({(group.name, k): v for k, v in _arms(sheet, group).items()})
    events = appraisal.events.query("number > 0") if len(appraisal.events) else appraisal.events
    if len(events):
        table = sheet.table("Events", len(events))
        keys = list(events[["group", "arm", "disutility"]].itertuples(index=False, name=None))
        table.add("Event", [": ".join(key[len(plan.groups) == 1 :]) for key in keys])
        numbers = table.add("Number for each patient", given(events["number"]), PLAIN)
        table.add("When", events["basis"])
        inputs.events.update({key: numbers.at(row) for row, key in enumerate(keys)})
    return inputs


def _estimates(table: Table, kind: str, items: Sequence[Estimate]) -> dict[str, Column]:
    table.add(kind, [each.name for each in items])
    # A predicted state is drawn from its model's covariance, and not from its standard error.
    errors = [(pasted if getattr(x, "model", None) else given)(x.std_error) for x in items]
    return {
        "mean": table.add("Mean", given([each.mean for each in items])),
        "std_error": table.add("Standard error", errors),
    }


def _references(
    sheet: Sheet, items: list[Estimate], cells: dict[str, Cells], norm: NormCells
) -> None:
    if not (items := [each for each in items if each.ref_age is not None]):
        return
    table = sheet.table("The people in whom each was measured", len(items))
    table.add("Measured", [each.parameter for each in items])
    age = table.add("Age", given([each.ref_age for each in items]), "0.0#")
    female = table.add(
        "Proportion female", given([each.ref_prop_female for each in items]), "0.00#"
    )
    norms = norm.add(table, age, female)
    for row, each in enumerate(items):
        cells[each.parameter]["reference"] = sheet.book.named(f"ref_{each.name}", norms.at(row))


def _baselines(sheet: Sheet, state: State) -> Cells:
    names = [*(f"without {name}" for name in state.combines), "without any"]
    table = sheet.table(f"Baselines for {state.name}", len(names))
    table.add("People", names)
    column = table.add("Mean utility", given([*state.baselines, state.joint_baseline]))
    return {name: column.at(row) for row, name in enumerate(names)}


def _arms(sheet: Sheet, group: Group) -> dict[str, Cells]:
    arms = [arm for arm in group.arms if not arm.blend]
    table = sheet.table(f"Arms: {group.name}", len(arms))
    table.add("Arm", [arm.name for arm in arms])
    columns = {
        "costs": table.add("Costs", given([arm.costs for arm in arms]), MONEY),
        "carer_qalys": table.add("Carers' QALYs", given([arm.carer_qalys for arm in arms]), PLAIN),
    }
    if any(arm.total for arm in arms):
        totals = [arm.total or Estimate(name="") for arm in arms]
        columns["mean"] = table.add("Total QALYs", given([each.mean for each in totals]), PLAIN)
        columns["std_error"] = table.add(
            "Standard error", given([x.std_error for x in totals]), PLAIN
        )
        for_shortfall = given([arm.severity_qalys for arm in arms])
        columns["severity_qalys"] = table.add("Total QALYs for the shortfall", for_shortfall, PLAIN)
    cells = _by_row(columns, [arm.name for arm in arms])
    for blend in (arm for arm in group.arms if arm.blend):
        shares = given([blend.blend.get(arm.name, 0.0) for arm in arms])
        cells[blend.name] = {"shares": table.add(f"Share of {blend.name}", shares, PLAIN).cells()}
    return cells


def _by_row(columns: dict[str, Column], names: list[str]) -> dict[str, Cells]:
    return {
        name: {key: each.at(row) for key, each in columns.items() if np.isfinite(each.value[row])}
        for row, name in enumerate(names)
    }


def _about(item: Estimate, source: str, note: str) -> str:
    parts = source or "Source not stated", item.justification, item.value_set, note
    return " ".join(f"{part.rstrip('.')}." for part in parts if part)
