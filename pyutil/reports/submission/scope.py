"""One group's share of an appraisal, and the ways in which every part writes its figures."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.analyses.uncertainty import Uncertainty
from pyutil.appraisal.calculation.decision import CHEAPER
from pyutil.appraisal.plan import Group
from pyutil.common.results import records
from pyutil.reports.document import Inline
from pyutil.reports.document.tables import Column, Row, column, number, written
from pyutil.reports.text import sentence_case
from pyutil.severity.weights import weight_of
from pyutil.tables import Source

#: Increments keep this many significant figures, so that dividing them gives the ICER shown.
_SIGNIFICANT = 4

#: Words, or words and citations, without their full stop.
Sentence = str | tuple[Inline, ...]


class Way(NamedTuple):
    """One way to count QALYs: with the severity weight or not, and with carers' or not."""

    weighted: bool
    carers: bool
    #: Empty if there is no other way.
    words: str


class Scope:
    """An appraisal as it bears on the whole population or on one subgroup."""

    def __init__(self, appraisal: Appraisal, group: Group) -> None:
        self.appraisal, self.plan, self.group = appraisal, appraisal.plan, group
        self._rows: dict[str, list[Row]] = {}

    def frame(self, name: str) -> pd.DataFrame:
        """Return this group's part of one of the result's tables."""
        table: pd.DataFrame = getattr(self.appraisal, name)
        return table[table["group"] == self.group.name]

    def rows(self, name: str, **matching: object) -> list[Row]:
        """Return the rows of one of the result's tables, leaving out other groups'."""
        if name not in self._rows:
            rows = records(getattr(self.appraisal, name))
            self._rows[name] = [r for r in rows if r.get("group") in (None, self.group.name)]
        return [row for row in self._rows[name] if all(row[k] == v for k, v in matching.items())]

    def caption(self, text: str) -> str:
        """Name the group in a caption, if there are several."""
        return f"{text} ({self.group.name})" if len(self.plan.groups) > 1 else text

    def cite(self, *names: str) -> list[Source]:
        """Return those of some sources that the appraisal used."""
        return [source for source in self.appraisal.sources if source.name in names]

    @cached_property
    def plane(self) -> pd.DataFrame:
        """Each comparison's increments in each draw. It is empty if nothing varies."""
        if not (self.rows("acceptability") and self.rows("comparisons")):
            return pd.DataFrame(columns=["arm", "comparator"])
        return replace(self.appraisal, comparisons=self.frame("comparisons")).plane()

    @cached_property
    def has_weight(self) -> bool:
        """Whether the severity weight changes any base-case result."""
        return any(row["weight"] != 1 for row in self.rows("severity"))

    @cached_property
    def has_carers(self) -> bool:
        """Whether any arm has carers' QALYs."""
        return any(row["carer_qalys"] for row in self.rows("arms"))

    @cached_property
    def uncertainty(self) -> Row:
        """What this group's draws vary, and what they hold fixed."""
        [row] = self.rows("uncertainty")
        return row if "varies_utilities" in row else {**row, **Uncertainty.stored(row).row()}

    @cached_property
    def draws_utilities(self) -> bool:
        """Whether the states' utilities vary in the draws of any group."""
        return any(each.uncertainty["varies_utilities"] for each in scopes_of(self.appraisal))

    @cached_property
    def draws_have_weight(self) -> bool:
        """Whether the severity weight changes any draw."""
        weights = (self.frame("draws")[f"weight: {r['comparator']}"] for r in self.rows("severity"))
        return any((each != 1).any() for each in weights)

    @cached_property
    def is_ranked(self) -> bool:
        """Whether the fully incremental analysis says more than the pairwise one."""
        arms = len(self.rows("incremental"))
        return arms > 2 or (arms == 2 and not self.rows("comparisons"))

    @cached_property
    def ways(self) -> list[Way]:
        """The ways of counting QALYs that give different pairwise results. The fullest is last."""
        return self._ways(has_weight=self.has_weight)

    @cached_property
    def ranking_ways(self) -> list[Way]:
        """The same for the fully incremental analysis, which takes only one comparator's weight."""
        return self._ways(has_weight=any(row["weight"] != 1 for row in self.rows("frontiers")))

    @cached_property
    def whose_weight(self) -> str:
        """A sentence on whose weight applies when all arms are ranked, if there is a choice."""
        rows = self.rows("frontiers", weighted=True)
        if not rows or len(self.rows("severity")) < 2:
            return ""
        return (
            "When all the treatments are compared together, each takes the severity weight of "
            f"{rows[0]['weight_of']}, which is {rows[0]['weight']:.4g} in the base case."
        )

    def _ways(self, *, has_weight: bool) -> list[Way]:
        weights = {False: "without the severity weight", True: "with the severity weight"}
        carers = {False: "patients only", True: "patients and carers"}
        return [
            Way(w, c, sentence_case(", ".join(filter(None, [whose, how]))))
            for c, whose in (carers if self.has_carers else {False: ""}).items()
            for w, how in (weights if has_weight else {False: ""}).items()
        ]

    def money(self, heading: str, key: str, places: int = 0) -> Column:
        """Make a column of amounts."""
        return column(heading, key, lambda amount: self.amount(amount, places))

    def amount(self, amount: float, places: int = 0) -> str:
        """Write an amount of money."""
        sign = "\N{MINUS SIGN}" * bool(round(amount, places) < 0)
        return f"{sign}{self.plan.currency}{abs(amount):,.{places}f}"

    def costs(
        self,
        rows: Iterable[Row],
        heading: str = "Incremental costs",
        key: str = "incremental_costs",
    ) -> Column:
        """Make a column of costs, with pence if they matter to any increment."""
        increments = (row.get("incremental_costs", 0) for row in rows)
        places = places_for((each for each in increments if each % 1), least=0)
        return self.money(heading, key, 2 * bool(places))

    def icer(self, heading: str = "ICER per QALY", prefix: str = "") -> Column:
        """Make a column of ICERs that cannot be misread."""

        def cell(row: Row) -> str:
            icer, position = row.get(f"{prefix}icer", np.nan), row.get(f"{prefix}position", np.nan)
            if pd.isna(icer):
                return "" if pd.isna(position) else sentence_case(position)
            return self.amount(icer) + " saved per QALY lost" * (position == CHEAPER)

        return Column(heading, cell)

    def shortfall_columns(self) -> tuple[Column, Column]:
        """Make the columns of shortfalls, in which none is rounded up to a cut-off."""

        def cell(row: Row, key: str, places: int, kind: str) -> str:
            if pd.isna(row.get(key, np.nan)):
                return ""
            return written(row[key], f".{places + self._extra_places(row)}{kind}")

        return (
            Column("Absolute shortfall", lambda row: cell(row, "absolute", 2, "f")),
            Column("Proportional shortfall", lambda row: cell(row, "proportional", 1, "%")),
        )

    def _extra_places(self, row: Row) -> int:
        for extra in range(7):
            shown = round(row["absolute"], 2 + extra), round(row["proportional"], 3 + extra)
            if weight_of(*shown, self.plan.rules) == row["weight"]:
                return extra
        return 0


