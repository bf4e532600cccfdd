"""A drawing as strokes, fills and texts, and that drawing as SVG or PNG.

The report's figures are made this way because importing matplotlib and drawing one figure with it
take longer than the whole appraisal. Lengths are in points, from the top left.
"""

import html
import io
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from pyutil.common.arguments import Floats
from pyutil.reports.charts.styles import INK, Dash

Align = Literal["left", "center", "right"]

#: The distance between lines of text, as a multiple of its size.
LEADING = 1.25
#: The lengths drawn and left out in turn, as multiples of a line's width.
_DASHES = {"solid": (), "dashed": (3.7, 1.6), "dotted": (1, 1.65), "dotdash": (6.4, 1.6, 1, 1.6)}
_PIXELS_PER_POINT = 2.5
#: Pillow does not smooth edges, so shapes are drawn this many times too large and then reduced.
_OVERSIZE = 2


class Stroke(NamedTuple):
    """A line through some points, which are the rows of `path`."""

    path: Floats
    colour: str
    width: float
    dash: Dash = "solid"
    opacity: float = 1.0


class Fill(NamedTuple):
    """A polygon, stamped once at each row of `places`."""

    outline: Floats
    colour: str
    opacity: float = 1.0
    places: Floats = np.zeros((1, 2))


class Text(NamedTuple):
    """One line of text, whose middle is at the height `y`."""

    text: str
    x: float
    y: float
    size: float
    align: Align = "center"
    colour: str = INK
    bold: bool = False
    #: Whether it runs up the page, centred on its place.
    upright: bool = False


class Drawing(NamedTuple):
    """Shapes from the back to the front, with the texts over them."""

    width: float
    height: float
    shapes: list[Stroke | Fill]
    texts: list[Text]


def text_width(text: str, size: float) -> float:
    """Measure the longest line of a text. A browser's font is no wider than this one."""
    font = _font(size, bold=False)
    return max(map(font.getlength, text.split("\n"))) / _PIXELS_PER_POINT


def as_svg(drawing: Drawing) -> bytes:
    """Write a drawing as SVG, in which text stays text."""
    width, height = round(drawing.width), round(drawing.height)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}pt" height="{height}pt" font-family="Arial, Liberation Sans, sans-serif">',
        *(_svg_shape(shape, index) for index, shape in enumerate(drawing.shapes)),
        *map(_svg_text, drawing.texts),
        "</svg>",
    ]
    return "\n".join(parts).encode()


def as_png(drawing: Drawing) -> bytes:
    """Write a drawing as PNG."""
    scale = _PIXELS_PER_POINT * _OVERSIZE
    large = Image.new("RGB", (round(drawing.width * scale), round(drawing.height * scale)), "white")
    pen = ImageDraw.Draw(large, "RGBA")
    for shape in drawing.shapes:
        colour = (*ImageColor.getrgb(shape.colour), round(255 * shape.opacity))
        if isinstance(shape, Fill):
            stamps = (shape.outline + shape.places[:, None]) * scale
            for polygon in stamps.reshape(len(stamps), -1).tolist():
                pen.polygon(polygon, colour)
        else:
            for piece in _dashes(shape):
                pen.line((piece * scale).ravel().tolist(), colour, round(shape.width * scale))
    image = large.reduce(_OVERSIZE)
    for text in drawing.texts:
        _paint_text(image, text)
    file = io.BytesIO()
    # A palette halves both the time and the size. It averages colours, so white is put back.
    indexed = image.quantize(255, Image.Quantize.FASTOCTREE)
    indexed.putpalette([255 if level > 252 else level for level in indexed.getpalette() or []])
    indexed.save(file, "png", compress_level=1)
    return file.getvalue()


def _svg_points(points: Floats) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())


def _svg_shape(shape: Stroke | Fill, index: int) -> str:
    if isinstance(shape, Stroke):
        dashes = " ".join(f"{shape.width * length:.1f}" for length in _DASHES[shape.dash])
        return (
            f'<polyline points="{_svg_points(shape.path)}" fill="none" stroke="{shape.colour}" '
            f'stroke-width="{shape.width:g}" stroke-dasharray="{dashes or "none"}" '
            f'stroke-linejoin="round" opacity="{shape.opacity:g}"/>'
        )
    stamps = (f'<use href="#s{index}" x="{x:.1f}" y="{y:.1f}"/>' for x, y in shape.places.tolist())
    return (
        f'<defs><polygon id="s{index}" points="{_svg_points(shape.outline)}" '
        f'fill="{shape.colour}" fill-opacity="{shape.opacity:g}"/></defs>{"".join(stamps)}'
    )


def _svg_text(text: Text) -> str:
    anchor = {"left": "start", "center": "middle", "right": "end"}[text.align]
    return (
        f'<text transform="translate({text.x:.1f} {text.y:.1f}) rotate({-90 * text.upright})" '
        f'dy="0.35em" font-size="{text.size:g}" font-weight="{700 if text.bold else 400}" '
        f'text-anchor="{anchor}" fill="{text.colour}">{html.escape(text.text)}</text>'
    )


def _dashes(stroke: Stroke) -> Iterator[Floats]:
    """Cut a stroke into the pieces that are drawn."""
    path, pattern = stroke.path, np.multiply(_DASHES[stroke.dash], stroke.width)
    if not pattern.size:
        yield path
        return
    along = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
    cuts = np.append(0, np.tile(pattern, int(along[-1] / pattern.sum()) + 1).cumsum())
    ends = np.column_stack([np.interp(cuts, along, each) for each in path.T])
    corners = np.searchsorted(along, cuts)
    for at in range(0, len(cuts) - 1, 2):
        yield np.vstack([ends[at], path[corners[at] : corners[at + 1]], ends[at + 1]])


def _paint_text(image: Image.Image, text: Text) -> None:
    font = _font(text.size, text.bold)
    x, y = text.x * _PIXELS_PER_POINT, text.y * _PIXELS_PER_POINT
    if not text.upright:
        anchor = {"left": "lm", "center": "mm", "right": "rm"}[text.align]
        ImageDraw.Draw(image).text((x, y), text.text, text.colour, font, anchor)
        return
    length, depth = int(font.getlength(text.text)) + 2, int(2 * text.size * _PIXELS_PER_POINT)
    mask = Image.new("L", (length, depth))
    ImageDraw.Draw(mask).text((length / 2, depth / 2), text.text, 255, font, "mm")
    corner = round(x - depth / 2), round(y - length / 2)
    image.paste(text.colour, corner, mask.rotate(90, expand=True))


@cache
def _font(size: float, bold: bool) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Load the font that comes with matplotlib, without importing it."""
    spec, pixels = find_spec("matplotlib"), size * _PIXELS_PER_POINT
    folder = (
        Path(spec.origin if spec and spec.origin else "absent").with_name("mpl-data")
        / "fonts"
        / "ttf"
    )
    # Where a distribution has moved the file, Pillow looks for its name among the system's fonts.
    with suppress(OSError):
        return ImageFont.truetype(str(folder / f"DejaVuSans{'-Bold' * bold}.ttf"), pixels)
    return ImageFont.load_default(pixels)
