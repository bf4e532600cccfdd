"""The rules that tie one part of an appraisal to another."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from pyutil.appraisal.plan import EVERYONE, POPULATION
from pyutil.appraisal.specification.arms import (
    AbsentArm,
    AnyEvents,
    Arm,
    BlendedArm,
    During,
    TotalArm,
    TracedArm,
    Treatment,
)
from pyutil.appraisal.specification.file import FORMAT, File
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.tables import MISSING, Table
from pyutil.appraisal.specification.utilities import (
    REFERENCE,
    AnyState,
    Comorbidity,
    PooledState,
    PredictedState,
    PublishedState,
)
from pyutil.common.discounting import rate_in_words
from pyutil.common.text import CONTROLS
from pyutil.errors import name_key, suggestion
from pyutil.readers.layouts.exports.clocks import CLOCKS
from pyutil.readers.layouts.exports.columns import matching, means_dead, state_of
from pyutil.severity.rules import severity_rules

#: Names that mean something else in a trace or in the table of utilities by cycle.
_RESERVED = {
    "states": CLOCKS | {"group", "baseline", "draw", "timestart"},
    "subgroups": {name_key(EVERYONE)},
}


def check(file: File, mistakes: Mistakes) -> None:
    """Note every key that is missing, or that names something which does not exist."""
    checker = _Checker(file, mistakes)
    checker.needs(file, (), "format", why=f"Put format = {FORMAT} on the first line.")
    checker.needs(file, (), "population", why="Give age and prop_female, or patients.")
    if not (file.states or file.arms or mistakes.touch(("states",)) or mistakes.touch(("arms",))):
        mistakes.add(("states",), "There is nothing to evaluate. Give [states], [arms] or both.")
    checker.names()
    checker.settings()
    for name, state in file.states.items():
        checker.state(state, ("states", name))
    checker.no_circle()
    checker.events(file.events, ("events",))
    checker.arms()


def is_dead(file: File, state: str) -> bool:
    """Tell whether a listed state is the dead, by its name or by the setting."""
    names = [state, state_of(state)]
    return any(map(means_dead, names)) or any(matching(x, names) for x in file.settings.dead)


def arms_in(file: File, subgroup: str | None) -> Iterator[tuple[str, Arm, Key]]:
    """Yield each arm that is an option in a population, with its figures there and their key."""
    for name, arm in file.arms.items():
        figures = arm if subgroup is None else arm.subgroups.get(subgroup)
        if figures is not None and not isinstance(figures, AbsentArm):
            inherited: dict[str, object] = {
                key: getattr(arm, key)
                for key in ("comparator", "label", "states", "events")
                if arm.has(key) and not figures.has(key) and key in type(figures).model_fields
            }
            within = () if subgroup is None else ("subgroups", subgroup)
            yield name, figures.model_copy(update=inherited), ("arms", name, *within)


def events_of(file: File, arm: TracedArm) -> dict[str, AnyEvents]:
    """Return an arm's events. A number alone changes only the number of those that all share."""
    events = dict(file.events)
    for name, own in (arm.events or {}).items():
        only_number = name in events and own.model_fields_set == {"number"}
        events[name] = (
            events[name].model_copy(update={"number": own.number}) if only_number else own
        )
    return events


def _depends_on(state: AnyState) -> list[str]:
    return [*(state.combines if isinstance(state, Comorbidity) else ()), *state.changes.values()]


