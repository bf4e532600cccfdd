"""Any value as a tree of nodes, and back. See R/encode.R and R/decode.R.

R keeps a result's node beside its own view of it, and sends that node back unread. So `decode`
must undo `encode` in every respect that a method relies on.
"""

import dataclasses
import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pyutil.bridge.columns import LARGEST_INTEGER, Node, decode_column, encode_column, value_labels
from pyutil.bridge.stored import rebuilt, stored_name
from pyutil.bridge.unusable import was_read
from pyutil.common.results import Result, fields_of

_DOTS_PER_INCH = 200


class RFunctionFailed(BaseException):
    """Unwinds Python, past any `except Exception`, so that R can raise its own condition."""


def encode(value: Any) -> Node:
    """Encode what a function returns."""
    if isinstance(value, np.bool_ | np.integer | np.floating | np.str_):
        value = value.item()
    if value is None or isinstance(value, str | float):
        return {"kind": "scalar", "value": value}
    if isinstance(value, int) and abs(value) <= LARGEST_INTEGER:
        return {"kind": "scalar", "value": value}
    if dataclasses.is_dataclass(value):
        return _encode_instance(value)
    for types, encoder in _ENCODERS:
        if isinstance(value, types):
            return encoder(value)
    if pd.api.types.is_scalar(value):
        return {"kind": "cell", "values": encode_column(np.array([value], dtype=object))}
    if (figures := sys.modules.get("matplotlib.figure")) and isinstance(value, figures.Figure):
        return _encode_figure(value)
    raise TypeError(f"A {type(value).__name__} cannot cross to R.")


def decode(node: Node) -> Any:
    """Decode an argument."""
    return _DECODERS[node["kind"]](node)


def r_classes(cls: type) -> list[str]:
    """Name the S3 classes of a result or an error: `InputError` is `pyutil_input_error`."""
    names = [base.__name__.removeprefix("Pyutil") for base in cls.__mro__ if _is_ours(base)]
    return ["pyutil" + re.sub("(?=[A-Z])", "_", name).lower() for name in names]


@cache
def properties(cls: type) -> list[str]:
    """Name the public properties of a class, which R shows as fields."""
    public = [name for name in dir(cls) if not name.startswith("_")]
    return [name for name in public if isinstance(getattr(cls, name), property | cached_property)]


def _is_ours(cls: type) -> bool:
    return cls.__module__.startswith("pyutil.")


def _encode_instance(value: Any) -> Node:
    cls: type = type(value)
    node = {
        "kind": "instance",
        "name": stored_name(cls),
        "fields": {name: encode(field) for name, field in fields_of(value).items()},
    }
    if not isinstance(value, Result):
        return node
    derived = {name: encode(getattr(value, name)) for name in properties(cls)}
    return node | {"classes": r_classes(cls), "properties": derived}


def _decode_instance(node: Node) -> Any:
    return rebuilt(node["name"], {name: decode(field) for name, field in node["fields"].items()})


def _encode_labels(index: "pd.Index[Any]") -> Node:
    if isinstance(index, pd.RangeIndex) and index.step == 1 and index.name is None:
        return {"start": index.start, "length": len(index)}
    levels = [encode_column(index.get_level_values(level)) for level in range(index.nlevels)]
    return {"levels": levels, "names": _encode_each(index.names)}


def _decode_labels(node: Node) -> Any:
    if "start" in node:
        return pd.RangeIndex(node["start"], node["start"] + node["length"])
    levels, names = list(map(decode_column, node["levels"])), _decode_each(node["names"])
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays(levels, names=names)
    return pd.Index(levels[0], name=names[0])


def _encode_series(series: "pd.Series[Any]") -> Node:
    return {
        "kind": "series",
        "values": encode_column(series),
        "index": _encode_labels(series.index),
        "name": encode(series.name),
    }


def _decode_series(node: Node) -> "pd.Series[Any]":
    values, index = decode_column(node["values"]), _decode_labels(node["index"])
    return pd.Series(values, index, name=decode(node["name"]), copy=False)


