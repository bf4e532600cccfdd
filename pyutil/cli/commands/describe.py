"""``pyutil describe``: the usual tables of a file of EQ-5D answers."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.options import json_option
from pyutil.cli.reading import Reading, reading_options
from pyutil.cli.scored import columns_option
from pyutil.common.text import comma_separated
from pyutil.errors import InputError, collected_warnings, located, name_key, warn

if TYPE_CHECKING:
    import pandas as pd

    from pyutil.instruments import Eq5dDescription

_COMMONEST = 10
_VISIT_NAMES = ("avisit", "visit", "timepoint", "time")
# A column with more values than this holds each patient's own times, and not shared visits.
_MOST_VISITS = 50


def _listed(text: str) -> list[str]:
    return [name for name in comma_separated(text) if name]


def _names(data: "pd.DataFrame", text: str | None) -> Any:
    """Read one column's name, or several with commas between."""
    return text if text is None or text in data.columns or "," not in text else _listed(text)


def _visit(data: "pd.DataFrame", text: str | None) -> Any:
    if text is None:
        return _usual_visit(data)
    return None if text.casefold() == "none" and text not in data.columns else _names(data, text)


def _usual_visit(data: "pd.DataFrame") -> str | None:
    """Find the visits in a file that has several rows for a patient."""
    from pyutil.common.visits import usual_columns

    if not any(data[name].duplicated().any() for name in usual_columns(data, "patient")):
        return None
    shared = [n for n in usual_columns(data, "time") if 1 < data[n].nunique() <= _MOST_VISITS]
    best = [name for usual in _VISIT_NAMES for name in shared if name_key(name) == usual]
    if best or len(shared) == 1:
        return str((best or shared)[0])
    warn(
        "Some patients have several rows, which are pooled. To separate them, name the column "
        "of visits with --visit."
    )
    return None


def _of_either_version(data: "pd.DataFrame", **arguments: Any) -> "Eq5dDescription":
    """Describe answers as the table says they are; or as 3L if they all can be; or as 5L."""
    from pyutil.instruments import describe_eq5d
    from pyutil.instruments.eq5d.columns import answer_columns
    from pyutil.instruments.eq5d.records import stated_versions

    marks = arguments["visit"][0] if isinstance(arguments["visit"], list) else arguments["columns"]
    if stated := stated_versions(data, answer_columns(data, marks)[0]):
        return describe_eq5d(data, version=max(stated), **arguments)
    try:
        with collected_warnings() as doubts:
            described = describe_eq5d(data, version="3L", **arguments)
    except InputError as error:
        if "Is this 5L data?" not in str(error):
            raise
        return describe_eq5d(data, version="5L", **arguments)
    taken = "No answer is above level 3, so these were read as the 3L. If not, give the --version."
    for message in (taken, *doubts):
        warn(message)
    return described


def _across(table: "pd.DataFrame", heading: str, label: str = "{}") -> "pd.DataFrame":
    """Lay counts and percentages out as journals do, with a column for each `heading`."""
    names = table[heading].map(label.format)
    figures = zip(table["count"], table["percent"].fillna(0), strict=True)
    cells = table.assign(count=[f"{count:,} ({percent:.1f}%)" for count, percent in figures])
    rows = list(table.columns[: list(table.columns).index(heading)])
    wide = cells[rows].drop_duplicates().reset_index(drop=True)
    for name in names.unique():
        wide = wide.merge(cells.loc[names == name, [*rows, "count"]], how="left", on=rows)
        wide = wide.rename(columns={"count": name})
    return wide


def _print(described: "Eq5dDescription") -> None:
    from pyutil.cli.display import print_table

    profiles, keys = described.profiles, list(described.keys)
    cells = profiles.groupby(keys, dropna=False, observed=True) if keys else profiles
    shannon = described.shannon[[*keys, "dimension", "shannon_index", "evenness"]]
    shown = {
        described.title: described.summary,
        "Levels by dimension": _across(described.levels, "level", "level {}"),
        "Commonest profiles": cells.head(_COMMONEST),
        "Level sum scores": described.level_sum_scores,
        "Shannon's indices": shannon,
    }
    if described.paretian_change is not None and described.superiority is not None:
        shown["Paretian classification of change"] = _across(described.paretian_change, "change")
        shown["Probability of superiority"] = described.superiority
    for title, table in shown.items():
        percentages = {name: 1 for name in table.columns if "percent" in str(name)}
        print_table(table.round(percentages).reset_index(drop=True), title=title)
        click.echo()


