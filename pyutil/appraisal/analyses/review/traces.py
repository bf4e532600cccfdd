"""Review the time that one group's traces and horizon cover."""

import numpy as np

from pyutil.appraisal.calculation.amounts import Shares
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.timeline import CYCLES, UNDISCOUNTED
from pyutil.appraisal.plan import Arm
from pyutil.common.cycles import in_words
from pyutil.errors import listed, warn

#: A trace with more of its cohort alive at the end is not a lifetime's.
STILL_ALIVE = 0.01
#: Whole cycles may last so many times the horizon without a warning.
OVERRUN = 1.02


def review_traces(calculation: Calculation) -> None:
    """Warn of traces that are not a lifetime's, or that are longer than one."""
    _review_whole_years(calculation)
    _review_horizon(calculation)
    for arm in calculation.group.arms:
        if arm.trace is not None:
            _review_trace(calculation, arm)


def _review_whole_years(calculation: Calculation) -> None:
    """Warn where long cycles fall just short of the years by which they are discounted."""
    plan, timeline = calculation.plan, calculation.timeline
    short = np.ceil(timeline.time - 1e-9) - timeline.time
    just = (short > 1e-9) & (short < plan.clock.slack * timeline.lengths)
    matters = {"stepped": just, "after-first-year": just & (timeline.time < 1)}
    if plan.discount_rate and (years := timeline.time[matters.get(plan.discount_method, [])]).size:
        warn(
            f"A cycle is counted after {years[0]:.4f} years, and so is discounted as in the year "
            "before. If the model has 52 weeks to a year, give a week's length as 0.019230769231."
        )


def _review_horizon(calculation: Calculation) -> None:
    """Warn where the QALYs are not those of the horizon, or a shortfall's are no more than that."""
    plan, horizon = calculation.plan, calculation.plan.horizon
    if horizon is None:
        return
    counted = float(plan.clock.years(cycles := plan.clock.within(horizon)))
    rows = [len(arm.trace) for arm in calculation.group.arms if arm.trace is not None]
    if counted > OVERRUN * horizon and calculation.timeline.covered(max(rows, default=0)) >= cycles:
        warn(
            f"The horizon of {in_words(horizon)} ends within a cycle, which is counted in full. "
            f"The QALYs are those of {in_words(counted)}."
        )
    current = [arm for arm in calculation.group.current_care if arm.total]
    totals = [arm.name for arm in current if arm.severity_qalys is None]
    if totals and horizon < calculation.population_life_years:
        warn(
            f"The shortfall takes the QALYs of {listed(totals)} as a lifetime's. If patients "
            f"outlive the horizon of {in_words(horizon)}, that overstates it: give their lifetime "
            "QALYs as severity_qalys."
        )


def _review_trace(calculation: Calculation, arm: Arm) -> None:
    plan, timeline, alive = calculation.plan, calculation.timeline, Shares.of(arm).alive
    times = plan.clock.years(np.arange(alive.size, dtype=float))
    ages = calculation.group.age + plan.trace_start + times
    # A few in a hundred outlive the life table, and the population's QALYs stop there too.
    cut_short = (alive > STILL_ALIVE) & (ages < plan.life_table.last_age - 1)
    is_current = arm in calculation.group.current_care
    if cut_short[-1]:
        whose = "its" if arm.comparator else "its blend's"
        effect = f"overstates {whose} shortfall" if is_current else "understates its QALYs"
        warn(
            f'The trace of "{arm.name}" ends after {times[-1]:.3g} '
            f"years with {alive[-1]:.1%} still alive. That is not a lifetime, and {effect}."
        )
    counted = int(timeline.factors(None)[UNDISCOUNTED, CYCLES].sum())
    if counted < alive.size - 1 and cut_short[counted]:
        warn(
            f'The horizon ends with {alive[counted]:.1%} of "{arm.name}" still alive. '
            f"Its QALYs stop there{', but a shortfall uses the whole trace' * is_current}."
        )
    weights = timeline.factors(alive.size)[UNDISCOUNTED, CYCLES].sum()
    if plan.cycle_weights and counted < alive.size - 1 and abs(weights - counted) > 0.02:
        warn(
            f"The horizon is {counted:,} cycles, but the model's own weights add up to "
            f"{weights:,.2f} within it. If the model would weight so many rows differently, give "
            "a timing in their place."
        )
    lifetime = calculation.population_life_years
    if (years := timeline.years_lived(alive).sum()) > lifetime + 1:
        warn(
            f'Patients on "{arm.name}" live {years:.1f} years, longer than the general '
            f"population's {lifetime:.1f}. Check the cycle length."
        )
    dying = [state for state in plan.states if state.dying_within]
    if dying and len({arm.state_of(column) for column in Shares.of(arm).living}) > 1:
        warn(
            "Those who are near death are taken from each state in proportion to its size, since "
            "a trace does not show which state they are in."
        )
