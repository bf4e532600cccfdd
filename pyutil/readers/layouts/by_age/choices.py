"""Find what tells apart tables that have the same ages, so that a message can offer the choice."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import pandas as pd

from pyutil.common.sex import SEXES
from pyutil.errors import InputError, listed
from pyutil.readers.layouts.by_age.declared import Declared
from pyutil.readers.layouts.by_age.headings import POOLED, sex_in, without_sex
from pyutil.readers.layouts.by_age.runs import Run

T = TypeVar("T")

#: The labels that may tell one table from another, in the order in which a message offers them.
_LABELS: dict[str, Callable[[Run], Sequence[str]]] = {
    "": lambda run: run.names,
    "the tables for ": lambda run: run.block.title_parts,
    "the sheets ": lambda run: [run.block.sheet],
}
#: Beside their limits or their parts, these are the figures that most users want.
_USUAL = ("mean", "median", "total", "all")


@dataclass(frozen=True)
class Choice:
    """Labels, of which each has a table of its own."""

    labels: list[str]
    #: The column in which they stand or, if they stand elsewhere, a key of `_LABELS`.
    column: str | None = None
    kind: str = ""

    def question(self, declared: Declared) -> str:
        """Ask for one of them."""
        example = next((text for text in self.labels if text.lower() in _USUAL), self.labels[0])
        example = example if self.column else sexless(example)
        found = (
            f'it has a table for each of {listed(self.labels)}, in the column "{self.column}"'
            if self.column
            else f"it is not clear which of {self.kind}{listed(self.labels)} to read"
        )
        return f"{found}. Choose one, such as {declared.narrowed(self.column, example)}."


def labels_of(run: Run) -> list[str]:
    """Return every label that `where` may name, other than those in a column."""
    labels = [text for find in _LABELS.values() for text in find(run)]
    return list(filter(None, [*labels, *map(sexless, labels)]))


def sexless(label: str) -> str:
    """Take the sex out of a label, so that it stands for the other sex's too."""
    has_sex = sex_in(label, initials=True) in SEXES
    return (has_sex and " ".join(without_sex(label))) or label


def likely_sexes(parts: Mapping[T, Run], declared: Declared) -> dict[str, T]:
    """Say which of two or three runs seems to be whose: men's mortality and norms are higher."""

    def rank(label: T) -> float:
        total = float(parts[label].outline(declared).loc[50:75].sum())
        return total if parts[label].measure in ("lx", "px", "ex") else -total

    sexes = (SEXES[0], POOLED, SEXES[1]) if len(parts) == 3 else SEXES
    return dict(zip(sexes, sorted(parts, key=rank), strict=False))


def choices(runs: list[Run]) -> Iterator[Choice]:
    """Yield each set of labels that parts some runs, the likeliest to be meant first."""
    for kind, find in _LABELS.items():
        shared = set.intersection(*(set(find(run)) for run in runs))
        own = [[text for text in find(run) if text and text not in shared] for run in runs]
        if len(labels := list(dict.fromkeys(texts[0] for texts in own if texts))) > 1:
            yield Choice(labels, kind=kind)
    for run in runs:
        block, ages = run.block, run.ages().to_numpy()
        ranked = {}
        for i in set(block.columns) - {run.column, *block.ages, *block.ends}:
            texts = block.texts(i, merged=True).iloc[run.rows]
            left = pd.DataFrame({"age": ages, "label": texts}).duplicated().sum()
            # A label has a whole table under it, where a figure stands at one age or two.
            is_label = texts.nunique() <= max(2 * len(ages) / len(set(ages)), 2)
            if is_label and left < len(ages) - len(set(ages)):
                rank = i not in block.label_columns, left, texts.nunique(), i
                ranked[rank] = Choice(list(texts.unique()), block.name(i))
        yield from (ranked[rank] for rank in sorted(ranked))


def sexes_as_columns(columns: Mapping[T, Run], declared: Declared) -> str:
    """Write the argument that gives each sex its column."""
    likely = likely_sexes(columns, declared)
    return declared.advice("columns", {sex: likely[sex] for sex in SEXES})


def repeated_ages(runs: list[Run], repeated: "pd.Series[str]", declared: Declared) -> InputError:
    """Say why some ages stand twice, and how to choose."""
    if choice := next(choices(runs), None):
        return InputError(choice.question(declared))
    if len(columns := {run.column + 1: run for run in runs}) > 1:
        return InputError(
            f'columns {listed(columns)} all hold "{runs[0].name}" for the same ages. Say which is '
            f"which, as in {sexes_as_columns(columns, declared)}."
        )
    return InputError(
        f'row {repeated.index[0]}: the age "{repeated.iloc[0]}" appears twice. '
        "Keep one table only, or give the cells that hold it as cell_range."
    )
