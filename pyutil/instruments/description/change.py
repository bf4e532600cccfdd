"""Compare each patient's profile with the one at an earlier visit."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from pyutil.common.arguments import Integers
from pyutil.common.codes import spelt
from pyutil.common.visits import KEEP_ONE
from pyutil.errors import InputError
from pyutil.instruments.description.sample import Coded, Sample, combined, tally
from pyutil.instruments.description.snapshots import ratio
from pyutil.instruments.eq5d.states import DIMENSIONS, PLACES, by_profile, is_complete
from pyutil.instruments.eq5d.tariffs import ValueSet

CHANGES = ("improved", "worsened", "mixed", "unchanged", "no problems")
_IMPROVED, _WORSENED, _MIXED, _UNCHANGED, _NO_PROBLEMS = range(5)
#: What can happen in one dimension.
_MOVES = np.array([_UNCHANGED, _IMPROVED, _WORSENED, _NO_PROBLEMS])
_SCOPES = ("profile", *DIMENSIONS)
_MOST_APPOINTMENTS = 200_000_000


@dataclass(frozen=True)
class Pairs:
    """The complete questionnaires that follow a complete one of the same patient."""

    sample: Sample
    rows: Integers
    cells: Integers
    before: Integers
    after: Integers
    patterns: Integers
    #: The class of each pattern, for the profile and then for each dimension.
    classes: Integers
    #: The cells that come after the baseline.
    later: Integers

    def counts(self) -> Integers:
        """Count the pairs by later cell, by profile or dimension, and by class."""
        size, width = len(self.sample.keys), self.classes.shape[1]
        found, pairs = tally(self.cells * width + self.patterns, size * width)
        cells, patterns = np.divmod(found, width)
        counts = np.zeros((size, len(_SCOPES), len(CHANGES)), dtype=np.int64)
        np.add.at(
            counts, (cells, np.arange(len(_SCOPES))[:, None], self.classes[:, patterns]), pairs
        )
        return counts[self.later]


def _appointments(sample: Sample, visits: Coded) -> Integers:
    """Return the row of each patient (across) at each visit (down), or -1 where there is none."""
    first, *others = sample.patients
    patients, count = first.codes, len(first.values)
    if others:
        patients, count = combined(sample.patients, len(patients))
    if count * len(visits.values) > _MOST_APPOINTMENTS:
        raise InputError(
            f'"{visits.values.name}" has {len(visits.values):,} different values. Give as `visit` '
            "the visits that patients share, and not each one's own date."
        )
    rows = np.flatnonzero(np.all([each.codes >= 0 for each in (visits, *sample.patients)], axis=0))
    places = (visits.codes * count + patients)[rows]
    table: Integers = np.full(len(visits.values) * count, -1, dtype=np.int32)
    table[places] = rows
    if np.count_nonzero(table >= 0) < len(rows):
        again = rows[table[places] != rows][:1]
        who = ", ".join(spelt(each.at(again)[0]) for each in sample.patients)
        raise InputError(
            f'Patient {who} has more than one row at the visit "{spelt(visits.at(again)[0])}". '
            f"{KEEP_ONE} If identifiers repeat between groups, name both columns as `patient`."
        )
    return np.reshape(table, (len(visits.values), count))


@cache
def _patterns_of_three() -> Integers:
    """Tabulate the pattern of moves from any three digits (rows) to any other three."""
    digits = (np.arange(556) // PLACES[2:, None] % 10).astype(np.uint8)
    old, new = digits[:, :, None], digits[:, None, :]
    moves = np.select([new < old, new > old, new == 1], [1, 2, 3])
    return np.tensordot([16, 4, 1], moves, axes=1).astype(np.uint16)


def _patterns(before: Integers, after: Integers) -> Integers:
    """Give each pair a number in base 4, whose digits are the five dimensions' `_MOVES`."""
    table, old, new = _patterns_of_three(), before // 100, after // 100
    return np.asarray(16 * table[old, new] + table[before - 100 * old, after - 100 * new])


