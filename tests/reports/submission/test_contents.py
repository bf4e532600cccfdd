"""What the report says, against the public models' own results and hand calculations."""

import re
from dataclasses import replace

import pandas as pd
import pytest

from pyutil.reports.document.outline import Outline
from pyutil.reports.submission.contents import report
from pyutil.reports.submission.scope import chance
from tests.appraisal.files import (
    FORMAT_1,
    PUBLIC_MODELS,
    SMALL,
    plain,
    public_model,
    run,
    setting,
    write,
)
from tests.reports.submission.appraisals import figure, four_arms, records, section, tables, words

#: For each column of ICERs, the columns that may hold its divisor, the fullest first.
DIVISORS = {
    "ICER per QALY": ["Incremental QALYs counted", "Incremental QALYs"],
    "Weighted ICER per QALY": ["Weighted incremental QALYs"],
}


def totals(old=1.798, new=2.798, costs=13_000, carers=0, **more):
    """Report on people of 62, of whom 33% are women. TSD 23 gives them 11.962 QALYs."""
    arms = {
        "old": {"comparator": True, "qalys": old, "costs": 1000, "carer_qalys": 0},
        "new": {"qalys": new, "costs": costs, "carer_qalys": carers},
    }
    return report(run({"population": {"age": 62, "prop_female": 0.33}, "arms": arms, **more}))


def check_that_every_icer_follows_from_its_row(document):
    checked = 0
    for table in tables(document).values():
        for row in records(table):
            for heading, divisors in DIVISORS.items():
                if re.search(r"\d", row.get(heading, "")):
                    qalys = next(row[each] for each in divisors if each in row)
                    quotient = figure(row["Incremental costs"]) / figure(qalys)
                    assert quotient == pytest.approx(figure(row[heading]), rel=1e-3, abs=0.5)
                    checked += 1
    assert checked >= 3


def test_every_icer_follows_from_its_row(example):
    for result in (example[1], run(four_arms()), run(FORMAT_1)):
        check_that_every_icer_follows_from_its_row(report(result))
    check_that_every_icer_follows_from_its_row(totals(new=1.798123456, costs=1003.21))


@pytest.mark.parametrize("name", PUBLIC_MODELS)
def test_every_icer_of_a_public_model_follows_from_its_row(shared, tmp_path, name):
    check_that_every_icer_follows_from_its_row(report(run(public_model(shared, name, tmp_path))))


def test_the_fully_incremental_table_is_the_models_own(shared, tmp_path):
    document = report(run(public_model(shared, "darth-intro", tmp_path)))
    own = pd.read_csv(shared / "checks/models/darth-intro/results.csv").sort_values("Cost")
    icers = ["Least costly", f"${own['ICER'].iloc[1]:,.0f}", "Dominated", "$125,764"]
    for caption in ("Fully incremental analysis", "Summary of the fully incremental analysis"):
        assert [row["ICER per QALY"] for row in records(tables(document)[caption])] == icers
    said = words(document.summary)
    assert "Strategy A is ruled out by dominance" in said
    assert "treatment is Strategy B at $75,000 and $125,000 per QALY" in said


def test_each_way_of_counting_is_shown():
    shown = tables(totals(old=0.798, carers=0.4))
    rows = records(shown["Pairwise results with and without the severity weight and carers"])
    # 12,000 over 2, 2.4, 2.4 and 2.8.
    assert [row["ICER per QALY"] for row in rows] == ["£6,000", "£5,000", "£5,000", "£4,286"]
    rows = records(shown["Incremental net health benefit and net monetary benefit"])
    for row, qalys in zip(rows, [2.4, 2.4, 2.8, 2.8], strict=True):
        expected = qalys - 12_000 / figure(row["Threshold per QALY"])
        assert figure(row["Net health benefit (QALYs)"]) == pytest.approx(expected, abs=5e-4)


