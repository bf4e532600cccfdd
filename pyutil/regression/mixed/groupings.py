"""Find each random term's groups, nest them, and condition their effects for the engine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, column
from pyutil.errors import FitError, InputError, listed, warn
from pyutil.regression.blocks.nested import Codes, Level
from pyutil.regression.blocks.parameters import symmetric_basis
from pyutil.regression.core.conditioning import whitening
from pyutil.regression.core.covariance import block_diagonal
from pyutil.regression.core.sample import Sample
from pyutil.regression.mixed.formula import RandomTerm

_FEW_GROUPS = 5
_MOST_EFFECTS = 10


@dataclass(frozen=True)
class Grouping:
    """All the random effects that have the same groups."""

    #: One row per group, and one column for each column of the data that defines them.
    labels: pd.DataFrame
    level: Level
    #: The names of the effects, in one list for each set that may be correlated.
    effects: list[list[str]]
    #: Takes the level's effects back to those that were written.
    back: Floats

    @property
    def name(self) -> str:
        """The groups' name, such as "patient:site"."""
        return ":".join(self.labels.columns)


def nested_groupings(terms: Sequence[RandomTerm], sample: Sample) -> list[Grouping]:
    """List the groupings from the innermost outwards. Each term's matrix is under its text."""
    together: dict[tuple[str, ...], list[RandomTerm]] = {}
    for term in terms:
        together.setdefault(term.columns, []).append(term)
    found = sorted(
        ((_codes(each[0].columns, sample), each) for each in together.values()),
        key=lambda pair: pair[0].max(),
    )
    names = [":".join(each[0].columns) for _, each in found]
    codes = [found[0][0]]
    for (inner, _), pair in zip(found[1:], pairwise(names), strict=True):
        codes.append(_numbered_within(codes[-1], inner, *pair))
    groupings = [
        _grouping(groups, each, sample) for groups, (_, each) in zip(codes, found, strict=True)
    ]
    _check_counts(groupings, len(sample.outcome))
    return groupings[::-1]


def _codes(columns: Sequence[str], sample: Sample) -> Codes:
    codes, *others = (pd.factorize(column(sample.data, name)[sample.used])[0] for name in columns)
    for other in others:
        codes = pd.factorize(codes * (other.max() + 1) + other)[0]
    return codes


def _numbered_within(outer: Codes, inner: Codes, outer_name: str, inner_name: str) -> Codes:
    """Renumber the inner groups, so that those in one outer group are consecutive."""
    parents = np.empty(inner.max() + 1, dtype=np.intp)
    parents[inner] = outer
    if (parents[inner] != outer).any():
        raise InputError(
            f"The groups of {inner_name} and {outer_name} are crossed, and only nested groups "
            f"can be fitted. If the numbering starts again within each {outer_name}, write (1 | "
            f"{outer_name}/{inner_name}). Otherwise make {outer_name} a fixed effect."
        )
    if inner.max() == outer.max():
        raise FitError(
            f"The groups of {inner_name} and of {outer_name} are the same, so their variances "
            "cannot be told apart. Keep one of them."
        )
    return np.argsort(np.argsort(parents, kind="stable"))[inner]


def _grouping(groups: Codes, terms: Sequence[RandomTerm], sample: Sample) -> Grouping:
    effects = [sample.terms[str(term)] for term in terms]
    names = [name for each in effects for name in each]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f'"{repeated[0]}" has a random effect twice, in {listed(terms)}. A term has an '
            "intercept unless it begins with 0, as in (0 + time | patient)."
        )
    if len(names) > _MOST_EFFECTS:
        raise InputError(
            f"There are {len(names)} random effects in {listed(terms)}, but a group may have at "
            f"most {_MOST_EFFECTS}. For a variance at each visit, fit an MMRM."
        )
    matrices = [sample.matrices[str(term)] for term in terms]
    forward = block_diagonal(
        [
            whitening(matrix, each, f"random term {term}")[0]
            for matrix, each, term in zip(matrices, effects, terms, strict=True)
        ]
    )
    basis = symmetric_basis(block_diagonal([np.tri(len(each)) for each in effects]))
    members = np.empty(groups.max() + 1, dtype=np.intp)
    members[groups] = np.flatnonzero(sample.used)
    labels = {name: column(sample.data, name).array[members] for name in terms[0].columns}
    level = Level(groups, forward @ np.vstack(matrices), basis)
    return Grouping(pd.DataFrame(labels), level, effects, forward.T)


