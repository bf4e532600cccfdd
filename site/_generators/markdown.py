"""Write Markdown from text that is not Markdown."""

import re
from collections.abc import Iterable, Sequence


def escape(text: object) -> str:
    """Keep text as it reads, on one line: `--age` stays two hyphens and `@` cites nothing."""
    pieces = " ".join(str(text).split()).split("`")
    # Between backticks, a backslash would be shown.
    pieces[::2] = [re.sub(r'[\\*_@$|<>\[\]~^"]|-(?=-)', r"\\\g<0>", prose) for prose in pieces[::2]]
    return "`".join(pieces)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], alignments: str = "") -> str:
    """Lay out cells of Markdown. `alignments` has "l" or "r" for each column."""
    rules = ["--:" if side == "r" else ":--" for side in alignments.ljust(len(headings), "l")]
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, rules, *rows])


def paragraphs(*parts: str) -> str:
    """Join the parts that are not empty."""
    return "\n\n".join(filter(None, parts)) + "\n"
