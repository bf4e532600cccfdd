import io
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import FORMAT_1, added, run, setting, write
from tests.support import ROOT, program

MEN = {"ref_age": 45, "ref_prop_female": 0, "prop_female": 0}
BOTH = added('[states.both]\ncombines = ["well", "ill"]')
WITH_BOTH = {"old": "well,both,ill\n1,0,0\n0,1,0\n0,0,0\n", "new": "well,dead\n1,0\n1,0\n0,1\n"}


def ageing(years):
    return pu.norms().utility(age=45 + np.array(years), prop_female=0) / 0.891932


def test_the_example_matches_an_independent_calculation_in_r(example):
    folder, result = example
    script, tables = Path(__file__).with_name("example.R"), ROOT / "pyutil/tables/population"
    printed = subprocess.check_output([program("Rscript"), script, folder, tables], text=True)
    r = pd.read_csv(io.StringIO(printed))
    np.testing.assert_allclose(result.arms["qalys"], r[["old", "new"]].to_numpy().ravel(), 1e-9)
    np.testing.assert_allclose(result.severity["absolute"], r["absolute"], rtol=1e-9)
    figures = ["weight", "icer", "weighted_icer"]
    np.testing.assert_allclose(result.comparisons[figures], r[figures], rtol=1e-9)


def test_a_format_1_file_opens_whole():
    result = run(FORMAT_1)
    utilities = result.utilities.set_index(["group", "cycle"])
    assert utilities.loc[("All patients", 0), "both"] == pytest.approx(0.5328, abs=5e-5)
    assert utilities.loc[("older", 0), "mild"] == pytest.approx(0.629958, abs=5e-7)
    everyone = utilities.loc["All patients"]
    yearly = np.array([0.75, 0.5 * everyone["both"][1], 0.25 * everyone["mild with diabetes"][2]])
    own, severity = (yearly @ rate ** -np.arange(3.0) - 0.5 * 0.1 * 0.5 for rate in (1.015, 1.035))
    assert list(result.arms["qalys"]) == pytest.approx([own, 3, 0.5, 0.4])
    assert list(result.severity["comparator_qalys"]) == pytest.approx([severity, 0.45])
    weighted = [40000 / (1.2 * (3 - own) + 0.25), -500 / (1.2 * -0.1)]
    assert list(result.comparisons["weighted_icer"]) == pytest.approx(weighted)
    assert result.comparisons["position"][1] == "less costly, less effective"


@pytest.mark.parametrize(
    ("timing", "utilities", "years"),
    [
        ("start", [0.8, 0.4], [0, 1]),
        ("middle", [(0.8 + 0.4) / 2, 0.4 / 2], [0.5, 1.5]),
        ("end", [0.4], [1]),
    ],
)
def test_each_timing_counts_the_trace_as_it_says(tmp_path, timing, utilities, years):
    result = run(write(tmp_path, setting(f'timing = "{timing}"')))
    expected = np.sum(utilities * ageing(years) / 1.035 ** np.array(years))
    assert result.arms["qalys"][0] == pytest.approx(expected, abs=1e-6)


def test_the_shortfall_ignores_the_models_rate_and_horizon(tmp_path):
    result = run(write(tmp_path, setting("discount_rate = 0\nhorizon = 1")))
    assert list(result.arms["qalys"]) == pytest.approx([0.8, 0.8])
    expected = 0.8 + 0.4 * ageing(1) / 1.035
    assert result.severity["comparator_qalys"].item() == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("adjustment", "comorbidity"),
    [
        ("multiplicative", "additive"),
        ("bounded", "minimum"),
        ("mlt", "mlt"),
        ("additive", "regression"),
    ],
)
def test_utilities_by_cycle_are_the_librarys(tmp_path, adjustment, comorbidity):
    methods = setting(f'adjustment = "{adjustment}"\ncomorbidity = "{comorbidity}"\nhorizon = 50')
    table = run(write(tmp_path, BOTH, methods, **WITH_BOTH)).utilities
    parts = [pu.adjust(u, age=table["age"], method=adjustment, **MEN) for u in (0.8, 0.4)]
    both = pu.combine(parts, age=table["age"], prop_female=0, method=comorbidity)
    assert len(table) == 50
    np.testing.assert_allclose(table[["well", "ill", "both"]].T, [*parts, both], rtol=1e-13)


def test_draws_keep_their_spread_and_their_correlations(example):
    _, result = example
    draws = result.draws.query("group == 'All patients'")
    trial = pu.simulated_trial()
    model = pu.fit_two_part("utility ~ state + age + sex", trial, cluster="patient")
    direct = model.draw(trial, by="state", n=4000)
    ours = draws[["utility: progressed", "utility: stable"]]
    np.testing.assert_allclose(ours.std(), direct[["progressed", "stable"]].std(), rtol=0.1)
    assert ours.corr().iloc[0, 1] == pytest.approx(direct.corr().iloc[0, 1], abs=0.1)
    assert ours.corr().iloc[0, 1] > 0.2
    product = draws["utility: stable"] * draws["utility: neuropathy"]
    expected = product / result.utilities["baseline"][0]
    np.testing.assert_allclose(draws["utility: stable with neuropathy"], expected)
    assert abs(draws["utility: stable"].corr(draws["utility: neuropathy"])) < 0.1
    assert np.std(result.input_draws["utility: neuropathy"]) == pytest.approx(0.03, rel=0.1)


