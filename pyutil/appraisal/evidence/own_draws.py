"""Read the draws of the user's own probabilistic analysis."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from pyutil.appraisal.evidence.increments import Increments, increments
from pyutil.appraisal.plan import Group, State
from pyutil.appraisal.specification import file as keys
from pyutil.appraisal.specification.filling.means import Outcomes, drawn_outcomes
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.mistakes import Key
from pyutil.appraisal.specification.parsing import Case
from pyutil.appraisal.specification.utilities import (
    AnyState,
    Comorbidity,
    GivenState,
    PooledState,
    PopulationState,
    PredictedState,
    PublishedState,
)
from pyutil.common.arguments import STATE_UTILITY, Floats
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.layouts.exports.arms import of_arm
from pyutil.readers.layouts.exports.columns import state_of
from pyutil.readers.layouts.exports.draws import (
    Drawn,
    by_state,
    numbered,
    require_same_draws,
)
from pyutil.readers.layouts.exports.traces.reading import Trace


@dataclass(frozen=True)
class OwnDraws:
    """What one group's model drew for itself. Whatever is empty is not drawn by the model."""

    #: By arm, for each of "qalys", "severity_qalys" and "costs".
    outcomes: dict[str, dict[str, Floats]] = field(default_factory=dict)
    #: For "qalys" and "costs", where the model kept only the differences between arms.
    increments: dict[str, Increments] = field(default_factory=dict)
    traces: dict[str, Trace] = field(default_factory=dict)
    #: By the name of each state's parameter.
    utilities: dict[str, Floats] = field(default_factory=dict)
    count: int = 0

    def gives(self, outcome: str) -> bool:
        """Tell whether the model drew "qalys" or "costs", as totals or as differences."""
        return outcome in self.outcomes or outcome in self.increments

    def mapped(self, states: Iterable[State]) -> "OwnDraws":
        """Map the draws of each utility as its mean was mapped."""
        moved = [x for x in states if x.mapped_from and x.parameter in self.utilities]
        if moved:
            names = listed(state.name for state in moved)
            warn(f"The model's own draws of {names} were mapped, as the means were.")
        mapped = {x.parameter: x.mapped(self.utilities[x.parameter]) for x in moved}
        return replace(self, utilities=self.utilities | mapped)


def own_draws(
    entry: keys.OwnDraws,
    key: Key,
    group: Group,
    labels: dict[str, str],
    traces: dict[str, Trace],
    inputs: Inputs,
    case: Case,
) -> OwnDraws:
    """Read one group's draws, and check that draw i of each kind can meet draw i of the others."""
    mistakes, blends = case.mistakes, [arm.name for arm in group.arms if arm.blend]
    outcomes, by_pair = Outcomes({}, {})
    if labels:
        outcomes, by_pair = drawn_outcomes(entry, key, labels, inputs, mistakes, blends)
    final, differences = "qalys" in outcomes | by_pair, {}
    utilities: dict[str, Drawn] = {}
    if entry.utilities:
        with mistakes.at(*key, "utilities"), inputs.opened(entry.utilities) as table:
            utilities = _utilities(table, group, labels, case.file.states)
    numbers = {f'the trace of "{arm}"': trace.draws for arm, trace in traces.items()}
    numbers |= {name: values.index for name, values in utilities.items()}
    for outcome, by_arm in outcomes.items():
        numbers |= {f'the {outcome} of "{arm}"': values.index for arm, values in by_arm.items()}
    for outcome, own in by_pair.items():
        numbers |= {pair.in_words(outcome): values.index for pair, values in own.items()}
    with mistakes.at(*key):
        if numbers:
            require_same_draws(numbers)
        differences = {outcome: increments(own, group) for outcome, own in by_pair.items()}
        if final and (entry.traces or entry.utilities):
            raise InputError("The file's QALYs are final, so traces and utilities have no use.")
        if not labels and (entry.file or entry.qalys or entry.costs):
            raise InputError("There are draws, but no arm with a trace or qalys to take them.")
        traced = any(arm.trace is not None for arm in group.arms)
        if (entry.traces or entry.utilities) and not (traced or mistakes.found):
            raise InputError("No arm has a trace, so draws of traces or utilities have no use.")
    return OwnDraws(
        {
            name: {arm: np.asarray(v, float) for arm, v in each.items()}
            for name, each in outcomes.items()
        },
        differences,
        {} if final else traces,
        {name: np.asarray(values, float) for name, values in utilities.items()},
        max(map(len, numbers.values()), default=0),
    )


def _utilities(
    table: pd.DataFrame, group: Group, labels: Mapping[str, str], states: Mapping[str, AnyState]
) -> dict[str, Drawn]:
    """Return the draws of each state, from columns named for it or for the trace's columns."""
    drawn: dict[str, Drawn] = {}
    for arm in group.arms:
        if arm.trace is None:
            continue
        entered = [str(column) for column, shares in arm.trace.items() if shares.any()]
        # A state with no column may still be taken near death, at a cure point or in a comorbidity.
        columns = [*map(str, arm.trace.columns)]
        columns += [x for x in _beside_the_traces(group, states) if x not in columns]
        own = of_arm(table, labels[arm.name], labels.values(), columns)
        headings = by_state(own, [*columns, *map(arm.state_of, columns)])
        for column in columns:
            state = arm.state_of(column)
            # A table that does not name the arms cannot give one column two utilities.
            names = (state, column) if own is not table or state == column else (state,)
            keys = (name_key(state_of(name)) for name in names)
            if (found := next((headings[key] for key in keys if key in headings), None)) is None:
                if column not in entered or _needs_no_draws(states.get(state)):
                    continue
                raise InputError(
                    f'There are no draws of "{state}". Name their column, as in '
                    f'columns = {{ "{state}" = "HEADING" }}, or hold it fixed with std_error = 0.'
                )
            rows, label = found
            if isinstance(states.get(state), GivenState | PopulationState):
                warn(f'"{state}" is not a mean that can be drawn, so "{label}" was not used.')
                continue
            STATE_UTILITY.array(f'"{label}"', rows[label])
            values = numbered(rows, label)
            if not drawn.setdefault(State.parameter_of(state), values).equals(values):
                raise InputError(
                    f'The draws of "{column}" for "{arm.name}" differ from another arm\'s, though '
                    f'both take the state "{state}". Give this arm a state of its own.'
                )
    return drawn


def _beside_the_traces(group: Group, states: Mapping[str, AnyState]) -> list[str]:
    """Name the estimates that no column of a trace takes."""
    traces = [(arm, arm.trace) for arm in group.arms if arm.trace is not None]
    taken = {arm.state_of(str(column)) for arm, trace in traces for column in trace.columns}
    estimate = PublishedState | PooledState | PredictedState
    return [x for x, entry in states.items() if x not in taken and isinstance(entry, estimate)]


def _needs_no_draws(entry: AnyState | None) -> bool:
    is_exact = isinstance(entry, PublishedState) and entry.std_error == 0
    return is_exact or isinstance(entry, GivenState | PopulationState | Comorbidity)
