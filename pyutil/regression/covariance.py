"""Choose a kind of covariance, and form sandwich estimates across a model's parts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pyutil.arguments import Bools, Floats
from pyutil.errors import FitError, InputError, choose_name, warn
from pyutil.regression.sample import Sample

DESCRIPTIONS = {
    "model": "model-based",
    "robust": "robust (HC0)",
    "clustered": "clustered, joint over all coefficients",
    "survey": "design-based, for a survey without strata",
    "bootstrap": "from the bootstrap",
    "published": "as published",
    "none": "none given, so there are no intervals or draws",
}
_CHOICES = ("model", "robust", "clustered", "survey")
_FEW_CLUSTERS = 30


def covariance_type(given: str | None, sample: Sample) -> str:
    """Choose the kind of covariance, and question a choice that does not suit the data."""
    weighted, clusters = sample.estimation.weighted, sample.estimation.clusters
    default = "survey" if weighted else "clustered" if clusters else "model"
    kind = default if given is None else choose_name("covariance", given, _CHOICES)
    if kind == "clustered" and not clusters:
        raise InputError("A clustered covariance needs cluster (--cluster in the shell).")
    if kind == "model" and weighted:
        warn(
            "A model-based covariance depends on the scale of the weights, and is wrong for "
            'survey weights. For those, choose the "survey" covariance.'
        )
    if clusters and kind in ("model", "robust"):
        warn(f'The "{kind}" covariance ignores the clusters. Choose "clustered" to use them.')
    elif clusters and 1 < clusters < _FEW_CLUSTERS:
        warn(f"With only {clusters} clusters, the intervals are likely to be too narrow.")
    return kind


@dataclass(frozen=True)
class Scores:
    """The scores of one part: an array for each coefficient, over the rows in that part."""

    columns: Iterable[Floats]
    rows: Bools | slice
    #: Turns a sum of scores into a change in the coefficients.
    influence: Floats


def sandwich(parts: Sequence[Scores], sample: Sample, kind: str) -> Floats:
    """Stack the parts' scores in one sandwich, whose diagonal blocks are each part's own."""
    clusters = None if kind == "robust" else sample.clusters
    unit = np.arange(len(sample.utility)) if clusters is None else clusters
    units = int(unit.max()) + 1
    size = sum(len(part.influence) for part in parts)
    totals, influence = np.empty((size, units)), np.zeros((size, size))
    first = 0
    for part in parts:
        members = unit[part.rows]
        for j, scores in enumerate(part.columns, start=first):
            totals[j] = np.bincount(members, scores, minlength=units)
        # A survey counts every sampling unit, even those with no row in this part.
        count = units if kind == "survey" else np.count_nonzero(np.bincount(members))
        if count < 2:
            raise FitError("All the rows of a part are in one cluster. At least two are needed.")
        correction = 1 if kind == "robust" else count / (count - 1)
        block = slice(first, first + len(part.influence))
        influence[block, block] = np.sqrt(correction) * part.influence
        first = block.stop
    return symmetric(influence @ (totals @ totals.T) @ influence.T)


def symmetric(matrix: Floats) -> Floats:
    """Remove the asymmetry that rounding leaves."""
    return (matrix + matrix.T) / 2


def block_diagonal(blocks: Sequence[Floats]) -> Floats:
    """Join the covariances of independent parts."""
    sizes = [len(block) for block in blocks]
    matrix = np.zeros((sum(sizes), sum(sizes)))
    for block, end in zip(blocks, np.cumsum(sizes), strict=True):
        matrix[end - len(block) : end, end - len(block) : end] = block
    return matrix
