"""The keys of the whole appraisal: its population, its settings and its sections."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import AfterValidator, BeforeValidator, Field

from pyutil import adjustment, readers
from pyutil.appraisal.counting import TIMINGS
from pyutil.appraisal.specification.arms import AnyArm, AnyEvents
from pyutil.appraisal.specification.sources import Column, Options, Source, Totals
from pyutil.appraisal.specification.tables import Fault, Table, keyword_faults, one_of_kinds
from pyutil.appraisal.specification.utilities import AnyState, Disutility, Model
from pyutil.appraisal.specification.values import (
    LISTED,
    WHOLE,
    Age,
    Label,
    Labels,
    Made,
    NonNegative,
    Proportion,
    Rate,
    Years,
    one_of,
    within,
)
from pyutil.common.cycles import TIMINGS as MOMENTS
from pyutil.common.cycles import Clock, clock_of
from pyutil.common.discounting import METHODS as DISCOUNT_METHODS
from pyutil.common.scale import FLOOR
from pyutil.comorbidity import methods as comorbidity
from pyutil.instruments import value_set
from pyutil.population import LifeTable, Norms
from pyutil.population.utility_norms import DEFAULT_NORMS, bundled_norms
from pyutil.population.working import DISCOUNTING, FRACTIONAL_AGES
from pyutil.readers.layouts.exports.traces.curves import CROSSINGS
from pyutil.readers.layouts.exports.traces.interpolation import INTERPOLATIONS
from pyutil.severity.rules import SeverityRules, severity_rules

FORMAT = 1
USUAL_NAME = "appraisal.toml"
MOST_DRAWS = 1_000_000
#: The most entries that each section may have.
LIMITS = {"states": 500, "disutilities": 200, "arms": 50, "subgroups": 50, "scenarios": 100}
#: The UK's two value sets, and the norms for each.
UK_NORMS = {"EQ-5D-3L UK": "dsu-2022", "EQ-5D-5L UK": "eepru-2026"}
ADJUSTMENTS = (*adjustment.METHODS, "none")

Adjustment = Annotated[str, one_of(lambda: ADJUSTMENTS)]
Comorbidity = Annotated[str, one_of(lambda: comorbidity.METHODS)]
BundledNorms = Annotated[str, one_of(bundled_norms)]


class Cohort(Table):
    """A population that is known by its mean age and its share of women."""

    age: Age
    prop_female: Proportion


class Patients(Table):
    """A population that is known by each patient's age and sex."""

    marker = "patients"

    patients: Source


Population = Annotated[Cohort | Patients, one_of_kinds(Cohort, Patients)]


class LifeTableReading(Options):
    """The options of `read_life_table`."""

    def faults(self) -> Iterator[Fault]:
        """Yield each key that `read_life_table` does not take."""
        return keyword_faults(readers.read_life_table, self.keywords)


class NormsReading(Options):
    """The options of `read_norms`."""

    def faults(self) -> Iterator[Fault]:
        """Yield each key that `read_norms` does not take."""
        return keyword_faults(readers.read_norms, self.keywords, withheld=("floor", "value_set"))


class Choice(Table):
    """A bundled table, or the user's own file."""

    bare = "file"

    def faults(self) -> Iterator[Fault]:
        """Refuse both at once. The first release let `read` stand with no file."""
        return super().faults() if self.has("file") else iter(())


class LifeTableChoice(Choice):
    """[life_table]."""

    alternatives = (("file", "read"), ("country", "release"))

    country: str | None = None
    period: Label | None = None
    release: Label | None = None
    file: Made[LifeTable] | pd.DataFrame | Labels | None = None
    read: LifeTableReading | None = None


class NormsChoice(Choice):
    """[norms]."""

    alternatives = (("file", "read"), ("name",))

    name: BundledNorms | None = None
    file: str | Made[Norms] | pd.DataFrame | None = None
    read: NormsReading | None = None
    value_set: str | None = None
    floor: Annotated[float, within(FLOOR)] | None = None

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Take a bundled set's name for that set, and not for a file."""
        is_name = isinstance(value, str) and "." not in value
        return {"name": value} if is_name else super().as_keys(value)


def _chains(value: Any) -> Any:
    return [value] if value and all(isinstance(each, str) for each in value) else value


def _rules(value: Any) -> SeverityRules:
    return severity_rules(value)


