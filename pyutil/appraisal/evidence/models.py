"""Fit or open an appraisal's models, and take the states' means and draws from them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyutil import instruments
from pyutil.appraisal.evidence.value_sets import published_set, standard_value_set
from pyutil.appraisal.specification import utilities as keys
from pyutil.appraisal.specification.inputs import Inputs
from pyutil.common.arguments import AGE, NON_NEGATIVE, Floats, column
from pyutil.common.sex import female_indicator, sex_column
from pyutil.draws import cholesky, draw_normal, in_order
from pyutil.errors import InputError, PyutilError, choose_name, collected_warnings, name_key
from pyutil.instruments.eq5d.records import one_row_each
from pyutil.instruments.mapping.versions import utilities_on
from pyutil.regression.core.intervals import z_value
from pyutil.regression.core.model import UtilityModel
from pyutil.regression.kinds import KINDS
from pyutil.tables import Source, cite

_FIGURES = ["mean", "std_error", "conf_low", "conf_high"]
#: The DSU's mapping gives the best state a value for each age and sex.
_FULL_HEALTH = "mapped_full_health"


@dataclass(frozen=True)
class Fitted:
    """A model, and the patients over whom its predictions are standardised."""

    model: UtilityModel
    data: pd.DataFrame | None
    value_set: str | None
    sources: tuple[Source, ...]
    design: keys.Design | None = None

    def estimate(self, name: str, entry: keys.PredictedState) -> dict[str, float]:
        """Return the mean with everyone given the values of `at`, and its uncertainty."""
        if not isinstance(at := entry.at, dict):
            raise InputError(f'at must give each variable its value, as in {{ state = "{at}" }}.')
        row = self.model.means(self._population(at), by=at, population=entry.patients).iloc[0]
        figures = row.iloc[list(row.index).index("std_error") - 1 :]
        return {"mean": float(figures.iloc[0])} | {key: float(row[key]) for key in _FIGURES[1:]}

    def draw(self, name: str, entry: keys.PredictedState, count: int, seed: int) -> Floats:
        """Draw that mean."""
        # The estimate has already announced any rows that are left out.
        with collected_warnings():
            table = self.model.draw(
                self._population(entry.at),
                by=entry.at,
                n=count,
                seed=seed,
                population=entry.patients,
            )
        return np.asarray(table.to_numpy()[:, 0])

    def slopes(self, name: str, entry: keys.PredictedState) -> Floats:
        """Return how far that mean moves for a unit of each coefficient."""
        with collected_warnings():
            people = self.model._groups(self._population(entry.at), entry.at, None)
            return np.asarray(self.model._means(people, "fixed", None).gradient[0])

    @property
    def terms(self) -> dict[str, Any]:
        """The coefficients and their covariance."""
        return {"coefficients": self.model.coefficients, "covariance": self.model.covariance}

    def reference(self, at: Any) -> tuple[float, float]:
        """Find the mean age and proportion female of the people that a mean averages over."""
        if self.data is None:
            raise InputError("The model has no data.")
        people = self.data.rename(columns=name_key).assign(**{name_key(k): at[k] for k in at})
        rows = pd.DataFrame(
            {
                "age": AGE.array("age", column(people, "age")),
                "female": female_indicator(sex_column(people)),
                "weight": 1.0,
            }
        )
        if self.model.estimation and (weights := self.model.estimation.weights):
            rows["weight"] = NON_NEGATIVE.array(weights, column(people, weights))
        rows = rows.dropna()
        # A centred or banded age would pass for a child's.
        if rows.empty or rows["age"].max() < 18:
            raise InputError("The data hold no adult's age and sex.")
        age, female = np.average(rows[["age", "female"]], axis=0, weights=rows["weight"])
        return float(age), float(female)

    def _population(self, at: Any) -> pd.DataFrame:
        return pd.DataFrame(at, index=[0]) if self.data is None else self.data


@dataclass(frozen=True)
class JointMeans:
    """Means from a model that was fitted elsewhere. They answer as `Fitted` does."""

    means: "pd.Series[float]"
    covariance: pd.DataFrame
    value_set: str | None
    sources: tuple[Source, ...] = ()

    def estimate(self, name: str, entry: keys.PredictedState) -> dict[str, float]:
        """Return the mean that `at` names or, by default, the one with the state's name."""
        label = self._label(name, entry.at)
        mean, std_error = self.means[label], float(np.sqrt(self.covariance[label][label]))
        margin = z_value(0.95) * std_error
        return dict(zip(_FIGURES, (mean, std_error, mean - margin, mean + margin), strict=True))

    def draw(self, name: str, entry: keys.PredictedState, count: int, seed: int) -> Floats:
        """Draw that mean."""
        draws = draw_normal(self.means, self.covariance, n=count, seed=seed)
        return np.asarray(draws[self._label(name, entry.at)])

    def slopes(self, name: str, entry: keys.PredictedState) -> Floats:
        """Pick that mean out from among the others."""
        return np.asarray(self.means.index == self._label(name, entry.at), float)

    @property
    def terms(self) -> dict[str, Any]:
        """The means, which stand as coefficients, and their covariance."""
        return {"coefficients": self.means, "covariance": self.covariance}

    def reference(self, at: Any) -> tuple[float, float]:
        """Refuse, since the patients are not known."""
        raise InputError("The model has no data.")

    def _label(self, name: str, at: Any) -> str:
        wanted = ":".join(map(str, at.values())) if isinstance(at, dict) else at
        return choose_name("mean", wanted or name, self.means.index)


