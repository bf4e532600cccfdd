"""How trials name their patients and visits, and the time that a visit's name states."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE, Floats, column, position
from pyutil.common.cdisc import is_study_day
from pyutil.common.codes import spelt
from pyutil.common.cycles import DAYS_A_YEAR
from pyutil.errors import InputError, choose, listed, name_key, suggestion, warn

Label = TypeVar("Label")

PER_YEAR = {"years": 1.0, "months": 12.0, "weeks": DAYS_A_YEAR / 7, "days": DAYS_A_YEAR}
KEEP_ONE = "Keep one (--where or --without in the shell)."
#: Excel, SAS and R count a date of this century as more days than this.
_LEAST_SERIAL_DATE = 10_000

#: Each unit's spellings. "mo" counts only straight after a number, since it also names mobility.
_UNIT_WORDS = {
    "days": "days?",
    "weeks": "weeks?|wks?",
    "months": r"months?|mths?|mon|(?<=\d)mos?",
    "years": "years?|yrs?",
}
#: Beside a number, a unit's first letter is enough.
_UNITS = {unit: f"{spellings}|{unit[0]}" for unit, spellings in _UNIT_WORDS.items()}
_UNIT, _NUMBER = "|".join(_UNITS.values()), r"(?:(?<= )-)?\d+(?:\.\d+)?"
#: "Week 12" or "12 weeks", in lower case.
TIMED = (
    rf"(?<![a-z])(?:{_UNIT})[ _.-]*?{_NUMBER}"
    rf"|(?<![a-z\d]){_NUMBER}[ _.-]?(?:{_UNIT})(?![a-z])"
    rf"|{_NUMBER}(?:{_UNIT})(?![a-z])"
)
BASELINE = r"(?<![a-z])(?:base[ _.-]?line|base|bl|bsl|randomi[sz]ation)(?![a-z])"
_FOLLOW_UP = r"follow[ _.-]?up|(?<![a-z])fu(?![a-z])"
#: Words that say nothing of the time, as in "Visit 3 (Week 12)" and REDCap's "month_6_arm_1".
_FILLER = (
    rf"(?:post|after|from)[ _.-]*{BASELINE}|{_FOLLOW_UP}"
    rf"|(?<![a-z])(?:visit|v|assessment|at)(?![a-z])|_arm_\d+$|\(arm \d+:.*\)$"
)

#: The usual names of each kind of column, as `name_key` spells them.
_USUAL_NAMES = {
    "patient": r"u?subjid|(patient|pat|pt|subject|subj|participant|person|respondent|record)"
    r"(id|no|num|number)?|p?id",
    "time": r"time(point)?|a?visit(name)?|(visit|study)?(date|days?|weeks?|months?|years?)"
    r"|adt|ady|qsdtc|qsdy",
    "utility": r"utilit(y|ies)|util|hsuv|[ue]|eq5d([35]l)?(utility|util|index|indx|idx|value)?",
}
#: Names that serve only where no column has a usual one.
_RARER_NAMES = {
    "patient": r"(case|.+participant)id",
    "time": r"(redcap)?eventname|.+timepoint|wave|fu|followup|occasion|a?visit(n|no|num|number)",
    "utility": r"utility(score|value|index|weight)|eq(5d)?([35]l)?(index)?(score|value)?",
}
_COUNTER = re.compile(
    r"(a?visit|timepoint|wave|cycle|occasion|assessment|session|followup|period)(n|no|num|number)?"
)


def usual_names(labels: Iterable[Label], kind: str, *, rarer: bool = True) -> list[Label]:
    """Return the labels that are usual names for the patient, the time or the utility."""
    keys = {label: name_key(label) for label in labels}
    for names in [_USUAL_NAMES, _RARER_NAMES] if rarer else [_USUAL_NAMES]:
        if found := [label for label, key in keys.items() if re.fullmatch(names[kind], key)]:
            return found
    return []


def usual_columns(data: pd.DataFrame, kind: str) -> list[Hashable]:
    """Return the columns that have a usual name for the patient, the time or the utility."""
    return usual_names(data.columns, kind)


def usual_column(data: pd.DataFrame, kind: str, given: Hashable) -> "pd.Series[Any]":
    """Find a column. If the default name is absent, the one column with a usual name serves."""
    is_default = given == ("id" if kind == "patient" else kind)
    if (
        not is_default
        or not isinstance(data, pd.DataFrame)
        or given in set(map(name_key, data.columns))
    ):
        return column(data, given)
    found = usual_columns(data, kind)
    # CDISC's SUBJID is unique only within a study.
    found = [label for label in found if name_key(label) == "usubjid"] or found
    if len(found) == 1:
        return column(data, found[0])
    if found:
        problem = f"The {kind} could be in {listed(found, 'or')}."
    elif kind == "utility" and (found := [x for x, own in data.items() if are_utilities(own)]):
        problem = f'There is no column "{given}", but {listed(found, "or")} may hold utilities.'
    else:
        problem = f'There is no column "{given}". {suggestion(given, data.columns)}'
    name = found[0] if len(found) == 1 else "..."
    raise InputError(f'{problem} Name the column with {kind}="{name}" (--{kind} in the shell).')


def are_utilities(cells: "pd.Series[Any]") -> bool:
    """Tell whether a column's values, apart from any codes for missing, could be utilities."""
    fractions = cells[cells % 1 > 0] if cells.dtype.kind == "f" else cells[:0]
    return len(fractions) > 0 and bool(fractions.between(-2, 1).all() and cells.median() <= 1)


