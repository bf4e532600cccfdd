import json
import re

import pytest

import pyutil as pu

COHORT = ["--age", 62, "--female", "33%"]
EXAMPLE = ["shortfall", *COHORT, "--qalys", 6.031]


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "in.csv").write_text(text)
        return tmp_path / "in.csv"

    return write


def test_it_prints_tsd23s_table_2_and_its_sources(cli):
    shown = cli(*EXAMPLE).stdout
    table_2 = (
        "21.3038 23.8180 22.1335 17.0687 17.9087 17.3459 11.8637 12.1614 11.9620 5.9310 0.4958"
    )
    for text in [*table_2.split(), "dsu-2022", "2021-09-23", "Wailoo", "National life tables"]:
        assert text in shown


def test_the_printed_switching_points_earn_their_weights(cli):
    points = re.search(r"of (\S+) or less, and 1.7 at (\S+) or", cli(*EXAMPLE).stdout).groups()
    assert list(pu.shortfall(list(map(float, points)), age=62, prop_female=0.33).weight) == [
        1.2,
        1.7,
    ]


def test_json_is_the_python_result_and_warnings_stay_out_of_it(cli):
    run = cli(*EXAMPLE, "--discount-rate", "1.5%", "--json")
    with pytest.warns(pu.PyutilWarning):
        expected = pu.shortfall(6.031, age=62, prop_female=0.33, discount_rate=0.015)
    assert json.loads(run.stdout) == expected.to_dict()
    assert run.stderr.startswith("Warning: The discount rate is not 3.5%")


@pytest.mark.parametrize(
    ("options", "expected"), [(["--norms", "eepru-2026"], 12.6890), (["--release", 2024], 11.9346)]
)
def test_other_data(cli, options, expected):
    result = json.loads(cli(*EXAMPLE, *options, "--json").stdout)
    assert result["population_qalys"] == pytest.approx(expected, abs=5e-5)


def test_the_users_own_life_table_and_norms(cli, tmp_path):
    pu.write_table(pu.life_table(release="2024").to_frame(), tmp_path / "life.csv")
    pu.write_table(pu.norms().to_frame(), tmp_path / "norms.xlsx")
    own = ["--life-table", tmp_path / "life.csv", "--norms", tmp_path / "norms.xlsx"]
    shown = cli(*EXAMPLE, *own).stdout
    assert all(text in shown for text in ("11.9346", "life.csv", "norms.xlsx"))


def test_all_norms(cli):
    shown = cli(*EXAMPLE, "--all-norms").stdout
    assert all(text in shown for text in ("11.9620", "12.6890", "no figure from age 75"))
    assert shown.index("janssen-2014-uk") < shown.index("van-wilder-2022")


def test_draws_and_patients(cli, file):
    rows = json.loads(cli("shortfall", *COHORT, "--draws", file("bsc\n3\n1\n"), "--json").stdout)
    assert [row["bsc"] for row in rows["rows"]] == [0.5, 0.5, 0]
    patients = file("age,sex\n62,M\n62,F\n")
    result = json.loads(cli("shortfall", "--patients", patients, "--qalys", 6, "--json").stdout)
    assert result["population_qalys"] == pytest.approx((11.8637 + 12.1614) / 2, abs=5e-5)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_scenarios_keep_their_rows_and_columns(cli, file, tmp_path, ending):
    scenarios = file(
        "Name,Mean age,QALYs,Norms,Weight\n"
        "a,62,6.031,eepru-2026,70\nb,,1,dsu-2022,80\nc,62,1,dsu-2022,90\nd,62,1,eepru-2026,60\n"
    )
    run = cli("shortfall", scenarios, "--female", 0.33, "--out", tmp_path / f"out.{ending}")
    table = pu.read_table(tmp_path / f"out.{ending}")
    assert list(table["Name"]) == list("abcd")
    assert list(table["Weight"]) == [70, 80, 90, 60]
    assert list(table["pyutil_weight"].fillna(0)) == [1, 0, 1.2, 1.2]
    assert list(table["population_qalys"].round(4).fillna(0)) == [12.6890, 0, 11.9620, 12.6890]
    assert "1 of 4 rows lack a value and have no result: see row 3" in run.stderr


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("age,female,qalys\n62,0.3,6\n62,33,6\n", [], "in.csv: prop_female is 33 in row 3"),
        ("age,qalys\n62,6\n", [], "give --female"),
        ("age,female,qalys\n62,0.3,6\n", ["--age", 50], "Both --age and the column"),
        ("age,female,qalys,discount\n62,0.3,6,3.5\n", [], "For 3.5%, pass 0.035"),
    ],
)
def test_a_faulty_scenario_is_refused(cli, file, tmp_path, text, options, message):
    run = cli("shortfall", file(text), *options, "--out", tmp_path / "out.csv")
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr
    assert not (tmp_path / "out.csv").exists()


