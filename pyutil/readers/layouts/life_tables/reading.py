"""Read life tables as they are downloaded."""

import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pyutil.common.arguments import Range
from pyutil.common.sex import SEXES
from pyutil.errors import InputError, choose_name, listed, located
from pyutil.population import LifeTable, expansion
from pyutil.readers.layouts.by_age.declared import Codes, Columns, Declared, Notes, Sheets, Where
from pyutil.readers.layouts.by_age.files import Files, read_runs
from pyutil.readers.layouts.by_age.headings import (
    OTHER,
    PERIOD,
    POOLED,
    RATE,
    folded,
    measure_in,
    same,
    subject,
)
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.life_tables.advice import no_measure, no_sex
from pyutil.readers.layouts.life_tables.checks import OLDEST_OLD, doubts
from pyutil.readers.layouts.life_tables.evidence import by_evidence
from pyutil.readers.layouts.life_tables.meaning import MEANINGS, UNNAMED
from pyutil.readers.layouts.life_tables.probabilities import probabilities
from pyutil.tables import cite

_PROBABILITIES = ("qx", "nqx", "1qx")
_DIRECT = (*_PROBABILITIES, "mx")
_MEASURES = (*_DIRECT, "px", "lx", "deaths")
_TITLES = {
    "qx": r"\bq\(?x\b|\bprob(\b|abilit)|wahrscheinlichkeit|quotient",
    "mx": r"\bm\(?x\b|death rates|central rate",
    "lx": r"^surviv(ors|ants)",
    "deaths": r"deaths \(period",
    "population": r"exposure to risk",
}


