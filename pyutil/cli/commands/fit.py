"""`pyutil fit`: from patient data to mean utilities, their draws and a saved model."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.fit_options import FitCommand, settings_of
from pyutil.cli.options import json_option
from pyutil.cli.reading import Reading, reading_options
from pyutil.errors import InputError, PyutilWarning, located, warn

if TYPE_CHECKING:
    import pandas as pd

    from pyutil.regression.core.model import UtilityModel

_FILE = click.Path(dir_okay=False, path_type=Path)
_TITLES = {
    "fit_measures": "Fit to these data",
    "calibration": "Observed against predicted, by tenth of the predictions",
    "means": "Mean utility, standardised over these data, with 95% intervals",
    "contrasts": "Differences between those means, with 95% intervals",
    "predictions": "Mean utility of each profile, with 95% intervals",
}


@dataclass(frozen=True)
class _Outputs:
    """The files asked for."""

    out: Path | None
    draws: Path | None
    save: Path | None

    def check(self, inputs: list[str | None]) -> None:
        """Refuse a bad name before the work, not after it."""
        from pyutil.storage.files import refuse_overwrite

        paths = [path for path in (self.out, self.draws, self.save) if path]
        if len({path.resolve() for path in paths}) < len(paths):
            raise InputError("--out, --draws and --save must name different files.")
        for path in paths:
            refuse_overwrite(path, inputs)
            if path != self.save and path.suffix.lower() not in (".csv", ".xlsx"):
                raise InputError(f"Cannot write {path}: its name must end in .csv or .xlsx.")

    def write(self, table: "pd.DataFrame", draws: "pd.DataFrame | None", model: Any) -> None:
        """Write every file aside, and only then move them into place."""
        from pyutil.storage.files import staged_file
        from pyutil.storage.models import save_model
        from pyutil.storage.tables import write_table

        with ExitStack() as stack:
            if self.out:
                write_table(table, stack.enter_context(staged_file(self.out)))
            if self.draws and draws is not None:
                write_table(draws, stack.enter_context(staged_file(self.draws)))
            if self.save:
                save_model(model, stack.enter_context(staged_file(self.save)))
        for path in filter(None, (self.out, self.draws, self.save)):
            click.echo(f"Wrote {path}.", err=True)


@dataclass(frozen=True)
class _Wanted:
    """The means or predictions asked for."""

    by: tuple[str, ...]
    within: tuple[str, ...]
    contrasts: bool
    population: str
    profiles: str | None
    profiles_sheet: str | None

    def check(self) -> None:
        if self.profiles and (self.by or self.population != "fixed"):
            raise InputError(
                "Give --by for standardised means or --profiles for predictions, not both."
            )
        if (self.within or self.contrasts) and not self.by:
            raise InputError("--within and --contrasts need --by, the column to compare.")
        if self.profiles_sheet and not self.profiles:
            raise InputError("--profiles-sheet applies only with --profiles.")

    def tables(self, model: "UtilityModel", new: "pd.DataFrame") -> dict[str, "pd.DataFrame"]:
        if self.profiles:
            predicted = model.predict(new, interval=True)
            given = new.rename(columns={name: f"{name}_given" for name in predicted.columns})
            return {"predictions": given.join(predicted).reset_index(drop=True)}
        if not self.by and self.population == "fixed":
            return {}
        tables = {"means": model.means(new, by=self.within + self.by, population=self.population)}
        if self.contrasts:
            tables["contrasts"] = model.contrasts(
                new, by=self.by, within=self.within, population=self.population
            )
        return tables

    def draws(self, model: "UtilityModel", new: "pd.DataFrame", **how: Any) -> "pd.DataFrame":
        if self.profiles:
            return model.draw(new, **how).add_prefix("row ")
        return model.draw(new, by=self.within + self.by, population=self.population, **how)


@click.command("fit", cls=FitCommand)
@click.argument("data")
@click.option("--formula", required=True, help='An R formula, such as "utility ~ state + age".')
@click.option("--bootstrap", type=int, metavar="N", help="(two-part) Bootstrap with N resamples.")
@click.option(
    "--workers", type=click.IntRange(1, 61), help="The number of processes that run the bootstrap."
)
@click.option(
    "--by",
    metavar="COLUMN",
    multiple=True,
    help="Give the adjusted mean for each level of this column. May be repeated.",
)
@click.option(
    "--within",
    metavar="COLUMN",
    multiple=True,
    help="Repeat the means or contrasts at each level of this column.",
)
@click.option("--contrasts", is_flag=True, help="Compare each level of --by with the first.")
@click.option(
    "--population",
    default="fixed",
    metavar="NAME",
    help="fixed (the default), or sample if the patients stand for a wider population.",
)
@click.option("--profiles", metavar="FILE", help="Predict for each row of this table.")
@click.option("--profiles-sheet", metavar="NAME", help="The sheet that holds the profiles.")
@click.option("--diagnostics", is_flag=True, help="Show measures of fit, and calibration by tenth.")
@click.option("--draws", type=_FILE, help="Write draws of the means or profiles (.csv or .xlsx).")
@click.option("--n", type=int, help="The number of draws. [default: 1000]")
@click.option(
    "--seed",
    type=int,
    help="The random seed for draws, bootstrap resamples and starting values. [default: from the "
    "model]",
)
@click.option("--save", type=_FILE, help="Save the model as JSON.")
@click.option(
    "--out",
    "-o",
    type=_FILE,
    help="Write the contrasts, means, predictions or else the coefficients (.csv or .xlsx).",
)
@json_option
@reading_options
def command(
    data: str,
    formula: str,
    kind: str,
    reading: Reading,
    bootstrap: int | None,
    workers: int | None,
    diagnostics: bool,
    n: int | None,
    seed: int | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Fit a regression model to the utilities in DATA.

    Brackets in the help of an option show which kinds of model it applies to.

    \b
    pyutil fit trial.csv --formula "utility ~ state + age" --cluster patient --by state
    pyutil fit trial.csv --type mixed --formula "utility ~ arm + (1 | id)" --by arm --contrasts
    """  # noqa: D301
    from pyutil.cli.display import progress_bar
    from pyutil.readers.cells.source import name_of

    outputs = _Outputs(*(options.pop(each.name) for each in fields(_Outputs)))
    wanted = _Wanted(*(options.pop(each.name) for each in fields(_Wanted)))
    outputs.check([data, wanted.profiles])
    wanted.check()
    if n is not None and not outputs.draws:
        raise InputError("--n is the number of draws. Name a file for them with --draws.")
    if workers is not None and bootstrap is None:
        raise InputError("--workers applies only with --bootstrap.")
    kind, settings = settings_of(kind, options)
    seeded = {} if seed is None else {"seed": seed}
    new = table = reading.table(data)
    if wanted.profiles:
        new = replace(reading.beside(), sheet=wanted.profiles_sheet).table(wanted.profiles)
    with located(name_of(data)):
        model = _fit(kind, formula, table, settings, seeded, bootstrap, workers)
        tables = _diagnostics(model, table) if diagnostics else {}
    with located(name_of(wanted.profiles or data)), progress_bar("Drawing") as progress:
        results, draws = wanted.tables(model, new), None
        if wanted.profiles:
            _warn_of_extrapolation(model, table, new)
        if outputs.draws:
            draws = wanted.draws(
                model, new, n=1000 if n is None else n, progress=progress, **seeded
            )
    outputs.write([model.tidy(), *results.values()][-1], draws, model)
    _show(model, tables | results, as_json)


