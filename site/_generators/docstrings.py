"""Render a function's or a class's docstring with quartodoc, which only the site's build needs."""

import inspect
from functools import cache
from itertools import groupby
from operator import attrgetter
from textwrap import fill, indent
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
            terms = ", ".join(
                f"`{row.name}`" if row.name else row.annotation.strip("()") for row in alike
            )
            entries.append(f"{terms}\n:{indent(meaning, '    ')[1:]}" if meaning else terms)
        return "\n\n".join(entries)


def document(item: Any) -> str:
    """Return the signature and docstring of a function, or the docstrings of a class."""
    source = _package()[f"{item.__module__.removeprefix('pyutil.')}.{item.__name__}"]
    members = source.all_members if inspect.isclass(item) else {}
    return paragraphs(
        _entry(item, source, level=3),
        *(
            f"### {source.name}.{name} {{#{source.name}.{name}}}\n\n"
            + _entry(getattr(item, name, None), member, level=4)
            for name, member in members.items()
            if _worth_listing(name, member)
        ),
    )


def _worth_listing(name: str, member: Any) -> bool:
    """Leave out private members, and those that the index describes once for all results."""
    common = {"title", "sources", "describe", "citations", "to_dict"}
    return member.has_docstring and not name.startswith("_") and name not in common


def _entry(item: Any, source: Any, level: int) -> str:
    signature = _signature(item) if source.is_function else ""
    return paragraphs(signature, _Renderer(header_level=level).render(source))


def _signature(function: Any) -> str:
    """Show defaults by value. quartodoc would name our constants, and drop a leading `*`."""
    signature = inspect.Signature(
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    )
    text = fill(
        f"{function.__name__}{signature}",
        width=80,
        subsequent_indent="    ",
        break_on_hyphens=False,
    )
    return f"```python\n{text}\n```"


@cache
def _package() -> Any:
    """Read the source. Its types are in annotations, so docstrings need not repeat them."""
    return griffe.load(
        pyutil.__path__[0], docstring_parser="numpy", docstring_options={"warnings": False}
    )
