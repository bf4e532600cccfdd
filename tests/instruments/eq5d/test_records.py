import pandas as pd
import pytest

import pyutil as pu
from pyutil.errors import InputError, PyutilWarning
from pyutil.trials.reshape import tidy_visits

TITLES = ["Mobility", "Self-Care", "Usual Activities", "Pain/Discomfort", "Anxiety/Depression"]


def visit(profile, name="Week 4", **more):
    codes = [f"EQ5D020{number}" for number in range(1, 6)]
    levels = list(map(int, profile))
    return pd.DataFrame({"USUBJID": "a", "AVISIT": name, "PARAMCD": codes, "AVAL": levels, **more})


def score(*parts):
    table = pd.concat(parts, ignore_index=True)
    return pu.score_eq5d(table, version="5L", value_set="England").round(3).fillna(-9).tolist()


def test_an_absent_item_leaves_its_visit_unscored():
    assert score(visit("21232", "Baseline"), visit("33343")[1:]) == [0.730, -9]


def test_titles_decide_where_the_codes_say_nothing_or_otherwise():
    assert score(visit("21232", PARAMCD=list("ABCDE"), PARAM=TITLES)) == [0.730]
    assert score(visit("23212", PARAM=TITLES[::-1])) == [0.730]


def test_a_repeated_visit_is_told_apart_by_its_day_or_by_the_flag_or_refused():
    assert score(visit("21232", ADY=20), visit("33343", ADY=30)) == [0.730, 0.401]
    with pytest.warns(PyutilWarning, match="ANL01FL marks another for their visit: 5"):
        assert score(visit("21232", ADY=20), visit("33343", ADY=30, ANL01FL="Y")) == [0.401]
    with pytest.raises(InputError, match='row 0: patient "a" has "EQ5D0201" more than once'):
        score(visit("21232"), visit("33343"))


def test_imputed_records_and_other_questionnaires_are_pointed_out():
    with pytest.warns(PyutilWarning, match="derived.*LOCF"):
        score(visit("21232", DTYPE="LOCF"))
    with pytest.warns(PyutilWarning, match='5 in all.*"PHQ"'):
        assert score(visit("21232"), visit("11111", "Week 8", PARAMCD="PHQ")) == [0.730]


def test_codes_are_checked_against_their_words():
    with pytest.raises(InputError, match='"AVAL" is 5, which is not the level of "No problems"'):
        score(visit("55555", AVALC="No problems"))


def test_a_table_of_utilities_in_adam_form():
    rows = [
        ["a", "Drug", v, "EQ5DUTIL", u, u - 0.5] for v, u in {"Baseline": 0.5, "Month 6": 1}.items()
    ]
    table = pd.DataFrame(rows, columns=["USUBJID", "TRTP", "AVISIT", "PARAMCD", "AVAL", "CHG"])
    assert tidy_visits(table)["EQ5DUTIL"].tolist() == [0.5, 1]
    for utility in ("utility", "AVAL", "EQ5DUTIL"):
        assert pu.patient_qalys(table, utility=utility).patients["qalys"].item() == pytest.approx(
            0.375
        )


def test_any_long_table_can_be_described():
    table = pd.DataFrame({"who": 1, "week": [0, 0, 4], "what": ["x", "y", "x"], "n": [1, 2, 3]})
    visits = tidy_visits(table, patient="who", item="what", value="n", measures="x")
    assert visits.to_dict("list") == {"who": [1, 1], "week": [0, 4], "x": [1, 3]}


def test_answers_in_words_stand_beside_an_index_in_numbers():
    adqs = pd.DataFrame(
        {
            "USUBJID": "01",
            "PARAMCD": [*(f"EQ5D020{item}" for item in range(1, 6)), "EQ5DIDX"],
            "AVAL": [*[None] * 5, 0.922],
            "AVALC": [*["No problems"] * 4, "Slightly anxious", None],
        }
    )
    assert pu.score_eq5d(adqs, version="5L", value_set="England").item() == pytest.approx(0.922)
    assert pu.tidy_visits(adqs)["EQ5DIDX"].item() == 0.922
