"""Blanks in a microsimulation's rows are deaths only where nothing shows otherwise."""

import pandas as pd
import pytest

from tests.appraisal.files import plain, refusal, run

NAMES = {"w": "well", "i": "ill", "d": "dead", "D": "D", "1": 1, "2": 2, "3": 3, ".": None}
CODES = {"states": {"1": "well", "2": "ill", "3": "dead"}}


def people(rows, **settings):
    trace = pd.DataFrame([[NAMES[x] for x in row] for row in rows.split()]).add_prefix("cycle ")
    return plain(arms={"old": {"comparator": True, "trace": trace}}, settings=settings)


@pytest.mark.parametrize(
    "keys",
    [
        people("wwid wi.. wwww"),
        people("wwiD wi.. wwww", dead="D"),
        people("1123 12.. 1111", **CODES),
        people("wwi. .... wwww"),
    ],
)
def test_people_who_are_lost_to_follow_up_are_not_counted_as_dead(keys):
    assert "row 1 ends in blanks, but not with a death" in refusal(keys)


@pytest.mark.parametrize(
    "keys",
    [people("wwid wd.. wwww"), people("wwiD wD.. wwww", dead="D"), people("wwi.. w.... wwww.")],
)
def test_blanks_may_follow_a_death(keys):
    assert run(keys).arms["qalys"][0] == pytest.approx((7 * 0.8 + 0.4) / 3)


def test_an_empty_last_column_is_not_the_death_of_everyone():
    assert '"cycle 3" is empty, but 3 people' in refusal(people("wwi. wii. www."))
    result = run(people("wwi. wii. www.", ignore="cycle 3"))
    assert result.arms["qalys"][0] == pytest.approx((6 * 0.8 + 3 * 0.4) / 3)


def test_an_unknown_state_is_named_even_where_there_are_blanks():
    assert 'but it has "D"' in refusal(people("wwiD wD.. wwww"))
