"""From a file or a mapping to checked keys, setting aside each key that is wrong."""

import os
import sys
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal.specification import references
from pyutil.appraisal.specification.file import FORMAT, LIMITS, UK_NORMS, USUAL_NAME, File
from pyutil.appraisal.specification.filling.by_arm import OwnStates, inherited
from pyutil.appraisal.specification.filling.means import fill_from_draws
from pyutil.appraisal.specification.filling.sections import Sections
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.merging import Keys
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.scenarios import changed
from pyutil.appraisal.specification.validation import validated
from pyutil.common.paths import expanded
from pyutil.errors import InputError, collected_warnings
from pyutil.readers.cells.text import read_text
from pyutil.readers.layouts.exports.columns import as_label

#: What people type, and how to put it right.
_TOML_HINTS = {
    "“": 'Use straight quotation marks ("), not curly ones.',
    "\N{NO-BREAK SPACE}": "It has a no-break space, as pasted text may. Type the spaces again.",
    "\\": "In a path, write / and not \\.",
    "%": 'Put a percentage in quotation marks, as in "33%".',
    ",": "Write numbers with a decimal point and no thousands separator.",
}
_DEEPEST = 20


@dataclass(frozen=True)
class Case:
    """The base case or a scenario: its valid keys, and the mistakes in the rest."""

    file: File
    mistakes: Mistakes
    own_states: OwnStates
    #: The keys that a scenario itself gives.
    changes: Keys = field(default_factory=dict)
    #: The warnings that a scenario's own keys raised.
    notes: list[str] = field(default_factory=list)

    def gives(self, key: Key) -> bool:
        """Tell whether a scenario gives a key itself, and does not take it from the base case."""
        value: Any = self.changes
        for part in key:
            if isinstance(value, dict) and (value := value.get(part)) is None:
                return False
        return True


@dataclass(frozen=True)
class Specification:
    """Everything that the user asked for."""

    #: What a message calls it.
    name: str
    base: Case
    scenarios: dict[str, Case]
    #: The scenarios that were not asked for, and so may fail without stopping the run.
    optional: set[str]
    inputs: Inputs


def specify(given: str | os.PathLike[str] | Mapping[str, Any]) -> Specification:
    """Check an appraisal file, the one in a folder, or a mapping with the file's keys."""
    if isinstance(given, Mapping):
        name, inputs, raw = "The appraisal", Inputs(Path.cwd()), {"format": FORMAT} | _plain(given)
    elif isinstance(given, str | os.PathLike):
        path = expanded(given)
        path = path / USUAL_NAME if path.is_dir() else path
        name, inputs = path.name, Inputs(path.absolute().parent, True, {path.name: path})
        raw = _plain(_toml(read_text(path), name))
    else:
        raise InputError(f"Give an appraisal's path or its keys, not a {type(given).__name__}.")
    if isinstance(raw.get("format"), int | float) and raw["format"] != FORMAT:
        raise InputError(
            f"{name} has format = {as_label(raw['format'])}, but this release of pyutil reads "
            f"format {FORMAT}. Upgrade pyutil, or correct the number."
        )
    named = _take_named_scenarios(raw)
    _require_within_limits(raw | {"scenarios": named}, name)
    sections = Sections(inputs, Mistakes())
    raw = sections.expanded(raw)
    _require_within_limits(raw, name)
    _read_rules(raw, inputs, sections.mistakes)
    fill_from_draws(raw, inputs, sections.mistakes)
    scenarios = {each: _scenario(raw, changes, sections, name) for each, changes in named.items()}
    base, optional = _case(raw, sections.mistakes, sections.own_states), set()
    if (own := base.file.settings.value_set) in UK_NORMS:
        (other,) = UK_NORMS.keys() - {own}
        if all(case.file.settings.value_set != other for case in scenarios.values()):
            optional.add(title := f"Value set {other}")
            scenarios[title] = _scenario(raw, {"settings": {"value_set": other}}, sections, name)
    return Specification(name, base, scenarios, optional, inputs)


def _plain(value: Any, depth: int = 0) -> Any:
    """Copy the keys in the form that TOML gives them. Tables and fitted models stay as they are."""
    if depth > _DEEPEST:
        raise InputError("The keys are nested too deeply to be an appraisal.")
    if isinstance(value, pd.Series) and value.index.nlevels > 1:
        value = value.to_frame("value")
    if isinstance(value, pd.Series):
        value = value.to_numpy() if value.index.dtype.kind in "iuf" else dict(value)
    if isinstance(value, Mapping):
        return {as_label(k): _plain(v, depth + 1) for k, v in value.items() if v is not None}
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim < 2):
        value = value.tolist()
    if isinstance(value, list | tuple | pd.Index):
        return [_plain(each, depth + 1) for each in value]
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        return np.inf
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _toml(text: str, name: str) -> Keys:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be an appraisal file.") from None
    except tomllib.TOMLDecodeError as error:
        number = str(error).partition("at line ")[2].partition(",")[0]
        line = text.split("\n")[int(number) - 1].strip() if number.isdigit() else ""
        hint = next((hint for mark, hint in _TOML_HINTS.items() if mark in line.split("#")[0]), "")
        shown = "".join(f"\n  {part}" for part in (line[:200], hint) if part)
        raise InputError(f"{name} is not valid TOML: {error}.{shown}") from None


def _take_named_scenarios(raw: Keys) -> dict[str, Keys]:
    section = raw["scenarios"] if isinstance(raw.get("scenarios"), dict) else {}
    return {name: section.pop(name) for name in list(section) if isinstance(section[name], dict)}


def _require_within_limits(raw: Keys, name: str) -> None:
    excess = Mistakes()
    for section, most in LIMITS.items():
        if isinstance(entries := raw.get(section), dict) and len(entries) > most:
            excess.add((section,), f"There are {len(entries):,}, but the limit is {most}.")
    excess.refuse(name)


def _read_rules(raw: Keys, inputs: Inputs, mistakes: Mistakes) -> None:
    """Put the rules of severity in place of the path of their file."""
    settings = raw.get("settings")
    if isinstance(settings, dict) and isinstance(x := settings.get("rules"), str) and "." in x:
        from pyutil.readers.layouts.rules import rules_in

        with mistakes.at("settings", "rules"):
            path, folder = (
                inputs.path(settings.pop("rules")),
                PurePosixPath(x.replace("\\", "/")).parent,
            )
            # The files that the rules name are inputs too, and their paths start from the rules.
            settings["rules"] = rules_in(
                path, lambda name: inputs.path(name if name[:1] == "~" else str(folder / name))
            )


def _scenario(base: Keys, changes: Keys, sections: Sections, name: str) -> Case:
    mistakes = Mistakes(set_aside=set(sections.mistakes.set_aside))
    own = Sections(sections.inputs, mistakes, dict(sections.labels), set(sections.taken))
    with collected_warnings() as notes:
        raw = changed(_plain(base), _plain(changes), own)
    _require_within_limits(raw, name)
    _read_rules(raw, own.inputs, mistakes)
    before, after = sections.own_states, own.own_states
    own_states = {arm: before.get(arm, {}) | after.get(arm, {}) for arm in before | after}
    return replace(_case(raw, mistakes, own_states), changes=changes, notes=notes)


def _case(raw: Keys, mistakes: Mistakes, own_states: OwnStates) -> Case:
    if own_states and "states" in raw:
        raw = raw | {"states": inherited(raw["states"], own_states)}
    file = validated(_plain(raw), mistakes)
    references.check(file, mistakes)
    return Case(file, mistakes, own_states)
