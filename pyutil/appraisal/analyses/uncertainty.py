"""What varies from draw to draw, and what is held fixed."""

import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from pyutil.appraisal.analyses.base_case import Row
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.appraisal.plan import Arm
from pyutil.common.arguments import Floats

#: What `varied` holds if no draw differs from another.
NOTHING = "nothing"


class Part(StrEnum):
    """Something that the results rest on."""

    OWN_QALYS = "the model's QALYs"
    OWN_INCREMENTS = "the model's incremental QALYs"
    WEIGHT = "the severity weight"
    UTILITIES = "utilities"
    OWN_UTILITIES = "the model's own utilities"
    OTHER_UTILITIES = "the other utilities"
    CARERS = "carers' disutilities"
    OCCUPANCY = "state occupancy"
    SOME_OCCUPANCY = "some arms' state occupancy"
    EXPOSURE = "the exposure to some events"
    BEFORE = "the QALYs before the trace"
    TOTALS = "total QALYs"
    CARER_TOTALS = "the totals of carers' QALYs"
    COSTS = "costs"
    INCREMENTAL_COSTS = "incremental costs"


#: With only these held fixed, the draws still cover most of what is unknown.
_LESSER = {Part.WEIGHT, Part.EXPOSURE, Part.BEFORE, Part.CARER_TOTALS}


class Uncertainty(NamedTuple):
    """One group's parts that vary, and those that do not."""

    varied: list[Part]
    held_fixed: list[Part]

    @classmethod
    def stored(cls, row: Mapping[str, Any]) -> "Uncertainty":
        """Read a row that was saved when the table held only words."""
        lists = row["varied"].removesuffix(" only"), row["held_fixed"]
        words = (re.split(", | and ", each) for each in lists)
        return cls(*([Part(x) for x in each if x not in ("", NOTHING)] for each in words))

    @property
    def label(self) -> str:
        """A few words to stand beside each figure that comes from the draws."""
        return _joined(self.varied) + " only" * bool(self.held_fixed) if self.varied else NOTHING

    def row(self) -> Row:
        """Return the two lists in words, and the facts that a report turns on."""
        utilities = Part.UTILITIES in self.varied or Part.OWN_UTILITIES in self.varied
        return {
            "varied": self.label,
            "held_fixed": _joined(self.held_fixed),
            "varies_utilities": utilities,
            "varies_disutilities": utilities or Part.CARERS in self.varied,
            "varies_totals": Part.TOTALS in self.varied,
            "holds_weight": Part.WEIGHT in self.held_fixed,
            "holds_inputs": not _LESSER.issuperset(self.held_fixed),
        }


def uncertainty_of(
    calculation: Calculation, inputs: dict[str, Floats], own: OwnDraws
) -> Uncertainty:
    """Say what the draws vary."""
    arms, plan, final = calculation.group.arms, calculation.plan, own.gives("qalys")
    terms = (term for each in calculation.terms.values() for term in each)
    used = {x for term in terms for x in calculation.utilities.inputs[term.item.parameter]}

    def vary(names: Iterable[str]) -> bool:
        return any(np.ptp(inputs[name]) > 0 for name in names if name in inputs)

    varies = {Part.OWN_QALYS: True} if final else {}
    if "qalys" in own.increments:
        varies = {Part.OWN_INCREMENTS: True, Part.WEIGHT: False}
    if not final and (calculation.terms or not arms):
        whose = Part.OWN_UTILITIES if own.utilities else Part.UTILITIES
        varies[whose] = vary(calculation.utilities.items)
        others = {state.parameter for state in plan.states} - own.utilities.keys()
        if own.utilities and vary(others & used):
            varies[Part.OTHER_UTILITIES] = True
    if final and vary({loss.parameter for loss in plan.disutilities if loss.carer} & used):
        varies[Part.CARERS] = True
    if not final and calculation.terms:
        varies[Part.OCCUPANCY] = own.traces.keys() == calculation.terms.keys()
        if own.traces and not varies[Part.OCCUPANCY]:
            varies[Part.SOME_OCCUPANCY] = True
    if not final and (totals := [arm.parameter for arm in arms if arm.total]):
        varies[Part.TOTALS] = vary(totals)
    if any(np.isfinite(arm.costs) for arm in arms):
        costs = Part.INCREMENTAL_COSTS if "costs" in own.increments else Part.COSTS
        varies[costs] = own.gives("costs")
    varied = [part for part in varies if varies[part]]
    fixed = [part for part in varies if not varies[part]]
    # Beside occupancy or costs, these would only lengthen the list.
    lesser = _never_drawn(arms, own) if _LESSER.issuperset(fixed) else []
    return Uncertainty(varied, fixed + lesser)


def _never_drawn(arms: tuple[Arm, ...], own: OwnDraws) -> list[Part]:
    tracks = {arm.name: set(arm.tracks) for arm in arms if arm.tracks is not None}
    present = {
        Part.EXPOSURE: any(tracks.get(k, set()) - x.tracks.keys() for k, x in own.traces.items()),
        Part.BEFORE: not own.gives("qalys") and any(arm.qalys_before for arm in arms),
        Part.CARER_TOTALS: any(arm.carer_qalys for arm in arms),
    }
    return [part for part in present if present[part]]


def _joined(parts: list[Part]) -> str:
    names = [part.value for part in parts]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
