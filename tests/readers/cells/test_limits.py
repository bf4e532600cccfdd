"""Past a limit the refusal is quick and clear: each case runs under a cap on memory and time."""

import csv
import gzip
import os
import re
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter

from pyutil import draws
from pyutil.appraisal.evidence.gathering import MOST_UTILITIES
from pyutil.appraisal.specification.file import MOST_DRAWS
from pyutil.common import cycles
from pyutil.formulas import formula, syntax
from pyutil.readers.cells import limits
from pyutil.regression.aldvmm import model as aldvmm
from pyutil.regression.core import model
from tests.support import ROOT

pytest.importorskip("resource")

MEGABYTE = b"0" * 1_000_000
# The child caps itself: a fork of this process may be over the cap before it can start.
SCRIPT = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
import pyutil as pu
from pyutil.readers.cells.text import read_text
try:
    {call}
except pu.InputError as error:
    print(error)
"""


def refusal(call, *arguments, stdin=None):
    command = [sys.executable, "-X", "faulthandler", "-c", SCRIPT.format(call=call), *arguments]
    # Arrow's own allocator reserves a gigabyte that it does not use, which the cap would count.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
    done = subprocess.run(command, env=environment, stdin=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def huge(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES.most + 1)


def gzipped(path):
    path.write_bytes(gzip.compress(MEGABYTE) * 5000)


def zipped(path, member="table.csv"):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, MEGABYTE)
        # The directory is written last, and states the size that a full member would.
        archive.getinfo(member).file_size = limits.UNPACKED_BYTES.most + 1


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["age", 62])
        sheet.write("XFD1048576", 1)


def far_cell_in_ods(path):
    cells = '<table:table-cell table:number-columns-repeated="16000"/>'
    cells += '<table:table-cell office:value-type="float" office:value="1"/>'
    rows = '<table:table-row table:number-rows-repeated="1000000"/>'
    rows += f"<table:table-row>{cells}</table:table-row>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f"<table:table>{rows}</table:table>")


def text(content):
    return lambda path: path.write_text(content())


FILES = {
    "file": (huge, limits.FILE_BYTES),
    "gzip": (gzipped, limits.UNPACKED_BYTES),
    "zip": (zipped, limits.UNPACKED_BYTES),
    "xlsx": (lambda path: zipped(path, "xl/workbook.xml"), limits.UNPACKED_BYTES),
    "far cell": (far_cell, limits.SHEET_CELLS),
    "far cell in ods": (far_cell_in_ods, limits.SHEET_CELLS),
    "rows": (text(lambda: "1\n" * 10_000_001), limits.ROWS),
    "columns": (text(lambda: "a," * 5_000_000), limits.COLUMNS),
    "one wide row": (text(lambda: "a,b\n" + "1,2\n" * 50_000 + "1," * 19_000), limits.CELLS),
}


@pytest.mark.parametrize(("write", "limit"), FILES.values(), ids=FILES)
def test_files(tmp_path, write, limit):
    write(tmp_path / "table")
    message = refusal("pu.read_table(sys.argv[1])", tmp_path / "table")
    assert f"table: it is past the limit of {limit.most:,} {limit.what}. {limit.advice}" in message


def test_standard_input(tmp_path):
    huge(tmp_path / "table")
    with (tmp_path / "table").open("rb") as stream:
        assert "standard input: it is past the limit" in refusal("pu.read_table('-')", stdin=stream)


def test_a_file_of_settings(tmp_path):
    (tmp_path / "appraisal.toml").write_bytes(MEGABYTE * 11)
    assert "past the limit" in refusal("read_text(sys.argv[1])", tmp_path / "appraisal.toml")


FIT = "pu.fit_two_part({}, pu.read_table(sys.argv[1]))"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("pu.draw_utility([0.7] * 1000, std_error=0.1, n=10**7, seed=1)", "Ask for fewer draws"),
        (FIT.format("'utility ~ age' + ' + age' * 10**6"), "may have at most 5,000"),
        (FIT.format("'utility ~ ' + '(' * 2000 + 'age' + ')' * 2000"), "nests more than 150"),
        (FIT.format("'utility ~ ' + '*'.join(f'I(age + {i})' for i in range(40))"), "500 terms"),
        (FIT.format("'utility ~ factor(age) * factor(id)'"), "may have at most 500"),
        (FIT.format("'utility ~ age'") + ".draw({'age': [60]}, n=10**10, seed=1)", "fewer draws"),
    ],
    ids=["draws", "length", "nesting", "terms", "coefficients", "model draws"],
)
def test_draws_and_formulas(save, call, message):
    rows = (f"{i},{20 + i % 61},{1 if i % 3 else 0.2 + i % 7 / 10}\n" for i in range(600))
    assert message in refusal(call, save("id,age,utility\n" + "".join(rows)))


def test_an_appraisal_with_too_many_draws(cli, tmp_path):
    cli("init", tmp_path)
    path = tmp_path / "appraisal.toml"
    settings = path.read_text(encoding="utf-8")
    path.write_text(re.sub(r"(?m)^draws = \d+", "draws = 1000000000", settings), encoding="utf-8")
    assert re.search("draws.*1,?000,?000", refusal("pu.run_appraisal(sys.argv[1])", path))


def test_the_manual_states_each_limit():
    page = (ROOT / "site" / "reference" / "limits.qmd").read_text(encoding="utf-8")
    scales = {"": 1, "million": 10**6, "MB": 10**6, "billion": 10**9, "GB": 10**9}
    figures = re.findall(r"(\d[\d,]*) ?([mb]illion|[MG]B|)", page)
    stated = {int(figure.replace(",", "")) * scales[scale] for figure, scale in figures}
    held = [value.most for value in vars(limits).values() if isinstance(value, limits.Limit)]
    held += [
        csv.field_size_limit(),
        cycles.MOST_CYCLES,
        draws.MOST_CELLS,
        syntax.LONGEST_FORMULA,
        syntax.DEEPEST_NESTING,
        formula.MOST_COLUMNS,
        aldvmm.MOST_COMPONENTS,
        model.MOST_PREDICTIONS,
        MOST_DRAWS,
        MOST_UTILITIES,
    ]
    assert set(held) <= stated
