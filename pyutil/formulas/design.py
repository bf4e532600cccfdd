"""Turn a table into a design matrix, with R's columns and R's names for them.

A matrix here is the transpose of R's: one row per term, one column per observation. Each term is
then contiguous in memory, which is what makes fitting fast.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import Bools, Floats, position
from pyutil.errors import InputError, listed, located, warn
from pyutil.formulas.bases import polynomial_contrasts
from pyutil.formulas.evaluator import Evaluator
from pyutil.formulas.formula import MOST_COLUMNS, Formula, read_formula
from pyutil.formulas.syntax import Name, spell
from pyutil.formulas.values import Value, as_factor, is_missing, numbers, with_levels

INTERCEPT = "(Intercept)"
# A row keeps to an alias if it departs from it by less than this share of its size.
_ALIAS_HOLDS = 1e-6


@dataclass(frozen=True)
class Design:
    """All that is needed to build a model's columns from new data.

    Attributes
    ----------
    formula
        The right side of the formula.
    levels
        The levels of each factor, the reference first, and of each text column that a term reads.
    constants
        What each call such as `ns(age, 3)` learnt from the fitted data.
    aliased
        The terms that were dropped, each with the multiples of the others that it equalled.
    """

    formula: str
    levels: dict[str, tuple[str, ...]]
    constants: dict[str, tuple[float, ...]]
    aliased: dict[str, tuple[float, ...]] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        """The columns of the data that the design reads."""
        return read_formula(self.formula).columns

    @property
    def terms(self) -> list[str]:
        """The name of each coefficient."""
        names = self.assemble(self._values(no_rows(self.columns)), 0)[0]
        return [name for name in names if name not in self.aliased]

    def matrix(self, data: pd.DataFrame) -> Floats:
        """Build the matrix for new data. A row with a missing value is NaN throughout."""
        values = self._values(data)
        names, matrix = self.assemble(values, len(data))
        for value in values.values():
            matrix[:, is_missing(value)] = np.nan
        return self._without_aliased(names, matrix) if self.aliased else matrix

    def without(self, aliased: Mapping[str, tuple[float, ...]]) -> "Design":
        """Drop terms, each of which equals some multiples of those that remain."""
        terms = self.terms
        unit = iter(np.eye(len(terms) - len(aliased)))
        # What was dropped earlier must now be written in the terms that remain.
        rewrite = np.array([aliased[name] if name in aliased else next(unit) for name in terms])
        earlier = {name: tuple((each @ rewrite).tolist()) for name, each in self.aliased.items()}
        return replace(self, aliased={**earlier, **aliased})

    def missing(self, data: pd.DataFrame) -> dict[str, Bools]:
        """Flag the rows in which each variable has no value."""
        evaluator = Evaluator(data, self.constants, learning=False)
        variables = read_formula(self.formula).variables
        return {name: is_missing(evaluator.variable(node)) for name, node in variables.items()}

    def assemble(self, values: Mapping[str, Value], rows: int) -> tuple[list[str], Floats]:
        """Multiply the variables' values out into named columns, the aliased ones too."""
        formula = read_formula(self.formula)
        terms = [
            [self._coding(name, values[name], contrast, formula) for name, contrast in term]
            for term in self._contrasts(formula)
        ]
        width = formula.intercept + sum(math.prod(map(len, term)) for term in terms)
        if width > MOST_COLUMNS:
            sizes = {name: len(levels) for name, levels in self.levels.items()}
            most = max(sizes, key=sizes.__getitem__, default=None)
            raise InputError(
                f"The formula needs {width:,} coefficients, but may have at most {MOST_COLUMNS}."
                + (f" {most} has {sizes[most]:,} levels: should it be a number?" if most else "")
            )
        names = [INTERCEPT] if formula.intercept else []
        matrix = np.empty((width, rows))
        matrix[: len(names)] = 1
        for term in terms:
            # In R's order, the first variable changes fastest.
            for parts in product(*reversed(term)):
                _multiply(parts, out=matrix[len(names)])
                names.append(":".join(part[0] for part in reversed(parts)))
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(f'Two terms would both be called "{repeated[0]}". Rename a column.')
        return names, matrix

    def _without_aliased(self, names: list[str], matrix: Floats) -> Floats:
        kept = matrix[[name not in self.aliased for name in names]]
        for name, multiples in self.aliased.items():
            own = matrix[names.index(name)]
            size = np.abs(own) + np.abs(multiples) @ np.abs(kept)
            if (np.abs(own - multiples @ kept) > _ALIAS_HOLDS * size).any():
                warn(
                    f'Some predictions depend on "{name}", which the data could not estimate. '
                    "They take its effect as 0, so they may mislead."
                )
        return kept

    def _contrasts(self, formula: Formula) -> Iterator[list[tuple[str, bool]]]:
        """Say of each variable in each term whether it leaves out its reference level.

        It does if an earlier term spans the rest of this one. With no intercept, the first
        factor that would do so keeps every level instead.
        """
        constant_spanned = formula.intercept
        for i, term in enumerate(formula.terms):
            flags = []
            for name in term:
                rest = set(term) - {name}
                contrast = not rest or any(rest <= set(earlier) for earlier in formula.terms[:i])
                if contrast and name in self.levels and not constant_spanned:
                    contrast, constant_spanned = False, True
                flags.append((name, contrast))
            yield flags

    def _coding(
        self, name: str, value: Value, contrast: bool, formula: Formula
    ) -> list[tuple[str, Any, int | None]]:
        """List a variable's columns: the name, the values and, for a factor, the level's code."""
        if name in self.levels and contrast and formula.is_ordered(name):
            with located(name):
                scores = polynomial_contrasts(len(self.levels[name]))
            return [(name + power, each[value.codes], None) for power, each in scores.items()]
        if name in self.levels:
            levels = list(enumerate(self.levels[name]))[contrast:]
            return [(name + level, value.codes, code) for code, level in levels]
        rows = np.atleast_2d(value)
        return [(f"{name}{i + 1 if len(rows) > 1 else ''}", x, None) for i, x in enumerate(rows)]

    def _values(self, data: pd.DataFrame) -> dict[str, Value]:
        evaluator = Evaluator(data, self.constants, learning=False)
        values: dict[str, Value] = {}
        for name, node in read_formula(self.formula).variables.items():
            value = evaluator.variable(node)
            if name not in self.levels:
                with located(name):
                    values[name] = numbers(value)
                continue
            values[name] = self._levelled(name, value, data, _refuse)
        # A test such as sex == "male" has an answer for "Male" too, but seldom the one meant.
        for source in self.columns:
            if (name := str(Name(source))) in self.levels.keys() - values.keys():
                self._levelled(name, evaluator.column(source), data, warn)
        return values

    def _levelled(
        self, name: str, value: Value, data: pd.DataFrame, complain: Callable[[str], None]
    ) -> Value:
        known = with_levels(value, self.levels[name])
        if (unseen := is_missing(known) & ~is_missing(value)).any():
            complain(
                f"{name} is "
                f'"{as_factor(value)[int(np.argmax(unseen))]}"{position(data, unseen)}, a level '
                f"that the model has not seen. Its levels are {listed(self.levels[name])}."
            )
        return known


