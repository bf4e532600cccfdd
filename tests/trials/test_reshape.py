import random

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil.errors import InputError, PyutilWarning, collected_warnings
from pyutil.trials.reshape import tidy_visits

ENGLAND = {"version": "5L", "value_set": "England"}
#: Devlin and colleagues (2018).
UTILITIES = {"21232": 0.730, "33343": 0.401, "11112": 0.922, "11221": 0.887, "11111": 1.0}
ITEMS = [
    ["mo", "sc", "ua", "pd", "ad"],
    ["Mobility", "Self-care", "Usual activities", "Pain/Discomfort", "Anxiety/Depression"],
    ["eq5d_mob", "eq5d_self", "eq5d_act", "eq5d_pain", "eq5d_anx"],
    ["EQMOBILITY", "EQSELFCARE", "EQUSUALACT", "EQPAINDISC", "EQANXDEP"],
    ["walking", "washing_dressing", "daily_activities", "pain", "anxious_depressed"],
    ["q1_mobility", "q2_selfcare", "q3_activities", "q4_pain", "q5_anxiety"],
    [f"eq5d5l_q{number}" for number in range(1, 6)],
    [f"EQ5D020{number}" for number in range(1, 6)],
]
VISITS = [
    ["0", "3", "12"],
    ["baseline", "3m", "12m"],
    ["M0", "M03", "M12"],
    ["Baseline", "Month 3", "Year 1"],
    ["bl", "fu_3mo", "fu_12mo"],
]


def wide(chance, answers, items, visits):
    join = chance.choice(["{0}_{1}", "{1}_{0}", "{0}.{1}", "{0} ({1})", "{1} {0}"]).format
    columns = {
        join(item, visit): answers[:, v, i]
        for v, visit in enumerate(visits)
        for i, item in enumerate(items)
    }
    return pd.DataFrame({"Subject": range(len(answers)), "site1": 1, "site2": 2, **columns})


def tall(_chance, answers, items, visits):
    rows = [
        [p, visit, *answers[p, v]] for p in range(len(answers)) for v, visit in enumerate(visits)
    ]
    return pd.DataFrame(rows, columns=["patient_id", "visit", *items])


def long(chance, answers, items, visits):
    names = chance.choice(
        [
            ["USUBJID", "VISIT", "QSTESTCD", "QSSTRESN"],
            ["USUBJID", "AVISIT", "PARAM", "AVAL"],
            ["id", "timepoint", "item", "response"],
        ]
    )
    rows = [[p, visits[v], items[i], level] for (p, v, i), level in np.ndenumerate(answers)]
    return pd.DataFrame([*rows, [0, "Week 2", "QLQ01", 4]], columns=names)


def test_any_layout_gives_the_same_qalys_or_a_refusal(tmp_path):
    read, trials = 0, 80
    for seed in range(trials):
        chance = random.Random(seed)
        profiles = np.array(chance.choices(list(UTILITIES), k=12)).reshape(4, 3)
        answers = np.array([[list(map(int, each)) for each in row] for row in profiles])
        expected = np.vectorize(UTILITIES.get)(profiles) @ [0.125, 0.5, 0.375]
        layout = chance.choice([wide, wide, tall, long])
        table = layout(chance, answers, chance.choice(ITEMS), chance.choice(VISITS))
        if chance.random() < 0.15:
            table[chance.choice(["Pain", "anxiety", "walk_6", "age_0"])] = 3
        table = table.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
        table.to_csv(tmp_path / "a.csv", sep=chance.choice(",;\t"), index=False)
        try:
            with collected_warnings():
                visits = tidy_visits(pu.read_table(tmp_path / "a.csv"))
                visits["utility"] = pu.score_eq5d(visits, **ENGLAND)
                found = pu.patient_qalys(visits, time_unit="months").patients
        except InputError:
            continue
        read += 1
        qalys = found.sort_values(found.columns[0])["qalys"]
        np.testing.assert_allclose(qalys, expected, err_msg=f"seed {seed}: {list(table)}")
    assert read > 0.8 * trials


def qalys(columns, **options):
    table = pd.DataFrame({"id": [1], **{name: [value] for name, value in columns.items()}})
    return pu.patient_qalys(table, **{"time_unit": "months", **options}).patients["qalys"].item()


