"""Settle what a life table's figures are and their scale: as labelled, unless it shows not."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import NON_NEGATIVE, Bools, Floats
from pyutil.errors import InputError
from pyutil.population import expansion
from pyutil.readers.layouts.by_age.choices import sexless
from pyutil.readers.layouts.by_age.declared import Declared, Notes
from pyutil.readers.layouts.by_age.headings import RATE, scale_in
from pyutil.readers.layouts.by_age.runs import Run
from pyutil.readers.layouts.life_tables.checks import (
    LOWEST_LEVEL,
    OLDEST_OLD,
    SCALES,
    Checks,
    level,
    likeliest_scale,
    resolution,
    shape,
)

#: The measure of figures that nothing names.
UNNAMED = "unnamed"
#: What each heading may mean, the likeliest first.
MEANINGS = {
    "qx": ["nqx", "1qx", "mx"],
    "nqx": ["nqx", "mx"],
    "1qx": ["1qx", "mx"],
    "mx": ["mx", "nqx"],
    RATE: ["mx", "nqx"],
    UNNAMED: ["nqx", "1qx", "mx"],
    "px": ["px"],
}
RATES_NOTE = "Death rates (mx) were converted to probabilities: qx = mx / (1 + mx/2), at most 1."
ONLY_EXPECTANCIES = (
    "seem to be life expectancies, from which no life table can be worked out. "
    "Download the probabilities of death (qx) instead."
)

#: The probability of dying within `n` years, from each kind of figure.
_FORMULAS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "nqx": lambda q, _: q,
    "1qx": lambda q, n: np.where(n == 1, q, 1 - (1 - q) ** n),
    "mx": expansion.from_rates,
    "px": lambda p, _: 1 - p,
}
#: By this age, the number of deaths in a year has passed its peak.
_DEATHS_PEAK = 90
KINDS = {"qx": "probabilities (qx)", "mx": "death rates (mx)"}


@dataclass(frozen=True)
class Meaning:
    """One way to read a column: as a kind of figure, for so many people."""

    kind: str
    per: float
    printed: "pd.Series[Any]"
    checks: Checks

    @property
    def values(self) -> Floats:
        """The figures for one person."""
        return np.asarray(self.printed.to_numpy(float) / self.per)

    @property
    def unit(self) -> float:
        """The last decimal place of those figures."""
        return resolution(self.values)

    @property
    def qx(self) -> Floats:
        """The probability of dying at each age, or in each age group."""
        return _FORMULAS[self.kind](self.values, self.checks.width)

    @property
    def rates(self) -> Floats | None:
        """The death rates, if the figures give one even for an open last group."""
        if self.kind == "1qx" and (self.checks.width > 1).any():
            return -np.log1p(-np.where(self.values < 1, self.values, np.nan))
        return self.values if self.kind == "mx" else None

    @property
    def too_high(self) -> Bools:
        """Where a figure cannot be of this kind."""
        most = np.where(self.checks.age < OLDEST_OLD, 2, np.inf) if self.kind == "mx" else 1
        return np.asarray(self.values > most)

    @property
    def is_confirmed(self) -> bool:
        """Whether the table's other columns bear this meaning out."""
        possible = bool(self.checks.names) and not self.too_high.any()
        return possible and not self.checks.disagreement(self.qx, self.unit)


def settled(
    run: Run, printed: "pd.Series[Any]", checks: Checks, declared: Declared, notes: Notes
) -> Meaning:
    """Return the meaning of a run's figures. Announce any doubt, and refuse what has none."""
    label, values = str(run.measure), NON_NEGATIVE.array("qx or mx", printed)
    kinds = MEANINGS[label]
    if declared.measure or run.is_declared:
        kinds = [kind for kind in kinds if (kind == "mx") == (kinds[0] == "mx")]
    scales = [declared.per] if declared.per else [_stated_scale(run, values, checks), *SCALES]
    meanings = [Meaning(kind, per, printed, checks) for per, kind in product(scales, kinds)]
    confirmed = [meaning for meaning in meanings if meaning.is_confirmed]
    meaning = (confirmed or meanings)[0]
    _require_mortality(meaning, run, declared)
    _announce_rounding(meaning, declared, notes)
    if meaning.per != 1:
        notes.add(f"The figures are per {meaning.per:,.0f}, and were divided by that.")
    if meaning.kind == "mx":
        notes.add(RATES_NOTE)
    taken, other = ("mx", "qx") if meaning.kind == "mx" else ("qx", "mx")
    is_guess = label in (UNNAMED, RATE)
    if not confirmed:
        _announce_unconfirmed(meaning, label, declared, notes)
    elif not is_guess and (taken == "mx") != (label == "mx"):
        notes.warn(
            f"The figures are labelled {label}, but the other columns show them to be "
            f"{KINDS[taken]}."
        )
    else:
        notes.add(f"The figures agree with the table's {' and '.join(checks.names)}.")
    if is_guess and len({each.kind == "mx" for each in confirmed}) != 1:
        notes.warn(
            f"The figures are not named qx or mx, and were taken for {KINDS[taken]}. They may be "
            f'{KINDS[other]}: give {declared.advice("measure", other)}, or "{taken}" to confirm.'
        )
    return meaning


