"""An appraisal's draws in the shapes that other tools read."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.names import words
from pyutil.appraisal.plan import EVERYONE, Group
from pyutil.draws import draw_count
from pyutil.errors import InputError

#: Each file's name, and its table in one or more blocks of rows.
Files = Mapping[str, Iterable[pd.DataFrame]]


def files(appraisal: Appraisal, tool: str) -> Files:
    """Return a tool's files. A subgroup's end in its name."""
    found = {}
    for group in appraisal.plan.groups:
        suffix = "" if group.name == EVERYONE else f"-{'_'.join(words(group.name)).casefold()}"
        for name, blocks in EXPORTS[tool](appraisal, group).items():
            found[f"{name}{suffix}.csv"] = blocks
    return found


def _hesim(appraisal: Appraisal, group: Group) -> Files:
    # A state that only goes into a comorbidity is not one of the model's.
    states = appraisal.plan.traced or [state.name for state in appraisal.plan.states]
    if not states:
        raise InputError("There are no health states to export for hesim.")
    cycles = int(appraisal.utilities["group"].eq(group.name).sum())
    draw_count(appraisal.plan.draws, len(states) * cycles)
    ids = np.arange(1, len(states) + 1)

    def blocks() -> Iterator[pd.DataFrame]:
        for block in appraisal._utility_blocks(group.name):
            count = len(block) // cycles
            values = block[states].to_numpy().reshape(count, cycles, len(states))
            yield pd.DataFrame(
                {
                    "sample": np.repeat(block["draw"].to_numpy(), len(states)),
                    "state_id": np.tile(np.repeat(ids, cycles), count),
                    "time_start": np.tile(block["time_start"][:cycles], count * len(states)),
                    "value": values.transpose(0, 2, 1).ravel(),
                }
            )

    key = pd.DataFrame({"state_id": ids, "state_name": states})
    return {"hesim": blocks(), "hesim_states": [key]}


def _parameters(appraisal: Appraisal, group: Group) -> pd.DataFrame:
    """Return one row a draw, with names that R takes as they are."""
    plan, columns = appraisal.plan, {}
    for prefix, each in [*(("u", s) for s in plan.states), *(("du", d) for d in plan.disutilities)]:
        name = f"{prefix}_{re.sub(r'[^0-9A-Za-z]+', '_', ' '.join(words(each.name))).strip('_')}"
        while name in columns:
            name += "_"
        columns[name] = _draws(appraisal, group)[each.parameter].to_numpy()
    if not columns:
        raise InputError("There are no utilities to export.")
    return pd.DataFrame(columns)


def _heemod(appraisal: Appraisal, group: Group) -> Files:
    return {"heemod": [_parameters(appraisal, group)]}


def _dampack(appraisal: Appraisal, group: Group) -> Files:
    table = _parameters(appraisal, group)
    table.insert(0, "nsamp", np.arange(1, len(table) + 1))
    return {"dampack": [table]}


def _bcea(appraisal: Appraisal, group: Group) -> Files:
    if not group.arms:
        raise InputError("There are no arms to export for BCEA.")
    draws = _draws(appraisal, group)
    effects = pd.DataFrame({arm.name: draws[arm.parameter] + arm.carer_qalys for arm in group.arms})
    costs = pd.DataFrame({arm.name: arm.costs for arm in group.arms}, index=effects.index)
    return {"bcea_effects": [effects]} | (
        {} if costs.isna().any(axis=None) else {"bcea_costs": [costs]}
    )


def _draws(appraisal: Appraisal, group: Group) -> pd.DataFrame:
    return appraisal.draws.loc[appraisal.draws["group"] == group.name]


EXPORTS: dict[str, Callable[[Appraisal, Group], Files]] = {
    "hesim": _hesim,
    "heemod": _heemod,
    "dampack": _dampack,
    "bcea": _bcea,
}
