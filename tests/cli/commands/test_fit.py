import json

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil.regression.kinds import KINDS
from tests.support import ROOT

DATA = ROOT / "data" / "simulated_trial.csv"
FORMULA = "utility ~ state + age"
FIT = ("fit", DATA, "--formula", FORMULA, "--cluster", "patient")
TRIAL = pd.read_csv(DATA)


@pytest.fixture
def model():
    return pu.fit_two_part(FORMULA, TRIAL, cluster="patient")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_prints_coefficients_means_and_diagnostics(cli, model):
    result = cli(*FIT, "--by", "state", "--diagnostics")
    assert (result.exit_code, result.stderr) == (0, "")
    for text in ("statestable", "400 clusters", "rmse", "by tenth"):
        assert text in result.stdout
    assert f"{model.means(TRIAL, by='state').conf_low[1]:.4f}" in result.stdout


def test_json_has_the_python_results_fields(cli, model):
    printed = json.loads(cli(*FIT, "--by", "state", "--diagnostics", "--json").stdout)
    assert printed.keys() >= model.to_dict().keys()
    assert printed["coefficients"] == pytest.approx(model.coefficients.to_dict())
    pd.testing.assert_frame_equal(pd.DataFrame(printed["means"]), model.means(TRIAL, by="state"))
    assert printed["fit_measures"]["rows"] == len(TRIAL)


def test_it_writes_means_draws_and_the_model(cli, model):
    files = ("-o", "means.csv", "--draws", "draws.csv", "--save", "model.json")
    assert cli(*FIT, "--by", "state", "--n", 50, "--seed", 3, *files).exit_code == 0
    pd.testing.assert_frame_equal(pd.read_csv("means.csv"), model.means(TRIAL, by="state"))
    expected = model.draw(TRIAL, by="state", n=50, seed=3)
    pd.testing.assert_frame_equal(pd.read_csv("draws.csv"), expected)
    np.testing.assert_allclose(pu.load_model("model.json").predict(TRIAL), model.predict(TRIAL))


def test_it_predicts_and_draws_for_profiles(cli, model):
    new = pd.DataFrame({"state": ["stable", "progressed"], "age": [50, 70]})
    new.to_csv("new.csv", index=False)
    assert cli(*FIT, "--profiles", "new.csv", "-o", "out.csv", "--draws", "d.csv").exit_code == 0
    np.testing.assert_allclose(pd.read_csv("out.csv").utility, model.predict(new))
    assert list(pd.read_csv("d.csv")) == ["row 2", "row 3"]


def test_it_fits_an_aldvmm_from_standard_input(cli):
    options = (
        "--model",
        "aldvmm",
        "--membership",
        "state",
        "--starts",
        2,
        "--limits",
        -0.594,
        0.883,
    )
    result = cli("fit", "-", "--formula", FORMULA, *options, "--json", stdin=DATA.read_text())
    expected = pu.fit_aldvmm(FORMULA, TRIAL, membership="state", starts=2)
    assert json.loads(result.stdout)["log_likelihood"] == pytest.approx(expected.log_likelihood)


def test_every_argument_of_every_kind_is_an_option(cli):
    text = cli("fit", "--help").stdout
    for name in {name for kind in KINDS.values() for name in kind.options} - {"progress"}:
        assert f"  --{name.replace('_', '-')} " in text


def test_it_compares_arms_at_each_visit_of_an_mmrm(cli):
    formula, weeks = "utility ~ arm * factor(week)", sorted(set(TRIAL.week))
    options = ("--type", "mmrm", "--patient", "patient", "--visit", "week", "--structure", "ar1")
    wanted = ("--by", "arm", "--within", "week", "--contrasts", "-o", "out.csv")
    visits = ("--visits", ",".join(map(str, weeks)))
    assert cli("fit", DATA, "--formula", formula, *options, *visits, *wanted).exit_code == 0
    model = pu.fit_mmrm(formula, TRIAL, patient="patient", visit="week", structure="ar1")
    expected = model.contrasts(TRIAL, by="arm", within="week")
    pd.testing.assert_frame_equal(pd.read_csv("out.csv"), expected)


