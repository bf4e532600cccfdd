"""Tell a table's rows from the notes around them. What may be data is never left out unsaid."""

import re
from collections.abc import Collection

import numpy as np

from pyutil.errors import InputError, warn
from pyutil.readers.cells.grid import Column, Grid, Integers, spelt
from pyutil.readers.tables.header import column_names, find_header, is_figure
from pyutil.readers.tables.missing import GAPS, MARKS, names_among

NOTE = re.compile(
    r"(?i)((foot)?notes?|(data )?sources?|abbreviations|key)( ?\d*:|$)|nb:"
    r"|©|copyright |```|(\*+|†|‡|#+|\[\w\]) ?[a-z]+ \w"
)
_TOTAL = r"(grand |sub-?)?totals?|sum|mean|average|median"
_SPREAD = r"n|count|s\.?[de]\.?|st(d|andard)\.? ?(dev\w*|err\w*)|min(imum)?|max(imum)?"
_UNIT = re.compile(
    r"(?i)\(.*\)|\[.*\]|-|units?|years?|yrs|months|weeks|days|%|[£$€]|gbp|eur|usd|kg|g|cm|m|mm|ml"
)
_SAMPLE, _SUBHEADINGS = 200, 2


def table_columns(
    grid: Grid, header_row: int | None = None, own: Collection[str] = ()
) -> list[Column]:
    """Return the named columns of the table in a grid."""
    body, names = find_table(grid, header_row, own)
    return [body.column(position, name) for position, name in names.items()]


def find_table(
    grid: Grid, header_row: int | None = None, own: Collection[str] = ()
) -> tuple[Grid, dict[int, str]]:
    """Return the rows of data, and the name of each column in use by its position."""
    if header_row == 0 and len(grid):
        body = without_foot(grid, own)
        names = [""] * body.codes.shape[1]
        _require_one_length(body)
    else:
        body, names = _under_header(grid, find_header(grid, header_row), own)
    used = np.asarray(body.codes.any(axis=0))
    named = {i: name or f"column {i + 1}" for i, name in enumerate(names) if name or used[i]}
    if len(named) == 1 and (gaps := np.flatnonzero(np.diff(body.rows) > 1)).size:
        warn(
            f"{body.file}: empty rows were left out, the first being row {body.rows[gaps[0]] + 1}. "
            "In a lone column they may be missing values: to keep them, write NA."
        )
    return body, named


def without_foot(body: Grid, own: Collection[str] = ()) -> Grid:
    """Leave out the notes and totals under a table. The user's `own` names are no totals."""
    return _without_summary(_without_notes(body), own)


def _under_header(grid: Grid, at: int, own: Collection[str]) -> tuple[Grid, list[str]]:
    names = column_names(grid, at)
    body = without_foot(grid.take(slice(at + 1, None)), own)
    body = _without_subheadings(_without_repeats(body, grid.codes[at]))
    if not len(body):
        raise InputError(f"there are no rows of data under the names in row {grid.rows[at]}.")
    if grid.delimiter not in (",", None) and _has_row_names(body, grid.lengths[at]):
        return body, ["", *names[:-1]]
    check_lengths(body, names, grid.lengths[at])
    return body, names


def _require_one_length(body: Grid) -> None:
    if (odd := body.lengths != body.lengths[0]).any():
        raise InputError(
            f"row {body.rows[odd][0]} has {body.lengths[odd][0]} cells, but row {body.rows[0]} has "
            f"{body.lengths[0]}. Give the table's cell_range (--cell-range in the shell)."
        )


def _has_row_names(body: Grid, header_length: int) -> bool:
    """Recognise R's write.table, which numbers the rows and gives that column no heading."""
    if not ((body.lengths == header_length + 1).all() and body.codes[:, header_length].any()):
        return False
    warn(
        f"{body.file}: each row has one cell more than the header, so the first was taken for a "
        "row name, as R writes it. If that is wrong, name every column."
    )
    return True


def check_lengths(body: Grid, names: list[str], header_length: int) -> None:
    """Catch the stray delimiter that moves values into the wrong columns."""
    named = max((i + 1 for i, name in enumerate(names) if name), default=0)
    spilt = (body.lengths > header_length) & body.codes[:, named:].any(axis=1)
    if spilt.any():
        first = np.argmax(spilt)
        raise InputError(
            f"row {body.rows[first]} has {body.lengths[first]} cells, but the header has "
            f'{header_length}. Put quotation marks around any value with "{body.delimiter}" in it, '
            "or give the right delimiter (--delimiter in the shell)."
        )
    usual = max(int(np.bincount(body.lengths, minlength=1).argmax()), header_length)
    uneven = (body.lengths < named) | (body.lengths > usual)
    if uneven.any():
        first = np.argmax(uneven)
        warn(
            f"{body.file}, row {body.rows[first]} has {body.lengths[first]} cells, but the header "
            f"has {header_length}. Its values were placed from the left: check that they belong "
            f"there. Rows of an odd length: {uneven.sum():,}."
        )


