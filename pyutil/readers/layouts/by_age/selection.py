"""Keep the runs of figures that are wanted: of one place, one period and each sex."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, listed, suggestion
from pyutil.readers.layouts.by_age.choices import labels_of, likely_sexes, repeated_ages
from pyutil.readers.layouts.by_age.declared import Declared, Notes
from pyutil.readers.layouts.by_age.headings import POOLED, contains, same, sex_in, subject
from pyutil.readers.layouts.by_age.runs import Run


def where(runs: list[Run], name: str | None, value: str) -> list[Run]:
    """Keep the rows with a value in the column named or, if none is, whatever has that label."""
    columns = {
        block: block.named(name) if name else block.label_columns
        for block in {run.block for run in runs}
    }
    if name and not any(columns.values()):
        known = (block.name(i) for block in columns for i in block.columns)
        raise InputError(f'there is no column "{name}" for where. {suggestion(name, known)}')
    in_rows = (
        run.having(i, value) for run in runs for i in columns[run.block][: 1 if name else None]
    )
    if kept := [run for run in in_rows if run.rows.size]:
        return kept
    for matches in () if name else (same, contains):
        if kept := [run for run in runs if any(matches(text, value) for text in labels_of(run))]:
            return kept
    known = (text for block, found in columns.items() for i in found for text in block.distinct(i))
    others = () if name else (text for run in runs for text in labels_of(run))
    place = f'no row has "{value}" in column "{name}"' if name else f'nothing is labelled "{value}"'
    raise InputError(f"{place}. {suggestion(value, [*known, *others])}")


def choose_period(declared: Declared, periods: Iterable[str]) -> str:
    """Return the period that is wanted, or the only one."""
    wanted, held = declared.period, sorted(set(periods))
    if wanted is None and len(held) > 1:
        example = declared.advice("period", held[-1]).replace("read-life-table period=", "period ")
        raise InputError(
            f"it holds {len(held)} periods, from {held[0]} to {held[-1]}. "
            f"Choose one, such as {example}."
        )
    if wanted is not None and wanted not in held:
        span = f"It runs from {held[0]} to {held[-1]}."
        advice = suggestion(wanted, held) if len(held) < 4 else span
        raise InputError(f'it has no period "{wanted}". {advice}')
    return wanted or held[0]


def of_period(runs: list[Run], declared: Declared) -> tuple[list[Run], str | None]:
    """Keep one period. A sheet may be named for the last year of its period."""
    wanted, held = declared.period, {run.period for run in runs if run.period}
    if not held:
        # A year in a title is taken for the period only when the user asks for it.
        with suppress(InputError):
            dated = where(runs, None, wanted) if wanted else runs
            if {run.sex for run in dated} == {run.sex for run in runs}:
                runs = dated
        return runs, wanted
    by_sheet = len(held) == 1 and all(run.block.sheet == wanted for run in runs)
    period = min(held) if by_sheet else choose_period(declared, held)
    return [run for run in runs if run.period in (None, period)], period


def of_sex(runs: list[Run], sex: str | None, declared: Declared, notes: Notes) -> list[Run]:
    """Keep the sexes that are wanted. Where nothing inside says which, the file's name may."""
    runs, file = _without_other_codes(runs, declared, notes), Path(runs[0].block.body.file).name
    labelled = [run for run in runs if run.sex in SEXES]
    if not labelled:
        # Beside the probabilities, "total_ex" or "Total deaths" says nothing of whose they are.
        main = [run for run in runs if run.measure not in ("ex", "lx", "deaths", "population")]
        pooled = any(run.sex == POOLED for run in main or runs if run.measure != "ex")
        by_name = None if pooled else declared.sex_in(file)
        if by_name in SEXES and sex not in (None, by_name):
            raise InputError(
                f"it is given as {sex}, but its name says {by_name}. Check which it is."
            )
        if by_name and sex is None:
            whose = "for both sexes" if by_name == POOLED else by_name
            notes.add(f"{file} was taken to be {whose}, from its name.")
        if pooled and sex in SEXES:
            notes.warn(
                f"The table is given as {sex}, but its labels say that it is for both sexes."
            )
        return [replace(run, sex=sex or by_name or (POOLED if pooled else None)) for run in runs]
    if sex is not None and not any(run.sex == sex for run in runs):
        raise InputError(f"it is given as {sex}, but its labels say otherwise. Check which it is.")
    sheets = {run.block.sheet for run in labelled}
    # Beside qx_male and qx_female, a bare qx is for both sexes.
    totals = {subject(run.name) for run in labelled if sex_in(run.name, initials=True)} - {""}
    for run in runs:
        if run.sex is None and run.block.sheet in sheets and subject(run.name) not in totals:
            alike = {each.sex: each.column + 1 for each in labelled if each.measure == run.measure}
            alike = alike or {"female": run.column + 2}
            columns = {each: alike.get(each, run.column + 1) for each in SEXES}
            raise InputError(
                f"row {run.block.body.rows[run.rows[0]]}: some figures have no label for sex, "
                f'though others have. Put a label over the column "{run.name}", or name the '
                f"columns, as in {declared.advice('columns', columns)}."
            )
    return [run for run in runs if run.sex == sex] if sex else labelled


