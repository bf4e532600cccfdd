import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil.validation import r
from pyutil.validation.checks import OWN, Check, Pair, run

NAN, INF = np.nan, np.inf


def outcome(*pairs, **options):
    return run(Check("check", "R", OWN, lambda: pairs, tolerance=0.25, **options))


def test_it_reports_the_largest_difference_and_counts_the_numbers():
    found = outcome(Pair("a", [1, 2], [1, 2.125]), Pair("b", [[0, 0]], [[0.25, 0]]), "A remark.")
    assert found == ("passed", 4, 0.25, "A remark.")


def test_a_failure_names_its_case():
    found = outcome(Pair("near", 1, 1), Pair("far", 1, 1.5))
    assert found == ("failed", 2, 0.5, "The largest difference is in: far.")


def test_values_missing_on_both_sides_agree_but_are_not_counted():
    assert outcome(Pair("a", [NAN, -INF, 1], [NAN, -INF, 1]))[:3] == ("passed", 2, 0)


def test_differences_are_divided_by_the_scale():
    assert outcome(Pair("a", [10, 0], [11, 0], [8, 1]))[:3] == ("passed", 2, 0.125)


@pytest.mark.parametrize(
    ("pairs", "note"),
    [
        ([Pair("a", [1, NAN], [1, 1])], "1 of 2 are missing on one side only"),
        ([Pair("a", [1, 1], [1, NAN])], "1 of 2 are missing on one side only"),
        ([Pair("a", [1, 1], [1])], "shape"),
        ([Pair("a", [1, 1], [[1], [1]])], "shape"),
        ([Pair("a", pd.Series({"x": 1}), pd.Series({"y": 1}))], 'Python has "x", and R "y"'),
        ([Pair("a", pd.DataFrame({"x": [1]}), pd.DataFrame({"y": [1]}))], 'Python has "x"'),
        ([], "nothing to compare"),
        (["Only a remark."], "nothing to compare"),
        ([Pair("a", 1, 1), Pair("b", [], [])], "b: there was nothing to compare"),
        ([Pair("a", [NAN], [NAN])], "nothing to compare"),
        ([Pair("a", INF, -INF), Pair("b", 1, 1)], "largest difference is in: a"),
        ([Pair("a", INF, 1), Pair("b", 1, 1)], "largest difference is in: a"),
        *(([Pair("a", 1, 2, scale)], "no standard error") for scale in (0, -1, INF, NAN)),
    ],
)
def test_what_is_never_a_pass(pairs, note):
    found = outcome(*pairs)
    assert found.verdict == "failed"
    assert note in found.note


@pytest.mark.parametrize(
    ("side", "note"),
    [
        (lambda: r.call("lower_factor", -np.eye(2)), "R stopped: "),
        (lambda: pu.qale(age=-1, prop_female=0), "age is -1"),
    ],
)
def test_an_error_on_either_side_fails_even_after_agreement(side, note):
    def pairs():
        yield Pair("fine", 1, 1)
        yield Pair("broken", 1, side())

    found = run(Check("check", "R", OWN, pairs))
    assert found.verdict == "failed"
    assert found.note.startswith(note)


def test_a_check_without_its_package_is_not_run():
    found = outcome(Pair("a", 1, 1), needs=("stats", "absentpackage"))
    assert (found.verdict, found.cases) == ("not run", 0)
    assert 'install.packages("absentpackage")' in found.note
