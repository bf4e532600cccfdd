"""Choose the rows that a model is fitted to, and account for those left out."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pyutil.common.arguments import (
    NON_NEGATIVE,
    UTILITY,
    Bools,
    Floats,
    Integers,
    column,
    position,
    require_frame,
)
from pyutil.common.cdisc import warn_of_pooling
from pyutil.common.codes import question_codes, question_utilities, warn_of_code
from pyutil.common.scale import FLOOR
from pyutil.errors import InputError, located, warn
from pyutil.formulas.design import Design
from pyutil.formulas.evaluator import Evaluator
from pyutil.formulas.formula import Formula, read_formula, spelled_out
from pyutil.formulas.syntax import Name, Node, columns_in
from pyutil.formulas.values import Value, is_missing, is_text, vector, with_levels
from pyutil.regression.core.conditioning import aliased_terms

#: The name of a column, or a value for each row.
PerRow: TypeAlias = str | ArrayLike | None

# A scoring formula can leave full health a rounding error away from 1.
_FULL_HEALTH_TOLERANCE = 1e-9
# A text column with more values than this may identify patients, so a model does not keep them.
_MOST_TEXTS_KEPT = 20
_LEAST_CODE = 7


@dataclass(frozen=True)
class Estimation:
    """What a model was fitted to. It holds counts and column names, never the rows.

    Attributes
    ----------
    outcome
        The left side of the formula.
    rows, rows_in_full_health, rows_left_out
        The rows used, those of them in full health (0 if the outcome is not a utility), and those
        not used.
    weighted, weights
        Whether there were weights, and the name of their column if they had one.
    clusters, cluster
        The number of clusters, and the name of their column if they had one.
    """

    outcome: str
    rows: int
    rows_in_full_health: int
    rows_left_out: int
    weighted: bool
    weights: str | None
    clusters: int | None
    cluster: str | None

    def describe(self) -> str:
        """Say in one line what the data were."""
        clusters = f" in {self.clusters:,} clusters" if self.clusters else ""
        clusters += f" of {self.cluster}" if self.cluster else ""
        weights = f", weighted by {self.weights or 'the values given'}" if self.weighted else ""
        full = f"; {self.rows_in_full_health:,} in full health" if self.rows_in_full_health else ""
        return (
            f"Fitted to {self.rows:,} rows{clusters}{weights}{full}; "
            f"{self.rows_left_out:,} left out."
        )


@dataclass(frozen=True)
class Sample:
    """The complete rows of a table, as arrays. Designs, terms and matrices are keyed alike."""

    data: pd.DataFrame
    used: Bools
    outcome: Floats
    designs: dict[str, Design]
    terms: dict[str, list[str]]
    matrices: dict[str, Floats]
    weights: Floats
    #: Each row's cluster, numbered from 0 in order of appearance.
    clusters: NDArray[np.intp] | None
    estimation: Estimation

    @property
    def relative_weights(self) -> Floats:
        """The weights, scaled to a mean of 1."""
        return self.weights / float(self.weights.mean())

    def without_aliased(self, name: str, rows: Integers, where: str) -> "Sample":
        """Drop the terms of one design that some of the rows cannot estimate."""
        design, terms, x = _estimable(
            self.designs[name], self.terms[name], self.matrices[name], rows, where
        )
        return replace(
            self,
            designs=self.designs | {name: design},
            terms=self.terms | {name: terms},
            matrices=self.matrices | {name: x},
        )


def prepare(
    formula: str,
    data: pd.DataFrame,
    sides: Mapping[str, str],
    weights: PerRow,
    cluster: PerRow,
    *,
    bounded: bool = True,
    needs: Collection[str] = (),
) -> Sample:
    """Evaluate the outcome of `formula`, and the right side of each formula in `sides`.

    The outcome must be a utility if it is `bounded`. A row is also left out if it has no value in
    one of the columns that the fit `needs`, such as the visit.
    """
    require_rows(data)
    columns = list(map(str, data.columns))
    outcome = read_formula(spelled_out(formula, columns, columns)).outcome
    if outcome is None:
        raise InputError(f'The formula "{formula}" has no outcome. Write "utility ~ age + sex".')
    roles = [
        *columns_in(outcome),
        *(name for name in (weights, cluster, *needs) if isinstance(name, str)),
    ]
    taken = {str(column(data, name).name) for name in roles}
    others = [name for name in columns if name not in taken]
    formulas = {
        name: _covariates(spelled_out(text, columns, others if text == formula else []), outcome)
        for name, text in sides.items()
    }
    utility = (read_utility if bounded else _question_codes)(outcome, data)
    question_utilities(outcome, utility, data)
    evaluator = Evaluator(data, {}, learning=True)
    nodes = {name: node for each in formulas.values() for name, node in each.variables.items()}
    values = {name: evaluator.variable(node) for name, node in nodes.items()}
    mass, groups = read_weights(weights, data), read_clusters(cluster, data)
    _question_covariates(data, outcome, nodes, values)

    reasons = {f"{outcome} is missing": np.isnan(utility)}
    reasons |= {f"{name} is missing": is_missing(value) for name, value in values.items()}
    reasons |= {"the weight is missing": np.isnan(mass), "the weight is 0": mass == 0}
    reasons |= {} if groups is None else {"the cluster is missing": groups < 0}
    reasons |= {f"{name} is missing": _codes(column(data, name)) < 0 for name in needs}
    used = rows_to_use(reasons, data, "the fit")
    rows = slice(None) if used.all() else used

    values = {name: _used_part(name, value, rows) for name, value in values.items()}
    designs = {name: _design(each, values, evaluator, rows) for name, each in formulas.items()}
    count = int(used.sum())
    # Parts with the same formula share one matrix.
    distinct = {design.formula: design for design in designs.values()}
    built = {
        text: _estimable(design, *design.assemble(values, count))
        for text, design in distinct.items()
    }
    clusters = None if groups is None else pd.factorize(groups[rows])[0]
    estimation = Estimation(
        outcome=str(outcome),
        rows=count,
        rows_in_full_health=int((utility[rows] == 1).sum()) if utility[rows].max() == 1 else 0,
        rows_left_out=len(data) - count,
        weighted=weights is not None,
        weights=weights if isinstance(weights, str) else None,
        clusters=None if clusters is None else int(clusters.max()) + 1,
        cluster=cluster if isinstance(cluster, str) else None,
    )
    terms = {name: built[design.formula][1] for name, design in designs.items()}
    matrices = {name: built[design.formula][2] for name, design in designs.items()}
    designs = {name: built[design.formula][0] for name, design in designs.items()}
    return Sample(
        data, used, utility[rows], designs, terms, matrices, mass[rows], clusters, estimation
    )


def _question_covariates(
    data: pd.DataFrame, outcome: Node, nodes: Mapping[str, Node], values: Mapping[str, Value]
) -> None:
    """Point out values and rows that a fit would take at face value."""
    uses = [(name, values[term]) for term, node in nodes.items() for name in columns_in(node)]
    warn_of_pooling(data, columns_in(outcome), [name for name, _ in uses])
    # In a factor, a code is only one more level.
    for name in dict.fromkeys(name for name, use in uses if not isinstance(use, pd.Categorical)):
        if (cells := column(data, name)).dtype.kind in "iuf":
            question_codes(name, cells.to_numpy(np.float64, na_value=np.nan), data)


def _estimable(
    design: Design, terms: list[str], x: Floats, rows: Integers | None = None, where: str = ""
) -> tuple[Design, list[str], Floats]:
    if not (aliased := aliased_terms(x, terms, rows, where)):
        return design, terms, x
    kept = np.isin(terms, list(aliased), invert=True)
    return design.without(aliased), list(compress(terms, kept)), x[kept]


def require_rows(data: pd.DataFrame) -> None:
    """Refuse anything but a data frame with rows in it."""
    require_frame(data)
    if len(data) == 0:
        raise InputError("The data have no rows.")


def _covariates(text: str, outcome: Node) -> Formula:
    formula = read_formula(text)
    if formula.outcome not in (None, outcome):
        raise InputError(
            f'"{text}" names another outcome than {outcome}. Give its right side only.'
        )
    if str(outcome) in formula.variables:
        raise InputError(f"{outcome} is the outcome, so it cannot also be a covariate.")
    for power in formula.idle_powers:
        warn(
            f"As in R, {power} in a formula adds no power of the variable. For a power, write "
            f"I({power})."
        )
    return formula


def read_outcome(outcome: Node, data: pd.DataFrame) -> Floats:
    """Evaluate an outcome, which may be any number."""
    if not columns_in(outcome):
        raise InputError(f"The outcome, {outcome}, names no column.")
    value = Evaluator(data, {}, learning=True).variable(outcome)
    with located(outcome):
        return vector(value)


def _question_codes(outcome: Node, data: pd.DataFrame) -> Floats:
    """Read any outcome, and catch a code such as -99 among what are otherwise utilities."""
    values = read_outcome(outcome, data)
    far = (values < FLOOR.low) | (values >= _LEAST_CODE)
    if far.any() and (values[far] % 1 == 0).all():
        near = values[~far & ~np.isnan(values)]
        if len(near) > far.sum() and near.max() <= 1 and (near % 1).any():
            warn_of_code(outcome, values, data, far, "but otherwise looks like a utility")
    return values


def read_utility(outcome: Node, data: pd.DataFrame) -> Floats:
    """Evaluate an outcome, and check that it is a utility."""
    utility = read_outcome(outcome, data)
    utility = np.where(np.abs(utility - 1) <= _FULL_HEALTH_TOLERANCE, 1, utility)
    warn_of_code(
        outcome, utility, data, utility < FLOOR.low, "below the floor of any usual measure"
    )
    return UTILITY.array(str(outcome), pd.Series(utility, index=data.index, copy=False))


def read_weights(weights: PerRow, data: pd.DataFrame) -> Floats:
    """Return each row's weight, which is 1 if none are given."""
    if weights is None:
        return np.broadcast_to(1.0, len(data))
    return NON_NEGATIVE.array("The weight", _per_row("weights", weights, data))


