import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import TRACE, plain, refusal, run

STUDIES = pd.DataFrame({"Study": list("abc"), "Mean": [0.7, 0.8, 0.6], "SE": [0.1, 0.05, 0.1]})
PEOPLE = {"ref_age": 60, "ref_prop_female": 0.5}


def with_well(**well):
    return plain(states={"well": well, "ill": {"mean": 0.4, "std_error": 0}})


@pytest.mark.parametrize(
    "uncertainty", [{"sd": 0.2, "n": 100.0}, {"conf_low": 0.7608007, "conf_high": 0.8391993}]
)
def test_a_standard_error_follows_from_an_interval_or_a_sample(uncertainty):
    assert run(with_well(mean=0.8, **uncertainty)).states["std_error"][0] == pytest.approx(0.02)


def test_a_mean_with_no_uncertainty_is_held_fixed_and_announced():
    result = run(with_well(mean=0.8))
    assert set(result.draws["utility: well"]) == {0.8}
    assert 'No uncertainty is given for "well", so the draws hold that fixed.' in result.warnings


@pytest.mark.parametrize(
    "pool",
    [
        {"file": STUDIES, "method": "fixed"},
        {"means": [0.7, 0.8, 0.6], "std_errors": [0.1, 0.05, 0.1], "method": "fixed"},
        {"studies": STUDIES.drop(columns="SE").assign(sd=1, n=[100, 400, 100]), "method": "fixed"},
        pu.pool_utilities(STUDIES["Mean"], STUDIES["SE"], method="fixed"),
    ],
)
def test_a_state_may_be_a_pool(pool):
    row = run(with_well(pool=pool)).states.iloc[0]
    assert (row["mean"], row["std_error"]) == pytest.approx((450 / 600, 600**-0.5))
    assert row["origin"] == "pooled from 3 studies"


def test_means_from_elsewhere_keep_their_covariance():
    covariance = pd.DataFrame([[9e-4, 3e-4], [3e-4, 4e-4]], ["PD", "well"], ["PD", "well"])
    models = {"m": {"means": pd.Series({"well": 0.8, "PD": 0.4}), "covariance": covariance}}
    states = {"well": {"model": "m"}, "ill": {"model": "m", "at": "PD"}}
    result = run(plain(models=models, states=states, settings={"draws": 20_000}))
    assert result.arms["qalys"][0] == pytest.approx(1.76)
    drawn = result.draws[["utility: ill", "utility: well"]]
    np.testing.assert_allclose(drawn.cov(), covariance, rtol=0.06)


@pytest.mark.parametrize(
    ("entry", "fit"),
    [
        ({"type": "mixed", "formula": "utility ~ state + (1 | patient)"}, pu.fit_mixed),
        ({"type": "gee", "formula": "utility ~ state", "cluster": "patient"}, pu.fit_gee),
        ({"type": "linear", "formula": "utility ~ state", "covariance": "HC1"}, pu.fit_linear),
    ],
)
def test_any_kind_of_model_may_be_fitted_or_given(trial, entry, fit):
    model = fit(data=trial, **{key: value for key, value in entry.items() if key != "type"})
    states = {
        name: {"model": "m", "at": {"state": level}}
        for name, level in (("ill", "progressed"), ("well", "stable"))
    }
    for given in (entry | {"data": trial}, model, {"file": model, "data": trial}):
        table = run(plain(models={"m": given}, states=states)).states
        expected = model.means(trial, by="state")[["utility", "std_error"]]
        np.testing.assert_allclose(table[["mean", "std_error"]], expected)


def test_the_evidence_is_counted_by_arm_and_state(trial):
    data = trial.assign(arm=np.where(trial["patient"].factorize()[0] % 2, "b", "a"))
    models = {"m": {"data": data, "formula": "utility ~ state", "cluster": "patient"}}
    states = {"well": {"model": "m", "at": {"state": "stable"}}, "ill": {"mean": 0.4}}
    result = run(plain(models=models, states=states))
    rows = data.query("arm == 'b' and state == 'stable'").dropna(subset="utility")
    row = result.observations.query("arm == 'b' and state == 'stable'").iloc[0]
    assert (row["patients"], row["observations"]) == (rows["patient"].nunique(), len(rows))
    assert result.completion["completed"].sum() == data["utility"].count()


