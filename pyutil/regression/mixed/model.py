"""The linear mixed model, in four steps: formula, objective, optimiser and result."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats
from pyutil.errors import FitError, InputError, listed
from pyutil.formulas.design import Design
from pyutil.regression.blocks.nested import NestedBlocks
from pyutil.regression.blocks.objective import Objective, Point
from pyutil.regression.blocks.optimiser import (
    UnconvergedError,
    UnidentifiedError,
    minimise,
    restarted,
    start,
)
from pyutil.regression.blocks.parameters import Roots
from pyutil.regression.core.linear_predictor import MEAN
from pyutil.regression.core.model import UNSAVED
from pyutil.regression.core.sample import Sample, prepare
from pyutil.regression.linear.least_squares import least_squares
from pyutil.regression.mixed.formula import RandomTerm, split_formula
from pyutil.regression.mixed.groupings import (
    Grouping,
    effect_table,
    group_labels,
    nested_groupings,
    variance_table,
)
from pyutil.regression.mixed.likelihood import LikelihoodModel, read_options, shared_fields

# A standard deviation below this share of the residual one counts as 0, as in lme4.
_SINGULAR = 1e-4
# Above this ratio of variances, the residual one is lost in rounding.
_NO_RESIDUAL = 1e8
# With fewer rows the likelihood sometimes has two peaks, so large variances are tried as well.
_SMALL = 1000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MixedModel(LikelihoodModel):
    """A linear mixed model, from `fit_mixed`. Its predictions have every random effect at 0.

    Attributes
    ----------
    coefficients, covariance
        The fixed effects and their covariance, under R's names for the terms.
    method, log_likelihood
        "REML" or "ML", and that likelihood's maximum.
    random_terms
        Each random term of the formula, with `/` and `||` written out, and its design.
    groups
        The number of groups in each grouping, from the innermost.
    variances
        One row per variance or covariance: its `group`, `term` and `other_term`, the `estimate`,
        and either the `std_dev` or the `correlation`. The last row is the residual variance.
    singular
        Whether the fit is on the boundary, with a variance of 0 or a perfect correlation.
    random_effects
        Each `group`, `level` and `term`, with its conditional mode (`estimate`) and `std_dev`.
        These describe single patients, so `save_model` leaves them out.
    """

    random_terms: dict[str, Design]
    groups: dict[str, int]
    variances: pd.DataFrame
    singular: bool
    random_effects: pd.DataFrame | None = field(default=None, metadata=UNSAVED)

    @property
    def title(self) -> str:
        """One line that says what this is."""
        outcome = self.estimation.outcome if self.estimation else "utility"
        return f"Linear mixed model of {outcome}, by {self.method}"

    def describe(self) -> list[str]:
        """Name the formula, the variances, the data and the covariance, one line each."""
        fixed, *rest = super().describe()
        lines = [" + ".join([fixed, *self.random_terms])]
        for group, count in self.groups.items():
            rows = self.variances[self.variances["group"] == group].to_dict("records")
            figures = [
                f"standard deviation of {row['term']} {row['std_dev']:.4g}"
                if row["term"] == row["other_term"]
                else f"correlation of {row['term']} and {row['other_term']} "
                f"{row['correlation']:.3f}"
                for row in rows
                if row["term"] == row["other_term"] or pd.notna(row["correlation"])
            ]
            lines.append(f"Between {count:,} groups of {group}: {'; '.join(figures)}.")
        residual = self.variances["std_dev"].iloc[-1]
        return [*lines, f"Residual standard deviation: {residual:.4g}.", *rest]

    def _random_part(self, data: pd.DataFrame) -> Floats:
        """Give what its groups' effects add to each row's prediction. A new group adds 0."""
        if self.random_effects is None:
            raise InputError("A saved model has no random effects. Fit it again to find them.")
        modes = self.random_effects.set_index(["group", "term", "level"])["estimate"]
        total = np.zeros(len(data))
        for text, design in self.random_terms.items():
            columns = RandomTerm.read(text).columns
            labels = group_labels(data, columns)
            for name, z in zip(design.terms, design.matrix(data), strict=True):
                own = modes.xs((":".join(columns), name), level=("group", "term"))
                total += z * own.reindex(labels, fill_value=0).to_numpy()
        return total


def fit_mixed(
    formula: str,
    data: pd.DataFrame,
    *,
    method: str = "REML",
    df: str = "satterthwaite",
    covariance: str = "model",
) -> MixedModel:
    """Fit a linear mixed model, as `lmer` does in R's lme4 and lmerTest.

    The outcome may be any number. Predictions are not held below 1.

    Parameters
    ----------
    formula
        lme4's formula, such as "utility ~ state + (1 | patient)". A random slope is
        `(1 + time | patient)`, or `(1 + time || patient)` if it is uncorrelated with the
        intercept. Groups may be nested, as in `(1 | site/patient)`, but not crossed.
    data
        One row per visit, in any order. Rows with a missing value are left out, with a warning.
    method
        "REML" or "ML". Use ML to compare the likelihoods of different fixed effects.
    df
        The degrees of freedom, "satterthwaite" or "kenward-roger". The second also widens the
        standard errors for the uncertainty in the variances.
    covariance
        "model", or "robust" for a sandwich (CR0) over the outermost groups.

    Returns
    -------
    MixedModel
    """
    restricted, kind = read_options(method, df, covariance)
    fixed, terms = split_formula(formula)
    sample, groupings = _sample(fixed, terms, data)

    ordinary = least_squares(sample)
    blocks = NestedBlocks(ordinary.columns, [each.level for each in groupings])
    roots = Roots([len(names) for each in groupings for names in each.effects])
    objective = Objective(blocks, roots, len(sample.outcome), restricted)

    point = _maximum(objective, terms, groupings)

    relative = blocks.covariances(point.mapped.phi)
    pairs = zip(groupings, relative, strict=True)
    singular = [each.name for each, gamma in pairs if _is_singular(gamma)]
    effects = blocks.effects(point.mapped.phi, point.residual)
    tables = [
        effect_table(each, modes, point.variance * spread)
        for each, (modes, spread) in zip(groupings, effects, strict=True)
    ]
    notes = [_boundary_note(singular)] if singular else []
    return MixedModel(
        **shared_fields(
            point, blocks, ordinary, sample, kind, expected=True, notes=notes, source="bates-2015"
        ),
        random_terms={str(term): sample.designs[str(term)] for term in terms},
        groups={each.name: len(each.labels) for each in groupings},
        variances=variance_table(groupings, [point.variance * g for g in relative], point.variance),
        singular=bool(singular),
        random_effects=pd.concat(tables, ignore_index=True),
    )


def _sample(
    fixed: str, terms: Sequence[RandomTerm], data: pd.DataFrame
) -> tuple[Sample, list[Grouping]]:
    """Choose the rows and find their groups. The outermost groups are the sample's clusters."""
    sides = {MEAN: fixed} | {str(term): term.effects for term in terms}
    needs = list(dict.fromkeys(name for term in terms for name in term.columns))
    sample = prepare(fixed, data, sides, None, None, bounded=False, needs=needs)
    groupings = nested_groupings(terms, sample)
    outermost = groupings[-1]
    name = outermost.name if outermost.labels.shape[1] == 1 else None
    estimation = replace(sample.estimation, clusters=len(outermost.labels), cluster=name)
    return replace(sample, clusters=outermost.level.groups, estimation=estimation), groupings


