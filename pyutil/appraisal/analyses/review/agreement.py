"""Check the calculation against the model's own totals, and find the settings that match them."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product
from typing import Any

import numpy as np

from pyutil.appraisal.calculation.engine import CARER_QALYS, QALYS, Calculation
from pyutil.appraisal.counting import TIMINGS
from pyutil.appraisal.plan import EVERYONE, Group, Plan
from pyutil.appraisal.specification.file import File
from pyutil.common.arguments import Floats
from pyutil.common.cycles import TIMINGS as MOMENTS
from pyutil.common.discounting import METHODS
from pyutil.errors import collected_warnings, listed, name_key, warn
from pyutil.readers.layouts.exports.arms import split_heading
from pyutil.readers.layouts.exports.columns import state_keys, state_of

#: A saved trace's rounding explains this share of a total.
TOLERANCE = 2e-4


def review_agreement(plan: Plan, file: File) -> None:
    """Warn where the arms may not be as the model has them."""
    _review_totals(plan)
    _review_untaken(plan)
    _review_subgroups(file)


def _review_totals(plan: Plan) -> None:
    """Warn where an arm's QALYs are not the model's own, whether adjusted for age or not."""
    for group in plan.groups:
        if stated := {x.name: x.model_qalys for x in group.arms if x.model_qalys is not None}:
            _review(plan, group, stated, f' in "{group.name}"' * (group.name != EVERYONE))


def _review_untaken(plan: Plan) -> None:
    """Warn of a state such as "ill_new", which is named for an arm that does not take it."""
    arms = [arm.name for arm in plan.arms if arm.trace is not None]
    traced = plan.traced
    used = {*traced, *(x for s in plan.states for x in (*s.combines, *(to for _, to in s.changes)))}
    keys = state_keys(traced)
    for name in (state.name for state in plan.states if state.name not in used):
        if (found := split_heading(state_of(name), arms)) and name_key(found[1]) in keys:
            warn(
                f'No arm takes the state "{name}". If "{found[0]}" should, give that arm '
                f'states = {{ "{found[1]}" = "{name}" }}.'
            )


def _review_subgroups(file: File) -> None:
    """Warn of QALYs that an arm has in the whole population, and that a subgroup leaves out."""
    for name, arm in file.arms.items():
        for key in (x for x in ("qalys_before", "carer_qalys") if getattr(arm, x, None)):
            if without := [k for k, own in arm.subgroups.items() if getattr(own, key, 0) is None]:
                warn(
                    f'"{name}" has {key}, which do not carry over to {listed(without)} and are '
                    "taken as 0 there. Give each subgroup its own."
                )


def _review(plan: Plan, group: Group, stated: dict[str, float], place: str) -> None:
    totals = np.array(list(stated.values()))
    rounding = [0.5 * 10.0 ** int(Decimal(repr(x)).as_tuple().exponent) for x in stated.values()]
    allowed = rounding + TOLERANCE * np.abs(totals)

    def qalys(**changes: Any) -> Floats:
        """Return the patients' QALYs, and then those with the carers', as some models report."""
        with collected_warnings():
            calculation = Calculation(replace(plan, **changes), group)
            own = calculation.base_case[0, [calculation.arms[x] for x in stated]]
            return np.array([own[:, QALYS], own[:, QALYS] + own[:, CARER_QALYS]])

    def misfit(changes: dict[str, Any]) -> float:
        adjustments = {plan.adjustment, "none"}
        gaps = (np.abs(qalys(**changes, adjustment=x) - totals) / allowed for x in adjustments)
        return round(min(float(gap.max(axis=1).min()) for gap in gaps), 3)

    if misfit({}) <= 1:
        return
    own = qalys(adjustment="none")[0]
    worst = int(np.argmax(np.abs(own - totals) / allowed))
    nearest = min(sorted(_other_conventions(plan), key=len), key=misfit)
    keys = " and ".join(f'{key} = "{value}"' for key, value in nearest.items())
    advice = "Unless you meant to depart from the model, check the utilities and the settings."
    warn(
        f'The model gives "{list(stated)[worst]}" {totals[worst]:.6g} QALYs{place}, but its trace '
        f"gives {own[worst]:.6g} before any adjustment for age. "
        + (f"They agree with {keys} under [settings]." if misfit(nearest) <= 1 else advice)
    )


def _other_conventions(plan: Plan) -> Iterator[dict[str, Any]]:
    """Yield the changes that lead to each other way of counting and discounting the cycles."""
    choices = {
        "discount_method": METHODS,
        "timing": [plan.timing] if plan.cycle_weights or plan.first_cycle else TIMINGS,
        "discount_at": [plan.discount_at, *MOMENTS],
    }
    for values in product(*choices.values()):
        yield {k: v for k, v in zip(choices, values, strict=True) if v != getattr(plan, k)}
