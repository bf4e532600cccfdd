import pandas as pd
import pytest

import pyutil as pu
from pyutil.validation import peers, r
from pyutil.validation.checks import run
from tests.validation.support import failures, shifted, spoil

#: A stand-in with the calculator's interface: Appendix 1, with one row for each sex and age.
CALCULATOR = """
compQale <- function(ons_df, prop_female, start_age, disc_rate, utils) {
  of_sex <- function(sex) {
    rows <- ons_df$sex == sex & ons_df$age >= start_age
    q <- ons_df$qx[rows]
    alive <- cumprod(1 - q) / (1 - q)
    sum(alive * (1 - q / 2) * ons_df[[utils]][rows] / (1 + disc_rate)^(seq_along(q) - 1))
  }
  list(Qx = (1 - prop_female) * of_sex("male") + prop_female * of_sex("female"))
}
"""
COLUMNS = {
    "ref_df_appended": {
        "dsu_2014": "dsu-2022",
        "co": "mcnamara-2023-dsu-mapping",
        "cw": "mcnamara-2023-crosswalk",
        "tto": "mcnamara-2023-3l",
    },
    "mvh_df": {"tto": "kind-1999"},
}


@pytest.fixture
def checkout(tmp_path):
    app = tmp_path / "app"
    (app / "R").mkdir(parents=True)
    (app / "data").mkdir()
    (app / "R/compQale.R").write_text(CALCULATOR)
    table = pu.life_table().to_frame()
    who = {"age": table["age"], "prop_female": (table["sex"] == "female").astype(float)}
    for file, columns in COLUMNS.items():
        norms = {column: pu.norms(name).utility(**who) for column, name in columns.items()}
        table.assign(**norms).to_csv(app / f"data/{file}.csv", index=False)
    return tmp_path


def calculator(checkout):
    return pu.validate(methods="mcnamara", mcnamara=checkout)


def test_each_scenario_reads_its_own_norms(checkout):
    before = calculator(checkout)
    assert list(before.checks["cases"]) == [900] * 5
    assert before.checks["largest_difference"].max() < 1e-10
    file = checkout / "app/data/mvh_df.csv"
    pd.read_csv(file).eval("tto = tto + 0.0001").to_csv(file, index=False)
    after = calculator(checkout)
    assert failures(after) == ["QALE, alternative C"]
    assert before.r_versions["McNamara calculator"] != after.r_versions["McNamara calculator"]


def test_a_spoilt_qale_fails_every_scenario(checkout, monkeypatch):
    spoil(monkeypatch, "qale", lambda qalys: qalys + 0.0011)
    assert len(failures(calculator(checkout))) == 5


@pytest.mark.parametrize("body", ["stop('broken')", "list(Qx = NA_real_)", "NULL", "("])
def test_a_broken_calculator_fails(checkout, body):
    (checkout / "app/R/compQale.R").write_text(f"compQale <- function(...) {body}\n")
    assert len(failures(calculator(checkout))) == 5


def test_a_folder_without_the_calculator_is_refused(checkout):
    (checkout / "app/data/mvh_df.csv").unlink()
    with pytest.raises(pu.InputError, match=r"has no app/data/mvh_df\.csv"):
        calculator(checkout)


def optional(package):
    # Debian has neither package, so their absence is no failure even in CI.
    if not r.version(package):
        pytest.skip(f"R's {package} is optional, and is not on R_LIBS")


def test_eq5d_agrees_until_a_result_is_spoilt(monkeypatch):
    optional("eq5d")
    spoil(monkeypatch, "value_sets", lambda sets: sets[sets["name"].str.match("UK|Japan$")])
    assert set(pu.validate(methods="eq5d").checks["verdict"]) == {"passed"}
    for function in ("score_eq5d", "map_eq5d"):
        spoil(monkeypatch, function, lambda utility: utility + 0.001)
    assert len(failures(pu.validate(methods="eq5d"))) == 6


def test_aldvmm_agrees_until_a_fit_is_spoilt(monkeypatch, trial):
    optional("aldvmm")
    monkeypatch.setattr(pu, "simulated_trial", lambda: trial)
    assert [run(check).verdict for check in peers.aldvmm_package_checks()] == ["passed"] * 2
    amounts = {"coefficients": 1e-4, "log_likelihood": 1e-4}
    spoil(monkeypatch, "fit_aldvmm", lambda model: shifted(model, **amounts))
    assert [run(check).verdict for check in peers.aldvmm_package_checks()] == ["failed"] * 2
