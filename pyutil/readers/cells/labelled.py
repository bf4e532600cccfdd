"""Choose between the codes and the labels of a column from Stata, SPSS or SAS."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from pyutil.errors import listed, warn
from pyutil.instruments.eq5d.names import TITLES, VERSIONS, dimension_of, members, version_in
from pyutil.instruments.eq5d.states import LEVELS
from pyutil.instruments.eq5d.wording import level_in
from pyutil.readers.cells.grid import spelt

_QUESTIONNAIRE = re.compile(r"eq_?5d|aqol", re.IGNORECASE)
_LEVEL_LABEL = re.compile(r"problem|pain|anxi|depress|worried", re.IGNORECASE)
_MISSING_LABEL = re.compile(
    r"missing|refus|unknown|no (answer|response)|n.?t (know|stated|app|answer|asked|recorded)",
    re.IGNORECASE,
)

Labels = Mapping[Any, str]
#: A table of codes; the value labels of each column that has them; and the variable labels.
Stored = tuple[pd.DataFrame, dict[str, Labels], dict[str, str]]


def questionnaire_items(labels: Mapping[str, Labels]) -> set[str]:
    """Name the columns whose codes are levels: by their wording, or by a set of telling names."""
    scales = {name: _answers(own) for name, own in labels.items()}
    scales = {name: own for name, own in scales.items() if _are_levels(own)}
    named = {
        name
        for name, own in scales.items()
        if len(own) > 2 and (_QUESTIONNAIRE.search(name) or dimension_of(name))
    }
    worded = {
        name
        for name, own in scales.items()
        if sum(bool(_LEVEL_LABEL.search(label)) for label in own.values()) > 1
    }
    # Alone, a column called "activity" may be any grouping.
    return worded | named if len(worded | named) > 2 else worded


def eq5d_notes(labels: Mapping[str, Labels], titles: Mapping[str, str]) -> dict[Hashable, Any]:
    """Return what variable and value labels say of the EQ-5D's items, as a table's `attrs`."""
    known = set(members(titles.values()))
    titled = {name: title for name, title in titles.items() if title in known}
    versions = {
        name: version
        for name in [*titled, *map(str, members(labels)), *sorted(questionnaire_items(labels))]
        if (version := _version_of(labels.get(name, {})) or version_in(titles.get(name)))
    }
    return {key: notes for key, notes in [(TITLES, titled), (VERSIONS, versions)] if notes}


def _version_of(labels: Labels) -> str | None:
    """Tell the version by the number of levels that are labelled, in whatever language."""
    levels = {code: label for code, label in _answers(labels).items() if code in range(1, 6)}
    # R labels only the answers that somebody chose, which may be three of the 5L's.
    is_slight = any(level_in(label, "5L") == 2 for label in levels.values())
    if levels.keys() == {1, 2, 3} and not is_slight:
        return "3L"
    return "5L" if len(levels) == 5 else None


def belies_codes(labels: Labels) -> bool:
    """Tell whether labels are EQ-5D answers whose levels are not their codes.

    R numbers a factor's words in the order of the alphabet, and skips those that nobody chose.
    """
    answers = _answers(labels)
    readings = {v: [level_in(label, v) for label in answers.values()] for v in LEVELS}
    worded = {version: levels for version, levels in readings.items() if None not in levels}
    # Codes are safe if they are the levels in each version that could have these answers.
    whole = {version: own for version, own in worded.items() if len(own) == LEVELS[version]}
    return any(levels != list(answers) for levels in (whole or worded).values())


def with_labels(
    values: "pd.Series[Any]", labels: Labels, file: str, *, keep_codes: bool
) -> "pd.Series[Any]":
    """Put words for codes, if every code in the column has a label."""
    name, answers = values.name, _answers(labels)
    present = set(values.dropna().unique().tolist())
    unlabelled = present - labels.keys()
    if answers and not unlabelled and not keep_codes:
        words = list(dict.fromkeys(labels[code] for code in sorted(present)))
        return values.map(labels).astype(pd.CategoricalDtype(words))
    for code in sorted(present & (labels.keys() - answers.keys())):
        warn(
            f'{file}, column "{name}": {spelt(code)} is labelled "{labels[code]}", but is still a '
            f'number. Declare missing={{"{name}": {spelt(code)}}} (--missing {name}={spelt(code)} '
            "in the shell)."
        )
    if 0 < len(unlabelled) <= len(present & answers.keys()) and not keep_codes:
        warn(
            f'{file}, column "{name}" keeps its codes, because there is no label for '
            f"{listed(map(spelt, sorted(unlabelled)))}. Label them, or declare them missing."
        )
    return values


def _answers(labels: Labels) -> Labels:
    return {code: label for code, label in labels.items() if not _MISSING_LABEL.search(label)}


def _are_levels(answers: Labels) -> bool:
    # Stata's own missing values, such as .a, may have labels too.
    codes = {spelt(code) for code in answers if not str(code).isalpha()}
    return set("12") <= codes <= set("1234567")
