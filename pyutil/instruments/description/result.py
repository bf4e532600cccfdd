"""Describe EQ-5D data, by group and visit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import column
from pyutil.common.codes import spelt
from pyutil.common.results import Result, fields_of
from pyutil.common.visits import unit_named
from pyutil.errors import InputError, choose, listed
from pyutil.instruments.answers import Codes, declared
from pyutil.instruments.description import change, snapshots
from pyutil.instruments.description.sample import Names, Sample, Visits, read_sample
from pyutil.instruments.eq5d import tariffs
from pyutil.instruments.eq5d.columns import Columns
from pyutil.instruments.eq5d.records import one_row_each
from pyutil.instruments.eq5d.states import version_named
from pyutil.instruments.eq5d.tariffs import ValueSet
from pyutil.instruments.mapping.people import read_numbers
from pyutil.tables import Source, cite


@dataclass(frozen=True, eq=False, repr=False)
class Eq5dDescription(Result):
    """The usual tables of EQ-5D data. Each row begins with its group and its visit.

    Attributes
    ----------
    summary
        The number `n` of complete questionnaires and of `incomplete` ones, the percentage in
        full health, the number of different `profiles`, the health state `density_index`, and
        the mean and standard deviation of utility and of the visual analogue scale.
    levels
        The `count` and `percent` at each `level` of each `dimension`.
    profiles
        Each `profile` that occurs, commonest first.
    level_sum_scores
        People by the sum of their five levels.
    level_frequency_scores
        People by their number of dimensions at level 1, at level 2 and so on, as text.
    shannon
        The `shannon_index` in bits, for each dimension and for the profile; its `maximum`; and
        their ratio, the `evenness`. The columns that end in `_observed` take the maximum over
        the levels or profiles that occur, and not over all that could.
    paretian_change
        The pairs of visits in each class of `change`, for the profile and for each dimension.
    superiority
        For each dimension, the `probability` that the later answer is the better, with ties
        counted as half.
    profile_grid
        One row per pair of visits: its two profiles, their ranks on the value set, and its class.
        This table and the two before it are None unless patients are followed across visits.
    version, value_set
        The questionnaire, and the label of the value set if one was given.
    keys
        The columns that hold the group and the visit.
    notes
        The conventions, and what was left out.
    sources
        The methods, and the valuation study.
    """

    summary: pd.DataFrame
    levels: pd.DataFrame
    profiles: pd.DataFrame
    level_sum_scores: pd.DataFrame
    level_frequency_scores: pd.DataFrame
    shannon: pd.DataFrame
    paretian_change: pd.DataFrame | None
    superiority: pd.DataFrame | None
    profile_grid: pd.DataFrame | None
    version: str
    value_set: str | None
    keys: tuple[str, ...]
    notes: tuple[str, ...]
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        grouping = f", by {' and '.join(map(str, self.keys))}" if self.keys else ""
        return f"{self.summary['n'].sum():,} complete EQ-5D-{self.version} questionnaires{grouping}"

    def to_frame(self) -> pd.DataFrame:
        """Return the summary: one row for each group at each visit."""
        return self.summary.copy()

    def describe(self) -> list[str]:
        """Give the conventions, and name the other tables."""
        return [*self.notes, f"The other tables are {listed(list(tables_of(self))[1:])}."]


def tables_of(description: Eq5dDescription) -> dict[str, pd.DataFrame]:
    """Return a description's tables by name."""
    fields = fields_of(description).items()
    return {name: table for name, table in fields if isinstance(table, pd.DataFrame)}


def _vas(data: Any, vas: Names, sample: Sample, missing: Codes) -> dict[str, Any]:
    if vas is None:
        return {}
    codes, names = declared(missing), [vas] if isinstance(vas, str) else vas
    scores = np.concatenate([read_numbers(column(data, n), codes, low=0, high=100) for n in names])
    if len(scores) != len(sample.cells):
        raise InputError("vas must name one column for each set of answers, in the same order.")
    cells, size = sample.cells[~np.isnan(scores)], len(sample.keys)
    figures = snapshots.mean_and_sd("vas", cells, size, scores[~np.isnan(scores)])
    return {"n_vas": np.bincount(cells, minlength=size), **figures}


