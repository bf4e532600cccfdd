"""Run a function or a method for R. Errors and warnings come back as data."""

import inspect
import multiprocessing
import traceback
import types
import typing
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, suppress
from functools import cache
from typing import Any

import pyutil
from pyutil.arguments import whole_number
from pyutil.bridge.arguments import adapt
from pyutil.bridge.columns import Node
from pyutil.bridge.values import RFunctionFailed, decode, encode, r_classes
from pyutil.errors import PyutilError, PyutilWarning

#: These start R through rpy2, which must not happen inside a process that is R already.
_IN_A_CHILD_PROCESS = {"validate"}


def call(name: str, arguments: dict[str, Node], owner: Node | None = None) -> Node:
    """Call a public function or, given its `owner`, a method.

    The reply has `warnings`, and a `value` or an `error`. It has neither if an R function that
    was among the arguments failed, since R holds that error itself.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PyutilWarning)
        try:
            reply = {"value": encode(_run(name, arguments or {}, owner))}
        except RFunctionFailed:
            reply = {}
        except Exception as error:
            reply = {"error": _condition(error)}
    messages = dict.fromkeys(str(each.message) for each in caught)
    return reply | {"warnings": list(messages)}


def _run(name: str, nodes: dict[str, Node], owner: Node | None) -> Any:
    function = getattr(pyutil if owner is None else decode(owner), name)
    annotations = _annotations(getattr(function, "__func__", function))
    arguments = {
        key: adapt(key, decode(node), annotations.get(key, Any)) for key, node in nodes.items()
    }
    with ExitStack() as stack:
        if arguments.get("executor") is not None:
            workers = whole_number("executor", arguments["executor"], low=1)
            arguments["executor"] = _processes(stack, workers)
        if owner is None and name in _IN_A_CHILD_PROCESS:
            return _processes(stack, 1).submit(function, **arguments).result()
        return function(**arguments)


def _processes(stack: ExitStack, count: int) -> ProcessPoolExecutor:
    # A forked worker would be a copy of R.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))
    stack.callback(pool.shutdown, cancel_futures=True)
    return pool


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
        return {"message": str(error), "classes": r_classes(type(error))}
    return {
        "message": f"{type(error).__name__}: {error}",
        "classes": ["pyutil_python_error", "pyutil_error"],
        "traceback": "".join(traceback.format_exception(error)),
    }
