"""Write a help page for each function and method, from its docstring and its example."""

import dataclasses
import re
from functools import cache
from pathlib import Path

from api import Entry, call, functions, methods, result_classes
from docstrings import escape, markup
from wrappers import r_class

from pyutil.bridge.manual import accepted, entries, examples, sections
from pyutil.bridge.values import properties, r_classes
from pyutil.regression.core.model import UtilityModel

_USAGE_WIDTH = 80
_AS_IN_GLM = "A column may be written `name`, `~name` or in quotes."
#: What R adds to an argument: of any function, or of one.
_ADDED = {
    "family": 'R\'s own, such as `Gamma(link = "log")`, serves too, and brings its link.',
    "fit_aldvmm: weights": _AS_IN_GLM,
    "fit_two_part: weights": _AS_IN_GLM,
    "threshold_analysis: model": "Named values always come as a list, so write `u$stable`.",
}
#: The arguments that mean something else in R.
_ARGUMENTS = {
    "...": "Must be empty. The arguments after it are given by name, so they cannot be swapped.",
    "ax": "For Python only. Leave it `NULL`.",
    "executor": "The number of worker processes to share the work. By default, none is started.",
    "progress": (
        "`TRUE` for a progress bar, `FALSE` for none, or a function of `done` and `total`. By "
        "default, an interactive session shows a bar after two seconds."
    ),
}
_RETURNS = {
    "float, array or Series": "A vector or matrix",
    "array or DataFrame": "A vector, matrix or data frame",
    "Series or DataFrame": "A vector or data frame",
    "DataFrame": "A data frame",
    "Series": "A named vector",
    "float": "A number",
    "Figure": "A picture, which is drawn when it is printed",
    "str": "Text",
    "Path": "A path",
}


def pages() -> dict[str, str]:
    """Return the Rd of every topic."""
    topics = {entry.name: [entry] for entry in functions()} | methods()
    return {name: _page(name, group) for name, group in topics.items()}


@cache
def _examples() -> dict[str, str]:
    return examples(Path(__file__).with_name("examples").glob("*.R"))


def _page(name: str, group: list[Entry]) -> str:
    parts = sections(group[0].function)
    summary = parts.pop("")
    # A word in backticks is a link only where it cannot be an argument or a column.
    taken = {each.name for entry in group for each in entry.parameters} | {name}
    links = frozenset(entry.name for entry in functions()) - taken
    method_names = [f"{name}.{r_class(entry)}" for entry in group if entry.owner]
    blocks = [
        rf"\name{{{name}}}",
        *(rf"\alias{{{alias}}}" for alias in [name, *method_names]),
        rf"\title{{{markup(summary.splitlines()[0].removesuffix('.'))}}}",
        _block("description", markup(summary, links)),
        _block("usage", _usage(name, group)),
        _block("arguments", _items(arguments(group), links)),
        _block("value", _value(parts.pop("Returns", ""), links)),
        *(
            _block(f"section{{{title}}}", markup(text, links))
            for title, text in parts.items()
            if title not in ("Parameters", "Examples")
        ),
        _block("examples", _examples().get(name, "").replace("\\", "\\\\").replace("%", r"\%")),
    ]
    return "\n".join(filter(None, blocks)) + "\n"


def _block(tag: str, text: str) -> str:
    return f"\\{tag}{{\n{text}\n}}" if text else ""


def _items(items: dict[str, str], links: frozenset[str]) -> str:
    return "\n".join(rf"\item{{{term}}}{{{markup(text, links)}}}" for term, text in items.items())


def _usage(name: str, group: list[Entry]) -> str:
    lines = [f"{name}(x, ...)"] if group[0].owner else []
    for entry in group:
        text = escape(call(name, entry.formals, width=_USAGE_WIDTH))
        head = rf"\method{{{name}}}{{{r_class(entry)}}}" if entry.owner else name
        lines.append(head + text.removeprefix(name))
    return "\n\n".join(lines)


def arguments(group: list[Entry]) -> dict[str, str]:
    """Say what each argument of a function, or of some methods, means in R."""
    items = {}
    if owners := tuple(entry.owner for entry in group if entry.owner):
        items["x"] = _made_by(owners)
    for entry in group:
        for terms, text in entries(sections(entry.function).get("Parameters", "")).items():
            done = {*_ARGUMENTS, *(term for key in items for term in key.split(", "))}
            if ours := [term for term in terms.split(", ") if term not in done]:
                keys = [key for term in ours for key in (term, f"{entry.name}: {term}")]
                added = [_ADDED[key] for key in keys if key in _ADDED]
                accepts = accepted(entry.function, ours, "r")
                words = [_with_named_lists(text, accepts), accepts, *added]
                items[", ".join(ours)] = " ".join(filter(None, words))
    formals = {formal.split(" = ")[0] for entry in group for formal in entry.formals}
    return items | {name: text for name, text in _ARGUMENTS.items() if name in formals}


def _with_named_lists(text: str, accepts: str) -> str:
    """Rename Python's mapping only where one is taken, since a mapping also predicts utility."""
    if not re.search("list|vector", accepts):
        return text
    pythons = r"\b([Aa])\smapping\b(?!(?:,|\sor)\s(?:a\s)?Series|\stable)"
    return re.sub(pythons, r"\1 named list or vector", text)


def _made_by(owners: tuple[type, ...]) -> str:
    if owners == (UtilityModel,):
        return "Any regression model."
    classes = {cls.__name__ for cls in result_classes() if issubclass(cls, owners)}
    if len(classes) == len(result_classes()):
        return "Any result or model."
    makers = [
        f"`{entry.name}`"
        for entry in functions()
        if classes & set(entries(sections(entry.function).get("Returns", "")))
    ]
    return f"A result of {' or '.join(filter(None, [', '.join(makers[:-1]), *makers[-1:]]))}."


def returned(kind: str) -> str:
    """Name in R's terms the kind of value that a docstring says is returned."""
    return _RETURNS.get(kind.removeprefix("pandas."), kind)


def _value(section: str, links: frozenset[str]) -> str:
    classes = {cls.__name__: cls for cls in result_classes()}
    paragraphs = []
    for kind, text in entries(section).items():
        if cls := classes.get(kind):
            paragraphs += _result(cls, text, links)
        else:
            paragraphs.append(markup(f"{returned(kind)}. {text}".strip(), links))
    return "\n\n".join(paragraphs)


def _result(cls: type, text: str, links: frozenset[str]) -> list[str]:
    parts = sections(cls)
    fields = entries(parts.get("Attributes", ""))
    for name in properties(cls):
        fields.setdefault(name, sections(getattr(cls, name))[""])
    described = {name for terms in fields for name in terms.split(", ")}
    others = [f"`{each.name}`" for each in dataclasses.fields(cls) if each.name not in described]
    own = [f"`{name}`" for name in methods() if callable(getattr(cls, name, None))]
    return [
        markup(f"{parts[''].splitlines()[0]} {text}".strip(), links),
        markup(f"Its class is `{r_classes(cls)[0]}`, with the methods {', '.join(own)}", methods())
        + r" and those of \link[=pyutil_result]{every result}. "
        + markup(f"It holds {', '.join(others)} and:" if others else "It holds:"),
        _items(fields, frozenset()),
    ]
