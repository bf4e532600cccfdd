"""Number the combinations of a long table's keys, so that arithmetic can group its rows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.readers.cells.grid import Integers, factorized


@dataclass(frozen=True)
class Combinations:
    """Which of some combinations each row has, counted from 0."""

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

    def crossed(self, inner: "Combinations") -> "Combinations":
        """Pair each of these with each of another's, whether or not any row has the pair."""
        codes = np.multiply(self.codes, inner.size, dtype=np.intp)
        return Combinations(np.add(codes, inner.codes, out=codes), self.size * inner.size)

    def by(self, inner: "Combinations") -> "Combinations":
        """Divide each of these by a further key, and keep only the pairs that occur."""
        if 1 in (self.size, inner.size):
            return inner if self.size == 1 else self
        pairs = self.crossed(inner)
        if pairs.size <= len(pairs.codes) and (pairs.first_rows < len(pairs.codes)).all():
            return pairs
        codes, present = pd.factorize(pairs.codes, sort=True)
        return Combinations(codes, len(present))

    def means(self, values: Floats, weights: Floats | None) -> Floats:
        """Return each combination's mean, which is missing if no row has it."""
        totals = np.zeros(self.size)
        np.add.at(totals, self.codes, values if weights is None else values * weights)
        sizes = self.counts if weights is None else np.bincount(self.codes, weights, self.size)
        with np.errstate(invalid="ignore"):
            return np.divide(totals, sizes, out=totals)

    @property
    def repeats(self) -> bool:
        """Whether any two rows have the same combination."""
        return bool(self.counts.max(initial=0) > 1)

    @cached_property
    def counts(self) -> Integers:
        """The number of rows that have each combination."""
        return np.bincount(self.codes, minlength=self.size)

    @cached_property
    def first_rows(self) -> Integers:
        """Where each combination first stands, which is past the last row if none has it."""
        first = np.full(self.size, len(self.codes))
        np.minimum.at(first, self.codes, np.arange(len(self.codes)))
        return first
