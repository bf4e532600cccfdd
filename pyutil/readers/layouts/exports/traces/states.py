"""Sort a trace's columns into the living, the dead and those that are wanted beside them."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.common.cycles import Clock
from pyutil.errors import InputError, listed, name_key, suggestion, warn
from pyutil.readers.layouts.exports.columns import (
    is_remarks,
    matching,
    means_dead,
    mentions_death,
    numbers,
    state_keys,
)
from pyutil.readers.layouts.exports.traces import curves
from pyutil.readers.layouts.exports.traces.occupancy import ROUNDING, never_falls

#: A spreadsheet's own check of each row's sum, which is repeated here.
_SUMS = {"check", "sum", "total", "checksum", "sumcheck", "rowsum", "rowsums"}
_OTHER_TIMES = (
    'If the curves have different times, or one ends sooner, set interpolate = "step" or "linear" '
    "under [settings]."
)


@dataclass(frozen=True, kw_only=True)
class Expected:
    """What is known of a trace before it is read."""

    states: Collection[str]
    clock: Clock
    #: The states that must have a column, unless one for the dead shows that nobody is missing.
    needed: Collection[str] = ()
    #: The state whose utility a column takes in every arm, and then in this one.
    takes: Mapping[str, str] = field(default_factory=dict)
    own_takes: Mapping[str, str] = field(default_factory=dict)
    dead: Collection[str] = ()
    #: The states that have a utility of 0, and so may be the dead.
    worthless: Collection[str] = ()
    #: Columns that are wanted beside the states, such as the share on treatment.
    tracks: Collection[str] = ()
    ignore: Collection[str] = ()
    #: Columns that only the other arms want.
    spare: Collection[str] = ()
    #: The states in the order in which a matrix with no names has them, the dead included.
    order: Sequence[str] = ()
    #: How to find each cycle's row, where the table has times of its own.
    interpolate: str | None = None
    #: Whether the trace follows another stage of the model, in which some may have died.
    follows: bool = False
    #: The years into the model at which it starts.
    start: float = 0.0
    first_cycle: int | None = None
    #: Whether the rows are counted as they stand, so that they may be corrected already.
    as_they_stand: bool = True
    cohort_size: float | None = None
    crossing: str = "lower"
    age: float | None = None

    def other_age(self, first: float) -> str | None:
        """Say so if the age in a trace's first row is not the cohort's."""
        later, slack = self.clock.years(self.first_cycle or 0), max(self.clock.length, 1)
        if self.age is None or abs(first - self.age - later) <= slack:
            return None
        return f"The trace starts at age {first:g}, but this cohort's age is {self.age:g}."

    @property
    def names(self) -> list[str]:
        """The headings that have a meaning here, whatever they mean elsewhere."""
        return [*self.states, *self.takes, *self.own_takes, *self.dead, *self.tracks]


class Meaning(NamedTuple):
    """What a column of the living stands for."""

    #: What the results call it. Tunnels, curves and numbered states take their state's name.
    name: str
    #: The state whose utility it takes.
    state: str
    #: The name and the state that it had before they were changed.
    former: tuple[str, ...] = ()

    def answers_to(self, pattern: str) -> bool:
        """Tell whether a name means this column, other than by its heading."""
        return bool(matching(pattern, [self.name, self.state, *self.former]))


class Columns:
    """A trace's columns, each with one row per draw."""

    def __init__(self, table: pd.DataFrame, shape: tuple[int, ...], expected: Expected) -> None:
        self.table, self.shape, self.expected = table, shape, expected
        self.labels: list[Hashable] = list(table.columns)
        #: The curve of overall survival, if the table is one of curves.
        self.overall, beside = curves.layout(self.labels, expected.states, self._renamed())
        self.meanings = self._meanings()
        if self.overall is None and (outermost := self._outermost_curve()) is not None:
            self.overall = outermost
            self.meanings = self._meanings()
        self.dead = {label: self._values(label) for label in self.labels if self._is_dead(label)}
        self.meanings = {x: each for x, each in self.meanings.items() if x not in self.dead}
        self.living = {label: self._values(label) for label in self.meanings}
        tracked = {name: self._tracked(name) for name in expected.tracks}
        self.tracks = {k: np.asarray(sum(map(self._values, x))) for k, x in tracked.items() if x}
        known = {*self.living, *self.dead, *beside, *(x for each in tracked.values() for x in each)}
        self._refuse([x for x in self.labels if x not in known and not self._is_no_state(x)])

    def require_needed(self) -> None:
        """Refuse a trace from which a state may have been left out by mistake."""
        present = {x for each in self.meanings.values() for x in (*each[:2], *each.former)}
        absent = [state for state in self.expected.needed if state not in present]
        if not self.living or (absent and not self.dead):
            raise InputError(
                f"The trace has no column for {listed(absent or self.expected.states)}. Add one, "
                'of zeros if need be, or add a column "dead" so that each row sums to 1.'
            )

    def _values(self, label: Hashable) -> Floats:
        try:
            return numbers(self.table, label).reshape(self.shape)
        except InputError as error:
            if self.overall is not None and self.table[label].hasnans:
                raise InputError(f"{error} {_OTHER_TIMES}") from None
            self._fill_blanks()
        return numbers(self.table, label).reshape(self.shape)

    def _fill_blanks(self) -> None:
        """Take a blank for nobody, where every row holds the whole cohort without it."""
        states = [x for x in self.labels if x in self.meanings or self._is_named_dead(x)]
        if self.overall is None and states:
            cells = self.table[states].apply(pd.to_numeric, errors="coerce").astype(float)
            total = cells.sum(axis=1).to_numpy()
            is_whole = np.isfinite(total).all() and np.ptp(total) < 1e-9 * total.max()
            if is_whole and cells.isna().equals(self.table[states].isna()):
                self.table = self.table.drop(columns=states).assign(**cells.fillna(0))

    def _is_no_state(self, label: Hashable) -> bool:
        """Tell whether a column is blank, remarks, a check of the sums or another arm's."""
        if not self.table[label].count():
            return True
        if is_remarks(self.table[label]) or any(matching(x, [label]) for x in self.expected.spare):
            return True
        if name_key(label) not in _SUMS:
            return False
        # A check is the same in every row, or else it is the number who are alive.
        values = pd.to_numeric(self.table[label], errors="coerce").to_numpy(float, na_value=np.nan)
        alive = np.ravel(sum(self.living.values()))
        slack = ROUNDING * alive.max()
        is_check = any(np.allclose(values, each, atol=slack) for each in (values[0], alive))
        return is_check or bool(self.dead)

    def _outermost_curve(self) -> Hashable | None:
        """Know curves under any names: no two states can each hold everyone at the start."""
        if len(self.meanings) < 2 or self.expected.cohort_size:
            return None
        first = np.array([self.table[label].iloc[0] for label in self.meanings], object)
        starts = set(pd.to_numeric(first, errors="coerce"))
        if starts not in ({1}, {100}) or any(map(self._is_named_dead, self.labels)):
            return None
        outermost = max(self.meanings, key=lambda label: self._values(label).sum())
        warn(
            f"{listed(self.meanings)} each start with everyone, so they are taken as survival "
            f'curves. Confirm that with columns = {{ OS = "{outermost}" }}.'
        )
        return outermost

    def _renamed(self) -> list[Hashable]:
        patterns = [*self.expected.takes, *self.expected.own_takes]
        return [label for pattern in patterns for label in matching(pattern, self.labels)]

    def _meanings(self) -> dict[Hashable, Meaning]:
        expected = self.expected
        takes = curves.usual_states(self.labels, expected.states) if self.overall else {}
        states = state_keys(expected.states)
        takes |= {label: states[key] for label in self.labels if (key := name_key(label)) in states}
        meanings = {label: Meaning(state, state) for label, state in takes.items()}
        for changes in (expected.takes, expected.own_takes):
            meanings |= self._changed(meanings, changes)
        # Columns are added up under one name only if they take one utility.
        taken: dict[str, set[str]] = {}
        for each in meanings.values():
            taken.setdefault(each.name, set()).add(each.state)
        return {
            label: each._replace(name=each.state) if len(taken[each.name]) > 1 else each
            for label, each in meanings.items()
        }

    def _changed(
        self, meanings: dict[Hashable, Meaning], changes: Mapping[str, str]
    ) -> dict[Hashable, Meaning]:
        """Give columns other states. A change may name a column's heading, or else its state."""
        changed = {}
        # A column's own name counts for more than a pattern that happens to match it.
        for pattern in sorted(changes, key=lambda each: "*" not in each):
            state, labels = changes[pattern], matching(pattern, self.labels)
            labels += [x for x, each in meanings.items() if matching(pattern, [each.name])]
            for label in labels or [x for x, each in meanings.items() if each.answers_to(pattern)]:
                if was := meanings.get(label):
                    changed[label] = Meaning(was.name, state, (*was.former, was.name, was.state))
                else:
                    nameless = self.overall or "*" in pattern or str(label).isdecimal()
                    changed[label] = Meaning(state if nameless else str(label), state)
        return changed

    def _tracked(self, name: str) -> list[Hashable]:
        """Return the columns that a name means, unless each is in the results as it stands."""
        labels = [label for label in matching(name, self.labels) if label not in self.dead]
        kept = (x in self.meanings and matching(name, [self.meanings[x].name]) for x in labels)
        return [] if all(kept) else labels

    def _is_named_dead(self, name: Hashable) -> bool:
        return means_dead(name) or any(matching(each, [name]) for each in self.expected.dead)

    def _is_dead(self, label: Hashable) -> bool:
        if self._is_named_dead(label):
            return True
        if label not in self.meanings:
            # "30 days to death" is a living state, and unlike the dead its share falls again.
            wanted = any(matching(name, [label]) for name in self.expected.tracks)
            return not wanted and mentions_death(label) and never_falls(self._values(label))
        state = self.meanings[label].state
        if self._is_named_dead(state):
            return True
        if state not in self.expected.worthless:
            return False
        if not (never_falls(values := self._values(label)) and values.any()):
            return False
        sign = f'"{label}" has a utility of 0 and its share never falls'
        if any(matching(name, self.labels) for name in self.expected.dead):
            warn(f"{sign}, but it is counted as alive, since the setting dead does not list it.")
            return False
        warn(
            f'{sign}, so it is counted as the dead. Confirm that with dead = ["{label}"] under '
            "[settings]."
        )
        return True

    def _refuse(self, unknown: list[Hashable]) -> None:
        seen: dict[str, Hashable] = {}
        for label, meaning in self.meanings.items():
            if seen.setdefault(name_key(label), label) != label:
                raise InputError(f'The trace has two columns for "{meaning.state}".')
        if not unknown:
            return
        if self.overall:
            raise curves.unmatched(unknown, self.expected.states)
        raise InputError(
            f"The trace's columns must be the states, but it has {listed(unknown)}. "
            + self._advice(unknown)
        )

    def _advice(self, unknown: list[Hashable]) -> str:
        """Say what to do with some columns, and propose as the dead only one that could be."""
        total = np.asarray(sum([*self.living.values(), *self.dead.values()]))
        ignore = "ignore = [" + ", ".join(f'"{label}"' for label in unknown) + "]"
        if self.dead and total.all() and np.ptp(total) < 1e-6 * total.max():
            return (
                f"The states account for everyone, so leave the rest out with {ignore} under "
                "[settings]."
            )
        cells = self.table[unknown].apply(pd.to_numeric, errors="coerce").astype(float)
        columns = {label: cells[label].to_numpy().reshape(self.shape) for label in unknown}
        uneven = {label: np.ptp(total + values) for label, values in columns.items()}
        rising = [x for x in columns if never_falls(columns[x]) and uneven[x] < np.ptp(total)]
        advice = f"leave out what is no state, as in {ignore}"
        if rising:
            dead = min(rising, key=uneven.__getitem__)
            advice = f'name the dead with dead = ["{dead}"], or {advice}'
        return f"{suggestion(unknown[0], self.expected.states)} Under [settings], {advice}."