def _stated_scale(run: Run, values: Floats, checks: Checks) -> int:
    """Return a scale that the figures bear out: a title's "per 100,000" may be of the survivors."""
    times = np.nanmax(values) if run.measure == "px" else level(checks.age, checks.width, values)
    stated = map(scale_in, [*run.names, run.block.title])
    return next((per for per in stated if per > 1 and 0.1 < times / per < 40), 1)


def _require_mortality(meaning: Meaning, run: Run, declared: Declared) -> None:
    def naming(kind: str) -> str:
        said = (
            ("measure", kind) if run.measure == UNNAMED else ("columns", {kind: sexless(run.name)})
        )
        return declared.advice(*said)

    values, age = meaning.values, meaning.checks.age
    young, old = (values[ages & (values >= 0)] for ages in (age < 50, age >= 80))
    falling = young.size and old.size and np.median(young) > max(np.median(old), 0.5)
    if falling and meaning.kind != "px":
        kind = shape(pd.Series(values, age)) or "lx"
        if kind == "ex":
            raise InputError(f"the figures {ONLY_EXPECTANCIES}")
        raise InputError(
            "the figures are high in youth and fall with age, so they seem to be of survival. "
            f"If they are, give {naming(kind)}."
        )
    if not (bad := meaning.too_high).any():
        return
    per = likeliest_scale(age, meaning.checks.width, values * meaning.per)
    known = values[np.isfinite(values) & (age < OLDEST_OLD)]
    if per == meaning.per and meaning.kind != "px" and age[bad][0] >= OLDEST_OLD:
        advice = f"Only death rates can exceed 1. If that is what they are, give {naming('mx')}."
    elif per == meaning.per or (bad.sum() == 1 and bad.size > 10):
        advice = "Correct the cell."
    elif known.size and known[-1] < known.max() / 2 and age[-1] >= _DEATHS_PEAK:
        advice = (
            "The figures fall at the oldest ages, as counts of deaths do. Counts need the "
            "population too, and take the roles deaths and population."
        )
    else:
        advice = f"If the figures are per {per:,}, give {declared.advice('per', per)}."
    raise InputError(
        f"row {meaning.printed.index[bad][0]}: {meaning.kind[-2:]} is {values[bad][0]:g}, "
        f"which is too high. {advice}"
    )


def _announce_rounding(meaning: Meaning, declared: Declared, notes: Notes) -> None:
    if not meaning.checks.is_coarse(meaning.qx, meaning.unit):
        return
    rounded = f"figures are rounded to the nearest {meaning.unit:g}, which hides deaths in youth."
    if "lx" in meaning.checks.names:
        notes.warn(f"The {rounded} They were worked out again from the survivors (lx).")
    elif (meaning.qx == 0).sum() > 2 and not declared.measure:
        raise InputError(
            f"the {rounded} A spreadsheet saves a CSV file as it is displayed: show every decimal "
            "and save it again, or give the workbook itself."
        )
    else:
        notes.warn(f"The {rounded}")


def _require_for_whole_groups(qx: Floats, checks: Checks, declared: Declared) -> None:
    """Refuse figures for age groups that may be yearly, as a model's inputs are."""
    age, width, yearly = checks.age, checks.width, qx / checks.width
    # A life table proper ends in certain death. Just before that, populations differ least.
    if qx[-1] == 1 and level(age[-2:-1], width[-2:-1], yearly[-2:-1]) > 1.5 * LOWEST_LEVEL:
        return
    times = level(age, width, yearly)
    spans = [("nqx", "each age group"), ("1qx", "one year")]
    (likelier, its_span), (other, span) = spans if times > LOWEST_LEVEL else reversed(spans)
    raise InputError(
        "the table is abridged, and nothing shows what its figures are. Give "
        f"{declared.advice('measure', likelier)} for the probability of dying within {its_span}, "
        f'"{other}" for that of dying within {span}, or "mx" for death rates.'
    )


def _announce_unconfirmed(meaning: Meaning, label: str, declared: Declared, notes: Notes) -> None:
    checks, qx = meaning.checks, meaning.qx
    if (checks.width > 1).any() and "1qx" in MEANINGS[label][1:]:
        _require_for_whole_groups(qx, checks, declared)
    if checks.names:
        instead = f" To use the survivors, give {declared.advice('measure', 'lx')}."
        notes.warn(
            f"The table contradicts itself: {checks.disagreement(qx, meaning.unit)}."
            + instead * ("lx" in checks.names)
        )
