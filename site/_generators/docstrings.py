"""Write the reference's entry for a function or a class, with its examples."""

import inspect
import re
from collections.abc import Iterator, Mapping
from textwrap import indent
from typing import Any

import pyutil
from _generators.languages import LANGUAGES, examples, section
from _generators.markdown import paragraphs
from pyutil.bridge import manual
from pyutil.common.results import Result
from pyutil.regression.core.model import UtilityModel

#: The address of each public name's entry.
Links = Mapping[str, str]


def document(name: str, item: Any, links: Links) -> str:
    """Return the section on a function, or on a class and its members."""
    if inspect.isfunction(item):
        return paragraphs(f"## {name} {{#{name}}}", _function(name, item, None, links))
    fields, brief, methods = section(item, "Attributes"), {}, []
    for part, member in _members(item):
        if isinstance(member, property):
            fields.setdefault(part, manual.sections(member)[""])
        elif len(inspect.signature(member).parameters) == 1:
            brief[f"{part}()"] = " ".join([manual.sections(member)[""], *_returned(member)])
        else:
            whole = f"{name}.{part}"
            methods += [f"### {whole} {{#{whole}}}", _function(whole, member, item, links)]
    shared = "It also has the methods of [every model](regression.qmd#UtilityModel)."
    return paragraphs(
        f"## {name} {{#{name}}}",
        _linked(_prose(item), links),
        shared * (UtilityModel in item.__mro__[1:]),
        _part("Fields", _definitions(_as_code(fields))),
        _part("Methods", _definitions(_as_code(brief))),
        *methods,
    )


def _members(item: type) -> Iterator[tuple[str, Any]]:
    """List a class's methods and properties, but for those described once for many classes."""
    if issubclass(item, BaseException):
        return
    bases = [base for base in (Result, UtilityModel) if base in item.__mro__[1:]]
    for name, member in inspect.getmembers_static(item):
        is_own = all(member is not inspect.getattr_static(base, name, None) for base in bases)
        is_code = inspect.isfunction(member) or isinstance(member, property)
        common = name.startswith("_") or name in {"title", "sources", "describe", "citations"}
        if is_own and is_code and not common and member.__doc__:
            yield name, member


def _returned(method: Any) -> list[str]:
    return list(section(method, "Returns").values())


def _prose(item: Any) -> str:
    parts = manual.sections(item)
    return paragraphs(parts[""], parts.get("Notes", "")).strip()


def _function(name: str, function: Any, owner: type | None, links: Links) -> str:
    """Give a tab for each language, with the signature, the arguments and an example."""
    # A word in backticks is a link only where it cannot be an argument.
    taken = {name, *inspect.signature(function).parameters}
    links = {other: address for other, address in links.items() if other not in taken}
    tabs = []
    for title, language in LANGUAGES.items():
        usage = language.usage(function, owner)
        arguments = {terms: _linked(text, links) for terms, text in usage.arguments.items()}
        returns = {
            f"[`{kind}`]({links[kind]})" if kind in links else kind: _linked(text, links)
            or _summary(kind)
            for kind, text in usage.returns.items()
        }
        tabs += [
            f"#### {title}",
            f"```{{.{title.lower()} .signature}}\n{usage.signature}\n```",
            _part("Arguments", _definitions(_as_code(arguments))),
            _part("Returns", _definitions(returns)),
            _part("Example", _example(name, title)),
        ]
    return paragraphs(
        _linked(_prose(function), links), '::: {.panel-tabset group="language"}', *tabs, ":::"
    )


def _summary(kind: str) -> str:
    """Say what one of pyutil's own classes is."""
    return (
        inspect.getdoc(getattr(pyutil, kind)).partition("\n")[0] if kind in pyutil.__all__ else ""
    )


def _example(name: str, title: str) -> str:
    if name not in examples("Python"):
        return ""
    language = LANGUAGES[title]
    # In R a method is a function, and goes by its own name.
    code = examples(title)[name.rpartition(".")[2] if title == "R" else name]
    return paragraphs(
        f"```{language.fence}\n#| include: false\n{language.start}\n```",
        f"```{language.fence}\n#| fig-alt: A figure drawn by the code above.\n{code}\n```",
    )


def _part(title: str, text: str) -> str:
    return f"[{title}]{{.part}}\n\n{text}" if text else ""


def _as_code(entries: Mapping[str, str]) -> dict[str, str]:
    return {re.sub(r"[^, ]+", r"`\g<0>`", terms): text for terms, text in entries.items()}


def _definitions(entries: Mapping[str, str]) -> str:
    """List terms in a form that fits a phone."""
    return "\n\n".join(
        f"{term}\n:{indent(meaning, '    ')[1:]}" if meaning else term
        for term, meaning in entries.items()
    )


def _linked(text: str, links: Links) -> str:
    return re.sub(
        r"`([^`]+)`",
        lambda code: f"[{code[0]}]({links[code[1]]})" if code[1] in links else code[0],
        text,
    )