def test_the_gain_by_state(tmp_path):
    path = write(tmp_path, setting('discount_rate = 0\nadjustment = "none"'))
    table = tables(report(run(path)))["Summary of QALY gain by health state"]
    assert table.rows == [
        ["well", "1.600", "0.800", "0.800", "0.800", "80.0%"],
        ["ill", "0.200", "0.400", "\N{MINUS SIGN}0.200", "0.200", "20.0%"],
        ["Total", "1.800", "1.200", "0.600", "1.000", "100.0%"],
    ]


def test_the_probabilistic_icer_is_a_ratio_of_means():
    # The weights are 1.2 and 1, so the mean gain is (1.2 + 0.5) / 2, for 21,000.
    draws = {
        "qalys": pd.DataFrame({"old": [1, 2], "new": [2, 2.5]}),
        "costs": pd.DataFrame({"old": [0, 0], "new": [22_000, 20_000]}),
    }
    rows = records(tables(totals(probabilistic=draws))["Probabilistic results"])
    assert [row["ICER per QALY"] for row in rows] == ["£28,000", "£24,706"]


def test_a_shortfall_is_never_rounded_up_to_a_cut_off():
    # 1 - 1.798 / 11.962 is 0.84969.
    document = totals()
    assert re.search(
        r"on old .* or 84\.97%, so the severity weight is 1\.", words(document.summary)
    )
    assert "84.97%" in tables(document)["Summary of the QALY shortfall analysis"].rows[0]


def test_the_summary_says_if_the_shortfall_is_overstated(tmp_path):
    said = words(report(run(write(tmp_path, old="well,ill\n1,0\n0,0.9\n"))).summary)
    assert "not a lifetime, and overstates its shortfall" in said


def test_the_cut_offs_are_stated():
    [note] = tables(totals())["Summary of the QALY shortfall analysis"].note
    assert "1.2 from 12 QALYs or 85% and 1.7 from 18 QALYs or 95%" in note


def test_weighted_qalys_and_shortfalls_follow_from_their_rows(example):
    checked = 0
    for table in tables(report(example[1])).values():
        for row in records(table):
            number = {k: figure(v) for k, v in row.items() if re.fullmatch(r"[\d.]+", v)}
            weight, carers = number.get("Weight", 1), number.get("Carers' QALY gain", 0)
            own = number.get("Patients' QALY gain", number.get("Incremental QALYs", 0) - carers)
            sums = {
                "Incremental QALYs counted": weight * own + carers,
                "Weighted incremental QALYs": weight * own + carers,
            }
            if population := number.get("QALYs of the general population"):
                shortfall = population - number["QALYs with current treatment"]
                assert number["Absolute shortfall"] == pytest.approx(shortfall, abs=0.011)
            for heading in sums.keys() & number.keys():
                assert number[heading] == pytest.approx(sums[heading], abs=2e-4)
                checked += 1
    assert checked > 20


def test_with_two_comparators_the_summary_gives_each_icer_and_says_whose_weight_ranks():
    arms = {
        "none": {"comparator": True, "qalys": 0.5, "costs": 1000},
        "old": {"comparator": True, "qalys": 2, "costs": 11_000},
        "new": {"qalys": 2.5, "costs": 35_000},
    }
    document = totals(arms=arms)
    shown = tables(document)
    # 34,000 over 1.7 times 2, and 24,000 over 0.5.
    assert [row[-1] for row in shown["Summary of pairwise results"].rows] == ["£10,000", "£48,000"]
    assert "the severity weight of old, which is 1" in words(document.summary)
    for table in shown.values():
        for rows in table.runs.values():
            assert len(set(map(tuple, rows))) == len(rows)
    assert list(shown["Fully incremental analysis"].runs) == [""]


def test_a_weight_that_is_always_1_is_not_shown_as_a_second_result():
    arms = {
        "old": {"comparator": True, "qalys": 6, "qalys_std_error": 0.1, "costs": 0},
        "new": {"qalys": 7, "costs": 30_000},
    }
    document = totals(arms=arms)
    said = [each.text for table in tables(document).values() for each in table.headings]
    said += [each.chart.x.title for each in Outline(document).figures]
    assert not re.findall(r"with(?:out)?\sthe\s(?:severity\s)?weight", " ".join(said))


