"""What a fit leaves: coefficients and their covariance, to tabulate, test and draw."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE, Floats, require_complete
from pyutil.common.results import Result, plain
from pyutil.draws import Seed, draw_normal
from pyutil.errors import InputError, listed, suggestion
from pyutil.formulas.design import Design
from pyutil.regression.core.covariance import DESCRIPTIONS
from pyutil.regression.core.intervals import standard_errors, wald
from pyutil.regression.core.sample import Estimation
from pyutil.tables import Source

#: A data frame, or a mapping from each column to its value or values.
Profiles: TypeAlias = pd.DataFrame | Mapping[str, Any]

#: The metadata of a field that describes single patients, and so is left out of saved files.
#: Such a field needs a default.
UNSAVED = {"saved": False}


@dataclass(frozen=True, eq=False, repr=False)
class Estimates(Result):
    """The fields of every model. A kind of model fills in the first methods below."""

    #: The words for each `covariance_type`.
    covariance_types: ClassVar[Mapping[str, str]] = DESCRIPTIONS

    designs: dict[str, Design]
    coefficients: "pd.Series[float]"
    covariance: pd.DataFrame | None
    covariance_type: str
    log_likelihood: float | None
    estimation: Estimation | None
    notes: tuple[str, ...]
    sources: tuple[Source, ...]

    @abstractmethod
    def _terms(self) -> Mapping[str, Iterable[str]]:
        """Name each part's coefficients, in order, from the designs and the model's settings."""

    def _degrees_of_freedom(self, combinations: Floats) -> Floats | None:
        """Give t's degrees of freedom for each row's combination of the coefficients.

        None, or infinity in a row, means the normal distribution.
        """
        return None

    def _check(self) -> None:
        """Raise an `InputError` if the model's own fields, read from a file, do not agree."""

    def _labels(self) -> "pd.Index[str]":
        return labels_of(self._terms())

    @property
    def restricted(self) -> bool:
        """Whether `log_likelihood` is that of restricted maximum likelihood (REML)."""
        return False

    @property
    def parameters(self) -> int:
        """The number of parameters in the likelihood."""
        return len(self.coefficients)

    def tidy(self, *, level: float = 0.95) -> pd.DataFrame:
        """Tabulate the coefficients, with their intervals and p-values.

        Parameters
        ----------
        level
            The confidence level.

        Returns
        -------
        DataFrame
            Columns `part`, `term`, `estimate`, `std_error`, `conf_low`, `conf_high`, `p_value`
            and, where the intervals use the t distribution, its degrees of freedom `df`.
        """
        terms = [(part, term) for part, each in self._terms().items() for term in each]
        each = np.eye(len(terms))
        table = wald(self._estimates[0], self._errors(each), self._degrees_of_freedom(each), level)
        return pd.DataFrame(terms, columns=["part", "term"]).join(table)

    def linear_combination(self, multipliers: Profiles, *, level: float = 0.95) -> pd.DataFrame:
        """Estimate and test sums of multiples of the coefficients.

        Parameters
        ----------
        multipliers
            A column for each coefficient that counts, named as in `coefficients`, and a row for
            each sum. A mapping such as `{"armnew": 1, "armnew:month": 12}` is one sum.
        level
            The confidence level.

        Returns
        -------
        DataFrame
            One row per sum, with the columns of `tidy` from `estimate` on.
        """
        given, labels = as_frame(multipliers), self.coefficients.index
        for name in given.columns.difference(labels):
            raise InputError(f'The model has no coefficient "{name}". {suggestion(name, labels)}')
        rows = FINITE.array("A multiplier", given.reindex(columns=labels, fill_value=0))
        require_complete("A multiplier", given, rows)
        estimate, df = rows @ self._estimates[0], self._degrees_of_freedom(rows)
        return wald(estimate, self._errors(rows), df, level).set_axis(given.index)

    def to_frame(self) -> pd.DataFrame:
        """Return the table of `tidy`."""
        return self.tidy()

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain data, with each coefficient under its label."""
        rows = None if self.covariance is None else self.covariance.to_numpy().tolist()
        labelled = {"coefficients": plain(self.coefficients.to_dict()), "covariance": rows}
        kept = [each.name for each in fields(self) if each.metadata != UNSAVED]
        return {name: plain(getattr(self, name)) for name in kept} | labelled

    def describe(self) -> list[str]:
        """Name the formulas, the data and the covariance, one line each."""
        lines = [f"{name} ~ {design.formula}" for name, design in self.designs.items()]
        if aliased := {term: None for design in self.designs.values() for term in design.aliased}:
            lines += [f"Dropped as aliased: {listed(aliased)}."]
        lines += [self.estimation.describe()] if self.estimation else []
        return [*lines, f"Covariance: {self.covariance_types[self.covariance_type]}.", *self.notes]

    def draw_coefficients(self, *, n: int = 1000, seed: Seed = "auto") -> pd.DataFrame:
        """Draw the coefficients that `draw` uses for the same seed.

        Parameters
        ----------
        n, seed
            The number of draws, and their seed.

        Returns
        -------
        DataFrame
            One row per draw, and one column per coefficient.
        """
        draws: pd.DataFrame = draw_normal(self.coefficients, self._covariance(), n=n, seed=seed)
        return draws

    @property
    def _estimates(self) -> Floats:
        """The coefficients, as a matrix of one row."""
        return np.asarray(self.coefficients, dtype=np.float64)[None]

    def _covariance(self) -> pd.DataFrame:
        if self.covariance is None:
            raise InputError("This model has no covariance, so it has no intervals or draws.")
        return self.covariance

    def _errors(self, gradient: Floats) -> Floats:
        return standard_errors(gradient, self.covariance)


def as_frame(profiles: Profiles) -> pd.DataFrame:
    """Accept profiles as a frame, or as a mapping in which a single value is repeated."""
    if isinstance(profiles, pd.DataFrame):
        return profiles
    if not isinstance(profiles, Mapping):
        raise InputError(f"The profiles must be a data frame, not a {type(profiles).__name__}.")
    single = all(np.ndim(value) == 0 for value in profiles.values())
    try:
        return pd.DataFrame(dict(profiles), index=pd.RangeIndex(1) if single else None)
    except ValueError:
        raise InputError("The profiles' columns have different lengths.") from None


def labels_of(terms: Mapping[str, Iterable[str]]) -> "pd.Index[str]":
    """Label each coefficient as "part:term"."""
    return pd.Index([f"{part}:{term}" for part, each in terms.items() for term in each])