def test_each_draws_qalys_and_weight_follow_from_its_utilities(tmp_path):
    # At 45 the weight is 1.7 from 0.88 QALYs down, which these draws straddle.
    result = run(write(tmp_path, ("mean = 0.4", "mean = 0.08"), ("draws = 20", "draws = 200")))
    cycles = result.utility_draws().set_index(["cycle", "draw"])
    qalys = cycles.loc[0, "well"] + cycles.loc[1, "ill"] / 1.035
    np.testing.assert_allclose(result.draws["QALYs: old"], qalys)
    share = pu.shortfall(qalys, age=45, prop_female=0).weight.eq(1.7).mean()
    assert 0.1 < share < 0.9
    assert result.severity["probability_1_7"].item() == share


def test_another_state_or_more_draws_leave_the_rest_alone(tmp_path):
    first = run(write(tmp_path)).draws
    extra = added("[disutilities.a]\nmean = 0.1\nstd_error = 0.01\nduration = 1")
    longer = run(write(tmp_path, extra, ("draws = 20", "draws = 40"))).draws
    pd.testing.assert_frame_equal(first, longer[first.columns][:20], check_exact=True)
    reseeded = run(write(tmp_path, setting("seed = 2"))).draws
    assert not np.isin(first["utility: ill"], reseeded["utility: ill"]).any()


@pytest.mark.parametrize(
    ("costs", "qalys", "position"),
    [(1, 1, "dominated"), (-1, 3, "dominant"), (0, 2, "equal"), (1, 2, "dominated")],
)
def test_an_icer_is_not_given_where_it_would_mislead(tmp_path, costs, qalys, position):
    totals = ('trace = "old.csv"', "qalys = 2"), ('trace = "new.csv"', f"qalys = {qalys}")
    row = run(write(tmp_path, *totals, ("20000", str(costs)))).comparisons.iloc[0]
    assert (row["position"], np.isnan(row["icer"])) == (position, True)


def test_a_saved_model_and_an_aldvmm_give_their_own_predictions(tmp_path):
    trial = pu.simulated_trial(patients=80)
    saved = pu.fit_two_part("utility ~ age + sex", trial)
    pu.save_model(saved, tmp_path / "model.json")
    models = """
        [models]
        saved = { file = "model.json" }
        mixture = { data = "trial.csv", type = "aldvmm", formula = "utility ~ 1", components = 1 }
        [states.a]
        model = "saved"
        at = { age = 70, sex = "male" }
        ref_age = 70
        ref_prop_female = 0
        [states.b]
        model = "mixture"
    """
    traces = dict.fromkeys(["old", "new"], "well,dead\n1,0\n0,1\n")
    states = run(write(tmp_path, added(models), trial=trial.to_csv(index=False), **traces)).states
    mixture = pu.fit_aldvmm("utility ~ 1", trial, components=1).predict(trial).mean()
    expected = [saved.predict({"age": 70, "sex": "male"}).item(), mixture]
    assert list(states["mean"][2:]) == pytest.approx(expected)
    assert states["ref_age"][3] == pytest.approx(trial["age"].mean())


def test_the_users_own_life_table_and_norms(tmp_path):
    own = '[life_table]\nfile = "life.csv"\n[norms]\nfile = "norms.csv"\nvalue_set = "3L UK"'
    life = pu.life_table(release="2024").to_frame().to_csv(index=False)
    norms = pu.norms().to_frame().to_csv(index=False)
    cohort = ("age = 45\nprop_female = 0", 'age = 62\nprop_female = "33%"')
    result = run(write(tmp_path, added(own), cohort, life=life, norms=norms))
    assert result.severity["population_qalys"].item() == pytest.approx(11.9346, abs=5e-5)
    assert set(result.inputs["file"]) >= {"life.csv", "norms.csv"}
    notes = result.scenarios.set_index("choice")["note"]
    assert "needs the lowest value" in notes["mlt"]


def test_an_aldvmm_takes_its_limits_from_the_value_set(tmp_path):
    model = """
        [models.m]
        data = "trial.csv"
        score = { instrument = "EQ-5D-5L", value_set = "UK" }
        type = "aldvmm"
        formula = "utility ~ 1"
        components = 1
    """
    trial = pu.simulated_trial(patients=40).drop(columns="utility").to_csv(index=False)
    second_best = np.sort(pu.value_set("UK", version="5L").values)[-2]
    result = run(write(tmp_path, added(model), trial=trial))
    assert f"Limits: -0.567 and {second_best:g}." in result.models["m"]
