"""Read a mapping's table of coefficients, and their covariance, as papers print them."""

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from pyutil.common.arguments import FINITE, require_complete
from pyutil.common.codes import spelt
from pyutil.draws import cholesky, square_matrix
from pyutil.errors import InputError, listed, name_key, warn
from pyutil.instruments.mapping.published.families import Family
from pyutil.instruments.mapping.published.terms import CONSTANT, LIMITS, is_parameter, standard

_HEADINGS = {
    "term": "terms?|variable|predictor|covariate|parameter|item",
    "answer": "answer|response",
    "part": "part|dimension|equation|component",
    "coefficient": "coefficients?|coeff?|estimate",
}
#: What programs call the columns of a matrix that has no names.
_NUMBERED = re.compile(r"(v|x|column)?\d+")


def _heading(table: pd.DataFrame, kind: str) -> Hashable | None:
    found = [label for label in table.columns if re.fullmatch(_HEADINGS[kind], name_key(label))]
    if len(found) > 1:
        raise InputError(f"The {kind} could be in the columns {listed(found, 'or')}. Keep one.")
    return next(iter(found), None)


def _as_rows(given: Any) -> pd.DataFrame:
    """Return one row per coefficient, with its part and term as they were written."""
    if isinstance(given, dict | pd.Series):
        given = pd.Series(given).rename_axis("term").reset_index(name="coefficient")
    if not isinstance(given, pd.DataFrame):
        raise InputError("coefficients must be a data frame. For a file, use read_table(path).")
    term, answer, part, value = (_heading(given, kind) for kind in _HEADINGS)
    if term is None:
        raise InputError(f'The coefficients need a column "term", beside {listed(given.columns)}.')
    if (unnamed := given[term].isna()).any():
        raise InputError(f"The coefficients have no term in row {given.index[unnamed][0]}.")
    terms = given[term].map(spelt)
    if answer is not None:
        terms += given[answer].map(lambda level: f" == {spelt(level)}" if pd.notna(level) else "")
    others = [label for label in given.columns if label not in (term, answer, part)]
    if value is None and part is not None and len(others) == 1:
        value = others[0]
    if value is not None:
        sizes = FINITE.array(f'"{value}"', given[value])
        require_complete(f'"{value}"', given[value], sizes)
        parts = value if part is None else given[part].fillna("")
        return pd.DataFrame({"part": parts, "term": terms, "coefficient": sizes})
    # Each part has its own column, in which a blank is a term that it lacks.
    rows = [
        pd.DataFrame(
            {"part": label, "term": terms, "coefficient": FINITE.array(f'"{label}"', cells)}
        )
        for label, cells in given.items()
        if label not in (term, answer)
    ]
    return pd.concat([pd.DataFrame(columns=["part", "term"]), *rows]).dropna()


def read_coefficients(given: Any, family: Family) -> pd.DataFrame:
    """Return the columns `part`, `term` and `coefficient`, under their standard names."""
    rows = _as_rows(given).reset_index(drop=True)
    if rows.empty:
        raise InputError("The table has no coefficients.")
    terms = rows["term"].map(standard)
    pairs = zip(rows["part"], terms, strict=True)
    parts = ["" if term in LIMITS else family.part_named(part) for part, term in pairs]
    table = rows.assign(part=parts, term=terms)
    is_own = terms.map(is_parameter)
    for name, written in rows["part"][~is_own].groupby(table["part"]):
        if written.nunique() > 1:
            raise InputError(
                f'{listed(written.unique())} would each be the part "{name}". Is `model` right? '
                'If one holds standard errors, name the other "coefficient".'
            )
    table = table[~(terms.isin(LIMITS) & table.duplicated())].reset_index(drop=True)
    if (again := table.duplicated(["part", "term"])).any():
        raise InputError(f"The coefficients have {listed(labels_of(table[again]))} twice.")
    for part, term in table.loc[table["term"].map(is_parameter), ["part", "term"]].to_numpy():
        if not re.fullmatch(family.parameters, f"{part}:{term}"):
            raise InputError(f'"{term}" has no meaning in this part or model. Is `model` right?')
    cuts = table[table["term"].str.fullmatch(r"cut\d")].sort_values("term")
    if (falls := cuts.groupby("part")["coefficient"].diff() <= 0).any():
        raise InputError(f"The cut-points of {cuts['part'][falls].iloc[0]} must rise from cut1.")
    _question_constants(table)
    return table


def _question_constants(table: pd.DataFrame) -> None:
    """Catch a lost constant, since a blank is otherwise a term that the part lacks."""
    has_constant = (
        (table["term"] == CONSTANT).groupby(table["part"]).any().drop("", errors="ignore")
    )
    if has_constant.any() and not has_constant.all():
        lacking = listed(has_constant.index[~has_constant])
        warn(
            f"There is no constant for {lacking}, though other parts have one. If it is 0, enter "
            "0 in the table."
        )


def labels_of(table: pd.DataFrame) -> list[str]:
    """Name each coefficient as "part:term"."""
    return [f"{part}:{term}".removeprefix(":") for part, term in table[["part", "term"]].to_numpy()]


def _label_meant(written: object, labels: list[str], family: Family) -> str | None:
    """Return the coefficient that a row or column of the covariance stands for."""
    part, _, term = str(written).partition(":")
    with suppress(InputError):
        if (label := f"{family.part_named(part)}:{standard(term)}") in labels:
            return label
    with suppress(InputError):
        found = [label for label in labels if label.partition(":")[2] == standard(written)]
        return found[0] if len(found) == 1 else None
    return None


def read_covariance(given: Any, table: pd.DataFrame, family: Family) -> pd.DataFrame:
    """Return the covariance of every coefficient but the limits, labelled and in their order."""
    labels = labels_of(table[table["part"] != ""])
    matrix = given if isinstance(given, pd.DataFrame) else pd.DataFrame(np.atleast_2d(given))
    if matrix.shape[1] == len(matrix) + 1:
        matrix = matrix.set_index(matrix.columns[0])
    if matrix.shape != (len(labels), len(labels)):
        raise InputError(
            f"The covariance is {len(matrix)} by {matrix.shape[1]}, but there are {len(labels)} "
            f"coefficients: {listed(labels)}."
        )
    rows, columns = ([_label_meant(name, labels, family) for name in axis] for axis in matrix.axes)
    if not all(columns):  # R's read.csv alters the names of columns, but not of rows.
        written = matrix.columns if matrix.index.dtype.kind in "iuf" else matrix.index
        is_bare = all(_NUMBERED.fullmatch(name_key(name)) for name in written)
        columns = [*labels] if is_bare else [_label_meant(name, labels, family) for name in written]
        if unknown := [name for name, found in zip(written, columns, strict=True) if not found]:
            raise InputError(
                f"The covariance has {listed(unknown)}, but the coefficients are {listed(labels)}."
            )
    rows = rows if all(rows) else columns
    if absent := [label for label in labels if label not in rows or label not in columns]:
        raise InputError(f"The covariance lacks {listed(absent)}.")
    values = pd.DataFrame(FINITE.array("covariance", matrix), rows, columns).loc[labels, labels]
    values = values.fillna(values.T)  # A paper prints one triangle.
    square_matrix("covariance", values)
    cholesky(values)
    return values
