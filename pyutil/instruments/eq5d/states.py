"""The versions of the EQ-5D, and its health states as five-digit profiles.

Throughout this package a state is its profile as a number, such as 21232. A missing answer is
the digit 0, so a table indexed by profile gives a missing value for it at no extra cost.
"""

from functools import cache

import numpy as np

from pyutil.common.arguments import Bools, Floats, Integers
from pyutil.errors import choose

DIMENSIONS = ("MO", "SC", "UA", "PD", "AD")
LEVELS = {"3L": 3, "5L": 5, "Y-3L": 3}
PLACES = np.array([10_000, 1_000, 100, 10, 1])


def version_named(version: str) -> str:
    """Return "3L", "5L" or "Y-3L", however it was spelt, with or without "EQ-5D"."""
    spellings = {f"{prefix}{name}": name for prefix in ("", "EQ-5D-") for name in LEVELS}
    return choose("version of the EQ-5D", version, spellings)


@cache
def all_levels(version: str) -> Integers:
    """Return the five levels of every state, one row per state, from 11111 upwards."""
    return np.indices((LEVELS[version],) * 5).reshape(5, -1).T + 1


def all_profiles(version: str) -> Integers:
    """Return the profile of every state, from 11111 upwards."""
    profiles: Integers = all_levels(version) @ PLACES
    return profiles


def by_profile(values: Floats, version: str) -> Floats:
    """Spread one value for each state over a table that a profile indexes."""
    profiles = all_profiles(version)
    table = np.full(profiles[-1] + 1, np.nan)
    table[profiles] = values
    return table


def is_complete(profiles: Integers, version: str) -> Bools:
    """Flag the profiles that have all five answers."""
    complete = by_profile(np.ones(LEVELS[version] ** 5), version) == 1
    return np.asarray(complete.take(profiles))