def read_clusters(cluster: PerRow, data: pd.DataFrame) -> NDArray[np.intp] | None:
    """Return a number for each row's cluster, with -1 where it is missing."""
    return None if cluster is None else _codes(_per_row("cluster", cluster, data))


def _codes(values: "pd.Series[Any]") -> NDArray[np.intp]:
    """Give each distinct value a number, with -1 for a missing or blank one."""
    codes, labels = pd.factorize(values)
    if labels.dtype.kind in "biufmM":
        return codes
    blank = [i for i, label in enumerate(labels) if isinstance(label, str) and not label.strip()]
    return np.where(np.isin(codes, blank), -1, codes)


def _per_row(name: str, given: Any, data: pd.DataFrame) -> "pd.Series[Any]":
    if isinstance(given, str):
        return column(data, given)
    if np.shape(given) != (len(data),):
        raise InputError(
            f"{name} has {np.size(given):,} values, but the data have {len(data):,} rows. "
            "Give the name of a column, or one value for each row."
        )
    if isinstance(given, pd.Series) and not given.index.equals(data.index):
        raise InputError(
            f"{name} and the data have different labels, so their rows may not match. "
            "Align them, or pass a plain array to match by position."
        )
    return pd.Series(given, index=data.index)


def rows_to_use(reasons: Mapping[str, Bools], data: pd.DataFrame, purpose: str) -> Bools:
    """Flag the rows that no reason excludes, and report the others."""
    left_out = np.zeros(len(data), dtype=bool)
    for rows in reasons.values():
        left_out |= rows
    if left_out.any():
        why = "; ".join(f"{text} in {rows.sum():,}" for text, rows in reasons.items() if rows.any())
        if left_out.all():
            raise InputError(f"None of the {len(data):,} rows can be used for {purpose}: {why}.")
        warn(
            f"{left_out.sum():,} of {len(data):,} rows are left out of {purpose}, "
            f"the first{position(data, left_out)}: {why}."
        )
    return ~left_out


