"""Put an appraisal's utilities on one value set."""

from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from pyutil import instruments
from pyutil.appraisal.plan import State
from pyutil.draws import utility_quantile
from pyutil.errors import InputError, PyutilError, listed, warn
from pyutil.tables import Source

# No value set goes lower, so this serves where the floor is not known.
_LOWEST = -2.0


@cache
def published_set(name: str | None) -> instruments.ValueSet | None:
    """Return the published value set of a name, if there is one."""
    try:
        return instruments.value_set(name) if name else None
    except PyutilError:
        return None


def standard_value_set(name: str | None) -> str | None:
    """Spell a published value set's name as the norms do. Any other name stays as it is."""
    return tariff.label if (tariff := published_set(name)) else name


def floor_of(value_set: str | None, default: float) -> float:
    """Return the lowest value of a published value set, or else the default."""
    return tariff.floor if (tariff := published_set(value_set)) else max(default, _LOWEST)


def interval(mean: float, std_error: float, floor: float) -> dict[str, Any]:
    """Return the 95% interval of the distribution that a published mean is drawn from."""
    spread = 0 if np.isnan(std_error) else std_error
    low, high = utility_quantile(np.array([0.025, 0.975]), mean, spread, floor).tolist()
    return {"conf_low": low, "conf_high": high}


def on_value_set(
    states: list[State], target: str, tables: list[pd.DataFrame]
) -> tuple[list[State], list[Source]]:
    """Map each mean that is on another value set, and name the sources of the mapping."""
    if unknown := [state.name for state in states if state.measured and not state.value_set]:
        raise InputError(f"Give the value_set of {listed(unknown)}, so that it can be mapped.")
    foreign = [state for state in states if state.measured and state.value_set != target]
    if unplaced := [state.name for state in foreign if state.ref_age is None]:
        raise InputError(f"Mapping needs ref_age and ref_prop_female for {listed(unplaced)}.")
    mapped, sources = {}, list[Source]()
    foreign.sort(key=lambda state: str(state.value_set))
    for value_set, run in groupby(foreign, key=lambda state: str(state.value_set)):
        own = {state.name: state for state in run}
        versions = {tariff.version for x in (value_set, target) if (tariff := published_set(x))}
        if versions == {"3L", "5L"} and not tables:
            raise InputError(
                f"Mapping {listed(own)} needs your copy of the DSU's look-up table. Give its file "
                "as mapping_tables under [settings]."
            )
        figures = pd.DataFrame(map(vars, own.values()), index=list(own))
        # A mean that is held fixed still needs the slope, for any draws of the model's own.
        errors = figures["std_error"].where(figures["std_error"] > 0, 1.0)
        result = instruments.map_eq5d_mean(
            figures["mean"],
            scored_with=value_set,
            value_set=target,
            age=figures["ref_age"],
            prop_female=figures["ref_prop_female"],
            std_error=errors,
            table=tables or None,
        )
        sources += result.sources
        for name, state in own.items():
            mean, std_error = float(result.mean[name]), float(result.std_error[name])
            slope = std_error / float(errors[name])
            std_error = std_error if state.std_error > 0 else state.std_error
            mapped[name] = replace(
                state,
                mean=mean,
                std_error=std_error,
                **interval(mean, std_error, floor_of(target, _LOWEST)),
                value_set=target,
                mapped_from=(value_set, state.mean, slope),
            )
    if fixed := [
        s.name for s in states if s.baselines and not mapped.keys().isdisjoint(s.combines)
    ]:
        warn(f"The baselines of {listed(fixed)} were not mapped, although its conditions were.")
    return [mapped.get(state.name, state) for state in states], sources
