"""An appraisal's draws in the shapes that other tools read."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.plan import EVERYONE, Group
from pyutil.draws import draw_count
from pyutil.errors import InputError

#: Each file's name, and its table in one or more blocks of rows.
Files = Mapping[str, Iterable[pd.DataFrame]]
#: Signs that are all the difference between two names. A hyphen inside a word is not one.
_SIGNS = {
    "<=|≤": "le",
    ">=|≥": "ge",
    "<": "lt",
    ">": "gt",
    r"\+": "plus",
    r"(?<=\w)[-\N{MINUS SIGN}](?!\w)": "minus",
}


def files(appraisal: Appraisal, tool: str) -> Files:
    """Return a tool's files. A subgroup's end in its name."""
    found, suffixes = {}, _identifiers([group.name for group in appraisal.plan.groups[1:]])
    for group in appraisal.plan.groups:
        suffix = "" if group.name == EVERYONE else f"-{suffixes[group.name].casefold()}"
        for name, blocks in EXPORTS[tool](appraisal, group).items():
            found[f"{name}{suffix}.csv"] = blocks
    return found


def _identifiers(names: list[str]) -> dict[str, str]:
    """Give names a form that R and a file system take, keeping any alphabet and any sign."""
    found: dict[str, str] = {}
    for name in names:
        text = unicodedata.normalize("NFKC", name)
        for sign, word in _SIGNS.items():
            text = re.sub(sign, f" {word} ", text)
        kept = (each if unicodedata.category(each)[0] in "LNM" else " " for each in text)
        found[name] = "_".join("".join(kept).split())
        while [each.casefold() for each in found.values()].count(found[name].casefold()) > 1:
            found[name] += "_"
    return found


def _hesim(appraisal: Appraisal, group: Group) -> Files:
    plan = appraisal.plan
    if any(state.dying_within for state in plan.states):
        raise InputError("hesim has no form for utilities by time to death.")
    traced = [arm for arm in group.arms if arm.trace is not None]
    columns = list(dict.fromkeys(str(x) for arm in traced for x in pd.DataFrame(arm.trace)))
    # One set of states serves all arms, unless a column's utility differs between them.
    strategies = [[arm.state_of(column) for column in columns] for arm in traced]
    if len(set(map(tuple, strategies))) < 2:
        # A state that only goes into a comorbidity is not one of the model's.
        columns = plan.traced or [state.name for state in plan.states]
        strategies = [columns]
    if not columns:
        raise InputError("There are no health states to export for hesim.")
    cycles = appraisal._calculation(group.name).timeline.cycles
    draw_count(plan.draws, len(strategies) * len(columns) * cycles)

    def blocks() -> Iterator[pd.DataFrame]:
        for block in appraisal._utility_blocks(group.name):
            ids: dict[str, Any] = {
                "sample": block["draw"].unique(),
                "strategy_id": np.arange(1, len(strategies) + 1),
                "state_id": np.arange(1, len(columns) + 1),
                "time_start": block["time_start"][:cycles],
            }
            rows = pd.MultiIndex.from_product(list(ids.values()), names=list(ids))
            table: pd.DataFrame = rows.to_frame(index=False)
            values = block.reindex(columns=np.ravel(strategies), fill_value=0).to_numpy()
            table["value"] = values.reshape(-1, cycles, values.shape[1]).transpose(0, 2, 1).ravel()
            yield table if len(strategies) > 1 else table.drop(columns="strategy_id")

    keys = {"hesim_states": [_numbered("state", columns)]}
    if len(strategies) > 1:
        keys["hesim_strategies"] = [_numbered("strategy", [arm.name for arm in traced])]
    return {"hesim": blocks(), **keys}


def _numbered(what: str, names: list[str]) -> pd.DataFrame:
    return pd.DataFrame({f"{what}_id": np.arange(1, len(names) + 1), f"{what}_name": names})


def _parameters(appraisal: Appraisal, group: Group) -> pd.DataFrame:
    """Return one row per draw, with names that R takes as they are."""
    plan, draws, columns = appraisal.plan, _draws(appraisal, group), dict[str, Any]()
    for prefix, items in {"u": plan.states, "du": plan.disutilities}.items():
        names = _identifiers([each.name for each in items])
        columns |= {f"{prefix}_{names[x.name]}": draws[x.parameter].to_numpy() for x in items}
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
    draws, arms = _draws(appraisal, group).dropna(axis=1), [a for a in group.arms if a.compared]
    base = appraisal.arms[appraisal.arms["group"] == group.name].set_index("arm")
    carers, costs = (
        pd.DataFrame(
            {a.name: draws.get(f"{x}: {a.name}", base[y][a.name]) for a in arms}, draws.index
        )
        for x, y in (("carers' QALYs", "carer_qalys"), ("costs", "costs"))
    )
    effects = pd.DataFrame({arm.name: draws[arm.parameter] for arm in arms}) + carers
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