def read_life_table(
    path: Files,
    period: str | int | None = None,
    *,
    sex: str | None = None,
    columns: Columns | None = None,
    measure: str | None = None,
    per: float | None = None,
    sex_codes: Codes | None = None,
    where: Where | None = None,
    sheet: Sheets | None = None,
    cell_range: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> LifeTable:
    """Read a life table as it is downloaded, or as you typed it.

    Most offices' files need no argument but the period or the place. Where a file is not clear,
    the message names the argument that settles it. Rates, survivors, and deaths with populations
    become probabilities; an abridged table is expanded to single years; and the figures are held
    against the file's own survivors and life expectancies. The table's `notes` say what was done.

    Parameters
    ----------
    path
        A file or a data frame; or one for each sex, as a pair or as a mapping from `"male"` and
        `"female"`.
    period
        The years, such as `"2017-2019"` or `2017`. Needed if the file holds several periods.
    sex
        `"male"`, `"female"` or `"both"`, for a file that does not say whom it is for.
    columns
        The heading, or the number from 1, of any column that is not recognised, under its role:
        `age`, `age_to`, `sex`, `period`, `male`, `female`, `ex`, `population` or a `measure`. For
        example, `{"age": "Wiek", "qx": "Zgon"}`. Where rows name the measure, give their label.
    measure
        What figures without a name are, or which of several to use: "qx" (the probability of
        dying), "mx" (the central death rate), "px" (the probability of surviving), "lx"
        (survivors) or "deaths" (with a population). In an abridged table, "nqx" is the
        probability of dying within the age group, and "1qx" that of dying within one year.
    per
        The number of people that the figures are for, such as 1000.
    sex_codes
        What stands for `male`, `female` and `both`, such as `{"male": 1, "female": 2}`.
    where
        The rows to take, as in `{"region": "North"}`; or a label, such as `"Ontario"`, that
        stands in a heading, a title, a sheet's name or a column; or a list of these.
    sheet
        The workbook's sheet, or a list of them. By default, all are searched.
    cell_range, header_row, encoding, delimiter, decimal
        As for `read_table`.

    Returns
    -------
    LifeTable
    """
    declared = Declared.of(
        "--read-life-table",
        [*_MEASURES, "ex", "population"],
        period=period,
        columns=columns,
        where=where,
        sex_codes=sex_codes,
        sheet=sheet,
        cell_range=cell_range,
        header_row=header_row,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
    )
    declared = replace(
        declared,
        measure=None if measure is None else choose_name("measure", measure, _MEASURES),
        per=None if per is None else Range(low=1).scalar("per", per),
    )
    found = read_runs(path, _pick, declared, sex)
    with located(found.notes.place):
        qx = _by_sex(found.runs, declared, found.notes).rename_axis("age").reset_index()
        frame = qx.melt("age", var_name="sex", value_name="qx").dropna()
        table = LifeTable.from_frame(frame, name=found.title, notes=found.notes.lines)
    return replace(table, sources=cite("smith-2004")) if expansion.NOTE in table.notes else table


def _pick(runs: list[Run], declared: Declared, notes: Notes) -> list[Run]:
    """Give each run its measure, and keep those of the sheets that can give a table."""
    # The user's columns take the place of any others of their kind.
    replaced = {*declared.columns, *((*_DIRECT, RATE) if declared.columns.keys() & SEXES else ())}
    named = [
        replace(run, measure=measure)
        for run in runs
        for measure in [run.measure or next(filter(None, map(measure_in, run.names)), None)]
        if run.is_declared or measure not in replaced
    ]
    if declared.measure in _PROBABILITIES:
        named = [
            _as(run, declared.measure) if run.measure in _PROBABILITIES else run for run in named
        ]
    wanted = [declared.measure] if declared.measure else _DIRECT
    is_found = any(run.measure in wanted for run in named)
    unsure = [r for r in named if r.measure in (None, RATE) and (r.is_declared or not is_found)]
    bare = _bare(unsure, declared)
    named = [_as(run, _from_context(run, declared)) if run in bare else run for run in named]
    # Deaths may be in one file, and the population in another.
    held = {run.measure for run in named}
    counts = (
        {"deaths", "population"} if held >= {"deaths", "population"} or len(held) == 1 else set()
    )
    sheets = {run.block.sheet for run in named if run.measure in {*MEANINGS, "lx", *counts}}
    if not sheets:
        named = by_evidence(named, declared, notes)
        sheets = {run.block.sheet for run in named if run.measure in MEANINGS}
    if not sheets:
        raise no_measure(runs, declared)
    return [run for run in named if run.measure not in (None, OTHER) and run.block.sheet in sheets]


def _as(run: Run, measure: str | None) -> Run:
    return replace(run, measure=measure)


def _bare(runs: list[Run], declared: Declared) -> list[Run]:
    """Return the runs, of those with no measure, that can only be the table's figures."""
    chosen = [value for _, value in declared.where]
    meant = [r for r in runs if r.is_declared or any(same(n, v) for n in r.names for v in chosen)]
    plain = [run for run in runs if run.is_plain and not run.indicator]
    rates = [run for run in runs if run.measure == RATE]
    return meant or rates or plain or (runs if declared.measure else [])


def _from_context(run: Run, declared: Declared) -> str | None:
    """Name figures that have no sure measure: as the user, a title or the file's name says."""
    if declared.measure:
        return declared.measure
    # A bare "Probability" is plain, and counts only as a title would.
    said = [run.block.title, run.block.sheet, run.name if run.is_plain else ""]
    titles = folded(" ".join(said)).replace("_", " ")
    if titled := [name for name, title in _TITLES.items() if re.search(title, titles)]:
        return titled[0] if len(titled) == 1 else None
    by_name = measure_in(Path(run.block.body.file).stem)
    if by_name in _PROBABILITIES:
        return by_name
    is_rate = by_name in ("mx", RATE) or RATE in (run.measure, measure_in(titles))
    return RATE if is_rate else UNNAMED


def _by_sex(runs: list[Run], declared: Declared, notes: Notes) -> pd.DataFrame:
    """Return the probabilities by age, with a column for each sex."""
    by_sex: dict[str | None, dict[str, list[Run]]] = {}
    for run in runs:
        by_sex.setdefault(run.sex, {}).setdefault(str(run.measure), []).append(run)
    if None in by_sex:
        raise no_sex(by_sex[None][_best(by_sex[None], declared)], declared)
    qx = {
        sex: probabilities(_best(own, declared), own, declared, notes)
        for sex, own in by_sex.items()
    }
    if POOLED in qx:
        if len(qx) > 1:
            raise InputError("one table is for both sexes, and another for one. Keep either.")
        notes.add("The table pools the sexes, so the same figures serve men and women.")
        qx = dict.fromkeys(SEXES, qx[POOLED])
    table = _to_one_last_age(pd.DataFrame(qx), notes)
    for doubt in doubts(table):
        notes.warn(doubt)
    return table


def _to_one_last_age(qx: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Go on past the age at which one sex has died out, but stop where one lacks figures."""
    others = [line for line in notes.lines if not line.startswith("The table ends")]
    if others == notes.lines:
        qx = qx.mask(qx.isna() & qx.eq(1).cummax(), 1)
    end = qx.dropna().index.max()
    if OLDEST_OLD <= end < qx.index[-1]:
        notes.lines = [f"The table ends at age {end:g}: older ages lack figures.", *others]
        return qx.loc[:end]
    return qx


def _best(runs: dict[str, list[Run]], declared: Declared) -> str:
    """Return the measure to read: the one that the user names, or else the most direct."""
    usable = [*MEANINGS, "lx", *(["deaths"] if "population" in runs else [])]
    named = [measure for measure in usable if measure in declared.columns]
    for measure in [declared.measure] if declared.measure else [*named, *usable]:
        if measure in runs and measure in usable:
            return measure
    lacking = "population" if "deaths" in runs else declared.measure or "qx"
    if runs.keys() == {"population"}:
        lacking = "deaths"
    block = next(iter(runs.values()))[0].block
    taken = {run.column for own in runs.values() for run in own}
    taken |= {*block.ages, *block.label_columns, *block.headed(PERIOD)}
    names = (name for i in block.columns if i not in taken for name in block.names(i)[:1])
    spare = [name for name in names if subject(name) and not measure_in(name)]
    advice = "If it is in another file, give both files."
    if spare:
        advice = f"Name it, as in {declared.advice('columns', {lacking: spare[-1]})}."
    raise InputError(f"there is no column {lacking} beside {listed(runs)}. {advice}")