def _used_part(name: str, value: Value, rows: Bools | slice) -> Value:
    if not isinstance(value, pd.Categorical):
        with located(name):
            return (value if np.ndim(value) == 2 else vector(value))[..., rows]
    value = value[rows]
    present = _present(value)
    if len(present) < 2:
        raise InputError(
            f'{name} is "{present[0]}" in every row used, so its effect cannot be estimated. '
            "Take it out of the formula."
        )
    return with_levels(value, present)


def _present(factor: pd.Categorical) -> tuple[str, ...]:
    return tuple(factor.categories[np.flatnonzero(np.bincount(factor.codes + 1)[1:])])


def _design(
    formula: Formula, values: Mapping[str, Value], evaluator: Evaluator, rows: Bools | slice
) -> Design:
    levels = {
        name: tuple(values[name].categories)
        for name in formula.variables
        if isinstance(values[name], pd.Categorical)
    }
    for source in formula.columns:
        name, value = str(Name(source)), evaluator.column(source)
        if name not in levels and is_text(value):
            texts = _present(value[rows])
            levels |= {name: texts} if 1 < len(texts) <= _MOST_TEXTS_KEPT else {}
    constants = {
        call: learnt
        for call, learnt in evaluator.learnt.items()
        if any(call in name for name in formula.variables)
    }
    return Design(formula.text, levels, constants)
