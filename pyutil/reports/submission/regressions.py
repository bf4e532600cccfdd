"""The trial's data, and each regression that was fitted to them."""

import re
from collections.abc import Iterator

from pyutil.reports.charts import GREY, chart, line, points
from pyutil.reports.document import Block, Bullets, Figure, Paragraph, Section
from pyutil.reports.document.tables import (
    Row,
    column,
    grouped,
    interval,
    number,
    table,
    text,
    written,
)
from pyutil.reports.submission.scope import Scope
from pyutil.reports.text import joined, sentence_case

#: The name and the format of each measure of fit.
_MEASURES = {
    "rows": ("Observations", ".0f"),
    "parameters": ("Parameters", ".0f"),
    "log_likelihood": ("Log-likelihood", ".1f"),
    "aic": ("Akaike information criterion", ".1f"),
    "bic": ("Bayesian information criterion", ".1f"),
    "mean_error": ("Mean error (predicted less observed)", ".4f"),
    "mae": ("Mean absolute error", ".4f"),
    "rmse": ("Root mean squared error", ".4f"),
    "r_squared": ("R squared", ".3f"),
    "full_health_observed": ("Observed in full health", ".1%"),
    "full_health_predicted": ("Predicted in full health", ".1%"),
}


def observations(scope: Scope) -> Iterator[Block]:
    """Yield the numbers of patients and observations behind each model, by arm and state."""
    for which, rows in _by_data(scope, "observations"):
        yield from table(
            f"Patients and observations by arm and health state, for {which}",
            rows,
            text("Health state", "state"),
            number("Patients", "patients", ".0f"),
            number("Observations", "observations", ".0f"),
            number("Observed mean utility", "mean"),
            number("Standard deviation", "sd"),
            by=_arm,
        )


def completion(scope: Scope) -> Iterator[Block]:
    """Yield who answered at each visit in each model's data."""
    arms = {arm: at for at, arm in enumerate(grouped("arm", scope.rows("observations")))}
    for which, rows in _by_data(scope, "completion"):
        has_deaths = any(row["died"] for row in rows)
        yield from table(
            f"Completion by arm and visit, for {which}",
            sorted(rows, key=lambda row: arms.get(row["arm"], len(arms))),
            text("Visit", "visit"),
            *[number("Died", "died", ".0f")] * has_deaths,
            number("Expected", "expected", ".0f"),
            number("Completed", "completed", ".0f"),
            number("Missed", "missed", ".0f"),
            number("Dropped out", "dropped_out", ".0f"),
            number("Completion", "completion", ".1%"),
            number("Mean utility", "mean"),
            by=_arm,
            note="Those who missed a visit came to a later one, and those who dropped out did not. "
            + (
                "Patients who had died were not expected."
                if has_deaths
                else "No deaths were identified, so anyone who died counts as having dropped out."
            ),
        )


def models(scope: Scope) -> Iterator[Block]:
    """Yield a section for each model: what it is, its coefficients, and how well it fits."""
    for name, (title, *lines) in scope.appraisal.models.items():
        blocks: list[Block] = [
            Paragraph(title, *scope.appraisal.fits[name].sources, "."),
            Bullets([_formula_in_words(each) for each in lines]),
        ]
        yield Section(
            f'The model "{name}"', [*blocks, *_estimates(scope, name), *_calibration(scope, name)]
        )


def _by_data(scope: Scope, name: str) -> Iterator[tuple[str, list[Row]]]:
    """Yield one of the result's tables by model, but only once for models of the same data."""
    by_model = grouped("model", scope.rows(name))
    alike = grouped(
        "figures",
        (
            {"model": model, "figures": repr([{**row, "model": ""} for row in rows])}
            for model, rows in by_model.items()
        ),
    )
    for same in alike.values():
        names = joined(f'"{each["model"]}"' for each in same)
        yield f"the model{'s' * (len(same) > 1)} {names}", by_model[same[0]["model"]]


def _estimates(scope: Scope, model: str) -> Iterator[Block]:
    yield from table(
        f'Coefficients of the model "{model}"',
        scope.rows("coefficients", model=model),
        column("Term", "term", lambda term: _term_in_words(scope, model, term), numeric=False),
        number("Estimate", "estimate", ".4f"),
        number("Standard error", "std_error", ".4f"),
        interval("95% confidence interval", "conf_low", "conf_high", ".4f"),
        column("p-value", "p_value", lambda p: "<0.001" if p < 0.001 else f"{p:.3f}"),
        by=lambda row: _in_words(text("", "part").cell(row)),
        note=_reference_levels(scope, model),
    )
    measures = {row["measure"]: row["value"] for row in scope.rows("model_fit", model=model)}
    yield from table(
        f'Fit of the model "{model}"',
        (
            {"name": name, "value": written(measures[key], form)}
            for key, (name, form) in _MEASURES.items()
            if key in measures
        ),
        text("Measure", "name"),
        column("Value", "value", str),
    )


def _calibration(scope: Scope, model: str) -> Iterator[Block]:
    if rows := scope.rows("calibration", model=model):
        predicted, observed = ([row[key] for row in rows] for key in ("predicted", "observed"))
        ends = [min(*predicted, *observed), max(*predicted, *observed)]
        widest = max(abs(row["predicted"] - row["observed"]) for row in rows)
        yield Figure(
            "calibration",
            f'Observed against predicted utility in the model "{model}"',
            chart(
                line(ends, ends, colour=GREY, dash="dashed", width=1),
                points(predicted, observed),
                x="Mean predicted utility",
                y="Mean observed utility",
                panel_height=2.4,
            ),
            f"A scatter plot, in which observed and predicted means differ by up to {widest:.3f}.",
            [
                f"The observations are in {len(rows)} groups by their predicted utility. A model "
                "that is well calibrated has its points on the dashed line."
            ],
        )


def _term_in_words(scope: Scope, model: str, term: str) -> str:
    """Write R's "statestable:age" as "state: stable, by age"."""
    names = {"(Intercept)": "Intercept"}
    for design in scope.appraisal.fits[model].designs.values():
        for factor, levels in design.levels.items():
            names |= {f"{factor}{level}": f"{factor}: {level}" for level in levels}
    pieces = [term] if term in names else term.split(":")
    if not names.keys() & pieces:
        return re.sub(r"^component_(?=\d+$)", "Component ", term)
    return ", by ".join(names.get(piece, piece) for piece in pieces)


def _reference_levels(scope: Scope, model: str) -> str:
    """Name the level of each factor that has no coefficient of its own."""
    terms = {row["term"] for row in scope.rows("coefficients", model=model)}
    levels = joined(
        f'"{levels[0]}" for {factor}'
        for design in scope.appraisal.fits[model].designs.values()
        for factor, levels in design.levels.items()
        if f"{factor}{levels[0]}" not in terms
    )
    return f"The reference level is {levels}." * bool(levels)


def _formula_in_words(line: str) -> str:
    part, is_formula, terms = line.partition(" ~ ")
    return f"Formula ({part.replace('_', ' ')}): {terms}" if is_formula else line


def _arm(row: Row) -> str:
    return "All arms" if row["arm"] == "All" else str(row["arm"])


def _in_words(part: str) -> str:
    return sentence_case(part.replace("_", " "))