def _fit(
    name: str,
    formula: str,
    table: "pd.DataFrame",
    settings: dict[str, Any],
    seeded: dict[str, int],
    bootstrap: int | None,
    workers: int | None,
) -> "UtilityModel":
    from pyutil.cli.display import progress_bar
    from pyutil.regression.kinds import KINDS

    kind = KINDS[name]
    if bootstrap is not None and kind.bootstrap is None:
        able = [other for other, each in KINDS.items() if each.bootstrap]
        raise InputError(f"--bootstrap applies only to --type {' or '.join(able)}.")
    with progress_bar("Fitting") as progress:
        supplied = {"progress": progress, **seeded}
        taken = {option: value for option, value in supplied.items() if option in kind.options}
        model = kind.fit(formula, table, **settings, **taken)
    if bootstrap is None or kind.bootstrap is None:
        return model
    with _pool(workers) as executor, progress_bar("Resamples") as progress:
        return kind.bootstrap(
            model, table, n=bootstrap, executor=executor, progress=progress, **seeded
        )


@contextmanager
def _pool(workers: int | None) -> Iterator[Any]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    if workers in (None, 1):
        yield None
        return
    # Forking while the progress bar's thread runs could leave a worker locked.
    with ProcessPoolExecutor(workers, get_context("spawn")) as executor:
        yield executor


def _warn_of_extrapolation(
    model: "UtilityModel", data: "pd.DataFrame", new: "pd.DataFrame"
) -> None:
    """Catch a profile in other units than the data, such as an age in months, or 33 for 33%."""
    from pyutil.common.arguments import column, position
    from pyutil.formulas.formula import read_formula

    formulas = (read_formula(design.formula) for design in model.designs.values())
    for name in dict.fromkeys(name for formula in formulas for name in formula.columns):
        fitted, given = column(data, name), column(new, name)
        if fitted.dtype.kind in "iuf" and given.dtype.kind in "iuf":
            low, high = fitted.min(), fitted.max()
            margin = (high - low) / 4  # A profile may well lie just outside a trial's range.
            beyond = ((given < low - margin) | (given > high + margin)).to_numpy(
                bool, na_value=False
            )
            if beyond.any():
                warn(
                    f"In the profiles, {name} is {given[beyond].iloc[0]:g}{position(new, beyond)}, "
                    f"but in the data it lies between {low:g} and {high:g}. That prediction is an "
                    "extrapolation."
                )


def _diagnostics(model: "UtilityModel", table: "pd.DataFrame") -> dict[str, "pd.DataFrame"]:
    from pyutil.regression import calibration, compare_models

    with warnings.catch_warnings():
        # The fit has already reported the rows that are left out.
        warnings.filterwarnings("ignore", ".* rows are left out of ", PyutilWarning)
        measures = compare_models([model], table).drop(columns="model").dropna(axis=1)
        by_tenth = calibration(model, table)
    return {"fit_measures": measures, "calibration": by_tenth}


def _show(model: "UtilityModel", tables: dict[str, "pd.DataFrame"], as_json: bool) -> None:
    from pyutil.cli.display import print_json, print_sources, print_table

    if as_json:
        printed = {**model.to_dict(), "tidy": model.tidy(), **tables}
        if "fit_measures" in tables:
            printed["fit_measures"] = tables["fit_measures"].to_dict("records")[0]
        print_json(printed)
        return
    print_table(model.tidy(), title=model.title, notes=model.describe())
    for name, table in tables.items():
        click.echo()
        if name == "fit_measures":
            table = table.astype(object).melt(var_name="measure")
        print_table(table, title=_TITLES[name])
    print_sources(model.sources)
