"""Number the combinations of a long table's keys, so that arithmetic can group its rows."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.readers.cells.grid import Integers, factorized


class Combinations(NamedTuple):
    """Which of the combinations that occur each row has, counted from 0."""

    codes: Integers
    size: int

    @classmethod
    def of(cls, key: "pd.Series[Any]", *, sort: bool = False) -> "Combinations":
        """Count off one key's values as they first appear, or else in rising order."""
        codes, values = factorized(key)
        if sort and not values.is_monotonic_increasing:
            codes = np.append(values.argsort().argsort(), -1)[codes]
        has_missing = int(codes.min(initial=0) < 0)  # That is one more value, and the first.
        return cls(codes + has_missing, len(values) + has_missing)

    def by(self, inner: "Combinations") -> "Combinations":
        """Divide each of these by a further key, and keep the order of both."""
        if 1 in (self.size, inner.size):
            return inner if self.size == 1 else self
        codes, size = self._cells(inner), self.size * inner.size
        if size <= len(codes) and np.bincount(codes, minlength=size).all():
            return Combinations(codes, size)
        codes, present = pd.factorize(codes, sort=True)
        return Combinations(codes, len(present))

    def means(self, across: "Combinations", values: Floats, weights: Floats) -> Floats:
        """Return a grid of weighted means, with a line for each of these. Some may be missing."""
        total = partial(np.bincount, self._cells(across), minlength=self.size * across.size)
        with np.errstate(invalid="ignore"):
            return (total(values * weights) / total(weights)).reshape(self.size, across.size)

    def _cells(self, across: "Combinations") -> Integers:
        cells = np.multiply(self.codes, across.size, dtype=np.intp)
        return np.add(cells, across.codes, out=cells)

    @property
    def first_rows(self) -> Integers:
        """Where each combination first stands."""
        first = np.full(self.size, len(self.codes))
        np.minimum.at(first, self.codes, np.arange(len(self.codes)))
        return first
