"""Tell probabilities from rates, in a column whose heading says neither."""

import re
from dataclasses import replace

import numpy as np

from pyutil.population.expansion import from_rates, years_lived
from pyutil.readers.layouts.by_age.choices import sexless
from pyutil.readers.layouts.by_age.declared import Declared, Notes
from pyutil.readers.layouts.by_age.headings import RATE, subject
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.life_tables.checks import (
    OLDEST_OLD,
    SCALES,
    Checks,
    likeliest_scale,
    shape,
)
from pyutil.readers.layouts.life_tables.meaning import KINDS, MEANINGS, Meaning

#: Actuaries' "mortality rates" are probabilities, but these names are seldom given to any.
_NAME_OF_RATES = re.compile(r"(?i)death.?rate|hazard|^mr$")


def by_evidence(runs: list[Run], declared: Declared, notes: Notes) -> list[Run]:
    """Give a measure to the one unknown column, of each sex, that the other columns bear out."""
    longest_last = sorted(runs, key=lambda run: run.rows.size)
    unknown = {subject(run.name): run for run in longest_last if run.measure is None}
    shown = {name: _borne_out(run, runs, declared) for name, run in unknown.items()}
    kind = "nqx" if "nqx" in shown.values() else "mx"
    if len(names := [name for name in shown if shown[name] == kind]) != 1:
        return runs
    heading = sexless(unknown[names[0]].name)
    notes.add(f'The other columns show "{heading}" to be {KINDS[kind[-2:]]}.')
    return [
        replace(run, measure=kind) if run.measure is None and subject(run.name) in names else run
        for run in runs
    ]


def _borne_out(run: Run, runs: list[Run], declared: Declared) -> str | None:
    """Return the one measure under which figures give the table's own ex, or its own dx."""
    table = run.block, run.sex, run.period
    own = [each for each in runs if (each.block, each.sex, each.period) == table]
    found = {name: [each for each in own if each.measure == name] for name in ("deaths", "ex")}
    beside = {name: alike[0] for name, alike in found.items() if len(alike) == 1}
    if not beside or shape(figures := run.outline(declared)) != "qx":
        return None
    age, absent = figures.index.to_numpy(float), np.full(figures.size, np.nan)
    dx, ex = (
        np.asarray(beside[name].outline(declared).reindex(age)) if name in beside else absent
        for name in ("deaths", "ex")
    )
    # A life table's deaths are of a cohort of 100,000 or the like. Real counts bear nothing out.
    cohort = 10 ** np.ceil(np.log10(max(0.99 * float(np.nansum(dx)), 0.5)))
    lx = absent if "ex" in beside else cohort - np.cumsum(dx) + dx
    checks = Checks(age, np.append(np.diff(age), 1), lx, dx, ex)
    meanings = (Meaning(kind, per, figures, checks) for per in SCALES for kind in MEANINGS[RATE])
    kinds = {meaning.kind for meaning in meanings if meaning.is_confirmed}
    return kinds.pop() if len(kinds) == 1 else None


def readings(run: Run, declared: Declared) -> tuple[list[str], str]:
    """Return the measures that figures may be, the likelier first, and say how to choose."""
    figures = run.outline(declared).dropna()
    age, printed = figures.index.to_numpy(float), np.asarray(figures)
    per = likeliest_scale(age, 1, printed)
    values = printed / per
    is_rate = _NAME_OF_RATES.search(run.name) or (per > 1 and "rate" in run.name.lower())
    kinds = ["mx", "qx"] if is_rate else ["qx", "mx"]
    if (
        shape(figures) != "qx"
        or (np.diff(age) != 1).any()
        or (values[age < OLDEST_OLD - 1] > 1).any()
    ):
        return kinds, ""
    if values.max() > 1:
        return ["mx"], "The figures exceed 1 at the oldest ages, which no probability can. "
    doubt = "The figures may be either probabilities or rates. "
    if values[-1] == 1:
        kinds, doubt = ["qx", "mx"], "The figures end in 1, as probabilities often do. "
    # Only one whole table has a life expectancy that can be held against its publisher's.
    if age[-1] >= OLDEST_OLD - 1 and run.rows.size < 2 * age.size:
        whose = {"male": " for men", "female": " for women"}.get(
            str(run.sex), f' from "{run.name}"'
        )
        doubt += (
            f"Life expectancy at age {age[0]:g}{whose}{f' in {run.period}' * bool(run.period)} is "
            f"{years_lived(values):.2f} years if they are probabilities, and "
            f"{years_lived(from_rates(values, np.ones(age.size))):.2f} if they are rates. "
        )
    return kinds, doubt