def _without_notes(body: Grid) -> Grid:
    """Leave out the notes under a table."""
    start = len(body)
    while start > max(len(body) - _SAMPLE, 1) and _may_be_note(body, start - 1):
        start -= 1
    # A lone identifier is a person with every answer missing, so notes begin at the first sure one.
    for position in range(start, len(body)):
        column, text = _first_cell(body, position)
        above = [spelt(c) for c in body.cells[body.codes[: min(start, _SAMPLE), column]] if c != ""]
        apart = body.rows[position] > body.rows[position - 1] + 1
        among_figures = 2 * sum(map(is_figure, above)) > len(above)
        words = len(text.split())
        sentence = words > max([2, *(len(cell.split()) + 1 for cell in above)])
        if text in above or not (NOTE.match(text) or sentence or (among_figures and apart)):
            continue
        rest = [_first_cell(body, later)[1] for later in range(position, len(body))]
        sure = NOTE.match(text) or (sentence and (apart or among_figures))
        bare = any(" " not in line and not NOTE.match(line) for line in rest)
        surname = rest == [text] and text.isalpha()  # Such as "Key".
        if not sure or bare or surname or _ends_like_data(body, position):
            _left_out(body, position, f'"{text}" and any rows after it were taken for notes')
        return body.take(slice(position))
    return body


def _ends_like_data(body: Grid, position: int) -> bool:
    return bool(body.lengths[position] == body.lengths[0]) and is_figure(body.texts(position)[-1])


def _first_cell(body: Grid, position: int) -> tuple[int, str]:
    return next((i, text) for i, text in enumerate(body.texts(position)) if text)


def _may_be_note(body: Grid, position: int) -> bool:
    """Tell whether a row is a lone piece of text, which its own commas may have split."""
    first, *others = filter(None, body.texts(position))
    if is_figure(first) or first in GAPS:
        return False
    uneven = body.lengths[position] != body.lengths[0]
    figures = sum(map(is_figure, others))
    if NOTE.match(first):
        return bool(uneven or not others or (":" in first and figures < 2))
    if others:
        return bool(uneven and not figures and len(first.split()) > 2)
    # In a lone column every row is lone text, so only a gap sets a note apart.
    return bool(body.codes.shape[1] > 1 or body.rows[position] > body.rows[position - 1] + 1)


def _without_summary(body: Grid, own: Collection[str]) -> Grid:
    """Leave out the last rows if they are a total or a mean, with any such as N and SD."""
    labels: list[str] = []
    for position in range(len(body) - 1, -1, -1):
        column, label = _first_cell(body, position)
        alone = (body.codes[:, column] == body.codes[position, column]).sum() == 1
        if not (alone and _is_label(f"{_TOTAL}|{_SPREAD}", label)):
            break
        if label in names_among(body.column(column, "").texts, own):
            break
        labels.insert(0, label)
    if len(labels) == len(body) or not any(_is_label(_TOTAL, label) for label in labels):
        return body
    for position, label in enumerate(labels, start=-len(labels)):
        _left_out(body, position, f'"{label}" was taken for a summary of the rows above')
    return body.take(slice(-len(labels)))


def _is_label(pattern: str, text: str) -> bool:
    return bool(re.fullmatch(rf"(?i)({pattern}) ?(\(.*\))?:?", text))


def _without_repeats(body: Grid, header: Integers) -> Grid:
    """Leave out the header where it comes again, as in files joined end to end."""
    repeats = (body.codes == header).all(axis=1)
    if not repeats.any():
        return body
    _left_out(body, int(np.argmax(repeats)), "the column names come again")
    return body.take(~repeats)


def _without_subheadings(body: Grid) -> Grid:
    """Leave out a row of units under the names, or the questions that survey tools put there."""
    top = [body.texts(position) for position in range(min(len(body), _SUBHEADINGS + 1))]
    first = next((i for i, row in enumerate(top) if any(map(is_figure, row))), 0)
    for position, row in enumerate(top[:first]):
        filled = [text for text in row if text not in MARKS]
        words = [text for text, below in zip(row, top[first], strict=True) if is_figure(below)]
        if all(map(_UNIT.fullmatch, filled)) and not MARKS.issuperset(words):
            _left_out(body, position, f'"{filled[0]}" was taken for a unit')
        elif len(set(words) - GAPS) == len(words) > 2:
            _left_out(body, position, f'"{words[0]}" was taken for more of the header')
        else:
            return body.take(slice(position, None))
    return body.take(slice(first, None))


def _left_out(body: Grid, position: int, reason: str) -> None:
    warn(
        f"{body.file}, row {body.rows[position]} was left out: {reason}. If it is data, reword it."
    )
