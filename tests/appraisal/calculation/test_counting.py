import numpy as np
import pandas as pd
import pytest

from pyutil.appraisal.counting import TIMINGS
from tests.appraisal.files import TRACE, plain, qalys, refusal, run

BY_ROW = (0.8 * TRACE["well"] + 0.4 * TRACE["ill"]).to_numpy()


@pytest.mark.parametrize("rows", range(3, 12))
def test_simpsons_rule_integrates_a_cubic_exactly_over_any_number_of_cycles(rows):
    x = np.arange(rows)
    assert TIMINGS["simpson"].weights(rows) @ (x**3 - x + 2) == pytest.approx(
        x[-1] ** 4 / 4 - x[-1] ** 2 / 2 + 2 * x[-1]
    )


@pytest.mark.parametrize(
    ("settings", "weights"),
    [
        ({"timing": "simpson"}, np.array([1, 4, 2, 4, 1]) / 3),
        ({"timing": "simpson", "horizon": 2}, np.array([1, 4, 1, 0, 0]) / 3),
        ({"timing": "trapezoid"}, [0.5, 1, 1, 1, 0.5]),
        ({"timing": "trapezoid", "horizon": 1}, [0.5, 0.5, 0, 0, 0]),
        ({"cycle_weights": [0.3, 1.2, 0.9, 1.1, 1]}, [0.3, 1.2, 0.9, 1.1, 1]),
        ({"cycle_weights": [0.5, 1, 1, 1, 0.5], "horizon": 2}, [0.5, 1, 0.5, 0, 0]),
        ({"cycle_weights": [1, 1, 1, 1, 0], "horizon": 2}, [1, 1, 0, 0, 0]),
        ({"cycle_weights": [0, 1, 1, 1, 1], "horizon": 2}, [0, 1, 1, 0, 0]),
        ({"cycle_weights": [0.33, 1.33, 0.67, 1.33, 0.33], "horizon": 2}, [0.33, 1.33, 0.33, 0, 0]),
    ],
)
def test_each_row_takes_its_weight(settings, weights):
    assert qalys(plain(settings=settings)) == pytest.approx(BY_ROW @ weights)


@pytest.mark.parametrize("empty_rows", range(8))
def test_rows_after_the_last_death_leave_simpsons_weights_as_the_whole_trace_has_them(empty_rows):
    trace = pd.concat([TRACE, *[TRACE[-1:]] * empty_rows], ignore_index=True)
    keys = plain(settings={"timing": "simpson"}, arms={"a": {"comparator": True, "trace": trace}})
    assert qalys(keys) == pytest.approx(BY_ROW @ TIMINGS["simpson"].weights(len(trace))[:5])


@pytest.mark.parametrize("counting", [{"timing": "end"}, {"cycle_weights": [1, 1, 1, 1]}])
def test_a_first_row_at_cycle_1_is_discounted_by_one_cycle(counting):
    settings = {"first_cycle": 1, "discount_rate": 0.1, **counting}
    keys = plain(settings=settings, arms={"a": {"comparator": True, "trace": TRACE[1:]}})
    assert qalys(keys) == pytest.approx(BY_ROW[1:] @ 1.1 ** -np.arange(1, 5))


@pytest.mark.parametrize(
    ("settings", "factors"),
    [
        ({"discount_method": "continuous"}, np.exp(-0.1 * np.arange(5) / 2)),
        ({"discount_method": "stepped"}, [1, 1, 1 / 1.1, 1 / 1.1, 1 / 1.21]),
        (
            {"discount_rate": {0: "10%", 1: 0.02}},
            [1, 1.1**-0.5, 1 / 1.1, 1.02**-0.5 / 1.1, 1 / 1.02 / 1.1],
        ),
    ],
)
def test_each_way_of_discounting(settings, factors):
    keys = plain(settings={"discount_rate": 0.1, "cycle_length": "6 months", **settings})
    assert qalys(keys) == pytest.approx(BY_ROW @ factors / 2)


def test_the_shortfall_takes_the_models_way_of_discounting_at_its_own_rate():
    row = run(plain(settings={"discount_method": "continuous"})).severity.iloc[0]
    assert row["comparator_qalys"] == pytest.approx(BY_ROW @ np.exp(-0.035 * np.arange(5)))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"first_cycle": 1}, 'Set timing = "end"'),
        ({"cycle_weights": [1, 1]}, "5 rows, but there are 2 cycle_weights"),
        ({"cycle_weights": [1] * 5, "timing": "middle"}, "no use with cycle_weights"),
        ({"cycle_weights": pd.DataFrame({"a": [1] * 5, "b": [1] * 5})}, "Choose one"),
    ],
)
def test_a_way_of_counting_that_does_not_suit_the_trace_is_refused(settings, message):
    assert message in refusal(plain(settings=settings))


