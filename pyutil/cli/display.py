"""Print results. Standard output holds the result; progress and warnings go to standard error."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import click
import pandas as pd

from pyutil.results import format_number, has_labels, plain


def print_json(value: object) -> None:
    """Print a result, frame or mapping as strict JSON."""
    click.echo(json.dumps(plain(value), indent=2, allow_nan=False))


def print_table(table: pd.DataFrame, *, title: str = "", notes: Iterable[str] = ()) -> None:
    """Print a table in full: a narrow terminal never cuts a number short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    if has_labels(table):
        table = table.reset_index(names=[name or "" for name in table.index.names])
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name, dtype in table.dtypes.items():
        grid.add_column(str(name), justify="right" if dtype.kind in "iuf" else "left")
    for row in table.itertuples(index=False):
        grid.add_row(*map(_cell, row))
    console = Console(markup=False, emoji=False, highlight=False, width=10_000)
    if title:
        console.print(title, style="bold", end="\n\n")
    console.print(grid)
    print_notes(notes)


def print_notes(notes: Iterable[str]) -> None:
    """Print lines of explanation, after a blank line."""
    if lines := list(notes):
        click.echo("\n" + "\n".join(lines))


def _cell(value: object) -> str:
    if plain(value) is None:
        return ""
    return format_number(value) if isinstance(value, float) else str(value)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a ``progress(done, total)`` callback that draws a bar on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
