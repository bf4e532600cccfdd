import json

import pandas as pd
import pytest

VISITS = """id;arm;visit;utility;death
007;A;Baseline;0,8;9
007;A;EOT;0,6;9
008;B;Baseline;9;
008;B;EOT;1;
"""
OPTIONS = ["--time-unit", "months", "--visit-time", "EOT=6", "--death", "death", "--missing", "9"]
SCORING = ["--version", "5L", "--value-set", "England"]


def test_a_table_of_visits(cli, tmp_path):
    result = cli("qalys", "-", *OPTIONS, "--keep", "arm", "-o", tmp_path / "out.csv", stdin=VISITS)
    assert "1 without QALYs: a utility is missing" in result.stdout
    table = pd.read_csv(tmp_path / "out.csv", dtype={"id": str})
    assert table[["id", "arm"]].to_numpy().tolist() == [["007", "A"], ["008", "B"]]
    # The 9 that means no utility is still a death at month 9.
    assert table["qalys"][0] == pytest.approx(0.7 * 0.5 + 0.3 * 0.25)


def test_answers_are_scored_in_any_layout(cli):
    names = [f"{name}_{month}" for month in (0, 12) for name in ("mo", "sc", "ua", "pd", "ad")]
    wide = f"id,{','.join(names)}\n1,2,1,2,3,2,1,1,1,1,1\n"
    rows = (
        f"1,Month {name[3:]},{name[:2]},{level}\n"
        for name, level in zip(names, "2123211111", strict=True)
    )
    long = "USUBJID,VISIT,QSTESTCD,QSSTRESN\n" + "".join(rows)
    for text in (wide, long):
        found = json.loads(
            cli("qalys", "-", *SCORING, "--time-unit", "months", "--json", stdin=text).stdout
        )
        assert found["rows"][0]["qalys"] == pytest.approx((0.730 + 1) / 2)
    scored = cli("score", "-", *SCORING, "-o", "-", stdin=long).stdout
    assert scored.splitlines()[:2] == [
        "USUBJID,VISIT,mo,sc,ua,pd,ad,utility",
        "1,Month 0,2,1,2,3,2,0.73",
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (OPTIONS[:2] + OPTIONS[-2:], 'standard input: "visit" is "EOT" in row 3'),
        ([*OPTIONS, "--keep", "visit"], "one value a patient"),
        (["--version", "5L"], "both --version and --value-set"),
        (["--visit-time", "6"], "a visit and its time"),
    ],
)
def test_bad_input(cli, options, message):
    result = cli("qalys", "-", *options, stdin=VISITS)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_wide_tables_visit_is_left_out_as_the_refusal_says(cli):
    wide = "id,u_screening,u_baseline,u_6m\n1,0.1,0.5,0.7\n"
    assert '--without "visit=screening"' in cli("qalys", "-", stdin=wide).stderr
    result = cli("qalys", "-", "--without", "visit=screening", "--json", stdin=wide)
    assert json.loads(result.stdout)["rows"][0]["qalys"] == pytest.approx(0.3)
    chosen = ["--where", "Visit=baseline", "--where", "Visit=6m", "--json"]
    assert cli("qalys", "-", *chosen, stdin=wide).stdout == result.stdout
