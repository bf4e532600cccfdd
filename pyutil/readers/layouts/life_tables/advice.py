"""Judge from the figures which argument would settle a file that does not say what it holds."""

import re
from collections.abc import Iterable, Iterator
from itertools import dropwhile, takewhile
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, listed
from pyutil.readers.layouts.by_age.choices import choices, likely_sexes, sexes_as_columns, sexless
from pyutil.readers.layouts.by_age.declared import Declared
from pyutil.readers.layouts.by_age.headings import folded, measure_in, words
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.by_age.selection import where
from pyutil.readers.layouts.life_tables.checks import LOWEST_LEVEL, OLDEST_OLD, level, shape
from pyutil.readers.layouts.life_tables.evidence import readings
from pyutil.readers.layouts.life_tables.meaning import ONLY_EXPECTANCIES

#: Each column's figures by age.
Outlines: TypeAlias = dict[str, "pd.Series[float]"]

_MEANS = {
    "qx": "probabilities of dying",
    "mx": "death rates",
    "lx": "survivors",
    "px": "probabilities of surviving",
}
_MOST_JUDGED = 50
#: Men's mortality is less than so many times women's.
_SEX_RATIO = 3
_PLACE = re.compile(r"countr|region|area|geo|location|state|provin|land|pays|pais|race|ethnic")


def no_measure(runs: list[Run], declared: Declared) -> InputError:
    """Name the column that looks most like a life table's."""
    by_name = {run.name: run for run in reversed(runs)}
    names = list(dict.fromkeys(run.name for run in runs))
    outlines = {name: by_name[name].outline(declared) for name in names[:_MOST_JUDGED]}
    shapes = {name: shape(figures) for name, figures in outlines.items()}
    found = f"there is no column qx or mx, only {listed(['age', *names])}."
    if set(shapes.values()) == {"ex"}:
        return InputError(f"{found} The figures {ONLY_EXPECTANCIES}")
    kind = next((kind for kind in _MEANS if kind in shapes.values()), "qx")
    alike = [name for name in shapes if shapes[name] == kind] or names[:1]
    # Counts, and the risk of one disease, rise with age too.
    yearly = _lifelike({name: outlines[name] for name in alike if kind == "qx"})
    people = [figures for name, figures in outlines.items() if measure_in(name) == "population"]
    if people and not yearly and (counts := _lifelike(_per_head(outlines, people[0]))):
        return InputError(
            f"{found} Name the column of deaths from all causes, as in "
            f"{declared.advice('columns', {'deaths': _one_name(counts) or counts[0]})}."
        )
    alike = yearly or alike
    name, lead = _one_name(alike), "Say"
    if not name and kind == "qx" and len(alike) <= 3:
        argument = sexes_as_columns({each: by_name[each] for each in alike}, declared)
        lead = f"{_if_sexes(alike)} {argument}. Otherwise say"
    name = name or alike[0]
    kinds, doubt = readings(by_name[alike[0]], declared) if kind == "qx" else ([kind], "")
    caution = "Counts take the roles deaths and population."
    if len(kinds) > 1 and "rate" in name.lower():
        caution = 'Check the source: some, such as the ONS, call probabilities "mortality rates".'
    ways = (f"{declared.advice('columns', {each: name})} for {_MEANS[each]}" for each in kinds)
    return InputError(
        f"{found} {doubt}{lead} what the figures are, such as {', or '.join(ways)}. {caution}"
    )


def _lifelike(outlines: Outlines) -> list[str]:
    """Name the columns that are nearest to human mortality, if any is near."""
    levels = {
        name: level(figures.index.to_numpy(float), 1, np.asarray(figures))
        for name, figures in outlines.items()
        if shape(figures) == "qx" and figures.loc[:OLDEST_OLD].max() < 2
    }
    best = min(levels.values(), key=lambda times: abs(np.log(times)), default=0)
    if best < LOWEST_LEVEL:
        return []
    return [name for name, times in levels.items() if 1 / _SEX_RATIO < times / best < _SEX_RATIO]


def _per_head(outlines: Outlines, people: "pd.Series[float]") -> Outlines:
    return {name: (counts / people).dropna() for name, counts in outlines.items()}


def no_sex(runs: list[Run], declared: Declared) -> InputError:
    """Offer the labels that may stand for the sexes, if there are any."""
    whole = f'{declared.advice("sex", "male")}, "female" or "both"'
    if way := next(_ways_to_tell_sex(runs, declared), None):
        return InputError(
            f"nothing says which sex the figures are for. {way}. Otherwise give {whole}."
        )
    return InputError(f"nothing says which sex the table is for. Give {whole}.")


def _ways_to_tell_sex(runs: list[Run], declared: Declared) -> Iterator[str]:
    """Offer the names of two files, then two or three labels, then two columns."""

    def as_codes(parts: dict[str, Run]) -> str:
        return declared.advice("sex_codes", likely_sexes(parts, declared))

    if len(files := {Path(run.block.body.file).name: run for run in runs}) == len(SEXES):
        yield f"{_if_sexes(files)} {as_codes(files)}"
    for choice in choices(runs):
        is_place = _PLACE.search(folded(choice.column or ""))
        if len(choice.labels) <= 3 and all(choice.labels) and not is_place:
            parts = {text: where(runs, choice.column, text)[0] for text in choice.labels}
            column = [declared.advice("columns", {"sex": choice.column})] if choice.column else []
            yield f"{_if_sexes(parts)} {' and '.join([*column, as_codes(parts)])}"
    columns = {run.column + 1: run for run in runs}
    if len(columns) == len(SEXES):
        yield f"{_if_sexes(columns, 'columns ')} {sexes_as_columns(columns, declared)}"


def _if_sexes(labels: Iterable[object], kind: str = "") -> str:
    return f"If {kind}{listed(labels)} stand for the sexes, check which is which and give"


def _one_name(names: list[str]) -> str:
    """Name some columns at once, without a word for sex or by the words that they share."""
    first = names[0]

    def is_shared(word: str) -> bool:
        return all(word in words(name) for name in names)

    if sexless(first) != first or all(map(is_shared, words(first))):
        return sexless(first)
    # A heading is found only by words that stand together in it.
    return " ".join(takewhile(is_shared, dropwhile(lambda word: not is_shared(word), words(first))))
