"""The rules that tie an appraisal file's keys to one another."""

from collections.abc import Collection, Iterable
from graphlib import CycleError, TopologicalSorter

from pyutil.appraisal import schema
from pyutil.appraisal.mistakes import Key, Mistakes
from pyutil.appraisal.names import label_key
from pyutil.appraisal.plan import EVERYONE
from pyutil.appraisal.traces import RESERVED, mentions_death
from pyutil.errors import suggestion
from pyutil.population.cohorts import NICE_DISCOUNT_RATE

_REFERENCE = ("ref_age", "ref_prop_female")
#: For each kind of state: the keys that it needs, and those that it may also have.
_STATE_KEYS = {
    "mean": (("std_error", *_REFERENCE), ("value_set",)),
    "model": ((), ("at", *_REFERENCE)),
    "combines": ((), ("baselines", "joint_baseline", *_REFERENCE)),
}
_FIT_KEYS = ("formula", "type", "weights", "cluster", "covariance")
MODEL_OPTIONS = {
    "two-part": ("disutility", "family", "link"),
    "aldvmm": ("components", "membership", "limits"),
}


class _Entry:
    """One table of the file, and the ways in which its keys can be wrong."""

    def __init__(self, mistakes: Mistakes, table: schema.Table, *key: str) -> None:
        self.mistakes, self.table, self.key = mistakes, table, key

    def has(self, name: str) -> bool:
        return name in self.table.model_fields_set or self.mistakes.excused((*self.key, name))

    def needs(self, *names: str, why: str = "") -> None:
        for name in names:
            if not self.has(name):
                self.mistakes.add((*self.key, name), f"This key is missing. {why}".strip())

    def refuses(self, names: Iterable[str], why: str) -> None:
        for name in names:
            if name in self.table.model_fields_set:
                self.mistakes.add((*self.key, name), f"This key has no use {why}.")

    def together(self, *names: str) -> None:
        if any(map(self.has, names)):
            self.needs(*names, why=f"These go together: {', '.join(names)}.")

    def one_of(self, *names: str) -> str | None:
        given = [name for name in names if self.has(name)]
        if len(given) == 1:
            return given[0]
        self.mistakes.add(self.key, f"Give exactly one of these keys: {', '.join(names)}.")
        return None

    def refers(self, key: Key, names: Iterable[str], section: str, known: Collection[str]) -> None:
        for name in names:
            if name not in known and not self.mistakes.excused((section, name)):
                message = f'There is no "{name}" under [{section}]. {suggestion(name, known)}'
                self.mistakes.add((*self.key, *key), message)


def check(file: schema.File, mistakes: Mistakes) -> None:
    """Note every key that is missing, out of place, or names something that does not exist."""
    _Entry(mistakes, file).needs("format", why=f"Put format = {schema.FORMAT} on the first line.")
    _Entry(mistakes, file.population, "population").needs("age", "prop_female")
    for name, cohort in file.subgroups.items():
        _Entry(mistakes, cohort, "subgroups", name).needs("age", "prop_female")
    if file.life_table.file:
        _Entry(mistakes, file.life_table, "life_table").refuses(["country", "release"], "with file")
    if file.norms.file:
        _Entry(mistakes, file.norms, "norms").refuses(["name"], "with file")
    if not (file.states or file.arms or mistakes.touch(("states",)) or mistakes.touch(("arms",))):
        mistakes.add(("states",), "There is nothing to evaluate. Give [states], [arms] or both.")
    _check_names(file, mistakes)
    for name, model in file.models.items():
        _check_model(model, _Entry(mistakes, model, "models", name))
    for name, state in file.states.items():
        _check_state(file, state, _Entry(mistakes, state, "states", name))
    _check_no_circle(file, mistakes)
    for name, disutility in file.disutilities.items():
        entry = _Entry(mistakes, disutility, "disutilities", name)
        entry.needs("mean", "std_error", "duration")
        entry.together(*_REFERENCE)
    _check_arms(file, mistakes)


def _check_names(file: schema.File, mistakes: Mistakes) -> None:
    reserved = {"states": RESERVED, "subgroups": {label_key(EVERYONE)}}
    for section in ("subgroups", "states", "disutilities", "arms"):
        seen: dict[str, str] = {}
        for name in getattr(file, section):
            if section == "states" and mentions_death(name) and file.states[name].mean == 0:
                mistakes.add((section, name), "Leave this state out: the dead always count as 0.")
            elif not label_key(name) or label_key(name) in reserved.get(section, ()):
                mistakes.add((section, name), "This name is reserved. Choose another.")
            elif (first := seen.setdefault(label_key(name), name)) != name:
                mistakes.add((section, name), f'This name is too like "{first}" to tell apart.')


