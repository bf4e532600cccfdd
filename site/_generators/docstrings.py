"""Render a function's or a class's docstring with quartodoc, which only the site's build needs."""

import inspect
from functools import cache
from itertools import groupby
from operator import attrgetter
from textwrap import indent
from typing import Any

import griffe
from quartodoc import MdRenderer

import pyutil
from _generators.markdown import paragraphs


class _Renderer(MdRenderer):
    """List parameters in a form that fits a phone. The signature above gives their defaults."""

    style = "pyutil"

    def _render_table(self, rows: list[Any], headers: list[str], style: str) -> str:
        entries = []
        for meaning, alike in groupby(rows, attrgetter("description")):
            terms = [f"`{row.name}`" if row.name else row.annotation for row in alike]
            entries.append(f"{', '.join(terms)}\n:{indent(meaning or '&nbsp;', '    ')[1:]}")
        return "\n\n".join(entries)


def document(item: Any) -> str:
    """Return the signature and docstring of a function, or the docstrings of a class."""
    source = _definition(item)
    if not inspect.isclass(item):
        return _entry(source, level=3)
    members = [
        f"### {source.name}.{name} {{#{source.name}.{name}}}\n\n{_entry(member, level=4)}"
        for name, member in source.all_members.items()
        if _worth_listing(name, member)
    ]
    return paragraphs(_entry(source, level=3), *members)


def _worth_listing(name: str, member: Any) -> bool:
    """Leave out private members, and what all results share unless this one says more of it."""
    if name.startswith("_") or name == "title" or not member.has_docstring:
        return False
    return not (member.inherited and member.final_target.parent.name == "Result")


def _entry(source: Any, level: int) -> str:
    renderer = _Renderer(header_level=level, display_name="name")
    signature = renderer.signature(source) if source.is_function else ""
    return paragraphs(signature, renderer.render(source))


def _definition(item: Any) -> Any:
    return _package()[f"{item.__module__.removeprefix('pyutil.')}.{item.__name__}"]


@cache
def _package() -> Any:
    """Read the source. Its types are in annotations, so docstrings need not repeat them."""
    return griffe.load(
        pyutil.__path__[0], docstring_parser="numpy", docstring_options={"warnings": False}
    )
