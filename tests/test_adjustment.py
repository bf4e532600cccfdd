import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu

METHODS = ["multiplicative", "bounded", "mlt", "additive"]
MEN = {"ref_age": 45, "ref_prop_female": 0, "prop_female": 0}
B_25, B_45, B_85 = 0.931664, 0.891932, 0.759214
ages, shares = st.floats(0, 100), st.floats(0, 1)
moves = st.fixed_dictionaries(
    {"ref_age": ages, "ref_prop_female": shares, "age": ages, "prop_female": shares}
)
quiet = pytest.mark.filterwarnings("ignore::pyutil.PyutilWarning")


def test_the_posters_four_states():
    utilities = [[0.75], [0.40], [0.05], [-0.45]]
    with pytest.warns(pu.PyutilWarning, match="negative utility rise with age"):
        multiplicative = pu.adjust(utilities, age=[25, 85], **MEN)
    mlt = pu.adjust(utilities, age=[25, 85], method="mlt", **MEN)
    expected = [
        [0.783410, 0.638401, 0.785937, 0.629958],
        [0.417818, 0.340480, 0.426578, 0.311219],
        [0.052227, 0.042560, 0.067220, -0.007520],
        [-0.470046, -0.383040, -0.446150, -0.462862],
    ]
    np.testing.assert_allclose(np.hstack([multiplicative, mlt]), expected, atol=5e-7, rtol=0)


def test_bounded_holds_a_negative_utility_and_stops_at_the_floor():
    assert pu.adjust([-0.45, 0.4], age=85, method="bounded", **MEN) == pytest.approx(
        [-0.45, 0.340480], abs=5e-7
    )
    assert pu.adjust(0.32, age=85, method="bounded", floor=0.3, **MEN) == 0.3


def test_additive_keeps_the_difference():
    ours = pu.adjust(0.75, age=85, method="additive", **MEN)
    assert ours == pytest.approx(0.75 + B_85 - B_45, abs=1e-6)


@pytest.mark.parametrize(
    ("method", "scale"),
    [
        ("multiplicative", B_85 / B_45),
        ("bounded", B_85 / B_45),
        ("mlt", (B_85 + 0.594) / (B_45 + 0.594)),
        ("additive", 1),
    ],
)
def test_a_disutility_moves_as_the_gap_between_two_utilities_does(method, scale):
    ours = pu.adjust_disutility([0.1, -0.1], age=85, method=method, **MEN)
    assert ours == pytest.approx([0.1 * scale, -0.1 * scale], abs=2e-7)
    assert np.diff(pu.adjust([0.6, 0.7], age=85, method=method, **MEN)) == pytest.approx(ours[0])


@quiet
@given(st.floats(-0.594, 1), ages, shares, st.sampled_from(METHODS))
def test_adjustment_is_the_identity_at_the_reference_age(utility, age, female, method):
    cohort = {"age": age, "prop_female": female, "ref_age": age, "ref_prop_female": female}
    assert pu.adjust(utility, method=method, **cohort) == pytest.approx(utility, abs=1e-14)


@quiet
@given(st.floats(-0.594, 1), moves)
def test_mlt_stays_above_the_floor(utility, move):
    assert pu.adjust(utility, method="mlt", **move) >= -0.594


@quiet
@given(st.floats(0, 1), moves)
def test_mlt_with_a_floor_of_zero_is_multiplicative(utility, move):
    mlt = pu.adjust(utility, method="mlt", floor=0, **move)
    assert mlt == pytest.approx(pu.adjust(utility, **move), abs=1e-14)


def test_the_floor_follows_the_norms():
    assert pu.adjust(-0.567, age=85, method="mlt", norms="eepru-2026", **MEN) == -0.567
    own = pu.norms().to_frame()
    with pytest.raises(pu.InputError, match="Pass floor"):
        pu.adjust(0.5, age=85, method="mlt", norms=own, **MEN)


def test_a_result_off_the_scale_is_announced_and_clipped_only_on_request():
    with pytest.warns(pu.PyutilWarning, match="above 1.*returned as it is"):
        assert pu.adjust(0.99, age=25, **MEN) == pytest.approx(0.99 * B_25 / B_45, abs=2e-6)
    with pytest.warns(pu.PyutilWarning, match="below the floor of -0.594.*was clipped"):
        assert pu.adjust(-0.55, age=85, method="additive", clip=True, **MEN) == -0.594


@pytest.mark.parametrize("method", ["bounded", "mlt", "additive"])
def test_a_missing_age_gives_a_missing_result(method):
    age = pd.Series([np.nan, 45], index=["a", "b"])
    for adjust in (pu.adjust, pu.adjust_disutility):
        ours = adjust(-0.2, age=age, method=method, **MEN)
        pd.testing.assert_series_equal(ours, pd.Series([np.nan, -0.2], index=age.index))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"utility": 75}, "utility is 75"),
        ({"utility": "0.75"}, "not a number"),
        ({"ref_age": 130}, "ref_age is 130"),
        ({"ref_prop_female": 40}, "ref_prop_female is 40"),
        ({"method": "multiplicativ"}, 'Did you mean "multiplicative"'),
        ({"floor": 0.9}, "must be above 0.9"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(pu.InputError, match=message):
        pu.adjust(**{"utility": 0.75, "age": 60, **MEN} | change)


def test_weekly_cycles_match_the_nice_renal_model(shared):
    examples = pd.read_csv(shared / "checks/population/pentag_age_adjustment_examples.csv")
    cohort = examples[examples["case"] == "cohort"]
    ours = pu.adjust_cycles(
        {"first": 0.8, "second": 0.6},
        ref_age=68,
        ref_prop_female=0.4,
        age=68,
        prop_female=0.4,
        cycle_length="1/52",
        horizon=2,
        norms="dsu-2022-model",
    )
    joined = np.where(cohort["unadjusted"] == 0.8, ours["first"], ours["second"])
    np.testing.assert_allclose(joined, cohort["adjusted"], atol=1e-9, rtol=0)


def test_each_state_may_have_its_own_reference_population():
    table = pu.adjust_cycles(
        {"mild": 0.75, "severe": 0.4},
        ref_age={"mild": 45, "severe": 85},
        ref_prop_female=0,
        age=25,
        prop_female=0,
        cycles=61,
    )
    assert list(table) == ["cycle", "time", "age", "baseline", "mild", "severe"]
    assert list(table.iloc[-1]) == pytest.approx([60, 60, 85, B_85, 0.638401, 0.4], abs=5e-7)


def test_cycles_run_to_100_and_take_their_age_where_asked():
    table = pu.adjust_cycles(
        0.1, age=90, cycle_length="month", timing="middle", disutility=True, **MEN
    )
    assert len(table) == 120
    assert table["age"].iloc[0] == pytest.approx(90 + 1 / 24)
    assert table["disutility"].iloc[0] == pytest.approx(0.1 * table["baseline"][0] / B_45, abs=1e-7)


COHORTS = {"ref_age": 45, "ref_prop_female": 0, "age": 62, "prop_female": 0}


@pytest.mark.parametrize("method", ["mlt", "additive"])
def test_moving_the_dead_from_0_is_announced(method):
    with pytest.warns(pu.PyutilWarning, match="If that state is death"):
        pu.adjust_cycles({"well": 0.8, "dead": 0}, method=method, **COHORTS)


def test_cycles_past_any_age_name_the_cycle_length():
    with pytest.raises(pu.InputError, match="520 cycles of 1 year take the cohort to age 581"):
        pu.adjust_cycles(0.8, cycles=520, **COHORTS)
