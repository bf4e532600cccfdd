"""``pyutil shortfall``: the QALY shortfall and the severity weight."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.options import FRACTION, NUMBER, json_option, out_option
from pyutil.cli.population import (
    chosen_life_table,
    chosen_norms,
    chosen_rules,
    female_option,
    norms_options,
)
from pyutil.cli.reading import Reading, reading_options
from pyutil.errors import InputError, located

if TYPE_CHECKING:
    import pandas as pd

    from pyutil.severity import Shortfall

_MEASURES = {
    "life_years": "Life expectancy",
    "qalys": "QALYs",
    "discounted_qalys": "Discounted QALYs",
}
_HEADINGS = {
    "comparator_qalys": "Comparator QALYs",
    "population_qalys": "Population's QALYs",
    "absolute": "Absolute shortfall",
    "proportional": "Proportional shortfall",
    "severity_class": "Class",
    "weight": "Weight",
    "threshold": "Threshold",
    "criterion": "Cut-off met",
}
_BY_NORMS = {
    "norms": "Norms",
    "value_set": "EQ-5D",
    "population_qalys": "QALYs",
    "absolute": "Absolute",
    "proportional": "Proportion",
    "weight": "Weight",
}


@click.command("shortfall")
@click.argument("scenarios", required=False)
@click.option("--age", type=NUMBER, help="The cohort's mean age.")
@female_option
@click.option(
    "--qalys",
    type=NUMBER,
    multiple=True,
    help="Lifetime QALYs under current care, discounted as the rules ask. "
    "Repeat it for several comparators.",
)
@click.option(
    "--patients",
    metavar="FILE",
    help="A file of each patient's age and sex, in place of --age and --female.",
)
@click.option(
    "--draws",
    metavar="FILE",
    help="A file of draws of QALYs, with a column for each comparator. Gives the probability of "
    "each severity weight.",
)
@click.option(
    "--rules",
    metavar="NAME|FILE",
    default="nice",
    help="nice (default), norway, netherlands, or a TOML file of your own.",
)
@click.option(
    "--discount-rate",
    metavar="RATE",
    help="0.035, 3.5%, or a schedule such as green-book.  [default: as the rules require, 3.5% "
    "for NICE]",
)
@norms_options
@click.option("--all-norms", is_flag=True, help="Show the result under every bundled set of norms.")
@click.option(
    "--country", help="The bundled life table's country.  [default: as the rules require]"
)
@click.option("--period", help="The life table's period.  [default: 2017-2019 if bundled]")
@click.option("--release", help="The bundled life table's release.  [default: the earliest]")
@click.option(
    "--life-table",
    "life_table_files",
    metavar="FILE",
    multiple=True,
    help="Your own life table. Repeat it if each sex has its own file.",
)
@click.option(
    "--read-life-table",
    metavar="KEY=VALUE",
    multiple=True,
    help="What that file holds, as for read_life_table: measure=mx, per=1000, where.region=North, "
    "columns.age=Alter, sex_codes.male=1.",
)
@click.option(
    "--fractional-age",
    help="How to treat an age that is not whole: interpolate (default), floor, nearest or ceiling.",
)
@click.option(
    "--discounting", help="When each year is discounted: start-of-year (default) or mid-year."
)
@out_option
@json_option
@reading_options
def command(
    scenarios: str | None,
    qalys: tuple[float, ...],
    draws: str | None,
    all_norms: bool,
    out: Path | None,
    as_json: bool,
    reading: Reading,
    **options: Any,
) -> None:
    """Compute the QALY shortfall and the severity weight, by default under NICE's rules (TSD 23).

    SCENARIOS is a table with a row for each scenario, and the columns age, female and qalys. It
    may also have discount_rate and norms. In place of a column, an option sets every row's value.

    \b
    pyutil shortfall --age 62 --female 33% --qalys 6.031
    pyutil shortfall --age 61 --qalys 15.89 --rules norway
    """  # noqa: D301
    from pyutil.cli.display import deliver, print_json
    from pyutil.severity import shortfall

    files = options.pop("life_table_files")
    if out:
        from pyutil.storage.files import refuse_overwrite

        refuse_overwrite(
            out, [scenarios, draws, options["patients"], options["norms"], options["rules"], *files]
        )
    # The reading options describe the table of cases if there is one, and else the other files.
    others = Reading() if scenarios or draws or options["patients"] else reading
    naming = {name: options.pop(name) for name in ("country", "period", "release")}
    options["life_table"] = chosen_life_table(files, naming, options.pop("read_life_table"), others)
    options["rules"] = chosen_rules(options["rules"])
    if (read_norms := options.pop("read_norms")) or options["norms"]:
        options["norms"] = chosen_norms(options["norms"], read_norms, others)
    if (rate := options["discount_rate"]) and not rate[0].isalpha():
        options["discount_rate"] = FRACTION(rate)
    options = {name: value for name, value in options.items() if value is not None}
    _check_combination(scenarios, qalys, draws, all_norms, options)
    if "patients" in options:
        options["patients"] = reading.table(options["patients"])
    if qalys:
        options["comparator_qalys"] = qalys[0] if len(qalys) == 1 else qalys
    output: dict[str, Any] = {"out": out, "as_json": as_json}

    if scenarios:
        from pyutil.cli.scenarios import deliver_scenarios

        return deliver_scenarios(scenarios, reading, options, **output)
    if all_norms:
        return _deliver_all_norms(options, **output)
    if draws:
        table = _without_counters(reading.table(draws))
        with located(draws):
            result = shortfall(table, **options)
            shares = result.weight_probabilities()
        title = f"Probability of each severity weight, over {len(table):,} draws"
        return deliver(shares, title=title, **_provenance(result), **output)
    result = shortfall(**options)
    if out:
        return deliver(result.to_frame(), **_provenance(result), **output)
    return print_json(result) if as_json else _print_cohort(result)


def _check_combination(
    scenarios: str | None,
    qalys: tuple[float, ...],
    draws: str | None,
    all_norms: bool,
    options: dict[str, Any],
) -> None:
    from pyutil.cli.scenarios import is_pooled

    cohort = "age" in options or "prop_female" in options
    clashes = {
        "SCENARIOS and --draws": scenarios and draws,
        "SCENARIOS and --patients": scenarios and "patients" in options,
        "SCENARIOS and several --qalys": scenarios and len(qalys) > 1,
        "--draws and --qalys": draws and qalys,
        "--patients and --age or --female": "patients" in options and cohort,
        "--all-norms and --norms, --draws or SCENARIOS": all_norms
        and ("norms" in options or draws or scenarios),
    }
    for clash, found in clashes.items():
        if found:
            raise InputError(f"{clash} cannot be used together.")
    needed = {
        "--age": "age" in options or "patients" in options,
        "--female": "prop_female" in options or "patients" in options or is_pooled(options),
        "--qalys": qalys or draws,
    }
    if not scenarios and (lacking := [name for name, given in needed.items() if not given]):
        raise InputError(
            f"Missing {', '.join(lacking)}. "
            "For example: pyutil shortfall --age 62 --female 33% --qalys 6.031"
        )


def _without_counters(table: "pd.DataFrame") -> "pd.DataFrame":
    """Leave out a column that only numbers the draws, as R's row names do."""
    counting = [list(range(first, first + len(table))) for first in (0, 1)]
    kept = [name for name in table.columns if list(table[name]) not in counting]
    return table[kept] if kept and len(table) > 3 else table


