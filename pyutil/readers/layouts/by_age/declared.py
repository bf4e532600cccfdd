"""What a user says of a file of figures by age, and how to tell them what else to say."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

from pyutil.common.sex import SEXES, sex_named
from pyutil.errors import InputError, choose_name, warn
from pyutil.readers.cells.grid import spelt
from pyutil.readers.layouts.by_age.headings import POOLED, contains, period_in, same, sex_in
from pyutil.readers.tables.table import Options

Columns: TypeAlias = Mapping[str, str | int]
Codes: TypeAlias = Mapping[str, str | float]
Where: TypeAlias = str | Codes | Sequence[str | Codes]
Sheets: TypeAlias = str | int | Sequence[str | int]

_READING = re.compile(
    r"\(--(sheet|cell-range|encoding|delimiter|decimal|date-order|header-row)[^()]* in the shell\)"
)
#: What a column may be, besides a measure.
KEYS = ("age", "age_from", "age_to", "sex", "period", *SEXES)


@dataclass(frozen=True)
class Declared:
    """The arguments that life tables and norms share, checked and spelt as text."""

    #: The shell's option that takes these arguments.
    flag: str
    period: str | None
    #: Each role's heading, or its column's number.
    columns: dict[str, str]
    #: Pairs of a column and its value, or of None and a label that may stand anywhere.
    where: list[tuple[str | None, str]]
    sex_codes: dict[str, str]
    sheets: list[str]
    options: Options
    #: For a life table, what its figures are and how many people they are for.
    measure: str | None = None
    per: float | None = None

    @classmethod
    def of(
        cls,
        flag: str,
        measures: Iterable[str],
        *,
        period: object,
        columns: Columns | None,
        where: Where | None,
        sex_codes: Codes | None,
        sheet: Sheets | None,
        **options: Any,
    ) -> Self:
        """Check a reader's arguments. `measures` are the further roles that a column may have."""
        codes = _keyed("sex_codes", sex_codes, [*SEXES, POOLED])
        if len(set(codes.values())) < len(codes):
            raise InputError("sex_codes gives one code to two sexes.")
        return cls(
            flag,
            None if period is None else period_in(spelt(period)) or spelt(period),
            _keyed("columns", columns, [*KEYS, *measures]),
            [(name, spelt(value)) for name, value in _pairs(where)],
            codes,
            [spelt(name) for name in _each(sheet)],
            Options(**options),
        )

    def among(self, labels: Iterable[str]) -> Self:
        """Take "MLE" for men even within a longer label, if another has the WHO's "FMLE"."""
        is_paired = any(contains(label, "FMLE") for label in labels)
        return replace(self, sex_codes={"male": "MLE"} | self.sex_codes) if is_paired else self

    def sex_in(self, text: str, *, initials: bool = False) -> str | None:
        """Return the sex that a heading or a title names, by the user's codes or in words."""
        for sex, code in self.sex_codes.items():
            # A bare number in a title is a year or the number of a table.
            if same(text, code) or ((initials or not code.isdecimal()) and contains(text, code)):
                return sex
        return sex_in(text, initials=initials)

    def sex_of_cell(self, text: str) -> str | None:
        """Return the sex in a cell of the column of sexes."""
        coded = (sex for sex, code in self.sex_codes.items() if same(text, code))
        is_total = text.casefold() in ("t", "b", "u")
        return next(coded, None) or sex_named(text) or (POOLED if is_total else sex_in(text))

    def advice(self, name: str, value: object) -> str:
        """Write an argument as Python takes it, and as the shell does."""
        if isinstance(value, dict) and name in ("columns", "sex_codes"):
            # What the user has said already stands, unless this gives it another meaning.
            given = getattr(self, name).items()
            value = {key: old for key, old in given if old not in map(str, value.values())} | value
        settings = (f"{name}{f'.{key}' if key else ''}={each}" for key, each in _pairs(value))
        shell = (each if re.fullmatch(r"[\w.=-]+", each) else f'"{each}"' for each in settings)
        flags = " ".join(f"{self.flag} {each}" for each in shell)
        return f"{name}={json.dumps(value, ensure_ascii=False)} ({flags} in the shell)"

    def narrowed(self, column: str | None, value: str) -> str:
        """Write the argument `where` with one more condition."""
        pairs = [*self.where, (column, value)]
        rows = {name: each for name, each in pairs if name}
        parts = [*(each for name, each in pairs if not name), *([rows] if rows else [])]
        return self.advice("where", parts if len(parts) > 1 else parts[0])


@dataclass
class Notes:
    """What was done to the figures, and what is in doubt. Each is said once."""

    #: The files, as a warning names them.
    place: str = ""
    lines: list[str] = field(default_factory=list)

    def add(self, line: str) -> None:
        """Record a step for the reviewer."""
        if line not in self.lines:
            self.lines.append(line)

    def warn(self, line: str) -> None:
        """Record a doubt, and raise it at once."""
        if line not in self.lines:
            warn(f"{self.place}: {line}")
        self.add(line)


@contextmanager
def advice_in_toml() -> Iterator[None]:
    """Rewrite the arguments that a refusal offers as keys of an appraisal file or of rules."""

    def as_key(found: re.Match[str]) -> str:
        name, value = found[1], found[2].replace('": ', '" = ')
        return f"{name} = {value}" if "--period" in found[3] else f"read.{name} = {value}"

    def as_reading(found: re.Match[str]) -> str:
        return f"(as in {{ file = FILE, read = {{ {found[1].replace('-', '_')} = ... }} }})"

    try:
        yield
    except InputError as error:
        advice = r'(\w+)=([\d"{\[][^=]*?) \((--(?:read-|period).*?) in the shell\)'
        error.args = (_READING.sub(as_reading, re.sub(advice, as_key, str(error))),)
        raise


def declared_sex(label: object) -> str | None:
    """Check the sex that a user gives for a whole file."""
    if label is None:
        return None
    sex = sex_named(label) or (POOLED if sex_in(str(label)) == POOLED else None)
    if sex is None:
        raise InputError(f'The sex is "{label}", but must be "male", "female" or "both".')
    return sex


def _each(value: Any) -> list[Any]:
    return [] if value is None else list(value) if isinstance(value, list | tuple) else [value]


def _pairs(value: Any) -> list[tuple[str | None, Any]]:
    """Pair each value with its key, or with None if it has none."""
    parts = (part.items() if isinstance(part, Mapping) else [(None, part)] for part in _each(value))
    return [pair for part in parts for pair in part]


def _keyed(name: str, given: Mapping[str, Any] | None, keys: list[str]) -> dict[str, str]:
    if not isinstance(given, Mapping | None):
        raise InputError(f'{name} must name each of its entries, as in {{"{keys[0]}": ...}}.')
    return {
        choose_name(f"key of {name}", key, keys): spelt(value)
        for key, value in (given or {}).items()
    }
