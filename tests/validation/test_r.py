import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from pyutil.validation import r


def test_matrices_keep_their_orientation():
    matrix = np.arange(6.0).reshape(2, 3)
    np.testing.assert_array_equal(r.call("t", matrix), matrix.T)
    np.testing.assert_array_equal(r.call("rowSums", matrix), [3, 12])


def test_missing_values_of_every_kind_arrive_as_na():
    table = pd.DataFrame(
        {
            "number": [1.5, np.nan],
            "flag": pd.array([True, None], dtype="boolean"),
            "text": ["NA", None],
            "région": pd.Categorical(["île", None], categories=["zoo", "île"]),
        }
    )
    found = r.call("lapply", table, "is.na")
    assert {name: list(flags) for name, flags in found.items()} == {name: [0, 1] for name in table}
    assert r.call("lapply", table, "levels")["région"] == ["zoo", "île"]
    assert list(r.call("is.nan", np.nan)) == [0]


def test_an_integer_na_comes_back_missing():
    np.testing.assert_array_equal(r.call("match", (5, 6), 5), [1, np.nan])


def test_names_cross_in_both_directions():
    named = pd.Series({"a": 1.0, "b": 2.0})
    assert r.call("rev", named).to_dict() == {"b": 2, "a": 1}


def test_r_prints_nothing_and_its_errors_are_raised(capfd):
    r.call("print", 1)
    r.call("message", "a message")
    r.call("warning", "a warning")
    with pytest.raises(r.RError, match="R stopped: two lines"):
        r.call("stop", "two\n  lines")
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_while_r_is_working_is_not_lost():
    from rpy2 import rinterface

    interrupted = rinterface.evalr(
        "function() { tools::pskill(Sys.getpid(), tools::SIGINT); for (i in 1:1e6) NULL; 1 }"
    )
    with pytest.raises(KeyboardInterrupt):
        r.call("do.call", interrupted, [])
    assert r.call("sqrt", 4) == 2


@pytest.mark.parametrize("hidden", ["qbeta", "lower_factor"])
def test_a_users_own_r_session_changes_nothing(hidden):
    from rpy2 import rinterface

    rinterface.evalr(f"{hidden} <- function(...) stop('the wrong one')", envir=rinterface.globalenv)
    try:
        assert r.call("draw_utility", 0.5, 12**-0.5, 0, 0.3) == pytest.approx([0.3])
        assert r.call("lower_factor", np.array([[4.0]])) == 2
    finally:
        del rinterface.globalenv[hidden]


def test_starting_r_leaves_other_programs_environment_alone():
    code = (
        "import os; from pyutil.validation import r; before = dict(os.environ); r.call('sqrt', 4);"
        "print(*(name for name in os.environ if os.environ[name] != before.get(name)))"
    )
    changed = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in changed if not name.startswith(("R_", "_R_"))] == []
