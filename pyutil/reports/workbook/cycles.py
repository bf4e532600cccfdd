"""Each cycle's age, discount factors, utilities and losses, for one group."""

from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import TopologicalSorter

import numpy as np

from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.timeline import CYCLES
from pyutil.appraisal.plan import State
from pyutil.reports.workbook.formulas import Formula, between, least, when
from pyutil.reports.workbook.inputs import Inputs
from pyutil.reports.workbook.norms import NormCells
from pyutil.reports.workbook.settings import Settings
from pyutil.reports.workbook.sheet import PLAIN, Column, Sheet, Table, given, pasted


@dataclass(frozen=True)
class Cycles:
    """Columns whose first row is the model's start, and whose others are its cycles."""

    #: The latest set time that each cycle has reached.
    reached: Column
    #: None if every cycle is as long as the setting says.
    length: Column | None
    discount: Column
    severity_discount: Column
    #: By the name of each state's and disutility's parameter.
    values: dict[str, Column]


def write_cycles(
    sheet: Sheet,
    calculation: Calculation,
    cohort: tuple[Formula, Formula],
    settings: Settings,
    inputs: Inputs,
    in_use: Mapping[str, Formula],
    norm: NormCells,
) -> Cycles:
    """Write the sheet, and return its columns."""
    plan, timeline, by_patient = calculation.plan, calculation.timeline, calculation.group.patients
    notes = ["The first row is the model's start, at which one-off losses are counted."]
    notes += ["The norm is pasted: it is the mean over the patients."] * (by_patient is not None)
    sheet.title(f"Utilities by cycle: {calculation.group.name}", *notes)
    table = sheet.table("", timeline.time.size, frozen=1)
    table.add("Cycle", ["Start", *range(timeline.cycles)], PLAIN)
    cycle = table.column(0, np.arange(-1, timeline.cycles))
    is_start = Formula(f"ISTEXT({cycle.text})", cycle.value < 0)
    if plan.cycle_changes:
        length = table.add("Length in years", pasted(np.r_[0, timeline.lengths[CYCLES]]))
        start = table.add("Years at its start", pasted(timeline.start))
        counted = start + timeline.offset * length
        reached = table.add("Years reached, for set times", start + plan.clock.slack * length)
    else:
        length, counted = None, (cycle + timeline.offset) * settings.cycle_length
        start = table.add("Years at its start", when(is_start, 0, cycle * settings.cycle_length))
        reached = start
    time = start
    if timeline.offset or plan.trace_start:
        if plan.trace_start:
            counted += settings.trace_start
        time = table.add("Years when it is counted", when(is_start, 0, counted))
    discount = table.add("Discount factor", settings.discounting.factor(time))
    for_shortfall = table.add(
        "Discount factor for the shortfall", settings.severity_discounting.factor(time)
    )
    if by_patient is None:
        baseline = norm.add(table, table.add("Age", cohort[0] + time, "0.00"), cohort[1])
    else:
        baseline = table.add("Norm", pasted(timeline.baseline))

    states = _States(table, calculation, settings, inputs, in_use, reached, baseline, {})
    for name in TopologicalSorter({s.name: states.needs(s) for s in plan.states}).static_order():
        states.add(calculation.utilities.states[name])
    values = {State.parameter_of(name): column for name, column in states.columns.items()}
    used = {name for arm in calculation.group.arms for name in arm.events}
    for loss in (loss for loss in plan.disutilities if loss.name in used):
        value = in_use[loss.parameter]
        if reference := inputs.estimates[loss.parameter].get("reference"):
            value *= settings.methods.scale(baseline, reference)
        values[loss.parameter] = table.add(f"Disutility: {loss.name}", value)
    return Cycles(reached, length, discount, for_shortfall, values)


@dataclass(frozen=True)
class _States:
    table: Table
    calculation: Calculation
    settings: Settings
    inputs: Inputs
    in_use: Mapping[str, Formula]
    reached: Column
    baseline: Column
    columns: dict[str, Column]

    def needs(self, state: State) -> list[str]:
        names = (*state.combines, *(name for _, name in state.changes))
        return [name for name in names if name in self.calculation.utilities.states]

    def add(self, state: State) -> None:
        """Add a state's utility, with a column before it for each step that changes it."""
        plan, floor, value = self.calculation.plan, self.settings.methods.floor, self._own(state)

        def before(step: str) -> Column:
            return self.table.add(f"{state.name}, before {step}", value)

        for time, name in state.changes:
            later = self.columns.get(name, self.baseline)
            value = when(self.reached >= time - 1e-9, later, before(f"its change to {name}"))
        if state.cap:
            value = least(before("the cap"), self.baseline)
        if plan.clip:
            unclipped = before("clipping")
            value = between(floor, unclipped, 1) if np.isfinite(plan.floor) else least(unclipped, 1)
        self.columns[state.name] = self.table.add(f"Utility: {state.name}", value)

    def _own(self, state: State) -> Formula:
        cells, methods, table = (
            self.inputs.estimates[state.parameter],
            self.settings.methods,
            self.table,
        )
        if state.population_share is not None:
            return cells["share"] * self.baseline
        if state.by_cycle:
            values = self.calculation.timeline.given(state.by_cycle)
            return table.add(f"{state.name}, as given", given(values))
        if state.combines and not state.baselines:
            standing_in = when(methods.is_unadjusted, self.baseline.at(0), self.baseline)
            joint = table.add(f"{state.name}: baseline", standing_in)
            parts = [(name, self.columns[name], joint) for name in state.combines]
            return methods.combined(table, state.name, parts, joint)
        if state.baselines:
            own = [
                (x, self.in_use[State.parameter_of(x)], cells[f"without {x}"])
                for x in state.combines
            ]
            utility = methods.combined(table, state.name, own, cells["without any"])
        else:
            utility = self.in_use[state.parameter]
        if not state.adjust:
            return utility
        if "reference" not in cells:
            return when(methods.is_unadjusted, utility, Formula("NA()", np.nan))
        return methods.adjusted(table, state.name, utility, self.baseline, cells["reference"])
