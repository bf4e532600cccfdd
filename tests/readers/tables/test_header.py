import pytest

from pyutil import read_table
from pyutil.errors import InputError, PyutilWarning

BODY = "arm,age,utility\nA,62,0.5\nB,45,0.75\n"
TABLE = {"arm": ["A", "B"], "age": [62, 45], "utility": [0.5, 0.75]}


@pytest.mark.parametrize(
    "above",
    [
        "\n\n",
        "Table 1\n",
        "Table 1,,\n,,\n",
        "Results, by arm\n",
        "Results, by arm, in 2024\n\n",
        "Results of the trial, by arm, in full\n",
        "# Exported: 2024-01-31\n# Source: registry, all sites, all years\n",
        "Exported,2024-01-31\nRows,2\n\n",
        "Study:,ABC,\nRows:,2,\n",
        "Patient,Outcomes,\n",
        "Patient,Outcomes,Outcomes\n",
        "A title\n" * 30,
        "2024,,\n\n",
    ],
)
def test_titles_are_left_out(read, above):
    assert read(above + BODY) == TABLE


@pytest.mark.parametrize(
    "above", ["Table 1\n", "Study,ABC\n\n", "Exported,2024-01-31\nRows,2\n\n", "Study:,ABC\n"]
)
def test_titles_as_wide_as_a_narrow_table(read, above):
    assert read(above + "arm,age\nA,62\nB,45\n") == {"arm": ["A", "B"], "age": [62, 45]}


@pytest.mark.parametrize("above", ["Baseline\n\n", "Answers at the baseline visit\n"])
def test_title_above_a_lone_column(read, above):
    assert read(above + "profile\n11111\n21232\n") == {"profile": [11111, 21232]}


def test_a_table_of_words_keeps_its_first_row(read):
    assert read("Sites\nsite,arm\nLeeds,A\nYork,B\n")["site"] == ["Leeds", "York"]
    assert read(",site,arm\nx,Leeds,A\ny,York,B\n")["site"] == ["Leeds", "York"]


@pytest.mark.parametrize("first", ["P1,NA,NA", "P1,,", "P1,refused,refused"])
def test_a_first_row_without_numbers_is_still_data(read, first):
    table = read(f"id,age,vas\n{first}\nP2,45,80\nP3,50,70\n", missing="refused")
    assert table["id"] == ["P1", "P2", "P3"]


def test_a_later_row_of_words_is_no_header(read):
    table = read(",arm,age\nP1,A,62\n\nP2,B,refused\nP3,B,45\n", missing="refused")
    assert table["age"] == [62, None, 45]


def test_unnamed_row_names_above_a_row_of_words(read):
    assert read(",arm,age\nP1,A,refused\nP2,B,45\n", missing="refused")["age"] == [None, 45]


def test_a_column_called_hash(read):
    assert read("# of visits,age\n1,62\n2,45\n") == {"# of visits": [1, 2], "age": [62, 45]}


def test_names_are_trimmed_but_keep_their_case(read):
    assert list(read(' Self-Care ,"EQ\nVAS",AGE\n1,2,3\n')) == ["Self-Care", "EQ VAS", "AGE"]


def test_empty_columns_go_unless_named(read):
    assert read(",a,,b,c\n,1,,2,\n") == {"a": [1], "b": [2], "c": [None]}


def test_repeated_names_are_told_apart(read):
    assert list(read("id,mo,mo\n1,2,3\n")) == ["id", "mo (column 2)", "mo (column 3)"]
    grouped = read("id,Before,,After,\n,mo,sc,mo,sc\n1,2,3,1,1\n2,1,1,1,1\n")
    assert list(grouped) == ["id", "Before mo", "Before sc", "After mo", "After sc"]
    retyped = read("id,Before,,After,\n,mo,sc,mo,SC\n1,2,3,1,1\n2,1,1,1,1\n")
    assert list(retyped) == ["id", "Before mo", "Before sc", "After mo", "After SC"]


@pytest.mark.parametrize("names", ["age,2019,2020", "state,0,1,2"])
def test_years_and_cycles_are_names(read, names):
    row = ",".join("5" for _ in names.split(","))
    assert list(read(f"Title\n{names}\n{row}\n")) == names.split(",")


@pytest.mark.parametrize(
    "text",
    [
        "11111\n21232\n",
        "A,62,0.5\nB,45,0.7\n",
        "Title\n1,2,3\n1,1,1\n",
        "P1,1,2,3\nP2,1,1,1\n",
        "P1,62,NA\nP2,45,0.7\n",
    ],
)
def test_data_are_not_taken_for_names(read, text):
    with pytest.raises(InputError, match=r"where the column names should be.*--header-row"):
        read(text)


def test_the_header_can_be_declared(read):
    assert read("x,y\narm,0.5\nA,1\n", header_row=2.0) == {"arm": ["A"], "0.5": [1]}
    with pytest.raises(InputError, match="row 9 is empty"):
        read(BODY, header_row=9)


def test_figures_above_the_header_are_announced(read):
    with pytest.warns(PyutilWarning, match="row 1 may be data"):
        read("1,2\n\na,b,c,d,e\n1,2,3,4,5\n1,2,3,4,5\n")


def test_a_header_is_not_passed_over_unsaid(read):
    with pytest.warns(PyutilWarning, match="row 1 may hold them"):
        read("id,arm,age,,\nP1,A,unknown,late,moved\nP2,A,55,,\nP3,B,60,,\n")


def test_a_title_over_aligned_columns(read):
    text = "Utopia, Death rates (period 1x1)\n\nYear  Age  Male\n2019  0  0.004\n2019  1  0.001\n"
    assert read(text) == {"Year": [2019, 2019], "Age": [0, 1], "Male": [0.004, 0.001]}


def test_numbered_columns_after_an_empty_corner_are_names(tmp_path):
    (path := tmp_path / "trace.csv").write_text(",0,1,2\nWell,1,0.9,0.8\nDead,0,0.1,0.2\n")
    assert list(read_table(path).columns) == ["column 1", "0", "1", "2"]