def _check_counts(groupings: Sequence[Grouping], rows: int) -> None:
    outermost, innermost = groupings[0], groupings[-1]
    if len(innermost.labels) == rows:
        raise FitError(
            f"There is one row for each {innermost.name}, so the variance between them cannot be "
            "separated from the residual variance. A mixed model needs repeated rows: without "
            "them, fit a linear model."
        )
    if len(outermost.labels) == 1:
        raise FitError(
            f"Every row has the same {outermost.name}, so there is no variance between groups to "
            "estimate. Take that random effect out."
        )
    if len(outermost.labels) < _FEW_GROUPS:
        warn(
            f"With only {len(outermost.labels)} groups of {outermost.name}, the variance between "
            "them is very uncertain. Consider making it a fixed effect."
        )


def variance_table(
    groupings: Sequence[Grouping], covariances: Sequence[Floats], residual: float
) -> pd.DataFrame:
    """Tabulate each grouping's covariance, given for its conditioned effects."""
    rows = [
        row
        for grouping, covariance in zip(groupings, covariances, strict=True)
        for row in _variance_rows(grouping, grouping.back @ covariance @ grouping.back.T)
    ]
    rows.append(("Residual", "", "", residual, np.sqrt(residual), np.nan))
    columns = ["group", "term", "other_term", "estimate", "std_dev", "correlation"]
    return pd.DataFrame(rows, columns=columns)


def _variance_rows(grouping: Grouping, covariance: Floats) -> Iterator[tuple[object, ...]]:
    names = [name for each in grouping.effects for name in each]
    spread = np.sqrt(np.maximum(np.diag(covariance), 0))
    for i, name in enumerate(names):
        yield grouping.name, name, name, spread[i] ** 2, spread[i], np.nan
    for i, j in zip(*np.nonzero(np.triu(grouping.level.basis.sum(axis=0), 1)), strict=True):
        scale = spread[i] * spread[j]
        correlation = np.clip(covariance[i, j] / scale, -1, 1) if scale else np.nan
        yield grouping.name, names[i], names[j], covariance[i, j], np.nan, correlation


def effect_table(grouping: Grouping, modes: Floats, covariances: Floats) -> pd.DataFrame:
    """Tabulate each group's effects, from the conditioned ones and their covariances."""
    names, back = [name for each in grouping.effects for name in each], grouping.back
    labels = group_labels(grouping.labels, list(grouping.labels.columns))
    variances = np.einsum("ia,abg,ib->gi", back, covariances, back)
    table = {
        "group": grouping.name,
        "level": labels.array.repeat(len(names)),
        "term": pd.Series(names).array.take(np.tile(np.arange(len(names)), len(labels))),
        "estimate": (back @ modes).T.ravel(),
        "std_dev": np.sqrt(np.maximum(variances, 0)).ravel(),
    }
    return pd.DataFrame(table)


def group_labels(data: pd.DataFrame, columns: Sequence[str]) -> "pd.Series[str]":
    """Name each row's group, as in "12:north"."""
    return reduce(lambda a, b: a + ":" + b, (_as_text(column(data, name)) for name in columns))


def _as_text(values: "pd.Series[float]") -> "pd.Series[str]":
    """Write 7.0 as "7", since numbers that come from R or a spreadsheet are seldom integers."""
    text = values.astype(str)
    return text.str.removesuffix(".0") if values.dtype.kind == "f" else text
