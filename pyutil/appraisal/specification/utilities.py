"""The keys of the evidence on utilities: the kinds of model, of state and of disutility."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, Field

from pyutil.appraisal.specification.sources import Column, Options, Reading, Source
from pyutil.appraisal.specification.tables import (
    MISSING,
    Fault,
    KeySets,
    Table,
    keyword_faults,
    one_of_kinds,
)
from pyutil.appraisal.specification.values import (
    PERCENT,
    WHOLE,
    Age,
    Label,
    Labels,
    Made,
    NonNegative,
    Proportion,
    Utility,
    Years,
    one_of,
    within,
)
from pyutil.common.arguments import Range
from pyutil.common.cycles import years
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.kinds import KINDS
from pyutil.regression.pooling import PooledUtility, pool_utilities

INSTRUMENTS = ("EQ-5D-3L", "EQ-5D-5L", "EQ-5D-Y-3L", "AQoL-4D", "AQoL-6D")
REFERENCE = ("ref_age", "ref_prop_female")


class Scoring(Table):
    """How a model's utilities are scored from questionnaire columns."""

    instrument: Annotated[str, one_of(lambda: INSTRUMENTS)]
    value_set: str | None = None
    columns: Labels | None = None
    missing: Labels = []
    into: str = "utility"
    method: Annotated[str, one_of(lambda: ("dsu", "van-hout"))] = "dsu"

    def faults(self) -> Iterator[Fault]:
        """Check the value set, which only the EQ-5D has."""
        if not self.instrument.startswith("EQ-5D"):
            yield from self.no_use(["value_set"], "with the AQoL")
        elif self.value_set is None:
            yield "value_set", MISSING


class Design(Table):
    """The columns of a trial's data that the report counts by."""

    patient: str | None = None
    arm: str | None = None
    visit: str | None = None
    death: str | None = None
    time_unit: str | None = None


class Regression(Table):
    """What a model has, whether it is fitted here or was fitted before."""

    data: Source | None = None
    read: Reading | None = None
    score: Scoring | None = None
    value_set: str | None = None
    design: Design | None = None

    def faults(self) -> Iterator[Fault]:
        """Check that there are data to score."""
        if self.score:
            yield from self.no_use(["value_set"], "here, since the scoring sets it")
        if (self.score or self.design) and not self.data:
            yield "data", MISSING


class FittedModel(Regression, Options):
    """A model that is fitted to data. Its other keys are those of its type's function."""

    marker = "formula"

    formula: str
    data: Source
    type: Annotated[str, one_of(lambda: KINDS)] = "two-part"

    def faults(self) -> Iterator[Fault]:
        """Yield each key that this type of model does not take, or cannot do without."""
        yield from super().faults()
        for key, why in keyword_faults(KINDS[self.type].fit, self.keywords, ("seed", "progress")):
            owners = [name for name, kind in KINDS.items() if key in kind.options]
            is_anothers = owners and self.type not in owners
            yield key, f'This key has no use with type = "{self.type}".' if is_anothers else why


class SavedModel(Regression):
    """A model from `save_model`, or the fitted model itself."""

    marker = bare = "file"

    file: str | Made[UtilityModel]


class JointMeans(Table):
    """Means from a model that was fitted elsewhere, with their covariance."""

    marker = "means"

    means: dict[str, Utility]
    covariance: Source
    value_set: str | None = None


def _times(changes: dict[str, str]) -> dict[str, str]:
    if len({years("The time", time) for time in changes}) < len(changes):
        raise ValueError("Two of these are the same time.")
    return changes


class Described(Table):
    """What the report says of a utility's origin."""

    source: str = ""
    justification: str = ""


class Measured(Described):
    """The people in whom something was measured."""

    together: ClassVar[KeySets] = (REFERENCE,)

    ref_age: Age | None = None
    ref_prop_female: Proportion | None = None


