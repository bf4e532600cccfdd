"""Statistical offices' files as they publish them, and small inputs that once went wrong."""

from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

import pyutil as pu

#: What a user has to say of each file, given a row of the expected values, and any warning.
OFFICES = {
    "canada_2016-2018_Tbl-eng.xlsx": (lambda row: {"where": row.region}, None),
    "australia_2011-2013.xls": (lambda row: {"where": row.region}, None),
    "germany_Sterbetafel2022-2024.csv": (lambda _: {}, None),
    "austria_Sterbetafeln.csv": (lambda row: {"period": row.period}, None),
    "finland_life_tables.csv": (lambda row: {"period": row.period}, None),
    "france_Table_mortalite_triennale.xlsx": (lambda row: {"period": row.period}, None),
    "CDC_Life_table_male_2019_USA.csv": (lambda _: {}, None),
    "US_lifetable2015_CDC.csv": (lambda _: {}, None),
    "us_lifetable-male-2010.csv": (lambda _: {}, "rounded to the nearest 0.01"),
    "LifeTable_USA_Mx_2015.csv": (lambda _: {}, "taken for death rates"),
    "who_xmart.csv": (lambda row: {"period": row.period}, None),
    "sweden_mse14.csv": (lambda _: {"sex": "male"}, None),
    "five_countries_inputs.xlsx": (lambda row: {"columns": {"qx": row.region}}, None),
}


def warns(message):
    return pytest.warns(pu.PyutilWarning, match=message) if message else nullcontext()


def dying(table, sex, age, width=1):
    qx = table.qx.set_index("age")[sex]
    return 1 - np.prod(1 - qx.loc[age : age + width - 1])


def years_left(table, sex, age):
    return pu.life_expectancy(age=age, prop_female=int(sex == "female"), life_table=table)


@pytest.mark.parametrize("name", OFFICES)
def test_each_office_gives_its_printed_figures(shared, name):
    folder, (arguments, warning) = shared / "files/life_tables", OFFICES[name]
    expected = pd.read_csv(folder / "expected.csv", dtype={"period": str}).query("file == @name")
    assert len(expected) >= 3
    for _, rows in expected.groupby(["region", "period"], dropna=False):
        with warns(warning):
            table = pu.read_life_table(folder / name, **arguments(rows.iloc[0]))
        for row in rows.itertuples():
            for sex in ["male", "female"] if row.sex == "both" else [row.sex]:
                assert dying(table, sex, row.age, row.width) == pytest.approx(row.qx, rel=1e-6)
                for age, printed in {0: row.e0, 60: row.e60}.items():
                    if not np.isnan(printed):
                        assert years_left(table, sex, age) == pytest.approx(printed, abs=0.12)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("canada_2016-2018_Tbl-eng.xlsx", '"Canada", "Newfoundland and Labrador".*where="Canada"'),
        ("australia_2011-2013.xls", 'where="New South Wales"'),
        ("france_Table_mortalite_triennale.xlsx", 'period="2025"'),
        ("sweden_mse14.csv", 'sex="male"'),
        ("five_countries_inputs.xlsx", 'columns={"qx": "UK"}'),
    ],
)
def test_a_refusal_gives_the_argument_that_settles_it(shared, name, message):
    with pytest.raises(pu.InputError, match=message):
        pu.read_life_table(shared / "files/life_tables" / name)


def test_a_sheet_chooses_as_well_as_a_label(shared):
    folder = shared / "files/life_tables"
    france = pu.read_life_table(folder / "france_Table_mortalite_triennale.xlsx", 2019)
    assert france.name.endswith("2017-2019")
    island = pu.read_life_table(
        folder / "canada_2016-2018_Tbl-eng.xlsx", sheet=["P.E.I. - Males", "P.E.I. - Females"]
    )
    assert dying(island, "male", 60, 5) == pytest.approx(0.04248)
    assert years_left(island, "male", 60) == pytest.approx(22.6, abs=0.1)


@pytest.mark.parametrize(
    ("name", "arguments", "warning", "qx", "expectancy"),
    [
        ("two_decimals_male", {}, "rounded", {}, {("male", 0): 79.74}),
        ("Mx_2019", {}, "death rates", {("male", 90): 0.129599}, {("male", 60): 23.10}),
        ("units_row", {}, None, {("male", 60): 0.007886}, {("male", 60): 23.10}),
        ("ages_question_marks", {}, None, {("female", 60): 0.005108}, {("female", 60): 26.43}),
        ("both_sexes", {}, None, {("male", 60): 0.006477}, {("female", 60): 24.79}),
        ("abridged", {}, None, {}, {("male", 60): 23.10, ("female", 60): 26.43}),
        ("deaths_population", {}, None, {("male", 60): 0.007887, ("female", 60): 0.005107}, {}),
        ("two_regions", {"where": {"region": "North"}}, None, {("male", 60): 0.009456}, {}),
        ("two_regions", {"where": "south"}, None, {("male", 60): 0.0071}, {}),
    ],
)
def test_small_life_tables(shared, name, arguments, warning, qx, expectancy):
    with warns(warning):
        table = pu.read_life_table(shared / f"files/cases/life_{name}.csv", **arguments)
    for key, value in qx.items():
        assert dying(table, *key) == pytest.approx(value, abs=1e-6)
    for key, value in expectancy.items():
        assert years_left(table, *key) == pytest.approx(value, abs=0.05)


def test_what_was_done_is_stated(shared):
    cases = shared / "files/cases"
    assert "pools the sexes" in pu.read_life_table(cases / "life_both_sexes.csv").notes[0]
    abridged = pu.read_life_table(cases / "life_abridged.csv")
    assert dying(abridged, "male", 60, 5) == pytest.approx(0.047064)
    assert "Smith, Hyndman and Wood" in "".join(abridged.notes)
    assert "monotonicity problem" in abridged.citations()[0]
    with pytest.raises(pu.InputError, match=r'"North" and "South".*where={"region": "North"}'):
        pu.read_life_table(cases / "life_two_regions.csv")


@pytest.mark.parametrize("name", ["lower_upper", "touching_bands"])
def test_small_norms(shared, name):
    norms = pu.read_norms(shared / f"files/cases/norms_{name}.csv")
    found = norms.utility(age=[25, 60, 60, 80, 110], prop_female=[0, 0, 1, 1, 1])
    assert found.tolist() == [0.93, 0.82, 0.8, 0.7, 0.7]


def test_norms_with_a_column_for_each_country(shared):
    path = shared / "files/cases/norms_countries_across.csv"
    with pytest.raises(pu.InputError, match=r'"Northland" and "Southland".*where="Northland"'):
        pu.read_norms(path)
    assert pu.read_norms(path, where="Northland").utility(age=60, prop_female=0) == 0.82
    south = pu.read_norms(path, columns={"utility": "Southland"})
    assert south.utility(age=60, prop_female=0) == 0.8
    workbook = shared / "files/life_tables/five_countries_inputs.xlsx"
    norway = pu.read_norms(workbook, sheet="qol_norm", where="Norway")
    assert norway.utility(age=80, prop_female=0) == 0.76
