"""The workbook is recalculated in LibreOffice, and compared with Python cell by cell."""

import re
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import stats

import pyutil as pu
from pyutil.reports.workbook import write_workbook, writing
from pyutil.reports.workbook.formulas import Formula
from pyutil.reports.workbook.sheet import Book
from tests.appraisal.files import (
    FORMAT_1,
    PUBLIC_MODELS,
    TRACE,
    added,
    plain,
    public_model,
    run,
    setting,
    write,
)
from tests.reports.submission.appraisals import four_arms
from tests.support import converted

NAME = "=1+1 {=A1}"
BOTH = '[states.both]\ncombines = ["well", "ill"]'
TRACES = {"old": "well,both,dead\n1,0,0\n0,1,0\n0,0,1\n", "new": "well,dead\n1,0\n1,0\n1,0\n0,1\n"}
#: Between them, these take every branch of the workbook's formulas.
VARIANTS = {
    "bands": ("kind-1999", "bounded", "additive", 'timing = "end"\nfractional_age = "floor"'),
    "quadratic": ("ara-brazier-2010", "additive", "regression", 'fractional_age = "ceiling"'),
    "mixture": ("dsu-2022-model", "mlt", "mlt", 'discounting = "mid-year"\nhorizon = 1'),
    "unadjusted": ("eepru-2026", "none", "minimum", "horizon = 54"),
}


def written(given, folder):
    """Return an appraisal's result and its workbook, whose formulas must all be short."""
    folder.mkdir(exist_ok=True)
    write_workbook(result := run(given), path := folder / "workbook.xlsx")
    book = openpyxl.load_workbook(path, read_only=True)
    formulas = [x for sheet in book for row in sheet.values for x in row if str(x).startswith("=")]
    assert max(map(len, formulas)) <= 250
    return result, path


def cells(path, sheets=None):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    return {
        (sheet.title, row, col): value
        for sheet in book
        if (sheet.title in sheets if sheets else sheet.title != "Draws")
        for row, values in enumerate(sheet.values)
        for col, value in enumerate(values)
        if value not in (None, "")
    }


def recalculated(path, edit=None, **changes):
    book = openpyxl.load_workbook(path)
    for name, value in changes.items():
        ((sheet, address),) = book.defined_names[name].destinations
        book[sheet][address] = value
    if edit:
        edit(book)
    # openpyxl saves no values for formulas, so LibreOffice has to work every one out.
    book.save(bare := path.with_name("bare.xlsx"))
    return converted(bare, "xlsx")


def assert_sound(path):
    """Check that LibreOffice finds each cell's stored value, and that every check agrees."""
    ours, theirs = cells(path), cells(recalculated(path))
    figures = {key: value for key, value in ours.items() if not isinstance(value, str)}
    assert {key: theirs.get(key) for key in figures} == pytest.approx(figures, abs=1e-9, rel=1e-11)
    assert theirs.keys() == ours.keys()
    assert not [value for value in theirs.values() if str(value).startswith("#")]
    verdicts = [value for value in theirs.values() if value in ("agrees", "differs")]
    assert set(verdicts) == {"agrees"}


def assert_shows(path, result):
    """Check that a workbook's front sheet holds a result's figures."""
    shown = list(cells(path, ["Results"]).values())
    figures = [*result.arms["qalys"], *result.severity["absolute"]]
    figures += [*result.comparisons["weighted_icer"].dropna(), *result.net_benefit["net_benefit"]]
    figures += list(result.incremental["weighted_icer"].dropna())
    for figure in figures:
        assert pytest.approx(figure, abs=1e-9, rel=1e-10) in shown


def changed(path, *changes):
    text = path.read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text, encoding="utf-8")
    return run(path)


def beside(sheet, label, heading):
    """Find the cell in the first row with a label, under a heading above it."""
    columns = {}
    for row in sheet.iter_rows():
        if row[0].value == label and heading in columns:
            return row[columns[heading]]
        columns |= {cell.value: at for at, cell in enumerate(row)}
    raise LookupError(label, heading)


