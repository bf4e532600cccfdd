import pytest

from pyutil.errors import InputError, PyutilWarning
from pyutil.readers import read_norms

BANDS = "age,male,female\n18-24,0.94,0.93\n25-74,0.85,0.8\n75+,0.75,0.7\n"


@pytest.mark.parametrize(
    "text",
    [
        BANDS,
        "Table 3\nAge group;Men;Women;All\nUnder 25;0,94;0,93;0,9\n25 to 74 years;0,85;0,8;0,8\n"
        "75 and over;0,75;0,7;0,7\nSource: survey\n",
        "age_from,age_to,utility_m,se_m,utility_f,se_f\n"
        "18,24,0.94,0.1,0.93,0.1\n25,74,0.85,0.1,0.8,0.1\n75,,0.75,0.1,0.7,0.1\n",
        "sex,age band,n,mean EQ-5D,SD\nM,18\u201324,9,0.94,0.1\nM,25\u201374,9,0.85,0.1\n"
        "M,≥75,9,0.75,0.1\nF,18\u201324,9,0.93,0.1\nF,25\u201374,9,0.8,0.1\nF,≥75,9,0.7,0.1\n",
        ",Male,,Female,\nAge,Mean,SE,Mean,SE\n"
        "18-24,0.94,0.1,0.93,0.1\n25-74,0.85,0.1,0.8,0.1\n75+,0.75,0.1,0.7,0.1\n",
    ],
)
def test_bands(save, text):
    norms = read_norms(save(text))
    ages = [24.5, 25, 74, 99]
    assert norms.utility(age=ages, prop_female=0).tolist() == [0.94, 0.85, 0.85, 0.75]
    assert norms.utility(age=ages, prop_female=1).tolist() == [0.93, 0.8, 0.8, 0.7]


@pytest.mark.parametrize("heading", ["utility", "EQ-5D index", "HUI3", "Both sexes"])
def test_single_years_without_sex_serve_both(save, heading):
    norms = read_norms(save(f"age,{heading}\n60,0.8\n61,0.7\n"), floor=-0.36, value_set="HUI3")
    assert norms.utility(age=60.5, prop_female=0.3) == pytest.approx(0.75)
    assert (norms.name, norms.floor, norms.value_set) == ("table.csv", -0.36, "HUI3")


def test_an_open_last_year_covers_older_ages(save):
    norms = read_norms(save("age,utility\n88,0.8\n89,0.7\n90+,0.6\n"))
    assert norms.utility(age=[88.5, 99], prop_female=0).tolist() == pytest.approx([0.75, 0.6])


def test_a_file_for_each_sex(save):
    files = {"male": save("age,utility\n60,0.8\n", "a"), "female": save("age,mean\n60,0.6\n", "b")}
    assert read_norms(files).utility(age=60, prop_female=0.25) == pytest.approx(0.75)


def test_a_row_for_all_ages_is_announced(save):
    with pytest.warns(PyutilWarning, match='row 5 was left out: "All ages"'):
        assert read_norms(save(BANDS + "All ages,0.86,0.85\n")).form == "age bands"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BANDS.replace("25-74", "30-74"), "no gap or overlap"),
        (BANDS.replace("0.85", "85"), "utility is 85 in row 3"),
        ("sex,age,utility\nM,18-74,0.9\nM,75 upwards,0.7\n", 'row 3: the age is "75 upwards"'),
        ("age,hui,sf6d\n60,0.8,0.7\n", 'which of "hui" and "sf6d"'),
        ("age,EQ-5D-3L,EQ-5D-5L\n60,0.8,0.7\n", 'which of "EQ-5D-3L" and "EQ-5D-5L"'),
    ],
)
def test_refusals_name_the_cause(save, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_norms(save(text))


@pytest.mark.parametrize(
    "text",
    [
        "Age,Mean (95% CI)\n18-74,0.9 (0.88-0.92)\n75+*,0.7 [0.65-0.75]\n",
        "Age,Mean ± SD,n\n18-74 (n=90),0.9 ± 0.1,90\n75+ (n=40),0.7† ,40\n",
        "Age,Lower 95% CI,Utility (SE)\n18-74,0.88,0.9 (0.01)\n75+,0.65,0.7 (0.02)\n",
    ],
)
def test_as_a_paper_prints_them(save, text):
    assert read_norms(save(text)).utility(age=[40, 80], prop_female=1).tolist() == [0.9, 0.7]


def test_a_last_band_that_cannot_be_read_is_not_dropped(save):
    with pytest.raises(InputError, match='row 3: the age is "Older"'):
        read_norms(save("Age,Utility,n\n18-74,0.9,90\nOlder,0.7,\n"))


@pytest.mark.parametrize("heading", ["Disutility", "qx"])
def test_a_lone_column_of_something_else_is_refused(save, heading):
    with pytest.raises(InputError, match="no column of norms"):
        read_norms(save(f"Age,{heading}\n18-74,0.1\n75+,0.3\n"))


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ('age,utility\n"(17,49]",0.9\n"(49,74]",0.8\n"(74,Inf]",0.7\n', {}),
        ("lower,upper,avg_util\n18,49,0.9\n50,74,0.8\n75,200,0.7\n", {}),
        ("age_from,utility\n18,0.9\n50,0.8\n75,0.7\n", {}),
        ("Country,18-29,30-49,50-74,75+\nA,0.9,0.9,0.8,0.7\nB,1,1,1,1\n", {"where": "A"}),
        (
            "Ryhmä,Arvo,N\n18-49 v,0.9,5\n50-74 v,0.8,5\n75+ v,0.7,5\n",
            {"columns": {"age": 1, "utility": 2}},
        ),
        (
            "Variable,Total (N = 90),p value\nAll,0.8 (0.1),\nAge group,,\n18-49,0.9 (0.1),\n"
            "50-74,0.8 (0.1),\n75+,0.7 (0.1),0.01\nEducation,,\nSchool,0.8 (0.1),\n",
            {},
        ),
    ],
)
def test_other_ways_to_write_bands(save, text, arguments):
    norms = read_norms(save(text), **arguments)
    assert norms.utility(age=[49.5, 50, 110], prop_female=0).tolist() == [0.9, 0.8, 0.7]


