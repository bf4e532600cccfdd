"""Read life tables as they are downloaded."""

import re

import numpy as np
import pandas as pd

from pyutil.arguments import NON_NEGATIVE, as_floats
from pyutil.errors import InputError, listed, located
from pyutil.population import LifeTable
from pyutil.readers.blocks import Block
from pyutil.readers.by_age import Figures, Files, read_by_age, title_of
from pyutil.readers.headings import subject
from pyutil.readers.table import Options

#: Headings, best first. ONS calls qx a "mortality rate" and others call mx so: it is in neither.
_HEADINGS = {
    "qx": r"[n1]?qx?|.*qx|qx.*|(annual)?(prob(ability)?(of)?(death|dying)|deathprob|p(of)?death).*",
    "mx": r".*mx|mx.*|central(death|mortality)?rate.*",
    "unnamed": r"|value",
}
_TITLES = {"qx": r"\bq\(?x\b|probabilit", "mx": r"\bm\(?x\b|death rates|central rate"}
_NOTES = {
    "mx": "Death rates (mx) were converted to probabilities: qx = mx / (1 + mx/2), at most 1.",
    "unnamed": "The figures are not named qx or mx, and were taken for probabilities (qx).",
}
#: From here so few are alive that a published table may have wild rates, or none.
_OLDEST_OLD = 100


def read_life_table(
    path: Files,
    period: str | int | None = None,
    *,
    sex: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> LifeTable:
    """Read a life table by single year of age, as it is downloaded.

    ONS workbooks, US Social Security tables, Human Mortality Database text, and long or wide
    tables of your own all load untouched. Death rates (`mx`) are converted where there are no
    probabilities (`qx`), and the table's `notes` say so.

    Parameters
    ----------
    path
        A file; or one for each sex, as a pair or as a mapping from `"male"` and `"female"`.
    period
        The years, such as `"2017-2019"` or `2017`. Needed if the file holds several periods.
    sex
        `"male"` or `"female"`, for a file of one sex that does not say which.
    sheet, encoding, delimiter, decimal
        As for `read_table`.

    Returns
    -------
    LifeTable
    """
    files = read_by_age(path, _pick, Options(sheet, encoding, delimiter, decimal), period, sex)
    frames, notes = [], []
    for file in files:
        with located(file.file):
            frames.append(_probabilities(file))
        notes += file.notes + [_NOTES[m] for m in file.records["measure"].unique() if m in _NOTES]
    with located(" and ".join(file.file for file in files)):
        return LifeTable.from_frame(
            pd.concat(frames), name=title_of(files), notes=dict.fromkeys(notes)
        )


def _pick(block: Block) -> tuple[str, list[int]]:
    columns = block.figure_columns()
    for measure, heading in _HEADINGS.items():
        found = [i for i in columns if _matches(heading, block.names(i), measure == "unnamed")]
        if found and measure == "unnamed":
            titled = [m for m, title in _TITLES.items() if re.search(title, block.title.lower())]
            if len(titled) > 1:
                break
            return [*titled, measure][0], found
        if found:
            return measure, found
    names = listed(["age", *(block.names(i)[0] for i in columns)])
    raise InputError(
        f"there is no column qx or mx, only {names}. "
        "Head the probabilities of dying within a year qx, or the central death rates mx."
    )


def _matches(heading: str, names: list[str], wholly: bool) -> bool:
    return (all if wholly else any)(re.fullmatch(heading, subject(name)) for name in names)


def _probabilities(file: Figures) -> pd.DataFrame:
    """Check that each row is one year of age for one sex, and give its probability of death."""
    records = file.records
    if records["sex"].isna().any():
        raise InputError(
            "nothing says which sex the table is for. Add a column sex, put male or female in the "
            'file\'s name, or pass sex="male" or sex="female".'
        )
    _require_single_years(records)
    last_known = records[records["value"].notna()].groupby("sex")["age_from"].max().min()
    if last_known >= _OLDEST_OLD and (records["age_from"] > last_known).any():
        file.notes.append(f"The table ends at age {last_known:g}: older ages lack figures.")
        records = records[records["age_from"] <= last_known]
    values = as_floats("qx or mx", records["value"])
    is_rate = (records["measure"] == "mx").to_numpy()
    NON_NEGATIVE.array("mx", records["value"][is_rate])
    young = is_rate & (records["age_from"] < _OLDEST_OLD).to_numpy() & (values > 2)
    if young.any():
        raise InputError(
            f"row {records.index[young][0]}: mx is {values[young][0]:g}, but must be deaths per "
            "person-year. Divide a rate per 1,000 or per 100,000 first."
        )
    mx = np.where(is_rate, values, 0)
    # Deaths fall evenly through the year, as ONS and TSD 23 assume.
    qx = np.where(is_rate, np.minimum(mx / (1 + mx / 2), 1), values)
    return pd.DataFrame({"sex": records["sex"], "age": records["age_from"], "qx": qx})


def _require_single_years(records: pd.DataFrame) -> None:
    open_early = records["age_to"].isna() & (records["age_from"] < _OLDEST_OLD)
    for kind, bad in {
        "is abridged": records["age_to"] > records["age_from"],
        "is abridged, and ends in an open group": open_early,
    }.items():
        if bad.any():
            raise InputError(
                f'row {records.index[bad][0]} has the ages "{records["age"][bad].iloc[0]}", so the '
                f"table {kind}. Every single year of age is needed: download the complete table."
            )
