"""A printed appraisal."""

from tests.appraisal.files import run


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
