"""Figures that could be taken for something else, and the ways to say what they are."""

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil import InputError, PyutilWarning, read_life_table

QX = pu.life_table().qx
STARTS = np.array([0, 1, *range(5, 90, 5)])


@pytest.fixture
def men():
    qx = QX["male"].to_numpy()
    lx = 1e5 * np.cumprod([1, *(1 - qx)])
    ex = np.cumsum(((lx[:-1] + lx[1:]) / 2)[::-1])[::-1] / lx[:-1]
    columns = {"qx": qx, "mx": qx / (1 - qx / 2), "lx": lx[:-1].round(), "ex": ex.round(2)}
    return pd.DataFrame({"sex": "male", "age": range(101), **columns})


def assert_is_england(table, sexes=("male",), atol=1e-9):
    for sex in sexes:
        np.testing.assert_allclose(table.qx[sex][:100], QX[sex][:100], atol=atol)


@pytest.mark.parametrize("check", ["lx", "ex"])
@pytest.mark.parametrize(("true", "label"), [("mx", "qx"), ("qx", "mx")])
def test_the_tables_own_columns_expose_a_wrong_label(men, check, true, label):
    frame = men[["sex", "age", check]].assign(**{label: men[true]})
    with pytest.warns(PyutilWarning, match=f"labelled {label}, but the other columns show"):
        assert_is_england(read_life_table(frame))


@pytest.mark.parametrize("check", ["lx", "ex"])
def test_a_table_that_contradicts_itself_is_announced(men, check):
    frame = men[["sex", "age", "qx", check]].copy()
    frame.loc[70, "qx"] *= 10
    with pytest.warns(PyutilWarning, match="contradicts itself: at age 70"):
        read_life_table(frame)


def test_figures_without_a_name(men, save):
    text = men[["age", "mx"]].rename(columns={"mx": "male"}).to_csv(index=False)
    with pytest.warns(PyutilWarning, match='may be death rates .mx.: give measure="mx"'):
        read_life_table(save(text))
    with pytest.warns(PyutilWarning, match="taken for death rates"):
        assert_is_england(read_life_table(save(text, "UK_Mx_1x1.csv")))
    assert_is_england(read_life_table(save(text), measure="mx"))


def test_rounded_figures(men):
    frame = men.assign(qx=men["qx"].round(2))
    with pytest.raises(InputError, match=r"rounded to the nearest 0\.01"):
        read_life_table(frame[["sex", "age", "qx"]])
    with pytest.warns(PyutilWarning, match="worked out again from the survivors"):
        assert_is_england(read_life_table(frame), atol=1e-3)


def test_a_scale_that_leaves_every_figure_below_one(men):
    young = men[["sex", "age"]].assign(qx=men["qx"] * 100)[1:60]
    with pytest.warns(PyutilWarning) as caught:
        read_life_table(young)
    assert "far from any population's" in str(caught[0].message)


def test_survivors_or_survival_alone(men):
    assert_is_england(read_life_table(men[["sex", "age", "lx"]]), atol=1e-3)
    assert_is_england(read_life_table(men[["sex", "age"]].assign(px=1 - men["qx"])))


def test_deaths_and_population_in_two_files(men, save):
    people = men[["age"]].assign(Male=1e5)
    files = [
        save(f"{title} (period 1x1)\n{frame.to_csv(index=False)}", f"{title}.txt")
        for title, frame in {
            "Deaths": people.assign(Male=1e5 * men["mx"]),
            "Exposure to risk": people,
        }.items()
    ]
    assert_is_england(read_life_table(files))
    with pytest.raises(InputError, match="neither in thousands"):
        read_life_table(men[["sex", "age"]].assign(deaths=1e5 * men["mx"], population=100))


def grouped(men):
    alive = men["lx"].to_numpy()[STARTS]
    return pd.DataFrame({"sex": "male", "age": STARTS, "qx": 1 - np.append(alive[1:], 0) / alive})