def test_the_example_follows_its_age_and_sex(example, tmp_path):
    folder = shutil.copytree(example[0], tmp_path / "example")
    assert_sound(workbook := folder / "out/workbook.xlsx")
    result = changed(folder / "appraisal.toml", ("age = 62", "age = 19.4"), ("33%", "81%"))
    assert result.severity["weight"][0] == 1.7
    assert_shows(after := recalculated(workbook, age=19.4, prop_female=0.81), result)
    assert "differs" in cells(after, ["Checks"]).values()


@pytest.mark.parametrize("model", PUBLIC_MODELS)
def test_a_public_model_follows_its_discount_rate(shared, tmp_path, model):
    _, workbook = written(path := public_model(shared, model, tmp_path), tmp_path)
    assert_sound(workbook)
    rate = re.search('discount_rate = ".*"', path.read_text())[0]
    result = changed(path, (rate, "discount_rate = 0.06"))
    assert_shows(recalculated(workbook, discount_rate=0.06), result)


def test_totals_baselines_and_a_change_of_method(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "format_1")
    _, workbook = written(folder, folder)
    assert_sound(workbook)
    methods = ('"mlt"', '"additive"'), ('= "multiplicative"', '= "regression"'), ("1.5%", "6%")
    choices = {"adjustment": "additive", "comorbidity": "regression", "discount_rate": 0.06}
    assert_shows(recalculated(workbook, **choices), changed(folder / "appraisal.toml", *methods))


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_form_of_norms_and_method(tmp_path, variant):
    norms, adjustment, comorbidity, more = VARIANTS[variant]
    event = "[disutilities.a]\nmean = 0.2\nstd_error = 0\nduration = 1\n"
    event += "ref_age = 9\nref_prop_female = 1"
    changes = [
        added(f'[norms]\nname = "{norms}"\n{BOTH}\n{event}'),
        setting(f'adjustment = "{adjustment}"\ncomorbidity = "{comorbidity}"\n{more}'),
        ("age = 45\nprop_female = 0", "age = 53.6\nprop_female = 0.4"),
        ("mean = 0.4", "mean = -0.1"),
        ("costs = 0", "costs = 0\nevents.a = 2"),
    ]
    assert_sound(written(write(tmp_path, *changes, **TRACES), tmp_path)[1])


def everything(**settings):
    """Return an appraisal with every kind of state, event and arm."""
    event, lasting = {"mean": 0.1, "std_error": 0.01, "duration": 0.5}, {"mean": 0.05}
    flows = pd.DataFrame({"from": "well", "to": "ill", "cycle": [1, 2], "value": [0.4, 0.2]})
    events = {
        "once": 0.2,
        "later": {"after": 1.5},
        "rate": {"during": ["well", "ill"], "per": "month", "after": 0.5, "until": 2.5},
        "treated": {"during": "on treatment", "until": 3},
        "carers": {"during": "ill", "number": 1.5},
        "infusion": {"every": "5 months", "during": "well"},
        "relapse": {"transition": ["well", "ill"], "after": 1},
        "dying": {"transition": "dead"},
    }
    trace = TRACE.assign(**{"on treatment": [1, 0.3, 0.1, 0, 0]})
    traced = {"trace": trace, "flows": flows, "events": events}
    traced |= {"qalys_before": 0.3} if "trace_start" in settings else {}
    keys = plain(
        settings=settings,
        disutilities=dict.fromkeys(events, event)
        | {"treated": lasting, "carers": lasting | {"carer": True}},
        arms={
            "a": traced | {"costs": 100},
            "b": traced | {"costs": 900, "states": {"well": "cured", "ill": "given"}},
            "mix": {"comparator": True, "blend": {"a": 0.3, "b": 0.7}},
            "c": {"qalys": 2, "qalys_std_error": 0.1, "costs": 5000},
            "d": {"qalys": 1.9, "costs": 9000},
        },
    )
    keys["states"]["well"] |= {"mean": 0.95, "cap": True, "changes": {1: "ill", 2: "population"}}
    keys["states"] |= {
        "cured": {"population": 0.9},
        "given": {"by_cycle": np.linspace(0.5, 0.1, 5)},
    }
    return keys