def _write(tables: "dict[str, pd.DataFrame]", out: Path, file: str) -> None:
    from pyutil.storage.files import refuse_overwrite, staged
    from pyutil.storage.tables import write_csv, write_table

    if out.suffix:
        refuse_overwrite(out, [file])
        write_table(tables, out)
        return
    for name in tables:
        refuse_overwrite(out / f"{name}.csv", [file])
    with staged(out) as folder:
        for name, table in tables.items():
            write_csv(table, folder / f"{name}.csv")


@click.command("describe")
@click.argument("file")
@click.option("--version", metavar="NAME", help="3L, 5L or Y-3L.  [default: as the answers show]")
@click.option("--value-set", metavar="NAME", help="Add utilities, and the ranks of profiles.")
@click.option("--by", metavar="COLUMNS", help="The columns that form the groups, such as arm.")
@click.option(
    "--visit",
    metavar="COLUMN",
    help="The column of visits. If each visit has its own columns, give what marks their names, "
    "such as pre,post. Give none to pool the visits.  [default: a column with a usual name]",
)
@click.option("--patient", metavar="COLUMNS", help="The columns that identify a patient.")
@click.option("--baseline", metavar="VISIT", help="The visit that change is measured from.")
@click.option(
    "--change-from",
    default="baseline",
    show_default=True,
    metavar="NAME",
    help="Measure change from the baseline or from the previous visit: baseline or previous.",
)
@click.option(
    "--no-problems-apart/--no-problems-unchanged",
    default=True,
    show_default=True,
    help="Count patients at level 1 on both visits separately, or as unchanged.",
)
@click.option(
    "--keep-incomplete",
    is_flag=True,
    help="Include the answers of incomplete questionnaires in the table of levels.",
)
@click.option("--vas", metavar="COLUMN", help="The visual analogue scale, from 0 to 100.")
@columns_option
@click.option(
    "--out",
    "-o",
    type=click.Path(path_type=Path),
    help="Write every table in full: to an .xlsx file, or to a folder as CSV files.",
)
@json_option
@reading_options
def command(
    file: str,
    version: str | None,
    out: Path | None,
    as_json: bool,
    reading: Reading,
    **arguments: Any,
) -> None:
    """Give the usual tables of EQ-5D answers, by group and visit.

    These are the levels of each dimension, the commonest profiles, their diversity and, where
    patients have several visits, the classification of change. FILE may be - for standard input.

    \b
    pyutil describe trial.csv --version 5L --value-set UK --by arm --out tables.xlsx
    pyutil describe hips.xlsx --version 3L --visit pre,post --missing 9
    """  # noqa: D301
    from pyutil.cli.display import print_json, print_notes, print_sources
    from pyutil.instruments import describe_eq5d, value_set
    from pyutil.instruments.description.result import tables_of
    from pyutil.instruments.eq5d.names import whole_sets
    from pyutil.instruments.eq5d.records import one_row_each
    from pyutil.readers.cells.source import name_of
    from pyutil.trials.reshape import visit_rows

    if arguments["value_set"] is not None:  # Before the file is read, so that it is not blamed.
        version = value_set(arguments["value_set"], version=version).version
    # A code such as 9 means no answer only among the answers: it may be a patient's number too.
    data = replace(reading, missing=()).table(file, _listed(arguments["columns"] or ""))
    with located(name_of(file)):
        data = one_row_each(data)
        if not (arguments["visit"] or arguments["columns"]) and len(whole_sets(data.columns)) > 1:
            data = visit_rows(data, arguments["patient"] or "id")
        arguments["visit"] = _visit(data, arguments["visit"])
        arguments |= {key: _names(data, arguments[key]) for key in ("by", "patient", "vas")}
        if version is None:
            described = _of_either_version(data, missing=reading.missing, **arguments)
        else:
            described = describe_eq5d(data, version=version, missing=reading.missing, **arguments)
    if out:
        _write(tables_of(described), out, file)
    if as_json:
        print_json(described)
        return
    _print(described)
    rest = "For every table in full, add --out FILE.xlsx or --out FOLDER."
    print_notes([*described.notes, f"Wrote {out}." if out else rest])
    print_sources(described.sources)
