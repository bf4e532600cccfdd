"""The result of an appraisal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal.calculation.decision import DEARER
from pyutil.appraisal.calculation.engine import Calculation, quietly
from pyutil.appraisal.calculation.timeline import CYCLES
from pyutil.appraisal.counting import counting_of
from pyutil.appraisal.plan import EVERYONE, Plan
from pyutil.common.arguments import Floats
from pyutil.common.cycles import in_words
from pyutil.common.discounting import rate_in_words
from pyutil.common.results import Result, fields_of, plain
from pyutil.draws import draw_count
from pyutil.errors import choose
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.pooling import PooledUtility
from pyutil.tables import Source

#: The version of results.json.
RESULTS_FORMAT = 1

_SCREEN = 80
_DISCOUNTING = {
    "continuous": ", continuously",
    "stepped": ", in whole years",
    "after-first-year": ", except in the first year",
}


def _amount(amount: float) -> str:
    return f"{amount:,.{0 if abs(amount) >= 1000 else 2}f}"


def _no_rows() -> pd.DataFrame:
    """Stand in for a table that a result saved by the first release lacks."""
    return pd.DataFrame({"group": pd.Series(dtype=str)})


@dataclass(frozen=True, eq=False, repr=False)
class Appraisal(Result):
    """Everything that an appraisal gives. Most tables begin with a column `group`.

    A table that rests on the draws has a column `varied`, which says what they vary.

    Attributes
    ----------
    states, disutilities
        The evidence: each mean with its interval, reference population and origin.
    events
        How often each arm meets each disutility.
    coefficients, model_fit, calibration, observations, completion
        Each regression's coefficients and fit, and the data behind it by arm, state and visit.
    utilities
        Each state's utility by cycle.
    arms
        Each arm's undiscounted life years, discounted QALYs with a 95% interval, and costs.
    by_state
        Each arm's discounted life years and QALYs in each state, with the undiscounted beside
        them, and a row for each loss. They sum to the arm's totals.
    severity
        Each comparator's shortfall and weight, and the probability of each weight. Like an
        interval, that is missing where the QALYs have no uncertainty. The like-for-like
        shortfall counts the general population's QALYs in the model's own cycles.
    shortfall_curves
        The QALYs that enter the shortfall, by period.
    comparisons
        Each arm against each comparator: increments, and the ICER with and without the weight
        and with and without carers.
    incremental
        The fully incremental analysis, cheapest first, with and without the weight. Its `qalys`
        include carers', and only an arm on the frontier has an `icer`.
    frontiers
        The same analysis four times: `weighted` or not, and with `carers` or not.
    net_benefit
        The net monetary and health benefit at each threshold, with and without the weight.
    acceptability
        By threshold, the `probability` that each arm has the most net benefit, with the weight
        found again in each draw, and whether it is on the `frontier` by having most on average.
    evpi
        By threshold, that arm and the expected value of perfect information for each patient.
    uncertainty
        What the draws vary and what they hold fixed, in words and then as true or false.
    scenarios
        The results of each named scenario, with what it changes, and under other methods and norms.
    sensitivity
        The results with each input at each end of its interval.
    thresholds
        Every stretch of each utility that has one weight, or one decision.
    draws
        One row per draw: the utilities in the first cycle, each arm's totals and each weight.
    warnings
        The points that a reviewer would raise.
    inputs, versions
        Each input file's SHA-256 hash, and the versions of the software.
    models, fits, pools
        A description of each regression, the regression itself, and each pooled state's pool.
    model_terms
        Each model's `coefficients` and `covariance`, and the `slopes` of its states' means on them.
    plan, input_draws
        The settings and evidence as they were resolved, and the draws of that evidence.
    own_utilities
        By group, the model's own draws of utilities, which take the place of those draws.
    """

    states: pd.DataFrame
    disutilities: pd.DataFrame
    coefficients: pd.DataFrame
    utilities: pd.DataFrame
    arms: pd.DataFrame
    severity: pd.DataFrame
    comparisons: pd.DataFrame
    net_benefit: pd.DataFrame
    scenarios: pd.DataFrame
    sensitivity: pd.DataFrame
    thresholds: pd.DataFrame
    draws: pd.DataFrame
    warnings: tuple[str, ...]
    inputs: pd.DataFrame
    versions: dict[str, str]
    models: dict[str, tuple[str, ...]]
    plan: Plan
    input_draws: dict[str, Floats]
    sources: tuple[Source, ...]
    events: pd.DataFrame = field(default_factory=_no_rows)
    model_fit: pd.DataFrame = field(default_factory=_no_rows)
    calibration: pd.DataFrame = field(default_factory=_no_rows)
    observations: pd.DataFrame = field(default_factory=_no_rows)
    completion: pd.DataFrame = field(default_factory=_no_rows)
    by_state: pd.DataFrame = field(default_factory=_no_rows)
    shortfall_curves: pd.DataFrame = field(default_factory=_no_rows)
    incremental: pd.DataFrame = field(default_factory=_no_rows)
    frontiers: pd.DataFrame = field(default_factory=_no_rows)
    acceptability: pd.DataFrame = field(default_factory=_no_rows)
    evpi: pd.DataFrame = field(default_factory=_no_rows)
    uncertainty: pd.DataFrame = field(default_factory=_no_rows)
    fits: dict[str, UtilityModel] = field(default_factory=dict)
    model_terms: dict[str, dict[str, Any]] = field(default_factory=dict)
    pools: dict[str, PooledUtility] = field(default_factory=dict)
    own_utilities: dict[str, dict[str, Floats]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        """The appraisal's title."""
        return self.plan.title

    def to_frame(self) -> pd.DataFrame:
        """Return the main table: the comparisons or, with none, the shortfalls or the states."""
        tables = (self.comparisons, self.severity, self.states)
        return next(table for table in tables if not table.empty).copy()

    def utility_draws(self, group: str = EVERYONE) -> pd.DataFrame:
        """Return the draws of each state's utility in every cycle.

        Parameters
        ----------
        group
            A subgroup's name. By default, the whole population.

        Returns
        -------
        DataFrame
            One row for each `draw` and `cycle`, with the cycle's `time_start` in years and a
            column for each state.
        """
        cycles = self._calculation(group).timeline.cycles
        draw_count(self.plan.draws, cycles * len(self.plan.states))
        return pd.concat(self._utility_blocks(group), ignore_index=True)

    def plane(self) -> pd.DataFrame:
        """Return the draws as points on the cost-effectiveness plane.

        Returns
        -------
        DataFrame
            One row for each `group`, `arm`, `comparator` and `draw`: the `incremental_costs`, the
            `incremental_qalys` of patients and carers, that draw's `weight`, the
            `weighted_qalys`, and what `varied`.
        """
        tables = []
        for pair in self.comparisons.to_dict("records"):
            draws = self.draws[self.draws["group"] == pair["group"]].dropna(axis=1)
            names = {"QALYs": "qalys", "carers' QALYs": "carer_qalys", "costs": "costs"}
            patients, carers, costs = (
                draws[f"{prefix}: {pair['arm']}"] - draws[f"{prefix}: {pair['comparator']}"]
                if f"{prefix}: {pair['arm']}" in draws
                else pair[f"incremental_{name}"]
                for prefix, name in names.items()
            )
            weight = draws[f"weight: {pair['comparator']}"]
            figures = {
                "draw": draws["draw"],
                "incremental_costs": costs,
                "incremental_qalys": patients + carers,
                "weight": weight,
                "weighted_qalys": weight * patients + carers,
                "varied": pair.get("varied", "utilities only"),
            }
            naming = {name: pair[name] for name in ("group", "arm", "comparator")}
            tables.append(pd.DataFrame(naming | figures))
        return pd.concat(tables, ignore_index=True) if tables else self.comparisons.copy()

    def describe(self) -> list[str]:
        """Name the data and conventions behind the result, one line each."""
        plan, counting = self.plan, counting_of(self.plan.timing, self.plan.cycle_weights).words
        rate = rate_in_words(plan.discount_rate) + _DISCOUNTING.get(plan.discount_method, "")
        rate += f", at the {plan.discount_at} of each cycle" if plan.discount_at else ""
        for_shortfall = rate_in_words(plan.rules.discount_rate).replace("% a year", "%")
        varied = "; ".join(dict.fromkeys(self.uncertainty.get("varied", [])))
        calculated = plan.arms and plan.rules.remaining_qalys is None
        applies = {
            plan.rules.title: plan.arms and plan.rules.name != "nice",
            **dict.fromkeys([plan.life_table.title, *plan.life_table.notes], calculated),
            plan.norms.title: True,
            f"Adjustment: {plan.adjustment}": plan.states,
            f"Comorbidities: {plan.comorbidity}": any(state.combines for state in plan.states),
            f"Cycles: {plan.clock.in_words()}, {counting}": plan.states,
            f"The traces start after {in_words(plan.trace_start or 1)}": plan.trace_start,
            f"Interpolation: {plan.interpolate}": plan.interpolate,
            f"Discounting: {rate}; {for_shortfall} for the shortfall": plan.arms,
            f"Draws: {plan.draws:,}, seed {plan.seed}{f', of {varied}' * bool(varied)}": (
                varied != "nothing"
            ),
        }
        return list(filter(applies.get, applies))

    def to_dict(self) -> dict[str, Any]:
        """Return all but the draws as plain data. This is what results.json holds."""
        plan, settings = self.plan, fields_of(self.plan)
        for name in ("title", "states", "disutilities", "groups"):
            del settings[name]
        settings |= {key: getattr(plan, key).name for key in ("life_table", "norms", "rules")}
        left_out = ("draws", "plan", "input_draws", "own_utilities", "fits", "model_terms")
        tables = {name: value for name, value in fields_of(self).items() if name not in left_out}
        return dict(
            plain({"format": RESULTS_FORMAT, "title": self.title, "settings": settings, **tables})
        )

    def _display_frame(self) -> pd.DataFrame:
        """Return the main figures, with all that each ICER is calculated from."""
        # Against one comparator, an arm that another dominates would look like an option.
        several = not self.incremental.empty and self.incremental["group"].value_counts().max() > 2
        table = (self.incremental if several else self.to_frame()).dropna(axis=1, how="all")
        shown = {
            "group": len(self.plan.groups) > 1,
            "arm comparator state mean absolute proportional costs qalys": True,
            "incremental_costs incremental_qalys": not several,
            "incremental_carer_qalys": self.plan.counts_carers,
            "icer weight": True,
            "weighted_icer": "weight" in table and table["weight"].ne(1).any(),
            "position": "position" in table and table["position"].dropna().ne(DEARER).any(),
        }
        names = " ".join(filter(shown.get, shown)).split()
        table = table[[name for name in names if name in table]]
        amounts = table.filter(regex="costs|icer")
        return table.assign(**amounts.map(_amount, na_action="ignore"))

    def _preview(self) -> tuple[pd.DataFrame, bool, list[str]]:
        table, labelled, notes = super()._preview()
        shortfalls = [
            f"Shortfall with {row['comparator']}"
            + f" ({row['group']})" * (len(self.plan.groups) > 1)
            + f": {row['absolute']:.4f} QALYs, or {row['proportional']:.2%}"
            for row in self.severity.to_dict("records")
            if "absolute" not in table
        ]
        return table, labelled, [*shortfalls, *notes]

    def __repr__(self) -> str:
        table, _, notes = self._preview()
        ways = table.to_string(index=False), table.T.to_string(header=False)
        # A few comparisons with many figures fit a screen better on their side.
        shown = min(ways, key=lambda text: max(len(text.partition("\n")[0]), _SCREEN))
        return "\n".join([self.title, shown, *notes])

    def _calculation(self, group: str) -> Calculation:
        groups = {each.name: each for each in self.plan.groups}
        return quietly(self.plan, choose("group", group, groups))

    def _utility_blocks(self, group: str) -> Iterator[pd.DataFrame]:
        calculation, states = self._calculation(group), self.plan.states
        starts = calculation.timeline.start[CYCLES]
        inputs = self.input_draws | self.own_utilities.get(calculation.group.name, {})
        for block in calculation.blocks(self.plan.draws, by_moment=True) if states else ():
            values = {name: draws[block] for name, draws in inputs.items()}
            curves = calculation.utilities.curves(values, [state.parameter for state in states])
            shape = (block.stop - block.start, starts.size)
            naming = {
                "draw": np.repeat(np.arange(block.start, block.stop) + 1, starts.size),
                "cycle": np.tile(np.arange(starts.size), shape[0]),
                "time_start": np.tile(starts, shape[0]),
            }
            by_cycle = {
                s.name: np.broadcast_to(curves[s.parameter][:, CYCLES], shape) for s in states
            }
            yield pd.DataFrame(naming | {name: u.ravel() for name, u in by_cycle.items()})
