"""The values that an appraisal's keys may take."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, GetPydanticSchema
from pydantic_core import core_schema

from pyutil.common.arguments import AGE, NON_NEGATIVE, PROPORTION, STATE_UTILITY, Range
from pyutil.common.cycles import years
from pyutil.common.discounting import DiscountSchedule, rate_or_schedule
from pyutil.errors import InputError, choose_name
from pyutil.readers.layouts.exports.columns import as_label
from pyutil.severity.calculation import PATIENT_QALYS


def within(allowed: Range) -> AfterValidator:
    """Accept a number in a range."""
    return AfterValidator(lambda value: allowed.scalar("It", value))


def one_of(names: Callable[[], Iterable[str]]) -> AfterValidator:
    """Accept one of some names, in any spelling."""
    return AfterValidator(lambda value: choose_name("name", value, names()))


def duration(convert: Callable[[Any], float]) -> BeforeValidator:
    """Accept a number of years, or text such as "3 weeks"."""
    return BeforeValidator(lambda value: value if isinstance(value, bool) else convert(value))


def _percent(value: Any) -> Any:
    if isinstance(value, str) and value.endswith("%"):
        try:
            return float(Decimal(value[:-1]) / 100)
        except InvalidOperation:
            raise InputError(f'"{value}" is not a percentage such as "33%".') from None
    return value


def _rate(value: Any) -> float | DiscountSchedule:
    if isinstance(value, bool):
        raise InputError(f"It is {value}, but must be a rate.")
    if isinstance(value, str) and (found := re.fullmatch(r"(.+?) (?:a|per|every) (.+)", value)):
        rate = PROPORTION.scalar("The rate", _percent(found[1]))
        value = round((1 + rate) ** (1 / years("The period", found[2])) - 1, 15)
    steps = {k: _percent(v) for k, v in value.items()} if isinstance(value, dict) else None
    return rate_or_schedule("It", _percent(value) if steps is None else steps)


def _is_whole(value: Any) -> bool:
    return isinstance(value, float) and value.is_integer()


def _as_text(value: Any) -> Any:
    """Accept a number or a date, which TOML lets people write without quotation marks."""
    is_plain = isinstance(value, int | float | date) and not isinstance(value, bool)
    return as_label(value) if is_plain else value


#: R has no other kind of number than the float.
WHOLE = BeforeValidator(lambda value: int(value) if _is_whole(value) else value)
LISTED = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
PERCENT = BeforeValidator(_percent)

_T = TypeVar("_T")
#: One of the library's own results, which is taken as it is.
Made = Annotated[_T, GetPydanticSchema(lambda cls, _: core_schema.is_instance_schema(cls))]
Age = Annotated[float, within(AGE)]
Proportion = Annotated[float, PERCENT, within(PROPORTION)]
Utility = Annotated[float, within(STATE_UTILITY)]
NonNegative = Annotated[float, within(NON_NEGATIVE)]
Qalys = Annotated[float, within(PATIENT_QALYS)]
Rate = Annotated[float | Made[DiscountSchedule], BeforeValidator(_rate)]
Years = Annotated[float, duration(lambda value: years("It", value))]
Label = Annotated[str, BeforeValidator(_as_text)]
Labels = Annotated[list[Label], LISTED]
#: What a column of a table may hold.
Cells = Annotated[list[Label | bool], LISTED]