@pytest.mark.parametrize(
    "settings",
    [
        {"timing": "middle", "discount_rate": {0: 0.05, 2: 0.01}, "discount_method": "stepped"},
        {"timing": "simpson", "horizon": 3, "discount_rate": 0.05, "discount_method": "continuous"},
        {"timing": "end", "discount_at": "start", "discount_rate": 0.05},
        {"timing": "middle", "cycle_length": {0: 0.5, 1: 1}, "horizon": 2, "discount_rate": 0.05},
        {
            "trace_start": 0.5,
            "discount_rate": {0: 0.05, 2: 0.01},
            "discount_method": "after-first-year",
        },
        {"cycle_weights": [0, 1, 1.2, 1, 0.5], "horizon": 3, "discount_rate": 0.05},
        {"timing": "end", "rules": "norway", "ordered": ["well", "ill"], "clip": True},
    ],
)
def test_every_kind_of_input(tmp_path, settings):
    assert_sound(written(everything(**settings), tmp_path)[1])


def test_the_limits_of_events_hold_under_a_longer_horizon(tmp_path):
    path = written(everything(timing="middle", horizon=1), tmp_path)[1]
    assert_shows(recalculated(path, horizon=4), run(everything(timing="middle", horizon=4)))


def test_what_is_pasted_says_so(tmp_path):
    keys = everything() | {"population": {"patients": {"age": [40, 70.5], "sex": ["f", "m"]}}}
    keys["states"]["end of life"] = {"mean": 0.2, "dying_within": "3 months"}
    assert_sound(workbook := written(keys, tmp_path)[1])
    text = " ".join(map(str, cells(workbook).values()))
    for figure in ("The norm is", "The shares are", "The general population's QALYs are"):
        assert f"{figure} pasted" in text


def test_a_model_too_large_to_audit_has_its_sums_pasted(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "MOST_CELLS", 10)
    assert_sound(workbook := written(everything(), tmp_path)[1])
    assert "Cycles" not in openpyxl.load_workbook(workbook).sheetnames


def test_formulas_stay_short_however_many_events_and_conditions(tmp_path):
    names = [f"a rather long name for condition {number}" for number in range(60)]
    states = {name: {"mean": 0.88} for name in names} | {"all": {"combines": names}}
    trace = pd.DataFrame(np.outer([1, 0.5, 0], np.full(61, 1 / 61)), columns=list(states))
    events = {name: {"during": names[1:], "per": 1} for name in names} | {names[0]: 1}
    keys = plain(
        states=states,
        disutilities={name: {"mean": 0.01, "duration": 0.1} for name in names},
        arms={"a": {"comparator": True, "trace": trace, "events": events}},
    )
    assert_sound(written(keys, tmp_path)[1])


def test_there_are_no_rows_of_zeros(tmp_path):
    keys = plain(disutilities={"x": {"mean": 0.1, "duration": 1}}, events={"x": 0})
    rows = pd.Series(cells(written(keys, tmp_path)[1], ["Population", "Arm 1"]))
    assert "x" not in set(rows)
    figures = rows[[not isinstance(value, str) for value in rows]].drop(0, level=2)
    assert figures["Population"].ne(0).groupby(level=0).any().all()


def test_dominance_follows_the_inputs(tmp_path):
    def ranked(costs):
        qalys = {"a": 6, "b": 7, "c": 8, "d": 9, "e": 8}
        arms = {k: {"qalys": q, "costs": c} for (k, q), c in zip(qalys.items(), costs, strict=True)}
        return plain(arms=arms | {"a": arms["a"] | {"comparator": True, "severity_qalys": 6}})

    def reprice(book):
        for arm, costs in {"a": 3000, "b": 2000, "c": 9000, "d": 10_000, "e": 9500}.items():
            beside(book["Inputs"], arm, "Costs").value = costs

    assert_sound(workbook := written(ranked([0, 1000, 3000, 6000, 2500]), tmp_path)[1])
    sheet = openpyxl.load_workbook(recalculated(workbook, reprice), data_only=True)["Results"]
    headings = "Position", "Compared with", "Fully incremental ICER"
    assert {arm: [beside(sheet, arm, x).value or "" for x in headings] for arm in "abcde"} == {
        "a": ["dominated", "", ""],
        "b": ["on the frontier", "", ""],
        "c": ["extendedly dominated", "", ""],
        "d": ["on the frontier", "b", 4000],
        "e": ["dominated", "", ""],
    }
    assert beside(sheet, "b against a", "ICER").value == "dominant"


