"""What `score` and `map` share: add columns to the user's table, and account for every row."""

import io
import sys
from collections.abc import Hashable, Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pyutil.cli.reading import Reading
from pyutil.common.text import comma_separated
from pyutil.errors import InputError, located, name_key

if TYPE_CHECKING:
    import pandas as pd

    from pyutil.common.arguments import Bools
    from pyutil.tables import Source

_PREVIEW_ROWS = 10

columns_option = click.option(
    "--columns",
    metavar="NAMES",
    help="Where the answers are, if their names do not tell: the columns in the questionnaire's "
    "order, with commas between; a column of profiles; or what marks one set, such as pre.",
)
out_option = click.option(
    "--out",
    "-o",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="Write your table with the new columns to this .csv or .xlsx file; - is standard output.",
)


@dataclass(frozen=True)
class Input:
    """The user's table as it was written and as values, and the codes declared as missing."""

    written: "pd.DataFrame"
    values: "pd.DataFrame"
    missing: tuple[str, ...]
    #: How its rows differ from the file's, since they can then not be pasted beside them.
    note: str = ""

    @classmethod
    def read(
        cls,
        file: str,
        reading: Reading,
        columns: str | None,
        out: Path | None,
        *,
        eq5d: bool = True,
    ) -> "Input":
        """Read the table. A labelled file keeps the codes of the answers in `columns`."""
        from pyutil.instruments.eq5d.records import Records
        from pyutil.readers.cells.source import name_of

        answers = comma_separated(columns) if columns else []
        as_text = not (out and out.suffix.lower() == ".xlsx")
        written, values = reading.both(file, answers, as_text=as_text)
        with located(name_of(file)):
            if eq5d and (records := Records.of(values, only_eq5d=True)):
                tables = records.spread(written), records.spread(values)
                note = f"The file's {len(values):,} rows of items became one row per questionnaire."
                return cls(*tables, reading.missing, note)
        gaps = written.index[-1] - written.index[0] + 1 - len(written)
        note = f"Rows inside the table that held no data were left out: {gaps:,}."
        is_whole = not (reading.where or reading.without)
        return cls(written, values, reading.missing, note if gaps and is_whole else "")

    def lacks(self, labels: Iterable[Hashable], *, in_profiles: bool = False) -> "Bools":
        """Flag the rows in which any of these columns is blank or holds a declared code."""
        import numpy as np

        from pyutil.instruments.answers import declared, translate

        codes = declared(self.missing)

        def coded(cell: str) -> bool:
            return cell in codes or (in_profiles and not codes.isdisjoint(cell))

        flags = [translate(self.values[label], coded, blank=True) for label in labels]
        return np.asarray(np.any(flags, axis=0))

    def unanswered(self, labels: list[Hashable]) -> "dict[str, Bools]":
        """Flag the rows that lack an answer, by the reason."""
        from pyutil.readers.tables.missing import SPREADSHEET_ERRORS

        cells = self.written[labels]
        return {
            "a spreadsheet error": cells.isin(SPREADSHEET_ERRORS).any(axis=1).to_numpy(),
            "a blank answer": cells.isna().any(axis=1).to_numpy(),
            "a code for a missing answer": self.lacks(labels, in_profiles=len(labels) == 1),
        }


@dataclass(frozen=True)
class Scored:
    """New columns, the last of which is the utility, and how they came about."""

    title: str
    added: "pd.DataFrame"
    #: The columns that were read.
    used: list[Hashable]
    #: The rows that each reason applies to. A row without a utility counts under its first.
    reasons: "Mapping[str, Bools]"
    sources: "tuple[Source, ...]"
    notes: tuple[str, ...] = ()
    verb: str = "scored"

    def summary(self, *notes: str) -> dict[str, Any]:
        """Count the rows that were scored, and the rest by reason."""
        utility = self.added.iloc[:, -1]
        left, counts = utility.isna().to_numpy(), {}
        for reason, flagged in self.reasons.items():
            if count := int((left & flagged).sum()):
                counts[reason] = count
            left = left & ~flagged
        return {
            "title": self.title,
            "columns": self.used,
            "rows": len(utility),
            "scored": int(utility.count()),
            "not_scored": counts,
            "notes": [note for note in (*notes, *self.notes) if note],
            "sources": self.sources,
        }


def _account(summary: dict[str, Any], verb: str) -> list[str]:
    return [
        f"{verb.capitalize()} {summary['scored']:,} of {summary['rows']:,} rows.",
        *(f"  {count:,} not {verb}: {why}." for why, count in summary["not_scored"].items()),
        *summary["notes"],
    ]


def _joined(written: "pd.DataFrame", added: "pd.DataFrame") -> "pd.DataFrame":
    import pandas as pd

    new = set(map(name_key, added.columns))
    if taken := [label for label in written.columns if name_key(label) in new]:
        raise InputError(
            f'The table already has a column "{taken[0]}". Name the new one with --name.'
        )
    return pd.concat([written, added], axis=1)


def deliver(given: Input, scored: Scored, *, out: Path | None, as_json: bool) -> None:
    """Write the table if asked to, and report on it."""
    from pyutil.cli.display import print_json, print_sources, print_table
    from pyutil.storage.tables import write_csv, write_table

    summary = scored.summary(given.note)
    notes = _account(summary, scored.verb)
    if str(out) == "-":
        if as_json:
            raise InputError("--json and --out - both need standard output. Choose one.")
        text = io.StringIO()
        write_csv(_joined(given.written, scored.added), text)
        click.echo(text.getvalue().encode(), nl=False)
        with redirect_stdout(sys.stderr):
            click.echo("\n".join([scored.title, *notes]))
            print_sources(scored.sources)
        return
    if out:
        write_table(_joined(given.written, scored.added), out)
    if as_json:
        print_json({**summary, "values": scored.added.to_dict("list")})
        return
    preview = _preview(given.written[scored.used], scored.added)
    ending = f"Wrote {out}." if out else "To save your table with these columns, add --out FILE."
    shown = [f"The first {len(preview)} rows are shown."] if len(preview) < summary["rows"] else []
    print_table(preview, title=scored.title, notes=[*shown, *notes, ending])
    print_sources(scored.sources)


def _preview(used: "pd.DataFrame", added: "pd.DataFrame") -> "pd.DataFrame":
    import pandas as pd

    from pyutil.instruments.answers import spelt

    # A dozen items beside their dimension scores would not fit a terminal.
    answers = used.head(_PREVIEW_ROWS) if added.shape[1] <= 2 else used.iloc[:_PREVIEW_ROWS, :0]
    cells = answers.astype(object).map(spelt, na_action="ignore")
    added = added.iloc[:, ::-1] if added.shape[1] == 2 else added  # A mean before its error.
    return pd.concat([cells, added.head(_PREVIEW_ROWS)], axis=1).rename_axis("row")
