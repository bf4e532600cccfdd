"""How an appraisal counts and discounts its cycles, for R/heemod.R and R/hesim.R to match."""

from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.analyses.base_case import utilities
from pyutil.appraisal.calculation.timeline import CYCLES, DISCOUNTED
from pyutil.appraisal.plan import EVERYONE
from pyutil.common.discounting import discount_factor
from pyutil.errors import InputError, warn


def counting(appraisal: Appraisal, group: str | None) -> dict[str, Any]:
    """Give each cycle's utilities and discounted weight, and the state of each arm's columns."""
    if not isinstance(appraisal, Appraisal):
        raise InputError("appraisal must come from run_appraisal().")
    calculation = appraisal._calculation(group or EVERYONE)
    plan, timeline = calculation.plan, calculation.timeline
    names, arms = [state.name for state in plan.states], timeline.group.arms
    if not names or any(state.dying_within for state in plan.states):
        raise InputError("The appraisal needs a utility for each state, and none by time to death.")
    if plan.cycle_changes:
        raise InputError(
            "The appraisal's cycles change in length, but this model needs one length."
        )
    if any(arm.events for arm in arms):
        warn("Only the states' utilities are handed back. Add the events' losses in your model.")
    traces = [(arm, arm.trace) for arm in arms if arm.trace is not None]
    states = [(arm.name, x, arm.state_of(str(x))) for arm, trace in traces for x in trace.columns]
    untraced = [(None, name, name) for name in names]
    rows = max((len(trace) for _, trace in traces), default=timeline.cycles)
    return {
        "group": timeline.group.name,
        "cycle_length": plan.cycle_length,
        "offset": float(timeline.counting.offset),
        # Such rows are a model's counts as they stand, whichever method led to them.
        "counts_every_row": bool(plan.cycle_weights)
        and timeline.counting.offset == plan.first_cycle,
        "weights": timeline.factors(rows)[DISCOUNTED, CYCLES],
        # The continuous rate that gives the same factor after a year.
        "force": float(-np.log(discount_factor(1, plan.discount_rate, plan.discount_method))),
        # A stored result's own table may have other rows than these weights.
        "utilities": utilities(calculation)[names],
        "states": pd.DataFrame(states or untraced, columns=["arm", "column", "state"]),
    }
