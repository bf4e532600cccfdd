"""An appraisal with every file read and every model fitted: all that its calculation needs.

R keeps these objects inside a saved result, so a new field needs a default.
"""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.cycles import Clock
from pyutil.common.discounting import DiscountSchedule
from pyutil.population import LifeTable, Norms
from pyutil.severity.rules import SeverityRules, severity_rules

#: The name of the whole population, beside its subgroups.
EVERYONE = "All patients"
#: What a state may change to, unless another state has this name.
POPULATION = "population"
#: The track of those who have died since the row before.
DEATHS = "dead"
#: What the results call the QALYs of a stage such as a decision tree.
BEFORE = "Before the trace"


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
    justification: str = ""

    kind: ClassVar[str] = "QALYs"

    @property
    def parameter(self) -> str:
        """Its name among all the inputs, and among the columns of the draws."""
        return self.parameter_of(self.name)

    @classmethod
    def parameter_of(cls, name: str) -> str:
        """Return the `parameter` of the input of this kind that has a name."""
        return f"{cls.kind}: {name}"


@dataclass(frozen=True, kw_only=True)
class State(Estimate):
    """A health state. Only one that is `measured` has a mean of its own."""

    model: str | None = None
    #: The number of studies, if the mean is pooled.
    studies: int = 0
    #: The value set and the mean before it was mapped, and what that multiplied its error by.
    mapped_from: tuple[str, float, float] | None = None
    combines: tuple[str, ...] = ()
    baselines: tuple[float, ...] = ()
    joint_baseline: float | None = None
    population_share: float | None = None
    by_cycle: tuple[float, ...] = ()

    adjust: bool = True
    cap: bool = False
    #: Each time in years, and the state whose utility this one takes from then on.
    changes: tuple[tuple[float, str], ...] = ()
    #: Whoever dies within this many years is counted here, and not in the trace's state.
    dying_within: float | None = None

    kind: ClassVar[str] = "utility"

    @property
    def measured(self) -> bool:
        """Whether its utility is an input that can be drawn."""
        return not (self.combines or self.by_cycle or self.population_share is not None)

    def mapped(self, draws: Floats) -> Floats:
        """Put draws from the value set that the state was given on to the appraisal's."""
        if self.mapped_from is None:
            return draws
        return self.mean + (draws - self.mapped_from[1]) * self.mapped_from[2]

    @property
    def origin(self) -> str:
        """Where its utility comes from."""
        origins = {
            f"combines {' + '.join(self.combines)}": self.combines,
            f"model {self.model}": self.model,
            f"pooled from {self.studies} studies": self.studies,
            "general population": self.population_share is not None,
            "given by cycle": self.by_cycle,
        }
        return next(filter(origins.get, origins), "published")


@dataclass(frozen=True, kw_only=True)
class Disutility(Estimate):
    """A loss of utility that lasts `years` or, where that is missing, as long as its cause."""

    years: float
    carer: bool = False

    kind: ClassVar[str] = "disutility"


@dataclass(frozen=True, kw_only=True)
class Events:
    """How often a disutility is met."""

    #: "once", "during", "every" or "transition".
    kind: str
    #: For each patient, year in a state, administration or transition.
    number: float
    #: The columns of the trace, or of its tracks, that hold those who are exposed.
    among: tuple[str, ...] = ()
    every: float = np.nan
    after: float = 0.0
    until: float = np.inf

    @property
    def is_limited(self) -> bool:
        """Whether they start late or end early."""
        return self.after > 0 or self.until < np.inf


