"""Bring a trial's data, long or wide, to one row for each patient at each visit."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import column
from pyutil.common.codes import spellings, spelt
from pyutil.common.visits import (
    BASELINE,
    TIMED,
    are_utilities,
    usual_column,
    usual_columns,
    usual_names,
    years_named,
)
from pyutil.errors import InputError, listed, name_key, suggestion, warn
from pyutil.instruments.eq5d.names import members, words
from pyutil.instruments.eq5d.records import Records

#: For each measure, its column at each visit.
Measures: TypeAlias = dict[str, dict[str, Hashable]]

_GAP = "[ _.-]?"
_LATER = rf"(?<![a-z])(?:follow{_GAP}up|fu)"
_NUMBERED = r"(?<![\d.])\d+(?:\.\d+)?(?!\D*\d)|(?<=[^\d]\.)\d+(?!\D*\d)"
#: Words that name a visit, but may as well mark a copy of one, such as each patient's last.
_VAGUE = r"(?<![a-z])(?:before|after|admission|discharge|end|final|exit)(?![a-z])"
#: What marks a visit in a column's name, with the surest first.
_VISITS = (
    rf"(?:{_LATER}{_GAP})?(?:{TIMED})(?:{_GAP}{_LATER}(?![a-z]))?|{BASELINE}",
    rf"(?:{_LATER}|(?<![a-z])(?:visit|wave|time|v|t)){_GAP}\d+(?![a-z\d])|^t\d+(?=[a-z][a-z])",
    rf"(?<![a-z])(?:(?:pre|post)(?:{_GAP}op)?|screening|eot|eos)(?![a-z])|{_LATER}(?![a-z])",
    _NUMBERED,
    rf"{_VAGUE}|(?<=[_. ])b$",
)
#: Figures that belong to the name of a questionnaire or of its item.
_NO_VISIT = re.compile(
    rf"(?i)eq{_GAP}5{_GAP}d(?:0[12]0[1-6]|(?:{_GAP}(?:y(?![a-z\d])|[35]l))*)|(?<![a-z])(?:q|item)\d+"
)
_DERIVED = re.compile("change|chg|diff|delta|mean|average|qaly|auc")


def tidy_visits(
    data: pd.DataFrame,
    *,
    patient: str = "id",
    measures: str | Sequence[str] | None = None,
    item: str | None = None,
    value: str | None = None,
) -> pd.DataFrame:
    """Lay out a trial's data with one row for each patient at each visit.

    A long table, such as CDISC's QS or ADQS, has one row per item: each item becomes a column. A
    wide table has one row per patient, and columns such as `mo_0` and `mo_6`, or `utility_baseline`
    and `utility_week12`: each visit becomes a row, named in a new column `visit`. A table that
    has one row per visit already is returned as it is.

    Parameters
    ----------
    data
        The table.
    patient
        The column of identifiers, if it has no usual name.
    measures
        What was measured, if not the EQ-5D or a utility. In a long table, the codes of items or
        a questionnaire's category. In a wide table, what is left of a column's name without its
        visit, such as `"score"` for `score_0` and `score_6`. Others at those visits come too.
    item, value
        The columns of a long table that hold the items and the answers, if they have no usual
        names.

    Returns
    -------
    pandas.DataFrame
        One row per visit. Columns that describe the patient or the visit are kept.
    """
    return visit_rows(data, patient, measures, item, value).reset_index(drop=True)


def visit_rows(
    data: pd.DataFrame,
    patient: str = "id",
    measures: str | Sequence[str] | None = None,
    item: str | None = None,
    value: str | None = None,
) -> pd.DataFrame:
    """Do as `tidy_visits`, but label each row as the row that it came from."""
    is_named = (
        patient != "id" or not isinstance(data, pd.DataFrame) or usual_columns(data, "patient")
    )
    patients = usual_column(data, "patient", patient) if is_named else None
    records = Records.of(data, patient=patient, item=item, value=value, items=measures)
    if records:
        return records.spread(data)
    if patients is not None and patients.duplicated().any():
        return data
    repeated = _repeated(data, spellings(measures))
    if repeated and patients is None:
        warn('No column names the patients, so a new column "id" numbers them from 1.')
        data = pd.concat([pd.Series(np.arange(len(data)) + 1, data.index, name="id"), data], axis=1)
    return _stacked(data, repeated) if repeated else data


def _split(label: Hashable) -> tuple[str, str] | None:
    """Split a name such as "mo_week12" into its measure and its visit."""
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", "_", str(label))
    masked = _NO_VISIT.sub(lambda found: "#" * len(found[0]), name)
    for pattern in _VISITS:
        if found := re.search(pattern, masked, re.IGNORECASE):
            before, after = name[: found.start()], name[found.end() :]
            measure = (before + after.lstrip(" _.-)]")).strip(" _.-([")
            visit = spelt(float(found[0])) if pattern == _NUMBERED else found[0]
            return (measure, "Baseline" if visit in ("b", "B") else visit)
    return None


def _by_measure(labels: Sequence[Hashable]) -> Measures:
    """Group the columns by measure and visit, under the first spelling of each."""
    measures: Measures = defaultdict(dict)
    names, visits = dict[str, str](), dict[object, str]()
    for label in labels:
        if not (parts := _split(label)):
            continue
        time = 0.0 if parts[1] == "0" else years_named(parts[1])
        visit = visits.setdefault(name_key(parts[1]) if time is None else time, parts[1])
        own = measures[names.setdefault(name_key(parts[0]), parts[0])]
        # A pair that clashes matters only if its measure is used.
        own[visit] = (own[visit], label) if visit in own else label
    return measures


def _repeated(data: pd.DataFrame, asked: list[str]) -> Measures:
    """Find the measures that have a column for each of the visits at which health was measured."""
    measures = _by_measure(list(data.columns))
    unnamed = measures.pop("", {})
    leading = _leading(measures, data, asked)
    if not leading and _are_utilities(unnamed, data):
        warn(f"{listed(unnamed.values())} name only visits, and were taken to hold utilities.")
        measures["utility"], leading = unnamed, ["utility"]
    for own in measures.values():
        _drop_vague(own)
    visits = {visit for name in leading for visit in measures[name]}
    repeated = {
        name: own
        for name, own in measures.items()
        if name in leading or (len(own) > 1 and own.keys() <= visits)
    }
    for name, own in repeated.items():
        for label in data.columns:
            if name_key(label) == name_key(name):
                _add_baseline(label, own, visits)
        if clash := next((pair for pair in own.values() if pair not in data.columns), None):
            raise InputError(f'The columns {listed(clash)} are both "{name}" at one visit.')  # type: ignore[arg-type]
    if not any(len(own) > 1 for own in repeated.values()):
        return {}
    placed = [
        label for own in (measures | repeated).values() if len(own) > 1 for label in own.values()
    ]
    _warn_of_strays(data.loc[:, [label not in placed for label in data.columns]], leading)
    return repeated


def _drop_vague(own: dict[str, Hashable]) -> None:
    """Keep "utility_final" out of the visits where there are surer ones."""
    vague = [visit for visit in own if re.fullmatch(_VAGUE, visit, re.IGNORECASE)]
    for visit in vague if len(own) - len(vague) > 1 else []:
        del own[visit]


def _are_utilities(own: dict[str, Hashable], data: pd.DataFrame) -> bool:
    """Tell whether columns such as "Baseline" and "Month 6" are all that could be the utilities."""
    if len(own) < 2 or members(data.columns) or usual_columns(data, "utility"):
        return False
    columns = [data[label] for label in own.values() if label in data.columns]
    return bool(columns) and are_utilities(pd.concat(columns))


def _warn_of_strays(others: pd.DataFrame, leading: list[str]) -> None:
    """Point out "utility_relapse" beside "utility_0" and "utility_6", which may be a visit too."""
    for label, cells in others.items():
        akin = next((name for name in leading if f" {words(name)} " in f" {words(label)} "), None)
        if not akin or _DERIVED.search(name_key(label)):
            continue
        if are_utilities(cells) or re.search(_VAGUE, words(label)):
            warn(
                f'"{label}" was not read as a visit of "{akin}". If it is one, put its time in its '
                f'name, as in "{akin}_week12".'
            )


def _leading(measures: Measures, data: pd.DataFrame, asked: list[str]) -> list[str]:
    """Name the measures whose visits are the trial's: "site1" and "site2" may be anything."""
    keys = {name_key(name): name for name in measures}
    for name in asked:
        if name_key(name) not in keys:
            known = [*(each for each in measures if len(measures[each]) > 1), *data.columns]
            raise InputError(f'There is no column or measure "{name}". {suggestion(name, known)}')
    if asked:
        return [keys[name_key(name)] for name in asked]
    answers = list(map(str, members(measures)))
    if members(data.columns) and not answers:  # The numbers in "eq5d_1" count its items.
        return []
    return answers or [*usual_names(measures, "utility"), *filter(None, [keys.get("profile")])]


