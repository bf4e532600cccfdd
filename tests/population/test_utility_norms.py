import numpy as np
import pandas as pd
import pytest

import pyutil as pu

BANDS = pd.DataFrame({"age_from": [18, 50], "age_to": [49, np.nan], "utility": [0.9, 0.7]})


@pytest.fixture
def published(shared):
    return lambda name: pd.read_csv(shared / f"figures/population/{name}.csv")


def assert_holds(name, rows, age="age"):
    female = rows["sex"].eq("female") if "sex" in rows else 0.5
    ours = pu.norms(name).utility(age=rows[age], prop_female=female)
    np.testing.assert_allclose(ours, rows["utility"], rtol=1e-12)


def test_the_bundled_norms_hold_the_published_figures(published):
    assert_holds("dsu-2022", published("dsu2022_eq5d3l_hse2014"))
    assert_holds("eepru-2026", published("eepru2026_eq5d5l_hse2017_18"))
    assert_holds("kind-1999", published("kind1999_uk_bands"), "age_from")
    bands = published("mcnamara2023_bands").groupby("scenario")
    for name, (_, rows) in zip(["dsu-mapping", "crosswalk", "3l"], bands, strict=True):
        assert_holds(f"mcnamara-2023-{name}", rows, "age_to")
    short = {
        "Republic of Korea": "korea",
        "United Kingdom": "uk",
        "United States of America": "usa",
    }
    for country, rows in published("janssen_szende2014_tto_bands").groupby("country"):
        assert_holds(
            f"janssen-2014-{short.get(country, country)}", rows.dropna(subset="utility"), "age_from"
        )


def test_the_mixture_is_within_its_known_distance_of_the_table():
    cohorts = {"age": np.arange(16, 101), "prop_female": [[0], [1]]}
    gap = pu.norms("dsu-2022-model").utility(**cohorts) - pu.norms().utility(**cohorts)
    assert 0.001 < np.abs(gap).max() < 0.00145


def test_ara_and_braziers_equation_is_exact_between_birthdays():
    expected = 0.9508566 + 0.0212126 * 0.67 - 0.0002587 * 62.5 - 0.0000332 * 62.5**2
    ours = pu.norms("ara-brazier-2010").utility(age=62.5, prop_female=0.33)
    assert ours == pytest.approx(expected, abs=1e-15)


def test_every_set_states_its_source_value_set_and_floor():
    listing = pu.sources("norms")
    assert listing[["citation", "terms", "value_set"]].ne("").all(axis=None)
    for row in listing.itertuples():
        norms = pu.norms(row.name)
        assert (norms.floor, norms.citations()) == (row.floor, [row.citation])
        version, name = row.value_set.removeprefix("EQ-5D-").split()
        assert norms.floor == pytest.approx(pu.value_set(name, version=version).floor, abs=1e-6)


def test_years_are_interpolated_bands_are_steps_and_children_take_the_first_value():
    years = pu.norms().utility(age=[62, 63, 62.25, 3, 16], prop_female=0)
    assert years[2] == pytest.approx(0.75 * years[0] + 0.25 * years[1])
    assert years[3] == years[4]
    bands = pu.norms(BANDS).utility(age=[3, 49.99, 50, 120, np.nan], prop_female=0)
    np.testing.assert_array_equal(bands, [0.9, 0.9, 0.7, 0.7, np.nan])


def test_a_borrowed_figure_is_announced_and_an_absent_one_refused():
    with pytest.warns(pu.PyutilWarning, match="end at age 101"):
        pu.norms().utility(age=110, prop_female=0)
    with pytest.warns(pu.PyutilWarning, match="start at age 50"):
        pu.qale(age=40, prop_female=0, norms=BANDS[1:])
    with pytest.raises(pu.InputError, match="no figure from age 75"):
        pu.qale(age=40, prop_female=0, norms="janssen-2014-korea")


@pytest.mark.parametrize("name", ["dsu-2022", "kind-1999"])
def test_norms_come_back_from_their_frame(name):
    again = pu.norms(pu.norms(name).to_frame())
    pd.testing.assert_frame_equal(again.table, pu.norms(name).table, check_dtype=False)


def test_editing_a_table_leaves_the_bundled_one_alone():
    table = pu.norms().table
    table["male"] = 0.5
    assert pu.norms().utility(age=45, prop_female=0) == pytest.approx(0.891932, abs=5e-7)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("dsu2020", 'Did you mean "dsu-2022"'),
        (BANDS.assign(utility=[90, 70]), "utility is 90 in row 0"),
        (BANDS.assign(age_to=[40, np.nan]), "ends at 40, but the next starts at 50"),
        (BANDS.assign(age_to=[60, np.nan]), "no gap or overlap"),
        (pd.DataFrame({"age": [20, 30], "utility": 0.9}), "Age 21 is missing"),
    ],
)
def test_faulty_norms_are_refused(source, message):
    with pytest.raises(pu.InputError, match=message):
        pu.norms(source)
