"""A questionnaire scored by the multiplicative model: items to dimensions to a utility."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import PROPORTION, Floats, Integers, column
from pyutil.common.results import Result
from pyutil.errors import InputError, listed, located, name_key
from pyutil.instruments.answers import (
    Codes,
    as_frame,
    declared,
    how_to_declare,
    is_unnamed,
    read_levels,
)
from pyutil.instruments.aqol.multiplicative import (
    combine_terms,
    read_all_worst,
    read_weights,
    scaling_constant,
)
from pyutil.tables import Source

_LETTERS = "ABCDEFGHI"


@dataclass(frozen=True, eq=False, repr=False)
class Instrument(Result):
    """A multi-attribute utility instrument.

    Attributes
    ----------
    name
        What outputs call it.
    items
        One row per item: its `dimension`, its name (`item`), its `weight` within the dimension,
        and the disutility of each level (`level_1`, `level_2` and so on).
    dimensions
        One row per `dimension`: its `weight` in model space, and the `k` that combines its items.
    k
        The constant that combines the dimensions.
    all_worst
        W, the fall in utility from the best state to the worst.
    best
        The model's utility for the best state. Scores are capped at 1.
    imputes
        Whether one missing item in a dimension takes the rounded mean level of the others.
    sources
        Where the weights come from.
    """

    name: str
    items: pd.DataFrame
    dimensions: pd.DataFrame
    k: float
    all_worst: float
    best: float = 1.0
    imputes: bool = False
    sources: tuple[Source, ...] = ()

    @property
    def title(self) -> str:
        """One line that says what this is."""
        return f"{self.name}: {len(self.items)} items in {len(self.dimensions)} dimensions"

    def to_frame(self) -> pd.DataFrame:
        """Return one row per dimension, with its weight and the k that combines its items."""
        return self.dimensions.copy()

    def describe(self) -> list[str]:
        """Give the constants that combine the dimensions."""
        return [f"The dimensions combine with k = {self.k:.4g} and W = {self.all_worst:.4g}."]

    def score(
        self, responses: Any, *, columns: Sequence[Hashable] | None = None, missing: Codes = ()
    ) -> pd.DataFrame:
        """Score answers to the instrument.

        Parameters
        ----------
        responses
            A data frame with a column for each item, or an array with the items in order. Levels
            are numbers from 1, or letters from A.
        columns
            The items' columns in order, if they do not have the items' names.
        missing
            Codes that mean no answer, such as 9.

        Returns
        -------
        DataFrame
            The score of each dimension, from 1 (its best) to 0 (its worst), and the `utility`.
        """
        table = as_frame(responses)
        if columns is None:
            columns = list(table.columns if is_unnamed(table) else self.items["item"])
        answers = [column(table, name) for name in columns]
        if not len(answers) == len({answer.name for answer in answers}) == len(self.items):
            raise InputError(
                f"The {self.name} needs {len(self.items)} different columns, one for each item, "
                f"but was given {len(columns)}: {listed(columns)}."
            )
        scales = [row[~np.isnan(row)] for row in _level_disutilities(self.items)]
        levels = np.array(
            [
                self._levels(answer, len(scale), declared(missing))
                for answer, scale in zip(answers, scales, strict=True)
            ]
        )
        losses = {
            name: self._dimension(
                np.flatnonzero(self.items["dimension"] == name), k, levels, scales
            )
            for name, k in zip(self.dimensions["dimension"], self.dimensions["k"], strict=True)
        }
        terms = map(np.multiply, self.dimensions["weight"], losses.values())
        utility = np.minimum(self.best - self.all_worst * combine_terms(terms, self.k), 1)
        scores = {name: 1 - loss for name, loss in losses.items()}
        return pd.DataFrame({**scores, "utility": utility}, table.index)

    def _levels(self, answer: "pd.Series[Any]", top: int, missing: frozenset[str]) -> Integers:
        refusal = partial(_no_such_level, self.name, top)
        letters = {
            c: i for i, letter in enumerate(_LETTERS[:top], 1) for c in letter + letter.lower()
        }
        return read_levels(answer, top=top, missing=missing, refusal=refusal, otherwise=letters.get)

    def _dimension(self, items: Integers, k: float, levels: Integers, scales: list[Floats]) -> Any:
        """Return one dimension's disutility. Level 0, no answer, makes it missing."""
        chosen = _impute(levels[items]) if self.imputes else levels[items]
        weights = self.items["weight"].to_numpy()
        terms = (
            np.append(np.nan, weights[item] * scales[item])[level]
            for item, level in zip(items, chosen, strict=True)
        )
        return combine_terms(terms, k)