def _change(
    sample: Sample, values: ValueSet | None, *, previous: bool, no_problems_apart: bool
) -> tuple[tuple[Any, Any, Any], list[str]]:
    """Return the three tables of change, and notes on them."""
    visits = sample.visits
    if visits is None or sample.schedule is None or len(visits.values) < 2:
        return (None, None, None), []
    if not sample.patients:
        return (None, None, None), [
            "Change is not described, because no `patient` column was named."
        ]
    start = sample.schedule.start(previous=previous)
    pairs = change.pair_up(
        sample, visits, start, previous=previous, no_problems_apart=no_problems_apart
    )
    tables = change.change_tables(pairs, no_problems_apart=no_problems_apart)
    order = f"the previous visit, in the order {listed(map(spelt, visits.values))}"
    first, unit = spelt(visits.values[start]), unit_named(visits.values.name)
    baseline = f"{unit[:-1]} {first}" if unit and first.isdecimal() else f'the visit "{first}"'
    origin = order if previous else baseline
    who = listed(each.values.name for each in sample.patients)
    note = (
        f"Change is measured from {origin}, in the {len(pairs.rows):,} pairs of complete "
        f"questionnaires from the same patient (identified by {who})."
    )
    grouped = ["A pair counts in the group of its later visit."] * (sample.keys.shape[1] > 1)
    return (*tables, change.profile_grid(pairs, values)), [note, *grouped]


def describe_eq5d(
    responses: Any,
    *,
    version: str,
    value_set: str | ValueSet | None = None,
    by: Names = None,
    visit: Visits = None,
    patient: Names = None,
    baseline: object = None,
    vas: Names = None,
    columns: Columns = None,
    missing: Codes = (),
    change_from: str = "baseline",
    no_problems_apart: bool = True,
    keep_incomplete: bool = False,
) -> Eq5dDescription:
    """Make the usual tables of EQ-5D data, for each group at each visit.

    Parameters
    ----------
    responses
        Five columns or five-digit profiles, as for `score_eq5d`.
    version
        The questionnaire that was answered: "3L", "5L" or "Y-3L".
    value_set
        Adds utilities to the tables, and ranks to the health profile grid.
    by
        The column, or columns, that form the groups. Blanks form a group of their own.
    visit
        The column that holds the visit. If a row holds all of a patient's visits, give instead
        what marks each visit's columns, in order of time, such as `["pre", "post"]`.
    patient
        The column, or columns, that identify a patient from one visit to the next. A column with
        a usual name, such as `id`, is found without being named.
    baseline
        The visit that change is measured from, where the visits' names or numbers do not tell.
    vas
        The column of the visual analogue scale, from 0 to 100; or one for each visit's columns.
    columns
        Where the answers are, as for `score_eq5d`.
    missing
        Codes that mean no answer, such as 9.
    change_from
        Compare each later visit with the "baseline", or with the "previous" visit.
    no_problems_apart
        Whether those at level 1 both times form their own class, apart from the unchanged.
    keep_incomplete
        Whether the table of levels counts the answers in questionnaires that lack some. Every
        other table uses complete questionnaires only.

    Returns
    -------
    Eq5dDescription
        The tables, each a data frame.
    """
    version = version_named(version)
    values = None if value_set is None else tariffs.value_set(value_set, version=version)
    previous = choose("change_from", change_from, {"baseline": False, "previous": True})
    if isinstance(responses, pd.DataFrame):
        responses = one_row_each(responses)
    layout: dict[str, Any] = {"by": by, "visit": visit, "patient": patient, "baseline": baseline}
    sample = read_sample(responses, version=version, columns=columns, missing=missing, **layout)
    answers = snapshots.Tally.of(sample)
    complete = answers.complete()
    figures = snapshots.summary(answers, complete, values) | _vas(responses, vas, sample, missing)
    changes, notes = _change(sample, values, previous=previous, no_problems_apart=no_problems_apart)
    if left_out := figures["incomplete"].sum():
        but = ", except from the table of levels" if keep_incomplete else ""
        notes.insert(0, f"Questionnaires that lack an answer are left out{but}: {left_out:,}.")
    if values is not None:
        notes.append(f"Utilities are on the {values.label} value set.")
    return Eq5dDescription(
        sample.table(np.arange(len(sample.keys)), **figures),
        snapshots.levels(answers if keep_incomplete else complete),
        snapshots.profiles(complete, values),
        snapshots.level_sum_scores(complete, values),
        snapshots.level_frequency_scores(complete, values),
        snapshots.shannon(complete),
        *changes,
        version=version,
        value_set=None if values is None else values.label,
        keys=tuple(sample.keys.columns),
        notes=tuple(notes),
        sources=(*cite("devlin-2020"), *(() if values is None else values.sources)),
    )
