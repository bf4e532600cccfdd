"""Lay out the populations that a standardised mean averages over."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, Integers, column
from pyutil.errors import InputError, choose_name, listed, name_key
from pyutil.formulas.design import Design
from pyutil.formulas.syntax import Name, spell
from pyutil.formulas.values import from_column, is_missing
from pyutil.regression.core.sample import rows_to_use

#: A column, several, or a mapping from each to the values that it should take.
By: TypeAlias = str | Sequence[str] | Mapping[str, Any] | None

_MOST_GROUPS = 1000


@dataclass(frozen=True)
class Groups:
    """One population, with some of its columns set to each combination of levels in turn."""

    #: The population's distinct rows, and the share of it that each stands for.
    profiles: pd.DataFrame
    shares: Floats
    #: One row per group, and one column for each column that is set.
    levels: pd.DataFrame
    #: The whole population, with each row's weight and its profile (-1 if it is left out).
    data: pd.DataFrame
    weights: Floats
    profile_of: Integers

    @property
    def labels(self) -> list[str]:
        """Each group's name, such as "stable, new treatment"."""
        return list(map(label, self.levels.to_numpy(dtype=object)))

    def __iter__(self) -> Iterator[pd.DataFrame]:
        return _with_levels(self.profiles, self.levels)


def _with_levels(profiles: pd.DataFrame, levels: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for row in levels.to_numpy(dtype=object):
        group = profiles.copy()
        for name, level in zip(levels.columns, row, strict=True):
            group[name] = level
        yield group


def label(levels: Iterable[object]) -> str:
    """Name a group by its levels."""
    return ", ".join(map(spell, levels)) or "all"


def with_outer(by: By, within: By) -> tuple[dict[str, Any], int]:
    """Join two sets of columns so that `by` changes fastest. Also count those of `within`."""
    inner, outer = _as_mapping(by), _as_mapping(within)
    if both := [name for name in inner if name_key(name) in map(name_key, outer)]:
        raise InputError(f"{listed(both)} cannot be in both by and within.")
    return {**outer, **inner}, len(outer)


def groups(data: pd.DataFrame, by: By, weights: Floats, designs: Sequence[Design]) -> Groups:
    """Find the groups that `by` names, and the distinct rows to average over in each."""
    needed = list(dict.fromkeys(name for design in designs for name in design.columns))
    levels = {}
    for given, values in _as_mapping(by).items():
        name = choose_name("covariate", given, needed)
        levels[name] = _levels(name, data, designs) if values is None else _as_list(values)
        if not levels[name] or pd.isna(levels[name]).any():
            raise InputError(f"The levels of {name} to compare must be given, with none missing.")
        if pd.Index(levels[name]).has_duplicates:
            raise InputError(f"A level of {name} is given twice.")
    if (count := math.prod(map(len, levels.values()))) > _MOST_GROUPS:
        raise InputError(
            f"{listed(levels)} would make {count:,} groups, but there may be at most "
            f'{_MOST_GROUPS:,}. Choose the values, as in by={{"age": [60, 70]}}.'
        )
    # A formula may spell one column in two ways. Both must then take the level that is set.
    aliases = {name_key(name) for name in levels}
    free = {
        name: column(data, name)
        for name in needed
        if name not in levels and (name in data.columns or name_key(name) not in aliases)
    }
    rows = pd.DataFrame({name: each.array for name, each in free.items()}, index=data.index)
    table = pd.DataFrame(list(product(*levels.values())), columns=list(levels))
    reasons = _missing(rows, table, designs)
    reasons |= {"the weight is missing": np.isnan(weights), "the weight is 0": weights == 0}
    used = rows_to_use(reasons, data, "the mean")
    rows = rows[used]
    profile = number_profiles((values for _, values in rows.items()), len(rows))
    profile_of = np.full(len(data), -1)
    profile_of[used] = profile
    return Groups(
        profiles=rows.iloc[np.unique(profile, return_index=True)[1]],
        shares=np.bincount(profile, weights[used]) / weights[used].sum(),
        levels=table,
        data=data,
        weights=weights,
        profile_of=profile_of,
    )


def _missing(
    rows: pd.DataFrame, levels: pd.DataFrame, designs: Sequence[Design]
) -> dict[str, Bools]:
    """Flag the rows that lack a variable in any group. A formula may itself fill a gap."""
    gaps = np.zeros(len(rows), dtype=bool)
    for _, values in rows.items():
        gaps |= is_missing(from_column(values))
    reasons: dict[str, Bools] = {}
    for group in _with_levels(rows[gaps], levels) if gaps.any() else ():
        for design in designs:
            for name, missing in design.missing(group).items():
                reasons.setdefault(f"{name} is missing", np.zeros_like(gaps))[gaps] |= missing
    return reasons


def _as_mapping(by: By) -> Mapping[str, Any]:
    return by if isinstance(by, Mapping) else dict.fromkeys(_as_list(by))


def _as_list(value: Any) -> list[Any]:
    return [] if value is None else [value] if np.ndim(value) == 0 else list(value)


def _levels(name: str, data: pd.DataFrame, designs: Sequence[Design]) -> list[Any]:
    """Take a factor's levels from the model, and any other column's from the data."""
    for design in designs:
        if str(Name(name)) in design.levels:
            return list(design.levels[str(Name(name))])
    values = column(data, name)
    factor = from_column(values)
    if isinstance(factor, pd.Categorical):
        return list(factor.remove_unused_categories().categories)
    return sorted(values.dropna().unique())


def number_profiles(columns: Iterable[Any], rows: int) -> Any:
    """Give equal rows the same number."""
    profile = np.zeros(rows, dtype=np.int64)
    for values in columns:
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        profile = pd.factorize(profile * len(distinct) + codes)[0]
    return profile
