"""Move a published mean utility from one EQ-5D value set to another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import (
    NON_NEGATIVE,
    PROPORTION,
    Floats,
    Layout,
    Numbers,
    Range,
    Shaped,
    named,
    position,
)
from pyutil.common.results import Result, one_row_each
from pyutil.errors import InputError, warn
from pyutil.instruments.eq5d import tariffs
from pyutil.instruments.eq5d.tariffs import ValueSet
from pyutil.instruments.mapping import kernel
from pyutil.instruments.mapping.dsu import DsuTable
from pyutil.instruments.mapping.people import age_bands
from pyutil.tables import Source, cite

_METHODS = {
    "unchanged": "The two value sets are the same, so nothing was mapped.",
    "dsu": (
        "Each mean is a weighted average of the DSU's mapped values for the states near it, in "
        "the age band of its population, with men and women in their proportions."
    ),
    "rescored": (
        "Each mean is a weighted average of the new values of the states near it. This is "
        "pyutil's extension of the DSU's rule to two value sets of one version."
    ),
}
_SPREAD = (
    "Each standard error is multiplied by the ratio of the standard deviations of the states' "
    "values on the two sets. It leaves out the uncertainty of the mapping itself."
)


@dataclass(frozen=True, eq=False, repr=False)
class MappedMeans(Result):
    """Mean utilities that were moved to another value set.

    Attributes
    ----------
    mean, std_error
        On the new value set. The standard error is missing where none was given.
    original, original_std_error
        As they were given.
    bandwidth
        How far from each mean the states that were averaged may lie.
    scored_with, value_set
        The labels of the old and the new value set.
    method
        "dsu" between the 3L and the 5L; "rescored" within one version; or "unchanged".
    sources
        The mapping and the two valuation studies.
    """

    mean: Shaped
    std_error: Shaped
    original: Shaped
    original_std_error: Shaped
    bandwidth: Shaped
    scored_with: str
    value_set: str
    method: str
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return (
            f"Mean utilities mapped from the {self.scored_with} to the {self.value_set} value set"
        )

    def to_frame(self) -> pd.DataFrame:
        """Return one row per mean, before and after."""
        names = ["original", "original_std_error", "mean", "std_error", "bandwidth"]
        return one_row_each({name: getattr(self, name) for name in names})

    def _display_frame(self) -> pd.DataFrame:
        return self.to_frame().dropna(axis="columns", how="all")

    def describe(self) -> list[str]:
        """Say how the means and their standard errors were found."""
        has_errors = self.method != "unchanged" and not np.isnan(self.std_error).all(axis=None)
        return [_METHODS[self.method], *([_SPREAD] if has_errors else [])]


def _between_versions(
    means: Floats, widths: Floats, people: list[Floats], source: Floats, mapped: Floats
) -> tuple[Floats, Floats]:
    """Return the mapped means, and the ratio of the spreads, averaged over the two sexes."""
    bands, female = people
    ratios = np.append(mapped.std(axis=1) / source.std(axis=1), np.nan)
    mean, ratio = np.zeros((2, len(means)))
    for groups, share in ((2 * bands, 1 - female), (2 * bands + 1, female)):
        mean += share * kernel.kernel_means(means, groups, widths, source=source, mapped=mapped)
        ratio += share * ratios[np.nan_to_num(groups, nan=-1).astype(np.intp)]
    return mean, ratio


def _within_version(
    means: Floats, widths: Floats, origin: ValueSet, target: ValueSet
) -> tuple[Floats, Floats]:
    source, mapped = np.atleast_2d(origin.values, target.values)
    mean = kernel.kernel_means(means, np.zeros(len(means)), widths, source=source, mapped=mapped)
    return mean, np.full(len(means), mapped.std() / source.std())


def _warn_if_reordered(original: Floats, mapped: Floats, people: list[Floats]) -> None:
    """Say if a better state of one population has become the worse one."""
    order = np.lexsort((original, *people))
    alike = np.all([np.diff(each[order]) == 0 for each in people], axis=0)
    if (falls := alike & (np.diff(mapped[order]) < -1e-12)).any():
        low, high = order[np.argmax(falls) :][:2]
        warn(
            f"Mapping reverses the order of two means: {original[low]:g} becomes "
            f"{mapped[low]:.4f}, but {original[high]:g} becomes {mapped[high]:.4f}. Try one wider "
            "`bandwidth` for all."
        )


def _method(origin: ValueSet, target: ValueSet) -> str:
    if origin.version == target.version:
        return "unchanged" if np.array_equal(origin.values, target.values) else "rescored"
    if "Y-3L" in (origin.version, target.version):
        raise InputError(f"There is no mapping from the {origin.label} to the {target.label}.")
    return "dsu"


def map_eq5d_mean(
    mean: Numbers,
    *,
    scored_with: str | ValueSet,
    value_set: str | ValueSet,
    age: Numbers | None = None,
    prop_female: Numbers | None = None,
    std_error: Numbers | None = None,
    table: Any = None,
    bandwidth: float | str = "dsu",
) -> MappedMeans:
    """Move published mean utilities from one EQ-5D value set to another.

    Map the patients' own answers instead if you have them: a mapped mean is an approximation.
    A disutility cannot be mapped. Map the two means that it lies between.

    Parameters
    ----------
    mean
        The mean utilities.
    scored_with, value_set
        The value set that they are on, and the one to move them to, each with its version:
        for example "UK 3L", "UK 5L" (the set of 2026) or "England 5L" (that of 2018).
    age, prop_female
        The mean age and the proportion female of the people behind each mean. They are needed
        between the 3L and the 5L.
    std_error
        The standard error of each mean, if it is to be moved too.
    table
        Between the 3L and the 5L, your copy of the DSU's look-up table, or a list of its tables
        for the two directions.
    bandwidth
        How far from the mean a state's own value may lie. "dsu" is the DSU's advice for means:
        0.1 above 0.6, and otherwise 0.4. Between two value sets of one version it is always 0.1.

    Returns
    -------
    MappedMeans
        The new `mean` and `std_error`, with how they were found.
    """
    origin, target = tariffs.value_set(scored_with), tariffs.value_set(value_set)
    method = _method(origin, target)
    if method == "dsu" and (age is None or prop_female is None):
        raise InputError(
            f"Mapping a mean from the {origin.version} to the {target.version} needs the age and "
            "prop_female of the people in whom it was measured."
        )
    layout = Layout.of(mean=mean, std_error=std_error, age=age, prop_female=prop_female)

    def flat(values: Floats) -> Floats:
        return np.broadcast_to(values, layout.shape).flatten()

    scale = Range(origin.floor - kernel.ROUNDING, 1, advice=f"It is on the {origin.label} set.")
    means = flat(scale.array("mean", mean))
    errors = flat(NON_NEGATIVE.array("std_error", np.nan if std_error is None else std_error))
    if method == "rescored" and kernel.is_advised(bandwidth):
        bandwidth = kernel.NARROW
    widths, people = kernel.bandwidths(bandwidth, means), [np.zeros(len(means))]
    if method == "dsu":
        lookup = DsuTable.read(table, origin.version)
        female = PROPORTION.array("prop_female", named(prop_female))
        people = [flat(age_bands(named(age), frozenset())), flat(female)]
        columns = lookup.source(origin, or_scored=True), lookup.mapped(target)
        moved, ratio = _between_versions(means, widths, people, *map(lookup.by_group, columns))
    elif method == "rescored":
        moved, ratio = _within_version(means, widths, origin, target)
    else:
        moved, ratio, widths = means, np.ones(len(means)), widths * np.nan
    if (unmatched := np.isnan(moved) & ~np.isnan(sum(people, means))).any():
        where = position(layout.labelled, unmatched.reshape(layout.shape))
        raise InputError(
            f"No state lies within {widths[unmatched][0]:g} of the mean {means[unmatched][0]:g}"
            f"{where}. Widen `bandwidth` (--bandwidth in the shell)."
        )
    _warn_if_reordered(means, moved, people)
    figures = (moved, errors * ratio, means, errors, widths)
    new, new_error, old, old_error, used = (
        layout.restore(x.reshape(layout.shape)) for x in figures
    )
    mapping = () if method == "unchanged" else cite("dsu-mapping")
    sources = tuple(dict.fromkeys((*mapping, *origin.sources, *target.sources)))
    return MappedMeans(
        new, new_error, old, old_error, used, origin.label, target.label, method, sources
    )
