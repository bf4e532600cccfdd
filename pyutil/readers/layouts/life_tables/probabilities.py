"""Turn whatever a life table prints for one sex into probabilities of death by single year."""

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from pyutil.common.arguments import NON_NEGATIVE, Floats, require_complete
from pyutil.errors import InputError
from pyutil.population import expansion
from pyutil.readers.layouts.by_age.declared import Declared, Notes
from pyutil.readers.layouts.by_age.headings import RATE, folded
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.by_age.selection import gathered
from pyutil.readers.layouts.life_tables.checks import OLDEST_OLD, Checks, level, resolution
from pyutil.readers.layouts.life_tables.meaning import RATES_NOTE, settled

#: Ending at the table's last age is worth a note if it loses so much life expectancy.
_YEARS_NOTICED = 0.1
#: So large a share of a cohort does not all die within one row of a table.
_MANY_ALIVE = 0.02
#: Ages reached by the end of the year, as Insee and Statistics Netherlands word them. The looser
#: words may mean no more than an attained age, or the date of the table.
_AT_YEAR_END = re.compile(
    r"\b(age|leeftijd)\W+(at|on|op|au) (31 dec\w*|dec\w* 31)\b(?!\W*\d)|ages? atteints? dans l.an"
)
_PERHAPS_AT_YEAR_END = re.compile(r"(age|leeftijd)\D{1,12}(31 dec|dec\w* 31)|ages? atteint")


def probabilities(
    measure: str, runs: Mapping[str, list[Run]], declared: Declared, notes: Notes
) -> "pd.Series[float]":
    """Return the probability of death at each single year of age, from one of the measures."""
    table = gathered(runs[measure], declared)
    if measure == "lx":
        table = _to_last_survivors(table, notes)
    age, width = _groups(table)
    lx, dx, ex = (_check(runs.get(name), age, declared) for name in ("lx", "deaths", "ex"))
    mx = _check(runs.get("mx") or runs.get(RATE), age, declared)
    if at_year_end := _is_at_year_end(runs[measure][0], declared, notes):
        # The first row then covers half a year, which the check of life expectancy cannot follow.
        ex = np.where(age == 0, np.nan, ex)
    checks = Checks(age, width, lx, dx, ex)
    if measure == "lx":
        qx = _from_survivors(table, checks)
        notes.add("The probabilities were worked out from the survivors (lx).")
        if checks.is_coarse(qx, resolution(lx) / np.nanmax(lx)):
            notes.warn("The survivors have too few digits to show the deaths at each age.")
    elif measure == "deaths":
        mx = _rates(table, gathered(runs["population"], declared), checks)
        qx = expansion.from_rates(mx, width)
        notes.add("Death rates are the deaths over the population, taken to be that at mid-year.")
        notes.add(RATES_NOTE)
    else:
        meaning = settled(runs[measure][0], table["value"], checks, declared, notes)
        qx = checks.sharpened(meaning.qx, meaning.unit)
        mx = mx if meaning.rates is None else meaning.rates
    single = _single_years(table, qx, checks, mx[-1], notes)
    # With many alive at the last age, the table's own life expectancy counts years beyond it.
    lost = np.prod(1 - qx[:-1]) * (ex[-1] - width[-1] * (1 - qx[-1] / 2))
    if single.index[-1] == age[-1] + width[-1] - 1 and lost >= _YEARS_NOTICED:
        whose = {"male": "men's ", "female": "women's "}.get(str(runs[measure][0].sex), "")
        notes.add(
            f"Life is counted to the end of age {single.index[-1]:g}, so {whose}life expectancy is "
            f"about {lost:.1f} years less than the table prints."
        )
    if at_year_end:
        single[:] = expansion.at_birthdays(np.asarray(single), age[0])
    return single


def _is_at_year_end(run: Run, declared: Declared, notes: Notes) -> bool:
    """Tell whether the ages are surely those reached by the end of the year, and say so."""
    block = run.block
    said = [*block.names(block.ages[0]), *block.headings(run.column, merged=True), block.title]
    texts = list(map(folded, said))
    # A population is often counted on 31 December, whichever age the deaths are by.
    if run.measure != "deaths" and not declared.measure and any(map(_AT_YEAR_END.search, texts)):
        notes.add(
            "The ages are those reached by the end of the year. The probabilities were moved by "
            "half a year, to ages at the last birthday. Giving measure keeps them as printed."
        )
        return True
    if any(map(_PERHAPS_AT_YEAR_END.search, texts)):
        notes.warn(
            "The ages may be those reached by the end of the year, but were read as those at the "
            "last birthday. Life expectancy would then be up to half a year too long."
        )
    return False


