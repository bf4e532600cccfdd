import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu


@pytest.mark.parametrize(
    ("absolute", "proportional", "weight"),
    [
        (11.999, 0.8499, 1),
        (12, 0.5, 1.2),
        (16.4 - 4.4, 0.5, 1.2),
        (5, 0.85, 1.2),
        (17.999, 0.9499, 1.2),
        (18, 0.5, 1.7),
        (12, 0.95, 1.7),
        (3, 1.2, 1.7),
        (-1, -0.1, 1),
        (np.nan, 0.99, np.nan),
    ],
)
def test_tsd23_table_1(absolute, proportional, weight):
    np.testing.assert_equal(
        pu.severity_weight(absolute=absolute, proportional=proportional), weight
    )


@given(st.floats(0, 25), st.floats(0, 1), st.floats(0, 10), st.floats(0, 0.5))
def test_the_weight_never_falls_as_the_shortfall_grows(absolute, proportional, more, larger):
    before = pu.severity_weight(absolute=absolute, proportional=proportional)
    assert (
        pu.severity_weight(absolute=absolute + more, proportional=proportional + larger) >= before
    )


def test_a_percentage_is_refused():
    with pytest.raises(pu.InputError, match=r"For 85%, pass 0\.85"):
        pu.severity_weight(absolute=3, proportional=85)


def test_carers_qalys_are_never_weighted():
    result = pu.weight_qalys({"a": 2, "b": -1}, weight=1.7, carer_qalys=0.5)
    assert result.weighted_patient_qalys.to_dict() == {"a": 3.4, "b": -1.7}
    assert result.to_frame()["total"].to_dict() == pytest.approx({"a": 3.9, "b": -1.2})