def test_a_header_that_says_percent_is_believed(cli, file):
    run = cli("shortfall", file("Age,Female (%),QALYs,Discount %\n62,33,6.031,3.5\n"))
    assert "11.9620" in run.stdout


def test_the_input_is_not_overwritten(cli, file):
    scenarios = file("age,female,qalys\n62,0.3,6\n")
    assert cli("shortfall", scenarios, "--out", scenarios).exit_code == 2
    assert scenarios.read_text() == "age,female,qalys\n62,0.3,6\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*EXAMPLE, "--female", 33], "For 33%, pass 0.33"),
        ([*EXAMPLE, "--female", "a third"], "such as 0.33 or 33%"),
        ([*EXAMPLE, "--age", "nan"], "not a number"),
        ([*EXAMPLE, "--norms", "dsu"], "Unknown norms"),
        ([*EXAMPLE, "--norms", "kind-1999", "--all-norms"], "cannot be used together"),
        (["shortfall", "--age", 62], "Missing --female, --qalys"),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, arguments, message):
    run = cli(*arguments)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_a_percentage_is_never_divided_twice(cli, file):
    run = cli("shortfall", file("age,% female,qalys\n62,33%,1\n62,40,1\n"))
    assert run.exit_code == 2
    assert 'row 2, column "% female": 0.33 may be a fraction' in run.stderr


def test_a_bare_rate_is_not_a_discount_rate(cli, file):
    table = file("Total QALYs,rate\n6.031,0.2\n")
    assert "11.9620" in cli("shortfall", table, *COHORT).stdout


def test_the_numbers_of_the_draws_are_not_draws(cli, file):
    table = file('"","care"\n"1",1.5\n"2",1.6\n"3",1.7\n"4",2.5\n')
    rows = json.loads(cli("shortfall", "--draws", table, *COHORT, "--json").stdout)["rows"]
    assert rows[1] == {"weight": 1.2, "care": 0.75}


def test_other_rules(cli, tmp_path):
    shown = json.loads(
        cli("shortfall", "--age", 61, "--qalys", 15.89, "--rules", "norway", "--json").stdout
    )
    assert (shown["severity_class"], shown["weight"], shown["rules"]["name"]) == (2, 1.4, "norway")
    (tmp_path / "cases.csv").write_text("age,qalys\n61,15.89\n")
    assert "385000" in cli("shortfall", tmp_path / "cases.csv", "--rules", "norway").stdout
    (tmp_path / "own.toml").write_text("classes = [{ absolute = 5, weight = 1.5 }]")
    cohort = "--age", 62, "--female", 0.33, "--qalys", 6.031
    own = cli("shortfall", *cohort, "--rules", tmp_path / "own.toml").stdout
    assert "The weight is 1.5 at comparator QALYs of 6.96" in " ".join(own.split())
    assert "3% after 30" in cli("shortfall", *cohort, "--discount-rate", "green-book").stdout
