"""The workbook is recalculated in LibreOffice, and compared with Python cell by cell."""

import shutil

import openpyxl
import pytest

import pyutil as pu
from tests.appraisal.files import FORMAT_1, added, run, setting, write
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


def cells(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        if sheet.title != "Draws"
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


def recalculated(path, **changes):
    book = openpyxl.load_workbook(path)
    for name, value in changes.items():
        ((sheet, address),) = book.defined_names[name].destinations
        book[sheet][address] = value
    # openpyxl saves no values for formulas, so LibreOffice has to work every one out.
    book.save(bare := path.with_name("bare.xlsx"))
    return cells(converted(bare, "xlsx"))


def assert_agree(ours, theirs):
    figures = {key: value for key, value in ours.items() if not isinstance(value, str)}
    assert {key: theirs.get(key) for key in figures} == pytest.approx(figures, abs=1e-9, rel=1e-12)
    assert not [value for value in theirs.values() if str(value).startswith("#")]


def changed(path, *changes):
    text = path.read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text, encoding="utf-8")
    return run(path, out=path.parent / "changed"), cells(path.parent / "changed/workbook.xlsx")


def results_in(values):
    return [value for (sheet, _), value in values.items() if sheet == "Results"]


def test_the_example_follows_its_age_and_sex(example, tmp_path):
    folder = shutil.copytree(example[0], tmp_path / "example")
    workbook = folder / "out/workbook.xlsx"
    before = recalculated(workbook)
    assert_agree(cells(workbook), before)
    result, expected = changed(
        folder / "appraisal.toml", ("age = 62", "age = 19.4"), ("33%", "81%")
    )
    after = recalculated(workbook, age=19.4, prop_female=0.81)
    assert_agree(expected, after)

    assert result.severity["weight"][0] == 1.7
    for python, shown in ((example[1], before), (result, after)):
        figures = [*python.arms["qalys"], *python.severity["absolute"]]
        figures += [*python.comparisons["weighted_icer"], *python.net_benefit["net_benefit"]]
        for figure in figures:
            assert pytest.approx(figure, abs=1e-9, rel=1e-12) in results_in(shown)


def test_totals_baselines_and_a_change_of_method(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "format_1")
    run(folder, out=folder)
    methods = ('"mlt"', '"additive"'), ('= "multiplicative"', '= "regression"'), ("1.5%", "6%")
    _, expected = changed(folder / "appraisal.toml", *methods)
    choices = {"adjustment": "additive", "comorbidity": "regression", "discount_rate": 0.06}
    assert_agree(expected, recalculated(folder / "workbook.xlsx", **choices))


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
    run(write(tmp_path, *changes, **TRACES), out=tmp_path)
    assert_agree(cells(tmp_path / "workbook.xlsx"), recalculated(tmp_path / "workbook.xlsx"))


def test_a_table_of_one_sex_gives_an_error_for_a_mixed_cohort(tmp_path):
    life = pu.life_table().to_frame().query("sex == 'male'").to_csv(index=False)
    run(write(tmp_path, added('[life_table]\nfile = "life.csv"'), life=life), out=tmp_path)
    assert "#N/A" in results_in(recalculated(tmp_path / "workbook.xlsx", prop_female=0.5))


def test_the_users_text_is_never_a_formula(tmp_path):
    run(write(tmp_path, ("[arms.new]", f'[arms."{NAME}"]')), out=tmp_path)
    book = openpyxl.load_workbook(tmp_path / "workbook.xlsx")
    found = [cell for sheet in book for row in sheet for cell in row if NAME in str(cell.value)]
    assert len(found) > 4
    assert {cell.data_type for cell in found} == {"s"}
