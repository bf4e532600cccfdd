"""The quick way must give what the general reader gives: values, types, warnings and errors."""

import gzip
import random

import pandas as pd
import pytest

from pyutil.errors import InputError, collected_warnings
from pyutil.readers import read_table
from pyutil.readers.cells.source import open_source
from pyutil.readers.tables import table
from pyutil.readers.tables.plain import read_plain

ROWS = 400
COLUMNS = {
    "id": str,
    "name": "P{:05}".format,
    "level": lambda i: str(i % 5 + 1),
    "sparse": lambda i: "NA" if i % 3 else str(i),
    "utility": lambda i: repr(i / 431),
    "dose": lambda i: f"1.{i:03}",
    "arm": lambda i: ["Drug A", "control"][i % 2],
    "quoted": lambda i: f'"{i}"',
    "note": lambda i: f'"a, b; {i % 7}"',
    "day": lambda i: f"2024-{i % 12 + 1:02}-{i % 28 + 1:02}",
    "seen": lambda i: f"{i % 28 + 1:02}/01/2024",
    "ok": lambda i: ["TRUE", "FALSE"][i % 2],
    "blank": lambda i: "",
}
#: What may stand in the midst of any column.
CELLS = [
    *[
        "007",
        " 007",
        '"007"',
        "-07",
        "1.234",
        '"1,234"',
        '"0,5"',
        "1e5",
        "inf",
        "12345678901234567",
    ],
    *["", " ", "-", "*", "NA", "NAN", "None", "#N/A", "true", "33%", "unknown", "Total", "'=1"],
    *["2024-02-30", "2024-02-01 10:00", "Control", "P1 ", "se\u0301v", "a\x1b", "a\rb", '5" tall'],
    *['"two\nlines"', "1,2", "1;2", "1\t2", "\x00", '"', "0", "0.0", "-0.5", ' "a,b"', " NA", "0a"],
]


def text_of(seed):
    chance = random.Random(seed)
    names, mark = chance.sample(list(COLUMNS), chance.randint(2, 5)), chance.choice(",,,;\t")
    rows = [[COLUMNS[name](i) for name in names] for i in range(ROWS)]
    for _ in range(chance.choice([0, 1, 1, 2])):
        rows[chance.randrange(260, 370)][chance.randrange(len(names))] = chance.choice(CELLS)
    if chance.random() < 0.2:
        rows[300] = chance.choice([[], names, [""] * len(names), rows[0][:-1], [*rows[0], "1"]])
    above = chance.choice([[], [], [["An extract"], []]])
    below = chance.choice([[], [], [[]], [[], ["Source: a trial"]], [["Total", *rows[1][1:]]]])
    return chance.choice(["\n", "\r\n"]).join(map(mark.join, [*above, names, *rows, *below]))


def outcome(path, **options):
    with collected_warnings() as remarks:
        try:
            result = read_table(path, row_numbers=True, **options)
        except InputError as error:
            result = pd.DataFrame({"error": [str(error)]})
    return result, remarks


def test_the_result_is_the_general_readers(save, monkeypatch):
    quick, seeds = 0, range(120)
    for seed in seeds:
        path = save(text_of(seed))
        options = [{}, {}, {"decimal": ","}, {"missing": [3, "unknown"]}][seed % 4]
        quick += read_plain(open_source(path), None, None, None, finish=True) is not None
        found, remarks = outcome(path, **options)
        with monkeypatch.context() as patch:
            patch.setattr(table, "read_plain", lambda *_, **__: None)
            expected, expected_remarks = outcome(path, **options)
        pd.testing.assert_frame_equal(found, expected, check_exact=True, obj=f"seed {seed}")
        assert remarks == expected_remarks, seed
    assert quick > len(seeds) / 3


@pytest.mark.parametrize("last", ["7", "word"])
@pytest.mark.parametrize("long_row", [300, 131_072])
def test_a_short_row_cannot_hide_a_long_one(save, last, long_row):
    # Together they have the right number of delimiters. pandas may not check row 131,072.
    rows = [f"{i},2,3,4,5,{last}" for i in range(long_row + 200)]
    rows[long_row] += ",8"
    rows[long_row + 1] = "1,2,3,4,5"
    path = save("\n".join(["a,b,c,d,e,f", *rows]))
    assert read_plain(open_source(path), None, None, None, finish=True) is None


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_many_blocks_are_read_at_once_and_exactly(save, pack):
    shares = [(i / 40_001) ** 9 for i in range(40_000)]
    text = "\ufeffcycle,well\n" + "".join(f"{i},{share!r}\n" for i, share in enumerate(shares))
    path = save(pack(f"{text}\nSource: a model\n".encode()))
    cells = read_plain(open_source(path), None, None, None, finish=True)
    assert cells.finished["well"].tolist() == shares
    assert list(cells.rows) == list(range(2, 40_002))
