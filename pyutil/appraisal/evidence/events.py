"""Work out who is exposed to each of an arm's events."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from pyutil.appraisal.plan import DEATHS, Events
from pyutil.appraisal.specification import arms as keys
from pyutil.appraisal.specification.file import File
from pyutil.appraisal.specification.references import is_dead
from pyutil.common.arguments import Floats
from pyutil.common.cycles import MOST_CYCLES
from pyutil.errors import InputError, listed, name_key, suggestion, warn
from pyutil.readers.layouts.exports.columns import matching
from pyutil.readers.layouts.exports.traces.reading import Trace

_EVERYONE_ALIVE = "alive"


def columns_wanted(events: keys.AnyEvents) -> list[str]:
    """Name what some events look for among a trace's columns."""
    if isinstance(events, keys.OnTransition):
        return events.transition if len(events.transition) == 1 else []
    return [] if isinstance(events, keys.OneOff) else events.during


@dataclass(frozen=True)
class Exposures:
    """Describes one arm's events."""

    file: File
    trace: Trace
    #: Reads the share who move from one state to another.
    flow: Callable[[str, str], Floats]
    #: The base case's shares that are not states. Each transition's is added as it is read.
    tracks: dict[str, Floats]

    def of(self, events: keys.AnyEvents) -> float | Events:
        """Describe some events. A plain number stands for those at the start."""
        own = Events(kind="once", number=events.number, after=events.after or 0.0)
        if isinstance(events, keys.OneOff):
            own = replace(own, number=events.number * (events.over or 1) / (events.per or 1))
            return own if own.after else own.number
        own = replace(own, kind=str(events.marker), until=events.until or np.inf)
        if isinstance(events, keys.OnTransition):
            return replace(own, among=(self._moves(events.transition),))
        own = replace(own, among=self._among(events.during))
        if isinstance(events, keys.During):
            return replace(own, number=events.number / (events.per or 1))
        clock = self.file.settings.cycle_length
        if clock.years(self.trace.rows) > events.every * MOST_CYCLES:
            raise InputError(
                f"That is over {MOST_CYCLES:,} administrations. Give a rate, with per."
            )
        if own.after < clock.length:
            self._review_start("those who are there in its first row stand in for them", own.among)
        return replace(own, every=events.every)

    def _review_start(self, instead: str, among: Collection[str]) -> None:
        """Warn where events need a row for cycle 0 that the trace lacks."""
        settings = self.file.settings
        is_known = set(among) == self.trace.living.keys() and not settings.trace_start
        if settings.first_cycle and among and not is_known:
            warn(f"The trace does not show who is exposed in cycle 0, so {instead}.")

    def _among(self, names: list[str]) -> tuple[str, ...]:
        columns = tuple(dict.fromkeys(column for name in names for column in self._columns(name)))
        if not columns:
            warn(f"An arm's trace has no column for {listed(names, 'or')}, so it loses nothing.")
        return columns

    def _columns(self, name: str) -> list[str]:
        """Return the columns that a name means: its own, or those that take its utility."""
        trace = self.trace
        if name in trace.tracks:
            return [name]
        if found := trace.meant_by(name):
            return list(found.values())
        if name_key(name) == _EVERYONE_ALIVE:
            return list(trace.living)
        states = [x for x, each in self.file.states.items() if not each.dying_within]
        if is_dead(self.file, name) or not matching(name, states):
            known = [*trace.living, *trace.tracks, _EVERYONE_ALIVE]
            raise InputError(f'The living have no column "{name}". {suggestion(name, known)}')
        return []

    def _moves(self, ends: list[str]) -> str:
        if len(ends) == 2:
            self.tracks[name := " to ".join(ends)] = self.flow(ends[0], ends[1])
            return name
        if ends[0] in self.trace.tracks and not self.trace.meanings.keys() & ends:
            return ends[0]
        if is_dead(self.file, ends[0]):
            self._review_start("the deaths before its first row lose nothing", self.trace.living)
            return DEATHS
        raise InputError(
            'A transition is two states, as in ["well", "ill"]; or "dead"; or a column beside the '
            f'states that counts the moves. The trace has no such column "{ends[0]}".'
        )
