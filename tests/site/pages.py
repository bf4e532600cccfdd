"""Read a page of the site, or the README, into its code blocks and its prose."""

import re
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import yaml
from markdown_it import MarkdownIt

from tests.support import ROOT

SITE = ROOT / "site"
# `site` is also a standard module, so the generators are imported from inside the folder.
sys.path.append(str(SITE))

#: The one way to keep a block from running: this comment, on the line above its fence.
NOT_RUN = re.compile(r"\s*<!-- not run: \S.* -->\s*")
INCLUDE = re.compile(r"^\{\{< include (\S+) >\}\}$", re.MULTILINE)
FRONT_MATTER = re.compile(r"\A---\n(.*?)\n---\n", re.DOTALL)
# Without HTML blocks and indented code, a fence is found wherever Quarto would find it.
PARSER = MarkdownIt("commonmark").disable(["html_block", "code"])


@dataclass(frozen=True)
class Block:
    #: What follows the fence, such as "{python}" or "r".
    language: str
    code: str
    line: int
    last_line: int
    marked: bool

    @property
    def options(self):
        """A cell's `#|` options."""
        return yaml.safe_load("\n".join(re.findall(r"^#\s*\| ?(.*)", self.code, re.M))) or {}


@dataclass(frozen=True)
class Page:
    path: Path

    @cached_property
    def text(self):
        return self.path.read_text(encoding="utf-8")

    @cached_property
    def front_matter(self):
        found = FRONT_MATTER.match(self.text)
        return yaml.safe_load(found[1]) if found else {}

    @cached_property
    def blocks(self):
        return _blocks(self.text)

    def examples(self, language):
        """The blocks to run. The README has plain Python blocks where a page has cells."""
        fence = "{python}" if language == "python" and self.path.suffix == ".qmd" else language
        return [block for block in self.blocks if block.language == fence and not block.marked]

    @cached_property
    def markup(self):
        """The text with its includes, and without front matter, code blocks or comments."""
        text = INCLUDE.sub(
            lambda found: (self.path.parent / found[1]).read_text(encoding="utf-8"),
            FRONT_MATTER.sub("", self.text),
        )
        lines = text.splitlines()
        for block in reversed(_blocks(text)):
            lines[block.line - 1 : block.last_line] = [block.code * (block.language == "{=html}")]
        return re.sub(r"<!--.*?-->", "", "\n".join(lines), flags=re.DOTALL)

    @cached_property
    def prose(self):
        """All that can hold a link or a citation, captions included: no inline code or maths."""
        captions = [
            str(value)
            for block in self.examples("python")
            for name, value in block.options.items()
            if name.endswith("-cap")
        ]
        text = "\n\n".join([self.markup, *captions])
        return re.sub(r"(`+).+?\1|\$\$.+?\$\$", "", text, flags=re.DOTALL)


def _blocks(text):
    lines = ["", *text.splitlines()]
    return [
        Block(
            language=token.info.strip(),
            code=token.content,
            line=token.map[0] + 1,
            last_line=token.map[1],
            marked=bool(NOT_RUN.fullmatch(lines[token.map[0]])),
        )
        for token in PARSER.parse(text)
        if token.type == "fence"
    ]


def written_pages():
    """The README and every page that is not generated, by its path in the repository."""
    paths = [path for path in sorted(SITE.rglob("*.qmd")) if path.parent.name != "api"]
    return {path.relative_to(ROOT).as_posix(): Page(path) for path in [ROOT / "README.md", *paths]}
