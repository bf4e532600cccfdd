"""The value of each state and each loss at each moment."""

from collections.abc import Collection, Mapping
from graphlib import TopologicalSorter
from typing import TypeAlias

import numpy as np

from pyutil import adjustment
from pyutil.appraisal.calculation.timeline import Timeline
from pyutil.appraisal.plan import Disutility, Plan, State
from pyutil.common.arguments import Floats
from pyutil.common.scale import floor_needed
from pyutil.comorbidity import methods as comorbidity
from pyutil.errors import listed

#: Inputs by their `parameter` names, with one value a case. One left out takes its base value.
Values: TypeAlias = Mapping[str, Floats | float]
Moments: TypeAlias = slice | list[int]


def why_not(plan: Plan) -> dict[str, str]:
    """Say which of a plan's methods cannot be applied to it, and why."""
    reasons = {}
    method = adjustment.METHODS.get(plan.adjustment)
    if method and method.needs_floor and np.isinf(plan.floor):
        reasons["adjustment"] = floor_needed(plan.adjustment)
    adjusted = [s for s in plan.states if (s.measured or s.baselines) and s.adjust]
    if method and (unplaced := [state.name for state in adjusted if state.ref_age is None]):
        reasons["adjustment"] = (
            f"Adjusting needs ref_age and ref_prop_female for {listed(unplaced)}."
        )
    for state in plan.states:
        count = len(state.combines)
        reason = comorbidity.why_not(plan.comorbidity, count, plan.value_set, plan.floor)
        if state.combines and reason:
            reasons["comorbidity"] = reason
    return reasons


class Utilities:
    """One group's states and losses, each known by its parameter's name."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline, self.plan = timeline, timeline.plan
        self.states = {state.name: state for state in self.plan.states}
        items: list[State | Disutility] = [*self.plan.states, *self.plan.disutilities]
        self.items = {each.parameter: each for each in items}
        needs = {name: self._needs(item) for name, item in self.items.items()}
        self._order = list(TopologicalSorter(needs).static_order())
        #: Every input that each one's value depends on, its own included.
        self.inputs: dict[str, set[str]] = {}
        for name in self._order:
            self.inputs[name] = {name}.union(*(self.inputs[other] for other in needs[name]))
        self._references: dict[tuple[float | None, float | None], Floats] = {}

    def curves(
        self, values: Values, wanted: Collection[str] | None = None, moments: Moments = slice(None)
    ) -> dict[str, Floats]:
        """Return each wanted value, with one row per case and one column per moment."""
        wanted = self.items if wanted is None else wanted
        needed, curves = (
            set[str]().union(*map(self.inputs.__getitem__, wanted)),
            dict[str, Floats](),
        )
        for name in filter(needed.__contains__, self._order):
            item = self.items[name]
            if isinstance(item, Disutility):
                curves[name] = self._loss(item, values, moments)
            else:
                curves[name] = self._state(item, values, moments, curves)
        return {name: curves[name] for name in wanted}

    def is_linear(self, name: str) -> bool:
        """Tell whether a value is a straight line in its own input, and depends on no other."""
        item, plan = self.items[name], self.plan
        if isinstance(item, Disutility):
            return True
        bent = item.cap or plan.clip or plan.adjustment == "bounded"
        return item.measured and self.inputs[name] == {name} and not bent

    def measured(self, state: State, values: Values) -> Floats:
        """Return a state's utility in its reference population, as a column."""
        if not state.combines:
            return np.reshape(values.get(state.parameter, state.mean), (-1, 1))
        parts = [self.measured(self.states[name], values) for name in state.combines]
        return self._combined(parts, np.array(state.baselines), np.array(state.joint_baseline))

    def _needs(self, item: State | Disutility) -> list[str]:
        if isinstance(item, Disutility):
            return []
        names = (*item.combines, *(name for _, name in item.changes))
        return [self.states[name].parameter for name in names if name in self.states]

    def _reference(self, item: State | Disutility) -> Floats:
        """Return the norm of the people in whom a value was measured."""
        age, female = people = item.ref_age, item.ref_prop_female
        if people not in self._references:
            norm = self.plan.norms.utility(age=age, prop_female=female)  # type: ignore[arg-type]
            self._references[people] = np.asarray(norm)
        return self._references[people]

    def _loss(self, loss: Disutility, values: Values, moments: Moments) -> Floats:
        baseline = self.timeline.baseline[moments]
        method, scale = adjustment.METHODS.get(self.plan.adjustment), np.ones_like(baseline)
        if method and loss.ref_age is not None:
            reference = self._reference(loss)
            scale = method.scale(baseline, reference, self.plan.floor)
        return np.reshape(values.get(loss.parameter, loss.mean), (-1, 1)) * scale

    def _state(
        self, state: State, values: Values, moments: Moments, curves: Mapping[str, Floats]
    ) -> Floats:
        baseline = self.timeline.baseline[moments]
        curve = self._own(state, values, moments, curves)
        if state.combines and state.parameter in values:
            # A comorbidity has no input of its own, so a value given for one is its utility in
            # the first cycle, and its whole curve moves by as much.
            curve = curve - curve[:, 1:2] + np.reshape(values[state.parameter], (-1, 1))
        for time, name in state.changes:
            later = curves[self.states[name].parameter] if name in self.states else baseline
            curve = np.where(self.timeline.reached[moments] >= time - 1e-9, later, curve)
        if state.cap:
            curve = np.minimum(curve, baseline)
        return np.clip(curve, self.plan.floor, 1) if self.plan.clip else curve

    def _own(
        self, state: State, values: Values, moments: Moments, curves: Mapping[str, Floats]
    ) -> Floats:
        timeline, plan = self.timeline, self.plan
        baseline = timeline.baseline[moments]
        if state.population_share is not None:
            return state.population_share * baseline[np.newaxis]
        if state.by_cycle:
            return timeline.given(state.by_cycle)[np.newaxis, moments]
        if state.combines and not state.baselines:
            # With no ageing, the norm that stands in for the baselines does not age either.
            joint = timeline.baseline[:1] if plan.adjustment == "none" else baseline
            parts = [curves[self.states[name].parameter] for name in state.combines]
            return self._combined(parts, np.stack([joint] * len(parts)), joint)
        utility = self.measured(state, values)
        if plan.adjustment == "none" or not state.adjust:
            return np.repeat(utility, baseline.size, axis=1)
        reference = self._reference(state)
        return adjustment.METHODS[plan.adjustment].utility(utility, baseline, reference, plan.floor)

    def _combined(self, parts: list[Floats], baselines: Floats, joint: Floats) -> Floats:
        u = np.stack(np.broadcast_arrays(*parts))
        b = np.reshape(baselines, (len(parts), 1, -1))
        return comorbidity.METHODS[self.plan.comorbidity].formula(u, b, joint, self.plan.floor)
