"""Give arms a base case from the model's own draws, where they have none of their own."""

from collections.abc import Collection
from typing import NamedTuple, TypeVar

import pandas as pd
from pydantic import ValidationError

from pyutil.appraisal.specification.arms import Treatment
from pyutil.appraisal.specification.file import File, OwnDraws, Probabilistic
from pyutil.appraisal.specification.filling.rows import require_per_patient
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.appraisal.specification.merging import Keys
from pyutil.appraisal.specification.mistakes import Key, Mistakes
from pyutil.appraisal.specification.tables import markers_among, tables_under
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.layouts.exports.columns import as_label, heading_for, row_names
from pyutil.readers.layouts.exports.dimensions import without_margins
from pyutil.readers.layouts.exports.draws import Drawn, read_outcomes, without_rows_apart
from pyutil.readers.layouts.exports.increments import Pair, read_increments
from pyutil.readers.layouts.exports.totals import naming_advice, review_unread

K = TypeVar("K")
_ARMS = tables_under(File, "arms")[0]


class Outcomes(NamedTuple):
    """One population's draws of QALYs and costs, by outcome."""

    by_arm: dict[str, dict[str, Drawn]]
    #: Where the model kept only the differences between arms.
    by_pair: dict[str, dict[Pair, Drawn]]


def drawn_outcomes(
    entry: OwnDraws,
    key: Key,
    labels: dict[str, str],
    inputs: Inputs,
    mistakes: Mistakes,
    blends: Collection[str],
) -> Outcomes:
    """Read one population's draws. A blend has none of its own, but a difference may name one."""
    outcomes = Outcomes({}, {})
    for name, only in {"file": None, "qalys": "qalys", "costs": "costs"}.items():
        if (source := getattr(entry, name)) is not None:
            with mistakes.at(*key, name), inputs.opened(source) as table:
                if only in outcomes.by_arm | outcomes.by_pair:
                    raise InputError(f"The table under file holds draws of {only} already.")
                is_sheet = isinstance(source.file, str) and not source.where
                rows = without_rows_apart(table, labels.values()) if is_sheet else table
                found = _read(rows, only, labels, blends)
                for absent in () if only else _absent(entry, found):
                    _review_absent(rows, absent)
                outcomes.by_arm.update(_per_patient(found.by_arm, source.cohort_size))
                outcomes.by_pair.update(_per_patient(found.by_pair, source.cohort_size))
    # An arm with no QALYs in any draw is the one that the others were measured from.
    qalys = outcomes.by_arm.get("qalys", {})
    if len(qalys) > 1 and len(zero := [arm for arm in qalys if not qalys[arm].any()]) == 1:
        for outcome in ("qalys", "costs"):
            if outcome in outcomes.by_arm and not outcomes.by_arm[outcome][zero[0]].any():
                own = outcomes.by_arm.pop(outcome)
                outcomes.by_pair[outcome] = {Pair(arm, zero[0]): own[arm] for arm in own}
    return outcomes


def _absent(entry: OwnDraws, found: Outcomes) -> list[str]:
    """Name the outcomes that neither the file holds nor another table gives."""
    given = found.by_arm | found.by_pair
    others = {"qalys": entry.qalys or entry.traces or entry.utilities, "costs": entry.costs}
    return [name for name, source in others.items() if name not in given and not source]


def _review_absent(table: pd.DataFrame, outcome: str) -> None:
    """Warn of columns that may hold an outcome. QALYs go by too many names to tell them by one."""
    advice = f"If they are drawn there, {naming_advice(outcome)}"
    if outcome == "costs":
        return review_unread(table.columns, outcome, advice)
    known = [heading_for("draw", table), heading_for("arm", table), *row_names(table)]
    if unread := [x for x in table.columns if x not in known and "cost" not in name_key(x)]:
        warn(f"No QALYs were read from {listed(unread, 'or')}. {advice}")


def _read(
    table: pd.DataFrame, only: str | None, labels: dict[str, str], blends: Collection[str]
) -> Outcomes:
    if (draw := heading_for("draw", table, labels.values())) is not None:
        table = without_margins(table, draw, above=True)
    if by_arm := read_outcomes(table, only, labels):
        return Outcomes(by_arm, {})
    arms = {label: arm for arm, label in labels.items()} | {name: name for name in blends}
    by_pair = {
        outcome: drawn
        for outcome in ([only] if only else ["qalys", "costs"])
        if (drawn := read_increments(table, outcome, arms, alone=bool(only)))
    }
    if not by_pair:
        raise InputError(
            f"No draws were found among {listed(table.columns)}. Give the columns draw, arm, qalys "
            'and costs, naming others as in columns = { qalys = "HEADING" }, or incremental_qalys '
            "and incremental_costs. A table with one column an arm goes under the key qalys or "
            "costs, and a trace for each draw under traces."
        )
    return Outcomes({}, by_pair)


def _per_patient(outcomes: dict[str, dict[K, Drawn]], size: float) -> dict[str, dict[K, Drawn]]:
    own = {outcome: {k: v / size for k, v in each.items()} for outcome, each in outcomes.items()}
    if "qalys" in own:
        require_per_patient(max(values.mean() for values in own["qalys"].values()))
    return own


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
        key = ("probabilistic", *within)
        blends = [name for name in arms if name not in figures]
        outcomes, increments = drawn_outcomes(entry, key, labels, inputs, mistakes, blends)
        for outcome, names in {"qalys": bare, "severity_qalys": bare, "costs": costless}.items():
            what = outcome.replace("qalys", "QALYs").replace("_", " ")
            if names and outcome in increments:
                why = f"The draws of the {what} are differences between arms, which give no totals."
                mistakes.add(key, f"{why} Give the base case's {what} for {listed(names)}.")
            if names and outcome in outcomes:
                for name in names:
                    figures[name].setdefault(outcome, float(outcomes[outcome][name].mean()))
                place = f' in "{subgroup}"' if subgroup else ""
                warn(f"The {what} of {listed(names)}{place} are the means of their draws.")
        unread = [name for name in bare if figures[name].keys() <= Treatment.model_fields.keys()]
        tabled = [name for name in figures if ("arms", name, *within) in mistakes.origins]
        if mistakes.touch(key) or mistakes.excused(("arms",)):
            mistakes.set_aside |= {("arms", name, *within) for name in bare}
        elif unread and (tabled or entry.file):
            mistakes.add(("arms",), _no_qalys(unread, tabled))
            mistakes.set_aside |= {("arms", name, *within) for name in unread}


def _no_qalys(arms: list[str], tabled: list[str]) -> str:
    """Explain that a table lacks some arms, or else that its QALYs were not recognised."""
    advice = f"If a table holds them, {naming_advice('qalys')}"
    if tabled and set(tabled).isdisjoint(arms):
        advice = f'The results are for {listed(tabled)}. For another name, add label = "NAME".'
    return f"No QALYs were found for {listed(arms)}. {advice}"


def _tables_in(keys: Keys, section: str) -> dict[str, Keys]:
    entries = keys.get(section)
    named = entries.items() if isinstance(entries, dict) else ()
    return {name: entry for name, entry in named if isinstance(entry, dict)}