def _maximum(
    objective: Objective, terms: Sequence[RandomTerm], groupings: Sequence[Grouping]
) -> Point:
    try:
        point = minimise(objective, start(objective))
    except UnidentifiedError:
        raise FitError(
            f"These data cannot separate the variances of {listed(terms)} from one another, from "
            "the fixed effects and from the residual variance. Either a grouping is also a fixed "
            "effect, or a slope's variable is constant within groups, or the groups have no more "
            "rows than random effects. Simplify the random terms."
        ) from None
    except UnconvergedError as error:
        cause = (
            f"The random effects leave almost no variation within each {groupings[0].name}. Is "
            "the outcome the same in all of a group's rows, or are rows repeated?"
            if error.point.mapped.phi.max() > _NO_RESIDUAL
            else "Simplify the random terms."
        )
        raise FitError(f"The mixed model did not converge. {cause}") from None
    return restarted(objective, point, 10) if objective.rows < _SMALL else point


def _is_singular(relative: Floats) -> bool:
    return bool(np.linalg.eigvalsh(relative)[0] < _SINGULAR**2)


def _boundary_note(names: Sequence[str]) -> str:
    return (
        f"The fit is on the boundary (singular): the random effects of {listed(names)} have a "
        "variance of 0 or a perfect correlation. It is a true maximum, but these data do not "
        "support all of those effects."
    )
