"""Find the tables by age on a sheet: alone, side by side, or one above another."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pyutil.common.arguments import Bools
from pyutil.common.sex import SEXES
from pyutil.errors import warn
from pyutil.readers.cells.grid import Grid, spelt
from pyutil.readers.layouts.by_age import headings, reshaping
from pyutil.readers.layouts.by_age.ages import age_span
from pyutil.readers.layouts.by_age.blocks import Block
from pyutil.readers.layouts.by_age.declared import Declared
from pyutil.readers.layouts.by_age.headings import is_heading, period_in, same
from pyutil.readers.layouts.by_age.reshaping import FEWEST_AGES, TITLE_ROWS
from pyutil.readers.tables.body import NOTE, check_lengths
from pyutil.readers.tables.header import is_figure

_HEADER_ROWS = 6
#: The first year of life is cut into no more parts than this.
_PARTS_OF_INFANCY = 12
#: A paper reports no more bands of age than this.
_MOST_BANDS = 20
_AGE = re.compile(f"{headings.AGE.pattern}|{headings.AGE_FROM.pattern}")
_LOWER, _UPPER = re.compile("low(er)?|min|start"), re.compile("upper|high|max|end")

#: The row and the column of a cell that heads the ages.
Corner = tuple[int, int]


def find_blocks(grid: Grid, declared: Declared) -> list[Block]:
    """Return each table in a grid that has a column of ages, or a row of them."""
    grid = reshaping.unpacked(grid)
    if declared.options.header_row == 0:
        grid = reshaping.with_numbered_columns(grid)
    given = declared.columns.get("age") or declared.columns.get("age_from")
    is_age = _flags(
        grid, lambda text: age_span(text, any_words=bool(given) and text != given) is not None
    )
    if given:
        corners = _headed(grid, is_age, lambda text: same(text, given))
        if not corners and given.isdecimal() and 0 < int(given) <= is_age.shape[1]:
            corners = _above_ages(grid, is_age, int(given) - 1)
    else:
        corners = _headed(grid, is_age, lambda text: is_heading(_AGE, text))
    if not corners and (long := reshaping.lengthwise(grid)):
        columns = {key: name for key, name in declared.columns.items() if key != "age"}
        options = replace(declared.options, header_row=None)
        return find_blocks(long, replace(declared, columns=columns, options=options))
    bounds = [] if corners or given else _headed(grid, is_age, lambda t: is_heading(_LOWER, t))
    corners = corners or bounds or ([] if given else _above_worded_ages(grid, is_age))
    if row := declared.options.header_row:
        corners = [(top, column) for top, column in corners if grid.rows[top] >= row]
    blocks: list[Block] = []
    for block in _cut(grid, is_age, corners):
        name = declared.columns.get("age_to")
        ends = block.named(name) if name else block.headed(_UPPER if bounds else headings.AGE_TO)
        blocks += map(_without_infancy, _sections(replace(block, ends=ends), declared))
    return blocks


def first_ages(grid: Grid) -> str | int | None:
    """Return the heading, or the number, of the first column that may hold ages."""
    is_age = _flags(grid, lambda text: age_span(text, any_words=True) is not None)
    for column in range(is_age.shape[1]):
        for top, _ in _above_ages(grid, is_age, column):
            cells = grid.cells[grid.codes[top + 1 :, column][is_age[top + 1 :, column]]]
            spans = (age_span(spelt(cell), any_words=True) for cell in cells)
            steps = np.diff([span[0] for span in spans if span])
            if not is_figure(heading := grid.texts(top)[column]) and (steps >= 0).mean() > 0.8:
                return heading or column + 1
    return None


def _flags(grid: Grid, test: Callable[[str], bool]) -> Bools:
    """Test each cell that could be an age or its heading. Decimals, most of a file, are neither."""
    texts = map(spelt, grid.cells)
    passed = [not re.fullmatch(r"\d{4,}|\d*[.,]\d*[1-9].*", text) and test(text) for text in texts]
    return np.array(passed, dtype=bool)[grid.codes]


def _headed(grid: Grid, is_age: Bools, heads_ages: Callable[[str], bool]) -> list[Corner]:
    """Return the cells that head a column of ages, in a row whose only figures are years."""
    return [
        (top, column)
        for top, column in np.argwhere(_flags(grid, heads_ages) & ~is_age).tolist()
        if is_age[top + 1 : top + 1 + _HEADER_ROWS, column].any()
        # The heading may stand over a row of ages.
        and (is_age[top + 1 :, column].sum() > 1 or is_age[top + 1].sum() < FEWEST_AGES)
        and all(period_in(text) for text in grid.texts(top) if is_figure(text))
    ]


def _above_ages(grid: Grid, is_age: Bools, column: int) -> list[Corner]:
    """Return the cell in the last row of headings above a column's first run of ages."""
    is_data = np.array([_is_data(spelt(cell)) for cell in grid.cells])[grid.codes]
    has_data = np.count_nonzero(np.delete(is_data, column, axis=1), axis=1) > 0
    in_table = is_age[:, column] & has_data
    for start in np.flatnonzero(in_table[:-1] & in_table[1:])[:1].tolist():
        ages = grid.cells[np.unique(grid.codes[in_table, column])]
        is_heading_row = (np.count_nonzero(grid.codes[:start], axis=1) > 1) & ~has_data[:start]
        tops = [top for top in range(start) if is_heading_row[top] or top == 0]
        if tops and len(ages) >= min(FEWEST_AGES, in_table.sum()):
            return [(tops[-1], column)]
    return []


