import json

import pandas as pd
import pytest

import pyutil as pu

LONG = "id,visit,profile\n1,Week 12,11111\n1,Baseline,21111\n2,Baseline,11121\n2,Week 12,11191\n"
WIDE = "arm,pre,post\na,21111,11111\nb,11141,11151\n"


def test_the_usual_set_needs_no_options(cli):
    result = cli("describe", "-", "--missing", 9, stdin=LONG)
    assert "3 complete EQ-5D-3L questionnaires, by visit" in result.stdout
    assert 'from the visit "Baseline", in the 1 pairs' in result.stdout
    assert "1 (50.0%)" in result.stdout
    assert "read as the 3L" in result.stderr


def test_visits_can_be_pooled(cli):
    result = cli("describe", "-", "--missing", 9, "--visit", "none", "--json", stdin=LONG)
    assert [row["n"] for row in json.loads(result.stdout)["summary"]] == [3]


def test_visits_that_are_not_found_are_not_pooled_in_silence(cli):
    table = LONG.replace("visit", "when")
    assert "pooled" in cli("describe", "-", "--version", "3L", "--missing", 9, stdin=table).stderr


@pytest.mark.parametrize("name", ["tables", "tables.xlsx"])
def test_every_table_is_written(cli, tmp_path, name):
    out = tmp_path / name
    result = cli("describe", "-", "--visit", "pre,post", "--by", "arm", "--out", out, stdin=WIDE)
    assert "EQ-5D-5L" in result.stdout
    if out.suffix:
        grid = pu.read_table(out, sheet="profile_grid")
    else:
        grid = pd.read_csv(out / "profile_grid.csv")
        assert len(list(out.iterdir())) == 9
    assert grid[["arm", "row", "change"]].to_numpy().tolist() == [
        ["a", 2, "improved"],
        ["b", 3, "worsened"],
    ]


def test_the_input_is_never_overwritten(cli, tmp_path):
    (file := tmp_path / "profiles.csv").write_text(WIDE)
    result = cli("describe", file, "--columns", "pre", "--out", tmp_path)
    assert (result.exit_code, file.read_text()) == (2, WIDE)


@pytest.mark.parametrize(
    ("options", "message"),
    [((), "--missing 9"), (("--value-set", "UK"), "Which do you mean?")],
)
def test_bad_input_exits_2(cli, options, message):
    result = cli("describe", "-", *options, stdin=LONG)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_an_sdtm_file_needs_no_options(cli, shared):
    result = cli("describe", shared / "files/cases/eq5d_sdtm_qs.csv", "--json")
    report = json.loads(result.stdout)
    assert (report["version"], [row["n"] for row in report["summary"]]) == ("5L", [2, 2])
    assert [row["change"] for row in report["profile_grid"]] == ["improved"] * 2


def test_visits_side_by_side_need_no_option(cli):
    names = [f"{name}_{when}" for when in ("b", "12m") for name in ("mo", "sc", "ua", "pd", "ad")]
    wide = f"id,{','.join(names)}\n1,2,1,2,4,2,1,1,1,1,1\n"
    summary = json.loads(cli("describe", "-", "--json", stdin=wide).stdout)["summary"]
    found = [(row["visit"], row["percent_full_health"]) for row in summary]
    assert found == [("Baseline", 0), ("12m", 100)]


def test_named_columns_whose_labels_belie_their_codes_are_read_by_their_words(cli, tmp_path):
    import pyreadstat

    words = dict(enumerate(["Extreme problems", "No problems", "Some problems"], start=1))
    data, path = pd.DataFrame(dict.fromkeys("vwxyz", (2.0, 2.0))), tmp_path / "answers.sav"
    pyreadstat.write_sav(data, path, variable_value_labels=dict.fromkeys(data, words))
    result = cli("describe", path, "--version", "3L", "--columns", "v,w,x,y,z", "--json")
    assert json.loads(result.stdout)["summary"][0]["percent_full_health"] == 100