def _provenance(result: "Shortfall") -> dict[str, Any]:
    return {"notes": result.describe(), "settings": result._settings(), "sources": result.sources}


def _deliver_all_norms(options: dict[str, Any], *, out: Path | None, as_json: bool) -> None:
    from pyutil.cli.display import deliver, print_sources, print_table
    from pyutil.severity import shortfall_by_norms
    from pyutil.severity.rules import resolved_life_table
    from pyutil.tables import cite

    table = shortfall_by_norms(**options)
    rules = options["rules"]
    life_table = options.get("life_table") or resolved_life_table(rules.life_table)
    notes = [life_table.title, *life_table.notes, *filter(None, table["note"].unique())]
    sources = (*cite("tsd23"), *rules.sources, *life_table.sources)
    if out or as_json:
        sources += cite(*table["norms"].unique())
        return deliver(table, notes=notes, sources=sources, out=out, as_json=as_json)
    table["value_set"] = table["value_set"].str.replace(r"EQ-5D-|_\d+", "", regex=True)
    for qalys, rows in table.groupby("comparator_qalys", sort=False):
        shown = rows[list(_BY_NORMS)].rename(columns=_BY_NORMS).reset_index(drop=True)
        print_table(
            shown, title=f"The population's QALYs, and the shortfall from them of {qalys:g} QALYs"
        )
        click.echo()
    click.echo("\n".join([*notes, "`pyutil sources NAME` gives the source of each set of norms."]))
    return print_sources(sources)


def _print_cohort(result: "Shortfall") -> None:
    """Print the layout of TSD 23's Table 2, and then what would change the weight."""
    from pyutil.cli.display import print_notes, print_sources, print_table
    from pyutil.common.results import rounded_down

    by_sex, cases = result.expectancy.to_frame(), result.to_frame()
    first = cases.iloc[0]
    figures = {name: _HEADINGS[name] for name in result._figure_names()}
    if result.rules.remaining_qalys is None:
        del figures["population_qalys"]
        population = _across(by_sex.set_index(by_sex["sex"].str.title()), _MEASURES)
        cohort = f"age {first['age']:g}, {100 * first['prop_female']:g}% female"
        print_table(population, title=f"General population: {cohort}")
        click.echo()
    print_table(cases[list(figures)].rename(columns=figures))
    limits = [
        (name.removeprefix("max_qalys_for_").replace("_", "."), rounded_down(first[name], 4))
        for name in cases.columns
        if name.startswith("max_qalys_for_")
    ]
    if limits:
        (weight, most), *higher = limits
        steps = [f"{weight} at comparator QALYs of {most} or less"]
        *steps, last = steps + [f"{weight} at {most} or less" for weight, most in higher]
        print_notes([f"The weight is {', '.join([*steps, f'and {last}']) if steps else last}."])
    print_notes(result.describe())
    print_sources(result.sources)


def _across(table: "pd.DataFrame", names: dict[str, str]) -> "pd.DataFrame":
    return table[list(names)].rename(columns=names).T
