"""The tables that describe an appraisal's evidence."""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Any, cast

import numpy as np
import pandas as pd

from pyutil.appraisal.analyses.base_case import Row
from pyutil.appraisal.evidence.gathering import Evidence
from pyutil.appraisal.evidence.models import Fitted
from pyutil.appraisal.evidence.own_draws import OwnDraws
from pyutil.appraisal.plan import DEATHS, Events, Group, Plan, State
from pyutil.appraisal.specification.utilities import Design, PredictedState
from pyutil.common.arguments import Floats, column
from pyutil.common.cycles import in_words
from pyutil.errors import PyutilError, collected_warnings, name_key
from pyutil.readers.layouts.exports.columns import heading_for
from pyutil.regression import calibration, fit_measures
from pyutil.trials import trial_visits

_ESTIMATE = ["mean", "std_error", "conf_low", "conf_high", "ref_age", "ref_prop_female"]
_VISITS = ("visit", "avisit", "week", "month")


class Distribution(StrEnum):
    """How a state's utility is drawn."""

    FIXED = "fixed"
    BETA = "beta"
    ORDERED = "ordered beta"
    NORMAL = "multivariate normal"
    COMBINED = "recalculated from its conditions"
    OWN = "the model's own"


def distributions(plan: Plan, own: list[dict[str, Floats]]) -> dict[str, list[Distribution]]:
    """Return how each state is drawn in each group, given each group's `own` draws of utilities."""
    ordered = {name for chain in plan.ordered for name in chain}
    return {
        state.name: [
            Distribution.OWN if state.parameter in drawn else _distribution(state, ordered)
            for drawn in own
        ]
        for state in plan.states
    }


def states(plan: Plan, own: Iterable[OwnDraws]) -> pd.DataFrame:
    """Return one row per state. `own` holds each group's draws from the model."""
    drawn_from = distributions(plan, [each.utilities for each in own])
    rows = [
        {
            "state": each.name,
            "origin": each.origin,
            "distribution": ", or ".join(x.value for x in dict.fromkeys(drawn_from[each.name])),
            "note": " ".join(_notes(plan, each)),
            **vars(each),
        }
        for each in plan.states
    ]
    labels = ["value_set", "source", "justification", "distribution", "note"]
    return pd.DataFrame(rows, columns=["state", "origin", *_ESTIMATE, *labels])


def disutilities(plan: Plan) -> pd.DataFrame:
    """Return one row per disutility."""
    rows = [{"disutility": each.name, **vars(each)} for each in plan.disutilities]
    labels = ["years", "value_set", "source", "justification", "carer"]
    return pd.DataFrame(rows, columns=["disutility", *_ESTIMATE, *labels])


def events(plan: Plan, group: Group) -> Iterator[Row]:
    """Yield how often each arm meets each disutility."""
    lasting = {loss.name: np.isnan(loss.years) for loss in plan.disutilities}
    for arm in group.arms:
        for name, each in arm.exposures.items():
            basis = _basis(each, is_lasting=lasting[name])
            yield {"arm": arm.name, "disutility": name, "number": each.number, "basis": basis}


def models(evidence: Evidence) -> dict[str, dict[str, pd.DataFrame]]:
    """Return each table about the regressions, by model."""
    fitted = {name: each for name, each in evidence.models.items() if isinstance(each, Fitted)}
    tables = {"coefficients": {name: each.model.tidy() for name, each in fitted.items()}}
    makers = {"model_fit": _fit, "calibration": _calibration, "observations": _observations}
    for table, make in (makers | {"completion": _completion}).items():
        tables[table] = {}
        for name, each in fitted.items():
            at = [
                s.at
                for s in evidence.file.states.values()
                if isinstance(s, PredictedState) and s.model == name
            ]
            # The fit has announced the rows left out, and a saved model's data need no outcome.
            try:
                with collected_warnings():
                    tables[table][name] = (
                        pd.DataFrame() if each.data is None else make(each, each.data, at)
                    )
            except PyutilError:
                continue
    return tables


def model_terms(evidence: Evidence) -> dict[str, dict[str, Any]]:
    """Return each model's coefficients and covariance, and each state's slope on them."""
    terms = {}
    for name, model in evidence.models.items():
        slopes = {}
        for state in (state for state in evidence.plan.states if state.model == name):
            entry = cast(PredictedState, evidence.file.states[state.name])
            scale = state.mapped_from[2] if state.mapped_from else 1
            slopes[state.name] = scale * model.slopes(state.name, entry)
        terms[name] = model.terms | {
            "slopes": pd.DataFrame(slopes, model.terms["coefficients"].index)
        }
    return terms


def _fit(fitted: Fitted, data: pd.DataFrame, profiles: list[Any]) -> pd.DataFrame:
    measures = fit_measures(fitted.model, data).dropna()
    return pd.DataFrame({"measure": measures.index, "value": measures.to_numpy()})


