"""One live probabilistic draw of every input, laid out so that a modeller can copy it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyutil.appraisal import Appraisal
from pyutil.appraisal.evidence.draws import chain_of, ordered_steps
from pyutil.appraisal.evidence.value_sets import floor_of
from pyutil.appraisal.plan import Estimate, Plan, State
from pyutil.draws import cholesky
from pyutil.reports.workbook.formulas import Formula, call, formula, greatest, sum_product, when
from pyutil.reports.workbook.inputs import Inputs
from pyutil.reports.workbook.sheet import FINE, Book, Column, Sheet, Table, beside, given, pasted

_MIDDLE = 0.5


def write_draw(
    book: Book, appraisal: Appraisal, inputs: Inputs, switch: Formula
) -> dict[tuple[str | None, str], Formula]:
    """Write the sheets, and return the value in use of each input, by its group and parameter."""
    plan, sheet = appraisal.plan, book.sheet("Live draw")
    sheet.title(
        "A live probabilistic draw",
        "Set the switch on the Inputs sheet to 1, and each recalculation (F9) draws every input "
        "afresh and carries it through to the results. With the switch at 0, the means are used.",
        "Traces, costs, the life table and the norms are not drawn here, and the economic model's "
        "own draws are not used.",
    )
    drawn: dict[tuple[str | None, str], tuple[Formula, Formula]] = {}
    for name, values in _beta_draws(sheet, plan, inputs, switch).items():
        drawn[None, name] = inputs.estimates[name]["mean"], values
    for number, (model, terms) in enumerate(appraisal.model_terms.items(), start=1):
        for state, change in _model(book.sheet(f"Model {number}"), model, terms, switch).items():
            mean = inputs.estimates[name := State.parameter_of(state)]["mean"]
            drawn[None, name] = mean, mean + change
    totals = [(group.name, arm) for group in plan.groups for arm in group.arms if arm.total]
    if totals:
        table = sheet.table("Total QALYs, from a normal distribution", len(totals))
        table.add("Arm", [f"{group}: {arm.name}" for group, arm in totals])
        z = _normal(table, switch)
        for row, (group, arm) in enumerate(totals):
            cells = inputs.arms[group, arm.name]
            drawn[group, arm.parameter] = (
                cells["mean"],
                cells["mean"] + cells["std_error"] * z.at(row),
            )
    table = sheet.table("The values in use", len(drawn))
    table.add("Input", [f"{group}: {name}" if group else name for group, name in drawn])
    means, draws = (
        table.add(x, list(y))
        for x, y in zip(("Mean", "Draw"), zip(*drawn.values(), strict=True), strict=True)
    )
    used = table.add("In use", when(switch.equals(1), draws, means))
    prefixes = {"utility": "u", "disutility": "du", "QALYs": "qalys"}
    estimates = (*plan.states, *plan.disutilities, *plan.totals)
    names = {each.parameter: f"{prefixes[each.kind]}_{each.name}" for each in estimates}
    return {key: book.named(names[key[1]], used.at(row)) for row, key in enumerate(drawn)}


def _beta_draws(sheet: Sheet, plan: Plan, inputs: Inputs, switch: Formula) -> dict[str, Formula]:
    """Draw each published mean as a beta-distributed share of the way from one bound to another."""
    published = [state for state in plan.states if state.measured and not state.model]
    steps = [step for chain in plan.ordered for step in ordered_steps(plan, chain_of(plan, chain))]
    follows = {new.parameter: (known.parameter, bound) for known, new, bound, *_ in steps}
    # An ordered state comes after the neighbour that it is drawn from.
    items: list[Estimate] = [each for each in published if each.parameter not in follows]
    items += [*(new for _, new, *_ in steps), *plan.disutilities]
    if not items:
        return {}
    ordered = (
        "An ordered state lies between a bound and its neighbour's draw, not between two bounds."
    )
    table = sheet.table(
        "Given means, from beta distributions", len(items), *[ordered] * bool(steps)
    )
    rows = {each.parameter: row for row, each in enumerate(items)}
    table.add("Input", list(rows))
    cells = [inputs.estimates[name] for name in rows]
    mean = table.add("Mean", [each["mean"] for each in cells])
    error = table.add("Standard error", [each.get("std_error", 0.0) for each in cells])
    floors = {x.parameter: floor_of(x.value_set, plan.floor) for x in published}
    bound = table.add("Bound", given([follows.get(x, ("", floors.get(x, 0.0)))[1] for x in rows]))
    neighbours = [rows[follows[name][0]] if name in follows else None for name in rows]
    far, far_error = formula(1), formula(0)
    if steps:
        far = table.add("Other end", [1.0 if at is None else mean.at(at) for at in neighbours])
        errors = [0.0 if at is None else error.at(at) for at in neighbours]
        far_error = table.add("Standard error of the other end", errors)
    share = table.add("Mean, rescaled from 0 to 1", (mean - bound) / (far - bound))
    squares = ((mean - bound) ** 2 + error**2) / ((far - bound) ** 2 + far_error**2)
    spread = greatest(squares - share**2, 0) if steps else (error / (far - bound)) ** 2
    variance = table.add("Variance, rescaled", spread, "0.00E+00")
    varies = variance > 1e-14
    size = share * (1 - share) / variance - 1
    alpha = table.add("Alpha", when(varies, share * size, 1), "0.00")
    beta = table.add("Beta", when(varies, (1 - share) * size, 1), "0.00")
    quantile = call("BETAINV", _beta_quantile, _uniform(table, switch), alpha, beta)
    drawn_share = table.add("Draw, rescaled", when(varies, quantile, share))
    draws: list[Formula] = []
    for row, at in enumerate(neighbours):
        end = (
            formula(1) if at is None else table.column(table.width, [x.value for x in draws]).at(at)
        )
        draws.append(bound.at(row) + (end - bound.at(row)) * drawn_share.at(row))
    column = table.add("Draw", draws)
    return {name: column.at(row) for name, row in rows.items()}


def _model(
    sheet: Sheet, name: str, terms: Mapping[str, Any], switch: Formula
) -> dict[str, Formula]:
    """Write a model's sheet, and return how far its draw moves each state's mean."""
    labels, slopes = [str(label) for label in terms["coefficients"].index], terms["slopes"]
    sheet.title(
        f"Model: {name}",
        "A draw of the coefficients is their estimates plus L z, where z holds independent "
        "standard normal variates and L is the lower Cholesky factor of their covariance, L L'.",
        "A state's mean over the trial's patients moves by its slopes times that change. This is "
        "exact for a linear model. For any other it is a first-order approximation, whereas "
        "pyutil's own draws predict for every patient again.",
    )
    table = sheet.table("Coefficients", len(labels))
    if terms["covariance"] is None:
        return dict.fromkeys(slopes, formula(0))
    covariance, factor = _cholesky(sheet, labels, terms["covariance"])
    table.add("Coefficient", labels)
    estimate = table.add("Estimate", pasted(terms["coefficients"]), FINE)
    errors = [call("SQRT", np.sqrt, column.at(row)) for row, column in enumerate(covariance)]
    table.add("Standard error", errors, FINE)
    z = _normal(table, switch)
    products = [
        call("MMULT", np.dot, beside(factor[: row + 1], row), z.cells(0, row + 1))
        for row in range(len(labels))
    ]
    # SUMPRODUCT makes every spreadsheet take the product as an array.
    change = table.add("L z", [call("SUMPRODUCT", float, each) for each in products], FINE)
    table.add("Draw", estimate + change, FINE)
    columns = {
        state: table.add(f"Slope of {state}", pasted(slopes[state]), FINE) for state in slopes
    }
    return {state: sum_product(column.cells(), change.cells()) for state, column in columns.items()}


def _cholesky(
    sheet: Sheet, labels: list[str], matrix: pd.DataFrame
) -> tuple[list[Column], list[Column]]:
    table = sheet.table("Covariance, V", len(labels))
    table.add("Coefficient", labels)
    columns = zip(labels, matrix.to_numpy().T, strict=True)
    covariance = [table.add(label, given(values), "0.000E+00") for label, values in columns]
    table = sheet.table("Cholesky factor, L", len(labels))
    table.add("Coefficient", labels)
    known, factor = np.asarray(cholesky(matrix)), list[Column]()
    for j, label in enumerate(labels):
        pivot, cells = (
            table.column(table.width, known[:, j]).at(j),
            list[Formula | None]([None] * j),
        )
        for i in range(j, len(labels)):
            rest = covariance[j].at(i)
            if j:
                rest -= sum_product(beside(factor, i), beside(factor, j))
            root = call("SQRT", np.sqrt, greatest(rest, 0))
            cells.append(root if i == j else when(pivot > 0, rest / pivot, 0))
        factor.append(table.add(label, cells, "0.000E+00"))
    return covariance, factor


def _uniform(table: Table, switch: Formula) -> Column:
    return table.add("Random number", when(switch.equals(1), Formula("RAND()", _MIDDLE), _MIDDLE))


def _normal(table: Table, switch: Formula) -> Column:
    from scipy.special import ndtri

    return table.add("Standard normal variate, z", call("NORMSINV", ndtri, _uniform(table, switch)))


def _beta_quantile(probability: Any, alpha: Any, beta: Any) -> Any:
    from scipy.special import betaincinv

    return betaincinv(alpha, beta, probability)