def gathered(runs: list[Run], declared: Declared) -> pd.DataFrame:
    """Join the runs of one sex and measure, in which each age must stand once."""
    # Where rows name the measure, the figures are those under "Value", and not codes or decimals.
    runs = [run for run in runs if run.indicator and run.is_plain] or runs
    # The WHO gives each figure twice: in full, and rounded for display.
    runs = [run for run in runs if "numeric" in run.block.name(run.column).lower()] or runs
    ages = pd.concat(run.ages() for run in runs)
    if (repeated := ages[ages.duplicated() & (ages != "")]).size:
        raise repeated_ages(runs, repeated, declared)
    table: pd.DataFrame = pd.concat(run.figures(declared) for run in runs)
    if table.empty:
        raise InputError(f'the column "{runs[0].name}" has no figures beside whole years of age.')
    # After 65-74, papers write ">75" for 75 and over.
    is_over = table["age"].str.match(r"(?i)>(?!=)|over")
    table["age_from"] -= is_over & (table["age_from"] == table["age_to"].max() + 2)
    # An office may print "85+" as well as the single years that it covers.
    covering = table["age_to"].isna() & (table["age_from"] < table["age_from"].max())
    is_spare = table["value"].isna() | table["age_from"].duplicated(keep=False)
    kept: pd.DataFrame = table[~(covering & is_spare)]
    return kept.sort_values("age_from", kind="stable")


def _without_other_codes(runs: list[Run], declared: Declared, notes: Notes) -> list[Run]:
    codes = sorted({run.sex for run in runs if run.sex} - {*SEXES, POOLED})
    kept = [run for run in runs if run.sex not in codes]
    found = {run.sex for run in kept}
    if codes and declared.sex_codes and found >= declared.sex_codes.keys():
        notes.add(f"Rows in which the sex is {listed(codes)} were left out.")
    elif codes:
        first = next(run for run in runs if run.sex in codes)
        lacking = [sex for sex in SEXES if sex not in found] or [POOLED]
        meant = dict(zip(lacking, codes, strict=False))
        if codes == ["H"] and lacking == ["female"]:
            meant = {"male": "H", "female": "M"}  # Hombres and mujeres.
        elif not found and len(codes) in (2, 3):
            alike = (run for run in runs if run.measure == first.measure)
            meant = likely_sexes({str(run.sex): run for run in alike}, declared)
        example = declared.advice("sex_codes", meant)
        raise InputError(
            f'row {first.block.body.rows[first.rows[0]]}: the sex is "{first.sex}", which is not '
            f"clear. Check what {listed(codes)} stand{'s' * (len(codes) == 1)} for, and say so in "
            f"the form {example}."
        )
    return kept
