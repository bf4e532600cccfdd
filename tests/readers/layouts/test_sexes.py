"""An abbreviation names a sex only where nothing surer does, and nothing else can be meant."""

import pandas as pd
import pytest

from pyutil import InputError, read_life_table, read_norms

FIGURES = {"male": [0.3, 0.4], "female": [0.2, 0.3]}


def table(title="", **headings):
    columns = {headings[sex]: FIGURES[sex] for sex in headings}
    return f"{title}\n" + pd.DataFrame({"age": [99, 100], **columns}).to_csv(index=False)


@pytest.mark.parametrize(
    ("title", "headings"),
    [
        ("Females", {"female": "qx (MLE)"}),
        ("Females", {"female": "qx (m)"}),
        ("", {"male": "Male qx (MLE)", "female": "Female qx (MLE)"}),
        ("", {"male": "Male qx (f)", "female": "Female qx (f)"}),
        ("", {"male": "qx_MLE", "female": "qx_FMLE"}),
        ("", {"male": "qx_m"}),
        ("Isle of Man", {"female": "qx_f"}),
        ("Why women live longer", {"male": "qx M", "female": "qx F"}),
    ],
)
def test_each_sex_gets_its_own_figures(save, title, headings):
    qx = read_life_table(save(table(title, **headings))).qx
    assert qx.drop(columns="age").to_dict("list") == {sex: FIGURES[sex] for sex in headings}


@pytest.mark.parametrize(
    ("title", "heading", "name"),
    [
        ("", "qx (MLE)", "a.csv"),
        ("MLE fit", "qx", "a.csv"),
        ("", "qx", "fit_mle.csv"),
        ("Isle of Man life table", "qx", "a.csv"),
    ],
)
def test_a_word_that_only_resembles_a_sex_names_none(save, title, heading, name):
    path = save(table(title, female=heading), name)
    with pytest.raises(InputError, match="nothing says which sex"):
        read_life_table(path)
    assert read_life_table(path, sex="female").qx["female"].tolist() == FIGURES["female"]


def test_the_whos_codes_in_cells_and_in_the_names_of_two_files(save):
    files = [save(table(male="qx"), "who_MLE.csv"), save(table(female="qx"), "who_FMLE.csv")]
    assert read_life_table(files).qx.drop(columns="age").to_dict("list") == FIGURES
    for code in ("MLE", "SEX_MLE"):
        rows = pd.DataFrame({"age": [99, 100], "sex": code, "qx": FIGURES["male"]})
        assert list(read_life_table(rows).qx) == ["age", "male"]


def test_men_and_women_in_swedish_are_both_sexes(save):
    assert "pools the sexes" in read_life_table(save(table("Män och kvinnor", male="qx"))).notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "Age,Men M (SD),Women M (SD)\n18-64,0.9 (0.1),0.8 (0.2)\n65+,0.7 (0.2),0.6 (0.2)\n",
        ",Men,,Women,\nAge,M,SD,M,SD\n18-64,0.9,0.1,0.8,0.2\n65+,0.7,0.2,0.6,0.2\n",
    ],
)
def test_a_papers_m_is_the_mean(save, text):
    norms = read_norms(save(text))
    assert [norms.utility(age=70, prop_female=share) for share in (0, 1)] == [0.7, 0.6]
