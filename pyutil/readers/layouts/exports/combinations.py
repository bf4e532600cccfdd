"""Number the combinations of a long table's keys, so that arithmetic can group its rows."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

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
            codes = values.argsort().argsort()[codes]
        if codes.min(initial=0) < 0:  # Missing is one more value.
            return cls(codes + 1, len(values) + 1)
        return cls(codes, len(values))

    def by(self, inner: "Combinations") -> "Combinations":
        """Divide each of these by a further key, and keep the order of both."""
        if 1 in (self.size, inner.size):
            return inner if self.size == 1 else self
        codes, size = self.crossed(inner), self.size * inner.size
        if size <= len(codes) and np.bincount(codes, minlength=size).all():
            return Combinations(codes, size)
        codes, present = pd.factorize(codes, sort=True)
        return Combinations(codes, len(present))

    def crossed(self, inner: "Combinations") -> Integers:
        """Return each row's cell in a grid with a line for each of these."""
        cells = np.multiply(self.codes, inner.size, dtype=np.intp)
        return np.add(cells, inner.codes, out=cells)

    @property
    def first_rows(self) -> Integers:
        """Where each combination first stands."""
        first = np.full(self.size, len(self.codes))
        np.minimum.at(first, self.codes, np.arange(len(self.codes)))
        return first