def test_a_tornado_gives_each_range_or_says_why_it_is_missing(tmp_path):
    arms = {"old": {"comparator": True, "qalys": 6, "qalys_std_error": 0.5}, "new": {"qalys": 7}}
    [tornado] = [each for each in Outline(totals(arms=arms)).figures if each.name == "tornado"]
    # 6 less and plus 1.96 times 0.5.
    assert "old (5.020 to 6.980)" in " ".join(tornado.description.split())
    fixed = write(tmp_path, text=SMALL.replace("std_error", "# std_error"))
    assert "no tornado diagram for new against old" in words(report(run(fixed)).sections)


def test_the_trials_tables_claim_no_more_than_its_data_hold(example):
    shown = tables(report(example[1]))
    completion = shown['Completion by arm and visit, for the model "trial"']
    assert "Died" not in records(completion)[0]
    assert list(completion.runs) == ["standard care", "new treatment"]
    [note] = shown['Coefficients of the model "trial"'].note
    assert '"progressed" for state and "female" for sex' in note


def test_only_what_was_used_is_a_reference(tmp_path):
    document = report(run(write(tmp_path, text=SMALL.partition("[arms")[0])))
    assert [each.split()[0] for each in Outline(document).references] == ["Hernández", "Ara"]


def test_only_a_certainty_reads_as_one():
    assert list(map(chance, [0, 0.0004, 0.9996, 1])) == ["0.0%", "<0.1%", ">99.9%", "100.0%"]


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "The ICER is £12,000 per QALY gained."),
        ({"old": 0.798}, "£5,000 per QALY gained. Without the weight, the ICER is £6,000"),
        ({"old": 0.798, "costs": 0}, "The treatment is dominant."),
        ({"new": 1}, "The treatment is dominated."),
        ({"new": 1, "costs": 1000}, "The treatment is dominated."),
        ({"new": 1.798, "costs": 1000}, "The two treatments are equal."),
        ({"new": 1.7984, "costs": 1000.4}, "gain 0.0004000 QALYs, at an extra cost of £0.40."),
        ({"new": 1.298, "costs": 0}, "The ICER is £2,000 saved per QALY lost."),
    ],
)
def test_the_verdict(changes, verdict):
    assert verdict in words(totals(**changes).summary)


def test_every_result_of_the_draws_says_what_was_held_fixed(example):
    document, caveat = report(example[1]), "They hold state occupancy and costs fixed"
    drawn = [t for name, t in tables(document).items() if re.match("Prob|Uncert|Expected", name)]
    drawn += [each for each in Outline(document).figures if each.name in ("plane", "acceptability")]
    assert len(drawn) == 14
    assert all(caveat in "".join(each.note) for each in drawn)
    assert caveat in words(document.summary)


def test_no_internal_name_reaches_a_table(example):
    shown = " ".join(
        cell
        for caption, table in tables(report(example[1])).items()
        for cell in [caption, *table.runs, *(c for row in table.rows for c in row)]
        if "inputs" not in caption
    )
    assert not re.findall(r"_|\bmlt\b|dsu-|utility: |statestable|\bnan\b|None", shown)


@pytest.mark.parametrize(
    ("method", "credit"),
    [
        ("multiplicative", "multiplicative method [ara-brazier-2010],"),
        ("mlt", "linear transformation [bungey],"),
        ("additive", "additive method, using"),
    ],
)
def test_each_method_is_credited_to_its_own_source(tmp_path, method, credit):
    document = report(run(write(tmp_path, setting(f'adjustment = "{method}"'))))
    assert credit in words(section(document, "Methods"))


def test_nothing_is_claimed_that_was_not_done():
    said = words(section(totals(), "Methods")).lower()
    assert not [word for word in ("carer", "cycle", "adjust", "draws", "interpol") if word in said]
    assert "total qalys for old and new were taken from the economic model" in said


def test_the_models_own_draws_are_not_said_to_be_ours(tmp_path):
    own = '[probabilistic]\nutilities = "u.csv"\n'
    with_utilities = write(
        tmp_path, ("draws = 20", ""), text=SMALL + own, u="well,ill\n.8,.4\n.7,.5"
    )
    for spec in (four_arms(), with_utilities):
        said = words(section(report(run(spec)), "Methods"))
        assert "beta" not in said
        assert "seed" not in said