def scopes_of(appraisal: Appraisal) -> list[Scope]:
    """Return the scope of the whole population, and then of each subgroup."""
    return [Scope(appraisal, group) for group in appraisal.plan.groups]


def counted(pair: Row, way: Way) -> Row:
    """Return a comparison's row with the QALYs, ICER and position of one way of counting."""
    prefix, suffix = "weighted_" * way.weighted, "_without_carers" * (not way.carers)
    weight = pair["weight"] if way.weighted else 1
    carers = pair["incremental_carer_qalys"] if way.carers else np.nan
    return {
        **pair,
        "way": way.words,
        "weight": weight if way.weighted else np.nan,
        "incremental_carer_qalys": carers,
        "counted_qalys": weight * pair["incremental_qalys"] + np.nan_to_num(carers),
        "icer": pair[f"{prefix}icer{suffix}"],
        "position": pair[f"{prefix}position{suffix}"],
    }


def places_for(values: Iterable[Any], least: int = 3) -> int:
    """Count the decimal places that show the smallest of some increments closely enough."""
    sizes = [abs(value) for value in values if pd.notna(value) and value]
    needed = _SIGNIFICANT - 1 - math.floor(math.log10(min(sizes, default=1e9)))
    return min(max(least, needed), 8)


def qaly_form(rows: Iterable[Row], *keys: str) -> str:
    """Return the format for a table's QALYs, given the columns that its ICERs are divided by."""
    return f".{places_for(row.get(key) for row in rows for key in keys)}f"


def sentences(*each: str) -> str:
    """Join those of some sentences that are not empty."""
    return " ".join(filter(None, each))


def weight_column(heading: str = "Severity weight") -> Column:
    """Make the column of severity weights."""
    return number(heading, "weight", ".4g")


def chance(probability: float) -> str:
    """Write a probability, so that only a certainty reads as one."""
    if 0 < probability < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= probability < 1 - 1e-9 else f"{probability:.1%}"


def pair_name(row: Row) -> str:
    """Name a comparison, or the comparator if it stands alone."""
    return row["comparator"] if pd.isna(row["arm"]) else f"{row['arm']} against {row['comparator']}"