def _impute(levels: Integers) -> Integers:
    """Give a lone missing item the mean level of the others, with halves rounded up."""
    lone = (levels == 0) & ((levels == 0).sum(axis=0) == 1)
    mean = np.floor(levels.sum(axis=0) / (len(levels) - 1) + 0.5)
    return np.where(lone, mean.astype(levels.dtype), levels)


def _no_such_level(name: str, top: int, cell: str) -> str:
    return (
        f'"{cell}" is not a level of this item of the {name}, which has 1 to {top} or '
        f"A to {_LETTERS[:top][-1]}. {how_to_declare(cell)}"
    )


def _level_disutilities(items: pd.DataFrame) -> Floats:
    count = sum(name_key(label).startswith("level") for label in items.columns)
    levels = [column(items, f"level_{level}") for level in range(1, max(count, 2) + 1)]
    return PROPORTION.array("A level's disutility", pd.concat(levels, axis=1))


def _checked_items(items: pd.DataFrame) -> pd.DataFrame:
    names = {name: column(items, name).astype(str).to_numpy() for name in ("dimension", "item")}
    levels = _level_disutilities(items)
    for item, row in zip(names["item"], levels, strict=True):
        scale = row[: np.count_nonzero(~np.isnan(row))]
        if len(scale) < 2 or scale[0] != 0 or scale[-1] != 1 or np.isnan(scale).any():
            raise InputError(
                f'The disutilities of the item "{item}" must run from 0 at its first level to 1 '
                "at its last, with no gaps."
            )
    columns = {f"level_{level}": cells for level, cells in enumerate(levels.T, start=1)}
    return pd.DataFrame({**names, "weight": read_weights(column(items, "weight")), **columns})


def custom_instrument(
    name: str, *, items: pd.DataFrame, weights: Mapping[str, float], all_worst: float = 1
) -> Instrument:
    """Define an instrument of your own on the multiplicative model.

    Parameters
    ----------
    name
        What outputs will call it.
    items
        One row per item, with the columns `dimension`; `item`, its column in the answers;
        `weight`, its worst level's share of the dimension's worst state; and `level_1`,
        `level_2` and so on, the disutility of each level from 0 to 1.
    weights
        By dimension, the disutility of its worst state on the life-death scale.
    all_worst
        W, the disutility of the all-worst state on the life-death scale.

    Returns
    -------
    Instrument
        With every k solved. Its `score` method turns answers into utilities.
    """
    items, worst = _checked_items(items), read_all_worst(all_worst)
    found = list(dict.fromkeys(items["dimension"]))
    if not isinstance(weights, Mapping | pd.Series) or set(weights.keys()) != set(found):
        raise InputError(f"weights must name the items' dimensions, which are {listed(found)}.")
    if "utility" in found:
        raise InputError('A dimension cannot be called "utility", which is the overall score.')
    constants = []
    for dimension in found:
        with located(f'The dimension "{dimension}"'):
            constants.append(scaling_constant(items["weight"][items["dimension"] == dimension]))
    w = read_weights([weights[dimension] for dimension in found]) / worst
    dimensions = pd.DataFrame({"dimension": found, "weight": w, "k": constants})
    return Instrument(name, items, dimensions, k=scaling_constant(w), all_worst=worst)
