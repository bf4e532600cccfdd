"""One column as little-endian bytes, with R's marks for missing values. See R/columns.R."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyutil.bridge.unusable import stand_ins
from pyutil.errors import InputError

Node: TypeAlias = dict[str, Any]

_NA_INTEGER = np.iinfo(np.int32).min
LARGEST_INTEGER = np.iinfo(np.int32).max
_LARGEST_EXACT_DOUBLE = 2**53
_EPOCH = np.datetime64(0, "s")
_SECOND = np.timedelta64(1, "s")


def encode_column(values: Any) -> Node:
    """Encode a flat array, a Series or an index."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        factor = pd.Categorical(values)
        return _coded("factor", factor.codes, factor.categories) | {"ordered": bool(factor.ordered)}
    if values.dtype.kind in "OUT":
        return _objects(np.asarray(values, dtype=object))
    return _ENCODERS[values.dtype.kind](values)


def decode_column(node: Node) -> Any:
    """Return a numpy array or, where that cannot hold the values, a pandas array."""
    return _DECODERS[node["type"]](node)


def value_labels(node: Node) -> dict[Any, str]:
    """Return the words that haven gave to the codes of a column of answers."""
    codes, words = decode_column(node["codes"]), decode_column(node["words"])
    return dict(zip(codes.tolist(), words, strict=True))


def _node(name: str, values: Any, dtype: str, missing: float) -> Node:
    if not isinstance(values.dtype, np.dtype):
        values = values.to_numpy(dtype, na_value=missing)
    # reticulate turns a bytearray, but not bytes, into a raw vector.
    return {"type": name, "data": bytearray(np.ascontiguousarray(values, dtype).data)}


def _whole(values: Any) -> Node:
    """Use R's integers where they suffice, then its doubles, then text, so no digit is lost."""
    known = np.asarray(values[~pd.isna(values)])
    largest = max(-int(known.min(initial=0)), int(known.max(initial=0)))
    if largest <= LARGEST_INTEGER:
        return _node("integer", values, "<i4", _NA_INTEGER)
    if largest <= _LARGEST_EXACT_DOUBLE:
        return _node("whole", values, "<f8", np.nan)
    codes, levels = pd.factorize(values)
    return _coded("repeated", codes, np.asarray(levels).astype(str))


def _seconds(name: str, spans: Any) -> Node:
    return _node(name, spans / _SECOND, "<f8", np.nan)


def _times(values: Any) -> Node:
    return _seconds("time", pd.DatetimeIndex(values).tz_localize(None).to_numpy() - _EPOCH)


def _objects(cells: NDArray[np.object_]) -> Node:
    held = pd.api.types.infer_dtype(cells)
    if held in _TYPES_HELD:
        return encode_column(pd.array(np.where(pd.isna(cells), None, cells), _TYPES_HELD[held]))  # type: ignore[call-overload]
    if held not in ("string", "empty"):
        # R has no mixed column. Its own readers, too, give text for numbers among words.
        cells = np.where(pd.isna(cells), None, np.frompyfunc(str, 1, 1)(cells))  # type: ignore[call-overload]
    return _coded("repeated", *pd.factorize(cells))


def _coded(name: str, codes: NDArray[Any], levels: Any) -> Node:
    is_text = all(isinstance(level, str) for level in levels)
    from_one = np.where(codes < 0, _NA_INTEGER, codes.astype(np.int32) + 1)
    distinct = _strings(levels) if is_text else encode_column(levels)
    return _node(name, from_one, "<i4", _NA_INTEGER) | {"levels": distinct}


def _strings(strings: Iterable[str]) -> Node:
    if any("\0" in string for string in strings):
        raise InputError("The text holds a NUL character, which R cannot store. Remove it.")
    return {"type": "strings", "data": bytearray("".join(f"{s}\0" for s in strings), "utf-8")}


def _read(node: Node, dtype: str) -> NDArray[Any]:
    return np.frombuffer(node["data"], dtype)


