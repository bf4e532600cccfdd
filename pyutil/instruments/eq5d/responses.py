"""Turn answers to the EQ-5D, in any of the forms that people hold them, into profiles."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Integers, Layout
from pyutil.errors import InputError, warn
from pyutil.instruments.answers import (
    Codes,
    Column,
    as_cells,
    declared,
    how_to_declare,
    read_levels,
    refuse_levels_as_codes,
    translate,
)
from pyutil.instruments.eq5d.columns import Columns, answer_columns
from pyutil.instruments.eq5d.names import dimension_of
from pyutil.instruments.eq5d.records import one_row_each, stated_versions
from pyutil.instruments.eq5d.states import DIMENSIONS, LEVELS, is_complete
from pyutil.instruments.eq5d.wording import level_in

# Fewer people than this could well answer the 5L without one of them choosing level 4 or 5.
_SIZEABLE = 100


def _no_such_level(version: str, cell: str) -> str:
    if cell in ("4", "5"):
        return f"level {cell} does not exist in the EQ-5D-{version}. Is this 5L data?"
    if other := next((name for name in LEVELS if level_in(cell, name)), None):
        return f'"{cell}" is no answer to the EQ-5D-{version}. Is this {other} data?'
    advice = "Levels start at 1: if these start at 0, add 1 to them. " if cell == "0" else ""
    return (
        f'"{cell}" is not a level of the EQ-5D-{version}, whose levels are the numbers 1 to '
        f"{LEVELS[version]}. {advice}{how_to_declare(cell)}"
    )


def _profile(version: str, missing: frozenset[str], cell: str) -> int:
    if cell in missing:
        return 0
    if len(cell) != 5 or not (cell.isascii() and cell.isdecimal()):
        is_level = cell in ("1", "2", "3", "4", "5")
        advice = "Give levels as a table of five columns." if is_level else how_to_declare(cell)
        raise InputError(f'"{cell}" is not a five-digit profile such as 21232. {advice}')
    for digit in cell:
        if digit not in missing and not 1 <= int(digit) <= LEVELS[version]:
            raise InputError(f"in the profile {cell}, {_no_such_level(version, digit)}")
    return 0 if missing.intersection(cell) else int(cell)


def read_profiles(column: Column, version: str, missing: frozenset[str]) -> Integers:
    """Read a column of five-digit profiles, as text or numbers."""
    refuse_levels_as_codes(missing, LEVELS[version])
    profiles: Integers = translate(column, partial(_profile, version, missing), blank=0)
    return profiles


def read_dimensions(columns: list[Column], version: str, missing: frozenset[str]) -> Integers:
    """Read five columns of levels, in the questionnaire's order."""
    refusal, worded = partial(_no_such_level, version), partial(level_in, version=version)
    profiles = np.zeros(len(columns[0]), dtype=np.uint16)
    for column in columns:
        profiles *= 10
        profiles += read_levels(
            column, top=LEVELS[version], missing=missing, refusal=refusal, otherwise=worded
        )
    return profiles


def _as_table(responses: Any) -> "tuple[pd.DataFrame | Column, Layout]":
    """Return the answers as a frame or as a column of profiles, and the layout of their scores."""
    if isinstance(responses, pd.Series) and len(responses) >= 5 and _is_one_row(responses):
        responses = responses.to_dict()
    if isinstance(responses, pd.Series):
        return responses, Layout.of(responses=responses)
    if isinstance(responses, pd.DataFrame):
        table = one_row_each(responses, by_visit=True)
        name = None if table is responses else "utility"
        return table, Layout((len(table),), pd.Series(np.int8(0), table.index), name)
    if isinstance(responses, Mapping):
        layout = Layout.of(**{str(name): cells for name, cells in responses.items()})
        columns = {
            name: np.broadcast_to(as_cells(cells), layout.shape).ravel()
            for name, cells in responses.items()
        }
        return pd.DataFrame(columns, _row_labels(layout)), layout
    cells = as_cells(responses)
    if cells.ndim == 2 and cells.shape[1] == 5:
        layout = Layout(cells.shape[:1], None)
        return pd.DataFrame(cells, _row_labels(layout), list(DIMENSIONS), copy=False), layout
    if cells.ndim > 1:
        raise InputError(f"The answers have the shape {cells.shape}, but need five columns.")
    layout = Layout(cells.shape, None)
    return pd.Series(cells.reshape(-1), _row_labels(layout)), layout


def _is_one_row(answers: Column) -> bool:
    """Tell a row of a table, labelled by its dimensions, from a column of profiles."""
    if answers.index.dtype.kind != "O" or len(answers) > 1000:
        return False
    return len({found[0] for found in map(dimension_of, answers.index) if found}) == 5


def _row_labels(layout: Layout) -> "pd.Index[Any]":
    if layout.labelled is not None:
        return layout.labelled.index
    return pd.RangeIndex(1, int(np.prod(layout.shape)) + 1)


def _warn_if_three_levels(profiles: Integers) -> None:
    def severe(some: Integers) -> bool:
        return any((some // 10**place % 10 > 3).any() for place in range(5))

    # Real 5L data shows a level 4 early on, which spares a pass over all of it.
    if severe(profiles[:1000]) or severe(profiles):
        return
    if (answered := is_complete(profiles, "5L").sum()) >= _SIZEABLE:
        warn(
            f"None of these {answered:,} sets of answers has a level above 3. If they come from "
            'the EQ-5D-3L, use version="3L" (--version 3L in the shell).'
        )


def read_responses(
    responses: Any, *, version: str, columns: Columns, missing: Codes
) -> tuple[Integers, Layout]:
    """Return the profile of each response, and the layout that its score should take."""
    table, layout = _as_table(responses)
    if isinstance(table, pd.DataFrame):
        found = [table[label] for label in answer_columns(table, columns)]
    elif columns is None:
        found = [table]
    else:
        raise InputError("columns was given, but the answers are not a table.")
    if len(found) == 5:
        profiles = read_dimensions(found, version, declared(missing))
    else:
        profiles = read_profiles(found[0], version, declared(missing))
    frame = table if isinstance(table, pd.DataFrame) else pd.DataFrame()
    stated = stated_versions(frame, found[0].name)
    if other := next((name for name in stated if not version.endswith(name)), None):
        warn(
            f'"{found[0].name}" seems by {stated[other]} to hold the EQ-5D-{other}, but was read '
            f"as the {version}. Check the version."
        )
    elif version == "5L":
        _warn_if_three_levels(profiles)
    return profiles.reshape(layout.shape), layout
