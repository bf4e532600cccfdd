import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu
from pyutil.errors import InputError


def test_answers_become_values():
    assert pu.tto_value(7) == 0.7
    worse = pu.tto_value([10, 9, 8, 7, 0], worse_than_dead=True)
    np.testing.assert_allclose(worse, [0, -1 / 9, -2 / 8, -3 / 7, -np.inf])
    assert round(worse[3], 2) == -0.43  # The paper prints -0.46.


def test_each_row_has_its_own_question_and_may_be_missing():
    years = pd.Series([5, 5, 5, None], list("abcd"))
    values = pu.tto_value(years, horizon=20, worse_than_dead=[False, True, None, True])
    pd.testing.assert_series_equal(values, pd.Series([0.25, -3, None, None], years.index))


def test_the_aqol_bound_is_equation_4():
    assert 1 - pu.bound_negative(-1 / 9) == pytest.approx(1.1107, abs=5e-5)
    np.testing.assert_array_equal(
        pu.bound_negative([-np.inf, 0, 0.4, None]), [-0.25, 0, 0.4, np.nan]
    )


@given(st.floats(0, 10))
def test_the_eq5d_bound_is_linear_in_the_answer(years):
    value = pu.tto_value(years, worse_than_dead=True)
    assert pu.bound_negative(value, method="eq5d") == pytest.approx(years / 10 - 1, abs=1e-12)


@given(st.floats(-100, 1), st.floats(0.05, 2), st.floats(0.01, 100))
def test_bounding_stays_within_the_floor_and_can_be_undone(value, m, n):
    bounded = pu.bound_negative(value, m=m, n=n)
    assert -m <= bounded <= max(value, 0)
    assert pu.unbound_negative(bounded, m=m, n=n) == pytest.approx(value, abs=1e-9)


def test_the_floor_unbounds_to_minus_infinity():
    assert pu.unbound_negative(-0.25) == -np.inf


@given(st.floats(0.05, 2))
def test_the_derived_n_leaves_the_half_way_answer_unchanged(m):
    half_way = pu.tto_value((10 + 10 / (1 + m)) / 2, worse_than_dead=True)
    assert pu.bound_negative(half_way, m=m, n=pu.bounding_n(m)) == pytest.approx(half_way)


def test_the_rule_gives_28_8_where_the_paper_has_28_6():
    assert pu.bounding_n(0.25) == pytest.approx(28.8)


def test_deaths_place_on_the_rating_scale_gives_the_papers_floors():
    np.testing.assert_allclose(pu.rating_scale_floor([10, 13.6]), [-0.111, -0.157], atol=5e-4)
    assert pu.rating_scale_floor(9, best=0, worst=10) == pytest.approx(-1 / 9)


def test_only_states_with_negative_answers_move_with_the_floor():
    answers = {"values": [0.5, -np.inf, None, 0.8, -1], "states": ["b", "b", "b", "a", "c"]}
    table = pu.floor_sensitivity(**answers, floors=[-1, -0.25])
    assert table["state"].tolist() == ["b", "a", "c"] * 2
    np.testing.assert_allclose(table["utility"], [-0.25, 0.8, -0.5, 0.125, 0.8, -0.05])
    assert table.loc[0, ["floor", "answers", "missing"]].tolist() == [-1, 2, 1]
    derived = pu.floor_sensitivity(-1 / 9, states="a", floors=-0.25, n=None)
    assert derived["utility"].item() == pytest.approx(-1 / 9)


def test_table_1_reproduces_but_for_its_misprints():
    table = pu.scale_bias([0.95, 0.8, 0.4, 0.2], slope=0.9, intercept=-0.1).to_numpy()
    printed = np.array(
        [
            [0.95, 0.755, 0.5, 2.45, 2000, 408, 20, 4.1],
            [0.8, 0.62, 2, 3.8, 500, 263, 5, 2.6],
            [0.4, 0.26, 6, 7.4, 168, 135, 2.6, 1.4],
            [0.2, 0.08, 8, 9.2, 125, 80, 1.25, 1.05],
        ]
    )
    half_a_digit = np.tile([5e-4, 5e-4, 5e-3, 5e-3, 0.5, 0.5, 5e-3, 0.05], (4, 1))
    half_a_digit[3, 7] = 5e-3
    wrong = abs(table - printed) > half_a_digit
    assert printed[wrong].tolist() == [168, 2.6, 80, 1.05]
    np.testing.assert_allclose(table[wrong], [1000 / 6, 1 / 0.6, 1000 / 9.2, 1 / 0.92])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pu.tto_value(pd.Series([11], ["p7"])), "11 in row p7, but must be at most the"),
        (lambda: pu.tto_value(-1), "at least 0"),
        (lambda: pu.tto_value(0, horizon=0), "above 0"),
        (lambda: pu.tto_value(1, worse_than_dead=2), "true or false"),
        (lambda: pu.bound_negative(1.5), "at most 1"),
        (lambda: pu.bound_negative(-1, m=0.5), "both m and n"),
        (lambda: pu.bound_negative(-1, m=-0.5, n=1), "above 0"),
        (lambda: pu.unbound_negative(-0.3), "between -0.25 and 1"),
        (lambda: pu.rating_scale_floor(100), "worse than the best"),
        (lambda: pu.floor_sensitivity([0.1], states=["a"], floors=[0.25]), "below 0"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
