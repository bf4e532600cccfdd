"""What stands for a missing value: the usual marks, and the codes that a user declares."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from pyutil.common.arguments import column
from pyutil.common.codes import Codes, spellings
from pyutil.errors import warn
from pyutil.readers.cells.grid import Cell
from pyutil.readers.cells.numerals import read_number

#: Codes for every column, or for each column named. The name None stands for every column.
Declared: TypeAlias = Codes | Mapping[Any, Codes]

SPREADSHEET_ERRORS = frozenset(
    ["#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"]
)
#: Missing in any column.
MARKS = SPREADSHEET_ERRORS.union(
    ["", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "*", "."]
)
#: Missing among numbers or dates. Among words, "None" or "-" may be an answer.
GAPS = MARKS.union(["-", "--", "\u2013", "\u2014", "..", "...", ":", "na", "n.a.", "None"])


def names_among(cells: Iterable[Cell], names: Collection[str]) -> set[str]:
    """Return a user's own `names` in a column, if it is one of names and so holds several."""
    found = set(names).intersection(map(str, cells)) if names else set()
    return found if len(found) > 1 else set()


def marks_among_words(cells: Sequence[Cell], names: Collection[str] = ()) -> frozenset[str]:
    """Return the marks of a text column. Beside other two-letter codes, NA is a place."""
    others = [cell for cell in cells if cell not in MARKS]
    places = len(others) > 1 and all(re.fullmatch("[A-Z]{2}", str(cell)) for cell in others)
    return (MARKS - {"NA"} if places else MARKS) - names_among(cells, names)


@dataclass
class MissingCodes:
    """The declared codes, and a tally of what they have blanked."""

    everywhere: list[str]
    by_column: dict[str, list[str]]
    _blanked: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, declared: Declared, names: Sequence[str]) -> "MissingCodes":
        """Match the declarations to a table's columns."""
        given = declared if isinstance(declared, Mapping) else {None: declared}
        by_column: dict[str, list[str]] = {}
        for name, codes in given.items():
            if name is not None:
                found = str(column(pd.DataFrame(columns=list(names)), name).name)
                by_column.setdefault(found, []).extend(spellings(codes))
        return cls(spellings(given.get(None)), by_column)

    def of_column(self, name: str) -> set[str]:
        """Return the codes that hold in a column."""
        return {*self.everywhere, *self.by_column.get(name, ())}

    def blank(self, name: str, values: "pd.Series[Any]") -> "pd.Series[Any]":
        """Blank each declared code, as text or as a number however it is written."""
        for code in sorted(self.of_column(name)):
            number = read_number(code, ".")
            hits = values.isin([code] if number is None else [code, number])
            if hits.any() and values.dtype.kind != "b":
                values = values.mask(hits)
                if number is not None and code not in self.by_column.get(name, ()):
                    self._blanked.setdefault(code, []).append(f'"{name}" ({hits.sum():,})')
        return values

    def announce(self, file: str) -> None:
        """Say where a number declared for every column struck, since it may be real in some."""
        for code, places in self._blanked.items():
            warn(
                f"{file}: {code} was read as missing in {', '.join(places)}. If it is a real value "
                f'in any of these, declare it by column: missing={{"name": {code}}} '
                f"(--missing name={code} in the shell)."
            )
