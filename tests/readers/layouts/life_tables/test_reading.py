import pytest

from pyutil.errors import InputError
from pyutil.readers import read_life_table

BOTH = {"age": [99, 100], "male": [0.36, 0.39], "female": [0.31, 0.35]}
MALE, FEMALE = "age,qx\n99,0.36\n100,0.39\n", "age,qx\n99,0.31\n100,0.35\n"
SIDE_BY_SIDE = "age,mx,qx,,age,mx,qx\n99,0.4,0.36,,99,0.4,0.31\n100,0.5,0.39,,100,0.4,0.35\n"
HMD = """\
Atlantis, Life tables (period 1x1), {sex}\tLast modified: 01 Jan 2024;  Methods Protocol: v6 (2017)

  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex
  2018         108      0.70000  0.51000  0.50      20      10      15       27   1.37
  2018         109      0.75000  0.54000  0.50      10       5       7       12   1.30
  2018         110+     0.80000  1.00000  1.25       5       5       6        6   1.25
  2019         108      0.71000  0.52000  0.50      20      10      15       27   1.37
  2019         109      0.76000  0.55000  0.50      10       5       7       12   1.30
  2019         110+     0.81000  1.00000  1.25       5       5       6        6   1.25
"""


def figures(path, *period, **options):
    return read_life_table(path, *period, **options).qx.to_dict("list")


@pytest.mark.parametrize(
    "text",
    [
        "sex,age,qx\nM,99,0.36\nM,100,0.39\nF,99,0.31\nF,100,0.35\n",
        "Gender;Age (years);q(x)\nWomen;100+;0,35\n;99;0,31\nMen;99;0,36\n;100+;0,39\n",
        "qx,age,sex\n0.36,99,male\n0.39,100,male\n0.31,99,f\n0.35,100,f\n0.33,99,Persons\n",
        "age,mx_male,qx_male,mx_female,qx_female\n99,0.4,0.36,0.4,0.31\n100,0.5,0.39,0.4,0.35\n",
        "x,qxFemale,qxMale\n99,31%,36%\n100,35%,39%\nSource: ONS, 2021\n",
        "Age,q_x (F),q_x (M)\n99,0.31,0.36\n100,0.35,0.39\n",
        "Males and females: qx\nAge,Male,Female,Total\n99,0.36,0.31,0.33\n100,0.39,0.35,0.37\n",
        ",,Males,,,,Females\n" + SIDE_BY_SIDE,
        ",,Males,,Females\nage,qx,lx,qx,lx\n99,0.36,1836,0.31,4066\n100,0.39,1175,0.35,2806\n",
        "Age (men),qx,Age (women),qx\n99,0.36,99,0.31\n100,0.39,100,0.35\n",
        "Title,,,,,,\nMales,,,,Females,,\n" + SIDE_BY_SIDE,
        'Title\n"Life tables, Males",,,,"Life tables, Females",,\n' + SIDE_BY_SIDE,
        "Age,Males,,,Females,\n x,mx,qx,,mx,qx\n99,0.4,0.36,,0.4,0.31\n100,0.5,0.39,,0.4,0.35\n",
        "Exact age,Male,,Female,\n,Death probability a,Number of lives b,Death probability a,"
        'Number of lives b\n99,0.36,"1,836",0.31,"4,066"\n100,0.39,"1,159",0.35,"2,787"\n',
        f"Males\n{MALE}\nFemales\n{FEMALE}\nNotes\n1. Figures are provisional.\n",
        "age,qx\nMales,\n99,0.36\n100,0.39\nFemales,\n99,0.31\n100,0.35\n",
        "qx\nsex,99,100\nmale,0.36,0.39\nfemale,0.31,0.35\n",
    ],
)
def test_layouts(save, text):
    assert figures(save(text)) == BOTH


def test_a_file_for_each_sex(save):
    a, b = save(MALE, "a.csv"), save(FEMALE, "b.csv")
    assert figures({"female": b, "Male": a}) == BOTH
    assert figures([save("Females\n" + FEMALE, "c.csv"), save("Males\n" + MALE, "d.csv")]) == BOTH
    named = read_life_table((save(FEMALE, "lt_female.csv"), save(MALE, "lt_male.csv")))
    assert named.qx.to_dict("list") == BOTH
    assert "lt_male.csv was taken to be male, from its name." in named.notes


