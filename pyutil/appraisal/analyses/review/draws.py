"""Review one group's draws."""

from itertools import combinations, pairwise

import numpy as np

from pyutil.appraisal.calculation.engine import COSTS, QALYS, SEVERITY_QALYS, Calculation
from pyutil.appraisal.calculation.timeline import CYCLES
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.appraisal.plan import Plan, State
from pyutil.common.arguments import Floats
from pyutil.errors import listed, warn

#: The share of draws in which two states may change order without a warning.
CROSSING = 0.05
#: How far the mean of a model's own draws may lie from its base case without a warning.
DRIFT = 0.1

_OUTCOMES = {
    "qalys": (QALYS, "QALYs"),
    "severity_qalys": (SEVERITY_QALYS, "QALYs for the shortfall"),
    "costs": (COSTS, "costs"),
}
_FEWEST_DRAWS, _MOST_DRAWS_COMPARED, _MOST_PAIRS_NAMED = 50, 2000, 3


def review_draws(
    calculation: Calculation, inputs: dict[str, Floats], own: OwnDraws, outcomes: Floats
) -> None:
    """Warn of what is doubtful in one group's draws."""
    _review_means(calculation, own, outcomes)
    if own.gives("qalys"):
        _review_first_draw(calculation, outcomes)
        return
    plan = calculation.plan
    measured = [*(state for state in plan.states if state.measured), *plan.disutilities]
    if fixed := [
        x.name for x in measured if np.isnan(x.std_error) and x.parameter not in own.utilities
    ]:
        warn(f"No uncertainty is given for {listed(fixed)}, so the draws hold that fixed.")
    # A utility is furthest out where the population's is highest or lowest.
    baseline = calculation.timeline.baseline[CYCLES]
    moments = [1, 1 + int(baseline.argmax()), 1 + int(baseline.argmin())]
    curves = calculation.utilities.curves(inputs, moments=moments)
    for state in plan.states:
        values = curves[state.parameter]
        outside = ((values >= 1) | (values <= plan.floor)).any(axis=1)
        # The base case has its own warning, and draws that do not vary would only repeat it.
        if np.ptp(values, axis=0).any() and (count := int(outside.sum())):
            action = "were clipped" if plan.clip else "are kept; clip would bound them"
            warn(f'{count:,} draws of "{state.name}" leave the scale once adjusted, and {action}.')
    _review_order(calculation, curves, own)
    _review_ordered(plan, curves)


def _review_means(calculation: Calculation, own: OwnDraws, outcomes: Floats) -> None:
    """Warn where the model's own draws are not centred on its base case."""
    for outcome, (axis, what) in _OUTCOMES.items():
        draws, base = outcomes[..., axis], calculation.base_case[0, :, axis]
        against, by_chance = "", np.zeros(1)
        if outcome in own.increments:
            at = calculation.arms[reference := own.increments[outcome].reference]
            draws, base = draws - draws[:, [at]], base - base[at]
            # A difference may be so near 0 that chance alone moves its mean by a tenth.
            against = f' less those of "{reference}"'
            by_chance = 3 * draws.std(axis=0) / np.sqrt(len(draws))
        drawn = draws.mean(axis=0)
        far = np.abs(drawn - base) > np.maximum(DRIFT * np.abs(base), by_chance)
        if far.any() and (own.gives(outcome) or (axis == QALYS and own.count)):
            at = int(far.argmax())
            warn(
                f'The draws of the {what} of "{calculation.group.arms[at].name}"{against} average '
                f"{drawn[at]:,.6g}, but its base case is {base[at]:,.6g}. Check that they are for "
                "one patient of this arm, and discounted in the same way."
            )


def _review_first_draw(calculation: Calculation, outcomes: Floats) -> None:
    """Warn of a spreadsheet's live row above its draws, which shows the base case."""
    if len(outcomes) < _FEWEST_DRAWS:
        return
    draws, base = (x[..., [QALYS, COSTS]] for x in (outcomes, calculation.base_case[0]))
    varies = np.ptp(draws, axis=0) > 0
    # The base case may have been typed in rounded.
    is_base = np.abs(draws[0] - base) < 0.01 * draws.std(axis=0)
    if varies.sum() > 1 and is_base[varies].all():
        warn(
            f"The first of the {len(draws):,} draws is the base case. If it is a spreadsheet's "
            "live row, leave it out by naming the column that numbers the draws, as in "
            'columns = { draw = "HEADING" }.'
        )


def _review_order(calculation: Calculation, curves: dict[str, Floats], own: OwnDraws) -> None:
    """Warn where states that are drawn apart from one another often change places."""
    plan, base = calculation.plan, calculation.utilities.curves({}, moments=[1])
    chains = {name: chain for chain in plan.ordered for name in chain}
    traced = set(plan.traced)
    states = [
        s
        for s in plan.states
        if s.measured and s.name in traced and s.parameter not in own.utilities
    ]
    means = {s.name: base[s.parameter].item() for s in states}
    drawn = {s.name: curves[s.parameter][:_MOST_DRAWS_COMPARED, 0].copy() for s in states}
    states.sort(key=lambda state: -means[state.name])
    crossings = []
    for upper, lower in combinations(states, 2):
        joint = (upper.model and upper.model == lower.model) or lower.name in chains.get(
            upper.name, ()
        )
        if not joint and means[upper.name] > means[lower.name]:
            above, below = drawn[upper.name], drawn[lower.name]
            if (share := np.count_nonzero(below > above) / above.size) > CROSSING:
                crossings.append((share, f'"{lower.name}" above "{upper.name}" in {share:.0%}'))
    if crossings:
        worst = [text for _, text in sorted(crossings, reverse=True)[:_MOST_PAIRS_NAMED]]
        more = f", and {len(crossings) - len(worst)} more pairs cross" * (
            len(crossings) > len(worst)
        )
        warn(
            f"Independent draws put {'; '.join(worst)} of draws{more}. If that order is not "
            "plausible, list the states under [settings] as ordered, the best first."
        )


def _review_ordered(plan: Plan, curves: dict[str, Floats]) -> None:
    """Warn where states that were drawn in order do not stay in it."""
    for upper, lower in (pair for chain in plan.ordered for pair in pairwise(chain)):
        above, below = (curves[State.parameter_of(name)][:, 0] for name in (upper, lower))
        if (share := np.mean(below > above)) > CROSSING:
            warn(
                f'"{upper}" and "{lower}" are ordered, but as applied in the first cycle they '
                f"change places in {share:.0%} of draws. The order holds only for pyutil's own "
                "draws, before they are adjusted for age and sex."
            )
