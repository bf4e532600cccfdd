import operator
import sys

import pytest

from pyutil import PyutilError
from pyutil.bridge.child import in_child_process


def test_a_child_answers():
    node = {"kind": "scalar", "value": 1}
    assert in_child_process(operator.itemgetter("n"), {"n": node}) == node


def test_a_child_that_dies_is_reported_and_not_waited_for():
    with pytest.raises(PyutilError, match="ended without an answer"):
        in_child_process(sys.exit, {})