def _classes(*, no_problems_apart: bool) -> Integers:
    """Classify every pattern: one row for the profile, then one for each dimension."""
    moves = _MOVES[np.indices((4,) * 5).reshape(5, -1)]
    better, worse = (moves == _IMPROVED).any(axis=0), (moves == _WORSENED).any(axis=0)
    well = (moves == _NO_PROBLEMS).all(axis=0)
    kinds = [_MIXED, _IMPROVED, _WORSENED, _NO_PROBLEMS]
    classes = np.vstack(
        [np.select([better & worse, better, worse, well], kinds, _UNCHANGED), moves]
    )
    return np.asarray(
        np.minimum(classes, _NO_PROBLEMS if no_problems_apart else _UNCHANGED), np.int8
    )


def pair_up(
    sample: Sample, visits: Coded, start: int, *, previous: bool, no_problems_apart: bool
) -> Pairs:
    """Pair each visit after the baseline with the baseline, or with the visit before it."""
    rows = _appointments(sample, visits)[start:]
    usable = np.append(is_complete(sample.profiles, sample.version), False).take(rows)
    earlier = slice(None, -1) if previous else slice(1)
    paired = usable[earlier] & usable[1:]
    first, second = np.broadcast_to(rows[earlier], paired.shape)[paired], rows[1:][paired]
    before, after = sample.profiles.take(first), sample.profiles.take(second)
    classes = _classes(no_problems_apart=no_problems_apart)
    patterns = _patterns(before, after)
    later = np.flatnonzero(sample.keys.iloc[:, -1].isin(visits.values[start + 1 :]))
    return Pairs(sample, second, sample.cells.take(second), before, after, patterns, classes, later)


def change_tables(pairs: Pairs, *, no_problems_apart: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the Paretian classification of health change, and the probability of superiority."""
    counts = pairs.counts()
    total = counts.sum(axis=2)
    cell, scope, change = np.indices(counts.shape).reshape(3, -1)
    possible = ((change != _MIXED) | (scope == 0)) & ((change != _NO_PROBLEMS) | no_problems_apart)
    paretian = pairs.sample.table(
        pairs.later[cell[possible]],
        dimension=np.take(_SCOPES, scope[possible]),
        change=np.take(CHANGES, change[possible]),
        count=counts.ravel()[possible],
        percent=100 * ratio(counts, total[:, :, None]).ravel()[possible],
    )
    wins = counts[:, 1:, _IMPROVED] + counts[:, 1:, [_UNCHANGED, _NO_PROBLEMS]].sum(axis=2) / 2
    superiority = pairs.sample.table(
        pairs.later.repeat(5),
        dimension=list(DIMENSIONS) * len(pairs.later),
        pairs=total[:, 1:].ravel(),
        probability=ratio(wins, total[:, 1:]).ravel(),
    )
    return paretian, superiority


def _ranks(value_set: ValueSet) -> Integers:
    """Rank every profile from the best. Those alike to three decimals share their best rank."""
    losses = -np.round(value_set.values, 3)
    ranks = (np.sort(losses).searchsorted(losses) + 1).astype(np.float64)
    return np.nan_to_num(by_profile(ranks, value_set.version)).astype(np.int32)


def profile_grid(pairs: Pairs, value_set: ValueSet | None) -> pd.DataFrame:
    """List each pair with its class and, on a value set, the ranks of its two profiles."""
    ends = {"before": pairs.before, "after": pairs.after}
    ranks = None if value_set is None else _ranks(value_set)
    grouping = pairs.sample.keys.columns
    patients = [each for each in pairs.sample.patients if each.values.name not in grouping]
    return pairs.sample.table(
        pairs.cells,
        **{str(each.values.name): each.at(pairs.rows) for each in patients},
        **{f"profile_{when}": each.astype(np.int32) for when, each in ends.items()},
        **{f"rank_{when}": ranks.take(each) for when, each in ends.items() if ranks is not None},
        change=pd.Categorical.from_codes(pairs.classes[0].take(pairs.patterns), pd.Index(CHANGES)),
    )
