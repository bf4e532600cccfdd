import json

import pandas as pd
import pytest

import pyutil as pu

PEOPLE = "state,age,sex,score\n11111,70,2,1\n11111,999,1,0.99\n11111,20,9,\n,20,1,0.848\n"
CODES = "--female-code", 2, "--male-code", 1, "--missing", "9,999"


@pytest.fixture
def dsu(cli, tmp_path):
    """Map with an invented 3L table: half the index, and 0.1 less for women."""
    states = pu.value_set("UK", version="3L").to_frame()
    groups = pd.MultiIndex.from_product(
        [["18-34", "35-44", "45-54", "55-64", "65+"], ["male", "female"]], names=["age_band", "sex"]
    )
    table = groups.to_frame().merge(states.rename(columns={"utility": "UK_source"}), how="cross")
    table["UK_mapped"] = table["UK_source"] / 2 - 0.1 * (table["sex"] == "female")
    table.to_csv(tmp_path / "dsu.csv", index=False)
    method = "--value-set", "England", "--method", "dsu", "--table", tmp_path / "dsu.csv"
    return lambda *options: cli("map", "-", "--version", "3L", *method, *options, stdin=PEOPLE)


def test_the_crosswalk_adds_a_column_and_cites_both_sources(cli):
    table = "state\n33333\n55555\n"
    result = cli("map", "-", "--version", "5L", "--value-set", "UK", "--out", "-", stdin=table)
    assert result.stdout == "state,utility_3l\n33333,0.516\n55555,-0.594\n"
    assert "- van Hout" in result.stderr
    assert "- Dolan" in result.stderr


def test_each_row_without_a_value_has_its_reason(dsu):
    report = json.loads(dsu(*CODES, "--json").stdout)
    assert report["values"] == {"utility_5l": [0.4, None, None, None]}
    assert report["not_scored"] == {"a blank answer": 1, "no age": 1, "no sex": 1}


def test_index_values_with_one_age_and_sex_for_everyone(dsu):
    result = dsu("--index", "score", "--scored-with", "UK", "--age", 50, "--sex", "male", "--json")
    report = json.loads(result.stdout)
    assert report["values"]["utility_5l"] == [0.5, None, None, 0.424]
    assert report["not_scored"] == {"no index value": 1, "no state within the bandwidth": 1}
    assert "--bandwidth" in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--missing", "9,999"), "--female-code"),
        (CODES[:4], 'row 3, column "age": "999"'),
        (("--index", "score"), "--scored-with"),
        (("--bandwidth", 0.1), "only with --index"),
        (("--method", "van-hout"), "--method dsu"),
    ],
)
def test_bad_input_exits_2(dsu, options, message):
    result = dsu(*options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_dsus_own_file_is_read(cli, shared):
    people = shared / "checks/eq5d/dsu_5l_to_3l_1000_rows.csv"
    method = "--method", "dsu", "--table", shared / "files/dsu_5l_to_3l_lookup.csv"
    result = cli("map", people, "--version", "5L", "--value-set", "UK", *method, "--json")
    expected = pd.read_csv(people)["mapped"].tolist()
    assert json.loads(result.stdout)["values"]["utility_3l"] == pytest.approx(expected, abs=1e-9)
