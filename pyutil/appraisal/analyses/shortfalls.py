"""Each comparator's shortfall: by the rules' own conventions, and by the model's."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from pyutil.appraisal.analyses.base_case import Row
from pyutil.appraisal.calculation.decision import Comparisons
from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.calculation.timeline import CYCLES, SEVERITY, Timeline, people
from pyutil.appraisal.plan import Arm, Disutility, Group, Plan
from pyutil.common.arguments import Floats
from pyutil.common.cycles import MOST_CYCLES
from pyutil.common.sex import SEXES
from pyutil.errors import collected_warnings, warn
from pyutil.severity.rules import SeverityRules
from pyutil.severity.weights import weight_of

#: What `shortfall_curves` calls the general population.
GENERAL_POPULATION = "General population"

_CELLS_AT_ONCE = 2**20


def probability_columns(rules: SeverityRules) -> dict[str, float]:
    """Name the column that holds the probability of each weight."""
    return {f"probability_{weight:g}".replace(".", "_"): weight for weight in rules.weights}


def severity(calculation: Calculation, base: Comparisons, drawn: Comparisons) -> Iterator[Row]:
    """Yield each comparator's shortfall, and the probability of each weight."""
    if not (columns := base.comparators):
        return
    group, rules = calculation.group, calculation.plan.rules
    qalys = pd.Series({name: base.comparator_qalys[0, at] for name, at in columns.items()})
    result = calculation.shortfall(qalys)
    table = result.to_frame()
    table = table[result._figure_names()].join(table.filter(like="max_qalys"))
    alike = population_like_for_like(calculation)
    for name, at in columns.items():
        arm, varies = group.arms[calculation.arms[name]], np.ptp(drawn.comparator_qalys[:, at]) > 0
        is_traced = (arm.blend or {name: 1}).keys() <= calculation.terms.keys()
        yield {
            "comparator": name,
            "age": group.age,
            "prop_female": group.prop_female,
            **{str(label): table.at[name, label] for label in table},
            **{
                label: np.mean(drawn.weight[:, at] == weight) if varies else np.nan
                for label, weight in probability_columns(rules).items()
            },
            **_like_for_like(name, qalys[name], alike if is_traced else np.nan, base, rules),
        }


def _like_for_like(
    name: str, qalys: float, population: float, base: Comparisons, rules: SeverityRules
) -> Row:
    absolute, own = population - qalys, base.weight[0, base.comparators[name]]
    weight = float(weight_of(absolute, absolute / population, rules))
    if weight != own and not np.isnan(weight):
        warn(
            f'The weight of "{name}" is {own:g}, but it would be {weight:g} if the general '
            "population's QALYs were counted in the model's own cycles. They would then be "
            f"{population:.3f}, and the shortfall {absolute:.3f} or {absolute / population:.2%}."
        )
    figures = {
        "population_qalys": population,
        "absolute": absolute,
        "proportional": absolute / population,
        "weight": weight,
    }
    return {f"like_for_like_{label}": value for label, value in figures.items()}


def population_like_for_like(calculation: Calculation) -> float:
    """Return the general population's QALYs, counted as the model counts its patients'."""
    plan, group = calculation.plan, calculation.group
    if not calculation.terms or plan.rules.remaining_qalys is not None:
        return np.nan
    years_left = plan.life_table.last_age + 1 - people(group)[0].min()
    rows = min(int(np.ceil(plan.clock.cycles(years_left) - 1e-9)) + 1, MOST_CYCLES)
    alive = _survival(plan, group, plan.clock.years(np.arange(rows, dtype=float)))
    if own := plan.cycle_weights:
        # The last of the model's weights closes its trace, where the population's goes on.
        plan = replace(plan, cycle_weights=own if len(own) >= rows else (*own[:-1], *[1.0] * rows))
    cohort = Arm(name="", comparator=False, trace=pd.DataFrame({"alive": alive}))
    # The patients' own calculation has said whatever there is to say of the norms.
    with collected_warnings():
        timeline = Timeline(
            replace(plan, horizon=None, trace_start=0.0), replace(group, arms=(cohort,))
        )
    years = timeline.years_lived(alive)
    return float(timeline.factors(rows)[SEVERITY] @ (years * timeline.baseline))


