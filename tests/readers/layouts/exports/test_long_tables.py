"""Long tables are grouped by arithmetic. The expected values are pandas' own groupings."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyutil as pu
from pyutil.readers.layouts.exports.arms import of_arm
from pyutil.readers.layouts.exports.combinations import Combinations
from pyutil.readers.layouts.exports.traces.shapes import widened
from pyutil.readers.tables.table import Options, read_both

STATES = ["well", "ill", "dead"]
KEYS = ["sample", "t", "state_id", "patient_id"]
EVERY_ROW = list(itertools.product([2, 10, 1], [0.0, 0.5, 1.0], STATES, [1, 2]))


@given(st.lists(st.tuples(*[st.sampled_from([3.0, 1.0, 2.0, np.nan])] * 2), min_size=1))
def test_combinations_are_numbered_in_the_order_of_their_keys(pairs):
    table = pd.DataFrame(pairs, columns=["outer", "inner"])
    outer, inner = (Combinations.of(table[name], sort=True) for name in table)
    groups = table.fillna(0).groupby(["outer", "inner"])
    found = outer.by(inner)
    assert found.codes.tolist() == groups.ngroup().tolist()
    assert found.first_rows.tolist() == [rows.index[0] for _, rows in groups]
    assert found.size == groups.ngroups


@given(st.permutations(EVERY_ROW), st.integers(0, 30), st.booleans())
def test_rows_in_any_order_give_each_state_its_weighted_mean(rows, absent, as_factor):
    table = pd.DataFrame(rows[absent:], columns=KEYS).rename(lambda row: row + 2)
    table = table.assign(prob=np.sqrt(table.index), patient_wt=table["patient_id"] / 3)
    sums = table.assign(prob=table["prob"] * table["patient_wt"]).groupby(KEYS[:3]).sum()
    expected = (sums["prob"] / sums["patient_wt"]).unstack()[table["state_id"].unique()]
    wide = widened(table.astype({"state_id": "category"}) if as_factor else table, STATES)
    assert wide.groupby("sample")["t"].is_monotonic_increasing.all()
    wide = wide.sort_values(KEYS[:2])
    assert list(wide) == [*KEYS[:2], *expected]
    np.testing.assert_allclose(wide, expected.reset_index(), rtol=1e-14)
    assert wide.index.tolist() == [part.index[0] for _, part in table.groupby(KEYS[:2])]


@pytest.mark.parametrize("dropped", [[], ["patient_id"], ["patient_id", "sample"]])
def test_a_repeated_row_is_refused(dropped):
    table = pd.DataFrame(EVERY_ROW, columns=KEYS).drop(columns=dropped).drop_duplicates()
    table = pd.concat([table, table[:1]]).assign(prob=0.5).reset_index(drop=True)
    with pytest.raises(pu.InputError, match=f"rows 0 and {len(table) - 1} have the same"):
        widened(table, STATES)


def test_rows_that_differ_only_in_a_missing_patient_are_refused():
    table = pd.DataFrame({"t": 0, "state_id": "well", "patient_id": [np.nan] * 2, "prob": 1.0})
    with pytest.raises(pu.InputError, match="rows 0 and 1 have the same"):
        widened(table, STATES)


def test_the_states_may_stand_under_the_heading_that_pandas_gives_an_index():
    table = pd.DataFrame({"cycle 0": [1.0, 0.0], "cycle 1": [0.7, 0.3]}, ["well", "dead"])
    wide = widened(table.reset_index(), STATES)
    assert wide.to_dict("list") == {"cycle": [0, 1], "well": [1, 0.7], "dead": [0, 0.3]}


def test_a_state_with_the_name_of_a_column_is_refused():
    table = pd.DataFrame({"cycle": [0, 0], "state": ["well", "cycle"], "value": [1.0, 0.0]})
    with pytest.raises(pu.InputError, match='"state" holds "cycle", which also names'):
        widened(table, STATES)


@pytest.mark.parametrize("arms", [["A", "A", "B", "B"], ["B", "a", "B", "A"], ["B", "B", "a", "A"]])
def test_an_arm_has_its_rows_whether_or_not_they_stand_together(arms):
    table = pd.DataFrame({"arm": arms, "well": [0.1, 0.2, 0.3, 0.4]}, index=range(2, 6))
    expected = table.loc[table["arm"] != "B", ["well"]]
    pd.testing.assert_frame_equal(of_arm(table, "A", ["A", "B"]), expected)


@pytest.mark.parametrize("repeats", [1, 300])
def test_an_export_holds_the_same_values_with_its_text_as_factors(tmp_path, repeats):
    path = tmp_path / "export.csv"
    path.write_text("arm,state,value\n" + "B,well,0.5\nA,NA,1\nB,unknown,\nA,ill,0\n" * repeats)
    table = read_both(path, Options(), "unknown", exported=True)[0]
    assert table["arm"].cat.categories.tolist() == ["B", "A"]
    assert table["arm"].tolist() == ["B", "A", "B", "A"] * repeats
    assert table["state"].astype(object).fillna("").tolist() == ["well", "", "", "ill"] * repeats
    assert table.index.tolist() == list(range(2, 2 + 4 * repeats))


def test_a_late_leading_zero_makes_identifiers_of_a_column_except_in_an_export(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text("draw,well\n" + "10,0.5\n" * 400 + "09,0.5\n" * 400)
    assert read_both(path, Options(), exported=True)[0]["draw"].tolist() == [10] * 400 + [9] * 400
    assert pu.read_table(path)["draw"].tolist() == ["10"] * 400 + ["09"] * 400
