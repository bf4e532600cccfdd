import re

import pandas as pd
import pytest
from scipy import stats

import pyutil as pu
from tests.appraisal.files import TRACE, added, plain, run, setting, write

UNDISCOUNTED = setting('discount_rate = 0\nadjustment = "none"')


def test_a_scenario_is_the_run_with_that_setting(tmp_path):
    scenarios = run(write(tmp_path)).scenarios.set_index("choice")
    for choice, change in [
        ("mlt", setting('adjustment = "mlt"')),
        ("eepru-2026", added('[norms]\nname = "eepru-2026"')),
    ]:
        direct = run(write(tmp_path, change))
        assert scenarios.loc[choice, "weighted_icer"] == direct.comparisons["weighted_icer"].item()
        assert scenarios.loc[choice, "absolute"] == direct.severity["absolute"].item()
    assert "another value set" in scenarios.loc["eepru-2026", "note"]


def test_one_way_sensitivity_runs_over_the_95_percent_interval(tmp_path):
    rows = run(write(tmp_path, UNDISCOUNTED)).sensitivity.query("parameter == 'utility: ill'")
    share, variance = (0.4 + 0.594) / 1.594, (0.05 / 1.594) ** 2
    size = share * (1 - share) / variance - 1
    ends = stats.beta(share * size, (1 - share) * size, -0.594, 1.594).ppf([0.025, 0.975])
    assert list(rows["value"]) == pytest.approx(ends)
    assert list(rows["incremental_qalys"]) == pytest.approx(0.8 - ends / 2)


def test_the_decision_flips_where_the_weight_steps_and_where_the_benefit_crosses_zero(tmp_path):
    # The gain is 0.8 - ill / 2, and the comparator's QALYs at 3.5% are 0.8 + ill / 1.035.
    result = run(write(tmp_path, UNDISCOUNTED, ("20000", "24000")))
    step = (0.05 * pu.qale(age=45, prop_female=0) - 0.8) * 1.035
    rows = result.thresholds.query("parameter == 'utility: ill'")
    weights = rows[rows["threshold"].isna()]
    assert list(weights["decision"]) == ["weight 1.7", "weight 1.2"]
    for threshold, edge in ((25_000, step), (35_000, 2 * (0.8 - 24 / 35 / 1.2))):
        ranges = rows[rows["threshold"] == threshold]
        assert list(ranges["decision"]) == ["cost-effective", "not cost-effective"]
        assert ranges["high"].iloc[0] == pytest.approx(edge, abs=1e-7)


@pytest.mark.parametrize(
    ("changes", "figures"),
    [
        ({"settings": {"discount_rate": 0.035}}, ["QALYs", "QALYs before the trace"]),
        ({"settings": {"horizon": 9}}, ["QALYs"]),
        ({"settings": {"cap": True}}, ["QALYs", "QALYs before the trace"]),
        ({"arms": {"old": {"trace": TRACE[["well", "ill"]]}}}, ["flows"]),
        ({"population": {"age": 50}}, []),
    ],
)
def test_a_scenario_names_the_models_figures_that_it_leaves_alone(changes, figures):
    flows = pd.DataFrame({"from": ["well"], "to": "ill", "cycle": 1, "value": 0.4})
    old = {"comparator": True, "trace": TRACE, "flows": flows, "qalys_before": 0.5}
    result = run(plain(arms={"old": old, "new": {"qalys": 3}}, scenarios={"other": changes}))
    notes = result.scenarios.set_index("choice")["note"]
    assert re.findall(r'The ([\w ]+?) of "\w+"[\w, ]* stay as', notes["other"]) == figures
    assert 'The QALYs of "new" are totals' in notes["kind-1999"]