def _doubles(node: Node) -> NDArray[np.float64]:
    # R's NA is a signalling NaN, on which numpy's arithmetic would warn.
    values = _read(node, "<f8")
    values[np.isnan(values)] = np.nan
    return values


def _integers(node: Node, dtype: str) -> Any:
    values = _read(node, dtype)
    missing = values == np.iinfo(dtype).min
    return _masked(pd.arrays.IntegerArray, values.astype(np.int64), missing)


def _large_integers(node: Node) -> Any:
    values = _doubles(node)
    return _masked(pd.arrays.IntegerArray, np.nan_to_num(values).astype(np.int64), np.isnan(values))


def _logicals(node: Node) -> Any:
    values = _read(node, "<i4")
    return _masked(pd.arrays.BooleanArray, values == 1, values == _NA_INTEGER)


def _masked(array: Callable[..., Any], values: NDArray[Any], missing: NDArray[np.bool_]) -> Any:
    return array(values, missing) if missing.any() else values


def _codes(node: Node) -> Any:
    return np.maximum(_read(node, "<i4"), 0) - 1


def _factor(node: Node) -> Any:
    levels = pd.Index(decode_column(node["levels"]))
    return pd.Categorical.from_codes(_codes(node), levels, ordered=node["ordered"])


def _repeated(node: Node) -> Any:
    # The code of a missing value is -1, which picks the last entry.
    return np.array([*decode_column(node["levels"]), None], dtype=object)[_codes(node)]


def _answers(node: Node) -> Any:
    """Return haven's codes or, as `read_table` does, the EQ-5D answers that belie them."""
    from pyutil.instruments.eq5d.states import LEVELS
    from pyutil.instruments.eq5d.wording import level_in
    from pyutil.readers.cells.grid import spelt
    from pyutil.readers.cells.labelled import belies_codes

    values, labels = decode_column(node["values"]), value_labels(node)
    if not belies_codes(labels):
        return values
    # A code for no answer stays a code, for `missing` to name, unless it would pass for a level.
    said = {
        code: word
        for code, word in labels.items()
        if any(level_in(word, v) or code in range(1, top + 1) for v, top in LEVELS.items())
    }
    rows, present = pd.factorize(values)
    # A scale that is labelled only at its ends is read by its codes.
    if any(min(said) < code < max(said) for code in set(present) - labels.keys()):
        return values
    return np.array([*(said.get(code, spelt(code)) for code in present), None], dtype=object)[rows]


def _microseconds(node: Node) -> NDArray[Any]:
    return np.round(_doubles(node) * 1e6).astype("timedelta64[us]")


#: What to make of an array of objects, by what pandas finds in it.
_TYPES_HELD = {
    "boolean": "boolean",
    "integer": "Int64",
    "floating": "Float64",
    "mixed-integer-float": "Float64",
    "date": "datetime64[us]",
    "datetime": "datetime64[us]",
    "timedelta": "timedelta64[us]",
}
_ENCODERS: dict[str, Callable[[Any], Node]] = {
    "b": lambda values: _node("logical", values, "<i4", _NA_INTEGER),
    "i": _whole,
    "u": _whole,
    "f": lambda values: _node("double", values, "<f8", np.nan),
    "M": _times,
    "m": lambda values: _seconds("duration", np.asarray(values)),
}
_DECODERS: dict[str, Callable[[Node], Any]] = {
    "logical": _logicals,
    "integer": lambda node: _integers(node, "<i4"),
    "integer64": lambda node: _integers(node, "<i8"),
    "whole": _large_integers,
    "double": _doubles,
    "strings": lambda node: node["data"].decode().split("\0")[:-1],
    "repeated": _repeated,
    "factor": _factor,
    "answers": _answers,
    "time": lambda node: _EPOCH + _microseconds(node),
    "duration": _microseconds,
    "unusable": stand_ins,
}
