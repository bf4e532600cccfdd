"""``pyutil qalys``: each patient's QALYs from a trial's visits."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.options import FRACTION, NUMBER, json_option, out_option
from pyutil.cli.reading import Reading, reading_options
from pyutil.cli.scored import columns_option
from pyutil.common.text import comma_separated
from pyutil.errors import InputError, located, name_key

if TYPE_CHECKING:
    import pandas as pd

    from pyutil.trials import PatientQalys

_PREVIEW_ROWS = 10
_UNEQUAL = "The patients were followed for different times. To compare them, give a --horizon."


def _visit_times(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, float]:
    pairs = [each.rpartition("=") for each in given]
    if not all(name for name, _, _ in pairs):
        raise click.BadParameter('give a visit and its time, such as "End of treatment=30".')
    return {name: NUMBER.convert(time, option, context) for name, _, time in pairs}


def _kept(visits: "pd.DataFrame", result: "PatientQalys", names: tuple[str, ...]) -> "pd.DataFrame":
    """Put some of the patients' own columns, such as the arm, after their identifiers."""
    from pyutil.common.arguments import column

    table = result.to_frame()
    for place, name in enumerate(names, start=1):
        cells = column(visits, name)
        own = cells.groupby(visits[result.columns["patient"]].to_numpy(), sort=False)
        if cells.name in table:
            raise InputError(f'The result has a column "{cells.name}" without --keep.')
        if (varies := own.nunique() > 1).any():
            raise InputError(
                f'--keep needs one value a patient, but "{cells.name}" has several for patient '
                f'"{varies.idxmax()}".'
            )
        table.insert(place, cells.name, own.first().array)
    return table


def _account(result: "PatientQalys") -> list[str]:
    table = result.patients
    reasons = table["reason"][table["reason"] != ""].value_counts()
    followed = table["years"][table["qalys"].notna() & ~table["died"]]
    means = table[["qalys", "discounted_qalys"]].mean()
    mean = "Among them, the mean is {:.4f} QALYs, or {:.4f} when discounted.".format(*means)
    return [
        f"{result.title}.",
        *([mean] if means.notna().all() else []),
        *([_UNEQUAL] if result.horizon is None and followed.max() > 1.1 * followed.min() else []),
        *(f"  {count:,} without QALYs: {why}." for why, count in reasons.items()),
        *result.describe(),
    ]


@click.command("qalys")
@click.argument("file")
@click.option("--patient", default="id", metavar="NAME", help="The column of identifiers.")
@click.option(
    "--time", default="time", metavar="NAME", help="The column of times, dates or visits."
)
@click.option(
    "--utility", default="utility", metavar="NAME", help="The column or item of utilities."
)
@click.option(
    "--time-unit",
    metavar="UNIT",
    help="The unit of the times and the horizon: days, weeks, months or years.",
)
@click.option(
    "--visit-time",
    "visit_times",
    metavar="VISIT=TIME",
    multiple=True,
    callback=_visit_times,
    help="The time of a visit whose name does not state it. Repeat it for each.",
)
@click.option("--death", metavar="NAME", help="The column of times of death, blank for the living.")
@click.option("--horizon", type=NUMBER, help="Count QALYs for this long after the first visit.")
@click.option(
    "--discount-rate",
    type=FRACTION,
    default=0.035,
    show_default=True,
    help="The yearly rate: 0.035 or 3.5%.",
)
@click.option(
    "--discounting",
    default="annual",
    show_default=True,
    help="annual, which leaves the first year undiscounted, or continuous.",
)
@click.option(
    "--before-death",
    default="linear",
    show_default=True,
    help="Utility from the last visit to death falls to 0 (linear), or stays (constant).",
)
@click.option(
    "--interpolate", is_flag=True, help="Bridge a missed visit from those on either side."
)
@click.option("--version", metavar="NAME", help="To score EQ-5D answers first: 3L, 5L or Y-3L.")
@click.option("--value-set", metavar="NAME", help="The value set to score them with.")
@columns_option
@click.option("--keep", metavar="NAME", multiple=True, help="A column to keep, such as the arm.")
@out_option
@json_option
@reading_options
def command(
    file: str,
    version: str | None,
    value_set: str | None,
    columns: str | None,
    keep: tuple[str, ...],
    out: Path | None,
    as_json: bool,
    reading: Reading,
    **options: Any,
) -> None:
    """Work out each patient's QALYs from utilities or EQ-5D answers at repeated visits.

    FILE may have one row per visit, one row per patient, or one row per item as in CDISC's QS and
    ADQS. Columns with usual names are found. Codes given to --missing without a column's name
    hold for the answers or the utilities alone.

    \b
    pyutil qalys visits.csv --time week --time-unit weeks --horizon 52 --out qalys.csv
    pyutil qalys wide.xlsx --version 5L --value-set UK --time-unit months --keep arm
    pyutil qalys qs.xpt --version 5L --value-set UK --time VISIT
    """  # noqa: D301
    from pyutil import instruments
    from pyutil.cli import display
    from pyutil.common.visits import usual_column
    from pyutil.readers.cells.source import name_of
    from pyutil.readers.tables.missing import MissingCodes
    from pyutil.storage.files import refuse_overwrite
    from pyutil.trials.qalys import patient_qalys, with_utilities
    from pyutil.trials.reshape import visit_rows

    if (version is None) != (value_set is None) or (columns and not version):
        raise InputError("To score answers, give both --version and --value-set.")
    values = instruments.value_set(value_set, version=version) if version and value_set else None
    if out:
        refuse_overwrite(out, [file])
    whole = replace(reading, missing=(), where=(), without=())
    table = whole.table(file, comma_separated(columns or ""))
    with located(name_of(file)):
        # A wide table has no column "visit" to choose rows by until it has been laid out.
        named = {name_key(*each) for each in (*reading.where, *reading.without)}
        is_early = "visit" not in named or "visit" in map(name_key, table.columns)
        table, patient = table.loc[reading.rows(table)] if is_early else table, options["patient"]
        visits = (
            visit_rows(table, patient)
            if values
            else with_utilities(table, patient, options["utility"])
        )
        visits = visits if is_early else visits.loc[reading.rows(visits)]
        if values:
            utility = instruments.score_eq5d(
                visits,
                version=values.version,
                value_set=values,
                columns=columns,
                missing=reading.missing,
            )
        else:
            utility = usual_column(visits, "utility", options["utility"])
            options["utility"] = name = str(utility.name)
            utility = MissingCodes([], {name: list(reading.missing)}).blank(name, utility)
        visits = visits.assign(**{options["utility"]: utility.array})
        result = patient_qalys(visits, **options)
        table = _kept(visits, result, keep)
    notes = [
        *([f"The answers were scored with the {values.title}."] if values else []),
        *_account(result),
    ]
    if not (out or as_json) and len(table) > _PREVIEW_ROWS:
        table = table.head(_PREVIEW_ROWS)
        notes = [f"The first {_PREVIEW_ROWS} are shown. To save all, add --out FILE.", *notes]
    settings = {
        name: getattr(result, name)
        for name in ("discount_rate", "discounting", "before_death", "interpolate")
    }
    settings |= {"horizon_years": result.horizon, **({"value_set": values.label} if values else {})}
    display.deliver(
        table,
        out=out,
        as_json=as_json,
        notes=notes,
        settings=settings,
        sources=values.sources if values else (),
    )