@pytest.mark.parametrize(
    "label",
    [
        lambda a, _: a,
        lambda a, b: f"{a}-{b - 1}",
        lambda a, b: f"{a}-{b}",
        lambda a, b: f"[{a},{b})",
        lambda a, b: f"{a} bis unter {b} Jahre",
    ],
)
def test_abridged_ages_in_each_spelling(men, label):
    frame = grouped(men).assign(ex=men["ex"][STARTS].to_numpy())
    frame["age"] = [*map(label, STARTS[:-1], STARTS[1:]), "85+"]
    ours = pu.life_expectancy(age=[0, 62], prop_female=0, life_table=read_life_table(frame))
    np.testing.assert_allclose(ours, men["ex"][[0, 62]], atol=0.02)


def test_an_open_group_without_a_life_expectancy_is_announced(men):
    with pytest.warns(PyutilWarning, match="From age 85, mortality follows Gompertz"):
        table = read_life_table(grouped(men))
    ours = pu.life_expectancy(age=62, prop_female=0, life_table=table)
    assert ours == pytest.approx(men["ex"][62], abs=0.3)


def test_yearly_figures_by_age_group_are_not_taken_for_the_groups():
    ages = [*(f"{age}-{age + 4}" for age in range(60, 100, 5)), "100+"]
    frame = pd.DataFrame({"age": ages, "male qx": 0.0113 * 1.5 ** np.arange(9)})
    with pytest.raises(InputError, match=r'Give measure="1qx" .* of dying within one year'):
        read_life_table(frame)
    qx = read_life_table(frame, measure="1qx").qx["male"]
    assert np.prod(1 - qx[:5]) == pytest.approx((1 - 0.0113) ** 5)


def test_midpoints_are_not_taken_for_the_starts_of_groups(men):
    with pytest.raises(InputError, match="age 3 is missing"):
        read_life_table(men[2::5])


def test_a_pooled_table_serves_both_sexes_and_says_so(men, save):
    text = men[["age", "qx"]].to_csv(index=False)
    for table in (
        read_life_table(save(f"Both sexes\n{text}")),
        read_life_table(save(text), sex="both"),
    ):
        assert table.qx["male"].equals(table.qx["female"])
        assert "pools the sexes" in table.notes[0]
    with pytest.warns(PyutilWarning, match="given as male, but its labels say"):
        read_life_table(save(f"Both sexes\n{text}"), sex="male")


@pytest.mark.parametrize("heading", ["qx per 1000 persons", "qx (all causes) per 1000"])
def test_a_word_for_everyone_does_not_pool_a_table_of_men(men, save, heading):
    text = men[["age"]].assign(**{heading: men["qx"] * 1000}).to_csv(index=False)
    assert list(read_life_table(save(f"Isle of Man: males\n{text}")).qx) == ["age", "male"]


@pytest.fixture
def polish(save):
    long = QX.rename(columns={"male": 1, "female": 2}).melt("age")
    table = pd.concat(
        long.assign(Obszar=area, value=long["value"] * per)
        for area, per in {"Miasta": 1000, "Wieś": 1100}.items()
    )
    names = {"age": "Lata", "variable": "Płeć", "value": "Zgony"}
    return save(table.rename(columns=names).to_csv(index=False))


def test_each_refusal_names_the_next_argument(polish):
    arguments = {}
    for advice, more in [
        ('columns={"age": "Lata"}', {"columns": {"age": "Lata"}}),
        ('only "age", "Płeć" and "Zgony"', {"columns": {"age": 1, "qx": "Zgony"}}),
        ("which sex", {"columns": {"age": 1, "sex": "Płeć", "qx": 3}}),
        ('sex_codes={"male": "1", "female": "2"}', {"sex_codes": {"male": 1, "female": 2}}),
        ('where={"Obszar": "Miasta"}', {"where": {"Obszar": "Miasta"}}),
        ("per=1000 ", {"per": 1000}),
    ]:
        with pytest.raises(InputError, match=advice):
            read_life_table(polish, **arguments)
        arguments |= more
    assert_is_england(read_life_table(polish, **arguments), ("male", "female"))


