"""One traced arm: its trace, the years under each loss, and the QALYs of each line."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from pyutil.appraisal.calculation.amounts import EXPOSURES, Shares, by_time_to_death
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.timeline import DISCOUNTED, SEVERITY
from pyutil.appraisal.plan import BEFORE, DEATHS, Arm, Disutility, Events, State
from pyutil.common.arguments import Floats
from pyutil.reports.workbook.cycles import Cycles
from pyutil.reports.workbook.formulas import (
    Formula,
    formula,
    greatest,
    over,
    sum_product,
    when,
)
from pyutil.reports.workbook.inputs import Inputs
from pyutil.reports.workbook.settings import Settings
from pyutil.reports.workbook.sheet import PLAIN, Column, Sheet, Table, beside, given, pasted

#: More columns than this make too long a formula to add one by one.
_MOST_ADDED = 12
_TOTALS = {DISCOUNTED: "in the horizon", SEVERITY: "for the shortfall"}


class Totals(NamedTuple):
    """The cells of an arm's discounted totals."""

    qalys: Formula
    severity_qalys: Formula
    carer_qalys: Formula


class _Line(NamedTuple):
    label: str
    life_years: Formula | None
    #: At the model's rate and at the shortfall's.
    qalys: tuple[Formula, Formula]
    carer: bool = False


def write_arm(
    sheet: Sheet,
    calculation: Calculation,
    arm: Arm,
    settings: Settings,
    inputs: Inputs,
    cycles: Cycles,
) -> Totals:
    """Write the sheet, and return the arm's totals."""
    plan, group, shares = calculation.plan, calculation.group.name, Shares.of(arm)
    living = {k: v for k, v in by_time_to_death(calculation.timeline, shares).items() if v.any()}
    losses = [x for x in plan.disutilities if (group, arm.name, x.name) in inputs.events]
    near_death = any(state.dying_within for state in plan.states)
    notes = ["Each line is the sum over the cycles of an amount, a utility and the cycle's weight."]
    notes += ["The shares are pasted, with those near death taken out of each state."] * near_death
    notes += ["The model has no row for cycle 0, which is not counted."] * plan.first_cycle
    sheet.title(f"{arm.name}: {group}", *notes)
    lines = []
    if arm.qalys_before:
        stage = sheet.table("The stage before the trace", 1)
        before = stage.add("Discounted QALYs", [given(arm.qalys_before)]).at(0)
        lines.append(_Line(BEFORE, None, (before, before)))
    count = len(lines) + len(living) + len(losses)
    summary = sheet.table("Discounted totals for each patient", count + 1)
    table = sheet.table("By cycle", shares.rows)
    table.add("Cycle", np.arange(shares.rows), PLAIN)
    mark = pasted if near_death else given
    columns = {name: table.add(f"Share in {name}", mark(values)) for name, values in living.items()}
    alive = table.add(
        "Share alive", over("SUM", beside(list(columns.values()))) if living else formula(0)
    )
    tracks = {name: table.add(f"Share: {name}", given(x)) for name, x in shares.tracks.items()}
    exposed = {} if near_death else columns
    working = _Working(table, calculation, arm, settings, cycles, alive, exposed | tracks)
    lines += [working.state(name, column) for name, column in columns.items()]
    lines += [working.loss(loss, inputs) for loss in losses]
    return _summarise(summary, lines)


def _summarise(table: Table, lines: list[_Line]) -> Totals:
    table.add("State or loss", [*(line.label for line in lines), "Total"])

    def column(heading: str, cells: list[Formula | None]) -> Formula:
        values = [np.nan if cell is None else cell.value for cell in cells]
        total = over("SUM", table.column(table.width, values).cells()) if cells else formula(0)
        return table.add(heading, [*cells, total]).at(len(cells))

    column("Life years", [line.life_years for line in lines])
    return Totals(
        column("Patients' QALYs", [None if line.carer else line.qalys[0] for line in lines]),
        column(
            "QALYs for the shortfall", [None if line.carer else line.qalys[1] for line in lines]
        ),
        column("Carers' QALYs", [line.qalys[0] if line.carer else None for line in lines]),
    )


