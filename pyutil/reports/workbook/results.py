"""The first sheet: QALYs, the shortfall, the weight and cost-effectiveness, all as formulas."""

import numpy as np

from pyutil.appraisal import Appraisal
from pyutil.appraisal.engine import Calculation, Comparison
from pyutil.reports.workbook.formulas import disutility_scale
from pyutil.reports.workbook.inputs import GroupCells, InputCells
from pyutil.reports.workbook.sheet import MONEY, PLAIN, Formula, Sheet
from pyutil.severity.weights import TOLERANCE

#: A group's calculation, its inputs, the address of its population's QALYs, and its arms' sums.
GroupSheets = tuple[Calculation, GroupCells, str, dict[str, tuple[str, str]]]


def write_results(
    sheet: Sheet, appraisal: Appraisal, inputs: InputCells, groups: list[GroupSheets]
) -> None:
    """Write each group's results, and then the warnings and the sources."""
    sheet.worksheet.set_column(0, 0, 44)
    plan = appraisal.plan
    sheet.title(
        appraisal.title,
        "Every figure here is a formula that leads back to the Inputs sheet.",
        f"{plan.life_table.title}. {plan.norms.title}.",
    )
    for calculation, cells, healthy, traced in groups:
        name = calculation.group.name
        sheet.heading(name)
        total = Formula(healthy, calculation.population_qalys)
        healthy = sheet.add(["Population's discounted QALYs", total])[1]
        if calculation.group.arms:
            qalys = _write_arms(sheet, calculation, inputs, cells, traced)
            comparisons = calculation.base_case
            weights = _write_shortfalls(sheet, comparisons, inputs, healthy, qalys)
            _write_comparisons(sheet, calculation, comparisons, inputs, cells, qalys, weights)
    for title, lines in (
        ("Warnings, for the inputs as first written", appraisal.warnings),
        ("Sources", appraisal.citations()),
    ):
        if lines:
            sheet.heading(title)
        for line in lines:
            sheet.add([line])


def _write_arms(
    sheet: Sheet,
    calculation: Calculation,
    inputs: InputCells,
    group: GroupCells,
    traced: dict[str, tuple[str, str]],
) -> dict[str, list[str]]:
    sheet.heading("", ["Arm", "Discounted QALYs", "QALYs for the shortfall", "Lost to events"])
    plan, qalys, losses = calculation.plan, calculation.qalys({}), calculation.losses({})
    addresses = {}
    for arm in calculation.group.arms:
        cells, lost = group.arms[arm.name], None
        texts = [cells["qalys"], cells["severity_qalys"]]
        if arm.name in traced:
            texts = [f"{total}-{sheet.here(3)}" for total in traced[arm.name]]
            terms = (
                f"{cells[each.parameter]}*{_loss(inputs.evidence[each.parameter], group)}"
                for each in plan.disutilities
            )
            lost = Formula("+".join(terms) or "0", calculation.lost(arm, losses))
        figures = map(Formula, texts, qalys[arm.name])
        addresses[arm.name] = sheet.add([arm.name, *figures, lost])[1:3]
    return addresses


def _loss(cells: dict[str, str], group: GroupCells) -> str:
    text = f"{cells['years']}*{cells['mean']}"
    if "reference" not in cells:
        return text
    return f"{text}*{disutility_scale(group.start_norm, cells['reference'])}"


def _write_shortfalls(
    sheet: Sheet,
    comparisons: list[Comparison],
    inputs: InputCells,
    healthy: str,
    qalys: dict[str, list[str]],
) -> dict[str, str]:
    sheet.heading("", ["Comparator", "Absolute shortfall", "Proportional shortfall", "Weight"])
    weights = {}
    for name, each in {each.comparator: each for each in comparisons}.items():
        absolute, proportional, weight = sheet.here(1), sheet.here(2), "1"
        for earned, least, least_share in inputs.cut_offs:
            reached = (
                f"{absolute}>={least}-{TOLERANCE:G},{proportional}>={least_share}-{TOLERANCE:G}"
            )
            weight = f"IF(OR({reached}),{earned},{weight})"
        cells = [
            Formula(f"{healthy}-{qalys[name][1]}", each.absolute),
            Formula(f"{absolute}/{healthy}", each.proportional),
            Formula(weight, each.weight, PLAIN),
        ]
        weights[name] = sheet.add([name, *cells])[-1]
    return weights


def _write_comparisons(
    sheet: Sheet,
    calculation: Calculation,
    comparisons: list[Comparison],
    inputs: InputCells,
    group: GroupCells,
    qalys: dict[str, list[str]],
    weights: dict[str, str],
) -> None:
    for each in comparisons:
        if each.arm is None:
            continue
        arm, comparator = group.arms[each.arm], group.arms[each.comparator]
        title = f"{each.arm} against {each.comparator}"
        sheet.heading("", [title, "Without the weight", "With the weight"])
        gain = f"{qalys[each.arm][0]}-{qalys[each.comparator][0]}"
        weighted = Formula(
            f"{weights[each.comparator]}*{sheet.here(1)}", each.weight * each.patient_qalys
        )
        patients = sheet.add(
            ["Patients' incremental QALYs", Formula(gain, each.patient_qalys), weighted]
        )
        carers = Formula(f"{arm['carer_qalys']}-{comparator['carer_qalys']}", each.carer_qalys)
        cared = sheet.add(["Carers' incremental QALYs", carers, carers])
        both = {False: 1, True: 2}
        totals = [
            Formula(f"{patients[c]}+{cared[c]}", each.qalys(weighted=w)) for w, c in both.items()
        ]
        total = sheet.add(["Incremental QALYs", *totals])
        if not np.isnan(each.costs):
            costs = Formula(f"{arm['costs']}-{comparator['costs']}", each.costs, MONEY)
            cost = sheet.add(["Incremental costs", costs, costs])[1]
            sheet.add(["ICER", *(_icer(each, cost, total[c], weighted=w) for w, c in both.items())])
            for cell, amount in zip(inputs.thresholds, calculation.plan.thresholds, strict=True):
                label = Formula(
                    f'"Net benefit at "&{cell}&" a QALY"', f"Net benefit at {amount:.15g} a QALY"
                )
                benefits = (
                    Formula(
                        f"{cell}*{total[c]}-{cost}", each.net_benefit(amount, weighted=w), MONEY
                    )
                    for w, c in both.items()
                )
                sheet.add([label, *benefits])


def _icer(each: Comparison, cost: str, qalys: str, *, weighted: bool) -> Formula:
    icer = each.icer(weighted=weighted).item()
    text = f'IF({qalys}*{cost}>0,{cost}/{qalys},"no trade-off")'
    return Formula(text, "no trade-off" if np.isnan(icer) else icer, MONEY)
