import datetime
import gzip
import subprocess
import sys

import pandas as pd
import pyreadstat
import pytest

from pyutil.errors import InputError, PyutilWarning
from pyutil.instruments import score_eq5d
from pyutil.readers import read_life_table, read_table
from tests.support import program

GRADES = {1: "low", 2: "middle", 3: "high"}
DIMENSIONS = ["mo", "sc", "ua", "pd", "ad"]


@pytest.fixture(params=["dta", "sav"])
def labelled(request, tmp_path):
    def write(columns, **labels):
        path = tmp_path / f"trial.{request.param}"
        writer = getattr(pyreadstat, f"write_{request.param}")
        writer(pd.DataFrame(columns), str(path), variable_value_labels=labels)
        return path

    return write


def test_labelled_levels_score_and_labelled_groups_are_words(labelled):
    columns = {"sex": [2, 1], "arm": [1, 0], **{name: [1, 3] for name in DIMENSIONS}}
    labels = {"sex": {1: "Male", 2: "Female"}, "arm": {0: "Placebo", 1: "Active"}}
    table = read_table(labelled(columns, **labels, **dict.fromkeys(DIMENSIONS, GRADES)))
    assert table["sex"].tolist() == ["Female", "Male"]
    assert table["arm"].cat.categories.tolist() == ["Placebo", "Active"]
    assert list(score_eq5d(table, version="3L", value_set="UK")) == pytest.approx([1, -0.594])


def test_an_item_is_known_by_its_labels_or_on_request(labelled):
    path = labelled({"q1": [1, 2], "q2": [1, 3]}, q1={1: "no problem", 2: "a problem"}, q2=GRADES)
    assert read_table(path).to_dict("list") == {"q1": [1, 2], "q2": ["low", "high"]}
    assert read_table(path, codes="Q2")["q2"].tolist() == [1, 3]


def test_a_group_with_a_name_like_an_item_is_still_words(labelled):
    path = labelled({"activity": [1, 2]}, activity=GRADES)
    assert read_table(path)["activity"].tolist() == ["low", "middle"]


def test_a_scale_labelled_only_at_its_ends_stays_numbers(labelled):
    path = labelled({"vas": [0, 55, 60, 70, 100]}, vas={0: "worst", 100: "best"})
    assert read_table(path)["vas"].tolist() == [0, 55, 60, 70, 100]


def test_a_code_with_no_label_is_not_guessed(labelled):
    with pytest.warns(PyutilWarning, match='no label for "3"'):
        table = read_table(labelled({"arm": [1, 2, 3]}, arm={1: "A", 2: "B"}))
    assert table["arm"].tolist() == [1, 2, 3]


def test_a_code_labelled_as_missing_is_pointed_out(labelled):
    path = labelled({"age": [62, 45, 999]}, age={999: "Refused"})
    with pytest.warns(PyutilWarning, match="999 is labelled .Refused.*--missing age=999"):
        read_table(path)
    for missing in {"age": 999}, "Refused":
        assert read_table(path, missing=missing)["age"].isna().tolist() == [False, False, True]


def test_text_dates_and_gaps(labelled, save):
    day = datetime.date(2024, 2, 1)
    path = labelled({"id": ["007", ""], "seen": [day, None], "u": [0.883, None]})
    for file in path, save(gzip.compress(path.read_bytes())):
        table = read_table(file)
        assert table.iloc[0].tolist() == ["007", pd.Timestamp(day), 0.883]
        assert table.iloc[1].isna().all()


def test_single_precision_gives_the_number_that_was_typed(tmp_path):
    pd.DataFrame({"u": [0.883, -0.594]}, dtype="float32").to_stata(tmp_path / "u.dta")
    assert read_table(tmp_path / "u.dta")["u"].tolist() == [0.883, -0.594]


def test_letters_as_codes(tmp_path):
    path, labels = str(tmp_path / "a.sav"), {"arm": {"a": "Active", "p": "Placebo"}}
    pyreadstat.write_sav(pd.DataFrame({"arm": ["p", "a"]}), path, variable_value_labels=labels)
    assert read_table(path)["arm"].tolist() == ["Placebo", "Active"]