@dataclass
class _Working:
    """Adds the columns of the working as each line needs them."""

    table: Table
    calculation: Calculation
    arm: Arm
    settings: Settings
    cycles: Cycles
    alive: Column
    #: The shares that events may refer to.
    shares: dict[str, Column]

    def __post_init__(self) -> None:
        self.timeline = self.calculation.timeline
        #: The rows that are cycles. Where a cycle looks ahead, the last row only closes one.
        self.count = self.table.rows - (self.timeline.counting.offset > 0)
        rows, lengths = self.table.rows, self.cycles.length
        self.length = self.settings.cycle_length if lengths is None else lengths.below(1, rows)
        self._weights: dict[bool, list[Formula]] = {}
        self.weights(spread=True)

    def state(self, name: str, share: Column) -> _Line:
        years = self._add(f"Years in {name}", self._occupancy(share) * self.length)
        utility = self._by_cycle(State.parameter_of(self.arm.state_of(name)))
        own, for_shortfall = self.weights(spread=True)
        qalys = sum_product(years, utility, own), sum_product(years, utility, for_shortfall)
        return _Line(name, sum_product(years, own), qalys)

    def loss(self, loss: Disutility, inputs: Inputs) -> _Line:
        events = self.arm.exposures[loss.name]
        size = -inputs.events[self.calculation.group.name, self.arm.name, loss.name]
        if years := inputs.estimates[loss.parameter].get("years"):
            size *= years
        if events.kind == "once" and not events.after:
            lost = size * self.cycles.values[loss.parameter].at(0)
            return _Line(loss.name, None, (lost, lost), loss.carer)
        amounts, value = self._exposure(loss.name, events), self._by_cycle(loss.parameter)
        spread = EXPOSURES[events.kind][1]
        factors = [[each] for each in self.weights(spread=spread)]
        if spread and events.is_limited:
            window = self.timeline.window(events, self.table.rows)
            for total, whose in _TOTALS.items():
                heading = f"Part of the row to which {loss.name} applies {whose}, pasted"
                factors[total].append(self._paste(heading, window[total]))
        own, for_shortfall = (size * sum_product(amounts, value, *each) for each in factors)
        return _Line(loss.name, None, (own, for_shortfall), loss.carer)

    def weights(self, *, spread: bool) -> list[Formula]:
        """Return each cycle's weight, with its discount, for the model and for the shortfall."""
        spread = spread and self.timeline.counting.weights is not None
        if spread not in self._weights:
            self._weights[spread] = list(self._new_weights(spread=spread))
        return self._weights[spread]

    def _new_weights(self, *, spread: bool) -> Iterator[Formula]:
        timeline, rows = self.timeline, self.table.rows
        within = self.cycles.reached.below(1, rows) < self.settings.horizon - 1e-9
        discounts = self.cycles.discount, self.cycles.severity_discount
        for (total, whose), discount in zip(_TOTALS.items(), discounts, strict=True):
            weight = discount.below(1, rows)
            if spread:
                rule = timeline.factors(rows)[total] / timeline.discounts[total]
                by_row = np.r_[rule[1:], 0][:rows]
                weight *= self.table.add(f"Weight of the row {whose}", given(by_row))
            elif total == DISCOUNTED:
                weight = when(within, weight, 0)
            yield self._add(f"Discounted weight {whose}", weight)

    def _exposure(self, name: str, events: Events) -> Formula:
        share = self._among(events.among) if events.kind in ("during", "transition") else None
        if share is None:
            amounts = EXPOSURES[events.kind][0](self.timeline, events, Shares.of(self.arm))
            return self._paste(f"Exposure to {name}, pasted", amounts)
        if not isinstance(share, Column):
            share = self.table.add(f"Share exposed to {name}", share)
        if events.kind == "during":
            amount = self._occupancy(share) * self.length
        else:
            amount = share.below(1) if self.timeline.counting.offset else share
        return self._add(f"Exposure to {name}", amount)

    def _among(self, names: tuple[str, ...]) -> Formula | None:
        """Return the share who are in some columns, if a short formula can add them up."""
        shares, plan = Shares.of(self.arm), self.calculation.plan
        if set(names) == shares.living.keys():
            return self.alive
        if names == (DEATHS,) and not plan.first_cycle:
            cycle = self.table.column(0, np.arange(self.table.rows))
            return when(cycle.equals(0), 0, greatest(self.alive.below(-1) - self.alive, 0))
        entered = [name for name in names if shares.among((name,), plan).any()]
        if not set(entered) <= self.shares.keys() or not 0 < len(entered) <= _MOST_ADDED:
            return None
        return reduce(add, (self.shares[name] for name in entered))

    def _occupancy(self, share: Column) -> Formula:
        by_offset = {0: share, 0.5: (share + share.below(1)) / 2, 1: share.below(1)}
        return by_offset[self.timeline.counting.offset]

    def _by_cycle(self, parameter: str) -> Formula:
        return self.cycles.values[parameter].cells(1, self.count + 1)

    def _paste(self, heading: str, by_moment: Floats) -> Formula:
        return self.table.add(heading, pasted(by_moment[1 : self.count + 1])).cells()

    def _add(self, heading: str, content: Formula) -> Formula:
        """Add a column of the rows that are cycles, and return its range."""
        self.table.rows, rows = self.count, self.table.rows
        value = np.broadcast_to(content.value, rows)[: self.count]
        column = self.table.add(heading, Formula(content.text, value))
        self.table.rows = rows
        return column.cells()
