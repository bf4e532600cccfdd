"""Make the plan of the base case or of a scenario, reading and fitting all that it names."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyutil import population as general
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.utilities import why_not
from pyutil.appraisal.counting import counting_of
from pyutil.appraisal.evidence import draws, population, utilities, value_sets
from pyutil.appraisal.evidence.arms import Arms
from pyutil.appraisal.evidence.models import Fitted, JointMeans, model_of
from pyutil.appraisal.evidence.own_draws import OwnDraws, own_draws
from pyutil.appraisal.plan import EVERYONE, Disutility, Group, Plan, State
from pyutil.appraisal.specification import file as keys
from pyutil.appraisal.specification.inputs import Inputs, falls
from pyutil.appraisal.specification.mistakes import Key
from pyutil.appraisal.specification.parsing import Case
from pyutil.appraisal.specification.references import arms_in, is_dead
from pyutil.appraisal.specification.utilities import PredictedState
from pyutil.common.arguments import NON_NEGATIVE, Floats
from pyutil.common.scale import floor_or
from pyutil.errors import collected_warnings, warn
from pyutil.population.mortality import as_life_table
from pyutil.regression.pooling import PooledUtility
from pyutil.tables import Source

_SETTINGS = {
    *("discount_method", "horizon", "timing", "adjustment", "comorbidity", "clip"),
    *("discount_at", "interpolate", "costs_per_patient"),
    *("severity_comparator", "fractional_age", "discounting", "currency", "seed", "draws"),
}


class Planner:
    """Each step skips what already has a mistake, and notes any more that it finds."""

    def __init__(self, case: Case, inputs: Inputs) -> None:
        self.case, self.file, self.mistakes, self.inputs = case, case.file, case.mistakes, inputs
        self.settings = case.file.settings
        self.models: dict[str, Fitted | JointMeans] = {}
        self.pools: dict[str, PooledUtility] = {}
        self.own: dict[str, OwnDraws] = {}
        self.sources: list[Source] = []
        self.tables: list[pd.DataFrame] = []
        #: The numbers of rows that the traces have, from cycle 0.
        self.rows: set[int] = set()

    def plan(self) -> Plan:
        """Return the plan, which is whole only if no mistake was found."""
        for source in self.settings.mapping_tables:
            with (
                self.mistakes.at("settings", "mapping_tables"),
                self.inputs.opened(source) as table,
            ):
                self.tables.append(table)
        plan = self._frame()
        self._fit()
        plan = replace(plan, groups=tuple(self._groups(plan)))
        plan = replace(plan, states=self._states(plan), disutilities=self._disutilities())
        plan = replace(plan, draws=self._count_draws())
        self.own = {name: own.mapped(plan.states) for name, own in self.own.items()}
        if not self.mistakes.touch(("norms",)):
            for setting, reason in why_not(plan).items():
                if setting != "adjustment" or not self.mistakes.touch(("states",)):
                    self.mistakes.add(("settings", setting), reason)
        if not (self.mistakes.touch(("states",)) or self.mistakes.touch(("settings", "ordered"))):
            for chain in plan.ordered:
                with self.mistakes.at("settings", "ordered"):
                    draws.chain_of(plan, chain)
        return plan

    def _frame(self) -> Plan:
        """Return a plan that has its settings and its general population, and nothing else."""
        file, settings, rules = self.file, self.settings, population.rules_of(self.file)
        # These stand in for any that has a mistake, so that the rest can still be checked.
        life_table, norms, weights = as_life_table(None), general.norms(), tuple[float, ...]()
        with self.mistakes.at("life_table"):
            life_table = population.life_table(file.life_table, rules, self.inputs)
        with self.mistakes.at("norms"):
            norms = population.norms(file.norms, rules, settings.value_set, self.inputs)
        with self.mistakes.at("settings", "cycle_weights"):
            weights = self._cycle_weights()
        own: dict[str, Any] = {"thresholds": tuple(settings.thresholds)}
        if np.isfinite(rules.thresholds[0]):
            agency = {"thresholds": rules.thresholds[:1], "currency": f"{rules.currency} ".lstrip()}
            own |= {key: value for key, value in agency.items() if not settings.has(key)}
        if weights:
            own["timing"] = "start"
        return Plan(
            **settings.model_dump(include=_SETTINGS) | own,
            title=file.title,
            life_table=life_table,
            norms=norms,
            value_set=norms.value_set,
            one_value_set=bool(settings.value_set),
            floor=floor_or(None, norms.floor),
            discount_rate=settings.discount_rate,
            cycle_length=settings.cycle_length.length,
            cycle_changes=settings.cycle_length.changes,
            cycle_weights=weights,
            first_cycle=settings.first_cycle or 0,
            trace_start=settings.trace_start or 0.0,
            rules=rules,
            ordered=tuple(map(tuple, settings.ordered)),
            states=(),
            disutilities=(),
            groups=(),
        )

    def _cycle_weights(self) -> tuple[float, ...]:
        if (source := self.settings.cycle_weights) is None:
            return ()
        weights = NON_NEGATIVE.array("A weight", self.inputs.numbers(source, not_falling=True))
        if falls(weights) and self.settings.discount_rate:
            warn("These weights fall in every row. If they are discounted, set discount_rate = 0.")
        elif not falls(weights) and weights.size > 3 and abs(weights.mean() - 1) > 0.3:
            warn(f"These weights average {weights.mean():.3g}. A whole cycle has a weight of 1.")
        return (0.0,) * (self.settings.first_cycle or 0) + tuple(weights.tolist())

    def _groups(self, plan: Plan) -> list[Group]:
        groups, drawn = [], self.file.probabilistic or keys.Probabilistic()
        for subgroup, entry in [(None, self.file.population), *self.file.subgroups.items()]:
            within = () if subgroup is None else ("subgroups", subgroup)
            own = drawn.subgroups.get(subgroup, keys.OwnDraws()) if subgroup else drawn
            group = Group(name=subgroup or EVERYONE, age=np.nan, prop_female=np.nan, arms=())
            with self.mistakes.at(*within or ["population"]):
                group = replace(group, **population.cohort(entry, self.inputs) if entry else {})
                if entry:
                    _require_tabled(plan, group)
            entries = list(arms_in(self.file, subgroup))
            age = None if np.isnan(group.age) else group.age
            rows = len(plan.cycle_weights)
            arms = Arms(self.case, self.inputs, entries, age, rows, own.traces)
            groups.append(group := replace(group, arms=arms.made()))
            self.rows |= arms.rows
            key = ("probabilistic", *within)
            if not any(map(_is_an_arm, self.mistakes.set_aside)):
                found = own_draws(own, key, group, arms.labels, arms.drawn, self.inputs, self.case)
                self.own[group.name] = found
        return groups

    def _count_draws(self) -> int:
        counts = {name: own.count for name, own in self.own.items() if own.count}
        if len(set(counts.values())) > 1:
            numbers = ", ".join(f"{count:,} for {name}" for name, count in counts.items())
            self.mistakes.add(("probabilistic",), f"The numbers of draws differ: {numbers}.")
        count = next(iter(counts.values()), self.settings.draws)
        if self.settings.has("draws") and count != self.settings.draws:
            warn(f"The model has {count:,} draws of its own, so the setting draws was not used.")
        return count

    def _fit(self) -> None:
        settings = self.settings
        for name, entry in self.file.models.items():
            if not self.mistakes.touch(("models", name)):
                with self.mistakes.at("models", name):
                    needs = (settings.seed, settings.value_set)
                    fit = partial(model_of, entry, self.inputs, *needs, self.tables)
                    key = (entry, needs, settings.mapping_tables)
                    self.models[name] = self.inputs.remembered(key, fit)

    def _states(self, plan: Plan) -> tuple[State, ...]:
        traces = [(arm, arm.trace) for arm in plan.arms if arm.trace is not None]
        entered: dict[str, bool] = {}
        for arm, trace in traces:
            for column, shares in trace.items():
                state = arm.state_of(str(column))
                entered[state] = entered.get(state, False) or bool(shares.any())
        offset = counting_of(plan.timing, plan.cycle_weights).offset
        maker = utilities.States(
            settings=self.settings,
            floor=plan.floor,
            models=self.models,
            inputs=self.inputs,
            empty={state for state in entered if not entered[state]},
            cycles=max((len(trace) - (offset > 0) for _, trace in traces), default=0),
            rows=self.rows,
            rows_end_cycles=offset == 1,
            pools=self.pools,
        )
        states = []
        for name, entry in self.file.states.items():
            unfitted = isinstance(entry, PredictedState) and entry.model not in self.models
            if not (unfitted or self.mistakes.touch(("states", name)) or is_dead(self.file, name)):
                with self.mistakes.at("states", name):
                    states.append(maker.state(name, entry))
        if target := self.settings.value_set:
            with self.mistakes.at("settings", "value_set"):
                states, sources = value_sets.on_value_set(states, target, self.tables)
                self.sources += sources
        return tuple(states)

    def _disutilities(self) -> tuple[Disutility, ...]:
        losses = []
        for name, entry in self.file.disutilities.items():
            if not self.mistakes.touch(("disutilities", name)):
                with self.mistakes.at("disutilities", name):
                    losses.append(utilities.disutility(name, entry))
        return tuple(losses)


def _require_tabled(plan: Plan, group: Group) -> Floats | float:
    """Refuse an age or a sex that the life table or the norms lack, by using them."""
    with collected_warnings():
        return Calculation(plan, group).population_qalys


def _is_an_arm(key: Key) -> bool:
    """Tell whether a key holds a whole arm's figures, in the population or in a subgroup."""
    return key[0] == "arms" and key[2:3] in ((), ("subgroups",)) and len(key) <= 4