def test_no_input_is_offered_that_nothing_follows(tmp_path):
    totals = {"old": {"comparator": True, "qalys": 1}, "new": {"qalys": 2}}
    only_totals = {"population": {"age": 60, "prop_female": 0.5}, "arms": totals}
    for keys in (only_totals, plain(), plain(settings={"rules": "norway"}), FORMAT_1):
        book = openpyxl.load_workbook(written(keys, tmp_path)[1])
        formulas = (x for sheet in book for row in sheet.values for x in row if str(x)[:1] == "=")
        assert set(book.defined_names) <= set(re.findall(r"\w+", " ".join(formulas)))


def test_a_long_name_has_a_row_high_enough_to_show_it(tmp_path):
    sheet = openpyxl.load_workbook(written(four_arms(), tmp_path)[1])["Results"]
    cell = next(cell for cell in sheet["A"] if " against " in str(cell.value))
    lines = len(cell.value) / sheet.column_dimensions["A"].width
    assert cell.alignment.wrap_text
    assert sheet.row_dimensions[cell.row].height >= 15 * lines > 30


def test_every_name_is_one_that_excel_takes():
    book, cell = Book(), Formula("$A$1", 0)
    wanted = ["u_肝", "u_肺", "R", "AB12", "r1c1", "u_Léčba", "u_lecba", "u_lecba_2", "age"]
    assert [book.named(name, cell).text for name in wanted] == [
        *("u_2", "u_3", "R_2", "AB12_2", "r1c1_2", "u_Lecba", "u_lecba_2", "u_lecba_2_2", "age")
    ]


def test_the_live_draw_reaches_the_results(tmp_path):
    trial = pu.simulated_trial(patients=60)
    model = pu.fit_linear("utility ~ state + age", trial)
    keys = plain(models={"m": {"file": model, "data": trial}})
    keys["states"]["ill"] = {"model": "m", "at": {"state": "stable"}}
    uniforms = np.array([0.9, 0.2, 0.7])

    def fix_the_random_numbers(book):
        assert "RAND()" in beside(book["Live draw"], "utility: well", "Random number").value
        beside(book["Live draw"], "utility: well", "Random number").value = 0.1
        for label, value in zip(model.coefficients.index, uniforms, strict=True):
            beside(book["Model 1"], label, "Random number").value = value

    after = recalculated(written(keys, tmp_path)[1], fix_the_random_numbers, probabilistic=1)
    share, variance = (0.8 + 0.594) / 1.594, (0.02 / 1.594) ** 2
    size = share * (1 - share) / variance - 1
    well = stats.beta(share * size, (1 - share) * size, -0.594, 1.594).ppf(0.1)
    drawn = model.coefficients + np.linalg.cholesky(model.covariance) @ stats.norm.ppf(uniforms)
    ill = drawn @ [1, 1, trial["age"].mean()]
    assert pytest.approx(1.7 * well + ill, abs=1e-8) in cells(after, ["Results"]).values()


def test_a_table_of_one_sex_gives_an_error_for_a_mixed_cohort(tmp_path):
    life = pu.life_table().to_frame().query("sex == 'male'").to_csv(index=False)
    path = write(tmp_path, added('[life_table]\nfile = "life.csv"'), life=life)
    after = recalculated(written(path, tmp_path)[1], prop_female=0.5)
    assert "#N/A" in cells(after, ["Results"]).values()


def test_the_users_text_is_never_a_formula(tmp_path):
    changes = ("[arms.new]", f'[arms."{NAME}"]'), added(f'[states."{NAME}"]\npopulation = 1')
    path = write(tmp_path, *changes, **dict.fromkeys(TRACES, TRACES["new"]))
    book = openpyxl.load_workbook(written(path, tmp_path)[1])
    found = [cell for sheet in book for row in sheet for cell in row if NAME in str(cell.value)]
    assert len(found) > 4
    assert {cell.data_type for cell in found} == {"s"}