@pytest.fixture
def answers(trial):
    """The simulated trial's answers, spread over five levels."""
    return trial.drop(columns="utility").replace({"mo": {3: 5}})


def test_answers_are_mapped_within_the_file(answers):
    score = {"instrument": "EQ-5D-5L", "value_set": "UK 3L", "method": "van-hout"}
    models = {"m": {"data": answers, "score": score, "type": "linear", "formula": "utility ~ 1"}}
    keys = with_well(model="m") | {"models": models}
    row = run(keys).states.iloc[0]
    assert row["mean"] == pytest.approx(pu.map_eq5d(answers, version="5L", value_set="UK").mean())
    assert row["value_set"] == "EQ-5D-3L UK"
    del score["method"]
    assert "Give the DSU's table" in refusal(keys)


def test_one_setting_moves_the_means_and_the_norms_and_a_scenario_shows_the_other(shared):
    table = shared / "files/dsu_5l_to_3l_lookup.csv"
    means = {"well": 0.85, "ill": 0.5}
    states = {
        k: {"mean": u, "std_error": 0.02, "value_set": "UK 5L", **PEOPLE} for k, u in means.items()
    }
    arms = {"old": {"comparator": True, "trace": TRACE}, "new": {"qalys": 2}}
    result = run(
        plain(states=states, arms=arms, settings={"value_set": "UK 3L", "mapping_tables": table})
    )
    mapped = pu.map_eq5d_mean(
        means,
        scored_with="UK 5L",
        value_set="UK 3L",
        age=60,
        prop_female=0.5,
        table=pu.read_table(table),
    )
    np.testing.assert_allclose(result.states["mean"], mapped.mean)
    other = result.scenarios.set_index("choice").loc["Value set EQ-5D-5L UK"]
    assert other["incremental_qalys"] == pytest.approx(2 - 0.85 * 1.7 - 0.5)
    population = other["absolute"] + other["comparator_qalys"]
    assert population == pytest.approx(pu.qale(age=45, prop_female=0, norms="eepru-2026"))


def test_a_mixture_of_value_sets_is_never_silent():
    keys = plain(settings={"value_set": "UK 5L"})
    assert 'Give the value_set of "well" and "ill"' in refusal(keys)
    for state in keys["states"].values():
        state |= {"value_set": "UK 5L", **PEOPLE}
    keys |= {"disutilities": {"x": {"mean": 0.1, "duration": 1}}, "events": {"x": 1}}
    result = run(keys | {"norms": {"name": "dsu-2022"}})
    assert result.plan.norms.name == "eepru-2026"
    assert any("was used in its place" in warning for warning in result.warnings)
    assert any('"x" cannot be mapped' in warning for warning in result.warnings)
    # The other value set needs the DSU's table, which is no reason to refuse the appraisal.
    assert "table" in result.scenarios.set_index("choice")["note"]["Value set EQ-5D-3L UK"]


def test_a_two_part_model_takes_answers_mapped_by_the_dsu(shared, answers):
    table = shared / "files/dsu_5l_to_3l_lookup.csv"
    score = {"instrument": "EQ-5D-5L", "value_set": "UK 3L"}
    keys = with_well(model="m") | {"models": {"m": {"data": answers, "score": score}}}
    keys["models"]["m"]["formula"] = "utility ~ 1"
    keys["settings"]["mapping_tables"] = table
    dsu = {"method": "dsu", "table": pu.read_table(table)}
    mapped = pu.map_eq5d(answers, version="5L", value_set="UK", **dsu)
    assert run(keys).states["mean"][0] == pytest.approx(mapped.mean())


def test_a_mapping_with_no_table_names_the_key_that_gives_one():
    well = {"mean": 0.8, "value_set": "UK 5L", "ref_age": 60, "ref_prop_female": 0.5}
    keys = plain(states={"well": well}, arms={}, settings={"value_set": "UK 3L"})
    assert "as mapping_tables under [settings]" in refusal(keys)