def _survival(plan: Plan, group: Group, years: Floats) -> Floats:
    """Return the share of a group who are alive after so many years, by the life table."""
    table, total = plan.life_table.qx, np.zeros(years.size)
    ages, female, shares = people(group)
    birthdays = np.r_[table["age"], plan.life_table.last_age + 1]
    for sex in np.unique(female):
        alive = np.r_[1, np.cumprod(1 - table[SEXES[int(sex)]].to_numpy())]
        own = np.flatnonzero(female == sex)
        for part in np.array_split(own, own.size * years.size // _CELLS_AT_ONCE + 1):
            later = np.interp(ages[part, None] + years, birthdays, alive, right=0)
            total += shares[part] @ (later / later[:, :1])
    return total


def curves(calculation: Calculation) -> pd.DataFrame:
    """Return the QALYs that enter the shortfall, by period, for the population and comparators."""
    timeline, values = calculation.timeline, calculation.utilities.curves({})
    tables = {}
    for arm in (arm for arm in calculation.group.arms if arm.comparator):
        parts = arm.blend or {arm.name: 1.0}
        if parts.keys() <= calculation.terms.keys():
            qalys = np.zeros(timeline.time.size)
            for part, share in parts.items():
                qalys[0] += share * calculation.group.arms[calculation.arms[part]].qalys_before
                for term in calculation.terms[part]:
                    if not (isinstance(term.item, Disutility) and term.item.carer):
                        value = values[term.item.parameter][0]
                        qalys += share * term.years * value * term.factors[SEVERITY]
            tables[arm.name] = _by_period(timeline, qalys)
    if any(arm.comparator for arm in calculation.group.arms):
        tables = {GENERAL_POPULATION: _population_by_year(calculation), **tables}
    return pd.concat(tables, names=["cohort"]).reset_index("cohort") if tables else pd.DataFrame()


def _by_period(timeline: Timeline, qalys: Floats) -> pd.DataFrame:
    """Put the QALYs of the model's start in any stage before the trace, or in the first cycle."""
    delay = timeline.plan.trace_start
    cycles = _periods(delay + timeline.start[CYCLES], timeline.lengths[CYCLES], qalys[CYCLES])
    if delay:
        return pd.concat([_periods(np.zeros(1), delay, qalys[:1]), cycles], ignore_index=True)
    return cycles.assign(qalys=np.r_[qalys[0] + qalys[1], qalys[2:]])


def _population_by_year(calculation: Calculation) -> pd.DataFrame:
    """Return the yearly QALYs of the mean cohort, scaled to the total that the shortfall takes."""
    plan, group = calculation.plan, replace(calculation.group, patients=None, arms=())
    years = np.arange(np.ceil(plan.life_table.last_age + 1 - group.age) + 1)
    cohort = Arm(name="", comparator=False, trace=pd.DataFrame({"alive": years}))
    yearly = replace(plan, cycle_length=1.0, timing="start", cycle_weights=(), horizon=None)
    yearly = replace(yearly, cycle_changes=(), discount_at=None, trace_start=0.0)
    with collected_warnings():
        timeline = Timeline(yearly, replace(group, arms=(cohort,)))
    alive, worth = _survival(plan, group, years), timeline.baseline * timeline.discounts[SEVERITY]
    qalys = (alive[:-1] + alive[1:]) / 2 * worth[1:-1]
    return _periods(years[:-1], 1, qalys * calculation.population_qalys / qalys.sum())


def _periods(starts: Floats, length: Floats | float, qalys: Floats) -> pd.DataFrame:
    return pd.DataFrame({"time_start": starts, "time_end": starts + length, "qalys": qalys})
