"""Read a data frame, an array or a list of vectors from RDS and RData files. Nothing is run."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyutil.errors import InputError, choose, listed
from pyutil.readers.cells.arrays import array_cells, made_up
from pyutil.readers.cells.labelled import Labels, Stored
from pyutil.readers.cells.limits import check_shape
from pyutil.readers.cells.source import Source

#: An object as the package rdata parses it.
RObject: TypeAlias = Any

_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_VECTORS = ("LGL", "INT", "REAL", "STR")
_LATIN_1 = 1 << 2
_NO_TABLE = (
    "it holds no data frame or matrix, nor a list of equally long vectors. Save one with saveRDS()."
)


def read_r_data(source: Source, name: object, encoding: str | None) -> Stored:
    """Return the table with this name, or the only one, and the labels that haven gave it."""
    from rdata.parser import parse_data

    parsed = parse_data(source.data, extension=None if source.data[:2] == b"RD" else ".rds")
    reader = _Reader(encoding or parsed.extra.encoding or "utf-8")
    tables = dict(reader.tables(parsed.object, ""))
    lists = dict(reader.lists(parsed.object, ""))
    if name is not None:
        if not (named := tables | {k: x for k, x in lists.items() if k}):
            raise InputError(_NO_TABLE)
        return reader.frame(choose("table", name, named))
    # A model's workspace keeps its transition probabilities in arrays, beside the table.
    tables = {k: x for k, x in tables.items() if len(reader.said(x, "dim")) < 3} or tables
    if not tables and (records := reader.records(parsed.object)) is not None:
        return records, {}, {}
    if not (tables := tables or lists):
        raise InputError(_NO_TABLE)
    if len(tables) > 1:
        raise InputError(
            f'it holds the tables {listed(tables)}. Choose one with sheet="..." '
            "(--sheet in the shell)."
        )
    return reader.frame(*tables.values())


def _kind(node: RObject) -> str:
    return str(node.info.type.name)


class _Reader:
    """Turns R's objects into pandas's, given the encoding of the session that saved them."""

    def __init__(self, encoding: str) -> None:
        self.encoding = encoding

    def text(self, node: RObject) -> str | None:
        if node.value is None:
            return None
        try:
            return str(node.value.decode("latin-1" if node.info.gp & _LATIN_1 else "utf-8"))
        except UnicodeDecodeError:
            return str(node.value.decode(self.encoding))

    def pairs(self, node: RObject) -> Iterator[tuple[str, RObject]]:
        """Walk a list of named objects: a workspace, or an object's attributes."""
        while node is not None and _kind(node) == "LIST":
            symbol = node.tag and (node.tag.referenced_object or node.tag)
            yield str(symbol and self.text(symbol.value)), node.value[0]
            node = node.value[1]

    def attribute(self, node: RObject, name: str) -> RObject:
        return dict(self.pairs(node.attributes)).get(name)

    def plain(self, node: RObject) -> list[Any]:
        """Return a short vector as a list, which is empty for NULL."""
        if node is None or _kind(node) not in _VECTORS:
            return []
        return [self.text(s) for s in node.value] if _kind(node) == "STR" else node.value.tolist()

    def said(self, node: RObject, attribute: str) -> list[Any]:
        return self.plain(self.attribute(node, attribute))

    def tables(self, node: RObject, name: str) -> Iterator[tuple[str, RObject]]:
        """Find the data frames and arrays, however deep in lists, named as R would reach them."""
        is_array = _kind(node) in _VECTORS and len(self.said(node, "dim")) >= 2
        if is_array or "data.frame" in self.said(node, "class"):
            yield name, node
        elif _kind(node) in ("LIST", "VEC"):
            members = self.pairs(node) if _kind(node) == "LIST" else self.members(node)
            for own, member in members:
                yield from self.tables(member, f"{name}${own}" if name else own)

    def lists(self, node: RObject, name: str) -> Iterator[tuple[str, RObject]]:
        """Find the lists whose named vectors are equally long, and so are a table's columns."""
        if _kind(node) == "LIST":
            for own, member in self.pairs(node):
                yield from self.lists(member, own)
        elif _kind(node) == "VEC" and self.said(node, "names") and not self.said(node, "class"):
            lengths = [len(each.value) for _, each in self.vectors(node)]
            if len(lengths) > 1 and min(lengths) == max(lengths) > 1:
                yield name, node

    def vectors(self, node: RObject) -> Iterator[tuple[str, RObject]]:
        """Walk a list's members, apart from its own tables and lists."""
        for name, member in self.members(node):
            if _kind(member) in _VECTORS and len(self.said(member, "dim")) < 2:
                yield name, member

    def records(self, node: RObject) -> pd.DataFrame | None:
        """Give a named vector a row, or each of a list of them with the same names."""
        rows = node.value if _kind(node) == "VEC" else [node]
        names = {tuple(self.said(row, "names")) for row in rows}
        if len(names) != 1 or not all(names) or any(_kind(x) not in ("INT", "REAL") for x in rows):
            return None
        check_shape(len(rows), len(own := names.pop()))
        table = pd.DataFrame([self.vector(row).to_numpy() for row in rows], columns=list(own))
        if _kind(node) == "VEC" and (labels := self.said(node, "names")):
            table.insert(0, "", labels, allow_duplicates=True)
        return table

    def members(self, node: RObject) -> Iterator[tuple[str, RObject]]:
        names = self.said(node, "names") or [""] * len(node.value)
        for number, (name, member) in enumerate(zip(names, node.value, strict=True), start=1):
            yield name or str(number), member

    def frame(self, node: RObject) -> Stored:
        """Lay a table out as write.csv does, with any row names in a first column of no name."""
        if len(self.said(node, "dim")) > 2:
            return self.cells(node), {}, {}
        labels, titles = dict[str, Labels](), {}
        if _kind(node) == "VEC":
            row_names = self.said(node, "row.names")
            members = self.members if "data.frame" in self.said(node, "class") else self.vectors
            columns = [pair for name, own in members(node) for pair in self.columns(own, name)]
            for name, own in self.members(node):
                titles[name] = " ".join(map(str, self.said(own, "label")))
                if (codes := self.attribute(own, "labels")) is not None:
                    labels[name] = dict(
                        zip(self.plain(codes), self.said(codes, "names"), strict=False)
                    )
        else:
            row_names, columns = self.margin(node, 0), list(self.columns(node, ""))
        # Rows that are only numbered may be stored as NA and their count.
        if row_names[:1] != [None] and row_names != list(range(1, len(row_names) + 1)):
            columns.insert(0, ("", _numbers_if_possible(pd.Series(row_names))))
        table = pd.DataFrame(dict(enumerate(values for _, values in columns)))
        return table.set_axis([name for name, _ in columns], axis=1), labels, titles

    def cells(self, array: RObject) -> pd.DataFrame:
        shape, values = self.said(array, "dim"), self.vector(array)
        check_shape(len(values), len(shape) + 1)
        labels = [self.margin(array, axis) or made_up(size) for axis, size in enumerate(shape)]
        dimnames = self.attribute(array, "dimnames")
        names = dimnames and self.said(dimnames, "names")
        return array_cells(values, labels, names or [""] * len(shape))

    def margin(self, matrix: RObject, axis: int) -> list[Any]:
        names = self.attribute(matrix, "dimnames")
        return [] if names is None else self.plain(names.value[axis])

    def columns(self, node: RObject, name: str) -> Iterator[tuple[str, "pd.Series[Any]"]]:
        """Yield a vector as one column, and a matrix as several."""
        if _kind(node) not in _VECTORS:
            raise InputError(f'the column "{name}" is a list. In R, unnest it or leave it out.')
        values, shape = self.vector(node), self.said(node, "dim")
        if len(shape) < 2 or (name and shape[1] == 1):
            yield name, values
            return
        rows, count = shape
        check_shape(rows, count)
        own = self.margin(node, 1) or [f"{'' if name else 'V'}{i + 1}" for i in range(count)]
        for i, part in enumerate(own):
            cells = values.iloc[i * rows : (i + 1) * rows].reset_index(drop=True)
            yield f"{name}.{part}" if name else part, cells

    def vector(self, node: RObject) -> "pd.Series[Any]":
        if _kind(node) == "STR":
            return pd.Series(self.plain(node), dtype=object)
        classes, missing = self.said(node, "class"), np.ma.getmaskarray(node.value)
        stored = np.ma.getdata(node.value)
        if "integer64" in classes:
            whole = stored.astype(np.float64).view(np.int64)
            return pd.Series(pd.arrays.IntegerArray(whole, whole == np.iinfo(np.int64).min))
        if _kind(node) == "LGL":
            return pd.Series(pd.arrays.BooleanArray(stored.astype(bool), missing))
        if "factor" in classes:
            levels = np.array([*self.said(node, "levels"), None], dtype=object)
            kind = pd.CategoricalDtype(pd.Index(levels).dropna(), ordered="ordered" in classes)
            return pd.Series(levels[np.where(missing, 0, stored) - 1], dtype=kind)
        # R's NA is a signalling NaN, on which numpy's arithmetic would warn.
        return self.timed(node, np.where(missing | np.isnan(stored), np.nan, stored), classes)

    def timed(self, node: RObject, numbers: Any, classes: list[str]) -> "pd.Series[Any]":
        """Return numbers as the dates or durations that their class makes them, if it does."""
        if not {"Date", "POSIXct", "difftime"}.intersection(classes):
            return pd.Series(numbers)
        unit = "days" if "Date" in classes else (self.said(node, "units") or ["secs"])[0]
        finite = np.where(np.isinf(numbers), np.nan, numbers)
        spans = np.round(finite * _SECONDS[unit] * 1e6).astype("timedelta64[us]")
        if "difftime" in classes:
            return pd.Series(spans)
        times = pd.Series(np.datetime64(0, "us") + spans)
        zone = (self.said(node, "tzone") or [""])[0]
        return times.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else times


def _numbers_if_possible(names: "pd.Series[Any]") -> "pd.Series[Any]":
    """Read row names such as a trace's "0" to "60" as a CSV file would give them."""
    is_number = names.astype(str).str.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d+)?").all()
    return pd.to_numeric(names) if is_number else names
