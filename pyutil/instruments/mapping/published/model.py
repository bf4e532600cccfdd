"""Apply a mapping to patients' data, and draw from it."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Floats, column
from pyutil.common.results import Result
from pyutil.common.scale import on_scale
from pyutil.draws import Seed, draw_count, draw_normal
from pyutil.errors import InputError, listed, warn
from pyutil.instruments.answers import Codes
from pyutil.instruments.eq5d.states import DIMENSIONS
from pyutil.instruments.mapping.published import terms
from pyutil.instruments.mapping.published.families import FAMILIES, Equations
from pyutil.instruments.mapping.published.inputs import Needs, Places, read_inputs
from pyutil.tables import Source

SIGNS = {"minus": -1, "plus": 1}
# Rows are taken this many at a time, so that the products of probabilities stay small.
_BLOCK = 4096


@dataclass(frozen=True, eq=False, repr=False)
class UtilityMapping(Result):
    """A published way to predict utility from another questionnaire.

    Attributes
    ----------
    name, questionnaire, population
        What it is called, what it maps from, and whose answers it was estimated on.
    model, link, sign
        As for `custom_mapping`.
    coefficients
        One row per coefficient: its `part`, its `term` and its value.
    covariance
        Of the coefficients, if it is known.
    ranges
        The lowest and highest values of each variable, where they were stated.
    value_set, floor
        The label of the value set that its utilities are on, and that set's lowest value.
    values
        For a response mapping, the utility of every state.
    note
        Anything that a user of this mapping should know.
    sources
        The mapping study and the valuation study.
    """

    name: str
    questionnaire: str
    population: str
    model: str
    link: str
    sign: str | None
    coefficients: pd.DataFrame
    covariance: pd.DataFrame | None
    ranges: dict[str, tuple[float, float]]
    value_set: str
    floor: float | None
    values: Floats | None
    note: str
    sources: tuple[Source, ...]

    @property
    def title(self) -> str:
        """One line that says what this is."""
        origin = f" from the {self.questionnaire}" if self.questionnaire else ""
        return f"{self.name}: {self.model} mapping{origin} to the {self.value_set} value set"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per coefficient, in a form that `custom_mapping` reads."""
        return self.coefficients.copy()

    def _display_frame(self) -> pd.DataFrame:
        table = self.coefficients.assign(part=self.coefficients["part"].replace("", "limits"))
        wide = table.pivot_table("coefficient", "term", "part", sort=False)
        return wide.rename_axis(index=None, columns=None)

    def describe(self) -> list[str]:
        """Name the variables and the population."""
        lines = [
            f"It uses the variables {listed(needs_of(self).variables)}, and has the {self.link} "
            "link."
        ]
        lines.append(self.population and f"It was estimated on {self.population}.")
        return [line for line in (*lines, self.note) if line]

    def score(
        self,
        responses: Any,
        *,
        columns: Places = None,
        missing: Codes = (),
        female: object = None,
        male: object = None,
        clip: bool = False,
    ) -> "pd.Series[float]":
        """Give each patient's expected utility.

        Parameters
        ----------
        responses
            A data frame with a column for each variable. The variables `female` and `male` may
            come from a column sex or gender, and the QLQ-C30's scales from its 30 items.
        columns
            The column of each variable that has another name, such as `{"PF": "physical"}`; or
            the columns of all of them, in order; or the QLQ-C30's items, as for `score_qlq_c30`.
        missing
            Codes that mean no answer, such as 9.
        female, male
            The codes for each sex, if it is not given in words.
        clip
            Whether to bound a utility that is above 1 or below the floor. Either way, you are told.

        Returns
        -------
        Series
            One utility for each row, missing wherever a variable is.
        """
        design = self._design(responses, columns=columns, missing=missing, female=female, male=male)
        utility = Calculation(self).utility(design.to_numpy())
        floor = -np.inf if self.floor is None else self.floor
        return pd.Series(on_scale("The mapped utility", utility, floor, clip=clip), design.index)

    def probabilities(
        self,
        responses: Any,
        *,
        columns: Places = None,
        missing: Codes = (),
        female: object = None,
        male: object = None,
    ) -> pd.DataFrame:
        """Give the probability of each level of the EQ-5D, under a response mapping.

        Parameters
        ----------
        responses, columns, missing, female, male
            As for `score`.

        Returns
        -------
        DataFrame
            One row per patient, with the columns MO1, MO2 and so on.
        """
        design = self._design(responses, columns=columns, missing=missing, female=female, male=male)
        chances = Calculation(self).chances(design.to_numpy())
        levels = range(1, chances[0].shape[1] + 1)
        names = [f"{dimension}{level}" for dimension in DIMENSIONS for level in levels]
        return pd.DataFrame(np.hstack(chances), design.index, names)

    def draw(
        self,
        responses: Any,
        *,
        by: str | list[str] | None = None,
        n: int = 1000,
        seed: Seed = "auto",
        columns: Places = None,
        missing: Codes = (),
        female: object = None,
        male: object = None,
    ) -> pd.DataFrame:
        """Draw mean utilities, for the uncertainty in the mapping's coefficients.

        Each draw uses one set of coefficients for every column, so the columns keep their
        correlation. The draws leave out the sampling error of your own patients' answers.

        Parameters
        ----------
        responses
            The patients, or one row for each profile, as for `score`.
        by
            The column, or columns, that form the groups whose means are wanted. An empty list
            draws the overall mean.
        n
            The number of draws.
        seed
            By default it follows from the coefficients, so a call repeats exactly and different
            mappings are independent. A whole number fixes the draws. `None` takes a seed from the
            session's random numbers.
        columns, missing, female, male
            As for `score`.

        Returns
        -------
        DataFrame
            One row per draw, and one column for each row of `responses` or each level of `by`.
        """
        if self.covariance is None:
            raise InputError(
                f"{self.name} has no covariance, so it cannot be drawn from. If you have one, pass "
                "it to `custom_mapping` with the coefficients."
            )
        design = self._design(responses, columns=columns, missing=missing, female=female, male=male)
        groups, labels = _groups(responses, by, design)
        rows, groups = design.to_numpy()[groups >= 0], groups[groups >= 0]
        sizes = np.bincount(groups, minlength=len(labels))
        estimates = self.coefficients["coefficient"].to_numpy()
        is_drawn = (self.coefficients["part"] != "").to_numpy()
        drawn = np.tile(estimates, (draw_count(n, len(labels)), 1))
        drawn[:, is_drawn] = draw_normal(estimates[is_drawn], self.covariance, n=n, seed=seed)
        calculation = Calculation(self)
        totals = [
            np.bincount(groups, calculation.utility(rows, each), len(labels)) for each in drawn
        ]
        means = np.array(totals) / np.where(sizes > 0, sizes, np.nan)
        floor = -np.inf if self.floor is None else self.floor
        return pd.DataFrame(on_scale("A drawn utility", means, floor, clip=False), columns=labels)

    def _design(self, responses: Any, **reading: Any) -> pd.DataFrame:
        inputs = read_inputs(responses, needs_of(self), **reading).values
        design = terms.design(Calculation(self).terms, inputs)
        design[inputs.isna().any(axis=1).to_numpy()] = np.nan
        return pd.DataFrame(design, inputs.index, copy=False)