def model_of(
    entry: keys.Model, inputs: Inputs, seed: int, target: str | None, tables: list[pd.DataFrame]
) -> Fitted | JointMeans:
    """Read and score a model's data, on the `target` value set if any, and fit it or open it."""
    value_set = standard_value_set(entry.value_set)
    if isinstance(entry, keys.JointMeans):
        return _joint_means(entry, value_set, inputs)
    if entry.data is None:
        model = _saved(entry.file, inputs)
        return Fitted(model, None, value_set, model.sources)
    answers = (entry.score.columns or ()) if entry.score else ()
    with inputs.opened(entry.data.reading(entry.read), codes=answers) as data:
        sources = tuple[Source, ...]()
        if entry.score:
            # A saved model's predictions stay on the value set that it was fitted on.
            refitted = isinstance(entry, keys.FittedModel)
            data, value_set, sources = _scored(
                data, entry.score, target if refitted else None, tables
            )
        for role, name in dict(entry.design or ()).items():
            if name and role != "time_unit":
                column(data, name)
        if isinstance(entry, keys.FittedModel):
            options = _defaults(entry, data, value_set, seed) | entry.keywords
            model = KINDS[entry.type].fit(entry.formula, data, **options)
    if isinstance(entry, keys.SavedModel):
        model = _saved(entry.file, inputs)
    return Fitted(model, data, value_set, (*sources, *model.sources), entry.design)


def _saved(file: str | UtilityModel, inputs: Inputs) -> UtilityModel:
    from pyutil.storage.models import load_model  # Its schemas are slow to build.

    return load_model(inputs.path(file)) if isinstance(file, str) else file


def _joint_means(entry: keys.JointMeans, value_set: str | None, inputs: Inputs) -> JointMeans:
    means = pd.Series(entry.means, dtype=float)
    with inputs.opened(entry.covariance, headings=entry.means) as table:
        if table.shape[1] == len(means) + 1:
            table = table.set_index(table.columns[0]).rename(index=str)
        covariance = pd.DataFrame(in_order("covariance", table, means.index)).set_axis(means.index)
        cholesky(covariance)
    return JointMeans(means, covariance, value_set)


def _defaults(
    entry: keys.FittedModel, data: pd.DataFrame, value_set: str | None, seed: int
) -> dict[str, Any]:
    """Return the options that follow from the appraisal, of those that a kind of model takes."""
    known: dict[str, Any] = {"seed": seed, "value_set": published_set(value_set)}
    if _FULL_HEALTH in data:
        known["full_health"] = _FULL_HEALTH
    return {key: value for key, value in known.items() if key in KINDS[entry.type].options}


def _scored(
    data: pd.DataFrame, score: keys.Scoring, target: str | None, tables: list[pd.DataFrame]
) -> tuple[pd.DataFrame, str, tuple[Source, ...]]:
    data = one_row_each(data)
    if name_key(score.into) in map(name_key, data.columns):
        raise InputError(f'There is already a column "{score.into}". Name another with score.into.')
    family, _, version = score.instrument.rpartition("-5D-")
    columns = score.columns[0] if score.columns and len(score.columns) == 1 else score.columns
    options: dict[str, Any] = {"columns": columns, "missing": score.missing}
    if not family:
        scores = instruments.score_aqol(data, version=version[-2:], **options)
        return data.assign(**{score.into: scores["utility"]}), version, cite(version.lower())
    tariff = _tariff(target or str(score.value_set), version)
    sources = tariff.sources
    if tariff.version != version:
        options |= {"method": score.method} | ({"table": tables} if score.method == "dsu" else {})
        if score.method == "dsu" and not tables:
            raise InputError(
                f"{version} answers must be mapped onto {tariff.label}. Give the DSU's table as "
                'mapping_tables under [settings], or set score.method = "van-hout".'
            )
        crosswalk = "van-hout-2012" if version == "5L" else "van-hout-shaw-2021"
        sources += cite("dsu-mapping" if score.method == "dsu" else crosswalk)
    utility = utilities_on(tariff, data, version=version, **options)
    if "table" in options:
        people: dict[str, Any] = {
            "age": column(data, "age"),
            "sex": sex_column(data),
            "table": tables,
        }
        with collected_warnings():
            best = utilities_on(tariff, pd.Series(11111, data.index), version=version, **people)
        data = data.assign(**{_FULL_HEALTH: best})
    return data.assign(**{score.into: utility}), tariff.label, sources


def _tariff(name: str, version: str) -> instruments.ValueSet:
    """Find a value set of the answers' own version, unless its name says that it is the other."""
    try:
        return instruments.value_set(name, version=version)
    except PyutilError:
        if other := published_set(name) if any(x in name.upper() for x in ("3L", "5L")) else None:
            return other
        raise
