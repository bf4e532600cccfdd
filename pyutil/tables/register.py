"""Load the bundled tables and their citations."""

import tomllib
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from pyutil.errors import choose_name

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Source:
    """A publication behind a method or a table.

    Attributes
    ----------
    name
        Its key in the register. For norms, this is the value of the `norms` argument.
    kind
        "method", "life table", "norms", "rules", "discounting", "instrument", "mapping" or "model".
    title
        A short description.
    citation
        The full reference.
    terms
        The terms on which the figures are published, as far as they are known.
    provenance
        Which public copy the figures came from, and how far they were checked.
    value_set, floor
        For norms, the value set that they are measured on and its lowest value.
    """

    name: str
    kind: str
    title: str
    citation: str
    terms: str = ""
    provenance: str = ""
    value_set: str | None = None
    floor: float | None = None


@cache
def register() -> dict[str, Source]:
    """Return every source by name. An entry with `parts` stands for one source a part."""
    files = sorted(_FOLDER.glob("sources/*.toml"))
    entries = tomllib.loads("\n".join(file.read_text(encoding="utf-8") for file in files))
    found = {}
    for key, entry in entries.items():
        parts = {f"{key}-{part}": own for part, own in entry.pop("parts", {}).items()}
        for name, own in (parts or {key: {}}).items():
            found[name] = Source(name=name, **(entry | own))
    return found


def cite(*names: str) -> tuple[Source, ...]:
    """Return the named sources, for a result's `sources` field."""
    return tuple(register()[name] for name in names)


def sources(kind: str | None = None) -> pd.DataFrame:
    """List the publications behind pyutil's methods and tables.

    Parameters
    ----------
    kind
        Keep one kind only: "method", "life table", "norms", "rules", "discounting",
        "instrument", "mapping" or "model".

    Returns
    -------
    DataFrame
        One row per source, with its citation, terms and provenance. Norms also have their value
        set and its floor.
    """
    frame: pd.DataFrame = pd.DataFrame(map(asdict, register().values()))
    if kind is None:
        return frame
    wanted = choose_name("kind of source", kind, frame["kind"])
    return frame.loc[frame["kind"].eq(wanted).to_numpy()].reset_index(drop=True)


def load_settings(name: str) -> dict[str, Any]:
    """Read a bundled TOML file, such as "population/severity_rules"."""
    return tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def load_table(name: str) -> pd.DataFrame:
    """Read a bundled table, such as "population/death_probabilities"."""
    table: pd.DataFrame = pd.read_csv(
        _FOLDER / f"{name}.csv",
        comment="#",
        keep_default_na=False,
        na_values=[""],
    )
    return table
