from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pyutil.errors import InputError
from pyutil.regression import fit_two_part, spanish_model, two_part_model

MAN = {"age": 60, "sex": "male", "social_status": "high", "bmi": "under 25"}
ESTIMATES = {
    "full_health": {"sexf": -0.5, "(Intercept)": 1.0},
    "disutility": {"(Intercept)": -1.5, "sexf": 0.1},
}
LOWER = np.array([[0.2, 0], [0.1, 0.3]])


def build(coefficients=ESTIMATES, **options):
    return two_part_model("~ sex", coefficients, levels={"sex": ["m", "f"]}, **options)


def both(matrix):
    return {"full_health": matrix, "disutility": matrix}


def test_the_papers_worked_example():
    drawn = {
        "full_health": {"(Intercept)": 0.87, "I(age - 50)": -0.04, "high": 0.43},
        "disutility": {"(Intercept)": -1.69, "I(age - 50)": 0.01, "high": -0.29},
    }
    parts = two_part_model("~ I(age - 50) + high", drawn).predict_parts({"age": 60, "high": 1})
    assert parts.round(4).to_numpy().tolist() == [[0.7109, 0.1526, 0.9559]]


def test_the_spanish_model_on_the_papers_man():
    model = spanish_model()
    assert round(model.predict(MAN)[0], 4) == 0.9607
    assert round(model.draw(MAN, n=50_000)[0].std(), 4) == 0.0028
    assert "not UK values" in repr(model)


def test_the_spanish_model_with_every_kind_of_term():
    woman = {"age": 80, "sex": "female", "social_status": "middle", "bmi": "over 30"}
    logit = 1.02 - 0.04 * 30 + 0.77 - 0.65 + 0.38 - 0.52 - 0.03 * 30 - 0.01 * 30 - 0.30
    log_w = -1.74 + 0.01 * 30 - 0.53 + 0.08 - 0.03 + 0.21 + 0.02 * 30 - 0.03
    expected = 1 - np.exp(log_w) / (1 + np.exp(logit))
    assert spanish_model().predict(woman)[0] == pytest.approx(expected)


def test_drawn_coefficients_have_the_papers_covariance_and_intervals():
    model = spanish_model()
    draws, error = model.draw_coefficients(n=200_000), np.sqrt(np.diag(model.covariance))
    assert np.abs((draws.cov() - model.covariance) / np.outer(error, error)).max(axis=None) < 0.012
    # Table 1's interval for the odds ratio of being over 70 is 1.46 to 3.22.
    printed = np.log(3.22 / 1.46) / (2 * 1.96)
    assert draws["full_health:I(age > 70)TRUE"].std() == pytest.approx(printed, abs=0.002)


def test_the_printed_draw_is_the_wrong_triangle():
    from pyutil.tables import load_table

    table = load_table("regression/spanish_model")
    upper = table[table.part == "full_health"].filter(regex=r"^u\d").to_numpy()
    z = [0.56, -0.45, 0.58, 0.17, 2.91, -0.63, 0.89, 1.02, 1.11, -1.02, -0.78, 0.3, -0.98, 0.59]
    printed = [-0.15, 0, 0.1, -0.09, 0.22, -0.09, 0.06, 0.07, 0.01, 0, -0.04, 0.02, -0.07, 0.07]
    assert np.abs(upper @ z - printed).max() < 0.0051
    assert np.abs(upper.T @ z - printed).max() > 0.1


def test_the_wrong_triangle_more_than_doubles_the_mans_standard_deviation():
    model = spanish_model()
    upper = np.linalg.cholesky(model.covariance).T
    as_printed = replace(model, covariance=model.covariance * 0 + upper @ upper.T)
    assert as_printed.draw(MAN, n=100_000)[0].std() == pytest.approx(0.0073, abs=1e-4)


@pytest.mark.parametrize(
    ("term", "low", "high"),
    [
        ("social_statushigh", 1.46, 1.92),
        ("social_statusmiddle:bmi25 to 30", 0.71, 0.99),
        ("social_statusmiddle:bmiover 30", 0.61, 0.91),
        ("social_statushigh:bmiover 30", 0.86, 1.51),
    ],
)
def test_the_four_corrected_entries_give_table_1s_intervals(term, low, high):
    errors = spanish_model().tidy().set_index(["part", "term"])["std_error"]
    assert errors["full_health", term] == pytest.approx(np.log(high / low) / (2 * 1.96), abs=0.002)


def test_every_way_of_giving_uncertainty_agrees_and_follows_the_order_given():
    covariance = LOWER @ LOWER.T
    names = ["sexf", "(Intercept)"]
    labelled = pd.DataFrame(covariance, names, names).iloc[::-1, ::-1]
    models = [
        build(covariance=both(covariance)),
        build(covariance=np.kron(np.eye(2), covariance)),
        build(covariance={"full_health": labelled, "disutility": covariance}),
        build(cholesky=both(LOWER)),
        build(cholesky=both(LOWER.T)),
    ]
    for model in models:
        assert model.coefficients.tolist() == [1.0, -0.5, -1.5, 0.1]
        np.testing.assert_allclose(np.diag(model.covariance), [0.1, 0.04, 0.04, 0.1])


def test_a_fitted_models_tables_rebuild_it(trial):
    fitted = fit_two_part("utility ~ sex * log(age)", trial, cluster="patient")
    levels = {"sex": ["female", "male"]}
    again = two_part_model(
        "sex * log(age)", fitted.tidy(), levels=levels, covariance=fitted.covariance
    )
    assert again.draw(trial.head()).equals(fitted.draw(trial.head()))


def test_without_a_covariance_it_predicts_but_does_not_draw():
    model = build()
    assert model.means({"sex": ["m"]}, by="sex").utility[0] == model.predict({"sex": "m"})[0]
    assert model.tidy().std_error.isna().all()
    with pytest.raises(InputError, match="no covariance"):
        model.draw({"sex": "m"})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coefficients": both({"(Intercept)": 1, "sexF": 1})}, 'lack "sexf", and should not'),
        ({"coefficients": {"full_health": {}}}, "must have the parts"),
        ({"covariance": both([[1, 2], [2, 1]])}, "full_health: .* not positive semi-definite"),
        ({"covariance": both(LOWER)}, "not symmetric"),
        ({"covariance": np.eye(3)}, "3 rows, but there are 4 terms"),
        ({"cholesky": both(LOWER @ LOWER.T)}, "not triangular"),
        ({"cholesky": both(LOWER), "covariance": both(np.eye(2))}, "not both"),
    ],
)
def test_bad_figures_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        build(**options)


def test_a_basis_that_needs_data_is_refused():
    with pytest.raises(InputError, match=r"ns\(age, 3\): this needs data"):
        two_part_model("~ ns(age, 3)", ESTIMATES)