def _to_last_survivors(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Drop the blanks or zeros with which a database pads a table that ends early."""
    lx = NON_NEGATIVE.array("lx", table["value"])
    for last in np.flatnonzero(lx > 0)[-1:]:
        ages = table["age_from"].iloc[last : last + 2].tolist()
        if last and ages[0] < ages[-1] < OLDEST_OLD and lx[last] > _MANY_ALIVE * np.nanmax(lx):
            notes.add(
                f"The survivors (lx) from age {ages[-1]:g} are blank or 0, and were left out."
            )
            return table.iloc[: last + 1]
    return table


def _groups(table: pd.DataFrame) -> tuple[Floats, Floats]:
    """Return each row's first age and its width. Groups are written as 5-9, as 5-10 or as 5."""
    age, end = table["age_from"].to_numpy(float), table["age_to"].to_numpy(float)
    width = np.diff(age)
    # Bare ages stand for groups only in the usual pattern: 0, 1, 5, 10.
    are_starts = (
        (width > 1).sum() > width.size / 2
        and (end == age)[:-1].all()
        and ((age % 5 == 0) | (age == 1)).all()
        and (width[age[:-1] >= 5] == width[-1]).all()
    )
    overhang = np.zeros(width.size) if are_starts else end[:-1] + 1 - age[1:]
    if (bad := ~np.isin(overhang, (0, 1)) | (width == 0)).any():
        at = int(np.argmax(bad))
        before, after = table["age"].iloc[at : at + 2]
        fault = f"age {end[at] + 1:g} is missing" if overhang[at] < 0 else "the ages overlap"
        raise InputError(
            f'row {table.index[at + 1]}: {fault}, between "{before}" and "{after}". '
            "Give every single year of age or, in an abridged table, every group, as in 60-64."
        )
    if are_starts:
        last = width[-1] if age[-1] < OLDEST_OLD else 1
    else:
        last = max(end[-1] + 1 - age[-1] - overhang[-1:].sum(), 1)
    return age, np.append(width, 1 if np.isnan(end[-1]) else last)


def _check(runs: list[Run] | None, age: Floats, declared: Declared) -> Floats:
    """Return a column that serves as a check. One that cannot be read checks nothing."""
    with suppress(InputError):
        if runs:
            table = gathered(runs, declared).drop_duplicates("age_from").set_index("age_from")
            return NON_NEGATIVE.array("check", table["value"].reindex(age))
    return np.full(age.size, np.nan)


def _from_survivors(table: pd.DataFrame, checks: Checks) -> Floats:
    young = table["value"][checks.age < OLDEST_OLD]
    require_complete("lx", young, NON_NEGATIVE.array("lx", table["value"])[: young.size])
    qx = checks.from_survivors()[0]
    if (rising := qx < 0).any():
        raise InputError(
            f"row {table.index[int(np.argmax(rising)) + 1]}: the survivors (lx) rise with age, so "
            "they are not those of a life table."
        )
    return np.where(checks.lx == 0, 1, qx)


def _rates(deaths: pd.DataFrame, population: pd.DataFrame, checks: Checks) -> Floats:
    if not np.array_equal(deaths["age_from"], population["age_from"]):
        raise InputError("the deaths and the population are not for the same ages.")
    people = NON_NEGATIVE.array("population", population["value"])
    rates = NON_NEGATIVE.array("deaths", deaths["value"]) / np.where(people > 0, people, np.nan)
    if not 1 / 40 < level(checks.age, checks.width, rates) < 40:
        raise InputError(
            "the deaths are out of all proportion to the population. Give both as counts of "
            "people, for the same years, and neither in thousands."
        )
    return rates


def _single_years(
    table: pd.DataFrame, qx: Floats, checks: Checks, last_rate: float, notes: Notes
) -> "pd.Series[float]":
    """Expand the groups, and follow to old age those who outlive the table."""
    age, width = checks.age, checks.width
    closed, years_left = _closed_rows(table, qx, checks, last_rate)
    if (unknown := np.isnan(qx[:closed]) & (age[:closed] > OLDEST_OLD)).any():
        closed, years_left = int(np.argmax(unknown)), None
        notes.add(f"The table ends at age {age[closed] - 1:g}: older ages lack figures.")
    require_complete("qx", table["value"].iloc[:closed], qx[:closed])
    single = expansion.single_years(width[:closed], qx[:closed])
    if (width[:closed] > 1).any():
        notes.add(expansion.NOTE)
    start = int(age[0]) + single.size
    if years_left is not None and expansion.can_extend(single, start):
        single = expansion.extended(single, start, years_left)
        note = f"From age {start}, mortality follows Gompertz's law to age {expansion.LAST_AGE}"
        if years_left > 0:
            notes.add(f"{note}, at the level that gives the table's life expectancy.")
        else:
            say = notes.warn if start < OLDEST_OLD else notes.add
            say(f"{note}, as fitted to younger ages: the table gives no life expectancy.")
    elif years_left is not None and closed < age.size:
        raise InputError(
            f'row {table.index[-1]} has the ages "{table["age"].iloc[-1]}", so the table ends in '
            "an open group, with too few old ages before it to go on from. Download the full table."
        )
    return pd.Series(single, index=age[0] + np.arange(single.size))


def _closed_rows(
    table: pd.DataFrame, qx: Floats, checks: Checks, last_rate: float
) -> tuple[int, float | None]:
    """Count the rows to take as they stand, and give the life expectancy after them.

    That is NaN if the table does not say, and None if nobody is to be followed further.
    """
    start, end, width, ex = (
        checks.age[-1],
        table["age_to"].iloc[-1],
        checks.width[-1],
        checks.ex[-1],
    )
    if (qx[:-1] == 1).any():
        return qx.size, None
    if np.isnan(qx[-1]) and (checks.lx[-1] > 0 or ex > 0):
        return qx.size - 1, ex if start <= expansion.LAST_AGE else None
    if start >= OLDEST_OLD:
        return qx.size, None
    if np.isnan(end) or qx[-1] == 1 or (end == start and width > 1 and last_rate > 0):
        return qx.size - 1, ex if ex > 0 else 1 / last_rate if last_rate > 0 else np.nan
    later = (ex - width * (1 - qx[-1] / 2)) / (1 - qx[-1])
    return qx.size, later if later > 1 else None
