"""Make each arm of a group from its keys: its trace and its events, or its totals."""

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal.counting import TIMINGS
from pyutil.appraisal.evidence.events import Exposures, columns_wanted
from pyutil.appraisal.evidence.utilities import total_qalys
from pyutil.appraisal.plan import Arm
from pyutil.appraisal.specification import arms as keys
from pyutil.appraisal.specification.file import Settings
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.mistakes import Key
from pyutil.appraisal.specification.parsing import Case
from pyutil.appraisal.specification.references import events_of, is_dead
from pyutil.appraisal.specification.sources import Source
from pyutil.appraisal.specification.utilities import Comorbidity, PublishedState
from pyutil.common.arguments import Floats
from pyutil.errors import InputError, listed, name_key, suggestion, warn
from pyutil.readers.layouts.exports.arms import of_arm
from pyutil.readers.layouts.exports.columns import matching, without
from pyutil.readers.layouts.exports.flows import read_flow
from pyutil.readers.layouts.exports.traces.occupancy import ROUNDING
from pyutil.readers.layouts.exports.traces.reading import Trace, read_trace
from pyutil.readers.layouts.exports.traces.states import Expected

#: Against a mistake in any of these settings, every trace would look wrong.
_READ_WITH = {"cycle_length", "dead", "ignore", "states", "cohort_size", "first_cycle"}
_READ_WITH |= {"interpolate"}
_GIVEN = {"costs", "carer_qalys", "qalys_before", "model_qalys", "blend"}


