"""Split text into cells, finding what parts them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from pyutil.common.text import unguarded
from pyutil.errors import InputError, warn
from pyutil.readers.cells.grid import Grid, tidied
from pyutil.readers.cells.limits import CELLS, COLUMNS, ROWS
from pyutil.readers.cells.numerals import is_number

# A tie goes to the earlier: commas also stand inside numbers and names, and the others seldom do.
_DELIMITERS = "\t;|,"
_NAMED = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "pipe": "|"}
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 1_000_000, 200
#: Decoding removes this character, so it parts nothing.
_NO_DELIMITER = "\x1a"


def split_text(text: str, file: str, delimiter: str | None = None) -> Grid:
    """Return the cells of CSV, TSV or space-aligned text."""
    if hint := _HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    ROWS.check(max(text.count("\n"), text.count("\r")))
    mark = _declared(delimiter) if delimiter else _detect(text[:_SAMPLE_CHARACTERS])
    if mark and mark != " ":
        CELLS.check(text.count(mark))
    try:
        grid = Grid.of(file, _rows(text, mark), mark, text_cell)
    except csv.Error:
        _require_closed_quotes(text, mark)
        raise
    if '"' in text:
        _check_line_breaks(grid, text)
    return grid


def text_cell(text: str) -> str:
    """Return a cell as it looks, and without the apostrophe that keeps a formula from running."""
    return unguarded(tidied(text))


def _declared(delimiter: str) -> str:
    mark = _NAMED.get(str(delimiter).lower(), str(delimiter))
    if len(mark) != 1 or mark in '"\r\n':
        raise InputError(f'the delimiter is "{delimiter}", but must be one mark, "tab" or "space".')
    return mark


def _rows(text: str, delimiter: str | None, *, strict: bool = False) -> Iterator[list[str]]:
    # StringIO would hold four bytes a character.
    lines: Iterable[str] = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    mark = delimiter or _NO_DELIMITER
    # A last line feed shows a quote that is still open, by ending up inside its cell.
    lines = itertools.chain(lines, ["\n"] * (not text.endswith(("\n", "\r"))))
    return csv.reader(lines, delimiter=mark, skipinitialspace=True, strict=strict)


def _sample(text: str, delimiter: str | None) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        for row in itertools.islice(filter(None, _rows(text, delimiter)), _SAMPLE_ROWS):
            rows.append(row)
    return rows


def _agreement(rows: list[list[str]]) -> tuple[int, int]:
    """Return how many rows share the commonest length above one, and that length."""
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, length) for length, count in lengths.items()), default=(0, 1))


def _detect(text: str) -> str | None:
    """Choose the mark that gives most rows the same length, or None for a lone column."""
    present = [mark for mark in _DELIMITERS if mark in text] or [","]
    samples = {mark: _sample(text, mark) for mark in present}
    best = max(samples, key=lambda mark: _agreement(samples[mark])[0])
    rows = samples[best]
    agreeing, length = _agreement(rows)
    COLUMNS.check(length)
    if agreeing and len(rows[0]) == length and agreeing > len(rows) / 2:
        return best
    if agreeing <= len(rows) / 2 and _is_aligned(text):
        return " "
    split = [best.join(row) for row in rows if len(row) > 1]
    numbers_only = best == "," and all(map(is_number, split))
    has_numbers = any(is_number(cell) for row in rows if len(row) == length for cell in row)
    if agreeing >= max(2, 0 if has_numbers else len(rows) / 4) and not numbers_only:
        return best

    return best if agreeing and len(rows[0]) > 1 and not numbers_only else None


def _is_aligned(text: str) -> bool:
    """Tell columns parted by spaces from a lone column of phrases."""
    rows = _sample(text, " ")
    agreeing, length = _agreement(rows)
    numbers = [sum(map(is_number, row)) for row in rows if len(row) == length]
    has_header = 0 in numbers or text.startswith('"')
    deliberate = re.search(r'\S  +\S|" "', text) or (length > 2 and max(numbers, default=0) > 1)
    return agreeing > len(rows) / 2 and any(numbers) and has_header and bool(deliberate)


def _check_line_breaks(grid: Grid, text: str) -> None:
    """Make sure that a stray quotation mark has not swallowed the rows after it."""
    broken = [i for i, cell in enumerate(grid.cells) if "\n" in cell or "\r" in cell]
    last_line = text.rstrip()[-_SAMPLE_CHARACTERS:].rpartition("\n")[2]
    if broken or last_line.count('"') % 2:
        _require_closed_quotes(text, grid.delimiter)
    gaps = max(grid.codes.shape[1] - 1, 1)
    for code in broken:
        if grid.cells[code].count(grid.delimiter or "\n") >= gaps:
            row = grid.rows[(grid.codes == code).any(axis=1)][0]
            warn(
                f"{grid.file}, row {row}: a quoted cell runs over several lines, which look like "
                "rows of their own. If they are, remove the quotation marks around them."
            )
            break


def _require_closed_quotes(text: str, delimiter: str | None) -> None:
    read = 0
    try:
        for _ in _rows(text, delimiter, strict=True):
            read += 1
    except csv.Error:
        raise InputError(
            f"row {read + 1}: a quotation mark is not closed at the end of its cell, or the cell "
            f"is longer than {csv.field_size_limit():,} characters. Correct it, or save as xlsx."
        ) from None
