import pandas as pd
import pytest

import pyutil as pu
from pyutil.errors import InputError, PyutilWarning
from pyutil.instruments.eq5d.columns import answer_columns

PLAIN = ["mobility", "selfcare", "activities", "pain", "anxiety"]


def found(names):
    return answer_columns(pd.DataFrame(columns=names[::-1]))


@pytest.mark.parametrize(
    "pattern",
    ["eq5d_{}", "EQ5D{}", "eq{}", "EQ-5D-5L Q{}", "eq5d5l_0{}", "EQ5D010{}", "eq_5d_y_{}"],
)
def test_numbered_items(pattern):
    names = [pattern.format(number) for number in range(1, 7)]
    assert found(names) == names[:5]


@pytest.mark.parametrize("numbers", [range(6), range(1, 9)])
def test_another_series_is_not_taken_for_the_items(numbers):
    with pytest.raises(InputError, match="No column was found"):
        found([f"eq5d_{number}" for number in numbers])


def test_an_everyday_word_gives_way_only_to_five_usual_names():
    with pytest.raises(InputError, match="could each be AD"):
        found(["walking", *PLAIN[1:], "anxious_depressed"])


@pytest.mark.parametrize(
    "rival", ["eq5d_pain", "EQ5D5L_pain", "pain_eq5d", "EQPAINDISC", "eq5d_q4"]
)
def test_a_plain_name_is_not_preferred_to_the_eq5ds_own(rival):
    with pytest.raises(InputError, match=f'"pain" and "{rival}" could each be PD'):
        found([*PLAIN, rival])


@pytest.mark.parametrize("rival", ["eq5d_pain_score", "anxious_depressed"])
def test_a_more_distant_rival_is_pointed_out(rival):
    with pytest.warns(PyutilWarning, match=f'If "{rival}" is meant'):
        assert found([*PLAIN, rival]) == PLAIN


def test_the_eq5ds_own_names_are_preferred_to_a_plain_one():
    marked = [f"eq5d_{name}" for name in PLAIN]
    assert found([*marked, "pain"]) == marked


@pytest.mark.parametrize("pattern", ["EQ5D010{}", "eq5d3l_q{}"])
def test_the_version_in_a_name_is_checked(pattern):
    answers = {pattern.format(number): 1 for number in range(1, 6)}
    assert pu.score_eq5d(answers, version="3L", value_set="UK") == 1
    with pytest.warns(PyutilWarning, match="hold the EQ-5D-3L, but was read as the 5L"):
        pu.score_eq5d(answers, version="5L", value_set="England")


def test_a_column_of_versions_is_checked():
    data = pd.DataFrame(dict.fromkeys(["mo", "sc", "ua", "pd", "ad"], (1, 2)))
    pu.score_eq5d(data.assign(version="EQ-5D-5L"), version="5L", value_set="England")
    with pytest.warns(pu.PyutilWarning, match='by "QSCAT" to hold the EQ-5D-3L'):
        pu.score_eq5d(
            data.assign(QSCAT=["EQ-5D-5L", "EQ-5D-3L"]), version="5L", value_set="England"
        )


def test_a_rival_that_holds_levels_too_is_pointed_out():
    data = pd.DataFrame(
        dict.fromkeys(["mobility", "selfcare", "activity", "pain", "anxiety"], (1, 2))
    )
    pu.score_eq5d(data.assign(depression=[0, 17]), version="5L", value_set="England")
    with pytest.warns(pu.PyutilWarning, match='If "mood" is meant'):
        pu.score_eq5d(data.assign(mood=[3, 1]), version="5L", value_set="England")


def test_profiles_are_told_from_a_models_states():
    data = pd.DataFrame({"healthstate": ["stable"], "profile": [11112]})
    assert pu.score_eq5d(data, version="3L", value_set="UK").item() == pytest.approx(0.848)


def test_only_the_3l_confines_to_bed():
    answers = {"mo": "I am confined to bed", "sc": 1, "ua": 1, "pd": "Moderate pain", "ad": 1}
    with pytest.raises(pu.InputError, match="Is this 3L data"):
        pu.score_eq5d(answers, version="5L", value_set="England")