@pytest.mark.parametrize("best", [0.9, "top"])
def test_full_health_is_a_number_or_a_column(cli, best):
    TRIAL.assign(utility=TRIAL.utility - 0.1, top=0.9).to_csv("low.csv", index=False)
    result = cli("fit", "low.csv", "--formula", FORMULA, "--full-health", best, "--firth", "--json")
    expected = pu.fit_two_part(FORMULA, TRIAL, firth=True).coefficients.to_dict()
    assert json.loads(result.stdout)["coefficients"] == pytest.approx(expected)


def test_profiles_are_read_as_the_data_are(cli, model, tmp_path):
    (tmp_path / "new.csv").write_text("state,age\nstable,999\nstable,60\n")
    result = cli(*FIT, "--profiles", "new.csv", "--missing", 999, "--json")
    found = [row["utility"] for row in json.loads(result.stdout)["predictions"]]
    assert found == [None, pytest.approx(model.predict({"state": "stable", "age": 60})[0])]


def test_it_bootstraps_with_workers(cli, model):
    printed = json.loads(cli(*FIT, "--bootstrap", 30, "--workers", 2, "--json").stdout)
    expected = pu.bootstrap_two_part(model, TRIAL, n=30).replicates
    np.testing.assert_allclose(printed["replicates"], expected)


def test_rows_left_out_are_reported_on_standard_error(cli):
    TRIAL.assign(age=TRIAL.age.mask(TRIAL.index == 3, 999)).to_csv("gaps.csv", index=False)
    result = cli("fit", "gaps.csv", "--formula", FORMULA, "--missing", 999, "--json")
    assert "1 of 1,881 rows are left out of the fit, the first in row 5" in result.stderr
    assert json.loads(result.stdout)["estimation"]["rows_left_out"] == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--formula", "age ~ sex"], "in row 2, but must be at most 1"),
        (["--type", "linear", "--bootstrap", 9], "--bootstrap applies only to --type two-part"),
        (["--type", "mixd"], 'Did you mean "mixed"'),
        (["--contrasts"], "need --by"),
        (["--by", "state", "--population", "all"], 'Unknown population "all"'),
        (["--components", 3], "--components applies only to --type aldvmm"),
        (["--model", "aldvmm", "--link", "log"], "--link applies only to --type two-part"),
        (["--workers", 2], "only with --bootstrap"),
        (["--n", 5], "--draws"),
        (["--by", "sex"], 'Unknown covariate "sex"'),
        (["--by", "state", "--profiles", DATA], "not both"),
        (["-o", DATA], "is an input"),
        (["-o", "model.json"], "different files"),
        (["--draws", "draws.txt"], "must end in .csv or .xlsx"),
        (["-o", "out.csv", "--draws", "draws.csv", "--n", 0], "n is 0"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, tmp_path, options, message):
    result = cli(*FIT, "--save", "model.json", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("row", "doubt"),
    [("0.5,999", "age is 999 in row 5"), ("-1,55", "utility is -1 in row 5"), ("0.5,88", None)],
)
def test_a_code_for_missing_is_pointed_out(cli, row, doubt):
    data = f"utility,age\n0.9,40\n0.8,60\n0.6,70\n{row}\n"
    said = cli("fit", "-", "--type", "linear", "--formula", "utility ~ age", stdin=data).stderr
    assert doubt in said if doubt else not said


def test_a_profile_beyond_the_data_is_pointed_out(cli, tmp_path):
    (profiles := tmp_path / "profiles.csv").write_text("female\n1.1\n33\n")
    options = ["--type", "linear", "--formula", "utility ~ female", "--profiles", profiles]
    said = cli("fit", "-", *options, stdin="utility,female\n0.9,0\n0.8,1\n0.6,1\n").stderr
    assert "female is 33 in row 3, but in the data it lies between 0 and 1" in said
