"""The shortfalls and the results of each scenario."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pyutil import population
from pyutil.appraisal.plan import Plan
from pyutil.reports.document import Block, Bullets, Paragraph, Table
from pyutil.reports.document.tables import Row, grouped, number, table, text
from pyutil.reports.submission.names import ADJUSTMENTS, COMORBIDITIES, norms_name
from pyutil.reports.submission.scope import Scope, pair_name, qaly_form, sentences, weight_column
from pyutil.reports.text import named, sentence_case

SETTINGS = {
    "scenario": "Named scenarios",
    "adjustment": "Adjustment for age and sex",
    "comorbidity": "Utilities of combined conditions",
    "norms": "General population utilities",
}


def scenarios(scope: Scope) -> Iterator[Block]:
    """Yield the shortfalls and the ICERs of each scenario, and what was noted in running it."""
    every: list[Row] = [_scenario(scope, row) for row in scope.rows("scenarios")]
    # Each kind of scenario holds the base case, which is shown once.
    rows: list[Row] = [
        {**row, "name": "Base case", "run": ""} if row["base_case"] else row
        for row in every
        if not row["base_case"] or row["setting"] == every[0]["setting"]
    ]
    # A result that an earlier release saved has no column of changes.
    defined = {row["name"]: row for row in rows if row.get("changes")}
    yield from table(
        "What each named scenario changes",
        defined.values() if scope.group is scope.plan.groups[0] else (),
        text("Scenario", "name"),
        text("Values that replace those of the base case", "changes"),
    )
    for comparator, own in grouped("comparator", rows).items():
        tried = not all(row["base_case"] for row in own)
        yield from table(
            scope.caption(f"QALY shortfall with {comparator} in each scenario"),
            {(row["setting"], row["choice"]): row for row in own if tried}.values(),
            text("Scenario", "name"),
            number("QALYs of the general population", "population_qalys", ".2f"),
            number("QALYs with current treatment", "comparator_qalys", ".2f"),
            *scope.shortfall_columns(),
            weight_column(),
            by=lambda row: row["run"],
        )
    pairs, unchanged = grouped("pair", (r for r in rows if pd.notna(r["arm"]))), list[Row]()
    for pair, own in pairs.items():
        kinds = grouped("setting", (row for row in own if not row["base_case"]))
        idle = [setting for setting, each in kinds.items() if _all_alike([own[0], *each])]
        unchanged += [{"pair": pair, "kind": SETTINGS[setting].lower()} for setting in idle]
        if len(idle) < len(kinds):
            shown = [row for row in own if row["base_case"] or row["setting"] not in idle]
            yield from _scenario_results(scope, pair, shown)
    for kind, own in grouped("kind", unchanged).items():
        which = f" of {named(row['pair'] for row in own)}" * (len(own) < len(pairs))
        yield Paragraph(f"The scenarios of {kind} do not change the incremental results{which}.")
    notes = (f"{row['name']}: {row['note']}" for row in rows if row["note"])
    if distinct := list(dict.fromkeys(notes)):
        yield Paragraph("These points apply to particular scenarios.")
        yield Bullets(distinct)


def _scenario_results(scope: Scope, pair: str, rows: list[Row]) -> list[Table]:
    form = qaly_form(rows, "total_qalys", "weighted_qalys")
    has_carers = any(abs(row.get("incremental_carer_qalys", 0)) > 0 for row in rows)
    has_weight = any(abs(row.get("weight", 1) - 1) > 0 for row in rows)
    weighted = (
        *[number("Carers' QALY gain", "incremental_carer_qalys", form)] * has_carers,
        weight_column("Weight"),
        number("Weighted incremental QALYs", "weighted_qalys", form),
        scope.icer("Weighted ICER per QALY", "weighted_"),
    )
    return table(
        scope.caption(f"Scenario results for {pair}"),
        rows,
        text("Scenario", "name"),
        scope.costs(rows),
        number("Incremental QALYs", "total_qalys", form),
        scope.icer(),
        *weighted * has_weight,
        by=lambda row: row["run"],
        note=sentences(
            "Incremental QALYs include the carers' gain, which is never weighted." * has_carers,
            "Costs change only where a scenario gives its own." * bool(scope.rows("net_benefit")),
            "The severity weight is found again in each scenario"
            + ("." if has_weight else ", and is always 1."),
        ),
    )


def _all_alike(rows: list[Row]) -> bool:
    """Tell whether other methods leave a comparison as it was. Named scenarios are always shown."""
    figures = np.array([[row["total_qalys"], row["weighted_qalys"]] for row in rows])
    return rows[-1]["setting"] != "scenario" and bool(np.ptp(figures, axis=0).max() < 1e-12)


def scenario_name(plan: Plan, setting: str, choice: str) -> str:
    """Name a scenario in words."""
    if setting == "norms":
        return norms_name(plan.norms if choice == plan.norms.name else population.norms(choice))
    methods = {"adjustment": ADJUSTMENTS, "comorbidity": COMORBIDITIES}.get(setting)
    return sentence_case(methods[choice].name) if methods else choice


def _scenario(scope: Scope, row: Row) -> Row:
    patients, carers, absolute, own = (
        row.get(key, np.nan)
        for key in ("incremental_qalys", "incremental_carer_qalys", "absolute", "comparator_qalys")
    )
    return {
        **row,
        "name": scenario_name(scope.plan, row["setting"], row["choice"]),
        "run": SETTINGS[row["setting"]],
        # The note stands after the norms' title, which says more than their short name.
        "note": row["note"].replace(f'norms "{row["choice"]}"', "norms"),
        "pair": pair_name(row),
        "population_qalys": absolute + own,
        "total_qalys": patients + carers,
        "weighted_qalys": row.get("weight", np.nan) * patients + carers,
    }
