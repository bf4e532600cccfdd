"""Learn from the bytes of some rows what pandas's parser would pass over in silence."""

from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyutil.readers.cells.grid import Integers

Mask: TypeAlias = NDArray[np.bool_]


class IrregularError(ValueError):
    """The file is for the general reader."""


def require(condition: object) -> None:
    """Give the file up to the general reader unless something holds."""
    if not condition:
        raise IrregularError


@dataclass
class Survey:
    """What the bytes show of rows that must have `width` cells, in `each_row` or else on average.

    To count the delimiters takes half as long as to find where each of them stands.
    """

    delimiter: str
    width: int
    each_row: bool
    #: Whether to find out `padded` and `is_bare`, which takes half of the time.
    seeks_identifiers: bool
    rows: int = 0
    #: The columns with a cell such as 007.
    padded: set[int] = field(default_factory=set)
    quotes_delimiter: bool = False
    #: Whether the cells hold only ASCII's visible characters, and so need no tidying.
    is_bare: bool = True
    #: Whether a space begins some cell.
    is_spaced: bool = False
    #: Kept from block to block, since fresh memory would cost more than the work done in it.
    _masks: Mask = field(default_factory=lambda: np.empty((4, 0), bool))

    def add(self, lines: bytes) -> None:
        """Take in the next block of whole lines."""
        require(lines.endswith(b"\n"))
        data = np.frombuffer(lines, np.uint8)
        if len(data) > self._masks.shape[1]:
            self._masks = np.empty((4, 1 << len(data).bit_length()), bool)
        breaks, parts, opens, spare = self._masks[:, : len(data)]
        rows = _count(np.equal(data, ord("\n"), out=breaks))
        delimiters = _count(np.equal(data, ord(self.delimiter), out=parts))
        require(b"\x00" not in lines and b"\x1a" not in lines)
        returns = 0
        if b"\r" in lines:
            returns = _count(np.equal(data, ord("\r"), out=spare))
            spare[:-1] &= breaks[1:]
            require(_count(spare) == returns)
        if b" " in lines:
            np.equal(data, ord(" "), out=spare)[1:] &= parts[:-1] | breaks[:-1]
            self.is_spaced |= bool(spare.any())
        zeros = np.empty(0, int)
        self.is_bare &= self.seeks_identifiers
        if self.seeks_identifiers:
            # Read as signed, every byte outside ASCII is below the space too.
            unseen = _count(np.less_equal(data.view(np.int8), ord(" "), out=opens))
            unseen -= rows + returns + delimiters * (self.delimiter == "\t")
            self.is_bare &= not unseen and b"'" not in lines and b"\x7f" not in lines
            opens |= parts
            if b'"' in lines:
                opens |= np.equal(data, ord('"'), out=spare)
            zeros = _leading_zeros(data, opens, spare)
        self.rows += rows
        if self.each_row or zeros.size or delimiters != rows * (self.width - 1):
            ends = _unquoted(np.flatnonzero(np.logical_or(parts, breaks, out=spare)), lines)
            require(len(ends) == rows * self.width)
            require(breaks[ends[self.width - 1 :: self.width]].all())
            self.padded.update(np.unique(np.searchsorted(ends, zeros) % self.width).tolist())
            self.quotes_delimiter |= len(ends) < rows + delimiters


def _count(found: Mask) -> int:
    return int(np.count_nonzero(found))


def _leading_zeros(data: NDArray[np.uint8], opens: Mask, spare: Mask) -> Integers:
    """Find where a zero and another digit follow a byte that `opens` a cell."""
    zeros = np.equal(data, ord("0"), out=spare)
    zeros[1:] &= opens[:-1]
    following = zeros[:-1].view(np.uint8)
    following *= data[1:]
    if following.max(initial=0) < ord("0"):
        return np.empty(0, int)
    following -= ord("0")
    return np.flatnonzero(following < 10)


def _unquoted(marks: Integers, lines: bytes) -> Integers:
    if b'"' not in lines:
        return marks
    quotes = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord('"'))
    before = np.searchsorted(marks, quotes)
    if np.array_equal(before[::2], before[1::2]):
        return marks
    return np.extract(np.searchsorted(quotes, marks) % 2 == 0, marks)
