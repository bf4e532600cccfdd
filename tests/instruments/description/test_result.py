import json
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu
from pyutil.errors import InputError

describe = partial(pu.describe_eq5d, version="3L")

WIDE = pd.DataFrame(
    {
        "id": [1, 2, 3, 4, 5, 6],
        "arm": ["b", "b", "b", "a", "a", "a"],
        "pre": [11111, 21111, 21111, 12111, 11121, 11111],
        "post": [11111, 11111, 21111, 21111, 11131, None],
    }
)
LONG = WIDE.melt(["id", "arm"], var_name="visit", value_name="profile")


def counts(table, dimension="profile"):
    rows = table[table["dimension"] == dimension]
    return rows.groupby("change")["count"].sum().to_dict()


def test_one_sample_by_hand():
    found = describe([11111, 11111, 21111, 11123, None], value_set="UK")
    row, utilities = found.summary.iloc[0], [1, 1, 0.85, 0.291]
    assert row[["n", "incomplete", "percent_full_health", "profiles"]].tolist() == [4, 1, 50, 3]
    assert row["density_index"] == pytest.approx(0.5 * 1 / 3 + 0.25 * 3 / 3 + 0.25 * 5 / 3)
    assert row["mean_utility"] == pytest.approx(np.mean(utilities))
    assert row["sd_utility"] == pytest.approx(np.std(utilities, ddof=1))
    assert found.levels["percent"][:3].tolist() == [75, 25, 0]
    assert found.profiles["cumulative_percent"].tolist() == [50, 75, 100]
    assert found.level_sum_scores["level_sum_score"].tolist() == [5, 6, 8]
    assert found.level_frequency_scores["level_frequency_score"].tolist() == ["311", "410", "500"]
    expected = [1.5, np.log2(243), 1.5 / np.log2(243), np.log2(3), 1.5 / np.log2(3)]
    assert found.shannon.iloc[-1, 1:].tolist() == pytest.approx(expected)
    assert found.paretian_change is None
    assert "lack an answer are left out: 1." in repr(found)


def test_change_by_hand():
    found = describe(LONG, visit="visit", value_set="UK")
    classes = ["no problems", "improved", "unchanged", "mixed", "worsened"]
    assert found.profile_grid["change"].tolist() == classes
    assert counts(found.paretian_change) == dict.fromkeys(classes, 1)
    assert found.superiority["probability"].tolist() == [0.5, 0.6, 0.5, 0.4, 0.5]
    # The best UK values are 11111 (1), 11211 (0.883) and 21111 (0.85).
    assert found.profile_grid.loc[1, ["id", "rank_before", "rank_after"]].tolist() == [2, 3, 1]
    together = describe(LONG, visit="visit", no_problems_apart=False).paretian_change
    assert counts(together, "MO") == {"improved": 1, "worsened": 1, "unchanged": 3}
    json.dumps(found.to_dict(), allow_nan=False)


def test_visits_side_by_side_give_the_same_tables():
    wide = describe(WIDE, visit=["pre", "post"], by="arm", patient="id")
    long = describe(LONG, visit="visit", by="arm")
    for name in ("summary", "levels", "paretian_change", "profile_grid"):
        assert getattr(wide, name).to_csv() == getattr(long, name).to_csv()
    named = describe(WIDE, visit={"Before": "pre", "After": "post"})
    assert named.summary["visit"].tolist() == ["Before", "After"]
    assert named.profile_grid["row"].tolist() == [0, 1, 2, 3, 4]


def test_one_row_an_item_gives_the_same_tables():
    levels = LONG.dropna().astype({"profile": int})
    for place, name in enumerate(["MO", "SC", "UA", "PD", "AD"]):
        levels[name] = levels["profile"].astype(str).str[place].astype(int)
    items = levels.drop(columns="profile").melt(["id", "arm", "visit"], var_name="item")
    found, expected = (describe(data, by="arm", visit="visit") for data in (items, LONG))
    assert found.paretian_change.to_csv() == expected.paretian_change.to_csv()


PROFILES = st.sampled_from([11111, 21111, 12111, 22222, 33333, 13231, None])


@given(
    st.dictionaries(st.tuples(st.integers(1, 6), st.integers(0, 2)), PROFILES, min_size=1),
    st.sampled_from(["baseline", "previous"]),
)
def test_any_study_agrees_with_a_plain_loop(answers, change_from):
    answers = {(0, week): None for week in range(3)} | answers
    rows = [(who, who % 2, week, profile) for (who, week), profile in answers.items()]
    data = pd.DataFrame(rows, columns=["id", "arm", "week", "profile"])
    found = describe(data, by="arm", visit="week", change_from=change_from)
    complete = data.groupby(["arm", "week"])["profile"].count()
    assert found.summary.set_index(["arm", "week"])["n"].to_dict() == complete.to_dict()
    expected = {}
    for (who, week), after in answers.items():
        before = answers.get((who, 0 if change_from == "baseline" else week - 1))
        if week and before and after:
            signs = {np.sign(int(a) - int(b)) for a, b in zip(str(before), str(after), strict=True)}
            same = "no problems" if after == 11111 else "unchanged"
            kinds = {(): same, (1,): "improved", (-1,): "worsened", (-1, 1): "mixed"}
            expected[who, week] = kinds[tuple(sorted(signs - {0}))]
    assert found.profile_grid.set_index(["id", "week"])["change"].to_dict() == expected
    totals = {kind: count for kind, count in counts(found.paretian_change).items() if count}
    assert totals == pd.Series(list(expected.values())).value_counts().to_dict()


