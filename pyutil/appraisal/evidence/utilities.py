"""Turn each kind of state, and each disutility, into an estimate."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import singledispatchmethod
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal.evidence.models import Fitted, JointMeans
from pyutil.appraisal.evidence.value_sets import floor_of, interval, standard_value_set
from pyutil.appraisal.plan import Disutility, Estimate, State
from pyutil.appraisal.specification import utilities as keys
from pyutil.appraisal.specification.file import Settings
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.common.arguments import STATE_UTILITY
from pyutil.common.cycles import years
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.regression.core.intervals import z_value
from pyutil.regression.pooling import PooledUtility, pool_utilities

_SHARED = {"source", "justification", "ref_age", "ref_prop_female", "dying_within", "adjust"}


@dataclass(frozen=True)
class States:
    """Makes a state from its keys."""

    settings: Settings
    floor: float
    models: Mapping[str, Fitted | JointMeans]
    inputs: Inputs
    #: The states that stand in a trace, but that nobody ever enters.
    empty: set[str]
    #: The most cycles that any trace counts, and the rows of each as it was read, from cycle 0.
    cycles: int
    rows: Collection[int]
    #: Whether each cycle is counted by the row at its end.
    rows_end_cycles: bool
    #: Each pooled state's pool, as they are made.
    pools: dict[str, PooledUtility]

    def state(self, name: str, entry: keys.State) -> State:
        """Describe a state."""
        changes = sorted((years("The time", time), to) for time, to in entry.changes.items())
        shared = entry.model_dump(include=_SHARED) | {
            "cap": self.settings.cap if entry.cap is None else entry.cap,
            "changes": tuple(changes),
            "value_set": standard_value_set(getattr(entry, "value_set", None)),
        }
        return State(name=name, **shared | self._own(entry, name))

    @singledispatchmethod
    def _own(self, entry: keys.State, name: str) -> dict[str, Any]:
        raise NotImplementedError(type(entry))

    @_own.register
    def _published(self, entry: keys.PublishedState, name: str) -> dict[str, Any]:
        floor = floor_of(entry.value_set, self.floor)
        try:
            return _estimate(entry.mean, std_error(entry), floor)
        except InputError as error:
            if name not in self.empty:
                raise
            warn(f"Nobody is ever in this state, so it is held fixed. Otherwise, {error}")
            return _estimate(entry.mean, 0.0, floor)

    @_own.register
    def _pooled(self, entry: keys.PooledState, name: str) -> dict[str, Any]:
        pool = entry.pool.studies
        if not isinstance(pool, PooledUtility):
            with self.inputs.opened(pool, headings=["mean", "std_error"]) as table:
                pool = pool_utilities(**_studies(table), **entry.pool.keywords)
        self.pools[name] = pool
        floor = floor_of(entry.value_set, self.floor)
        return _estimate(pool.mean, pool.std_error, floor) | {"studies": len(pool.studies)}

    @_own.register
    def _predicted(self, entry: keys.PredictedState, name: str) -> dict[str, Any]:
        model = self.models[entry.model]
        own: dict[str, Any] = {"model": entry.model, "value_set": model.value_set}
        own |= model.estimate(name, entry)
        STATE_UTILITY.scalar("The model's mean", own["mean"])
        if entry.ref_age is not None:
            return own
        try:
            age, female = model.reference(entry.at)
        except InputError as error:
            if not entry.adjust or self.settings.adjustment == "none":
                return own
            raise InputError(
                f"Give ref_age and ref_prop_female, which cannot be read from the data. {error}"
            ) from None
        return own | {"ref_age": age, "ref_prop_female": female}

    @_own.register
    def _comorbidity(self, entry: keys.Comorbidity, name: str) -> dict[str, Any]:
        return {
            "combines": tuple(entry.combines),
            "baselines": tuple(entry.baselines or ()),
            "joint_baseline": entry.joint_baseline,
        }

    @_own.register
    def _population(self, entry: keys.PopulationState, name: str) -> dict[str, Any]:
        return {"population_share": entry.population}

    @_own.register
    def _given(self, entry: keys.GivenState, name: str) -> dict[str, Any]:
        values = STATE_UTILITY.array("by_cycle", self.inputs.numbers(entry.by_cycle))
        if self.rows_end_cycles and values.size in self.rows:
            # There is one for each row, and the row for cycle 0 is not counted.
            values = values[1:]
        if values.size < max(self.cycles, 1):
            raise InputError(f"There are {values.size:,} utilities for {self.cycles:,} cycles.")
        # With the model's own weights, a plan holds one for each row from cycle 0.
        uncounted = int(self.rows_end_cycles and self.settings.cycle_weights is not None)
        return {"by_cycle": tuple(np.pad(values, (uncounted, 0), "edge").tolist())}


def disutility(name: str, entry: keys.Disutility) -> Disutility:
    """Describe a disutility. Papers give it either sign, and it is a loss with both."""
    return Disutility(
        name=name,
        **entry.model_dump(include=_SHARED | {"carer"}),
        **_estimate(abs(entry.mean), std_error(entry), 0),
        value_set=standard_value_set(entry.value_set),
        years=entry.duration or np.nan,
    )


def total_qalys(name: str, mean: float, std_error: float) -> Estimate:
    """Describe an arm's total QALYs."""
    margin = z_value(0.95) * std_error
    return Estimate(
        name=name, mean=mean, std_error=std_error, conf_low=mean - margin, conf_high=mean + margin
    )


def std_error(entry: keys.Published) -> float:
    """Return a mean's standard error, from whichever form it was given in. It may be missing."""
    if entry.conf_low is not None and entry.conf_high is not None:
        return abs(entry.conf_high - entry.conf_low) / (2 * z_value(0.95))
    if entry.sd is not None and entry.n is not None:
        return float(entry.sd / np.sqrt(entry.n))
    return np.nan if entry.std_error is None else entry.std_error


def _estimate(mean: float, std_error: float, floor: float) -> dict[str, Any]:
    return {"mean": mean, "std_error": std_error, **interval(mean, std_error, floor)}


def _studies(table: pd.DataFrame) -> dict[str, Any]:
    """Return `pool_utilities`' arguments from a table with one row per study."""
    present = {name_key(label).removesuffix("s"): table[label] for label in table.columns}

    def first(*names: str) -> Any:
        return next((present[name] for name in names if name in present), None)

    means, errors, sd, n = (
        first("mean", "utility"),
        first("stderror", "se"),
        first("sd"),
        first("n"),
    )
    if errors is None and sd is not None and n is not None:
        errors = sd / np.sqrt(n)
    if means is None or errors is None:
        raise InputError(
            f"The studies need the columns mean, and std_error or sd and n, but have "
            f'{listed(table.columns)}. Name them, as in columns = {{ mean = "HEADING" }}.'
        )
    return {"means": means, "std_errors": errors, "studies": first("study", "studie", "source")}
