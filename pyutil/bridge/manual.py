"""What the site's reference and R's help pages share: docstrings, examples, and types in words."""

import inspect
import os
import re
import typing
from collections import abc, defaultdict
from concurrent.futures import Executor
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import pyutil
from pyutil.bridge.arguments import members
from pyutil.common.arguments import Numbers
from pyutil.regression.core.model import UtilityModel

Language = Literal["python", "r"]


def sections(item: Any) -> dict[str, str]:
    """Split a docstring at its headings. What comes before the first is under ""."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(item) or "", flags=re.MULTILINE)
    return {name: text.strip() for name, text in zip(["", *parts[1::2]], parts[::2], strict=True)}


def entries(section: str) -> dict[str, str]:
    """Return each unindented line of a section, with the indented text beneath it."""
    found = re.findall(r"^(\S.*)((?:\n(?: .*)?$)*)", section, flags=re.MULTILINE)
    return {term: inspect.cleandoc(text) for term, text in found}


def examples(files: abc.Iterable[Path]) -> dict[str, str]:
    """Read examples by name. Each follows a line `## ` that lists the names it serves."""
    found: dict[str, str] = {}
    for file in sorted(files):
        parts = re.split(r"^## (.+)\n", file.read_text(encoding="utf-8"), flags=re.MULTILINE)
        for names, code in zip(parts[1::2], parts[2::2], strict=True):
            found |= dict.fromkeys(names.split(", "), code.strip())
    return found


class _Words(NamedTuple):
    """What a type is called in each language. R has no words for what it cannot pass."""

    python: str
    r: str | None
    #: What several are called, in a list of them.
    plural: str = ""


def _same(words: str, plural: str = "") -> _Words:
    return _Words(words, words, plural)


_TEXT, _NUMBER = _same("text", "strings"), _same("a number", "numbers")
_PATH = _same("a path", "paths")
_NUMBERS = _Words(
    "a number, or several in a list, array, dict, Series or data frame",
    "a number, or a vector, matrix or data frame of numbers",
    "numbers or arrays",
)
#: An annotation that has all of a row's types is given that row's words, so unions come first.
_TYPES: list[tuple[Any, _Words]] = [
    (Numbers, _NUMBERS),
    (ArrayLike, _same("a column's name, or one value for each row")),
    (str | Path, _PATH),
    (str | os.PathLike[str], _PATH),
    (str, _TEXT),
    (float, _NUMBER),
    (int, _same("a whole number", "whole numbers")),
    (bool, _Words("`True` or `False`", "`TRUE` or `FALSE`")),
    (abc.Hashable, _same("a name", "names")),
    (tuple[float, float], _same("two numbers")),
    (pd.DataFrame, _same("a data frame", "data frames")),
    (UtilityModel, _same("a regression model", "regression models")),
    (np.random.Generator, _Words("a NumPy random generator", None)),
    (Executor, _Words("an executor from `concurrent.futures`", "a whole number")),
]
_ROWS = _Words("a data frame, an array or a list", "a data frame, a matrix or a vector")
_VALUES = _Words("one value, or several in a list, array or Series", "one value or a vector")
_MATRIX = _Words(
    "an array, a data frame or a dict of them", "a matrix, a data frame or a list of them"
)
_BY_NAME = _Words("a dict, a Series or a data frame", "a named vector or a data frame")
#: The arguments whose annotation is `Any` or `object`, and so says nothing.
_UNTYPED = {
    **dict.fromkeys(["responses", "disutilities"], _ROWS),
    **dict.fromkeys(["age", "sex", "index", "states"], _VALUES),
    **dict.fromkeys(["baseline", "female", "male"], _same("text or a number")),
    "weights": _Words("a list, array, dict or Series of numbers", "a vector of numbers"),
    "covariance": _Words("an array or a data frame", "a matrix or a data frame"),
    "two_part_model: covariance": _MATRIX,
    "two_part_model: cholesky": _MATRIX,
    "coefficients": _same("a data frame"),
    "custom_value_set: coefficients": _BY_NAME,
    "custom_value_set: values": _BY_NAME,
    "table": _same("a data frame or a list of data frames"),
}


def accepted(function: abc.Callable[..., Any], names: list[str], language: Language) -> str:
    """Say in a sentence what some arguments accept. It is empty if there are no words for that."""
    alike = defaultdict(list)
    for name in names:
        if words := _argument(function, inspect.signature(function).parameters[name], language):
            alike[words].append(f"`{name}`")
    return " ".join(
        f"Accepts {words}."
        if len(which) == len(names)
        else f"{_listed(which, 'and')} accept{'s' * (len(which) == 1)} {words}."
        for words, which in alike.items()
    )


def _argument(function: Any, parameter: inspect.Parameter, language: Language) -> str:
    annotation, name = parameter.annotation, parameter.name
    if annotation in (Any, object):
        words = _UNTYPED.get(f"{function.__name__}: {name}", _UNTYPED.get(name))
        found = [words] if words else []
    elif name == "ax":
        # Its annotation is text, so that matplotlib is not loaded for it.
        found = [_Words("matplotlib axes", None)]
    elif name in ("formula", "membership", "disutility") and _is_text(annotation):
        found = [_Words("a formula in R's notation, as text", "a formula")]
    else:
        found = _alternatives(annotation)
    return _listed([getattr(words, language) for words in found], "or")


def _is_text(annotation: Any) -> bool:
    return set(members(annotation)) - {type(None)} == {str}


def _alternatives(annotation: Any) -> list[_Words]:
    left = [member for member in members(annotation) if member is not type(None)]
    found = []
    for union, words in _TYPES:
        if all(member in left for member in members(union)):
            left = [member for member in left if member not in members(union)]
            found.append(words)
    return [*found, *filter(None, map(_compound, left))]


def _compound(annotation: Any) -> _Words | None:
    """Describe a container, a function, a choice of words or one of pyutil's own results."""
    origin, inner = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Literal:
        return _same(_listed([f'`"{choice}"`' for choice in inner], "or"))
    if origin is abc.Callable:
        return _same("a function")
    if origin in (abc.Mapping, abc.Sequence, abc.Iterable, list):
        held = _alternatives(inner[-1])
        plurals = [words.plural for words in held if words.plural]
        of = f" of {_listed(plurals, 'or')}" if plurals else ""
        simple = {*plurals} <= {"strings", "numbers", "whole numbers", "names", "paths"}
        in_r = "vector" if simple and plurals else "list"
        if origin is abc.Mapping:
            return _Words(f"a dict{of}", f"a named {in_r}{of}")
        return _Words(f"a list{of}", f"a {in_r}{of}")
    makers = _makers().get(_name(annotation))
    return _same(f"a result of {_listed(makers, 'or')}") if makers else None


@cache
def _makers() -> dict[str, list[str]]:
    """List the public functions that return each type."""
    found = defaultdict(list)
    for name in dir(pyutil):
        if inspect.isfunction(function := getattr(pyutil, name)):
            found[_name(inspect.signature(function).return_annotation)].append(f"`{name}`")
    return found


def _name(annotation: Any) -> str:
    """Name a class, which an annotation may give as text so that its module is not loaded."""
    return str(getattr(annotation, "__name__", annotation))


def _listed(phrases: abc.Iterable[str | None], conjunction: str) -> str:
    """Join phrases, with semicolons if any has alternatives of its own."""
    *first, last = [*dict.fromkeys(filter(None, phrases))] or [""]
    if first and any(" or " in phrase for phrase in [*first, last]):
        return f"{'; '.join(first)}; {conjunction} {last}"
    return f"{', '.join(first)} {conjunction} {last}" if first else last