def _calibration(fitted: Fitted, data: pd.DataFrame, profiles: list[Any]) -> pd.DataFrame:
    return calibration(fitted.model, data).rename(columns={"group": "rank"})


def _observations(fitted: Fitted, data: pd.DataFrame, profiles: list[Any]) -> pd.DataFrame:
    """Count patients and observations by arm, and by the variables that set the states apart."""
    design = _design(fitted, data)
    names = dict.fromkeys(column(data, name).name for at in profiles for name in at)
    splits = [name for name in names if name != design["arm"] and data[name].nunique() <= 20]
    rows = pd.DataFrame(
        {
            "arm": "All" if design["arm"] is None else data[design["arm"]].astype(str),
            "state": _joined(data, splits),
            "patient": data.index if design["patient"] is None else data[design["patient"]],
            "utility": _outcome(fitted, data),
        }
    ).dropna(subset="utility")
    if design["arm"] is not None:
        rows = pd.concat([rows, rows.assign(arm="All")])
    grouped = rows.groupby(["arm", "state"], sort=False)
    table = grouped["utility"].agg(observations="size", mean="mean", sd="std")
    table.insert(
        0, "patients", np.nan if design["patient"] is None else grouped["patient"].nunique()
    )
    return table.reset_index()


def _completion(fitted: Fitted, data: pd.DataFrame, profiles: list[Any]) -> pd.DataFrame:
    """Count the answers, the deaths and the dropouts by arm and visit."""
    design, named = _design(fitted, data), fitted.design or Design()
    if design["patient"] is None or design["visit"] is None:
        return pd.DataFrame()
    visits = trial_visits(
        data,
        arm=design["arm"],
        patient=design["patient"],
        time=design["visit"],
        utility=str(_outcome(fitted, data).name),
        death=named.death,
        time_unit=named.time_unit,
    )
    return visits.completion().astype({"arm": str, "visit": str})


def _design(fitted: Fitted, data: pd.DataFrame) -> Mapping[str, Any]:
    estimation = fitted.model.estimation
    visits = (label for label in data.columns if name_key(label) in _VISITS)
    usual = {
        "patient": estimation and estimation.cluster,
        "arm": heading_for("arm", data),
        "visit": next(visits, None),
    }
    named = {role: getattr(fitted.design, role, None) or name for role, name in usual.items()}
    return {role: column(data, name).name if name else None for role, name in named.items()}


def _outcome(fitted: Fitted, data: pd.DataFrame) -> "pd.Series[float]":
    estimation = fitted.model.estimation
    return column(data, estimation.outcome if estimation else "utility")


def _joined(data: pd.DataFrame, labels: list[Any]) -> Any:
    parts = [data[label].astype(str) for label in labels]
    if len(parts) > 1:
        parts = [f"{label} " + part for label, part in zip(labels, parts, strict=True)]
    return parts[0].str.cat(parts[1:], sep=", ") if len(parts) > 1 else next(iter(parts), "All")


def _distribution(state: State, ordered: set[str]) -> Distribution:
    if state.combines:
        return Distribution.COMBINED
    if not (state.measured and state.std_error > 0):
        return Distribution.FIXED
    beta = Distribution.ORDERED if state.name in ordered else Distribution.BETA
    return Distribution.NORMAL if state.model else beta


def _notes(plan: Plan, state: State) -> Iterator[str]:
    if state.mapped_from:
        yield f"Mapped from {state.mapped_from[1]:.3f} on {state.mapped_from[0]}."
    if state.population_share not in (None, 1):
        yield f"It is {100 * (state.population_share or 0):g}% of the general population's."
    if state.dying_within:
        yield f"It is taken by those who die within {in_words(state.dying_within)}."
    takers = dict.fromkeys(
        f"{name} on {arm.name}"
        for arm in plan.arms
        for name, taken in arm.takes.items()
        if taken == state.name
    )
    if takers:
        yield f"It is taken by {', '.join(takers)}."
    names = {each.name for each in plan.states}
    for time, name in state.changes:
        whose = name if name in names else "the general population"
        yield f"After {in_words(time)}, it is the utility of {whose}."
    if state.cap:
        yield "It is capped at the general population's."
    if not state.adjust and plan.adjustment != "none":
        yield "It is not adjusted for age and sex."


def _basis(events: Events, *, is_lasting: bool) -> str:
    """Say what the number of some events is a number of."""
    among = " or ".join(events.among)
    if events.kind == "once":
        return f"once, {f'after {in_words(events.after)}' if events.after else 'at the start'}"
    if events.kind == "during":
        basis = f"throughout {among}" if is_lasting else f"a year in {among}"
    elif events.kind == "every":
        basis = f"every {in_words(events.every)} in {among}"
    else:
        basis = "at death" if among == DEATHS else f"at each transition ({among})"
    limits = {"after": events.after, "until": events.until}
    return ", ".join([basis, *(f"{k} {in_words(t)}" for k, t in limits.items() if 0 < t < np.inf)])
