"""Give arms a base case from the model's own draws, where they have none of their own."""

from pydantic import ValidationError

from pyutil.appraisal.specification.file import File, OwnDraws, Probabilistic
from pyutil.appraisal.specification.filling.rows import require_per_patient
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.merging import Keys
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.tables import markers_among, tables_under
from pyutil.errors import InputError, listed, warn
from pyutil.readers.layouts.exports.columns import as_label
from pyutil.readers.layouts.exports.draws import Drawn, read_outcomes, without_rows_apart

_ARMS = tables_under(File, "arms")[0]


def drawn_outcomes(
    entry: OwnDraws, key: Key, labels: dict[str, str], inputs: Inputs, mistakes: Mistakes
) -> dict[str, dict[str, Drawn]]:
    """Read one population's draws of QALYs and costs, by outcome and arm."""
    outcomes: dict[str, dict[str, Drawn]] = {}
    for name, only in {"file": None, "qalys": "qalys", "costs": "costs"}.items():
        if (source := getattr(entry, name)) is not None:
            with mistakes.at(*key, name), inputs.opened(source) as table:
                if only in outcomes:
                    raise InputError(f"The table under file holds draws of {only} already.")
                is_sheet = isinstance(source.file, str) and not source.where
                rows = without_rows_apart(table) if is_sheet else table
                for outcome, by_arm in read_outcomes(rows, only, labels).items():
                    own = {arm: values / source.cohort_size for arm, values in by_arm.items()}
                    if outcome == "qalys":
                        require_per_patient(max(values.mean() for values in own.values()))
                    outcomes[outcome] = own
    return outcomes


def fill_from_draws(raw: Keys, inputs: Inputs, mistakes: Mistakes) -> None:
    """Add the mean QALYs to each arm that has no results, and the mean costs if none has costs."""
    try:
        drawn = Probabilistic.model_validate(raw.get("probabilistic", {}))
    except ValidationError:
        # Checking the whole appraisal reports this, with the rest.
        return
    arms = _tables_in(raw, "arms")
    for subgroup, entry in [(None, drawn), *drawn.subgroups.items()]:
        within = () if subgroup is None else ("subgroups", subgroup)
        figures = {
            name: own
            for name, arm in arms.items()
            if (own := _tables_in(arm, "subgroups").get(subgroup) if subgroup else arm) is not None
            and own.keys().isdisjoint({"blend", "available"})
        }
        bare = [name for name, own in figures.items() if not markers_among(own, _ARMS)]
        costless = [] if any("costs" in own for own in figures.values()) else list(figures)
        if not (bare or costless):
            continue
        labels = {x: as_label((arms[x] | own).get("label", x)) for x, own in figures.items()}
        outcomes = drawn_outcomes(entry, ("probabilistic", *within), labels, inputs, mistakes)
        for outcome, names in {"qalys": bare, "severity_qalys": bare, "costs": costless}.items():
            if names and outcome in outcomes:
                for name in names:
                    figures[name].setdefault(outcome, float(outcomes[outcome][name].mean()))
                place = f' in "{subgroup}"' if subgroup else ""
                what = outcome.replace("qalys", "QALYs").replace("_", " ")
                warn(f"The {what} of {listed(names)}{place} are the means of their draws.")
        if mistakes.touch(("probabilistic", *within)):
            mistakes.set_aside |= {("arms", name, *within) for name in bare}


def _tables_in(keys: Keys, section: str) -> dict[str, Keys]:
    entries = keys.get(section)
    named = entries.items() if isinstance(entries, dict) else ()
    return {name: entry for name, entry in named if isinstance(entry, dict)}
