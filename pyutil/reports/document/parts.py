"""What a document is made of. Text is only ever text: no part of it is read as markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pyutil.reports.charts import Chart
from pyutil.reports.charts.drawing import Drawing
from pyutil.reports.charts.layout import laid_out
from pyutil.tables import Source


class Heading(NamedTuple):
    """A column's heading, and whether the column is of figures, which are set to the right."""

    text: str
    numeric: bool


@dataclass(frozen=True, eq=False)
class Table:
    """A numbered table of text."""

    caption: str
    headings: Sequence[Heading]
    #: Runs of rows, each under its own subheading unless that is empty.
    runs: dict[str, list[list[str]]]
    note: "Sequence[Inline]" = ()
    #: Whether the last row of each run is a total.
    totals: bool = False

    @property
    def rows(self) -> list[list[str]]:
        """All the rows, without their subheadings."""
        return [row for rows in self.runs.values() for row in rows]


@dataclass(frozen=True, eq=False)
class Figure:
    """A numbered figure, with what it shows in words for those who cannot see it."""

    #: The kind of figure, by which a user can ask for it.
    name: str
    caption: str
    chart: Chart
    description: str
    note: "Sequence[Inline]" = ()

    @cached_property
    def drawing(self) -> Drawing:
        """The chart as it is laid out, once for every rendering."""
        return laid_out(self.chart)


#: Text, a source to cite by its number, or a table or figure to refer to by its number.
Inline = str | Source | Table | Figure


class Paragraph:
    """Running text, which may open with a few words in bold."""

    def __init__(self, *parts: Inline, lead: str = "") -> None:
        self.parts, self.lead = parts, lead


@dataclass(frozen=True)
class Bullets:
    """A list of points."""

    items: Sequence[str]


@dataclass(frozen=True, eq=False)
class Section:
    """A numbered heading and what stands under it. One with nothing under it is left out."""

    title: str
    blocks: "Sequence[Block]"
    #: The name by which a link finds it, if not its number.
    anchor: str = ""


Block = Paragraph | Bullets | Table | Figure | Section


@dataclass(frozen=True)
class Document:
    """A title and a summary, then a list of contents, the sections and the references."""

    title: str
    summary: Sequence[Block]
    sections: Sequence[Section]
