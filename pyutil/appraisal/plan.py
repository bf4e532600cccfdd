"""An appraisal with every file read and every model fitted: all that its evaluation needs."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
import pandas as pd

from pyutil.population import LifeTable, Norms

#: The name of the whole population, beside its subgroups.
EVERYONE = "All patients"


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """An uncertain input, with its 95% interval and the people in whom it was measured."""

    name: str
    mean: float = np.nan
    std_error: float = np.nan
    conf_low: float = np.nan
    conf_high: float = np.nan
    ref_age: float | None = None
    ref_prop_female: float | None = None
    value_set: str | None = None
    source: str = ""

    kind: ClassVar[str] = "QALYs"

    @property
    def parameter(self) -> str:
        """Its name among all the inputs, and among the columns of the draws."""
        return f"{self.kind}: {self.name}"


@dataclass(frozen=True, kw_only=True)
class State(Estimate):
    """A health state. A comorbidity has no mean of its own."""

    model: str | None = None
    combines: tuple[str, ...] = ()
    baselines: tuple[float, ...] = ()
    joint_baseline: float | None = None

    kind: ClassVar[str] = "utility"

    @property
    def origin(self) -> str:
        """Where its utility comes from."""
        if self.combines:
            return f"combines {' + '.join(self.combines)}"
        return f"model {self.model}" if self.model else "published"


@dataclass(frozen=True, kw_only=True)
class Disutility(Estimate):
    """A loss of utility that lasts `years`, and is counted once at the model's start."""

    years: float

    kind: ClassVar[str] = "disutility"


@dataclass(frozen=True, kw_only=True, eq=False)
class Arm:
    """A treatment's results in one population: a trace, or else total QALYs."""

    name: str
    comparator: bool
    trace: pd.DataFrame | None = None
    total: Estimate | None = None
    #: The total at 3.5%, where the model discounts at another rate.
    severity_qalys: float | None = None
    costs: float = np.nan
    carer_qalys: float = 0.0
    events: dict[str, float] = field(default_factory=dict)

    @property
    def parameter(self) -> str:
        """The name of its total QALYs among all the inputs."""
        return Estimate(name=self.name).parameter

    @property
    def severity_ratio(self) -> float:
        """What turns its total QALYs into those at 3.5%."""
        if self.severity_qalys is None or self.total is None or self.total.mean == 0:
            return 1.0
        return self.severity_qalys / self.total.mean


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """The whole population or a subgroup."""

    name: str
    age: float
    prop_female: float
    arms: tuple[Arm, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """The settings, evidence and arms of an appraisal. Durations are in years."""

    title: str
    life_table: LifeTable
    norms: Norms
    #: The utilities' value set and floor. They stay as they are when a scenario changes the norms.
    value_set: str | None
    floor: float
    discount_rate: float
    cycle_length: float
    horizon: float | None
    timing: str
    adjustment: str
    comorbidity: str
    clip: bool
    fractional_age: str
    discounting: str
    thresholds: tuple[float, ...]
    currency: str
    seed: int
    draws: int
    states: tuple[State, ...]
    disutilities: tuple[Disutility, ...]
    groups: tuple[Group, ...]

    @property
    def traced(self) -> list[str]:
        """The states that stand in any trace."""
        traces = [arm.trace for group in self.groups for arm in group.arms if arm.trace is not None]
        return [state.name for state in self.states if any(state.name in t for t in traces)]

    @property
    def totals(self) -> list[Estimate]:
        """The total QALYs that arms give in place of a trace."""
        return [arm.total for group in self.groups for arm in group.arms if arm.total]

    @property
    def counts_carers(self) -> bool:
        """Whether any arm has carers' QALYs."""
        return any(arm.carer_qalys for group in self.groups for arm in group.arms)

    def money(self, amount: float) -> str:
        """Write an amount to the nearest whole unit of the currency."""
        sign = "\N{MINUS SIGN}" if amount <= -0.5 else ""
        return f"{sign}{self.currency}{abs(amount):,.0f}"