def _check_model(model: schema.Model, entry: _Entry) -> None:
    if entry.has("file"):
        options = (key for keys in MODEL_OPTIONS.values() for key in keys)
        entry.refuses([*_FIT_KEYS, *options], "with a saved model")
    else:
        entry.needs("data", "formula", why="A model is fitted to data, or read from a saved file.")
        for kind, keys in MODEL_OPTIONS.items():
            if kind != model.type and not entry.mistakes.excused((*entry.key, "type")):
                entry.refuses(keys, f'with type = "{model.type}"')
    if model.score:
        entry.needs("data")
        entry.refuses(["value_set"], "here, since the scoring sets it")
        scoring = _Entry(entry.mistakes, model.score, *entry.key, "score")
        scoring.needs("instrument")
        if (model.score.instrument or "").startswith("EQ-5D"):
            scoring.needs("value_set")
        elif model.score.instrument:
            scoring.refuses(["value_set"], "with the AQoL")


def _check_state(file: schema.File, state: schema.State, entry: _Entry) -> None:
    if (kind := entry.one_of(*_STATE_KEYS)) is None:
        return
    needed, optional = _STATE_KEYS[kind]
    entry.needs(*needed)
    allowed = {kind, "source", *needed, *optional}
    entry.refuses((key for key in schema.State.model_fields if key not in allowed), f"with {kind}")
    if kind == "model":
        entry.together(*_REFERENCE)
        entry.refers(("model",), filter(None, [state.model]), "models", file.models)
    if kind == "combines":
        entry.together("baselines", "joint_baseline", *_REFERENCE)
    if state.combines is not None:
        entry.refers(("combines",), state.combines, "states", file.states)
        _check_conditions(file, state, state.combines, entry)


def _check_conditions(
    file: schema.File, state: schema.State, conditions: list[str], entry: _Entry
) -> None:
    key = (*entry.key, "combines")
    if len(conditions) < 2 or len(set(conditions)) < len(conditions):
        entry.mistakes.add(key, "Name two or more different states.")
    if state.baselines is None:
        return
    if len(state.baselines) != len(conditions):
        entry.mistakes.add((*entry.key, "baselines"), "Give one for each state that is combined.")
    if any(file.states[name].combines for name in conditions if name in file.states):
        entry.mistakes.add(
            key, "With baselines, each state must be a mean or a model's prediction."
        )


def _check_no_circle(file: schema.File, mistakes: Mistakes) -> None:
    try:
        TopologicalSorter({name: s.combines or () for name, s in file.states.items()}).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        message = f"This comorbidity is circular: {' needs '.join(circle)}."
        mistakes.add(("states", circle[0], "combines"), message)


def _check_arms(file: schema.File, mistakes: Mistakes) -> None:
    arms = {name: _Entry(mistakes, arm, "arms", name) for name, arm in file.arms.items()}
    marked = (
        arm.comparator or mistakes.excused(("arms", n, "comparator"))
        for n, arm in file.arms.items()
    )
    if arms and not any(marked):
        mistakes.add(("arms",), "No arm is current care. Mark one with comparator = true.")
    shared = [key for key in ("costs", "carer_qalys") if any(e.has(key) for e in arms.values())]
    for name, arm in file.arms.items():
        arms[name].refers(("subgroups",), arm.subgroups, "subgroups", file.subgroups)
        for subgroup in file.subgroups:
            key = ("arms", name, "subgroups", subgroup)
            if subgroup not in arm.subgroups and not mistakes.excused(key):
                mistakes.add(key, "This table is missing. A subgroup needs its own trace or qalys.")
        entries = [(arm, arms[name])] + [
            (figures, _Entry(mistakes, figures, "arms", name, "subgroups", subgroup))
            for subgroup, figures in arm.subgroups.items()
        ]
        for figures, entry in entries:
            entry.needs(*shared, why="Another arm has it, so all need it. Write 0 for none.")
            entry.refuses(
                {"costs", "carer_qalys"} - set(shared), "unless the whole population has it"
            )
            _check_figures(file, figures, entry, comparator=arm.comparator)


def _check_figures(
    file: schema.File, figures: schema.Figures, entry: _Entry, *, comparator: bool
) -> None:
    kind = entry.one_of("trace", "qalys")
    if kind == "trace":
        entry.refuses(["qalys_std_error", "severity_qalys"], "with trace")
        entry.refers(("events",), figures.events or {}, "disutilities", file.disutilities)
        _Entry(entry.mistakes, file.settings, "settings").needs(
            "cycle_length", why="A trace cannot be read without it."
        )
    elif kind == "qalys":
        entry.refuses(["events", "read"], "with qalys, which are taken as final")
        if comparator and file.settings.discount_rate != NICE_DISCOUNT_RATE:
            why = "The shortfall needs the comparator's lifetime QALYs discounted at 3.5%."
            entry.needs("severity_qalys", why=why)
