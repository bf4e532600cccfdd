"""The first sheet: QALYs, the shortfall, the weight and cost-effectiveness, all as formulas."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.plan import Group
from pyutil.reports.workbook.arms import Totals
from pyutil.reports.workbook.formulas import Formula, call, greatest, item, sum_product, when
from pyutil.reports.workbook.frontier import NOTES, write_ranking
from pyutil.reports.workbook.inputs import Inputs
from pyutil.reports.workbook.settings import Settings
from pyutil.reports.workbook.sheet import MONEY, PLAIN, Column, Given, Sheet, Table
from pyutil.severity.classes import TOLERANCE

_SOUTH_WEST = "Where both increments are negative, the ICER is the saving for each QALY lost."


class Check(NamedTuple):
    """A figure of the workbook, and pyutil's own value for it."""

    label: str
    cell: Formula
    value: float


@dataclass
class Results:
    """Writes one group's results, and gathers the figures to check."""

    sheet: Sheet
    appraisal: Appraisal
    group: Group
    settings: Settings
    inputs: Inputs
    #: What tells this group's sheets from the others'.
    suffix: str

    def write(self, population: Formula | Given, totals: Mapping[str, Totals]) -> Iterator[Check]:
        """Write the tables. `totals` are those of every arm that is not a blend."""
        self._checks: list[Check] = []
        self._arms(totals)
        if any(arm.comparator for arm in self.group.arms):
            self._shortfalls(population)
            self._comparisons()
            self._incremental()
        return iter(self._checks)

    def _rows(self, name: str) -> pd.DataFrame:
        table: pd.DataFrame = getattr(self.appraisal, name)
        return table.loc[table["group"] == self.group.name]

    def _table(self, heading: str, first: str, labels: list[str], *notes: str) -> Table:
        table = self.sheet.table(f"{heading}: {self.group.name}", len(labels), *notes)
        table.add(first, labels)
        self._labels = labels
        return table

    def _checked(
        self, table: Table, heading: str, content: Any, ours: Any, look: str = "0.0000"
    ) -> Column:
        column = table.add(heading, content, look)
        for row, (label, value) in enumerate(zip(self._labels, ours, strict=True)):
            if np.isfinite(value):
                self._checks.append(
                    Check(f"{self.group.name}: {label}: {heading}", column.at(row), value)
                )
        return column

    def _arms(self, totals: Mapping[str, Totals]) -> None:
        blends = [arm.name for arm in self.group.arms if arm.blend]
        names = [*totals, *blends]
        table, ours = (
            self._table("Arms", "Arm", names),
            self._rows("arms").set_index("arm").loc[names],
        )
        given = {name: self.inputs.arms[self.group.name, name] for name in names}

        def with_blends(cells: list[Formula]) -> list[Formula]:
            parts = table.column(table.width, [cell.value for cell in cells]).cells()
            return [*cells, *(sum_product(given[name]["shares"], parts) for name in blends)]

        own = with_blends([each.qalys for each in totals.values()])
        qalys = self._checked(table, "Patients' QALYs", own, ours["qalys"])
        carers = with_blends([each.carer_qalys for each in totals.values()])
        columns = {
            "qalys": qalys,
            "carers": self._checked(table, "Carers' QALYs", carers, ours["carer_qalys"]),
        }
        for_shortfall = with_blends([each.severity_qalys for each in totals.values()])
        columns["severity"] = table.add("QALYs for the shortfall", for_shortfall)
        if self._has_costs:
            columns["costs"] = table.add(
                "Costs", with_blends([given[x]["costs"] for x in totals]), MONEY
            )
        self._of = {
            name: {k: v.at(row) for k, v in columns.items()} for row, name in enumerate(names)
        }

    @property
    def _has_costs(self) -> bool:
        return bool(self._rows("arms")["costs"].notna().all())

    def _shortfalls(self, population: Formula | Given) -> None:
        ours = self._rows("severity")
        names = list(ours["comparator"])
        notes = ["The general population's QALYs are pasted."] * isinstance(population, Given)
        table = self._table("Severity", "Comparator", names, *notes)
        healthy = self._checked(
            table, "General population's QALYs", [population] * len(names), ours["population_qalys"]
        )
        own = table.add("Patients' QALYs", [self._of[name]["severity"] for name in names])
        absolute = self._checked(table, "Absolute shortfall", healthy - own, ours["absolute"])
        measures = {"absolute": absolute}
        measures["proportional"] = self._checked(
            table, "Proportional shortfall", absolute / healthy, ours["proportional"]
        )
        reached = [
            table.add(
                f"Cut-offs reached by the {measure} shortfall",
                [
                    sum_product(1 * (measures[measure].at(row) >= limits - TOLERANCE))
                    for row in range(len(names))
                ],
                PLAIN,
            )
            for measure, limits in self.settings.cut_offs.items()
        ]
        weight = item(self.settings.weights, greatest(*reached) + 1)
        weights = self._checked(table, "Weight", weight, ours["weight"], PLAIN)
        self._weight = {name: weights.at(row) for row, name in enumerate(names)}

    def _comparisons(self) -> None:
        if (ours := self._rows("comparisons")).empty:
            return
        pairs = list(zip(ours["arm"], ours["comparator"], strict=True))
        labels = [f"{arm} against {comparator}" for arm, comparator in pairs]
        notes = [_SOUTH_WEST] * self._has_costs
        table = self._table("Against each comparator", "Comparison", labels, *notes)

        def gain(what: str) -> list[Formula]:
            return [self._of[arm][what] - self._of[comparator][what] for arm, comparator in pairs]

        patients = self._checked(
            table, "Patients' incremental QALYs", gain("qalys"), ours["incremental_qalys"]
        )
        carers = table.add("Carers' incremental QALYs", gain("carers"))
        weight = table.add("Weight", [self._weight[comparator] for _, comparator in pairs], PLAIN)
        qalys = {
            "": table.add("Incremental QALYs", patients + carers),
            "weighted_": table.add("Incremental QALYs with the weight", weight * patients + carers),
        }
        if not self._has_costs:
            return
        costs = table.add("Incremental costs", gain("costs"), MONEY)
        icers: dict[str, tuple[str, Formula]] = {
            "icer": ("ICER", qalys[""]),
            "weighted_icer": ("ICER with the weight", qalys["weighted_"]),
        }
        if self.appraisal.plan.counts_carers:
            icers["icer_without_carers"] = "ICER without carers", patients
            icers["weighted_icer_without_carers"] = (
                "ICER with the weight, without carers",
                weight * patients,
            )
        for name, (heading, gained) in icers.items():
            self._checked(table, heading, _icer(costs, gained), ours[name], MONEY)

        amounts = self.settings.thresholds
        rows = [(row, amount) for row in range(len(pairs)) for amount in amounts]
        table, ours = (
            self._table(
                "Net benefit",
                "Comparison",
                [
                    f"{labels[row]}, threshold {at % len(amounts) + 1}"
                    for at, (row, _) in enumerate(rows)
                ],
            ),
            self._rows("net_benefit"),
        )
        threshold = table.add("Threshold", [amount for _, amount in rows], MONEY)
        for prefix, words in {"": "", "weighted_": " with the weight"}.items():
            benefits = [
                threshold.at(at) * qalys[prefix].at(row) - costs.at(row)
                for at, (row, _) in enumerate(rows)
            ]
            money = self._checked(
                table, f"Net monetary benefit{words}", benefits, ours[f"{prefix}net_benefit"], MONEY
            )
            table.add(f"Net health benefit{words}", when(threshold > 0, money / threshold, ""))

    def _incremental(self) -> None:
        frontiers = self._rows("frontiers")
        # With one arm against one comparator, the pairwise results say it all.
        if frontiers.empty or frontiers["arm"].nunique() == len(self._rows("comparisons")) + 1 == 2:
            return
        working = self.sheet.book.sheet(f"Frontier{self.suffix}")
        working.title(f"Dominance: {self.group.name}", *NOTES)
        for weighted, ours in frontiers[frontiers["carers"]].groupby("weighted"):
            names, whose = list(ours["arm"]), ours["weight_of"].iloc[0]
            heading = f"Fully incremental analysis{', with the weight' * bool(weighted)}"
            totals = []
            for own in map(self._of.__getitem__, names):
                patients = self._weight[whose] * own["qalys"] if weighted else own["qalys"]
                totals.append((own["costs"], patients + own["carers"]))
            ranking = write_ranking(working, heading, names, totals)
            notes = [f"Every arm takes the weight of {whose}."] * bool(weighted)
            table = self._table(heading, "Arm", names, *notes)
            table.add("Costs", ranking.costs.each(), MONEY)
            table.add("QALYs", ranking.qalys.each())
            table.add("Incremental costs", ranking.incremental_costs.each(), MONEY)
            table.add("Incremental QALYs", ranking.incremental_qalys.each())
            label = f"Fully incremental ICER{' with the weight' * bool(weighted)}"
            self._checked(table, label, ranking.icer.each(), ours["icer"], MONEY)
            table.add("Position", ranking.position.each())
            table.add("Compared with", ranking.versus.each())


def _icer(costs: Formula, qalys: Formula) -> Formula:
    is_worse = call("OR", np.logical_or, costs > 0, qalys < 0)
    is_better = call("OR", np.logical_or, costs < 0, qalys > 0)
    position = when(is_worse, "dominated", when(is_better, "dominant", "equal"))
    return when(costs * qalys > 0, costs / qalys, position)
