"""The R references reproduce the papers' figures, without any of pyutil's arithmetic."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil.validation import r


@pytest.fixture
def norms():
    table = pu.norms("dsu-2022").table
    return {"form": "single years", "table": table, "first_age": 16, "floor": -0.594}


def test_table_2_of_tsd_23(norms):
    cases = pd.DataFrame({"age": [62], "prop_female": 0.33, "discount_rate": 0.035})
    found = r.call("shortfall", cases, 6.031, pu.life_table().qx, norms)
    assert found.round(2).tolist() == [[5.93, 0.50, 1]]
    years = r.call("expectancy", cases.assign(discount_rate=0), pu.life_table().qx)
    assert years.round(1) == 22.1


def test_table_2_of_ara_and_brazier():
    given = np.array([[0.7304, 0.6492]]), np.array([[0.9361, 0.9378]]), 0.9864
    printed = {"additive": 0.4921, "minimum": 0.6492, "multiplicative": 0.5328, "regression": 0.531}
    assert {name: r.call("combine", *given, name, -0.594).round(4) for name in printed} == printed


def test_the_mlt_keeps_the_floor_and_the_reference_age_fixed(norms):
    cases = pd.DataFrame({"age": [85, 45], "prop_female": 0, "ref_age": 45, "ref_prop_female": 0})
    assert r.call("adjust", (-0.594, 0.4), cases, norms, "mlt") == pytest.approx([-0.594, 0.4])


def test_the_ends_of_the_aqol_scale():
    assert r.call("bound_negative", (-np.inf, 0), 0.25, 28.6).tolist() == [-0.25, 0]
    ends = r.call("aqol_five_dimensions", np.array([np.zeros(5), np.ones(5)]))
    assert ends.round(2).tolist() == [1, -0.04]


def test_k_for_two_weights_is_the_closed_form():
    assert r.call("scaling_constant", (0.7, 0.6)) == pytest.approx([(1 - 0.7 - 0.6) / (0.7 * 0.6)])
