"""Read a user's own population norms."""

import re
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, listed, located
from pyutil.population import Norms
from pyutil.readers.layouts.by_age import headings
from pyutil.readers.layouts.by_age.declared import Codes, Columns, Declared, Notes, Sheets, Where
from pyutil.readers.layouts.by_age.files import Files, read_runs
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.by_age.selection import gathered

#: Headings, best first. One that is only a sex has nothing left, and matches the last.
_HEADINGS = [
    r"utility",
    r"(mean|average|avg|population)?(util(ity|ities)?|norms?|hsuv|hrqol|qol|eq5d([35]l)?|index)"
    r"(index)?(mean|score|value|norms?)?",
    r"mean|value|estimate|",
]
_NOT_A_MEAN = re.compile(
    r"n|count|.*vas|.*(disutil|decrement|median).*|iqr|min|max|p(value)?|[pq]\d+"
)
#: Words in the heading of a column that a user may have meant, in place of the one that is read.
_RIVAL = re.compile(r"util|norm|hsuv|qol|eq5d|index|mean|tto|crosswalk|mapp|[35]l")
#: No general population's mean utility is as low as this at most ages.
_LEAST_USUAL = 0.4


def read_norms(
    path: Files,
    *,
    floor: float | None = None,
    value_set: str | None = None,
    sex: str | None = None,
    period: str | int | None = None,
    columns: Columns | None = None,
    sex_codes: Codes | None = None,
    where: Where | None = None,
    sheet: Sheets | None = None,
    cell_range: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> Norms:
    """Read population norms by single year of age, or by bands such as `18-24` and `75+`.

    The table may be long (`sex`, `age`, `utility`) or wide (`age`, `male`, `female`). Without
    any label for sex, the same norms serve both.

    Parameters
    ----------
    path
        A file or a data frame; or one for each sex, as a pair or as a mapping from `"male"` and
        `"female"`.
    floor
        The lowest value of the norms' value set. The `mlt` and `bounded` methods need it.
    value_set
        The name of that value set, such as "EQ-5D-3L UK", to be shown in every output.
    columns
        The heading, or the number from 1, of any column that is not recognised, under its role:
        `age`, `age_from`, `age_to`, `sex`, `period`, `male`, `female` or `utility`.
    sex, period, sex_codes, where, sheet
        As for `read_life_table`.
    cell_range, header_row, encoding, delimiter, decimal
        As for `read_table`.

    Returns
    -------
    Norms
    """
    declared = Declared.of(
        "--read-norms",
        ["utility"],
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
    found = read_runs(path, _pick, declared, sex)
    with located(found.notes.place):
        by_sex = {
            run.sex: [each for each in found.runs if each.sex == run.sex] for run in found.runs
        }
        records = pd.concat(
            gathered(runs, declared).assign(sex=each)
            for label, runs in by_sex.items()
            for each in ([label] if label in SEXES else SEXES)
        )
        records["age_to"] = _ends(records, found.runs[0], declared)
        # A last age such as "100+" does not make bands of single years.
        banded = (records["age_to"] > records["age_from"]).any()
        ages = {"age_from": "age_from", "age_to": "age_to"} if banded else {"age_from": "age"}
        names = {**ages, "sex": "sex", "value": "utility"}
        frame = records[list(names)].rename(columns=names)
        norms = Norms.from_frame(frame, name=found.title, floor=floor, value_set=value_set)
    title = found.runs[0].block.title.lower()
    if re.search(r"\bmedians?\b(?! age)", title) and "mean" not in title:
        found.notes.warn("The title speaks of medians, but norms must be means.")
    if frame["utility"].median() < _LEAST_USUAL:
        found.notes.warn(f"Most figures are below {_LEAST_USUAL}. Check that they are utilities.")
    return replace(norms, last_age=None) if records["age_to"].isna().any() else norms


def _pick(runs: list[Run], declared: Declared, notes: Notes) -> list[Run]:
    """Keep the runs that the user names or, failing that, those with the likeliest heading."""
    if declared.columns.keys() & {"utility", *SEXES}:
        return [run for run in runs if run.is_declared]
    means = [run for run in runs if not any(map(_is_no_mean, run.names))]
    if not means:
        names = listed(dict.fromkeys(run.name for run in runs))
        raise InputError(
            f"there is no column of norms beside the ages, only {names}. Say which holds them, "
            f"such as {declared.advice('columns', {'utility': runs[0].name})}."
        )
    subjects = {run: headings.subject(run.block.name(run.column)) for run in means}
    matches = ([run for run in means if re.fullmatch(h, subjects[run])] for h in _HEADINGS)
    chosen = next(filter(None, matches), means)
    others = (run for run in means if run not in chosen and _may_be_norms(run, declared))
    if rivals := list(dict.fromkeys(run.name for run in others)):
        notes.warn(
            f'The norms were read from "{chosen[0].name}", and not from {listed(rivals, "or")}. '
            f"To choose, give {declared.advice('columns', {'utility': rivals[0]})}."
        )
    return chosen


def _may_be_norms(run: Run, declared: Declared) -> bool:
    is_named = _RIVAL.search(headings.subject(run.name))
    return bool(is_named and run.outline(declared).between(_LEAST_USUAL, 1).mean() > 0.5)


def _is_no_mean(heading: str) -> bool:
    return bool(_NOT_A_MEAN.fullmatch(headings.subject(heading)) or headings.measure_in(heading))


def _ends(records: pd.DataFrame, run: Run, declared: Declared) -> "pd.Series[float]":
    """Return each row's last age. Where lone ages begin bands, each ends as the next begins."""
    starts, is_lone = records["age_from"], records["age_from"] == records["age_to"]
    before_next = starts.map(dict(pairwise(sorted(set(starts))))) - 1
    if run.block.ends:
        return records["age_to"]
    if "age_from" in declared.columns or run.block.headed(headings.AGE_FROM):
        return records["age_to"].mask(is_lone, before_next)
    if (gaps := starts[is_lone & (before_next > starts)]).size:
        heading = run.block.name(run.block.ages_of(run.column))
        raise InputError(
            f"age {gaps.iloc[0] + 1:g} is missing. If each age is the first of a band, give "
            f"{declared.advice('columns', {'age_from': heading})}."
        )
    return records["age_to"]
