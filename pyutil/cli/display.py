"""Print results. Standard output holds the result; progress and warnings go to standard error."""

import json
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click
import pandas as pd

from pyutil.common.results import as_text, has_labels, plain
from pyutil.reports.terminal import Column, table_lines
from pyutil.reports.text import printable
from pyutil.tables import Source

if TYPE_CHECKING:
    from pyutil.reports.document import Paragraph, Table


def deliver(
    table: pd.DataFrame,
    *,
    out: Path | None,
    as_json: bool,
    title: str = "",
    shown: list[str] | None = None,
    notes: Iterable[str] = (),
    settings: Mapping[str, object] | None = None,
    sources: Iterable[Source] = (),
) -> None:
    """Print a table, write it, or give it as JSON, always with what produced it.

    `shown` picks the columns to print. `settings` become fields of the JSON and, since a file
    has no room for notes, columns of the file.
    """
    settings = {name: value for name, value in (settings or {}).items() if name not in table}
    sources = list(dict.fromkeys(sources))
    if out:
        from pyutil.storage.tables import write_table

        write_table(table.assign(**plain(settings)), out)
    if as_json:
        print_json({"rows": table, **settings, "sources": sources})
        return
    if out:
        click.echo(f"Wrote {len(table):,} rows to {out}.")
    else:
        print_table(table[shown] if shown else table, title=title)
    print_notes(notes)
    print_sources(sources)


def print_sources(sources: Iterable[Source]) -> None:
    """Print each citation once."""
    if citations := list(dict.fromkeys(source.citation for source in sources)):
        bullets = (filled(f"- {text}", indent="  ") for text in citations)
        print_notes(["Sources", *bullets])


def print_json(value: object) -> None:
    """Print a result, frame or mapping as strict JSON."""
    click.echo(json.dumps(plain(value), indent=2, allow_nan=False))


def print_table(table: pd.DataFrame, *, title: str = "", notes: Iterable[str] = ()) -> None:
    """Print a table in full, within the width of the terminal."""
    if has_labels(table):
        table = table.reset_index(names=[name or "" for name in table.index.names])
    columns = [
        Column(str(name), cells.tolist(), numeric=dtype.kind in "iuf")
        for (name, cells), dtype in zip(as_text(table).items(), table.dtypes, strict=True)
    ]
    print_columns(columns, title=title)
    print_notes(notes)


def print_columns(columns: Sequence[Column], *, title: str = "") -> None:
    """Print columns of text as a table."""
    if title:
        click.secho(filled(title) + "\n", bold=True)
    click.echo("\n".join(table_lines(columns, width())))


def print_parts(parts: "Iterable[Paragraph | Table]") -> None:
    """Print paragraphs and tables of the report."""
    from pyutil.reports.document import Table

    for part in parts:
        if not isinstance(part, Table):
            print_notes([filled(part.lead + _words(part.parts))])
            continue
        print_notes([filled(part.caption)])
        for subheading, rows in part.runs.items():
            cells = zip(part.headings, *rows, strict=True)
            click.echo(f"\n{filled(subheading)}" if subheading else "")
            print_columns([Column(each.text, own, each.numeric) for each, *own in cells])
        print_notes([filled(_words(part.note))] if part.note else [])


def _words(parts: Iterable[object]) -> str:
    return "".join(part for part in parts if isinstance(part, str))


def width() -> int:
    """Return the width that COLUMNS sets, or else the terminal's, or else 80."""
    return shutil.get_terminal_size().columns


def filled(text: str, indent: str = "") -> str:
    """Break a paragraph into lines that fit. A path or an address stays whole, to be copied."""
    return textwrap.fill(
        printable(text),
        width(),
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def print_notes(notes: Iterable[str]) -> None:
    """Print lines of explanation, after a blank line."""
    if lines := list(notes):
        click.echo("\n" + "\n".join(lines))


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a ``progress(done, total)`` callback that draws a bar on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
