"""Put layers together, and settle all that must be alike however the chart is drawn."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.reports.charts.layers import Layer
from pyutil.reports.charts.styles import DASHES, INK, PALETTE, SHAPES, Style
from pyutil.reports.text import printable, wrapped

#: In inches: a chart's width, and the height of a line of its text.
WIDTH, _LINE = 7.0, 0.17
#: How many characters fit across a chart, and beside it on an axis of names.
_ACROSS, _BESIDE = 84, 32


@dataclass(frozen=True)
class Axis:
    """An axis. A limit that is None follows the data."""

    title: str = ""
    limits: tuple[float | None, float | None] = (None, None)
    #: Whether 0.5 is shown as 50%.
    percent: bool = False
    #: Where to put the ticks, if not at round numbers all along the axis.
    ticks: tuple[float, ...] = ()
    #: Whether each panel has its own range.
    free: bool = False
    #: What stands at 0, 1, 2 and so on, if this is an axis of names. `chart` fills it in.
    names: tuple[str, ...] = ()


class Key(NamedTuple):
    """A series's entry in the legend."""

    label: str
    style: Style


class Marks(NamedTuple):
    """What one layer draws for one series in one panel."""

    layer: Layer
    series: str | None
    rows: dict[str, Any]
    style: Style


@dataclass(frozen=True)
class Chart:
    """A figure as plain data. Every position is a number, and every label fits its place."""

    layers: tuple[Layer, ...]
    x: Axis
    y: Axis
    legend: dict[str, Key]
    #: The legend is not shown if this is 0.
    legend_columns: int
    #: Each panel's name and title. A chart without panels has one whose name is empty.
    panels: dict[str, str]
    panel_columns: int
    #: In inches.
    height: float

    def marks(self, panel: str) -> Iterator[Marks]:
        """Yield what is drawn in a panel, from the back to the front."""
        for layer in self.layers:
            rows = _columns(layer.table)
            if "panel" in rows:
                rows = _where(rows, rows["panel"] == panel)
            if "series" in rows:
                for name in pd.unique(rows["series"]):
                    own = _where(rows, rows["series"] == name)
                    yield Marks(layer, name, own, self.legend[name].style)
            elif any(map(len, rows.values())):
                yield Marks(layer, None, rows, _own_style(layer))

    def to_data(self) -> dict[str, Any]:
        """Return the chart as dicts, lists and frames, for R."""
        keys = [(name, key.label, *key.style) for name, key in self.legend.items()]
        return {
            "layers": [vars(layer) | _own_style(layer)._asdict() for layer in self.layers],
            "x": asdict(self.x),
            "y": asdict(self.y),
            "legend": pd.DataFrame(keys, columns=["series", "label", *Style._fields]),
            "legend_columns": self.legend_columns,
            "panels": pd.DataFrame(self.panels.items(), columns=["panel", "title"]),
            "panel_columns": self.panel_columns,
        }