def test_the_conventions_for_a_child_are_stated():
    said = words(section(totals(population={"age": 4.3, "prop_female": 0.5}), "Methods"))
    assert "Below age 16" in said
    assert "interpolated" in said


def test_another_agencys_rules_are_not_called_nices():
    document = totals(settings={"rules": "norway", "discount_rate": 0})
    said = words([*document.summary, *document.sections])
    assert not re.findall("NICE|TSD|discounted QALYs", said)
    assert "[rules-norway]" in said


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (SMALL.partition("[arms")[0], "Utilities as applied in selected cycles"),
        (SMALL.partition("[arms.new")[0], "Severity with old"),
        (SMALL.replace("costs =", "# costs ="), "patients on new gain"),
        (
            SMALL.replace("costs = 20000", "comparator = true\ncosts = 1"),
            "most cost-effective treatment is new",
        ),
        (SMALL.replace("std_error", "# std_error"), "nothing was drawn"),
        (SMALL + "[arms.mix]\nblend = { old = 0.25, new = 0.75 }", "25% old and 75% new"),
        (SMALL + '[scenarios.odd]\nsettings.adjustment = "additive"', "Named scenarios"),
        (SMALL.partition("[states")[0] + "[arms.a]\ncomparator = true\nqalys = 6", "weight is 1"),
    ],
    ids=lambda each: each[-24:],
)
def test_a_partial_appraisal_reports_what_it_has(tmp_path, text, expected):
    document = report(run(write(tmp_path, text=text)))
    shown = [words([*document.summary, *document.sections])]
    for caption, table in tables(document).items():
        shown += [caption, *table.runs, *(cell for row in table.rows for cell in row)]
    assert expected in " ".join(shown)
    assert not re.findall(r"\b(nan|None|inf)\b", " ".join(shown))
    assert all(each.drawing.shapes for each in Outline(document).figures)


def test_a_scenarios_note_names_its_norms_by_their_title_alone():
    young = {"age": 30, "prop_female": 0.5}
    text = words(totals(population=young, scenarios={"norms": ["dmp-2025"]}).sections)
    assert ": The norms start at age 40." in text
    assert '"dmp-2025"' not in text


def test_each_named_scenario_says_what_it_changes():
    named = {
        "Discount": {"arms": {"new": {"costs": 9500, "carer_qalys": 0.1}}},
        "Older": {"population": {"age": 70}, "remove": "arms.new"},
    }
    shown = tables(totals(scenarios=named))["What each named scenario changes"]
    assert [list(row) for row in shown.rows] == [
        ["Discount", "Arms, new: costs 9,500; carers' QALYs 0.1."],
        ["Older", "Left out arms.new. Population: age 70."],
    ]


@pytest.mark.parametrize("drawn", ["utilities", "totals", "increments"])
def test_a_result_saved_with_only_words_for_what_varied_gives_the_same_report(drawn):
    old, new = (
        {"comparator": True, "qalys": 2, "severity_qalys": 2, "costs": 0},
        {"qalys": 3, "costs": 9000},
    )
    increments = pd.DataFrame({"inc_qalys": [0.5, 1.5], "inc_costs": [8000, 10000]})
    keys = {
        "utilities": plain(),
        "totals": plain(arms={"old": old | {"qalys_std_error": 0.1}, "new": new}),
        "increments": plain(arms={"old": old, "new": new}, probabilistic=increments),
    }
    result = run(keys[drawn])
    [facts] = result.uncertainty.select_dtypes(bool).to_dict("records")
    assert {name for name in facts if facts[name]} == {
        "utilities": {"varies_utilities", "varies_disutilities", "holds_inputs"},
        "totals": {"varies_totals", "holds_inputs"},
        "increments": {"holds_weight"},
    }[drawn]
    saved = report(replace(result, uncertainty=result.uncertainty.drop(columns=list(facts))))
    assert words(saved.sections) == words(report(result).sections)
    assert ("evpi" in [each.name for each in Outline(saved).figures]) == (drawn == "increments")