def _encode_frame(frame: pd.DataFrame) -> Node:
    titles = {}
    if frame.attrs:
        from pyutil.instruments.eq5d.names import TITLES

        titles = frame.attrs.get(TITLES, {})
    return {
        "kind": "frame",
        "values": [
            encode_column(column) | ({"label": titles[name]} if name in titles else {})
            for name, column in frame.items()
        ],
        "index": _encode_labels(frame.index),
        "columns": _encode_labels(frame.columns),
    }


def _decode_frame(node: Node) -> pd.DataFrame:
    columns = {
        j: decode_column(each) for j, each in enumerate(node["values"]) if not was_read(each)
    }
    frame = pd.DataFrame(columns, _decode_labels(node["index"]), copy=False)
    labels = _decode_labels(node["columns"])
    frame.columns = labels if len(labels) == len(columns) else labels[list(columns)]
    named = [(str(labels[j]), node["values"][j]) for j in columns]
    titles = {name: each["label"] for name, each in named if "label" in each}
    answers = {name: value_labels(each) for name, each in named if each["type"] == "answers"}
    if titles or answers:
        from pyutil.readers.cells.labelled import eq5d_notes

        frame.attrs = eq5d_notes(answers, titles)
    return frame


def _encode_array(array: Any) -> Node:
    values = encode_column(array.ravel(order="F") if array.ndim != 1 else array)
    return {"kind": "array", "values": values, "shape": _encode_each(array.shape)}


def _decode_array(node: Node) -> Any:
    values, shape = decode_column(node["values"]), _decode_each(node["shape"])
    if isinstance(values, pd.Categorical):
        return values
    if not isinstance(values, np.ndarray):
        # Integers or logicals with gaps.
        values = values.to_numpy(object, na_value=None)
    return values.reshape(shape, order="F")


def _decode_cell(node: Node) -> Any:
    cell = pd.Series(decode_column(node["values"])).tolist()[0]
    # None would ask for an argument's default.
    return np.nan if pd.isna(cell) else cell


def _encode_dict(mapping: Mapping[Any, Any]) -> Node:
    return {"kind": "dict", "keys": _encode_each(mapping), "items": _encode_each(mapping.values())}


def _decode_dict(node: Node) -> dict[Any, Any]:
    return dict(zip(_decode_each(node["keys"]), _decode_each(node["items"]), strict=True))


def _encode_figure(figure: Any) -> Node:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH)
    chart = figure.chart.to_data() if hasattr(figure, "chart") else None
    return {"kind": "figure", "png": bytearray(picture.getvalue()), "chart": encode(chart)}


def _decode_function(node: Node) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        reply = node["call"](encode(arguments))
        if reply is None:
            raise RFunctionFailed
        return decode(reply)

    return call


def _encode_each(items: Iterable[Any]) -> list[Node]:
    return [encode(item) for item in items]


def _decode_each(nodes: Iterable[Node]) -> list[Any]:
    return [decode(node) for node in nodes]


_ENCODERS: list[tuple[Any, Callable[[Any], Node]]] = [
    (tuple, lambda items: {"kind": "tuple", "items": _encode_each(items)}),
    (list, lambda items: {"kind": "list", "items": _encode_each(items)}),
    (pd.DataFrame, _encode_frame),
    (pd.Series, _encode_series),
    (np.ndarray | pd.Index | pd.api.extensions.ExtensionArray, _encode_array),
    (Mapping, _encode_dict),
    (os.PathLike, lambda path: {"kind": "path", "value": os.fspath(path)}),
]
_DECODERS: dict[str, Callable[[Node], Any]] = {
    "scalar": lambda node: node["value"],
    "cell": _decode_cell,
    "path": lambda node: Path(node["value"]),
    "tuple": lambda node: tuple(_decode_each(node["items"])),
    "list": lambda node: _decode_each(node["items"]),
    "dict": _decode_dict,
    "array": _decode_array,
    "series": _decode_series,
    "frame": _decode_frame,
    "instance": _decode_instance,
    "function": _decode_function,
}
