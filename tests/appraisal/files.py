"""Small appraisal files for tests to vary."""

import warnings
from pathlib import Path

import pyutil as pu

FORMAT_1 = Path(__file__).parent / "format_1"
# Men of 45, at the age where the utilities were measured.
SMALL = """
format = 1
[population]
age = 45
prop_female = 0
[settings]
cycle_length = 1
draws = 20
[states.well]
mean = 0.8
std_error = 0.02
ref_age = 45
ref_prop_female = 0
[states.ill]
mean = 0.4
std_error = 0.05
ref_age = 45
ref_prop_female = 0
[arms.old]
comparator = true
trace = "old.csv"
costs = 0
[arms.new]
trace = "new.csv"
costs = 20000
"""
TRACES = {"old": "well,ill\n1,0\n0,1\n0,0\n", "new": "well,ill\n1,0\n1,0\n0,0.5\n0,0\n"}


def write(folder, *changes, text=SMALL, **tables):
    """Write an appraisal, with each pair of old and new text in `changes` replaced once."""
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    folder.mkdir(exist_ok=True)
    for name, table in (TRACES | tables).items():
        (folder / f"{name}.csv").write_text(table, encoding="utf-8")
    (folder / "appraisal.toml").write_text(text, encoding="utf-8")
    return folder / "appraisal.toml"


def setting(line):
    return ("draws = 20", f"draws = 20\n{line}")


def added(tables):
    return ("[arms.old]", f"{tables}\n[arms.old]")


def run(path, **options):
    """Run an appraisal, leaving its warnings in the result."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pu.PyutilWarning)
        return pu.run_appraisal(path, **options)
