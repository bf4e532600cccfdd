"""Gather all the evidence, or raise one error that lists every mistake in the appraisal."""

from dataclasses import dataclass, replace

from pyutil.appraisal.calculation.engine import Calculation
from pyutil.appraisal.evidence import draws
from pyutil.appraisal.evidence.models import Fitted, JointMeans
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.appraisal.evidence.planning import Planner
from pyutil.appraisal.evidence.unchanged import unchanged
from pyutil.appraisal.plan import Plan
from pyutil.appraisal.specification import file as keys
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.parsing import Case, Specification
from pyutil.appraisal.specification.scenarios import in_words
from pyutil.common.arguments import Floats
from pyutil.draws import draw_count
from pyutil.errors import InputError, collected_warnings, listed, suggestion, warn
from pyutil.regression.pooling import PooledUtility
from pyutil.tables import Source

#: Draws by states by cycles, over all groups: a few minutes' work.
MOST_UTILITIES = 2 * 10**10
#: Inputs by comparisons by thresholds, over all groups: the rows of the threshold analysis.
MOST_SEARCHES = 500_000


@dataclass(frozen=True)
class Scenario:
    """A named scenario's plan, what it changes, and the warnings that reading it raised."""

    plan: Plan | None
    changes: str
    notes: list[str]


@dataclass(frozen=True)
class Evidence:
    """A plan with its draws and scenarios, and what it was made from."""

    plan: Plan
    file: keys.File
    draws: dict[str, Floats]
    #: By group.
    own_draws: dict[str, OwnDraws]
    scenarios: dict[str, Scenario]
    models: dict[str, Fitted | JointMeans]
    pools: dict[str, PooledUtility]
    sources: tuple[Source, ...]
    inputs: Inputs


def gather(specification: Specification) -> Evidence:
    """Read and fit all that a specification names."""
    inputs, mistakes = specification.inputs, specification.base.mistakes
    base = Planner(specification.base, inputs)
    plan, scenarios = base.plan(), {}
    own_mistakes = {}
    for name, case in specification.scenarios.items():
        scenarios[name], found = _scenario(case, plan, mistakes, inputs)
        if name in specification.optional and found:
            scenarios[name] = replace(scenarios[name], plan=None, notes=[why for _, why in found])
        else:
            own_mistakes[name] = found
    for name, found in own_mistakes.items():
        for key, message in found:
            mistakes.add(("scenarios", name, *key), message)
    mistakes.refuse(specification.name)
    _require_bounded(plan)
    if outside := inputs.outside:
        warn(f"The appraisal read {listed(outside)} from outside its own folder.")
    file = base.file
    with collected_warnings():
        drawn = draws.draw_inputs(plan, base.models, file.states)
    sources = tuple(base.sources)
    return Evidence(
        plan, file, drawn, base.own, scenarios, base.models, base.pools, sources, inputs
    )


def _scenario(
    case: Case, base: Plan, known: Mistakes, inputs: Inputs
) -> tuple[Scenario, list[tuple[Key, str]]]:
    """Return a scenario, and those of its mistakes that do not follow from the base case's."""
    with collected_warnings() as notes:
        plan = Planner(case, inputs).plan()
    if not (known.found or case.mistakes.found):
        for name in _idle_states(plan, base):
            why = "This is not a state of the base case, and no arm takes it."
            advice = suggestion(name, [state.name for state in base.states])
            case.mistakes.add(("states", name), f"{why} {advice}")
    found = [
        (key, message)
        for key, message in case.mistakes.found
        if (key, message) not in known.found and (case.gives(key) or not known.touch(key[:1]))
    ]
    notes = [*case.notes, *notes, *unchanged(case)]
    return Scenario(plan, in_words(case.changes), notes), found


def _require_bounded(plan: Plan) -> None:
    inputs = len(plan.states) + len(plan.disutilities)
    draw_count(plan.draws, sum(inputs + 2 * len(group.arms) for group in plan.groups))
    with collected_warnings():
        cycles = sum(Calculation(plan, group).timeline.cycles for group in plan.groups)
    if (total := plan.draws * len(plan.states) * cycles) > MOST_UTILITIES:
        raise InputError(
            f"These draws, states and cycles make {total:,} utilities, but an appraisal may have "
            f"at most {MOST_UTILITIES:,}. Ask for fewer draws."
        )
    comparators = [[arm.comparator for arm in group.arms] for group in plan.groups]
    pairs = sum(marks.count(True) * marks.count(False) for marks in comparators)
    if (total := inputs * pairs * len(plan.thresholds)) > MOST_SEARCHES:
        raise InputError(
            f"These utilities, comparisons and thresholds make {total:,} threshold analyses, but "
            f"an appraisal may have at most {MOST_SEARCHES:,}. Give fewer thresholds or arms."
        )


def _idle_states(scenario: Plan, base: Plan) -> list[str]:
    """Name the states that a scenario adds, but whose utility nothing takes."""
    used = {*scenario.traced, *(state.name for state in base.states)}
    used |= {x for s in scenario.states for x in (*s.combines, *(to for _, to in s.changes))}
    return [state.name for state in scenario.states if state.name not in used]