def per_year(unit: str | None) -> float:
    """Return how many of a unit make a year."""
    if unit is None:
        raise InputError(
            f"Say what the times are in: time_unit is {listed(PER_YEAR, 'or')} "
            "(--time-unit in the shell)."
        )
    return choose("time_unit", unit, PER_YEAR)


def unit_named(label: Hashable) -> str | None:
    """Return the unit that a column's name states: "days" for "study_day" and CDISC's "ADY"."""
    if is_study_day(label):
        return "days"
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(label)).casefold()
    # The 5 years of "death_5yr" are the length of follow-up, and not the unit of its times.
    text = re.sub(rf"(?<![a-z\d])\d+[ _.-]?(?:{_UNIT})", " ", text)
    # These words are often run together with a unit, as in "daystodeath" and "studyweek".
    text = re.sub("(?:to)?(?:death|event|visit)|study|surv", " ", text)
    units = [
        unit
        for unit, words in _UNIT_WORDS.items()
        if re.search(f"(?<![a-z])({words})(?![a-z])", text)
    ]
    return units[0] if len(units) == 1 else None


def years_named(label: object) -> float | None:
    """Return the time that a visit's name states, in years, or None if it is not sure.

    "Cycle 2 Day 1" and "Week 52 or withdrawal" state none.
    """
    text = str(label).casefold()
    times = [_years(found) for found in re.findall(TIMED, text)]
    rest = re.sub(r"(?<![a-z])(visit|v)[ _.-]*\d+", " ", re.sub(TIMED, " ", text))
    rest, baselines = re.subn(BASELINE, " ", re.sub(_FILLER, " ", rest))
    if re.search(r"[^\W_]", rest):
        return None
    if baselines:
        return 0.0 if all(0 <= time <= 1 / DAYS_A_YEAR for time in times) else None
    return times[0] if len(times) == 1 else None


def _years(timed: str) -> float:
    unit = next(u for u in _UNITS if re.search(f"(?<![a-z])({_UNITS[u]})(?![a-z])", timed))
    return float(re.findall(_NUMBER, timed)[0]) / PER_YEAR[unit]


def _schedule(labels: Iterable[Label]) -> dict[Label, float | None]:
    """Time a trial's named visits. "Follow-up week 4" beside "Week 12" is on another clock."""
    times = {label: years_named(label) for label in labels}
    later = [label for label, time in times.items() if time]
    marked = [label for label in later if re.search(_FOLLOW_UP, str(label).casefold())]
    return times | dict.fromkeys(marked if marked != later else [])


def visit_order(labels: Iterable[Label]) -> list[Label] | None:
    """Put named visits in the order of their times, or return None if a name states none."""
    times = _schedule(labels)
    return None if None in times.values() else sorted(times, key=lambda label: times[label] or 0)