def chart(
    *layers: Layer,
    x: Axis | str = "",
    y: Axis | str = "",
    title: str = "",
    palette: Sequence[str] = PALETTE,
    legend: bool = True,
    panel_columns: int = 2,
    panel_height: float | None = None,
) -> Chart:
    """Make a chart of layers, given from the back to the front. An axis may be just its title.

    A `title` is for a chart without panels.
    The height follows from the names, panels and legend, unless `panel_height` gives it in inches.
    """
    layers = tuple(replace(layer, table=_with_text(layer.table)) for layer in layers)
    panel_names = _distinct(layers, "panel") or [""]
    columns = min(panel_columns, len(panel_names))
    # The first name goes at the top, which is the far end of the y axis.
    x_names, y_names = _names(layers, "x"), _names(layers, "y")[::-1]
    across = (_ACROSS - min(_BESIDE, max(map(len, y_names), default=0))) // columns
    x_axis = _fitted(x, across * columns - 6, x_names, max(4, across // max(1, len(x_names)) - 1))
    y_axis = _fitted(y, 36, y_names, _BESIDE)
    panels = {name: wrapped(name or title, across * 5 // 6) for name in panel_names}
    keys = _legend(layers, palette)
    widest = max((len(row) for key in keys.values() for row in key.label.split("\n")), default=0)
    legend_rows = legend * math.ceil(len(keys) / max(1, _ACROSS // (widest + 7)))

    if panel_height is None and y_names:
        panel_height = 0.3 + len(y_names) * (0.13 + _LINE * _lines(y_axis.names))
    elif panel_height is None:
        panel_height = 3.0 if len(panels) == 1 else 2.1
    panel_height += _LINE * (_lines(panels.values()) + _lines(x_axis.names))
    legend_height = legend_rows * (0.05 + _LINE * _lines(key.label for key in keys.values()))
    return Chart(
        layers=tuple(_placed(layer, x_names, y_names) for layer in layers),
        x=x_axis,
        y=y_axis,
        legend=keys,
        legend_columns=legend_rows and math.ceil(len(keys) / legend_rows),
        panels=panels,
        panel_columns=columns,
        height=0.6 + panel_height * math.ceil(len(panels) / columns) + legend_height,
    )


def _columns(table: pd.DataFrame) -> dict[str, Any]:
    return {str(name): column.to_numpy() for name, column in table.items()}


def _where(rows: dict[str, Any], chosen: Any) -> dict[str, Any]:
    return {name: values[chosen] for name, values in rows.items()}


def _own_style(layer: Layer) -> Style:
    usual = INK if layer.kind in ("rule", "labels") else PALETTE[0]
    return Style(layer.colour or usual, layer.dash or "solid", layer.shape or "circle")


def _with_text(table: pd.DataFrame) -> pd.DataFrame:
    """Turn series and panels into text, so that arms called 1 and 2 are names like any others."""
    named = {name: table[name].map(str) for name in ("series", "panel") if name in table}
    named |= {"text": table["text"].map(printable)} if "text" in table else {}
    return table.assign(**named) if named else table


def _distinct(layers: Iterable[Layer], name: str) -> list[str]:
    columns = [layer.table[name].unique() for layer in layers if name in layer.table]
    return list(dict.fromkeys(value for column in columns for value in column))


def _is_named(table: pd.DataFrame, name: str) -> bool:
    return name in table and pd.api.types.infer_dtype(table[name]) == "string"


def _names(layers: Iterable[Layer], name: str) -> list[str]:
    named = _distinct((layer for layer in layers if _is_named(layer.table, name)), name)
    return [each for each in named if isinstance(each, str)]


def _fitted(axis: Axis | str, title_width: int, names: list[str], name_width: int) -> Axis:
    axis = Axis(axis) if isinstance(axis, str) else axis
    shown = tuple(wrapped(name, name_width) for name in names)
    return replace(axis, title=wrapped(axis.title, title_width), names=shown)


def _lines(texts: Iterable[str]) -> int:
    return max((len(text.splitlines()) for text in texts), default=0)


def _legend(layers: Iterable[Layer], palette: Sequence[str]) -> dict[str, Key]:
    """Style each series as the first layer that has it says, and otherwise in turn."""
    legend: dict[str, Key] = {}
    turn = 0
    for layer in layers:
        for name in _distinct([layer], "series"):
            if name not in legend:
                at = turn if layer.colour is None else 0
                style = Style(
                    layer.colour or palette[at % len(palette)],
                    layer.dash or DASHES[at % len(DASHES)],
                    layer.shape or SHAPES[at % len(SHAPES)],
                )
                legend[name] = Key(wrapped(name, _ACROSS - 8, 2), style)
                turn += layer.colour is None
    return legend


def _placed(layer: Layer, x_names: list[str], y_names: list[str]) -> Layer:
    """Give each name its number, and each bar its four sides."""
    table = layer.table
    columns = _columns(table)
    shift, thickness = columns.pop("shift", 0.0), columns.pop("thickness", None)
    # Where both axes have names, it is rows that are shifted.
    for start, names, moved in (("x", x_names, 0 if y_names else shift), ("y", y_names, -shift)):
        end = f"{start}_end"
        for name in {start, end} & set(columns):
            if _is_named(table, name):
                at = pd.Index(names).get_indexer(pd.Index(columns[name]))
                columns[name] = np.where(at < 0, np.nan, at) + moved
            else:
                columns[name] = table[name].to_numpy(float, na_value=np.nan)
        if thickness is not None and end not in columns:
            middle = columns[start]
            columns |= {start: middle - thickness / 2, end: middle + thickness / 2}
    return replace(layer, table=pd.DataFrame(columns))
