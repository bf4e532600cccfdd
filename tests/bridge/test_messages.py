import pytest

from pyutil.bridge.messages import in_r


@pytest.mark.parametrize(
    ("python", "r"),
    [
        ("Pass clip=True, or floor=None.", "Pass clip = TRUE, or floor = NULL."),
        ('Give missing=[9, "n/a"].', 'Give missing = c(9, "n/a").'),
        ('As in by={"age": [60, 70]}.', 'As in by = list("age" = c(60, 70)).'),
        ('Use version="3L" (--version 3L in the shell).', 'Use version = "3L".'),
        ('Give where=["FR", {"year": "1994"}].', 'Give where = list("FR", list("year" = "1994")).'),
        ("age is nan, not a ndarray.", "age is NA, not a vector or matrix."),
        ("age is np.str_('a').", "age is 'a'."),
        ('Unknown family "None".', "Unknown family NULL."),
        ("It failed (ValueError: no rows).", "It failed (no rows)."),
        (
            'Install it with "pip install pyarrow".',
            'Install it with install_pyutil(extras = "parquet").',
        ),
    ],
)
def test_a_message_is_put_into_r(python, r):
    assert in_r(python) == r


@pytest.mark.parametrize(
    "message",
    [
        'pain is "None" in row 3, and "a=[1, 2]" in row 4.',
        "None of the 12 rows can be used.",
        "data/inf/None.csv: there is no such file.",
        "The model's [settings] need thresholds = [20000, 30000], as the user's file has.",
        "The DSU mapping needs a mapping table.",
        'The term I(sex == "male") has no rows with age >=60.',
    ],
)
def test_the_users_own_text_and_plain_english_are_left_alone(message):
    assert in_r(message) == message