@pytest.mark.parametrize(
    ("names", "options"),
    [
        (["e0", "e6", "e12"], {}),
        (["EQ5D0", "EQ5D6", "EQ5D12"], {}),
        (["baseline_utility", "utility_6m", "UtilityYear1"], {}),
        (["hui3_0", "hui3_6", "hui3_12"], {"utility": "hui3"}),
        (["u_t1", "u_t2", "u_t3"], {"visit_times": {"t1": 0, "t2": 6, "t3": 12}}),
        (["u1", "u2", "u3"], {"visit_times": {1: 0, 2: 6, 3: 12}}),
    ],
)
def test_wide_utilities_need_no_reshaping(names, options):
    assert qalys(dict(zip(names, [0.4, 0.8, 1], strict=True)), **options) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["u0", "u1", "u2"], "only counts the visits"),
        (["u3", "u6", "u12"], "No visit is a baseline"),
        (["utility", "utility_6", "utility_12"], "taken for the baseline"),
    ],
)
def test_what_the_names_leave_unsure_is_said(names, message):
    with pytest.warns(PyutilWarning, match=message):
        qalys(dict.fromkeys(names, 1))


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["u_pre", "u_post"], '"pre".*does not say when'),
        (["u_0", "u_6m", "u_month6"], '"u_6m" and "u_month6" are both'),
        (["u", "u_0", "u_6"], "names no visit"),
    ],
)
def test_what_the_names_cannot_say_is_refused(names, message):
    with pytest.raises(InputError, match=message):
        qalys(dict.fromkeys(names, 1))


def test_other_measures_come_along_and_the_patients_columns_stay():
    table = pd.DataFrame(
        [["a", "x", 0.5, 0.6, 0.7, 10, 20, 1, 2]],
        columns=["id", "arm", "u12", "u0", "u6", "cost_6", "cost_12", "drug1", "drug2"],
    )
    visits = tidy_visits(table)
    assert list(visits) == ["id", "arm", "drug1", "drug2", "visit", "u", "cost"]
    np.testing.assert_array_equal(
        visits.iloc[:, 4:], [[0, 0.6, np.nan], [6, 0.7, 10], [12, 0.5, 20]]
    )
    pd.testing.assert_frame_equal(tidy_visits(visits), visits)


def test_a_missed_visit_without_a_date_is_left_out_aloud():
    columns = {
        "u0": 1,
        "u6": None,
        "u12": 1,
        "date0": "2020-01-01",
        "date6": None,
        "date12": "2021-01-01",
    }
    with pytest.warns(PyutilWarning, match="neither a time nor a utility"):
        assert qalys(columns, time="date") == pytest.approx(366 / 365.25)


@pytest.mark.parametrize(
    ("names", "visits"),
    [
        (["eq5d_b", "eq5d_12m"], ["Baseline", "12m"]),
        (["T1Utility", "T2Utility"], ["T1", "T2"]),
        (["eq5d_score_admission", "eq5d_score_discharge"], ["admission", "discharge"]),
        (["utility_0", "utility_final"], ["0", "final"]),
    ],
)
def test_visits_in_words_are_not_lost(names, visits):
    found = pu.tidy_visits(pd.DataFrame([[1, 0.5, 0.7]], columns=["id", *names]))
    assert (list(found["visit"]), list(found.iloc[:, -1])) == (visits, [0.5, 0.7])


def test_a_utility_at_an_unknown_visit_is_pointed_out():
    wide = pd.DataFrame({"id": [1], "utility_0": 0.5, "utility_6": 0.7, "utility_change": 0.2})
    assert len(pu.tidy_visits(wide)) == 2
    with pytest.warns(pu.PyutilWarning, match='"utility_relapse" was not read as a visit'):
        pu.tidy_visits(wide.assign(utility_relapse=0.3))
    with pytest.warns(pu.PyutilWarning, match='"utility_final" was not read as a visit'):
        assert len(pu.tidy_visits(wide.assign(utility_final=0.7))) == 2


def test_a_length_of_follow_up_does_not_hide_wide_visits():
    wide = pd.DataFrame({"id": [1], "followup": 6, "utility": 0.5, "utility_6": 0.7})
    with pytest.warns(pu.PyutilWarning, match="taken for the baseline"):
        found = pu.patient_qalys(wide, time_unit="months")
    assert found.patients["qalys"].item() == pytest.approx(0.3)


def test_columns_that_name_only_visits_hold_the_utilities():
    wide = pd.DataFrame({"Patient": [1], "Baseline": 0.5, "Month 6": 0.7})
    with pytest.warns(pu.PyutilWarning, match="were taken to hold utilities"):
        assert pu.patient_qalys(wide).patients["qalys"].item() == pytest.approx(0.3)
    assert len(pu.tidy_visits(wide * 100)) == 1


def test_visit_0_needs_no_unit():
    wide = pd.DataFrame({"id": [1], "u_0": 0.5, "u_6m": 0.7})
    assert pu.patient_qalys(wide).patients["qalys"].item() == pytest.approx(0.3)


def test_waves_may_not_be_weeks():
    wide = pd.DataFrame({"id": [1], "u_w0": 0.5, "u_w1": 0.7, "u_w2": 0.7})
    with pytest.warns(pu.PyutilWarning, match="runs from w0 to w2"):
        pu.patient_qalys(wide)


def test_five_numbered_items_at_five_numbered_visits_are_questioned():
    names = {f"eq5d_{first}_{second}": [1] for first in range(1, 6) for second in range(1, 6)}
    with pytest.warns(pu.PyutilWarning, match="read as item 2 at visit 5"):
        pu.tidy_visits(pd.DataFrame({"id": [1], **names}))
