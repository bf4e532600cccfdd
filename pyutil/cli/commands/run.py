"""``pyutil run``: evaluate an appraisal file."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import click

from pyutil.cli.options import json_option
from pyutil.common.text import comma_separated


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Spare the search for circular garbage, during the run and at exit: there is very little."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@click.command("run")
@click.argument("file", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out",
    "-o",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for report.html, report.docx, workbook.xlsx, results.json and draws.csv.",
)
@click.option(
    "--export",
    metavar="TOOL",
    multiple=True,
    help="Also write the draws for hesim, heemod, dampack or bcea. Repeat it for several.",
)
@json_option
@_without_garbage_collection()
def command(file: Path, out: Path | None, export: tuple[str, ...], as_json: bool) -> None:
    """Evaluate an appraisal FILE, or the appraisal.toml in a folder."""
    import pandas as pd

    from pyutil.cli.display import filled, print_json, print_notes, print_parts, progress_bar
    from pyutil.reports.submission.scope import scopes_of
    from pyutil.reports.submission.summary import at_a_glance
    from pyutil.workflow import OUTPUTS, run_appraisal

    tools = [tool for given in export for tool in comma_separated(given)]
    # The outputs take hundreds of small tables, in which Arrow's text is slower than Python's.
    storage = pd.option_context("mode.string_storage", "python") if out else nullcontext()
    with storage, progress_bar("Evaluating") as progress:
        appraisal = run_appraisal(file, out=out, export=tools, progress=progress)
    if as_json:
        print_json(appraisal)
        return
    click.secho(filled(appraisal.title), bold=True)
    print_parts(at_a_glance(scopes_of(appraisal)))
    print_notes(filled(line, indent="  ") for line in appraisal.describe())
    if out:
        written = ", ".join([*OUTPUTS, *(f"{tool} files" for tool in tools)])
        print_notes([filled(f"Wrote to {out}: {written}")])
    else:
        print_notes(["Add --out FOLDER for the report, the workbook and the draws."])
