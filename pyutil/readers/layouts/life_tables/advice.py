"""Judge from the figures which argument would settle a file that does not say what it holds."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, listed
from pyutil.readers.layouts.by_age.choices import Choice, choices
from pyutil.readers.layouts.by_age.declared import Declared
from pyutil.readers.layouts.by_age.headings import POOLED, sex_in, without_sex, words
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.by_age.selection import where
from pyutil.readers.layouts.life_tables.checks import shape
from pyutil.readers.layouts.life_tables.meaning import ONLY_EXPECTANCIES

_MEANS = {
    "qx": "probabilities of dying",
    "mx": "death rates",
    "lx": "survivors",
    "px": "probabilities of surviving",
}
_MOST_COLUMNS_JUDGED = 50


def no_measure(runs: list[Run], declared: Declared) -> InputError:
    """Name the column that looks most like a life table's."""
    by_name = {run.name: run for run in reversed(runs)}
    names = list(dict.fromkeys(run.name for run in runs))
    shapes = {
        name: shape(_by_age(by_name[name], declared)) for name in names[:_MOST_COLUMNS_JUDGED]
    }
    found = f"there is no column qx or mx, only {listed(['age', *names])}."
    if set(shapes.values()) == {"ex"}:
        return InputError(f"{found} The figures {ONLY_EXPECTANCIES}")
    kind = next((kind for kind in _MEANS if kind in shapes.values()), "qx")
    name = _one_name([name for name in shapes if shapes[name] == kind] or names[:1])
    kinds = (
        [kind]
        if kind != "qx"
        else ["mx", "qx"]
        if re.search("(?i)rate|hazard", name)
        else ["qx", "mx"]
    )
    ways = (f"{declared.advice('columns', {each: name})} for {_MEANS[each]}" for each in kinds)
    return InputError(
        f"{found} Say what the figures are, such as {', or '.join(ways)}. "
        "Counts take the roles deaths and population."
    )


def no_sex(runs: list[Run], declared: Declared) -> InputError:
    """Offer the labels that may stand for the sexes, if there are any."""
    whole = f'{declared.advice("sex", "male")}, "female" or "both"'
    for choice, parts in _partings(runs):
        # Men die soonest, and both sexes together lie between.
        sign = 1 if runs[0].measure in ("lx", "px") else -1
        order = sorted(parts, key=lambda label: sign * _in_old_age(parts[label], declared))
        sexes = SEXES if len(order) == len(SEXES) else (SEXES[0], POOLED, SEXES[1])
        codes = declared.advice("sex_codes", dict(zip(sexes, order, strict=True)))
        column = f"{declared.advice('columns', {'sex': choice.column})} and " * bool(choice.column)
        return InputError(
            f"nothing says which sex the figures are for. If {listed(choice.labels)} stand for "
            f"the sexes, check which is which and give {column}{codes}. Otherwise give {whole}."
        )
    return InputError(f"nothing says which sex the table is for. Give {whole}.")


def _partings(runs: list[Run]) -> Iterator[tuple[Choice, dict[str, Run]]]:
    """Yield each set of two or three labels that parts the runs, with a run for each."""
    files = {Path(run.block.body.file).name: run for run in runs}
    if len(files) == len(SEXES):
        yield Choice(list(files)), files
    for choice in choices(runs):
        if len(choice.labels) <= 3 and all(choice.labels):
            yield choice, {text: where(runs, choice.column, text)[0] for text in choice.labels}


def _one_name(names: list[str]) -> str:
    """Name some columns at once, by the words that they share or without a word for sex."""
    shared = [word for word in words(names[0]) if all(word in words(name) for name in names)]
    if sex_in(names[0], initials=True):
        shared = without_sex(names[0])
    elif shared == list(words(names[0])):
        return names[0]
    return unicodedata.normalize("NFC", " ".join(shared)) or names[0]


def _by_age(run: Run, declared: Declared) -> "pd.Series[float]":
    with suppress(InputError, TypeError):
        return run.figures(declared).groupby("age_from")["value"].median().astype(float)
    return pd.Series(index=pd.Index([], dtype=float), dtype=float)


def _in_old_age(run: Run, declared: Declared) -> float:
    return float(np.sum(_by_age(run, declared).loc[50:75]))