@dataclass(frozen=True)
class Arms:
    """Makes one group's arms from their keys."""

    case: Case
    inputs: Inputs
    entries: list[tuple[str, keys.Arm, Key]]
    age: float | None
    #: The number of rows that the model's own weights are for, from cycle 0.
    weighted_rows: int
    #: The table that holds a trace for each draw, apart from the base case's.
    drawn_source: Source | None
    #: Each arm's trace in each draw, and the rows of its base case, as they are read.
    drawn: dict[str, Trace] = field(default_factory=dict)
    rows: set[int] = field(default_factory=set)

    def made(self) -> tuple[Arm, ...]:
        """Return the arms. One with a mistake lacks what could not be read."""
        parts = {x for _, e, _ in self.entries if isinstance(e, keys.BlendedArm) for x in e.blend}
        arms = tuple(
            Arm(
                name=name,
                comparator=bool(entry.comparator),
                compared=name not in parts or entry.comparator is not None,
                **entry.model_dump(include=_GIVEN, exclude_none=True),
                **self._results(name, entry, key),
            )
            for name, entry, key in self.entries
        )
        if self.case.file.settings.interpolate:
            with self.case.mistakes.at("settings", "horizon"):
                _require_equal_follow_up(arms, self.case.file.settings)
        return arms

    @property
    def labels(self) -> dict[str, str]:
        """What the model's files call each arm that has results of its own."""
        return {n: e.label or n for n, e, _ in self.entries if isinstance(e, keys.Treatment)}

    @property
    def _dying(self) -> list[str]:
        return [name for name, state in self.case.file.states.items() if state.dying_within]

    def _results(self, name: str, entry: keys.Arm, key: Key) -> dict[str, Any]:
        if isinstance(entry, keys.TotalArm):
            total = total_qalys(name, entry.qalys, entry.qalys_std_error or 0.0)
            return {"total": total, "severity_qalys": entry.severity_qalys}
        return self._traced(name, entry, key) if isinstance(entry, keys.TracedArm) else {}

    def _traced(self, name: str, entry: keys.TracedArm, key: Key) -> dict[str, Any]:
        file, mistakes, expected = self.case.file, self.case.mistakes, self._expected(entry)
        trace, takes, events = None, {}, {}
        with mistakes.at(*key, "trace"):
            trace = self._read(entry.trace.reading(entry.read), name, expected)
        if trace is None:
            return {}
        drawn = trace
        with mistakes.at("probabilistic", *key[2:], "traces"):
            drawn = self._draws_of(trace, name, expected)
        with mistakes.at(*key, "states"):
            takes = self._takes(name, entry, trace)
        tracks = {track: values.mean(axis=0) for track, values in trace.tracks.items()}
        exposures = Exposures(file, trace, partial(self._flow, name, entry, trace), tracks)
        for loss, each in events_of(file, entry).items():
            with mistakes.at(*(key if loss in (entry.events or ()) else ()), "events", loss):
                events[loss] = exposures.of(each)
        # Rows after the last death add nothing, and would run past the life table. A rule of
        # integration needs a few, so that its last weights fall on nobody, and on no death.
        last = max(np.flatnonzero(each.occupied).max(initial=0) for each in (trace, drawn))
        kept = slice(last + (6 if TIMINGS[file.settings.timing].weights else 2))
        self.rows.add(trace.rows)
        if len(drawn.draws) > 1:
            self.drawn[name] = drawn.first_rows(kept)
        if len(trace.draws) > 1:
            warn(f'The base case of "{name}" is the mean of its {len(trace.draws):,} traces.')
        return {
            "trace": pd.DataFrame({k: v.mean(axis=0) for k, v in trace.living.items()})[kept],
            "cohort_size": trace.cohort_size,
            "from_curves": trace.from_curves,
            "tracks": pd.DataFrame(tracks)[kept] if tracks else None,
            "takes": takes,
            "events": events,
        }

    def _expected(self, entry: keys.TracedArm) -> Expected:
        file, settings = self.case.file, self.case.file.settings
        names = [*file.states, *self.case.mistakes.names_set_aside("states")]
        living = [name for name in names if not is_dead(file, name)]
        worthless = [
            n for n, s in file.states.items() if isinstance(s, PublishedState) and not s.mean
        ]
        optional = {*worthless, *self._dying, *(entry.states or {}).values(), *self._stand_ins()}
        return Expected(
            states=living,
            needed=[name for name in living if name not in optional],
            order=self._order(names),
            follows=bool(settings.trace_start or entry.qalys_before),
            takes=settings.states,
            own_takes=entry.states or {},
            worthless=worthless,
            tracks=sorted({x for e in events_of(file, entry).values() for x in columns_wanted(e)}),
            spare=self._tracked,
            start=settings.trace_start or 0.0,
            as_they_stand=settings.timing == "start",
            age=None if self.age is None else self.age + (settings.trace_start or 0),
            clock=settings.cycle_length,
            **settings.model_dump(include={*_READ_WITH, "crossing"} - {"states", "cycle_length"}),
        )

    def _order(self, names: list[str]) -> list[str]:
        """List the columns of a matrix with no names. A state that lends its utility has none."""
        file = self.case.file
        own = [name for name in names if name not in (*self._lent, *self._dying)]
        if any(is_dead(file, name) for name in own):
            return own
        return [*own, *([name for name in file.settings.dead if "*" not in name] or ["dead"])]

    @cached_property
    def _tracked(self) -> list[str]:
        """The columns that any arm's events look for."""
        file = self.case.file
        traced = [entry for _, entry, _ in self.entries if isinstance(entry, keys.TracedArm)]
        events = [each for entry in traced for each in events_of(file, entry).values()]
        return sorted({x for each in events for x in columns_wanted(each) if "*" not in x})

    @cached_property
    def _lent(self) -> set[str]:
        """The states that some arm takes in place of a column's own."""
        arms = [x for arm in self.case.file.arms.values() for x in (arm, *arm.subgroups.values())]
        takes = [*self.case.own_states.values(), *(getattr(x, "states", None) or {} for x in arms)]
        return {state for each in takes for column, state in each.items() if state != column}

    def _stand_ins(self) -> set[str]:
        """Name the states that lend their utility to others, and so may have no column."""
        file = self.case.file
        return self._lent.union(
            *(state.changes.values() for state in file.states.values()),
            *(state.combines for state in file.states.values() if isinstance(state, Comorbidity)),
        )

    def _read(
        self, source: Source, arm: str, expected: Expected, *, drawn: bool = False
    ) -> Trace | None:
        """Read an arm's part of a table. One of all the `drawn` traces should say which that is."""
        labels, mistakes = self.labels, self.case.mistakes
        shared = drawn and sum(isinstance(x, keys.TracedArm) for _, x, _ in self.entries) > 1
        unsure = mistakes.excused(("states",)) or any(
            mistakes.lacks(("settings", key)) for key in _READ_WITH
        )

        def read() -> Trace | None:
            with self.inputs.opened(source, exported=True) as whole:
                if unsure:
                    return None
                table = without(whole, expected.ignore)
                own = of_arm(table, labels[arm], labels.values(), expected.names, drawn=drawn)
                if shared and own is table:
                    warn(
                        "The table does not name the arms, so they all have the same trace in "
                        'each draw. Name any column that does, as in columns = { arm = "HEADING" }.'
                    )
                if own is table and _is_a_list_of(source, len(labels)):
                    raise InputError(
                        f"The list has a table for each of {len(labels)} arms, or else for as many "
                        "draws. Give each table the name of its arm."
                    )
                own = own if own is table else _without_blanks(own)
                return self._checked(read_trace(own, expected), expected)

        needs = (source, arm, labels, expected, drawn, unsure, self.weighted_rows, self._dying)
        return self.inputs.remembered(needs, read)

    def _checked(self, trace: Trace, expected: Expected) -> Trace:
        if self.weighted_rows not in (0, rows := trace.rows):
            skipped = expected.first_cycle or 0
            raise InputError(
                f"The trace has {rows - skipped:,} rows, but there are "
                f"{self.weighted_rows - skipped:,} cycle_weights. Give one for each row."
            )
        if both := [state for state in self._dying if state in trace.living]:
            raise InputError(f"{listed(both)} has a column, so it needs no dying_within.")
        return trace

    def _draws_of(self, base: Trace, arm: str, expected: Expected) -> Trace:
        """Return an arm's trace in each draw, which must be of the same model as its base case."""
        if self.drawn_source is None:
            return base
        drawn = self._read(self.drawn_source, arm, expected, drawn=True) or base
        rows, own = base.rows, drawn.rows
        if len(drawn.draws) == 1:
            raise InputError(
                'No column numbers the draws. Name it, as in columns = { draw = "HEADING" }.'
            )
        if own != rows:
            raise InputError(
                f'Each draw of "{arm}" has {own:,} rows, but its base case has {rows:,}.'
            )
        if odd := sorted(drawn.living.keys() ^ base.living.keys()):
            raise InputError(f'The draws of "{arm}" and its base case differ in {listed(odd)}.')
        return drawn

    def _takes(self, arm: str, entry: keys.TracedArm, trace: Trace) -> dict[str, str]:
        """Return the state whose utility each column takes, where that is not its own."""
        takes = {x: x for x in self._dying} | {x.name: x.state for x in trace.meanings.values()}
        for pattern, state in (entry.states or {}).items():
            takes |= dict.fromkeys(map(str, matching(pattern, self._dying)), state)
            known = list(dict.fromkeys([*trace.meanings, *takes]))
            if not (matching(pattern, known) or trace.meant_by(pattern)):
                raise InputError(
                    f'The trace has no column "{pattern}". {suggestion(pattern, known)}'
                )
        tabled = self.case.own_states
        own = tabled.get(name_key(self.labels[arm]), {})
        differing = {k for each in tabled.values() for k, name in each.items() if name != k}
        if absent := sorted(differing.intersection(takes.values()) - own.keys()):
            raise InputError(
                f'There are no utilities for "{arm}" in {listed(absent)}, which differ by arm. '
                'Add them to the table, or give the arm the table\'s name with label = "NAME".'
            )
        own = {k: name for k, name in own.items() if name in self.case.file.states}
        takes = {column: own.get(state, state) for column, state in takes.items()}
        return {column: state for column, state in takes.items() if state != column}

    def _flow(
        self, arm: str, entry: keys.TracedArm, trace: Trace, origin: str, destination: str
    ) -> Floats:
        if entry.flows is None:
            raise InputError(
                f'A trace does not show who moved between two states. Give "{arm}" its flows.'
            )
        settings = self.case.file.settings
        with self.inputs.opened(entry.flows) as table:
            own = of_arm(table, self.labels[arm], self.labels.values(), list(trace.living))
            clock, delay = settings.cycle_length, settings.trace_start or 0.0
            return read_flow(own, origin, destination, trace, clock, delay)


