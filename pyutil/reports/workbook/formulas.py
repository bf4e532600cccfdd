"""Formulas that know their own value, so that a workbook reads rightly before it is calculated.

Writing `a * (1 - b)` on formulas gives both the text for the cell and the number that it will
show. A formula may stand for a whole column, and then has one value a row.
"""

import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np

_ATOM = 9
_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "=": (0, operator.eq),
    "<": (0, operator.lt),
    "<=": (0, operator.le),
    ">": (0, operator.gt),
    ">=": (0, operator.ge),
    "+": (1, np.add),
    "-": (1, np.subtract),
    "*": (2, np.multiply),
    "/": (2, np.divide),
    "^": (3, np.float_power),
}
# A reference holds its sheet, which is dropped on that sheet, and a row that moves down a column.
_SHEET, _ROW = re.compile("<<([^<>]*)>>"), re.compile(r"@(\d+)")


@dataclass(frozen=True)
class Formula:
    """The text of a formula, and its value."""

    text: str
    value: Any
    precedence: int = _ATOM

    def written(self, sheet: str, rows: int) -> Iterator[str]:
        """Yield the text for each of so many rows on a sheet."""
        text = _SHEET.sub(lambda found: "" if found[1] == sheet else f"'{found[1]}'!", self.text)
        moving = [range(int(first), int(first) + rows) for first in _ROW.findall(text)]
        template = _ROW.sub("%d", text)
        return map(template.__mod__, zip(*moving, strict=True)) if moving else repeat(text, rows)

    def equals(self, other: "Operand") -> "Formula":
        """Compare for equality, which `==` does not."""
        return _binary(self, "=", other)

    def __neg__(self) -> "Formula":
        # A spreadsheet reads -a^2 as (-a)^2, so the sign is bracketed wherever it is used.
        return Formula(f"-{_bracketed(self, _ATOM)}", -self.value, 0)

    def __add__(self, other: "Operand") -> "Formula":
        return _binary(self, "+", other)

    def __radd__(self, other: float) -> "Formula":
        return _binary(other, "+", self)

    def __sub__(self, other: "Operand") -> "Formula":
        return _binary(self, "-", other)

    def __rsub__(self, other: float) -> "Formula":
        return _binary(other, "-", self)

    def __mul__(self, other: "Operand") -> "Formula":
        return _binary(self, "*", other)

    def __rmul__(self, other: float) -> "Formula":
        return _binary(other, "*", self)

    def __truediv__(self, other: "Operand") -> "Formula":
        return _binary(self, "/", other)

    def __rtruediv__(self, other: float) -> "Formula":
        return _binary(other, "/", self)

    def __pow__(self, other: "Operand") -> "Formula":
        return _binary(self, "^", other)

    def __lt__(self, other: "Operand") -> "Formula":
        return _binary(self, "<", other)

    def __le__(self, other: "Operand") -> "Formula":
        return _binary(self, "<=", other)

    def __gt__(self, other: "Operand") -> "Formula":
        return _binary(self, ">", other)

    def __ge__(self, other: "Operand") -> "Formula":
        return _binary(self, ">=", other)


Operand: TypeAlias = Formula | float | str

NOT_AVAILABLE = Formula("NA()", np.nan)


def formula(operand: Operand) -> Formula:
    """Make a formula of a number or of our own text. Users' text never enters a formula."""
    if isinstance(operand, Formula):
        return operand
    if isinstance(operand, str):
        return Formula(f'"{operand}"', operand)
    return Formula(f"{operand:.15G}", operand, _ATOM if operand >= 0 else 0)


def call(name: str, evaluate: Callable[..., Any], *operands: Operand) -> Formula:
    """Call a spreadsheet's function, which `evaluate` imitates."""
    parts = list(map(formula, operands))
    with np.errstate(all="ignore"):
        value = evaluate(*(part.value for part in parts))
    return Formula(f"{name}({','.join(part.text for part in parts)})", value)


def when(condition: Formula, then: Operand, otherwise: Operand) -> Formula:
    """IF."""

    def choose(met: Any, first: Any, second: Any) -> Any:
        if isinstance(first, str) or isinstance(second, str):
            first, second = np.asarray(first, object), np.asarray(second, object)
        return np.where(met, first, second)

    return call("IF", choose, condition, then, otherwise)


def least(*operands: Operand) -> Formula:
    """MIN of some cells."""
    return call("MIN", lambda *values: reduce(np.minimum, values), *operands)


def greatest(*operands: Operand) -> Formula:
    """MAX of some cells."""
    return call("MAX", lambda *values: reduce(np.maximum, values), *operands)


def between(low: Operand, middle: Operand, high: Operand) -> Formula:
    """Bound a value, as MEDIAN does."""
    return call("MEDIAN", lambda low, middle, high: np.clip(middle, low, high), low, middle, high)


def over(name: str, cells: Formula) -> Formula:
    """SUM, PRODUCT, MIN or MAX of a range. Its cells lie along the first axis of its value."""
    reducers: dict[str, Any] = {"SUM": np.nansum, "PRODUCT": np.prod, "MIN": np.min, "MAX": np.max}
    return call(name, lambda values: reducers[name](values, axis=0), cells)


def sum_product(*ranges: Formula) -> Formula:
    """SUMPRODUCT."""
    return call("SUMPRODUCT", lambda *values: reduce(np.multiply, values).sum(axis=0), *ranges)


def look_up(key: Operand, keys: Formula, values: Formula) -> Formula:
    """LOOKUP: the value of the last key that is not above this one."""

    def find(key: Any, keys: Any, values: Any) -> Any:
        return np.where(np.isnan(key), np.nan, values[np.searchsorted(keys, key, "right") - 1])

    return call("LOOKUP", find, key, keys, values)


def item(cells: Formula, number: Formula) -> Formula:
    """INDEX: one of some cells, counted from 1."""

    def pick(values: Any, at: Any) -> Any:
        return values[np.nan_to_num(at, nan=1).astype(int) - 1]

    return call("INDEX", pick, cells, number)


def whole(number: Operand) -> Formula:
    """INT."""
    return call("INT", np.floor, number)


def exp(power: Operand) -> Formula:
    """EXP."""
    return call("EXP", np.exp, power)


def _binary(left: Operand, sign: str, right: Operand) -> Formula:
    (precedence, evaluate), left, right = _OPERATORS[sign], formula(left), formula(right)
    with np.errstate(all="ignore"):
        value = evaluate(left.value, right.value)
    text = f"{_bracketed(left, max(precedence, 1))}{sign}{_bracketed(right, precedence + 1)}"
    return Formula(text, value, precedence)


def _bracketed(part: Formula, least_precedence: int) -> str:
    return part.text if part.precedence >= least_precedence else f"({part.text})"
