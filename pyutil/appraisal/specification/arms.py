"""The keys of the arms: the kinds of result that a model gives, and the kinds of event."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from pyutil.appraisal.specification.sources import Reading, Source
from pyutil.appraisal.specification.tables import Fault, Table, one_of_kinds
from pyutil.appraisal.specification.values import (
    PERCENT,
    Label,
    Labels,
    NonNegative,
    Proportion,
    Qalys,
    Years,
    within,
)
from pyutil.common.arguments import NON_NEGATIVE


class Events(Table):
    """How often patients, or their carers, meet a disutility."""

    number: Annotated[float, PERCENT, within(NON_NEGATIVE)] = 1.0
    after: Years | None = None


class OneOff(Events):
    """Events that are all counted at one time: a number, or a rate over a stated time."""

    bare = "number"
    together = (("per", "over"),)

    per: Years | None = None
    over: Years | None = None


class Repeated(Events):
    """Events that go on until a time, or for ever."""

    until: Years | None = None

    def faults(self) -> Iterator[Fault]:
        """Check that they start before they end."""
        if self.until is not None and self.until <= (self.after or 0):
            yield "until", "It must be later than after."


class During(Repeated):
    """A loss that is felt in some states: all the time, or in so many events `per` period."""

    marker = "during"

    during: Annotated[Labels, Field(min_length=1)]
    per: Years | None = None


class Administered(Repeated):
    """Events at each administration, among those who are in some states."""

    marker = "every"

    every: Years
    during: Annotated[Labels, Field(min_length=1)] = ["alive"]


class OnTransition(Repeated):
    """Events on a move from one state to another, on dying, or as a column counts them."""

    marker = "transition"

    transition: Annotated[Labels, Field(min_length=1, max_length=2)]


AnyEvents = Annotated[
    OneOff | During | Administered | OnTransition,
    one_of_kinds(OneOff, During, Administered, OnTransition),
]


class Arm(Table):
    """What every kind of arm may have. In a subgroup, these default to the arm's own."""

    comparator: bool | None = None
    #: What the model's files call it.
    label: Label | None = None
    subgroups: dict[str, "AnyArm"] = {}


class Treatment(Arm):
    """An arm with results of its own."""

    costs: float | None = None
    carer_qalys: Qalys | None = None


class TracedArm(Treatment):
    """An arm whose QALYs are calculated from its trace or its survival curves."""

    marker = "trace"

    trace: Source
    read: Reading | None = None
    flows: Source | None = None
    #: The discounted QALYs of a stage before the trace, such as a decision tree.
    qalys_before: Qalys | None = None
    #: The model's own total, against which the calculation is checked.
    model_qalys: Qalys | None = None
    states: dict[str, str] | None = None
    events: dict[str, AnyEvents] | None = None


class TotalArm(Treatment):
    """An arm whose QALYs are taken as final."""

    marker = "qalys"

    qalys: Qalys
    qalys_std_error: NonNegative | None = None
    severity_qalys: Qalys | None = None


class BlendedArm(Arm):
    """A mix of other arms, such as the treatments of current practice in their market shares."""

    marker = "blend"

    blend: dict[str, Proportion]

    def faults(self) -> Iterator[Fault]:
        """Check that the shares make a whole."""
        if abs((total := sum(self.blend.values())) - 1) > 1e-6:
            yield "blend", f"The shares sum to {total:g}, but must sum to 1."


class AbsentArm(Arm):
    """An arm that is not an option in this population, though it may be in a subgroup."""

    marker = "available"

    available: Literal[False]
    states: dict[str, str] | None = None
    events: dict[str, AnyEvents] | None = None


AnyArm = Annotated[
    TracedArm | TotalArm | BlendedArm | AbsentArm,
    one_of_kinds(TracedArm, TotalArm, BlendedArm, AbsentArm),
]