def test_figures_too_low_for_utilities_are_announced(save):
    with pytest.warns(PyutilWarning, match="Check that they are utilities"):
        read_norms(save("Age,Loss\n18-74,0.1\n75+,0.3\n"))


@pytest.mark.parametrize(
    "text",
    [
        "Age,Male,Female\n<50,0.9,0.8\n50-74,0.85,0.75\n>75,0.7,0.6\n",
        "Age,Male,Female\n18-49,0·9,0·8\n50-74,0·85,0·75\n75+,0·7,0·6\n",
        ",n,Mean (SD)\nMen,9,0.86 (0.2)\n18-29,3,0.9 (0.2)\n30-49,3,0.9 (0.2)\n50-74,3,0.85 (0.2)\n"
        "75+,3,0.7 (0.2)\nWomen,9,0.76 (0.2)\n18-29,3,0.8 (0.2)\n30-49,3,0.8 (0.2)\n"
        "50-74,3,0.75 (0.2)\n75+,3,0.6 (0.2)\n",
        ",Age,,,\n,18-29,30-49,50-74,75+\nMales,0.9,0.9,0.85,0.7\nFemales,0.8,0.8,0.75,0.6\n",
        "Characteristic,Men,Women\nRegion,,\nNorth,0.8,0.8\nAge,,\n18-49,0.9,0.8\n50-74,0.85,0.75\n"
        "75+,0.7,0.6\nNumber of conditions,,\n0,1,1\n1-2,0.7,0.7\n",
    ],
)
def test_papers_tables_by_sex(save, text):
    found = read_norms(save(text)).utility(age=[49, 74, 75] * 2, prop_female=[0] * 3 + [1] * 3)
    assert found.tolist() == [0.9, 0.85, 0.7, 0.8, 0.75, 0.6]


def test_lone_ages_begin_bands_only_when_the_user_says_so(save):
    path = save("Age,Utility\n0,1\n10,0.95\n18-74,0.9\n75+,0.7\n")
    with pytest.raises(InputError, match=r'columns={"age_from": "Age"}'):
        read_norms(path)
    norms = read_norms(path, columns={"age_from": "Age"})
    assert norms.utility(age=[9, 17, 18], prop_female=0).tolist() == [1, 0.95, 0.9]


def test_the_shells_way_to_choose_a_period_of_norms(save):
    with pytest.raises(InputError, match="--read-norms period=2018"):
        read_norms(save("year,age,utility\n2014,60,0.8\n2018,60,0.7\n"))


def test_medians_are_announced(save):
    with pytest.warns(PyutilWarning, match="norms must be means"):
        read_norms(save(f"Median EQ-5D index\n{BANDS}"))


def test_a_column_that_was_passed_over_is_announced(save):
    path = save("Age,EQ-5D-5L,Crosswalk,Share of women\n18-74,0.9,0.85,0.5\n75+,0.7,0.66,0.6\n")
    with pytest.warns(PyutilWarning, match=r'from "EQ-5D-5L", and not from "Crosswalk"\. '):
        read_norms(path)
    norms = read_norms(path, columns={"utility": "Crosswalk"})
    assert norms.utility(age=80, prop_female=0) == 0.66


@pytest.mark.parametrize(
    "text",
    [
        "Age,Mean,LB,UB\n18-74,0.9,0.88,0.92\n75+,0.7,0.68,0.72\n",
        "Age,Utility,Multiplier,Response rate\n18-74,0.9,1,0.8\n75+,0.7,0.78,0.7\n",
        "Age group,Age (midpoint),Utility\n18-74,46,0.9\n75+,82,0.7\n",
        "A sample with a median age of 48\nAge,Mean\n18-74,0.9\n75+,0.7\n",
    ],
)
def test_ordinary_neighbours_of_the_norms_raise_no_doubt(save, text):
    assert read_norms(save(text)).utility(age=80, prop_female=0) == 0.7