@dataclass(frozen=True, kw_only=True, eq=False)
class Arm:
    """A treatment's results in one population: a trace, total QALYs, or a blend of other arms."""

    name: str
    comparator: bool
    #: False for an arm that is only a part of a blend.
    compared: bool = True
    #: The share in each living state, one row per cycle from cycle 0.
    trace: pd.DataFrame | None = None
    #: Whether that trace was partitioned from survival curves.
    from_curves: bool = False
    #: Shares that are not states, in the same rows: those on treatment, or each transition's.
    tracks: pd.DataFrame | None = None
    #: The state whose utility a column takes, where that is not the state of its own name.
    takes: dict[str, str] = field(default_factory=dict)
    #: A plain number stands for one-off events at the start.
    events: dict[str, float | Events] = field(default_factory=dict)
    total: Estimate | None = None
    #: The total at the shortfall's discount rate, where the model uses another.
    severity_qalys: float | None = None
    blend: dict[str, float] = field(default_factory=dict)
    costs: float = np.nan
    #: The carers' total as it was given. The losses of `events` come on top of it.
    carer_qalys: float = 0.0
    #: The discounted QALYs of a stage before the trace, which are taken as final.
    qalys_before: float = 0.0
    #: The model's own total, against which the calculation is checked.
    model_qalys: float | None = None
    #: The number of people whom its trace counted, before that was turned into shares.
    cohort_size: float = 1.0

    @property
    def parameter(self) -> str:
        """The name of its total QALYs among all the inputs."""
        return Estimate.parameter_of(self.name)

    @property
    def severity_ratio(self) -> float:
        """What turns its total QALYs into those at the shortfall's rate."""
        if self.severity_qalys is None or self.total is None or self.total.mean == 0:
            return 1.0
        return self.severity_qalys / self.total.mean

    @property
    def exposures(self) -> dict[str, Events]:
        """Its events, each spelt out."""
        return {
            name: each if isinstance(each, Events) else Events(kind="once", number=each)
            for name, each in self.events.items()
        }

    def state_of(self, column: str) -> str:
        """Name the state whose utility a column takes."""
        return self.takes.get(column, column)


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """The whole population or a subgroup."""

    name: str
    age: float
    prop_female: float
    arms: tuple[Arm, ...]
    #: Each patient's `age` and `sex`, of which the two figures above are then the means.
    patients: pd.DataFrame | None = None

    @property
    def current_care(self) -> list[Arm]:
        """The arms whose QALYs enter a shortfall: the comparators, and the parts of any blend."""
        parts = {name for arm in self.arms if arm.comparator for name in arm.blend}
        return [arm for arm in self.arms if arm.comparator or arm.name in parts]


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """The settings, evidence and arms of an appraisal. Durations are in years."""

    title: str
    life_table: LifeTable
    norms: Norms
    #: The utilities' value set and floor. They stay as they are when a scenario changes the norms.
    value_set: str | None
    floor: float
    #: Whether the user asked for everything to be put on that value set.
    one_value_set: bool = False
    discount_rate: float | DiscountSchedule
    discount_method: str = "discrete"
    cycle_length: float
    #: The cycle from which each later length applies, and that length.
    cycle_changes: tuple[tuple[float, float], ...] = ()
    horizon: float | None
    timing: str
    #: The model's own weight for each row from cycle 0, which takes the place of `timing`.
    cycle_weights: tuple[float, ...] = ()
    first_cycle: int = 0
    #: Where in each cycle it is aged and discounted, if not where its occupancy is taken.
    discount_at: str | None = None
    #: The years for which the cohort has been aged and discounted when its traces start.
    trace_start: float = 0.0
    #: How the traces' rows were found, if they had times of their own.
    interpolate: str | None = None
    adjustment: str
    comorbidity: str
    clip: bool
    rules: SeverityRules = field(default_factory=severity_rules)
    severity_comparator: str | None = None
    fractional_age: str
    discounting: str
    thresholds: tuple[float, ...]
    currency: str
    #: Whether the user has confirmed that high costs are not a whole cohort's.
    costs_per_patient: bool = False
    seed: int
    draws: int
    ordered: tuple[tuple[str, ...], ...] = ()
    states: tuple[State, ...]
    disutilities: tuple[Disutility, ...]
    groups: tuple[Group, ...]

    @property
    def clock(self) -> Clock:
        """When each cycle begins."""
        return Clock(self.cycle_length, self.cycle_changes)

    @property
    def arms(self) -> list[Arm]:
        """Every arm of every group."""
        return [arm for group in self.groups for arm in group.arms]

    @property
    def traced(self) -> list[str]:
        """The states whose utility any trace takes."""
        dying = [state.name for state in self.states if state.dying_within]
        taken = {
            arm.state_of(str(column))
            for arm in self.arms
            if arm.trace is not None
            for column in (*arm.trace.columns, *dying)
        }
        return [state.name for state in self.states if state.name in taken]

    @property
    def totals(self) -> list[Estimate]:
        """The total QALYs that arms give in place of a trace."""
        return [arm.total for arm in self.arms if arm.total]

    @property
    def counts_carers(self) -> bool:
        """Whether any arm has carers' QALYs."""
        carers = {each.name for each in self.disutilities if each.carer}
        return any(arm.carer_qalys or carers & set(arm.events) for arm in self.arms)

    def money(self, amount: float) -> str:
        """Write an amount to the nearest whole unit of the currency."""
        sign = "\N{MINUS SIGN}" if amount <= -0.5 else ""
        return f"{sign}{self.currency}{abs(amount):,.0f}"