def test_spss_missing_values(tmp_path):
    path = str(tmp_path / "a.sav")
    pyreadstat.write_sav(pd.DataFrame({"mo": [1.0, 9.0]}), path, missing_ranges={"mo": [9.0]})
    assert read_table(path)["mo"].isna().tolist() == [False, True]


@pytest.mark.parametrize("writer", ["write_sas", "write_xpt"])
def test_sas_as_r_writes_it(tmp_path, writer):
    code = f'haven::{writer}(data.frame(id = "007", u = 0.75), "trial")'
    subprocess.run([program("Rscript"), "-e", code], cwd=tmp_path, check=True, capture_output=True)
    assert read_table(tmp_path / "trial").to_dict("list") == {"id": ["007"], "u": [0.75]}


def test_a_life_table(labelled):
    path = labelled({"sex": [2, 2], "age": [99, 100], "qx": [0.3, 0.4]}, sex={2: "Female"})
    assert read_life_table(path).qx.to_dict("list") == {"age": [99, 100], "female": [0.3, 0.4]}


def test_refusals(labelled, save, monkeypatch):
    path = labelled({"u": [0.5]})
    with pytest.raises(InputError, match="cannot be read as a Stata, SPSS or SAS file"):
        read_table(save(path.read_bytes()[:60]))
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(InputError, match="pip install pyreadstat"):
        read_table(path)


TITLES = ["Mobility", "Self-care", "Usual activities", "Pain/discomfort", "Anxiety/depression"]


@pytest.mark.parametrize("kind", ["dta", "sav", "xport"])
def test_items_are_found_by_their_variable_labels(tmp_path, cli, kind):
    path = tmp_path / f"trial.{kind.replace('xport', 'xpt')}"
    answers = pd.DataFrame({"Q1": [2], "Q2": 1, "Q3": 1, "Q4": 1, "Q5": 1, "state": "stable"})
    getattr(pyreadstat, f"write_{kind}")(answers, str(path), column_labels=[*TITLES[::-1], "State"])
    assert score_eq5d(read_table(path), version="3L", value_set="UK").item() == pytest.approx(0.848)
    assert "0.848" in cli("score", path, "--version", "3L", "--value-set", "UK").stdout


def test_two_sets_with_the_same_variable_labels_are_refused(tmp_path):
    answers = pd.DataFrame({f"q{i}": [1] for i in range(10)})
    pyreadstat.write_sav(answers, str(tmp_path / "a.sav"), column_labels=TITLES * 2)
    with pytest.raises(InputError, match='"q0" and "q5" could each be MO'):
        score_eq5d(read_table(tmp_path / "a.sav"), version="3L", value_set="UK")


@pytest.mark.parametrize(
    ("words", "wrong"),
    [(["geen", "enige", "ernstige"], "5L"), (["geen", "weinig", "matig", "veel", "alle"], "3L")],
)
def test_value_labels_tell_the_version_of_a_few_answers(labelled, words, wrong):
    labels = dict.fromkeys(DIMENSIONS, dict(enumerate(words, start=1)) | {9: "onbekend"})
    table = read_table(labelled(dict.fromkeys(DIMENSIONS, (1, 2)), **labels), codes=DIMENSIONS)
    score_eq5d(table, version=f"{len(words)}L", value_set="Denmark")
    with pytest.warns(PyutilWarning, match=f"by its labels to hold the EQ-5D-{len(words)}L"):
        score_eq5d(table, version=wrong, value_set="Denmark")


@pytest.mark.parametrize(
    "words",
    [
        {1: "No problems", 2: "Slight problems", 3: "Moderate problems"},
        {1: "No problems", 3: "Moderate problems", 5: "Extreme problems"},
    ],
)
def test_three_of_the_5ls_labels_are_not_the_3l(labelled, words):
    path = labelled(dict.fromkeys(DIMENSIONS, (1,)), **dict.fromkeys(DIMENSIONS, words))
    table = read_table(path, codes=DIMENSIONS)
    assert score_eq5d(table, version="5L", value_set="England").item() == 1
