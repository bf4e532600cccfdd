"""One known table, in the layouts of databases and offices that no other test has."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import pyutil as pu
from pyutil import PyutilWarning, read_life_table

MEN = [round(qx, 6) for qx in pu.life_table().qx["male"].tolist()]


def text(header, row):
    return "\n".join([header, *(row(age, qx) for age, qx in enumerate(MEN))])


def assert_is_known(table):
    np.testing.assert_allclose(table.qx["male"][:100], MEN[:100], atol=1e-9)


@pytest.mark.parametrize(
    ("header", "row", "period"),
    [
        ("Sex,Age (x),Age interval (n),qx", lambda x, q: f"M,{x},1,{q}", None),
        ("Sex,Age group,Age,qx", lambda x, q: f"M,{x // 10 * 10}-{x // 10 * 10 + 9},{x},{q}", None),
        ("Males\nvěk (x) age,qx", lambda x, q: f"{x},{q}", None),
        ("Männlich\nAlter,qx", lambda x, q: f"{x} .......,{q}", None),
        ("年齢,性別,qx", lambda x, q: f"{x}歳,男,{q}", None),
        ("Âge,Sexe masculin\nx,Quotient de mortalité", lambda x, q: f"{x},{q}", None),
        ("연령별,사망확률(전체),사망확률(남자)", lambda x, q: f"{x}세,{q * 0.9},{q}", None),
        ("Sex,Age,Age (end of year),qx", lambda x, q: f"M,{x},{x + 1},{q}", None),
        ("Males,Radix,100000\nage,qx,", lambda x, q: f"{x},{q},", None),
        ("age,qx total,population", lambda x, q: f"{x},{q},5000", None),
        ("sex,age,mx,prob", lambda x, q: f"M,{x},{q / (1 - q / 2)},{q / 3}", None),
        ("sex,age,probability", lambda x, q: f"M,{x},{q}", None),
        ("qx\nYear,Age,Male", lambda x, q: f"{x + 1},{x},{q}", None),
        (",Male qx\nAge,", lambda x, q: f"{x},{q}" + "\ncontinued," * (x == 70), None),
        ("Quotients et taux de mortalité\nAge,Hommes", lambda x, q: f"{x},{q}", None),
        ("age,qxM", lambda x, q: f"{x},{q}", None),
        ("Males qx\nage,Year 2018,Year 2019", lambda x, q: f"{x},{q / 2},{q}", 2019),
        ("Males qx\nage,X2018,X2019", lambda x, q: f"{x},{q / 2},{q}", 2019),
        ("Males qx\nage,X2016.2018,X2017.2019", lambda x, q: f"{x},{q / 2},{q}", "2017-2019"),
        ("Males qx\nage,1751,2200", lambda x, q: f"{x},{q},{q / 2}", 1751),
        ("sex,age,tid,qx", lambda x, q: f"M,{x},2018:2019,{q}", "2018-2019"),
        (
            "sex,age,location_id,measure_name,val,upper",
            lambda x, q: f"male,{x},95,Probability of death,{q},{q * 1.02}",
            None,
        ),
        (
            "Indicator,Sex,Age,FactValueNumeric,Value",
            lambda x, q: f"nqx,Male,{x},{q},{q:.3f}",
            None,
        ),
        ("sex,age,deaths,person_years", lambda x, q: f"M,{x},{1e4 * q},{1e4 * (1 - q / 2)}", None),
    ],
)
def test_layouts(save, header, row, period):
    assert_is_known(read_life_table(save(text(header, row)), period))


def test_a_year_in_a_title_chooses_when_it_is_asked_for(save):
    tables = [
        text(f"Life table of men {year}\nage,qx", lambda x, q, k=k: f"{x},{q * k}")
        for year, k in {2018: 0.9, 2019: 1}.items()
    ]
    assert_is_known(read_life_table(save("\n".join(tables)), 2019))


def test_a_year_in_the_first_title_keeps_the_second_sex(save):
    tables = [text(f"{title}\nage,qx", "{},{}".format) for title in ("Wales 2019 men", "Women")]
    assert list(read_life_table(save("\n".join(tables)), 2019).qx) == ["age", "male", "female"]


def test_the_row_numbers_that_r_writes_are_not_ages():
    frame = pu.life_table().to_frame()[["age", "sex", "qx"]].reset_index(drop=True)
    frame.insert(0, "X", frame.index + 1)
    assert_is_known(read_life_table(frame))


@pytest.mark.parametrize("header", ["Age,Taux de mortalité hommes", "Tasas de mortalidad\nEdad,M"])
def test_rates_by_a_name_that_probabilities_have_too(save, header):
    with pytest.warns(PyutilWarning, match='taken for death rates.*measure="qx"'):
        rates = read_life_table(save(text(header, lambda x, q: f"{x},{q / (1 - q / 2)}")))
    assert_is_known(rates)
    assert_is_known(read_life_table(save(text(header, "{},{}".format)), measure="qx"))


@pytest.mark.parametrize("padding", ["0", "-"])
def test_survivors_that_are_padded_after_an_early_end(save, padding):
    lx = np.cumprod([1e5, *(1 - np.array(MEN))])
    rows = (f"{age},{lx[age] if age <= 80 else padding}" for age in (0, 1, *range(5, 105, 5)))
    with pytest.warns(PyutilWarning, match="From age 80, mortality follows Gompertz"):
        table = read_life_table(save("\n".join(["age,male lx", *rows])))
    assert "from age 85 are blank or 0" in table.notes[0]
    assert table.qx["male"][84] == pytest.approx(MEN[84], rel=0.15)


def test_the_human_mortality_databases_table_for_both_sexes(save):
    title = "Atlantis, Life tables (period 1x1), Total\tLast modified: 01 Jan 2024\n\n"
    path = save(text(f"{title}  Year  Age  qx", lambda x, q: f"  2019  {x}  {q}"))
    assert "pools the sexes" in read_life_table(path).notes[0]


def test_the_parts_of_the_first_year_are_left_out(save):
    parts = "".join(f"{age},0.0004\n" for age in ["0 weeks", 1, 2, 3, 4, "2 months", 3, 6])
    path = save(text(f"Males\nage,qx\n{parts}".strip(), lambda x, q: f"{x},{q}"))
    with pytest.warns(PyutilWarning, match="rows 3 to 10 were left out"):
        assert_is_known(read_life_table(path))


@pytest.mark.parametrize("dates", [("01-Apr", "05-Sep", "Oct-14"), ("4-Jan", "9-May", "14-Oct")])
def test_bands_that_excel_turned_into_dates(save, dates):
    bands = [f"{age}-{age + 4}" for age in range(15, 100, 5)]

    def table(labels):
        ages = ["0", *labels, *bands, "100+"]
        rows = (f"{age},{1e-4 * 1.5**i}" for i, age in enumerate(ages))
        return read_life_table(save("\n".join(["age,male mx", *rows]))).qx

    assert table(dates).equals(table(["1-4", "5-9", "10-14"]))


def test_ages_across_under_a_merged_heading(workbook):
    rows = [
        ["Quotients de mortalité, Hommes"],
        ["Année", "Quotient de mortalité pour 100 000 (âge atteint)"],
        ["", *(f"{age} ans" for age in range(101))],
        [2022, *(qx * 9e4 for qx in MEN)],
        ["2023 (p)", *(qx * 1e5 for qx in MEN)],
    ]
    with pytest.warns(PyutilWarning, match="reached by the end of the year"):
        assert_is_known(read_life_table(workbook({"FR": rows}), 2023))


@pytest.mark.parametrize("heading", ["Leeftijd (op 31 december)", "Âge (âge atteint dans l'année)"])
@pytest.mark.parametrize("measure", ["qx", "lx"])
def test_ages_at_the_end_of_the_year_are_moved_to_birthdays(heading, measure):
    def alive(age):
        return np.exp(-3e-5 / 0.095 * np.expm1(0.095 * np.maximum(age, 0)))

    def years_left(age):
        return quad(alive, max(age, 0), 130)[0] / alive(age)

    # Each row runs from half a year before a birthday to half a year after it.
    start = np.arange(111) - 0.5
    figures = {"qx": 1 - alive(start + 1) / alive(start), "lx": 1e5 * alive(start)}
    columns = {heading: range(111), measure: figures[measure], "ex": list(map(years_left, start))}
    table = read_life_table(pd.DataFrame(columns).round({"ex": 2}), sex="male")
    ours = pu.life_expectancy(age=[0, 60, 80], prop_female=0, life_table=table)
    np.testing.assert_allclose(ours, list(map(years_left, [0, 60, 80])), atol=0.03)
    assert "moved by half a year" in table.notes[0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Male mortality by age as at 31 December\nAge,qx", lambda x, q: f"{x},{q}"),
        ("Age (at 31 December 2019),male qx", lambda x, q: f"{x},{q}"),
        ("Age (on 31 December),Sex,Deaths,Population", lambda x, q: f"{x},M,{q},{1 - q / 2}"),
    ],
)
def test_a_date_beside_the_ages_moves_nothing(save, header, row):
    with pytest.warns(PyutilWarning, match="may be those reached by the end of the year"):
        assert_is_known(read_life_table(save(text(header, row))))


def test_a_named_measure_keeps_the_figures_as_printed(save):
    path = save(text("Leeftijd (op 31 december),Sterftekans mannen", lambda x, q: f"{x},{q}"))
    with pytest.warns(PyutilWarning, match="half a year too long"):
        assert_is_known(read_life_table(path, measure="qx"))


def test_a_models_other_sheets_neither_stop_the_reading_nor_warn(workbook):
    doses = [["Line", 1, 2, 3, 4], ["A", 5, 5, 5, 5, "see below"], ["B", 1, "=1+", 1, 1]]
    mortality = [["age (x)", "qx (males)"], *map(list, enumerate(MEN))]
    assert_is_known(read_life_table(workbook({"Doses": doses, "Mortality": mortality})))
