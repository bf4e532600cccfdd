import datetime
import zipfile

import pandas as pd
import pytest
import xlsxwriter

from pyutil.errors import InputError, PyutilWarning
from pyutil.readers import read_table
from tests.support import converted

ROWS = [["id", "age"], ["007", 62], ["012", 45]]
TABLE = {"id": ["007", "012"], "age": [62, 45]}


def test_cells_keep_their_types(workbook):
    day = datetime.datetime(2024, 2, 1)
    rows = [
        ["qalys", "seen", "ok", "mixed", "n"],
        [1.234, day, True, "0,5", 1],
        [2.5, "2024-02-02", False, 1.234, 0],
    ]
    assert read_table(workbook({"Data": rows})).to_dict("list") == {
        "qalys": [1.234, 2.5],
        "seen": [day, pd.Timestamp("2024-02-02")],
        "ok": [True, False],
        "mixed": [0.5, 1.234],
        "n": [1, 0],
    }


def test_a_table_away_from_the_corner(workbook):
    path = workbook({"Data": [["Table 1"], [], *ROWS, [], ["Source: trial"]]}, corner=(2, 3))
    table = read_table(path, row_numbers=True)
    assert table.to_dict("list") == TABLE
    assert table.index.tolist() == [6, 7]


def test_the_only_table_is_found(workbook):
    prose = [["What this file is for"], ["And who made it"]]
    sheets = {"Intro": prose, "Codebook": ROWS[:2], "Data": ROWS, "Old": ROWS[:2], "Sheet3": []}
    assert read_table(workbook(sheets, hidden=["Old"])).to_dict("list") == TABLE


@pytest.mark.parametrize("sheet", ["Week 12", "week12", 2, 2.0, "2"])
def test_several_tables_need_the_option(workbook, sheet):
    path = workbook({"Baseline": ROWS[:2], "Week 12": ROWS})
    with pytest.raises(InputError, match=r'"Baseline" and "Week 12".*--sheet'):
        read_table(path)
    assert read_table(path, sheet=sheet).to_dict("list") == TABLE


def test_a_sheet_that_is_not_there(workbook, read):
    with pytest.raises(InputError, match='Did you mean "Data"'):
        read_table(workbook({"Data": ROWS}), sheet="Dta")
    with pytest.raises(InputError, match="not a workbook"):
        read("a\n1\n", sheet="Data")


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_as_libreoffice_saves_it(workbook, kind):
    table = read_table(converted(workbook({"Data": ROWS}, corner=(1, 1)), kind), row_numbers=True)
    assert table.to_dict("list") == TABLE
    assert table.index.tolist() == [3, 4]


def with_formula(path, formula, value):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Notes")
        sheet = book.add_worksheet()
        sheet.write_column("B1", ["utility", 0.5, None, 0.7])
        sheet.write_formula("B3", formula, None, value)
    return path


@pytest.mark.parametrize(
    ("formula", "error", "kind"),
    [("=1/0", "#DIV/0!", None), ("=NA()", "#N/A", None), ("=1/0", "#DIV/0!", "xls")],
)
def test_an_error_is_missing_and_is_pointed_out(tmp_path, formula, error, kind):
    path = with_formula(tmp_path / "a.xlsx", formula, error)
    with pytest.warns(PyutilWarning) as caught:
        table = read_table(converted(path, kind) if kind else path)
    assert error in str(caught[0].message)
    assert table["utility"].dropna().tolist() == [0.5, 0.7]


def test_a_formula_that_was_never_worked_out_is_not_missing(tmp_path):
    with pytest.warns(PyutilWarning, match='row 3, column "utility": "=B2/2" is not a number'):
        read_table(with_formula(tmp_path / "a.xlsx", "=B2/2", ""))


def test_an_identifier_keeps_the_zeros_of_its_format(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["patient", 7, 123, None], book.add_format({"num_format": "000"}))
        sheet.write_column("B1", ["age", 9, 45], book.add_format({"num_format": "00"}))
    table = read_table(tmp_path / "a.xlsx")
    assert table.to_dict("list") == {"patient": ["007", "123"], "age": [9, 45]}


def test_a_binary_workbook_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    with pytest.raises(InputError, match=r"xlsb\)\. Save it as xlsx"):
        read_table(tmp_path / "a.xlsb")


def scripted(path, *results):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["loss", "utility", "other"])
        for row in (2, 3):
            sheet.write(f"A{row}", 0.25)
            for letter, result in zip("BC", results, strict=True):
                sheet.write_formula(f"{letter}{row}", f"=1-A{row}", None, result)
    return path


@pytest.mark.parametrize("result", [0, ""])
def test_a_scripts_placeholder_is_not_a_result(tmp_path, result):
    with pytest.warns(PyutilWarning, match='cell B2: the formula "=1-A2" has never been'):
        table = read_table(scripted(tmp_path / "a.xlsx", result, result))
    assert table["utility"].tolist() == ["=1-A2", "=1-A3"]


def test_a_column_of_zeros_is_queried_where_a_script_gave_other_results(tmp_path):
    assert read_table(scripted(tmp_path / "a.xlsx", 0.75, 0.75))["other"].tolist() == [0.75] * 2
    with pytest.warns(PyutilWarning, match="cell C2.*may never have been calculated"):
        read_table(scripted(tmp_path / "a.xlsx", 0.75, 0))


def test_a_workbook_saved_without_calculating_is_queried(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.set_calc_mode("manual")
        sheet = book.add_worksheet()
        sheet.write("A1", "utility")
        sheet.write_formula("A2", "=1-0.2", None, 0.7)
    with pytest.warns(PyutilWarning, match="out of date"):
        read_table(tmp_path / "a.xlsx")


def test_text_that_looks_the_same_is_the_same(workbook):
    looks = ["sévère", "se\u0301ve\u0300re", "sé\xadvère\u200e", "sévère\x1b"]
    table = read_table(workbook({"Data": [["id", "le\u0301vel\x07"], *enumerate(looks)]}))
    assert table["lével"].tolist() == ["sévère"] * 4


def test_dates_that_a_spreadsheet_may_have_swapped_are_pointed_out(tmp_path):
    path = tmp_path / "visits.xlsx"
    pd.DataFrame({"date": [datetime.datetime(2021, 3, 1), "25/07/2021"]}).to_excel(path)
    with pytest.warns(PyutilWarning, match="may have swapped their days and months"):
        read_table(path)
    pd.DataFrame({"date": [datetime.datetime(2021, 3, 13), "25/07/2021"]}).to_excel(path)
    assert list(read_table(path)["date"].dt.day) == [13, 25]