def test_sex_is_never_guessed(save):
    a, b = save(MALE, "a.csv"), save(FEMALE, "b.csv")
    for path in a, (a, b):
        with pytest.raises(InputError, match="nothing says which sex"):
            read_life_table(path, 2019)
    assert figures(a, sex="M") == {"age": [99, 100], "male": [0.36, 0.39]}


@pytest.mark.parametrize(("title", "name"), [("Males\n", "a.csv"), ("", "males.csv")])
def test_a_declared_sex_must_agree_with_the_file(save, title, name):
    with pytest.raises(InputError, match="it is given as female, but"):
        read_life_table(save(title + MALE, name), sex="female")


def test_a_sheet_for_each_period(workbook):
    def sheet(qx):
        return [
            ["Males", "", "", "Females"],
            ["age", "qx", "", "age", "qx"],
            [100, qx, "", 100, 0.3],
        ]

    path = workbook({"Contents": [["Life tables"]], "2017-19": sheet(0.4), "1999-01": sheet(0.5)})
    assert figures(path, "2017 to 2019")["male"] == [0.4]
    assert read_life_table(path, "1999\u20132001").name == "book.xlsx, 1999-2001"
    with pytest.raises(InputError, match=r"2 periods, from 1999-2001 to 2017-2019.*--period"):
        read_life_table(path)
    with pytest.raises(InputError, match='no period "2016-2018"'):
        read_life_table(path, "2016-2018")


def test_a_sheet_for_each_sex_or_country(workbook):
    men, women = ([["age", "qx"], [99, BOTH[s][0]], [100, BOTH[s][1]]] for s in ("male", "female"))
    assert figures(workbook({"Women": women, "Men": men})) == BOTH
    path = workbook({"Wales": women, "Scotland": men})
    with pytest.raises(InputError, match='sheets "Wales" and "Scotland"'):
        read_life_table(path, sex="male")
    assert figures(path, sex="male", sheet="Scotland")["male"] == BOTH["male"]


@pytest.mark.parametrize(
    "text",
    [
        "In the 2020 Report\nFemales\n,,,o\nYear,x,q(x),e(x)\n2016,100,0.5,2\n2017,100,0.4,2\n",
        "Probabilities of death, Females\nYear,100,101\n2016,0.5,0.6\n2017,0.4,0.5\n",
        "Females, qx\nage,2016,2017\n100,0.5,0.4\n101,0.6,0.5\n",
        "Females 2016\nage,qx\n100,0.5\nFemales 2017\nage,qx\n100,0.4\n",
    ],
)
def test_tables_by_year(save, text):
    assert figures(save(text), 2017.0)["female"][0] == 0.4
    with pytest.raises(InputError, match="2 periods, from 2016 to 2017"):
        read_life_table(save(text))


def test_a_period_must_be_the_one_that_the_file_states(save):
    male = save("Males, 2017-2019\n" + MALE, "a.csv")
    with pytest.raises(InputError, match='no period "2020-2022"'):
        read_life_table(male, "2020-22")
    with pytest.raises(InputError, match="different periods"):
        read_life_table([male, save("Females, 2018-2020\n" + FEMALE)])


def test_human_mortality_database(save):
    files = [save(HMD.format(sex=sex), f"{sex[0]}ltper_1x1.txt") for sex in ("Males", "Females")]
    qx = [0.52, 0.55, 1]
    assert figures(files, 2019) == {"age": [108, 109, 110], "male": qx, "female": qx}


