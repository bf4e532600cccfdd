"""Read one column of questionnaire answers. A code is missing only when it is declared."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyutil.common.arguments import Integers
from pyutil.common.codes import Codes as Codes
from pyutil.common.codes import spellings
from pyutil.common.codes import spelt as spelt
from pyutil.errors import InputError

Column: TypeAlias = "pd.Series[Any]"

_KEEP_CODES = " If these are a file's value labels, read it with read_table(path, codes=[...])."


def declared(missing: Codes) -> frozenset[str]:
    """Return the spelling of everything that means "no answer", the empty cell included."""
    return frozenset(["", *spellings(missing)])


def how_to_declare(code: str) -> str:
    """Say how to declare a code as missing, in Python and in the shell."""
    literal = code if code.lstrip("-").isdecimal() else f'"{code}"'
    return (
        f"If it means no answer, declare it with missing=[{literal}] "
        f"(--missing {literal} in the shell)."
    )


def as_cells(values: Any) -> NDArray[Any]:
    """Return an array in which a list's numbers, text and missing values stay what they were."""
    return values if isinstance(values, np.ndarray) else np.asarray(values, dtype=object)


def as_frame(responses: Any) -> pd.DataFrame:
    """Return answers as a frame with one row per respondent. A Series is one respondent."""
    if isinstance(responses, pd.DataFrame):
        return responses
    if isinstance(responses, pd.Series):
        return responses.to_frame().T
    try:
        if isinstance(responses, Mapping):
            return pd.DataFrame(
                {name: as_cells(cells).ravel() for name, cells in responses.items()}
            )
        return pd.DataFrame(np.atleast_2d(as_cells(responses)))
    except ValueError:
        raise InputError("The answers must be a table, with one column per item.") from None


def is_unnamed(table: pd.DataFrame) -> bool:
    """Tell whether a table's columns are known only by their order."""
    return table.columns.equals(pd.RangeIndex(table.shape[1]))


def cell_name(column: Column, row: int) -> str:
    """Name a cell by its index label and its column, for the start of a message."""
    place = f"row {column.index[row]}"
    return place if column.name is None else f'{place}, column "{column.name}"'


def translate(column: Column, meaning: Callable[[str], float], *, blank: float) -> Any:
    """Apply `meaning` once to each distinct cell. If it refuses one, say where that stands."""
    try:
        codes, cells = pd.factorize(column)
    except TypeError:
        raise InputError("Each cell must hold one value, and rows must be of one length.") from None
    meanings = []
    for code, cell in enumerate(cells):
        try:
            meanings.append(meaning(spelt(cell)))
        except InputError as error:
            if column.name is None and column.index.equals(pd.RangeIndex(1, 2)):  # A lone value.
                raise
            row = int(np.argmax(codes == code))
            labelled = isinstance(column.dtype, pd.CategoricalDtype) and not spelt(cell).isdecimal()
            advice = _KEEP_CODES if labelled else ""
            raise InputError(f"{cell_name(column, row)}: {error}{advice}") from None
    # The code of a missing value is -1, which picks the last entry.
    return np.array([*meanings, blank])[codes]


def refuse_levels_as_codes(missing: frozenset[str], top: int) -> None:
    """Stop a real answer from being declared as missing, which would drop its rows."""
    if clash := sorted(missing & {str(level) for level in range(1, top + 1)}):
        raise InputError(f"{clash[0]} is a level of the questionnaire, so it cannot mean missing.")


def read_levels(
    column: Column,
    *,
    top: int,
    missing: frozenset[str],
    refusal: Callable[[str], str],
    otherwise: Callable[[str], int | None],
) -> Integers:
    """Return each answer's level, from 1 to `top`, and 0 where there is no answer.

    An answer that is not a number, such as a letter, is read by `otherwise`.
    """
    refuse_levels_as_codes(missing, top)
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iu" and len(column):
        # Read as unsigned, a negative number is huge, so one pass over the wide type finds both.
        values = column.to_numpy().view(column.dtype.str.replace("i", "u"))
        if values.max() <= top and (narrow := values.astype(np.uint8)).min() >= 1:
            return narrow
    levels = {str(level): level for level in range(1, top + 1)}

    def level(cell: str) -> int:
        if cell in missing:
            return 0
        if not (found := levels.get(cell) or otherwise(cell)):
            raise InputError(refusal(cell))
        return found

    found: Integers = translate(column, level, blank=0).astype(np.uint8)
    return found
