import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from tests.appraisal.files import public_model, run
from tests.reports.submission.appraisals import four_arms

ARMS = {
    "old": {"comparator": True, "qalys": 1.5, "costs": 0},
    "new": {"qalys": 2.5, "costs": 22_000},
}
POPULATION = {"age": 62, "prop_female": 0.33}


@pytest.fixture(scope="module")
def two_draws():
    """Against 11.962 QALYs, the first draw has a weight of 1.2 and the second of 1."""
    draws = {
        "qalys": pd.DataFrame({"old": [1, 2], "new": [2, 2.5]}),
        "costs": pd.DataFrame({"old": [0, 0], "new": [22_000, 20_000]}),
    }
    settings = {"thresholds": [20_000]}
    return run(
        {"population": POPULATION, "settings": settings, "arms": ARMS, "probabilistic": draws}
    )


def marks(figure, kind):
    return next(layer.table for layer in figure.chart.layers if layer.kind == kind)


@pytest.mark.parametrize(("weighted", "qalys"), [(True, [1.2, 0.5]), (False, [1, 0.5])])
def test_the_plane_weights_each_draw_by_its_own_shortfall(two_draws, weighted, qalys):
    cloud = marks(pu.plot_plane(two_draws, weighted=weighted), "points")
    assert cloud["x"].tolist() == pytest.approx(qalys)
    assert cloud["y"].tolist() == [22_000, 20_000]


@pytest.mark.parametrize(("weighted", "chance", "evpi"), [(True, 0.5, 1000), (False, 0, 0)])
def test_the_curves_at_one_threshold(two_draws, weighted, chance, evpi):
    # With the weight, the net benefits of the new arm are 2,000 and -10,000.
    figure = pu.plot_acceptability(two_draws, weighted=weighted)
    assert marks(figure, "line").query("x == 20_000")["y"].tolist() == [1 - chance, chance]
    assert marks(figure, "points").query("x == 20_000")["y"].tolist() == [1 - chance]
    curve = marks(pu.plot_evpi(two_draws, weighted=weighted), "line")
    assert curve.query("x == 20_000")["y"].item() == pytest.approx(evpi)


def test_the_frontier_is_the_public_models_own(shared, tmp_path):
    result = run(public_model(shared, "darth-intro", tmp_path))
    own = pd.read_csv(tmp_path / "psa_ceac_evpi.csv", index_col="threshold")
    drawn = marks(pu.plot_acceptability(result, weighted=False), "points").set_index("x")["y"]
    both = own.index.intersection(drawn.index)
    assert len(both) > 20
    np.testing.assert_allclose(drawn[both], [own.loc[at, own.loc[at, "frontier"]] for at in both])


def test_an_arm_has_one_colour_in_the_plane_and_the_curves():
    result = run(four_arms())
    plane, curves = (f(result).chart.legend for f in (pu.plot_plane, pu.plot_acceptability))
    both = plane.keys() & curves.keys()
    assert len(both) == 3
    assert all(plane[arm].style.colour == curves[arm].style.colour for arm in both)


def test_a_figure_of_the_report_by_number_or_kind(two_draws):
    assert pu.plot_appraisal(two_draws, 1).chart.x.title == "Years from the start"
    assert marks(pu.plot_appraisal(two_draws, "plane"), "points")["y"].tolist() == [22_000, 20_000]
    with pytest.raises(pu.InputError, match="acceptability"):
        pu.plot_appraisal(two_draws, "tornado")


def test_what_cannot_be_drawn_is_refused(two_draws):
    with pytest.raises(pu.InputError, match="something varies"):
        pu.plot_plane(run({"population": POPULATION, "arms": ARMS}))
    with pytest.raises(pu.InputError, match="All patients"):
        pu.plot_evpi(two_draws, group="children")
    with pytest.raises(pu.InputError, match="result of run_appraisal"):
        pu.plot_acceptability(two_draws.acceptability)