@pytest.mark.parametrize(
    "visits",
    [
        ["Screening", "Baseline", "Week 4", "Week 12", "End of treatment"],
        ["Pre-op", "Post-op"],
        ["Visit 1", "Visit 2", "Visit 10"],
        [-14, 0, 28],
        [1, 2],
        pd.to_datetime(["2020-01-01", "2021-01-01"]).tolist(),
    ],
)
@pytest.mark.parametrize("kind", [pd.Series, pd.Categorical])
def test_visits_are_in_order_of_time_whatever_the_order_of_rows(visits, kind):
    data = pd.DataFrame({"id": 1, "visit": kind(visits[::-1]), "profile": 11111})
    found = describe(data, visit="visit")
    assert found.summary["visit"].tolist() == visits
    later = visits[2:] if visits[0] in ("Screening", -14) else visits[1:]
    assert found.profile_grid["visit"].tolist() == later


def test_an_ordered_factor_may_begin_before_its_baseline():
    visits = ["Consent", "Baseline", "Relapse"]
    visit = pd.Categorical(visits, visits, ordered=True)
    found = describe(pd.DataFrame({"id": 1, "visit": visit, "profile": 11111}), visit="visit")
    assert found.profile_grid["visit"].tolist() == ["Relapse"]


def test_a_baseline_is_never_guessed():
    data = LONG.replace({"pre": "spring", "post": "autumn"})
    with pytest.raises(InputError, match="--baseline"):
        describe(data, visit="visit")
    ordered = pd.Categorical(data["visit"], ["spring", "autumn"], ordered=True)
    for found in (
        describe(data, visit="visit", baseline="spring"),
        describe(data.assign(visit=ordered), visit="visit"),
    ):
        assert found.profile_grid["change"][1] == "improved"
        assert 'Change is measured from the visit "spring"' in repr(found)
    assert "no `patient` column" in repr(describe(data.drop(columns="id"), visit="visit"))


def test_the_previous_visit_is_never_guessed():
    data = pd.DataFrame({"id": 1, "visit": ["Baseline", "Relapse", "Week 4"], "profile": 11111})
    with pytest.raises(InputError, match="order of the visits"):
        describe(data, visit="visit", change_from="previous")


def test_a_baseline_that_is_named_is_used_whatever_its_time():
    found = describe(LONG.replace({"pre": 0, "post": 1}), visit="visit", baseline=1)
    assert found.profile_grid["change"][1] == "worsened"


@pytest.mark.parametrize("blank", [None, ""])
def test_no_row_is_lost_for_a_blank_group_visit_or_patient(blank):
    data = LONG.astype(object)
    data.loc[0, "arm"] = data.loc[1, "visit"] = data.loc[2, "id"] = blank
    found = describe(data, by="arm", visit="visit")
    assert (found.summary["n"] + found.summary["incomplete"]).sum() == len(data)
    assert found.summary[["arm", "visit"]].isna().sum().tolist() == [1, 1]
    assert sorted(found.profile_grid["id"]) == [1, 4, 5]


def test_a_group_in_two_spellings_is_questioned():
    with pytest.warns(pu.PyutilWarning, match='both "A " and "a"'):
        describe(LONG.replace({"b": "A "}), by="arm")


def test_identifiers_may_repeat_between_groups():
    data = LONG.assign(id=LONG["id"] % 3)
    with pytest.raises(InputError, match='Patient 1 has more than one row at the visit "pre"'):
        describe(data, visit="visit", by="arm")
    assert len(describe(data, visit="visit", by="arm", patient=["arm", "id"]).profile_grid) == 5


def test_the_visual_analogue_scale_has_its_own_count():
    data = pd.DataFrame({"profile": [11111, None, 11111], "vas": [60, 80, 999]})
    row = describe(data, vas="vas", missing=999).summary.iloc[0]
    assert row[["n_vas", "mean_vas", "sd_vas"]].tolist() == pytest.approx([2, 70, 200**0.5])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"responses": LONG[:0]}, "no rows"),
        ({"by": "site"}, 'no column "site"'),
        ({"patient": "id"}, "needs `visit`"),
        ({"visit": "visit", "by": "visit"}, "named twice"),
        ({"visit": "visit", "baseline": "start"}, 'Unknown baseline "start"'),
        ({"responses": LONG.assign(level=1), "by": "level"}, "Rename yours"),
        ({"responses": WIDE, "visit": ["pre", "post"], "vas": "id"}, "one column for each set"),
        ({"value_set": "England"}, "no EQ-5D-3L value set"),
    ],
)
def test_what_cannot_be_described_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        describe(**{"responses": LONG, **arguments})
