"""The file is read back by openpyxl and calamine, neither of which shares any code with it."""

import math

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from python_calamine import CalamineWorkbook

from pyutil.errors import InputError
from pyutil.reports.workbook.xlsx import Style, Workbook, Worksheet, column_letters


@pytest.fixture
def sheet():
    return Worksheet(Workbook(), "R & D")


def saved(sheet, folder):
    sheet.workbook.save(path := folder / "book.xlsx")
    return path


def test_every_column_has_excels_letters():
    assert all(column_letters(col) == get_column_letter(col + 1) for col in range(16_384))


def test_text_comes_back_as_it_went_in(sheet, tmp_path):
    texts = [
        "=1+1",
        " a < b & c ",
        "<r>x</r>",
        "_x0041_",
        "one\rtwo",
        "£ \N{GRINNING FACE}",
        "=1+1",
    ]
    sheet.put_texts(0, 0, texts, Style())
    rows = CalamineWorkbook.from_path(saved(sheet, tmp_path)).get_sheet_by_name("R & D").to_python()
    assert rows == [[text] for text in texts]


def test_text_is_cut_to_excels_length_between_characters(sheet, tmp_path):
    sheet.put_texts(0, 0, ["\N{GRINNING FACE}" * 20_000], Style())
    assert len(openpyxl.load_workbook(saved(sheet, tmp_path)).active["A1"].value) == 32_767 // 2


def test_formulas_carry_their_values_and_missing_numbers_leave_gaps(sheet, tmp_path):
    formulas = ["A1*2", "A1<2", 'IF(A1>0,"a&b","")', "NA()"]
    sheet.put_formulas(0, 1, formulas, [3.0, True, "a&b", math.nan], Style())
    sheet.put_numbers(0, 0, [1.5, math.nan, 1e-20, 7], Style())
    path = saved(sheet, tmp_path)
    assert [x.value for x in openpyxl.load_workbook(path).active["B"]] == [
        f"={x}" for x in formulas
    ]
    shown = list(openpyxl.load_workbook(path, data_only=True).active.values)
    assert shown == [(1.5, 3), (None, True), (1e-20, "a&b"), (7, "#N/A")]


def test_a_formula_that_gives_a_blank_is_stored_as_text(sheet):
    # With no type, its stored value would be a number.
    sheet.put_formulas(0, 0, ['""'], [""], Style())
    assert 't="str"><f>""</f><v></v>' in sheet.xml()


def test_looks_names_and_rules_reach_the_file(sheet, tmp_path):
    style = Style('"number "0', bold=True, colour="0000FF", fill="FFF9E5", wrap=True)
    sheet.put_numbers(2, 1, [1], style)
    sheet.widths[1], sheet.heights[2], sheet.frozen = 20, 30, (2, 1)
    sheet.allow_one_of(2, 1, [0, 1])
    sheet.workbook.names["switch"] = "'R & D'!$B$3"
    book = openpyxl.load_workbook(saved(sheet, tmp_path))
    read, cell = book.active, book.active["B3"]
    assert (cell.number_format, cell.font.b, cell.alignment.wrap_text) == ('"number "0', True, True)
    assert (cell.font.color.rgb, cell.fill.fgColor.rgb) == ("FF0000FF", "FFFFF9E5")
    assert (int(read.column_dimensions["B"].width), read.row_dimensions[3].height) == (20, 30)
    assert read.freeze_panes == "B3"
    assert [(x.sqref, x.formula1) for x in read.data_validations.dataValidation] == [
        ("B3", '"0,1"')
    ]
    assert book.defined_names["switch"].attr_text == "'R & D'!$B$3"


def test_a_sheet_too_wide_for_excel_is_refused(sheet, tmp_path):
    sheet.put_numbers(0, 16_384, [1], Style())
    with pytest.raises(InputError, match="larger than Excel allows"):
        saved(sheet, tmp_path)
