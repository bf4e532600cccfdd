import pytest

import pyutil as pu


def test_the_rules_say_what_their_files_hold(save):
    rows = "".join(f"{age},{0.05 * 1.09**age},{0.03 * 1.09**age}\n" for age in range(101))
    save(f"Lata,male,female\n{rows}", "lt.csv")
    save("age,A,B\n18-74,0.9,0.8\n75+,0.7,0.6\n", "norms.csv")
    path = save(
        'norms = { file = "norms.csv", floor = -0.5, read = { where = "B" } }\n'
        '[life_table]\nfile = "lt.csv"\n'
        'read = { columns = { age = "Lata" }, measure = "qx", per = 1000 }\n',
        "rules.toml",
    )
    rules = pu.read_severity_rules(path)
    assert rules.life_table.qx["female"][60] == pytest.approx(3e-5 * 1.09**60)
    assert (rules.norms.utility(age=80, prop_female=0), rules.norms.floor) == (0.6, -0.5)


def test_a_refusal_offers_a_key_of_the_file(save):
    save("area,age,utility\nA,60,0.8\nB,60,0.7\n", "norms.csv")
    key = 'read.where = {"area" = "A"}'
    with pytest.raises(pu.InputError, match=key):
        pu.read_severity_rules(save('norms = "norms.csv"', "rules.toml"))
    rules = pu.read_severity_rules(save(f'[norms]\nfile = "norms.csv"\n{key}', "rules.toml"))
    assert rules.norms.utility(age=60, prop_female=0) == 0.8


def test_a_rate_may_be_a_percentage(save):
    assert pu.read_severity_rules(save('discount_rate = "1.5%"')).discount_rate == 0.015


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "holds no rules"),
        ('life_table = { country = "Wales" }', "life_table: Write it in the form"),
        ('norms = { file = "n.csv", wher = "B" }', 'Did you mean "where"'),
        ('Life-Table = "absent.csv"', "no such file"),
        ("name = [1, 2]", "must be text"),
    ],
)
def test_faulty_files_are_refused(save, text, message):
    with pytest.raises(pu.InputError, match=message):
        pu.read_severity_rules(save(text, "rules.toml"))