def _add_baseline(label: Hashable, own: dict[str, Hashable], visits: set[str]) -> None:
    """Take "mo" beside "mo_6" and "mo_12" for the baseline, which would otherwise be lost."""
    if any(visit == "0" or years_named(visit) == 0 for visit in visits):
        raise InputError(
            f'"{label}" stands beside {listed(own.values())}, but names no visit. Rename it.'
        )
    warn(f'"{label}" names no visit, and was taken for the baseline of {listed(own.values())}.')
    own["Baseline"] = label


def _stacked(data: pd.DataFrame, repeated: Measures) -> pd.DataFrame:
    moved = [label for own in repeated.values() for label in own.values()]
    fixed = data.drop(columns=moved)
    if "visit" in map(name_key, [*fixed.columns, *repeated]):
        raise InputError('The table has a column "visit", and visits in its names too. Rename it.')
    visits = list(dict.fromkeys(visit for own in repeated.values() for visit in own))
    labels = pd.Series(visits)
    if labels.str.fullmatch(r"[\d.]+").all():
        labels = pd.to_numeric(labels)
    times = [float(v) if v[-1].isdigit() and v[0].isdigit() else years_named(v) for v in visits]
    order = np.arange(len(visits)) if None in times else np.argsort(np.array(times), kind="stable")
    patient, visit = np.repeat(np.arange(len(data)), len(visits)), np.tile(order, len(data))
    columns = {"visit": labels.array.take(visit)}
    for name, own in repeated.items():
        held = [i for i, each in enumerate(visits) if each in own]
        cells = pd.concat([column(data, own[visits[i]]) for i in held], ignore_index=True)
        block = pd.Index(held).get_indexer(pd.Index(visit))
        positions = np.where(block < 0, -1, block * len(data) + patient)
        columns[name] = cells.infer_objects().array.take(positions, allow_fill=True)
    return fixed.iloc[patient].assign(**columns)