def _above_worded_ages(grid: Grid, is_age: Bools) -> list[Corner]:
    """Find ages that have no heading, but say what they are: "0 Jahre" or "18-24"."""
    worded = is_age & ~_flags(grid, is_figure)
    columns = np.flatnonzero(worded.sum(axis=0) >= FEWEST_AGES)
    return _above_ages(grid, is_age, int(columns[0])) if columns.size else []


def _cut(grid: Grid, is_age: Bools, corners: list[Corner]) -> Iterator[Block]:
    """Give each header its titles and its rows. A header runs down to the first age."""
    headers: dict[int, list[Corner]] = {}
    for top, column in corners:
        start = top + 1 + int(np.argmax(is_age[top + 1 :, column]))
        # Above the first age may be a row that labels it, or one whose own age is unreadable.
        while start > top + 1 and _is_in_body(grid, start - 1, column):
            start -= 1
        headers.setdefault(start, []).append((top, column))
    end = 0
    limits = [*(found[0][0] for found in headers.values()), len(grid)][1:]
    for (start, found), limit in zip(headers.items(), limits, strict=True):
        top, column = found[0]
        above = (_title(grid, i) for i in range(max(end, top - TITLE_ROWS), top))
        titles = [row for row in above if sum(map(_is_data, row[1:])) < 2]
        header = [grid.texts(i) for i in range(top, start)]
        first = start + int(np.argmax(is_age[start:, column]))
        end = max(limit, first + 1)
        while end > first + 1 and not _is_row(grid, end - 1, first, column):
            end -= 1
        body = grid.take(slice(start, end))
        check_lengths(
            body.take(np.count_nonzero(body.codes, axis=1) > 1),
            header[-1],
            grid.lengths[top:start].max(),
        )
        block = Block(titles, header, body, sorted({column for _, column in found}), [])
        if block.is_one_of_many:
            # Above the ages stand the rows of other characteristics, which are no titles.
            others = [row for row in titles if row[0] and any(map(_is_data, row[1:]))]
            block = replace(block, titles=[row for row in titles if row not in others])
        yield block


def _is_data(text: str) -> bool:
    """Tell a figure, with or without its interval, from a year or a word."""
    return is_figure(text.partition(" (")[0]) and not period_in(text)


def _is_in_body(grid: Grid, position: int, age_column: int) -> bool:
    texts = grid.texts(position)
    is_label = np.count_nonzero(grid.codes[position]) == 1 and any(texts[: age_column + 1])
    return any(map(_is_data, texts)) or (is_label and not is_heading(_AGE, "".join(texts)))


def _is_row(grid: Grid, position: int, first: int, age_column: int) -> bool:
    """Tell a table's last row from its notes, and from the title of the next."""
    texts = grid.texts(position)
    filled = list(filter(None, texts))
    if NOTE.match(filled[0]) or (grid.delimiter == " " and len(filled) > grid.lengths[first]):
        return False
    as_full = len(filled) >= np.count_nonzero(grid.codes[first])
    # Beside a label, a figure that is no year is data, though the label may not read as an age.
    figures = list(filter(_is_data, filled))
    labelled = grid.delimiter != " " and len(filled) > 1
    return bool(age_span(texts[age_column]) or len(figures) > (0 if labelled or as_full else 1))


def _title(grid: Grid, position: int) -> list[str]:
    texts = grid.texts(position)
    return [" ".join(texts)] if grid.delimiter == " " else texts


def _sections(block: Block, declared: Declared) -> Iterator[Block]:
    """Split a table where a row holds only a label, such as a sex, a period or a region."""
    body, start = block.body, 0
    alone = np.flatnonzero(np.count_nonzero(body.codes, axis=1) == 1).tolist()
    breaks = {row: "".join(body.texts(row)) for row in alone} | _sexes_among_ages(block, declared)
    labels: dict[tuple[bool, bool], str] = {}
    for position, text in [*sorted(breaks.items()), (len(body), "")]:
        if age_span(text):
            continue
        part = replace(block, body=body.take(slice(start, position)), sections=[*labels.values()])
        if any(age_span(age, any_words=True) for age in part.distinct(block.ages[0])):
            yield part
            # In a table of many characteristics, the ages end where the next one begins.
            is_short = block.is_one_of_many and position <= _MOST_BANDS
            if is_short and not labels and not declared.sex_in(text):
                return
        # A label stands until the next of its kind.
        labels[bool(declared.sex_in(text)), bool(period_in(text))] = text
        start = position + 1


def _sexes_among_ages(block: Block, declared: Declared) -> dict[int, str]:
    """Find the rows that give each sex's figure for all ages, above its figures by age."""
    labels = block.distinct(block.ages[0])
    sexes = [text for text in labels if not age_span(text) and declared.sex_in(text) in SEXES]
    if len(sexes) != len(SEXES):
        return {}
    ages = block.texts(block.ages[0])
    rows = np.flatnonzero(ages.isin(sexes)).tolist()
    return {row: ages[row] for row in rows} if rows[0] == 0 and rows[1] > 1 else {}


def _without_infancy(block: Block) -> Block:
    """Leave out the days, weeks or months of the first year, where a row for all of it follows."""
    texts = block.texts(block.ages[0])[: 3 * _PARTS_OF_INFANCY]
    starts = [(age_span(text, any_words=True) or [None])[0] for text in texts]
    for first in range(2, _PARTS_OF_INFANCY):
        if starts[first : first + 20] == list(range(20)) and starts[0] == 0 and any(starts[:first]):
            rows = block.body.rows
            warn(
                f"{block.body.file}, rows {rows[0]} to {rows[first - 1]} were left out: they were "
                "taken for parts of the first year of life."
            )
            return replace(block, body=block.body.take(slice(first, None)))
    return block
