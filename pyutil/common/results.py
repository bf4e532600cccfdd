"""What every result offers: a table, a readable display, plain data and its citations."""

import dataclasses
import html
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import Any

import numpy as np
import pandas as pd

from pyutil.tables import Source

__version__ = "0.1.0"

_MOST_ROWS_SHOWN = 60
#: How the caller's language spells the two logical values.
LOGICALS = ContextVar("LOGICALS", default=("False", "True"))


class Result(ABC):
    """The base of results, models and data sets.

    Subclasses are ``@dataclass(frozen=True, eq=False, repr=False)``. Their fields hold plain
    data only (numbers, text, tuples, dicts, arrays, frames and other such dataclasses), so
    that any of them can cross to R, be saved there, and be rebuilt from its fields.
    """

    @property
    @abstractmethod
    def title(self) -> str:
        """One line that says what this is."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """Return the result as a data frame, unrounded."""

    def describe(self) -> list[str]:
        """Name the data and conventions behind the result, one line each."""
        return []

    def citations(self) -> list[str]:
        """Return the reference of each source behind the result."""
        sources: tuple[Source, ...] = getattr(self, "sources", ())
        return list(dict.fromkeys(source.citation for source in sources))

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain data, ready for JSON. Missing values become None."""
        return {name: plain(value) for name, value in fields_of(self).items()}

    def _display_frame(self) -> pd.DataFrame:
        return self.to_frame()

    def _preview(self) -> tuple[pd.DataFrame, bool, list[str]]:
        frame, notes = self._display_frame(), self.describe()
        if len(frame) > _MOST_ROWS_SHOWN:
            notes = [f"The first {_MOST_ROWS_SHOWN} of {len(frame):,} rows.", *notes]
        return as_text(frame.head(_MOST_ROWS_SHOWN)), has_labels(frame), notes

    def __repr__(self) -> str:
        table, labelled, notes = self._preview()
        return "\n".join([self.title, table.to_string(index=labelled), *notes])

    def _repr_html_(self) -> str:
        table, labelled, notes = self._preview()
        return (
            f"<p><b>{html.escape(self.title)}</b></p>{table.to_html(index=labelled, border=0)}"
            f"<p><small>{'<br>'.join(map(html.escape, notes))}</small></p>"
        )


def one_row_each(figures: Mapping[str, Any]) -> pd.DataFrame:
    """Lay out figures that broadcast as one row per case, keeping any labels as the index."""
    arrays = np.broadcast_arrays(*map(np.asarray, figures.values()))
    frame = pd.DataFrame({name: array.ravel() for name, array in zip(figures, arrays, strict=True)})
    for value in figures.values():
        if isinstance(value, pd.Series | pd.DataFrame) and value.shape == arrays[0].shape:
            axes = value.axes
            return frame.set_axis(pd.MultiIndex.from_product(axes) if len(axes) > 1 else axes[0])
    return frame


def has_labels(frame: pd.DataFrame) -> bool:
    """Tell whether a frame's index says more than each row's position."""
    return not frame.index.equals(pd.RangeIndex(len(frame)))


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Round a table for display. Missing values are blank."""
    text = {i: _column_text(frame.iloc[:, i]) for i in range(frame.shape[1])}
    return pd.DataFrame(text, index=frame.index, dtype=object).set_axis(frame.columns, axis=1)


def _column_text(values: "pd.Series[Any]") -> list[str]:
    show: Callable[[float], str] = format_number
    if values.dtype.kind == "f":
        # Ages and weights read better as 62 and 1.2 than as 62.0000 and 1.2000.
        known = values.dropna()
        if exact := [places for places in range(4) if known.round(places).equals(known)]:
            show = f"{{:.{exact[0]}f}}".format

    def spelt(value: object) -> str:
        if isinstance(value, bool | np.bool_):
            return LOGICALS.get()[bool(value)]
        return show(value) if isinstance(value, float) else str(value)

    return ["" if plain(value) is None else spelt(value) for value in values]


def rounded_down(limit: float, places: int) -> str:
    """Write an upper limit so that the figure shown is itself within the limit."""
    return f"{math.floor(round(limit * 10**places, 6)) / 10**places:.{places}f}"


def format_number(value: float) -> str:
    """Show four decimals, or three significant figures where those would hide the number."""
    if 0 < abs(value) < 0.001:
        return f"{value:.2e}"
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.4f}"


def fields_of(instance: Any) -> dict[str, Any]:
    """Return a dataclass's fields by name, without copying them."""
    return {field.name: getattr(instance, field.name) for field in dataclasses.fields(instance)}


def records(table: pd.DataFrame) -> list[dict[Any, Any]]:
    """Return a table's rows, sooner than pandas does."""
    names = table.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in table.to_numpy(object).tolist()]


def plain(value: Any) -> Any:
    """Convert a value to what JSON can hold. A frame becomes a list of its rows."""
    if type(value) in (str, int, bool) or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, pd.DataFrame):
        value = records(value.reset_index() if has_labels(value) else value)
    elif isinstance(value, pd.Series | pd.Index | np.ndarray | np.generic):
        value = value.tolist()
    elif dataclasses.is_dataclass(value):
        value = fields_of(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return _plain_scalar(value)


def _plain_scalar(value: Any) -> Any:
    if pd.isna(value):
        return None
    if isinstance(value, float) and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return value if isinstance(value, str | int | float) else str(value)
