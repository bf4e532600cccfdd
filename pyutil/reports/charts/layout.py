"""Lay a chart out as a drawing: its legend, its panels with their axes, and its marks."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.reports.charts.chart import WIDTH, Axis, Chart, Marks
from pyutil.reports.charts.drawing import LEADING, Drawing, Fill, Stroke, Text, text_width

_SIZE, _GAP, _KEY_WIDTH = 9.0, 6.0, 22.0
_LINE = _SIZE * LEADING
_GRID, _EDGE, _SOFT = "#e8ecef", "#9aa5b1", "#52606d"

Item = Stroke | Fill | Text


def _polygon(corners: int, radius: float, turn: float) -> Floats:
    angles = 2 * np.pi * (np.arange(corners) / corners + turn)
    return radius * np.column_stack([np.sin(angles), -np.cos(angles)])


#: Each shape of point, about 1 across.
_OUTLINES = {
    "circle": _polygon(12, 0.52, 0),
    "square": _polygon(4, 0.65, 1 / 8),
    "diamond": _polygon(4, 0.65, 0),
    "triangle": _polygon(3, 0.7, 0),
}


class _Scale(NamedTuple):
    low: float
    high: float
    ticks: dict[float, str]


@dataclass(frozen=True)
class _Panel:
    left: float
    top: float
    right: float
    bottom: float
    x: _Scale
    y: _Scale

    def at(self, x: Any, y: Any) -> Floats:
        """Find where values lie on the page, one row per point."""
        across = (np.asarray(x) - self.x.low) / (self.x.high - self.x.low)
        up = (np.asarray(y) - self.y.low) / (self.y.high - self.y.low)
        page = (
            self.left + across * (self.right - self.left),
            self.bottom + up * (self.top - self.bottom),
        )
        return np.column_stack(np.broadcast_arrays(*page))


def laid_out(chart: Chart) -> Drawing:
    """Turn a chart into a drawing. Nothing is cropped: a limit gives way to a value beyond it."""
    width, height = 72 * WIDTH, 72 * chart.height
    marks = {name: list(chart.marks(name)) for name in chart.panels}
    everything = [each for own in marks.values() for each in own]
    columns, rows = chart.panel_columns, math.ceil(len(marks) / chart.panel_columns)
    xs = [
        _scale(chart.x, "x", own if chart.x.free else everything, 8 // columns)
        for own in marks.values()
    ]
    ys = [_scale(chart.y, "y", own if chart.y.free else everything, 6) for own in marks.values()]

    items, top = _legend(chart, everything, width)
    beside = _GAP + max(text_width(text, _SIZE) for y in ys for text in y.ticks.values())
    left = _depth([chart.y.title]) + _GAP + beside
    overhang = _GAP + max(text_width([*x.ticks.values()][-1], _SIZE) for x in xs) / 2
    right = width - (_GAP if chart.x.names else overhang)
    bottom = height - _depth([chart.x.title]) - _GAP
    between = 2 * _GAP + max(beside * chart.y.free, width - right)
    across, down = (right - left + between) / columns, (bottom - top) / rows
    above, below = _GAP + _depth(chart.panels.values()), _GAP + _depth(chart.x.names or ["0"])
    for index, (name, title) in enumerate(chart.panels.items()):
        x, y = left + across * (index % columns), top + down * (index // columns)
        panel = _Panel(x, y + above, x + across - between, y + down - below, xs[index], ys[index])
        items += _frame(panel, chart, names_y=chart.y.free or index % columns == 0)
        items += _lines(title, x, panel.top - 3 - _depth([title]) / 2, align="left", bold=True)
        items += (item for each in marks[name] for item in _MARKS[each.layer.kind](panel, each))
    items += _lines(chart.x.title, (left + right) / 2, (bottom + height) / 2)
    for index, text in enumerate(chart.y.title.splitlines()):
        items.append(Text(text, (index + 0.6) * _LINE, (top + bottom) / 2, _SIZE, upright=True))
    shapes = [item for item in items if not isinstance(item, Text)]
    return Drawing(width, height, shapes, [item for item in items if isinstance(item, Text)])


def _depth(texts: Iterable[str]) -> float:
    return _LINE * max(len(text.splitlines()) for text in texts)


def _lines(text: str, x: float, middle: float, **look: Any) -> Iterator[Text]:
    lines = text.splitlines()
    for index, line in enumerate(lines):
        yield Text(line, x, middle + _LINE * (index - (len(lines) - 1) / 2), _SIZE, **look)


def _scale(axis: Axis, name: str, marks: list[Marks], most_steps: int) -> _Scale:
    if axis.names:
        return _Scale(-0.6, len(axis.names) - 0.4, dict(enumerate(axis.names)))
    columns = [
        each.rows[key] for each in marks for key in (name, f"{name}_end") if key in each.rows
    ]
    values = np.concatenate([*columns, [limit for limit in axis.limits if limit is not None]])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    low, high = values.min(), values.max()
    if math.isclose(low, high, abs_tol=1e-12):
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    margin = 0.05 * (high - low)
    low, high = low - margin * (low != axis.limits[0]), high + margin * (high != axis.limits[1])
    ticks = [at for at in axis.ticks if low <= at <= high] or _round_numbers(low, high, most_steps)
    places = next((n for n in range(15) if np.allclose(np.round(ticks, n), ticks, 1e-12, 0)), 15)
    form = f"z,.{max(0, places - 2)}%" if axis.percent else f"z,.{places}f"
    return _Scale(low, high, {at: format(at, form).replace("-", "\N{MINUS SIGN}") for at in ticks})


def _round_numbers(low: float, high: float, most_steps: int) -> list[float]:
    least = (high - low) / max(most_steps, 5)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [step * count for count in range(first, last + 1)]


def _frame(panel: _Panel, chart: Chart, names_y: bool) -> Iterator[Item]:
    x, y = panel.x, panel.y
    for value, text in x.ticks.items():
        path = panel.at(value, [y.low, y.high])
        if not chart.x.names:
            yield Stroke(path, _GRID, 0.8)
        yield from _lines(text, path[0, 0], panel.bottom + 4 + _depth([text]) / 2, colour=_SOFT)
    for value, text in y.ticks.items():
        path = panel.at([x.low, x.high], value)
        if not chart.y.names:
            yield Stroke(path, _GRID, 0.8)
        if names_y:
            yield from _lines(text, panel.left - 5, path[0, 1], align="right", colour=_SOFT)
    yield Stroke(panel.at([x.low, x.low, x.high], [y.high, y.low, y.low]), _EDGE, 0.8)


def _legend(chart: Chart, marks: list[Marks], width: float) -> tuple[list[Item], float]:
    """Return the legend, and how far down it reaches."""
    if not chart.legend_columns:
        return [], 0
    texts = [key.label for key in chart.legend.values()]
    across = _KEY_WIDTH + 3 * _GAP + max(text_width(text, _SIZE) for text in texts)
    columns = max(1, min(chart.legend_columns, int(width // across)))
    left, down = max(0, (width - across * columns) / 2 + _GAP), _depth(texts) + 3
    items: list[Item] = []
    for index, (name, key) in enumerate(chart.legend.items()):
        x, y = left + across * (index % columns), down * (index // columns + 0.5)
        kinds = {each.layer.kind: each for each in marks if each.series == name}
        items += (_key(each, np.array([[x + _KEY_WIDTH / 2, y]])) for each in kinds.values())
        items += _lines(key.label, x + _KEY_WIDTH + _GAP, y, align="left")
    return items, down * math.ceil(len(texts) / columns) + 3


def _key(marks: Marks, middle: Floats) -> Item:
    layer, style, half = marks.layer, marks.style, _KEY_WIDTH / 2
    if layer.kind == "points":
        return Fill(6 * _OUTLINES[style.shape], style.colour, 1, middle)
    if layer.width:
        path = middle + np.array([[-half, 0], [half, 0]])
        return Stroke(path, style.colour, layer.width, style.dash, layer.opacity)
    box = np.array([[-half, -4], [half, -4], [half, 4], [-half, 4]])
    return Fill(box, style.colour, layer.opacity, middle)


def _strokes(marks: Marks, path: Floats) -> Iterator[Stroke]:
    """Draw a path, lifting the pen at each missing point."""
    known = np.isfinite(path.sum(axis=1))
    for run in np.split(np.arange(len(path)), np.flatnonzero(np.diff(known)) + 1):
        if known[run].sum() > 1:
            layer, style = marks.layer, marks.style
            yield Stroke(path[run], style.colour, layer.width, style.dash, layer.opacity)


def _fills(marks: Marks, outline: Floats) -> Iterator[Fill]:
    outline = outline[np.isfinite(outline).all(axis=1)]
    if len(outline) > 2:
        yield Fill(outline, marks.style.colour, marks.layer.opacity)


def _corners(marks: Marks) -> Iterator[tuple[float, ...]]:
    return zip(*(marks.rows[name] for name in ("x", "y", "x_end", "y_end")), strict=True)


def _line(panel: _Panel, marks: Marks) -> Iterator[Item]:
    return _strokes(marks, panel.at(marks.rows["x"], marks.rows["y"]))


def _points(panel: _Panel, marks: Marks) -> Iterator[Item]:
    places, sizes = panel.at(marks.rows["x"], marks.rows["y"]), marks.rows["size"]
    known = np.isfinite(places).all(axis=1)
    for size in np.unique(sizes[known]):
        outline = size * _OUTLINES[marks.style.shape]
        yield Fill(
            outline, marks.style.colour, marks.layer.opacity, places[known & (sizes == size)]
        )


def _segments(panel: _Panel, marks: Marks) -> Iterator[Item]:
    for x, y, x_end, y_end in _corners(marks):
        yield from _strokes(marks, panel.at([x, x_end], [y, y_end]))


def _rule(panel: _Panel, marks: Marks) -> Iterator[Item]:
    across, up = np.array(panel.x[:2]), np.array(panel.y[:2])
    for x in marks.rows.get("x", ()):
        yield from _strokes(marks, panel.at(x, up))
    for y in marks.rows.get("y", ()):
        yield from _strokes(marks, panel.at(across, y))
    for slope in marks.rows.get("slope", ()):
        ends = np.clip(up / slope, *across) if slope else across
        if slope or up[0] <= 0 <= up[1]:
            yield from _strokes(marks, panel.at(ends, np.clip(slope * ends, *up)))


def _band(panel: _Panel, marks: Marks) -> Iterator[Item]:
    x, y, y_end = (marks.rows[name] for name in ("x", "y", "y_end"))
    return _fills(marks, np.vstack([panel.at(x, y), panel.at(x, y_end)[::-1]]))


def _steps(panel: _Panel, marks: Marks) -> Iterator[Item]:
    edges = np.append(marks.rows["x"], marks.rows["x_end"][-1])
    return _fills(marks, panel.at(edges.repeat(2), np.pad(marks.rows["y"].repeat(2), 1)))


def _bars(panel: _Panel, marks: Marks) -> Iterator[Item]:
    for x, y, x_end, y_end in _corners(marks):
        yield from _fills(marks, panel.at([x, x_end, x_end, x], [y, y, y_end, y_end]))


def _labels(panel: _Panel, marks: Marks) -> Iterator[Item]:
    rows = marks.rows
    for (x, y), text, align in zip(
        panel.at(rows["x"], rows["y"]), rows["text"], rows["align"], strict=True
    ):
        if math.isfinite(x + y):
            yield Text(text, x, y, _SIZE, align, marks.style.colour)


_MARKS: dict[str, Callable[[_Panel, Marks], Iterator[Item]]] = {
    "line": _line,
    "points": _points,
    "segments": _segments,
    "rule": _rule,
    "band": _band,
    "steps": _steps,
    "bars": _bars,
    "labels": _labels,
}
