"""Interpolated times may go on from those of the stage before the trace."""

import numpy as np
import pandas as pd
import pytest

from tests.appraisal.files import plain, qalys


def after_a_year(clock, times, **settings):
    trace = pd.DataFrame({clock: times, "well": np.linspace(1, 0, len(times)), "ill": 0})
    arms = {"old": {"comparator": True, "trace": trace, "qalys_before": 0}}
    return qalys(plain(arms=arms, settings={"interpolate": "linear", "trace_start": 1} | settings))


@pytest.mark.parametrize("first", [0, 12])
@pytest.mark.parametrize("cycles", [12, 52])
def test_the_start_may_be_shown_where_the_first_row_counted_is_cycle_one(first, cycles):
    settings = {"cycle_length": 1 / cycles, "first_cycle": 1, "timing": "end"}
    years = (1 - 1 / cycles) / 2
    assert after_a_year("months", [first, first + 12], **settings) == pytest.approx(0.8 * years)


@pytest.mark.parametrize("first", [0, 52])
def test_a_count_of_changing_cycles_may_go_on_from_the_stage_before(first):
    lengths = {"0": "1 week", "2 weeks": "1 year"}
    found = after_a_year("cycle", first + np.arange(5), cycle_length=lengths)
    assert found == pytest.approx(0.8 * (1.75 * 7 / 365.25 + 0.75))
