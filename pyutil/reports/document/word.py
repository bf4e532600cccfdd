"""A document as a Word file whose sections can be pasted into another.

The text is in Word's own styles, and captions and cross-references are fields, so both take the
look and the numbering of the document that they are pasted into. python-docx holds the package,
and templates write its XML, which is many times quicker than building a table cell by cell.
"""

import io
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import docx
import numpy as np
from docx.oxml import parse_xml

from pyutil.reports.charts.drawing import as_png
from pyutil.reports.document.outline import Outline
from pyutil.reports.document.parts import Document, Figure, Table
from pyutil.reports.pages import render_page
from pyutil.reports.text import printable

#: The width of the text on A4 and the most height for a figure, in points.
_WIDTH, _HEIGHT = 482, 620
#: About how wide a character of a table is, and a cell's two margins, in points.
_CHARACTER, _MARGINS = 4.7, 11
#: A word with more characters than this may be broken.
_LONGEST_WORD = 18
_UNUSED_PARTS = ("thumbnail", "stylesWithEffects", "customXml", "extended-properties")


def write_word(
    document: Document, path: Path, png: Callable[[Figure], bytes] = lambda x: as_png(x.drawing)
) -> None:
    """Write a document as a Word file. `png` gives each figure's picture."""
    file: Any = docx.Document()
    outline = Outline(document)
    parts = {
        "styles.xml": file.styles.element,
        "numbering.xml": file.part.numbering_part.element,
        "settings.xml": file.settings.element,
        "body.xml": file.element.body,
    }
    values = {"outline": outline, "picture": partial(_picture, file, png), "widths": column_widths}
    for template, element in parts.items():
        xml = render_page(__package__, template, ids=count(1), **values)
        element[:] = parse_xml(xml.encode())
    footer = file.sections[0].footer.paragraphs[0]._p
    footer[:] = parse_xml(render_page(__package__, "footer.xml").encode())
    _make_ours(file, outline.title)
    file.save(str(path))


def column_widths(table: Table) -> list[int]:
    """Share out a table's width in 5,000ths: so that no word breaks, and then few cells wrap."""
    least, most = [], []
    for heading, *cells in zip(table.headings, *table.rows, strict=True):
        longest = _length(max(cells, key=len))
        word = max(map(_length, set(" ".join([heading.text, *cells]).split(" "))))
        whole = longest if heading.numeric and longest <= _LONGEST_WORD else 0
        least.append(max(min(word, _LONGEST_WORD), whole))
        most.append(max(least[-1], min(longest, 60), min(len(heading.text) / 2, 16)))
    narrow, wide = (_CHARACTER * np.array(each) + _MARGINS for each in (least, most))
    spare = np.clip((_WIDTH - narrow.sum()) / max((wide - narrow).sum(), 1), 0, 1)
    widths = narrow + spare * (wide - narrow)
    return [round(5000 * share) for share in widths / widths.sum()]


def _length(text: str) -> float:
    """Count characters, of which a capital is the wider."""
    return len(text) + 0.4 * sum(map(str.isupper, text))


def _picture(file: Any, png: Callable[[Figure], bytes], figure: Figure) -> dict[str, Any]:
    drawing = figure.drawing
    relation, _ = file.part.get_or_add_image(io.BytesIO(png(figure)))
    scale = 12_700 * min(_WIDTH / drawing.width, _HEIGHT / drawing.height)
    return {"id": relation, "cx": int(scale * drawing.width), "cy": int(scale * drawing.height)}


def _make_ours(file: Any, title: str) -> None:
    """Take out what python-docx's blank document says about itself."""
    for relations in (file.part.package.rels, file.part.rels):
        for key in [key for key, each in relations.items() if each.reltype.endswith(_UNUSED_PARTS)]:
            del relations[key]
    about = file.core_properties
    about.title, about.author, about.comments = printable(title)[:255], "", "Written by pyutil"
    about.created = about.modified = datetime.now(UTC)
