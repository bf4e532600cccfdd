import datetime
import decimal
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from pyutil.errors import InputError
from pyutil.readers import read_table
from tests.support import unavailable

SAVED_BY_R = """
d <- data.frame(
  id = c("007", "012", NA), n = c(1L, NA, 3L), u = c(0.5, NA, -0.1), ok = c(TRUE, NA, FALSE),
  arm = factor(c("z", NA, "s\\u00e9v"), levels = c("z", "s\\u00e9v")),
  day = as.Date(c("2024-01-31", NA, "1960-02-01")),
  at = as.POSIXct(c("2024-07-01 09:30", NA, NA), tz = "Europe/Paris"),
  gap = as.difftime(c(1, 2, NA), units = "weeks"), seq = 1:3
)
d$sex <- structure(c(2, 1, 2), labels = c(male = 1, female = 2), class = "haven_labelled")
for (how in c("gzip", "bzip2", "xz")) saveRDS(d, paste0(how, ".rds"), compress = how)
saveRDS(d, "version2.rds", version = 2, compress = FALSE)
saveRDS(list(note = "x", fit = list(data = d)), "list.rds")
f <- function(x) x
save(d, f, file = "one.RData")
m <- matrix(c(1, 0.75, 0, 0.25), 2, dimnames = list(0:1, c("well", "dead")))
bare <- matrix(1:4, 2)
cars <- mtcars[1:2, 1:2]
save(m, bare, cars, file = "several.RData")
for (name in c("m", "cars")) write.csv(get(name), paste0(name, ".csv"))
saveRDS(1:3, "vector.rds")
d$nested <- list(1, 2, 3)
saveRDS(d, "nested.rds")
"""


def columns(table):
    return table.astype(object).where(table.notna(), None).to_dict("list")


@pytest.fixture(scope="module")
def from_r(tmp_path_factory):
    pytest.importorskip("rdata")
    if not shutil.which("Rscript"):
        unavailable("R is not installed")
    folder = tmp_path_factory.mktemp("r")
    subprocess.run(["Rscript", "-"], input=SAVED_BY_R, text=True, cwd=folder, check=True)
    return folder


@pytest.mark.parametrize(
    "name", ["gzip.rds", "bzip2.rds", "xz.rds", "version2.rds", "list.rds", "one.RData"]
)
def test_a_data_frame_from_r(from_r, name):
    table = read_table(from_r / name)
    assert columns(table) == {
        "id": ["007", "012", None],
        "n": [1, None, 3],
        "u": [0.5, None, -0.1],
        "ok": [True, None, False],
        "arm": ["z", None, "sév"],
        "day": [pd.Timestamp("2024-01-31"), None, pd.Timestamp("1960-02-01")],
        "at": [pd.Timestamp("2024-07-01 09:30"), None, None],
        "gap": [pd.Timedelta(days=7), pd.Timedelta(days=14), None],
        "seq": [1, 2, 3],
        "sex": ["female", "male", "female"],
    }
    assert table["arm"].cat.categories.tolist() == ["z", "sév"]


@pytest.mark.parametrize("name", ["m", "cars"])
def test_row_names_are_as_in_a_csv_file_from_r(from_r, name):
    table = read_table(from_r / "several.RData", sheet=name)
    pd.testing.assert_frame_equal(table, read_table(from_r / f"{name}.csv"))


def test_a_matrix_without_names(from_r):
    assert columns(read_table(from_r / "several.RData", sheet="bare")) == {
        "V1": [1, 2],
        "V2": [3, 4],
    }


def test_naming_a_table_in_an_r_file_that_has_none_says_so(from_r):
    with pytest.raises(InputError, match="no data frame or matrix"):
        read_table(from_r / "vector.rds", sheet="results")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("several.RData", 'the tables "m", "bare" and "cars"'),
        ("vector.rds", "no data frame or matrix"),
        ("nested.rds", '"nested" is a list'),
    ],
)
def test_what_is_not_one_table(from_r, name, message):
    with pytest.raises(InputError, match=message):
        read_table(from_r / name)


def test_parquet(tmp_path):
    pytest.importorskip("pyarrow")
    stored = {
        "id": pd.array([2**60 + 1, None], "Int64"),
        "n": pd.array([1, None], "Int8"),
        "u": pd.array([0.883, 1], "float32"),
        "cost": [decimal.Decimal("1.50"), None],
        "day": [datetime.date(2024, 1, 31), None],
        "arm": pd.Categorical(["se\N{COMBINING ACUTE ACCENT}v", "sév"]),
        "note": [" a\x1b", ""],
    }
    pd.DataFrame(stored, pd.Index(["x", "y"], name="key")).to_parquet(tmp_path / "a")
    assert columns(read_table(tmp_path / "a")) == {
        "key": ["x", "y"],
        "id": [str(2**60 + 1), None],
        "n": [1, None],
        "u": [0.883, 1],
        "cost": [1.5, None],
        "day": [pd.Timestamp("2024-01-31"), None],
        "arm": ["sév", "sév"],
        "note": ["a", None],
    }


def test_an_spss_portable_file(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    pyreadstat.write_por(pd.DataFrame({"AGE": [62, 45], "SEX": ["F", "M"]}), str(tmp_path / "a"))
    assert columns(read_table(tmp_path / "a")) == {"AGE": [62, 45], "SEX": ["F", "M"]}


def test_a_sas_catalogue_is_named(read):
    with pytest.raises(InputError, match="a SAS catalogue"):
        read(bytes(12) + b"\xc2\xea\x81\x63\xb3\x14\x11\xcf" + bytes(2000))


def test_an_absent_package_is_named(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    with pytest.raises(InputError, match="pip install rdata"):
        read(b"X\n\x00\x00\x00\x03")
