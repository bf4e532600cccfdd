import numpy as np
import pandas as pd
import pytest

import pyutil as pu

# Each condition multiplies utility exactly: by 0.8 and 0.5. The old start at 0.6, the young at 1.
PEOPLE = pd.DataFrame(
    [
        ("young", 0, 0, 1.0, 9),
        ("young", 1, 0, 0.8, 1),
        ("young", 0, 1, 0.5, 1),
        ("old", 0, 0, 0.6, 1),
        ("old", 1, 1, 0.24, 2),
    ],
    columns=["band", "a", "b", "utility", "count"],
)
COLUMNS = {"utility": "utility", "conditions": ["a", "b"]}


def test_the_groups_are_those_of_table_1():
    pair = pu.joint_means(PEOPLE, **COLUMNS).to_frame().iloc[0]
    without_a, without_b, neither = 2.1 / 3, 2.4 / 3, 1.6 / 2
    assert pair["observed"] == 0.24
    assert pair["multiplicative"] == pytest.approx(neither * 0.8 / without_a * 0.5 / without_b)
    assert pair["additive"] == pytest.approx(neither - (without_a - 0.8) - (without_b - 0.5))


def test_weights_act_as_repeated_rows():
    repeated = PEOPLE.loc[PEOPLE.index.repeat(PEOPLE["count"])]
    weighted = pu.joint_means(PEOPLE, weights="count", **COLUMNS).to_frame()
    plain = pu.joint_means(repeated, **COLUMNS).to_frame()
    pd.testing.assert_frame_equal(weighted.drop(columns="n_both"), plain.drop(columns="n_both"))


def test_matching_compares_each_group_with_people_like_it():
    pair = pu.joint_means(PEOPLE, match="band", **COLUMNS).to_frame().iloc[0]
    assert pair[["baseline_first", "baseline_second", "joint_baseline"]].tolist() == [
        0.75,
        0.9,
        0.6,
    ]


def test_errors_count_only_pairs_that_are_large_enough():
    errors = pu.joint_means(PEOPLE, min_patients=1, **COLUMNS).errors().set_index("method")
    assert errors.loc["minimum", "mean_error"] == pytest.approx(0.5 - 0.24)
    assert pu.joint_means(PEOPLE, **COLUMNS).errors()["pairs"].eq(0).all()


def test_the_hip_data_agree_with_plain_group_means(shared):
    hips = pd.read_csv(shared / "checks/patients/nhs_proms_hip_2018_19.csv.gz")
    conditions = ["diabetes", "heart_disease", "depression"]
    with pytest.warns(pu.PyutilWarning, match="left out"):
        pairs = pu.joint_means(hips, utility="post_index", conditions=conditions).to_frame()
    means = hips.groupby(conditions[:2])["post_index"].mean()
    assert len(pairs) == 3
    assert pairs["n_left_out"][0] == hips["post_index"].isna().sum()
    ours = pairs.loc[0, ["joint_baseline", "utility_second", "utility_first", "observed"]]
    np.testing.assert_allclose(ours.astype(float), means)


def test_a_code_other_than_0_or_1_is_refused():
    with pytest.raises(pu.InputError, match='row 0, column "a": found 9'):
        pu.joint_means(PEOPLE.replace({"a": {0: 9}}), **COLUMNS)