def test_weights_that_are_discount_factors_are_not_discounted_again_unannounced():
    settings = {"cycle_weights": 1.03 ** -np.arange(5), "discount_rate": 0.03}
    assert any("set discount_rate = 0" in w for w in run(plain(settings=settings)).warnings)


@pytest.mark.parametrize("empty_rows", range(8))
def test_the_last_deaths_keep_simpsons_weight_too(empty_rows):
    trace = pd.concat([TRACE, *[TRACE[-1:]] * empty_rows], ignore_index=True)
    arm = {"comparator": True, "trace": trace, "events": {"x": {"transition": "dead"}}}
    losses = {"x": {"mean": 0.1, "duration": 1}}
    keys = plain(settings={"timing": "simpson"}, arms={"a": arm}, disutilities=losses)
    by_row = BY_ROW - 0.1 * np.array([0, 0.1, 0.3, 0.4, 0.2])
    assert qalys(keys) == pytest.approx(by_row @ TIMINGS["simpson"].weights(len(trace))[:5])


@pytest.mark.parametrize(("discount_at", "first"), [("start", 0), ("middle", 0.5), ("end", 1)])
@pytest.mark.parametrize(
    ("trace", "counting"),
    [
        (TRACE[1:], {"first_cycle": 1, "cycle_weights": [1, 1, 1, 1]}),
        (TRACE, {"cycle_weights": [0, 1, 1, 1, 1]}),
        (TRACE, {"timing": "end"}),
    ],
)
def test_the_row_for_cycle_1_ends_the_first_cycle(trace, counting, discount_at, first):
    states = {
        "well": {"mean": 0.8, "changes": {"1 year": "ill"}},
        "ill": {"by_cycle": [0.5, 0.4, 0.3, 0.2, 0.1][-len(trace) :]},
    }
    settings = counting | {"discount_rate": 0.1, "discount_at": discount_at}
    keys = plain(states=states, arms={"a": {"comparator": True, "trace": trace}}, settings=settings)
    by_cycle = np.array([0.5 * 0.8 + 0.4 * 0.4, 0.6 * 0.3, 0.2 * 0.2])
    assert qalys(keys) == pytest.approx(by_cycle @ 1.1 ** -(first + np.arange(3)))


@pytest.mark.parametrize("first_cycle", [0, 1])
@pytest.mark.parametrize("first_weight", [0, 0.5])
def test_deaths_before_the_last_row_do_not_take_the_closing_weight(first_cycle, first_weight):
    trace = pd.concat([TRACE, TRACE[-1:], TRACE[-1:]], ignore_index=True)[first_cycle:]
    weights = [first_weight, 1, 1, 1, 1, 1, 0.5][first_cycle:]
    result = run(
        plain(
            settings={"first_cycle": first_cycle, "cycle_weights": weights},
            arms={
                "a": {"comparator": True, "trace": trace, "events": {"x": {"transition": "dead"}}}
            },
            disutilities={"x": {"mean": 0.1, "duration": 1}},
        )
    )
    # Everyone dies once, in a row whose weight is 1.
    assert result.by_state.set_index("state")["qalys"]["x"] == pytest.approx(-0.1)


@pytest.mark.parametrize("empty_rows", [0, 2])
@pytest.mark.parametrize("is_weighted", [False, True])
def test_the_first_cycles_utility_goes_to_the_row_that_ends_it(is_weighted, empty_rows):
    trace = pd.concat([TRACE, *[TRACE[-1:]] * empty_rows], ignore_index=True)
    weights = [0] + [1] * (len(trace) - 1)
    keys = plain(
        settings={"cycle_weights": weights} if is_weighted else {"timing": "end"},
        states={"well": 0.8, "ill": {"by_cycle": [0.4, 0.3, 0.2, 0.1] + [0.1] * empty_rows}},
        arms={"a": {"comparator": True, "trace": trace}},
    )
    ill = TRACE["ill"][1:] @ np.array([0.4, 0.3, 0.2, 0.1])
    assert qalys(keys) == pytest.approx(0.8 * TRACE["well"][1:].sum() + ill)
