"""Describe how a function is called in R, and in Python."""

import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from textwrap import fill
from typing import Any

from pyutil.bridge import manual

ROOT = Path(__file__).resolve().parents[2]
# R's side comes from the program that writes its help pages, so that the two say the same.
sys.path.append(str(ROOT / "r-bridge/generator"))

import help_pages  # noqa: E402
from api import BY_HAND, Entry, call  # noqa: E402
from docstrings import in_r  # noqa: E402

_WIDTH = 80


@dataclass(frozen=True)
class Usage:
    """A function's signature, and the meaning of each argument and of what it returns."""

    signature: str
    arguments: dict[str, str]
    returns: dict[str, str]


@dataclass(frozen=True)
class Language:
    """What the reference needs to fill one language's tab."""

    #: It is given the function and, for a method, its class.
    usage: Callable[[Any, type | None], Usage]
    fence: str
    example_files: str
    #: The hidden code with which each example starts.
    start: str


def _in_python(function: Any, _owner: type | None) -> Usage:
    bare = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    signature = f"{function.__name__}{inspect.Signature(bare)}"
    return Usage(
        fill(signature, _WIDTH, subsequent_indent="    ", break_on_hyphens=False),
        {
            terms: f"{meaning} {_set_apart(manual.accepted(function, terms.split(', '), 'python'))}"
            for terms, meaning in section(function, "Parameters").items()
        },
        section(function, "Returns"),
    )


def _in_r(function: Any, owner: type | None) -> Usage:
    name = function.__name__
    if name in BY_HAND:
        more = f"As in R's other methods: see `?{name}.pyutil_utility_model`."
        return Usage(f"{name}(x, ...)", {"x": "A model.", "...": more}, {})
    entry = Entry(name, function, owner)
    arguments = help_pages.arguments([entry])
    arguments.pop("...", None)
    for terms in arguments.keys() - {"x"}:
        if accepted := manual.accepted(function, terms.split(", "), "r"):
            arguments[terms] = arguments[terms].replace(accepted, _set_apart(accepted))
    return Usage(
        call(name, entry.formals, width=_WIDTH),
        {terms: in_r(meaning) for terms, meaning in arguments.items()},
        {
            help_pages.returned(kind): in_r(text)
            for kind, text in section(function, "Returns").items()
        },
    )


def _set_apart(accepted: str) -> str:
    return f"[{accepted}]{{.accepts}}"


LANGUAGES = {
    "R": Language(
        _in_r, "r", "r-bridge/generator/examples/*.R", "rm(list = ls())\nlibrary(pyutil)"
    ),
    "Python": Language(
        _in_python, "{python}", "site/reference/examples/*.py", "%reset -f\nimport pyutil as pu"
    ),
}


def section(item: Any, title: str) -> dict[str, str]:
    """Return the entries under one heading of a docstring."""
    return manual.entries(manual.sections(item).get(title, ""))


@cache
def examples(language: str) -> dict[str, str]:
    """Return the examples in "R" or "Python", by the name that each serves."""
    return manual.examples(ROOT.glob(LANGUAGES[language].example_files))