def _refuse(message: str) -> None:
    raise InputError(message)


def _multiply(parts: Sequence[tuple[str, Any, int | None]], out: Floats) -> None:
    first, *others = (values if code is None else values == code for _, values, code in parts)
    out[:] = first
    for other in others:
        out *= other


def no_rows(columns: Sequence[str]) -> pd.DataFrame:
    """Make an empty table, on which a formula shows its columns without any data."""
    return pd.DataFrame({name: np.empty(0) for name in columns})


def declared_design(text: str, levels: Mapping[str, Sequence[object]]) -> Design:
    """Make a design without data, from the levels of the columns that are factors."""
    formula = read_formula(text)
    data = no_rows(formula.columns)
    for name in levels.keys() & set(formula.columns):
        names = [spell(level) for level in np.atleast_1d(np.asarray(levels[name], dtype=object))]
        if len(set(names)) < max(len(names), 2):
            raise InputError(f"The levels of {name} must be two or more different values.")
        data[name] = pd.Categorical([], categories=names)
    evaluator = Evaluator(data, {}, learning=True)
    values = {name: evaluator.variable(node) for name, node in formula.variables.items()}
    values |= {str(Name(name)): evaluator.column(name) for name in formula.columns}
    found = {
        name: tuple(value.categories)
        for name, value in values.items()
        if isinstance(value, pd.Categorical)
    }
    if unknown := [name for name, each in found.items() if not each]:
        raise InputError(f"Give the levels of the column in {unknown[0]}, the reference first.")
    return Design(formula.text, found, evaluator.learnt)
