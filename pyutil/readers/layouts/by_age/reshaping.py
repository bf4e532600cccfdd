"""Rewrite a grid so that its ages run down a column of their own, under a heading."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyutil.errors import InputError
from pyutil.readers.cells.grid import Grid, spelt
from pyutil.readers.layouts.by_age import headings
from pyutil.readers.layouts.by_age.ages import age_span
from pyutil.readers.layouts.by_age.headings import is_heading

TITLE_ROWS = 30
#: So many rising ages in a line are no coincidence.
FEWEST_AGES = 4


def unpacked(grid: Grid) -> Grid:
    r"""Split the first column of Eurostat's files, headed as in "sex,age,geo\TIME_PERIOD"."""
    if not len(grid) or not re.fullmatch(r"(\w+,)+\w+\\\w+", grid.texts(0)[0]):
        return grid
    rows = grid.cells[grid.codes].tolist()
    split = ([*spelt(packed).partition("\\")[0].split(","), *rest] for packed, *rest in rows)
    return replace(Grid.of(grid.file, split, grid.delimiter), rows=grid.rows)


def with_numbered_columns(grid: Grid) -> Grid:
    """Give headings to a table that has none."""
    names = [f"column {i + 1}" for i in range(grid.codes.shape[1])]
    numbered = Grid.of(grid.file, [names, *grid.cells[grid.codes].tolist()], grid.delimiter)
    return replace(numbered, rows=np.append(0, grid.rows))


def lengthwise(grid: Grid) -> Grid | None:
    """Turn a table with the ages across the top into a long one."""
    for top in range(min(len(grid), TITLE_ROWS)):
        texts = grid.texts(top)
        first = next((i for i, text in enumerate(texts) if age_span(text)), 0)
        starts = [span[0] for span in map(age_span, texts) if span]
        # A heading may be merged with the cell above it.
        above = grid.texts(max(top - 1, 0))
        keys = [
            name or (above[i] if any(above[first:]) else "") or f"column {i + 1}"
            for i, name in enumerate(texts[:first])
        ]
        is_keyed = any(
            is_heading(kind, key) for kind in (headings.PERIOD, headings.SEX) for key in keys
        )
        rising = all(earlier < later for earlier, later in pairwise(starts))
        if keys and rising and len(starts) >= (2 if is_keyed else FEWEST_AGES):
            break
    else:
        return None
    # A corner that says "age" speaks of the row beside it.
    names = ["label" if is_heading(headings.AGE, key) else key for key in keys]
    rows: list[list[object]] = [*map(list, grid.cells[grid.codes[:top]]), [*names, "age", "value"]]
    numbers = grid.rows[: top + 1].tolist()
    for number, cells in zip(grid.rows[top + 1 :], grid.cells[grid.codes[top + 1 :]], strict=True):
        pairs = list(zip(texts[first:], cells[first:], strict=True))
        if grid.delimiter and any(value != "" and not age for age, value in pairs):
            raise InputError(f"row {number} has more cells than there are ages.")
        is_label = all(value == "" for _, value in pairs)
        long = [list(cells[:first])] if is_label else [[*cells[:first], *p] for p in pairs if p[0]]
        rows += long
        numbers += [number] * len(long)
    return replace(Grid.of(grid.file, rows, grid.delimiter), rows=np.array(numbers))