def needs_of(mapping: UtilityMapping) -> Needs:
    """Say what a mapping reads."""
    names = list(mapping.coefficients["term"].unique())
    found = terms.variables(names), terms.categories(names)
    return Needs(*found, mapping.ranges, mapping.questionnaire)


def _groups(data: Any, by: str | list[str] | None, design: pd.DataFrame) -> tuple[Any, Any]:
    """Return each row's group, or -1 if it is left out, and the groups' labels."""
    if by is None:
        return np.arange(len(design)), design.index
    keys = [column(data, name) for name in ([by] if isinstance(by, str) else by)]
    grouped = design.groupby(keys or pd.Series("all", design.index), observed=True)
    groups = grouped.ngroup().mask(design.isna().any(axis=1)).fillna(-1).to_numpy(np.intp)
    if left_out := (groups < 0).sum():
        warn(f"{left_out:,} of {len(groups):,} rows lack a variable or a group, and are left out.")
    return groups, grouped.size().index


class Calculation:
    """A mapping's arithmetic, laid out once so that any coefficients can be put through it."""

    def __init__(self, mapping: UtilityMapping) -> None:
        table = mapping.coefficients
        self.mapping, self.family = mapping, FAMILIES[mapping.model]
        self.estimates = table["coefficient"].to_numpy()
        self.is_own = table["term"].map(terms.is_parameter).to_numpy(bool)
        self.parameters = list(
            zip(table["part"][self.is_own], table["term"][self.is_own], strict=True)
        )
        self.terms = list(table["term"][~self.is_own].unique())
        self.parts = [part for part in table["part"].unique() if part]
        self.places = tuple(
            [names.index(name) for name in table[kind][~self.is_own]]
            for kind, names in (("term", self.terms), ("part", self.parts))
        )

    def _equations(self, design: Floats, coefficients: Floats | None) -> Equations:
        values = self.estimates if coefficients is None else coefficients
        slopes = np.zeros((len(self.terms), len(self.parts)))
        slopes[self.places] = values[~self.is_own]
        sums = dict(zip(self.parts, (design @ slopes).T, strict=True))
        parameters = dict(zip(self.parameters, values[self.is_own], strict=True))
        return Equations(sums, parameters, self.mapping.link, SIGNS[self.mapping.sign or "minus"])

    def chances(self, design: Floats, coefficients: Floats | None = None) -> list[Floats]:
        """Return, for each dimension, the probability of each level (columns)."""
        if self.family.chances is None:
            raise InputError(f"A {self.mapping.model} mapping gives utilities, and not levels.")
        equations = self._equations(design, coefficients)
        chances = [self.family.chances(equations, dimension) for dimension in DIMENSIONS]
        if len({each.shape[1] for each in chances}) > 1:
            raise InputError("The five dimensions must have the same number of levels.")
        return chances

    def utility(self, design: Floats, coefficients: Floats | None = None) -> Floats:
        """Return the expected utility of each row."""
        if self.family.mean is not None:
            return self.family.mean(self._equations(design, coefficients))
        blocks = np.array_split(design, len(design) // _BLOCK + 1)
        return np.concatenate([self._expected(self.chances(each, coefficients)) for each in blocks])

    def _expected(self, chances: list[Floats]) -> Floats:
        """Average the value of every state. The dimensions are taken to be independent."""

        def joint(first: Floats, second: Floats) -> Floats:
            width = first.shape[1] * second.shape[1]
            return (first[:, :, None] * second[:, None, :]).reshape(len(first), width)

        of_three, of_two = reduce(joint, chances[:3]), joint(*chances[3:])
        values = np.reshape(np.asarray(self.mapping.values), (of_three.shape[1], -1))
        return np.asarray(((of_three @ values) * of_two).sum(axis=1))
