"""Run a function or a method for R. Errors and warnings come back as data."""

import importlib
import inspect
import traceback
import types
import typing
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from functools import cache, partial
from typing import Any

import pyutil
from pyutil.bridge.arguments import adapt
from pyutil.bridge.child import SPAWN, in_child_process
from pyutil.bridge.columns import Node
from pyutil.bridge.messages import in_r
from pyutil.bridge.unusable import sparing_unusable
from pyutil.bridge.values import RFunctionFailed, decode, encode, r_classes
from pyutil.common.arguments import whole_number
from pyutil.common.results import LOGICALS
from pyutil.errors import PyutilError, PyutilWarning

#: These start R through rpy2, which must not happen inside a process that is R already.
_IN_A_CHILD_PROCESS = {"validate"}
#: These would be incomplete without any one column of their table.
_NEED_EVERY_COLUMN = {"write_table"}


def call(name: str, arguments: dict[str, Node], owner: Node | None = None) -> Node:
    """Call a public function or, given its `owner`, a method.

    The reply has `warnings`, and a `value` or an `error`. It has neither if an R function that
    was among the arguments failed, since R holds that error itself.
    """
    # reticulate turns an empty list of arguments into a list, not a dict.
    arguments = dict(arguments)
    answer = partial(_answer, name, owner)
    if owner is not None or name not in _IN_A_CHILD_PROCESS:
        return copy_context().run(answer, arguments)
    try:
        return in_child_process(answer, arguments)
    except PyutilError as error:
        return {"error": _condition(error)}


def _answer(name: str, owner: Node | None, arguments: dict[str, Node]) -> Node:
    LOGICALS.set(("FALSE", "TRUE"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PyutilWarning)
        try:
            value = sparing_unusable(
                lambda: encode(_run(name, owner, arguments)),
                arguments,
                may_omit=name not in _NEED_EVERY_COLUMN,
            )
            reply = {"value": value}
        except RFunctionFailed:
            reply = {}
        except Exception as error:
            reply = {"error": _condition(error)}
    messages = dict.fromkeys(in_r(str(each.message)) for each in caught)
    return reply | {"warnings": list(messages)}


def _run(name: str, owner: Node | None, nodes: dict[str, Node]) -> Any:
    function = _function(name) if owner is None else getattr(decode(owner), name)
    annotations = _annotations(getattr(function, "__func__", function))
    first = list(inspect.signature(function).parameters.values())[:1]
    subject = [each.name for each in first if each.kind != each.KEYWORD_ONLY]
    arguments = {
        key: adapt(key, decode(node), annotations.get(key, Any), is_subject=key in subject)
        for key, node in nodes.items()
    }
    if arguments.get("executor") is None:
        return function(**arguments)
    workers = ProcessPoolExecutor(whole_number("executor", arguments["executor"], low=1), SPAWN)
    try:
        return function(**arguments | {"executor": workers})
    finally:
        workers.shutdown(cancel_futures=True)


def _function(name: str) -> Any:
    """Find a public function or, by a path such as "bridge.models.linearised", any other."""
    module, _, name = name.rpartition(".")
    return getattr(importlib.import_module(f"pyutil.{module}") if module else pyutil, name)


@cache
def _annotations(function: Callable[..., Any]) -> dict[str, Any]:
    """Resolve each annotation apart: some name classes that are imported only to check types."""
    annotations: dict[str, Any] = {}
    for name, parameter in inspect.signature(function).parameters.items():
        holder = types.SimpleNamespace(__annotations__={name: parameter.annotation})
        with suppress(NameError, TypeError):
            annotations |= typing.get_type_hints(holder, inspect.unwrap(function).__globals__)
    return annotations


def _condition(error: Exception) -> Node:
    if isinstance(error, PyutilError):
        return {"message": in_r(str(error)), "classes": r_classes(type(error))}
    # These speak of Python's objects, which mean nothing in R.
    is_obscure = isinstance(error, AttributeError | LookupError | TypeError) or not str(error)
    cause = "" if is_obscure else f" ({in_r(str(error)).rstrip('.')})"
    return {
        "message": (
            f"pyutil could not work with these arguments{cause}. Check each against the help "
            "page. If they are right, please report the error's $traceback."
        ),
        "classes": ["pyutil_python_error", "pyutil_error"],
        "traceback": "".join(traceback.format_exception(error)),
    }
