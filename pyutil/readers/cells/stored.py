"""Read the formats that store a typed table: Stata, SPSS, SAS, R and Parquet."""

import datetime
import decimal
import importlib.util
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pyutil.errors import InputError
from pyutil.readers.cells.grid import distinct_names, tidied
from pyutil.readers.cells.labelled import Labels, Stored
from pyutil.readers.cells.limits import check_shape
from pyutil.readers.cells.r_data import read_r_data
from pyutil.readers.cells.source import Source


def _read_stats(source: Source, _name: object, encoding: str | None) -> Stored:
    import pyreadstat

    read = getattr(pyreadstat, f"read_{source.format}")
    options = {} if source.format == "por" else {"encoding": encoding}
    with _on_disk(source) as path:
        _, about = read(str(path), metadataonly=True, **options)
        check_shape(about.number_rows or 0, about.number_columns)
        frame, about = read(str(path), **options, **_catalogue(source))
    single = [name for name, kind in about.readstat_variable_types.items() if kind == "float"]
    narrowed = {name: np.float32 for name in single if frame[name].dtype.kind == "f"}
    return frame.astype(narrowed), about.variable_value_labels, about.column_names_to_labels


@contextmanager
def _on_disk(source: Source) -> Iterator[Path]:
    if source.path:
        yield source.path
        return
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "table").write_bytes(source.data)
        yield Path(folder, "table")


def _catalogue(source: Source) -> dict[str, str]:
    """Find the file in which SAS keeps the labels."""
    if source.format == "sas7bdat" and source.path:
        for file in source.path.with_suffix(".sas7bcat"), source.path.with_name("formats.sas7bcat"):
            if file.is_file():
                return {"catalog_file": str(file)}
    return {}


def _read_parquet(source: Source, _name: object, _encoding: str | None) -> Stored:
    import pyarrow
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.data)) as file:
        check_shape(file.metadata.num_rows, file.metadata.num_columns)
        if nested := [
            each.name for each in file.schema_arrow if pyarrow.types.is_nested(each.type)
        ]:
            raise InputError(f'the column "{nested[0]}" holds lists. Unnest it or leave it out.')
        frame = file.read().to_pandas(integer_object_nulls=True)
    unnamed_numbers = frame.index.name is None and frame.index.dtype.kind == "i"
    names = [name or "" for name in frame.index.names]
    return frame.reset_index(drop=unnamed_numbers, names=names, allow_duplicates=True), {}, {}


@dataclass(frozen=True)
class _Format:
    """How one family of files is read."""

    name: str
    package: str
    read: Callable[[Source, object, str | None], Stored]


_STATS = _Format("a Stata, SPSS or SAS file", "pyreadstat", _read_stats)
_FORMATS = {
    **dict.fromkeys(["dta", "sav", "por", "sas7bdat", "xport"], _STATS),
    "r": _Format("an R data file", "rdata", read_r_data),
    "parquet": _Format("a Parquet file", "pyarrow", _read_parquet),
}


def read_stored(source: Source, name: object, encoding: str | None) -> Stored:
    """Return a file's table. Only an R file may hold several, of which `name` picks one."""
    kind = _FORMATS[source.format]
    if name is not None and source.format != "r":
        raise InputError(f'it is not a workbook, so it has no sheet "{name}".')
    if not importlib.util.find_spec(kind.package):
        raise InputError(
            f"it is {kind.name}, which needs the package {kind.package}. Install it with "
            f'"pip install {kind.package}", or save the table as CSV.'
        )
    try:
        frame, labels, titles = kind.read(source, name, encoding)
    except InputError:
        raise
    except Exception as error:  # These packages' errors have no common root.
        raise InputError(
            f"it cannot be read as {kind.name} ({error}). Save it again or, if its "
            "text is the cause, give its encoding (--encoding in the shell)."
        ) from error
    if frame.empty:
        raise InputError("there are no rows of data.")
    names = distinct_names([tidied(str(name)) for name in frame.columns])
    columns, words, titled = {}, dict[str, Labels](), {}
    for i, (own, values) in enumerate(frame.items()):
        columns[new := names[i] or f"column {i + 1}"] = _tidied(values)
        if own in labels:
            words[new] = {code: tidied(word) for code, word in labels[str(own)].items()}
        if title := titles.get(str(own)):
            titled[new] = tidied(title)
    return pd.DataFrame(columns), words, titled


def _tidied(values: "pd.Series[Any]") -> "pd.Series[Any]":
    """Give a column the type that it would have from any other file."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        levels = _tidied(pd.Series(values.cat.categories))
        kind = pd.CategoricalDtype(pd.Index(levels).dropna().unique(), values.cat.ordered)
        return pd.Series(
            levels.array.take(values.cat.codes.to_numpy(), allow_fill=True), dtype=kind
        )
    if values.dtype == np.float32:
        # Single precision holds 0.883 as 0.8830000162, which is past the limit of 0.883.
        return pd.Series(values.to_numpy().astype(str).astype(np.float64))
    if values.dtype.kind == "M":
        return pd.Series(values.dt.tz_localize(None), dtype="datetime64[us]")
    if values.dtype.kind == "b":
        return values.astype("boolean" if values.hasnans else "bool")
    if values.dtype.kind in "iu" and (values.abs() >= 10**15).any():
        return _text(values)  # An identifier, of more digits than a number keeps.
    if values.dtype.kind in "iuf":
        return values.astype("float64")
    return _objects(values) if values.dtype.kind == "O" else values


def _objects(values: "pd.Series[Any]") -> "pd.Series[Any]":
    first = next(iter(values.dropna()), 0.0)
    if isinstance(first, datetime.date):
        return values.astype("datetime64[us]")
    if isinstance(first, int):
        return _tidied(values.astype("boolean" if isinstance(first, bool) else "Int64"))
    return values.astype("float64") if isinstance(first, float | decimal.Decimal) else _text(values)


def _text(values: "pd.Series[Any]") -> "pd.Series[Any]":
    codes, cells = pd.factorize(values)
    texts = (
        cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell) for cell in cells
    )
    distinct = pd.Series([tidied(text) or np.nan for text in texts])
    return pd.Series(distinct.array.take(codes, allow_fill=True))