def test_the_shell_takes_the_same_arguments(polish, cli):
    settings = "columns.age=Lata columns.sex=2 columns.qx=Zgony sex_codes.male=1 sex_codes.female=2"
    flags = [
        f"--read-life-table={each}" for each in [*settings.split(), "per=1000", "where=Miasta"]
    ]
    cohort = "--age", 62, "--female", 0.33, "--qalys", 6.031
    assert "11.962" in cli("shortfall", *cohort, "--life-table", polish, *flags).stdout
    wrong = cli("shortfall", *cohort, "--life-table", polish, "--read-life-table", "colums.age=1")
    assert 'Did you mean "columns"' in wrong.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"columns": {"qx": "Zgon"}}, 'no column "Zgon" for qx'),
        ({"columns": {"agee": "age"}}, 'Did you mean "age"'),
        ({"columns": "qx"}, "must name each of its entries"),
        ({"where": {"region": "North"}}, 'no column "region"'),
        ({"where": {"sex": "other"}}, 'no row has "other"'),
        ({"where": "Atlantis"}, 'nothing is labelled "Atlantis"'),
        ({"measure": "deaths"}, "no column deaths"),
        ({"sex_codes": {"male": 1, "female": 1}}, "one code to two sexes"),
        ({"per": 0}, "per is 0"),
    ],
)
def test_an_argument_that_fits_nothing_is_refused(men, arguments, message):
    with pytest.raises(InputError, match=message):
        read_life_table(men, **arguments)


def test_a_file_without_headings(save):
    path = save(QX.to_csv(index=False, header=False))
    with pytest.raises(InputError, match="header_row=0"):
        read_life_table(path)
    columns = {"age": 1, "male": 2, "female": 3}
    table = read_life_table(path, header_row=0, columns=columns, measure="qx")
    assert_is_england(table, ("male", "female"))


@pytest.mark.parametrize("heading", ["Monthly probability of death", "qx per cycle"])
def test_a_probability_for_another_span_of_time_is_not_taken_as_yearly(men, heading):
    with pytest.raises(InputError, match="no column qx or mx"):
        read_life_table(men[["sex", "age"]].assign(**{heading: men["qx"] / 12}))


def test_m_is_not_taken_for_men_beside_h():
    frame = QX.set_axis(["Edad", "H", "M"], axis=1)
    with pytest.raises(InputError, match='the sex is "H"'):
        read_life_table(frame, measure="qx")
    table = read_life_table(frame, measure="qx", sex_codes={"male": "H", "female": "M"})
    assert_is_england(table, ("male", "female"))


@pytest.mark.parametrize(
    ("headings", "arguments"),
    [
        (["qx", "qy"], {"columns": {"male": "qx", "female": "qy"}, "measure": "qx"}),
        (["Male mortality", "Female mortality"], {"columns": {"qx": "mortality"}}),
    ],
)
def test_named_columns_give_both_sexes(headings, arguments):
    table = read_life_table(QX.set_axis(["age", *headings], axis=1), **arguments)
    assert_is_england(table, ("male", "female"))


def test_eurostats_packed_columns_and_flags(save):
    rows = [
        f"A,PROBDEATH,{sex[0].upper()},{f'Y{age}' if age else 'Y_LT1'},UK\t: \t{qx:.6f} e"
        for age, sex, qx in QX.melt("age").itertuples(index=False)
    ]
    path = save("\n".join(["freq,indic_de,sex,age,geo\\TIME_PERIOD\t2018 \t2019 ", *rows]))
    assert_is_england(read_life_table(path, 2019), ("male", "female"))


def test_a_yearly_probability_for_the_open_group_sets_its_life_expectancy():
    ages = ["55-64", "65-74", "75-84", "85+"]
    frame = pd.DataFrame({"age": ages, "male": [0.01, 0.03, 0.08, 1 - np.exp(-0.2)]})
    table = read_life_table(frame, measure="1qx")
    assert pu.life_expectancy(age=85, prop_female=0, life_table=table) == pytest.approx(5, abs=0.01)


def test_life_that_is_lost_after_the_last_age_is_stated():
    qx, ex = [0.2, 0.25, 1], [0.9 + 0.8 * (0.875 + 0.75 * 3), 0.875 + 0.75 * 3, 3]
    table = read_life_table(pd.DataFrame({"age": [98, 99, "100+"], "qx": qx, "ex": ex}), sex="f")
    # 60% reach 100, and are given half a year of their three.
    assert "about 1.5 years less than the table prints" in table.notes[-1]
