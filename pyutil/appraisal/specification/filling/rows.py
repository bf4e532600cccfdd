"""Read a table in which each row is an entry, and each column a key."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.appraisal.specification.merging import Keys
from pyutil.appraisal.specification.tables import KeySets
from pyutil.common.arguments import Range
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.readers.cells.numerals import AMBIGUOUS, read_number
from pyutil.readers.layouts.exports.columns import as_label
from pyutil.readers.layouts.exports.totals import total_among
from pyutil.severity.calculation import PATIENT_QALYS

#: Other headings that mean a key.
_HEADINGS = {
    "name": "event ae adverseevent state healthstate statename stateid subgroup arm strategy "
    "strategynames parameter",
    "mean": "utility disutility decrement value estimate utilityvalue meanutility utilities "
    "utilitymean utilitiesmean disutilities meandisutility disutilitymean",
    "std_error": "se standarderror",
    "conf_low": "lower lci lcl cilower lowerci",
    "conf_high": "upper uci ucl ciupper upperci",
    "source": "reference",
    "cohort_size": "nindiv",
    "number": "incidence probability proportion",
}
_DURATIONS = ("duration", "over", "per", "every", "after", "until")
TOTALS = ("qalys", "qalys_std_error", "severity_qalys", "carer_qalys", "costs")
_FIGURES = (*TOTALS, *_DURATIONS, "mean", "std_error", "conf_low", "conf_high", "sd", "n", "number")
#: Other words in the brackets, or "000", may be a unit such as thousands.
_WITH_INTERVAL = re.compile(
    r"(?i)(.*\d),? *[(\[](?=.*[1-9])(?:[-\u2013\u2212\u00b1\d\s.,;:=%£$€]|cr?i|ui|s[de]|to)+[)\]]"
)
UNITS = ("days", "weeks", "months", "years")


class Entry(NamedTuple):
    """One entry of a section, and the row of the table that gave it."""

    row: Hashable
    name: str
    keys: Keys


class Heading(NamedTuple):
    """The column that gives a key, and the unit of its durations."""

    label: Hashable
    unit: str = ""


def headings(table: pd.DataFrame, keys: Collection[str]) -> dict[str, Heading]:
    """Find the column of each key. The names are in the first column of text if none says so."""
    present = {name_key(label): label for label in table.columns}
    found = {}
    for key in sorted(keys):
        units = dict.fromkeys((name_key(key), *_HEADINGS.get(key, "").split()), "")
        if key in _DURATIONS:
            units |= {f"{key}{word}{unit}": unit for word in ("", "in") for unit in UNITS}
        if (total := total_among(table, key)) is not None:
            units = {name_key(total): ""}
        spellings = [name for name in units if name in present]
        if len(spellings) > 1 and spellings[0] != name_key(key) and key != "name":
            labels = [present[name] for name in spellings]
            advice = f'Choose one, as in columns = {{ {key} = "{labels[0]}" }}.'
            raise InputError(f"The {key} could be in {listed(labels, 'or')}. {advice}")
        if spellings:
            found[key] = Heading(present[spellings[0]], units[spellings[0]])
    used = [each.label for each in found.values()]
    text = [x for x in table.columns if table[x].dtype.kind == "O" and x not in used]
    return {"name": Heading(text[0])} | found if text else found


def entries(table: pd.DataFrame, columns: Mapping[str, Heading]) -> Iterator[Entry]:
    """Yield each row's entry. An empty cell gives no key."""
    if "name" not in columns or len(columns) == 1:
        unknown = "what" if "name" in columns else "whose"
        raise InputError(
            f"The columns {listed(table.columns)} do not show {unknown} the figures are. Name "
            'them, as in columns = { name = "HEADING", mean = "HEADING" }.'
        )
    first: dict[str, Hashable] = {}
    for position, row in enumerate(table.index):
        cells = {key: (table[x].iloc[position], unit) for key, (x, unit) in columns.items()}
        keys = {key: cell(key, *each) for key, each in cells.items() if pd.notna(each[0]) is True}
        if "name" not in keys:
            raise InputError(f'row {row}: "{columns["name"].label}" gives no name.')
        name = as_label(keys.pop("name"))
        if name_key(name) in first:
            raise InputError(
                f'rows {first[name_key(name)]} and {row} are both for "{name}". Choose rows with '
                "where = { HEADING = VALUE }."
            )
        first[name_key(name)] = row
        if "number" in columns and "number" not in keys:
            raise InputError(f'row {row}: "{name}" has no number. Write 0 for none.')
        yield Entry(row, name, keys)


def per_patient(keys: Keys) -> Keys:
    """Divide an arm's totals by the `cohort_size` that they are for."""
    own = dict(keys)
    size = Range(1, np.inf).scalar("cohort_size", own.pop("cohort_size", 1))
    own |= {key: own[key] / size for key in TOTALS if isinstance(own.get(key), int | float)}
    if isinstance(own.get("qalys"), float):
        require_per_patient(own["qalys"])
    return own


def require_per_patient(qalys: float) -> None:
    """Refuse a whole cohort's QALYs, since the costs beside them would be the cohort's too."""
    if qalys > PATIENT_QALYS.high:
        raise InputError(
            f"It gives {qalys:,.6g} QALYs, which is too many for one patient. If these are a "
            "cohort's totals, give its size, as in { file = FILE, cohort_size = 1000 }."
        )


def in_one_form(keys: Keys, forms: KeySets, chosen: Collection[str]) -> Keys:
    """Keep one form of the uncertainty, of the several that a table of evidence often shows."""
    whole = [form for form in forms if keys.keys() >= set(form)]
    if not whole:
        # The number of patients is worth a column even where there is no standard deviation.
        return {key: value for key, value in keys.items() if key != "n"}
    kept = min(whole, key=set(chosen).isdisjoint)
    spare = {key for form in forms if form != kept for key in form}
    return {key: value for key, value in keys.items() if key not in spare}


def cell(key: str, value: Any, unit: str = "") -> Any:
    """Return a cell as it would be typed in the file."""
    value = value.item() if isinstance(value, np.generic) else value
    if key in _FIGURES and isinstance(value, str):
        # One word, such as "Dominated", makes text of all the numbers in its column.
        with suppress(ValueError):
            value = float(value)
    if key in TOTALS and isinstance(value, str):
        value = _before_interval(value, "," if key == "costs" else ".")
    if unit and isinstance(value, int | float):
        return f"{np.format_float_positional(float(value), trim='-')} {unit}"
    return value


def _before_interval(text: str, usual_mark: str) -> float | str:
    """Take the total from "20.26 (12.8, 27.5)". Only `usual_mark` may precede three digits."""
    found = _WITH_INTERVAL.fullmatch(text)
    if not found or ((doubt := AMBIGUOUS.fullmatch(found[1])) and doubt[1] != usual_mark):
        return text
    if (total := read_number(found[1], ".")) is None:
        return text
    warn(
        "Totals were taken as they are printed, without their intervals. If they were rounded, "
        "the ICERs will differ from the model's."
    )
    return total
