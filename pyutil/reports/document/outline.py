"""Number a document's sections, tables, figures and references, the same for every rendering."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from pyutil.reports.document.parts import (
    Block,
    Document,
    Figure,
    Inline,
    Paragraph,
    Section,
    Table,
)
from pyutil.tables import Source


class Entry(NamedTuple):
    """A part in its place. `kind` is its class's name."""

    kind: str
    part: Block
    number: str = ""
    anchor: str = ""
    #: How deep a section lies, from 1, and what it holds.
    level: int = 0
    entries: Sequence["Entry"] = ()


class Run(NamedTuple):
    """A piece of a paragraph, and the anchor that it leads to, if any."""

    text: str
    anchor: str = ""


class Outline:
    """A document with everything numbered. Sources are numbered as they are first cited."""

    def __init__(self, document: Document) -> None:
        self.title = document.title
        self._counts: Counter[str] = Counter()
        self._captioned: dict[Table | Figure, Entry] = {}
        self._cited: list[Source] = []
        self.summary = self._entries(document.summary, ())
        self.sections = self._entries(document.sections, ())
        self.references = list(dict.fromkeys(source.citation for source in self._cited))

    @property
    def figures(self) -> list[Figure]:
        """The figures, in the order of their numbers."""
        return [part for part in self._captioned if isinstance(part, Figure)]

    def contents(self) -> Iterator[Entry]:
        """Yield the sections of the first two levels."""
        for section in self.sections:
            yield section
            yield from (entry for entry in section.entries if entry.level)

    def runs(self, parts: Iterable[Inline]) -> Iterator[Run]:
        """Write out running text. Sources that stand together share their brackets."""
        for cites, together in groupby(parts, lambda part: isinstance(part, Source)):
            runs = map(self._run, together)
            if not cites:
                yield from runs
                continue
            for index, run in enumerate(sorted(set(runs), key=lambda run: int(run.text))):
                yield from (Run(", " if index else "\N{NO-BREAK SPACE}["), run)
            yield Run("]")

    def _run(self, part: Inline) -> Run:
        if isinstance(part, str):
            return Run(part)
        if isinstance(part, Source):
            number = self.references.index(part.citation) + 1
            return Run(str(number), f"reference_{number}")
        entry = self._captioned[part]
        return Run(f"{entry.kind} {entry.number}", entry.anchor)

    def _entries(self, blocks: Iterable[Block], within: tuple[int, ...]) -> list[Entry]:
        entries: list[Entry] = []
        for block in blocks:
            if not isinstance(block, Section):
                entries.append(self._entry(block))
                continue
            place = (*within, 1 + sum(entry.kind == "Section" for entry in entries))
            if held := self._entries(block.blocks, place):
                number = ".".join(map(str, place))
                anchor = block.anchor or f"section_{number.replace('.', '_')}"
                entries.append(Entry("Section", block, number, anchor, len(place), held))
        return entries

    def _entry(self, block: Block) -> Entry:
        kind = type(block).__name__
        parts = block.parts if isinstance(block, Paragraph) else getattr(block, "note", ())
        self._cited += (part for part in parts if isinstance(part, Source))
        if not isinstance(block, Table | Figure):
            return Entry(kind, block)
        self._counts[kind] += 1
        number = str(self._counts[kind])
        self._captioned[block] = Entry(kind, block, number, f"{kind.lower()}_{number}")
        return self._captioned[block]
