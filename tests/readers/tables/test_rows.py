import json

import pytest

ADQS = """USUBJID,AVISIT,PARAMCD,AVAL,DTYPE
1,Baseline,UTILITY,0.8,
1,Baseline,EQVAS,70,
1,Unscheduled 1.1,UTILITY,0.1,
1,Unscheduled 1.2,UTILITY,0.2,
1,Month 6,UTILITY,0.6,
1,Month 12,UTILITY,0.6,LOCF
"""
FIT = ["fit", "-", "--type", "linear", "--formula", "AVAL ~ 1", "--json"]


def test_rows_are_chosen_by_value_by_blank_and_by_pattern(cli):
    chosen = ["--where", "paramcd=utility", "--where", "DTYPE=", "--without", "AVISIT=unsch*"]
    result = cli("qalys", "-", *chosen, "--json", stdin=ADQS)
    assert json.loads(result.stdout)["rows"][0]["qalys"] == pytest.approx(0.35)
    assert result.stderr == "2 of the 6 rows were chosen.\n"


def test_values_of_one_column_are_alternatives(cli):
    result = cli(*FIT, "--where", "AVAL=0.8", "--where", "AVAL=0.1", stdin=ADQS)
    assert json.loads(result.stdout)["tidy"][0]["estimate"] == pytest.approx(0.45)


def test_a_fit_to_every_row_says_what_it_pools(cli):
    said = cli(*FIT, stdin=ADQS).stderr
    assert 'pools "UTILITY" and "EQVAS"' in said
    assert '"LOCF". They are kept' in said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--without", "DTYPE=LCOF"], '"DTYPE" is never "LCOF". Did you mean "LOCF"?'),
        (["--where", "DTYPE=LOCF", "--where", "PARAMCD=EQVAS"], "no row meets all"),
        (["--where", "LOCF"], "give a column and its value"),
    ],
)
def test_a_mistaken_condition_is_refused(cli, options, message):
    result = cli(*FIT, *options, stdin=ADQS)
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_scored_rows_keep_their_cells(cli):
    options = ["--version", "3L", "--value-set", "UK", "--without", "id=008", "-o", "-"]
    result = cli("score", "-", *options, stdin="id,profile\n007,11111\n008,99999\n009,11111\n")
    assert result.stdout.split() == ["id,profile,utility", "007,11111,1.0", "009,11111,1.0"]
    assert "held no data" not in result.stderr
