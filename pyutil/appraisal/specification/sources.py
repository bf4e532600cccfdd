"""The keys that point to a table: in a file, or in memory."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import ConfigDict, Field, PlainValidator, ValidationError

from pyutil.appraisal.specification.tables import Fault, Table, keyword_faults, shown
from pyutil.appraisal.specification.values import Cells, Label, Labels
from pyutil.readers import read_table


def _table_or_path(value: Any) -> Any:
    if _are_tables(value):
        parts = value.items() if isinstance(value, dict) else enumerate(value, start=1)
        return {name: _part(name, each) for name, each in parts}
    if isinstance(value, str | pd.DataFrame | np.ndarray | list):
        return value
    raise ValueError(f"It is {shown(value)}, but must be a file's path, a data frame or a matrix.")


def _are_tables(value: Any) -> bool:
    """Tell whether a value is several tables: by name, or in a list with one for each draw."""
    if isinstance(value, dict) and value.keys().isdisjoint(Source.model_fields):
        return len(value) > 1 and all(isinstance(x, str) or _is_table(x) for x in value.values())
    return isinstance(value, list) and len(value) > 1 and all(map(_is_table, value))


def _is_table(value: Any) -> bool:
    is_source = isinstance(value, dict) and "file" in value
    return isinstance(value, pd.DataFrame | np.ndarray) or is_source or _are_tables(value)


def _part(name: object, value: Any) -> "Source":
    try:
        part = Source.model_validate(value)
    except ValidationError as error:
        why = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise ValueError(f'"{name}": {why}') from None
    for key, why in part.read.faults() if part.read else ():
        raise ValueError(f'"{name}": read.{key}: {why}')
    return part


class Options(Table):
    """Keys that are passed on to a function of the library."""

    model_config = ConfigDict(extra="allow")

    @property
    def keywords(self) -> dict[str, Any]:
        """The keys and their values. R's whole numbers arrive as floats."""
        return {
            key: int(value) if isinstance(value, float) and value.is_integer() else value
            for key, value in (self.model_extra or {}).items()
        }


class Reading(Options):
    """The options of `read_table`."""

    def faults(self) -> Iterator[Fault]:
        """Yield each key that `read_table` does not take."""
        return keyword_faults(read_table, self.keywords, withheld=("row_numbers", "codes"))


class Source(Table):
    """A table, and the part of it that is wanted."""

    bare = "file"

    #: A path, a frame, an array, or several sources by name, whose rows are put together.
    file: Annotated[Any, PlainValidator(_table_or_path)]
    read: Reading | None = None
    #: The rows to keep: each column's value, or values.
    where: dict[str, Cells] = {}
    #: The heading of each column whose meaning cannot be told from it.
    columns: dict[str, Label] = {}
    ignore: Labels = []

    @classmethod
    def as_keys(cls, value: Any) -> Any:
        """Take a mapping of equal columns for a frame, and one of tables for those tables."""
        if _are_tables(value):
            return {"file": value}
        if isinstance(value, dict) and value and "file" not in value:
            lengths = {len(each) if isinstance(each, list) else 0 for each in value.values()}
            if len(lengths) == 1 and any(lengths):
                value = pd.DataFrame(value)
        return super().as_keys(value)

    def reading(self, read: Reading | None) -> "Source":
        """Return the source with the `read` that stands beside it, unless it has its own."""
        return self if self.read or read is None else self.model_copy(update={"read": read})


class Totals(Source):
    """A table of QALYs or costs, which may be those of a whole cohort."""

    cohort_size: Annotated[float, Field(ge=1)] = 1.0


class Column(Source):
    """One number a row: a list, or a column of a table."""

    column: Label | None = None