class Settings(Table):
    """[settings]."""

    alternatives = (("cycle_weights",), ("timing",))

    discount_rate: Rate = 0.035
    discount_method: Annotated[str, one_of(lambda: DISCOUNT_METHODS)] = "discrete"
    discount_at: Annotated[str, one_of(lambda: MOMENTS)] | None = None
    cycle_length: Annotated[Made[Clock], BeforeValidator(clock_of)] = Clock(1.0)
    horizon: Years | None = None
    timing: Annotated[str, one_of(lambda: TIMINGS)] = "start"
    cycle_weights: Column | None = None
    trace_start: Years | None = None

    first_cycle: Annotated[Literal[0, 1], WHOLE] | None = None
    dead: Labels = []
    ignore: Labels = []
    states: dict[str, str] = {}
    cohort_size: Annotated[float, Field(gt=0)] | None = None
    interpolate: Annotated[str, one_of(lambda: INTERPOLATIONS)] | None = None
    crossing: Annotated[str, one_of(lambda: CROSSINGS)] = "lower"

    adjustment: Adjustment = "multiplicative"
    comorbidity: Comorbidity = "multiplicative"
    clip: bool = False
    cap: bool = False
    value_set: Annotated[str, AfterValidator(lambda name: value_set(name).label)] | None = None
    mapping_tables: Annotated[list[Source], LISTED] = []

    rules: Annotated[Made[SeverityRules], BeforeValidator(_rules)] | None = None
    severity_comparator: str | None = None
    fractional_age: Annotated[str, one_of(lambda: FRACTIONAL_AGES)] = "interpolate"
    discounting: Annotated[str, one_of(lambda: DISCOUNTING)] = "start-of-year"
    thresholds: Annotated[list[NonNegative], LISTED, Field(min_length=1, max_length=101)] = [
        25_000.0,
        35_000.0,
    ]
    currency: str = "£"
    costs_per_patient: bool = False

    seed: Annotated[int, WHOLE, Field(ge=0, lt=2**32)] = 1
    draws: Annotated[int, WHOLE, Field(ge=1, le=MOST_DRAWS)] = 1000
    ordered: Annotated[list[list[str]], BeforeValidator(_chains), LISTED] = []

    def faults(self) -> Iterator[Fault]:
        """Check that the way of counting suits the rows that the trace has."""
        if self.has("costs_per_patient") and not self.costs_per_patient:
            why = "Divide a cohort's costs by its size, or give their table a cohort_size."
            yield "costs_per_patient", f"Costs are always for one patient. {why}"
        if self.cycle_length.changes and (self.cycle_weights or TIMINGS[self.timing].weights):
            why = 'Cycles of changing length take timing = "start", "middle" or "end".'
            yield "cycle_weights" if self.cycle_weights else "timing", why
        elif self.cycle_weights:
            if self.timing not in ("start", "end" if self.first_cycle else "start"):
                yield from self.no_use(["timing"], "with cycle_weights, which say how rows count")
        elif self.first_cycle and self.timing != "end":
            why = f'timing = "{self.timing}" needs the row for cycle 0, which the trace lacks.'
            yield "first_cycle", f'{why} Set timing = "end", or give cycle_weights.'


class Scenarios(Table):
    """The keys of [scenarios] that list other methods to try."""

    adjustment: Annotated[list[Adjustment], LISTED] = list(ADJUSTMENTS)
    comorbidity: Annotated[list[Comorbidity], LISTED] = list(comorbidity.METHODS)
    norms: Annotated[list[BundledNorms], LISTED] = [
        DEFAULT_NORMS,
        "eepru-2026",
        "mcnamara-2023-dsu-mapping",
        "mcnamara-2023-crosswalk",
        "mcnamara-2023-3l",
        "ara-brazier-2010",
        "kind-1999",
    ]


class OwnDraws(Table):
    """The model's own draws for one population."""

    bare = "file"

    file: Totals | None = None
    qalys: Totals | None = None
    costs: Totals | None = None
    traces: Source | None = None
    utilities: Source | None = None

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Take the keys that say how to read `file` where they stand beside it."""
        if not isinstance(value, dict) or isinstance(value.get("file"), dict | None):
            return super().as_keys(value)
        own = {key: each for key, each in value.items() if key in Totals.model_fields}
        return {key: each for key, each in value.items() if key not in own} | {"file": own}

    def faults(self) -> Iterator[Fault]:
        """Check that QALYs are either final or calculated."""
        if self.qalys:
            yield from self.no_use(["traces", "utilities"], "with qalys, which are taken as final")


class Probabilistic(OwnDraws):
    """[probabilistic]."""

    subgroups: dict[str, OwnDraws] = {}


class File(Table):
    """The whole appraisal. A section that is wrong is set aside, so each has a default."""

    format: Annotated[int, WHOLE] | None = None
    title: str = "Utilities and severity"
    population: Population | None = None
    subgroups: dict[str, Population] = {}
    life_table: LifeTableChoice | None = None
    norms: NormsChoice | None = None
    settings: Settings = Field(default_factory=Settings)
    scenarios: Scenarios = Field(default_factory=Scenarios)
    probabilistic: Probabilistic | None = None
    models: dict[str, Model] = {}
    states: dict[str, AnyState] = {}
    disutilities: dict[str, Disutility] = {}
    events: dict[str, AnyEvents] = {}
    arms: dict[str, AnyArm] = {}