def visit_years(
    cells: "pd.Series[Any]", unit: str | None, visit_times: Mapping[Any, float] | None = None
) -> Floats:
    """Return times in years, from numbers in a unit, from durations or from visits' names.

    `visit_times` gives the time, in the unit, of any name or number that does not state its own.
    """
    if cells.dtype.kind == "m":
        days: Floats = cells.to_numpy() / np.timedelta64(1, "D")
        return days / DAYS_A_YEAR
    if cells.dtype.kind in "biuf" and not visit_times:
        numbers = FINITE.array(f'"{cells.name}"', cells)
        years = numbers / per_year(unit)
        _question_numbers(cells.name, numbers, unit)
        return years
    codes, labels = pd.factorize(cells)
    times = _declared(list(labels), unit, visit_times or {})
    if unread := [label for label, time in times.items() if time is None]:
        first = spelt(unread[0])
        where = position(cells, codes == list(times).index(unread[0]))
        raise InputError(
            f'"{cells.name}" is "{first}"{where}, which does not say when the visit was. Give '
            f'the time of {listed(map(spelt, unread))}, as in visit_times={{"{first}": 12}} '
            f'(--visit-time "{first}=12" in the shell). Or use a column of days or dates, or '
            f'leave these rows out (--without "{cells.name}={first}" in the shell).'
        )
    if not visit_times and all(spelt(label).isdecimal() for label in labels):
        _question_numbers(cells.name, np.array([float(spelt(label)) for label in labels]), unit)
    elif not visit_times and all(re.fullmatch(r"(?i)[wm]_?\d+", str(label)) for label in labels):
        # W1 and W2 may be waves, and M1 and M2 measurements.
        steps = {int(label.lstrip("wWmM_")): label for label in labels}
        if _are_consecutive(np.sort(list(steps))):
            _warn_of_counter(cells.name, steps[min(steps)], steps[max(steps)])
    # The code of a missing value is -1, which picks the last entry.
    return np.asarray(np.array([*times.values(), np.nan], dtype=np.float64)[codes])


def _declared(
    labels: list[Any], unit: str | None, visit_times: Mapping[Any, float]
) -> dict[Any, float | None]:
    """Time each label: as declared, else by its name, else as a number written as text."""
    given = {
        name_key(spelt(label)): FINITE.scalar(f'The time of "{label}"', time) / per_year(unit)
        for label, time in dict(visit_times).items()
    }
    times = _schedule(labels)
    # Among named or declared visits, a bare number may only count them.
    bare = not given and not any(times.values())
    for label in labels:
        if name_key(spelt(label)) in given:
            times[label] = given[name_key(spelt(label))]
        elif not given and spelt(label) == "0":
            times[label] = 0.0
        elif bare and re.fullmatch(r"-?\d+(\.\d+)?", spelt(label)):
            times[label] = float(spelt(label)) / per_year(unit)
    return times


def _question_numbers(name: Hashable, numbers: Floats, unit: str | None) -> None:
    """Point out numbers that may be dates, or may only count the visits."""
    steps = np.unique(np.floor(pd.unique(numbers[~np.isnan(numbers)])))
    if len(steps) < 2 or unit_named(name):
        return
    if steps[0] > _LEAST_SERIAL_DATE and per_year(unit) != DAYS_A_YEAR:
        warn(
            f'"{name}" starts at {steps[0]:g}, and was read in {unit}. If these are dates held as '
            'numbers, give time_unit="days" (--time-unit days in the shell).'
        )
    # Under a name such as "time", numbers that start at a baseline of 0 are taken at their word.
    may_count = _COUNTER.fullmatch(key := name_key(name)) or np.nanmin(numbers) == 1
    if (may_count and _are_consecutive(steps)) or re.fullmatch("visit(no|num|number)", key):
        _warn_of_counter(name, f"{steps[0]:g}", f"{steps[-1]:g}")


def _are_consecutive(steps: Floats) -> bool:
    return bool(len(steps) > 1 and steps[0] in (0, 1) and (np.diff(steps) == 1).all())


def _warn_of_counter(name: Hashable, first: str, last: str) -> None:
    warn(
        f'"{name}" runs from {first} to {last}, and was read as times. If it only counts the '
        "visits, give the time of each with visit_times (--visit-time in the shell)."
    )
