import pytest

from pyutil.reports.narrative import answer, methods
from pyutil.reports.report_tables import Tables
from tests.appraisal.files import run, write

TOTALS = """
format = 1
[population]
age = 62
prop_female = 0.33
[arms.old]
comparator = true
qalys = 1.798
costs = 1000
[arms.new]
qalys = 2.798
costs = 13000
"""


def totals(folder, *changes):
    return run(write(folder, *changes, text=TOTALS))


def test_a_shortfall_is_never_rounded_up_to_a_cut_off(tmp_path):
    # 1 - 1.798 / 11.962 is 0.84969.
    result = totals(tmp_path)
    assert "84.97%, so the severity weight is 1." in next(answer(result, "All patients"))
    assert "0.8497" in Tables(result).results("All patients")[1].rows[0]


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ([], "The ICER is £12,000."),
        (
            [("1.798", "0.798")],
            "With the weight, the ICER is £5,000; without it, the ICER is £6,000.",
        ),
        ([("1.798", "0.798"), ("13000", "0")], "The treatment is dominant."),
        ([("2.798", "1")], "The treatment is dominated."),
        ([("2.798", "1"), ("13000", "1000")], "The treatment is dominated."),
    ],
)
def test_the_verdict(tmp_path, changes, verdict):
    assert list(answer(totals(tmp_path, *changes), "All patients"))[-1].endswith(verdict)


def test_nothing_is_claimed_that_was_not_done(tmp_path):
    result = totals(tmp_path)
    said = " ".join([methods(result), *result.describe()]).lower()
    assert not [word for word in ("carer", "cycle", "adjust", "draws", "interpol") if word in said]
    assert "total qalys for old and new were taken from the economic model" in said
    assert result.severity["probability_1"].isna().all()
    assert result.arms["qalys_low"].isna().all()


def test_the_conventions_for_a_child_are_stated(tmp_path):
    said = methods(totals(tmp_path, ("age = 62", "age = 4.3")))
    assert "Below age 16" in said
    assert "interpolated" in said
