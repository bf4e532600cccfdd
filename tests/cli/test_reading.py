import json

import click
import pandas as pd
import pyreadstat
import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

from pyutil.cli.reading import Reading, reading_options

UK = ("--version", "3L", "--value-set", "UK")


def parsed(*arguments):
    seen = []

    @click.command()
    @reading_options
    def command(reading):
        seen.append(reading)

    CliRunner().invoke(command, arguments, catch_exceptions=False)
    return seen[0]


def test_options():
    assert parsed() == Reading()
    assert parsed("--sheet", "2", "--decimal", ",", "--date-order", "dmy", "--header-row", "3") == (
        Reading(sheet="2", decimal=",", date_order="dmy", header_row=3)
    )


def test_missing_codes_for_all_columns_or_one():
    reading = parsed("--missing", "9, -99,EQ VAS=998,999", "--missing", "*")
    assert reading.missing == ("9", "-99", "*")
    assert reading.missing_by_column == (("EQ VAS", "998"), ("EQ VAS", "999"))


def test_a_table_is_handed_back_as_it_came(cli):
    rows = [
        "id,nhs,seen,share,age,cost,note,profile",
        "007,12345678901234567890,01/02/2024,33%,9,NA,n/a,11111",
        "012,98765432109876543210,03/04/2024,50%,,0.30000000000000004,late,99999",
    ]
    result = cli("score", "-", *UK, "--missing", "9", "--out", "-", stdin="\n".join(rows))
    assert result.stdout.splitlines() == [f"{rows[0]},utility", f"{rows[1]},1.0", f"{rows[2]},"]
    assert "Warning" not in result.stderr


def test_decimal_commas_are_handed_back_as_numbers(cli):
    result = cli("score", "-", *UK, "--out", "-", stdin="cost;profile\n1.234,5;11111\n")
    assert result.stdout.splitlines()[1] == "1234.5,11111,1.0"


def test_values_are_blanked_only_where_declared(tmp_path):
    (tmp_path / "a.csv").write_text("Title\nmo,vas\n9,999\n1,9\n")
    reading = Reading(missing=("9",), missing_by_column=(("vas", "999"),))
    written, values = reading.both(tmp_path / "a.csv")
    assert written.to_dict() == {"mo": {3: 9, 4: 1}, "vas": {3: 999, 4: 9}}
    assert values.isna().to_dict("list") == {"mo": [False, False], "vas": [True, False]}


@pytest.mark.parametrize(
    ("names", "columns"),
    [("q1 q2 q3 q4 q5", "q1,q2,q3,q4,q5"), ("pre_mo pre_sc pre_ua pre_pd pre_ad", "pre")],
)
def test_labelled_answers_score(cli, tmp_path, names, columns):
    path, items = str(tmp_path / "a.sav"), names.split()
    labels = {"sex": {1: "Male", 2: "Female"}, **{item: {1: "a", 2: "b", 3: "c"} for item in items}}
    table = pd.DataFrame({"sex": [2], **dict.fromkeys(items, (1,))})
    pyreadstat.write_sav(table, path, variable_value_labels=labels)
    result = cli("score", path, *UK, "--columns", columns, "--out", "-")
    assert result.stdout.splitlines()[1] == "Female,1,1,1,1,1,1.0"


@pytest.mark.parametrize("columns", [(), ("--columns", "mo,sc,ua,pd,ad")])
@pytest.mark.parametrize(
    "labels",
    [
        {1: "Extreme", 2: "No problems", 3: "Some problems"},  # An R factor.
        {1: "No problems", 2: "Extreme"},  # One in which nobody chose level 2.
        {0: "No problems", 1: "Some problems", 2: "Extreme"},
    ],
)
def test_labels_prevail_over_codes_that_are_not_levels(cli, tmp_path, labels, columns):
    path, items = str(tmp_path / "a.dta"), ["mo", "sc", "ua", "pd", "ad"]
    code = {label: code for code, label in labels.items()}
    table = pd.DataFrame(dict.fromkeys(items, (code["No problems"], code["Extreme"])))
    pyreadstat.write_dta(table, path, variable_value_labels=dict.fromkeys(items, labels))
    report = json.loads(cli("score", path, *UK, *columns, "--json").stdout)
    assert report["values"]["utility"] == [1, -0.594]


def test_numbers_keep_their_digits_in_csv_and_are_numbers_in_xlsx(cli, tmp_path):
    rows = ["dose,icd,tiny,profile", "2,250.10,-1e-05,11111", "1.50,250.1,3,11111"]
    result = cli("score", "-", *UK, "--out", "-", stdin="\n".join(rows))
    assert [line.rpartition(",")[0] for line in result.stdout.splitlines()] == rows
    cli("score", "-", *UK, "--out", tmp_path / "a.xlsx", stdin="\n".join(rows))
    sheet = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0)
    assert sheet.to_python()[2] == [1.5, 250.1, 3, 11111, 1]


def test_empty_rows_and_spreadsheet_errors_are_accounted_for(cli):
    result = cli("score", "-", *UK, "--json", stdin="id,profile\n1,11111\n,\n3,#N/A\n4,11111\n")
    report = json.loads(result.stdout)
    assert report["not_scored"] == {"a spreadsheet error": 1}
    assert report["notes"] == ["Rows inside the table that held no data were left out: 1."]