@dataclass(frozen=True)
class _Checker:
    file: File
    mistakes: Mistakes

    def needs(self, table: Table, key: Key, *names: str, why: str = "") -> None:
        for name in names:
            if not (table.has(name) or self.mistakes.excused((*key, name))):
                self.mistakes.add((*key, name), f"{MISSING} {why}".strip())

    def refers(self, key: Key, names: Iterable[str], section: str) -> None:
        known = [*getattr(self.file, section), *self.mistakes.names_set_aside(section)]
        for name in names:
            if name not in known and not self.mistakes.excused((section,)):
                message = f'There is no "{name}" under [{section}]. {suggestion(name, known)}'
                self.mistakes.add(key, message)

    def names(self) -> None:
        for section in ("subgroups", "states", "disutilities", "arms"):
            seen: dict[str, str] = {}
            for name in getattr(self.file, section):
                if not name_key(name) or name_key(name) in _RESERVED.get(section, ()):
                    self.mistakes.add((section, name), "This name is reserved. Choose another.")
                elif CONTROLS.search(name):
                    self.mistakes.add((section, name), "A name cannot hold a control character.")
                elif (first := seen.setdefault(name_key(name), name)) != name:
                    message = f'This name is too like "{first}" to tell apart.'
                    self.mistakes.add((section, name), message)

    def settings(self) -> None:
        settings, drawn = self.file.settings, self.file.probabilistic
        self.refers(("settings", "states"), settings.states.values(), "states")
        self.refers(("probabilistic", "subgroups"), drawn.subgroups if drawn else (), "subgroups")
        key = ("settings", "severity_comparator")
        self.refers(key, filter(None, [settings.severity_comparator]), "arms")
        key, ordered = ("settings", "ordered"), [x for chain in settings.ordered for x in chain]
        self.refers(key, ordered, "states")
        if len(set(ordered)) < len(ordered) or any(len(chain) < 2 for chain in settings.ordered):
            self.mistakes.add(key, "List two or more states, the best first, and each only once.")
        for name in ordered:
            if not isinstance(self.file.states.get(name), PublishedState | PooledState | None):
                self.mistakes.add(key, f'"{name}" is not a published or pooled mean.')

    def state(self, state: AnyState, key: Key) -> None:
        if is_dead(self.file, key[1]):
            if not (isinstance(state, PublishedState) and state.mean == 0):
                self.mistakes.add(key, "This name is reserved for the dead, who count as 0.")
            return
        changes = [name for name in state.changes.values() if name != POPULATION]
        self.refers((*key, "changes"), changes, "states")
        has_own_reference = isinstance(state, PublishedState | PooledState) and state.adjust
        if isinstance(state, PredictedState):
            self.refers((*key, "model"), [state.model], "models")
        if isinstance(state, Comorbidity):
            self.refers((*key, "combines"), state.combines, "states")
            has_own_reference = bool(state.baselines)
            parts = [self.file.states.get(name) for name in state.combines]
            measured = PublishedState | PooledState | PredictedState | None
            if state.baselines and not all(isinstance(part, measured) for part in parts):
                message = "With baselines, each state must be a mean or a model's prediction."
                self.mistakes.add((*key, "combines"), message)
        adjusted = self.file.settings.adjustment != "none"
        if has_own_reference and adjusted and not any(map(state.has, REFERENCE)):
            why = (
                "Adjusting for age and sex needs ref_age and ref_prop_female, of the people in "
                'whom the utility was measured. For no adjustment, set adjustment = "none" under '
                "[settings], or adjust = false here."
            )
            if not self.mistakes.excused(("settings", "adjustment")):
                self.needs(state, key, "ref_age", why=why)

    def no_circle(self) -> None:
        try:
            TopologicalSorter({n: _depends_on(s) for n, s in self.file.states.items()}).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
            message = f"This state is circular: {' needs '.join(circle)}."
            self.mistakes.add(("states", circle[0]), message)

    def events(self, events: dict[str, AnyEvents], key: Key) -> None:
        self.refers(key, events, "disutilities")
        for name, each in events.items():
            if (loss := self.file.disutilities.get(name)) is None:
                continue
            if not isinstance(each, During) or each.per:
                why = "Each event loses the disutility for this long. For a loss in QALYs, write 1."
                self.needs(loss, ("disutilities", name), "duration", why=why)
            elif loss.duration is not None:
                self.mistakes.add(
                    (*key, name),
                    f'"{name}" has a duration, so say how often it happens, as in per = "week". '
                    "For a loss that lasts as long as the state, leave its duration out.",
                )

    def arms(self) -> None:
        file, has_comparator = self.file, False
        for name, arm in file.arms.items():
            key = ("arms", name, "subgroups")
            self.refers(key, arm.subgroups, "subgroups")
            for subgroup in file.subgroups:
                if subgroup in arm.subgroups and arm.subgroups[subgroup].subgroups:
                    self.mistakes.add((*key, subgroup, "subgroups"), "Subgroups cannot be nested.")
                missing = subgroup not in arm.subgroups and not isinstance(arm, AbsentArm)
                if missing and not self.mistakes.excused((*key, subgroup)):
                    self.mistakes.add(
                        (*key, subgroup),
                        "This table is missing. A subgroup needs its own trace or qalys, or "
                        "available = false.",
                    )
        for population in (None, *file.subgroups):
            arms = list(arms_in(file, population))
            has_comparator |= any(arm.comparator for _, arm, _ in arms)
            self._group(arms)
        if (
            file.arms
            and not has_comparator
            and not any(k[0] == "arms" for k in self.mistakes.set_aside)
        ):
            self.mistakes.add(("arms",), "No arm is current care. Mark one with comparator = true.")

    def _group(self, arms: list[tuple[str, Arm, Key]]) -> None:
        treatments = {name: arm for name, arm, _ in arms if isinstance(arm, Treatment)}
        shared = [k for k in ("costs", "carer_qalys") if any(a.has(k) for a in treatments.values())]
        blended = {x for _, arm, _ in arms if isinstance(arm, BlendedArm) for x in arm.blend}
        for name, arm, key in arms:
            if isinstance(arm, Treatment):
                why = "Another arm has it, so all need it. Write 0 for none."
                self.needs(arm, key, *shared, why=why)
            if isinstance(arm, TracedArm):
                self._traced(arm, key)
            if isinstance(arm, TotalArm) and (arm.comparator or name in blended):
                self._total(arm, key)
            for part in arm.blend if isinstance(arm, BlendedArm) else ():
                self.refers((*key, "blend"), [part], "arms")
                known = part in self.file.arms and not self.mistakes.touch(("arms", part))
                if known and part not in treatments:
                    self.mistakes.add((*key, "blend"), f'"{part}" has no trace or qalys here.')

    def _traced(self, arm: TracedArm, key: Key) -> None:
        why = "A trace cannot be read without it."
        self.needs(self.file.settings, ("settings",), "cycle_length", why=why)
        if self.file.settings.trace_start:
            why = "The trace starts after another stage, so give that stage's QALYs, or 0."
            self.needs(arm, key, "qalys_before", why=why)
        self.refers((*key, "states"), (arm.states or {}).values(), "states")
        events = events_of(self.file, arm)
        self.events({name: events[name] for name in arm.events or ()}, (*key, "events"))

    def _total(self, arm: TotalArm, key: Key) -> None:
        settings = self.file.settings
        rules = settings.rules or severity_rules()
        if rate_in_words(settings.discount_rate) != rate_in_words(rules.discount_rate):
            rate = rate_in_words(rules.discount_rate)
            why = f"The shortfall needs the comparator's lifetime QALYs discounted at {rate}."
            self.needs(arm, key, "severity_qalys", why=why)
