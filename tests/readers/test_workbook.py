import datetime
import subprocess

import pandas as pd
import pytest

from pyutil.errors import InputError
from pyutil.readers import read_table
from tests.support import program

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
def test_as_libreoffice_saves_it(workbook, tmp_path, kind):
    path = workbook({"Data": ROWS}, corner=(1, 1))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", kind, path]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    table = read_table(path.with_suffix(f".{kind}"), row_numbers=True)
    assert table.to_dict("list") == TABLE
    assert table.index.tolist() == [3, 4]