def _require_equal_follow_up(arms: tuple[Arm, ...], settings: Settings) -> None:
    """Refuse to compare arms over different times, as two Kaplan-Meier curves would be."""
    traces = {arm.name: arm.trace for arm in arms if arm.trace is not None}
    longest, clock = max(map(len, traces.values()), default=0), settings.cycle_length
    for name, trace in sorted(traces.items(), key=lambda each: len(each[1])):
        cycles, alive = len(trace) - 1, trace.iloc[-1].sum()
        counted = clock.within(settings.horizon) if settings.horizon else 0
        if alive > ROUNDING and len(trace) < longest and not 0 < counted <= cycles:
            raise InputError(
                f'"{name}" ends after {cycles} cycles ({clock.years(cycles):.4g} years) '
                f"with {alive:.1%} alive, but another arm goes on, and pyutil does not "
                "extrapolate. Give a horizon that every arm reaches."
            )


def _is_a_list_of(source: Source, count: int) -> bool:
    return isinstance(source.file, dict) and list(source.file) == list(range(1, count + 1))


def _without_blanks(rows: pd.DataFrame) -> pd.DataFrame:
    """Leave out the columns of a shared table that only the other arms fill."""
    blank = [x for x, cells in rows.items() if pd.isna(cells.iloc[0]) and cells.isna().all()]
    return rows.drop(columns=blank) if blank else rows