class Published(Measured):
    """A mean, with its uncertainty in any of the forms that papers give."""

    alternatives = (("std_error",), ("conf_low", "conf_high"), ("sd", "n"))
    together = (REFERENCE, ("conf_low", "conf_high"))

    mean: Utility
    std_error: NonNegative | None = None
    conf_low: Utility | None = None
    conf_high: float | None = None
    sd: NonNegative | None = None
    n: Annotated[int, WHOLE, Field(ge=1)] | None = None
    value_set: str | None = None

    def faults(self) -> Iterator[Fault]:
        """Check that a standard deviation has its sample, and that an interval holds its mean."""
        yield from super().faults()
        if self.has("sd") and not self.has("n"):
            why = "A standard deviation among patients needs their number. If it is the standard"
            yield (
                "n",
                f'{MISSING} {why} error, call it so: in a table, columns = {{ std_error = "SD" }}.',
            )
        if self.has("n") and not self.has("sd"):
            yield "sd", f"{MISSING} These go together: sd, n."
        if self.conf_low is not None and self.conf_high is not None:
            low, high = sorted([self.conf_low, self.conf_high])
            if not low <= self.mean <= high:
                yield "mean", f"It is {self.mean:g}, outside its interval of {low:g} to {high:g}."


class State(Described):
    """What any kind of state may have."""

    cap: bool | None = None
    #: The state whose utility it takes from each time on.
    changes: Annotated[dict[str, str], AfterValidator(_times)] = {}
    dying_within: Years | None = None


class AdjustedState(State, Measured):
    """A state that follows the population's norms as the cohort ages, unless told not to."""

    adjust: bool = True


class PublishedState(AdjustedState, Published):
    """A published mean."""

    marker = bare = "mean"
    together = Published.together


class Pool(Options):
    """Studies to pool. The other keys are those of `pool_utilities`."""

    bare = "studies"

    studies: Made[PooledUtility] | Source

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Take the keys of the studies' table where they stand beside the pool's own."""
        if isinstance(value, dict) and "file" in value:
            own = {key: each for key, each in value.items() if key in Source.model_fields}
        elif isinstance(value, dict) and "means" in value:
            own = {key: each for key, each in value.items() if isinstance(each, list)}
        else:
            return super().as_keys(value)
        return {key: each for key, each in value.items() if key not in own} | {"studies": own}

    def faults(self) -> Iterator[Fault]:
        """Yield each key that `pool_utilities` does not take."""
        options = {key: each for key, each in self.keywords.items() if key != "method"}
        return keyword_faults(pool_utilities, options, ("level",))


class PooledState(AdjustedState):
    """The pooled mean of several studies."""

    marker = "pool"

    pool: Pool
    value_set: str | None = None


class PredictedState(AdjustedState):
    """A model's mean over its patients, with everyone given the values of `at`."""

    marker = "model"

    model: str
    at: dict[str, str | bool | int | float] | Label = {}
    #: Whether the standard error holds the patients fixed, or treats them as a sample.
    patients: Annotated[str, one_of(lambda: ("fixed", "sample"))] = "fixed"


class Comorbidity(State, Measured):
    """Several conditions at once."""

    marker = "combines"
    together = (("baselines", "joint_baseline"), REFERENCE)

    combines: list[str]
    baselines: list[Utility] | None = None
    joint_baseline: Utility | None = None

    def faults(self) -> Iterator[Fault]:
        """Check that each condition has one baseline."""
        yield from super().faults()
        if len(set(self.combines)) < max(len(self.combines), 2):
            yield "combines", "Name two or more different states."
        if self.baselines is None:
            yield from self.no_use(REFERENCE, "without baselines")
        elif len(self.baselines) != len(self.combines):
            yield "baselines", "Give one for each state that is combined."


class PopulationState(State):
    """The general population's utility at the cohort's age, or a share of it."""

    marker = "population"

    population: Annotated[float, PERCENT, within(Range(0, 1, fraction=True))]

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Take `true` for the whole of the population's utility."""
        return value | {"population": 1.0} if value.get("population") is True else value


class GivenState(State):
    """The model's own utility in each cycle."""

    marker = "by_cycle"

    by_cycle: Column
    value_set: str | None = None


class Disutility(Published):
    """A loss of utility, for the length of each event or for as long as its cause."""

    duration: Years | None = None
    carer: bool = False

    def faults(self) -> Iterator[Fault]:
        """Refuse to age carers with the cohort."""
        yield from super().faults()
        if self.carer:
            yield from self.no_use(REFERENCE, "for carers, whose age is not known")


Model = Annotated[
    FittedModel | SavedModel | JointMeans, one_of_kinds(FittedModel, SavedModel, JointMeans)
]
AnyState = Annotated[
    PublishedState | PooledState | PredictedState | Comorbidity | PopulationState | GivenState,
    one_of_kinds(
        PublishedState, PooledState, PredictedState, Comorbidity, PopulationState, GivenState
    ),
]
