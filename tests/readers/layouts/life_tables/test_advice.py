"""A refusal's first argument must lead to the right table, and doubtful figures to a warning."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import pyutil as pu
from pyutil import InputError, PyutilWarning, read_life_table

QX = pu.life_table().qx.set_index("age")
MX = QX / (1 - QX / 2)
LX = 1e5 * (1 - QX).cumprod().shift(fill_value=1)
EX = (LX[::-1].cumsum()[::-1] / LX - 0.5).round(2)
ARGUMENT = re.compile(r"(?:[Gg]ive|such as|form|as in|\) and) (\w+)=")


def following_advice(path):
    """Read a file as a newcomer would, adding what each refusal offers first."""
    arguments = {}
    for _ in range(5):
        try:
            return read_life_table(path, **arguments)
        except InputError as error:
            message = str(error).partition("Otherwise")[0]
        for found in ARGUMENT.finditer(message):
            arguments[found[1]] = json.JSONDecoder().raw_decode(message[found.end() :])[0]
    pytest.fail(f"{arguments} did not settle: {message}")


def long(figures, heading, sexes, sex="sex"):
    """Stack the sexes, with the women first."""
    table = figures[["female", "male"]].set_axis(sexes[::-1], axis=1).reset_index()
    return table.melt("age", var_name=sex, value_name=heading)


def wide(**columns):
    return pd.DataFrame(columns).reset_index()


@pytest.mark.parametrize(
    "frame",
    [
        long(QX, "risk", ["Erkek", "Kadin"], sex="Cinsiyet"),
        long(QX, "qx", [0, 1], sex="female"),
        long(QX, "qx", ["H", "M"]),
        long(QX, "qx", [2, 1]),
        pd.concat([wide(qx=QX["female"]), wide(qx=QX["male"])], axis=1),
        pd.concat([QX.add_prefix("qx "), (QX * 2).add_prefix("adjusted qx ")], axis=1),
        long(QX, "qx", ["M", "V"]),
        long(MX * 1e5, "rate", ["m", "f"]),
        long(LX / 1e5, "survival", ["m", "f"]),
        long(1 - QX, "chance", ["m", "f"]),
        wide(omur=EX["male"], olum_k=QX["female"], olum_t=QX.mean(axis=1), olum_e=QX["male"]),
        wide(US2007M=LX["male"], US2007F=LX["female"]),
        wide(p_relapse=QX["male"] / 4, p_other=QX["male"], p_other_f=QX["female"]).rename(
            columns={"p_other": "p_other_m"}
        ),
        pd.concat(
            wide(cancer=MX[sex] * 1e3, died=MX[sex] * 1e4, population=1e4).assign(sex=sex)
            for sex in QX
        ),
        wide(**{"alive A n": LX["male"], "alive B n": LX["female"]}),
        wide(qx_K=QX["female"], qx_M=QX["male"]),
    ],
)
def test_the_first_advice_gives_the_right_table(frame):
    table = following_advice(frame).qx.set_index("age")
    np.testing.assert_allclose(table[:100], QX[:100], atol=1e-9)


def test_columns_headed_by_the_sexes_in_another_language():
    with pytest.warns(PyutilWarning, match="taken for probabilities"):
        table = following_advice(wide(Nő=QX["female"], Férfi=QX["male"]))
    assert table.qx.set_index("age").equals(QX)


def test_files_that_do_not_name_their_sex(save):
    files = [save(wide(qx=QX[sex]).to_csv(index=False), f"t{n}.csv") for n, sex in enumerate(QX)]
    assert following_advice(files[::-1]).qx.set_index("age").equals(QX)


@pytest.mark.parametrize("heading", ["ex", "value"])
def test_life_expectancies_are_not_offered_as_survivors(heading):
    with pytest.raises(InputError, match="seem to be life expectancies"):
        read_life_table(long(EX, heading, ["m", "f"]))


def test_figures_are_not_offered_as_ages(save):
    rows = "".join(
        f"{2000 + i},{count},9.{i}\n" for i, count in enumerate([90, 70, 80, 60, 65, 50])
    )
    with pytest.raises(InputError, match="No column seems to hold whole years of age"):
        read_life_table(save(f"Year,Deaths,Rate\n{rows}"))


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        (1 - (1 - QX) ** 5, "far from any population's"),
        (QX / 12, "far from any population's"),
        (1 - LX / 1e5, "far from any population's"),
        (QX.set_axis(["female", "male"], axis=1), "sexes are not swapped"),
        (QX.mul(QX.index < 90, axis=0), "Nobody dies at age 90"),
    ],
)
def test_figures_unlike_human_life_are_announced(figures, message):
    with pytest.warns(PyutilWarning, match=message):
        read_life_table(long(figures, "qx", ["m", "f"]))


@pytest.mark.filterwarnings("ignore:The life table ends")
def test_no_bundled_table_is_doubted():
    for row in pu.life_tables().itertuples():
        table = pu.life_table(row.country, row.period, row.release or None)
        assert read_life_table(table.to_frame()).notes == ()


def test_survivors_with_few_digits_are_announced():
    with pytest.warns(PyutilWarning, match="too few digits"):
        read_life_table(long((LX / 1e5).round(2), "lx", ["m", "f"]))


def test_yearly_figures_in_groups_that_end_in_certain_death():
    ages = [*(f"{age}-{age + 4}" for age in range(0, 100, 5)), "100+"]
    frame = pd.DataFrame({"age": ages, "male qx": [*QX["male"][2::5], 1]})
    assert following_advice(frame).qx["male"][62] == pytest.approx(QX["male"][62], rel=0.02)


def test_groups_of_a_population_with_very_low_mortality():
    qx = QX["female"] * np.where(QX.index < 80, 0.5, 0.8)
    groups = [1 - (1 - qx[age : age + 5]).prod() for age in range(0, 100, 5)]
    frame = pd.DataFrame({"age": range(0, 105, 5), "female qx": [*groups, 1]})
    assert read_life_table(frame).qx["female"][62] == pytest.approx(qx[62], rel=0.05)


def test_countries_are_not_offered_as_sexes():
    with pytest.raises(InputError, match="which sex the table is for"):
        read_life_table(long(QX, "qx", ["USA", "JPN"], sex="country"))


def test_counts_of_deaths_are_not_offered_a_scale():
    deaths = (LX * QX).round()
    with pytest.raises(InputError, match="as counts of deaths do"):
        read_life_table(deaths.reset_index())
    with pytest.raises(InputError, match="give both files"):
        read_life_table(deaths.add_suffix(" deaths").assign(Total=1).reset_index())


def test_the_offer_for_a_rate_says_that_it_may_be_a_probability():
    with pytest.raises(InputError, match='call probabilities "mortality rates"'):
        read_life_table(long(QX, "rate", ["m", "f"]))


def test_one_column_of_totals_does_not_pool_the_sexes():
    with pytest.raises(InputError, match="nothing says which sex"):
        read_life_table(wide(qx=QX["male"], total_ex=EX["male"] + QX.index))


@pytest.mark.parametrize(("figures", "first", "second"), [(QX, 0, 0.23), (MX, -0.23, 0)])
def test_rates_and_probabilities_are_offered_with_what_each_gives(figures, first, second):
    with pytest.raises(InputError, match="may be either probabilities or rates") as refusal:
        read_life_table(wide(**{"male rate": figures["male"]}))
    years = re.search(
        r"men is (\S+) years if they are probabilities, and (\S+) if", str(refusal.value)
    )
    alive = np.cumprod([1, *(1 - QX["male"])])
    true = alive.sum() - (1 + alive[-1]) / 2
    assert list(map(float, years.groups())) == pytest.approx(
        [true + first, true + second], abs=0.01
    )


@pytest.mark.parametrize(
    ("figures", "check"),
    [
        (figures * per, check)
        for figures in (QX, MX)
        for per, check in [(1, {"ex": EX}), (1000, {"ex": EX}), (1, {"dx": (LX * QX).round(1)})]
    ],
)
def test_a_tables_own_columns_show_what_a_rate_is(figures, check):
    ((name, column),) = check.items()
    # The deaths from one cause rise with age too.
    columns = {"cancer": figures / 4, "rate": figures, name: column}
    frame = pd.concat([own.add_suffix(f" {key}") for key, own in columns.items()], axis=1)
    table = read_life_table(frame)
    np.testing.assert_allclose(table.qx.set_index("age"), QX, atol=1e-9)
    assert table.notes[0].startswith('The other columns show "rate" to be')


def test_one_mistyped_label_does_not_hide_the_evidence():
    frame = wide(sex=["mael", *"m" * 100], rate=QX["male"], ex=EX["male"])
    with pytest.raises(InputError, match='the sex is "mael"'):
        read_life_table(frame)


def test_real_counts_of_deaths_show_nothing():
    with pytest.raises(InputError, match="may be either"):
        read_life_table(wide(sex="m", rate=QX["male"], deaths=(2.7 * LX * QX)["male"].round()))


def ending(figures, last):
    older = pd.DataFrame(dict.fromkeys(QX, last), index=101 + np.arange(len(last)))
    return pd.concat([figures, older]).rename_axis("age")


@pytest.mark.parametrize(
    "frame",
    [
        long(ending(QX, [1]), "death rate", ["m", "f"]),
        long(ending(MX, [0.7, 1.1, 1.4]), "risk", ["m", "f"]),
        long(ending(MX, [0.7, 1.1, 1.4]), "qx", ["m", "f"]),
        ending(MX, [0.7, 1.1, 1.4]),
    ],
)
def test_the_last_figures_decide_the_first_advice(frame):
    np.testing.assert_allclose(following_advice(frame).qx.set_index("age")[:100], QX[:100])
