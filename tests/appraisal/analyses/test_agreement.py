import numpy as np
import pytest

from tests.appraisal.files import TRACE, plain, qalys, run

BY_ROW = np.array([0.8, 0.56, 0.32, 0.08, 0])
AVERAGED = (BY_ROW[:-1] + BY_ROW[1:]) / 2


def remarks(total, **settings):
    arms = {"old": {"comparator": True, "trace": TRACE, "model_qalys": total}}
    states = {
        name: {"mean": mean, "ref_age": 20, "ref_prop_female": 0}
        for name, mean in {"well": 0.8, "ill": 0.4}.items()
    }
    result = run(plain(arms=arms, states=states, settings=settings))
    return " ".join(warning for warning in result.warnings if "The model gives" in warning)


@pytest.mark.parametrize(("moment", "offset"), [("start", 0), ("middle", 0.5), ("end", 1)])
def test_averaged_rows_may_be_discounted_at_any_moment_of_the_cycle(moment, offset):
    settings = {"timing": "middle", "discount_rate": 0.1, "discount_at": moment}
    assert qalys(plain(settings=settings)) == pytest.approx(
        AVERAGED @ 1.1 ** -(np.arange(4) + offset)
    )


def test_a_rate_may_be_given_for_a_shorter_period_than_a_year():
    settings = {"cycle_length": "1 month", "discount_rate": "0.25% a month"}
    assert qalys(plain(settings=settings)) == pytest.approx(
        BY_ROW @ 1.0025 ** -np.arange(5) / 12, 1e-12
    )


def test_a_total_that_agrees_as_far_as_it_is_printed_passes():
    assert not remarks(1.76)
    assert not remarks(1.8)
    assert "gives 1.76 before any adjustment" in remarks(1.77)


def test_an_adjustment_for_age_is_no_disagreement():
    assert not remarks(1.76, adjustment="multiplicative")


def test_the_settings_that_give_the_models_total_are_named():
    total = float(AVERAGED @ 1.1 ** -np.arange(4))
    advice = 'They agree with timing = "middle" and discount_at = "start" under'
    assert advice in remarks(total, discount_rate=0.1)
    assert "check the utilities" in remarks(3.21, discount_rate=0.1)


@pytest.mark.parametrize(("total", "agrees"), [(1.76, True), (1.66, True), (1.71, False)])
def test_the_models_total_may_include_the_carers(total, agrees):
    arm = {"comparator": True, "trace": TRACE, "model_qalys": total, "carer_qalys": -0.1}
    warnings = run(plain(arms={"old": arm})).warnings
    assert any("The model gives" in each for each in warnings) != agrees
