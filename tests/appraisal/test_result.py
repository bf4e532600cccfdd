"""A printed appraisal, and a stored one."""

from dataclasses import replace

import pandas as pd

from pyutil.bridge.economic_models import counting
from pyutil.reports import exports
from tests.appraisal.files import TRACE, plain, run


def printed(**new):
    old = {"comparator": True, "qalys": 1, "costs": 1000, "carer_qalys": 0}
    arms = {"old": old, "new": {"qalys": 3, "costs": 13_000, "carer_qalys": 0} | new}
    return repr(run({"population": {"age": 62, "prop_female": 0.33}, "arms": arms}))


def test_it_gives_the_shortfall():
    # TSD 23 gives these people 11.9620 QALYs.
    assert "Shortfall with old: 10.9620 QALYs, or 91.64%" in printed()


def test_it_gives_all_that_an_icer_is_calculated_from_within_80_columns():
    lines = printed(carer_qalys=0.6).splitlines()
    shown = dict(line.split() for line in lines[1:9])
    assert (shown["incremental_costs"], shown["incremental_carer_qalys"]) == ("12,000", "0.6")
    # 12,000 over 1.2 times 2, plus 0.6.
    assert shown["weighted_icer"] == "4,000"
    assert max(map(len, lines)) <= 80


def test_it_says_why_there_is_no_icer():
    assert "dominant" in printed(costs=0)


def test_utilities_that_were_stored_for_each_row_go_back_with_the_rows_that_end_cycles():
    keys = plain(
        settings={"first_cycle": 1, "cycle_weights": [1, 1, 1, 1]},
        states={"well": 0.8, "ill": {"by_cycle": [0.4, 0.3, 0.2, 0.1]}},
        arms={"a": {"comparator": True, "trace": TRACE[1:]}},
    )
    result = run(keys)
    # An earlier release gave this table a row for cycle 0 too.
    stored = replace(result, utilities=pd.concat([result.utilities[:1], result.utilities]))
    assert counting(stored, None)["utilities"]["ill"].tolist() == [0.4, 0.3, 0.2, 0.1]
    table = pd.concat(exports.files(stored, "hesim")["hesim.csv"])
    assert table.query("sample == 1 and state_id == 2")["value"].tolist() == [0.4, 0.3, 0.2, 0.1]
