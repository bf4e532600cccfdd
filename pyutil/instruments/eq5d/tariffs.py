"""The published EQ-5D value sets: list them, and find one by name."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.results import Result
from pyutil.errors import InputError, listed, name_key, suggestion
from pyutil.instruments.eq5d.states import DIMENSIONS, all_levels, all_profiles, version_named
from pyutil.instruments.eq5d.terms import state_values
from pyutil.tables import Source, cite, load_table

_VERSION_IN_NAME = re.compile(r"(?:EQ[- ]?5D[- ]?|\b)((?:Y[- ]?)?[35]L)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False, repr=False)
class ValueSet(Result):
    """The utility of every state of one version of the EQ-5D.

    Attributes
    ----------
    name, version
        Such as "UK" and "5L".
    label
        Both together, such as "EQ-5D-5L UK". Norms name their value set in this way.
    floor
        The lowest value of any state: the `floor` of the MLT methods.
    values
        The value of each state, from 11111 upwards.
    model, coefficients
        What the values were computed from. Empty for a set that was given state by state.
    note
        Anything that a user of this set should know.
    sources
        The valuation study.
    """

    name: str
    version: str
    label: str
    floor: float
    values: Floats
    model: str
    coefficients: dict[str, float]
    note: str
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"{self.label} value set"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per state: its profile, its five levels and its utility."""
        levels = dict(zip(DIMENSIONS, all_levels(self.version).T, strict=True))
        return pd.DataFrame({"state": all_profiles(self.version), **levels, "utility": self.values})

    def describe(self) -> list[str]:
        """Give the range, the study and any note."""
        span = f"Values run from {self.floor:.4g} to {max(self.values):.4g}."
        return [line for line in (span, *self.citations(), self.note) if line]


@dataclass(frozen=True)
class _Entry:
    """A row of the table of value sets."""

    version: str
    country: str
    variant: str
    aliases: str
    model: str
    note: str
    citation: str

    @property
    def name(self) -> str:
        return f"{self.country} {self.variant}".strip()

    @property
    def label(self) -> str:
        return f"EQ-5D-{self.version} {self.name}"

    def spellings(self, *endings: str) -> set[str]:
        places = [self.country, *filter(None, self.aliases.split(";"))]
        return {name_key(place + ending) for place in places for ending in endings}

    def answers_to(self, key: str) -> bool:
        if self.variant == "VAS":  # A bare 3L country means its time trade-off set.
            return key in {name_key(self.label), *self.spellings("VAS")}
        endings = ["", self.variant, *([f"{self.variant} TTO"] if self.version == "3L" else [])]
        return key in {name_key(self.label), *self.spellings(*endings)}


@cache
def _entries() -> list[_Entry]:
    return [_Entry(*row) for row in load_table("instruments/eq5d_sets").fillna("").to_numpy()]


@cache
def _coefficient_rows() -> dict[Hashable, dict[Hashable, Any]]:
    table = load_table("instruments/eq5d_coefficients").fillna({"other_terms": ""})
    return table.set_index(["version", "name"]).to_dict("index")


def _coefficients(entry: _Entry) -> dict[str, float]:
    row = dict(_coefficient_rows()[entry.version, entry.name])
    row.update(term.split("=") for term in row.pop("other_terms").split())
    return {str(term): float(size) for term, size in row.items() if pd.notna(size)}


@cache
def _replaced_states() -> pd.DataFrame:
    return load_table("instruments/eq5d_replaced_states")


@cache
def _build(entry: _Entry) -> ValueSet:
    coefficients = _coefficients(entry)
    values = state_values(coefficients, version=entry.version, model=entry.model)
    replaced = _replaced_states()[_replaced_states()["label"] == entry.label]
    values[all_profiles(entry.version).searchsorted(replaced["state"])] = replaced["utility"]
    values.flags.writeable = False  # Every caller shares this array.
    (copy,) = cite("eq5d")
    study = Source(copy.name, copy.kind, entry.label, entry.citation, copy.terms, copy.provenance)
    return ValueSet(
        name=entry.name,
        version=entry.version,
        label=entry.label,
        floor=float(values.min()),
        values=values,
        model=entry.model,
        coefficients=coefficients,
        note=entry.note,
        sources=(study,),
    )


def version_stated(name: str | ValueSet) -> str | None:
    """Return the version of a value set, or the one in a name such as "UK 3L", if it has one."""
    if isinstance(name, ValueSet):
        return name.version
    match = _VERSION_IN_NAME.search(str(name))
    return version_named(match[1]) if match else None


def is_of_eq5d(name: str) -> bool:
    """Tell whether a name is meant for a set of the EQ-5D, and not for one of another measure."""
    key = name_key(name)
    return bool(version_stated(name)) or any(entry.answers_to(key) for entry in _entries())


@cache
def _find(name: str, version: str | None) -> _Entry:
    key = name_key(_VERSION_IN_NAME.sub(" ", name))
    offered = [entry for entry in _entries() if version in (None, entry.version)]
    stated = version_stated(name)
    named = [entry for entry in _entries() if stated in (None, entry.version)]
    found = [entry for entry in named if entry.answers_to(key) and entry in offered]
    if len(found) == 1:
        return found[0]
    if found:
        options = listed((entry.name if version else entry.label for entry in found), "or")
        raise InputError(f'The value set "{name}" could be {options}. Which do you mean?')
    related = [e for e in named if e.answers_to(key) or key in e.spellings("", "TTO")]
    if near := [entry.name for entry in related if entry.version == version]:
        advice = (
            "A country's name alone means its time trade-off value set. For the other kind, ask "
            f"for {listed(near)}."
        )
    elif related:
        advice = f"There is {listed(entry.label for entry in related)}."
    else:
        advice = suggestion(name, (entry.name for entry in offered))
    instrument = f"EQ-5D-{version}" if version else "EQ-5D"
    raise InputError(
        f'There is no {instrument} value set "{name}". {advice} '
        "`value_sets()` lists them all (`pyutil score --list` in the shell)."
    )


def value_set(name: str | ValueSet, *, version: str | None = None) -> ValueSet:
    """Find a published EQ-5D value set.

    Parameters
    ----------
    name
        A name from `value_sets()` or an ISO country code, in any letter case: "UK", "gb",
        "Japan cTTO". A bare 3L country means its time trade-off set; the other is "UK VAS".
        A name with its version, such as "UK 3L" or "EQ-5D-3L UK", needs no `version`.
    version
        "3L", "5L" or "Y-3L".

    Returns
    -------
    ValueSet
        The value of every state, with the set's `floor`, `label` and citation.
    """
    version = None if version is None else version_named(version)
    if not isinstance(name, ValueSet):
        return _build(_find(str(name), version))
    if version not in (None, name.version):
        raise InputError(f'The value set is "{name.label}", but one for {version} is needed here.')
    return name


def value_sets(version: str | None = None) -> pd.DataFrame:
    """List the published EQ-5D value sets.

    Parameters
    ----------
    version
        Keep one version only: "3L", "5L" or "Y-3L".

    Returns
    -------
    DataFrame
        One row per set: `version`, `name`, the country's ISO `code`, the `floor` and `ceiling` of
        its values, a `note` where there is something to know, and its `citation`.
    """
    version = None if version is None else version_named(version)
    return pd.DataFrame(
        {
            "version": entry.version,
            "name": entry.name,
            "code": entry.aliases.partition(";")[0],
            "floor": _build(entry).floor,
            "ceiling": _build(entry).values.max(),
            "note": entry.note,
            "citation": entry.citation,
        }
        for entry in _entries()
        if version in (None, entry.version)
    )