def test_rates_are_converted_and_said_to_be(save):
    text = (
        "Atlantis, Death rates (period 1x1), \tLast modified: 01 Jan 2024\n\n"
        "  Year   Age    Female    Male   Total\n"
        "  2019   108    0.5000  2.0000  0.6000\n"
        "  2019   109    0.0000  6.0000  0.7000\n"
        "  2019   110+   0.9000       .  0.9000\n"
    )
    table = read_life_table(save(text))
    assert table.qx.to_dict("list") == {"age": [108, 109], "male": [1, 1], "female": [0.4, 0]}
    assert "ends at age 109" in table.notes[0]
    assert "qx = mx / (1 + mx/2)" in table.notes[1]
    assert figures(save("sex,age,m(x)\nF,100,0.5\n"))["female"] == [0.4]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("age,qx\n0,0.0041\n1-4,0.0009\n5-9,0.0005", "abridged.*measure=.nqx"),
        ("age,qx\n0,0.0041\n1,0.001\n5,0.001\n10,0.001\n15,0.002", "abridged"),
        ("age,qx\n84,0.1\n85+,1", "ends in an open group"),
        ("age,qx\n97,0.3\n98,0.3\n100,0.3", "age 99 is missing"),
        ("age,qx\n99,\n100,0.3", "missing in row 3"),
        ("age,qx\n99,0.3\n100,", "missing in row 4"),
        ("age,qx\n98,0.3\n99,x\n100,0.3", "'x' in row 4"),
        ("age,qx\n99,0.3\nhundred,0.3", 'row 4: the age is "hundred"'),
        ("age,qx\n99,0.3\n99,0.3", "appears twice"),
        ("age,qx\n99,0.3\n100,0,3", "row 4 has 3 cells"),
        ("age,qx\n100,350", "row 3: qx is 350"),
        ("age,mx\n60,7.5", "row 3: mx is 7.5"),
        ("age,mortality rate\n100,0.3", 'no column qx or mx, only "age" and "mortality rate"'),
        ("Rates (mx), which give qx\nage,male\n100,0.3", "no column qx or mx"),
        ("sex,age,qx\n1,100,0.3", 'row 3: the sex is "1"'),
        ("id,qx\n100,0.3", 'a column headed "age"'),
    ],
)
def test_refusals_name_the_cause(save, rows, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_life_table(save(f"Males\n{rows}\n"))


def test_labels_that_cover_only_some_figures(save):
    with pytest.raises(InputError, match="some figures have no label for sex"):
        read_life_table(save(",,Males,,Females\nage,qx,lx,qx,ex\n100,0.39,1159,0.35,2.1\n"))


def by_age(header, row):
    """Return a table for men, in which qx is 0.0001 * 1.08^age."""
    return "\n".join(["Males", header, *(row(age, 1e-4 * 1.08**age) for age in range(101))])


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ('age,"qx (per 1,000)"', 1000),
        ("age,1000qx", 1000),
        ("age,qx (%)", 100),
        ("Probability of dying per 100 000\nage,qx", 100_000),
        ("Survivors per 100 000 born\nage,qx", 1),
    ],
)
def test_figures_per_thousand_are_divided(save, header, unit):
    table = read_life_table(save(by_age(header, lambda age, qx: f"{age},{qx * unit}")))
    assert table.qx["male"][62] == pytest.approx(1e-4 * 1.08**62)
    assert (f"per {unit:,}," in "".join(table.notes)) == (unit > 1)


@pytest.mark.parametrize("header", ["age,qx", "Survivors per 100 000 born\nage,qx"])
def test_a_unit_is_never_guessed(save, header):
    with pytest.raises(InputError, match=r"too high\. If the figures are per 1,000"):
        read_life_table(save(by_age(header, lambda age, qx: f"{age},{qx * 1000}")))


def test_survival_is_not_taken_for_mortality(save):
    with pytest.raises(InputError, match="seem to be of survival"):
        read_life_table(save(by_age("age,male", lambda age, qx: f"{age},{1 - qx}")))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Age (years),qx", lambda age, qx: f"{age}-{age + 1},{qx}"),
        ("age,qx_lower,qx,qx_upper", lambda age, qx: f"{age},{qx / 2},{qx},{qx * 2}"),
        ("age,qx,m.e.(qx)", lambda age, qx: f"{age},{qx},{qx / 9}"),
    ],
)
def test_us_ages_and_columns_of_uncertainty(save, header, row):
    table = read_life_table(save(by_age(header, row)))
    assert table.qx.iloc[62].tolist() == pytest.approx([62, 1e-4 * 1.08**62])
